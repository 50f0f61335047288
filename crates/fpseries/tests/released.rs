//! Every public item of every release, as it was. If one is gone or changed, this does not compile.
#![allow(dead_code, clippy::assign_op_pattern, clippy::type_complexity)]

use std::borrow::Borrow;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::{Product, Sum};
use std::str::FromStr;

use fpseries::convolutions::Bitwise;
use fpseries::sequence::{Holonomic, Recurrence};
use fpseries::*;

fn exponent() {
    let _: fn(bool, &[u8]) -> Exponent = Exponent::from_le_bytes;
    let _: fn(Exponent, u64) -> Result<Exponent> = Exponent::over;
}

fn factorials<M: Modulus>() {
    let _: fn(M, usize) -> Result<Factorials<M>> = Factorials::new;
    let _: fn(&Factorials<M>) -> &[M::Word] = Factorials::factorials;
    let _: fn(&Factorials<M>) -> &[M::Word] = Factorials::inverse_factorials;
    let _: fn(&Factorials<M>, usize) -> Option<M::Word> = Factorials::reciprocal;
    let _: fn(&Factorials<M>, usize, usize) -> Option<M::Word> = Factorials::binomial;
}

fn functions<M: Modulus>() {
    let _: fn(u64) -> bool = is_prime;
    let _: fn(u64) -> Result<u64> = primitive_root;
    let _: fn(M, &[usize], &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = multivariate::convolve;
    let _: fn(M, &[usize], &[M::Word]) -> Result<Vec<M::Word>> = multivariate::inv;
    let _: fn(M, &[M::Word], usize) -> Result<Vec<M::Word>> = falling_to_values;
    let _: fn(M, &[M::Word]) -> Result<Vec<M::Word>> = falling_from_values;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolve_falling;
    let _: fn(M, &[M::Word], M::Word, usize) -> Result<Vec<M::Word>> = shift_samples;
    let _: fn(&[i64], &[i64]) -> Result<Vec<i128>> = convolve_i64;
    let _: fn(&[u64], &[u64]) -> Result<Vec<u128>> = convolve_u64;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolve;
    let _: fn(M, &[M::Word], &[M::Word], usize) -> Result<Vec<M::Word>> = convolve_low;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolve_middle;
    let _: fn(M, &[M::Word], &[M::Word], usize) -> Result<Vec<M::Word>> = convolve_cyclic;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = correlate;
    let _: fn(M, usize) -> Result<Vec<M::Word>> = sequence::bell;
    let _: fn(M, usize) -> Result<Vec<M::Word>> = sequence::bernoulli;
    let _: fn(M, usize) -> Result<Vec<M::Word>> = sequence::partitions;
    let _: fn(M, usize) -> Result<Vec<M::Word>> = sequence::stirling1_row;
    let _: fn(M, usize) -> Result<Vec<M::Word>> = sequence::stirling2_row;
    let _: fn(M, usize, usize) -> Result<Vec<M::Word>> = sequence::stirling1_column;
    let _: fn(M, usize, usize) -> Result<Vec<M::Word>> = sequence::stirling2_column;
    let _: fn(M, &[usize], usize) -> Result<Vec<M::Word>> = sequence::subset_sums;
    let _: fn() = release_memory;
    let _: fn(M, &[M::Word]) -> Result<Vec<M::Word>> = ntt;
    let _: fn(M, &[M::Word]) -> Result<Vec<M::Word>> = inverse_ntt;
}

fn residue<M: Modulus>() {
    let _: fn(M, i128) -> Residue<M> = Residue::new;
    let _: fn(Residue<M>) -> M::Word = Residue::value;
    let _: fn(Residue<M>) -> M = Residue::modulus;
    let _: fn(Residue<M>) -> bool = Residue::is_zero;
    let _: fn(Residue<M>) -> Result<Residue<M>> = Residue::inv;
    let _: fn(Residue<M>, Exponent) -> Result<Residue<M>> = Residue::pow;
    let _: fn(Residue<M>) -> Result<Residue<M>> = Residue::sqrt;
    let _: fn(&Residue<M>, &Residue<M>) -> Result<Residue<M>> = Residue::checked_add;
    let _: fn(&Residue<M>, &Residue<M>) -> Result<Residue<M>> = Residue::checked_sub;
    let _: fn(&Residue<M>, &Residue<M>) -> Result<Residue<M>> = Residue::checked_mul;
    let _: fn(&Residue<M>, &Residue<M>) -> Result<Residue<M>> = Residue::checked_div;
}

fn ring<M: Modulus>() {
    let _: fn(u128) -> Result<Ring<M::Word>> = Ring::new;
}

fn semi_online_convolution<M: Modulus>() {
    let _: fn(M, &[M::Word]) -> SemiOnlineConvolution<M> = SemiOnlineConvolution::new;
    let _: fn(&SemiOnlineConvolution<M>) -> M = SemiOnlineConvolution::modulus;
    let _: fn(&mut SemiOnlineConvolution<M>, M::Word) -> Result<M::Word> =
        SemiOnlineConvolution::push;
}

fn online_convolution<M: Modulus>() {
    let _: fn(M) -> OnlineConvolution<M> = OnlineConvolution::new;
    let _: fn(&OnlineConvolution<M>) -> M = OnlineConvolution::modulus;
    let _: fn(&mut OnlineConvolution<M>, M::Word, M::Word) -> Result<M::Word> =
        OnlineConvolution::push;
}

fn lazy_series<M: Modulus>() {
    let _: fn(&LazySeries<M>) -> M = LazySeries::modulus;
    let _: fn(&LazySeries<M>) -> &LazySystem<M> = LazySeries::system;
    let _: fn(&LazySeries<M>, &LazySeries<M>) -> Result<()> = LazySeries::define;
    let _: fn(&LazySeries<M>, usize) -> Result<M::Word> = LazySeries::coefficient;
    let _: fn(&LazySeries<M>, usize) -> Result<Series<M>> = LazySeries::to_series;
    let _: fn(&LazySeries<M>, &LazySeries<M>) -> Result<LazySeries<M>> = LazySeries::checked_add;
    let _: fn(&LazySeries<M>, &LazySeries<M>) -> Result<LazySeries<M>> = LazySeries::checked_sub;
    let _: fn(&LazySeries<M>, &LazySeries<M>) -> Result<LazySeries<M>> = LazySeries::checked_mul;
    let _: fn(&LazySeries<M>, &LazySeries<M>) -> Result<LazySeries<M>> = LazySeries::checked_div;
    let _: fn(&LazySeries<M>, &LazySeries<M>) -> Result<LazySeries<M>> = LazySeries::compose;
    let _: fn(&LazySeries<M>, M::Word) -> LazySeries<M> = LazySeries::scale;
    let _: fn(&LazySeries<M>, isize) -> LazySeries<M> = LazySeries::mul_x_pow;
    let _: fn(&LazySeries<M>, fn(usize, M::Word) -> M::Word) -> LazySeries<M> = LazySeries::map;
    let _: fn(&LazySeries<M>, fn(usize, M::Word) -> Result<M::Word>) -> LazySeries<M> =
        LazySeries::try_map;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::inv;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::diff;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::int;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::log;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::exp;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::sqrt;
    let _: fn(&LazySeries<M>, Exponent) -> LazySeries<M> = LazySeries::pow;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::sin;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::cos;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::tan;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::asin;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::atan;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::sinh;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::cosh;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::tanh;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::asinh;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::atanh;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::mset;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::pset;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::cyc;
}

fn lazy_system<M: Modulus>() {
    let _: fn(M) -> LazySystem<M> = LazySystem::new;
    let _: fn(&LazySystem<M>) -> M = LazySystem::modulus;
    let _: fn(&LazySystem<M>) -> LazySeries<M> = LazySystem::x;
    let _: fn(&LazySystem<M>, M::Word) -> LazySeries<M> = LazySystem::constant;
    let _: fn(&LazySystem<M>, &Poly<M>) -> Result<LazySeries<M>> = LazySystem::poly;
    let _: fn(&LazySystem<M>, &Series<M>) -> Result<LazySeries<M>> = LazySystem::series;
    let _: fn(&LazySystem<M>, &str) -> LazySeries<M> = LazySystem::declare;
    let _: fn(&LazySystem<M>, &str, fn(&LazySeries<M>) -> LazySeries<M>) -> Result<LazySeries<M>> =
        LazySystem::solve;
}

fn poly<M: Modulus>() {
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::compose;
    let _: fn(&Poly<M>, M::Word) -> Result<Poly<M>> = Poly::shift;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<(Poly<M>, Poly<M>)> = Poly::quo_rem;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::quo;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::rem;
    let _: fn(M, Vec<M::Word>) -> Poly<M> = Poly::new;
    let _: fn(M, &[i64]) -> Poly<M> = Poly::from_signed;
    let _: fn(M, &[M::Word]) -> Result<Poly<M>> = Poly::from_roots;
    let _: fn(M, &[Poly<M>]) -> Result<Poly<M>> = Poly::product;
    let _: fn(&Poly<M>) -> M = Poly::modulus;
    let _: fn(&Poly<M>) -> &[M::Word] = Poly::coefficients;
    let _: fn(Poly<M>) -> Vec<M::Word> = Poly::into_coefficients;
    let _: fn(&Poly<M>, usize) -> M::Word = Poly::coefficient;
    let _: fn(&Poly<M>) -> Option<usize> = Poly::degree;
    let _: fn(&Poly<M>) -> bool = Poly::is_zero;
    let _: fn(&Poly<M>, usize) -> Result<Series<M>> = Poly::to_series;
    let _: fn(&Poly<M>, M::Word) -> M::Word = Poly::eval;
    let _: fn(&Poly<M>, M::Word) -> Poly<M> = Poly::scale;
    let _: fn(&Poly<M>, isize) -> Result<Poly<M>> = Poly::mul_x_pow;
    let _: fn(&Poly<M>) -> Result<Poly<M>> = Poly::monic;
    let _: fn(&Poly<M>, usize) -> Result<Poly<M>> = Poly::reverse;
    let _: fn(&Poly<M>) -> Poly<M> = Poly::diff;
    let _: fn(&Poly<M>) -> Result<Poly<M>> = Poly::int;
    let _: fn(&Poly<M>, Exponent) -> Result<Poly<M>> = Poly::pow;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::checked_add;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::checked_sub;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::checked_mul;
    let _: fn(&Poly<M>) -> Result<Vec<M::Word>> = Poly::roots;
    let _: fn(&Poly<M>) -> Result<Factorization<M>> = Poly::factor_squarefree;
    let _: fn(&Poly<M>) -> Result<Factorization<M>> = Poly::factor;
    let _: fn(&Poly<M>) -> Result<bool> = Poly::is_irreducible;
    let _: fn(&Poly<M>) -> Result<Vec<M::Word>> = Poly::falling;
    let _: fn(M, &[M::Word]) -> Result<Poly<M>> = Poly::from_falling;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::gcd;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<(Poly<M>, Poly<M>, Poly<M>)> = Poly::xgcd;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::inv_mod;
    let _: fn(&Poly<M>, M::Word, M::Word, usize) -> Result<Vec<M::Word>> = Poly::eval_geometric;
    let _: fn(M, M::Word, M::Word, &[M::Word]) -> Result<Poly<M>> = Poly::interpolate_geometric;
    let _: fn(&Poly<M>, &[M::Word]) -> Result<Vec<M::Word>> = Poly::eval_many;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Poly<M>> = Poly::interpolate;
    let _: fn(&Poly<M>, &[M::Word]) -> Result<Vec<M::Word>> = Poly::to_newton_basis;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Poly<M>> = Poly::from_newton_basis;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<M::Word> = Poly::resultant;
    let _: fn(&Poly<M>) -> Result<M::Word> = Poly::discriminant;
}

fn series<M: Modulus>() {
    let _: fn(&Series<M>, usize, usize) -> Result<(Poly<M>, Poly<M>)> = Series::pade;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::inv;
    let _: fn(&Series<M>) -> Series<M> = Series::diff;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::int;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::log;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::exp;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::sqrt;
    let _: fn(&Series<M>, Exponent) -> Result<Series<M>> = Series::pow;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::sin;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::cos;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::tan;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::asin;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::atan;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::sinh;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::cosh;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::tanh;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::asinh;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::atanh;
    let _: fn(&Series<M>, &Series<M>) -> Result<Series<M>> = Series::compose;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::revert;
    let _: fn(&Series<M>, &[M::Word], usize) -> Result<Vec<M::Word>> = Series::power_projection;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::mset;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::pset;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::cyc;
    let _: fn(
        &Series<M>,
        usize,
        fn(&Series<M>) -> Result<Series<M>>,
        fn(&Series<M>) -> Result<Series<M>>,
    ) -> Result<Series<M>> = Series::newton;
    let _: fn(M, Vec<M::Word>, usize) -> Result<Series<M>> = Series::new;
    let _: fn(M, &[i64], usize) -> Result<Series<M>> = Series::from_signed;
    let _: fn(&Series<M>) -> M = Series::modulus;
    let _: fn(&Series<M>) -> usize = Series::precision;
    let _: fn(&Series<M>) -> &[M::Word] = Series::coefficients;
    let _: fn(Series<M>) -> Vec<M::Word> = Series::into_coefficients;
    let _: fn(&Series<M>, usize) -> Option<M::Word> = Series::coefficient;
    let _: fn(&Series<M>) -> Option<usize> = Series::valuation;
    let _: fn(Series<M>, usize) -> Series<M> = Series::truncate;
    let _: fn(&Series<M>) -> Poly<M> = Series::to_poly;
    let _: fn(&Series<M>, M::Word) -> Series<M> = Series::scale;
    let _: fn(&Series<M>, isize) -> Result<Series<M>> = Series::mul_x_pow;
    let _: fn(&Series<M>, &Series<M>) -> Result<Series<M>> = Series::checked_add;
    let _: fn(&Series<M>, &Series<M>) -> Result<Series<M>> = Series::checked_sub;
    let _: fn(&Series<M>, &Series<M>) -> Result<Series<M>> = Series::checked_mul;
    let _: fn(&Series<M>, &Series<M>) -> Result<Series<M>> = Series::checked_div;
}

fn poly_modulus<M: Modulus>() {
    let _: fn(&Poly<M>) -> Result<PolyModulus<M>> = PolyModulus::new;
    let _: fn(&PolyModulus<M>) -> &Poly<M> = PolyModulus::poly;
    let _: fn(&PolyModulus<M>, &Poly<M>) -> Result<Poly<M>> = PolyModulus::reduce;
    let _: fn(&PolyModulus<M>, &Poly<M>, &Poly<M>) -> Result<Poly<M>> = PolyModulus::mul;
    let _: fn(&PolyModulus<M>, &Poly<M>, Exponent) -> Result<Poly<M>> = PolyModulus::pow;
    let _: fn(&PolyModulus<M>, &Poly<M>, &Poly<M>) -> Result<Poly<M>> = PolyModulus::compose;
}

fn point_tree<M: Modulus>() {
    let _: fn(M, &[M::Word]) -> Result<PointTree<M>> = PointTree::new;
    let _: fn(&PointTree<M>) -> M = PointTree::modulus;
    let _: fn(&PointTree<M>) -> &[M::Word] = PointTree::points;
    let _: fn(&PointTree<M>, &Poly<M>) -> Result<Vec<M::Word>> = PointTree::eval;
    let _: fn(&PointTree<M>, &[M::Word]) -> Result<Poly<M>> = PointTree::interpolate;
}

#[cfg(feature = "float")]
fn float<M: Modulus>() {
    use fpseries::float::Complex;
    let _: fn(&[Complex], &[Complex]) -> Result<Vec<Complex>> = float::convolve_complex;
    let _: fn(&[f64], &[f64]) -> Result<Vec<f64>> = float::convolve_real;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = float::convolve_split;
}

fn prepared_factor<M: Modulus>() {
    let _: fn(M, &[M::Word], usize) -> Result<PreparedFactor<M>> = PreparedFactor::new;
    let _: fn(&PreparedFactor<M>) -> M = PreparedFactor::modulus;
    let _: fn(&PreparedFactor<M>, &[M::Word]) -> Result<Vec<M::Word>> = PreparedFactor::convolve;
}

fn recurrence<M: Modulus>() {
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Recurrence<M>> = Recurrence::new;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Recurrence<M>> = Recurrence::from_fraction;
    let _: fn(M, &[M::Word]) -> Result<Recurrence<M>> = Recurrence::guess;
    let _: fn(&Recurrence<M>) -> M = Recurrence::modulus;
    let _: fn(&Recurrence<M>) -> &[M::Word] = Recurrence::initial;
    let _: fn(&Recurrence<M>) -> &[M::Word] = Recurrence::coefficients;
    let _: fn(&Recurrence<M>) -> Result<(Poly<M>, Poly<M>)> = Recurrence::to_fraction;
    let _: fn(&Recurrence<M>, Exponent) -> Result<M::Word> = Recurrence::nth;
    let _: fn(&Recurrence<M>, Exponent, usize) -> Result<Vec<M::Word>> = Recurrence::terms;
}

fn second_release<M: Modulus>() {
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::sets::convolve;
    let _: fn(M, &[M::Word]) -> Result<Vec<M::Word>> = convolutions::sets::inv;
    let _: fn(M, &[M::Word]) -> Result<Vec<M::Word>> = convolutions::sets::exp;
    let _: fn(M, &[M::Word]) -> Result<Vec<M::Word>> = convolutions::sets::log;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::sets::compose;
    let _: fn(M, &[M::Word], &[M::Word], usize) -> Result<Vec<M::Word>> =
        convolutions::sets::power_projection;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::and;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::or;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::xor;
    let _: fn(M, &[usize], &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::cyclic;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::dirichlet;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::gcd;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::lcm;
    let _: fn(M, &[M::Word], &[M::Word]) -> Result<Vec<M::Word>> = convolutions::multiplicative;
    let _: fn(M, u64) -> Result<M::Word> = sequence::factorial;
    let _: fn(M, &[u64]) -> Result<Vec<M::Word>> = sequence::factorials;
    let _: fn(M, M::Word, &[M::Word], u64) -> Result<M::Word> = sequence::geometric_sum;
    let _: fn(M, M::Word, &[M::Word]) -> Result<M::Word> = sequence::geometric_sum_limit;
    let _: fn(M, u64, usize) -> Result<Vec<M::Word>> = sequence::powers;
    let _: fn(M, &[M::Word], &[M::Word], &mut Vec<M::Word>) -> Result<()> = convolve_into;
    let _: fn(&[Residue<M>], &[Residue<M>]) -> Result<Vec<Residue<M>>> = convolve_residues;
    let _: fn(Bitwise, M, &[M::Word]) -> Result<Vec<M::Word>> = Bitwise::transform;
    let _: fn(Bitwise, M, &[M::Word]) -> Result<Vec<M::Word>> = Bitwise::inverse_transform;
    let _: fn(M, &[M::Word], &[Poly<M>]) -> Result<Holonomic<M>> = Holonomic::new;
    let _: fn(&Holonomic<M>) -> M = Holonomic::modulus;
    let _: fn(&Holonomic<M>) -> &[M::Word] = Holonomic::initial;
    let _: fn(&Holonomic<M>) -> &[Poly<M>] = Holonomic::coefficients;
    let _: fn(&Holonomic<M>, u64) -> Result<M::Word> = Holonomic::nth;
    let _: fn(&Holonomic<M>, u64, usize) -> Result<Vec<M::Word>> = Holonomic::terms;
    let _: fn(M) -> Residue<M> = Residue::zero;
    let _: fn(M) -> Residue<M> = Residue::one;
    let _: fn(M, &str) -> Result<Residue<M>> = Residue::parse;
    let _: fn(M, &[M::Word]) -> Vec<Residue<M>> = Residue::from_words;
    let _: fn(M, &[Residue<M>]) -> Result<Vec<M::Word>> = Residue::to_words;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::derivative;
    let _: fn(&LazySeries<M>) -> LazySeries<M> = LazySeries::integral;
    let _: fn(&LazySeries<M>, fn(usize, M::Word) -> Result<M::Word>) -> LazySeries<M> =
        LazySeries::try_map;
    let _: fn(&LazySystem<M>, &str, M::Word) -> LazySeries<M> = LazySystem::declare_with_constant;
    let _: fn(&LazySystem<M>, &str, fn(&LazySeries<M>) -> LazySeries<M>) -> Result<LazySeries<M>> =
        LazySystem::solve;
    let _: fn(&Poly<M>, Residue<M>) -> Result<Residue<M>> = Poly::eval_residue;
    let _: fn(&Poly<M>) -> Poly<M> = Poly::derivative;
    let _: fn(&Poly<M>) -> Result<Poly<M>> = Poly::integral;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::checked_div;
    let _: fn(&Poly<M>, &Poly<M>) -> Result<Poly<M>> = Poly::checked_rem;
    let _: fn(M, &[Residue<M>]) -> Result<Poly<M>> = Poly::from_residues;
    let _: fn(M) -> Poly<M> = Poly::zero;
    let _: fn(M) -> Poly<M> = Poly::one;
    let _: fn(M) -> Poly<M> = Poly::x;
    let _: fn(M, &str) -> Result<Poly<M>> = Poly::parse;
    let _: fn(&mut Poly<M>, usize, Residue<M>) -> Result<()> = Poly::set_coefficient;
    let _: fn(&Poly<M>, usize) -> Residue<M> = Poly::residue;
    let _: fn(M, usize) -> Result<Poly<M>> = Poly::irreducible;
    let _: fn(M, usize) -> Result<Poly<M>> = Poly::primitive;
    let _: fn(&Poly<M>) -> Result<Vec<(Poly<M>, usize)>> = Poly::factor_distinct_degree;
    let _: fn(&Poly<M>, usize) -> Result<Vec<M::Word>> = Poly::power_sums;
    let _: fn(M, &[M::Word]) -> Result<Poly<M>> = Poly::from_power_sums;
    let _: fn(&Poly<M>, &[Poly<M>]) -> Result<Vec<Poly<M>>> = Poly::rem_many;
    let _: fn(M, &[Poly<M>], &[Poly<M>]) -> Result<Poly<M>> = Poly::crt;
    let _: fn(&PolyModulus<M>, &Poly<M>) -> Result<M::Word> = PolyModulus::trace;
    let _: fn(&PolyModulus<M>, &Poly<M>) -> Result<M::Word> = PolyModulus::norm;
    let _: fn(&PolyModulus<M>, &Poly<M>) -> Result<Poly<M>> = PolyModulus::charpoly;
    let _: fn(&PolyModulus<M>, &Poly<M>) -> Result<Poly<M>> = PolyModulus::minpoly;
    let _: fn(&Series<M>) -> Series<M> = Series::derivative;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::integral;
    let _: fn(&Series<M>, &[Exponent], &[Exponent]) -> Result<Series<M>> = Series::hypergeometric;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::lambert_w;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::euler_transform;
    let _: fn(&Series<M>) -> Result<Series<M>> = Series::inverse_euler_transform;
    let _: fn(M, &[Residue<M>], usize) -> Result<Series<M>> = Series::from_residues;
    let _: fn(M, usize) -> Result<Series<M>> = Series::zero;
    let _: fn(M, usize) -> Result<Series<M>> = Series::one;
    let _: fn(M, usize) -> Result<Series<M>> = Series::x;
    let _: fn(M, &str) -> Result<Series<M>> = Series::parse;
    let _: fn(&mut Series<M>, usize, Residue<M>) -> Result<()> = Series::set_coefficient;
    let _: fn(&Series<M>, usize) -> Option<Residue<M>> = Series::residue;
    let _ = [Bitwise::And, Bitwise::Or, Bitwise::Xor];
    let _ = (is_key::<Bitwise>, is_key::<Holonomic<M>>, Error::Syntax { offset: 0, expected: "" });
}

fn iterators<M: Modulus>(f: Poly<M>, g: Series<M>) {
    let _: [std::slice::Iter<M::Word>; 2] = [f.iter(), g.iter()];
    let _: [(usize, Option<Residue<M>>); 2] = [
        (f.residues().len(), f.residues().next_back()),
        (g.residues().len(), g.residues().next_back()),
    ];
    let _: [&[M::Word]; 2] = [f.as_ref(), g.as_ref()];
    let _: [Option<&M::Word>; 4] =
        [Some(&f[0]), Some(&g[0]), (&f).into_iter().next(), (&g).into_iter().next()];
    let _: [Option<M::Word>; 2] = [f.into_iter().next(), g.into_iter().next()];
}

fn is_ring<T: Clone + FromStr + Sum + Product>() {}

fn constant_moduli(r: Residue<Mod<7>>, wide: Residue<Mod64<7>>) {
    let _ = (is_ring::<Residue<Mod<7>>>, is_ring::<Poly<Mod<7>>>, is_ring::<Series<Mod<7>>>);
    let _: (Poly<Mod<7>>, Series<Mod<7>>) = ([r].into_iter().collect(), [r].into_iter().collect());
    let _: (u32, u64, Poly<Mod<7>>) = (r.into(), wide.into(), Default::default());
    let _: [Residue<Mod<7>>; 4] = [1u8.into(), 1usize.into(), (-1i64).into(), 1u128.into()];
}

macro_rules! scalars {
    ($name:ident: $type:ident, $($operator:tt $assign:tt),*) => {
        fn $name(mut f: $type<Mod<7>>, r: Residue<Mod<7>>) -> $type<Mod<7>> {
            $(
                f $assign r;
                f $assign 2;
                f = 2 $operator &(&f $operator r);
                f = 2 $operator (f $operator 2);
            )*
            f
        }
    };
}

scalars!(residue_scalars: Residue, + +=, - -=, * *=, / /=);
scalars!(poly_scalars: Poly, + +=, - -=, * *=, / /=, % %=);
scalars!(series_scalars: Series, + +=, - -=, * *=, / /=);
scalars!(lazy_scalars: LazySeries, + +=, - -=, * *=, / /=);

#[cfg(all(feature = "rand", feature = "serde", feature = "num-traits"))]
fn features<M: Modulus, R: rand::Rng + ?Sized>(rng: &mut R) {
    fn is_stored<T: serde::Serialize + serde::de::DeserializeOwned>() {}
    fn has_identities<T: num_traits::Zero + num_traits::One>() {}
    let _: fn(M, &mut R) -> Residue<M> = Residue::random;
    let _: fn(M, usize, &mut R) -> Result<Poly<M>> = Poly::random;
    let _: fn(M, usize, &mut R) -> Result<Series<M>> = Series::random;
    let _: Residue<Mod<7>> = rand::distr::Distribution::sample(&rand::distr::StandardUniform, rng);
    let _ = (
        is_stored::<Residue<Ring>>,
        is_stored::<Poly<Mod<7>>>,
        is_stored::<Series<Mod64<7>>>,
        is_stored::<Ring<u32>>,
    );
    let _ = (has_identities::<Residue<Mod<7>>>, has_identities::<Poly<Mod<7>>>);
}

fn is_shared<T: Debug + Send + Sync + Unpin + 'static>() {}
fn is_value<T: Clone + Debug + Eq + Send + Sync + 'static>() {}
fn is_key<T: Clone + Debug + Eq + Hash + Send + Sync + 'static>() {}
fn is_shown<T: Display>() {}
fn is_constant<T: Modulus + Default>(_: T) {}
fn is_word<W: Word + Copy + Ord + Hash + Default + Debug + Display + Into<u64>>() {}

fn traits<M: Modulus>(modulus: M) {
    let _ = (is_key::<Poly<M>>, is_key::<Series<M>>, is_key::<Residue<M>>, is_key::<Recurrence<M>>);
    let _ = (is_key::<Exponent>, is_key::<Ring>, is_value::<Error>, is_value::<Factorization<M>>);
    let _ = (is_shown::<Poly<M>>, is_shown::<Series<M>>, is_shown::<Residue<M>>);
    let _ = (
        is_shared::<LazySeries<Ring>>,
        is_shared::<LazySystem<Ring>>,
        is_shared::<Factorials<Ring>>,
    );
    let _ = (
        is_shared::<PointTree<Ring>>,
        is_shared::<PolyModulus<Ring>>,
        is_shared::<PreparedFactor<Ring>>,
    );
    let _ = (is_shared::<OnlineConvolution<Ring>>, is_shared::<SemiOnlineConvolution<Ring>>);
    let _ = (LazySeries::<M>::clone, LazySystem::<M>::clone, Factorials::<M>::clone);
    let _ = (is_word::<M::Word>, is_word::<u32>, is_word::<u64>, <Residue<Mod<7>>>::default);
    let _ = (is_constant(Mod998244353), is_constant(Mod1000000007), is_constant(Mod64::<7>));
    let _: (Ring<M::Word>, u128, M::Word) = (modulus.ring(), modulus.value(), modulus.reduce(1u64));
    let _: [usize; 2] = [MAX_LEN, Exponent::MAX_DIGITS];
    let _: [Exponent; 4] =
        [1u8.into(), 1usize.into(), (-1i128).into(), (&Exponent::from(1u128)).into()];
    let _: Result<Exponent> = "1".parse();
}

/// A program's own modulus needs nothing more.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Ten;

impl Modulus for Ten {
    type Word = u32;

    fn ring(self) -> Ring<u32> {
        Ring::new(10).unwrap()
    }
}

macro_rules! operators {
    ($name:ident: $type:ident, $($operator:tt $assign:tt),*) => {
        fn $name<M: Modulus, B: Borrow<$type<M>> + Copy>(mut f: $type<M>, g: B) -> $type<M> {
            $(
                f $assign g;
                f = &f $operator g;
                f = f $operator g;
            )*
            -f
        }
    };
}

operators!(residue_operators: Residue, + +=, - -=, * *=, / /=);
operators!(poly_operators: Poly, + +=, - -=, * *=, / /=, % %=);
operators!(series_operators: Series, + +=, - -=, * *=, / /=);
operators!(lazy_operators: LazySeries, + +=, - -=, * *=, / /=);

fn fields<M: Modulus>(factorization: Factorization<M>) -> (M::Word, Vec<(Poly<M>, usize)>) {
    (factorization.unit, factorization.factors)
}

fn variants(
    index: usize,
    value: u64,
    modulus: u128,
    name: String,
) -> Vec<Box<dyn std::error::Error>> {
    let errors = [
        Error::InvalidModulus { modulus, limit: modulus },
        Error::ModulusMismatch { left: modulus, right: modulus },
        Error::NotPrime { modulus },
        Error::NotInvertible { value, modulus, factor: modulus },
        Error::NoSuchTerm { index, divisor: value, modulus },
        Error::DivisionByZero,
        Error::Pole,
        Error::NotASquare,
        Error::NoRoot { degree: value },
        Error::ConstantTerm { function: "", expected: value, found: value },
        Error::UnknownTerm { index },
        Error::Overflow { index },
        Error::RepeatedPoint { point: value, first: index, second: index },
        Error::NotCoprime,
        Error::WrongStart { index },
        Error::SingularStart,
        Error::Undetermined { name: name.clone(), index },
        Error::Definition { name, repeated: true },
        Error::InvalidArgument(""),
        Error::Unsupported(""),
        Error::TooLong { len: index, limit: index },
        Error::OutOfMemory { bytes: index },
    ];
    errors.map(Into::into).into()
}

#[test]
fn types_are_still_inferred() -> Result<()> {
    let (f, two) = (Poly::new(Mod::<7>, [1, 2]), Residue::new(Mod::<7>, 2));
    // The result of an operator is known before its right side is.
    let (degree, double) = (|g| (&f * g).degree(), |r| (two * r).value());
    assert_eq!((degree(&f), double(two)), (Some(2), 4));
    // The modulus of the right side, and the width of a literal, follow from the left.
    assert_eq!(&f + Poly::new(Mod, [6]), Poly::new(Mod, vec![0, 2]));
    assert_eq!(two * Residue::new(Mod, 4), Residue::new(Mod, 1));
    assert_eq!(f.scale("2".parse().unwrap()).eval(1u8.into()), 6);
    assert_eq!(two - two, Default::default());
    assert_eq!(convolve(Ten, &[3], &[4])?, [2]);
    Ok(())
}
