//! The trace, the norm, and the characteristic and minimal polynomials of a remainder.

use super::{Form, PolyModulus, Quotient};
use crate::domain::{Algebra, Domain, Element, Linear, Quadratic};
use crate::kernels::matrix::Matrix;
use crate::modular::random::Rng;
use crate::modular::{Ring, Word, factorize, gcd};
use crate::poly::power_sums::{from_power_sums, power_sums};
use crate::product::{low, middle};
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::reversed;
use crate::{Error, Poly, Result, Series, series};

const TOO_LARGE_TO_LIFT: Error = Error::Unsupported(
    "a characteristic polynomial for so large a modulus with small prime factors",
);

impl<M: Domain> PolyModulus<M> {
    /// The trace of multiplication by `a`: `Σ a(α)` over the roots `α` of the polynomial.
    ///
    /// Works for any modulus of the coefficients, in O(n log n) time.
    ///
    /// # Errors
    /// [`Error::ModulusMismatch`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly, PolyModulus};
    ///
    /// let gaussian = PolyModulus::new(&Poly::new(Mod::<103>, [1, 0, 1]))?;
    /// assert_eq!(gaussian.trace(&Poly::new(Mod, [3, 4]))?, 6);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn trace(&self, a: &Poly<M>) -> Result<M::Element> {
        let a = self.reduced(a)?;
        let ring = a.modulus.algebra();
        let sums = power_sums(ring, &self.poly.terms, a.terms.len())?;
        Ok(ring.dot(&a.terms, &sums))
    }

    /// The determinant of multiplication by `a`: `Π a(α)` over the roots `α` of the polynomial.
    ///
    /// It is a resultant, and takes O(n log² n) time.
    ///
    /// # Errors
    /// Those of [`Poly::resultant`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly, PolyModulus};
    ///
    /// let gaussian = PolyModulus::new(&Poly::new(Mod::<103>, [1, 0, 1]))?;
    /// assert_eq!(gaussian.norm(&Poly::new(Mod, [3, 4]))?, 25);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn norm(&self, a: &Poly<M>) -> Result<M::Element> {
        let a = self.reduced(a)?;
        if self.poly.terms.len() == 1 {
            return Ok(M::Element::ONE);
        }
        // Modulo 2 all that matters is whether it is zero, which the gcd of bits tells.
        if a.modulus.algebra().size() == 2 {
            return Ok(a.modulus.algebra().reduce((self.poly.gcd(&a)?.terms.len() == 1).into()));
        }
        if self.poly.terms.last() == Some(&M::Element::ONE) {
            return self.poly.resultant(&a);
        }
        self.poly.monic()?.resultant(&a)
    }

    /// The characteristic polynomial of multiplication by `a`: `Π (x − a(α))` over the `n` roots `α`
    /// of the polynomial.
    ///
    /// Takes O(√n) products and O(n²) steps, from the traces of the powers of `a`.
    ///
    /// # Errors
    /// If the modulus `m` has prime factors up to `n`, the work is done modulo `m` times the largest
    /// power up to `n` of each, and times 2 if `m` is even. [`Error::Unsupported`] if that passes 2^64,
    /// which no prime `m` does. Over an extension field the polynomial may be factored instead.
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly, PolyModulus};
    ///
    /// let gaussian = PolyModulus::new(&Poly::new(Mod::<103>, [1, 0, 1]))?;
    /// let expected = Poly::from_signed(Mod, &[25, -6, 1]);
    /// assert_eq!(gaussian.charpoly(&Poly::new(Mod, [3, 4]))?, expected);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "characteristic_polynomial")]
    pub fn charpoly(&self, a: &Poly<M>) -> Result<Poly<M>> {
        let (a, ring, n) = (self.reduce(a)?, a.modulus.algebra(), self.poly.terms.len() - 1);
        if !ring.has_factor_below(n + 1) {
            let traces = self.with_words(|quotient| quotient.traces(&a.terms))?;
            return Ok(a.with(from_power_sums(ring, &traces)?));
        }
        let (f, mut size) = (self.poly.monic()?, ring.size());
        if !M::Element::IS_WORD {
            return if ring.is_prime() {
                self.charpoly_by_factors(&a)
            } else {
                Err(TOO_LARGE_TO_LIFT)
            };
        }
        for (p, _) in factorize(ring.size()).into_iter().filter(|&(p, _)| p <= n as u64) {
            let guard = p.pow((n as u64).ilog(p) + u32::from(p == 2));
            size = size.saturating_mul(guard.into());
        }
        let terms = match (Ring::<u32>::new(size), Ring::<u64>::new(size)) {
            (Ok(lifted), _) => lifted_charpoly(lifted, &f.terms, &a.terms)?,
            (_, Ok(lifted)) => lifted_charpoly(lifted, &f.terms, &a.terms)?,
            _ => return Err(TOO_LARGE_TO_LIFT),
        };
        Ok(a.with(terms.into_iter().map(|term| ring.reduce(term)).collect::<Vec<_>>()))
    }

    /// The minimal polynomial of `a`: the monic `h` of least degree for which `h(a)` has no remainder.
    ///
    /// The modulus of the coefficients is a prime, and the polynomial need not be irreducible. Takes
    /// O(√n) products and O(n²) steps on average. The result is certain.
    ///
    /// # Errors
    /// [`Error::NotPrime`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod, Poly, PolyModulus};
    ///
    /// let cyclotomic = PolyModulus::new(&Poly::new(Mod::<103>, [1, 0, 0, 0, 1]))?;
    /// assert_eq!(cyclotomic.minpoly(&Poly::new(Mod, [0, 0, 1]))?, Poly::new(Mod, [1, 0, 1]));
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "minimal_polynomial")]
    pub fn minpoly(&self, a: &Poly<M>) -> Result<Poly<M>> {
        let (a, ring, n) = (self.reduce(a)?, a.modulus.algebra(), self.poly.terms.len() - 1);
        ring.check_prime()?;
        self.with_words(|quotient| {
            // Shoup, "Efficient computation of minimal polynomials in algebraic extensions of finite
            // fields" (1999). `known` divides the answer, and `rest` is `known(a)`. For a random linear
            // form ℓ, the recurrence of the ℓ(rest·aⁱ) divides what is missing.
            let (mut known, mut rest) = (a.with(vec![M::Element::ONE]), vec![M::Element::ONE]);
            let rng = &mut Rng(0);
            while known.terms.len() <= n && !rest.is_empty() {
                let (missing, forms) = (n + 1 - known.terms.len(), Forms::new(quotient)?);
                let form = forms.after(&ring.random_terms(rng, n), &rest)?;
                let values = forms.on_powers(form, &a.terms, 2 * missing)?;
                let (p, q) =
                    Series::new(a.modulus, values, 2 * missing)?.pade(missing - 1, missing)?;
                let factor = q.reverse(q.terms.len().max(p.terms.len() + 1))?;
                known = known.checked_mul(&factor)?;
                if known.terms.len() <= n {
                    rest = quotient.mul(&rest, &self.compose(&factor, &a)?.terms)?;
                }
            }
            Ok(known)
        })
    }

    /// Over a field. Modulo an irreducible, the characteristic polynomial is a power of the minimal one.
    fn charpoly_by_factors(&self, a: &Poly<M>) -> Result<Poly<M>> {
        let whole = self.minpoly(a)?;
        if whole.degree() == self.poly.degree() {
            return Ok(whole);
        }
        let mut parts = Vec::new();
        for (factor, times) in self.poly.factor()?.factors {
            let minimal = Self::new(&factor)?.minpoly(a)?;
            parts.push(minimal.pow(times * (factor.terms.len() - 1) / (minimal.terms.len() - 1))?);
        }
        Poly::product(a.modulus, &parts)
    }

    fn with_words<T>(&self, work: impl FnOnce(&Quotient<M::Element>) -> Result<T>) -> Result<T> {
        match &self.form {
            Form::Words(quotient) => work(quotient),
            Form::Bits(_) => work(&self.poly.quotient()?),
        }
    }
}

