//! Divides and interpolates over BLS12-381's scalar field, from arkworks' own elements, which also check the results.
//!
//! `cargo run --release --manifest-path bench/Cargo.toml --example bls12_381`

use ark_bls12_381::Fr;
use ark_ff::{BigInt, Field, PrimeField};
use fpseries::{BigRing, Limbs, Poly};

fn limbs(elements: &[Fr]) -> Vec<Limbs> {
    elements.iter().map(|element| Limbs::from_limbs(&element.into_bigint().0)).collect()
}

fn element(term: &Limbs) -> Fr {
    term.to_array().and_then(|limbs| Fr::from_bigint(BigInt(limbs))).expect("it is a residue")
}

/// Horner's rule, in arkworks' arithmetic.
fn value(f: &Poly<BigRing>, x: Fr) -> Fr {
    f.iter().rfold(Fr::from(0), |value, term| value * x + element(term))
}

fn main() -> fpseries::Result<()> {
    let field = BigRing::from_limbs(&Fr::MODULUS.0)?;
    let points: Vec<Fr> = (0..1000).map(|k| Fr::from(k * k + 1)).collect();
    let values: Vec<Fr> = (0..1000).map(|k| Fr::from(7).pow([k * k])).collect();
    let f = Poly::interpolate(field, &limbs(&points), &limbs(&values))?;
    assert!(points.iter().zip(&values).all(|(&x, &y)| value(&f, x) == y));

    // As in a proof that `f` has its values at the first ten points: the remainder is their interpolant.
    let vanishing = Poly::from_roots(field, &limbs(&points[..10]))?;
    let (quotient, remainder) = f.quo_rem(&vanishing)?;
    assert_eq!(remainder, Poly::interpolate(field, &limbs(&points[..10]), &limbs(&values[..10]))?);
    let z = Fr::from(5).pow([1000]);
    assert_eq!(value(&f, z), value(&quotient, z) * value(&vanishing, z) + value(&remainder, z));
    println!(
        "The quotient has {} terms, and its value at 5^1000 is {}.",
        quotient.coefficients().len(),
        value(&quotient, z)
    );
    Ok(())
}
