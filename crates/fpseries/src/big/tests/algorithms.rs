//! The generic algorithms, each against its definition.

use dashu_int::UBig;

use super::{BigRing, Limbs, near_power, plain_product, plain_sum, plain_value};
use crate::domain::{Algebra, Linear};
use crate::sequence::{self, Recurrence};
use crate::simd::Backend;
use crate::testing::{Rng, Setting};
use crate::{
    Domain, Error, LazySystem, OnlineConvolution, Poly, PolyModulus, Result, Ring,
    SemiOnlineConvolution, Series,
};

/// Three primes of a word, whose product has no small factor.
const WORD_PRIMES: [u64; 3] = [(1 << 61) - 1, u64::MAX - 58, 998_244_353];

fn composite() -> BigRing {
    BigRing::new(WORD_PRIMES.map(UBig::from).into_iter().product::<UBig>()).unwrap()
}

fn primes() -> [BigRing; 3] {
    [near_power(64, 13), near_power(255, -19), near_power(521, -1)]
}

/// Calls `check(ring, len, rng)` on the best back end, with the thresholds as usual and lowered.
fn for_each(rings: &[BigRing], check: fn(BigRing, usize, &mut Rng)) {
    for (is_lowered, lens) in [(false, &[1, 2, 7, 150][..]), (true, &[3, 41, 70])] {
        Setting { backend: Backend::best(), family: None, is_lowered, given_up: 0 }.run(|| {
            for (&ring, &len) in
                rings.iter().flat_map(|ring| lens.iter().map(move |len| (ring, len)))
            {
                println!("{ring:?}, {len}");
                check(ring, len, &mut Rng(len as u64));
            }
        });
    }
}

fn poly(ring: BigRing, rng: &mut Rng, len: usize) -> Poly<BigRing> {
    Poly::new(ring, ring.random_terms(rng, len))
}

fn monic(ring: BigRing, rng: &mut Rng, degree: usize) -> Poly<BigRing> {
    Poly::new(ring, [ring.random_terms(rng, degree), vec![Limbs::ONE]].concat())
}

fn series(ring: BigRing, rng: &mut Rng, first: u64, len: usize) -> Series<BigRing> {
    Series::new(ring, [vec![first.into()], ring.random_terms(rng, len)].concat(), len).unwrap()
}

fn times(f: &Poly<BigRing>, g: &Poly<BigRing>) -> Poly<BigRing> {
    Poly::new(f.modulus(), plain_product(f.modulus(), f.coefficients(), g.coefficients()))
}

#[test]
fn series_functions_solve_their_equations() {
    for_each(&[primes()[1], primes()[2], composite()], |ring, len, rng| {
        let (f, g) = (series(ring, rng, 1, len), series(ring, rng, 0, len));
        let times = |a: &Series<_>, b: &Series<_>| {
            times(&a.to_poly(), &b.to_poly()).to_series(a.precision().min(b.precision())).unwrap()
        };
        assert_eq!(times(&f, &f.inv().unwrap()), Series::one(ring, len).unwrap());
        assert_eq!(times(&(&g / &f), &f), g);
        assert_eq!(times(&f.log().unwrap().derivative(), &f), f.derivative());
        let (exp, root) = (g.exp().unwrap(), f.sqrt().unwrap());
        assert_eq!(
            (times(&exp, &g.derivative()), &exp.coefficients()[0]),
            (exp.derivative(), &Limbs::ONE)
        );
        assert_eq!(times(&root, &root), f);
        let exponent = UBig::from(3u8).pow(200);
        let power = f.pow(&exponent).unwrap();
        assert_eq!(times(&power.derivative(), &f), times(&power, &f.derivative()) * &exponent);
        let horner = f
            .iter()
            .rfold(Series::zero(ring, len).unwrap(), |sum, term| (sum * &g).truncate(len) + term);
        assert_eq!(f.compose(&g).unwrap(), horner);
        if len > 1 {
            assert_eq!(g.compose(&g.revert().unwrap()).unwrap(), Series::x(ring, len).unwrap());
        }
    });
}

