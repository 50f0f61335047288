use super::{Bits, Divisor};
use crate::modular::{Ring, Word};
use crate::support::terms::trimmed;
use crate::testing::*;

const LENGTHS: [usize; 12] = [0, 1, 2, 31, 63, 64, 65, 128, 129, 300, 700, 1700];

#[test]
fn products_and_quotients_of_bits_match_those_of_words() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (n, m) in LENGTHS.into_iter().flat_map(|n| LENGTHS.map(|m| (n, m))) {
            let (a, b) = (rng.terms(ring, n), vec![W::ONE; m]);
            let b = if n % 2 == 0 { b } else { rng.terms(ring, m) };
            let (x, y) = (Bits::pack(&a), Bits::pack(&b));
            assert_eq!(x.unpack::<W>(), trimmed(&a));
            assert_eq!(x.mul(&y).unpack::<W>(), trimmed(&plain_product(ring, &a, &b)));
            assert_eq!(x.mul(&x), x.mul(&x.clone()));
            assert_eq!(x.mul(&x).square_root(), x);
            if y.len() > 0 {
                let (q, r) = x.clone().quo_rem(&y);
                assert!(r.len() < y.len() && q.mul(&y).plus(&r) == x);
                assert_eq!(Divisor::new(y.clone()).mul(&r, &x), r.mul(&x).quo_rem(&y).1);
            }
        }
    }
    for_each_ring!([2], check);
}

#[test]
fn the_gcd_of_bits_divides_both_and_has_the_least_cofactors() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let pairs = LENGTHS.into_iter().flat_map(|n| LENGTHS.map(|m| (n, m)));
        for (n, m) in pairs.chain([(17_000, 16_900)]) {
            let mut draw = |len| Bits::pack(&rng.terms(ring, len)).plus(&Bits::monomial(len));
            let common = draw(n * m % 97);
            let (a, b) = (draw(n).mul(&common), draw(m).mul(&common));
            let [gcd, s, t] = a.clone().xgcd(b.clone());
            assert_eq!(s.mul(&a).plus(&t.mul(&b)), gcd);
            assert!(s.len() + gcd.len() <= b.len() + 1 && t.len() + gcd.len() <= a.len() + 1);
            assert!([&a, &b].iter().all(|&f| f.clone().quo_rem(&gcd).1.len() == 0));
            assert_eq!(a.gcd(b), gcd);
        }
    }
    for_each_ring!([2], check);
}

/// A product in GF(2^64), a bit at a time.
fn times(a: u64, b: u64) -> u64 {
    (0..64).rfold(0, |sum, bit| (sum << 1) ^ ((sum >> 63) * 0b1_1011) ^ ((b >> bit & 1) * a))
}

#[test]
fn products_over_gf2_64_match_their_definition() {
    let rng = &mut Rng(64);
    let lengths =
        (1..60).map(|n| (n, n * n % 47)).chain([(25, 26), (130, 127), (40, 2300), (0, 5)]);
    let cases = lengths.map(|(n, m)| {
        let a: Vec<_> = (0..n).map(|_| if n % 5 == 0 { u64::MAX } else { rng.word() }).collect();
        let b: Vec<_> = (0..m).map(|_| rng.word() | 1 << 63).collect();
        let mut product = vec![0; if n * m == 0 { 0 } else { n + m - 1 }];
        (0..n * m).for_each(|k| product[k / m + k % m] ^= times(a[k / m], b[k % m]));
        (a, b, product)
    });
    let cases: Vec<_> = cases.collect();
    let [a, b] = [(); 2].map(|()| (0..20_001).map(|_| rng.word()).collect::<Vec<_>>());
    let value = |terms: &[u64]| terms.iter().rfold(0, |value, term| times(value, a[0]) ^ term);
    for setting in Setting::all() {
        setting.run(|| {
            for (a, b, product) in &cases {
                assert_eq!(
                    &crate::convolve_gf2_64(a, b).unwrap(),
                    product,
                    "{} {}",
                    a.len(),
                    b.len()
                );
            }
            assert_eq!(
                value(&crate::convolve_gf2_64(&a, &b).unwrap()),
                times(value(&a), value(&b))
            );
        });
    }
}