/// The characteristic polynomial by Newton's identities, `k·cₖ = −Σ cᵢ·sₖ₋ᵢ`, where `k` may not be a
/// unit. Any solution of each will do: the errors in `c′/c` are multiples of the modulus, so that
/// those in `log c`, its integral, lose no more than the largest power of each prime among the `k`.
fn lifted_charpoly<V: Word, T: Term>(ring: Ring<V>, f: &[T], a: &[T]) -> Result<Vec<u64>> {
    let lift =
        |terms: &[T]| terms.iter().map(|term| V::from_low(term.saturated())).collect::<Vec<_>>();
    let (sums, mut terms) = (Quotient::new(ring, &lift(f))?.traces(&lift(a))?, vec![V::ONE]);
    for k in 1..sums.len() {
        let multiple = ring.neg(ring.dot_reversed(&terms, &sums[1..=k])).wide();
        let common = gcd(k as u128, ring.size()) as u64;
        let inverse = ring.inv_integer(k as u64 / common)?;
        terms.push(ring.mul(V::from_low(multiple / common), inverse));
    }
    Ok(terms.iter().rev().map(|term| term.wide()).collect::<Vec<_>>())
}

impl<T: Element> Quotient<T> {
    /// The traces of `a^i` for `i` up to the degree.
    fn traces(&self, a: &[T]) -> Result<Vec<T>> {
        if self.degree() == 0 {
            return Ok(vec![T::ZERO]);
        }
        let trace = power_sums(self.ring, &self.poly, self.degree())?;
        Forms::new(self)?.on_powers(trace, a, self.degree() + 1)
    }
}

