//! Series in several variables, truncated in each.
//!
//! A series is a flat slice with the first variable fastest: for `sizes = [a, b]`, the coefficient
//! of `x^i·y^j` is at `i + a·j`.

use crate::domain::{Algebra, Domain, Element, Linear, Plan};
use crate::scalar::invert_all;
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::transform::transform_size;
use crate::{Error, Result};

/// The product, truncated to `sizes`. Takes O(k·n log n) time for `n` terms in `k` variables.
///
/// # Errors
/// [`Error::InvalidArgument`] unless each factor has as many terms as the product of the sizes,
/// and [`Error::TooLong`] past 2^25 terms.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353, multivariate};
///
/// // (1 + x + y)² = 1 + 2x + 2y + 2xy, modulo x² and y²
/// let f = [1, 1, 1, 0];
/// assert_eq!(multivariate::convolve(Mod998244353, &[2, 2], &f, &f)?, [1, 2, 2, 2]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve<M: Domain>(
    modulus: M,
    sizes: &[usize],
    a: &[M::Element],
    b: &[M::Element],
) -> Result<Vec<M::Element>> {
    let ring = modulus.algebra();
    check_shape(sizes, b.len())?;
    Grading::new(sizes, a.len())?.multiply(ring, &ring.reduced(a), &ring.reduced(b))
}

/// The inverse, truncated to `sizes`. Takes O(k·n log n) time.
///
/// # Errors
/// Those of [`convolve`] and of [`Series::inv`](crate::Series::inv).
///
/// # Examples
/// ```
/// use fpseries::Mod;
///
/// assert_eq!(fpseries::multivariate::inv(Mod::<7>, &[2, 2], &[1, 6, 6, 0])?, [1, 1, 1, 2]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn inv<M: Domain>(modulus: M, sizes: &[usize], f: &[M::Element]) -> Result<Vec<M::Element>> {
    let (ring, grading) = (modulus.algebra(), Grading::new(sizes, f.len())?);
    let f = ring.reduced(f);
    let mut g = invert_all(ring, part(&f, 0, 1))?;
    // The flat index is a degree like any other, so Newton's step doubles it.
    while g.len() < f.len() {
        let (known, len) = (g.len(), f.len().min(2 * g.len()));
        let mut error = grading.multiply(ring, &f[..len], &g)?;
        error[0] = M::Element::ZERO;
        ring.negate(&mut error);
        g.extend_from_slice(&grading.multiply(ring, &error, &g)?[known..]);
    }
    Ok(g)
}

fn check_shape(sizes: &[usize], len: usize) -> Result<()> {
    if sizes.iter().fold(1usize, |product, &size| product.saturating_mul(size)) != len {
        return Err(Error::InvalidArgument(
            "a multivariate series needs as many terms as the product of its sizes",
        ));
    }
    Ok(())
}

/// A grade for each flat index, which adds when indices do unless some variable overflows.
///
/// It is `Σ ⌊index / stride⌋` over the strides. Each carry adds one to it, and there are fewer
/// carries than variables, so it is kept modulo their number.
struct Grading {
    grades: Vec<u8>,
    count: usize,
}

impl Grading {
    fn new(sizes: &[usize], len: usize) -> Result<Self> {
        check_shape(sizes, len)?;
        let mut stride = 1usize;
        let varying = sizes.iter().filter(|&&size| size > 1 && len > 0);
        let strides = varying
            .map(|size| {
                stride *= size;
                stride
            })
            .collect::<Vec<_>>();
        let count = strides.len().max(1);
        let grade = |index: usize| {
            (strides.iter().map(|stride| index / stride).sum::<usize>() % count) as u8
        };
        Ok(Self { grades: (0..len).map(grade).collect::<Vec<_>>(), count })
    }

    /// As many terms of the product as `a` has.
    fn multiply<T: Element>(&self, ring: T::Ring, a: &[T], b: &[T]) -> Result<Vec<T>> {
        let (size, count) = (transform_size(a.len() + b.len()), self.count);
        let plan = Plan::new(ring, size, a.len())?;
        check_room(size, 8 * count * ring.transform_cost(size))?;
        let [left, right] = [a, b].map(|terms| {
            (0..count)
                .map(|grade| {
                    let mut graded = zeros(terms.len());
                    self.copy_grade(grade, &mut graded, terms);
                    plan.forward(&graded, size)
                })
                .collect::<Vec<_>>()
        });
        let (mut out, mut terms) = (a.to_vec(), a.to_vec());
        for grade in 0..count {
            let pairs = (0..count)
                .map(|i| (&left[i], &right[(grade + count - i) % count]))
                .collect::<Vec<_>>();
            plan.sum_of_products(&pairs, 0, &mut terms);
            self.copy_grade(grade, &mut out, &terms);
        }
        Ok(out)
    }

    fn copy_grade<T: Element>(&self, grade: usize, out: &mut [T], terms: &[T]) {
        for (i, out) in out.iter_mut().enumerate() {
            if usize::from(self.grades[i]) == grade {
                *out = terms[i].clone();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modular::{Ring, Word};
    use crate::testing::*;

    #[test]
    fn products_match_the_definition_and_inverses_invert() {
        fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
            for sizes in [&[][..], &[7], &[3, 0], &[9, 11], &[2, 1, 5, 3], &[2; 7]] {
                let len = sizes.iter().product();
                let (mut a, b) = (rng.terms(ring, len), rng.terms(ring, len));
                a.iter_mut().take(1).for_each(|constant| *constant = ring.minus_one());
                let mut expected = vec![W::ZERO; len];
                for (i, j) in (0..len).flat_map(|i| (0..len).map(move |j| (i, j))) {
                    let fits = sizes.iter().try_fold((i, j), |(i, j), n| {
                        (i % n + j % n < *n).then_some((i / n, j / n))
                    });
                    if fits.is_some() {
                        expected[i + j] = ring.add(expected[i + j], ring.mul(a[i], b[j]));
                    }
                }
                assert_eq!(convolve(ring, sizes, &a, &b).unwrap(), expected);
                assert_eq!(
                    convolve(ring, sizes, &expected, &inv(ring, sizes, &a).unwrap()).unwrap(),
                    b
                );
            }
            assert!(convolve(ring, &[2, 2], &[W::ONE; 4], &[W::ONE; 3]).is_err());
        }
        for_each_ring!([NTT_PRIME, 10, 1 << 64], check);
    }
}
