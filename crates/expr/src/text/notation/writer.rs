//! Writes trees out as plain tokens, rewriting each spelling that it meets.

use super::names::Known;
use super::ranges::is_infinity;
use super::tree::{Group, Tree, arguments, mentions};
use crate::interface::span::Span;
use crate::limits::{MAX_NESTING, too_deep};
use crate::text::syntax::{Builtin, Spanned, Special, Token, is_variable};
use crate::{Error, Result, Warning};

/// The trees that are left after a spelling has taken its own.
pub(super) type Rest<'t, 'a> = Result<&'t [Tree<'a>]>;

pub(super) struct Writer<'a> {
    pub known: Known<'a>,
    pub tokens: Vec<Spanned<'a>>,
    pub warnings: Vec<Warning>,
    /// The spellings that are open, each of which is a level of recursion.
    depth: usize,
}

impl<'a> Writer<'a> {
    pub(super) fn new(known: Known<'a>) -> Self {
        Self { known, tokens: Vec::new(), warnings: Vec::new(), depth: 0 }
    }

    pub(super) fn warn(&mut self, message: String, span: &Span) {
        self.warnings.push(Warning::new(message, span));
    }

    /// Whether the last token is one of these symbols.
    pub(super) fn follows(&self, symbols: &str) -> bool {
        matches!(self.tokens.last(), Some((Token::Symbol(last), _)) if symbols.contains(*last))
    }

    pub(super) fn push(&mut self, token: Token<'a>, span: &Span) {
        self.tokens.push((token, span.clone()));
    }

    /// Symbols that the text implies at this place.
    pub(super) fn symbols(&mut self, symbols: &str, span: &Span) {
        symbols.chars().for_each(|symbol| self.push(Token::Symbol(symbol), span));
    }

    /// Closing brackets that the text implies after the last token.
    pub(super) fn close(&mut self, symbols: &str) {
        let end = self.tokens.iter().rev().take(4).map(|(_, span)| span.end).max().unwrap_or(0);
        self.symbols(symbols, &(end..end));
    }

