//! The plain grammar: from text to tokens, from tokens to statements, and back to text.

mod ambiguities;
mod builtin;
mod function;
mod lexer;
mod names;
mod parser;
mod printer;
mod statements;
mod tree;

pub(crate) use builtin::{Arithmetic, Builtin, Special};
pub(crate) use function::Function;
pub(crate) use lexer::{Spanned, Token, tokens};
pub(crate) use names::{Names, VARIABLES, is_variable};
pub(crate) use parser::Parser;
pub(crate) use printer::Printer;
pub(crate) use statements::parse;
pub(crate) use tree::{Binary, Binder, Condition, Convention, Expr, Fold, Side, Statement, Syntax};
