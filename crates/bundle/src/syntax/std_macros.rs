//! Seeing into calls of the standard library's macros, which are the only ones left in a bundle.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::VisitMut;
use syn::{Arm, Attribute, Expr, ExprRepeat, Macro, Result, Token, parse_quote};

pub fn name(call: &Macro) -> String {
    call.path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default()
}

/// Which argument is the format string, for a macro that takes one.
pub fn format_position(name: &str) -> Option<usize> {
    match name {
        "format" | "format_args" | "print" | "println" | "eprint" | "eprintln" | "panic"
        | "unreachable" | "unimplemented" | "todo" => Some(0),
        "write" | "writeln" | "assert" => Some(1),
        "assert_eq" | "assert_ne" => Some(2),
        _ => None,
    }
}

/// Visits the code in a call. Fails for a macro whose arguments are not understood.
pub fn visit(visitor: &mut impl VisitMut, call: &mut Macro) -> Result<()> {
    let (name, body) = (name(call), call.tokens.clone());
    call.tokens = match name.as_str() {
        "vec" if repetition(&body).is_some() => {
            let mut parts = repetition(&body).into_iter().flatten().collect::<Vec<_>>();
            parts.iter_mut().for_each(|part| visitor.visit_expr_mut(part));
            quote!(#(#parts);*)
        }
        "matches" => (|input: ParseStream| visit_matches(visitor, input)).parse2(body)?,
        "thread_local" => (|input: ParseStream| visit_statics(visitor, input)).parse2(body)?,
        "asm" => (|input: ParseStream| visit_operands(visitor, input)).parse2(body)?,
        "cfg" | "stringify" | "line" | "column" | "compile_error" => body,
        _ if name.starts_with("is_") && name.ends_with("_feature_detected") => body,
        _ if name == "vec" || name == "concat" || format_position(&name).is_some() => {
            // As an array, so that a visitor may remove an element.
            let mut list: syn::ExprArray = syn::parse2(quote!([#body]))?;
            visitor.visit_expr_array_mut(&mut list);
            let elements = list.elems.iter();
            quote!(#(#elements),*)
        }
        _ => return Err(syn::Error::new_spanned(&call.path, format!("{name}! is not supported"))),
    };
    Ok(())
}

/// The parts of `value; len`.
fn repetition(body: &TokenStream) -> Option<[Expr; 2]> {
    let ExprRepeat { expr, len, .. } = syn::parse2(quote!([#body])).ok()?;
    Some([*expr, *len])
}

fn visit_matches(visitor: &mut impl VisitMut, input: ParseStream) -> Result<TokenStream> {
    let (mut value, _): (Expr, Token![,]) = (input.parse()?, input.parse()?);
    let pattern = syn::Pat::parse_multi_with_leading_vert(input)?;
    let mut arm: Arm = parse_quote!(#pattern => ());
    if input.peek(Token![if]) {
        arm.guard = Some((input.parse()?, input.parse()?));
    }
    input.parse::<Option<Token![,]>>()?;
    visitor.visit_expr_mut(&mut value);
    visitor.visit_arm_mut(&mut arm);
    let (pattern, guard) = (arm.pat, arm.guard.map(|(keyword, guard)| quote!(#keyword #guard)));
    Ok(quote!(#value, #pattern #guard))
}

/// The statics that a call of `thread_local!` declares.
pub fn statics(input: ParseStream) -> Result<Vec<syn::Item>> {
    let mut statics = Vec::new();
    while !input.is_empty() {
        let attributes = input.call(Attribute::parse_outer)?;
        let (visibility, _): (syn::Visibility, Token![static]) = (input.parse()?, input.parse()?);
        let (name, _): (syn::Ident, Token![:]) = (input.parse()?, input.parse()?);
        let (kind, _): (syn::Type, Token![=]) = (input.parse()?, input.parse()?);
        let (value, _): (Expr, Option<Token![;]>) = (input.parse()?, input.parse()?);
        statics.push(parse_quote!(#(#attributes)* #visibility static #name: #kind = #value;));
    }
    Ok(statics)
}

fn visit_statics(visitor: &mut impl VisitMut, input: ParseStream) -> Result<TokenStream> {
    let mut statics = statics(input)?;
    statics.iter_mut().for_each(|item| visitor.visit_item_mut(item));
    Ok(quote!(#(#statics)*))
}

/// An operand of `asm!` is `name = in(class) value`, with variations.
fn visit_operands(visitor: &mut impl VisitMut, input: ParseStream) -> Result<TokenStream> {
    let (mut out, mut last_word) = (TokenStream::new(), String::new());
    while !input.is_empty() {
        let tree: TokenTree = input.parse()?;
        let precedes_value = match &tree {
            TokenTree::Group(_) => last_word == "in" || last_word.ends_with("out"),
            TokenTree::Ident(word) => word == "const" || word == "sym" || word == "label",
            TokenTree::Punct(mark) => mark.as_char() == '>',
            TokenTree::Literal(_) => false,
        };
        last_word = tree.to_string();
        out.extend([tree]);
        if precedes_value && !input.peek(Token![=]) {
            let mut value: Expr = input.parse()?;
            visitor.visit_expr_mut(&mut value);
            value.to_tokens(&mut out);
        }
    }
    Ok(out)
}
