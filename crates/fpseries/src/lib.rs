//! Fast polynomials and formal power series, for any modulus and length.
//!
//! # A tour
//!
//! Every call names its modulus: a constant such as [`Mod998244353`](const@Mod998244353) or
//! [`Mod`], or a [`Ring`] chosen at run time. Any value from 2 to 2^64 will do, prime or not.
//! Coefficients are plain words, lowest degree first. For just a product, call [`convolve`]:
//!
//! ```
//! use fpseries::{Mod998244353, Ring, convolve};
//!
//! assert_eq!(convolve(Mod998244353, &[1, 2, 3], &[4, 5])?, [4, 13, 22, 15]);
//! assert_eq!(convolve(Ring::<u32>::new(10)?, &[1, 2, 3], &[4, 5])?, [4, 3, 2, 5]);
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! A [`Poly`] is exact. It divides, evaluates, interpolates and factors:
//!
//! ```
//! use fpseries::{Mod998244353 as P, Poly};
//!
//! let f = Poly::interpolate(P, &[0, 1, 4], &[6, 2, 2])?;
//! assert_eq!(f.roots()?, [2, 3]);
//! assert_eq!(&f / Poly::from_roots(P, &[2])?, Poly::from_signed(P, &[-3, 1]));
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! A [`Series`] is known to some number of terms, and never reports one that it does not know:
//!
//! ```
//! use fpseries::{Mod1000000007 as P, Series};
//!
//! let x = Series::x(P, 7)?;
//! let catalan = (1 - (1 - 4 * &x).sqrt()?) / (2 * &x);
//! assert_eq!(catalan.coefficients(), [1, 1, 2, 5, 14, 42]);
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! A [`Residue`] is one number with its modulus. Residues and integers are [operands](Operand) too, and
//! with a constant modulus the usual iterators work:
//!
//! ```
//! use fpseries::{Mod998244353 as P, Poly, Residue};
//!
//! let rising: Poly<P> = (0..4).map(|k| Poly::x(P) + k).product();
//! assert_eq!(rising, "6*x + 11*x^2 + 6*x^3 + x^4".parse()?);
//! assert_eq!(rising.residues().sum::<Residue<P>>(), Residue::from(24));
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! A [`LazySeries`] computes on demand, so an equation can define it. For a loop of your own there
//! are [`SemiOnlineConvolution`] and [`OnlineConvolution`].
//!
//! ```
//! use fpseries::{LazySystem, Mod998244353};
//!
//! let system = LazySystem::new(Mod998244353);
//! let rooted_trees = system.solve("T", |t| system.x() * t.mset())?;
//! assert_eq!(rooted_trees.coefficient(10)?, 719);
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! With the feature `big`, a `BigRing` is a modulus from 2^64 to 2^65536, and the same types work over it. Its
//! coefficients are `Limbs`, which convert to and from dashu's integers, bytes and 64-bit limbs. Modulo a composite, a
//! failed inverse gives the factor that it finds. Nothing in this library takes constant time.
//!
//! ```
//! # #[cfg(feature = "big")] {
//! use fpseries::{BigRing, Error, Limbs, Poly, Residue, UBig};
//!
//! let field = BigRing::new((UBig::ONE << 255) - 19u8)?;
//! let secret = Limbs::from_le_bytes(b"attack at dawn");
//! let f = Poly::from_signed(field, &[0, 31, -41]) + &secret;
//! let points = [1u64, 2, 3].map(Limbs::from);
//! assert_eq!(Poly::interpolate(field, &points, &f.eval_many(&points)?)?.coefficient(0), secret);
//!
//! let error = Residue::new(BigRing::new((1u128 << 64) + 1)?, 3 * 274_177).inv().unwrap_err();
//! assert!(matches!(error, Error::SharedFactor { factor, .. } if factor == 274_177u32.into()));
//! # }
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! With the feature `fields`, a `Field` is GF(p^k). Its elements are residues, and its coefficients are their numbers:
//! `Σ cᵢ·aⁱ` has the number `Σ cᵢ·pⁱ`. A primitive integer always stands for that multiple of 1, and never for a number.
//!
//! ```
//! # #[cfg(feature = "fields")] {
//! use fpseries::{Field, Poly};
//!
//! let field = Field::new(3, 2)?;
//! let f = Poly::parse(field, "x^2 + 1")?;
//! assert_eq!(f.factor()?.factors[0].0.to_string(), "(1 + a) + x");
//! assert_eq!(f.roots()?, [4, 8]);
//! assert_eq!(field.element(4)?, field.generator() + 1);
//! # }
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! Where an answer exists, it is given. Otherwise the [`Error`] names the obstacle. An operator
//! that can fail panics with that error, and has a twin that returns it.
//!
//! ```
//! use fpseries::{Mod, Series};
//!
//! let error = Series::new(Mod::<5>, [0, 1], 6)?.exp().unwrap_err().to_string();
//! assert_eq!(error, "the term of x^5 needs a division by 5, which is not invertible mod 5");
//! # Ok::<(), fpseries::Error>(())
//! ```
//!
//! [`sequence`] has recurrences, factorials and counting sequences; [`convolutions`] has those over
//! bits, divisors and sets; and [`multivariate`] has truncated series
//! in several variables. The `fpseries-expr` crate evaluates formulas given as text, exactly too.
//!
//! # Features
//!
//! - `parallel`: long operations use rayon's threads, with identical results.
//! - `big`: moduli past 2^64, with the integers of `dashu-int`.
//! - `fields`: extension fields, and `big`.
//! - `float`: real and complex convolution, on `rustfft`.
//! - `num-traits`: `Zero` and `One` for residues and polynomials with a constant modulus.
//! - `rand`: uniformly random residues, polynomials and series.
//! - `serde`: a residue, a polynomial or a series is stored as
//!   `{"version": 1, "kind": "series", "modulus": "7", "coefficients": [1, 6, 0]}`. Each field is checked when
//!   it is read. A binary format gets version 2, whose words have 32 bits if the modulus is at most 2^32, and
//!   otherwise 64. There version 1 has the words of the type that wrote it, and must be read with the same.
//!   A long modulus gets version 3, whose coefficients are strings of digits in text, and lists of limbs
//!   otherwise. An extension field gets version 4, which has those as its numbers, and as its modulus
//!   `{"characteristic": "2", "polynomial": ["1", "1", "1"]}`. Later releases will read all four.
//!
//! The instruction set is chosen at run time, so no CPU flag is needed. `FPSERIES_BACKEND` in the
//! environment may name another: `portable`, `avx2`, `avx512` or `neon`. Any other name, or one that
//! this processor lacks, leaves the choice as it was.

