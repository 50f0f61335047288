//! Printing code in few bytes: short names, and no space that the language does not need.

use std::collections::{HashMap, HashSet};

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use syn::visit::{self, Visit};

use super::CRATE;

/// The library's module, which every path from its root must go through.
pub(super) const INNER_MODULE: &str = "fps_";

const LINE_BYTES: usize = 2000;

/// Names that the library defines and also uses for something of the standard library's.
const SHARED_WITH_STD: &str = "\
    Add Div Err Error Item Mul Neg None Ok Output Rem Result Some Sub Target _ add all any bits bytes \
    checked_add checked_div checked_mul checked_sub chain cmp concat contains copied count default deref deref_mut div \
    drop end entry eq f32 f64 filter find first fmt fold from get insert inline is_empty iter keep last len lock madvise map max mem min \
    mul neg new next nth ops or position pow product ptr push rem replace rev reverse self shr skip split start step_by sub sum swap \
    take then truncate unzip windows write zip flatten clear extend env array cell sync alloc bytes trim feature enable rest_ \
    abs_diff align resize repeat options from_fn successors last_mut split_at peek cast addr";

/// Tokens as text, with each bracket and each punctuation mark on its own.
pub(super) fn flatten(code: TokenStream) -> Vec<String> {
    let mut tokens = Vec::new();
    walk(code, &mut |token, _| tokens.push(token));
    tokens
}

/// Gives `visit` each token, and whether it is punctuation that is joined to the next.
fn walk(code: TokenStream, visit: &mut impl FnMut(String, bool)) {
    for tree in code {
        match tree {
            TokenTree::Group(group) => {
                let brackets = match group.delimiter() {
                    Delimiter::Parenthesis => "()",
                    Delimiter::Brace => "{}",
                    Delimiter::Bracket => "[]",
                    Delimiter::None => "",
                };
                brackets.chars().take(1).for_each(|open| visit(open.into(), false));
                walk(group.stream(), visit);
                brackets.chars().skip(1).for_each(|close| visit(close.into(), false));
            }
            TokenTree::Punct(mark) => visit(mark.to_string(), mark.spacing() == Spacing::Joint),
            other => visit(other.to_string(), false),
        }
    }
}

/// The names that the code itself defines: anything else belongs to the language or its library.
#[derive(Default)]
struct Definitions {
    /// Items, fields and variants, which may follow a dot or a path separator.
    members: HashSet<String>,
    /// Variables and type parameters, which never do.
    locals: HashSet<String>,
}

impl Visit<'_> for Definitions {
    fn visit_item(&mut self, item: &syn::Item) {
        let name = match item {
            syn::Item::Const(item) => Some(&item.ident),
            syn::Item::Enum(item) => Some(&item.ident),
            syn::Item::Macro(item) => item.ident.as_ref(),
            syn::Item::Mod(item) => Some(&item.ident),
            syn::Item::Static(item) => Some(&item.ident),
            syn::Item::Struct(item) => Some(&item.ident),
            syn::Item::Trait(item) => Some(&item.ident),
            syn::Item::Type(item) => Some(&item.ident),
            _ => None,
        };
        self.members.extend(name.map(ToString::to_string));
        visit::visit_item(self, item);
    }

    fn visit_signature(&mut self, signature: &syn::Signature) {
        self.members.insert(signature.ident.to_string());
        visit::visit_signature(self, signature);
    }

    fn visit_field(&mut self, field: &syn::Field) {
        self.members.extend(field.ident.iter().map(ToString::to_string));
    }

    fn visit_variant(&mut self, variant: &syn::Variant) {
        self.members.insert(variant.ident.to_string());
        visit::visit_variant(self, variant);
    }

    fn visit_const_param(&mut self, parameter: &syn::ConstParam) {
        self.locals.insert(parameter.ident.to_string());
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.locals.insert(pattern.ident.to_string());
        visit::visit_pat_ident(self, pattern);
    }
}

