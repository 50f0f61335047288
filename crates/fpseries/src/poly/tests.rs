use crate::testing::*;
use crate::*;

type P<W> = Poly<Ring<W>>;

/// A random polynomial of `len` terms whose leading coefficient is a unit.
fn random<W: Word>(ring: Ring<W>, rng: &mut Rng, len: usize) -> P<W> {
    let mut terms = rng.terms(ring, len);
    terms.last_mut().into_iter().for_each(|leading| *leading = rng.unit(ring));
    Poly::new(ring, terms)
}

fn times<W: Word>(a: &P<W>, b: &P<W>) -> P<W> {
    a.with(plain_product(a.modulus, &a.terms, &b.terms))
}

fn values<W: Word>(f: &P<W>, points: &[W]) -> Vec<W> {
    points.iter().map(|&point| f.eval(point)).collect()
}

const MODULI: [u128; 7] = [NTT_PRIME, 2, 10, 641, 1_000_000_007, (1 << 61) - 1, 1 << 64];

#[test]
fn division_recovers_quotient_and_remainder() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (q, b) in [
            (0, 5),
            (1, 1),
            (3, 500),
            (900, 3),
            (900, 20),
            (2000, 90),
            (257, 257),
            (600, 500),
            (65, 33),
        ] {
            let (q, r, b) = (random(ring, rng, q), random(ring, rng, b - 1), random(ring, rng, b));
            assert_eq!((times(&q, &b) + &r).quo_rem(&b).unwrap(), (q, r), "{ring:?}");
        }
    }
    for_each_ring!(MODULI, check);
    let f = Poly::new(Mod::<10>, [1, 2]);
    assert_eq!(f.quo(&f), Err(Error::NotInvertible { value: 2, modulus: 10, factor: 2 }));
    assert_eq!(f.quo(&(&f - &f)), Err(Error::DivisionByZero));
}

#[test]
fn shifts_compositions_and_bases_match_horners_rule() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in [0, 1, 2, 32, 33, 150, 700] {
            let (f, points) = (random(ring, rng, len), rng.terms(ring, len));
            let horner = |factor: &dyn Fn(usize) -> P<W>| {
                (0..len).rev().fold(Poly::new(ring, []), |high, i| {
                    times(&high, &factor(i)) + Poly::new(ring, [f.terms[i]])
                })
            };
            let (c, g) = (rng.unit(ring), random(ring, rng, if len < 200 { 4 } else { 2 }));
            assert_eq!(f.shift(c).unwrap(), horner(&|_| Poly::new(ring, [c, W::ONE])));
            assert_eq!(f.compose(&g).unwrap(), horner(&|_| g.clone()));
            let expanded = horner(&|i| Poly::new(ring, [ring.neg(points[i]), W::ONE]));
            assert_eq!(Poly::from_newton_basis(ring, &f.terms, &points).unwrap(), expanded);
            assert_eq!(expanded.to_newton_basis(&points).unwrap(), f.terms);
            let falling = f.falling().unwrap();
            let integers = super::consecutive(ring, W::ZERO, len + 5);
            assert_eq!(falling_to_values(ring, &falling, len + 5).unwrap(), values(&f, &integers));
            assert_eq!(
                convolve_falling(ring, &falling, &g.falling().unwrap()).unwrap(),
                (&f * &g).falling().unwrap()
            );
        }
    }
    for_each_ring!(MODULI, check);
}

#[test]
fn samples_shift_across_zero_and_onto_themselves() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (len, start, count) in
            [(0, 5, 3), (1, 0, 2), (17, -3, 60), (17, 5, 700), (13, 12_345, 20)]
        {
            let (f, start) = (random(ring, rng, len), ring.signed(start));
            let samples = values(&f, &super::consecutive(ring, W::ZERO, len));
            assert_eq!(
                shift_samples(ring, &samples, start, count).unwrap(),
                values(&f, &super::consecutive(ring, start, count))
            );
        }
    }
    for_each_ring!([NTT_PRIME, 17, 641, 4097, (1 << 61) - 1], check);
}

