//! Preparing a file of the library: what a bundle does not need goes, long functions are kept
//! from being inlined, and fields are marked as such.

use quote::format_ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, Item, Member, Stmt};

use super::tokens::flatten;

/// Starts the name of a field or a variant where no dot shows it to be one.
pub(super) const FIELD_MARK: &str = "field__";

/// A function this short is left for the compiler to inline.
const INLINED_TOKENS_MAX: usize = 30;

/// The same, for a function that returns one of these. Its call costs little beside its allocation.
const INLINED_BUILDER_TOKENS_MAX: usize = 12;
const BUILT: [&str; 4] = ["Result", "Self", "Vec", "LazySeries"];

/// Takes the conditions on tests and features as false, and drops the attributes that change no
/// code.
pub(super) struct Configure;

/// Whether the code under these attributes stays.
fn configure(attributes: &mut Vec<Attribute>) -> bool {
    let mut stays = true;
    attributes.retain(|attribute| {
        let tokens = flatten(&attribute.meta);
        let is_settled =
            tokens[0] == "cfg" && tokens.iter().any(|token| token == "test" || token == "feature");
        stays &= !is_settled || tokens[2] == "not";
        !is_settled && !["doc", "allow", "non_exhaustive", "track_caller"].contains(&&*tokens[0])
    });
    stays
}

/// Keeps a function out of its callers, unless it is tiny or says otherwise. The compiler would
/// optimise it again in each of them, which takes a judge's time and saves none.
fn outline(attributes: &mut Vec<Attribute>, signature: &syn::Signature, body: &syn::Block) {
    let is_builder = flatten(&signature.output).iter().any(|word| BUILT.contains(&word.as_str()));
    let limit = if is_builder { INLINED_BUILDER_TOKENS_MAX } else { INLINED_TOKENS_MAX };
    if attributes.is_empty() && flatten(body).len() > limit {
        attributes.push(syn::parse_quote!(#[inline(never)]));
    }
}

fn mark(name: &mut syn::Ident) {
    *name = format_ident!("{FIELD_MARK}{name}");
}

impl VisitMut for Configure {
    fn visit_file_mut(&mut self, file: &mut syn::File) {
        file.items.retain_mut(|item| match item {
            Item::Const(syn::ItemConst { attrs, .. })
            | Item::Fn(syn::ItemFn { attrs, .. })
            | Item::Mod(syn::ItemMod { attrs, .. })
            | Item::Static(syn::ItemStatic { attrs, .. })
            | Item::Use(syn::ItemUse { attrs, .. }) => configure(attrs),
            _ => true,
        });
        visit_mut::visit_file_mut(self, file);
    }

    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        visit_mut::visit_item_fn_mut(self, function);
        outline(&mut function.attrs, &function.sig, &function.block);
    }

    fn visit_impl_item_fn_mut(&mut self, method: &mut syn::ImplItemFn) {
        visit_mut::visit_impl_item_fn_mut(self, method);
        outline(&mut method.attrs, &method.sig, &method.block);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts.retain_mut(|statement| match statement {
            Stmt::Expr(Expr::If(branch), _) => configure(&mut branch.attrs),
            _ => true,
        });
        visit_mut::visit_block_mut(self, block);
    }

    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        configure(attributes);
    }

    fn visit_field_mut(&mut self, field: &mut syn::Field) {
        field.ident.iter_mut().for_each(mark);
        visit_mut::visit_field_mut(self, field);
    }

    fn visit_variant_mut(&mut self, variant: &mut syn::Variant) {
        mark(&mut variant.ident);
        visit_mut::visit_variant_mut(self, variant);
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        if let Member::Named(name) = &mut field.member {
            mark(name);
            field.colon_token.get_or_insert_default();
        }
        visit_mut::visit_field_value_mut(self, field);
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        if let Member::Named(name) = &mut field.member {
            mark(name);
            field.colon_token.get_or_insert_default();
        }
        visit_mut::visit_field_pat_mut(self, field);
    }
}
