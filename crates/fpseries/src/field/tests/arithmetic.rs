//! Elements, sums of products and transforms, in every form.

use super::{GOLDILOCKS, dense, field, fields, long_quadratic};
use crate::domain::{Algebra, Linear, Plan, Quadratic};
use crate::kernels::interleaved::WAYS;
use crate::kernels::matrix::Matrix;
use crate::support::term::Term;
use crate::support::terms::{resized, transposed};
use crate::testing::laws::Plainly;
use crate::testing::{Rng, Setting};
use crate::{Error, Field, FieldNumber, Poly, Residue, Series, UBig};

/// Both sides of each boundary between forms, and of each between words and chunks.
fn awkward_fields() -> Vec<Field> {
    let binary = [2, 16, 17, 32, 33, 63, 64, 65, 128, 129, 193].map(|k| dense(2, k));
    let odd =
        [(3, 1), (3, 10), (3, 11), (5, 7), (65_521, 1), (65_537, 1), (257, 8), (257, 9), (3, 81)];
    let wide = [((1 << 32) - 5, 4), ((1 << 32) + 15, 2), (GOLDILOCKS, 3), (u64::MAX - 58, 2)];
    let odd =
        odd.into_iter().chain(wide).map(|(p, k)| if k == 1 { field(p, k) } else { dense(p, k) });
    fields().into_iter().chain(binary).chain(odd).collect()
}

/// `a·b + c`, on digits that are long integers.
fn plain(field: Field, [a, b, c]: [&FieldNumber; 3]) -> FieldNumber {
    let (p, k) = (field.prime(), field.degree());
    let digits = |number: &FieldNumber| {
        let shifted = std::iter::successors(Some(UBig::from(number)), |rest| Some(rest / &p));
        shifted.map(|rest| rest % &p).take(2 * k).collect::<Vec<_>>()
    };
    let ([a, b, mut sum], modulus) = ([a, b, c].map(digits), field.modulus());
    (0..k * k).for_each(|at| sum[at / k + at % k] += &a[at / k] * &b[at % k]);
    while sum.len() > k {
        let (top, low) = (sum.pop().unwrap() % &p, sum.len() - k);
        (0..k).for_each(|j| sum[low + j] += &top * (&p - UBig::from(&modulus[j])));
    }
    (&sum.iter().rfold(UBig::ZERO, |number, digit| number * &p + digit % &p)).into()
}

fn in_each_setting(check: impl Fn(Field, &mut Rng) + Sync) {
    // No bundle has a field.
    for setting in Setting::all().into_iter().filter(|setting| setting.given_up == 0) {
        setting.run(|| awkward_fields().into_iter().for_each(|field| check(field, &mut Rng(1))));
    }
}

/// Random terms, and terms that are all at their maximum.
fn operands(field: Field, rng: &mut Rng, len: usize) -> [Vec<FieldNumber>; 2] {
    [field.random_terms(rng, len), vec![field.0.largest.clone(); len]]
}

#[test]
fn arithmetic_matches_that_of_digits() {
    in_each_setting(|field, rng| {
        let ([a, b], top) = ([(); 2].map(|()| field.random(rng)), field.0.largest.clone());
        for [a, b, c] in [[&a, &b, &top], [&top; 3], [&FieldNumber::ZERO, &a, &b]] {
            assert_eq!(field.mul_add(a, b, c), plain(field, [a, b, c]), "{field:?}");
            let sum = field.add(b, c);
            assert_eq!((&sum, &field.sub(&sum, c)), (&plain(field, [b, &FieldNumber::ONE, c]), b));
            assert_eq!(field.mul(a, b), field.sub(&field.mul_add(a, b, c), c));
            assert_eq!(field.mul_integer(c, 5), field.mul(c, &field.signed(5)));
        }
        assert_eq!(field.mul(&top, &field.inv(&top).unwrap()), 1);
    });
}

