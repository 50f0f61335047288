//! Convolutions over the bits of the indices.

use super::factors;
use crate::kernels::hypercube::{
    ADD_SUBSETS, ADD_SUPERSETS, HADAMARD, SUB_SUBSETS, SUB_SUPERSETS, along_each_bit,
};
use crate::kernels::slices::{mul_each, reduced, scale};
use crate::modular::{Modulus, Ring, Word};
use crate::{Error, Result};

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

    fn forward<W: Word>(self, ring: Ring<W>, terms: &mut [W]) {
        match self {
            Self::And => along_each_bit::<W, ADD_SUPERSETS>(ring, terms),
            Self::Or => along_each_bit::<W, ADD_SUBSETS>(ring, terms),
            Self::Xor => along_each_bit::<W, HADAMARD>(ring, terms),
        }
    }

    fn backward<W: Word>(self, ring: Ring<W>, values: &mut [W]) -> Result<()> {
        match self {
            Self::And => along_each_bit::<W, SUB_SUPERSETS>(ring, values),
            Self::Or => along_each_bit::<W, SUB_SUBSETS>(ring, values),
            Self::Xor => {
                scale(ring, values, ring.inv_integer(values.len() as u64)?);
                self.forward(ring, values);
            }
        }
        Ok(())
    }

    fn convolve<W: Word>(self, ring: Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>> {
        let (mut a, mut b) = factors(ring, a, b)?;
        index_bits(a.len())?;
        self.forward(ring, &mut a);
        self.forward(ring, &mut b);
        mul_each(ring, &mut a, &b);
        self.backward(ring, &mut a)?;
        Ok(a)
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
