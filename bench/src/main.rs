//! Times fpseries beside its peers, through the public API, and checks that the results are equal.

mod exact;
mod flint;
mod formulas;
mod integers;
mod modular;
mod peers;
mod plot;
mod sweep;
mod textbook;
mod timing;
mod wide;

use std::error::Error;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use clap::Parser;
use fpseries::Word;

use crate::modular::Inputs;

const NTT_PRIME: u64 = 998_244_353;
const PLAIN_PRIME: u64 = 1_000_000_007;
const WIDE_PRIME: u64 = (1 << 61) - 1;

const PRIME_OF_31_BITS: u64 = 2_013_265_921;
const PRIME_OF_50_BITS: u64 = 0x3_fff3_0000_0001;

const CURVE_BUDGET: Duration = Duration::from_secs(3);

/// Operations, a modulus (0 for exact results, and its bits for a `wide-` one), and lengths.
const CASES: &[(&[&str], u64, &[usize])] = &[
    (&["mul", "inv", "log", "exp"], NTT_PRIME, &[64, 1 << 10, 1 << 14]),
    (&["mul", "inv", "exp"], NTT_PRIME, &[300_000]),
    (&["mul", "inv", "log", "exp", "sqrt", "divrem", "shift"], NTT_PRIME, &[1 << 19]),
    (&["mul"], NTT_PRIME, &[1 << 24]),
    (&["mul", "exp"], PLAIN_PRIME, &[1 << 10]),
    (&["mul", "inv", "log", "exp"], PLAIN_PRIME, &[1 << 19]),
    (&["mul"], WIDE_PRIME, &[1 << 10]),
    (&["mul", "inv", "exp"], WIDE_PRIME, &[1 << 19]),
    (&["mul"], PRIME_OF_31_BITS, &[1 << 19]),
    (&["mul"], PRIME_OF_50_BITS, &[1 << 19]),
    (&["eval", "interp", "compose", "revert", "gcd", "resultant"], NTT_PRIME, &[1 << 17]),
    (&["roots"], NTT_PRIME, &[4000]),
    (&["factor"], NTT_PRIME, &[1000]),
    (&["mul-portable", "semi-online", "online", "lazy-trees"], NTT_PRIME, &[1 << 19]),
    (&["mul-split"], PLAIN_PRIME, &[1 << 16]),
    (&["mul-threads", "exp-threads"], NTT_PRIME, &[1 << 22]),
    (&["mul-threads"], PLAIN_PRIME, &[1 << 19]),
    (&["mul-threads"], NTT_PRIME, &[1 << 10]),
    (&["euler-product", "lambert-sum", "theta-sum"], NTT_PRIME, &[1_000_000]),
    (&["stirling-rows", "narayana-rows"], NTT_PRIME, &[1000]),
    (
        &["and", "xor", "subset", "set-exp", "set-log", "set-compose", "set-project"],
        NTT_PRIME,
        &[1 << 20],
    ),
    (&["gcd-convolve", "lcm-convolve", "dirichlet"], NTT_PRIME, &[1_000_000]),
    (&["times-mod"], NTT_PRIME, &[524_287, 1 << 20]),
    (&["cyclic"], NTT_PRIME, &[textbook::CYCLIC_LEN]),
    (&["wide-mul"], 127, &[1 << 16]),
    (&["wide-mul"], 255, &[24, 1000, 1 << 16]),
    (&["wide-mul"], 381, &[1 << 16]),
    (&["wide-mul"], 1024, &[1 << 16]),
    (&["wide-mul"], 2048, &[1 << 16]),
    (&["wide-inv"], 255, &[1 << 16]),
    (&["wide-eval", "wide-gcd"], 255, &[4096]),
    (&["wide-roots"], 255, &[500]),
    (&["int-mul", "int-div", "int-print"], 0, &[100_000, 10_000_000]),
    (&["int-convolve"], 0, &[100, 1000, 10_000, 100_000, 1_000_000]),
    (&["bell", "bernoulli"], 0, &[2000]),
    (&["catalan"], 0, &[10_000]),
];

