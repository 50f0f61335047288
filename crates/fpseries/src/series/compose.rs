//! Composition, in any characteristic.

use super::{baby_steps, graeffe};
use crate::Result;
use crate::domain::{Algebra, Element, Linear};
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::terms::{inflated, resized, trimmed, valuation};
use crate::support::tuned;
use crate::support::tuning::{BABY_STEPS_CRT_MAX, BABY_STEPS_MAX};

/// The first `len` terms of `f(g)`, for `g` with no constant term.
#[inline(never)]
pub(crate) fn compose<T: Element>(ring: T::Ring, f: &[T], g: &[T], len: usize) -> Result<Vec<T>> {
    let g = trimmed(part(g, 0, len));
    let Some(v) = valuation(g) else { return Ok(resized(part(f, 0, 1), len)) };
    let f = trimmed(part(f, 0, len.div_ceil(v)));
    if g.len() == v + 1 {
        let mut terms = ring.geometric(&g[v], f.len());
        ring.mul_each(&mut terms, f);
        return Ok(inflated(&terms, v, len));
    }
    if f.len() <= 1 {
        return Ok(resized(f, len));
    }
    if tuned::short_operands() && suits_baby_steps(ring, f.len()) {
        baby_steps::compose(ring, f, g, len)
    } else {
        graeffe::compose(ring, f, g, len)
    }
}

/// Whether O(√len) products are faster than Graeffe's steps, which work on the next power of two.
#[inline]
pub(super) fn suits_baby_steps<T: Term>(ring: impl Algebra<T>, len: usize) -> bool {
    if !ring.is_small() {
        return len <= BABY_STEPS_MAX.get();
    }
    // Graeffe's steps pad a short length to a power of two.
    let is_within = |limit: usize| {
        len <= limit || (5 * len <= 9 * limit && 3 * len <= 2 * len.next_power_of_two())
    };
    is_within(BABY_STEPS_MAX.get())
        || (is_within(BABY_STEPS_CRT_MAX.get()) && ring.transform_cost(4 * len) > 2)
}
