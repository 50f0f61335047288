//! A little of everything in the library, checked as it goes.

use fpseries::sequence::{self, Recurrence};
use fpseries::*;

const P: Mod998244353 = Mod998244353;

fn residues() -> Result<()> {
    let two = Residue::new(P, 2);
    assert_eq!((two.pow(10)? / two - -two * two + two).value(), 518);
    assert_eq!((two * two).sqrt()?.inv()?.to_string(), "499122177");
    assert!(is_prime(998_244_353) && primitive_root(7)? == 3 && !two.is_zero());
    let table = Factorials::new(P, 11)?;
    assert_eq!((table.binomial(10, 5), table.reciprocal(1)), (Some(252), Some(1)));
    Ok(())
}

fn products() -> Result<()> {
    let (ones, wide) = (vec![1; 5000], Ring::<u64>::new(1 << 64)?);
    assert_eq!(convolve(Mod1000000007, &ones, &ones)?[4999], 5000);
    assert_eq!(convolve(wide, &[u64::MAX; 300], &[2; 300])?[0], u64::MAX - 1);
    assert_eq!(convolve_low(Mod64::<10>, &[3, 3], &[4], 1)?, [2]);
    assert_eq!(convolve_middle(P, &ones, &ones)?, convolve_cyclic(P, &ones, &[1], 1)?);
    assert_eq!(correlate(P, &[1, 2], &[1, 1])?, [3, 2]);
    assert_eq!(PreparedFactor::new(P, &ones, 5000)?.convolve(&ones)?[99], 100);
    assert_eq!(
        (convolve_i64(&[-2], &[1 << 62])?[0], convolve_u64(&[4], &[1 << 62])?[0]),
        (-1 << 63, 1 << 64)
    );
    assert_eq!(inverse_ntt(P, &ntt(P, &ones[..64])?)?, ones[..64]);
    assert_eq!(
        multivariate::convolve(
            P,
            &[2, 2],
            &ones[..4],
            &multivariate::inv(P, &[2, 2], &ones[..4])?
        )?,
        [1, 0, 0, 0]
    );
    Ok(())
}

fn series() -> Result<()> {
    let (x, one) = (Series::new(P, [0, 1], 500)?, Series::from_signed(P, &[1], 500)?);
    let f = x.sin()? + x.tanh()?.asinh()? - x.cyc()?;
    assert_eq!(f.exp()?.log()?, f);
    assert_eq!((&one + &f).pow("3/2".parse::<Exponent>()?)? / (&one + &f), (&one + &f).sqrt()?);
    assert_eq!(x.tan()?.revert()?.compose(&f)?, f.atan()?);
    assert_eq!(x.mset()?.diff().int()?, x.pset()? * (&one - &x * &x).inv()? - &one);
    assert_eq!(x.power_projection(&[5, 6], 2)?, [5, 6]);
    assert_eq!(x.mset()?.pade(0, 1)?.1.to_string(), "1 + 998244352*x");
    let root =
        one.clone().truncate(1).newton(500, |g| Ok(g * g - &one - &x), |g| Ok(g.scale(2)))?;
    assert_eq!(root, (one + x).sqrt()?);
    Ok(())
}

fn polynomials() -> Result<()> {
    let points: Vec<u32> = (1..=300).collect();
    let (f, x) = (Poly::from_roots(P, &points)?, Poly::new(P, [0, 1]));
    assert_eq!(f.roots()?, points);
    assert_eq!(f.shift(1)?, f.compose(&Poly::new(P, [1, 1]))?);
    assert_eq!(
        Poly::interpolate(P, &points, &f.diff().eval_many(&points)?)?,
        f.diff().int()?.diff()
    );
    assert_eq!(Poly::interpolate_geometric(P, 1, 3, &f.eval_geometric(1, 3, 301)?)?, f);
    assert_eq!(PointTree::new(P, &points)?.eval(&(&f % &x))?[0], f.eval(0));
    assert_eq!(
        Poly::from_falling(
            P,
            &falling_from_values(P, &falling_to_values(P, &f.falling()?, 301)?)?
        )?,
        f
    );
    assert_eq!(
        (convolve_falling(P, &[0, 1], &[1])?, shift_samples(P, &[0, 1], 5, 2)?),
        (vec![0, 1], vec![5, 6])
    );
    assert_eq!(f.xgcd(&x)?.0, f.gcd(&x.reverse(2)?)?);
    assert_eq!((x.resultant(&f)?, x.discriminant()?), (f.eval(0), 1));
    assert_eq!(PolyModulus::new(&f)?.pow(&x, -1)?, x.inv_mod(&f)?);
    assert!(Poly::product(P, &[f.clone(), f / &x])?.factor()?.factors[0].0.is_irreducible()?);
    Ok(())
}

fn equations() -> Result<()> {
    let system = LazySystem::new(P);
    let (x, one) = (system.x(), system.constant(1));
    assert_eq!(system.solve("T", |t| &x * t.mset())?.coefficient(10)?, 719);
    let f = system.declare("f");
    f.define(&(&one + f.compose(&(&x / (&one - &x)))?.mul_x_pow(1) / (&one - &x)))?;
    assert_eq!(
        f.log().exp().pow(2).sqrt().map(|_, term| term).to_series(100)?.coefficients(),
        sequence::bell(P, 100)?
    );
    assert_eq!(SemiOnlineConvolution::new(P, &[3]).push(2)?, OnlineConvolution::new(P).push(2, 3)?);
    Ok(())
}

fn sequences() -> Result<()> {
    let fibonacci = Recurrence::guess(P, &[0, 1, 1, 2, 3, 5])?;
    assert_eq!(fibonacci.nth(30)?, fibonacci.terms(30, 1)?[0]);
    assert_eq!((sequence::partitions(P, 11)?[10], sequence::bernoulli(P, 4)?[3]), (42, 0));
    assert_eq!(sequence::stirling1_row(P, 6)?[2], sequence::stirling1_column(P, 2, 7)?[6]);
    assert_eq!(sequence::stirling2_row(P, 6)?[2], sequence::stirling2_column(P, 2, 7)?[6]);
    assert_eq!(sequence::subset_sums(P, &[1, 2, 3], 4)?, [1, 1, 1, 2]);
    Ok(())
}

fn main() -> Result<()> {
    for part in [residues, products, series, polynomials, equations, sequences] {
        part()?;
    }
    release_memory();
    println!("ok");
    Ok(())
}
