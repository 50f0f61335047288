//! The Chinese remainder theorem for many primes, on a product tree.

use fpseries::{Residue, Ring};

use crate::{Natural, Result};

/// Primes in a leaf: their product, times their number, fits in 128 bits.
const LEAF: usize = 4;

pub(super) struct Basis {
    pub product: Natural,
    parts: Parts,
}

enum Parts {
    /// For each prime: itself, the inverse modulo it of all the other primes, and the others of
    /// this leaf.
    Leaf(Vec<(u32, u32, u128)>),
    /// The number of primes on the left, and the two halves.
    Halves(usize, Box<[Basis; 2]>),
}

impl Basis {
    /// Fails unless the primes are distinct.
    pub(super) fn new(primes: &[u32]) -> Result<Self> {
        let mut basis = Self::tree(primes);
        basis.invert_cofactors(&Natural::ONE)?;
        Ok(basis)
    }

    fn tree(primes: &[u32]) -> Self {
        if primes.len() <= LEAF {
            let product: u128 = primes.iter().map(|&p| u128::from(p)).product();
            return Self {
                product: product.into(),
                parts: Parts::Leaf(
                    primes.iter().map(|&p| (p, 0, product / u128::from(p))).collect(),
                ),
            };
        }
        let (left, right) = primes.split_at((primes.len() / 2).next_multiple_of(LEAF));
        let halves = [Self::tree(left), Self::tree(right)];
        Self {
            product: &halves[0].product * &halves[1].product,
            parts: Parts::Halves(left.len(), Box::new(halves)),
        }
    }

    /// `outside` is the product of the primes that are not here, modulo that of those that are.
    fn invert_cofactors(&mut self, outside: &Natural) -> Result<()> {
        match &mut self.parts {
            Parts::Leaf(primes) => {
                for (p, inverse, others) in primes {
                    let ring = Ring::<u32>::new((*p).into())?;
                    let cofactor =
                        Residue::new(ring, outside % *p) * Residue::new(ring, *others as i128);
                    *inverse = cofactor.inv()?.value();
                }
                Ok(())
            }
            Parts::Halves(_, halves) => {
                let [left, right] = &mut **halves;
                left.invert_cofactors(&(outside % &left.product * &right.product % &left.product))?;
                right.invert_cofactors(&(outside % &right.product * &left.product % &right.product))
            }
        }
    }

    /// The number below the product that is `residue(i)` modulo prime `i`.
    pub(super) fn combine(&self, residue: &impl Fn(usize) -> u32) -> Natural {
        self.sum(0, residue) % &self.product
    }

    fn sum(&self, first: usize, residue: &impl Fn(usize) -> u32) -> Natural {
        match &self.parts {
            Parts::Leaf(primes) => {
                let term = |(&(p, inverse, others), i): (&(u32, u32, u128), usize)| {
                    u128::from(u64::from(residue(i)) * u64::from(inverse) % u64::from(p)) * others
                };
                primes.iter().zip(first..).map(term).sum::<u128>().into()
            }
            Parts::Halves(count, halves) => {
                let [left, right] = &**halves;
                left.sum(first, residue) * &right.product
                    + right.sum(first + count, residue) * &left.product
            }
        }
    }
}
