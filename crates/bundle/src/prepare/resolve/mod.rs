//! Marking each path with the item or the variable that it means.

mod paths;

use std::collections::{BTreeMap, BTreeSet};

use quote::{ToTokens, format_ident};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, Ident, Item, Pat, Path, Stmt, parse_quote};

use super::expand::{DEFINITION_SITE, Hygiene};
use super::scopes::{ROOT, Scopes, Space, Target};
use super::{Result, excerpt, foreign, track_conditions};
use crate::syntax::mark::{Mark, marked, stem};
use crate::syntax::std_macros;

/// The library with its names marked, and what its imports have become.
pub struct Resolved {
    pub library: syn::File,
    pub scopes: Scopes,
    /// The marked name of each foreign import that a path uses.
    pub imported: BTreeMap<usize, String>,
    /// Those of them that are known to be types, and so not traits.
    pub types: BTreeSet<String>,
    /// Items that give one name to what is imported from a different place for each target.
    pub aliases: Vec<Item>,
}

pub fn resolve(mut library: syn::File) -> Result<Resolved> {
    let mut resolver = Resolver::default();
    resolver.scopes.open(ROOT, false);
    library.items.iter().for_each(|item| resolver.scopes.declare(ROOT, item, &[]));
    resolver.visit_file_mut(&mut library);
    let Resolver { scopes, imported, types, aliases, problem, .. } = resolver;
    problem.map_or(Ok(Resolved { library, scopes, imported, types, aliases }), Err)
}

enum Entry {
    Variable {
        name: String,
        hygiene: Option<Hygiene>,
        unique: String,
    },
    /// Where a block defined the macro of this number. Its body sees the variables before here.
    Macro(usize),
}

#[derive(Default)]
struct Resolver {
    scopes: Scopes,
    scope: usize,
    conditions: Vec<Attribute>,
    variables: Vec<Entry>,
    /// Where the variables of the current pattern start, since its alternatives share them.
    pattern_start: Option<usize>,
    generics: Vec<String>,
    bindings: usize,
    imported: BTreeMap<usize, String>,
    types: BTreeSet<String>,
    aliases: Vec<Item>,
    problem: Option<String>,
}

fn word(name: &str) -> Ident {
    format_ident!("{name}")
}

impl Resolver {
    fn variable(&self, word: &Ident, from: usize) -> Option<String> {
        let mut wanted = Hygiene::of(word);
        self.variables[from..].iter().rev().find_map(|entry| match entry {
            Entry::Variable { name, hygiene, unique } => {
                (word == name && *hygiene == wanted).then(|| unique.clone())
            }
            Entry::Macro(number) => {
                wanted = wanted.filter(|hygiene| hygiene.definition != *number);
                None
            }
        })
    }

    /// Marks the name that an item defines.
    fn define(&mut self, name: &mut Ident, space: Space) {
        let key = (space, name.to_string());
        if let Some((Target::Item(unique), _)) = self.scopes.list[self.scope].definitions.get(&key)
        {
            *name = if name == "_" { name.clone() } else { word(unique) };
        }
    }

    /// Forgets afterwards the variables and generics that `visit` declares.
    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let lens = (self.variables.len(), self.generics.len(), self.conditions.len());
        visit(self);
        self.variables.truncate(lens.0);
        self.generics.truncate(lens.1);
        self.conditions.truncate(lens.2);
    }

    fn declare_generics(&mut self, generics: &syn::Generics) {
        self.generics.extend(generics.type_params().map(|parameter| parameter.ident.to_string()));
        self.generics.extend(generics.const_params().map(|parameter| parameter.ident.to_string()));
    }

    /// Visits a statement, and says whether it stays.
    fn statement(&mut self, statement: &mut Stmt) -> bool {
        match statement {
            Stmt::Item(Item::Use(_)) => return false,
            Stmt::Item(Item::Const(constant)) => {
                let name = constant.ident.to_string();
                if let Some(Ok(number)) = name.strip_prefix(DEFINITION_SITE).map(str::parse) {
                    self.variables.push(Entry::Macro(number));
                    return false;
                }
            }
            Stmt::Item(Item::Mod(module)) => {
                self.problem =
                    Some(format!("mod {} is in a block, which is not supported", module.ident));
            }
            _ => {}
        }
        let outer = self.conditions.len();
        visit_mut::visit_stmt_mut(self, statement);
        self.conditions.truncate(outer);
        true
    }
}

/// Starts the name of an import if it may be a trait whose methods a function calls.
pub const TRAIT: &str = "methods_of_import_";

