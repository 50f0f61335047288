use super::*;
use crate::kernels::horner::evaluate;
use crate::kernels::slices::reduced;
use crate::support::parts::part;
use crate::support::terms::resized;
use crate::support::tuning::{
    SCHOOLBOOK_CARRIED_MAX, SCHOOLBOOK_CRT_MAX, SCHOOLBOOK_MAX, SCHOOLBOOK_WIDE_MAX,
};
use crate::testing::*;
use crate::{Mod, Mod64, Mod998244353, Mod1000000007, Ring, Word};

#[test]
fn products_match_the_definition_across_every_threshold() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let edges =
            [SCHOOLBOOK_MAX, SCHOOLBOOK_CARRIED_MAX, SCHOOLBOOK_CRT_MAX, SCHOOLBOOK_WIDE_MAX]
                .map(|max| max.get())
                .into_iter()
                .flat_map(|max| [(max, max), (max + 1, max + 1)]);
        let shapes = [
            (0, 3),
            (1, 1),
            (9, 13),
            (1, 700),
            (30, 600),
            (9, 5000),
            (15, 16),
            (292, 293),
            (293, 293),
            (170, 1500),
            (256, 257),
            (257, 257),
            (700, 420),
        ];
        for (n, m) in edges.chain(shapes) {
            let (a, b) = (rng.terms(ring, n), rng.terms(ring, m));
            assert_eq!(
                convolve(ring, &a, &b).unwrap(),
                plain_product(ring, &a, &b),
                "{ring:?} {n} {m}"
            );
            assert_eq!(
                convolve(ring, &a, &a).unwrap(),
                plain_product(ring, &a, &a),
                "{ring:?} {n}"
            );
            let (a, b) = (vec![ring.minus_one(); n], vec![ring.minus_one(); m]);
            assert_eq!(
                convolve(ring, &a, &b).unwrap(),
                plain_product(ring, &a, &b),
                "{ring:?} {n} {m}"
            );
        }
    }
    for_each_ring!(all_moduli(), check);
}

#[test]
fn every_length_in_a_sweep_is_right() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in (2..1100).step_by(3) {
            let split = 1 + rng.below(len - 1);
            let (a, b) = (rng.terms(ring, split), rng.terms(ring, len - split));
            assert_eq!(
                convolve(ring, &a, &b).unwrap(),
                plain_product(ring, &a, &b),
                "{ring:?} {len}"
            );
        }
    }
    for_each_ring!([NTT_PRIME, 1_000_000_007], check);
}

#[test]
fn long_products_agree_with_their_factors_at_random_points() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (n, m) in [
            (1 << 16, 1 << 16),
            (65_537, 65_537),
            (50_000, 40_001),
            (110_000, 100_000),
            (200_000, 900),
        ] {
            let (a, b) = (rng.terms(ring, n), rng.terms(ring, m));
            let (c, x) = (convolve(ring, &a, &b).unwrap(), rng.unit(ring));
            assert_eq!(
                evaluate(ring, &c, x),
                ring.mul(evaluate(ring, &a, x), evaluate(ring, &b, x))
            );
        }
        let minus_ones = vec![ring.minus_one(); 1 << 16];
        assert_eq!(convolve(ring, &minus_ones, &minus_ones).unwrap(), triangle(ring, 1 << 16));
    }
    for_each_ring!([NTT_PRIME, 641, 1_000_000_007, (1 << 64) - 59], check);
}

