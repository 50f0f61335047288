use crate::kernels::slices::add_scaled;
use crate::support::terms::resized;
use crate::support::tuning::{
    QUADRATIC_SERIES_CRT_MAX, QUADRATIC_SERIES_MAX, SCALAR_TABLE_KEPT, SPARSE_TERMS_PER_PRIME,
};
use crate::testing::*;
use crate::{Error, Exponent, Mod, Mod998244353, Ring, Series, Word};

type S<W> = Series<Ring<W>>;

fn lengths() -> impl Iterator<Item = usize> {
    [QUADRATIC_SERIES_MAX.get(), QUADRATIC_SERIES_CRT_MAX.get()]
        .into_iter()
        .flat_map(|max| [max, max + 1])
        .chain([1, 2, 3, 96, 97, 300, 630, 1024, 1048, 1049, 1600])
}

fn series<W: Word>(ring: Ring<W>, terms: Vec<W>) -> S<W> {
    Series { modulus: ring, terms }
}

fn times<W: Word>(a: &S<W>, b: &S<W>) -> S<W> {
    a.with(plain_low(a.modulus, &a.terms, &b.terms, a.precision().min(b.precision())))
}

/// Dense, all at the maximum, short, and sparse on either side of the threshold.
fn operands<W: Word>(ring: Ring<W>, rng: &mut Rng, constant: W, len: usize) -> Vec<S<W>> {
    let mut all = vec![
        rng.terms(ring, len),
        vec![ring.minus_one(); len],
        resized(&rng.terms(ring, len / 5), len),
    ];
    for count in [2, SPARSE_TERMS_PER_PRIME.get() + 2] {
        let mut terms = vec![W::ZERO; len];
        (0..count).for_each(|_| terms[rng.below(len)] = rng.unit(ring));
        all.push(terms);
    }
    all.iter_mut().for_each(|terms| terms[0] = constant);
    all.into_iter().map(|terms| series(ring, terms)).collect()
}

fn fraction(numerator: i64, denominator: u64) -> Exponent {
    Exponent::from(numerator).over(denominator).unwrap()
}

#[test]
fn inverses_and_quotients_multiply_back() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in lengths() {
            let (unit, a) = (rng.unit(ring), series(ring, rng.terms(ring, len)));
            for f in operands(ring, rng, unit, len) {
                assert_eq!(
                    times(&f.inv().unwrap(), &f).terms,
                    resized(&[W::ONE], len),
                    "{ring:?} {len}"
                );
                assert_eq!(times(&(&a / &f), &f), a, "{ring:?} {len}");
            }
        }
    }
    for_each_ring!([NTT_PRIME, 2, 10, 641, 1_000_000_007, 1 << 32, 1 << 64], check);
}

#[test]
fn exp_and_log_solve_their_differential_equation() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in lengths() {
            for f in operands(ring, rng, W::ZERO, len) {
                let g = f.exp().unwrap();
                assert_eq!(
                    (g.terms[0], g.diff()),
                    (W::ONE, times(&f.diff(), &g)),
                    "{ring:?} {len}"
                );
                assert_eq!(g.log().unwrap(), f, "{ring:?} {len}");
            }
        }
    }
    for_each_ring!(LARGE_PRIMES, check);
}

#[test]
fn square_roots_square_back() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in lengths() {
            let unit = rng.unit(ring);
            for f in operands(ring, rng, ring.mul(unit, unit), len) {
                let root = f.sqrt().unwrap();
                assert_eq!(times(&root, &root), f, "{ring:?} {len}");
                assert!(root.terms[0] <= unit.min(ring.neg(unit)));
            }
        }
    }
    for_each_ring!([NTT_PRIME, 3, 641, 4097, 1_000_000_007, (1 << 64) - 1], check);
}

