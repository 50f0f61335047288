//! Polynomials and series as text: `1 + x + 2*x^2`, and then `+ O(x^3)` for a series.

use std::fmt;

use crate::domain::{Algebra, Element};
use crate::support::limits::check_room;
use crate::support::term::Term;
use crate::{Error, Result};

/// Writes the non-zero terms, and tells whether there were any.
pub(crate) fn write_terms<T: Term>(
    f: &mut fmt::Formatter<'_>,
    _ring: impl Algebra<T>,
    terms: &[T],
    variable: &str,
) -> Result<bool, fmt::Error> {
    let mut any = false;
    for (degree, term) in terms.iter().enumerate().filter(|(_, term)| **term != T::ZERO) {
        f.write_str(if any { " + " } else { "" })?;
        any = true;
        if degree == 0 || *term != T::ONE {
            #[cfg(feature = "fields")]
            let term = InBasis { ring: _ring, element: term, is_factor: true };
            write!(f, "{term}{}", if degree == 0 { "" } else { "*" })?;
        }
        match degree {
            0 => {}
            1 => f.write_str(variable)?,
            _ => write!(f, "{variable}^{degree}")?,
        }
    }
    Ok(any)
}

/// Shows an element of an extension field as a sum in `a`, which as a factor is put in brackets, and a residue as it is.
#[cfg(feature = "fields")]
pub(crate) struct InBasis<'a, A, T> {
    pub ring: A,
    pub element: &'a T,
    pub is_factor: bool,
}

#[cfg(feature = "fields")]
impl<A: Algebra<T>, T: Term> fmt::Display for InBasis<'_, A, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(terms) = self.ring.coordinates(self.element).filter(|terms| terms.len() > 1)
        else {
            return fmt::Display::fmt(self.element, f);
        };
        let is_sum = terms.iter().filter(|term| **term != T::ZERO).count() > 1;
        let [open, close] = if self.is_factor && is_sum { ["(", ")"] } else { ["", ""] };
        f.write_str(open)?;
        write_terms(f, self.ring, &terms, "a")?;
        f.write_str(close)
    }
}

/// Reads such text, with any spaces between its parts.
pub(crate) struct Reader<'a> {
    rest: &'a str,
    len: usize,
}

impl<'a> Reader<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { rest: text.trim_ascii_start(), len: text.len() }
    }

    fn require(&self, is_there: bool, expected: &'static str) -> Result<()> {
        let offset = self.len - self.rest.len();
        if is_there { Ok(()) } else { Err(Error::Syntax { offset, expected }) }
    }

    /// Passes over the symbol, if it is next.
    fn takes(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest.trim_ascii_start()).is_some()
    }

    fn digits(&mut self) -> Result<&'a str> {
        let digits = &self.rest[..self.rest.bytes().take_while(u8::is_ascii_digit).count()];
        self.require(!digits.is_empty(), "a number")?;
        self.takes(digits);
        Ok(digits)
    }

    fn end(&self) -> Result<()> {
        self.require(self.rest.is_empty(), "the end")
    }

    /// The residue of the sign that is next, if one is.
    fn sign<T: Element>(&mut self, ring: T::Ring) -> Option<T> {
        if self.takes("-") { Some(ring.minus_one()) } else { self.takes("+").then_some(T::ONE) }
    }

    /// The residue of a number of any length.
    fn number<T: Element>(&mut self, ring: T::Ring) -> Result<T> {
        let append = |high: T, digits: &[u8]| {
            let low = digits.iter().fold(0, |low, digit| 10 * low + u64::from(digit - b'0'));
            ring.mul_add(&high, &ring.reduce(10u64.pow(digits.len() as u32)), &ring.reduce(low))
        };
        Ok(self.digits()?.as_bytes().chunks(19).fold(T::ZERO, append))
    }

    /// All of one element, with its sign.
    pub(crate) fn element<T: Element>(mut self, ring: T::Ring) -> Result<T> {
        #[cfg(feature = "fields")]
        if let Some(root) = ring.basis_root() {
            let sum = self.sum_in(ring, &root)?;
            return self.end().map(|()| sum);
        }
        let (sign, magnitude) = (self.sign(ring).unwrap_or(T::ONE), self.number(ring)?);
        self.end().map(|()| ring.mul(&sign, &magnitude))
    }

    /// An element as a factor.
    fn coefficient<T: Element>(&mut self, ring: T::Ring) -> Result<T> {
        #[cfg(feature = "fields")]
        if let Some(root) = ring.basis_root() {
            if !self.takes("(") {
                return self.monomial_in(ring, &root);
            }
            let (sum, is_closed) = (self.sum_in(ring, &root)?, self.takes(")"));
            return self.require(is_closed, ")").map(|()| sum);
        }
        self.number(ring)
    }

    /// A sum of multiples of powers of `a`, which stands for `root`.
    #[cfg(feature = "fields")]
    fn sum_in<T: Element>(&mut self, ring: T::Ring, root: &T) -> Result<T> {
        let (mut sum, mut sign) = (T::ZERO, self.sign(ring).or(Some(T::ONE)));
        while let Some(factor) = sign {
            (sum, sign) =
                (ring.mul_add(&factor, &self.monomial_in(ring, root)?, &sum), self.sign(ring));
        }
        Ok(sum)
    }

    #[cfg(feature = "fields")]
    fn monomial_in<T: Element>(&mut self, ring: T::Ring, root: &T) -> Result<T> {
        let mut multiple = T::ONE;
        if !self.takes("a") {
            multiple = self.number(ring)?;
            let mut ahead = Self { ..*self };
            if !(ahead.takes("*") && ahead.takes("a")) {
                return Ok(multiple);
            }
            *self = ahead;
        }
        let exponent = if self.takes("^") { self.digits()?.parse()? } else { 1.into() };
        Ok(ring.mul(&multiple, &ring.pow_magnitude(root, &exponent)))
    }

    /// The exponent of `x` or `x^k`.
    fn power(&mut self) -> Result<usize> {
        let is_there = self.takes("x");
        self.require(is_there, "x")?;
        Ok(if self.takes("^") { self.digits()?.parse().unwrap_or(usize::MAX) } else { 1 })
    }

    /// All of a sum of terms, which for a series ends with its precision, and then has that length.
    pub(crate) fn terms<T: Element>(mut self, ring: T::Ring, is_series: bool) -> Result<Vec<T>> {
        let (mut terms, mut sign) = (Vec::new(), self.sign(ring).or(Some(T::ONE)));
        while let Some(mut term) = sign {
            if is_series && self.takes("O(") {
                let (precision, is_closed) = (self.power()?, self.takes(")"));
                self.require(is_closed, ")")?;
                check_room(precision, ring.element_bytes())?;
                terms.resize(precision, T::ZERO);
                return self.end().map(|()| terms);
            }
            let is_bare = self.rest.starts_with('x');
            if !is_bare {
                term = ring.mul(&term, &self.coefficient(ring)?);
            }
            let degree = if is_bare || self.takes("*") { self.power()? } else { 0 };
            if degree >= terms.len() {
                check_room(degree.saturating_add(1), ring.element_bytes())?;
                terms.resize(degree + 1, T::ZERO);
            }
            (terms[degree], sign) = (ring.add(&terms[degree], &term), self.sign(ring));
        }
        self.require(!is_series, "+ O(x^n)")?;
        self.end().map(|()| terms)
    }
}
