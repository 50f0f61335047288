use crate::modular::{Ring, Word};
use crate::testing::*;
use crate::{Error, Mod, Poly, PolyModulus};

type P<W> = Poly<Ring<W>>;

/// By the definition: no `x^(p^i) − x` up to half the degree shares a factor.
fn is_plainly_irreducible<W: Word>(f: &P<W>) -> bool {
    let (field, x) = (PolyModulus::new(f).unwrap(), Poly::from_signed(f.modulus, &[0, 1]));
    let mut power = x.clone();
    f.terms.len() > 1
        && (1..f.terms.len().div_ceil(2)).all(|_| {
            power = field.pow(&power, f.modulus.size()).unwrap();
            f.gcd(&(&power - &x)).unwrap().terms.len() == 1
        })
}

#[test]
fn roots_are_found_whether_simple_repeated_or_among_other_factors() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let rootless = Poly::irreducible(ring, 2).unwrap();
        for count in [0, 1, 2, 3, 5, 16, 31, 64] {
            let mut roots = rng.terms(ring, count);
            roots.extend((count % 2 == 1).then_some(W::ZERO));
            let of = |roots| Poly::from_roots(ring, roots).unwrap();
            let (simple, some) = (of(&roots), of(&roots[..count / 8]));
            let cases = [&simple * &simple, &simple * some * rootless.pow(count).unwrap(), simple];
            roots.sort();
            roots.dedup();
            for f in cases {
                assert_eq!(f.scale(rng.unit(ring)).roots().unwrap(), roots, "{ring:?} {count}");
            }
        }
    }
    let goldilocks = (1 << 64) - (1 << 32) + 1;
    for_each_ring!(
        [
            2,
            3,
            17,
            641,
            1019,
            7681,
            NTT_PRIME,
            1_000_000_007,
            WIDE_NTT_PRIMES[0],
            27 << 56 | 1,
            goldilocks
        ],
        check
    );
    let all = Poly::new(Mod::<1019>, [0, 1]).pow(1019).unwrap() - Poly::new(Mod, [0, 1]);
    assert_eq!(all.roots().unwrap(), (0..1019).collect::<Vec<_>>());
}

#[test]
fn known_factors_are_recovered() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let long: &[usize] = if ring.size() == 2 { &[40, 40, 70] } else { &[13, 13, 14, 26] };
        for degrees in [&[][..], &[1, 1, 1, 2, 2, 3, 4, 4], &[5, 5, 5, 7], &[9, 9], long] {
            let irreducible = |&degree: &usize| {
                let f = Poly::irreducible(ring, degree).unwrap();
                let moved = f.shift(rng.terms(ring, 1)[0]).unwrap();
                if rng.below(2) == 0 || degree == 1 {
                    moved
                } else {
                    moved.reverse(degree + 1).unwrap().monic().unwrap()
                }
            };
            let mut factors = degrees.iter().map(irreducible).collect::<Vec<_>>();
            factors.sort_by_key(|f| (f.terms.len(), f.terms.clone()));
            factors.dedup();
            let product = |factors: &[P<W>]| Poly::product(ring, factors).unwrap();
            let alike = factors.chunk_by(|a, b| a.degree() == b.degree());
            let parts = alike.map(|run| (product(run), run[0].terms.len() - 1)).collect();
            assert_eq!(product(&factors).factor_distinct_degree(), Ok(parts), "{ring:?}");
            assert_eq!(product(&factors).is_irreducible(), Ok(factors.len() == 1));
            assert!(factors.iter().all(|f| f.is_irreducible() == Ok(true)));
            let expected =
                factors.into_iter().zip([1, 3, 2, 1].into_iter().cycle()).collect::<Vec<_>>();
            let powers = expected.iter().map(|(f, k)| f.pow(*k).unwrap()).collect::<Vec<_>>();
            assert_eq!(product(&powers).factor().unwrap().factors, expected, "{ring:?}");
        }
    }
    for_each_ring!([2, 3, 641, NTT_PRIME, (1 << 64) - 59], check);
    assert!(Poly::new(Mod::<7>, [0, 0, 1]).factor_distinct_degree().is_err());
}

