//! Products in several variables, each modulo `x^size − 1`.

use super::factors;
use crate::kernels::slices::{add_scaled, mul_each, scale};
use crate::modular::{Modulus, Ring, Sealed, Word, primitive_root};
use crate::product::full;
use crate::support::limits::check_room;
use crate::support::memory::zeros;
use crate::support::terms::transposed;
use crate::{Error, Poly, Result};

/// An axis up to this size is transformed by its matrix.
const MATRIX_SIZE_MAX: usize = 64;

/// The product modulo each `xᵢ^sizes[i] − 1`. The index of the first variable varies fastest.
///
/// If the modulus is a prime `p` and each size divides `p − 1`, it takes O(n log n) time. Otherwise each
/// variable about doubles the work.
///
/// # Errors
/// Unless the length is the product of the sizes, which are positive.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, convolutions};
///
/// assert_eq!(convolutions::cyclic(P, &[2, 2], &[1, 2, 0, 0], &[0, 3, 0, 4])?, [6, 3, 8, 4]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn cyclic<M: Modulus>(
    modulus: M,
    sizes: &[usize],
    a: &[M::Word],
    b: &[M::Word],
) -> Result<Vec<M::Word>> {
    let ring = modulus.ring();
    let (a, b) = factors(ring, a, b)?;
    if a.is_empty()
        || sizes.iter().try_fold(1usize, |len, &size| len.checked_mul(size)) != Some(a.len())
    {
        return Err(Error::InvalidArgument(
            "the length must be the product of the sizes, which are positive",
        ));
    }
    let units = ring.minus_one().wide();
    if !ring.is_prime() || sizes.iter().any(|&size| !units.is_multiple_of(size as u64)) {
        return by_padding(ring, sizes, &a, &b);
    }
    let generator = ring.reduce(primitive_root(units + 1)?);
    let mut values = transform(ring, sizes, a, generator)?;
    mul_each(ring, &mut values, &transform(ring, sizes, b.to_vec(), generator)?);
    scale(ring, &mut values, ring.inv_integer(sizes.iter().product::<usize>() as u64)?);
    transform(ring, sizes, values, ring.inv(generator)?)
}

/// Each turn transforms the slowest axis and makes it the fastest, so all are back in place at the end.
fn transform<W: Word>(
    ring: Ring<W>,
    sizes: &[usize],
    mut terms: Vec<W>,
    generator: W,
) -> Result<Vec<W>> {
    for &size in sizes.iter().rev() {
        let root = ring.pow(generator, ring.minus_one().wide() / size as u64);
        let width = terms.len() / size;
        if size <= MATRIX_SIZE_MAX {
            let mut values = zeros(terms.len());
            for (row, point) in values.chunks_mut(width).zip(ring.powers(W::ONE, root)) {
                terms
                    .chunks(width)
                    .zip(ring.powers(W::ONE, point))
                    .for_each(|(part, power)| add_scaled(ring, row, part, power));
            }
            terms = transposed(&values, width);
        } else {
            terms = transposed(&terms, width);
            for line in terms.chunks_mut(size) {
                line.copy_from_slice(&Poly::new(ring, &*line).eval_geometric(
                    W::ONE,
                    root,
                    size,
                )?);
            }
        }
    }
    Ok(terms)
}

/// One plain product, with room in each variable for twice its degree.
fn by_padding<W: Word>(ring: Ring<W>, sizes: &[usize], a: &[W], b: &[W]) -> Result<Vec<W>> {
    let len = sizes.iter().fold(1usize, |len, &size| len.saturating_mul(2 * size - 1));
    check_room(len, 4 * size_of::<W>())?;
    // An index, from one mixed radix to the other.
    let moved = |mut index: usize, is_padded: bool| {
        let (mut target, mut stride) = (0, 1);
        for &size in sizes {
            let (from, to) = if is_padded { (2 * size - 1, size) } else { (size, 2 * size - 1) };
            (target, stride, index) =
                (target + index % from % to * stride, stride * to, index / from);
        }
        target
    };
    let padded = |terms: &[W]| {
        let mut padded = zeros(len / 2 + 1);
        terms.iter().enumerate().for_each(|(k, &term)| padded[moved(k, false)] = term);
        padded
    };
    let mut c = zeros(a.len());
    for (k, term) in full(ring, &padded(a), &padded(b))?.into_iter().enumerate() {
        let sum = &mut c[moved(k, true)];
        *sum = ring.add(*sum, term);
    }
    Ok(c)
}