#[test]
fn long_series_keep_their_identities() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in [32_768, 36_000] {
            let f = series(ring, rng.starting(ring, W::ONE, len));
            assert_eq!((f.inv().unwrap() * &f).terms, resized(&[W::ONE], len));
            assert_eq!(f.log().unwrap().exp().unwrap(), f);
            assert_eq!((&f * &f).sqrt().unwrap(), f);
        }
    }
    for_each_ring!([NTT_PRIME, 65_537, (1 << 61) - 1], check);
    let ring = Ring::<u32>::of(NTT_PRIME);
    let f = series(ring, Rng(1).starting(ring, 0, SCALAR_TABLE_KEPT.get() + 9));
    assert_eq!(f.exp().unwrap().log().unwrap(), f);
}

#[test]
fn exp_and_log_go_past_the_characteristic_as_far_as_their_taylor_series_do() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for v in [2, 7, 40] {
            let (len, p) = (17 * v, 17);
            let f = series(
                ring,
                [vec![W::ZERO; v], vec![W::ONE], rng.terms(ring, len - v - 1)].concat(),
            );
            let mut power = series(ring, resized(&[W::ONE], len));
            let mut expected = resized(&[W::ONE], len);
            for k in 1..p {
                power = times(&power, &f).scale(ring.inv_integer(k).unwrap());
                add_scaled(ring, &mut expected, &power.terms, W::ONE);
            }
            assert_eq!(f.exp().unwrap().terms, expected);
            assert_eq!(series(ring, expected).log().unwrap(), f);
            let longer = series(ring, resized(&f.terms, len + 1)).exp();
            assert!(matches!(longer, Err(Error::NoSuchTerm { index, .. }) if index == len));
        }
    }
    for_each_ring!([17, 17 * 17 * 19, 17u128.pow(15)], check);
}

#[test]
fn powers_match_repeated_products_in_any_characteristic() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (len, constant) in [
            (5, W::ZERO),
            (70, rng.unit(ring)),
            (70, ring.integer(2)),
            (200, W::ZERO),
            (200, W::ONE),
        ] {
            for f in operands(ring, rng, constant, len) {
                let mut power = series(ring, resized(&[W::ONE], len));
                for k in 0..=if len > 100 { 11 } else { 140 } {
                    if k < 12 || k % 43 == 11 {
                        assert_eq!(f.pow(k).unwrap(), power, "{ring:?} {len} {k}");
                        assert_eq!(f.pow(-k).ok(), power.inv().ok(), "{ring:?} {len} {k}");
                    }
                    power = times(&power, &f);
                }
                let (big, small) = (1u128 << 70, 12_345_678_901u128);
                assert_eq!(f.pow(big).unwrap().pow(small).unwrap(), f.pow(big * small).unwrap());
                assert_eq!(
                    f.pow(big).unwrap() * f.pow(small).unwrap(),
                    f.pow(big + small).unwrap()
                );
            }
        }
    }
    for_each_ring!([NTT_PRIME, 2, 10, 17, 48, 6 * 1_000_000_007, 1 << 64], check);
}

#[test]
fn rational_powers() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for f in operands(ring, rng, W::ONE, 210) {
            for (a, b) in [(1, 7), (-3, 7), (100, 49)] {
                assert_eq!(f.pow(fraction(a, b)).unwrap().pow(b).unwrap(), f.pow(a).unwrap());
            }
        }
    }
    for_each_ring!([NTT_PRIME, 2, 10, 1 << 64], check);
    let f = Series::new(Mod998244353, [0, 0, 0, 8, 12, 6, 1], 9).unwrap();
    assert_eq!(f.pow(fraction(2, 3)).unwrap().terms, [0, 0, 4, 4, 1, 0, 0, 0]);
    assert_eq!(f.pow(fraction(1, 5)), Err(Error::NoRoot { degree: 5 }));
    assert_eq!(f.pow(-1), Err(Error::Pole));
}

