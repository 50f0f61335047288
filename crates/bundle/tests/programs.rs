//! Programs bundled with the real library, then built and run.

mod common;

use std::fs;
use std::process::Command;

use common::{output, run, solution};
use fpseries_bundle::{Bundle, Error, bundle, bundle_within, fit};

fn bundled_output(program: &str) -> String {
    run(&bundle(program).unwrap(), "")
}

#[test]
fn a_bundle_of_everything_fits_atcoder() {
    let bundle = bundle_within(include_str!("../../../examples/tour.rs"), 512 << 10).unwrap();
    assert_eq!(run(&bundle, ""), "ok");
    assert!(bundle.len() < 512 << 10, "{} bytes", bundle.len());
}

#[test]
fn a_bundle_keeps_out_of_the_programs_way() {
    let program = r#"
        mod own { pub fn limit() -> String { use fpseries::*; format!("{MAX_LEN}") } }
        use fpseries::{Mod, Poly};
        macro_rules! write { ($value:expr) => { print!("{} ", $value) } }
        macro_rules! apply { ($value:expr, $method:ident) => { $value.$method() } }
        trait With { fn with(&self, terms: Vec<u32>) -> usize; }
        impl With for Poly<Mod<7>> { fn with(&self, terms: Vec<u32>) -> usize { terms.len() } }
        fn main() {
            let f = Poly::new(Mod::<7>, [1, 2, 3]);
            write!(apply!(f, diff));
            write!(f.with(vec![5]));
            println!("{}", own::limit());
        }"#;
    assert_eq!(bundled_output(program), "2 + 6*x 1 536870912");
    let tiny = r#"mod prelude { pub use fpseries::MAX_LEN; }
        fn main() { println!("{}", prelude::MAX_LEN); }"#;
    assert_eq!(bundled_output(tiny), "536870912");
}

#[test]
fn a_program_may_bring_its_own_modulus_and_match_errors() {
    let program = r#"
        use fpseries::{Error, Modulus, Ring, Series, sequence};
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        struct Ten;
        impl Modulus for Ten {
            type Word = u32;
            fn ring(self) -> Ring<u32> { Ring::new(10).unwrap() }
        }
        fn invert<M: Modulus<Word = u32>>(modulus: M, first: u32) -> String {
            match Series::new(modulus, [first, 1], 3).and_then(|f| f.inv()) {
                Ok(inverse) => format!("{:?}", inverse.coefficients()),
                Err(Error::NotInvertible { factor, .. }) => format!("factor {factor}"),
                Err(other) => format!("{other:?}"),
            }
        }
        fn main() {
            let partitions = sequence::partitions(Ten, 8).unwrap()[7];
            println!("{} {} {} {partitions}", invert(Ten, 1), invert(Ten, 4), invert(Ten, 0));
        }"#;
    assert_eq!(bundled_output(program), "[1, 9, 1] factor 2 DivisionByZero 5");
}

#[test]
fn a_program_may_read_its_input_with_proconio() {
    let program = r#"
        use fpseries::{Mod998244353, convolve};
        use proconio::input;
        fn main() {
            input! { n: usize, m: usize, a: [u32; n], b: [u32; m] }
            println!("{:?}", convolve(Mod998244353, &a, &b).unwrap());
        }"#;
    let manifest = r#"
        package = { name = "solution", edition = "2021" }
        bin = [{ name = "solution", path = "main.rs" }]
        dependencies = { proconio = "0.5" }
        workspace = {}"#;
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.path().join("main.rs"), bundle(program).unwrap()).unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(&folder).args(["run", "--offline", "--quiet", "--target-dir=target"]);
    assert_eq!(output(&mut cargo, "3 2\n1 2 3\n4 5\n"), "[4, 13, 22, 15]");
}

#[test]
fn what_cannot_be_bundled_is_named() {
    assert_eq!(bundle("fn main() {}").as_deref(), Ok("fn main() {}"));
    assert!(
        matches!(bundle("\nfn 1"), Err(Error::Syntax(at)) if at.starts_with("line 2, column 4"))
    );
    for (program, cause) in [
        ("mod fpseries {}", "already has a module"),
        ("mod other; use fpseries::Poly;", "mod other is in another file"),
        ("extern crate fpseries;", "remove `extern crate"),
        ("use fpseries::float::convolve_real;", "rustfft"),
    ] {
        assert!(matches!(bundle(program), Err(Error::Unsupported(why)) if why.contains(cause)));
    }
}

#[test]
fn a_name_in_a_module_does_not_bring_in_its_namesake() {
    let subsets = "convolutions::sets::convolve(P, &a[..n], &a[n..])?";
    for task in [subsets, "convolutions::sets::compose(P, &a[..n], &a[n..])?"] {
        assert!(bundle(&solution(task)).unwrap().len() < 30_000, "{task}");
    }
    let both = bundle(&solution(&format!("convolve(P, &{subsets}, &[1, 1])?"))).unwrap();
    assert_eq!(common::run(&both, "2 1 2 3 4").trim(), "[3, 13, 10]");
}

