use super::crt::primes_needed;
use super::*;
use crate::domain::Plan;
use crate::kernels::horner::evaluate;
use crate::kernels::interleaved::WAYS;
use crate::kernels::slices;
use crate::ntt::{Double, Family, Narrow, Word52};
use crate::release_memory;
use crate::support::terms::{resized, transposed};
use crate::testing::*;
use crate::{Error, Mod, Ring, Word, primitive_root};

/// Each kind of modulus that the engine tells apart.
const MODULI: [u128; 10] = [
    NTT_PRIME,
    641,
    WIDE_NTT_PRIMES[0],
    WIDE_NTT_PRIMES[1],
    WIDE_NTT_PRIMES[2],
    2,
    1_000_000_007,
    (1 << 32) - 5,
    (1 << 61) - 1,
    (1 << 64) - 59,
];

/// As `for_each_ring`, on every back end with every family.
macro_rules! on_every_engine {
    ($check:ident) => {
        for setting in Setting::exhaustive() {
            setting.run(|| {
                for modulus in MODULI {
                    match Ring::<u32>::new(modulus) {
                        Ok(ring) => $check(ring, &mut Rng(modulus as u64)),
                        Err(_) => $check(Ring::<u64>::of(modulus), &mut Rng(modulus as u64)),
                    }
                }
            });
        }
    };
}

fn terms_of<W: Word>(plan: &Plan<W>, pairs: &[Pair]) -> Vec<W> {
    let mut out = vec![W::ONE; pairs[0].0.size()];
    plan.sum_of_products(pairs, 0, &mut out);
    out
}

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
    let wide = [WIDE_NTT_PRIMES[0], 3 << 30 | 1, (1 << 61) - 1, (1 << 64) - (1 << 32) + 1];
    for_each_ring!([2, 17, 641, NTT_PRIME, 1_004_535_809, 469_762_049, 1_073_479_681], check);
    for_each_ring!(wide, check);
    assert_eq!(ntt(Mod::<15>, &[1, 2]), Err(Error::NotPrime { modulus: 15 }));
    assert!(matches!(ntt(Mod::<7>, &[1, 2, 3, 4]), Err(Error::InvalidArgument(_))));
    assert!(matches!(ntt(Mod::<7>, &[]), Err(Error::InvalidArgument(_))));
}

/// `−(1 + x + … + x^(size−1)) · b` modulo `x^size − 1` has every term `−b(1)`, at any size.
#[test]
fn spectra_obey_the_laws_of_their_polynomials_in_every_layout() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (size, count) in [(64, 1), (128, 8), (256, 19), (8192, 3)] {
            for plan in [Plan::<W>::new, Plan::<W>::for_few_products]
                .map(|new| new(ring, 2 * size, count * size).unwrap())
            {
                let b = rng.terms(ring, size - 3);
                let (a, product) = if size <= 128 {
                    let a = rng.terms(ring, size);
                    (a.clone(), plain_cyclic(ring, &a, &b, size))
                } else {
                    (vec![ring.minus_one(); size], vec![ring.neg(evaluate(ring, &b, W::ONE)); size])
                };
                let left = plan.forward(&a, size);
                let right = plan.forward(&b, size);
                let one = plan.forward(&[W::ONE], 2 * size);
                let terms = |spectrum: &Spectrum| terms_of(&plan, &[(spectrum, &one)]);
                let times = |mut terms: Vec<W>, factor: i64| {
                    slices::scale(ring, &mut terms, ring.signed(factor));
                    terms
                };
                assert_eq!(
                    terms_of(&plan, &vec![(&left, &plan.negated(&right)); count]),
                    times(product.clone(), -(count as i64)),
                    "{ring:?} {size}"
                );
                assert_eq!(terms(&plan.shifted(&right))[1..], resized(&b, size - 1));
                assert_eq!(
                    terms(&plan.upper_half(&[(&right, &one)])),
                    resized(&b, size)[size / 2..]
                );
                let halves = plan.upper_halves(&right, [&one, &plan.negated(&one)]);
                for (half, sign) in halves.iter().zip([1, -1]) {
                    assert_eq!(
                        slices::scaled(ring, &terms(half), plan.omitted_factor()),
                        times(resized(&b, size)[size / 2..].to_vec(), sign)
                    );
                }
                assert_eq!(terms(&plan.doubled(&left)), times(a, 2));
                assert_eq!(
                    terms(&plan.sum_and_double(&[(&left, &right)], &[])),
                    resized(&product, 2 * size)
                );
                let long = rng.terms(ring, 2 * size + 5);
                assert_eq!(
                    terms(&plan.forward(&long, size)),
                    plain_cyclic(ring, &long, &[W::ONE], size)
                );
            }
        }
    }
    on_every_engine!(check);
}

#[test]
fn interleaved_polynomials_are_multiplied_apart() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in [2, 4, 32] {
            let (size, plan) =
                (len * WAYS, Plan::<W>::interleaved(ring, 2 * len * WAYS, len).unwrap());
            let (a, b) = (rng.terms(ring, size), rng.terms(ring, size));
            let products =
                a.chunks(len).zip(b.chunks(len)).flat_map(|(a, b)| plain_cyclic(ring, a, b, len));
            let expected = transposed(&products.collect::<Vec<_>>(), len);
            let [a, b] = [a, b].map(|terms| plan.forward(&transposed(&terms, len), size));
            assert_eq!(terms_of(&plan, &[(&a, &b)]), expected, "{ring:?} {len}");
            let doubled = plan.sum_and_double(&[(&a, &b)], &[]);
            let one = plan.forward(&[W::ONE; WAYS], 2 * size);
            assert_eq!(terms_of(&plan, &[(&doubled, &one)]), resized(&expected, 2 * size));
        }
    }
    on_every_engine!(check);
}

