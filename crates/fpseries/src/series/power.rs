//! Powers and roots, for any exponent and in any characteristic.

use super::blocks::{check_series, is_short};
use super::exp_log::{exp, log};
use super::newton::solve;
use super::quotient::{inverse, quotient};
use super::sparse;
use super::sqrt::sqrt;
use crate::coefficients::{
    add_scaled, deflated, inflated, part, reduced, resized, scale, sub, trimmed, valuation,
};
use crate::memory::zeros;
use crate::modular::{Exponent, PrimePower, Reciprocals, Ring, Word, prime_powers};
use crate::product::{self, low};
use crate::{Error, Result};

/// Up to this exponent, products are cheaper than a logarithm and an exponential.
const CHAIN_MAX: u64 = 8;

/// `f^exponent`, to as many terms as those of `f` determine, and no more than `f` has.
pub(crate) fn pow<W: Word>(ring: Ring<W>, f: &[W], exponent: &Exponent) -> Result<Vec<W>> {
    let (len, degree) = (f.len(), exponent.denominator());
    if exponent.is_zero() || len == 0 {
        return Ok(resized(&[W::ONE], len));
    }
    // The valuation of the power of a series of valuation v, rounded up, and at most len.
    let raised = |v: usize| {
        (v as u128 * exponent.magnitude() as u128).div_ceil(degree.into()).min(len as u128) as usize
    };
    let Some(v) = valuation(f) else {
        return if exponent.is_negative() {
            Err(Error::DivisionByZero)
        } else {
            Ok(zeros(raised(len)))
        };
    };
    let leading_inverse = match ring.inv(f[v]) {
        Ok(inverse) => inverse,
        Err(_) if degree > 1 => return Err(why_no_root(ring, f, degree)),
        Err(error) if exponent.is_negative() => return Err(error),
        Err(_) => return by_prime_powers(ring, f, |part, f| power_of_any(part, f, exponent)),
    };
    if !(v as u64).is_multiple_of(degree) {
        return Err(Error::no_root(degree));
    }
    if v > 0 && exponent.is_negative() {
        return Err(Error::Pole);
    }
    let shift = raised(v);
    let mut unit = part(f, v, if degree == 1 { (len - shift).max(1) } else { len }).to_vec();
    scale(ring, &mut unit, leading_inverse);
    let power = power_of_unit(ring, &unit, exponent);
    let (mut power, leading) = match (power, exponent.raise(ring, f[v])) {
        (Err(Error::Unsupported(_)), Err(error)) => return Err(error),
        (power, leading) => (power?, leading?),
    };
    scale(ring, &mut power, leading);
    if shift > 0 {
        power = [&zeros(shift), &power[..]].concat();
    }
    power.truncate(len);
    Ok(power)
}

/// A power of a series with constant term 1.
fn power_of_unit<W: Word>(ring: Ring<W>, f: &[W], exponent: &Exponent) -> Result<Vec<W>> {
    let (len, degree, magnitude) = (f.len(), exponent.denominator(), exponent.magnitude());
    check_series(ring, len)?;
    let Ok(residue) = exponent.residue(ring) else { return inseparable_root(ring, f, exponent) };
    let sparse_terms = sparse::terms(ring, f).filter(|_| !is_short(ring, len));
    let degree_of_f = trimmed(f).len() as u64 - 1;
    let is_cheap = degree == 1 && magnitude.saturating_mul(degree_of_f.max(1)) < len as u64 / 4;
    if is_cheap || (sparse_terms.is_none() && degree <= 2 && magnitude <= CHAIN_MAX / degree) {
        let root = if degree == 2 { &sqrt(ring, f, len)? } else { f };
        return by_chain(ring, root, exponent);
    }
    let reciprocals = Reciprocals::below(ring, len)?;
    match (reciprocals.table.get(..len), sparse_terms) {
        (Some(reciprocals), Some(terms)) => Ok(sparse::solve_differential(
            ring,
            &terms,
            &sparse::x_derivative(ring, &terms, residue),
            reciprocals,
        )),
        (Some(_), None) => {
            let mut logarithm = log(ring, f, len)?;
            scale(ring, &mut logarithm, residue);
            exp(ring, &logarithm, len)
        }
        (None, _) if magnitude <= CHAIN_MAX => {
            by_chain(ring, &root_of_unit(ring, f, degree)?, exponent)
        }
        (None, _) => by_prime_powers(ring, f, |part, f| periodic_power(part, f, exponent)),
    }
}