#[test]
fn partial_products_are_parts_of_the_whole() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for _ in 0..40 {
            let (n, m) = (rng.below(900), [rng.below(50), rng.below(400)][rng.below(2)]);
            let (a, b) = (rng.terms(ring, n), rng.terms(ring, m));
            let whole = plain_product(ring, &a, &b);
            let (start, len) = (rng.below(n + m + 9), rng.below(n + m + 9));
            let expected = resized(part(&whole, start, len), len);
            assert_eq!(middle(ring, &a, &b, start..start + len).unwrap(), expected);
            assert_eq!(convolve_low(ring, &a, &b, len).unwrap(), resized(&whole, len));
            let inner = part(&whole, n.min(m).saturating_sub(1), n.abs_diff(m) + 1);
            assert_eq!(convolve_middle(ring, &a, &b).unwrap(), inner);
            for period in [len + 1, 256] {
                let mut folded = vec![W::ZERO; period];
                whole
                    .chunks(period)
                    .for_each(|chunk| crate::kernels::slices::add(ring, &mut folded, chunk));
                assert_eq!(convolve_cyclic(ring, &a, &b, period).unwrap(), folded);
            }
            let prepared = PreparedFactor::new(ring, &b, rng.below(2000)).unwrap();
            assert_eq!(prepared.convolve(&a).unwrap(), whole);
            let lagged = |i: usize| {
                a[i..].iter().zip(&b).fold(W::ZERO, |sum, (&f, &g)| ring.add(sum, ring.mul(f, g)))
            };
            assert_eq!(correlate(ring, &a, &b).unwrap(), (0..n).map(lagged).collect::<Vec<_>>());
        }
    }
    for_each_ring!([NTT_PRIME, 10, 1_000_000_007, 1 << 64], check);
}

#[test]
fn products_past_the_longest_transform_are_done_in_blocks() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (n, m, start, len) in
            [(500, 300, 0, 799), (500, 300, 130, 400), (500, 60, 7, 500), (129, 65, 192, 1)]
        {
            let (a, b) = (rng.terms(ring, n), rng.terms(ring, m));
            let mut out = vec![W::ZERO; len];
            blocks::multiply_within(ring, &a, &b, start, &mut out, 128).unwrap();
            assert_eq!(out, plain_product(ring, &a, &b)[start..][..len]);
        }
    }
    for_each_ring!([NTT_PRIME, 641, 1 << 64], check);
}

fn triangle<W: Word>(ring: Ring<W>, n: usize) -> Vec<W> {
    (1..=n).chain((1..n).rev()).map(|k| ring.integer(k)).collect()
}

#[test]
fn inputs_that_have_broken_other_libraries() {
    for (modulus, term, n) in
        [(1_000_000_007, -1, 61), (641, 1, 61), (641, 1, 65), (NTT_PRIME, -1, 19)]
    {
        let ring = Ring::<u32>::of(modulus);
        let terms = vec![ring.signed(term); n];
        assert_eq!(convolve(ring, &terms, &terms.clone()).unwrap(), triangle(ring, n));
    }
    let mut binomial = vec![0; (1 << 22) + 1];
    (binomial[0], binomial[1 << 22]) = (1, 1);
    let square = convolve(Mod998244353, &binomial, &binomial).unwrap();
    let non_zero: Vec<_> = square.into_iter().enumerate().filter(|&(_, term)| term != 0).collect();
    assert_eq!(non_zero, [(0, 1), (1 << 22, 2), (1 << 23, 1)]);
    const M: u64 = u64::MAX - 58;
    assert_eq!(
        convolve(Mod64::<{ M as u128 }>, &[M - 1, M - 2], &[M - 3, M - 4]).unwrap(),
        [3, 10, 8]
    );
    assert_eq!(convolve_i64(&[2], &[1 << 62]).unwrap(), [1 << 63]);
}

#[test]
fn words_that_are_not_residues_are_reduced() {
    assert_eq!(convolve(Mod::<7>, &[u32::MAX; 2], &[15]).unwrap(), [3, 3]);
    assert_eq!(convolve(Mod1000000007, &[1_000_000_008; 300], &[1; 300]).unwrap()[299], 300);
}

#[test]
fn lengths_past_the_limit_are_refused() {
    let too_long = Error::TooLong { len: usize::MAX, limit: crate::MAX_LEN };
    assert_eq!(convolve_low(Mod998244353, &[1], &[1], usize::MAX), Err(too_long.clone()));
    assert_eq!(convolve_low(Mod998244353, &[1; 99], &[1; 99], usize::MAX), Err(too_long.clone()));
    assert_eq!(convolve_cyclic(Mod998244353, &[1], &[1], usize::MAX), Err(too_long));
}

