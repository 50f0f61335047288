//! Sizes and roots of fractions, and the short fraction behind a residue.

use dashu_base::{BitTest, Signed, UnsignedAbs};

use crate::limits::{MAX_REBUILT_BITS, too_large};
use crate::{Error, Integer, Natural, Rational, Result};

pub(crate) fn bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// The numerators over the least common denominator, and that.
pub(crate) fn over_one_denominator(terms: &[Rational]) -> (Vec<Integer>, Natural) {
    let common =
        terms.iter().fold(Natural::ONE, |common, term| (term * &common).into_parts().1 * common);
    (terms.iter().map(|term| (term * &common).into_parts().0).collect(), common)
}

/// The real root of the exponent's degree, positive where there are two, if it is rational and its
/// power is not too large.
pub(crate) fn positive_root(base: &Rational, exponent: &Rational) -> Result<Rational> {
    let degree = usize::try_from(exponent.denominator()).unwrap_or(usize::MAX);
    let whole_root = |n: &Natural| {
        if n.is_one() || degree == 1 {
            Some(n.clone())
        } else {
            (degree < n.bit_len()).then(|| n.nth_root(degree)).filter(|root| root.pow(degree) == *n)
        }
    };
    let parts = whole_root(&base.numerator().unsigned_abs()).zip(whole_root(base.denominator()));
    let Some((numerator, denominator)) = parts.filter(|_| base.is_positive() || degree % 2 == 1)
    else {
        let shown = if bits(base) < 200 {
            format!("the first coefficient, {base},")
        } else {
            "the first coefficient".into()
        };
        let power = if degree == 2 { "the square".into() } else { format!("the power {degree}") };
        return Err(Error::no_answer(format!(
            "this root is irrational: {shown} is not {power} of a rational number"
        )));
    };
    let root = Rational::from_parts(Integer::from_parts(base.sign(), numerator), denominator);
    if exponent.numerator().unsigned_abs() * (bits(&root) - 2) > MAX_REBUILT_BITS.into() {
        return Err(too_large());
    }
    Ok(root)
}

/// The fraction behind a residue of a 62-bit prime, if its two parts have about 37 bits together. One
/// residue in a million is such a fraction by chance.
pub(crate) fn small_fraction(ring: fpseries::Ring, residue: u64) -> Option<Rational> {
    let (mut a, mut b) = (fpseries::Modulus::value(ring) as i128, i128::from(residue));
    let (mut s, mut t) = (0, 1);
    while b > 0 && a / b < 1 << 24 {
        (a, b, s, t) = (b, a % b, t, s - a / b * t);
    }
    (b > 0 || residue == 0).then(|| Rational::from(b) / Rational::from(t))
}
