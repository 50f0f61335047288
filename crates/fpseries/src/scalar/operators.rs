//! Operators written once, in terms of their checked twins.
//!
//! A type has one impl of each operator, for any [`Operand`](super::Operand). With more, the type of a
//! result would not be known until that of the right side was, and some programs would need annotations.

/// Implements an operator and its assigning form, for values and references on either side, and for
/// scalars. `constant` makes a scalar whole. The last method, if there is one, works in place.
macro_rules! operator {
    ($type:ident: $trait:ident $method:ident $assign_trait:ident $assign:ident $checked:ident $($in_place:ident)?) => {
        impl<M: Domain, Other: crate::Operand<$type<M>, M>> std::ops::$trait<Other> for &$type<M> {
            type Output = $type<M>;

            #[inline]
            #[track_caller]
            fn $method(self, other: Other) -> $type<M> {
                or_panic(match or_panic(other.side(self.modulus)) {
                    Side::Whole(other) => $type::$checked(self, other),
                    Side::Scalar(value) => $type::$checked(self, &self.constant(value)),
                })
            }
        }

        impl<M: Domain, Other: crate::Operand<$type<M>, M>> std::ops::$trait<Other> for $type<M> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(mut self, other: Other) -> Self {
                std::ops::$assign_trait::$assign(&mut self, other);
                self
            }
        }

        impl<M: Domain, Other: crate::Operand<$type<M>, M>> std::ops::$assign_trait<Other>
            for $type<M>
        {
            #[inline]
            #[track_caller]
            fn $assign(&mut self, other: Other) {
                operator!(@assign self other $trait $method $($in_place)?)
            }
        }

        operator!(@left $type $trait $method $checked, u32, $type<M>);
        operator!(@left $type $trait $method $checked, u32, &$type<M>);
        operator!(@left $type $trait $method $checked, u64, $type<M>);
        operator!(@left $type $trait $method $checked, u64, &$type<M>);
        #[cfg(feature = "big")]
        crate::big::left_operator!($type crate::BigRing, $trait $method: $type<crate::BigRing>, &$type<crate::BigRing>);
        #[cfg(feature = "fields")]
        crate::big::left_operator!($type crate::Field, $trait $method: $type<crate::Field>, &$type<crate::Field>);
    };
    (@assign $this:ident $other:ident $trait:ident $method:ident) => {
        *$this = std::ops::$trait::$method(&*$this, $other)
    };
    (@assign $this:ident $other:ident $trait:ident $method:ident $in_place:ident) => {
        or_panic($other.side($this.modulus).and_then(|side| $this.$in_place(side)))
    };
    (@left $type:ident $trait:ident $method:ident $checked:ident, $word:ty, $right:ty) => {
        impl<M: Domain<Element = $word>> std::ops::$trait<$right> for $word {
            type Output = $type<M>;

            #[inline]
            #[track_caller]
            fn $method(self, other: $right) -> $type<M> {
                std::ops::$trait::$method(other.constant(other.modulus.algebra().reduce(self.into())), other)
            }
        }
    };
}

/// Implements negation, for values and references, as a product by −1.
macro_rules! negation {
    ($type:ident) => {
        impl<M: Domain> std::ops::Neg for &$type<M> {
            type Output = $type<M>;

            fn neg(self) -> $type<M> {
                self.scale(self.modulus.algebra().minus_one())
            }
        }

        impl<M: Domain> std::ops::Neg for $type<M> {
            type Output = Self;

            fn neg(self) -> Self {
                -&self
            }
        }
    };
}

pub(crate) use {negation, operator};
