//! Bell, Bernoulli, partition and Stirling numbers, and subset sums.

use crate::domain::{Algebra, Domain, Element, Linear, RingOf};
use crate::poly::consecutive;
use crate::poly::newton_basis::Subproducts;
use crate::scalar::kept_factorials;
use crate::series::{exp, inverse, pow, quotient};
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::term::Term;
use crate::support::terms::{resized, reversed};
use crate::{Error, Poly, Result, Series};

/// The most additions that counting subset sums directly may take.
const DIRECT_SUBSET_WORK: u128 = 1 << 36;

/// The ring, if there is room for `len` terms.
fn checked<M: Domain>(modulus: M, len: usize) -> Result<RingOf<M>> {
    check_room(len, 8 * modulus.algebra().element_bytes()).map(|()| modulus.algebra())
}

/// The first `len` Bell numbers, which count the partitions of a set. Takes O(n log n) time, or
/// O(n log² n) if the modulus has a factor below `n`.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// assert_eq!(fpseries::sequence::bell(fpseries::Mod998244353, 6)?, [1, 1, 2, 5, 15, 52]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn bell<M: Domain>(modulus: M, len: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, len)?;
    let Ok(table) = kept_factorials(ring, len.max(1)) else {
        // The ordinary generating function is Σ x^k / Π_{j≤k} (1 − jx).
        let points = reversed(&consecutive(ring, M::Element::ZERO, len));
        let tree = Subproducts::new(ring, &points)?;
        return quotient(ring, &tree.expand(&vec![M::Element::ONE; len])?, &tree.product, len);
    };
    let mut exponent = resized(table.inverse_factorials(), len.max(1));
    exponent[0] = M::Element::ZERO;
    let mut numbers = exp(ring, &exponent, len)?;
    ring.mul_each(&mut numbers, table.factorials());
    Ok(numbers)
}

/// The first `len` Bernoulli numbers: `k!` times the terms of `x/(eˣ − 1)`, so that
/// `B₁ = −1/2`. Takes O(n log n) time.
///
/// # Errors
/// [`Error::NotInvertible`] if the modulus has a factor `p ≤ len`, since `p` divides the
/// denominator of `B[p − 1]`.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, Residue};
///
/// let numbers = fpseries::sequence::bernoulli(P, 5)?;
/// assert_eq!(Residue::new(P, numbers[4]), Residue::new(P, -1) / 30);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn bernoulli<M: Domain>(modulus: M, len: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, len)?;
    let table = kept_factorials(ring, len + 1)?;
    let mut numbers = inverse(ring, &table.inverse_factorials()[1..], len)?;
    ring.mul_each(&mut numbers, table.factorials());
    Ok(numbers)
}

/// The numbers of partitions of `0, 1, …, len − 1`. Takes O(n log n) time.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// use fpseries::Mod998244353 as P;
///
/// assert_eq!(fpseries::sequence::partitions(P, 7)?, [1, 1, 2, 3, 5, 7, 11]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn partitions<M: Domain>(modulus: M, len: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, len)?;
    // Euler's pentagonal theorem gives the inverse.
    let mut euler = zeros(len);
    for k in 0..=len.isqrt() {
        for index in
            [(3 * k * k - k) / 2, (3 * k * k + k) / 2].into_iter().filter(|&index| index < len)
        {
            euler[index] = if k % 2 == 0 { M::Element::ONE } else { ring.minus_one() };
        }
    }
    inverse(ring, &euler, len)
}

/// The signed Stirling numbers of the first kind `s(n, k)`, for `k` from 0 to `n`: the
/// coefficients of `x(x − 1)⋯(x − n + 1)`. Takes O(n log n) time, or O(n log² n) if the modulus
/// has a factor below `n`.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// use fpseries::Mod;
///
/// assert_eq!(fpseries::sequence::stirling1_row(Mod::<100>, 3)?, [0, 2, 97, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn stirling1_row<M: Domain>(modulus: M, n: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, n)?;
    // Each bit doubles the falling factorial, as f(x)·f(x − degree), and may add a factor.
    let mut row = Poly::from_signed(modulus, &[1]);
    for bit in (0..usize::BITS - n.leading_zeros()).rev() {
        row = row.checked_mul(&row.shift(ring.neg(&ring.integer(n >> bit >> 1)))?)?;
        if n >> bit & 1 == 1 {
            row = row.checked_mul(&Poly::from_signed(modulus, &[1 - (n >> bit) as i64, 1]))?;
        }
    }
    Ok(row.terms)
}

