//! From text to statements.

mod function;
mod lexer;
mod parser;
mod tree;

pub(crate) use function::Function;
pub(crate) use parser::parse;
pub(crate) use tree::{Binary, Condition, Expr, Statement, Syntax};
