//! The library's source, as modules and the pieces in them.

use std::collections::{BTreeSet, HashMap, HashSet};

use quote::{ToTokens, quote};
use syn::visit::{self, Visit};
use syn::visit_mut::VisitMut;
use syn::{ImplItem, Item, UseTree, Visibility};

use super::configure::{Configure, FIELD_MARK};
use super::desugar::{Desugar, attempt_macro};
use super::tokens::flatten;

const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// Stands for `super` in a method's visibility, where it is no path to resolve.
pub(super) const SHARED: &str = "shared__";
pub(super) const ROOT: usize = 0;

#[derive(Default)]
pub(super) struct Library {
    pub modules: Vec<Module>,
    pub pieces: Vec<Piece>,
    /// The names of the methods and fields that the library defines.
    pub members: HashSet<String>,
}

#[derive(Default)]
pub(super) struct Module {
    pub name: String,
    pub parent: usize,
    pub is_public: bool,
    /// The condition on the target that it is compiled under, if any.
    pub condition: Vec<String>,
    /// The path of each name that it imports, and whether users see it.
    pub imports: Vec<(Vec<String>, bool)>,
    /// The pieces that define each name.
    pub definitions: HashMap<String, Vec<usize>>,
    /// Every word in its file.
    pub words: HashSet<String>,
}

/// The unit that is kept or dropped.
pub(super) struct Piece {
    pub module: usize,
    pub role: Role,
    pub is_public: bool,
    pub tokens: Vec<String>,
    /// The variables and inner functions that it binds.
    pub locals: BTreeSet<String>,
}

#[derive(PartialEq)]
pub(super) enum Role {
    /// A function, a constant or a static.
    Value,
    Type,
    Trait,
    Macro,
    /// A method, alone in an inherent `impl`.
    Method {
        owner: String,
        name: String,
    },
    /// A trait's `impl`.
    Impl,
    /// A macro call that implements traits for a type of its module.
    Expansion,
}

impl Library {
    pub(super) fn load() -> syn::Result<Self> {
        let mut library = Self::default();
        library.add_module(Module::default(), "")?;
        library.add_item(ROOT, attempt_macro());
        Ok(library)
    }

    /// The module that stands for this one in a bundle: the one just below the root that holds it.
    /// An instruction set keeps its own, or one thread of the compiler would get all the kernels.
    pub(super) fn unit(&self, module: usize) -> usize {
        let Module { parent, ref condition, .. } = self.modules[module];
        if parent == ROOT || !condition.is_empty() { module } else { self.unit(parent) }
    }

