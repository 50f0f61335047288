//! Every form that a bundle can have, against the whole library.

use super::{NTT_PRIME, Rng, Setting};
use crate::{LazySystem, Poly, Result, Ring, Series, Word, convolve};

/// Results that between them pass every guard of a tuned path.
fn results<W: Word>(modulus: u128) -> Result<Vec<Vec<W>>> {
    let (ring, rng) = (Ring::<W>::of(modulus), &mut Rng(7));
    let (a, b) = (rng.terms(ring, 2100), rng.terms(ring, 2200));
    let f = Series::new(ring, [&[W::ZERO, W::ONE], &a[..900]].concat(), 902)?;
    let [p, q] = [&a[..700], &b[..400]].map(|terms| Poly::new(ring, terms));
    let split = Poly::from_roots(ring, &b[..40])? * Poly::new(ring, &a[..30]);
    let factors = split.factor()?.factors.into_iter().flat_map(|(factor, _)| factor);
    let system = LazySystem::new(ring);
    let trees = system.solve("T", |t| system.x() + t * t)?.to_series(600)?;
    Ok(vec![
        convolve(ring, &a, &b)?,
        convolve(ring, &a[..100], &b)?,
        f.revert()?.compose(&(&f * &f))?.into_coefficients(),
        (&f + 1).pow(-12_345)?.into_coefficients(),
        Series::new(ring, [W::ONE, a[0], a[1]], 900)?.pow(-12_345)?.into_coefficients(),
        p.eval_many(&b[..600])?,
        p.xgcd(&q)?.1.into_coefficients(),
        split.roots()?,
        factors.collect(),
        trees.into_coefficients(),
    ])
}

#[test]
fn giving_up_tuned_paths_changes_no_result() {
    let narrow = || [NTT_PRIME, 1_000_000_007, 2].map(|modulus| results::<u32>(modulus).unwrap());
    let wide = || results::<u64>((1 << 61) - 1).unwrap();
    let expected = (narrow(), wide());
    for setting in Setting::bundles() {
        setting.run(|| assert!((narrow(), wide()) == expected, "{setting:?}"));
    }
}