#[test]
fn elements_have_their_conjugates_roots_and_text() {
    let rng = &mut Rng(2);
    for field in awkward_fields().into_iter().filter(|field| field.degree() <= 65) {
        let (a, k) = (Residue::of_word(field, field.random(rng)), field.degree());
        for base in [&a.value, &FieldNumber::ZERO, &field.generator().value()] {
            for exponent in [0, 1, 2, 77, u64::MAX] {
                assert_eq!(field.pow_magnitude(base, &exponent.into()), field.pow(base, exponent));
            }
        }
        let conjugates =
            std::iter::successors(Some(a.clone()), |a| a.clone().pow(field.prime()).ok());
        let conjugates: Vec<_> = conjugates.take(k).collect();
        assert_eq!(
            [a.frobenius(1), a.frobenius(-1)],
            [1 % k, k - 1].map(|i| conjugates[i].clone())
        );
        assert_eq!(a.trace(), conjugates.iter().fold(Residue::zero(field), |sum, a| sum + a));
        assert_eq!(a.norm(), conjugates.iter().fold(Residue::one(field), |product, a| product * a));
        let mut roots = Residue::to_words(field, &conjugates).unwrap();
        roots.sort();
        roots.dedup();
        assert_eq!(a.minpoly(), Poly::from_roots(field, &roots).unwrap());
        assert_eq!(Poly::new(field, a.coordinates()).eval(field.generator().value()), a.value);
        assert_eq!(field.modulus().eval(field.generator().value()), 0);
        assert_eq!((&a * &a).sqrt().unwrap().value, a.value.clone().min((-&a).value));
        assert_eq!(Residue::parse(field, &a.to_string()).unwrap(), a);
        let f =
            Series::new(field, [a.value.clone(), field.generator().value(), a.value], 4).unwrap();
        assert_eq!(Series::parse(field, &f.to_string()).unwrap(), f);
    }
    let gaussian = Field::with_modulus(7, [1, 0, 1]).unwrap();
    assert_eq!(
        Poly::parse(gaussian, "a*x - (a^2 - 3*a)*x^2 + 9").unwrap().to_string(),
        "2 + a*x + (1 + 3*a)*x^2"
    );
    assert_eq!(gaussian.element(15).unwrap().sqrt(), Err(Error::NotASquare));
    assert!(
        ["(a", "a*", "2a", "(x)", "a^"].iter().all(|text| Poly::parse(gaussian, text).is_err())
    );
}

#[test]
fn sums_of_products_match_single_ones() {
    in_each_setting(|field, rng| {
        let (n, m) =
            if field.degree() > 64 && field.0.binary.is_none() { (9, 5) } else { (70, 33) };
        for (a, b) in operands(field, rng, n).into_iter().zip(operands(field, rng, m)) {
            let (product, mut out) = (FieldNumber::product(field, &a, &b), a.clone());
            for start in [0, m - 2] {
                field.schoolbook(&a, &b, start, &mut out);
                assert_eq!(out, product[start..][..n], "{field:?}");
            }
            assert_eq!(field.dot_reversed(&a[..m], &b), product[m - 1]);
            assert_eq!(field.scaled(&b, &a[0]), FieldNumber::product(field, &b, &a[..1]));
            let (mut matrix, mut out) = (Matrix::new(2, m), vec![FieldNumber::ONE; 2 * m]);
            (0..2).for_each(|row| matrix.set_row(row, &a[row..][..m]));
            field.add_matrix_product(&b[..3], &matrix, &mut out);
            for i in 0..m {
                let entries = [field.dot(&b[..2], &a[i..][..2]), field.mul(&b[2], &a[i])];
                assert_eq!(
                    [&out[i], &out[m + i]],
                    entries.map(|sum| field.add(&sum, &FieldNumber::ONE)).each_ref()
                );
            }
        }
    });
}

