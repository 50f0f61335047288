//! A side of a recurrence: a sum of terms of the sequence and of powers `cⁿ`, over rational functions of `n`.

use std::collections::BTreeMap;

use super::polynomial::{product, sum};
use crate::limits::{MAX_EXPONENT_BITS, MAX_RECURRENCE_DEGREE};
use crate::numbers::bits;
use crate::{Error, ErrorKind, Rational, Result};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Atom {
    /// `cⁿ`. A plain polynomial is a multiple of `1ⁿ`.
    Power(Rational),
    /// The term with this index.
    Fixed(usize),
    /// `a(n + shift)`.
    Term(i64),
}

const UNIT: Atom = Atom::Power(Rational::ONE);

#[derive(Clone, Debug)]
pub(super) struct Linear {
    /// No polynomial here is zero.
    pub above: BTreeMap<Atom, Vec<Rational>>,
    below: Vec<Rational>,
}

fn not_linear() -> Error {
    let message = "not supported: a recurrence must be linear, with coefficients that are rational in n, and may add multiples of c^n";
    Error::new(ErrorKind::Unsupported, message)
}

impl Linear {
    pub(super) fn atom(atom: Atom) -> Self {
        Self { above: [(atom, vec![Rational::ONE])].into(), below: vec![Rational::ONE] }
    }

    pub(super) fn polynomial(terms: &[Rational]) -> Self {
        let terms = Some(sum(terms, &[])).filter(|terms| !terms.is_empty());
        Self {
            above: terms.map(|terms| (UNIT, terms)).into_iter().collect(),
            below: vec![Rational::ONE],
        }
    }

    fn new(
        parts: impl IntoIterator<Item = (Atom, Vec<Rational>)>,
        below: Vec<Rational>,
    ) -> Result<Self> {
        let mut above = BTreeMap::<_, Vec<_>>::new();
        for (atom, terms) in parts {
            let total = above.entry(atom).or_default();
            *total = sum(total, &terms);
        }
        above.retain(|_, terms| !terms.is_empty());
        let is_large = |terms: &Vec<Rational>| {
            terms.len() > MAX_RECURRENCE_DEGREE + 1
                || terms.iter().any(|term| bits(term) > MAX_EXPONENT_BITS)
        };
        let powers = above
            .iter()
            .filter(|(atom, _)| matches!(atom, Atom::Power(_)))
            .map(|(_, terms)| terms.len());
        if above.values().chain([&below]).any(is_large)
            || powers.sum::<usize>() > MAX_RECURRENCE_DEGREE + 1
        {
            return Err(too_large());
        }
        Ok(Self { above, below })
    }

    /// The polynomial in `n` that it is, if any.
    pub(super) fn as_polynomial(&self) -> Option<Vec<Rational>> {
        let [below] = &self.below[..] else { return None };
        let terms = self.above.get(&UNIT).into_iter().flatten().map(|term| term / below);
        self.above.keys().all(|atom| *atom == UNIT).then(|| terms.collect())
    }

    pub(super) fn as_number(&self) -> Option<Rational> {
        self.as_polynomial()
            .filter(|terms| terms.len() <= 1)
            .map(|mut terms| terms.pop().unwrap_or_default())
    }

    /// The index of the one term that it is, if any.
    pub(super) fn as_fixed(&self) -> Option<usize> {
        match self.above.first_key_value()? {
            (&Atom::Fixed(index), terms) if self.above.len() == 1 && *terms == self.below => {
                Some(index)
            }
            _ => None,
        }
    }

    /// The `b` and `a` of `a·n + b`, if they are short integers.
    pub(super) fn as_progression(&self) -> Option<[i64; 2]> {
        let terms = self
            .as_polynomial()
            .filter(|terms| terms.len() <= 2 && terms.iter().all(Rational::is_int))?;
        let term = |k: usize| {
            terms.get(k).map_or(Some(0), |term| i32::try_from(term.numerator()).ok().map(i64::from))
        };
        Some([term(0)?, term(1)?])
    }

    pub(super) fn negated(mut self) -> Self {
        self.above.values_mut().flatten().for_each(|term| *term = -&*term);
        self
    }

    pub(super) fn plus(self, other: Self) -> Result<Self> {
        if self.below == other.below {
            return Self::new(self.above.into_iter().chain(other.above), self.below);
        }
        let crossed = |a: &Self, b: &Self| {
            a.above
                .iter()
                .map(|(atom, terms)| (atom.clone(), product(terms, &b.below)))
                .collect::<Vec<_>>()
        };
        Self::new(
            [crossed(&self, &other), crossed(&other, &self)].concat(),
            product(&self.below, &other.below),
        )
    }

    pub(super) fn times(&self, other: &Self) -> Result<Self> {
        let mut parts = Vec::new();
        for (a, f) in &self.above {
            for (b, g) in &other.above {
                let atom = match (a, b) {
                    (Atom::Power(a), Atom::Power(b)) => Atom::Power(a * b),
                    _ if *a == UNIT => b.clone(),
                    _ if *b == UNIT => a.clone(),
                    _ => return Err(not_linear()),
                };
                parts.push((atom, product(f, g)));
            }
        }
        Self::new(parts, product(&self.below, &other.below))
    }

    pub(super) fn inverse(mut self) -> Result<Self> {
        match self.above.pop_first() {
            None => Err(fpseries::Error::DivisionByZero.into()),
            Some((Atom::Power(base), terms)) if self.above.is_empty() => {
                Self::new([(Atom::Power(Rational::ONE / base), self.below)], terms)
            }
            _ => Err(not_linear()),
        }
    }

    pub(super) fn power(self, exponent: &Self) -> Result<Self> {
        let [constant, slope] = exponent.as_progression().ok_or_else(not_linear)?;
        if let Some(base) = self.as_number().filter(|base| !base.is_zero()) {
            if (bits(&base) - 2) as u64 * constant.abs().max(slope.abs()) as u64
                > MAX_EXPONENT_BITS as u64
            {
                return Err(too_large());
            }
            return Self::new(
                [(Atom::Power(base.pow(slope as isize)), vec![base.pow(constant as isize)])],
                vec![Rational::ONE],
            );
        }
        if slope != 0 {
            return Err(not_linear());
        }
        if constant.unsigned_abs() > MAX_RECURRENCE_DEGREE as u64 {
            return Err(too_large());
        }
        let base = if constant < 0 { self.inverse()? } else { self };
        (0..constant.abs()).try_fold(Self::atom(UNIT), |power, _| power.times(&base))
    }
}

fn too_large() -> Error {
    Error::limit(format!(
        "this is too large for a recurrence: the limit is degree {MAX_RECURRENCE_DEGREE} in n, and {MAX_EXPONENT_BITS} bits in a number"
    ))
}
