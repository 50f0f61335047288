//! Convolution in double precision, on `rustfft`.
//!
//! # Accuracy
//! With a transform of length `N`, every term is within `‖a‖·‖b‖·ε·(13·log₂N + 3)` of the truth,
//! where `‖·‖` is the Euclidean norm and `ε = 2^−53`. That is Percival's worst case for a radix-2
//! transform with accurate twiddles; typical errors are hundreds of times smaller.

// Every function here is generic or `#[inline]`. So rustfft's code, which takes as long to compile as two fifths of
// this crate, is compiled only by a crate that calls it.

use rustfft::FftPlanner;

use crate::kernels::slices::reduced;
use crate::modular::{Modulus, Word};
use crate::simd::Rounding;
use crate::support::limits::check_room;
use crate::{Error, Result};

/// A complex number, as `rustfft` and `num-complex` have it.
pub type Complex = rustfft::num_complex::Complex<f64>;

const HALF_BITS: u32 = 15;

/// The product of complex sequences. Takes O(n log n) time.
///
/// # Errors
/// [`Error::InvalidArgument`] for a term that is not finite, which would spoil every other, and
/// those of [`convolve`](crate::convolve).
///
/// # Examples
/// ```
/// use fpseries::float::{Complex, convolve_complex};
///
/// let square = convolve_complex(&[Complex::I], &[Complex::I])?;
/// assert!((square[0] + 1.0).norm() < 1e-15);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[inline]
pub fn convolve_complex(a: &[Complex], b: &[Complex]) -> Result<Vec<Complex>> {
    if !a.iter().chain(b).all(|term| term.is_finite()) {
        return Err(Error::InvalidArgument("a term is infinite or not a number"));
    }
    let Some(mut transforms) = Transforms::new(a.len(), b.len())? else { return Ok(Vec::new()) };
    let (a, b) = (transforms.forward(a.iter().copied()), transforms.forward(b.iter().copied()));
    Ok(transforms.product(&a, &b))
}

/// The product of real sequences. Takes O(n log n) time.
///
/// # Errors
/// Those of [`convolve_complex`].
///
/// # Examples
/// ```
/// let product = fpseries::float::convolve_real(&[0.5, 0.5], &[0.5, 0.5])?;
/// assert!((product[1] - 0.5).abs() < 1e-15);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[inline]
pub fn convolve_real(a: &[f64], b: &[f64]) -> Result<Vec<f64>> {
    let complex = |terms: &[f64]| -> Vec<Complex> { terms.iter().map(|&re| re.into()).collect() };
    Ok(convolve_complex(&complex(a), &complex(b))?.iter().map(|term| term.re).collect())
}

/// The product modulo `m ≤ 2^30`, with coefficients split into 15-bit halves, in five transforms.
///
/// It is independent of [`convolve`](crate::convolve), which is faster and has no such limits.
///
/// # Errors
/// [`Error::Unsupported`] for a larger modulus, or if the [error bound](self) for these operands
/// reaches one half, so that rounding could fail. For random residues near 2^30, that happens at
/// about 2^17 terms each.
///
/// # Examples
/// ```
/// use fpseries::Mod;
///
/// assert_eq!(fpseries::float::convolve_split(Mod::<10>, &[1, 2, 3], &[4, 5])?, [4, 3, 2, 5]);
/// # Ok::<(), fpseries::Error>(())
/// ```
pub fn convolve_split<M: Modulus>(
    modulus: M,
    a: &[M::Word],
    b: &[M::Word],
) -> Result<Vec<M::Word>> {
    split_product(modulus.ring(), a, b)
}

fn split_product<W: Word>(ring: crate::Ring<W>, a: &[W], b: &[W]) -> Result<Vec<W>> {
    if ring.size() > 1 << (2 * HALF_BITS) {
        return Err(Error::Unsupported("a split product modulo more than 2^30"));
    }
    let Some(mut transforms) = Transforms::new(a.len(), b.len())? else { return Ok(Vec::new()) };
    // Residues and low halves are centred on zero, which makes the norms several times smaller.
    let split = |term: &W| {
        let (term, m) = (term.wide() as i64, ring.size() as i64);
        let term = if 2 * term > m { term - m } else { term };
        let high = (term + (1 << (HALF_BITS - 1))) >> HALF_BITS;
        Complex::new((term - (high << HALF_BITS)) as f64, high as f64)
    };
    let halves = |terms| -> Vec<Complex> { reduced(ring, terms).iter().map(split).collect() };
    let (a, b) = (halves(a), halves(b));
    let norm = |part: fn(&Complex) -> f64, terms: &[Complex]| {
        terms.iter().map(|t| part(t).powi(2)).sum::<f64>().sqrt()
    };
    let norms = norm(|t| t.re, &a).max(norm(|t| t.im, &a)) * norm(|t| t.norm(), &b);
    if norms * (f64::EPSILON / 2.0) * (13.0 * transforms.size.ilog2() as f64 + 3.0) >= 0.5 {
        return Err(Error::Unsupported("a split product too long to round safely"));
    }
    let b = transforms.forward(b.into_iter());
    let mut times_b = |part: fn(&Complex) -> f64| {
        let half = transforms.forward(a.iter().map(|term| part(term).into()));
        transforms.product(&half, &b)
    };
    let (low, high) = (times_b(|term| term.re), times_b(|term| term.im));
    let radix = ring.reduce(1 << HALF_BITS);
    let append =
        |high: W, low: f64| ring.add(ring.mul(high, radix), ring.signed(low.round() as i64));
    let term = |(low, high): (&Complex, &Complex)| {
        [high.im, high.re.round() + low.im.round(), low.re].into_iter().fold(W::ZERO, append)
    };
    Ok(low.iter().zip(&high).map(term).collect())
}

struct Transforms {
    planner: FftPlanner<f64>,
    len: usize,
    size: usize,
    /// The bound on the error assumes this.
    _rounding: Rounding,
}

impl Transforms {
    /// `None` for an empty product.
    #[inline]
    fn new(a_len: usize, b_len: usize) -> Result<Option<Self>> {
        if a_len == 0 || b_len == 0 {
            return Ok(None);
        }
        let len = a_len + b_len - 1;
        check_room(len, 10 * size_of::<Complex>())?;
        let (size, _rounding) = (len.next_power_of_two(), Rounding::to_nearest());
        Ok(Some(Self { planner: FftPlanner::new(), len, size, _rounding }))
    }

    fn forward(&mut self, terms: impl Iterator<Item = Complex>) -> Vec<Complex> {
        let mut values: Vec<_> =
            terms.chain(std::iter::repeat(0.0.into())).take(self.size).collect();
        self.planner.plan_fft_forward(self.size).process(&mut values);
        values
    }

    #[inline]
    fn product(&mut self, a: &[Complex], b: &[Complex]) -> Vec<Complex> {
        let mut terms: Vec<_> = a.iter().zip(b).map(|(a, b)| a * b / self.size as f64).collect();
        self.planner.plan_fft_inverse(self.size).process(&mut terms);
        terms.truncate(self.len);
        terms
    }
}
