//! Set power series: polynomials in `N` variables whose squares are zero. Term `k` goes with the set of the
//! bits of `k`, so the length must be `2^N`.
//!
//! Each function takes O(N²·2^N) time, and works for any modulus. Those past the product split on the last
//! variable: `F(f₀ + x·f₁) = F(f₀) + x·f₁·F′(f₀)`.

use super::bitwise::index_bits;
use super::factors;
use crate::kernels::horner;
use crate::kernels::hypercube::{ADD_SUBSETS, SUB_SUBSETS, along_each_bit};
use crate::kernels::rows::sum_of_products;
use crate::kernels::slices::{add, derivative, negate, reduced};
use crate::modular::{Modulus, Ring, Word};
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::reversed;
use crate::{Error, Result};

/// The sets whose transforms, of all ranks, are in the cache together.
const TILE: usize = 1 << 8;

/// The subset convolution: `c[k] = Σ a[i]·b[j]` over the ways to split `k` into disjoint `i`
/// and `j`. Takes O(N²·2^N) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless both have one length, a power of two.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions::sets};
///
/// assert_eq!(sets::convolve(P, &[1, 2, 3, 4], &[5, 6, 7, 8])?, [5, 16, 22, 60]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve<M: Modulus>(modulus: M, a: &[M::Word], b: &[M::Word]) -> Result<Vec<M::Word>> {
    let (a, b) = factors(modulus.ring(), a, b)?;
    index_bits(a.len())?;
    product(modulus.ring(), &a, &b)
}

/// Björklund, Husfeldt, Kaski and Koivisto, "Fourier meets Möbius" (2007): two sets are disjoint just when
/// their ranks add up to that of their union.
fn product<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>> {
    let (len, ranks) = (a.len(), a.len().ilog2() as usize + 1);
    check_room(len, 2 * ranks * size_of::<W>())?;
    let by_rank = |terms: &[W]| {
        let mut parts: Vec<Vec<W>> = (0..ranks).map(|_| zeros(len)).collect();
        terms
            .iter()
            .enumerate()
            .for_each(|(set, &term)| parts[set.count_ones() as usize][set] = term);
        parts.iter_mut().for_each(|part| along_each_bit::<W, ADD_SUBSETS>(ring, part));
        parts
    };
    let (mut a, b, tile) = (by_rank(a), by_rank(b), len.min(TILE));
    let mut sum = zeros(tile);
    for start in (0..len).step_by(tile) {
        // A transform is zero at the sets of lower rank than its own, and is needed at no higher ones.
        let [bottom, top] = [start, start + tile - 1].map(|set| set.count_ones() as usize);
        for rank in (bottom..ranks.min(2 * top + 1)).rev() {
            let splits = rank.saturating_sub(top)..rank.min(top) + 1;
            let pairs = splits.map(|i| [&a[i][start..], &b[rank - i][start..]]).collect::<Vec<_>>();
            sum_of_products(ring, &mut sum, &pairs);
            a[rank][start..start + tile].copy_from_slice(&sum);
        }
    }
    a.iter_mut().for_each(|part| along_each_bit::<W, SUB_SUBSETS>(ring, part));
    Ok((0..len).map(|set| a[set.count_ones() as usize][set]).collect())
}

/// The result, from its first term. `upper(result, f₁)` gives its terms with the next variable.
fn by_variables<W: Word>(
    f: &[W],
    first: W,
    upper: impl Fn(&[W], &[W]) -> Result<Vec<W>>,
) -> Result<Vec<W>> {
    let mut result = vec![first];
    while result.len() < f.len() {
        result.extend(upper(&result, &f[result.len()..2 * result.len()])?);
    }
    Ok(result)
}

fn series<W: Word>(ring: Ring<W>, f: &[W]) -> Result<Vec<W>> {
    check_room(f.len(), (index_bits(f.len())? + 4) * size_of::<W>())?;
    Ok(reduced(ring, f).into_owned())
}

fn starting_with<W: Word>(
    ring: Ring<W>,
    function: &'static str,
    expected: u64,
    f: &[W],
) -> Result<Vec<W>> {
    let f = series(ring, f)?;
    if f[0].wide() == expected {
        Ok(f)
    } else {
        Err(Error::ConstantTerm { function, expected, found: f[0].wide() })
    }
}

