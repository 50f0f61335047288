//! Arithmetic modulo any number, behind types that do not depend on its size.
//!
//! So the stages above are compiled once. They work on whole series through [`Operations`](operations::Operations), and only that is
//! compiled for each kind of coefficient.

mod lazy;
mod number;
mod operations;
mod residues;
mod ring;
mod typed;

pub(crate) use lazy::{Lazy, LazyTerms};

pub(crate) use number::{Number, low_word};
pub(crate) use residues::Residues;
pub(crate) use ring::Modulo;
