//! Lists of exact numbers, compact where they are small.

use std::ops::Range;

use dashu_base::Signed;
use fpseries::Domain;
use fpseries::internal::{inverse, of_words, product};

use crate::integers::words;
use crate::{Error, Integer, Natural, Rational, Result};

const SHOWN_DIGITS_MAX: usize = 80;

/// The exact coefficients of a polynomial, lowest degree first, for a [`Program`](crate::Program)
/// to name.
///
/// An integer that fits in 64 bits takes eight bytes.
///
/// # Examples
/// ```
/// use fpseries_expr::{Coefficients, Rational};
///
/// let mut f = Coefficients::from(vec![1, -2]);
/// f.push("1/3".parse::<Rational>().unwrap());
/// assert_eq!(f.residues(fpseries::Mod::<7>)?, [1, 5, 5]);
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Coefficients {
    /// Zero wherever `others` has the value.
    small: Vec<i64>,
    /// By increasing index.
    others: Vec<(usize, Rational)>,
    precision: Option<i64>,
    pole: usize,
}

impl Coefficients {
    /// Appends any number.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Coefficients, Rational};
    ///
    /// let mut f = Coefficients::default();
    /// f.push(Rational::ONE / Rational::from(3));
    /// assert_eq!(f.get(0).to_string(), "1/3");
    /// ```
    pub fn push(&mut self, value: Rational) {
        let small = i64::try_from(value.numerator()).ok().filter(|_| value.is_int());
        if small.is_none() {
            self.others.push((self.len(), value));
        }
        self.small.push(small.unwrap_or(0));
    }

    /// Appends a small integer.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// let mut f = Coefficients::from(vec![1]);
    /// f.push_integer(-2);
    /// assert_eq!(f.as_i64(), Some(&[1, -2][..]));
    /// ```
    #[inline]
    pub fn push_integer(&mut self, value: i64) {
        self.small.push(value);
    }

    /// The same numbers as a series that is known only below `x^end`, as `O(x^end)` says.
    ///
    /// A program then refuses any term that they do not determine.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Coefficients, Program, Query};
    ///
    /// let f = Coefficients::from(vec![1, 1]).with_precision(3);
    /// let square = Program::with_inputs("f^2", [("f", f)])?;
    /// assert_eq!(square.exact(&Query::default())?.coefficients, [1, 2, 1].map(Into::into));
    /// assert!(square.exact(&Query::first(4)).is_err());
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn with_precision(self, end: i64) -> Self {
        Self { precision: Some(end), ..self }
    }

    /// The degree of the first unknown term, or `None` for a polynomial.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// assert_eq!(Coefficients::from(vec![1]).with_precision(3).precision(), Some(3));
    /// ```
    #[must_use]
    pub fn precision(&self) -> Option<i64> {
        self.precision
    }

    /// The same numbers, of which a program takes the first as the coefficient of `x^(−order)`.
    ///
    /// The other methods still count from the first number.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::{Coefficients, Program, Query};
    ///
    /// let times_x = Program::with_inputs("x*f", [("f", Coefficients::from(vec![5]).with_pole(1))])?;
    /// assert_eq!(times_x.exact(&Query::first(2))?.coefficients, [5, 0].map(Into::into));
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    #[must_use]
    pub fn with_pole(self, order: usize) -> Self {
        Self { pole: order, ..self }
    }

    /// How many of the numbers belong to negative powers of `x`.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// assert_eq!(Coefficients::from(vec![1, 2]).with_pole(1).pole(), 1);
    /// ```
    #[must_use]
    pub fn pole(&self) -> usize {
        self.pole
    }

    /// The positions from the first non-zero number to the last.
    pub(crate) fn support(&self) -> Range<usize> {
        let is_nonzero = |&k: &usize| self.small[k] != 0 || !self.get(k).is_zero();
        let end = (0..self.len()).rfind(is_nonzero).map_or(0, |last| last + 1);
        (0..end).find(is_nonzero).unwrap_or(0)..end
    }

