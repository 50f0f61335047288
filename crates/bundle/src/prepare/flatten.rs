//! Merging the modules into one, which marked names allow, and in which nothing need be shared.

use std::collections::{BTreeSet, HashMap};

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Item, Stmt, Visibility, parse_quote};

use super::compiler::Compiler;
use super::dissolve::dissolve;
use super::resolve::{Resolved, TRAIT};
use super::scopes::{ROOT, Scopes, Space, Target};
use super::{Result, foreign, visit_std_macros};
use crate::syntax::mark::{Mark, mark_of, stem};
use crate::syntax::tokens::{self, is_word};

pub fn flatten(resolved: Resolved, compiler: &Compiler) -> Result<syn::File> {
    let Resolved { mut library, scopes, imported, types, aliases } = resolved;
    let mut items = aliases;
    lift(std::mem::take(&mut library.items), &[], &mut items);
    let mut in_full = HashMap::new();
    for (id, name) in imported {
        let import = &scopes.foreign[id];
        let (path, conditions) = (path(&import.path), &import.conditions);
        // An imported trait would bring its methods to all the code, where they may hide others.
        if name.starts_with(char::is_uppercase) && !types.contains(&name) {
            in_full.insert(name, path);
        } else {
            let name = format_ident!("{name}");
            items.push(parse_quote!(#(#conditions)* use #path as #name;));
        }
    }
    items.extend(foreign_globs(&scopes));
    library.items = items;
    Merge { in_full, is_public: true }.visit_file_mut(&mut library);
    dissolve(&mut library);
    let exports = exports(&scopes, ROOT);
    library.items.push(parse_quote!(pub mod exports { #exports }));

    // This also shows that the result builds.
    let code: Vec<_> = tokens::flatten(&library).iter().map(|token| for_compiler(token)).collect();
    let reports = compiler.lint(&code, "2021", "unused_imports")?;
    let unused = reports.into_iter().map(|report| code[*report.tokens.end()].clone());
    RemoveImports(unused.filter(|name| name.starts_with(TRAIT)).collect())
        .visit_file_mut(&mut library);
    Ok(library)
}

fn for_compiler(token: &str) -> String {
    if mark_of(token) == Some(Mark::Unchecked) { stem(token) } else { token }.into()
}

fn path(steps: &[String]) -> syn::Path {
    let steps = steps.iter().map(|step| format_ident!("{step}"));
    parse_quote!(#(#steps)::*)
}

/// Moves the items of all modules to `out`, each under the conditions of the modules around it.
fn lift(items: Vec<Item>, conditions: &[Attribute], out: &mut Vec<Item>) {
    for item in items {
        match item {
            Item::Mod(module) => {
                let inner = module.content.map(|(_, items)| items).unwrap_or_default();
                lift(inner, &[conditions, &module.attrs].concat(), out);
            }
            Item::Use(_) | Item::Macro(syn::ItemMacro { ident: Some(_), .. }) => {}
            item if conditions.is_empty() => out.push(item),
            item => out.push(parse_quote!(#(#conditions)* #item)),
        }
    }
}

fn foreign_globs(scopes: &Scopes) -> Vec<Item> {
    let (mut globs, mut seen) = (Vec::new(), BTreeSet::new());
    for import in scopes.foreign.iter().filter(|import| import.name == "*") {
        let (conditions, path) = (&import.conditions, path(&import.path));
        let glob = parse_quote!(#(#conditions)* use #path::*;);
        if ["std", "core"].contains(&&*import.path[0]) && seen.insert(tokens::flatten(&glob)) {
            globs.push(glob);
        }
    }
    globs
}

/// The names that a module may give to others: its own, and those of the modules that it globs.
fn public_names(scopes: &Scopes, module: usize, names: &mut BTreeSet<String>) {
    let is_public = |visibility: &Visibility| matches!(visibility, Visibility::Public(_));
    let scope = &scopes.list[module];
    let defined = scope.definitions.iter().filter(|(_, (_, visibility))| is_public(visibility));
    names.extend(defined.map(|((_, name), _)| name.clone()));
    for import in scope.imports.iter().filter(|import| is_public(&import.visibility)) {
        match scopes.follow(module, import, Space::Types)[..] {
            [Target::Module(inner)] if import.name == "*" => public_names(scopes, inner, names),
            _ => _ = names.insert(import.name.clone()),
        }
    }
}

/// The public modules, with `use crate::marked as name` for each public item in them.
fn exports(scopes: &Scopes, module: usize) -> TokenStream {
    let (mut names, mut out) = (BTreeSet::new(), TokenStream::new());
    public_names(scopes, module, &mut names);
    for name in names.iter().filter(|name| is_word(name) && *name != "_") {
        let mut targets = [Space::Types, Space::Values]
            .map(|space| scopes.lookup_in(module, space, name))
            .concat();
        targets.dedup();
        let name = format_ident!("{name}");
        for target in targets {
            match target {
                Target::Module(inner) => {
                    let inner = exports(scopes, inner);
                    out.extend(quote!(pub mod #name { #inner }));
                }
                Target::Item(item) => {
                    let item = format_ident!("{item}");
                    out.extend(quote!(pub use crate::#item as #name;));
                }
                Target::Foreign(id) => {
                    let path = path(&scopes.foreign[id].path);
                    out.extend(quote!(pub use #path as #name;));
                }
            }
        }
    }
    out
}

struct Merge {
    in_full: HashMap<String, syn::Path>,
    /// Whether the type whose fields are being visited is public.
    is_public: bool,
}

impl Merge {
    /// Spells out an import that starts the path, and returns how many words that adds.
    fn spell_out(&self, path: &mut syn::Path) -> usize {
        let first = path.segments.first().map(|first| first.ident.to_string());
        let Some(full) = first.and_then(|first| self.in_full.get(&first)) else { return 0 };
        let mut steps = full.segments.clone();
        if let Some(last) = steps.pop() {
            path.segments[0].ident = last.into_value().ident;
        }
        let added = steps.len();
        path.segments = steps.into_iter().chain(std::mem::take(&mut path.segments)).collect();
        added
    }

    fn qualified(&mut self, qself: &mut Option<syn::QSelf>, path: &mut syn::Path) {
        if let Some(qself) = qself {
            qself.position += self.spell_out(path);
        }
    }
}

impl VisitMut for Merge {
    visit_std_macros!();

    fn visit_foreign_item_mut(&mut self, item: &mut syn::ForeignItem) {
        foreign::edit(item, |item| visit_mut::visit_foreign_item_mut(self, item));
    }

    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        self.spell_out(path);
        visit_mut::visit_path_mut(self, path);
    }

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        self.qualified(&mut path.qself, &mut path.path);
        visit_mut::visit_expr_path_mut(self, path);
    }

    fn visit_type_path_mut(&mut self, path: &mut syn::TypePath) {
        self.qualified(&mut path.qself, &mut path.path);
        visit_mut::visit_type_path_mut(self, path);
    }

    fn visit_item_struct_mut(&mut self, item: &mut syn::ItemStruct) {
        self.is_public = matches!(item.vis, Visibility::Public(_));
        visit_mut::visit_item_struct_mut(self, item);
        self.is_public = true;
    }

    fn visit_visibility_mut(&mut self, visibility: &mut Visibility) {
        if !(self.is_public && matches!(visibility, Visibility::Public(_))) {
            *visibility = Visibility::Inherited;
        }
    }
}

/// Removes from blocks the imports of these names.
struct RemoveImports(BTreeSet<String>);

impl VisitMut for RemoveImports {
    visit_std_macros!();

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        block.stmts.retain(|statement| match statement {
            Stmt::Item(Item::Use(import)) => {
                !tokens::flatten(import).iter().any(|word| self.0.contains(word))
            }
            _ => true,
        });
        visit_mut::visit_block_mut(self, block);
    }
}
