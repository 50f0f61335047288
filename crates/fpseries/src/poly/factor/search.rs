//! Finding an irreducible or a primitive polynomial of a given degree.

use super::order::Cofactors;
use crate::domain::{Algebra, Domain};
use crate::modular::factorize;
use crate::modular::random::Rng;
use crate::support::limits::{check_limit, check_room};
use crate::support::term::Term;
use crate::support::terms::{inflated, resized};
use crate::{Error, Poly, Result};

/// The highest degree that is searched for. About as many candidates must be tested.
const SEARCHED_DEGREE_MAX: usize = 1 << 14;

impl<M: Domain> Poly<M> {
    /// A monic irreducible polynomial of this degree, with few terms, over a field of `p` elements.
    ///
    /// Every call gives the same one, but another version of the library may not. The part of the
    /// degree that is made of prime factors of `p − 1` costs next to nothing, except for a factor 2 if
    /// `p ≡ 3 (mod 4)`. For the other part `n`, about `n` candidates are tested.
    ///
    /// # Errors
    /// [`Error::NotPrime`]; [`Error::InvalidArgument`] for degree zero; and [`Error::TooLong`] if `n`
    /// is past 2^14.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let f = Poly::irreducible(Mod::<7>, 20)?;
    /// assert!(f.degree() == Some(20) && f.is_irreducible()?);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn irreducible(modulus: M, degree: usize) -> Result<Self> {
        check_request(modulus, degree)?;
        // f(x^t) is irreducible with f, of degree n, if no prime factor r of t makes a root of f an
        // r-th power, and 4 divides p^n − 1 if it divides t (Capelli).
        // Where r divides p − 1, the root is such a power just if its norm is.
        let (ring, order) = (modulus.algebra(), modulus.algebra().units_over(0));
        let (mut step, mut cofactors) = (1, Vec::new());
        for (r, mut exponent) in factorize(degree as u128) {
            if order.rem(r.into()) == 0 {
                exponent -= u32::from(r == 2 && exponent > 1 && ring.twos() == 1);
                step *= (r as usize).pow(exponent);
                cofactors.push(order.clone().over(r)?);
            }
        }
        let is_no_power = |norm: &_| {
            cofactors.iter().all(|cofactor| ring.pow_magnitude(norm, cofactor) != M::Element::ONE)
        };
        let f = Self::search(modulus, degree / step, is_no_power, |_| Ok(true))?;
        Ok(f.with(inflated(&f.terms, step, degree + 1)))
    }

    /// A primitive polynomial of degree `n` over a field of `p` elements: a monic irreducible modulo which the
    /// order of `x` is `p^n − 1`.
    ///
    /// Every call gives the same one, but another version of the library may not. A few times `n`
    /// candidates are tested.
    ///
    /// # Errors
    /// Those of [`irreducible`](Self::irreducible), and of [`is_primitive`](Self::is_primitive) if `p^n − 1` cannot be
    /// factored.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly, PolyModulus};
    ///
    /// let field = PolyModulus::new(&Poly::primitive(Mod::<2>, 4)?)?;
    /// let (x, one) = (Poly::new(Mod, [0, 1]), Poly::new(Mod, [1]));
    /// assert_eq!((1..).find(|&k| field.pow(&x, k).as_ref() == Ok(&one)), Some(15));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn primitive(modulus: M, degree: usize) -> Result<Self> {
        check_request(modulus, degree)?;
        Self::search_primitive(modulus, degree, &Cofactors::new(modulus.algebra(), degree)?)
    }

    /// As [`primitive`](Self::primitive), given some factors of `p^n − 1`.
    ///
    /// # Errors
    /// Those of `primitive` and of [`is_primitive_with`](Self::is_primitive_with).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly};
    ///
    /// let f = Poly::primitive_with(Mod::<2>, 256, &[59_649_589_127_497_217u64.into()])?;
    /// assert_eq!(f.degree(), Some(256));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[cfg(feature = "big")]
    pub fn primitive_with(modulus: M, degree: usize, factors: &[crate::UBig]) -> Result<Self> {
        check_request(modulus, degree)?;
        Self::search_primitive(
            modulus,
            degree,
            &Cofactors::with_hints(modulus.algebra(), degree, factors)?,
        )
    }

    fn search_primitive(modulus: M, degree: usize, cofactors: &Cofactors) -> Result<Self> {
        let generates = |norm: &_| cofactors.suit_norm(modulus.algebra(), norm);
        Self::search(modulus, degree, generates, |f| cofactors.suit_roots(f))
    }

    /// The first of a seeded sequence of `x^degree + tail` that is irreducible and is `wanted`, and whose
    /// roots have a norm that `suits`. A short tail is quick to reduce by. It grows while none is
    /// found, so that in the end every polynomial can come.
    fn search(
        modulus: M,
        degree: usize,
        suits: impl Fn(&M::Element) -> bool,
        wanted: impl Fn(&Self) -> Result<bool>,
    ) -> Result<Self> {
        check_limit(degree, SEARCHED_DEGREE_MAX)?;
        let (ring, rng) = (modulus.algebra(), &mut Rng(0));
        let draw_norm = |rng: &mut Rng| loop {
            let norm = ring.random(rng);
            if norm != M::Element::ZERO && suits(&norm) {
                break if degree.is_multiple_of(2) { norm } else { ring.neg(&norm) };
            }
        };
        let mut len = (64 * degree as u128).ilog(ring.size()) as usize + 3;
        loop {
            let constant = draw_norm(rng);
            for _ in 0..4 * degree {
                let mut terms = resized(&ring.random_terms(rng, len.min(degree)), degree + 1);
                (terms[0], terms[degree]) = (constant.clone(), M::Element::ONE);
                let f = Self::from_reduced(modulus, terms);
                if f.has_no_factor()? && wanted(&f)? {
                    return Ok(f);
                }
            }
            len += 1;
        }
    }
}

fn check_request<M: Domain>(modulus: M, degree: usize) -> Result<()> {
    modulus.algebra().check_prime()?;
    if degree == 0 {
        return Err(Error::InvalidArgument("an irreducible polynomial has a positive degree"));
    }
    check_room(degree.saturating_add(1), modulus.algebra().element_bytes())
}
