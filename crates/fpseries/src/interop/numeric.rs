//! `num-traits`, for constant moduli.
//!
//! `Inv` and `Pow` are left out. Their methods take `self`, so in a program that imports them they would
//! hide the inherent `inv` and `pow`, which return errors.

use num_traits::{One, Zero};

use crate::{Modulus, Poly, Residue};

macro_rules! identities {
    ($($type:ident)*) => {$(
        impl<M: Modulus + Default> Zero for $type<M> {
            fn zero() -> Self {
                Self::zero(M::default())
            }

            fn is_zero(&self) -> bool {
                *self == Self::zero(self.modulus())
            }
        }

        impl<M: Modulus + Default> One for $type<M> {
            fn one() -> Self {
                Self::one(M::default())
            }
        }
    )*};
}

identities!(Residue Poly);

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mod;

    #[test]
    fn generic_code_runs_on_residues_and_polynomials() {
        assert_eq!(num_traits::pow(Residue::new(Mod::<7>, 3), 6), One::one());
        assert_eq!(num_traits::pow(Poly::new(Mod::<3>, [1, 1]), 3), Poly::new(Mod, [1, 0, 0, 1]));
        assert!(Zero::is_zero(&(num_traits::one::<Poly<Mod<3>>>() * 3)));
        assert!(!Zero::is_zero(&(num_traits::zero::<Residue<Mod<3>>>() + 1)));
    }
}
