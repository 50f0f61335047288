//! A list of residues of any size, which is as compact as the library's own.

use std::any::Any;
use std::borrow::Cow;
use std::ops::Range;

use fpseries::Limbs;

use super::number::{Number, low_word};

/// A list of residues. One that has only ever held zeros may be of any kind.
#[derive(Clone, Debug)]
pub(crate) enum Residues {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
    Long(Vec<Limbs>),
}

/// What a list may hold.
pub(super) trait Stored: Clone + Default + PartialEq + 'static {
    /// From a number that fits.
    fn of(number: &Number) -> Self;
    fn number(&self) -> Number;
    fn list(terms: Vec<Self>) -> Residues;
}

macro_rules! stored {
    ($($type:ty: $variant:ident, |$number:ident| $of:expr, |$term:ident| $back:expr;)*) => {$(
        impl Stored for $type {
            #[inline(always)]
            fn of($number: &Number) -> Self {
                $of
            }

            #[inline(always)]
            fn number(&self) -> Number {
                let $term = self;
                $back
            }

            fn list(terms: Vec<Self>) -> Residues {
                Residues::$variant(terms)
            }
        }
    )*};
}

stored! {
    u32: Narrow, |number| low_word(number) as u32, |term| u64::from(*term).into();
    u64: Wide, |number| low_word(number), |term| (*term).into();
    Limbs: Long, |number| number.limbs(), |term| term.into();
}

/// Evaluates `body` on the vector within.
macro_rules! each_list {
    ($list:expr, $terms:ident => $body:expr) => {
        match $list {
            Residues::Narrow($terms) => $body,
            Residues::Wide($terms) => $body,
            Residues::Long($terms) => $body,
        }
    };
}

fn is_zero<T: Stored>(term: &T) -> bool {
    *term == T::default()
}

impl Default for Residues {
    fn default() -> Self {
        Self::Narrow(Vec::new())
    }
}

impl PartialEq for Residues {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Residues {
    pub(crate) fn len(&self) -> usize {
        each_list!(self, terms => terms.len())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Zero past the end.
    #[inline]
    pub(crate) fn get(&self, index: usize) -> Number {
        each_list!(self, terms => terms.get(index).map(Stored::number).unwrap_or_default())
    }

    pub(crate) fn first(&self) -> Option<Number> {
        self.iter().next()
    }

    pub(crate) fn iter(&self) -> impl DoubleEndedIterator<Item = Number> + ExactSizeIterator {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The position of the first term from `start` on that is not zero.
    pub(crate) fn nonzero_from(&self, start: usize) -> Option<usize> {
        each_list!(self, terms => (start..terms.len()).find(|&at| !is_zero(&terms[at])))
    }

    /// The length without the zeros at the end.
    pub(crate) fn trimmed_len(&self) -> usize {
        each_list!(self, terms => terms.iter().rposition(|term| !is_zero(term)).map_or(0, |last| last + 1))
    }

    pub(crate) fn count_nonzero(&self) -> usize {
        each_list!(self, terms => terms.iter().filter(|term| !is_zero(*term)).count())
    }

    /// A copy of the terms in this range, as far as there are any.
    pub(crate) fn part(&self, range: Range<usize>) -> Self {
        let end = range.end.min(self.len());
        each_list!(self, terms => Stored::list(terms[range.start.min(end)..end].to_vec()))
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        each_list!(self, terms => terms.truncate(len));
    }

    /// Cuts it short, or pads it with zeros.
    pub(crate) fn resize(&mut self, len: usize) {
        each_list!(self, terms => terms.resize(len, Default::default()));
    }

    pub(crate) fn remove_first(&mut self, count: usize) {
        each_list!(self, terms => drop(terms.drain(..count)));
    }

    pub(crate) fn prepend_zeros(&mut self, count: usize) {
        each_list!(self, terms => drop(terms.splice(..0, std::iter::repeat_n(Default::default(), count))));
    }

    pub(crate) fn reversed(mut self) -> Self {
        each_list!(&mut self, terms => terms.reverse());
        self
    }

    /// Every `step`-th term, from the first.
    pub(crate) fn deflated(self, step: usize) -> Self {
        each_list!(self, terms => Stored::list(terms.into_iter().step_by(step).collect()))
    }

    /// For a modulus of one word.
    pub(crate) fn into_words(self) -> Vec<u64> {
        match self {
            Self::Narrow(terms) => terms.into_iter().map(u64::from).collect(),
            other => other.into_typed(),
        }
    }

    /// As the coefficients of the domain that they were found in.
    pub(crate) fn into_elements<T: 'static>(self) -> Vec<T> {
        let mut terms = self;
        let any = each_list!(&mut terms, terms => terms as &mut dyn Any);
        std::mem::take(any.downcast_mut().expect("the list is of its ring's kind"))
    }

    pub(super) fn typed<T: Stored>(&self) -> Cow<'_, [T]> {
        match each_list!(self, terms => terms as &dyn Any).downcast_ref::<Vec<T>>() {
            Some(terms) => terms.into(),
            None => self.iter().map(|number| T::of(&number)).collect(),
        }
    }

    #[inline]
    pub(super) fn typed_mut<T: Stored>(&mut self) -> &mut Vec<T> {
        if !each_list!(&*self, terms => terms as &dyn Any).is::<Vec<T>>() {
            *self = T::list(self.typed().into_owned());
        }
        each_list!(self, terms => terms as &mut dyn Any)
            .downcast_mut()
            .expect("it has just been given this kind")
    }

    pub(super) fn into_typed<T: Stored>(mut self) -> Vec<T> {
        std::mem::take(self.typed_mut())
    }
}