/// Linear forms `ℓ` on the remainders by `f`, of degree `d > 0`, each as its `d` values `ℓ(x^i)`.
struct Forms<'a, T: Element> {
    quotient: &'a Quotient<T>,
    /// `f` reversed, and `d` terms of minus its inverse.
    reversed: Vec<T>,
    minus_inverse: Vec<T>,
}

impl<'a, T: Element> Forms<'a, T> {
    fn new(quotient: &'a Quotient<T>) -> Result<Self> {
        let reversed = reversed(&quotient.poly);
        let mut minus_inverse = series::inverse(quotient.ring, &reversed, quotient.degree())?;
        quotient.ring.negate(&mut minus_inverse);
        Ok(Self { quotient, reversed, minus_inverse })
    }

    /// The form `a ↦ ℓ(a·b)`. The `ℓ(x^i)` obey the recurrence `f`, which gives as many more as needed.
    fn after(&self, form: &[T], b: &[T]) -> Result<Vec<T>> {
        let (ring, d, more) = (self.quotient.ring, form.len(), b.len().saturating_sub(1));
        let excess = middle(ring, form, &self.reversed, d..d + more)?;
        let values = [form, &low(ring, &excess, &self.minus_inverse, more)?].concat();
        middle(ring, &values, &reversed(b), more..more + d)
    }

    /// `ℓ(a^i)` for `i < count`, by the transpose of Brent and Kung's method: `ℓ(a^(jm+i))` is the
    /// form `ℓ(a^(jm) · …)` on `a^i`.
    fn on_powers(&self, mut form: Vec<T>, a: &[T], count: usize) -> Result<Vec<T>> {
        let (quotient, d) = (self.quotient, form.len());
        // A step in the form costs about three prepared products.
        let m = (3 * count).isqrt().min(count).min(quotient.table_rows()).max(1);
        let (mut table, multiplier) = (Matrix::new(d, m), quotient.multiplier(a, m));
        let mut power = vec![T::ONE];
        for i in 0..m {
            table.set_column(i, &power);
            power = quotient.mul_by(&power, &multiplier)?;
        }
        let mut values = zeros(count.next_multiple_of(m));
        for (j, values) in values.chunks_mut(m).enumerate() {
            if j > 0 {
                form = self.after(&form, &power)?;
            }
            quotient.ring.add_matrix_product(&form, &table, values);
        }
        values.truncate(count);
        Ok(values)
    }
}
