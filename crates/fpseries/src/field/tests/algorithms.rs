//! The generic algorithms, and what they must do otherwise outside a prime field.

use super::{field, fields};
use crate::domain::Algebra;
use crate::testing::laws::{self, Plainly, for_each, monic, series};
use crate::testing::{Rng, Setting};
use crate::{Exponent, FieldNumber, Poly, PolyModulus, sequence};

#[test]
fn series_functions_solve_their_equations() {
    for_each(&fields(), laws::series_functions::<FieldNumber>);
}

#[test]
fn terms_come_online_and_lazily() {
    for_each(&[field(2, 8), field(251, 2)], laws::online_and_lazy::<FieldNumber>);
}

#[test]
fn division_evaluation_and_shifts_meet_their_definitions() {
    for_each(&fields(), laws::division_and_evaluation::<FieldNumber>);
}

#[test]
fn gcds_and_resultants_meet_their_definitions() {
    for_each(&fields(), laws::gcds_and_resultants::<FieldNumber>);
}

#[test]
fn recurrences_are_followed_and_found() {
    for_each(&fields()[..7], laws::recurrences::<FieldNumber>);
    assert_eq!(sequence::factorials(field(7, 2), &[5, 6, 7, 48]).unwrap(), [1, 6, 0, 0]);
}

#[test]
fn factors_are_found_even_if_the_characteristic_divides_their_multiplicity() {
    let (fields, rng) = (fields(), &mut Rng(3));
    for (&field, is_lowered) in
        fields.iter().zip([true, false].into_iter().cycle()).chain([(&fields[1], true)])
    {
        Setting::best(is_lowered).run(|| {
            let (p, x) = (field.invertible_below(4), Poly::x(field));
            let mut factors = Vec::new();
            for (degree, times) in
                [(1, 1), (1, p), (1, p * p), (2, p + 1), (3, 2 * p), (3, 2 * p), (4, 1), (4, 1)]
            {
                let f = Poly::irreducible(field, degree).unwrap().shift(field.random(rng)).unwrap();
                // By the definition: no x^(q^i) − x up to half the degree shares a factor.
                let (modulus, mut power) = (PolyModulus::new(&f).unwrap(), x.clone());
                for _ in 0..degree / 2 {
                    power = modulus.pow(&power, field.order()).unwrap();
                    assert_eq!(f.gcd(&(&power - &x)).unwrap().degree(), Some(0));
                }
                if factors.iter().all(|(known, _)| *known != f) {
                    factors.push((f, times));
                }
            }
            factors.sort_by_key(|(f, _)| (f.terms.len(), f.terms.clone()));
            let f = factors
                .iter()
                .fold(Poly::one(field), |f, (factor, times)| f * factor.pow(*times).unwrap());
            let found = f.scale(field.0.largest.clone()).factor().unwrap();
            assert_eq!((&found.unit, &found.factors), (&field.0.largest, &factors), "{field:?}");
            let mut roots: Vec<_> = factors
                .iter()
                .filter(|(f, _)| f.terms.len() == 2)
                .map(|(f, _)| field.neg(&f[0]))
                .collect();
            roots.sort();
            assert_eq!(f.roots().unwrap(), roots);
            assert_eq!(
                (&factors[factors.len() - 1].0 * &factors[factors.len() - 2].0).is_irreducible(),
                Ok(false)
            );
        });
    }
}

#[test]
fn small_fields_are_searched_whole() {
    let rng = &mut Rng(4);
    for field in [field(2, 2), field(3, 2), field(2, 6), field(5, 3)] {
        let all: Vec<FieldNumber> = (0..2 * field.size() as u64).map(|i| (i / 2).into()).collect();
        for degree in [1, 2, 3, 40, 300] {
            let f = monic::<FieldNumber>(field, rng, degree);
            let values: Vec<_> =
                all.iter().map(|x| FieldNumber::value(field, &f.terms, x)).collect();
            assert_eq!(f.eval_many(&all).unwrap(), values);
            let roots = all.iter().zip(values).step_by(2).filter(|(_, value)| *value == 0);
            let roots: Vec<_> = roots.map(|(x, _)| x.clone()).collect();
            assert!(degree > 3 || f.is_irreducible() == Ok(degree == 1 || roots.is_empty()));
            assert_eq!(f.roots().unwrap(), roots);
        }
        let f = Poly::primitive(field, 2).unwrap();
        let powers =
            std::iter::successors(Some(Poly::one(field)), |a| Some(a.mul_x_pow(1).unwrap() % &f));
        assert_eq!(
            powers.skip(1).position(|a| a.terms == [1]),
            Some(field.size().pow(2) as usize - 2)
        );
    }
}

#[test]
fn roots_and_characteristic_polynomials_survive_a_small_characteristic() {
    let rng = &mut Rng(5);
    for (field, p) in [(field(2, 8), 2), (field(3, 5), 3), (field(2, 100), 2)] {
        let f = series::<FieldNumber>(field, rng, 1, 5 * p * p).scale(field.generator().value());
        let root = f.pow(p * p).unwrap().pow(Exponent::from(1).over((p * p) as u64).unwrap());
        assert_eq!(root.unwrap(), f.truncate(5));
        // Over known roots, with some repeated, it is the product of the x − a(root).
        let (roots, a) =
            (field.random_terms(rng, 4), monic::<FieldNumber>(field, rng, 2).pow(p).unwrap());
        for roots in [[&roots[..], &roots[..], &roots[..1]].concat(), roots] {
            let modulus = PolyModulus::new(&Poly::from_roots(field, &roots).unwrap()).unwrap();
            assert_eq!(
                modulus.charpoly(&a),
                Poly::from_roots(field, &a.eval_many(&roots).unwrap())
            );
        }
    }
}
