use std::slice::from_ref;

use dashu_int::{IBig, UBig};

use super::{
    BigRing, Limbs, awkward_rings, in_each_setting, near_power, operands, plain_sum, plain_value,
};
use crate::domain::{Algebra, Linear, Quadratic};
use crate::testing::Rng;
use crate::{Error, Poly, Residue};

#[test]
fn limbs_convert_and_compare_as_integers() {
    let powers = [0, 1, 63, 64, 128, 255, 256, 257, 320, 1000].map(|bits| UBig::ONE << bits);
    let integers: Vec<UBig> =
        powers.iter().flat_map(|power| [power - 1u8, power.clone()]).collect();
    for a in &integers {
        let limbs = Limbs::from(a);
        assert_eq!((&UBig::from(&limbs), limbs.to_string()), (a, a.to_string()));
        assert_eq!(limbs.to_le_bytes(), *a.to_le_bytes());
        assert_eq!(Limbs::from_le_bytes(&[&a.to_le_bytes()[..], &[0; 41]].concat()), limbs);
        assert_eq!(Limbs::from_limbs(&[limbs.as_limbs(), &[0; 5]].concat()), limbs);
        assert_eq!(limbs.to_u128(), a.try_into().ok());
        for b in &integers {
            let mut other = Limbs::from(b);
            assert_eq!(limbs.cmp(&other), a.cmp(b));
            other.clone_from(&limbs);
            assert_eq!(other, limbs);
        }
    }
}

#[test]
fn moduli_outside_the_limits_are_refused() {
    let limit = UBig::ONE << BigRing::MAX_BITS;
    for (modulus, bits) in
        [(UBig::ZERO, 0), (UBig::ONE, 1), (UBig::ONE << 64, 65), (&limit + 1u8, 65537)]
    {
        assert_eq!(BigRing::new(modulus), Err(Error::InvalidBigModulus { bits }));
    }
    assert_eq!(BigRing::new(limit.clone()).unwrap().value(), limit);
    assert_eq!(near_power(100, 1), near_power(100, 1));
    let (f, g) = (Poly::x(near_power(200, 1)), Poly::x(near_power(200, 3)));
    assert_eq!(f.checked_mul(&g).unwrap_err().to_string(), "the operands have different moduli");
}

#[test]
fn single_residues_match_integers() {
    let long = [near_power(5120, -1), near_power(5120, 0)];
    for ring in awkward_rings().into_iter().chain(long) {
        let (m, rng) = (ring.value(), &mut Rng(1));
        let mut values = ring.random_terms(rng, 6);
        values.extend([
            Limbs::ZERO,
            Limbs::ONE,
            u64::MAX.into(),
            (&m >> 1).into(),
            ring.minus_one(),
        ]);
        for a in &values {
            for b in &values {
                let (x, y) = (UBig::from(a), UBig::from(b));
                assert_eq!(ring.add(a, b), Limbs::from((&x + &y) % &m));
                assert_eq!(ring.sub(a, b), Limbs::from((&x + &m - &y) % &m));
                assert_eq!(
                    ring.sum(from_ref(a), &[b.clone(), b.clone()]),
                    [ring.add(a, b), b.clone()]
                );
                assert_eq!(ring.mul_add(a, b, a), Limbs::from((&x * &y + &x) % &m));
            }
            for word in [0, 1, 3, u64::MAX] {
                assert_eq!(ring.mul_integer(a, word), Limbs::from(UBig::from(a) * word % &m));
            }
            match ring.inv(a) {
                Ok(inverse) => assert_eq!(ring.mul(a, &inverse), 1),
                Err(Error::SharedFactor { value, factor }) => {
                    assert!(value == a.into() && factor > UBig::ONE);
                    assert!((value % &factor).is_zero() && (&m % factor).is_zero());
                }
                Err(error) => assert_eq!((error, a), (Error::DivisionByZero, &Limbs::ZERO)),
            }
        }
        let divisor = dashu_int::fast_div::ConstDivisor::new(m);
        for exponent in [0, 1, 2, 77, 1 << 70, u128::MAX / 7] {
            let power = divisor.reduce(UBig::from(&values[0])).pow(&exponent.into()).residue();
            assert_eq!(ring.pow_magnitude(&values[0], &exponent.into()), Limbs::from(power));
        }
    }
}

