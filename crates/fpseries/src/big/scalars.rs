//! Long integers as scalars, operands and exponents.

use dashu_int::{IBig, Sign, UBig};

use super::limbs::Limbs;
use super::ring::BigRing;
use crate::Result;
use crate::modular::Exponent;
use crate::scalar::{Operand, Reducible, Side};

macro_rules! scalars {
    ($($integer:ident $reduce:ident),*) => {$(
        impl Reducible<BigRing> for &$integer {
            fn word_in(self, modulus: BigRing) -> Result<Limbs> {
                Ok(modulus.$reduce(self))
            }
        }

        impl<T> Operand<T, BigRing> for &$integer {
            fn side(&self, modulus: BigRing) -> Result<Side<'_, T, Limbs>> {
                self.word_in(modulus).map(Side::Scalar)
            }
        }

        impl From<$integer> for Exponent {
            fn from(integer: $integer) -> Self {
                Self::from(&integer)
            }
        }
    )*};
}

scalars!(Limbs residue, UBig reduce, IBig reduce_signed);

impl From<&Limbs> for Exponent {
    fn from(integer: &Limbs) -> Self {
        Self::from_le_bytes(false, &integer.to_le_bytes())
    }
}

impl From<&UBig> for Exponent {
    fn from(integer: &UBig) -> Self {
        Self::from_le_bytes(false, &integer.to_le_bytes())
    }
}

impl From<&IBig> for Exponent {
    fn from(integer: &IBig) -> Self {
        let (sign, magnitude) = integer.clone().into_parts();
        Self::from_le_bytes(sign == Sign::Negative, &magnitude.to_le_bytes())
    }
}

/// Lets a `u64` stand on the left of an operator. It is the only type that may, so a literal needs no suffix.
macro_rules! left_operator {
    ($type:ident $domain:ty, $trait:ident $method:ident: $($right:ty),*) => {$(
        impl std::ops::$trait<$right> for u64 {
            type Output = $type<$domain>;

            #[inline]
            #[track_caller]
            fn $method(self, other: $right) -> Self::Output {
                std::ops::$trait::$method(other.constant(crate::domain::Algebra::reduce(other.modulus, self)), other)
            }
        }
    )*};
}

pub(crate) use left_operator;
