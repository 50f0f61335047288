//! The cosine and the sine together, circular or hyperbolic.
//!
//! With `ε² = σ`, which is −1 or 1, they are the parts of `E = C + ε·S = exp(ε·f)`. So `δE = ε·δf·E`, where `δ` is
//! `x·d/dx`, and this is solved as [`exp`](super::exp) is. No root of −1 is needed, and `1/E` is `C − ε·S`.

use super::blocks::{Blocks, check_series, is_short, many_blocks};
use crate::Result;
use crate::kernels::slices::{copy, mul_by_index, mul_each, negate, trimmed};
use crate::kernels::{Reciprocals, feedback};
use crate::modular::{Ring, Word};
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::transform::Spectrum;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Circular,
    Hyperbolic,
}

impl Kind {
    /// The product by `σ`.
    #[inline(always)]
    pub(super) fn signed<W: Word>(self, ring: Ring<W>, value: W) -> W {
        if self == Self::Circular { ring.neg(value) } else { value }
    }
}

/// Sets zeros to the cosine and the sine of `f`, for a modulus with no factor below their length.
pub(super) fn cos_and_sin<W: Word>(
    ring: Ring<W>,
    kind: Kind,
    f: &[W],
    out: [&mut [W]; 2],
) -> Result<()> {
    check_series(ring, f.len())?;
    let (mut store, reciprocals) = (Local::new(), Reciprocals::below(ring, f.len())?);
    let delta_f = store.copy_of(trimmed(f));
    mul_by_index(ring, delta_f, 0);
    solve(ring, kind, delta_f, &reciprocals.table, out)
}

fn solve<W: Word>(
    ring: Ring<W>,
    kind: Kind,
    delta_f: &[W],
    reciprocals: &[W],
    [cos, sin]: [&mut [W]; 2],
) -> Result<()> {
    let (len, delta_f) = (cos.len(), part(delta_f, 0, cos.len()));
    if is_short(ring, len.min(2 * delta_f.len())) {
        cos[0] = W::ONE;
        feedback::recur(ring, [cos, sin], part(delta_f, 1, len), |k, [c, s]| {
            [ring.mul(s, kind.signed(ring, reciprocals[k])), ring.mul(c, reciprocals[k])]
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
        |[real, imaginary]: [&mut [W]; 2], second: &Spectrum, minus_second: &Spectrum| {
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
            negate(ring, cos);
        }
        multiply([cos, sin], &minus_sin, &head_sin);
        mul_each(ring, cos, &reciprocals[k * m..]);
        mul_each(ring, sin, &reciprocals[k * m..]);
        multiply([cos, sin], &head_sin, &minus_sin);
        if (k + 1) * m < len {
            known_cos.push(blocks.forward(cos));
            known_sin.push(blocks.forward(sin));
        }
    }
    Ok(())
}

/// The tangent, a term at a time, from `δt = δf·(1 − σ·t²)`.
pub(super) fn short_tan<W: Word>(ring: Ring<W>, kind: Kind, f: &[W]) -> Result<Vec<W>> {
    let (len, mut store, reciprocals) = (f.len(), Local::new(), Reciprocals::below(ring, f.len())?);
    let ((delta_f, slope), mut tan) = (store.zeros(2 * len).split_at_mut(len), zeros(len));
    copy(delta_f, f);
    mul_by_index(ring, delta_f, 0);
    slope[0] = W::ONE;
    for k in 1..len {
        if k > 2 {
            slope[k - 1] = ring.neg(kind.signed(ring, ring.dot_mirrored(&tan[1..k - 1])));
        }
        tan[k] = ring.mul(ring.dot_reversed(&slope[..k], &delta_f[1..=k]), reciprocals.table[k]);
    }
    Ok(tan)
}
