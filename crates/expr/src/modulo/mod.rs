//! Arithmetic modulo any number, behind types that do not depend on its size.
//!
//! So the stages above are compiled once. They work on whole series through [`Operations`](operations::Operations), and only that is
//! compiled for each kind of coefficient.

mod lazy;
mod operations;
mod residues;
mod ring;
mod typed;

pub(crate) use lazy::{Lazy, LazyTerms};

pub(crate) use residues::{Number, Residues, low_word};
pub(crate) use ring::Modulo;
