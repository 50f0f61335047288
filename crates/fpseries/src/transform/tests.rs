use super::*;
use crate::coefficients::{self, evaluate, resized};
use crate::testing::*;
use crate::{Error, Mod, Mod64, Ring, Word, convolve_cyclic, primitive_root};

#[test]
fn the_public_transform_evaluates_at_powers_of_a_root_of_unity() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let order = ring.minus_one().wide();
        let generator = W::from_low(primitive_root(order + 1).unwrap());
        for len in (0..=order.trailing_zeros().min(13)).map(|bits| 1 << bits) {
            let terms = rng.terms(ring, len);
            let values = ntt(ring, &terms).unwrap();
            for k in [0, 1 % len, len / 2, len - 1, rng.below(len)] {
                assert_eq!(
                    values[k],
                    evaluate(ring, &terms, ring.pow(generator, order / len as u64 * k as u64))
                );
            }
            assert_eq!(inverse_ntt(ring, &values).unwrap(), terms);
        }
    }
    for_each_ring!([2, 17, 641, NTT_PRIME, 1_004_535_809, 469_762_049, 1_073_479_681], check);
    assert_eq!(ntt(Mod::<15>, &[1, 2]), Err(Error::NotPrime { modulus: 15 }));
    assert!(matches!(ntt(Mod::<7>, &[1, 2, 3, 4]), Err(Error::InvalidArgument(_))));
    assert!(matches!(ntt(Mod::<7>, &[]), Err(Error::InvalidArgument(_))));
    assert!(matches!(ntt(Mod64::<{ (1 << 61) - 1 }>, &[1, 2]), Err(Error::Unsupported(_))));
}

#[test]
fn spectra_obey_the_laws_of_their_polynomials_in_every_layout() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (size, count) in [(64, 1), (128, 8), (256, 19), (8192, 3)] {
            for plan in [Plan::new, Plan::for_few_products]
                .map(|new| new(ring, 2 * size, count * size).unwrap())
            {
                let (a, b) = (vec![ring.minus_one(); size], rng.terms(ring, size - 3));
                let product = convolve_cyclic(ring, &a, &b, size).unwrap();
                let product = if size < 300 { plain_cyclic(ring, &a, &b, size) } else { product };
                let terms = |pairs: &[Pair]| {
                    let mut out = vec![W::ZERO; pairs[0].0.size()];
                    plan.sum_of_products(pairs, 0, &mut out);
                    out
                };
                let (left, right, one) = (
                    plan.forward(&a, size),
                    plan.forward(&b, size),
                    plan.forward(&[W::ONE], 2 * size),
                );
                let mut multiple = product.clone();
                coefficients::scale(ring, &mut multiple, ring.neg(ring.integer(count)));
                assert_eq!(terms(&vec![(&left, &plan.negated(&right)); count]), multiple);
                assert_eq!(terms(&[(&plan.shifted(&right), &one)])[1..], resized(&b, size - 1));
                assert_eq!(
                    terms(&[(&plan.upper_half(&[(&right, &one)]), &one)]),
                    resized(&b, size)[size / 2..]
                );
                assert_eq!(terms(&[(&plan.doubled(&left), &one)]), vec![ring.signed(-2); size]);
                let doubled = plan.sum_and_double(&[(&left, &right)], &[]);
                assert_eq!(terms(&[(&doubled, &one)]), resized(&product, 2 * size));
            }
        }
    }
    for_each_ring!([NTT_PRIME, 1_073_479_681, 641, 2, 1_000_000_007, 1 << 32, 1 << 64], check);
}

fn plain_cyclic<W: Word>(ring: Ring<W>, a: &[W], b: &[W], size: usize) -> Vec<W> {
    let mut folded = vec![W::ZERO; size];
    plain_product(ring, a, b)
        .chunks(size)
        .for_each(|chunk| coefficients::add(ring, &mut folded, chunk));
    folded
}

#[test]
fn the_largest_sum_is_recovered_at_each_number_of_primes() {
    let size = 64;
    for count in 1..=4 {
        let range: f64 = CRT_PRIMES[..count].iter().map(|&p| p as f64).product();
        let ring = Ring::<u64>::of((range / 2.0101 / size as f64).sqrt() as u128 | 1);
        let plan = Plan::new(ring, size, size).unwrap();
        assert_eq!(plan.count, count);
        let full = plan.forward(&vec![ring.minus_one(); size], size);
        for (factor, expected) in [(&full, 64), (&plan.negated(&full), ring.neg(64))] {
            let mut out = vec![0; size];
            plan.sum_of_products(&[(&full, factor)], 0, &mut out);
            assert_eq!(out, vec![expected; size]);
        }
    }
}

#[test]
fn threads_share_nothing_and_memory_can_be_released_at_any_time() {
    let ring = Ring::<u32>::of(1_000_000_007);
    let (a, b) = (Rng(1).terms(ring, 70_000), Rng(2).terms(ring, 70_000));
    let expected = crate::convolve(ring, &a, &b);
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                assert_eq!(crate::convolve(ring, &a, &b), expected);
                release_memory();
                assert_eq!(crate::convolve(ring, &a, &b), expected);
            });
        }
    });
}
