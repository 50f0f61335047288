//! A program as a list of operations, each after its operands, with names resolved.

mod builder;
mod constants;
mod doubts;
mod factors;
mod formula;
pub(crate) mod indexed;
mod input;
mod loops;
mod lower;
mod nodes;
mod op;
mod order;
mod recursion;
mod rewrite;
mod rows;
mod scope;
mod shape;
mod special;
mod system;

pub(crate) use constants::to_exponent;
pub(crate) use formula::Formula;
pub(crate) use input::Input;
pub(crate) use lower::{Check, Choices, Lowered, lower};
pub(crate) use nodes::{Graph, RowRoot};
pub(crate) use op::{Id, Op, RowAction};
pub(crate) use shape::Kind;
pub(crate) use system::{Place, Row, Script, Step, System};
