//! Marking each use of a method, field, variant or associated item with the one that it means.
//!
//! That takes types, so the compiler is asked. It gets a copy of the library in which every member
//! is deprecated, with its number as the note, and so it reports every use.

use std::collections::{HashMap, HashSet};

use quote::format_ident;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Ident, ImplItem, TraitItem, parse_quote};

use super::compiler::Compiler;
use super::{Result, track_conditions, visit_std_macros};
use crate::syntax::mark::{Mark, mark_of, marked, stem};
use crate::syntax::tokens::flatten;

pub fn mark(library: &mut syn::File, compiler: &Compiler) -> Result<()> {
    let mut sites = Sites::default();
    sites.visit_file_mut(library);
    let (mut probe, mut deprecate) = (library.clone(), Deprecate::default());
    deprecate.visit_file_mut(&mut probe);
    let tokens = flatten(&probe);
    let plain: Vec<_> = tokens
        .iter()
        .map(|token| site(token).map_or(token, |at| &sites.list[at].name))
        .cloned()
        .collect();
    let mut meanings: HashMap<usize, usize> =
        deprecate.members.iter().map(|&at| (at, at)).collect();
    for report in compiler.lint(&plain, "2024", "deprecated")? {
        let note = report.message.rsplit(' ').next().and_then(|note| note.parse::<usize>().ok());
        let Some(member) = note.filter(|note| deprecate.members.contains(note)) else { continue };
        let is_named = |&at: &usize| plain[at] == sites.list[member].name;
        // The name is first in `field: value` and `Name = Type`, and otherwise last.
        let first = *report.tokens.start();
        let leading =
            Some(first).filter(|&at| is_named(&at) && [":", "="].contains(&&*plain[at + 1]));
        let place = leading.or_else(|| report.tokens.rev().find(is_named));
        meanings.extend(place.and_then(|at| site(&tokens[at])).map(|at| (at, member)));
    }
    let members = || deprecate.members.iter().map(|&at| &sites.list[at]);
    let defined: HashSet<_> = members().map(|site| &site.name).collect();
    // A use that the compiler saw may mean one of these on another target.
    let unseen: HashSet<_> =
        members().filter(|site| !site.is_seen).map(|site| &site.name).collect();
    let name = |(at, site): (usize, &Site)| match meanings.get(&at) {
        Some(&member) if !unseen.contains(&site.name) => marked(&site.name, Mark::Member, member),
        None if site.is_seen || !defined.contains(&site.name) => site.name.clone(),
        _ => marked(&site.name, Mark::Unchecked, 0),
    };
    Rename(sites.list.iter().enumerate().map(name).collect()).visit_file_mut(library);
    Ok(())
}

/// A word that may name a member. Until it is known, the word is marked with its own number.
struct Site {
    name: String,
    is_seen: bool,
}

fn site(word: &str) -> Option<usize> {
    mark_of(word)?;
    word[stem(word).len()..].trim_start_matches(|c: char| !c.is_numeric()).parse().ok()
}

fn respell(word: &mut Ident, name: &str) {
    *word = format_ident!("{name}", span = word.span());
}

#[derive(Default)]
struct Sites {
    conditions: Vec<Attribute>,
    list: Vec<Site>,
}

impl Sites {
    fn number(&mut self, word: &mut Ident) {
        let name = word.to_string();
        if !["self", "super", "crate", "Self"].contains(&name.as_str()) && !name.starts_with("r#") {
            respell(word, &marked(&name, Mark::Member, self.list.len()));
            self.list.push(Site { name, is_seen: Compiler::sees(&self.conditions) });
        }
    }
}

/// Visitor methods that number a word of a node, once its attributes have been seen.
macro_rules! number_words {
    ($($method:ident: $node:ident . $($word:ident).+;)*) => {
        $(fn $method(&mut self, node: &mut syn::$node) {
            visit_mut::$method(self, node);
            self.number(&mut node.$($word).+);
        })*
    };
}

impl VisitMut for Sites {
    visit_std_macros!();

    track_conditions! {
        visit_arm_mut: Arm, visit_expr_mut: Expr, visit_field_pat_mut: FieldPat,
        visit_field_value_mut: FieldValue, visit_fn_arg_mut: FnArg,
        visit_foreign_item_mut: ForeignItem, visit_generic_param_mut: GenericParam,
        visit_impl_item_mut: ImplItem, visit_item_mut: Item, visit_stmt_mut: Stmt,
        visit_trait_item_mut: TraitItem
    }