#[test]
fn errors_name_the_obstacle() {
    let of = |modulus, terms: &[i64], len| {
        Series::from_signed(Ring::<u32>::of(modulus), terms, len).unwrap()
    };
    assert_eq!(
        of(10, &[4, 1], 3).inv(),
        Err(Error::NotInvertible { value: 4, modulus: 10, factor: 2 })
    );
    assert_eq!(of(7, &[0, 1], 3).inv(), Err(Error::DivisionByZero));
    assert_eq!(of(7, &[1], 3).checked_div(&of(7, &[0, 1], 3)), Err(Error::Pole));
    assert_eq!(of(7, &[0, 2], 3).checked_div(&of(7, &[0, 1], 3)), Ok(of(7, &[2], 2)));
    assert_eq!(
        of(7, &[2], 3).log(),
        Err(Error::ConstantTerm { function: "log", expected: 1, found: 2 })
    );
    assert_eq!(of(7, &[3], 3).sqrt(), Err(Error::NotASquare));
    assert_eq!(of(7, &[0, 1], 3).sqrt(), Err(Error::NotASquare));
    assert_eq!(of(7, &[], 5).sqrt(), Ok(of(7, &[], 3)));
    assert_eq!(of(2, &[1, 1], 4).sqrt(), Err(Error::NotASquare));
    assert_eq!(of(16, &[1, 1], 4).sqrt(), Err(Error::NotASquare));
    assert_eq!(of(2, &[1, 0, 1], 5).sqrt(), Ok(of(2, &[1, 1], 3)));
    assert!(matches!(of(16, &[0, 8, 1], 4).sqrt(), Err(Error::Unsupported(_))));
    assert!(matches!(of(16, &[1, -4], 4).sqrt(), Err(Error::Unsupported(_))));
    assert_eq!(of(5, &[0, 0, 0, 1], 15).exp().unwrap().terms[12], 4);
    assert_eq!(
        of(5, &[0, 0, 0, 1], 16).exp(),
        Err(Error::NoSuchTerm { index: 15, divisor: 5, modulus: 5 })
    );
    assert_eq!(of(5, &[0, 1], 6).cos(), Ok(of(5, &[1, 0, 2, 0, 4], 6)));
    assert_eq!(of(2, &[0, 1], 8).tan(), Ok(of(2, &[0, 1, 0, 1, 0, 0, 0, 1], 8)));
    assert!(matches!(Series::new(Mod::<7>, [], usize::MAX), Err(Error::TooLong { .. })));
}

#[test]
fn an_empty_series_passes_through_every_function() {
    let empty = Series::new(Mod::<7>, [], 0).unwrap();
    let functions = [
        Series::inv,
        Series::log,
        Series::exp,
        Series::sqrt,
        Series::sin,
        Series::revert,
        Series::mset,
        Series::cyc,
    ];
    assert!(functions.iter().all(|function| function(&empty) == Ok(empty.clone())));
    assert_eq!(empty.compose(&empty), empty.checked_div(&empty));
}

#[test]
fn trigonometric_identities() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for len in [1, 2, 3, 4, 8, 9, 13, 40, 41, 129, 193, 300, 700] {
            // For a small modulus, a high valuation keeps every term within reach.
            let mut f = series(ring, rng.terms(ring, len));
            f.terms[..len.div_ceil(ring.size().min(1000) as usize)].fill(W::ZERO);
            let one = series(ring, resized(&[W::ONE], len));
            let [sin, cos, sinh, cosh] =
                [S::sin, S::cos, S::sinh, S::cosh].map(|function| function(&f).unwrap());
            assert_eq!(
                (sin.diff(), sinh.diff()),
                (times(&cos, &f.diff()), times(&cosh, &f.diff()))
            );
            assert_eq!(
                (&sin * &sin + &cos * &cos, &cosh * &cosh - &sinh * &sinh),
                (one.clone(), one)
            );
            assert_eq!(&sinh + &cosh, f.exp().unwrap());
            let (tan, tanh) = (f.tan().unwrap(), f.tanh().unwrap());
            assert_eq!((&tan, &tanh), (&(&sin / &cos), &(&sinh / &cosh)));
            assert!(
                [sin.asin(), tan.atan(), sinh.asinh(), tanh.atanh()]
                    .iter()
                    .all(|back| back.as_ref() == Ok(&f))
            );
        }
    }
    for_each_ring!([NTT_PRIME, 17, 1_000_000_007, (1 << 61) - 1], check);
}

