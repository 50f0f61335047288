//! Composition, in any characteristic.

use super::graeffe;
use crate::Result;
use crate::modular::slices::{geometric, inflated, mul_each, resized, trimmed, valuation};
use crate::modular::{Ring, Word};
use crate::product::low;
use crate::support::parts::part;
use crate::support::tuning::HORNER_MAX;

/// The first `len` terms of `f(g)`, for `g` with no constant term.
pub(crate) fn compose<W: Word>(ring: Ring<W>, f: &[W], g: &[W], len: usize) -> Result<Vec<W>> {
    let g = trimmed(part(g, 0, len));
    let Some(v) = valuation(g) else { return Ok(resized(part(f, 0, 1), len)) };
    let f = trimmed(part(f, 0, len.div_ceil(v)));
    if g.len() == v + 1 {
        let mut terms = geometric(ring, g[v], f.len());
        mul_each(ring, &mut terms, f);
        return Ok(inflated(&terms, v, len));
    }
    if f.len() <= HORNER_MAX.get() {
        let mut value = Vec::new();
        for &term in f.iter().rev() {
            value = low(ring, &value, g, len.min(value.len() + g.len()))?;
            value[0] = term;
        }
        return Ok(resized(&value, len));
    }
    graeffe::compose(ring, f, g, len)
}