#[test]
fn transforms_give_cyclic_products() {
    in_each_setting(|field, rng| {
        let cyclic = |a: &[FieldNumber], b: &[FieldNumber], size| {
            let mut folded = vec![FieldNumber::ZERO; size];
            FieldNumber::product(field, a, b)
                .chunks(size)
                .for_each(|part| field.add_to(&mut folded, part));
            folded
        };
        let plan = Plan::<FieldNumber>::new(field, 64, 64).unwrap();
        for (a, b) in operands(field, rng, 37).into_iter().zip(operands(field, rng, 6)) {
            let (long, short) = (plan.forward(&a, 64), plan.forward(&b, 32));
            let (mut out, mut expected) = (a[..30].to_vec(), cyclic(&a, &b, 32));
            plan.sum_of_products(&[(&long, &short)], 2, &mut out);
            assert_eq!(out, expected[2..], "{field:?}");
            let (moved, wrapped) = (plan.shifted(&plan.negated(&short)), plan.forward(&a, 32));
            plan.sum_of_products(
                &[(&moved, &wrapped), (&plan.doubled(&short), &long)],
                0,
                &mut out,
            );
            let twice = field.sum(&expected, &expected);
            expected.rotate_right(1);
            assert_eq!(out, field.difference(&twice, &expected)[..30]);
            plan.multiply(&b, &b, 32, 1, &mut out);
            assert_eq!(out, cyclic(&b, &b, 32)[1..31]);
        }
        let (plan, mut out) =
            (Plan::<FieldNumber>::interleaved(field, 64, 4).unwrap(), vec![FieldNumber::ZERO; 64]);
        let [a, b] = [3, 2].map(|len| field.random_terms(rng, len * WAYS));
        plan.sum_of_products(&[(&plan.forward(&a, 64), &plan.forward(&b, 64))], 0, &mut out);
        let [a, b, out] = [a, b, out].map(|terms| transposed(&terms, WAYS));
        for way in 0..WAYS {
            assert_eq!(out[4 * way..][..4], cyclic(&a[3 * way..][..3], &b[2 * way..][..2], 4));
        }
    });
}

#[test]
fn the_default_moduli_are_the_stated_ones() {
    // The Conway polynomials are the standard ones, which FLINT has too.
    for (p, k, modulus) in [
        (2, 1, "1 + x"),
        (2, 8, "1 + x^2 + x^3 + x^4 + x^8"),
        (2, 12, "1 + x + x^3 + x^5 + x^6 + x^7 + x^12"),
        (2, 32, "1 + x^3 + x^4 + x^7 + x^9 + x^15 + x^32"),
        (3, 6, "2 + 2*x + x^2 + 2*x^4 + x^6"),
        (7, 1, "4 + x"),
        (7, 4, "3 + 4*x + 5*x^2 + x^4"),
        (2, 30, "1 + x + x^30"),
        (2, 64, "1 + x + x^3 + x^4 + x^64"),
        (2, 571, "1 + x^2 + x^5 + x^10 + x^571"),
    ] {
        assert_eq!(field(p, k).modulus().to_string(), modulus);
    }
    assert_eq!(long_quadratic().modulus().to_string(), "2 + x^2");
    assert_eq!(Field::with_modulus(7, [6, 8, -4, 0, 2, 7]), Ok(field(7, 4)));
}

#[test]
fn what_is_no_field_is_refused() {
    let two_to_64 = UBig::ONE << 64;
    for p in [4u8.into(), (&two_to_64 - 1u8), two_to_64.clone(), two_to_64 + 1u8] {
        assert!(matches!(Field::new(p, 2), Err(Error::NotPrime { .. })));
    }
    for (p, k) in [(-3, 2), (1, 2), (2, 0), (2, 4097), (65_537, 4096), (2, usize::MAX)] {
        assert!(matches!(Field::new(p, k), Err(Error::InvalidArgument(_))));
    }
    assert!(
        [&[][..], &[1], &[1, 0, 1], &[1, 2]].iter().all(|terms| Field::with_modulus(
            2,
            terms.to_vec()
        )
        .is_err())
    );
    assert!(field(2, 3).element(8).is_err() && field(2, 3).element(-1).is_err());
    let error = field(2, 3)
        .generator()
        .checked_add(&Field::with_modulus(2, [1, 0, 1, 1]).unwrap().generator());
    assert_eq!(
        error.unwrap_err().to_string(),
        "the operands are over fields of order 8 with different moduli"
    );
    assert_eq!(
        Poly::new(field(2, 3), [9u64.into()]).coefficients(),
        resized(&[FieldNumber::ONE], 1)
    );
}
