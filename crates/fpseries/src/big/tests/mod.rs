//! Long moduli against plain code on dashu's integers.

mod algorithms;
mod arithmetic;
mod products;

use dashu_int::UBig;

use super::{BigRing, Limbs};
use crate::domain::Algebra;
use crate::testing::{Rng, Setting};

/// The ring modulo `2^bits + offset`.
fn near_power(bits: usize, offset: i64) -> BigRing {
    BigRing::new(UBig::try_from(dashu_int::IBig::from(UBig::ONE << bits) + offset).unwrap())
        .unwrap()
}

/// Moduli on both sides of the boundaries of limbs, of digits and of each kind of arithmetic, odd and even, and some
/// with no pattern.
fn awkward_rings() -> Vec<BigRing> {
    let mut rings = vec![near_power(64, 1)];
    for bits in [103, 104, 128, 155, 156, 192, 208, 256, 259, 260, 320, 448, 576, 768] {
        rings.extend([-1, 0, 1].map(|offset| near_power(bits, offset)));
    }
    for bits in [127, 255, 381, 521, 2048] {
        let random = near_power(bits - 1, 0).random(&mut Rng(bits as u64));
        rings.push(BigRing::new(UBig::from(random) + (UBig::ONE << (bits - 1))).unwrap());
    }
    rings
}

/// Runs a check in each setting that a long modulus can meet. No bundle has one.
fn in_each_setting(check: impl Fn(Setting) + Sync) {
    let settings = Setting::all().into_iter().filter(|setting| setting.given_up == 0);
    settings.for_each(|setting| setting.run(|| check(setting)));
}

/// Random terms, and terms that are all at their maximum.
fn operands(ring: BigRing, rng: &mut Rng, len: usize) -> [Vec<Limbs>; 2] {
    [ring.random_terms(rng, len), vec![ring.minus_one(); len]]
}

fn plain_sum<'a>(ring: BigRing, pairs: impl IntoIterator<Item = (&'a Limbs, &'a Limbs)>) -> Limbs {
    let sum: UBig = pairs.into_iter().map(|(a, b)| UBig::from(a) * UBig::from(b)).sum();
    (sum % ring.value()).into()
}

fn plain_product(ring: BigRing, a: &[Limbs], b: &[Limbs]) -> Vec<Limbs> {
    let [a, b] = [a, b].map(|terms| terms.iter().map(UBig::from).collect::<Vec<_>>());
    let mut sums = vec![UBig::ZERO; (a.len() + b.len()).saturating_sub(1)];
    for (i, a) in a.iter().enumerate() {
        sums[i..].iter_mut().zip(&b).for_each(|(sum, b)| *sum += a * b);
    }
    sums.into_iter().map(|sum| (sum % ring.value()).into()).collect()
}

fn plain_value(ring: BigRing, terms: &[Limbs], x: &Limbs) -> Limbs {
    let (x, modulus) = (UBig::from(x), ring.value());
    terms.iter().rfold(UBig::ZERO, |value, term| (value * &x + UBig::from(term)) % &modulus).into()
}
