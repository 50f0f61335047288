//! Powers and roots, for any exponent and in any characteristic.
//!
//! A series is `c·x^v·u` with `u(0) = 1`, and its power `e` is `c^e·x^(ve)·u^e`. What is left is `u^e`:
//!
//! | Case | Method |
//! | --- | --- |
//! | A small exponent, or a short result | Products, after a square root if need be |
//! | No factor of the modulus below the length | `exp(e·log u)`; or `u·g′ = e·u′·g` for a sparse `u` |
//! | A small prime factor `p` | Products, with `e` reduced by the order of `u` modulo `p^k` and `x^len` |
//! | A root, with a small prime factor | Newton's method, and then products |
//! | A root whose degree `p` divides | `(Σ gᵢ·xⁱ)^p = Σ gᵢ^p·x^(ip)`, in a field |
//!
//! A first term that is not a unit has no such form, and is dealt with for each prime power.

use super::blocks::{check_series, is_short};
use super::exp_log::{exp, log};
use super::newton::solve;
use super::quotient::{inverse, quotient};
use super::sparse;
use super::sqrt::sqrt;
use crate::domain::{Algebra, Element, Linear};
use crate::modular::{Exponent, PrimePower, Ring, Word, prime_powers};
use crate::product::low;
use crate::scalar::Reciprocals;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::terms::{deflated, inflated, resized, trimmed, valuation};
use crate::support::tuned;
use crate::support::tuning::POWER_CHAIN_MAX;
use crate::{Error, Result, product};

/// The first non-zero term `c·x^v` of a series whose `c` is a unit.
pub(crate) struct Leading<T: Element> {
    pub coefficient: T,
    pub valuation: usize,
}

impl<T: Element> Leading<T> {
    /// The first term of the power, whose valuation saturates.
    pub(crate) fn pow(&self, ring: T::Ring, exponent: &Exponent) -> Result<Self> {
        let (v, degree) = (self.valuation as u64, exponent.denominator());
        if !v.is_multiple_of(degree) {
            return Err(Error::no_root(degree));
        }
        if v > 0 && exponent.is_negative() {
            return Err(Error::Pole);
        }
        let valuation = usize::try_from((v / degree).saturating_mul(exponent.magnitude()))
            .unwrap_or(usize::MAX);
        Ok(Self { coefficient: ring.raise(&self.coefficient, exponent)?, valuation })
    }
}

/// `f^exponent`, to as many terms as those of `f` determine, and no more than `f` has.
#[inline(never)]
pub(crate) fn pow<T: Element>(ring: T::Ring, f: &[T], exponent: &Exponent) -> Result<Vec<T>> {
    let (len, degree) = (f.len(), exponent.denominator());
    if exponent.is_zero() || len == 0 {
        return Ok(resized(&[T::ONE], len));
    }
    let Some(v) = valuation(f) else { return power_of_zero(len, exponent) };
    match ring.inv(&f[v]) {
        Ok(inverse) => power_by_parts(
            ring,
            f,
            Leading { coefficient: f[v].clone(), valuation: v },
            inverse,
            exponent,
        ),
        // A field never fails here. Saying so lets a bundle for a prime drop the arms below.
        Err(error) if ring.is_prime() => Err(error),
        Err(_) if degree > 1 => Err(why_no_root(ring, f, degree)),
        Err(error) if exponent.is_negative() => Err(error),
        Err(_) => by_prime_powers(ring, f, exponent, power_of_any),
    }
}

/// The power `e` of `O(x^len)` is `O(x^⌈len·e⌉)`.
fn power_of_zero<T: Element>(len: usize, exponent: &Exponent) -> Result<Vec<T>> {
    let known =
        (len as u128 * u128::from(exponent.magnitude())).div_ceil(exponent.denominator().into());
    if exponent.is_negative() {
        Err(Error::DivisionByZero)
    } else {
        Ok(zeros(known.min(len as u128) as usize))
    }
}

