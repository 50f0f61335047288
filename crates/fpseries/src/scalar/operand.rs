//! What a function takes as a scalar, and what an operator takes on its right.

#[cfg(doc)]
use super::Residue;
use crate::Result;
use crate::domain::{Algebra, Domain};
use crate::support::error::or_panic;

/// A number modulo `M`: a [`Residue`], a reference to one, or any primitive integer, which is reduced. The
/// trait is sealed.
///
/// # Examples
/// ```
/// use fpseries::{Mod, Poly, Residue};
///
/// let mut f = Poly::zero(Mod::<7>);
/// f.set_coefficient(0, -1)?;
/// f.set_coefficient(2, Residue::new(Mod, 3))?;
/// assert_eq!(f.coefficients(), [6, 0, 3]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub trait Scalar<M: Domain>: Reducible<M> {}

impl<M: Domain, T: Reducible<M>> Scalar<M> for T {}

#[doc(hidden)]
pub trait Reducible<M: Domain>: Copy {
    /// The residue, unless this has another modulus.
    fn word_in(self, modulus: M) -> Result<M::Element>;
}

/// The residue modulo a constant.
#[inline]
pub(crate) fn constant_word<M: Domain + Default>(scalar: impl Scalar<M>) -> M::Element {
    or_panic(scalar.word_in(M::default()))
}

/// What may stand on the right of an operator whose left side is a `T` modulo `M`: another `T`, a
/// reference to one, or a [`Scalar`]. The trait is sealed.
///
/// On the left of a `T`, a scalar is a word of the modulus. A literal there has just one possible type, so
/// the result can be used at once. A residue `c` goes on the left as `c.value()`.
///
/// # Examples
/// ```
/// use fpseries::{Mod998244353 as P, Poly, Residue};
///
/// let (x, half) = (Poly::x(P), Residue::new(P, 1) / 2);
/// assert_eq!((1 + 3 * &x).degree(), Some(1));
/// assert_eq!((&x * -2 + 4usize) * half, 2 - &x);
/// assert_eq!(half.value() * &x, &x / 2);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot stand on the right of a `{T}`",
    note = "to the left of a polynomial or a series, write a residue `c` as `c.value()`"
)]
pub trait Operand<T, M: Domain> {
    #[doc(hidden)]
    fn side(&self, modulus: M) -> Result<Side<'_, T, M::Element>>;
}

#[doc(hidden)]
#[derive(Debug)]
pub enum Side<'a, T, E> {
    Whole(&'a T),
    /// A residue of the left side's modulus.
    Scalar(E),
}

macro_rules! integer_operands {
    ($($integer:ty)*) => {$(
        impl<M: Domain> Reducible<M> for $integer {
            #[inline]
            #[allow(unused_comparisons)]
            fn word_in(self, modulus: M) -> Result<M::Element> {
                Ok(modulus.algebra().of_magnitude(self < 0, self.abs_diff(0) as u128))
            }
        }

        impl<T, M: Domain> Operand<T, M> for $integer {
            #[inline]
            fn side(&self, modulus: M) -> Result<Side<'_, T, M::Element>> {
                self.word_in(modulus).map(Side::Scalar)
            }
        }
    )*};
}

integer_operands!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

/// Lets a type that has coefficients take itself, and residues, as operands.
macro_rules! operands {
    ($type:ident) => {
        impl<M: Domain, Other: std::borrow::Borrow<$type<M>>> crate::Operand<$type<M>, M>
            for Other
        {
            #[inline]
            fn side(&self, _: M) -> Result<Side<'_, $type<M>, M::Element>> {
                Ok(Side::Whole(self.borrow()))
            }
        }
        operands!($type: crate::Residue<M>, &crate::Residue<M>);
    };
    ($type:ident: $($residue:ty),*) => {$(
        impl<M: Domain> crate::Operand<$type<M>, M> for $residue {
            #[inline]
            fn side(&self, modulus: M) -> Result<Side<'_, $type<M>, M::Element>> {
                crate::scalar::Reducible::word_in(std::borrow::Borrow::<crate::Residue<M>>::borrow(self), modulus).map(Side::Scalar)
            }
        }
    )*};
}

pub(crate) use operands;