/// An operation, the characteristic and the degree of a field, and a length.
const FIELD_CASES: &[(&str, u64, usize, usize)] = &[
    ("field-mul", 2, 8, 1 << 16),
    ("field-mul", 2, 64, 1 << 16),
    ("field-mul", 3, 5, 1 << 16),
    ("field-mul", PRIME_OF_31_BITS, 4, 1 << 16),
    ("field-gcd", 2, 64, 4096),
    ("field-factor", 2, 8, 1000),
    ("field-factor", 3, 5, 1000),
];

fn cases() -> impl Iterator<Item = Case> {
    let of_primes = CASES.iter().flat_map(|&(ops, modulus, lengths)| {
        lengths
            .iter()
            .flat_map(move |&n| ops.iter().map(move |op| Case { op, modulus, degree: 1, n }))
    });
    of_primes.chain(FIELD_CASES.iter().map(|&(op, modulus, degree, n)| Case {
        op,
        modulus,
        degree,
        n,
    }))
}

/// Times fpseries beside its peers. Times are medians, in milliseconds.
#[derive(Parser)]
struct Options {
    /// The operations to run (default: all)
    ops: Vec<String>,
    /// Separate the columns by tabs
    #[arg(long)]
    tsv: bool,
    /// Run only this modulus; past one word this number of bits; or a field such as 2^8
    #[arg(long = "mod")]
    modulus: Option<String>,
    /// Run at these lengths, in place of the usual ones
    #[arg(short, value_delimiter = ',')]
    n: Vec<usize>,
    /// Time mul, inv and exp from 2^10 to 2^20 terms, and draw them in this SVG file
    #[arg(long)]
    plot: Option<PathBuf>,
    /// Sweep every operation, kind of modulus and band of lengths, with operands from this seed
    #[arg(long, value_name = "SEED")]
    sweep: Option<u64>,
    /// Leave out the sweep's bands that end past this length
    #[arg(long, requires = "sweep", default_value_t = 1_000_000)]
    longest: usize,
    /// Draw the sweep in this SVG file
    #[arg(long, requires = "sweep")]
    map: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq)]
struct Case {
    op: &'static str,
    modulus: u64,
    /// That of an extension field, or 1.
    degree: usize,
    n: usize,
}

impl Case {
    fn label(&self) -> String {
        if self.degree == 1 {
            self.modulus.to_string()
        } else {
            format!("{}^{}", self.modulus, self.degree)
        }
    }

    fn disagreement(&self, name: &str) -> Box<dyn Error> {
        format!("{name} disagrees on {} mod {} at {}", self.op, self.label(), self.n).into()
    }
}

type Times = Vec<(&'static str, f64)>;

fn measure(case: &Case) -> Result<Times, Box<dyn Error>> {
    fn modular<W: Word>(case: &Case) -> Result<Times, &'static str> {
        let inputs = Inputs::<W>::new(case);
        if case.op.ends_with("-threads") {
            let pools = [2, 1].map(|threads| {
                rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
            });
            return timing::race(inputs.threaded(case.op, &pools));
        }
        timing::race(inputs.contenders(case, true))
    }
    if let Some(times) = wide::measure(case) {
        return times.map_err(|name| case.disagreement(name));
    }
    let families = [formulas::contenders, textbook::contenders, integers::contenders];
    if let Some(contenders) = families.iter().find_map(|contenders| contenders(case)) {
        return timing::race(contenders).map_err(|name| case.disagreement(name));
    }
    let times = match case.modulus {
        0 => timing::race(exact::contenders(case)),
        1..0x1_0000_0000 => modular::<u32>(case),
        _ => modular::<u64>(case),
    };
    times.map_err(|name| case.disagreement(name))
}

fn row(tsv: bool, [op, modulus, n, ours, flint, ratio, others]: [&str; 7]) -> String {
    if tsv {
        [op, modulus, n, ours, flint, ratio, others].join("\t")
    } else {
        format!("{op:<13}{modulus:>20}{n:>10}{ours:>13}{flint:>12}{ratio:>13}  {others}")
    }
}

