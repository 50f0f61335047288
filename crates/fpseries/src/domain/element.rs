//! Kinds of coefficient, and the public fronts for their rings.

use std::fmt::Debug;
use std::hash::Hash;

use super::algebra::Algebra;
use super::carrier::Carrier;
use super::quadratic::Quadratic;
use crate::modular::{Ring, Word};
use crate::ntt::Layout;
use crate::support::term::Term;
use crate::{Error, Result};

/// A ring that coefficients can come from: any [`Modulus`](crate::Modulus), whose elements are its words, or
/// with their features a `BigRing` or a `Field`. No other type can implement it.
///
/// # Examples
///
/// ```
/// use fpseries::{Domain, Mod998244353, Poly, Ring};
///
/// fn cube<M: Domain>(modulus: M) -> Vec<M::Element> {
///     (Poly::x(modulus) + 1).pow(3).unwrap().into_coefficients()
/// }
/// assert_eq!(cube(Mod998244353), [1, 3, 3, 1]);
/// assert_eq!(cube(Ring::<u64>::new(3)?), [1, 0, 0, 1]);
/// # Ok::<(), fpseries::Error>(())
/// ```
#[allow(private_bounds, private_interfaces, reason = "they seal it")]
pub trait Domain: Copy + Eq + Hash + Debug + Send + Sync + 'static {
    /// The type of the coefficients. They can be cloned, compared, hashed and printed, and the default is zero.
    type Element: Element;

    #[doc(hidden)]
    fn algebra(self) -> RingOf<Self>;
}

/// The ring that a domain is a front for.
pub(crate) type RingOf<M> = <<M as Domain>::Element as Element>::Ring;

/// A coefficient, with the types that do its arithmetic.
///
/// A path that only words can take goes through the functions from [`Element::word_ring`] on. Those may be called
/// only if [`Term::IS_WORD`], and then change nothing but the type.
pub(crate) trait Element: Term {
    type Ring: Quadratic<Self> + Domain<Element = Self>;
    type Carrier: Carrier<Self>;
    type Word: Word;

    /// Transforms of at most `size`, where no term of a result sums more than `terms` products.
    fn carrier(
        ring: Self::Ring,
        size: usize,
        terms: usize,
        layout: Layout,
    ) -> Result<Self::Carrier>;

    fn word_ring(_ring: Self::Ring) -> Ring<Self::Word> {
        not_words()
    }

    fn words(_terms: &[Self]) -> &[Self::Word] {
        not_words()
    }

    fn words_mut(_terms: &mut [Self]) -> &mut [Self::Word] {
        not_words()
    }

    fn from_word(_word: Self::Word) -> Self {
        not_words()
    }

    fn from_words(_words: Vec<Self::Word>) -> Vec<Self> {
        not_words()
    }
}

fn not_words() -> ! {
    unreachable!("only words take this path")
}

/// The ring that two operands share.
#[inline]
pub(crate) fn same_modulus<M: Domain>(left: M, right: M) -> Result<RingOf<M>> {
    if left == right {
        Ok(left.algebra())
    } else {
        Err(Error::ModulusMismatch { left: left.algebra().size(), right: right.algebra().size() })
    }
}
