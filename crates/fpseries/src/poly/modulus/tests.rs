use crate::modular::{Ring, Word};
use crate::testing::*;
use crate::{Error, Mod, Poly, PolyModulus};

type P<W> = Poly<Ring<W>>;

/// One for each kernel and family of primes, and the edges of each word.
const MODULI: [u128; 11] = [
    2,
    3,
    12,
    65_521,
    NTT_PRIME,
    (1 << 30) - 35,
    1 << 32,
    (1 << 32) - 5,
    (1 << 52) - 47,
    (1 << 64) - 59,
    1 << 64,
];

fn random<W: Word>(ring: Ring<W>, rng: &mut Rng, len: usize) -> P<W> {
    Poly::new(ring, rng.terms(ring, len))
}

/// With a unit for its leading term, after a gap if it is sparse.
fn divisor<W: Word>(ring: Ring<W>, rng: &mut Rng, degree: usize, is_sparse: bool) -> P<W> {
    let mut terms = rng.terms(ring, if is_sparse { degree / 4 } else { degree });
    terms.resize(degree, W::ZERO);
    terms.push(rng.unit(ring));
    Poly::new(ring, terms)
}

fn plain_mul<W: Word>(a: &P<W>, b: &P<W>, f: &P<W>) -> P<W> {
    a.with(plain_product(a.modulus, &a.terms, &b.terms)) % f
}

#[test]
fn products_powers_and_compositions_match_plain_remainders() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let degrees = (0..10).chain([17, 32, 57, 64, 97, 193, 256]);
        for (d, is_sparse) in degrees.map(|d| (d, false)).chain([(4, true), (41, true)]) {
            let f = divisor(ring, rng, d, is_sparse);
            let prepared = PolyModulus::new(&f).unwrap();
            let extreme = f.with(vec![ring.minus_one(); d]);
            for len in [0, d + 1, d + 2, d + 17, 2 * d, 2 * d + 1, 3 * d] {
                let a = random(ring, rng, len);
                assert_eq!(prepared.reduce(&a).unwrap(), &a % &f, "{ring:?} {d} {len}");
            }
            assert_eq!(
                prepared.mul(&extreme, &extreme).unwrap(),
                plain_mul(&extreme, &extreme, &f)
            );
            let (one, a) = (f.with(vec![W::ONE]), random(ring, rng, d));
            for base in
                [&a, &f.with(vec![W::ZERO, W::ONE]), &f.with(vec![ring.minus_one(), W::ONE])]
            {
                let square = |a: P<W>| &a * &a % &f;
                let expected = square(square(square(square(base.clone())) * base % &f)) * base % &f;
                assert_eq!(prepared.pow(base, 21).unwrap(), expected, "{ring:?} {d}");
            }
            let outer = random(ring, rng, if d < 60 { 2 * d + 1 } else { 20 });
            let horner =
                outer.terms.iter().rfold(f.with(vec![]), |sum, &c| (sum * &a + one.scale(c)) % &f);
            assert_eq!(prepared.compose(&outer, &a).unwrap(), horner, "{ring:?} {d}");
        }
    }
    for_each_ring!(MODULI, check);
}