#[test]
fn evaluation_and_interpolation() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (len, count) in [
            (0, 0),
            (0, 40),
            (4, 4),
            (33, 33),
            (128, 128),
            (129, 129),
            (50, 600),
            (2000, 300),
            (1024, 1024),
        ] {
            let (f, points) = (random(ring, rng, len), rng.terms(ring, count));
            assert_eq!(
                f.eval_many(&points).unwrap(),
                values(&f, &points),
                "{ring:?} {len} {count}"
            );
            assert_eq!(
                PointTree::new(ring, &points).unwrap().eval(&f).unwrap(),
                values(&f, &points)
            );
            assert!(
                values(&Poly::from_roots(ring, &points).unwrap(), &points)
                    .iter()
                    .all(|&value| value == W::ZERO)
            );
            for ratio in [W::ZERO, ring.integer(2), rng.unit(ring)] {
                let start = rng.unit(ring);
                let points: Vec<W> = ring.powers(start, ratio).take(count).collect();
                let samples = values(&f, &points);
                assert_eq!(f.eval_geometric(start, ratio, count).unwrap(), samples);
                let general = Poly::interpolate(ring, &points, &samples);
                assert_eq!(Poly::interpolate_geometric(ring, start, ratio, &samples), general);
                if LARGE_PRIMES.contains(&ring.size()) && ratio > ring.integer(2) && len <= count {
                    assert_eq!(general.unwrap(), f);
                }
            }
        }
    }
    for_each_ring!(MODULI, check);
}

#[test]
fn repeated_points_are_fine_to_evaluate_and_an_error_to_interpolate() {
    let cube = Poly::new(Mod998244353, [0, 0, 0, 1]);
    for copies in [1, 100] {
        let tree = PointTree::new(Mod998244353, &[1, 2, 0, 3].repeat(copies)).unwrap();
        assert_eq!(tree.eval(&cube).unwrap(), [1, 8, 0, 27].repeat(copies));
        let points: Vec<u32> = (0..3 * copies as u32).chain([2]).collect();
        let repeated = Error::RepeatedPoint { point: 2, first: 2, second: 3 * copies };
        assert_eq!(Poly::interpolate(Mod998244353, &points, &points), Err(repeated));
    }
    let roots_of_unity = Poly::interpolate_geometric(Mod::<5>, 1, 2, &[1, 3, 4, 2]).unwrap();
    assert_eq!(roots_of_unity.terms, [0, 0, 0, 1]);
}

fn plain_gcd<W: Word>(a: &P<W>, b: &P<W>) -> P<W> {
    if b.is_zero() { a.monic().unwrap() } else { plain_gcd(b, &(a % b)) }
}

#[test]
fn the_half_gcd_matches_euclid() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let mut pairs = Vec::new();
        for (a, b, common) in [
            (0, 0, 1),
            (0, 5, 1),
            (7, 7, 3),
            (66, 65, 1),
            (129, 128, 1),
            (257, 256, 1),
            (300, 500, 40),
            (700, 690, 300),
        ] {
            let common = random(ring, rng, common);
            pairs.push((random(ring, rng, a) * &common, random(ring, rng, b) * &common));
        }
        for longest in [3, 20, 150] {
            let (mut a, mut b) = (random(ring, rng, 3), Poly::new(ring, []));
            while a.terms.len() < 600 {
                let len = 2 + rng.below(longest) * rng.below(2);
                (a, b) = (random(ring, rng, len) * &a + b, a);
            }
            pairs.push((a, b));
        }
        for (a, b) in pairs {
            let (gcd, s, t) = a.xgcd(&b).unwrap();
            assert_eq!((&gcd, &gcd), (&plain_gcd(&a, &b), &a.gcd(&b).unwrap()), "{ring:?}");
            assert_eq!(&s * &a + &t * &b, gcd);
            assert!(s.terms.len() <= b.terms.len().max(1) && t.terms.len() <= a.terms.len().max(1));
        }
    }
    for_each_ring!([NTT_PRIME, 2, 3, 641, 1_000_000_007, (1 << 64) - 59], check);
}

#[test]
fn a_failed_interpolation_names_a_difference_of_points() {
    let error = Poly::interpolate(Ring::<u32>::of(35), &[0, 5, 7], &[1, 1, 1]);
    assert_eq!(error, Err(Error::NotInvertible { value: 5, modulus: 35, factor: 5 }));
}

