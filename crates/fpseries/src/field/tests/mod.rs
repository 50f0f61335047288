//! Fields against plain code on dashu's integers, and their algorithms against that arithmetic.

mod algorithms;
mod arithmetic;

use crate::domain::Algebra;
use crate::support::term::Term;
use crate::testing::laws::Plainly;
use crate::{Field, FieldNumber, UBig};

const GOLDILOCKS: u64 = u64::MAX - (1 << 32) + 2;

fn field(p: u64, k: usize) -> Field {
    Field::new(p, k).unwrap()
}

fn long_quadratic() -> Field {
    Field::new((UBig::ONE << 255) - 19u8, 2).unwrap()
}

/// A field of degree `k` whose modulus has no gap: the default one, moved.
fn dense(p: u64, k: usize) -> Field {
    let modulus = field(p, k).modulus();
    let moved = modulus.shift(FieldNumber::ONE).unwrap().reverse(k + 1).unwrap();
    Field::with_modulus(p, moved.iter().map(UBig::from)).unwrap()
}

/// One of each form.
fn fields() -> Vec<Field> {
    let small = [(2, 1), (2, 8), (3, 5), (251, 2), (2, 64), (2, 100), (2_013_265_921, 4), (3, 22)];
    small.map(|(p, k)| field(p, k)).into_iter().chain([long_quadratic()]).collect()
}

/// A product at a time, which [`arithmetic`] checks.
impl Plainly for FieldNumber {
    fn product(field: Field, a: &[Self], b: &[Self]) -> Vec<Self> {
        let mut product = vec![Self::ZERO; (a.len() + b.len()).saturating_sub(1)];
        for (i, a) in a.iter().enumerate() {
            product[i..].iter_mut().zip(b).for_each(|(sum, b)| *sum = field.mul_add(a, b, sum));
        }
        product
    }

    fn value(field: Field, terms: &[Self], x: &Self) -> Self {
        terms.iter().rfold(Self::ZERO, |value, term| field.mul_add(&value, x, term))
    }
}
