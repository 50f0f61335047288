//! Operators written once, in terms of their checked twins.

/// Implements an operator and its assigning form, for values and references on either side.
macro_rules! checked_operators {
    ($type:ident: $trait:ident $method:ident $assign_trait:ident $assign:ident $checked:ident) => {
        impl<M: Modulus, Other: std::borrow::Borrow<$type<M>>> std::ops::$trait<Other>
            for &$type<M>
        {
            type Output = $type<M>;

            #[inline]
            #[track_caller]
            fn $method(self, other: Other) -> $type<M> {
                crate::support::error::or_panic($type::$checked(self, other.borrow()))
            }
        }

        impl<M: Modulus, Other: std::borrow::Borrow<$type<M>>> std::ops::$trait<Other>
            for $type<M>
        {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(self, other: Other) -> Self {
                crate::support::error::or_panic($type::$checked(&self, other.borrow()))
            }
        }

        impl<M: Modulus, Other: std::borrow::Borrow<$type<M>>> std::ops::$assign_trait<Other>
            for $type<M>
        {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: Other) {
                *self = crate::support::error::or_panic($type::$checked(self, other.borrow()));
            }
        }
    };
}

/// Implements negation, for values and references, as scaling by −1.
macro_rules! negation {
    ($type:ident) => {
        impl<M: Modulus> std::ops::Neg for &$type<M> {
            type Output = $type<M>;

            fn neg(self) -> $type<M> {
                self.scale(self.modulus().ring().minus_one())
            }
        }

        impl<M: Modulus> std::ops::Neg for $type<M> {
            type Output = Self;

            fn neg(self) -> Self {
                -&self
            }
        }
    };
}

pub(crate) use {checked_operators, negation};