/// The rest of the library, on a series that starts with 0.
fn other_functions<M: Domain>(g: &Series<M>) -> Result<Vec<Vec<M::Element>>> {
    let (ring, len, f) = (g.modulus(), g.precision(), g + 1);
    let functions = [
        Series::sin,
        Series::cos,
        Series::tan,
        Series::asin,
        Series::atan,
        Series::sinh,
        Series::tanh,
        Series::asinh,
        Series::atanh,
        Series::mset,
        Series::pset,
        Series::cyc,
        Series::lambert_w,
        Series::euler_transform,
    ];
    let mut results = Vec::new();
    for function in functions {
        results.push(function(g)?.into_coefficients());
    }
    let (terms, poly) = (f.coefficients(), f.to_poly());
    let (start, ratio) = (terms[len - 1].clone(), (&f + 2).coefficients()[len / 2].clone());
    let values = poly.eval_geometric(start.clone(), ratio.clone(), len)?;
    let sparse = Series::parse(ring, &format!("1 + 5*x^2 - x^9 + O(x^{})", 4 * len))?;
    let modulus = PolyModulus::new(&(&poly + Poly::x(ring).pow(len)?))?;
    results.extend([
        Poly::interpolate_geometric(ring, start.clone(), ratio, &values)?.into_coefficients(),
        values,
        f.pow("-2/3".parse::<crate::Exponent>()?)?.into_coefficients(),
        (sparse.pow(1000)? + sparse.inv()? + sparse.log()?).into_coefficients(),
        poly.falling()?,
        poly.power_sums(len)?,
        poly.to_newton_basis(g.coefficients())?,
        g.power_projection(terms, len)?,
        modulus.charpoly(&g.to_poly())?.into_coefficients(),
        crate::shift_samples(ring, terms, start, len)?,
        sequence::bernoulli(ring, len)?,
        sequence::partitions(ring, len)?,
        sequence::stirling1_row(ring, len)?,
        vec![sequence::factorial(ring, 40 * len as u64)?],
    ]);
    Ok(results)
}

#[test]
fn other_functions_reduce_to_those_of_words() {
    for_each(&[composite()], |ring, len, rng| {
        let g = series(ring, rng, 0, len + 1);
        let results = other_functions(&g).unwrap();
        for p in WORD_PRIMES {
            let reduce =
                |terms: &[Limbs]| terms.iter().map(|term| UBig::from(term) % p).collect::<Vec<_>>();
            let g =
                Series::new(Ring::<u64>::of(p.into()), reduce(g.coefficients()), len + 1).unwrap();
            for (i, (long, word)) in results.iter().zip(other_functions(&g).unwrap()).enumerate() {
                assert_eq!(reduce(long), word, "function {i}");
            }
        }
    });
}

#[test]
fn terms_come_online_and_lazily() {
    for_each(&[primes()[1], near_power(320, 0)], |ring, len, rng| {
        let (a, b) = (ring.random_terms(rng, 2 * len), ring.random_terms(rng, 2 * len));
        let (mut online, mut half) =
            (OnlineConvolution::new(ring), SemiOnlineConvolution::new(ring, &a));
        for ((a, b), term) in a.iter().zip(&b).zip(plain_product(ring, &a, &b)) {
            assert_eq!(online.push(a.clone(), b.clone()).unwrap(), term);
            assert_eq!(half.push(b.clone()).unwrap(), term);
        }
        let (system, f) = (LazySystem::new(ring), series(ring, rng, 1, len));
        let lazy = system.series(&f).unwrap();
        let trees =
            system.solve("T", |t| 1 + system.x() * t * t / &lazy).unwrap().to_series(len).unwrap();
        assert_eq!((&trees - 1) * &f, (&trees * &trees).mul_x_pow(1).unwrap().truncate(len));
        if ring.is_prime() {
            let found = ((&lazy - 1).exp() + lazy.log() + lazy.sqrt() + lazy.pow(-7))
                .to_series(len)
                .unwrap();
            assert_eq!(
                found,
                (&f - 1).exp().unwrap() + f.log().unwrap() + f.sqrt().unwrap() + f.pow(-7).unwrap()
            );
        }
    });
}

#[test]
fn division_evaluation_and_shifts_work_for_any_modulus() {
    for_each(
        &[primes()[0], primes()[1], near_power(256, 0), near_power(400, -1)],
        |ring, len, rng| {
            let (q, b, r) = (poly(ring, rng, len + 3), monic(ring, rng, len), poly(ring, rng, len));
            let a = times(&q, &b) + &r;
            assert_eq!(a.quo_rem(&b).unwrap(), (q.clone(), r.clone()));
            let (points, c) = (ring.random_terms(rng, len), ring.random(rng));
            let values: Vec<_> =
                points.iter().map(|x| plain_value(ring, r.coefficients(), x)).collect();
            assert_eq!(r.eval_many(&points).unwrap(), values);
            if ring.is_prime() {
                assert_eq!(Poly::interpolate(ring, &points, &values).unwrap(), r);
            }
            assert_eq!(r.shift(c.clone()).unwrap().eval(ring.sub(&points[0], &c)), values[0]);
            let modulus = PolyModulus::new(&b).unwrap();
            assert_eq!(modulus.reduce(&a).unwrap(), r);
            assert_eq!(modulus.mul(&r, &q).unwrap(), times(&r, &q) % &b);
            assert_eq!(modulus.pow(&r, 5).unwrap(), r.pow(5).unwrap() % &b);
            let horner =
                q.iter().rfold(Poly::zero(ring), |sum, term| modulus.mul(&sum, &r).unwrap() + term);
            assert_eq!(modulus.compose(&q, &r).unwrap(), horner);
        },
    );
}