#[test]
fn a_gcd_that_meets_a_non_unit_carries_the_factor() {
    for len in [1, 200] {
        let ring = Ring::<u32>::of(1009 * 1013);
        let b = Poly::new(ring, [1, 1, 1]);
        let common = random(ring, &mut Rng(1), len).monic().unwrap();
        let a = &b * Poly::new(ring, [0, 1]) + Poly::new(ring, [1, 1013]);
        assert!(matches!(
            (a * &common).gcd(&(b * &common)),
            Err(Error::NotInvertible { factor: 1013, .. })
        ));
    }
}

#[test]
fn resultants_are_products_over_roots() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (n, len) in
            [(0, 1), (0, 4), (1, 1), (1, 2), (2, 9), (3, 4), (9, 4), (5, 5), (90, 150), (150, 90)]
                .repeat(3)
        {
            let roots = rng.terms(ring, n);
            let g = Poly::new(ring, rng.terms(ring, len));
            let leading = ring.reduce(rng.word());
            let f = Poly::from_roots(ring, &roots).unwrap().scale(leading);
            let (Some(m), true) = (g.degree(), leading != W::ZERO) else { continue };
            let product = |factors: Vec<W>, power| {
                factors.iter().fold(ring.pow(leading, power as u64), |p, &x| ring.mul(p, x))
            };
            let expected = product(values(&g, &roots), m);
            assert_eq!(f.resultant(&g).unwrap(), expected, "{ring:?} {n} {len}");
            assert_eq!(
                g.resultant(&f).unwrap(),
                if n * m % 2 == 1 { ring.neg(expected) } else { expected }
            );
            let gaps = (0..n).flat_map(|i| {
                roots[..i].iter().map(|&b| ring.pow(ring.sub(roots[i], b), 2)).collect::<Vec<_>>()
            });
            assert!(
                n == 0 || f.discriminant().unwrap() == product(gaps.collect(), 2 * n - 2),
                "{ring:?} {n}"
            );
        }
    }
    for_each_ring!([NTT_PRIME, 2, 3, 4, 10, 36, 641, 1 << 64], check);
}

#[test]
fn arithmetic_modulo_a_polynomial() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in [1, 2, 17, 18, 33, 65, 200] {
            let f = random(ring, rng, len);
            let a = random(ring, rng, len - 1);
            let b = random(ring, rng, 3 * len);
            let prepared = PolyModulus::new(&f).unwrap();
            assert_eq!(prepared.mul(&a, &a).unwrap(), times(&a, &a) % &f);
            assert_eq!(prepared.pow(&b, 11).unwrap(), b.pow(11).unwrap() % &f);
            assert_eq!(prepared.compose(&a, &a).unwrap(), a.compose(&a).unwrap() % &f);
            if let Ok(inverse) = prepared.pow(&b, -1) {
                assert_eq!(prepared.mul(&inverse, &b), prepared.pow(&b, 0));
            }
        }
    }
    for_each_ring!(MODULI, check);
    let of = |terms: &[u32]| Poly::new(Mod::<2>, terms);
    for multiple in [of(&[1]), of(&[1; 100])] {
        let small = of(&[1, 1, 1]);
        let prepared = PolyModulus::new(&(of(&[1, 1, 1]) * multiple)).unwrap();
        assert_eq!(prepared.pow(&of(&[0, 1]), 1u128 << 70).unwrap() % &small, of(&[0, 1]));
        assert_eq!(prepared.pow(&of(&[1, 0, 1]), 2).unwrap() % &small, of(&[1, 1]));
    }
    assert_eq!(of(&[1, 1]).inv_mod(&of(&[1, 0, 1])), Err(Error::NotCoprime));
}