/// The `g` with `f·g = 1`. Takes O(N²·2^N) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless the length is a power of two. Those of
/// [`Residue::inv`](crate::Residue::inv) for `f[0]`.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions::sets};
///
/// assert_eq!(sets::inv(P, &[1, 0, 0, 998_244_352])?, [1, 0, 0, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn inv<M: Modulus>(modulus: M, f: &[M::Word]) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let f = series(ring, f)?;
    by_variables(&f, ring.inv(f[0])?, |g, upper| {
        let mut terms = product(ring, &product(ring, g, g)?, upper)?;
        negate(ring, &mut terms);
        Ok(terms)
    })
}

/// Term `k` sums, over the partitions of the set `k`, the product of `f` at the parts. Takes
/// O(N²·2^N) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless the length is a power of two. [`Error::ConstantTerm`]
/// unless `f[0]` is 0.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions::sets};
///
/// assert_eq!(sets::exp(P, &[0, 2, 3, 4])?, [1, 2, 3, 10]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn exp<M: Modulus>(modulus: M, f: &[M::Word]) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    by_variables(&starting_with(ring, "exp", 0, f)?, M::Word::ONE, |g, upper| {
        product(ring, g, upper)
    })
}

/// The inverse of [`exp`]. Takes O(N²·2^N) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless the length is a power of two. [`Error::ConstantTerm`]
/// unless `f[0]` is 1.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions::sets};
///
/// assert_eq!(sets::log(P, &[1, 2, 3, 10])?, [0, 2, 3, 4]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn log<M: Modulus>(modulus: M, f: &[M::Word]) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let f = starting_with(ring, "log", 1, f)?;
    let inverse = inv(ring, &f[..f.len().div_ceil(2)])?;
    by_variables(&f, M::Word::ZERO, |_, upper| product(ring, &inverse[..upper.len()], upper))
}

/// `Σ outer[k]·f^k`. Takes O(N²·2^N) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless the length is a power of two.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions::sets};
///
/// assert_eq!(sets::compose(P, &[1, 0, 1], &[0, 2, 3, 4])?, [1, 0, 0, 12]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn compose<M: Modulus>(modulus: M, outer: &[M::Word], f: &[M::Word]) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let f = series(ring, f)?;
    let mut outer = reduced(ring, outer).into_owned();
    let mut constants = Vec::new();
    for _ in 0..=f.len().ilog2() {
        constants.push(horner::evaluate(ring, &outer, f[0]));
        outer = derivative(ring, &outer);
    }
    // Each derivative is needed in one variable fewer than the one before it.
    constants.into_iter().rev().try_fold(Vec::new(), |slope, constant| {
        by_variables(&f[..(2 * slope.len()).max(1)], constant, |_, upper| {
            product(ring, &slope[..upper.len()], upper)
        })
    })
}

/// `Σ weights[j]·(f^k)[j]` for each `k < count`: the transpose of [`compose`]. Takes
/// O(N²·2^N + N·count) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless `f` and the weights have one length, a power of two.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions::sets};
///
/// assert_eq!(sets::power_projection(P, &[1, 2], &[0, 1], 4)?, [0, 2, 4, 6]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn power_projection<M: Modulus>(
    modulus: M,
    f: &[M::Word],
    weights: &[M::Word],
    count: usize,
) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let ((mut weights, f), mut constants) = (factors(ring, weights, f)?, Vec::new());
    check_room(count, size_of::<M::Word>())?;
    for bits in (0..=index_bits(f.len())?).rev() {
        constants.push(weights[0]);
        let mut slope = zeros(weights.len() / 2);
        for half in (0..bits).map(|bit| 1 << bit) {
            let part = product(ring, &reversed(&weights[half..2 * half]), &f[half..2 * half])?;
            add(ring, &mut slope[..half], &reversed(&part));
        }
        weights = slope;
    }
    // Before turn k, these are the derivatives of x^k at f[0].
    let mut derivatives = zeros(constants.len());
    derivatives[0] = M::Word::ONE;
    let next = |_| {
        let total = constants
            .iter()
            .zip(&derivatives)
            .fold(M::Word::ZERO, |sum, (&c, &d)| ring.mul_add(c, d, sum));
        for j in (0..derivatives.len()).rev() {
            let lower = ring.mul(ring.integer(j), derivatives[j.saturating_sub(1)]);
            derivatives[j] = ring.mul_add(f[0], derivatives[j], lower);
        }
        total
    };
    Ok((0..count).map(next).collect())
}