/// `c^e·x^(ve)·u^e`, given `1/c`.
fn power_by_parts<T: Element>(
    ring: T::Ring,
    f: &[T],
    leading: Leading<T>,
    inverse: T,
    exponent: &Exponent,
) -> Result<Vec<T>> {
    let len = f.len();
    let raised = leading.pow(ring, exponent);
    let shift = raised.as_ref().map_or(0, |raised| raised.valuation.min(len));
    // A root must exist for all the terms known. An integer power needs only those that it shows.
    let wanted = if exponent.denominator() == 1 { (len - shift).max(1) } else { len };
    let mut unit = part(f, leading.valuation, wanted).to_vec();
    ring.scale(&mut unit, &inverse);
    // That there is no answer is more use to know than that a case is not supported.
    let (raised, mut power) = match raised {
        Err(unsupported @ Error::Unsupported(_)) => {
            let definite = power_of_unit(ring, &unit, exponent)
                .err()
                .filter(|error| !matches!(error, Error::Unsupported(_)));
            return Err(definite.unwrap_or(unsupported));
        }
        raised => (raised?, power_of_unit(ring, &unit, exponent)?),
    };
    ring.scale(&mut power, &raised.coefficient);
    if shift > 0 {
        power = [&zeros(shift), &power[..]].concat();
    }
    power.truncate(len);
    Ok(power)
}

/// A power of a series with constant term 1.
fn power_of_unit<T: Element>(ring: T::Ring, f: &[T], exponent: &Exponent) -> Result<Vec<T>> {
    let (len, degree, magnitude) = (f.len(), exponent.denominator(), exponent.magnitude());
    check_series(ring, len)?;
    let Ok(residue) = ring.of_exponent(exponent) else {
        return inseparable_root(ring, f, exponent);
    };
    let is_sparse =
        tuned::sparse_operands() && !is_short(ring, len) && sparse::terms(ring, f).is_some();
    // The chain's products then double in length, and all cost less than one product of `len` terms.
    let is_short_polynomial = tuned::sparse_operands()
        && degree == 1
        && magnitude.saturating_mul((trimmed(f).len() as u64 - 1).max(1)) < len as u64 / 4;
    // A square root costs about as much as the last products of a chain, so it halves the limit.
    if is_short_polynomial || (!is_sparse && degree <= 2 && magnitude <= POWER_CHAIN_MAX / degree) {
        let root = if degree == 2 { &sqrt(ring, f, len)? } else { f };
        by_chain(ring, root, exponent)
    } else if ring.has_factor_below(len) {
        if magnitude <= POWER_CHAIN_MAX {
            return by_chain(ring, &root_of_unit(ring, f, degree)?, exponent);
        }
        by_prime_powers(ring, f, exponent, periodic_power)
    } else if is_sparse && let Some(terms) = sparse::terms(ring, f) {
        let slope = sparse::x_derivative(ring, &terms, residue);
        let reciprocals = Reciprocals::below(ring, len)?;
        Ok(sparse::solve_differential(ring, &terms, &slope, &reciprocals.table[..len]))
    } else {
        let mut logarithm = log(ring, f, len)?;
        ring.scale(&mut logarithm, &residue);
        exp(ring, &logarithm, len)
    }
}

/// `f` to the power of the exponent's numerator.
fn by_chain<T: Element>(ring: T::Ring, f: &[T], exponent: &Exponent) -> Result<Vec<T>> {
    let len = f.len();
    if exponent.is_zero() {
        return Ok(resized(&[T::ONE], len));
    }
    let multiply =
        |a: &Vec<T>, b: &Vec<T>| low(ring, a, b, len.min((a.len() + b.len()).saturating_sub(1)));
    let mut power = product::power(&trimmed(f).to_vec(), exponent, multiply)?;
    if exponent.is_negative() {
        return inverse(ring, &power, len);
    }
    power.resize(len, T::ZERO);
    Ok(power)
}

/// A power modulo one prime power.
type LocalPower<W> = fn(&PrimePower<W>, &[W], &Exponent) -> Result<Vec<W>>;

