//! `Integral f dx` and `d/dx f`.

use super::tree::{Tree, mentions, replaced, split_at};
use super::writer::{Rest, Writer, split_term};
use crate::Error;
use crate::interface::span::Span;
use crate::text::syntax::{Builtin, Token, is_variable};

/// The `x` of `dx`, as a tree.
fn differential<'a>(tree: &Tree<'a>) -> Option<Tree<'a>> {
    let variable = tree.name()?.strip_prefix('d').filter(|name| is_variable(name))?;
    Some(Tree::Leaf(Token::Name(variable), tree.span()))
}

fn is_integral(name: &str) -> bool {
    ["integral", "∫"].iter().any(|known| known.eq_ignore_ascii_case(name.trim_end_matches('_')))
}

impl<'a> Writer<'a> {
    /// `None` unless the name starts such a spelling.
    pub(super) fn calculus<'t>(
        &mut self,
        name: &str,
        span: &Span,
        rest: &'t [Tree<'a>],
    ) -> Option<Rest<'t, 'a>> {
        if let ("d", [slash, dx, rest @ ..]) = (name, rest)
            && slash.is("/")
        {
            let (variable, (f, rest)) = (differential(dx)?, split_term(rest));
            return Some(self.call(Builtin::DIFF, span, &[f, &[variable]]).map(|()| rest));
        }
        is_integral(name).then(|| self.integral(name, span, rest))
    }

    fn integral<'t>(&mut self, name: &str, span: &Span, rest: &'t [Tree<'a>]) -> Rest<'t, 'a> {
        let (range, rest) = match rest {
            [range, rest @ ..] if name.ends_with('_') => (range.inside(), rest),
            _ => (None, rest),
        };
        // Each inner integral has a differential of its own.
        let mut open = 1;
        let end = rest.iter().position(|item| {
            open += i32::from(item.name().is_some_and(is_integral))
                - i32::from(differential(item).is_some());
            open == 0
        });
        let Some((end, variable)) = end.and_then(|end| Some((end, differential(&rest[end])?)))
        else {
            return match (range, rest) {
                (None, [Tree::Group(_), ..]) => {
                    self.call(Builtin::INT, span, &[&rest[..1]]).map(|()| &rest[1..])
                }
                _ => Err(Error::syntax(
                    "an integral ends in its differential, as in Integral f dx",
                    span,
                )),
            };
        };
        let f = rest[..end]
            .split_last()
            .filter(|(last, _)| last.is("*"))
            .map_or(&rest[..end], |(_, f)| f);
        let Some(range) = range else {
            return self.call(Builtin::INT, span, &[f, &[variable]]).map(|()| &rest[end + 1..]);
        };
        let limits = split_at(split_at(range, "=").map_or(range, |(_, _, limits)| limits), "‥");
        let upper = match limits {
            Some(([Tree::Leaf(Token::Number(lower), _)], _, [upper])) if lower.is_zero() => {
                upper.name().filter(|name| is_variable(name))
            }
            _ => None,
        };
        let Some(upper) = upper
            .filter(|&upper| variable.name() == Some(upper) || !mentions(f, |name| name == upper))
        else {
            return Err(Error::syntax(
                "an integral must run from 0 to the variable, which its integrand may not have besides its own",
                span,
            ));
        };
        let renamed = |name: &str, span: &Span| {
            (variable.name() == Some(name)).then(|| Tree::Leaf(Token::Name(upper), span.clone()))
        };
        self.call(
            Builtin::INT,
            span,
            &[&replaced(f, &renamed), &replaced(std::slice::from_ref(&variable), &renamed)],
        )?;
        Ok(&rest[end + 1..])
    }
}