#[test]
fn factors_are_irreducible_and_multiply_back() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let powers = [(30, 1), (9, 2), (9, 2), (4, 3), (2, 7), (3, 9)];
        let f = powers.iter().fold(Poly::new(ring, [W::ONE]), |f, &(len, k)| {
            f * random(ring, rng, len).pow(k).unwrap()
        });
        for Factorization { unit, factors } in [f.factor_squarefree().unwrap(), f.factor().unwrap()]
        {
            let powers: Vec<_> =
                factors.iter().map(|(factor, k)| factor.pow(*k).unwrap()).collect();
            assert_eq!(Poly::product(ring, &powers).unwrap().scale(unit), f);
            let radical = Poly::product(
                ring,
                &factors.into_iter().map(|(factor, _)| factor).collect::<Vec<_>>(),
            )
            .unwrap();
            assert_eq!(radical.gcd(&radical.diff()).unwrap().degree(), Some(0));
        }
        for (factor, _) in f.factor().unwrap().factors {
            // Irreducible of degree d means that x^(p^k) − x is coprime to it for each k < d.
            let (field, x) = (PolyModulus::new(&factor).unwrap(), Poly::from_signed(ring, &[0, 1]));
            let mut power = x.clone();
            for _ in 1..factor.degree().unwrap() {
                power = field.pow(&power, ring.size()).unwrap();
                assert_eq!(factor.gcd(&(&power - &x)).unwrap().degree(), Some(0));
            }
            assert!(factor.is_irreducible().unwrap() && !(&factor * &x).is_irreducible().unwrap());
        }
        let mut roots = rng.terms(ring, 90);
        let found = Poly::from_roots(ring, &roots).unwrap().roots().unwrap();
        roots.sort_unstable();
        roots.dedup();
        assert_eq!(found, roots);
    }
    for_each_ring!([NTT_PRIME, 2, 3, 17, (1 << 64) - 59], check);
    let all_quartics = Poly::from_signed(Mod::<3>, &[&[0, -1][..], &[0; 79], &[1]].concat());
    assert_eq!(all_quartics.factor().unwrap().factors.len(), 3 + 3 + 18);
    assert_eq!(Poly::new(Mod::<10>, [1, 1]).factor(), Err(Error::NotPrime { modulus: 10 }));
}

#[test]
fn pade_approximants_recover_a_fraction() {
    let (ring, rng) = (Ring::<u32>::of(NTT_PRIME), &mut Rng(1));
    for (m, n) in [(0, 0), (0, 3), (150, 2), (100, 120)] {
        let (p, q) = (random(ring, rng, m + 1), Poly::new(ring, rng.starting(ring, 1, n + 1)));
        let series = p.to_series(m + n + 9).unwrap() / q.to_series(m + n + 9).unwrap();
        assert_eq!(series.pade(m + 3, n + 2).unwrap(), (p, q));
    }
    assert_eq!(Series::new(ring, [1, 0, 1], 3).unwrap().pade(1, 1), Err(Error::Pole));
}

#[test]
fn calculus_powers_and_text() {
    let f = Poly::new(Mod::<5>, [1, 0, 3, 0, 0, 1]);
    assert_eq!(f.int().unwrap().diff(), f);
    assert_eq!(
        Poly::new(Mod::<5>, [0, 0, 0, 0, 1]).int(),
        Err(Error::NoSuchTerm { index: 5, divisor: 5, modulus: 5 })
    );
    assert_eq!(f.reverse(7).unwrap().to_string(), "x + 3*x^4 + x^6");
    assert!(matches!(f.pow(u64::MAX), Err(Error::TooLong { .. })));
    assert_eq!(Poly::new(Mod::<4>, [1, 2]).pow(u64::MAX).unwrap().terms, [1, 2]);
}

#[test]
fn an_inverse_modulo_a_polynomial_is_given_whenever_it_exists() {
    for m in [4u32, 6, 8, 9, 12] {
        let ring = Ring::<u32>::new(m.into()).unwrap();
        let residues: Vec<_> = (0..m * m).map(|k| Poly::new(ring, [k % m, k / m])).collect();
        for g in [[1, 0, 1], [1, 1, 1], [m - 1, 0, 1], [2, 3, m - 1]].map(|g| Poly::new(ring, g)) {
            for f in &residues {
                let found = residues.iter().find(|&u| (f * u % &g).coefficients() == [1]);
                assert_eq!(f.inv_mod(&g), found.cloned().ok_or(Error::NotCoprime), "{f:?} {g:?}");
            }
        }
    }
    let ring = Ring::<u64>::new(1 << 64).unwrap();
    let cyclic = Poly::new(ring, [1]).mul_x_pow(509).unwrap() - Poly::new(ring, [1]);
    let f = Poly::new(
        ring,
        (0..509).map(|k: u64| k * k % 7 * 2 + u64::from(k < 3)).collect::<Vec<_>>(),
    );
    assert_eq!((f.inv_mod(&cyclic).unwrap() * f % cyclic).coefficients(), [1]);

    // Modulo 8 and 2x² + x + 1, x·(−2x − 1) is 1.
    let (x, g) = (Poly::new(crate::Mod::<8>, [0, 1]), Poly::new(crate::Mod, [1, 1, 2]));
    let excess = x.inv_mod(&g).unwrap() * &x - Poly::new(crate::Mod, [1]);
    let len = excess.coefficients().len() + 8;
    let cofactor = excess.to_series(len).unwrap() / g.to_series(len).unwrap();
    assert_eq!(Poly::new(crate::Mod, cofactor.into_coefficients()) * g, excess);
}