/// Combines `local` results, one for each prime power of the modulus. A long modulus cannot be factored, and takes
/// the whole chain of products.
fn by_prime_powers<T: Element>(
    ring: T::Ring,
    f: &[T],
    exponent: &Exponent,
    local: LocalPower<T::Word>,
) -> Result<Vec<T>> {
    if !T::IS_WORD {
        return by_chain(ring, &root_of_unit(ring, f, exponent.denominator())?, exponent);
    }
    let (ring, mut whole) = (T::word_ring(ring), zeros(f.len()));
    for part in prime_powers(ring)? {
        let power = local(&part, &part.ring.reduced(T::words(f)), exponent)?;
        ring.add_scaled(&mut whole, &power, &part.idempotent);
    }
    Ok(T::from_words(whole))
}

/// A positive integer power `e` modulo `p^k`, whatever the first term is.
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

/// A power modulo `p^k` of a series with constant term 1, whose `p^(k − 1 + t)`-th power is 1 to
/// `p^t` terms.
fn periodic_power<W: Word>(part: &PrimePower<W>, f: &[W], exponent: &Exponent) -> Result<Vec<W>> {
    let (ring, p) = (part.ring, part.prime as u128);
    if p >= f.len() as u128 {
        return power_of_unit(ring, f, exponent);
    }
    // For p^t < len ≤ p^(t+1), the order divides p^(k − 1 + t + 1).
    let period = ring.size() * p.pow((f.len() as u128 - 1).ilog(p));
    let rest = exponent.rem(period) as i128;
    let rest = if exponent.is_negative() { -rest } else { rest };
    by_chain(ring, &root_of_unit(ring, f, exponent.denominator())?, &rest.into())
}

/// The root with constant term 1, of a degree that is a unit, by Newton's method on `g^degree = f`.
fn root_of_unit<T: Element>(ring: T::Ring, f: &[T], degree: u64) -> Result<Vec<T>> {
    match degree {
        1 => Ok(f.to_vec()),
        2 => sqrt(ring, f, f.len()),
        _ => solve(ring, vec![T::ONE], f.len(), &mut |g, known| {
            let mut slope = by_chain(ring, g, &(degree - 1).into())?;
            let mut residual = low(ring, &slope, g, g.len())?;
            ring.subtract(&mut residual, &f[..g.len()]);
            ring.scale(&mut slope, &ring.reduce(degree));
            quotient(ring, &residual[known..], &slope, g.len() - known)
        }),
    }
}

/// A root whose degree shares a factor with the modulus. In a field, `(Σ gᵢ·xⁱ)^p = Σ gᵢ^p·x^(ip)`.
fn inseparable_root<T: Element>(ring: T::Ring, f: &[T], exponent: &Exponent) -> Result<Vec<T>> {
    let degree = exponent.denominator();
    // A long modulus that shares a factor with one word is not prime.
    if !ring.is_prime() {
        return Err(why_no_root(ring, f, degree));
    }
    let prime = ring.characteristic() as u64;
    let step = usize::try_from(prime).unwrap_or(usize::MAX);
    let mut root = deflated(f, step);
    if inflated(&root, step, f.len()) != f {
        return Err(Error::no_root(degree));
    }
    ring.undo_frobenius(&mut root);
    power_of_unit(ring, &root, &exponent.with_denominator(degree / prime)).map_err(|error| {
        if error == Error::no_root(degree / prime) { Error::no_root(degree) } else { error }
    })
}

/// For a composite modulus: there is certainly no root if there is none modulo one of its primes.
fn why_no_root<T: Element>(ring: T::Ring, f: &[T], degree: u64) -> Error {
    let exponent = Exponent::from(1).with_denominator(degree);
    let fails = |part: &PrimePower<T::Word>| {
        let field = Ring::<T::Word>::of(part.prime.into());
        pow(field, &field.reduced(T::words(f)), &exponent) == Err(Error::no_root(degree))
    };
    if T::IS_WORD && prime_powers(T::word_ring(ring)).is_ok_and(|parts| parts.iter().any(fails)) {
        return Error::no_root(degree);
    }
    Error::Unsupported(
        "a root modulo a composite, unless its degree and the first non-zero term are units",
    )
}