    number_words! {
        visit_assoc_type_mut: AssocType.ident;
        visit_constraint_mut: Constraint.ident;
        visit_expr_method_call_mut: ExprMethodCall.method;
        visit_impl_item_const_mut: ImplItemConst.ident;
        visit_impl_item_fn_mut: ImplItemFn.sig.ident;
        visit_trait_item_const_mut: TraitItemConst.ident;
        visit_trait_item_fn_mut: TraitItemFn.sig.ident;
        visit_trait_item_type_mut: TraitItemType.ident;
    }

    fn visit_field_mut(&mut self, field: &mut syn::Field) {
        let outer = self.conditions.len();
        visit_mut::visit_field_mut(self, field);
        field.ident.iter_mut().for_each(|name| self.number(name));
        self.conditions.truncate(outer);
    }

    fn visit_variant_mut(&mut self, variant: &mut syn::Variant) {
        let outer = self.conditions.len();
        visit_mut::visit_variant_mut(self, variant);
        self.number(&mut variant.ident);
        self.conditions.truncate(outer);
    }

    fn visit_member_mut(&mut self, member: &mut syn::Member) {
        if let syn::Member::Named(name) = member {
            self.number(name);
        }
    }

    // A word on its own can only be a member if it is an imported variant.
    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        visit_mut::visit_path_mut(self, path);
        let skipped = usize::from(path.leading_colon.is_none());
        for (index, segment) in path.segments.iter_mut().enumerate() {
            if index >= skipped || segment.ident.to_string().starts_with(char::is_uppercase) {
                self.number(&mut segment.ident);
            }
        }
    }

    fn visit_pat_ident_mut(&mut self, pattern: &mut syn::PatIdent) {
        visit_mut::visit_pat_ident_mut(self, pattern);
        if pattern.ident.to_string().starts_with(char::is_uppercase) {
            self.number(&mut pattern.ident);
        }
    }

    fn visit_visibility_mut(&mut self, _: &mut syn::Visibility) {}
}

#[derive(Default)]
struct Deprecate {
    /// The sites that define a member.
    members: HashSet<usize>,
}

impl Deprecate {
    fn deprecate(&mut self, attributes: &mut Vec<Attribute>, name: &Ident) {
        if let Some(member) = site(&name.to_string()) {
            let note = member.to_string();
            attributes.push(parse_quote!(#[deprecated = #note]));
            self.members.insert(member);
        }
    }
}

/// A method's use of itself is not reported, so a twin is checked too if it may have one.
fn becomes_twin(signature: &mut syn::Signature, body: &syn::Block) -> bool {
    let name = signature.ident.to_string();
    signature.ident = format_ident!("{name}_twin");
    flatten(body).iter().any(|word| site(word).is_some() && stem(word) == stem(&name))
}

impl VisitMut for Deprecate {
    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        visit_mut::visit_item_impl_mut(self, block);
        let mut twins = Vec::new();
        for item in block.items.iter_mut().filter(|_| block.trait_.is_none()) {
            match item {
                ImplItem::Const(constant) => self.deprecate(&mut constant.attrs, &constant.ident),
                ImplItem::Fn(method) => {
                    let mut twin = method.clone();
                    twins.extend(becomes_twin(&mut twin.sig, &method.block).then_some(twin.into()));
                    self.deprecate(&mut method.attrs, &method.sig.ident);
                }
                _ => {}
            }
        }
        block.items.append(&mut twins);
    }

    fn visit_item_trait_mut(&mut self, block: &mut syn::ItemTrait) {
        visit_mut::visit_item_trait_mut(self, block);
        let mut twins = Vec::new();
        for item in &mut block.items {
            match item {
                TraitItem::Const(constant) => self.deprecate(&mut constant.attrs, &constant.ident),
                TraitItem::Type(kind) => self.deprecate(&mut kind.attrs, &kind.ident),
                TraitItem::Fn(method) => {
                    let mut twin = method.clone();
                    if method.default.as_ref().is_some_and(|body| becomes_twin(&mut twin.sig, body))
                    {
                        twins.push(twin.into());
                    }
                    self.deprecate(&mut method.attrs, &method.sig.ident);
                }
                _ => {}
            }
        }
        block.items.append(&mut twins);
    }

    fn visit_field_mut(&mut self, field: &mut syn::Field) {
        if let Some(name) = &field.ident {
            self.deprecate(&mut field.attrs, name);
        }
    }

    fn visit_variant_mut(&mut self, variant: &mut syn::Variant) {
        visit_mut::visit_variant_mut(self, variant);
        self.deprecate(&mut variant.attrs, &variant.ident);
    }
}

/// The final name of each site.
struct Rename(Vec<String>);

impl VisitMut for Rename {
    visit_std_macros!();

    fn visit_ident_mut(&mut self, word: &mut Ident) {
        if let Some(at) = site(&word.to_string()) {
            respell(word, &self.0[at]);
        }
    }
}
