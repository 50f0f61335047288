use std::sync::Arc;

use super::*;
use crate::testing::*;
use crate::{Error, Exponent, Mod, Mod998244353 as P, Poly, Ring, Series, Word, convolve_low};

#[test]
fn online_products_match_the_whole_product() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let len = 35_000;
        for (a, b) in [
            (rng.terms(ring, len), rng.terms(ring, len)),
            (vec![ring.minus_one(); len], vec![ring.minus_one(); len]),
        ] {
            let mut online = OnlineConvolution::new(ring);
            let terms: Vec<W> =
                a.iter().zip(&b).map(|(&a, &b)| online.push(a, b).unwrap()).collect();
            assert_eq!(terms[..700], plain_low(ring, &a[..700], &b[..700], 700));
            assert_eq!(terms, convolve_low(ring, &a, &b, len).unwrap(), "{ring:?}");
            let lazy = LazySystem::new(ring).poly(&Poly::new(ring, &a[..])).unwrap().scale(W::ONE);
            assert_eq!(
                (&lazy * &lazy).to_series(len).unwrap().terms,
                convolve_low(ring, &a, &a, len).unwrap()
            );
            for known in [0, 1, 17, 64, 65, 300, 5000, len] {
                let mut semi = SemiOnlineConvolution::new(ring, &b[..known]);
                let terms: Vec<W> = a.iter().map(|&a| semi.push(a).unwrap()).collect();
                assert_eq!(
                    terms,
                    convolve_low(ring, &a, &b[..known], len).unwrap(),
                    "{ring:?} {known}"
                );
            }
        }
    }
    for_each_ring!([NTT_PRIME, 2, 641, 1_000_000_007, 1 << 64], check);
}

#[test]
fn lazy_functions_match_the_truncated_ones() {
    fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
        let (system, len) = (LazySystem::new(ring), 200);
        let mut both = |zeros: usize, leading: W| {
            let f =
                Poly::new(ring, [vec![W::ZERO; zeros], rng.starting(ring, leading, len)].concat());
            (system.poly(&f).unwrap().scale(W::ONE), f.to_series(len + 9).unwrap())
        };
        let operands =
            [both(0, W::ONE), both(0, ring.integer(9)), both(1, W::ONE), both(2, W::ONE)];
        for (lazy, series) in &operands {
            let agree = |lazy: LazySeries<_>, series: crate::Result<Series<_>>| match (
                lazy.to_series(len),
                series,
            ) {
                (Err(Error::Unsupported(_)), _) => assert!(ring.size().is_multiple_of(2)),
                (lazy, series) => assert_eq!(
                    lazy.ok(),
                    series.ok().map(|series| series.truncate(len)),
                    "{ring:?}"
                ),
            };
            macro_rules! agree_on {
                ($($function:ident)*) => { $(agree(lazy.$function(), series.$function());)* };
            }
            agree_on!(inv sqrt int);
            if ring.size() > 1000 && ring.size() % 2 == 1 {
                agree_on!(log exp sin cos tan asin atan sinh cosh tanh asinh atanh mset pset cyc);
            }
            for exponent in ["0", "5", "-2", "11", "-40", "1180591620717411303424", "3/7", "-1/2"] {
                let exponent: Exponent = exponent.parse().unwrap();
                agree(lazy.pow(&exponent), series.pow(&exponent));
            }
            for (other_lazy, other) in &operands {
                agree(lazy / other_lazy, series.checked_div(other));
                agree(lazy.compose(other_lazy).unwrap(), series.compose(other));
                agree(lazy.diff() * other_lazy - lazy, Ok(series.diff() * other - series));
            }
        }
    }
    for_each_ring!([NTT_PRIME, 10, 17, (1 << 61) - 1], check);
}

#[test]
fn equations_are_solved() {
    let system = LazySystem::new(P);
    let (x, one) = (&system.x(), &system.constant(1));
    let first = |equation: &dyn Fn(&LazySeries<_>) -> LazySeries<_>| {
        system.solve("f", equation).unwrap().to_series(7).unwrap().terms
    };
    assert_eq!(first(&|c| one + x * c * c), [1, 1, 2, 5, 14, 42, 132]);
    assert_eq!(first(&|f| x + f * f), [0, 1, 1, 2, 5, 14, 42]);
    assert_eq!(first(&|t| x / (one - t)), [0, 1, 1, 2, 5, 14, 42]);
    assert_eq!(first(&|f| one - x / f)[..3], [1, 998_244_352, 998_244_352]);
    assert_eq!(first(&|f| one + x * f + x.sin().pow(2) * f.diff())[..4], [1, 1, 2, 6]);
    assert_eq!(
        first(&|f| one + x * f.compose(&(x / (one - x))).unwrap() / (one - x)),
        [1, 1, 2, 5, 15, 52, 203]
    );
    assert_eq!(first(&|f| x + f.compose(&(x.pow(2) + x.pow(3))).unwrap()), [0, 1, 1, 1, 1, 2, 2]);
    assert_eq!(first(&|f| x + x * f.compose(f).unwrap()), [0, 1, 1, 2, 6, 23, 104]);
    assert_eq!(
        first(&|f| one + f.map(|k, term| term * (k as u32 + 1)).mul_x_pow(1)),
        [1, 1, 2, 6, 24, 120, 720]
    );
    let trees = system.solve("T", |t| x * t.exp()).unwrap().to_series(3000).unwrap();
    assert_eq!(
        trees,
        (Series::new(P, [0, 1], 3000).unwrap()
            / Series::new(P, [0, 1], 3000).unwrap().exp().unwrap())
        .revert()
        .unwrap()
    );
}

