//! The integral, the logarithm and the exponential. Here `δ` is `x·d/dx`, which multiplies term `k`
//! by `k`.

use super::blocks::{Blocks, check_series, is_short, many_blocks};
use super::quotient::{divide, inverse};
use super::{sparse, taylor};
use crate::domain::{Algebra, Element, Linear, Quadratic};
use crate::scalar::Reciprocals;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::parallel::join;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::{copy, resized, trimmed};
use crate::support::tuned;
use crate::support::tuning::{SCALAR_TABLE_KEPT, SPARSE_SERIES_MIN};
use crate::{Error, Result};

/// Checks the constant term of a function's argument, if it is among the `len` terms known.
#[inline]
pub(crate) fn check_constant<T: Term>(
    function: &'static str,
    f: &[T],
    len: usize,
    expected: u64,
) -> Result<()> {
    let found = f.first().map_or(0, T::saturated);
    if found == expected || len == 0 {
        Ok(())
    } else {
        Err(Error::ConstantTerm { function, expected, found })
    }
}

/// Divides each term `k > 0` by `k`.
pub(super) fn divide_by_index<T: Element>(ring: T::Ring, terms: &mut [T]) -> Result<()> {
    let reciprocals = Reciprocals::below(ring, terms.len())?;
    let index = reciprocals.table.len();
    if index < terms.len() {
        return Err(Error::NoSuchTerm {
            index,
            divisor: index as u64,
            modulus: ring.characteristic(),
        });
    }
    ring.mul_each(terms, &reciprocals.table);
    Ok(())
}

/// The integral with no constant term, which is one term longer.
pub(crate) fn integral<T: Element>(ring: T::Ring, f: &[T]) -> Result<Vec<T>> {
    let mut terms = zeros(f.len() + 1);
    terms[1..].clone_from_slice(f);
    divide_by_index(ring, &mut terms)?;
    Ok(terms)
}

/// The first `len` terms of `log f`, from `δ log f = δf / f`.
pub(crate) fn log<T: Element>(ring: T::Ring, f: &[T], len: usize) -> Result<Vec<T>> {
    check_constant("log", f, len, 1)?;
    check_series(ring, len)?;
    if ring.has_factor_below(len) {
        return taylor::log(ring, f, len);
    }
    let mut terms = resized(f, len);
    ring.mul_by_index(&mut terms, 0);
    divide(ring, &mut terms, f)?;
    divide_by_index(ring, &mut terms)?;
    Ok(terms)
}

/// The first `len` terms of `exp f`.
pub(crate) fn exp<T: Element>(ring: T::Ring, f: &[T], len: usize) -> Result<Vec<T>> {
    check_constant("exp", f, len, 0)?;
    check_series(ring, len)?;
    if len == 0 {
        return Ok(Vec::new());
    }
    if ring.has_factor_below(len) {
        return taylor::exp(ring, f, len);
    }
    // If the table is too long to keep, reciprocals are found a block at a time.
    let kept = Reciprocals::below(ring, if len <= SCALAR_TABLE_KEPT.get() { len } else { 0 })?;
    exp_with(ring, trimmed(part(f, 0, len)), &kept, len)
}

/// Solves `δg = δf · g`.
#[inline(never)]
fn exp_with<T: Element>(
    ring: T::Ring,
    f: &[T],
    reciprocals: &Reciprocals<T>,
    len: usize,
) -> Result<Vec<T>> {
    let f = part(f, 0, len);
    if tuned::sparse_operands()
        && len > SPARSE_SERIES_MIN.get()
        && let Some(terms) = sparse::terms(ring, f)
    {
        let delta_f = sparse::x_derivative(ring, &terms, T::ONE);
        return Ok(sparse::solve_differential(ring, &[], &delta_f, &reciprocals.range(0, len)?));
    }
    let delta_f = |start, len| {
        let mut terms = part(f, start, len).to_vec();
        ring.mul_by_index(&mut terms, start);
        terms
    };
    let mut g = zeros(len);
    if is_short(ring, len) {
        let (mut store, reciprocals) = (Local::new(), reciprocals.range(0, len)?);
        let weights = store.copy_of(part(f, 1, len));
        ring.mul_by_index(weights, 1);
        g[0] = T::ONE;
        ring.recur([&mut g], weights, |k, [sum]| [ring.mul(&reciprocals[k], &sum)]);
        return Ok(g);
    }
    let blocks = Blocks::new(ring, len, len, many_blocks(len))?;
    let m = blocks.len;
    let head = exp_with(ring, f, reciprocals, m)?;
    copy(&mut g, &head);
    let (mut known, mut windows) = (vec![blocks.forward(&head)], Vec::new());
    let (head_inverse, head) = (blocks.factor(inverse(ring, &head, m)?), blocks.factor(head));
    let mut between = zeros(m);
    // Block k solves (δ + km)·G − δf·G = ψ, where ψ comes from the blocks before it. The head
    // solves the equation without ψ, so it is an integrating factor: G = head · (δ + km)⁻¹(ψ/head).
    for (k, block) in g.chunks_mut(m).enumerate().skip(1) {
        let (between, start) = (&mut between[..block.len()], k * m);
        let (reciprocals, window) = join(
            m,
            || reciprocals.range(start, between.len()),
            || blocks.window(&delta_f(start - m, 2 * m), 1),
        );
        windows.extend(window);
        blocks.contribution(&known, &windows, k, block);
        blocks.multiply(block, &head_inverse, between)?;
        ring.mul_each(between, &reciprocals?);
        blocks.multiply(between, &head, block)?;
        if start + m < len {
            known.push(blocks.forward(block));
        }
    }
    Ok(g)
}