    fn add_module(&mut self, mut module: Module, path: &str) -> syn::Result<()> {
        let files = [format!("{path}lib.rs"), format!("{path}.rs"), format!("{path}/mod.rs")];
        let mut file = syn::parse_file(
            SOURCES
                .iter()
                .find(|(name, _)| files.iter().any(|file| file == name))
                .map_or("", |entry| entry.1),
        )?;
        Configure.visit_file_mut(&mut file);
        module.words = flatten(&file).into_iter().collect();
        let id = self.modules.len();
        self.modules.push(module);
        for item in file.items {
            match item {
                Item::Mod(syn::ItemMod { ident, attrs, vis, .. }) => {
                    let (name, condition) = (ident.to_string(), flatten(&quote!(#(#attrs)*)));
                    let path =
                        if path.is_empty() { name.clone() } else { format!("{path}/{name}") };
                    self.add_module(
                        Module {
                            name,
                            parent: id,
                            is_public: is_public(&vis),
                            condition,
                            ..Module::default()
                        },
                        &path,
                    )?;
                }
                Item::Use(import) => add_imports(
                    &import.tree,
                    Vec::new(),
                    is_public(&import.vis),
                    &mut self.modules[id].imports,
                ),
                Item::Impl(syn::ItemImpl { trait_: None, generics, self_ty, items, .. }) => {
                    let header = quote!(impl #generics #self_ty);
                    for method in items {
                        let (ImplItem::Fn(syn::ImplItemFn {
                            sig: syn::Signature { ident, .. },
                            ..
                        })
                        | ImplItem::Const(syn::ImplItemConst { ident, .. })) = &method
                        else {
                            continue;
                        };
                        let role = Role::Method {
                            owner: flatten(&self_ty).remove(0),
                            name: ident.to_string(),
                        };
                        self.add_piece(
                            id,
                            role,
                            syn::parse2(quote!(#header { #method }))?,
                            Vec::new(),
                        );
                    }
                }
                item => self.add_item(id, item),
            }
        }
        Ok(())
    }

    fn add_item(&mut self, module: usize, item: Item) {
        let (role, names) = role(&item);
        self.add_piece(module, role, item, names);
    }

    fn add_piece(&mut self, module: usize, role: Role, mut item: Item, names: Vec<String>) {
        let mut bindings = Bindings { members: &mut self.members, locals: BTreeSet::new() };
        bindings.visit_item(&item);
        // Only now, because a variable cannot be seen once it is within a macro's call.
        Desugar::default().visit_item_mut(&mut item);
        let (locals, mut tokens) = (bindings.locals, flatten(&item));
        for name in names {
            self.modules[module].definitions.entry(name).or_default().push(self.pieces.len());
        }
        let mut header = tokens.windows(2).take_while(|pair| pair[0] != "{");
        let is_public = header.any(|pair| pair[0] == "pub" && pair[1] != "(");
        // The bundle's modules are not the library's, so what is shared is shared with all of
        // them. A method is kept from the program, whose own traits it could otherwise hide.
        let is_restricted = |run: &[String]| run[0] == "pub" && run[1] == "(" && run[2] != SHARED;
        while let Some(at) = tokens.windows(3).position(is_restricted) {
            match role {
                Role::Method { .. } => tokens[at + 2] = SHARED.into(),
                _ => _ = tokens.drain(at + 1..at + 4),
            }
        }
        self.pieces.push(Piece { module, role, is_public, tokens, locals });
    }
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// What an item is, and the names that it defines.
fn role(item: &Item) -> (Role, Vec<String>) {
    let (role, name) = match item {
        Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::Type(syn::ItemType { ident, .. }) => (Role::Type, ident),
        Item::Trait(item) => (Role::Trait, &item.ident),
        Item::Fn(item) => (Role::Value, &item.sig.ident),
        Item::Const(item) if item.ident != "_" => (Role::Value, &item.ident),
        Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => (Role::Macro, name),
        Item::Macro(call) if !call.mac.path.is_ident("thread_local") => {
            return (Role::Expansion, Vec::new());
        }
        Item::Impl(_) => return (Role::Impl, Vec::new()),
        _ => {
            return (
                Role::Value,
                flatten(item)
                    .windows(2)
                    .filter(|pair| pair[0] == "static")
                    .map(|pair| pair[1].clone())
                    .collect(),
            );
        }
    };
    (role, vec![name.to_string()])
}

fn add_imports(
    tree: &UseTree,
    mut path: Vec<String>,
    is_public: bool,
    imports: &mut Vec<(Vec<String>, bool)>,
) {
    match tree {
        UseTree::Path(step) => {
            return add_imports(
                &step.tree,
                [path, vec![step.ident.to_string()]].concat(),
                is_public,
                imports,
            );
        }
        UseTree::Group(group) => {
            return group
                .items
                .iter()
                .for_each(|tree| add_imports(tree, path.clone(), is_public, imports));
        }
        UseTree::Name(leaf) if leaf.ident == "self" => {}
        leaf => path.push(leaf.to_token_stream().to_string()),
    }
    imports.push((path, is_public));
}

struct Bindings<'a> {
    members: &'a mut HashSet<String>,
    locals: BTreeSet<String>,
}

impl Visit<'_> for Bindings<'_> {
    fn visit_impl_item_fn(&mut self, method: &syn::ImplItemFn) {
        self.members.insert(method.sig.ident.to_string());
        visit::visit_impl_item_fn(self, method);
    }

    fn visit_trait_item_fn(&mut self, method: &syn::TraitItemFn) {
        self.members.insert(method.sig.ident.to_string());
        visit::visit_trait_item_fn(self, method);
    }

    fn visit_field(&mut self, field: &syn::Field) {
        self.members
            .extend(field.ident.iter().map(|name| name.to_string().replace(FIELD_MARK, "")));
    }

    fn visit_stmt(&mut self, statement: &syn::Stmt) {
        if let syn::Stmt::Item(Item::Fn(inner)) = statement {
            self.locals.insert(inner.sig.ident.to_string());
        }
        visit::visit_stmt(self, statement);
    }

    fn visit_const_param(&mut self, parameter: &syn::ConstParam) {
        self.locals.insert(parameter.ident.to_string());
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        self.locals.extend(
            Some(pattern.ident.to_string()).filter(|name| !name.starts_with(char::is_uppercase)),
        );
        visit::visit_pat_ident(self, pattern);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unnamed_constant_defines_nothing() {
        assert_eq!(role(&syn::parse_quote! { const N: u8 = 1; }).1, ["N"]);
        assert!(role(&syn::parse_quote! { const _: () = (); }).1.is_empty());
    }
}