#[test]
fn irreducibility_agrees_with_its_definition() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for degree in (1..13).chain([24, 30]) {
            let f = Poly::irreducible(ring, degree).unwrap();
            assert!(f.degree() == Some(degree) && is_plainly_irreducible(&f), "{ring:?} {degree}");
            assert_eq!((&f * f.shift(W::ONE).unwrap()).is_irreducible(), Ok(false));
            let mut terms = rng.terms(ring, degree);
            terms.push(rng.unit(ring));
            let f = f.with(terms);
            assert_eq!(f.is_irreducible(), Ok(is_plainly_irreducible(&f)));
        }
    }
    for_each_ring!([2, 3, 7, 641, 1_000_000_007], check);
    // Rabin's test must see factors whose degrees all divide the whole.
    for (p, degree) in [(2, 67), (3, 61), (5, 41)] {
        let f = Poly::irreducible(Ring::<u32>::of(p), degree).unwrap();
        let g = f.reverse(degree + 1).unwrap();
        assert_eq!((&f * &g).is_irreducible(), Ok(false));
        assert_eq!((&f * &g * g.shift(1).unwrap()).is_irreducible(), Ok(false));
    }
    assert!(Poly::irreducible(Mod::<7>, 0).is_err() && Poly::irreducible(Mod::<8>, 2).is_err());
    assert!(matches!(Poly::irreducible(Mod::<2>, 1 << 20), Err(Error::TooLong { .. })));
    assert!(Poly::irreducible(Mod::<3>, usize::MAX).is_err());
}

#[test]
fn the_powers_of_x_fill_the_field_of_a_primitive_polynomial() {
    for (p, degrees) in [(2, 1..11), (3, 1..7), (5, 1..5), (31, 1..3)] {
        for degree in degrees {
            let f = Poly::primitive(Ring::<u32>::of(p), degree).unwrap();
            let powers = std::iter::successors(Some(f.with(vec![1])), |a| {
                Some(a.mul_x_pow(1).unwrap() % &f)
            });
            let order = powers.skip(1).position(|a| a.terms == [1]).unwrap() + 1;
            assert_eq!(order as u128, p.pow(degree as u32) - 1);
        }
    }
    assert!(Poly::primitive(Mod::<2>, 120).unwrap().is_irreducible().unwrap());
    assert!(Poly::primitive(Ring::<u64>::of((1 << 64) - 59), 2).is_ok());
    assert!(matches!(Poly::primitive(Mod::<2>, 1 << 20), Err(Error::Unsupported(_))));
    // There are φ(p^n − 1)/n that are monic.
    for (p, n, count) in [(2u32, 1, 1), (2, 8, 16), (3, 4, 8), (7, 1, 2), (5, 3, 20)] {
        let digits =
            |number: u32| (0..=n).map(|i| 4 * p - number / p.pow(i) % p).collect::<Vec<_>>();
        let all =
            (p.pow(n)..2 * p.pow(n)).map(|number| Poly::new(Ring::of(p.into()), digits(number)));
        assert_eq!(all.filter(|f| f.is_primitive().unwrap()).count(), count);
    }
}

#[cfg(feature = "big")]
#[test]
fn long_orders_are_factored_or_taken_from_the_caller() {
    let parsed = |text| Poly::parse(Mod::<2>, text).unwrap();
    assert_eq!(parsed("x^128 + x^7 + x^2 + x + 1").is_primitive(), Ok(true));
    // The minimal polynomial of an r-th power of a generator fails for that prime alone.
    let quotient = PolyModulus::new(&Poly::primitive(Mod::<2>, 128).unwrap()).unwrap();
    for (r, is_primitive) in
        [(3, false), (7, true), (274_177, false), (67_280_421_310_721u64, false)]
    {
        let f = quotient.minpoly(&quotient.pow(&Poly::x(Mod), r).unwrap()).unwrap();
        assert_eq!((f.degree(), f.is_primitive()), (Some(128), Ok(is_primitive)));
    }
    let f = parsed("x^137 + x^21 + 1");
    assert_eq!(f.is_primitive_with(&[32_032_215_596_496_435_569u128.into()]), Ok(true));
    assert!(matches!(f.is_primitive_with(&[3u8.into()]), Err(Error::InvalidArgument(_))));
}

#[test]
fn roots_modulo_a_composite_are_all_the_residues_that_vanish() {
    let rng = &mut Rng(1);
    for modulus in (4..200).chain([243, 1024, 1331, 3600, 4913]) {
        let ring = Ring::<u32>::of(modulus);
        for count in 0..6 {
            let (roots, scale) = (rng.terms(ring, count), rng.terms(ring, 1)[0]);
            let split = Poly::from_roots(ring, &roots).unwrap();
            for f in [&split * &split, split.scale(scale), Poly::new(ring, roots)] {
                let expected: Vec<_> = (0..modulus as u32).filter(|&x| f.eval(x) == 0).collect();
                assert_eq!(f.roots().ok(), (!f.is_zero()).then_some(expected), "{f} mod {modulus}");
            }
        }
    }
    let wide = |terms: &[i64]| Poly::from_signed(Ring::<u64>::of(1 << 64), terms).roots();
    assert_eq!(wide(&[-1, 0, 1]), Ok(vec![1, (1 << 63) - 1, (1 << 63) + 1, u64::MAX]));
    assert!(matches!(wide(&[0, 0, 1]), Err(Error::Unsupported(_))));
    // Too many roots modulo one prime are no obstacle if another has none.
    assert_eq!(Poly::new(Ring::<u64>::of(3 << 60), [1 << 60, 0, 1]).roots(), Ok(vec![]));
}
