use super::*;
use crate::Error;
use crate::Residue;
use crate::testing::*;

#[test]
fn scalar_arithmetic_matches_the_remainder_operator() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let m = ring.size();
        let values = [rng.terms(ring, 40), vec![W::ZERO, W::ONE, ring.minus_one()]].concat();
        for (&a, &b) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
            let (x, y) = (a.wide() as u128, b.wide() as u128);
            assert_eq!(ring.add(a, b).wide() as u128, (x + y) % m);
            assert_eq!(ring.sub(a, b).wide() as u128, (x + m - y) % m);
            assert_eq!(ring.mul(a, b).wide() as u128, x * y % m);
            assert_eq!(ring.append(a, !b.wide()).wide() as u128, (x << 64 | !b.wide() as u128) % m);
            assert_eq!(ring.reduce(!a.wide()).wide() as u128, !a.wide() as u128 % m);
            assert_eq!(
                ring.inv(a).ok().map(|inverse| ring.mul(a, inverse)),
                (gcd(x, m) == 1).then_some(W::ONE)
            );
        }
    }
    for_each_ring!(all_moduli(), check);
}

#[test]
fn moduli_are_checked() {
    assert_eq!(Ring::<u32>::new(1), Err(Error::InvalidModulus { modulus: 1, limit: 1 << 32 }));
    assert!(Ring::<u32>::new((1 << 32) + 1).is_err() && Ring::<u64>::new((1 << 64) + 1).is_err());
    let [a, b] = [5, 7].map(|m| Residue::new(Ring::<u32>::of(m), -1));
    assert_eq!(a.checked_add(&b), Err(Error::ModulusMismatch { left: 5, right: 7 }));
    assert_eq!(
        Residue::new(Mod::<10>, 4).inv(),
        Err(Error::NotInvertible { value: 4, modulus: 10, factor: 2 })
    );
}

#[test]
fn primes_and_factors() {
    for n in 0..3000 {
        assert_eq!(is_prime(n), n >= 2 && (2..n).all(|d| n % d != 0));
    }
    assert!([3_215_031_751, 3_825_123_056_546_413_051, u64::MAX].iter().all(|&n| !is_prime(n)));
    assert!(LARGE_PRIMES.iter().all(|&p| is_prime(p as u64)));
    assert_eq!(factorize(1 << 64), [(2, 64)]);
    assert_eq!(factorize(4_294_967_291 * 4_294_967_291), [(4_294_967_291, 2)]);
    assert_eq!(factorize(41 * 41 * 43 * 1_000_003), [(41, 2), (43, 1), (1_000_003, 1)]);
    assert_eq!([2, 7, 1_000_000_007].map(primitive_root), [Ok(1), Ok(3), Ok(5)]);
}

#[test]
fn roots_are_the_smallest_that_a_search_finds() {
    for (m, degree) in (2..200).flat_map(|m| [2, 3, 4, 6, 12].map(|degree| (m, degree))) {
        let ring = Ring::<u32>::of(m.into());
        for value in 0..m {
            match (ring.root(value, degree), (0..m).find(|&x| ring.pow(x, degree) == value)) {
                (Err(Error::Unsupported(_)), _) => {
                    assert!(gcd(value.into(), m.into()) > 1 && !is_prime(m.into()))
                }
                (found, expected) => assert_eq!(
                    found,
                    expected.ok_or(Error::no_root(degree)),
                    "{value} {m} {degree}"
                ),
            }
        }
    }
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let x = rng.unit(ring);
        let root = ring.root(ring.mul(x, x), 2).unwrap();
        assert!(ring.mul(root, root) == ring.mul(x, x) && root <= x.min(ring.neg(x)));
    }
    for_each_ring!(all_moduli(), check);
}

#[test]
fn exponents_of_any_size() {
    let two = Residue::new(Mod998244353, 2);
    let huge: Exponent = format!("998244352{}", "0".repeat(60)).parse().unwrap();
    assert_eq!(two.pow(huge).unwrap().value(), 1);
    assert_eq!(Residue::new(Mod::<7>, 0).pow(0).unwrap().value(), 1);
    assert_eq!(
        Residue::new(Mod998244353, 8).pow("-2/3".parse::<Exponent>().unwrap()),
        (two * two).inv()
    );
    assert_eq!(Exponent::from_le_bytes(true, &[0, 1, 0]), Exponent::from(-256));
    assert!(["", "-", "1.5", "1/0", "1/-2"].iter().all(|text| text.parse::<Exponent>().is_err()));
}
