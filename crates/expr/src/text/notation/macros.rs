//! Functions of an index that the program defines, as in "where c(k) = binomial(2k,k)/(k+1)". Each use
//! is replaced by the definition.

use super::clauses::Statement;
use super::tree::{Group, Tree, arguments, binds, each_list, mentions, replaced};
use crate::text::syntax::{Builtin, is_variable};
use crate::{Error, Result};

/// The most uses that are expanded, and the most tokens and brackets around each one.
const USES_MAX: usize = 256;
const TOKENS_MAX: usize = 256;
const DEPTH_MAX: usize = 32;

struct Macro<'a> {
    name: &'a str,
    parameters: Vec<&'a str>,
    body: Vec<Tree<'a>>,
}

impl<'a> Macro<'a> {
    /// One that refers to itself is a recurrence, and is left alone.
    fn of(statement: &Statement<'a>) -> Option<Self> {
        let (name, parameters, body) = statement.head()?;
        let name_of =
            |argument: &[Tree<'a>]| if let [only] = argument { only.name() } else { None };
        let parameters: Vec<_> =
            arguments(parameters?).into_iter().map(name_of).collect::<Option<_>>()?;
        let is_index =
            |parameter: &&str| !is_variable(parameter) && parameter.chars().all(char::is_lowercase);
        let is_macro = parameters.iter().any(is_index)
            && Builtin::named(name).is_none()
            && !mentions(body, |other| other == name)
            && !body.iter().any(|item| item.is("="));
        is_macro.then(|| Self { name, parameters, body: body.to_vec() })
    }
}

pub(super) fn expand(statements: &mut Vec<Statement>) -> Result<()> {
    let (mut macros, mut uses) = (Vec::new(), 0);
    for at in (0..statements.len()).rev() {
        let is_used = |found: &Macro| {
            let others = statements.iter().enumerate().filter(|&(other, _)| other != at);
            let mut bodies = others
                .map(|(_, other)| &other.items)
                .chain(macros.iter().map(|other: &Macro| &other.body));
            macros.len() < USES_MAX
                && bodies.any(|items| mentions(items, |name| name == found.name))
        };
        if let Some(found) = Macro::of(&statements[at]).filter(is_used) {
            macros.push(found);
            statements.remove(at);
        }
    }
    if !macros.is_empty() {
        for statement in statements {
            expand_in(&mut statement.items, &macros, &mut uses, 0)?;
        }
    }
    Ok(())
}

fn expand_in<'a>(
    items: &mut Vec<Tree<'a>>,
    macros: &[Macro<'a>],
    uses: &mut usize,
    depth: usize,
) -> Result<()> {
    let mut at = 0;
    while at < items.len() {
        if let Some(found) = macros.iter().find(|found| Some(found.name) == items[at].name()) {
            let open = items[at].span();
            let given = items.get(at + 1).and_then(Tree::inside).map(arguments);
            let Some(given) = given.filter(|given| given.len() == found.parameters.len()) else {
                return Err(Error::syntax(
                    format!("{} needs its arguments in brackets, as it was defined", found.name),
                    &open,
                ));
            };
            let close = Some(items[at + 1].span());
            let bracketed = |items: Vec<Tree<'a>>| {
                Tree::Group(Group { bracket: '(', open: open.clone(), close: close.clone(), items })
            };
            let mut tokens = 0;
            each_list(&items[at + 1..at + 2], |list| tokens += list.len());
            each_list(&found.body, |list| tokens += list.len());
            *uses += 1;
            if *uses > USES_MAX || depth > DEPTH_MAX || tokens > TOKENS_MAX {
                return Err(Error::limit(format!(
                    "{} is used too often or too deeply: the limit is {USES_MAX} short uses",
                    found.name
                ))
                .at(&open));
            }
            // An index of the definition's own must not capture one in an argument.
            if given.iter().any(|argument| mentions(argument, |name| binds(&found.body, name))) {
                return Err(Error::syntax(
                    format!(
                        "an argument of {} has the name of an index in its definition",
                        found.name
                    ),
                    &open,
                ));
            }
            let argument = |name: &str, _: &_| {
                Some(bracketed(
                    given[found.parameters.iter().position(|&own| own == name)?].to_vec(),
                ))
            };
            let expansion = bracketed(replaced(&found.body, &argument));
            items.splice(at..at + 2, [expansion]);
        }
        if let Tree::Group(group) = &mut items[at] {
            expand_in(&mut group.items, macros, uses, depth + 1)?;
        }
        at += 1;
    }
    Ok(())
}
