//! The exact value of a scalar, for the indices in hand.

use dashu_base::{Signed, UnsignedAbs};

use super::arithmetic::{Tables, too_large};
use super::term::{Domain, Form, LEVELS, Loop, Term};
use crate::limits::{MAX_EXPONENT_BITS, MAX_RANGE};
use crate::numbers::{Fraction, bits, positive_root};
use crate::text::syntax::{Arithmetic, Fold};
use crate::{Error, ErrorKind, Rational, Result};

/// The most words that one exact sum or product of numbers goes through.
const WORDS_MAX: usize = 1 << 24;

#[derive(Default)]
pub(crate) struct Indices {
    /// One for each level.
    pub values: [i64; LEVELS],
    tables: Tables,
    /// How many loops of numbers are open, and the words that they have gone through.
    open_loops: usize,
    words: usize,
}

/// The values that an index takes.
#[derive(Clone)]
pub(crate) enum Values {
    Range(std::ops::RangeInclusive<i64>),
    List(std::vec::IntoIter<i64>),
}

impl Iterator for Values {
    type Item = i64;

    #[inline]
    fn next(&mut self) -> Option<i64> {
        match self {
            Self::Range(range) => range.next(),
            Self::List(list) => list.next(),
        }
    }
}

impl Values {
    /// Those from `first` to `last`, unless they are past the limit.
    pub(crate) fn between(first: i64, last: i64) -> Result<Self> {
        if last.saturating_sub(first) >= MAX_RANGE as i64 {
            return Err(vast_range());
        }
        Ok(Self::Range(first..=last))
    }

    /// The value at a position below their number.
    pub(crate) fn get(&self, position: usize) -> i64 {
        match self {
            Self::Range(range) => range.start() + position as i64,
            Self::List(list) => list.as_slice()[position],
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Range(range) => range.size_hint().0,
            Self::List(list) => list.len(),
        }
    }
}

fn vast_range() -> Error {
    Error::limit(format!("the index takes more values than the limit of {MAX_RANGE}"))
}

impl Indices {
    /// A numerator and a positive denominator, if words hold every step. They may have a common factor.
    pub(super) fn quick(&mut self, term: &Term) -> Option<(i64, i64)> {
        let mut atom =
            |atom: &Term| self.quick_atom(atom).map(|(above, below)| Fraction { above, below });
        term.fold(&mut atom).map(|Fraction { above, below }| (above, below))
    }

    #[inline]
    fn quick_atom(&mut self, term: &Term) -> Option<(i64, i64)> {
        match term.form() {
            &Form::Integer(value) => Some((value, 1)),
            &Form::Index(level) => Some((self.values[level], 1)),
            Form::Number(value) => {
                Some((value.numerator().try_into().ok()?, value.denominator().try_into().ok()?))
            }
            Form::Power(base, exponent) => {
                let ((a, b), k) = (self.quick(base)?, self.small(exponent)?);
                let (a, b) = if k < 0 {
                    (b * a.signum(), a.checked_abs().filter(|&a| a > 0)?)
                } else {
                    (a, b)
                };
                let k = if a == -1 && b == 1 {
                    (k & 1) as u32
                } else {
                    k.unsigned_abs().try_into().ok()?
                };
                Some((a.checked_pow(k)?, b.checked_pow(k)?))
            }
            Form::Arithmetic(Arithmetic::Floor, terms) => {
                self.quick(&terms[0]).map(|(a, b)| (a.div_euclid(b), 1))
            }
            Form::Arithmetic(function, terms) if terms.len() == 1 => {
                let n = self.small(&terms[0])?;
                Some((self.tables.small(*function, n)?, 1))
            }
            _ => None,
        }
    }

    /// The value, if it is an integer that comes quickly.
    #[inline]
    pub(crate) fn small(&mut self, term: &Term) -> Option<i64> {
        match *term.form() {
            Form::Integer(value) => Some(value),
            Form::Index(level) => Some(self.values[level]),
            _ => self
                .quick(term)
                .and_then(|(a, b)| if b == 1 { Some(a) } else { (a % b == 0).then(|| a / b) }),
        }
    }

    /// About `log₂` of the size of a scalar that is not zero, where its form shows that without its value.
    pub(crate) fn magnitude(&mut self, term: &Term) -> Option<f64> {
        if let Some((a, b)) = self.quick(term) {
            return (a != 0).then(|| (a as f64 / b as f64).abs().log2());
        }
        match term.form() {
            Form::Product(factors) => factors.iter().map(|factor| self.magnitude(factor)).sum(),
            Form::Power(base, exponent) => {
                Some(self.magnitude(base)? * self.exact(exponent).ok()?.to_f64_fast())
            }
            // A term that is far above all the others cannot cancel.
            Form::Sum(terms) => {
                let mut sizes =
                    terms.iter().map(|term| self.magnitude(term)).collect::<Option<Vec<_>>>()?;
                sizes.sort_by(|a, b| b.total_cmp(a));
                (sizes[0] > sizes[1] + 64.0).then_some(sizes[0])
            }
            Form::Arithmetic(Arithmetic::Factorial, terms) => {
                let n = self.small(&terms[0]).filter(|&n| n >= 0)? as f64 + 1.0;
                Some(n * (n / std::f64::consts::E).log2())
            }
            _ => None,
        }
    }