#[test]
fn invariants_are_those_of_the_values_at_the_roots() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for d in [0, 1, 2, 3, 4, 8, 9, 27, 33, 70] {
            let (roots, a) = (rng.terms(ring, d), random(ring, rng, d + 2));
            let f = Poly::from_roots(ring, &roots).unwrap().scale(rng.unit(ring));
            let (prepared, values) = (PolyModulus::new(&f).unwrap(), a.eval_many(&roots).unwrap());
            assert_eq!(prepared.trace(&a), Ok(values.iter().fold(W::ZERO, |s, &v| ring.add(s, v))));
            if d < 30 {
                assert_eq!(
                    prepared.norm(&a),
                    Ok(values.iter().fold(W::ONE, |s, &v| ring.mul(s, v)))
                );
            }
            match prepared.charpoly(&a) {
                Err(Error::Unsupported(_)) => assert!(ring.size() == 1 << 64 && d > 1),
                found => assert_eq!(found, Poly::from_roots(ring, &values), "{ring:?} {d}"),
            }
            let sums = f.power_sums(d + 1).unwrap();
            let sum = |k| roots.iter().fold(W::ZERO, |sum, &x| ring.add(sum, ring.pow(x, k)));
            assert_eq!(sums, (0..=d as u64).map(sum).collect::<Vec<_>>());
            match Poly::from_power_sums(ring, &sums) {
                Err(Error::NoSuchTerm { .. }) => assert!(ring.has_factor_below(d + 1)),
                found => assert_eq!(found, f.monic()),
            }
        }
    }
    for_each_ring!(MODULI, check);
    assert!(Poly::from_power_sums(Mod::<7>, &[]).is_err());
    assert!(Poly::from_power_sums(Mod::<7>, &[2, 1]).is_err());
    assert!(Poly::new(Mod::<7>, []).power_sums(1).is_err());
    assert!(Poly::new(Mod::<7>, [1, 1]).power_sums(usize::MAX).is_err());
}

#[test]
fn no_factor_of_the_minimal_polynomial_can_be_spared() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for d in [0, 1, 2, 5, 12] {
            let g = divisor(ring, rng, d, false);
            let prepared = PolyModulus::new(&(&g * &g * divisor(ring, rng, d / 2, false))).unwrap();
            for a in [random(ring, rng, 3 * d), random(ring, rng, 1), g.with(vec![]), g] {
                let minimal = prepared.minpoly(&a).unwrap();
                let characteristic = prepared.charpoly(&a).unwrap();
                let vanishes = |h: &P<W>| prepared.compose(h, &a).unwrap().is_zero();
                assert!(
                    vanishes(&minimal) && (characteristic % &minimal).is_zero(),
                    "{ring:?} {d}"
                );
                let found = minimal.factor().unwrap();
                assert!(
                    found.unit == W::ONE
                        && !found.factors.iter().any(|(h, _)| vanishes(&(&minimal / h)))
                );
            }
        }
    }
    for_each_ring!([2, 3, NTT_PRIME, (1 << 64) - 59], check);
    let f = Poly::new(Mod::<10>, [1, 1]);
    assert_eq!(PolyModulus::new(&f).unwrap().minpoly(&f), Err(Error::NotPrime { modulus: 10 }));
}

#[test]
fn the_chinese_remainder_theorem_undoes_remainders() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for degrees in [&[][..], &[3], &[0, 2], &[1, 40, 2, 0, 5, 9, 3]] {
            let mut moduli = Vec::<P<W>>::new();
            for &degree in degrees {
                let mut candidates = std::iter::repeat_with(|| divisor(ring, rng, degree, false));
                moduli.extend(
                    candidates.find(|m| moduli.iter().all(|other| other.inv_mod(m).is_ok())),
                );
            }
            let product = Poly::product(ring, &moduli).unwrap();
            for len in [0, 7, product.terms.len() - 1, 200] {
                let f = random(ring, rng, len);
                let residues = f.rem_many(&moduli).unwrap();
                assert_eq!(residues, moduli.iter().map(|m| &f % m).collect::<Vec<_>>());
                assert_eq!(Poly::crt(ring, &residues, &moduli), f.rem(&product));
            }
        }
    }
    for_each_ring!([17, 101 * 101, NTT_PRIME, (1 << 64) - 59], check);
    let [zero, x] = [&[][..], &[0, 1]].map(|terms| Poly::new(Mod::<7>, terms));
    let twice = [x.clone(), x.clone()];
    assert_eq!(Poly::crt(Mod, &twice, &twice), Err(Error::NotCoprime));
    assert!(Poly::crt(Mod, &twice[..1], &twice).is_err());
    assert_eq!(x.rem_many(&[x.clone(), zero]), Err(Error::DivisionByZero));
}
