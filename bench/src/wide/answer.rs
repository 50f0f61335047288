//! Results over a long modulus or a field, in a form that every contender shares.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use fpseries::{Factorization, Limbs, Poly, Residue, Series};

use super::kind::{Kind, Number};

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

impl<T: Number> Answer for Vec<T> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![self.iter().map(T::limbs).collect()]
    }
}

pub struct Single<T>(pub T);

impl<T: Number> Answer for Single<T> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        vec![self.0].lists()
    }
}

impl<M: Kind> Answer for Poly<M> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        self.into_coefficients().lists()
    }
}

impl<M: Kind> Answer for Series<M> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        self.into_coefficients().lists()
    }
}

/// The constant term of each factor.
impl<M: Kind> Answer for Factorization<M> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        self.factors.iter().map(|(factor, _)| factor.coefficient(0)).collect::<Vec<_>>().lists()
    }
}

/// Roots, which FLINT gives as linear factors.
pub struct Roots<M: Kind>(pub M, pub Vec<M::Element>);

impl<M: Kind> Answer for Roots<M> {
    fn lists(self) -> Vec<Vec<Limbs>> {
        Residue::from_words(self.0, &self.1)
            .into_iter()
            .map(|root| (-root).value())
            .collect::<Vec<_>>()
            .lists()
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