#[test]
fn slices_match_single_residues() {
    let rings = awkward_rings();
    in_each_setting(|_| {
        for (&ring, len) in rings.iter().zip([3, 9, 70].into_iter().cycle()) {
            let rng = &mut Rng(len as u64);
            for (a, b) in operands(ring, rng, len).into_iter().zip(operands(ring, rng, len)) {
                let (c, one) = (&a[0], &Limbs::ONE);
                let check = |change: &dyn Fn(&mut [Limbs]),
                             term: &dyn Fn(&Limbs, &Limbs) -> Limbs| {
                    let mut out = a.clone();
                    change(&mut out);
                    assert!(
                        out.into_iter().eq(a.iter().zip(&b).map(|(a, b)| term(a, b))),
                        "{ring:?}"
                    );
                };
                check(&|a| ring.scale(a, c), &|a, _| plain_sum(ring, [(a, c)]));
                check(&|a| ring.add_scaled(a, &b, c), &|a, b| plain_sum(ring, [(a, one), (b, c)]));
                check(&|a| ring.mul_each(a, &b), &|a, b| plain_sum(ring, [(a, b)]));
                check(&|a| a.clone_from_slice(&ring.difference(a, &b)), &|a, b| ring.sub(a, b));
                let (first, mut scaled) = (u64::MAX - len as u64, a.clone());
                ring.scale_by_words(&mut scaled, first);
                assert!(
                    a.iter()
                        .zip(first..)
                        .map(|(a, k)| plain_sum(ring, [(a, &k.into())]))
                        .eq(scaled)
                );
                // Past twice its weights, a recurrence starts its planes afresh.
                let (weights, mut quotient) = (&b[..len.min(11)], [&a[..], &b].concat());
                ring.feed_back(&mut quotient, weights);
                for (i, term) in a.iter().chain(&b).enumerate() {
                    let earlier = weights.iter().zip(quotient[..i].iter().rev());
                    assert_eq!(quotient[i], plain_sum(ring, earlier.chain([(term, one)])));
                }
                check(&|a| ring.sub_from(a, &b), &|a, b| ring.sub(b, a));
                check(&|a| ring.evaluate_each(&b[len / 2..][..len.min(20) / 2], a), &|a, _| {
                    plain_value(ring, &b[len / 2..][..len.min(20) / 2], a)
                });
                assert_eq!(ring.dot(&a, &b), plain_sum(ring, a.iter().zip(&b)));
                assert_eq!(ring.evaluate(&a, c), plain_value(ring, &a, c));
            }
        }
        // The columns of these sums are carried on the way.
        for (ring, len) in [(near_power(259, -1), 5000), (near_power(5199, -1), 250)] {
            let largest = vec![ring.minus_one(); len];
            assert_eq!(ring.dot(&largest, &largest), len as u64);
        }
    });
}

#[test]
fn primes_are_told_from_composites() {
    // The exponents of the Mersenne primes. The other numbers with a prime exponent pass the strong test to base 2.
    let mersenne: Vec<_> =
        (65..640).filter(|&bits| near_power(bits, -1).is_probable_prime()).collect();
    assert_eq!(mersenne, [89, 107, 127, 521, 607]);
    let past_a_word: Vec<_> = (1..200).filter(|&k| near_power(64, k).is_probable_prime()).collect();
    assert_eq!(past_a_word, [13, 37, 51, 81, 93, 141]);
    // Strong pseudoprimes to every prime base up to 37, and to 41; a Fermat number; and a square.
    let square = ((1u128 << 61) - 1).pow(2);
    for composite in [318665857834031151167461, 3317044064679887385961981, (1 << 64) + 1, square] {
        assert!(!BigRing::new(composite).unwrap().is_probable_prime());
    }
    let fermat = near_power(64, 1);
    assert_eq!(
        [10, 274_177, 1 << 29, 5].map(|bound| fermat.invertible_below(bound)),
        [10, 274_177, 274_177, 5]
    );
    assert_eq!(near_power(200, 0).invertible_below(9), 2);
}

#[test]
fn roots_are_the_smallest() {
    let proth = BigRing::new(3u8 * (UBig::ONE << 189) + 1u8).unwrap();
    for ring in [near_power(127, -1), near_power(255, -19), proth] {
        let rng = &mut Rng(2);
        for degree in [2, 3, 4, 5, 6, 9, 12] {
            let root = ring.random(rng);
            let mut equation = Poly::x(ring).pow(degree).unwrap() - &ring.pow(&root, degree);
            assert_eq!(
                ring.root(&ring.pow(&root, degree), degree).unwrap(),
                equation.roots().unwrap()[0]
            );
            equation = Poly::x(ring).pow(degree).unwrap() - &root;
            let smallest = equation.roots().unwrap().first().cloned();
            assert_eq!(ring.root(&root, degree), smallest.ok_or(Error::no_root(degree)));
        }
    }
    let composite = near_power(128, 1);
    assert_eq!(composite.root(&49u64.into(), 2).unwrap(), 7);
    assert!(matches!(composite.root(&2u64.into(), 2), Err(Error::Unsupported(_))));
}

#[test]
fn long_integers_are_scalars_and_exponents() {
    let ring = near_power(127, -1);
    let (x, two) = (Poly::x(ring), UBig::ONE << 128);
    assert_eq!(1 - 3 * &x * &two + &-IBig::from(two.clone()), Poly::from_signed(ring, &[-1, -6]));
    assert_eq!(&x / &Limbs::from(&two) * 2, x);
    assert_eq!(Residue::new(ring, 3).pow(ring.value()).unwrap().value(), 3);
    assert_eq!(Residue::new(ring, 3).pow(2 - IBig::from(ring.value())).unwrap().value(), 3);
    assert_eq!(Poly::parse(ring, &format!("{two}*x - 1")).unwrap(), 2 * x - 1);
}
