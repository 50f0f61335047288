//! The library's source as modules, imports and items, without its tests and optional features.

use std::collections::HashSet;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Expr, ImplItem, Item, Stmt, UseTree, Visibility};

use super::minify::flatten;

const SOURCES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

pub(super) const ROOT: usize = 0;

#[derive(Default)]
pub(super) struct Library {
    pub modules: Vec<Module>,
    pub pieces: Vec<Piece>,
}

#[derive(Default)]
pub(super) struct Module {
    pub name: String,
    pub parent: usize,
    pub is_public: bool,
    /// Whether other modules import through it.
    pub passes_on: bool,
    pub attributes: TokenStream,
    pub imports: Vec<Import>,
    /// Every identifier in its file.
    pub words: HashSet<String>,
}

/// One name, or one `*`, that a `use` brings in.
pub(super) struct Import {
    pub path: Vec<String>,
    pub is_public: bool,
}

impl Import {
    pub(super) fn name(&self) -> &str {
        &self.path[self.path.len() - 1]
    }
}

/// The unit that is kept or dropped.
pub(super) struct Piece {
    pub module: usize,
    pub role: Role,
    pub code: TokenStream,
    pub tokens: Vec<String>,
}

pub(super) enum Role {
    /// A function, constant or macro, or the statics of a `thread_local!`.
    Value(Vec<String>),
    Type {
        name: String,
        is_public: bool,
    },
    Trait(String),
    /// A method of an inherent `impl`, with the header of that.
    Method {
        owner: String,
        name: String,
        header: TokenStream,
    },
    /// A trait's `impl`, which is needed once all that its header names is.
    Impl(Vec<String>),
    /// A macro call that implements traits for a type of its module.
    Expansion(String),
}

impl Library {
    pub(super) fn load() -> syn::Result<Self> {
        let mut library = Self::default();
        library.add_module(Module::default(), "")?;
        Ok(library)
    }

