//! The integral, the logarithm and the exponential. Here `δ` is `x·d/dx`, which multiplies term `k` by `k`.

use super::blocks::{Blocks, check_series, is_short, many_blocks};
use super::quotient::{divide, inverse};
use super::{sparse, taylor};
use crate::coefficients::{mul_by_index, mul_each, part, resized, trimmed};
use crate::modular::{Reciprocals, Ring, Word};
use crate::product::schoolbook;
use crate::transform::zeros;
use crate::{Error, Result};

/// Checks the constant term of a function's argument, if it is among the `len` terms known.
pub(crate) fn check_constant<W: Word>(
    function: &'static str,
    f: &[W],
    len: usize,
    expected: u64,
) -> Result<()> {
    let found = f.first().map_or(0, |term| term.wide());
    if found == expected || len == 0 {
        Ok(())
    } else {
        Err(Error::ConstantTerm { function, expected, found })
    }
}

/// Divides each term `k > 0` by `k`.
pub(super) fn divide_by_index<W: Word>(ring: Ring<W>, terms: &mut [W]) -> Result<()> {
    let reciprocals = Reciprocals::below(ring, terms.len())?;
    let index = reciprocals.table.len();
    if index < terms.len() {
        return Err(Error::NoSuchTerm { index, divisor: index as u64, modulus: ring.size() });
    }
    mul_each(ring, terms, &reciprocals.table);
    Ok(())
}

/// The integral with no constant term, which is one term longer.
pub(crate) fn integral<W: Word>(ring: Ring<W>, f: &[W]) -> Result<Vec<W>> {
    let mut terms = [&[W::ZERO], f].concat();
    divide_by_index(ring, &mut terms)?;
    Ok(terms)
}

/// The first `len` terms of `log f`, from `δ log f = δf / f`.
pub(crate) fn log<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    check_constant("log", f, len, 1)?;
    check_series(ring, len)?;
    let reciprocals = Reciprocals::below(ring, len)?;
    let mut terms = resized(f, len);
    if reciprocals.table.len() < len {
        terms[0] = W::ZERO;
        return taylor::log(ring, &terms, len);
    }
    mul_by_index(ring, &mut terms, 0);
    divide(ring, &mut terms, f)?;
    mul_each(ring, &mut terms, &reciprocals.table);
    Ok(terms)
}

/// The first `len` terms of `exp f`.
pub(crate) fn exp<W: Word>(ring: Ring<W>, f: &[W], len: usize) -> Result<Vec<W>> {
    check_constant("exp", f, len, 0)?;
    check_series(ring, len)?;
    let reciprocals = Reciprocals::below(ring, len)?;
    match reciprocals.table.get(..len) {
        Some([]) => Ok(Vec::new()),
        Some(reciprocals) => exp_with(ring, trimmed(part(f, 0, len)), reciprocals),
        None => taylor::exp(ring, f, len),
    }
}

/// Solves `δg = δf · g`, for as many terms as there are reciprocals.
fn exp_with<W: Word>(ring: Ring<W>, f: &[W], reciprocals: &[W]) -> Result<Vec<W>> {
    let (len, f) = (reciprocals.len(), part(f, 0, reciprocals.len()));
    if let Some(terms) = sparse::terms(ring, f) {
        return Ok(sparse::solve_differential(
            ring,
            &[],
            &sparse::x_derivative(ring, &terms, W::ONE),
            reciprocals,
        ));
    }
    let (mut g, mut delta_f) = (zeros(len), f.to_vec());
    mul_by_index(ring, &mut delta_f, 0);
    if is_short(ring, len) {
        g[0] = W::ONE;
        schoolbook::recur(ring, &mut g, &delta_f[1..], Some(reciprocals));
        return Ok(g);
    }
    let blocks = Blocks::new(ring, len, len, many_blocks(len))?;
    let m = blocks.len;
    let head = exp_with(ring, f, &reciprocals[..m])?;
    let head_inverse = blocks.factor(inverse(ring, &head, m)?);
    g[..m].copy_from_slice(&head);
    let (mut known, mut windows, mut between) =
        (vec![blocks.forward(&head)], Vec::new(), vec![W::ZERO; m]);
    let head = blocks.factor(head);
    // Block k solves (δ + km)·G − δf·G = ψ, where ψ comes from the blocks before it. The head
    // solves the equation without ψ, so it is an integrating factor: G = head · (δ + km)⁻¹(ψ/head).
    for (k, block) in g.chunks_mut(m).enumerate().skip(1) {
        windows.extend(blocks.window(&delta_f, k));
        blocks.contribution(&known, &windows, k, block);
        let between = &mut between[..block.len()];
        blocks.multiply(block, &head_inverse, between)?;
        mul_each(ring, between, &reciprocals[k * m..]);
        blocks.multiply(between, &head, block)?;
        if (k + 1) * m < len {
            known.push(blocks.forward(block));
        }
    }
    Ok(g)
}