    pub(crate) fn exact(&mut self, term: &Term) -> Result<Rational> {
        if let Some((a, b)) = self.quick(term) {
            return Ok(Rational::from_parts(a.into(), (b as u64).into()));
        }
        let value = match term.form() {
            Form::Number(value) => value.clone(),
            Form::Sum(terms) => terms
                .iter()
                .try_fold(Rational::ZERO, |sum, term| within_limit(sum + self.exact(term)?))?,
            Form::Product(terms) => terms.iter().try_fold(Rational::ONE, |product, term| {
                within_limit(product * self.exact(term)?)
            })?,
            Form::Power(base, exponent) => power(&self.exact(base)?, &self.exact(exponent)?)?,
            Form::Arithmetic(function, terms) => {
                let arguments =
                    terms.iter().map(|term| self.exact(term)).collect::<Result<Vec<_>>>()?;
                self.tables.apply(*function, &arguments)?
            }
            Form::Loop(looped) => {
                (self.words, self.open_loops) =
                    (if self.open_loops == 0 { 0 } else { self.words }, self.open_loops + 1);
                let saved = self.values[looped.level];
                let value = self.fold(looped);
                (self.values[looped.level], self.open_loops) = (saved, self.open_loops - 1);
                value?
            }
            _ => {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    "not supported: this must be a number, and not depend on a variable",
                ));
            }
        };
        within_limit(value)
    }

    fn fold(&mut self, Loop { fold, level, domain, body }: &Loop) -> Result<Rational> {
        let values = self.finite(domain)?;
        let mut total = if *fold == Fold::Sum { Rational::ZERO } else { Rational::ONE };
        let too_long = || {
            Error::limit(format!(
                "this sum or product of numbers is past the limit of {WORDS_MAX} steps"
            ))
        };
        if values.len() > WORDS_MAX {
            return Err(too_long());
        }
        for k in values {
            self.values[*level] = k;
            let term = self.exact(body)?;
            total = within_limit(if *fold == Fold::Sum { total + term } else { total * term })?;
            self.words += 1 + bits(&total) / 64;
            if self.words > WORDS_MAX {
                return Err(too_long());
            }
        }
        Ok(total)
    }

    /// The least and the greatest integer within the limits, where there is one. They saturate.
    pub(crate) fn limits(
        &mut self,
        [lower, upper]: &[Option<Term>; 2],
    ) -> Result<[Option<i64>; 2]> {
        let mut rounded = |limit: &Option<Term>, round: fn(&Rational) -> crate::Integer| {
            let Some(term) = limit else { return Ok::<_, Error>(None) };
            let value = match self.small(term) {
                Some(small) => small.into(),
                None => round(&self.exact(term)?),
            };
            Ok(Some(i64::try_from(&value).unwrap_or(if value.is_negative() {
                i64::MIN
            } else {
                i64::MAX
            })))
        };
        match [rounded(lower, Rational::ceil)?, rounded(upper, Rational::floor)?] {
            [Some(i64::MAX), _] | [_, Some(i64::MIN)] => {
                Err(Error::limit("an index is past the limit of 63 bits"))
            }
            limits => Ok(limits),
        }
    }

    /// At most `count` values in a domain, from its lower end if it has one.
    pub(crate) fn first_values(&mut self, domain: &Domain, count: usize) -> Vec<i64> {
        let Domain::Between(limits) = domain else {
            return self.finite(domain).into_iter().flatten().take(count).collect();
        };
        let Ok([lower, upper]) = self.limits(limits) else { return Vec::new() };
        let first = lower.unwrap_or(upper.unwrap_or(0).min(0).saturating_sub(count as i64 / 2));
        (first..=upper.unwrap_or(i64::MAX)).take(count).collect()
    }

    /// The values in a finite domain.
    pub(crate) fn finite(&mut self, domain: &Domain) -> Result<Values> {
        match domain {
            Domain::Between(limits) => match self.limits(limits)? {
                [Some(first), Some(last)] if first > i64::MIN && last < i64::MAX => {
                    Values::between(first, last)
                }
                _ => Err(vast_range()),
            },
            Domain::Divisors(multiple) => {
                let multiple = self.exact(multiple)?;
                Ok(Values::List(self.tables.divisors(&multiple)?.into_iter()))
            }
        }
    }
}

fn within_limit(value: Rational) -> Result<Rational> {
    if bits(&value) > MAX_EXPONENT_BITS { Err(too_large()) } else { Ok(value) }
}

/// A root is the positive one, and must be rational.
pub(crate) fn power(base: &Rational, exponent: &Rational) -> Result<Rational> {
    if base.is_zero() {
        return match exponent {
            _ if exponent.is_negative() => Err(fpseries::Error::DivisionByZero.into()),
            _ => Ok(u8::from(exponent.is_zero()).into()),
        };
    }
    let (root, k) = (positive_root(base, exponent)?, exponent.numerator());
    match isize::try_from(k) {
        _ if bits(&root) == 2 => Ok(if k.unsigned_abs() % 2u8 == 1 { root } else { Rational::ONE }),
        Ok(k) if k.unsigned_abs().saturating_mul(bits(&root) - 2) <= MAX_EXPONENT_BITS => {
            Ok(root.pow(k))
        }
        _ => Err(too_large()),
    }
}