#[test]
fn the_example_solutions_fit_codeforces_and_are_right() {
    for (program, input, expected) in [
        (
            include_str!("../../../examples/coin_tosses.rs"),
            "3\n50 100 0\n",
            "0 499122177 499122177 0",
        ),
        (include_str!("../../../examples/connected_graphs.rs"), "6\n", "26704"),
        (
            include_str!("../../../examples/spanning_subgraphs.rs"),
            "4 6 0 1 0 2 0 3 1 2 1 3 2 3",
            "38",
        ),
    ] {
        let bundle = bundle(program).unwrap();
        assert!(bundle.len() <= 64_000, "{} bytes", bundle.len());
        assert_eq!(run(&bundle, input), expected);
    }
}

#[test]
fn a_product_over_gf2_64_is_bundled() {
    let program = r#"fn main() {
        let a: Vec<u64> = (0..3000u64).map(|i| i.wrapping_mul(u64::MAX / 7)).collect();
        println!("{:?}", fpseries::convolve_gf2_64(&a, &a[1000..]).unwrap());
    }"#;
    let a: Vec<u64> = (0..3000u64).map(|i| i.wrapping_mul(u64::MAX / 7)).collect();
    let bundle = bundle(program).unwrap();
    assert!(bundle.len() < 30_000 && bundle.contains("pclmulqdq"), "{}", bundle.len());
    assert_eq!(
        run(&bundle, ""),
        format!("{:?}", fpseries::convolve_gf2_64(&a, &a[1000..]).unwrap())
    );
}

#[test]
fn a_bundle_that_gives_up_tuned_paths_names_them_and_agrees_with_the_crate() -> fpseries::Result<()>
{
    let program = solution(
        r#"{ let f = Series::new(P, a, n)? * "x + O(x^9999)".parse::<Series<_>>()?;
        (f.compose(&f)?.to_poly() * (2 - f.to_poly())).into_iter().collect() }"#,
    );
    let Bundle { text: compact, given_up, .. } = fit(&program, 56_000).unwrap();
    assert!(compact.len() <= 56_000 && compact.contains("avx2"), "{}", compact.len());
    assert!(given_up.contains(&"the first steps of composition, by rows"), "{given_up:?}");
    // It never had these, since its modulus is a transform prime.
    assert!(!given_up.iter().any(|path| path.contains("50-bit") || path.contains("as bits")));
    let f: fpseries::Series<fpseries::Mod998244353> = (0..4500).collect();
    let expected = f.compose(&f)?.to_poly() * (2 - f.to_poly());
    let input = format!("4500 {}", (1..4500).map(|k| format!("{k} ")).collect::<String>());
    assert_eq!(run(&compact, &input), format!("{:?}", expected.as_ref()));
    Ok(())
}

/// With one constant modulus, most is pruned. What is left must still agree with the crate.
#[test]
fn a_bundle_for_a_constant_modulus_agrees_with_the_crate() -> fpseries::Result<()> {
    use fpseries::{LazySystem, Mod998244353 as P, Poly, Series};

    macro_rules! with_source {
        ($task:expr) => {
            (stringify!($task), $task)
        };
    }
    let n = 1500;
    let a: Vec<u32> = (0..n as u32).map(|i| 4 + i * i).collect();
    let (task, expected) = with_source!({
        let f = Series::new(P, a.clone(), n)?.sqrt()?.pow(-12345)?.inv()?;
        let g = f.diff().int()?.exp()?.log()?;
        let h = g.revert()?.compose(&(&g * &g))?;
        let values = Poly::interpolate(P, &a, &h.coefficients()[..n])?.diff().eval_many(&a)?;
        let system = LazySystem::new(P);
        let trees = system.solve("T", |t| system.x() * t.exp())?.to_series(n)?;
        [&values, trees.coefficients()].concat()
    });
    let input = format!("{n} {}", format!("{a:?}").replace(['[', ',', ']'], ""));
    assert_eq!(
        run(&bundle_within(&solution(task), usize::MAX).unwrap(), &input),
        format!("{expected:?}")
    );
    Ok(())
}

#[test]
fn every_released_item_is_as_it_was() {
    use fpseries_bundle::{DEFAULT_LIMIT, Error, bundle, bundle_within};
    let _: fn(&str, usize) -> Result<String, Error> = bundle_within;
    let released: fn(&str) -> Result<String, Error> = bundle;
    let error = released("fn main( {").unwrap_err();
    assert!(matches!(error.clone(), Error::Syntax { .. } | Error::Unsupported { .. }));
    let _: Box<dyn std::error::Error> = error.into();
    assert_eq!(DEFAULT_LIMIT, 64_000usize);
}
