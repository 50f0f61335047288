//! Format strings that refer to their arguments by position, so that variables can be renamed.

use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::{Expr, Lit, LitStr, Macro, Token};

use crate::syntax::std_macros;
use crate::syntax::tokens::is_word;

/// Turns `"{a:width$}"` into `"{0:1$}", a, width`.
pub fn number_arguments(call: &mut Macro) -> syn::Result<()> {
    let Some(position) = std_macros::format_position(&std_macros::name(call)) else {
        return Ok(());
    };
    let mut before =
        Vec::from_iter(call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?);
    let mut values = before.split_off(before.len().min(position + 1));
    let Some(format) = before.get(position).and_then(string) else { return Ok(()) };
    let mut names: Vec<_> = values.iter_mut().map(take_name).collect();
    let mut numbered = |name: &str| {
        if !is_word(name) {
            return name.to_string();
        }
        let index = names.iter().position(|known| known == name).unwrap_or_else(|| {
            let variable = syn::Ident::new(name, format.span());
            values.push(syn::parse_quote!(#variable));
            names.push(name.into());
            names.len() - 1
        });
        index.to_string()
    };
    let (text, mut out) = (format.value(), String::new());
    let mut rest = text.as_str();
    while let Some((plain, after)) = rest.split_once('{') {
        out += &format!("{plain}{{");
        if let Some(after) = after.strip_prefix('{') {
            out.push('{');
            rest = after;
            continue;
        }
        let (inside, after) = after.split_at(after.find('}').unwrap_or(0));
        let (name, style) = inside.split_at(inside.find(':').unwrap_or(inside.len()));
        out += &numbered(name.trim());
        for part in style.split_inclusive('$') {
            let Some(part) = part.strip_suffix('$') else {
                out += part;
                continue;
            };
            let flags = part.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
            let name = part[flags.len()..].trim_start_matches(char::is_numeric);
            out += &format!("{}{}$", &part[..part.len() - name.len()], numbered(name));
        }
        rest = after;
    }
    let format = LitStr::new(&(out + rest), format.span());
    before.truncate(position);
    call.tokens = quote!(#(#before,)* #format #(, #values)*);
    Ok(())
}

fn string(argument: &Expr) -> Option<LitStr> {
    match argument {
        Expr::Lit(syn::ExprLit { lit: Lit::Str(string), .. }) => Some(string.clone()),
        Expr::Group(group) => string(&group.expr),
        _ => None,
    }
}

/// Leaves the value of `name = value`. An argument without a name gets an empty one.
fn take_name(argument: &mut Expr) -> String {
    let Expr::Assign(named) = argument else { return String::new() };
    let name = named.left.to_token_stream().to_string();
    *argument = (*named.right).clone();
    name
}
