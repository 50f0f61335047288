//! The plain grammar: from text to tokens, and from tokens to statements.

mod builtin;
mod function;
mod lexer;
mod names;
mod parser;
mod statements;
mod tree;

pub(crate) use builtin::{Arithmetic, Builtin, Special};
pub(crate) use function::Function;
pub(crate) use lexer::{Spanned, Token, tokens};
pub(crate) use names::{Names, VARIABLES, is_variable};
pub(crate) use statements::parse;
pub(crate) use tree::{Binary, Condition, Expr, Fold, Side, Statement, Syntax};
