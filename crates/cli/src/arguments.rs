//! The command line.

use fpseries::BigRing;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueHint};
use fpseries_expr::{Integer, Natural, constant};

use crate::failure::{Failure, Result};
use crate::format::Format;
use crate::modulus::Modulus;
use crate::read::InputFormat;

const THREADS_MAX: u64 = 1024;

const EXAMPLES: &str = "\
Examples:
  fps '1/(1-x-x^2)'                              1 1 2 3 5 8 13 21 34 55
  fps 'log(1+x)' -n 4                            0 1 -1/2 1/3
  fps 'T = x*exp(T)' --egf -n 6                  0 1 2 9 64 625
  fps 'x/(1-x-x^2)' --nth 10^18 --mod 1e9+7      209783453
  fps '(1+x)^3' --format series                  1 + 3*x + 3*x^2 + x^3
  fps 's = int(c); c = 1 - int(s); s' -n 4       0 1 0 -1/6
  fps 'G.f.: Product_{k>=1} 1/(1-x^k).'          1 1 2 3 5 7 11 15 22 30
  fps 'x*A^3 - A^2 + 1 = 0; A(0) = 1' -n 4       1 1/2 5/8 1
  fps '1/(1-x-x*y)' -n 3 --format json           [[1], [1, 1], [1, 2, 1]]
  fps 'G.f.: 2x(1+x)/(1-x)^m, m=3' --explain     m = 3; 2*x*(1 + x)/(1 - x)^m
  fps 'exp(f)' f=terms.txt -n 500000 --mod 998244353 -o out.txt
  echo 0 1 1 2 3 5 8 | fps guess

Programs:
  Statements are separated by ';', and the last one is printed. NAME = ... defines a series,
  which may refer to itself and to later names.
  Arithmetic    + - * / ^, and 2x or (1+x)(1-x) for a product
  Series        exp log sqrt sin cos tan asin atan sinh cosh tanh asinh atanh diff int
  Composition   compose(f, g) or f(g), revert(f), shift(f, c)
  Polynomials   quo(f, g) rem(f, g) gcd(f, g) falling(f) monomial(f)
  Counting      mset pset cyc binomial(a, k) k!
  Sums          sum(k=1, oo, f), prod(k=1, n, f), Sum_{k>=1} f, Product_{k>=1} f
  Special       hypergeom LambertW eta theta_3 BesselI, and more
  Equations     A' = 1 + A^2; A(0) = 0, or any other that settles each term
  Recurrences   a(n) = n*a(n-1) + (-1)^n; a(0) = 1
  The spellings of the OEIS, PARI, Maple, Mathematica and LaTeX are understood.

Exit status: 0 on success, 1 if there is no answer or a limit or I/O stops it, 2 for a
malformed call or input.";

/// Expands polynomials and power series, exactly or modulo any number up to 2^65536
#[derive(Parser)]
#[command(name = "fps", version, after_help = EXAMPLES)]
#[command(
    args_conflicts_with_subcommands = true,
    args_override_self = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub expand: Expand,
}