    /// The number of coefficients, zeros at the end included.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// assert_eq!(Coefficients::from(vec![1, 0]).len(), 2);
    /// ```
    #[must_use]
    pub fn len(&self) -> usize {
        self.small.len()
    }

    /// Whether there are none.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// assert!(Coefficients::default().is_empty());
    /// ```
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.small.is_empty()
    }

    /// The coefficient at this position, which is zero past the end.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// assert_eq!(Coefficients::from(vec![7]).get(5), 0.into());
    /// ```
    #[must_use]
    pub fn get(&self, index: usize) -> Rational {
        match self.others.binary_search_by_key(&index, |&(at, _)| at) {
            Ok(found) => self.others[found].1.clone(),
            Err(_) => self.small.get(index).copied().unwrap_or(0).into(),
        }
    }

    /// The coefficients, if they are all integers that fit in 64 bits.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// assert_eq!(Coefficients::from(vec![1, -2]).as_i64(), Some(&[1, -2][..]));
    /// ```
    #[must_use]
    pub fn as_i64(&self) -> Option<&[i64]> {
        self.others.is_empty().then_some(&self.small)
    }

    /// The coefficients as residues. Takes linear time.
    ///
    /// # Errors
    /// If a denominator is not invertible.
    ///
    /// # Examples
    /// ```
    /// use fpseries_expr::Coefficients;
    ///
    /// assert_eq!(Coefficients::from(vec![1, -2]).residues(fpseries::Mod::<7>)?, [1, 5]);
    /// # Ok::<(), fpseries_expr::Error>(())
    /// ```
    pub fn residues<M: Domain>(&self, modulus: M) -> Result<Vec<M::Element>> {
        self.first_residues(modulus, self.len())
    }

    /// The first `len` residues. It still fails if a later coefficient has none.
    pub(crate) fn first_residues<M: Domain>(
        &self,
        modulus: M,
        len: usize,
    ) -> Result<Vec<M::Element>> {
        let residue = |&term: &i64| of_words(modulus, term < 0, &[term.unsigned_abs()]);
        let mut words: Vec<_> = self.small[..len].iter().map(residue).collect();
        for (index, value) in &self.others {
            let residue = rational_residue(modulus, value)?;
            if let Some(word) = words.get_mut(*index) {
                *word = residue;
            }
        }
        Ok(words)
    }
}

impl From<Vec<i64>> for Coefficients {
    fn from(small: Vec<i64>) -> Self {
        Self { small, ..Self::default() }
    }
}

impl FromIterator<Rational> for Coefficients {
    fn from_iter<I: IntoIterator<Item = Rational>>(values: I) -> Self {
        let mut all = Self::default();
        values.into_iter().for_each(|value| all.push(value));
        all
    }
}

pub(crate) fn integer_residue<M: Domain>(modulus: M, value: &Integer) -> M::Element {
    of_words(modulus, value.is_negative(), &words::of(value))
}

pub(crate) fn rational_residue<M: Domain>(modulus: M, value: &Rational) -> Result<M::Element> {
    let numerator = integer_residue(modulus, value.numerator());
    if value.is_int() {
        return Ok(numerator);
    }
    let denominator = integer_residue(modulus, value.denominator().as_ibig());
    let reciprocal = inverse(modulus, &denominator).map_err(|cause| {
        let name = u128::try_from(value.denominator())
            .map_or("a denominator".into(), |small| format!("the denominator {small}"));
        Error::from(cause).without_inverse(&name, shown(&modulus_of(modulus)))
    })?;
    Ok(product(modulus, &numerator, &reciprocal))
}

pub(crate) fn modulus_of(domain: impl Domain) -> Natural {
    words::natural(&fpseries::internal::modulus_words(domain))
}

/// A modulus as a message shows it: by its ends, if it is long.
pub(crate) fn shown(modulus: &Natural) -> String {
    match modulus.to_string() {
        digits if digits.len() <= SHOWN_DIGITS_MAX => digits,
        digits => format!("{}...{}", &digits[..10], &digits[digits.len() - 10..]),
    }
}
