use super::*;
use crate::testing::*;
use crate::{Error, Poly, Ring, Word};

#[test]
fn far_terms_are_those_of_the_iteration() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (order, degree, leading_degree) in
            [(0, 1, 0), (1, 1, 1), (1, 0, 0), (2, 3, 0), (3, 2, 2)]
        {
            let mut coefficients = vec![Poly::new(ring, rng.terms(ring, leading_degree + 1))];
            coefficients.extend((0..order).map(|_| Poly::new(ring, rng.terms(ring, degree + 1))));
            let known = rng.below(5);
            let mut terms = rng.terms(ring, known);
            let sequence = Holonomic::new(ring, &terms, &coefficients).unwrap();
            while terms.len() < 40_000 {
                let at = |c: &Poly<_>| c.eval(ring.integer(terms.len()));
                let Ok(inverse) = ring.inv(at(&coefficients[0])) else { break };
                let earlier = coefficients[1..].iter().zip(terms.iter().rev());
                let sum = earlier.fold(W::ZERO, |sum, (c, &term)| ring.mul_add(at(c), term, sum));
                terms.push(ring.neg(ring.mul(sum, inverse)));
            }
            for k in [0, 1, 3, 100, 4096, 4200, 17_001, 39_990] {
                let found = sequence.terms(k as u64, 5);
                match terms.get(k..k + 5) {
                    Some(expected) => assert_eq!(found.unwrap(), expected, "{ring:?} {order} {k}"),
                    None => assert!(
                        matches!(found, Err(Error::NoSuchTerm { index, .. }) if index == terms.len()),
                        "{ring:?} {order} {k}"
                    ),
                }
            }
        }
    }
    for_each_ring!(
        [2, 12, 641, 30_011, 65_537, 1_000_000_000, NTT_PRIME, (1 << 64) - 59, 1 << 64],
        check
    );
}

#[test]
fn factorials_are_running_products() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let mut table = vec![W::ONE];
        (1..70_000).for_each(|k| table.push(ring.mul(table[k - 1], ring.integer(k))));
        for (count, bound) in [(0, 1), (1, 1), (1, 70_000), (9, 5), (500, 70_000)] {
            let numbers: Vec<_> = (0..count).map(|_| rng.below(bound) as u64).collect();
            let expected: Vec<_> = numbers.iter().map(|&k| table[k as usize]).collect();
            assert_eq!(factorials(ring, &numbers).unwrap(), expected, "{ring:?}");
        }
    }
    for_each_ring!([2, 3, 4, 65_537, 251 * 257, 1 << 32, NTT_PRIME, (1 << 64) - 59], check);
}

#[test]
fn geometric_sums_add_up_their_terms() {
    fn check<W: Word>(ring: Ring<W>, _: &mut Rng) {
        for (degree, r) in
            [0, 1, 2, 40].into_iter().flat_map(|d| [0, 1, 2, -1].map(|r| (d, ring.signed(r))))
        {
            let (samples, mut sum) = (powers(ring, degree, degree as usize + 1).unwrap(), W::ZERO);
            for n in 0..60 {
                assert_eq!(geometric_sum(ring, r, &samples, n), Ok(sum), "{ring:?} {degree} {n}");
                sum = ring.mul_add(ring.pow(r, n), ring.pow(ring.reduce(n), degree), sum);
            }
        }
    }
    for_each_ring!([641, NTT_PRIME, (1 << 64) - 59], check);
}
