//! Macros by example: matching a call against the rules, and writing out the one that fits.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream, Parser};

use super::Result;
use crate::syntax::tokens::is_compound;

/// A part of a rule, on either side of its arrow.
enum Part {
    Token(TokenTree),
    Group(Delimiter, Vec<Part>),
    /// `$name`, which on the left has a kind such as `expr`.
    Variable {
        name: String,
        kind: String,
    },
    Repetition {
        parts: Vec<Part>,
        separator: Vec<Part>,
        operator: char,
    },
}

#[derive(Clone)]
enum Binding {
    One(TokenStream),
    Many(Vec<Binding>),
}

type Bindings = HashMap<String, Binding>;

pub struct Rules(Vec<(Vec<Part>, Vec<Part>)>);

impl Rules {
    pub fn parse(definition: TokenStream) -> Self {
        let groups = definition.into_iter().filter_map(|tree| match tree {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        });
        let sides: Vec<_> = groups.collect();
        let rule = |sides: &[TokenStream]| (parts(&sides[0], true), parts(&sides[1], false));
        Self(sides.chunks_exact(2).map(rule).collect())
    }

    /// The expansion of a call. The words of the macro's own get the span `hygiene`.
    pub fn apply(&self, arguments: &TokenStream, hygiene: Span) -> Result<TokenStream> {
        for (pattern, body) in &self.0 {
            let mut bindings = Bindings::new();
            let matcher = |input: ParseStream| bind(pattern, input, &mut bindings);
            if matcher.parse2(arguments.clone()).is_ok() {
                return transcribe(body, &bindings, hygiene);
            }
        }
        Err("no rule matches".into())
    }
}

fn parts(code: &TokenStream, has_kinds: bool) -> Vec<Part> {
    let (mut trees, mut out) = (code.clone().into_iter().peekable(), Vec::new());
    while let Some(tree) = trees.next() {
        let is_dollar = matches!(&tree, TokenTree::Punct(mark) if mark.as_char() == '$');
        out.push(match (trees.next_if(|_| is_dollar), tree) {
            (Some(TokenTree::Ident(name)), _) if name == "crate" => Part::Token(name.into()),
            (Some(TokenTree::Group(group)), _) => {
                let (mut separator, mut operator) = (Vec::new(), '*');
                for tree in trees.by_ref() {
                    match tree {
                        TokenTree::Punct(mark) if "*+?".contains(mark.as_char()) => {
                            operator = mark.as_char();
                            // In `$(…)+*` the first mark is the separator.
                            if !separator.is_empty() || mark.spacing() == Spacing::Alone {
                                break;
                            }
                            let is_operator = |tree: &TokenTree| "*+".contains(&tree.to_string());
                            if let Some(TokenTree::Punct(next)) = trees.next_if(is_operator) {
                                operator = next.as_char();
                                separator.push(Part::Token(alone(&mark)));
                            }
                            break;
                        }
                        tree => separator.push(Part::Token(tree)),
                    }
                }
                if let Some(Part::Token(last)) = separator.last_mut()
                    && let TokenTree::Punct(mark) = last
                {
                    *last = alone(mark);
                }
                Part::Repetition { parts: parts(&group.stream(), has_kinds), separator, operator }
            }
            (Some(name), _) => {
                let kind = has_kinds.then(|| trees.nth(1)).flatten();
                let kind = kind.map(|kind| kind.to_string()).unwrap_or_default();
                Part::Variable { name: name.to_string(), kind }
            }
            (None, TokenTree::Group(group)) => {
                Part::Group(group.delimiter(), parts(&group.stream(), has_kinds))
            }
            // A mark must not fuse with what a variable after it stands for.
            (None, TokenTree::Punct(mark))
                if matches!(trees.peek(), Some(TokenTree::Punct(next)) if next.as_char() == '$') =>
            {
                Part::Token(alone(&mark))
            }
            (None, tree) => Part::Token(tree),
        });
    }
    out
}

fn alone(mark: &proc_macro2::Punct) -> TokenTree {
    proc_macro2::Punct::new(mark.as_char(), Spacing::Alone).into()
}

fn variables(parts: &[Part]) -> Vec<&String> {
    let within = |part| match part {
        &Part::Token(_) => Vec::new(),
        Part::Variable { name, .. } => vec![name],
        Part::Group(_, parts) | Part::Repetition { parts, .. } => variables(parts),
    };
    parts.iter().flat_map(within).collect()
}