/// The code, in which the names that the `program` spells and the `fixed` ones are left alone.
pub(super) fn minify(code: TokenStream, program: &[String], fixed: &HashSet<String>) -> String {
    let mut definitions = Definitions::default();
    if let Ok(file) = syn::parse2(code.clone()) {
        definitions.visit_file(&file);
    }
    let mut tokens: Vec<(String, bool)> = Vec::new();
    walk(code, &mut |token, is_joined| tokens.push((token, is_joined)));
    let tokens = simplified(tokens);
    let in_strings = tokens
        .iter()
        .filter(|(token, _)| token.starts_with('"'))
        .flat_map(|(text, _)| text.split('{').skip(1));
    let mut kept: HashSet<&str> =
        in_strings.filter_map(|rest| rest.split(['}', ':']).next()).collect();
    kept.extend(
        fixed
            .iter()
            .chain(program.iter().filter(|&word| definitions.members.contains(word)))
            .map(String::as_str)
            .chain([CRATE]),
    );
    let shared: HashSet<&str> = SHARED_WITH_STD.split_whitespace().collect();
    let is_renamed = |at: usize| {
        let name = &tokens[at].0;
        let before = |back: usize| at.checked_sub(back).map_or("", |at| &tokens[at].0);
        let is_member = (before(1) == "." && before(2) != ".")
            || (before(1) == ":" && tokens[at - 2] == (":".into(), true));
        match definitions.members.contains(name) {
            _ if kept.contains(name.as_str()) || before(1) == "'" => false,
            true => !shared.contains(name.as_str()),
            false => {
                definitions.locals.contains(name)
                    && !is_member
                    && name.len() > 1
                    && !NEVER_LOCAL.contains(&name.as_str())
            }
        }
    };
    let mut counts: HashMap<&str, usize> = HashMap::new();
    (0..tokens.len())
        .filter(|&at| is_renamed(at))
        .for_each(|at| *counts.entry(&tokens[at].0).or_default() += 1);
    let mut by_use: Vec<_> = counts.into_iter().filter(|(name, _)| name.len() > 1).collect();
    by_use.sort_by_key(|&(name, count)| (std::cmp::Reverse(count), name));
    let taken: HashSet<&str> = tokens
        .iter()
        .map(|(token, _)| token.as_str())
        .chain(program.iter().map(String::as_str))
        .collect();
    let fresh = short_names().filter(|name| {
        !taken.contains(name.as_str()) && syn::parse_str::<syn::Ident>(name).is_ok()
    });
    let names: HashMap<&str, String> =
        by_use.into_iter().map(|(name, _)| name).zip(fresh).collect();
    print((0..tokens.len()).map(|at| {
        (
            names.get(tokens[at].0.as_str()).filter(|_| is_renamed(at)).unwrap_or(&tokens[at].0),
            tokens[at].1,
        )
    }))
}

/// Words that look like variables in a pattern, or are also spelt in attributes and assembly.
const NEVER_LOCAL: [&str; 7] = ["None", "self", "align", "enable", "options", "reg", "usize"];

fn short_names() -> impl Iterator<Item = String> {
    let letters = || ('a'..='z').chain('A'..='Z');
    let pairs = letters().flat_map(move |first| {
        letters().chain('0'..='9').map(move |second| format!("{first}{second}"))
    });
    letters().map(String::from).chain(pairs)
}

/// Makes everything public, roots paths in the library's module, and drops trailing commas.
fn simplified(tokens: Vec<(String, bool)>) -> Vec<(String, bool)> {
    let (mut out, mut rest) = (Vec::<(String, bool)>::new(), &tokens[..]);
    let word = |text: &str| (text.to_string(), false);
    loop {
        let ahead: Vec<&str> = rest.iter().take(5).map(|(token, _)| token.as_str()).collect();
        let (new, skipped) = match ahead[..] {
            [] => return out,
            ["pub", "(", _, ")", "use"] => (rest[..5].to_vec(), 5),
            ["pub", "(", "crate" | "super", ")", ..] => (vec![word("pub")], 4),
            ["crate", ":", ..] => {
                (vec![word("crate"), (":".into(), true), word(":"), word(INNER_MODULE)], 1)
            }
            [",", "}" | "]", ..] => (vec![], 1),
            _ => (rest[..1].to_vec(), 1),
        };
        out.extend(new);
        rest = &rest[skipped..];
    }
}

fn print<'a>(tokens: impl Iterator<Item = (&'a String, bool)>) -> String {
    // Two marks that were apart must not be read as one of these.
    const JOINED: &str = ":: -> => == != <= >= && || << >> += -= *= /= %= ^= &= |= .. // /* <- .=";
    let is_word = |c: char| c.is_alphanumeric() || matches!(c, '_' | '"' | '\'');
    let (mut out, mut line_start, mut was_joined) = (String::new(), 0, true);
    for (token, is_joined) in tokens {
        if let (Some(last), Some(next), false) =
            (out.chars().next_back(), token.chars().next(), was_joined)
        {
            if out.len() - line_start > LINE_BYTES && matches!(last, ';' | '}') {
                out.push('\n');
                line_start = out.len();
            } else if (is_word(last) && is_word(next))
                || JOINED.split(' ').any(|pair| pair.chars().eq([last, next]))
            {
                out.push(' ');
            }
        }
        out.push_str(token);
        was_joined = is_joined;
    }
    out
}
