//! Sums, products, quotients and powers of values.

use dashu_base::{BitTest, Signed};

use super::evaluator::{Evaluator, Purpose};
use super::stop::{Run, Stop};
use super::value::{FAR, Value, lower, moved};
use crate::graph::{Id, to_exponent};
use crate::interface::error::Remedy;
use crate::limits::{check_room, too_many_terms};
use crate::modulo::{Number, Residues};
use crate::{Error, Integer, Rational};

/// For an exact result, the base of a higher power than `2^this` is sized up first.
const UNCHECKED_EXPONENT_BITS: usize = 12;

impl Evaluator<'_> {
    pub(super) fn add(&mut self, a: Value, b: Value, subtract: bool) -> Run<Value> {
        let mut bound = lower(a.absolute(), b.absolute());
        let present = [&a, &b].into_iter().filter(|value| !value.terms.is_empty());
        let start = present.clone().map(|value| value.start).min().unwrap_or(0);
        let mut end = present.map(Value::end).max().unwrap_or(0);
        if end - start > self.terms as i128 {
            if self.is_whole() {
                return Err(too_many_terms().into());
            }
            self.note_reach(end - start);
            end = start + self.terms as i128;
            bound = lower(bound, Some((end, None)));
        }
        let len = (end - start) as usize;
        check_room(len.saturating_sub(a.terms.len()), 2 * self.ring.bytes())?;
        let mut terms = Value { start: if a.terms.is_empty() { 0 } else { a.start - start }, ..a }
            .into_dense(len);
        let sign = self.ring.signed(if subtract { -1 } else { 1 });
        self.ring.add_multiple(
            &mut terms,
            (b.start - start).clamp(0, len as i128) as usize,
            1,
            &sign,
            &b.terms,
        );
        Ok(self.value(start, terms, bound))
    }

    pub(super) fn mul(&mut self, a: Value, b: Value) -> Run<Value> {
        if a.is_zero() || b.is_zero() {
            return Ok(Value::default());
        }
        let start = a.start + b.start;
        let full_len = (a.terms.len() + b.terms.len()).saturating_sub(1);
        let bound = lower(a.relative(), b.relative());
        if bound.is_none() {
            if full_len <= self.terms {
                return Ok(self.exact(start, self.ring.convolve(&a.terms, &b.terms)?));
            }
            if self.is_whole() {
                return Err(too_many_terms().into());
            }
            self.note_reach(full_len as i128);
        }
        let (len, bound) = self.capped(bound);
        Ok(self.value(
            start,
            self.ring.convolve_low(&a.terms, &b.terms, len.min(full_len))?,
            moved(bound, start),
        ))
    }

    /// Fails unless a non-zero term has been seen.
    pub(super) fn resolve(&mut self, value: &Value) -> Run<()> {
        self.decisions.steer_by_degree(value.start, &self.loops);
        match value {
            _ if !value.terms.is_empty() => Ok(()),
            Value { precision: None, .. } => Err(fpseries::Error::DivisionByZero.into()),
            Value { precision: Some(FAR), .. } => {
                Err(Error::limit("a power of x here is past the limit of x^(2^120)").into())
            }
            _ => Err(Self::more(value)),
        }
    }

    /// Asks for more terms of a value, unless they cannot be had.
    pub(super) fn more(value: &Value) -> Stop {
        value.obstacle.clone().map_or(Stop::Unresolved(0..0), |obstacle| Stop::Fail(*obstacle))
    }

    pub(super) fn div(&mut self, mut a: Value, b: Value) -> Run<Value> {
        self.resolve(&b)?;
        let (start, inverse) = (a.start - b.start, self.ring.inverse(&b.terms.get(0))?);
        if b.is_monomial() || a.terms.is_empty() {
            let bound = moved(a.absolute(), -b.start);
            self.ring.scale(&mut a.terms, &inverse);
            return Ok(self.value(start, a.terms, bound));
        }
        let (len, bound) = self.capped(lower(a.relative(), b.relative()));
        Ok(self.value(
            start,
            self.ring.series_quotient(a.terms, b.terms, len)?,
            moved(bound, start),
        ))
    }

    /// For an exact result, the residues of a base's first term and of the power of its positive
    /// root, where the library's own choice of root would differ from prime to prime.
    pub(super) fn exact_root(
        &mut self,
        id: Id,
        leading: Number,
        exponent: &Rational,
    ) -> Run<Option<[Number; 2]>> {
        let Some(roots) = self.roots() else { return Ok(None) };
        if let Some([base, root]) = roots.get(&id) {
            let numerator = to_exponent(&exponent.numerator().clone().into())?;
            let power = self.ring.raised(&self.ring.rational(root)?, &numerator)?;
            return Ok(Some([self.ring.rational(base)?, power]));
        }
        let is_small = exponent.numerator().bit_len() <= UNCHECKED_EXPONENT_BITS;
        let is_safe = leading == Number::ONE
            || (exponent.is_int() && (is_small || matches!(self.purpose, Purpose::Sketch(_))));
        if is_safe { Ok(None) } else { Err(Stop::NeedRoot(id, leading)) }
    }

    pub(super) fn pow_node(&mut self, id: Id, base: Value, exponent: &Rational) -> Run<Value> {
        // Where the power's first term is out of sight, its size does not matter.
        let is_far =
            exponent.is_int() && base.start > 0 && exponent.numerator() > &Integer::from(FAR >> 56);
        let root = match base.terms.first() {
            Some(leading) if !is_far => self.exact_root(id, leading, exponent)?,
            _ => None,
        };
        let Some([leading, factor]) = root else { return self.pow(base, exponent) };
        let (leading, factor) = (self.monomial(0, leading), self.monomial(0, factor));
        let monic = self.div(base, leading)?;
        let power = self.pow(monic, exponent)?;
        self.mul(power, factor)
    }

    pub(super) fn pow(&mut self, base: Value, exponent: &Rational) -> Run<Value> {
        if exponent.is_zero() {
            return Ok(self.monomial(0, Number::ONE));
        }
        let is_natural = exponent.is_int() && exponent.is_positive();
        let raised = Rational::from(base.start) * exponent;
        let start = i128::try_from(raised.ceil()).unwrap_or(if raised.is_negative() {
            -2 * FAR
        } else {
            2 * FAR
        });
        if base.terms.is_empty()
            && exponent.is_positive()
            && (is_natural || base.is_zero() || self.search.is_last_run)
        {
            return Ok(self.value(
                0,
                Residues::default(),
                base.absolute().map(|(_, obstacle)| (start, obstacle)),
            ));
        }
        if !is_natural {
            self.resolve(&base)?;
        }
        if start < -FAR {
            return Err(Error::limit("a power of x here is past the limit of x^(-2^120)").into());
        }
        let power = to_exponent(exponent)?;
        if !raised.is_int() {
            return Err(self.no_root(base, exponent));
        }
        let degree = Integer::from(base.terms.len() - 1) * exponent.numerator();
        if base.is_monomial()
            || (base.precision.is_none() && is_natural && degree < self.terms.into())
        {
            return Ok(self.exact(start.min(2 * FAR), self.ring.poly_pow(base.terms, &power)?));
        }
        if self.is_whole() {
            return Err(too_many_terms().into());
        }
        if base.precision.is_none() && is_natural {
            self.note_reach(i128::try_from(degree).unwrap_or(FAR));
        }
        let (len, bound) = self.capped(base.relative());
        let series = self.ring.series_pow(base.terms, len, &power)?;
        // Modulo 2, a square root has only half as many terms.
        let bound =
            bound.map(|(_, obstacle)| (start.min(2 * FAR) + series.len() as i128, obstacle));
        Ok(self.value(start.min(2 * FAR), series, bound))
    }

    /// For a valuation that the root's degree does not divide. Modulo a composite a root may still
    /// exist.
    fn no_root(&self, base: Value, exponent: &Rational) -> Stop {
        let (start, degree) = (base.start, exponent.denominator());
        if self.ring.inverse(&base.terms.get(0)).is_ok() {
            return Error::no_answer(match u8::try_from(degree) {
                Ok(2) => format!("not a square: the first term has the odd degree {start}"),
                _ => format!("no root of degree {degree}: the first term has degree {start}"),
            })
            .with_remedy(Remedy::Ramify(degree.try_into().unwrap_or(u64::MAX)))
            .into();
        }
        let zeros = i128::try_from(degree)
            .map_or(0, |degree| start.rem_euclid(degree))
            .min(self.terms as i128);
        let len = zeros as usize + self.capped(base.relative()).0;
        let terms = Value { start: zeros, ..base }.into_dense(len);
        let attempt = to_exponent(&(Rational::ONE / degree))
            .and_then(|exponent| Ok(self.ring.series_pow(terms, len, &exponent)?));
        attempt
            .err()
            .unwrap_or(fpseries::Error::Unsupported("this root modulo a composite").into())
            .into()
    }

    /// The series `f` with `f(x^parts)` equal to this value.
    pub(super) fn deflate(&mut self, value: Value, parts: i128) -> Run<Value> {
        self.decisions.is_functional = true;
        let nonzero = std::iter::successors(value.terms.nonzero_from(0), |at| {
            value.terms.nonzero_from(at + 1)
        });
        if let Some(degree) =
            nonzero.map(|at| value.start + at as i128).find(|degree| degree % parts != 0)
        {
            let power = Rational::from(degree) / Rational::from(parts);
            let what = if parts == 2 {
                "not a square, or not a power series"
            } else {
                "not a power series"
            };
            return Err(Error::no_answer(format!(
                "{what}: this has the fractional power x^({power})"
            ))
            .into());
        }
        let bound = value.absolute().map(|(end, obstacle)| {
            (if end == FAR { FAR } else { -(-end).div_euclid(parts) }, obstacle)
        });
        Ok(self.value(value.start / parts, value.terms.deflated(parts as usize), bound))
    }

    pub(super) fn pow_mod(
        &mut self,
        base: Value,
        exponent: &Rational,
        modulus: Value,
    ) -> Run<Value> {
        self.decisions.steer(modulus.end());
        let (modulus, base) = (self.poly(modulus)?, self.poly(base)?);
        Ok(self.exact(0, self.ring.poly_pow_mod(base, &to_exponent(exponent)?, modulus)?))
    }
}
