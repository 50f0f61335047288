//! Finding an irreducible or a primitive polynomial of a given degree.

use crate::modular::random::Rng;
use crate::modular::{Modulus, Sealed, factorize};
use crate::support::limits::{check_limit, check_room};
use crate::support::term::Term;
use crate::support::terms::{inflated, resized};
use crate::{Error, Poly, PolyModulus, Result};

/// The highest degree that is searched for. About as many candidates must be tested.
const SEARCHED_DEGREE_MAX: usize = 1 << 14;

impl<M: Modulus> Poly<M> {
    /// A monic irreducible polynomial of this degree, with few terms, modulo a prime `p`.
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
        let (ring, order) = (modulus.ring(), modulus.ring().minus_one().wide());
        let (mut step, mut primes) = (1, Vec::new());
        for (r, mut exponent) in factorize(degree as u128) {
            if order.is_multiple_of(r) {
                exponent -= u32::from(r == 2 && exponent > 1 && !order.is_multiple_of(4));
                step *= (r as usize).pow(exponent);
                primes.push(r);
            }
        }
        let is_no_power = |norm| primes.iter().all(|r| ring.pow(norm, order / r) != M::Word::ONE);
        let f = Self::search(modulus, degree / step, is_no_power, |_| Ok(true))?;
        Ok(f.with(inflated(&f.terms, step, degree + 1)))
    }

    /// A primitive polynomial of degree `n` modulo a prime `p`: a monic irreducible modulo which the
    /// order of `x` is `p^n − 1`.
    ///
    /// Every call gives the same one, but another version of the library may not. A few times `n`
    /// candidates are tested.
    ///
    /// # Errors
    /// [`Error::NotPrime`], and [`Error::InvalidArgument`] for degree zero. `p^n − 1` must be factored,
    /// so [`Error::Unsupported`] unless it is below 2^128 and each of its cyclotomic factors `Φ_d(p)`,
    /// for `d` dividing `n`, is below 2^64. That always holds if `p^n ≤ 2^64` or `n ≤ 2`.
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
        let (order, primes) = factored_order(modulus.value(), degree).ok_or(Error::Unsupported(
            "a primitive polynomial for which p^n - 1 passes 128 bits, or a cyclotomic factor 64",
        ))?;
        // For a prime r that divides p − 1, x is an r-th power just if its norm is.
        let (ring, units) = (modulus.ring(), modulus.ring().minus_one().wide());
        let (low, high): (Vec<u64>, Vec<u64>) =
            primes.iter().partition(|&&r| units.is_multiple_of(r));
        let generates = |norm| low.iter().all(|r| ring.pow(norm, units / r) != M::Word::ONE);
        Self::search(modulus, degree, generates, |f| {
            let (field, x) = (PolyModulus::new(f)?, f.with(vec![M::Word::ZERO, M::Word::ONE]));
            for &r in &high {
                if field.pow(&x, order / u128::from(r))?.terms == [M::Word::ONE] {
                    return Ok(false);
                }
            }
            Ok(true)
        })
    }

    /// The first of a seeded sequence of `x^degree + tail` that is irreducible and is `wanted`, and whose
    /// roots have a norm that `suits`. A short tail is quick to reduce by. It grows while none is
    /// found, so that in the end every polynomial can come.
    fn search(
        modulus: M,
        degree: usize,
        suits: impl Fn(M::Word) -> bool,
        wanted: impl Fn(&Self) -> Result<bool>,
    ) -> Result<Self> {
        check_limit(degree, SEARCHED_DEGREE_MAX)?;
        let (ring, rng) = (modulus.ring(), &mut Rng(0));
        let draw_norm = |rng: &mut Rng| loop {
            let norm = ring.reduce(rng.word());
            if norm != M::Word::ZERO && suits(norm) {
                break if degree.is_multiple_of(2) { norm } else { ring.neg(norm) };
            }
        };
        let mut len = (64 * degree as u128).ilog(ring.size()) as usize + 3;
        loop {
            let constant = draw_norm(rng);
            for _ in 0..4 * degree {
                let mut terms = resized(&rng.terms(ring, len.min(degree)), degree + 1);
                (terms[0], terms[degree]) = (constant, M::Word::ONE);
                let f = Self::from_reduced(modulus, terms);
                if f.has_no_factor()? && wanted(&f)? {
                    return Ok(f);
                }
            }
            len += 1;
        }
    }
}

fn check_request<M: Modulus>(modulus: M, degree: usize) -> Result<()> {
    if !modulus.ring().is_prime() {
        return Err(Error::NotPrime { modulus: modulus.value() });
    }
    if degree == 0 {
        return Err(Error::InvalidArgument("an irreducible polynomial has a positive degree"));
    }
    check_room(degree.saturating_add(1), size_of::<M::Word>())
}

/// `p^n − 1` and its prime factors, from `p^d − 1 = Π Φ_e(p)` over the divisors `e` of `d`.
fn factored_order(p: u128, n: usize) -> Option<(u128, Vec<u64>)> {
    let (mut order, mut cyclotomic, mut primes) = (0u128, Vec::<(usize, u128)>::new(), Vec::new());
    for d in 1..=n {
        order = order.checked_mul(p)?.checked_add(p - 1)?;
        if n.is_multiple_of(d) {
            let lower = cyclotomic.iter().filter(|(e, _)| d.is_multiple_of(*e));
            let value = u64::try_from(lower.fold(order, |rest, (_, value)| rest / value)).ok()?;
            cyclotomic.push((d, value.into()));
            primes.extend(factorize(value.into()).into_iter().map(|(r, _)| r));
        }
    }
    primes.sort_unstable();
    primes.dedup();
    Some((order, primes))
}