/// `f` to the power of the exponent's numerator.
fn by_chain<W: Word>(ring: Ring<W>, f: &[W], exponent: &Exponent) -> Result<Vec<W>> {
    let len = f.len();
    if exponent.is_zero() {
        return Ok(resized(&[W::ONE], len));
    }
    let mut multiply =
        |a: &Vec<W>, b: &Vec<W>| low(ring, a, b, len.min((a.len() + b.len()).saturating_sub(1)));
    let mut power = product::power(&trimmed(f).to_vec(), exponent, &mut multiply)?;
    if exponent.is_negative() {
        return inverse(ring, &power, len);
    }
    power.resize(len, W::ZERO);
    Ok(power)
}

/// Combines `local` results, one for each prime power of the modulus.
fn by_prime_powers<W: Word>(
    ring: Ring<W>,
    f: &[W],
    local: impl Fn(&PrimePower<W>, &[W]) -> Result<Vec<W>>,
) -> Result<Vec<W>> {
    let mut whole = zeros(f.len());
    for part in prime_powers(ring)? {
        add_scaled(ring, &mut whole, &local(&part, &reduced(part.ring, f))?, part.idempotent);
    }
    Ok(whole)
}

/// A positive integer power modulo `p^e`, whatever the first term is.
fn power_of_any<W: Word>(part: &PrimePower<W>, f: &[W], exponent: &Exponent) -> Result<Vec<W>> {
    if valuation(f).is_none_or(|v| !f[v].wide().is_multiple_of(part.prime)) {
        return pow(part.ring, f, exponent);
    }
    // Here f = c + x·h with p | c, and each term of the binomial expansion has c^e or x^len in it.
    if exponent.magnitude() >= f.len() as u64 + part.exponent as u64 {
        return Ok(zeros(f.len()));
    }
    by_chain(part.ring, f, exponent)
}

/// A power modulo `p^e` of a series with constant term 1, whose `p^(e − 1 + t)`-th power is 1 to
/// `p^t` terms.
fn periodic_power<W: Word>(part: &PrimePower<W>, f: &[W], exponent: &Exponent) -> Result<Vec<W>> {
    let (ring, p) = (part.ring, part.prime as u128);
    if p >= f.len() as u128 {
        return power_of_unit(ring, f, exponent);
    }
    let period = ring.size() * p.pow((f.len() as u128 - 1).ilog(p));
    let rest = exponent.rem(period) as i128;
    let rest = if exponent.is_negative() { -rest } else { rest };
    by_chain(ring, &root_of_unit(ring, f, exponent.denominator())?, &rest.into())
}

/// The root with constant term 1, of a degree that is a unit.
fn root_of_unit<W: Word>(ring: Ring<W>, f: &[W], degree: u64) -> Result<Vec<W>> {
    match degree {
        1 => Ok(f.to_vec()),
        2 => sqrt(ring, f, f.len()),
        _ => solve(ring, vec![W::ONE], f.len(), &mut |g, known| {
            let mut slope = by_chain(ring, g, &(degree - 1).into())?;
            let mut residual = low(ring, &slope, g, g.len())?;
            sub(ring, &mut residual, f);
            scale(ring, &mut slope, ring.reduce(degree));
            quotient(ring, &residual[known..], &slope, g.len() - known)
        }),
    }
}

/// A root whose degree shares a factor with the modulus. Modulo a prime, `g(x)^p = g(x^p)`.
fn inseparable_root<W: Word>(ring: Ring<W>, f: &[W], exponent: &Exponent) -> Result<Vec<W>> {
    let degree = exponent.denominator();
    let [PrimePower { prime, exponent: 1, .. }] = prime_powers(ring)?[..] else {
        return Err(why_no_root(ring, f, degree));
    };
    let step = usize::try_from(prime).unwrap_or(usize::MAX);
    let root = deflated(f, step);
    if inflated(&root, step, f.len()) != f {
        return Err(Error::no_root(degree));
    }
    power_of_unit(ring, &root, &exponent.with_denominator(degree / prime)).map_err(|error| {
        if error == Error::no_root(degree / prime) { Error::no_root(degree) } else { error }
    })
}

/// For a composite modulus: there is certainly no root if there is none modulo one of its primes.
fn why_no_root<W: Word>(ring: Ring<W>, f: &[W], degree: u64) -> Error {
    let exponent = Exponent::from(1).with_denominator(degree);
    let fails = |part: &PrimePower<W>| {
        let field = Ring::of(part.prime.into());
        pow(field, &reduced(field, f), &exponent) == Err(Error::no_root(degree))
    };
    match prime_powers(ring) {
        Ok(parts) if parts.iter().any(fails) => Error::no_root(degree),
        _ => Error::Unsupported(
            "a root modulo a composite, unless its degree and the first non-zero term are units",
        ),
    }
}