/// The Stirling numbers of the second kind `S(n, k)`, for `k` from 0 to `n`. They count the
/// partitions of `n` things into `k` sets. Takes O(n log n) time, or O(n log² n) if the modulus
/// has a factor below `n`.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// assert_eq!(fpseries::sequence::stirling2_row(fpseries::Mod998244353, 4)?, [0, 1, 7, 6, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn stirling2_row<M: Domain>(modulus: M, n: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, n)?;
    if ring.has_factor_below(n + 1) {
        return Poly::from_signed(modulus, &[0, 1]).pow(n)?.falling();
    }
    crate::falling_from_values(
        modulus,
        &(0..n + 1).map(|k| ring.pow(&ring.integer(k), n as u64)).collect::<Vec<_>>(),
    )
}

/// The signed Stirling numbers of the first kind `s(n, k)`, for `n < len`. Takes O(n log n)
/// time, or O(n log² n) if the modulus has a factor below `n`.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// use fpseries::Mod;
///
/// assert_eq!(fpseries::sequence::stirling1_column(Mod::<100>, 2, 5)?, [0, 0, 1, 97, 11]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn stirling1_column<M: Domain>(modulus: M, k: usize, len: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, len)?;
    let mut column = zeros(len);
    if k >= len {
        return Ok(column);
    }
    if !ring.has_factor_below(len) {
        return power_column(ring, &Series::from_signed(modulus, &[1, 1], len)?.log()?.terms, k);
    }
    // These are the values of the linear form "term k" on the falling factorials.
    let (mut form, points) = (column.clone(), consecutive(ring, M::Element::ZERO, len));
    form[k] = M::Element::ONE;
    Subproducts::new(ring, &points)?.transposed_expand(form, &mut column)?;
    Ok(column)
}

/// The Stirling numbers of the second kind `S(n, k)`, for `n < len`. Takes O(n log n) time, or
/// O(n log² n) if the modulus has a factor below `n`.
///
/// # Errors
/// [`Error::TooLong`] past [`MAX_LEN`](crate::MAX_LEN) terms, and [`Error::OutOfMemory`].
///
/// # Examples
/// ```
/// use fpseries::Mod998244353 as P;
///
/// assert_eq!(fpseries::sequence::stirling2_column(P, 2, 6)?, [0, 0, 1, 3, 7, 15]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn stirling2_column<M: Domain>(modulus: M, k: usize, len: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, len)?;
    let mut column = zeros(len.min(k));
    if k < len {
        // The generating function is x^k / Π_{j≤k} (1 − jx).
        column.extend_from_slice(&inverse(
            ring,
            &reversed(&stirling1_row(modulus, k + 1)?),
            len - k,
        )?);
    }
    Ok(column)
}

/// The sequence whose exponential generating function is `f^k / k!`.
fn power_column<T: Element>(ring: T::Ring, f: &[T], k: usize) -> Result<Vec<T>> {
    let (table, mut column) = (kept_factorials(ring, f.len())?, pow(ring, f, &k.into())?);
    ring.mul_each(&mut column, table.factorials());
    ring.scale(&mut column, &table.inverse_factorials()[k]);
    Ok(column)
}

/// For each total below `len`, the number of subsets of `items` with that sum.
///
/// Takes O(len · log len) time if the modulus has no factor below `len`.
///
/// # Errors
/// For any other modulus it takes O(len) time for each item, and gives [`Error::Unsupported`] past
/// 2^36 steps.
///
/// # Examples
/// ```
/// let counts = fpseries::sequence::subset_sums(fpseries::Mod998244353, &[1, 1, 2], 5)?;
/// assert_eq!(counts, [1, 2, 2, 2, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn subset_sums<M: Domain>(modulus: M, items: &[usize], len: usize) -> Result<Vec<M::Element>> {
    let ring = checked(modulus, len)?;
    let items = items.iter().cloned().filter(|&item| item < len).collect::<Vec<_>>();
    if !ring.has_factor_below(len) {
        let mut counts = zeros(len + 1);
        items.iter().for_each(|&item| counts[item] = ring.add(&counts[item], &M::Element::ONE));
        counts[0] = M::Element::ZERO;
        let zeros = items.iter().filter(|&&item| item == 0).count();
        return Ok(Series::new(modulus, counts, len)?
            .pset()?
            .scale(ring.pow(&ring.integer(2), zeros as u64))
            .terms);
    }
    if items.len() as u128 * len as u128 > DIRECT_SUBSET_WORK {
        return Err(Error::Unsupported("so many subset sums for a modulus with a small factor"));
    }
    let (mut counts, mut without) = (resized(&[M::Element::ONE], len), Vec::new());
    for item in items {
        counts[..len - item].clone_into(&mut without);
        ring.add_to(&mut counts[item..], &without);
    }
    Ok(counts)
}