#[test]
fn composition_projection_and_reversion_match_plain_powers() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        for (len, v) in (1..22)
            .chain([25, 33, 64, 150, 400, 401, 700])
            .map(|len| (len, 1))
            .chain([(9, 3), (100, 2)])
        {
            let f = series(ring, rng.terms(ring, len));
            let mut g = series(ring, rng.terms(ring, len));
            let (mut power, mut projections) = (series(ring, resized(&[W::ONE], len)), Vec::new());
            for _ in 0..len.min(60) + 3 {
                projections.push(
                    ring.dot_reversed(&power.terms, &crate::support::terms::reversed(&f.terms)),
                );
                power = times(&power, &g);
            }
            assert_eq!(g.power_projection(&f.terms, projections.len()).unwrap(), projections);
            g.terms[..v].fill(W::ZERO);
            // Power k is x^k·(g/x)^k, so the second factor needs k terms fewer.
            let (mut power, mut expected) = (vec![W::ONE], vec![W::ZERO; len]);
            for (k, &term) in f.terms.iter().enumerate() {
                add_scaled(ring, &mut expected[k..], &resized(&power, len - k), term);
                power = crate::convolve_low(ring, &power, &g.terms[1..], len - k - 1).unwrap();
            }
            assert_eq!(f.compose(&g).unwrap().terms, expected, "{ring:?} {len}");
            g.terms.iter_mut().skip(1).take(1).for_each(|linear| *linear = rng.unit(ring));
            assert_eq!(
                g.compose(&g.revert().unwrap()).unwrap().terms,
                resized(&[W::ZERO, W::ONE], len)
            );
        }
        // In five classes, in three and in one.
        for len in [1100, 1536, 4096, 4097] {
            let g = series(ring, [vec![W::ZERO, W::ONE], rng.terms(ring, len - 2)].concat());
            assert_eq!(
                g.revert().unwrap().compose(&g).unwrap().terms,
                resized(&[W::ZERO, W::ONE], len)
            );
        }
    }
    for_each_ring!([NTT_PRIME, 2, 10, 641, 1_000_000_007, 1 << 64], check);
    let long = Series::new(Mod::<5>, [0, 1, 1], 600).unwrap().revert().unwrap();
    assert_eq!(long.terms[..8], [0, 1, 4, 2, 0, 4, 3, 2]);
}

#[test]
fn newton_reports_a_bad_start() {
    let of = |terms: &[i64], len| Series::from_signed(Mod998244353, terms, len).unwrap();
    let target = of(&[4, 1, 7], 500);
    let solve = |start: Series<_>, target: &Series<_>| {
        start.newton(500, |f| Ok(f * f - target), |f| Ok(f + f))
    };
    assert_eq!(solve(of(&[2], 1), &target), target.sqrt());
    assert_eq!(solve(of(&[2, 1], 2), &target), Err(Error::WrongStart { index: 1 }));
    assert_eq!(solve(of(&[0], 1), &of(&[0, 0, 1], 500)), Err(Error::SingularStart));
    assert!(matches!(
        of(&[2], 1).newton(9, |f| Ok(f * f - &target), |f| Ok(f.clone())),
        Err(Error::InvalidArgument(_))
    ));
}

#[test]
fn polya_operators_count_what_they_should() {
    let parts = Series::new(Mod998244353, [0, 1, 1, 1, 1, 1, 1, 1], 8).unwrap();
    assert_eq!(parts.pset().unwrap().terms, [1, 1, 1, 2, 2, 3, 4, 5]);
    assert_eq!(
        Series::new(Mod998244353, [0, 2], 8).unwrap().cyc().unwrap().terms,
        [0, 2, 3, 4, 6, 8, 14, 20]
    );
}