#![warn(clippy::missing_errors_doc, clippy::missing_panics_doc)]

// Each module uses only those before it, in this order: support, simd, modular, kernels, binary,
// ntt, transform, domain, scalar, big, product, series, poly, field, online, sequence, convolutions, interop.
//
// The long generic algorithms are `#[inline(never)]`, which lets a crate reuse the copies that its
// dependencies have compiled.
#[cfg(feature = "big")]
mod big;
mod binary;
pub mod convolutions;
mod domain;
#[cfg(feature = "fields")]
mod field;
mod interop;
mod kernels;
mod modular;
mod ntt;
mod online;
mod poly;
mod product;
mod release;
mod scalar;
pub mod sequence;
mod series;
mod simd;
mod support;
#[cfg(test)]
mod testing;
mod transform;

#[doc(hidden)]
pub mod internal;

#[cfg(feature = "big")]
pub use big::{BigRing, Limbs};
#[cfg(feature = "big")]
#[doc(no_inline)]
pub use dashu_int::{IBig, UBig};
pub use domain::Domain;
#[cfg(feature = "fields")]
pub use field::{Field, FieldNumber};
pub use modular::{
    Exponent, Mod, Mod64, Mod998244353, Mod1000000007, Modulus, Ring, Word, is_prime,
    primitive_root,
};
pub use online::{LazySeries, LazySystem, OnlineConvolution, SemiOnlineConvolution};
pub use poly::{
    Factorization, PointTree, Poly, PolyModulus, convolve_falling, falling_from_values,
    falling_to_values, shift_samples,
};
#[cfg(feature = "float")]
pub use product::float;
pub use product::{
    PreparedFactor, convolve, convolve_constacyclic, convolve_cyclic, convolve_gf2_64,
    convolve_i64, convolve_into, convolve_low, convolve_middle, convolve_residues, convolve_u64,
    correlate,
};
pub use release::release_memory;
pub use scalar::{Factorials, Operand, Residue, Scalar};
pub use series::{Series, multivariate};
pub use support::error::{Error, Result};
pub use support::limits::MAX_LEN;
pub use transform::{inverse_ntt, ntt};