#[test]
fn short_polynomials_of_consecutive_lengths_match_plain_code() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in (1..36).chain([64, 65, 66]) {
            let (f, c) = (random(ring, rng, len), rng.unit(ring));
            for inner in [vec![c, W::ONE], vec![W::ONE, W::ONE], rng.terms(ring, 1 + len % 5)] {
                let g = Poly::new(ring, inner);
                let step = |high: P<W>, &term| times(&high, &g) + Poly::new(ring, [term]);
                assert_eq!(f.compose(&g).unwrap(), f.terms.iter().rev().fold(f.with(vec![]), step));
            }
            let points = rng.terms(ring, len);
            let step = |product, &point| times(&product, &f.with(vec![ring.neg(point), W::ONE]));
            let vanishing = points.iter().fold(f.with(vec![W::ONE]), step);
            assert_eq!(Poly::from_roots(ring, &points).unwrap(), vanishing);
            assert_eq!(f.eval_many(&points).unwrap(), values(&f, &points));
            assert_eq!(
                f.eval_geometric(c, c, len).unwrap(),
                values(&f, &ring.progression(c, c, len))
            );
            match Poly::interpolate(ring, &points, &values(&f, &points)) {
                Ok(found) => assert_eq!(found, f),
                Err(_) => assert!(!LARGE_PRIMES.contains(&ring.size()) || ring.size() < 1 << 20),
            }
            for divisor_len in [2, 3, 4, 5, 13] {
                let (b, r) = (random(ring, rng, divisor_len), random(ring, rng, divisor_len - 1));
                assert_eq!((times(&f, &b) + &r).quo_rem(&b).unwrap(), (f.clone(), r));
            }
        }
    }
    for_each_ring!([&MODULI[..], &[3, 17, WIDE_NTT_PRIMES[0], (1 << 64) - 59]].concat(), check);
}

#[test]
fn euclid_matches_plain_division_at_every_short_length_and_past_each_cutoff() {
    fn plain_resultant<W: Word>(a: &P<W>, b: &P<W>) -> W {
        let (ring, m) = (a.modulus, a.terms.len() - 1);
        let Some(n) = b.degree() else { return if m == 0 { W::ONE } else { W::ZERO } };
        if n == 0 {
            return ring.pow(b.terms[0], m as u64);
        }
        let r = a % b;
        let factor = ring.pow(b.terms[n], (m - r.degree().unwrap_or(0)) as u64);
        ring.mul(plain_resultant(b, &r), if m * n % 2 == 1 { ring.neg(factor) } else { factor })
    }
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in (1..40).chain([65, 130, 193, 251, 501, 514, 1025]) {
            let other_len = len - rng.below(3).min(len - 1);
            let (a, b) = (random(ring, rng, len), random(ring, rng, other_len));
            for (a, b) in [(&a, &b), (&b, &a)].into_iter().take(if len < 40 { 2 } else { 1 }) {
                let (gcd, s, t) = a.xgcd(b).unwrap();
                assert_eq!((&gcd, &gcd), (&plain_gcd(a, b), &a.gcd(b).unwrap()), "{ring:?} {len}");
                assert_eq!(s * a + t * b, gcd);
                assert_eq!(a.resultant(b).unwrap(), plain_resultant(a, b), "{ring:?} {len}");
            }
        }
    }
    for_each_ring!(
        [NTT_PRIME, 2, 3, (1 << 30) - 35, (1 << 32) - 5, WIDE_NTT_PRIMES[2], (1 << 64) - 59],
        check
    );
}
