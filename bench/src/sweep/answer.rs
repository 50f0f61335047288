//! Results in a form that both sides share.

use fpseries::{Poly, Ring, Series, Word};

use crate::flint::NmodPoly;

pub trait Answer {
    /// Lists of residues, without their last zeros.
    fn lists(self) -> Vec<Vec<u64>>;
}

impl<W: Word> Answer for Vec<W> {
    fn lists(self) -> Vec<Vec<u64>> {
        let len = self.iter().rposition(|&term| term.into() != 0).map_or(0, |last| last + 1);
        vec![self[..len].iter().map(|&term| term.into()).collect()]
    }
}

impl<W: Word> Answer for Poly<Ring<W>> {
    fn lists(self) -> Vec<Vec<u64>> {
        self.into_coefficients().lists()
    }
}

impl<W: Word> Answer for Series<Ring<W>> {
    fn lists(self) -> Vec<Vec<u64>> {
        self.into_coefficients().lists()
    }
}

impl Answer for NmodPoly {
    fn lists(self) -> Vec<Vec<u64>> {
        vec![self.terms()]
    }
}

impl Answer for u64 {
    fn lists(self) -> Vec<Vec<u64>> {
        vec![vec![self]]
    }
}

impl<T: Answer, const N: usize> Answer for [T; N] {
    fn lists(self) -> Vec<Vec<u64>> {
        self.into_iter().flat_map(T::lists).collect()
    }
}

impl<T: Answer> Answer for fpseries::Result<T> {
    fn lists(self) -> Vec<Vec<u64>> {
        self.expect("the operands suit the operation").lists()
    }
}

/// `rivals!(ours, theirs)` times two expressions whose values are [`Answer`]s. With `|out| call` for
/// the second, FLINT's is a fresh polynomial with the modulus of the one after `like`.
macro_rules! rivals {
    ($ours:expr, like $model:ident, |$($out:ident),+| $call:expr) => {
        rivals!($ours, {
            $(let mut $out = $model.blank();)+
            {
                $(let $out = $out.raw_mut();)+
                $call;
            }
            [$($out),+]
        })
    };
    ($ours:expr, $theirs:expr) => {
        Some([
            crate::timing::Contender::new("fpseries", move || $ours, super::answer::Answer::lists),
            // SAFETY: FLINT is given initialised polynomials, and arrays of the stated lengths.
            crate::timing::Contender::new("flint", move || unsafe { $theirs }, super::answer::Answer::lists),
        ])
    };
}

pub(super) use rivals;