/// The square of `n` terms that are all −1 is `1, 2, …, n, …, 2, 1`, which no other product is larger than.
#[test]
fn products_of_consecutive_lengths_are_right_on_every_engine() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in (33..140).chain((140..2200).step_by(61)) {
            let (size, split) = (transform_size(len), 1 + rng.below(len));
            let plan = Plan::<W>::for_few_products(ring, size, len).unwrap();
            let mut out = vec![W::ONE; len];
            let a = rng.terms(ring, split);
            let b = rng.terms(ring, len + 1 - split);
            let x = rng.unit(ring);
            plan.multiply(&a, &b, size, 0, &mut out);
            assert_eq!(
                evaluate(ring, &out, x),
                ring.mul(evaluate(ring, &a, x), evaluate(ring, &b, x)),
                "{ring:?} {len}"
            );
            let (start, mut middle) = (rng.below(len), vec![W::ONE; len]);
            plan.multiply_prepared(&a, &plan.prepare(&b, size), size, start, &mut middle[start..]);
            assert_eq!(middle[start..], out[start..]);

            let (n, minus_ones) = (len.div_ceil(2), vec![ring.minus_one(); len.div_ceil(2)]);
            plan.multiply(&minus_ones, &minus_ones, size, 0, &mut out[..2 * n - 1]);
            assert!(
                out.iter()
                    .zip((1..=n).chain((1..n).rev()))
                    .all(|(&term, k)| term == ring.integer(k)),
                "{ring:?} {len}"
            );
        }
    }
    on_every_engine!(check);
}

#[test]
fn the_largest_sum_is_recovered_at_each_number_of_primes() {
    /// Doubling a factor doubles the sum, so a short transform reaches the range of any primes.
    fn check<F: Family>(count: usize) {
        let size = 64;
        let range = F::CARRIERS[..count].iter().map(|&p| p.into() as f64).product::<f64>() / 2.0101;
        let doublings = (range.log2() as u32).saturating_sub(6 + 127).min(50);
        let ring = Ring::<u64>::of(
            ((range / (size << doublings) as f64).sqrt() as u128).min(1 << 64) & !1,
        );
        assert_eq!(primes_needed::<F>(ring.minus_one(), size << doublings), Some(count));
        let plan = Plan::<u64>::new(ring, size, size << doublings).unwrap();
        let full = plan.forward(&vec![ring.minus_one(); size], size);
        let large = (0..doublings)
            .fold(plan.forward(&vec![ring.minus_one(); size], size), |factor, _| {
                plan.doubled(&factor)
            });
        let expected = ring.integer(size << doublings);
        assert_eq!(terms_of(&plan, &[(&full, &large)]), vec![expected; size], "{count}");
        assert_eq!(
            terms_of(&plan, &[(&plan.negated(&full), &large)]),
            vec![ring.neg(expected); size]
        );
    }
    fn check_family<F: Family>() {
        (1..=F::CARRIERS.len()).for_each(check::<F>);
    }
    for setting in Setting::exhaustive() {
        setting.run(match setting.family {
            Some(FamilyName::Double) => check_family::<Double>,
            Some(FamilyName::Word52) => check_family::<Word52>,
            _ => check_family::<Narrow>,
        });
    }
}

#[test]
#[should_panic = "left == right"]
#[cfg(debug_assertions)]
fn a_spectrum_of_another_layout_is_refused() {
    let ring = Ring::<u32>::of(NTT_PRIME);
    let leaves = Plan::<u32>::for_few_products(ring, 64, 64).unwrap().forward(&[1], 64);
    Plan::<u32>::new(ring, 64, 64).unwrap().negated(&leaves);
}

#[test]
fn threads_share_nothing_and_memory_can_be_released_at_any_time() {
    let ring = Ring::<u32>::of(1_000_000_007);
    let (a, b) = (Rng(1).terms(ring, 70_000), Rng(2).terms(ring, 70_000));
    let expected = crate::convolve(ring, &a, &b).unwrap();
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                assert_eq!(crate::convolve(ring, &a, &b).unwrap(), expected);
                release_memory();
                assert_eq!(crate::convolve(ring, &a, &b).unwrap(), expected);
            });
        }
    });
}

#[test]
fn whole_sums_are_recovered_on_every_engine() {
    for setting in Setting::exhaustive() {
        setting.run(|| {
            for len in [1, 17, 150] {
                let (a, b) = ([vec![u64::MAX; len], vec![0, 1]].concat(), vec![u64::MAX; len]);
                let sums = crate::internal::convolve_words(&a, &b).unwrap();
                // k·(2^64 − 1)² = k·2^128 − 2k·2^64 + k
                let expected = (1..=len as u64).map(|k| [k, (2 * k).wrapping_neg(), k - 1]);
                assert!(sums.iter().copied().take(len).eq(expected));
                assert_eq!(sums[2 * len], [u64::MAX, 0, 0]);
            }
        });
    }
}
