//! Operators, standard traits and text, as a program uses them.

use std::fmt::Debug;
use std::path::Path;

use fpseries::sequence::{Holonomic, Recurrence};
use fpseries::*;

type Mint = Residue<Mod<10>>;

#[test]
fn every_integer_type_gives_its_residue() {
    macro_rules! check {
        ($($integer:ty)*) => {$(
            for integer in [<$integer>::MIN, 0, 13, <$integer>::MAX] {
                let residue = Mint::from(integer);
                assert_eq!(residue.value(), integer.rem_euclid(10) as u32);
                assert_eq!(integer.to_string().parse(), Ok(residue));
                assert_eq!(Poly::one(Mod::<10>) * integer, Poly::new(Mod, [residue.value()]));
                let wide = Residue::zero(Ring::<u64>::new(1 << 64).unwrap()) + integer;
                assert_eq!(u64::from(wide), integer as u64);
            }
        )*};
    }
    check!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}

#[test]
fn a_scalar_acts_as_its_constant_on_either_side_and_in_place() -> Result<()> {
    macro_rules! check {
        ($f:expr, $constant:expr, $($operator:tt $assign:tt),*) => {$(
            let (f, constant, seven) = ($f, $constant, Residue::new($f.modulus(), 7));
            let mut assigned = f.clone();
            assigned $assign 17;
            for result in [&f $operator -3, f.clone() $operator seven, &f $operator &seven, assigned] {
                assert_eq!(result, &f $operator &constant);
            }
            assert_eq!(17 $operator &f, &constant $operator &f);
            assert_eq!(17 $operator f.clone(), &constant $operator &f);
        )*};
    }
    let ring = Ring::<u64>::new(10)?;
    check!(Poly::new(ring, [3, 5, 1]), Poly::new(ring, [7]), + +=, - -=, * *=, / /=, % %=);
    check!(Poly::new(Mod::<10>, [3]), Poly::new(Mod, [7]), + +=, - -=, * *=, / /=, % %=);
    for len in [0, 1, 40] {
        check!(Series::new(ring, [3, 5, 1], len)?, Series::new(ring, [7], len)?, + +=, - -=, * *=, / /=);
    }
    assert!((Poly::new(ring, [4, 2]) * 5).is_zero());
    let x = LazySystem::new(Mod::<7>).x();
    let f = (2 - &x * 3) / (1 - &x) / Residue::new(Mod, 2);
    assert_eq!(f.to_series(3)?.coefficients(), [1, 3, 3]);
    Ok(())
}

#[test]
fn sums_and_scalar_products_keep_their_memory() -> Result<()> {
    let (mut f, g) = (Poly::new(Mod::<7>, [1, 2, 3]), Poly::new(Mod, [1, 1, 4]));
    let (mut s, t) = (f.to_series(5)?, g.to_series(2)?);
    let addresses = [f.as_ref().as_ptr(), s.as_ref().as_ptr()];
    f += &g;
    f *= 2;
    f /= 4;
    s -= &t;
    s *= 3;
    let (f, s) = (f - 1, s + 1);
    assert_eq!((f.as_ref(), s.as_ref()), (&[0, 5][..], &[1, 3][..]));
    assert_eq!([f.as_ref().as_ptr(), s.as_ref().as_ptr()], addresses);
    Ok(())
}

#[test]
fn a_residue_of_another_modulus_changes_nothing() -> Result<()> {
    let (ring, stranger) = (Ring::<u32>::new(7)?, Residue::one(Ring::new(5)?));
    let (mut f, mismatch) = (Poly::x(ring), Error::ModulusMismatch { left: 7, right: 5 });
    assert_eq!(f.set_coefficient(0, stranger), Err(mismatch.clone()));
    assert_eq!(convolve_residues(&[Residue::one(ring)], &[stranger]), Err(mismatch));
    assert!(std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| f += stranger)).is_err());
    assert!(matches!(f.set_coefficient(usize::MAX, 1), Err(Error::TooLong { .. })));
    f.set_coefficient(usize::MAX, 0)?;
    assert_eq!(f, Poly::x(ring));
    f.set_coefficient(1, 7)?;
    assert_eq!(f.degree(), None);
    Ok(())
}

#[test]
fn iterators_collect_sum_and_multiply() {
    let series: Series<Mod<10>> = [-1, 2, 10].into_iter().collect();
    let poly: Poly<Mod<10>> = series.residues().collect();
    assert_eq!((series.precision(), series[0], poly.degree(), poly[7]), (3, 9, Some(1), 0));
    assert_eq!([&poly, &poly].into_iter().sum::<Poly<_>>(), &poly * 2);
    assert_eq!([poly.clone(), poly.clone()].into_iter().product::<Poly<_>>(), &poly * &poly);
    assert_eq!([&series, &series].into_iter().sum::<Series<_>>(), &series * 2);
    assert_eq!([&series, &series].into_iter().product::<Series<_>>(), &series * &series);
    assert_eq!(Vec::<Poly<Mod<10>>>::new().iter().product::<Poly<_>>(), Poly::one(Mod));
    assert_eq!(Vec::<Series<Mod<10>>>::new().iter().sum::<Series<_>>().precision(), 0);
    assert_eq!([3, 4].map(Mint::from).iter().product::<Mint>(), Mint::from(2));
    assert!((&poly).into_iter().copied().eq(series.into_iter().take(2)));
}

#[test]
#[should_panic = "the term of x^2 is past the known precision"]
fn an_index_past_the_precision_names_the_term() {
    let _ = Series::x(Mod::<7>, 2).unwrap()[2];
}

