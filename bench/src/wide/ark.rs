//! ark-poly, over BLS12-381's scalar field. It has no inverse, gcd or roots, and no fast product for the other primes.

use ark_bls12_381::Fr;
use ark_ff::{BigInt, PrimeField};
use ark_poly::univariate::DensePolynomial;
use ark_poly::{DenseUVPolynomial, Polynomial};
use fpseries::{BigRing, Limbs};

use super::answer::digest;
use super::draw::Operands;
use crate::timing::Contender;

/// Its quadratic product may be the faster one up to this length.
const NAIVE_MAX: usize = 128;

pub fn contenders(name: &str, operands: &Operands<BigRing>) -> Vec<Contender<'static>> {
    if Limbs::from(operands.ring.value()).as_limbs() != Fr::MODULUS.0 {
        return Vec::new();
    }
    let element = |term: &Limbs| {
        term.to_array().and_then(|limbs| Fr::from_bigint(BigInt(limbs))).expect("it is a residue")
    };
    let poly = |i: usize| {
        DensePolynomial::from_coefficients_vec(operands.polys[i].iter().map(element).collect())
    };
    let contender = |name, run: fn(&DensePolynomial<Fr>, &DensePolynomial<Fr>) -> Vec<Fr>| {
        let (f, g, limbs) =
            (poly(0), poly(1), |term: &Fr| Limbs::from_limbs(&term.into_bigint().0));
        Contender::new(
            name,
            move || run(&f, &g),
            |terms| digest(vec![terms.iter().map(limbs).collect()], false),
        )
    };
    match name {
        "mul" => {
            let naive = (operands.n <= NAIVE_MAX)
                .then(|| contender("ark-poly naive", |f, g| f.naive_mul(g).coeffs));
            [contender("ark-poly", |f, g| (f * g).coeffs)].into_iter().chain(naive).collect()
        }
        "eval" => {
            vec![contender("ark-poly", |f, points| points.iter().map(|x| f.evaluate(x)).collect())]
        }
        _ => Vec::new(),
    }
}