#[test]
fn exact_products_are_right_or_overflow() {
    let rng = &mut Rng(1);
    for bits in [0, 3, 14, 29, 44, 59] {
        let mut terms =
            |len| -> Vec<i64> { (0..len).map(|_| rng.word() as i64 >> (63 - bits)).collect() };
        let (a, b) = (terms(300), terms(200));
        let mut expected = vec![0; 499];
        for (i, j) in (0..300).flat_map(|i| (0..200).map(move |j| (i, j))) {
            expected[i + j] += a[i] as i128 * b[j] as i128;
        }
        assert_eq!(convolve_i64(&a, &b).unwrap(), expected);
    }
    assert_eq!(convolve_i64(&[i64::MIN; 2], &[i64::MIN; 2]), Err(Error::Overflow { index: 1 }));
    assert_eq!(convolve_i64(&[i64::MIN; 4], &[1 << 62; 4]).unwrap()[3], i128::MIN);
    assert_eq!(convolve_u64(&[u64::MAX], &[u64::MAX]).unwrap(), [(u64::MAX as u128).pow(2)]);
    assert_eq!(convolve_u64(&[u64::MAX; 2], &[u64::MAX; 2]), Err(Error::Overflow { index: 1 }));
    assert_eq!(convolve_u64(&[], &[1]).unwrap(), []);
}

#[test]
fn powers_waste_no_product() {
    for (exponent, products) in [(1u64, 0), (2, 1), (3, 2), (8, 3), (15, 5), (255, 11), (1000, 13)]
    {
        let mut count = 0;
        let mut add = |a: &u64, b: &u64| {
            count += 1;
            Ok(a + b)
        };
        assert_eq!(power(&1, &exponent.into(), &mut add), Ok(exponent));
        assert_eq!(count, products, "{exponent}");
    }
}

#[test]
fn long_products_reduce_any_words_into_a_kept_vector() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let mut out = vec![W::ONE; 5];
        for (n, m) in [(20_000, 20_001), (0, 4), (300, 212), (100, 5000), (3, 3)] {
            let mut words = |len| -> Vec<W> {
                (0..len).map(|_| W::from_low([u64::MAX, rng.word()][rng.below(2)])).collect()
            };
            let (a, b) = (words(n), words(m));
            convolve_into(ring, &a, &b, &mut out).unwrap();
            assert_eq!(
                out,
                full(ring, &reduced(ring, &a), &reduced(ring, &b)).unwrap(),
                "{ring:?} {n}"
            );
        }
    }
    for_each_ring!(
        [NTT_PRIME, 65_537, WIDE_NTT_PRIMES[0], WIDE_NTT_PRIMES[2], 1_000_000_007, (1 << 61) - 1],
        check
    );
}

#[test]
fn a_constacyclic_product_is_the_remainder_of_the_whole() {
    let (ring, rng) = (Ring::<u32>::of(1_000_000_000), &mut Rng(1));
    for (n, m, len) in [(0, 3, 2), (1, 1, 1), (3, 2, 9), (20, 7, 3), (300, 256, 256)] {
        let (a, b) = (rng.terms(ring, n), rng.terms(ring, m));
        for c in [0, 1, 6, ring.minus_one()] {
            let mut expected = vec![0; len];
            for (k, term) in plain_product(ring, &a, &b).into_iter().enumerate() {
                expected[k % len] =
                    ring.mul_add(term, ring.pow(c, (k / len) as u64), expected[k % len]);
            }
            assert_eq!(crate::convolve_constacyclic(ring, &a, &b, len, c), Ok(expected));
        }
    }
    assert!(crate::convolve_constacyclic(ring, &[1], &[1], 0, 2).is_err());
}
