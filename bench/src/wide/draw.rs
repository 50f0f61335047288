//! Seeded operands over a long prime or an extension field.

use std::collections::HashSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use ark_ff::PrimeField;
use fpseries::{BigRing, Limbs, Poly, Series, UBig};

use super::kind::{Kind, Number};

/// The prime of so many bits: one of BLS12-381's two, or else the largest.
pub fn prime(bits: u64) -> BigRing {
    let below = |gap: u32| BigRing::new((UBig::ONE << bits as usize) - gap);
    let ring = match bits {
        255 => BigRing::from_limbs(&ark_bls12_381::Fr::MODULUS.0),
        381 => BigRing::from_limbs(&ark_bls12_381::Fq::MODULUS.0),
        _ => (1..)
            .step_by(2)
            .map(below)
            .find(|ring| ring.as_ref().map_or(true, |ring| ring.is_probable_prime()))
            .unwrap(),
    };
    ring.expect("the modulus is a long one")
}

/// A scalar is a constant polynomial, and a list of points is a polynomial's terms.
pub struct Operands<M: Kind> {
    pub ring: M,
    pub polys: Vec<Poly<M>>,
    /// The length of the case, which is a series' precision.
    pub n: usize,
}

impl<M: Kind> Operands<M> {
    pub fn series(&self, index: usize) -> Series<M> {
        self.polys[index].to_series(self.n).expect("the series fits")
    }
}

pub struct Draw<M: Kind> {
    pub ring: M,
    hasher: DefaultHasher,
}

impl<M: Kind> Draw<M> {
    pub fn new(ring: M, seed: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (ring, seed).hash(&mut hasher);
        Self { ring, hasher }
    }

    fn word(&mut self) -> u64 {
        self.hasher.write_u8(0);
        self.hasher.finish()
    }

    /// A length whose logarithm is uniform.
    pub fn length(&mut self, range: Range<usize>) -> usize {
        let (start, fraction) = (range.start as f64, self.word() as f64 / u64::MAX as f64);
        (start * (range.end as f64 / start).powf(fraction)) as usize
    }

    /// Endless elements that are not zero.
    fn units(&mut self) -> impl Iterator<Item = M::Element> {
        let units = self.ring.description().order - 1u8;
        std::iter::repeat_with(move || {
            let limbs: Vec<_> = (0..=units.as_words().len()).map(|_| self.word()).collect();
            Number::of((UBig::from(Limbs::from_limbs(&limbs)) % &units + 1u8).into())
        })
    }

    /// A polynomial of `len` terms, which starts with these.
    pub fn starting(&mut self, first: &[u64], len: usize) -> Poly<M> {
        let first = first.iter().map(|&term| Number::of(term.into()));
        Poly::new(self.ring, first.chain(self.units()).take(len).collect::<Vec<_>>())
    }

    /// One whose terms all differ, for a field with enough.
    pub fn points(&mut self, len: usize) -> Poly<M> {
        let (ring, mut seen) = (self.ring, HashSet::new());
        Poly::new(
            ring,
            self.units().filter(|x| seen.insert(x.clone())).take(len).collect::<Vec<_>>(),
        )
    }

    pub fn poly(&mut self, len: usize) -> Poly<M> {
        self.starting(&[], len)
    }

    pub fn polys(&mut self, lens: &[usize]) -> Vec<Poly<M>> {
        lens.iter().map(|&len| self.poly(len)).collect()
    }

    pub fn monic(&mut self, len: usize) -> Poly<M> {
        self.poly(len).monic().expect("the modulus is prime")
    }

    /// Two remainders, a modulus of `len` terms, and the inverse of its reversal.
    pub fn modular(&mut self, len: usize) -> Vec<Poly<M>> {
        let modulus = self.monic(len);
        let inverse =
            modulus.reverse(len).and_then(|f| f.to_series(len)?.inv()).expect("it is monic");
        vec![self.poly(len - 1), self.poly(len - 1), modulus, inverse.to_poly()]
    }
}
