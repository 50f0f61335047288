//! Composition and its transpose, power projection, after Kinoshita and Li, "Power series
//! composition in near-linear time" (2024).
//!
//! The powers of `g` are the coefficients in `y` of `1/Q₀`, with `Q₀(x, y) = 1 − y·g(x)`. Graeffe's step
//!
//! ```text
//! Qₖ₊₁(x², y) = Qₖ(x, y) · Qₖ(−x, y),      so that      1/Qₖ = Qₖ(−x, y) / Qₖ₊₁(x², y),
//! ```
//!
//! halves the terms needed in `x`, and doubles the degree in `y`: for `n` terms, `Qₖ` is known to
//! `⌈n/2^k⌉` terms in `x` and has degree `2^k`, and `Qₖ(x, 0) = Qₖ(0, y) = 1`. No step divides, so this
//! works in any characteristic.
//!
//! - **Projection** is `[x^(n−1)] P₀/Q₀`, for the reversed weights `P₀`. It is also the last term of
//!   `Pₖ/Qₖ`, where `Pₖ₊₁` is the part of `Pₖ·Qₖ(−x, y)` that has the parity of that term.
//! - **Composition** is `[y^(N−1)] F/Q₀`, for `f` reversed as a polynomial `F` in `y`, of `N ≥ n` terms.
//!   Let `Uₖ` be the last `2^k` rows of `F/Qₖ`, up to that of `y^(N−1)`. The last is `F`, and on the way
//!   back `Uₖ` is rows `2^k` to `2^(k+1) − 1` of `Uₖ₊₁(x², y)·Qₖ(−x, y)`.
//!
//! A variable with few terms is best kept out of the transform, where it would need padding. So the
//! first steps are on [`rows`], the middle ones on [`grids`] and the last on [`columns`]. Terms in `x` are
//! dealt into [`classes`], so that `n` is rounded up only to a small multiple of a power of two.

mod classes;
mod columns;
mod grids;
mod rows;

use self::classes::{Terms, deal};
use self::grids::Grids;
use self::rows::RowStep;
use crate::Result;
use crate::domain::{Element, Linear};
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::tuned;

/// `1 − y·g`.
fn first_denominator<T: Element>(ring: T::Ring, grids: &Grids<T>, g: &[T]) -> Terms<T> {
    Terms::new([grids.classes, 2, grids.size], &mut |j, class| {
        class[0] = if j == 0 { T::ONE } else { T::ZERO };
        deal(&mut class[grids.size..], g, j, grids.classes);
        ring.negate(&mut class[grids.size..]);
    })
}

/// `Σ weights[j] · [x^j] g^k` for each `k < weights.len()`, for `g` with no constant term.
#[inline(never)]
pub(crate) fn power_projection<T: Element>(
    ring: T::Ring,
    g: &[T],
    weights: &[T],
) -> Result<Vec<T>> {
    let grids = Grids::new(ring, weights.len(), 6)?;
    let mut q = first_denominator(ring, &grids, part(g, 0, weights.len()));
    let mut p = Terms::new([grids.classes, 1, grids.size], &mut |j, class| {
        deal(class, weights, grids.classes - 1 - j, grids.classes);
        class.reverse();
    });
    if tuned::composition_rows() {
        while grids.suits_rows(&q) {
            p = RowStep::take(ring, &mut q)?.project(&p);
        }
    }
    let (q, p) = grids.project(&q, &p);
    Ok(columns::project(&grids.plan, q, p, weights.len()))
}

/// The first `len` terms of `f(g)`, for `g` with no constant term and no more terms than that.
pub(super) fn compose<T: Element>(ring: T::Ring, f: &[T], g: &[T], len: usize) -> Result<Vec<T>> {
    let grids = Grids::new(ring, len, len.ilog2() as usize * 2)?;
    let u = last_rows(ring, &grids, first_denominator(ring, &grids, g), f)?;
    let mut terms = zeros(len);
    for j in 0..u.classes {
        let slots = terms.iter_mut().skip(j).step_by(u.classes);
        slots.zip(u.class(j)).for_each(|(out, term)| *out = term.clone());
    }
    Ok(terms)
}

/// The `U` that goes with this `Q`.
fn last_rows<T: Element>(
    ring: T::Ring,
    grids: &Grids<T>,
    mut q: Terms<T>,
    f: &[T],
) -> Result<Terms<T>> {
    if tuned::composition_rows() && grids.suits_rows(&q) {
        let step = RowStep::take(ring, &mut q)?.without_rotations();
        return Ok(step.lift(&last_rows(ring, grids, q, f)?));
    }
    Ok(grids.compose(&q, &|q| columns::compose(&grids.plan, q, f)))
}