#[test]
fn gcds_and_resultants_meet_their_definitions() {
    for_each(&[primes()[1], primes()[2], composite()], |ring, len, rng| {
        let (roots, g, common) =
            (ring.random_terms(rng, len), poly(ring, rng, len + 2), monic(ring, rng, len / 3));
        let f = Poly::from_roots(ring, &roots).unwrap();
        let values = roots.iter().map(|root| plain_value(ring, g.coefficients(), root));
        assert_eq!(
            f.resultant(&g).unwrap(),
            values.fold(Limbs::ONE, |all, value| ring.mul(&all, &value))
        );
        assert_eq!(times(&g.inv_mod(&f).unwrap(), &g) % &f, Poly::one(ring));
        let (a, b) = (times(&f, &common), times(&g, &common));
        let (gcd, s, t) = a.xgcd(&b).unwrap();
        assert_eq!([&gcd, &a.gcd(&b).unwrap(), &(times(&s, &a) + times(&t, &b))], [&common; 3]);
    });
}

#[test]
fn a_failed_inverse_gives_its_factor() {
    let (ring, factor) = (composite(), UBig::from(WORD_PRIMES[0]));
    let (x, value) = (Poly::x(ring), &factor * 5u8);
    let error = Error::SharedFactor { value: value.clone(), factor };
    let f = &x * &value + 1;
    assert_eq!(x.pow(3).unwrap().quo_rem(&f).unwrap_err(), error);
    assert_eq!((&x * &x + 1).gcd(&f).unwrap_err(), error);
    assert_eq!((&x + &value).to_series(9).unwrap().inv().unwrap_err(), error);
    assert!(matches!(f.roots(), Err(Error::NotPrime { .. })));
    let exp = Series::x(near_power(200, -1), 9).unwrap().exp();
    assert!(matches!(exp, Err(Error::NoSuchTerm { index: 3, divisor: 3, .. })));
}

#[test]
fn roots_and_factors_are_found() {
    for_each(&primes()[..2], |ring, len, rng| {
        let (mut roots, x) = (ring.random_terms(rng, len / 4 + 1), Poly::x(ring));
        roots.sort();
        // A binomial of prime degree is irreducible unless it has a root.
        let mut binomial = |degree: u64| loop {
            let c = ring.random(rng);
            if ring.root(&c, degree).is_err() {
                break (x.pow(degree).unwrap() - &c).shift(ring.random(rng)).unwrap();
            }
        };
        let mut factors = vec![(binomial(2), 1), (binomial(2), 1), (binomial(2), 3)];
        if ring.value() % 3u8 == 1 {
            factors.extend([(binomial(3), 2), (binomial(3), 2)]);
        }
        factors.extend(roots.iter().map(|root| (&x - root, 1)));
        let f = factors
            .iter()
            .fold(Poly::one(ring), |f, (factor, power)| f * factor.pow(*power).unwrap());
        assert_eq!(f.roots().unwrap(), roots);
        let found = (&f * 7).factor().unwrap();
        assert_eq!((found.unit, found.factors.len()), (7u64.into(), factors.len()));
        assert!(
            factors
                .iter()
                .all(|factor| found.factors.contains(factor) && factor.0.is_irreducible().unwrap())
        );
        assert!(!times(&factors[0].0, &factors[1].0).is_irreducible().unwrap());
        let dense = monic(ring, rng, len / 4 + 2);
        let parts: Vec<_> =
            dense.factor().unwrap().factors.into_iter().map(|(part, _)| part).collect();
        assert!(parts.iter().all(|part| part.is_irreducible().unwrap()));
        assert_eq!(Poly::product(ring, &parts).unwrap(), dense);
    });
}

#[test]
fn recurrences_are_followed_and_found() {
    for_each(&[primes()[1], near_power(300, 0)], |ring, len, rng| {
        let (weights, mut terms) = (ring.random_terms(rng, len), ring.random_terms(rng, len));
        let recurrence = Recurrence::new(ring, &terms, &weights).unwrap();
        for _ in 0..2 * len + 5 {
            terms.push(plain_sum(ring, weights.iter().zip(terms.iter().rev())));
        }
        assert_eq!(recurrence.terms(len / 2, 2 * len).unwrap(), terms[len / 2..][..2 * len]);
        assert_eq!(recurrence.nth(3 * len + 4).unwrap(), terms[3 * len + 4]);
        if ring.is_prime() {
            assert_eq!(Recurrence::guess(ring, &terms).unwrap().coefficients(), weights);
        }
        // The sum of two geometric sequences.
        let (ratios, far) = (ring.random_terms(rng, 2), UBig::from(7u8).pow(len));
        let (sum, mut product) =
            (ring.add(&ratios[0], &ratios[1]), [ring.mul(&ratios[0], &ratios[1])]);
        ring.negate(&mut product);
        let lucas =
            Recurrence::new(ring, &[2u64.into(), sum.clone()], &[sum, product[0].clone()]).unwrap();
        let [first, second] = [0, 1].map(|i| ring.pow_magnitude(&ratios[i], &(&far).into()));
        assert_eq!(lucas.nth(far).unwrap(), ring.add(&first, &second));
    });
}
