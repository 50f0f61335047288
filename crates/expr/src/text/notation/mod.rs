//! Formulas as people write them, turned into the tokens of the plain grammar.
//!
//! Every token keeps a place in the text as it was typed. A name that the program binds is never
//! given another meaning here, and whatever is not understood is left for the parser to refuse.

mod calculus;
mod clauses;
mod latex;
mod loops;
mod macros;
mod names;
mod prose;
mod ranges;
mod tree;
mod wrapping;
mod writer;

use crate::text::syntax::{Names, Spanned, Token, tokens};
use crate::{Result, Warning};
use writer::Writer;

pub(crate) struct Reading<'a> {
    pub tokens: Vec<Spanned<'a>>,
    pub names: Names<'a>,
    pub label: Label<'a>,
    pub warnings: Vec<Warning>,
}

pub(crate) use prose::blame_prose;
#[cfg(test)]
pub(crate) use ranges::LOOP_NAMES;
pub(crate) use wrapping::{Label, unwrap};

/// `inputs` are the names that are bound outside the program.
pub(crate) fn read<'a>(text: &'a str, inputs: &[&'a str]) -> Result<Reading<'a>> {
    let (mut label, formula) = wrapping::unwrap(text)?;
    let mut plain = tokens(text, formula.clone())?;
    label.variable = wrapping::take_variable(&mut plain);
    let trees = tree::group(latex::simplify(plain))?;
    let mut statements = clauses::split(trees, inputs);
    macros::expand(&mut statements)?;
    let mut writer = Writer::new(names::Known::collect(&statements, inputs));
    for statement in &statements {
        if statement.is_aside {
            writer.push(Token::Aside, &statement.end.1);
        }
        writer.list(&statement.items)?;
        writer.push(statement.end.0.clone(), &statement.end.1);
    }
    let end = formula.start + text[formula].trim_end().len();
    writer.push(Token::End, &(end..end));
    let Writer { tokens, known, warnings, .. } = writer;
    Ok(Reading { tokens, names: known.names, label, warnings })
}
