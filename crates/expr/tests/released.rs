//! Every public item of every release, as it was. If one is gone or changed, this does not compile.
#![allow(dead_code, clippy::type_complexity)]

use std::fmt::Debug;
use std::ops::{ControlFlow, Range};

use fpseries::Modulus;
use fpseries_expr::limits::*;
use fpseries_expr::*;

fn coefficients<M: Modulus>() {
    let _: fn(&mut Coefficients, Rational) = Coefficients::push;
    let _: fn(&mut Coefficients, i64) = Coefficients::push_integer;
    let _: fn(&Coefficients) -> usize = Coefficients::len;
    let _: fn(&Coefficients) -> bool = Coefficients::is_empty;
    let _: fn(&Coefficients, usize) -> Rational = Coefficients::get;
    let _: fn(&Coefficients) -> Option<&[i64]> = Coefficients::as_i64;
    let _: fn(&Coefficients, M) -> Result<Vec<M::Word>> = Coefficients::residues;
}

fn error() {
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> Option<Range<usize>> = Error::span;
    let _: fn(&Error, &str) -> String = Error::render;
}

fn functions() {
    let _: fn(&[Integer], &[Integer]) -> Result<Vec<Integer>> = convolve;
    let _: fn(&Coefficients) -> Result<Option<ExactRecurrence>> = guess;
    let _: fn(&str) -> Result<Rational> = constant;
}

fn query() {
    let _: fn(usize) -> Query = Query::first;
    let _: fn(Natural) -> Query = Query::nth;
    let _: fn(Query, bool) -> Query = Query::egf;
}

fn program<M: Modulus>() {
    let _: fn(&str) -> Result<Program> = Program::new;
    let _: fn(&str, Vec<(&'static str, Coefficients)>) -> Result<Program> = Program::with_inputs;
    let _: fn(&Program, M, &Query) -> Result<Expansion<M::Word>> = Program::modular;
    let _: fn(&Program, &Query) -> Result<Expansion<Rational>> = Program::exact;
    let _: fn(&Program, &Query, fn(Progress) -> ControlFlow<()>) -> Result<Expansion<Rational>> =
        Program::exact_with_progress;
}

fn second_release<M: Modulus>(guess: Guess, expansion: Expansion<u32>) {
    let _: fn(&str) -> Option<Integer> = integers::from_decimal;
    let _: fn(&Integer) -> String = integers::to_decimal;
    let _: fn(&Integer, &Integer) -> Result<(Integer, Integer)> = integers::divide;
    let _: fn(&Integer, &Integer) -> Integer = integers::multiply;
    let _: fn(&Coefficients, u128) -> Result<Option<ExactRecurrence>> = guess_modulo;
    let _: fn(&Coefficients, Option<u128>) -> Result<Option<Guess>> = guess_program;
    let _: fn(Coefficients, i64) -> Coefficients = Coefficients::with_precision;
    let _: fn(&Coefficients) -> Option<i64> = Coefficients::precision;
    let _: fn(Coefficients, usize) -> Coefficients = Coefficients::with_pole;
    let _: fn(&Coefficients) -> usize = Coefficients::pole;
    let _: fn(&Program) -> bool = Program::has_rows;
    let _: fn(Program, &str) -> Result<Program> = Program::with_rows;
    let _: fn(
        &Program,
        &Query,
        fn(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<Vec<Rational>>> = Program::exact_rows;
    let _: fn(
        &Program,
        M,
        &Query,
        fn(Progress) -> ControlFlow<()>,
    ) -> Result<Expansion<Vec<M::Word>>> = Program::modular_rows;
    let _: fn(&Program, M, &Query, fn(Progress) -> ControlFlow<()>) -> Result<Expansion<M::Word>> =
        Program::modular_with_progress;
    let _: fn(Query, Integer) -> Query = Query::starting_at;
    let _: fn(&Warning) -> Range<usize> = Warning::span;
    let _: fn(&Warning, &str) -> String = Warning::render;
    let _: (String, GuessKind, usize, String) =
        (guess.kind.to_string(), guess.kind, guess.spare, guess.program);
    let _ = [GuessKind::Rational, GuessKind::Algebraic, GuessKind::Recurrence, GuessKind::Product];
    let _: String = expansion.warnings[0].to_string();
    let _: (bool, Vec<String>, Vec<Warning>) =
        (expansion.is_egf, expansion.variables, expansion.warnings);
    let _ = (is_value::<Guess>, is_value::<GuessKind>, is_value::<Warning>);
}

fn is_shared<T: Debug + Send + Sync + Unpin + 'static>() {}
fn is_value<T: Clone + Debug + Eq + Send + Sync + 'static>() {}

fn traits() {
    let _ = (is_value::<Coefficients>, is_value::<Query>, is_value::<Progress>, is_value::<Error>);
    let _ = (is_value::<ErrorKind>, is_value::<ExactRecurrence>, is_value::<Expansion<u32>>);
    let _ = (is_shared::<Program>, Program::clone, Query::default, Progress::default);
    let _: [Coefficients; 3] =
        [vec![1].into(), [Rational::ONE].into_iter().collect(), Default::default()];
    let _: Box<dyn std::error::Error> = Error::from(fpseries::Error::Pole).into();
    let _: (dashu_int::IBig, dashu_int::UBig, dashu_ratio::RBig) =
        (Integer::ONE, Natural::ONE, Rational::ONE);
}

fn fields(progress: Progress, recurrence: ExactRecurrence, expansion: Expansion<u32>) {
    let _: [usize; 3] = [progress.done, progress.total, progress.primes];
    let _: [Vec<Rational>; 2] = [recurrence.coefficients, recurrence.numerator];
    let _: (Vec<u32>, bool) = (expansion.coefficients, expansion.is_whole);
}

fn variants() -> [ErrorKind; 7] {
    use ErrorKind::*;
    [Syntax, Division, NoAnswer, Unsupported, Limit, OutOfMemory, Interrupted]
}

#[test]
fn no_limit_is_lower() {
    let limits: [(usize, usize); 15] = [
        (MAX_TERMS, 1 << 27),
        (MAX_PROGRAM_BYTES, 1 << 22),
        (MAX_NESTING, 256),
        (MAX_LOOP_DEPTH, 12),
        (MAX_RANGE, 1 << 27),
        (MAX_UNKNOWNS, 16),
        (MAX_FUNCTIONAL_TERMS, 1 << 11),
        (MAX_ROW_DEGREE, 1 << 14),
        (MAX_TRIANGLE_TERMS, 1 << 26),
        (MAX_EXPONENT_BITS, 1 << 20),
        (MAX_COEFFICIENT_BITS, 1 << 28),
        (MAX_RECURRENT_BITS, 1 << 28),
        (MAX_REBUILT_BITS, 1 << 23),
        (MAX_RECURRENCE_ORDER, 1 << 10),
        (MAX_RECURRENCE_DEGREE, 1 << 7),
    ];
    let wide: [(u64, u64); 2] = [(MAX_LOOP_STEPS, 1 << 35), (MAX_RESULT_BITS, 1 << 33)];
    assert!(
        limits.iter().all(|(now, then)| now >= then) && wide.iter().all(|(now, then)| now >= then)
    );
}
