//! Seeded operands, each in our form and in FLINT's.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use fpseries::{Modulus, Poly, Ring, Series, Word};

use crate::flint::NmodPoly;

pub struct Draw<W: Word> {
    pub ring: Ring<W>,
    pub modulus: u64,
    hasher: DefaultHasher,
}

impl<W: Word> Draw<W> {
    pub fn new(modulus: u64, seed: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (modulus, seed).hash(&mut hasher);
        Self { ring: Ring::new(modulus.into()).expect("the modulus fits"), modulus, hasher }
    }

    pub fn below(&mut self, bound: u64) -> u64 {
        self.hasher.write_u8(0);
        ((u128::from(self.hasher.finish()) * u128::from(bound)) >> 64) as u64
    }

    /// A length whose logarithm is uniform.
    pub fn length(&mut self, range: Range<usize>) -> usize {
        let (start, fraction) =
            (range.start as f64, self.below(1 << 20) as f64 / f64::from(1 << 20));
        (start * (range.end as f64 / start).powf(fraction)) as usize
    }

    pub fn unit(&mut self) -> u64 {
        1 + self.below(self.modulus - 1)
    }

    /// The last one is not zero.
    pub fn terms(&mut self, len: usize) -> Vec<u64> {
        (1..=len).map(|k| if k < len { self.below(self.modulus) } else { self.unit() }).collect()
    }

    /// Distinct residues, if there are plenty.
    pub fn points(&mut self, len: usize) -> Option<Vec<u64>> {
        let (mut seen, modulus) = (HashSet::new(), self.modulus);
        let points = std::iter::repeat_with(|| self.below(modulus));
        (2 * len as u64 <= modulus).then(|| points.filter(|&x| seen.insert(x)).take(len).collect())
    }

    pub fn word(&self, residue: u64) -> W {
        self.ring.reduce(residue)
    }

    pub fn words(&self, residues: &[u64]) -> Vec<W> {
        residues.iter().map(|&residue| self.word(residue)).collect()
    }

    pub fn poly_of(&self, terms: &[u64]) -> (Poly<Ring<W>>, NmodPoly) {
        (Poly::new(self.ring, self.words(terms)), NmodPoly::new(self.modulus, terms))
    }

    pub fn poly(&mut self, len: usize) -> (Poly<Ring<W>>, NmodPoly) {
        let terms = self.terms(len);
        self.poly_of(&terms)
    }

    pub fn monic(&mut self, len: usize) -> (Poly<Ring<W>>, NmodPoly) {
        let mut terms = self.terms(len);
        terms[len - 1] = 1;
        self.poly_of(&terms)
    }

    /// A series with these `first` terms.
    pub fn series(&mut self, len: usize, first: &[u64]) -> (Series<Ring<W>>, NmodPoly) {
        let mut terms = self.terms(len);
        terms[..first.len()].copy_from_slice(first);
        let ours = Series::new(self.ring, self.words(&terms), len).expect("the series fits");
        (ours, NmodPoly::new(self.modulus, &terms))
    }
}
