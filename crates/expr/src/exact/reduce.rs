//! Residues that only the exact result can give.
//!
//! `int`, Pólya's operators and `egf` divide by an index or multiply by one. Where the modulus
//! shares a factor with it, the answer may exist and yet not follow from the operands' residues:
//! `int(3x²)` is `x³` modulo 3, and the Bell numbers have last digits.

use std::ops::ControlFlow;

use fpseries::Modulus;

use crate::graph::Op;
use crate::program::Terms;
use crate::syntax::Function;
use crate::{Coefficients, Program, Query};

/// The most terms that are found exactly for the sake of their residues.
const TERMS_MAX: usize = 1 << 12;

/// The exact result reduced, if the modular one has failed or is in doubt, and this one exists.
pub(crate) fn reduced<M: Modulus>(
    program: &Program,
    modulus: M,
    query: &Query,
    has_failed: bool,
) -> Option<Vec<M::Word>> {
    let ops = || program.graph.nodes.iter().map(|node| &node.op);
    let calls = |wanted: &[Function]| {
        ops().any(|op| matches!(op, Op::Call(function, _) if wanted.contains(function)))
    };
    let counts = query.egf || calls(&[Function::Mset, Function::Pset, Function::Cyc]);
    // These mean something else over the rationals.
    let differs = ops().any(|op| matches!(op, Op::Pow(_, exponent) if !exponent.is_int()))
        || calls(&[Function::Gcd]);
    if differs || !(calls(&[Function::Int]) || (counts && has_failed)) {
        return None;
    }
    let last = match &query.terms {
        Terms::Whole => usize::try_from(program.graph.shape(program.root).degrees[0]).ok()?,
        &Terms::First(count) | &Terms::AtMost(count) => count,
        Terms::Nth(index) => index.try_into().ok()?,
    };
    // A step may run some way past the result.
    let shares_factor =
        last <= TERMS_MAX && (2..2 * last + 64).any(|k| modulus.value().is_multiple_of(k as u128));
    if !shares_factor {
        return None;
    }
    let exact = super::evaluate(program, query, &mut |_| ControlFlow::Continue(())).ok()?;
    let mut residues = Coefficients::from_iter(exact).residues(modulus).ok()?;
    while query.terms == Terms::Whole
        && residues.len() > 1
        && residues.last() == Some(&Default::default())
    {
        residues.pop();
    }
    Some(residues)
}
