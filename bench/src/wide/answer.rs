//! Results over a long modulus, in a form that every contender shares.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use fpseries::{BigRing, Factorization, Limbs, Poly, Residue, Series};

/// A hash of lists of residues, without their last zeros, and without the last lists if they are empty.
pub fn digest(mut lists: Vec<Vec<Limbs>>, is_unordered: bool) -> u64 {
    for list in &mut lists {
        if is_unordered {
            list.sort();
        }
        list.truncate(list.iter().rposition(|term| *term != 0).map_or(0, |last| last + 1));
    }
    lists.truncate(lists.iter().rposition(|list| !list.is_empty()).map_or(0, |last| last + 1));
    BuildHasherDefault::<DefaultHasher>::new().hash_one(lists)
}

pub trait Answer {
    fn lists(self) -> Vec<Vec<Limbs>>;
}

impl Answer for Vec<Limbs> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![self]
    }
}

impl Answer for Limbs {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![vec![self]]
    }
}

impl Answer for Poly<BigRing> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![self.into_coefficients()]
    }
}

impl Answer for Series<BigRing> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![self.into_coefficients()]
    }
}

/// The constant term of each factor.
impl Answer for Factorization<BigRing> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![self.factors.iter().map(|(factor, _)| factor.coefficient(0)).collect()]
    }
}

/// Roots, which FLINT gives as linear factors.
pub struct Roots(pub BigRing, pub Vec<Limbs>);

impl Answer for Roots {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![self.1.iter().map(|root| (Residue::zero(self.0) - root).value()).collect()]
    }
}

impl<T: Answer, const N: usize> Answer for [T; N] {
    fn lists(self) -> Vec<Vec<Limbs>> {
        self.into_iter().flat_map(T::lists).collect()
    }
}

impl<T: Answer> Answer for fpseries::Result<T> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        self.expect("the operands suit the operation").lists()
    }
}
