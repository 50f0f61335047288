//! The generic algorithms, each against its definition.

use dashu_int::UBig;

use super::{BigRing, Limbs, near_power, plain_product, plain_value};
use crate::domain::Algebra;
use crate::testing::laws::{self, Plainly, for_each, monic, series, times};
use crate::{Domain, Error, Poly, PolyModulus, Result, Ring, Series, sequence};

/// Three primes of a word, whose product has no small factor.
const WORD_PRIMES: [u64; 3] = [(1 << 61) - 1, u64::MAX - 58, 998_244_353];

impl Plainly for Limbs {
    fn product(ring: BigRing, a: &[Self], b: &[Self]) -> Vec<Self> {
        plain_product(ring, a, b)
    }

    fn value(ring: BigRing, terms: &[Self], x: &Self) -> Self {
        plain_value(ring, terms, x)
    }
}

fn composite() -> BigRing {
    BigRing::new(WORD_PRIMES.map(UBig::from).into_iter().product::<UBig>()).unwrap()
}

fn primes() -> [BigRing; 3] {
    [near_power(64, 13), near_power(255, -19), near_power(521, -1)]
}

#[test]
fn series_functions_solve_their_equations() {
    for_each(&[primes()[1], primes()[2], composite()], laws::series_functions::<Limbs>);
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
        let g = series::<Limbs>(ring, rng, 0, len + 1);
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
    for_each(&[primes()[1], near_power(320, 0)], laws::online_and_lazy::<Limbs>);
}

#[test]
fn division_evaluation_and_shifts_work_for_any_modulus() {
    let rings = [primes()[0], primes()[1], near_power(256, 0), near_power(400, -1)];
    for_each(&rings, laws::division_and_evaluation::<Limbs>);
}

#[test]
fn gcds_and_resultants_meet_their_definitions() {
    for_each(&[primes()[1], primes()[2], composite()], laws::gcds_and_resultants::<Limbs>);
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
    assert!(matches!(f.factor(), Err(Error::NotPrime { .. })));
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
        assert!(!times::<Limbs>(&factors[0].0, &factors[1].0).is_irreducible().unwrap());
        let dense = monic::<Limbs>(ring, rng, len / 4 + 2);
        let parts: Vec<_> =
            dense.factor().unwrap().factors.into_iter().map(|(part, _)| part).collect();
        assert!(parts.iter().all(|part| part.is_irreducible().unwrap()));
        assert_eq!(Poly::product(ring, &parts).unwrap(), dense);
    });
}

#[test]
fn roots_are_lifted_modulo_a_composite_that_can_be_factored() {
    let (long, ten) = (primes()[0].value(), UBig::from(10u8));
    // The counts of the square roots of a unit.
    for (modulus, count) in
        [(ten.pow(30), 8), (long.pow(3) * 9u8, 4), (&long * 1_000_003u32 * 998_244_353u32, 8)]
    {
        let ring = BigRing::new(modulus).unwrap();
        let f = Poly::x(ring).pow(2).unwrap() - &UBig::from(7u8).pow(78);
        let roots = f.roots().unwrap();
        assert!(roots.len() == count && roots.is_sorted_by(|a, b| a < b));
        assert!(roots.iter().all(|root| plain_value(ring, f.coefficients(), root) == 0));
    }
    let hard = BigRing::new(primes()[2].value().pow(15) * primes()[1].value()).unwrap();
    assert!(matches!(Poly::x(hard).roots(), Err(Error::Unsupported(_))));
}

#[test]
fn recurrences_are_followed_and_found() {
    for_each(&[primes()[1], near_power(300, 0)], laws::recurrences::<Limbs>);
}