    fn add_module(&mut self, mut module: Module, path: &str) -> syn::Result<()> {
        let files = [format!("{path}lib.rs"), format!("{path}.rs"), format!("{path}/mod.rs")];
        let source = SOURCES
            .iter()
            .find(|(name, _)| files.iter().any(|file| file == name))
            .map_or("", |entry| entry.1);
        let mut file = syn::parse_file(source)?;
        Configure.visit_file_mut(&mut file);
        module.words = flatten(file.to_token_stream()).into_iter().collect();
        let id = self.modules.len();
        self.modules.push(module);
        for item in file.items {
            match item {
                Item::Mod(child) => {
                    let (name, attributes) = (child.ident.to_string(), &child.attrs);
                    let path =
                        if path.is_empty() { name.clone() } else { format!("{path}/{name}") };
                    self.add_module(
                        Module {
                            name,
                            parent: id,
                            is_public: matches!(child.vis, Visibility::Public(_)),
                            attributes: quote!(#(#attributes)*),
                            ..Module::default()
                        },
                        &path,
                    )?;
                }
                Item::Use(import) => {
                    self.modules[id].passes_on |= !matches!(import.vis, Visibility::Inherited);
                    add_imports(
                        &import.tree,
                        Vec::new(),
                        matches!(import.vis, Visibility::Public(_)),
                        &mut self.modules[id].imports,
                    );
                }
                Item::Impl(mut block) if block.trait_.is_none() => {
                    let (methods, owner) = (
                        std::mem::take(&mut block.items),
                        flatten(block.self_ty.to_token_stream()).remove(0),
                    );
                    let (generics, owner_type) = (&block.generics, &block.self_ty);
                    for method in methods {
                        let name = match &method {
                            ImplItem::Fn(function) => function.sig.ident.to_string(),
                            ImplItem::Const(constant) => constant.ident.to_string(),
                            _ => continue,
                        };
                        let header = quote!(impl #generics #owner_type);
                        self.add_piece(
                            id,
                            Role::Method { owner: owner.clone(), name, header },
                            method.to_token_stream(),
                        );
                    }
                }
                item => self.add_piece(id, role(&item), item.to_token_stream()),
            }
        }
        Ok(())
    }

    fn add_piece(&mut self, module: usize, role: Role, code: TokenStream) {
        let mut tokens = flatten(code.clone());
        if let Role::Method { header, .. } = &role {
            tokens.extend(flatten(header.clone()));
        }
        self.pieces.push(Piece { module, role, code, tokens });
    }

    /// Whether a public module offers this name to users.
    pub(super) fn exports(&self, module: usize, name: &str) -> bool {
        let is_public_function = |piece: &Piece| {
            piece.module == module
                && piece.tokens.starts_with(&["pub", "fn", name].map(String::from))
        };
        self.modules[module].imports.iter().any(|import| import.is_public && import.name() == name)
            || self.pieces.iter().any(is_public_function)
    }

    /// Names that show in a program's output, through `Debug`, and so must not be shortened.
    pub(super) fn fixed_names(&self) -> HashSet<String> {
        let is_shown = |piece: &&Piece| {
            matches!(piece.role, Role::Type { is_public: true, .. })
                && piece.tokens.iter().any(|token| token == "Debug")
        };
        let fields = |piece: &Piece| -> Vec<String> {
            piece
                .tokens
                .iter()
                .filter(|token| {
                    token.starts_with(char::is_uppercase)
                        || matches!(&piece.role, Role::Type { name, .. } if name == "Error")
                })
                .cloned()
                .collect()
        };
        self.pieces.iter().filter(is_shown).flat_map(fields).collect()
    }
}

fn role(item: &Item) -> Role {
    let tokens = flatten(item.to_token_stream());
    let type_role = |name: &syn::Ident, vis: &Visibility| Role::Type {
        name: name.to_string(),
        is_public: matches!(vis, Visibility::Public(_)),
    };
    match item {
        Item::Struct(item) => type_role(&item.ident, &item.vis),
        Item::Enum(item) => type_role(&item.ident, &item.vis),
        Item::Type(item) => type_role(&item.ident, &item.vis),
        Item::Trait(item) => Role::Trait(item.ident.to_string()),
        Item::Fn(item) => Role::Value(vec![item.sig.ident.to_string()]),
        Item::Const(item) => Role::Value(vec![item.ident.to_string()]),
        Item::Macro(syn::ItemMacro { ident: Some(name), .. }) => {
            Role::Value(vec![name.to_string()])
        }
        Item::Macro(call) if !call.mac.path.is_ident("thread_local") => {
            Role::Expansion(call.mac.path.to_token_stream().to_string())
        }
        Item::Impl(_) => Role::Impl(tokens.into_iter().take_while(|token| token != "{").collect()),
        _ => Role::Value(
            tokens
                .windows(2)
                .filter(|pair| pair[0] == "static")
                .map(|pair| pair[1].clone())
                .collect(),
        ),
    }
}

fn add_imports(tree: &UseTree, mut path: Vec<String>, is_public: bool, imports: &mut Vec<Import>) {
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
    imports.push(Import { path, is_public });
}

/// Settles the conditions on tests and features as false, and drops the attributes that change no code.
struct Configure;

/// Whether the code under these attributes stays.
fn configure(attributes: &mut Vec<Attribute>) -> bool {
    let mut stays = true;
    attributes.retain(|attribute| {
        let tokens = flatten(attribute.meta.to_token_stream());
        let is_settled =
            tokens[0] == "cfg" && tokens.iter().any(|token| token == "test" || token == "feature");
        stays &= !is_settled || tokens[2] == "not";
        !is_settled && !["doc", "allow", "non_exhaustive", "track_caller"].contains(&&*tokens[0])
    });
    stays
}

fn item_attributes(item: &mut Item) -> Option<&mut Vec<Attribute>> {
    match item {
        Item::Const(item) => Some(&mut item.attrs),
        Item::Fn(item) => Some(&mut item.attrs),
        Item::Mod(item) => Some(&mut item.attrs),
        Item::Static(item) => Some(&mut item.attrs),
        Item::Use(item) => Some(&mut item.attrs),
        _ => None,
    }
}

impl VisitMut for Configure {
    fn visit_file_mut(&mut self, file: &mut syn::File) {
        file.items.retain_mut(|item| item_attributes(item).is_none_or(configure));
        visit_mut::visit_file_mut(self, file);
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
}
