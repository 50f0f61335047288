//! Composition and reversion by O(√n) products and O(n²) steps, which is the fastest way for a few
//! hundred terms. Neither divides, so both work in any characteristic.

use super::quotient::divide;
use crate::Result;
use crate::domain::{Algebra, Element, Linear, Quadratic};
use crate::kernels::rows::PADDING;
use crate::product::middle_into;
use crate::support::limits::check_room;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::terms::{copy, trimmed};

/// Fills rows of `len` terms with the square, the cube and so on of the first. That has at least this
/// valuation, and the others start as zeros.
fn fill_powers<T: Element>(
    ring: T::Ring,
    rows: &mut [T],
    len: usize,
    valuation: usize,
) -> Result<()> {
    for k in 2..=rows.len() / len {
        let (known, rest) = rows.split_at_mut((k - 1) * len);
        let power = |k: usize| trimmed(&known[(k - 1) * len..k * len][k * valuation..]);
        middle_into(ring, power(k / 2), power(k - k / 2), 0, &mut rest[k * valuation..len])?;
    }
    Ok(())
}

/// The first `len` terms of `f(g)`, for `g` with no constant term. Neither has more terms than that, and `f`
/// has at least one.
///
/// With `f = Σ Fₖ·x^(km)`, each `Fₖ(g)` is a combination of `m` powers, and Horner's rule in `g^m` joins them
/// (Paterson and Stockmeyer, 1973). Step `k` is multiplied by `g^(km)` later, so it needs `km` terms fewer.
pub(super) fn compose<T: Element>(ring: T::Ring, f: &[T], g: &[T], len: usize) -> Result<Vec<T>> {
    let m = f.len().isqrt().max(2).min(len);
    check_room(len, (m + 4) * ring.element_bytes())?;
    let mut store = Local::new();
    let (higher, powers) = store.zeros((m + 1) * len + PADDING).split_at_mut(len);
    copy(powers, g);
    fill_powers(ring, &mut powers[..m * len], len, 1)?;
    let giant = trimmed(&powers[(m - 1) * len..m * len][m..]);
    let mut value = zeros(len);
    let mut known = 0;
    for (k, chunk) in f.chunks(m).enumerate().rev() {
        let wanted = len - k * m;
        if known > 0 {
            copy(higher, &value[..known]);
            value[..m].fill(T::ZERO);
            middle_into(ring, trimmed(&higher[..known]), giant, 0, &mut value[m..wanted])?;
        }
        value[0] = chunk[0].clone();
        ring.add_combination(&mut value[1..wanted], &chunk[1..], &powers[1..], len);
        known = wanted;
    }
    Ok(value)
}

/// The `g` with `f(g) = x`, for `f` with no constant term and at least one more.
///
/// By Lagrange's formula, term `k` is term `k − 1` of `f′·φ^(k+1)`, for `φ = x/f`. With `k = am + b`, that is one sum
/// of products of `f′·φ^(am+1)` and `φ^b`. See Johansson, "A fast algorithm for reversion of power series"
/// (2015).
pub(super) fn revert<T: Element>(ring: T::Ring, f: &[T]) -> Result<Vec<T>> {
    let (len, m, mut store) = (f.len() - 1, f.len().isqrt(), Local::new());
    let (mut giant, rest) = store.zeros((m + 2) * len).split_at_mut(len);
    let (mut last, powers) = rest.split_at_mut(len);
    powers[0] = T::ONE;
    divide(ring, &mut powers[..len], &f[1..])?;
    fill_powers(ring, powers, len, 0)?;
    copy(last, &f[1..]);
    ring.mul_by_index(last, 1);
    let mut g = zeros(f.len());
    for (a, terms) in g[1..].chunks_mut(m).enumerate() {
        let factor = &powers[if a == 0 { 0 } else { (m - 1) * len }..][..len];
        middle_into(ring, last, factor, 0, giant)?;
        for ((term, power), k) in terms.iter_mut().zip(powers.chunks(len)).zip(a * m + 1..) {
            *term = ring.dot_reversed(&giant[..k], &power[..k]);
        }
        std::mem::swap(&mut giant, &mut last);
    }
    Ok(g)
}
