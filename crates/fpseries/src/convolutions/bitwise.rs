//! Convolutions over the bits of the indices.

use super::factors;
use crate::modular::slices::{add, mul_each, reduced, scale, sub, transposed};
use crate::modular::{Modulus, Ring, Word};
use crate::{Error, Result};

/// A square of so many words fits the first-level cache. Its transpose turns the low bits of an index
/// into high ones, whose butterflies take whole vectors.
const SQUARE: usize = 1 << 12;
const SIDE: usize = 1 << 6;

/// An operation on bits, and the transform that turns its convolution into a product term by term.
///
/// # Examples
/// ```
/// use fpseries::Mod998244353;
/// use fpseries::convolutions::Bitwise;
///
/// let subset_sums = Bitwise::Or.transform(Mod998244353, &[1, 2, 3, 4])?;
/// assert_eq!(subset_sums, [1, 3, 4, 10]);
/// assert_eq!(Bitwise::Or.inverse_transform(Mod998244353, &subset_sums)?, [1, 2, 3, 4]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bitwise {
    /// Its transform sums over supersets.
    And,
    /// Its transform sums over subsets.
    Or,
    /// Its transform is Walsh and Hadamard's.
    Xor,
}

/// The number of bits in an index.
pub(super) fn index_bits(len: usize) -> Result<usize> {
    let wrong = Error::InvalidArgument("the length must be a power of two");
    if len.is_power_of_two() { Ok(len.ilog2() as usize) } else { Err(wrong) }
}

impl Bitwise {
    /// The transform, in O(n log n) time.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the length is a power of two.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::convolutions::Bitwise;
    ///
    /// assert_eq!(Bitwise::And.transform(P, &[1, 2, 3, 4])?, [10, 6, 7, 4]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn transform<M: Modulus>(self, modulus: M, terms: &[M::Word]) -> Result<Vec<M::Word>> {
        index_bits(terms.len())?;
        let mut terms = reduced(modulus.ring(), terms).into_owned();
        self.forward(modulus.ring(), &mut terms);
        Ok(terms)
    }

    /// The terms with this transform. Takes O(n log n) time.
    ///
    /// # Errors
    /// [`Error::InvalidArgument`] unless the length is a power of two. For `Xor`,
    /// [`Error::NotInvertible`] unless the length is a unit.
    ///
    /// # Examples
    /// ```
    /// use fpseries::Mod998244353 as P;
    /// use fpseries::convolutions::Bitwise;
    ///
    /// assert_eq!(Bitwise::Xor.inverse_transform(P, &[3, 1])?, [2, 1]);
    /// # Ok::<(), fpseries::Error>(())
    /// ```
    pub fn inverse_transform<M: Modulus>(
        self,
        modulus: M,
        values: &[M::Word],
    ) -> Result<Vec<M::Word>> {
        index_bits(values.len())?;
        let mut terms = reduced(modulus.ring(), values).into_owned();
        self.backward(modulus.ring(), &mut terms)?;
        Ok(terms)
    }

    pub(super) fn forward<W: Word>(self, ring: Ring<W>, terms: &mut [W]) {
        match self {
            Self::And => each_bit(terms, &mut |low, high| add(ring, low, high)),
            Self::Or => each_bit(terms, &mut |low, high| add(ring, high, low)),
            Self::Xor => {
                let mut difference = Vec::new();
                each_bit(terms, &mut |low, high| {
                    low.clone_into(&mut difference);
                    sub(ring, &mut difference, high);
                    add(ring, low, high);
                    high.copy_from_slice(&difference);
                });
            }
        }
    }

    pub(super) fn backward<W: Word>(self, ring: Ring<W>, values: &mut [W]) -> Result<()> {
        match self {
            Self::And => each_bit(values, &mut |low, high| sub(ring, low, high)),
            Self::Or => each_bit(values, &mut |low, high| sub(ring, high, low)),
            Self::Xor => {
                scale(ring, values, ring.inv_integer(values.len() as u64)?);
                self.forward(ring, values);
            }
        }
        Ok(())
    }

    fn convolve<W: Word>(self, ring: Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>> {
        let [mut a, mut b] = factors(ring, a, b)?;
        index_bits(a.len())?;
        self.forward(ring, &mut a);
        self.forward(ring, &mut b);
        mul_each(ring, &mut a, &b);
        self.backward(ring, &mut a)?;
        Ok(a)
    }
}

/// For each bit, calls `butterfly` on runs of terms without it, beside those with it.
fn each_bit<W: Word>(terms: &mut [W], butterfly: &mut impl FnMut(&mut [W], &mut [W])) {
    if terms.len() == SQUARE {
        for _ in 0..2 {
            each_bit_from(SIDE, terms, butterfly);
            terms.copy_from_slice(&transposed(terms, SIDE));
        }
    } else if terms.len() < SQUARE {
        each_bit_from(1, terms, butterfly);
    } else {
        let (low, high) = terms.split_at_mut(terms.len() / 2);
        each_bit(low, butterfly);
        each_bit(high, butterfly);
        low.chunks_mut(SQUARE)
            .zip(high.chunks_mut(SQUARE))
            .for_each(|(low, high)| butterfly(low, high));
    }
}

fn each_bit_from<W>(
    mut half: usize,
    terms: &mut [W],
    butterfly: &mut impl FnMut(&mut [W], &mut [W]),
) {
    while half < terms.len() {
        for block in terms.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            butterfly(low, high);
        }
        half *= 2;
    }
}

/// The convolution over `i & j`, in O(n log n) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless both have one length, a power of two.
///
/// # Examples
/// ```
/// assert_eq!(fpseries::convolutions::and(fpseries::Mod998244353, &[1, 2], &[3, 4])?, [13, 8]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn and<M: Modulus>(modulus: M, a: &[M::Word], b: &[M::Word]) -> Result<Vec<M::Word>> {
    Bitwise::And.convolve(modulus.ring(), a, b)
}

/// The convolution over `i | j`, in O(n log n) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless both have one length, a power of two.
///
/// # Examples
/// ```
/// assert_eq!(fpseries::convolutions::or(fpseries::Mod998244353, &[1, 2], &[3, 4])?, [3, 18]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn or<M: Modulus>(modulus: M, a: &[M::Word], b: &[M::Word]) -> Result<Vec<M::Word>> {
    Bitwise::Or.convolve(modulus.ring(), a, b)
}

/// The convolution over `i ^ j`, in O(n log n) time.
///
/// # Errors
/// [`Error::InvalidArgument`] unless both have one length, a power of two.
/// [`Error::NotInvertible`] for an even modulus, past one term.
///
/// # Examples
/// ```
/// assert_eq!(fpseries::convolutions::xor(fpseries::Mod998244353, &[1, 2], &[3, 4])?, [11, 10]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn xor<M: Modulus>(modulus: M, a: &[M::Word], b: &[M::Word]) -> Result<Vec<M::Word>> {
    Bitwise::Xor.convolve(modulus.ring(), a, b)
}
