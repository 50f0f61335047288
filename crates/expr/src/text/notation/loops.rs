//! Sums and products: where the body of one ends, and its plain form.

use super::ranges::{Header, Items, Limit, Range, Values, loop_named};
use super::tree::{Group, Tree, mentions};
use super::writer::{Rest, Writer, split_term};
use crate::interface::span::Span;
use crate::limits::MAX_LOOP_DEPTH;
use crate::text::syntax::{Arithmetic, Binder, Builtin, Fold, Token, is_variable};
use crate::{Error, Result};

/// The most later sums and products in one term that are tried as the end of a body.
const LATER_LOOPS_MAX: usize = 32;

/// A later sum or product in the body of another, from which on that body makes no use of its index.
struct Second {
    /// Where the body would end: before the `*` or `/`, if there is one.
    at: usize,
    has_same_index: bool,
    span: Span,
}

impl<'a> Writer<'a> {
    /// `None` unless the name starts a sum or a product.
    pub(super) fn sum_or_product<'t>(
        &mut self,
        name: &str,
        span: &Span,
        rest: Items<'t, 'a>,
    ) -> Option<Rest<'t, 'a>> {
        loop_named(name)?;
        let Some(header) = Header::parse(name, rest) else {
            let message = "expected the range of an index, such as {k>=1}, {k=0..n} or {d|n}";
            let range = rest.iter().find(|item| !item.is("_"));
            return Some(Err(Error::syntax(message, &range.map_or(span.clone(), Tree::span))));
        };
        if header.ranges.len() > MAX_LOOP_DEPTH {
            let message = format!("this has more indices than the limit of {MAX_LOOP_DEPTH}");
            return Some(Err(Error::limit(message).at(span)));
        }
        let is_over_primes =
            |range: &Range| range.index == "p" && matches!(range.values, Values::DivisorsOf(_));
        if header.body.is_none() && header.ranges.iter().any(is_over_primes) {
            let message =
                "p takes every divisor, and not just the primes; if that is meant, call it d";
            self.warn(message.into(), span);
        }
        let (body, rest) = match header.body {
            Some(body) => (body, header.rest),
            None => header.rest.split_at(self.body_len(&header)),
        };
        Some(self.write_loops(&header, span, body).map(|()| rest))
    }

    /// A body runs to the end of its term. But it ends before a [`Second`] that binds its index again, or
    /// that would be a factor infinitely often.
    fn body_len(&mut self, header: &Header<'_, 'a>) -> usize {
        let term = split_term(header.rest).0;
        let is_product = header.fold == Fold::Product;
        let Some(second) = self.second(header, term) else {
            if is_product && let Some(span) = self.idle_ending(header, term) {
                self.warn_of_body("product", &span);
            }
            return term.len();
        };
        if second.has_same_index
            || is_product && header.limits().any(|limit| limit.items().is_none())
        {
            return second.at;
        }
        // A factor may as well be outside a sum, unless that sum is itself a divisor or an exponent.
        if is_product || self.follows("/^") {
            self.warn_of_body(if is_product { "product" } else { "sum" }, &second.span);
        }
        term.len()
    }

    fn warn_of_body(&mut self, what: &str, span: &Span) {
        let message = format!(
            "this is read as part of the body of the {what} before it, though it does not use that \
             one's index; to end that body sooner, put brackets around its {what}"
        );
        self.warn(message, span);
    }

    /// The factors after the last that has the index, as `x^n/n!` may be, unless they are plain numbers.
    fn idle_ending(&self, header: &Header<'_, 'a>, term: Items<'_, 'a>) -> Option<Span> {
        if mentions(term, |word| loop_named(word).is_some()) {
            return None;
        }
        let has_index =
            |item| header.indices().any(|index| self.uses(std::slice::from_ref(item), index));
        let (last, mut at) = (term.iter().rposition(has_index)?, 0);
        while at <= last || term.get(at)?.is("^!'") || term[at - 1].is("^√+-") {
            at += self.factor_len(term.get(at..).filter(|rest| !rest.is_empty())?);
        }
        let span = term[at].span().start..term[term.len() - 1].span().end;
        mentions(&term[at..], |_| true).then_some(span)
    }

    fn second(&self, first: &Header<'_, 'a>, term: Items<'_, 'a>) -> Option<Second> {
        let is_own = |name: &str| first.indices().any(|index| index == name);
        // The indices of the bodies that are open here, and where the latest of those starts.
        let (mut open, mut start): (Vec<_>, _) = (first.indices().collect(), 0);
        let (mut at, mut tries) = (0, 0);
        while at < term.len() && tries < LATER_LOOPS_MAX {
            let header = self.header_at(&term[at..]);
            let len = header.as_ref().map_or_else(
                || self.factor_len(&term[at..]),
                |header| term.len() - at - header.rest.len(),
            );
            let factor = &term[at..at + len];
            if header.is_some() || mentions(factor, |word| loop_named(word).is_some()) {
                let end = at - usize::from(at > 0 && term[at - 1].is("*/"));
                let follows_operand = end > start && !term[end - 1].is("+-*/^√");
                if follows_operand && !open.iter().any(|index| self.uses(&term[at..], index)) {
                    let has_same_index = match &header {
                        Some(header) => header.indices().any(is_own),
                        None => mentions(factor, is_own),
                    };
                    let span = factor[0].span().start..factor[len - 1].span().end;
                    return Some(Second { at: end, has_same_index, span });
                }
                tries += 1;
            }
            at += len;
            if let Some(header) = header.filter(|header| header.body.is_none()) {
                open.extend(header.indices());
                start = at;
            }
        }
        None
    }

    fn header_at<'t>(&self, items: Items<'t, 'a>) -> Option<Header<'t, 'a>> {
        let (first, rest) = items.split_first()?;
        Header::parse(first.word().filter(|word| !self.known.is_bound(word))?, rest)
    }

    /// The first of some trees, with its arguments if it is a function.
    fn factor_len(&self, items: Items<'_, 'a>) -> usize {
        let groups = |most: usize| {
            let is_group = |item: &&Tree| matches!(item, Tree::Group(_));
            items[1..].iter().take(most).take_while(is_group).count()
        };
        match items[0] {
            Tree::Leaf(Token::Command(_), _) => 1 + groups(2),
            Tree::Leaf(Token::Name(name), _)
                if Builtin::named(name).is_some() || self.known.is_bound(name) =>
            {
                1 + groups(1)
            }
            _ => 1,
        }
    }

    /// Whether these trees have an index, other than in the body of a loop that binds it anew.
    fn uses(&self, items: Items<'_, 'a>, index: &str) -> bool {
        let mut unread = vec![items];
        while let Some(items) = unread.pop() {
            if let Some(header) = self.header_at(items) {
                unread.extend(header.limits().filter_map(Limit::items));
                match (header.indices().any(|own| own == index), header.body) {
                    (true, None) => unread.push(split_term(header.rest).1),
                    (true, Some(_)) => unread.push(header.rest),
                    (false, body) => unread.extend(body.into_iter().chain([header.rest])),
                }
                continue;
            }
            let Some((first, rest)) = items.split_first() else { continue };
            let has_factor = |word| {
                self.known.factors(word, rest.first()).is_some_and(|all| all.contains(&index))
            };
            if first.word().is_some_and(|word| word == index || has_factor(word)) {
                return true;
            }
            unread.push(rest);
            if let Tree::Group(Group { items, .. }) = first {
                unread.push(items);
            }
        }
        false
    }

    /// In the plain grammar a loop is a call: on its limits or its multiple, and then on its body.
    fn write_loops(
        &mut self,
        header: &Header<'_, 'a>,
        span: &Span,
        body: &[Tree<'a>],
    ) -> Result<()> {
        let Header { fold, convention, .. } = *header;
        for range @ &Range { index, values } in &header.ranges {
            let is_over_divisors = matches!(values, Values::DivisorsOf(_));
            self.push(Token::Loop(Binder { fold, index, is_over_divisors, convention }), span);
            self.symbols("(", span);
            for (limit, is_lower) in range.limits().into_iter().zip([true, false]) {
                self.write_limit(limit, is_lower, span)?;
                self.close(",");
            }
        }
        self.list(body)?;
        self.close(&")".repeat(header.ranges.len()));
        Ok(())
    }

    /// `k > a` is `k ≥ ⌊a⌋ + 1`, and `k < b` is `k ≤ ⌈b⌉ − 1`.
    fn write_limit(&mut self, limit: Limit<'_, 'a>, is_lower: bool, span: &Span) -> Result<()> {
        let (inward, outward, rounding) =
            if is_lower { ("+", "-", Arithmetic::Floor) } else { ("-", "+", Arithmetic::Ceiling) };
        match (limit, limit.items()) {
            (Limit::Endless, _) => {
                self.symbols(outward, span);
                self.push(Token::Infinity, span);
            }
            (Limit::Reached(items), _) | (Limit::Excluded(items), None) => self.list(items)?,
            (Limit::Excluded(items), Some(_)) => {
                if items.iter().all(|item| self.keeps_integers(item)) {
                    self.list(items)?;
                } else {
                    self.call(Builtin::Arithmetic(rounding), span, &[items])?;
                }
                self.symbols(inward, span);
                self.push(Token::Number(1.into()), span);
            }
        }
        Ok(())
    }

    /// Whether it is an integer, an index, or a sign that makes integers of those.
    fn keeps_integers(&self, item: &Tree) -> bool {
        match item {
            Tree::Leaf(Token::Number(value), _) => value.is_int(),
            Tree::Leaf(Token::Name(name), _) => {
                name.len() == 1 && !self.known.is_bound(name) && !is_variable(name)
            }
            _ => item.is("+-*"),
        }
    }
}
