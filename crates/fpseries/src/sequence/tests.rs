use super::*;
use crate::testing::*;
use crate::{Mod, Ring, Word};

#[test]
fn recurrences_match_their_iteration() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for order in [0, 1, 2, 31, 32, 150] {
            let (mut terms, taps) = (rng.terms(ring, order), rng.terms(ring, order));
            let recurrence = Recurrence::new(ring, &terms, &taps).unwrap();
            for i in order..1000 {
                terms.push(ring.dot_reversed(&terms[i - order..], &taps));
            }
            for k in [0, 1, order, 777, 999] {
                assert_eq!(recurrence.nth(k).unwrap(), terms[k], "{ring:?} {order} {k}");
                assert_eq!(recurrence.terms(k, 1000 - k).unwrap(), terms[k..]);
            }
            let (p, q) = recurrence.to_fraction().unwrap();
            assert_eq!(Recurrence::from_fraction(&p, &q).unwrap().terms(0, 1000).unwrap(), terms);
            if crate::is_prime(ring.size() as u64) {
                for len in [order, 2 * order, 2 * order + 7] {
                    let guess = Recurrence::guess(ring, &terms[..len]).unwrap();
                    let right = if len >= 2 * order { 1000 } else { len };
                    assert!(
                        guess.coefficients().len() <= order
                            && guess.terms(0, right).unwrap() == terms[..right]
                    );
                }
            }
        }
    }
    for_each_ring!([NTT_PRIME, 2, 10, 1_000_000_007, 1 << 64], check);
    assert_eq!(Recurrence::guess(Mod::<7>, &[0, 0, 0, 1]).unwrap().coefficients().len(), 4);
}

#[test]
fn counting_sequences_match_their_triangles() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let len = 90;
        let triangle = |weight: &dyn Fn(usize, usize) -> W| {
            let mut rows = vec![vec![W::ZERO; len]; len];
            rows[0][0] = W::ONE;
            for (n, k) in (1..len).flat_map(|n| (1..=n).map(move |k| (n, k))) {
                rows[n][k] = ring.add(rows[n - 1][k - 1], ring.mul(rows[n - 1][k], weight(n, k)));
            }
            rows
        };
        let first = triangle(&|n, _| ring.signed(1 - n as i64));
        let second = triangle(&|_, k| ring.integer(k));
        for i in [0, 1, 2, 45, 89] {
            assert_eq!(stirling1_row(ring, i).unwrap(), first[i][..=i]);
            assert_eq!(stirling2_row(ring, i).unwrap(), second[i][..=i]);
            assert_eq!(
                stirling1_column(ring, i, len).unwrap(),
                first.iter().map(|row| row[i]).collect::<Vec<_>>()
            );
            assert_eq!(
                stirling2_column(ring, i, len).unwrap(),
                second.iter().map(|row| row[i]).collect::<Vec<_>>()
            );
        }
        let sums: Vec<W> =
            second.iter().map(|row| row.iter().fold(W::ZERO, |sum, &x| ring.add(sum, x))).collect();
        assert_eq!(bell(ring, len).unwrap(), sums);
        assert_eq!(partitions(ring, 101).unwrap()[100], ring.integer(190_569_292));
        let items: Vec<usize> = (0..12).map(|_| rng.below(25)).chain([0]).collect();
        let mut counts = [W::ZERO; 400];
        for subset in 0..1 << items.len() {
            let sum: usize =
                items.iter().enumerate().map(|(i, item)| item * (subset >> i & 1)).sum();
            counts[sum] = ring.add(counts[sum], W::ONE);
        }
        assert_eq!(subset_sums(ring, &items, 20).unwrap(), counts[..20]);
        let empty =
            [bell(ring, 0), bernoulli(ring, 0), partitions(ring, 0), subset_sums(ring, &[1], 0)];
        assert!(empty.iter().all(|terms| terms == &Ok(vec![])));
    }
    for_each_ring!([NTT_PRIME, 2, 10, 17, 1 << 64], check);
    assert_eq!(bernoulli(Mod::<7>, 5).unwrap(), [1, 3, 6, 0, 3]);
    assert!(bernoulli(Mod::<7>, 7).is_err());
}
