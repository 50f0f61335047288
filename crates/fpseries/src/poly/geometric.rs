//! Evaluation and interpolation on a geometric progression, in O(n log n) time.

use super::Poly;
#[cfg(doc)]
use crate::Error;
use crate::Result;
use crate::domain::{Algebra, Domain, Element, Linear};
use crate::product::{low, middle};
use crate::scalar::invert_all;
use crate::support::limits::check_room;
use crate::support::term::Term;
use crate::support::terms::reversed;
use crate::support::tuned;
use crate::support::tuning::{SHORT_PROGRESSION_MAX, SHORT_PROGRESSION_WIDE_MAX, VECTOR_SLICE_MIN};

/// `ratio^C(k, 2)` for `k < len`. Term `k + w` is term `k` times `ratio^(C(w, 2) + k·w)`, so rows of `w` terms
/// follow each other with no chain of products within them.
fn chirp<T: Element>(ring: T::Ring, ratio: T, len: usize) -> Vec<T> {
    let width = len.min(len.isqrt().next_multiple_of(2 * VECTOR_SLICE_MIN.get()));
    let mut terms = running_products(ring, ring.geometric(&ratio, width));
    if width < len {
        let mut steps = ring.geometric(&ring.pow(&ratio, width as u64), width);
        ring.scale(&mut steps, &ring.pow(&ratio, (width * (width - 1) / 2) as u64));
        let growth = ring.pow(&ratio, (width * width) as u64);
        terms.reserve_exact(len - width);
        for at in (width..len).step_by(width) {
            terms.extend_from_within(at - width..at.min(len - width));
            ring.mul_each(&mut terms[at..], &steps);
            ring.scale(&mut steps, &growth);
        }
    }
    terms
}

/// Replaces each factor by the product of those before it.
fn running_products<T: Element>(ring: T::Ring, mut factors: Vec<T>) -> Vec<T> {
    factors.iter_mut().fold(T::ONE, |product, factor| {
        let next = ring.mul(&product, factor);
        *factor = product;
        next
    });
    factors
}

/// `f(ratio^i)` for `i < count`, from `i·j = C(i + j, 2) − C(i, 2) − C(j, 2)`. `f` is not empty.
fn chirp_z<T: Element>(ring: T::Ring, mut f: Vec<T>, ratio: T, count: usize) -> Result<Vec<T>> {
    let (len, unchirp) = (f.len(), chirp(ring, ring.inv(&ratio)?, f.len().max(count)));
    ring.mul_each(&mut f, &unchirp);
    f.reverse();
    let mut values =
        middle(ring, &chirp(ring, ratio, len - 1 + count), &f, len - 1..len - 1 + count)?;
    ring.mul_each(&mut values, &unchirp);
    Ok(values)
}

/// The polynomial with these values at `1, ratio, ratio², …`. There are at least two.
fn interpolate<T: Element>(ring: T::Ring, values: &[T], ratio: T) -> Result<Vec<T>> {
    let n = values.len();
    // s[k] = (1 − r)(1 − r²)⋯(1 − r^k).
    let s = running_products(
        ring,
        ring.progression(&ratio, &ratio, n + 1)
            .iter()
            .map(|r| ring.sub(&T::ONE, r))
            .collect::<Vec<_>>(),
    );
    let s_inverse = invert_all(ring, &s[..n])?;
    let mut signed_chirp = chirp(ring, ratio.clone(), n);
    ring.mul_each(&mut signed_chirp, &ring.geometric(&ring.minus_one(), n));
    // Π_{j≠i} (r^i − r^j) = (−1)^i · r^(i(n−2) − C(i, 2)) · s[i] · s[n−1−i].
    let mut weights = ring.geometric(&ring.pow(&ring.inv(&ratio)?, n as u64 - 2), n);
    for factor in [values, &signed_chirp, &s_inverse, &reversed(&s_inverse)] {
        ring.mul_each(&mut weights, factor);
    }
    // Π (1 − r^i·x), by the q-binomial theorem.
    let mut product = signed_chirp;
    ring.scale(&mut product[1..], &s[n]);
    ring.mul_each(&mut product[1..], &s_inverse[1..]);
    ring.mul_each(&mut product[1..], &reversed(&s_inverse));
    // Reversed, the interpolant is that product times Σ weight[i]/(1 − r^i·x).
    Ok(reversed(&low(ring, &chirp_z(ring, weights, ratio, n)?, &product, n)?))
}

impl<M: Domain> Poly<M> {
    /// The values at `start · ratio^i` for `i < count`.
    ///
    /// Takes one product if the ratio is a unit or zero, and O(n log² n) time otherwise.
    ///
    /// # Errors
    /// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353, Poly};
    ///
    /// let f = Poly::new(Mod998244353, [1, 0, 1]);
    /// assert_eq!(f.eval_geometric(3, 2, 3)?, [10, 37, 145]);
    /// assert_eq!(Poly::interpolate_geometric(Mod998244353, 3, 2, &[10, 37, 145])?, f);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    #[doc(alias = "chirp_z")]
    pub fn eval_geometric(
        &self,
        start: M::Element,
        ratio: M::Element,
        count: usize,
    ) -> Result<Vec<M::Element>> {
        let ring = self.modulus.algebra();
        check_room(count, 8 * ring.element_bytes())?;
        let (start, ratio) = (ring.normalized(start), ring.normalized(ratio));
        if ratio == M::Element::ZERO || self.is_zero() {
            let value = |i| if i == 0 { self.eval(start.clone()) } else { self.coefficient(0) };
            return Ok((0..count).map(value).collect::<Vec<_>>());
        }
        let short_max =
            if ring.fits_lanes() { SHORT_PROGRESSION_MAX } else { SHORT_PROGRESSION_WIDE_MAX };
        let is_short = tuned::short_operands() && count.min(self.terms.len()) <= short_max.get();
        if is_short || (!ring.is_prime() && ring.inv(&ratio).is_err()) {
            let mut points = ring.geometric(&ratio, count);
            ring.scale(&mut points, &start);
            return self.values_at(points);
        }
        let mut scaled = self.terms.clone();
        if start != M::Element::ONE {
            ring.mul_each(&mut scaled, &ring.geometric(&start, self.terms.len()));
        }
        chirp_z(ring, scaled, ratio, count)
    }

    /// The polynomial of least degree with these values at `start · ratio^i`. Takes O(n log n) time
    /// if the ratio is a unit.
    ///
    /// # Errors
    /// Those of [`interpolate`](Self::interpolate).
    ///
    /// # Examples
    /// ```
    /// use fpseries::{Mod998244353 as P, Poly};
    ///
    /// assert_eq!(Poly::interpolate_geometric(P, 1, 2, &[1, 4, 16])?.coefficients(), [0, 0, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn interpolate_geometric(
        modulus: M,
        start: M::Element,
        ratio: M::Element,
        values: &[M::Element],
    ) -> Result<Self> {
        let (ring, len) = (modulus.algebra(), values.len());
        let (start, ratio) = (ring.normalized(start), ring.normalized(ratio));
        if let (2.., Ok(start_inverse)) = (len, ring.inv(&start))
            && let Ok(mut terms) = interpolate(ring, &ring.reduced(values), ratio.clone())
        {
            ring.mul_each(&mut terms, &ring.geometric(&start_inverse, len));
            return Ok(Self::from_reduced(modulus, terms));
        }
        // A zero ratio or too few values, or else an error that the general method names better.
        Self::interpolate(modulus, &ring.progression(&start, &ratio, len), values)
    }
}