fn bind(pattern: &[Part], input: ParseStream, bindings: &mut Bindings) -> syn::Result<()> {
    for part in pattern {
        match part {
            Part::Token(expected) => {
                if input.parse::<TokenTree>()?.to_string() != expected.to_string() {
                    return Err(input.error("another token"));
                }
            }
            Part::Group(delimiter, parts) => match input.parse()? {
                TokenTree::Group(group) if group.delimiter() == *delimiter => {
                    (|inner: ParseStream| bind(parts, inner, bindings)).parse2(group.stream())?;
                }
                _ => return Err(input.error("another bracket")),
            },
            Part::Variable { name, kind } => {
                bindings.insert(name.clone(), Binding::One(fragment(kind, input)?));
            }
            Part::Repetition { parts, separator, operator } => {
                let mut rounds = Vec::new();
                while !input.is_empty() && (*operator != '?' || rounds.is_empty()) {
                    let (ahead, mut round) = (input.fork(), Bindings::new());
                    let separator = if rounds.is_empty() { &[] } else { &separator[..] };
                    let fits =
                        [separator, parts].iter().all(|p| bind(p, &ahead, &mut round).is_ok());
                    if !fits || ahead.cursor() == input.cursor() {
                        break;
                    }
                    input.advance_to(&ahead);
                    rounds.push(round);
                }
                if *operator == '+' && rounds.is_empty() {
                    return Err(input.error("too few"));
                }
                for name in variables(parts) {
                    let each = rounds.iter_mut().filter_map(|round| round.remove(name));
                    bindings.insert(name.clone(), Binding::Many(each.collect()));
                }
            }
        }
    }
    Ok(())
}

fn fragment(kind: &str, input: ParseStream) -> syn::Result<TokenStream> {
    fn parsed<T: Parse + ToTokens>(input: ParseStream) -> syn::Result<TokenStream> {
        Ok(input.parse::<T>()?.into_token_stream())
    }
    // Invisible brackets, so that `$a * 2` multiplies the whole of `$a`.
    let whole = |code| Group::new(Delimiter::None, code).into_token_stream();
    match kind {
        "block" => parsed::<syn::Block>(input),
        "expr" | "expr_2021" => parsed::<syn::Expr>(input).map(whole),
        "ident" if !input.peek(syn::Token![_]) => Ok(Ident::parse_any(input)?.into_token_stream()),
        "item" => parsed::<syn::Item>(input),
        "lifetime" => parsed::<syn::Lifetime>(input),
        "literal" => parsed::<syn::Lit>(input).map(whole),
        "meta" => parsed::<syn::Meta>(input),
        "pat" => Ok(syn::Pat::parse_multi_with_leading_vert(input)?.into_token_stream()),
        "pat_param" => Ok(syn::Pat::parse_single(input)?.into_token_stream()),
        "path" => parsed::<syn::Path>(input),
        "tt" => token_tree(input),
        "ty" => parsed::<syn::Type>(input).map(whole),
        "vis" => parsed::<syn::Visibility>(input),
        _ => Err(input.error("not supported")),
    }
}

/// A tree as the compiler sees one: a lifetime, or an operator of several marks, is whole.
fn token_tree(input: ParseStream) -> syn::Result<TokenStream> {
    let (mut trees, mut text) = (Vec::new(), String::new());
    loop {
        let tree: TokenTree = input.parse()?;
        let TokenTree::Punct(mark) = &tree else {
            return Ok(trees.into_iter().chain([tree]).collect());
        };
        text.push(mark.as_char());
        let next = input.cursor().punct().map(|(next, _)| next.to_string());
        let goes_on = mark.spacing() == Spacing::Joint
            && (text == "'" || next.is_some_and(|next| is_compound(&text, &next)));
        if !goes_on {
            return Ok(trees.into_iter().chain([alone(mark)]).collect());
        }
        trees.push(tree);
    }
}

fn transcribe(body: &[Part], bindings: &Bindings, hygiene: Span) -> Result<TokenStream> {
    let mut out = TokenStream::new();
    for part in body {
        match part {
            Part::Token(tree) => {
                let mut tree = tree.clone();
                tree.set_span(hygiene);
                tree.to_tokens(&mut out);
            }
            Part::Group(delimiter, parts) => {
                Group::new(*delimiter, transcribe(parts, bindings, hygiene)?).to_tokens(&mut out);
            }
            Part::Variable { name, .. } => match bindings.get(name) {
                Some(Binding::One(code)) => code.to_tokens(&mut out),
                Some(Binding::Many(_)) => return Err(format!("${name} is still repeating")),
                // It belongs to a macro that this one defines.
                None => {
                    let name = Ident::new(name, hygiene);
                    out.extend(quote::quote!($ #name));
                }
            },
            Part::Repetition { parts, separator, .. } => {
                let lists =
                    variables(parts).into_iter().filter_map(|name| match bindings.get(name) {
                        Some(Binding::Many(list)) => Some((name, list)),
                        _ => None,
                    });
                let lists: Vec<_> = lists.collect();
                let count = lists.iter().map(|(_, list)| list.len()).min();
                for index in 0..count.ok_or("a repetition has nothing to repeat")? {
                    let mut round = bindings.clone();
                    round.extend(
                        lists.iter().map(|&(name, list)| (name.clone(), list[index].clone())),
                    );
                    if index > 0 {
                        out.extend(transcribe(separator, &round, hygiene)?);
                    }
                    out.extend(transcribe(parts, &round, hygiene)?);
                }
            }
        }
    }
    Ok(out)
}
