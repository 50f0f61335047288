//! Conditions and attributes, under a judge's profile.

use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Meta, Token, parse_quote};

use super::stand_in::TARGET;
use super::{Result, excerpt, foreign, visit_std_macros};
use crate::syntax::tokens::flatten;

const FALSE_FLAGS: [&str; 9] = [
    "fpseries_avx512",
    "feature",
    "test",
    "doc",
    "doctest",
    "docsrs",
    "debug_assertions",
    "miri",
    "clippy",
];

/// Attributes that shape the compiled code.
const KEPT: [&str; 9] = [
    "cold",
    "default",
    "derive",
    "inline",
    "link",
    "link_name",
    "repr",
    "target_feature",
    "unsafe",
];

/// Attributes for readers, linters and diagnostics.
const DROPPED: [&str; 16] = [
    "allow",
    "automatically_derived",
    "clippy",
    "deny",
    "deprecated",
    "diagnostic",
    "doc",
    "expect",
    "forbid",
    "macro_export",
    "macro_use",
    "must_use",
    "non_exhaustive",
    "rustfmt",
    "track_caller",
    "warn",
];

pub enum Truth {
    Known(bool),
    /// It depends on the target, in this way.
    Open(Box<Meta>),
}

fn operands(list: &syn::MetaList) -> Result<Vec<Meta>> {
    let parsed = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated);
    Ok(parsed.map_err(|error| format!("{}: {error}", excerpt(list)))?.into_iter().collect())
}