    /// Plain brackets wait on a stack, so that only the other spellings recurse.
    pub(super) fn list(&mut self, items: &[Tree<'a>]) -> Result<()> {
        if self.depth == MAX_NESTING / 8 {
            let message = format!(
                "sums, fractions and the like are nested deeper than the limit of {}",
                self.depth
            );
            return Err(too_deep().reworded(message).at(&items.first().map_or(0..0, Tree::span)));
        }
        self.depth += 1;
        let mut unfinished = vec![(items, None)];
        while let Some((mut items, close)) = unfinished.pop() {
            match items {
                [] => close.into_iter().for_each(|span| self.symbols(")", span)),
                [
                    group @ Tree::Group(Group { open, close: inner, items: inside, .. }),
                    rest @ ..,
                ] => {
                    self.review_floor(group);
                    self.symbols("(", open);
                    let left = if self.remainder(inside)? { &[] } else { &inside[..] };
                    unfinished.extend([(rest, close), (left, inner.as_ref())]);
                }
                [Tree::Leaf(token, span), rest @ ..] => {
                    items = self.leaf(token, span, rest)?;
                    unfinished.push((items, close));
                }
            }
        }
        self.depth -= 1;
        Ok(())
    }

    pub(super) fn bracketed(&mut self, items: &[Tree<'a>], span: &Span) -> Result<()> {
        self.symbols("(", span);
        self.list(items)?;
        self.close(")");
        Ok(())
    }

    pub(super) fn call(
        &mut self,
        builtin: Builtin,
        span: &Span,
        arguments: &[&[Tree<'a>]],
    ) -> Result<()> {
        self.push(Token::Builtin(builtin), span);
        for (argument, before) in
            arguments.iter().zip(["("].into_iter().chain(std::iter::repeat(",")))
        {
            self.symbols(before, span);
            self.list(argument)?;
        }
        self.close(")");
        Ok(())
    }

    /// Older texts write `[n/2]` for the floor.
    fn review_floor(&mut self, group: &Tree<'a>) {
        let is_of_function = match self.tokens.last() {
            Some((Token::Name(name), _)) => Builtin::named(name).is_some(),
            last => matches!(last, Some((Token::Builtin(_), _))),
        };
        if let Tree::Group(Group { bracket: '[', items, .. }) = group
            && let [.., slash, Tree::Leaf(Token::Number(_) | Token::Name(_), _)] = &items[..]
            && slash.is("/")
            && !is_of_function
            && !mentions(items, |name| is_variable(name) || self.known.names.series.contains(name))
        {
            let message = "square brackets only group; for the integer part, write floor(…)";
            self.warn(message.into(), &group.span());
        }
    }

    /// Writes a bracket that reads `a mod b`, and tells whether it did.
    fn remainder(&mut self, items: &[Tree<'a>]) -> Result<bool> {
        let is_infix = |pair: &[Tree]| pair[1].name() == Some("mod") && !pair[0].is("+-*/^,=‥");
        let at = items.windows(2).position(is_infix).filter(|_| !self.known.is_bound("mod"));
        let is_call = |at: usize| {
            items
                .get(at + 2)
                .and_then(Tree::inside)
                .is_some_and(|inside| arguments(inside).len() > 1)
        };
        let Some(at) = at.filter(|&at| !is_call(at)) else { return Ok(false) };
        if [&items[..=at], &items[at + 2..]].iter().any(|side| !split_term(side).1.is_empty()) {
            let message = "mod binds more loosely than + and -, as in Maple; write mod(a, b)";
            self.warn(message.into(), &items[at + 1].span());
        }
        self.call(Builtin::MOD, &items[at + 1].span(), &[&items[..=at], &items[at + 2..]])?;
        Ok(true)
    }

    fn leaf<'t>(&mut self, token: &Token<'a>, span: &Span, rest: &'t [Tree<'a>]) -> Rest<'t, 'a> {
        match token {
            &Token::Name(name) if !self.known.is_bound(name) => return self.word(name, span, rest),
            &Token::Command(name) => return self.command(name, span, rest),
            Token::Symbol('√') if !rest.is_empty() => {
                self.call(Builtin::SQRT, span, &[&rest[..1]])?;
                return Ok(&rest[1..]);
            }
            _ => self.push(token.clone(), span),
        }
        Ok(rest)
    }

    /// A name that the program does not bind.
    pub(super) fn word<'t>(
        &mut self,
        name: &'a str,
        span: &Span,
        rest: &'t [Tree<'a>],
    ) -> Rest<'t, 'a> {
        if let Some(left) =
            self.sum_or_product(name, span, rest).or_else(|| self.calculus(name, span, rest))
        {
            return left;
        }
        let given = rest.first().and_then(Tree::inside).map(arguments).unwrap_or_default();
        if let Some((subscript, argument)) = subscripted(name, rest) {
            if Builtin::named(name) == Some(Builtin::SIGMA) {
                return self
                    .call(Builtin::SIGMA, span, &[argument, subscript])
                    .map(|()| &rest[2..]);
            }
            let message = format!(
                "{name}[a](b) is read as {name}(a)*b; a subscript is understood only in sigma[k](n)"
            );
            self.warn(message, &(span.start..rest[1].span().end));
        }
        if is_infinity(name) {
            self.push(Token::Infinity, span);
        } else if name == "C" && given.len() == 2 {
            self.push(Token::Builtin(Builtin::BINOMIAL), span);
        } else if name == "E"
            && rest.first().is_some_and(|next| next.is("^"))
            && !self.known.is_bound("e")
        {
            self.push(Token::Name("e"), span);
        } else if Builtin::named(name) == Some(Builtin::Special(Special::Hypergeom))
            && !given.is_empty()
        {
            return self.hypergeometric(span, &given).map(|()| &rest[1..]);
        } else if let Some(factors) =
            self.known.factors(name, rest.first()).filter(|_| !self.follows("^"))
        {
            let mut at = span.start;
            for factor in factors {
                self.push(Token::Name(factor), &(at..at + factor.len()));
                at += factor.len();
            }
        } else {
            self.push(Token::Name(name), span);
        }
        Ok(rest)
    }

    /// The lists of parameters are flattened, after the number of upper ones.
    fn hypergeometric(&mut self, span: &Span, given: &[&[Tree<'a>]]) -> Result<()> {
        fn list<'t, 'a>(argument: &'t [Tree<'a>]) -> Option<Vec<&'t [Tree<'a>]>> {
            let [Tree::Group(Group { bracket: '[' | '{', items, .. })] = argument else {
                return None;
            };
            Some(if items.is_empty() { Vec::new() } else { arguments(items) })
        }
        let parts = if let &[upper, lower, f] = given {
            list(upper).zip(list(lower)).map(|lists| (lists, f))
        } else {
            None
        };
        let Some(((upper, lower), f)) = parts else {
            return Err(Error::syntax(
                "hypergeom takes two lists and a series, as in hypergeom([1, 1], [2], x)",
                span,
            ));
        };
        let count = [Tree::Leaf(Token::Number(upper.len().into()), span.clone())];
        self.call(
            Builtin::Special(Special::Hypergeom),
            span,
            &[&[&count[..], f][..], &upper, &lower].concat(),
        )
    }
}

/// The `k` and the `n` of Maple's `name[k](n)`, for a function of an index. Mathematica, where that is a
/// product, starts its names with a capital.
fn subscripted<'t, 'a>(
    name: &str,
    rest: &'t [Tree<'a>],
) -> Option<(&'t [Tree<'a>], &'t [Tree<'a>])> {
    use Tree::Group as Of;
    let [k @ Of(Group { bracket: '[', .. }), n @ Of(Group { bracket: '(', .. }), ..] = rest else {
        return None;
    };
    let is_maple = match Builtin::named(name)? {
        Builtin::SIGMA => true,
        builtin => {
            matches!(builtin, Builtin::Arithmetic(_)) && name.starts_with(char::is_lowercase)
        }
    };
    k.inside().zip(n.inside()).filter(|_| is_maple)
}

/// The trees up to the next `+` or `-` that joins two terms, or up to the end of the expression.
pub(super) fn split_term<'t, 'a>(items: &'t [Tree<'a>]) -> (&'t [Tree<'a>], &'t [Tree<'a>]) {
    // The sign after the range of an inner sum starts its body.
    let is_range = |at: usize| {
        at > 1
            && (items[at - 2].is("_")
                || items[at - 2].name().is_some_and(|name| name.ends_with('_')))
    };
    let is_end = |&at: &usize| {
        items[at].is(",=")
            || (at > 0 && items[at].is("+-") && !items[at - 1].is("+-*/^") && !is_range(at))
    };
    items.split_at((0..items.len()).find(is_end).unwrap_or(items.len()))
}
