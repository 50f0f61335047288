//! Every public item of the first release, as it was. If one is gone or changed, this does not compile.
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
    let limits =
        [MAX_TERMS, MAX_PROGRAM_BYTES, MAX_NESTING, MAX_EXPONENT_BITS, MAX_COEFFICIENT_BITS];
    let bits = limits.map(usize::ilog2).into_iter().chain([u64::ilog2(MAX_RESULT_BITS)]);
    assert!(bits.zip([27, 22, 8, 20, 23, 33]).all(|(now, then)| now >= then));
}
