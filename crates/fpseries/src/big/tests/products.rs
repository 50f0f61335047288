use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::{BigRing, Limbs, awkward_rings, in_each_setting, near_power, operands, plain_product};
use crate::domain::{Algebra, Linear, Plan};
use crate::ntt::Layout;
use crate::simd::Backend;
use crate::testing::Rng;
use crate::transform::{many_primes, primes_for};
use crate::{PreparedFactor, convolve, convolve_cyclic, convolve_low, convolve_middle};

#[test]
fn each_kind_of_product_matches_the_plain_one() {
    let shapes = [(1, 1), (5, 3), (24, 24), (70, 59), (300, 9), (33, 32), (330, 40)];
    let cases =
        awkward_rings().into_iter().zip(shapes.into_iter().cycle()).flat_map(|(ring, (n, m))| {
            let rng = &mut Rng(3);
            let pairs = operands(ring, rng, n).into_iter().zip(operands(ring, rng, m));
            pairs.map(move |(a, b)| {
                (ring, plain_product(ring, &a, &b), plain_product(ring, &b, &b), a, b)
            })
        });
    let cases: Vec<_> = cases.collect();
    in_each_setting(|_| {
        for (ring, product, square, a, b) in &cases {
            let (ring, n, m) = (*ring, a.len(), b.len());
            assert_eq!(&convolve(ring, a, b).unwrap(), product, "{ring:?}");
            assert_eq!(&convolve(ring, b, b).unwrap(), square);
            assert_eq!(convolve_low(ring, a, b, m).unwrap(), product[..m]);
            assert_eq!(convolve_middle(ring, a, b).unwrap(), product[m - 1..n]);
            assert_eq!(
                convolve_cyclic(ring, a, b, n).unwrap(),
                ring.sum(&product[..n], &product[n..])
            );
            assert_eq!(&PreparedFactor::new(ring, b, n).unwrap().convolve(a).unwrap(), product);
        }
    });
}

/// Every sum is as large as its plan allows, of either sign.
fn check_extreme_sums(ring: BigRing, size: usize) {
    let (largest, mut out) = (vec![ring.minus_one(); size], vec![Limbs::ZERO; 5]);
    for plan in [Plan::new, Plan::for_few_products].map(|new| new(ring, size, 2 * size).unwrap()) {
        let spectrum = plan.forward(&largest, size);
        for (factor, sign) in [(plan.shifted(&spectrum), 1), (plan.negated(&spectrum), -1)] {
            plan.sum_of_products(&[(&spectrum, &factor); 2], 3, &mut out);
            assert_eq!(out, vec![ring.signed(sign * 2 * size as i64); 5], "{ring:?}");
        }
    }
}

#[test]
fn sums_of_either_sign_fill_their_primes() {
    let rings = awkward_rings();
    in_each_setting(|_| {
        // One of each 25 sizes leaves its last prime no spare bits.
        let sizes = (65..91).map(|bits| near_power(bits, -1));
        rings.iter().copied().chain(sizes).for_each(|ring| check_extreme_sums(ring, 32));
    });
}

#[test]
fn long_products_have_the_right_values() {
    in_each_setting(|setting| {
        let (ring, rng) = (near_power(255, -19), &mut Rng(4));
        let len = if setting.is_lowered { 700 } else { 5000 };
        let (a, b, x) =
            (ring.random_terms(rng, len), ring.random_terms(rng, len + 7), ring.random(rng));
        let [a_value, b_value, value] = [&a, &b, &convolve(ring, &a, &b).unwrap()]
            .map(|terms| super::plain_value(ring, terms, &x));
        assert_eq!(ring.mul(&a_value, &b_value), value);
    });
}

#[test]
fn long_moduli_reach_the_limit() {
    let ring = near_power(BigRing::MAX_BITS, -1);
    let ([a, b], mut out) = (operands(ring, &mut Rng(5), 3), vec![Limbs::ZERO; 5]);
    let product = plain_product(ring, &a, &b);
    Plan::for_few_products(ring, 32, 3).unwrap().multiply(&a, &b, 32, 0, &mut out);
    assert!(out == product && convolve(ring, &a, &b).unwrap() == product);
}

#[test]
fn long_sums_have_enough_primes() {
    let most = near_power(BigRing::MAX_BITS, 0).sum_bits(usize::MAX);
    for backend in [Backend::available()[0].1, Backend::best().halved()] {
        let primes = many_primes(primes_for(most, backend), 32, Layout::Leaves, backend).primes();
        let mut product = UBig::ONE;
        let bits: Vec<_> = primes.iter().map(|&p| (product *= p, product.bit_len()).1).collect();
        assert!(
            primes.len() < 2730
                && (1..=most).all(|needed| bits[primes_for(needed, backend) - 1] > needed)
        );
    }
}