fn report(case: &Case, tsv: bool) -> Result<String, Box<dyn Error>> {
    const BACKEND: &str = "FPSERIES_BACKEND";
    if case.op == "mul-portable" && std::env::var_os(BACKEND).is_none() {
        // The back end is chosen once in a process.
        let mut child = Command::new(std::env::current_exe()?);
        child
            .env(BACKEND, "portable")
            .args([case.op, "-n", &case.n.to_string()])
            .args(tsv.then_some("--tsv"));
        let output =
            String::from_utf8(child.stderr(std::process::Stdio::inherit()).output()?.stdout)?;
        return Ok(output.lines().nth(1).ok_or("the portable run failed")?.to_string());
    }
    let times = measure(case)?;
    let ms = |time: f64| format!("{time:.*}", (3 - time.log10().floor() as i32).max(0) as usize);
    let (ours, flint) =
        (times[0].1, times.iter().find(|(name, _)| *name == "flint").map(|time| time.1));
    let others = times[1..].iter().filter(|(name, _)| *name != "flint");
    let others: Vec<_> =
        others.map(|&(name, time)| format!("{name} {} ({:.2}x)", ms(time), time / ours)).collect();
    let [flint, ratio] =
        flint.map_or(Default::default(), |time| [ms(time), format!("{:.2}", time / ours)]);
    Ok(row(
        tsv,
        [
            case.op,
            &case.label(),
            &case.n.to_string(),
            &ms(ours),
            &flint,
            &ratio,
            &others.join(", "),
        ],
    ))
}

/// The lengths of an octave take turns with each other, so that a change in the machine's load
/// cannot pass for a rise.
fn curve(op: &'static str) -> Result<plot::Curve, Box<dyn Error>> {
    let mut octaves = Vec::new();
    for start in (10..20).map(|bits| 1 << bits) {
        let lengths =
            [start, start + 1].into_iter().chain((9..=16).map(|eighths| eighths * start / 8));
        let cases: Vec<_> =
            lengths.map(|n| Case { op, modulus: NTT_PRIME, degree: 1, n }).collect();
        let (inputs, mut all): (Vec<_>, _) =
            (cases.iter().map(Inputs::<u32>::new).collect(), Vec::new());
        for (case, inputs) in cases.iter().zip(&inputs) {
            let mut pair = inputs.contenders(case, false);
            timing::check(&pair).map_err(|name| case.disagreement(name))?;
            all.append(&mut pair);
        }
        let times = timing::medians(all, CURVE_BUDGET);
        let point = |(case, pair): (&Case, &[(_, f64); 2])| {
            (case.n, pair.map(|(_, ms)| ms * 1e6 / case.n as f64))
        };
        octaves.push(cases.iter().zip(times.as_chunks().0).map(point).collect());
    }
    Ok(plot::Curve { op, octaves })
}

fn main() -> Result<(), Box<dyn Error>> {
    let options = Options::parse();
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    if let Some(seed) = options.sweep {
        let (modulus, longest) = (options.modulus.as_deref(), options.longest);
        let selection = sweep::Selection { seed, operations: &options.ops, modulus, longest };
        return sweep::run(&selection, options.map.as_deref());
    }
    if let Some(path) = options.plot {
        let curves = ["mul", "inv", "exp"].into_iter().map(curve).collect::<Result<Vec<_>, _>>()?;
        for curve in &curves {
            let (n, rise) = curve.worst_rise();
            println!(
                "{}: cost per n log n rises by at most {rise:.0}% between powers of two, at n = {n}",
                curve.op
            );
        }
        return Ok(std::fs::write(path, plot::svg(&curves)?)?);
    }
    if let Some(unknown) = options.ops.iter().find(|op| cases().all(|case| case.op != *op)) {
        return Err(format!("there is no operation called {unknown}").into());
    }
    println!(
        "{}",
        row(
            options.tsv,
            ["op", "modulus", "n", "fpseries_ms", "flint_ms", "times_flint", "others_ms"]
        )
    );
    let mut done = Vec::new();
    let is_wanted = |case: &Case| {
        options.modulus.as_ref().is_none_or(|modulus| *modulus == case.label())
            && (options.ops.is_empty() || options.ops.iter().any(|op| op == case.op))
    };
    for case in cases().filter(is_wanted) {
        for &n in if options.n.is_empty() { std::slice::from_ref(&case.n) } else { &options.n } {
            let case = Case { n, ..case };
            if !done.contains(&case) {
                println!("{}", report(&case, options.tsv)?);
                done.push(case);
            }
        }
    }
    Ok(())
}