#[derive(Args, Default)]
pub struct Expand {
    /// What to expand, such as '1/(1-x-x^2)' or 'T = x*exp(T)'
    #[arg(required = true, allow_hyphen_values = true)]
    pub program: Option<String>,
    /// Names for polynomials whose coefficients are in files, or in standard input for -
    #[arg(value_name = "NAME=FILE")]
    pub inputs: Vec<String>,
    /// How many terms, or rows of a triangle [default: all of a polynomial, and 10 of anything else]
    #[arg(short = 'n', value_name = "TERMS", value_parser = natural, allow_hyphen_values = true)]
    pub terms: Option<Natural>,
    /// Only the term of x^K
    #[arg(long, value_name = "K", value_parser = natural, allow_hyphen_values = true, conflicts_with = "terms")]
    pub nth: Option<Natural>,
    /// Start at the term of x^K, which may be negative; -n counts from there
    #[arg(long, value_name = "K", value_parser = integer, allow_hyphen_values = true, conflicts_with = "nth")]
    pub from: Option<Integer>,
    /// With two variables, the one that numbers the rows [default: the one that makes them finite]
    #[arg(long, value_name = "VAR")]
    pub rows: Option<String>,
    #[command(flatten)]
    pub numbers: Numbers,
    /// Multiply term k by k!, for an exponential generating function
    #[arg(long)]
    pub egf: bool,
    /// Print the program as it was read, and any options that it implies, in place of its terms
    #[arg(long)]
    pub explain: bool,
    /// How to print the terms
    #[arg(long, value_name = "F", value_enum, default_value_t)]
    pub format: Format,
    /// Write to this file, which is replaced only on success
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args, Default)]
pub struct Numbers {
    /// Work modulo M, from 2 to 2^65536, such as 998244353, 1e9+7 or 2^255-19 [default: exact]
    #[arg(long = "mod", value_name = "M", value_parser = modulus, allow_hyphen_values = true)]
    pub modulus: Option<Modulus>,
    /// How the numbers in a file are laid out
    #[arg(long, value_name = "F", value_enum, default_value_t)]
    pub input_format: InputFormat,
}

#[derive(Args, Default)]
pub struct Threads {
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u64).range(1..=THREADS_MAX))]
    threads: Option<u64>,
}

#[derive(Args)]
pub struct Guess {
    /// The terms [default: standard input]
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<String>,
    /// Print TERMS terms of the guess, in place of its description
    #[arg(short = 'n', value_name = "TERMS", value_parser = natural, allow_hyphen_values = true)]
    pub terms: Option<Natural>,
    /// Print only term K of the guess
    #[arg(long, value_name = "K", value_parser = natural, allow_hyphen_values = true, conflicts_with = "terms")]
    pub nth: Option<Natural>,
    /// How to print those terms
    #[arg(long, value_name = "F", value_enum, default_value_t)]
    pub format: Format,
    #[command(flatten)]
    pub numbers: Numbers,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the generating function, equation, recurrence or product behind some terms
    Guess(Guess),
    /// Solve a judge's problem, from standard input to standard output
    Judge {
        /// A Library Checker name, such as convolution_mod, or a Luogu id, such as p3803
        #[arg(required_unless_present = "list")]
        problem: Option<String>,
        /// Name the problems
        #[arg(long, conflicts_with = "problem")]
        list: bool,
        #[command(flatten)]
        threads: Threads,
    },
    /// Print a Rust program with the library code that it needs, as one file for an online judge
    Bundle {
        /// A program that uses the fpseries crate
        #[arg(value_name = "FILE.rs", value_hint = ValueHint::FilePath)]
        file: PathBuf,
        /// Write to this file, which is replaced only on success
        #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        output: Option<PathBuf>,
        /// The most source that the judge takes. To fit, the bundle may give up some speed
        #[arg(long, value_name = "BYTES", default_value_t = fpseries_bundle::DEFAULT_LIMIT)]
        limit: usize,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Threads {
    pub fn apply(&self) -> Result<()> {
        let Some(count) = self.threads else { return Ok(()) };
        let built = rayon::ThreadPoolBuilder::new().num_threads(count as usize).build_global();
        built.map_err(|error| Failure::stopped(format!("cannot start {count} threads: {error}")))
    }
}

fn natural(text: &str) -> std::result::Result<Natural, String> {
    let value = constant(text).map_err(|error| error.to_string())?;
    let whole =
        value.is_int().then(|| value.into_parts().0).and_then(|integer| integer.try_into().ok());
    whole.ok_or("expected a whole number that is not negative".into())
}

fn integer(text: &str) -> std::result::Result<Integer, String> {
    let value = constant(text).map_err(|error| error.to_string())?;
    value.is_int().then(|| value.into_parts().0).ok_or("expected a whole number".into())
}

fn modulus(text: &str) -> std::result::Result<Modulus, String> {
    let in_range = natural(text).ok().and_then(Modulus::new);
    in_range.ok_or(format!(
        "the modulus must be a whole number from 2 to the limit of 2^{}",
        BigRing::MAX_BITS
    ))
}
