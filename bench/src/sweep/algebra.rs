//! The sweep's operations modulo a polynomial, and over a field.

use flint3_sys::*;
use fpseries::Word;

use super::Operation;
use super::answer::rivals;

pub(super) fn operations<W: Word>() -> Vec<Operation<W>> {
    vec![Operation::new("irreducible", 3_000, |draw, n| {
        let (f, x) = draw.monic(n);
        rivals!(f.is_irreducible().map(u64::from), nmod_poly_is_irreducible(x.raw()) as u64)
    })]
}