#[test]
fn text_reads_back_and_a_fault_is_placed() -> Result<()> {
    for code in 0..4u64.pow(4) {
        let terms = [0, 2, 4, 6].map(|shift| [0, 1, 2, u64::MAX][(code >> shift) as usize % 4]);
        let series = Series::new(Mod64::<{ 1 << 64 }>, terms, code as usize % 6)?;
        assert_eq!(series.to_string().parse(), Ok(series.clone()));
        assert_eq!(series.to_poly().to_string().parse(), Ok(series.to_poly()));
    }
    assert_eq!(Poly::parse(Mod::<7>, " -x ^ 2+ 3 * x+x\n")?.as_ref(), [0, 4, 6]);
    for (text, offset) in [
        ("", 0),
        ("1 +", 3),
        ("2x", 1),
        ("1.5", 1),
        ("x^-1", 2),
        ("2*y", 2),
        ("1 2", 2),
        ("--1", 1),
        ("x + O(x^2)", 4),
        ("x²", 1),
    ] {
        let error = Poly::parse(Mod::<7>, text).unwrap_err();
        assert!(
            matches!(error, Error::Syntax { offset: at, .. } if at == offset),
            "{text}: {error}"
        );
    }
    let refusal = |text| Series::parse(Mod::<7>, text).unwrap_err().to_string();
    assert_eq!(refusal("1 + x"), "expected + O(x^n) at byte 5");
    assert_eq!(refusal("O(x^2) + 1"), "expected the end at byte 7");
    assert!(refusal("O(x^99999999999999999999999)").contains("past the limit"));
    assert!(matches!(Poly::parse(Mod::<7>, "x^9999999999"), Err(Error::TooLong { .. })));
    assert!(["", "-", "1e3", "x"].iter().all(|text| text.parse::<Mint>().is_err()));
    Ok(())
}

#[test]
fn a_clone_goes_on_by_itself() -> Result<()> {
    fn twin<T: Clone + Debug + Send + Sync>(value: T) -> T {
        value.clone()
    }
    let (ring, terms) = (Ring::<u32>::new(1_000_000_007)?, Vec::from_iter(1..=1000));
    let f = Poly::new(ring, &terms[..]);
    assert_eq!(twin(PointTree::new(ring, &terms)?).eval(&f)?, f.eval_many(&terms)?);
    assert_eq!(
        twin(PreparedFactor::new(ring, &terms, 1000)?).convolve(&terms)?,
        (&f * &f).as_ref()
    );
    assert!(twin(PolyModulus::new(&f)?).mul(&f, &f)?.is_zero());
    let (mut semi, mut full) =
        (SemiOnlineConvolution::new(ring, &terms), OnlineConvolution::new(ring));
    for (&term, &expected) in terms.iter().zip(&(&f * &f)) {
        (semi, full) = (twin(semi), twin(full));
        assert_eq!([semi.push(term)?, full.push(term, term)?], [expected; 2]);
    }
    assert_eq!(twin(twin(LazySystem::new(ring)).x()).coefficient(1)?, 1);
    let _ = (
        twin::<Holonomic<Ring>>,
        twin::<Recurrence<Ring>>,
        twin::<Factorials<Ring>>,
        twin::<Error>,
    );
    Ok(())
}

#[test]
fn the_glob_import_leaves_result_its_second_parameter() {
    let parsed: Result<u8, std::num::ParseIntError> = "7".parse();
    assert_eq!(parsed, Ok(7));
}

#[test]
fn every_public_function_has_an_example() {
    fn without_examples(path: &Path) -> Vec<String> {
        if path.is_dir() {
            return path
                .read_dir()
                .unwrap()
                .flat_map(|it| without_examples(&it.unwrap().path()))
                .collect();
        }
        let (mut missing, mut has_example) = (Vec::new(), false);
        for line in std::fs::read_to_string(path).unwrap().lines().map(str::trim) {
            if line.starts_with("pub fn") && !has_example {
                missing.push(format!("{}: {line}", path.display()));
            }
            has_example = line == "/// # Examples" || (has_example && line.starts_with(['/', '#']));
        }
        missing
    }
    let mut missing = without_examples(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    missing.retain(|place| {
        !["internal.rs", "support", "convolve_words"].iter().any(|hidden| place.contains(hidden))
    });
    assert_eq!(missing, [""; 0]);
}

#[cfg(feature = "float")]
#[test]
fn floating_point_products_agree_or_refuse() {
    let mut words = std::iter::successors(Some(2u64), |word| {
        Some(word.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1))
    });
    for modulus in [2, 641, 998_244_353, 1_000_000_007, 1 << 30] {
        let ring = Ring::<u32>::new(modulus).unwrap();
        for len in [1, 77, 30_000] {
            let [a, b] = [len, len + 5].map(|len| {
                words.by_ref().take(len).map(|word| ring.reduce(word >> 20)).collect::<Vec<_>>()
            });
            assert_eq!(float::convolve_split(ring, &a, &b), convolve(ring, &a, &b));
        }
    }
    let worst = vec![(1 << 29) - (1 << 14); 1 << 18];
    assert!(matches!(
        float::convolve_split(Mod::<{ 1 << 30 }>, &worst, &worst),
        Err(Error::Unsupported(_))
    ));
    let integers: Vec<i64> = words.take(1000).map(|word| word as i64 >> 40).collect();
    let reals: Vec<f64> = integers.iter().map(|&term| term as f64).collect();
    let bound = reals.iter().map(|x| x * x).sum::<f64>() * (13.0 * 11.0 + 3.0) / 2f64.powi(53);
    let rounded = float::convolve_real(&reals, &reals);
    let exact = convolve_i64(&integers, &integers);
    assert!(
        rounded.unwrap().iter().zip(exact.unwrap()).all(|(x, y)| (x - y as f64).abs() <= bound)
    );
    assert!(float::convolve_real(&[f64::NAN], &[1.0]).is_err());
}
