//! Single coefficients of any domain: residues and their operators, their text, and tables of them.

mod factorials;
mod kept;
mod operand;
mod operators;
mod residue;
pub(crate) mod text;

pub use factorials::Factorials;
pub(crate) use factorials::invert_all;
pub(crate) use kept::{Reciprocals, kept_factorials, release_tables};
pub use operand::{Operand, Scalar};
pub(crate) use operand::{Reducible, Side, constant_word, operands};
pub(crate) use operators::{negation, operator};
pub use residue::Residue;
