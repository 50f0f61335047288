//! The scalar and quadratic kernels, against the language's own remainder.

use super::rows::add_combination;
use super::sums::Combination;
use super::sums::Scaler;
use super::{feedback, horner, schoolbook};
use crate::Error;
use crate::domain::Quadratic;
use crate::modular::{Mod, Ring, Word, gcd};
use crate::scalar::{Factorials, Reciprocals};
use crate::simd::MAX_WIDTH;
use crate::testing::*;

fn plain_dot<W: Word>(ring: Ring<W>, pairs: impl IntoIterator<Item = (W, W)>) -> W {
    let product = |(a, b): (W, W)| u128::from(a.wide()) * u128::from(b.wide()) % ring.size();
    W::from_low((pairs.into_iter().map(product).sum::<u128>() % ring.size()) as u64)
}

/// Each length twice: with random terms, and with all at their maximum.
fn operands<W: Word>(
    ring: Ring<W>,
    rng: &mut Rng,
    lens: impl Iterator<Item = usize>,
) -> Vec<[Vec<W>; 2]> {
    lens.flat_map(|len| {
        [[rng.terms(ring, len), rng.terms(ring, len)], [0, 1].map(|_| vec![ring.minus_one(); len])]
    })
    .collect()
}

fn moduli() -> Vec<u128> {
    [
        &all_moduli()[..],
        &[(1 << 31) - 1, (1 << 31) - 2, 1 << 56, (1 << 62) - 1, 1 << 62, (1 << 63) + 1, 3 << 62],
    ]
    .concat()
}

#[test]
fn sums_scalers_and_inverses_are_exact() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for [a, b] in operands(ring, rng, (4..70).chain([1000])) {
            let pairs = || a.iter().copied().zip(b.iter().copied());
            assert_eq!(ring.dot(&a, &b), plain_dot(ring, pairs()), "{ring:?}");
            let mirrored = plain_dot(ring, a.iter().copied().zip(a.iter().rev().copied()));
            assert_eq!([ring.dot_mirrored(&a), ring.dot_reversed(&a, &a)], [mirrored; 2]);
            let combination = Combination::new(ring, [a[0], a[1], a[2], a[3]]);
            assert_eq!(
                combination.apply([b[0], b[1], b[2], b[3]]),
                plain_dot(ring, pairs().take(4))
            );
            for (x, y) in pairs().take(8) {
                assert_eq!(Scaler::new(ring, x).mul(y), plain_dot(ring, [(x, y)]), "{ring:?}");
                match ring.inv(x) {
                    Ok(inverse) => assert_eq!(plain_dot(ring, [(x, inverse)]), W::ONE),
                    Err(_) => assert!(gcd(x.wide().into(), ring.size()) > 1),
                }
            }
        }
        for x in (0..64).map(|bits| ring.reduce(1 << bits)).filter(|_| ring.size() % 2 == 1) {
            assert_eq!(ring.mul(x, ring.inv(x).unwrap()), W::ONE);
        }
    }
    for_each_ring!(moduli(), check);
}

#[test]
fn quadratic_kernels_match_their_definitions_at_consecutive_lengths() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for [a, b] in operands(ring, rng, (1..44).chain([64, 65, 130])) {
            let (len, x) = (a.len(), b[0]);
            for short in [1, 2, 3, 4, 5, 12, len]
                .map(|short| &b[..short.min(len)])
                .into_iter()
                .chain([&a[..]])
            {
                let (expected, start) = (plain_product(ring, &a, short), rng.below(len));
                let mut out = vec![x; expected.len() - start];
                schoolbook::multiply(ring, &a, short, start, &mut out);
                assert_eq!(out, expected[start..], "{ring:?} {len} {}", short.len());

                let mut quotient = a.clone();
                feedback::divide(ring, &mut quotient, short);
                let divisor: Vec<_> =
                    [W::ONE].into_iter().chain(short.iter().map(|&w| ring.neg(w))).collect();
                assert_eq!(plain_low(ring, &quotient, &divisor, len), a, "{ring:?} {len}");
            }
            let value = |x| plain_dot(ring, a.iter().copied().zip(ring.powers(W::ONE, x)));
            let mut values = b.clone();
            horner::evaluate_each(ring, &a, &mut values);
            assert_eq!(values, b.iter().map(|&x| value(x)).collect::<Vec<_>>());
            assert_eq!(horner::evaluate(ring, &a, x), value(x));

            let sums = ring.weighted_power_sums(&mut a.clone(), &b, 11);
            for (sum, k) in sums.into_iter().zip(0..) {
                assert_eq!(
                    sum,
                    plain_dot(ring, a.iter().zip(&b).map(|(&a, &b)| (a, ring.pow(b, k))))
                );
            }
            let (rows, mut out) = ([&a[..], &a, &[x; MAX_WIDTH]].concat(), b.clone());
            add_combination(ring, &mut out, &b, &rows, 1);
            for (i, &found) in out.iter().enumerate() {
                let pairs = b.iter().copied().zip(rows[i..].iter().copied());
                assert_eq!(found, ring.add(b[i], plain_dot(ring, pairs)));
            }
        }
    }
    for_each_ring!(moduli(), check);
}

#[test]
fn factorial_tables() {
    fn check<W: Word>(ring: Ring<W>, _: &mut Rng) {
        for len in [0, 1, 2, 5, 100, 101] {
            let table = Factorials::new(ring, len).unwrap();
            let mut factorial = W::ONE;
            for k in 1..len {
                factorial = ring.mul(factorial, ring.integer(k));
                assert_eq!(table.factorials()[k], factorial);
                assert_eq!(ring.mul(table.inverse_factorials()[k], factorial), W::ONE);
                assert_eq!(
                    table.reciprocal(k),
                    Some(Reciprocals::below(ring, len).unwrap().table[k])
                );
            }
        }
    }
    for_each_ring!(LARGE_PRIMES, check);
    assert!(Factorials::new(Mod::<5>, 5).is_ok());
    assert_eq!(
        Factorials::new(Mod::<35>, 6).unwrap_err(),
        Error::NotInvertible { value: 5, modulus: 35, factor: 5 }
    );
}
