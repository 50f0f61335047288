//! From text to statements.

mod function;
mod lexer;
mod parser;

pub(crate) use function::Function;
pub(crate) use parser::{Binary, Expr, Statement, Syntax, parse};
