//! What each kind of modulus must supply to move its residues between Python and Rust.

use fpseries::{BigRing, Domain, Limbs, Modulus, Residue, Ring};
use fpseries_expr::{Coefficients, Natural, Rational};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::Object;
use crate::calls::{exception, program_exception, unless_unsuited};
use crate::int::Int;
use crate::numbers::{small_integer, try_rational};
use crate::width::AnyRing;

/// Where a number stands. In a field, an integer in a list is the number of an element.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Operand,
    Listed,
}

/// A modulus of any width, or a field.
pub trait Residues: Domain<Element: Into<Int>> {
    /// The version of its pickles.
    const PICKLE_VERSION: u32;

    /// The largest word that an element holds as it is.
    const WORD_MAX: u64;

    fn any(self) -> AnyRing;

    /// The number of elements.
    fn natural(self) -> Natural;

    /// An element as Python sees it.
    #[inline]
    fn object(self, py: Python<'_>, element: Self::Element) -> PyResult<Object<'_>> {
        element.into().into_pyobject(py)
    }

    /// Whether an element equals the integer that stores it.
    fn is_integer(self, _element: &Self::Element) -> bool {
        true
    }

    /// The element that a value stands for, or `None` if it is of a type that stands for none.
    #[inline]
    fn read(self, value: &Object, _role: Role) -> PyResult<Option<Self::Element>> {
        if let Some(element) = self.of_long_int(value)? {
            return Ok(Some(element));
        }
        if let Some(small) = small_integer(value)? {
            return Ok(Some(self.of_small(small.into())));
        }
        try_rational(value)?.map(|value| self.of_rational(value)).transpose()
    }

    /// Refuses an array with an integer that stands for no element.
    fn check_array(self, _integers: impl Iterator<Item = i128>) -> PyResult<()> {
        Ok(())
    }

    /// The low bits of a word, which need not be a residue.
    fn truncated(word: u64) -> Self::Element;

    fn of_rational(self, value: Rational) -> PyResult<Self::Element>;

    /// The bytes that hold any residue.
    fn bytes(self) -> usize;

    /// The residue with these bytes, least significant first, or `None` if they are past the modulus.
    fn of_bytes(self, bytes: &[u8]) -> Option<Self::Element>;

    /// A quick way to an element that is congruent to a long `int`, where there is one.
    fn of_long_int(self, _value: &Object) -> PyResult<Option<Self::Element>> {
        Ok(None)
    }

    #[inline]
    fn of_small(self, value: i128) -> Self::Element {
        Residue::new(self, value).value()
    }
}

macro_rules! word_residues {
    ($($word:ty: $width:ident),*) => {$(
        impl Residues for Ring<$word> {
            const PICKLE_VERSION: u32 = 1;
            const WORD_MAX: u64 = <$word>::MAX as u64;

            fn any(self) -> AnyRing {
                AnyRing::$width(self)
            }

            fn natural(self) -> Natural {
                self.value().into()
            }

            #[inline]
            fn truncated(word: u64) -> $word {
                word as $word
            }

            fn of_rational(self, value: Rational) -> PyResult<$word> {
                let words = Coefficients::from_iter([value]).residues(self);
                Ok(words.map_err(|error| program_exception(&error, ""))?[0])
            }

            fn bytes(self) -> usize {
                size_of::<$word>()
            }

            #[inline]
            fn of_bytes(self, bytes: &[u8]) -> Option<$word> {
                let word = <$word>::from_le_bytes(bytes.try_into().ok()?);
                (u128::from(word) < self.value()).then_some(word)
            }

            #[inline]
            fn of_small(self, value: i128) -> $word {
                u64::try_from(value)
                    .map_or_else(|_| Residue::new(self, value).value(), |word| self.reduce(word))
            }
        }
    )*};
}

word_residues!(u32: Narrow, u64: Wide);

impl Residues for BigRing {
    const PICKLE_VERSION: u32 = 2;
    const WORD_MAX: u64 = u64::MAX;

    fn any(self) -> AnyRing {
        AnyRing::Long(self)
    }

    fn natural(self) -> Natural {
        self.value()
    }

    fn truncated(word: u64) -> Limbs {
        word.into()
    }

    fn of_rational(self, value: Rational) -> PyResult<Limbs> {
        let (above, below) = value.into_parts();
        let quotient = (Residue::zero(self) + &above).checked_div(&(Residue::zero(self) + &below));
        quotient.map(Residue::value).map_err(exception)
    }

    fn bytes(self) -> usize {
        8 * self.bits().div_ceil(64)
    }

    fn of_bytes(self, bytes: &[u8]) -> Option<Limbs> {
        let term = Limbs::from_le_bytes(bytes);
        (term.bits() < self.bits() || Natural::from(&term) < self.value()).then_some(term)
    }

    fn of_long_int(self, value: &Object) -> PyResult<Option<Limbs>> {
        let py = value.py();
        if !value.is_exact_instance_of::<PyInt>() || value.lt(0)? {
            return Ok(None);
        }
        let bytes =
            value.call_method1(intern!(py, "to_bytes"), (self.bytes(), intern!(py, "little")));
        unless_unsuited(py, bytes)?
            .map(|bytes| Ok(Limbs::from_le_bytes(bytes.extract()?)))
            .transpose()
    }
}
