//! Seeded operands over a long prime.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use ark_ff::PrimeField;
use fpseries::{BigRing, Limbs, Poly, Series, UBig};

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
pub struct Operands {
    pub ring: BigRing,
    pub polys: Vec<Poly<BigRing>>,
    /// The length of the case, which is a series' precision.
    pub n: usize,
}

impl Operands {
    pub fn series(&self, index: usize) -> Series<BigRing> {
        self.polys[index].to_series(self.n).expect("the series fits")
    }
}

pub struct Draw {
    pub ring: BigRing,
    hasher: DefaultHasher,
}

impl Draw {
    pub fn new(ring: BigRing, seed: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (ring.bits(), seed).hash(&mut hasher);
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

    /// A polynomial of `len` terms, which starts with these.
    pub fn starting(&mut self, first: &[u64], len: usize) -> Poly<BigRing> {
        let (ring, width) = (self.ring, self.ring.bits().div_ceil(64) + 1);
        let random = |_| Limbs::from_limbs(&(0..width).map(|_| self.word()).collect::<Vec<_>>());
        let terms = first.iter().map(|&term| term.into()).chain((first.len()..len).map(random));
        Poly::new(ring, terms.collect::<Vec<_>>())
    }

    pub fn poly(&mut self, len: usize) -> Poly<BigRing> {
        self.starting(&[], len)
    }

    pub fn polys(&mut self, lens: &[usize]) -> Vec<Poly<BigRing>> {
        lens.iter().map(|&len| self.poly(len)).collect()
    }

    pub fn monic(&mut self, len: usize) -> Poly<BigRing> {
        self.poly(len).monic().expect("the modulus is prime")
    }

    /// Two remainders, a modulus of `len` terms, and the inverse of its reversal.
    pub fn modular(&mut self, len: usize) -> Vec<Poly<BigRing>> {
        let modulus = self.monic(len);
        let inverse =
            modulus.reverse(len).and_then(|f| f.to_series(len)?.inv()).expect("it is monic");
        vec![self.poly(len - 1), self.poly(len - 1), modulus, inverse.to_poly()]
    }
}
