//! The resultant and the discriminant.

use super::Poly;
use super::half_gcd::Euclid;
use crate::domain::{Algebra, Domain, Element, Linear, same_modulus};
use crate::modular::{Ring, Word, prime_powers};
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::{copy, reversed, trimmed};
use crate::{Error, Result};

/// The largest Sylvester matrix whose determinant is taken directly, in cubic time.
const DETERMINANT_MAX: usize = 1024;

/// The determinant of the Sylvester matrix of two non-empty slices, whose top terms may be zero.
fn resultant<T: Element>(ring: T::Ring, a: &[T], b: &[T]) -> Result<T> {
    match by_euclid(ring, a, b) {
        Err(Error::NotInvertible { .. }) if T::IS_WORD => {
            Ok(T::from_word(by_prime_powers(T::word_ring(ring), T::words(a), T::words(b))?))
        }
        settled => settled,
    }
}

fn by_prime_powers<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Result<W> {
    let parts = prime_powers(ring)?;
    if parts.len() == 1 {
        return determinant(ring, sylvester(a, b)?);
    }
    let mut sum = W::ZERO;
    for part in &parts {
        let local = resultant(part.ring, &part.ring.reduced(a), &part.ring.reduced(b))?;
        sum = ring.add(sum, ring.mul(local, part.idempotent));
    }
    Ok(sum)
}

fn by_euclid<T: Element>(ring: T::Ring, a: &[T], b: &[T]) -> Result<T> {
    let (m, n) = (a.len() - 1, b.len() - 1);
    let signed = |value, exponent: usize| if exponent % 2 == 1 { ring.neg(&value) } else { value };
    if m == 0 || n == 0 {
        return Ok(ring.mul(&ring.pow(&a[0], n as u64), &ring.pow(&b[0], m as u64)));
    }
    let pair = [trimmed(a).to_vec(), trimmed(b).to_vec()];
    if pair[0].len() < pair[1].len() || (a[m] == T::ZERO && b[n] != T::ZERO) {
        let (f, g) = (pair[0].len(), pair[1].len());
        if f == 0 || (a[m] == T::ZERO && b[n] == T::ZERO) {
            return Ok(T::ZERO);
        }
        // Each missing top term of one operand brings a factor of the other's.
        let factor =
            ring.mul(&ring.pow(&b[n], (m + 1 - f) as u64), &ring.pow(&a[m], (n + 1 - g) as u64));
        let value = if f < g {
            signed(by_euclid(ring, &pair[1], &pair[0])?, (f - 1) * (g - 1))
        } else {
            by_euclid(ring, &pair[0], b)?
        };
        return Ok(ring.mul(&signed(factor, (m + 1 - f) * n), &value));
    }
    if a[m] == T::ZERO || pair[1].is_empty() {
        return Ok(T::ZERO);
    }
    let factor = ring.pow(&a[m], (b.len() - pair[1].len()) as u64);
    Ok(ring.mul(&factor, &Euclid::resultant(ring, pair)?))
}

fn sylvester<T: Element>(a: &[T], b: &[T]) -> Result<Vec<Vec<T>>> {
    let size = a.len() + b.len() - 2;
    if size > DETERMINANT_MAX {
        return Err(Error::Unsupported(
            "a resultant of total degree above 1024 that meets a non-unit modulo a prime power",
        ));
    }
    let (mut rows, a_rows) = (vec![zeros(size); size], b.len() - 1);
    for (i, row) in rows.iter_mut().enumerate() {
        let (terms, shift) = if i < a_rows { (a, i) } else { (b, i - a_rows) };
        copy(&mut row[shift..], &reversed(terms));
    }
    Ok(rows)
}

/// Clears each column by Euclid's algorithm on its integers, which needs no inverse.
fn determinant<W: Word>(ring: Ring<W>, mut rows: Vec<Vec<W>>) -> Result<W> {
    let mut value = W::ONE;
    for i in 0..rows.len() {
        let (upper, below) = rows.split_at_mut(i + 1);
        let pivot = &mut upper[i];
        for row in below {
            while row[i] != W::ZERO {
                let times = ring.neg(W::from_low(pivot[i].wide() / row[i].wide()));
                ring.add_scaled(&mut pivot[i..], &row[i..], &times);
                std::mem::swap(pivot, row);
                value = ring.neg(value);
            }
        }
        value = ring.mul(value, pivot[i]);
    }
    Ok(value)
}

impl<M: Domain> Poly<M> {
    /// The resultant `a^(deg other) · Π other(α)`, for the leading coefficient `a` and the roots
    /// `α` of `self`. It is zero if either polynomial is. Takes O(n log² n) time.
    ///
    /// # Errors
    /// Modulo a prime's square or higher power, Euclid's algorithm may meet a non-unit. A cubic
    /// method then takes over, and past a total degree of 1024 gives [`Error::Unsupported`]. A
    /// composite of more than a word gives the error of [`gcd`](Self::gcd).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::from_roots(P, &[5, 6])?.resultant(&Poly::from_roots(P, &[2])?)?, 12);
    /// assert_eq!(Poly::new(P, [1, 5, 2]).discriminant()?, 17);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn resultant(&self, other: &Self) -> Result<M::Element> {
        let ring = same_modulus(self.modulus, other.modulus)?;
        if self.is_zero() || other.is_zero() {
            return Ok(M::Element::ZERO);
        }
        if ring.size() == 2 {
            return Ok(ring.reduce((self.gcd(other)?.terms.len() == 1).into()));
        }
        resultant(ring, &self.terms, &other.terms)
    }

    /// The discriminant `a^(2d−2) · Π (αᵢ − αⱼ)²`, for the leading coefficient `a` and each pair of
    /// the `d` roots. It is zero for a constant. Takes O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`resultant`](Self::resultant).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::new(P, [1, 5, 2]).discriminant()?, 5 * 5 - 4 * 2);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn discriminant(&self) -> Result<M::Element> {
        let ring = self.modulus.algebra();
        let Some(n @ 1..) = self.degree() else { return Ok(M::Element::ZERO) };
        if ring.size() == 2 {
            return Ok(ring.reduce((self.gcd(&self.diff())?.terms.len() == 1).into()));
        }
        let slope = ring.derivative(&self.terms);
        let value = match ring.inv(&self.terms[n]) {
            Ok(inverse) => ring.mul(&resultant(ring, &self.terms, &slope)?, &inverse),
            Err(error) if !M::Element::IS_WORD => return Err(error),
            Err(_) => {
                // The leading coefficient divides the first column, so it can be taken out there.
                let mut rows =
                    sylvester(M::Element::words(&self.terms), M::Element::words(&slope))?;
                let ring = M::Element::word_ring(ring);
                (rows[0][0], rows[n - 1][0]) = (Term::ONE, ring.integer(n));
                M::Element::from_word(determinant(ring, rows)?)
            }
        };
        Ok(if n % 4 >= 2 { ring.neg(&value) } else { value })
    }
}