/// Evaluates a predicate as far as `flag` evaluates its flags.
pub fn evaluate(predicate: &Meta, flag: &dyn Fn(&Meta) -> Result<Truth>) -> Result<Truth> {
    let Meta::List(list) = predicate else { return flag(predicate) };
    let (mut known, mut open) = (Vec::new(), Vec::new());
    for operand in operands(list)? {
        match evaluate(&operand, flag)? {
            Truth::Known(value) => known.push(value),
            Truth::Open(rest) => open.push(rest),
        }
    }
    let operator = &list.path;
    Ok(match (excerpt(operator).as_str(), &known[..], &open[..]) {
        ("not", [value], []) => Truth::Known(!value),
        ("all" | "cfg", ..) if known.contains(&false) => Truth::Known(false),
        ("any", ..) if known.contains(&true) => Truth::Known(true),
        ("all" | "cfg", _, []) => Truth::Known(true),
        ("any", _, []) => Truth::Known(false),
        ("all" | "any" | "cfg", _, [only]) => Truth::Open(only.clone()),
        ("all" | "any" | "not", ..) => Truth::Open(parse_quote!(#operator(#(#open),*))),
        _ => return Err(format!("unknown cfg: {}", excerpt(predicate))),
    })
}

pub fn for_judge(predicate: &Meta) -> Result<Truth> {
    evaluate(predicate, &|flag| match excerpt(flag.path()).as_str() {
        // A judge's processor is an x86-64, or else it takes the portable code.
        "target_arch" if !TARGET.contains(&flatten(flag).concat().as_str()) => {
            Ok(Truth::Known(false))
        }
        name if FALSE_FLAGS.contains(&name) => Ok(Truth::Known(false)),
        name if name.starts_with("target_") => Ok(Truth::Open(Box::new(flag.clone()))),
        _ => Err(format!("unknown cfg: {}", excerpt(flag))),
    })
}

/// Removes the code that a judge does not compile, and the attributes that change no code.
#[derive(Default)]
pub struct Configure {
    /// How many of the nodes seen are marked with [`off`], and not yet removed.
    marked: usize,
    problems: Vec<String>,
}

fn off() -> Attribute {
    parse_quote!(#[cfg(any())])
}

impl Configure {
    pub fn run(visit: impl FnOnce(&mut Self)) -> Result<()> {
        let mut configure = Self::default();
        visit(&mut configure);
        match configure.problems.pop() {
            Some(problem) => Err(problem),
            None if configure.marked > 0 => Err("a cfg is in a place that is not supported".into()),
            None => Ok(()),
        }
    }

    /// What stands for an attribute in a bundle.
    fn settle(&mut self, meta: &Meta) -> Result<Vec<Meta>> {
        let name = flatten(meta.path()).swap_remove(0);
        Ok(match (name.as_str(), meta) {
            ("cfg", _) => match for_judge(meta)? {
                Truth::Known(true) => vec![],
                Truth::Known(false) => vec![off().meta],
                Truth::Open(predicate) => vec![parse_quote!(cfg(#predicate))],
            },
            ("cfg_attr", Meta::List(list)) => {
                let operands = operands(list)?;
                let (predicate, attributes) = operands.split_first().ok_or("an empty cfg_attr")?;
                let condition = match for_judge(predicate)? {
                    Truth::Known(false) => return Ok(vec![]),
                    Truth::Known(true) => None,
                    Truth::Open(predicate) => Some(predicate),
                };
                let mut kept = Vec::new();
                for attribute in attributes {
                    kept.extend(self.settle(attribute)?);
                }
                match condition {
                    Some(condition) if !kept.is_empty() => {
                        vec![parse_quote!(cfg_attr(#condition, #(#kept),*))]
                    }
                    _ => kept,
                }
            }
            (name, _) if KEPT.contains(&name) => vec![meta.clone()],
            (name, _) if DROPPED.contains(&name) => vec![],
            _ => return Err(format!("the attribute {} is not supported", excerpt(meta))),
        })
    }

    /// Visits the nodes of a list, and removes those that turn out to be off.
    pub fn sift<T: ToTokens, List>(&mut self, list: &mut List, visit: fn(&mut Self, &mut T))
    where
        List: Default + IntoIterator<Item = T> + FromIterator<T>,
    {
        let stays = |mut node: T| {
            let (marked, problems) = (self.marked, self.problems.len());
            visit(self, &mut node);
            if self.marked == marked || !flatten(&node).starts_with(&flatten(&off())) {
                return Some(node);
            }
            self.marked = marked;
            self.problems.truncate(problems);
            None
        };
        *list = std::mem::take(list).into_iter().filter_map(stays).collect();
    }
}

/// Visitor methods for nodes with a list: it is sifted, and the rest is visited without it.
macro_rules! sift_lists {
    ($($method:ident: $node:ident . $list:ident by $visit:ident;)*) => {
        $(fn $method(&mut self, node: &mut syn::$node) {
            let mut list = std::mem::take(&mut node.$list);
            visit_mut::$method(self, node);
            self.sift(&mut list, Self::$visit);
            node.$list = list;
        })*
    };
}

impl VisitMut for Configure {
    visit_std_macros!();

    fn visit_foreign_item_mut(&mut self, item: &mut syn::ForeignItem) {
        foreign::edit(item, |item| visit_mut::visit_foreign_item_mut(self, item));
    }

    sift_lists! {
        visit_block_mut: Block.stmts by visit_stmt_mut;
        visit_expr_array_mut: ExprArray.elems by visit_expr_mut;
        visit_expr_call_mut: ExprCall.args by visit_expr_mut;
        visit_expr_match_mut: ExprMatch.arms by visit_arm_mut;
        visit_expr_method_call_mut: ExprMethodCall.args by visit_expr_mut;
        visit_expr_tuple_mut: ExprTuple.elems by visit_expr_mut;
        visit_fields_named_mut: FieldsNamed.named by visit_field_mut;
        visit_fields_unnamed_mut: FieldsUnnamed.unnamed by visit_field_mut;
        visit_file_mut: File.items by visit_item_mut;
        visit_generics_mut: Generics.params by visit_generic_param_mut;
        visit_item_enum_mut: ItemEnum.variants by visit_variant_mut;
        visit_item_foreign_mod_mut: ItemForeignMod.items by visit_foreign_item_mut;
        visit_item_impl_mut: ItemImpl.items by visit_impl_item_mut;
        visit_item_trait_mut: ItemTrait.items by visit_trait_item_mut;
        visit_signature_mut: Signature.inputs by visit_fn_arg_mut;
    }

    fn visit_expr_struct_mut(&mut self, literal: &mut syn::ExprStruct) {
        self.visit_attributes_mut(&mut literal.attrs);
        self.sift(&mut literal.fields, Self::visit_field_value_mut);
        if let Some(rest) = &mut literal.rest {
            self.visit_expr_mut(rest);
        }
        if literal.dot2_token.is_some() && !literal.fields.empty_or_trailing() {
            literal.fields.push_punct(Default::default());
        }
    }

    fn visit_pat_struct_mut(&mut self, pattern: &mut syn::PatStruct) {
        self.sift(&mut pattern.fields, Self::visit_field_pat_mut);
    }

    fn visit_item_mod_mut(&mut self, module: &mut syn::ItemMod) {
        self.visit_attributes_mut(&mut module.attrs);
        if let Some((_, items)) = &mut module.content {
            self.sift(items, Self::visit_item_mut);
        }
    }

    fn visit_attributes_mut(&mut self, attributes: &mut Vec<Attribute>) {
        let mut kept = Vec::new();
        for attribute in std::mem::take(attributes) {
            match self.settle(&attribute.meta) {
                Ok(settled) => kept.extend(settled),
                Err(problem) => self.problems.push(problem),
            }
        }
        attributes.extend(kept.iter().map(|meta| parse_quote!(#[#meta])));
        if kept.iter().any(|meta| flatten(meta) == flatten(&quote!(cfg(any())))) {
            *attributes = vec![off()];
            self.marked += 1;
        }
    }
}