impl VisitMut for Resolver {
    track_conditions! {
        visit_field_mut: Field, visit_field_pat_mut: FieldPat, visit_field_value_mut: FieldValue,
        visit_fn_arg_mut: FnArg, visit_generic_param_mut: GenericParam, visit_variant_mut: Variant
    }

    fn visit_item_mut(&mut self, item: &mut Item) {
        let outer =
            (std::mem::take(&mut self.variables), std::mem::take(&mut self.generics), self.scope);
        match item {
            Item::Const(syn::ItemConst { ident, .. })
            | Item::Static(syn::ItemStatic { ident, .. })
            | Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. }) => {
                self.define(ident, Space::Values)
            }
            Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Type(syn::ItemType { ident, .. })
            | Item::Union(syn::ItemUnion { ident, .. }) => self.define(ident, Space::Types),
            Item::Mod(module) => {
                if let [Target::Module(inner)] =
                    self.scopes.lookup(self.scope, Space::Types, &module.ident.to_string())[..]
                {
                    self.scope = inner;
                }
            }
            Item::ForeignMod(_) | Item::Impl(_) | Item::Macro(_) | Item::Use(_) => {}
            _ => self.problem = Some(format!("{} is not supported", excerpt(item))),
        }
        self.scoped(|resolver| visit_mut::visit_item_mut(resolver, item));
        (self.variables, self.generics, self.scope) = outer;
    }

    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        visit_mut::visit_item_impl_mut(self, block);
        let Some((_, path, _)) = &block.trait_ else { return };
        for item in &mut block.items {
            if let syn::ImplItem::Const(syn::ImplItemConst { ident, .. })
            | syn::ImplItem::Type(syn::ImplItemType { ident, .. })
            | syn::ImplItem::Fn(syn::ImplItemFn {
                sig: syn::Signature { ident, .. }, ..
            }) = item
            {
                *ident = word(stem(&ident.to_string()));
                self.adopt(path, ident);
            }
        }
    }

    fn visit_impl_item_mut(&mut self, item: &mut syn::ImplItem) {
        self.scoped(|resolver| visit_mut::visit_impl_item_mut(resolver, item));
    }

    fn visit_trait_item_mut(&mut self, item: &mut syn::TraitItem) {
        self.scoped(|resolver| visit_mut::visit_trait_item_mut(resolver, item));
    }

    fn visit_foreign_item_mut(&mut self, item: &mut syn::ForeignItem) {
        foreign::edit(item, |item| {
            if let syn::ForeignItem::Fn(syn::ForeignItemFn {
                attrs,
                sig: syn::Signature { ident, .. },
                ..
            })
            | syn::ForeignItem::Static(syn::ForeignItemStatic { attrs, ident, .. }) = item
            {
                let symbol = ident.to_string();
                if !attrs.iter().any(|attribute| attribute.path().is_ident("link_name")) {
                    attrs.push(parse_quote!(#[link_name = #symbol]));
                }
                self.define(ident, Space::Values);
            }
            self.scoped(|resolver| visit_mut::visit_foreign_item_mut(resolver, item));
        });
    }

    fn visit_generics_mut(&mut self, generics: &mut syn::Generics) {
        self.declare_generics(generics);
        visit_mut::visit_generics_mut(self, generics);
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        let outer = self.scope;
        self.scope = self.scopes.open(outer, true);
        for statement in &mut block.stmts {
            if let Stmt::Macro(call) = statement
                && std_macros::name(&call.mac) == "thread_local"
            {
                *statement = Stmt::Item(parse_quote!(#call));
            }
            if let Stmt::Item(item) = statement {
                self.scopes.declare(self.scope, item, &self.conditions);
            }
        }
        self.scoped(|resolver| block.stmts.retain_mut(|statement| resolver.statement(statement)));
        let is_body = !self.scopes.list[outer].is_block;
        if is_body || !self.scopes.list[self.scope].imports.is_empty() {
            self.import_traits(block);
        }
        self.scope = outer;
    }

    fn visit_local_mut(&mut self, local: &mut syn::Local) {
        self.visit_attributes_mut(&mut local.attrs);
        local.init.iter_mut().for_each(|init| self.visit_local_init_mut(init));
        // Under a condition, a `let` may be the alternative to the one before, and not shadow it.
        let is_conditional = local.attrs.iter().any(|attribute| attribute.path().is_ident("cfg"));
        self.pattern_start = is_conditional.then_some(0);
        self.visit_pat_mut(&mut local.pat);
        self.pattern_start = None;
    }

    fn visit_arm_mut(&mut self, arm: &mut syn::Arm) {
        self.scoped(|resolver| visit_mut::visit_arm_mut(resolver, arm));
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        match expression {
            Expr::Let(binding) => {
                self.visit_expr_mut(&mut binding.expr);
                self.visit_pat_mut(&mut binding.pat);
            }
            Expr::If(branch) => self.scoped(|resolver| {
                resolver.visit_attributes_mut(&mut branch.attrs);
                resolver.scoped(|resolver| {
                    resolver.visit_expr_mut(&mut branch.cond);
                    resolver.visit_block_mut(&mut branch.then_branch);
                });
                branch.else_branch.iter_mut().for_each(|(_, other)| resolver.visit_expr_mut(other));
            }),
            Expr::ForLoop(repeat) => self.scoped(|resolver| {
                resolver.visit_attributes_mut(&mut repeat.attrs);
                resolver.visit_expr_mut(&mut repeat.expr);
                resolver.visit_pat_mut(&mut repeat.pat);
                resolver.visit_block_mut(&mut repeat.body);
            }),
            Expr::Verbatim(code) => {
                self.problem = Some(format!("{} is not supported", excerpt(code)))
            }
            _ => self.scoped(|resolver| visit_mut::visit_expr_mut(resolver, expression)),
        }
    }

    fn visit_pat_mut(&mut self, pattern: &mut Pat) {
        let outer = self.pattern_start;
        let start = *self.pattern_start.get_or_insert(self.variables.len());
        if let Pat::Ident(syn::PatIdent { ident, subpat: None, .. }) = pattern
            && ident.to_string().starts_with(char::is_uppercase)
        {
            *pattern = Pat::Path(parse_quote!(#ident));
        }
        if let Pat::Ident(syn::PatIdent { ident, .. }) = pattern {
            let unique = self.variable(ident, start).unwrap_or_else(|| {
                let (name, hygiene) = (ident.to_string(), Hygiene::of(ident));
                self.bindings += 1;
                // Variables with the same stem can have one name, as they did in the source.
                let follows_macro = self.variables.iter().any(|it| matches!(it, Entry::Macro(_)));
                let stem = match hygiene {
                    _ if follows_macro => format!("{name}_variable{}", self.bindings),
                    Some(hygiene) => format!("{name}_call{}", hygiene.call),
                    None => name.clone(),
                };
                let unique = marked(&stem, Mark::Local, self.bindings);
                self.variables.push(Entry::Variable { name, hygiene, unique: unique.clone() });
                unique
            });
            *ident = word(&unique);
        }
        visit_mut::visit_pat_mut(self, pattern);
        self.pattern_start = outer;
    }

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        self.resolve(&mut path.qself, &mut path.path, Space::Values);
    }

    fn visit_expr_struct_mut(&mut self, literal: &mut syn::ExprStruct) {
        self.resolve(&mut literal.qself, &mut literal.path, Space::Types);
        for field in &mut literal.fields {
            self.visit_field_value_mut(field);
            if let syn::Member::Named(name) = &mut field.member {
                self.adopt(&literal.path, name);
            }
        }
        literal.rest.iter_mut().for_each(|rest| self.visit_expr_mut(rest));
    }

    fn visit_pat_tuple_struct_mut(&mut self, pattern: &mut syn::PatTupleStruct) {
        self.resolve(&mut pattern.qself, &mut pattern.path, Space::Values);
        pattern.elems.iter_mut().for_each(|element| self.visit_pat_mut(element));
    }

    fn visit_type_path_mut(&mut self, kind: &mut syn::TypePath) {
        // A constant that is a generic argument looks like a type.
        let is_constant = kind.qself.is_none() && self.scopes.is_constant(self.scope, &kind.path);
        self.resolve(
            &mut kind.qself,
            &mut kind.path,
            if is_constant { Space::Values } else { Space::Types },
        );
        if let (None, Some(only), 1) =
            (&kind.qself, kind.path.segments.first(), kind.path.segments.len())
        {
            self.types.insert(only.ident.to_string());
        }
    }

    /// What is left: a trait, or the type in a pattern.
    fn visit_path_mut(&mut self, path: &mut Path) {
        self.resolve(&mut None, path, Space::Types);
    }

    fn visit_visibility_mut(&mut self, _: &mut syn::Visibility) {}

    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        _ = std_macros::visit(self, call);
        let first = call.path.segments[0].ident.to_string();
        if let [Target::Foreign(id)] = self.scopes.lookup(self.scope, Space::Types, &first)[..] {
            let start =
                self.scopes.foreign[id].path.iter().map(|step| word(step).into_token_stream());
            let path =
                start.chain(call.path.segments.iter().skip(1).map(ToTokens::to_token_stream));
            call.path = parse_quote!(#(#path)::*);
        }
    }
}
