//! The cosine and the sine together, circular or hyperbolic.
//!
//! With `ε² = σ`, which is −1 or 1, they are the parts of `E = C + ε·S = exp(ε·f)`. So `δE = ε·δf·E`, where `δ` is
//! `x·d/dx`, and this is solved as [`exp`](super::exp) is. No root of −1 is needed, and `1/E` is `C − ε·S`.

use super::blocks::{Blocks, check_series, is_short, many_blocks};
use crate::Result;
use crate::domain::{Algebra, Element, Linear, Quadratic};
use crate::scalar::Reciprocals;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::terms::{copy, trimmed};
use crate::transform::Spectrum;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Circular,
    Hyperbolic,
}

impl Kind {
    /// The product by `σ`.
    #[inline(always)]
    pub(super) fn signed<T: Element>(self, ring: T::Ring, value: T) -> T {
        if self == Self::Circular { ring.neg(&value) } else { value }
    }
}

/// Sets zeros to the cosine and the sine of `f`, for a modulus with no factor below their length.
pub(super) fn cos_and_sin<T: Element>(
    ring: T::Ring,
    kind: Kind,
    f: &[T],
    out: [&mut [T]; 2],
) -> Result<()> {
    check_series(ring, f.len())?;
    let (mut store, reciprocals) = (Local::new(), Reciprocals::below(ring, f.len())?);
    let delta_f = store.copy_of(trimmed(f));
    ring.mul_by_index(delta_f, 0);
    solve(ring, kind, delta_f, &reciprocals.table, out)
}

fn solve<T: Element>(
    ring: T::Ring,
    kind: Kind,
    delta_f: &[T],
    reciprocals: &[T],
    [cos, sin]: [&mut [T]; 2],
) -> Result<()> {
    let (len, delta_f) = (cos.len(), part(delta_f, 0, cos.len()));
    if is_short(ring, len.min(2 * delta_f.len())) {
        cos[0] = T::ONE;
        ring.recur([cos, sin], part(delta_f, 1, len), |k, [c, s]| {
            [
                ring.mul(&s, &kind.signed(ring, reciprocals[k].clone())),
                ring.mul(&c, &reciprocals[k]),
            ]
        });
        return Ok(());
    }
    let blocks = Blocks::new(ring, len, len, many_blocks(len))?;
    let (plan, m) = (&blocks.plan, blocks.len);
    solve(ring, kind, delta_f, reciprocals, [&mut cos[..m], &mut sin[..m]])?;
    let (head_cos, head_sin) = (blocks.forward(&cos[..m]), blocks.forward(&sin[..m]));
    let minus_sin = plan.negated(&head_sin);
    // Sets a pair to its product with `head_cos + ε·second`, given also `−second`.
    let multiply =
        |[real, imaginary]: [&mut [T]; 2], second: &Spectrum, minus_second: &Spectrum| {
            let (a, b) = (blocks.forward(real), blocks.forward(imaginary));
            let signed = if kind == Kind::Circular { minus_second } else { second };
            plan.sum_of_products(&[(&a, &head_cos), (&b, signed)], 0, real);
            plan.sum_of_products(&[(&b, &head_cos), (&a, second)], 0, imaginary);
        };
    let mut known_cos = vec![blocks.forward(&cos[..m])];
    let mut known_sin = vec![blocks.forward(&sin[..m])];
    let mut windows = Vec::new();
    // Block k is head · (δ + km)⁻¹(ε·ψ/head), where ψ comes from the blocks before it.
    for (k, (cos, sin)) in cos.chunks_mut(m).zip(sin.chunks_mut(m)).enumerate().skip(1) {
        windows.extend(blocks.window(delta_f, k));
        blocks.contribution(&known_sin, &windows, k, cos);
        blocks.contribution(&known_cos, &windows, k, sin);
        if kind == Kind::Circular {
            ring.negate(cos);
        }
        multiply([cos, sin], &minus_sin, &head_sin);
        ring.mul_each(cos, &reciprocals[k * m..]);
        ring.mul_each(sin, &reciprocals[k * m..]);
        multiply([cos, sin], &head_sin, &minus_sin);
        if (k + 1) * m < len {
            known_cos.push(blocks.forward(cos));
            known_sin.push(blocks.forward(sin));
        }
    }
    Ok(())
}

/// The tangent, a term at a time, from `δt = δf·(1 − σ·t²)`.
pub(super) fn short_tan<T: Element>(ring: T::Ring, kind: Kind, f: &[T]) -> Result<Vec<T>> {
    let (len, mut store, reciprocals) = (f.len(), Local::new(), Reciprocals::below(ring, f.len())?);
    let ((delta_f, slope), mut tan) = (store.zeros(2 * len).split_at_mut(len), zeros(len));
    copy(delta_f, f);
    ring.mul_by_index(delta_f, 0);
    slope[0] = T::ONE;
    for k in 1..len {
        if k > 2 {
            slope[k - 1] = ring.neg(&kind.signed(ring, ring.dot_mirrored(&tan[1..k - 1])));
        }
        tan[k] = ring.mul(&ring.dot_reversed(&slope[..k], &delta_f[1..=k]), &reciprocals.table[k]);
    }
    Ok(tan)
}