#[test]
fn faulty_definitions_name_the_series_and_the_term() {
    let system = LazySystem::new(Mod::<7>);
    let undetermined = |index| Err(Error::Undetermined { name: "f".into(), index });
    assert_eq!(system.solve("f", |f| f.clone()).unwrap().coefficient(5), undetermined(1));
    assert_eq!(system.solve("f", |f| f + system.x()).unwrap().coefficient(5), undetermined(1));
    assert_eq!(
        system.solve("f", |f| f + system.constant(1)).unwrap().coefficient(0),
        undetermined(0)
    );
    assert_eq!(system.solve("f", |f| f.diff()).unwrap().coefficient(0), undetermined(1));
    let late = system.declare("g");
    let user = late.inv();
    assert_eq!(user.coefficient(0), Err(Error::Definition { name: "g".into(), repeated: false }));
    late.define(&system.constant(2)).unwrap();
    assert_eq!(user.coefficient(0), Ok(4));
    assert_eq!(late.define(&user), Err(Error::Definition { name: "g".into(), repeated: true }));
    assert!(late.checked_add(&LazySystem::new(Mod::<7>).x()).is_err());
    assert_eq!((&late - &late).inv().coefficient(0), Err(Error::DivisionByZero));
    assert_eq!(late.mul_x_pow(-1).coefficient(0), Err(Error::Pole));
    assert!(matches!(late.mul_x_pow(isize::MIN).coefficient(0), Err(Error::TooLong { .. })));
    assert!(matches!(
        late.try_map(move |k, _| user.coefficient(k + 9)).coefficient(0),
        Err(Error::InvalidArgument(_))
    ));
}

#[test]
fn deep_definitions_do_not_overflow_and_cycles_do_not_leak() {
    let (system, witness) = (LazySystem::new(P), Arc::new(1));
    let held = witness.clone();
    let deep = system
        .solve("f", |f| {
            (0..200_000).fold(f.mul_x_pow(1).map(move |_, term| term + *held), |f, _| -f)
        })
        .unwrap();
    assert_eq!(deep.coefficient(4), Ok(5));
    drop((system, deep));
    assert_eq!(Arc::strong_count(&witness), 1);
}

#[test]
fn the_order_and_grouping_of_factors_do_not_matter() {
    type Lazy = LazySeries<crate::Mod998244353>;
    fn check(factors: impl Fn(&Lazy, &Lazy) -> [Lazy; 3], expected: [u32; 7]) {
        for [i, j, k] in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
            for groups_left in [true, false] {
                let system = LazySystem::new(P);
                let solution = system.solve("A", |a| {
                    let f = factors(&system.x(), a);
                    system.x()
                        + if groups_left { &f[i] * &f[j] * &f[k] } else { &f[i] * (&f[j] * &f[k]) }
                });
                assert_eq!(solution.unwrap().to_series(7).unwrap().terms, expected, "{i}{j}{k}");
            }
        }
    }
    check(|x, a| [x.clone(), a.clone(), a.diff()], [0, 1, 1, 3, 14, 85, 621]);
    check(|_, a| [a.clone(), a.clone(), a.diff()], [0, 1, 1, 4, 25, 200, 1890]);
}

#[test]
fn a_factor_may_stand_inside_or_outside_a_quotient() {
    let system = LazySystem::new(P);
    let (x, one) = (&system.x(), &system.constant(1));
    let inside = system.solve("A", |a| x + x * x * a / (one + a.diff())).unwrap();
    let outside = system.solve("B", |b| x + x * x * (b / (one + b.diff()))).unwrap();
    assert_eq!(inside.to_series(40).unwrap(), outside.to_series(40).unwrap());
    assert_eq!(inside.coefficient(3), Ok(499_122_177));
}

#[test]
fn a_chosen_constant_term_must_fit_the_definition() {
    let system = LazySystem::new(Mod::<7>);
    let f = system.declare_with_constant("f", 3);
    f.define(&(system.constant(1) + system.x() * &f)).unwrap();
    assert_eq!(f.coefficient(2), Err(Error::WrongStart { index: 0 }));
}
