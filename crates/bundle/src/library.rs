//! The prepared library, as pieces that are each kept or dropped whole.

use std::collections::{HashMap, HashSet};

use quote::{ToTokens, quote};
use syn::{Block, Fields, ImplItem, Item, Signature, TraitItem, Visibility, parse_quote};

use crate::syntax::mark::{Mark, mark_of, stem};
use crate::syntax::tokens::flatten;

#[derive(Default)]
pub struct Library {
    pub pieces: Vec<Piece>,
    /// The pieces that define each marked name. A trait's member has one in each `impl` too.
    definitions: HashMap<String, Vec<usize>>,
    /// The marked names of the members that have each spelling in the source.
    members_by_stem: HashMap<String, HashSet<String>>,
    pub exports: Vec<Export>,
    /// The words in the heads of the impls that are inside other pieces.
    implemented_within: HashSet<String>,
}

/// A public name.
pub struct Export {
    /// The public modules around it.
    pub module: Vec<String>,
    pub name: String,
    /// The path of what it names.
    pub target: Vec<String>,
}

#[derive(Default)]
pub struct Piece {
    pub kind: Kind,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    pub names: Vec<String>,
    pub is_public: bool,
    /// Its code, up to the braces that hold its children or its body.
    pub head: Vec<String>,
    pub signature: Option<Signature>,
    pub body: Option<Block>,
    pub fields: Vec<Field>,
}

#[derive(Default, PartialEq)]
pub enum Kind {
    /// A function, a constant or a static, on its own or as a member.
    #[default]
    Value,
    /// A type alias, an associated type, or an import.
    Alias,
    Glob,
    Struct,
    Enum,
    Variant,
    Trait,
    Impl {
        /// The tokens of the type that it is for.
        subject: Vec<String>,
        /// The trait's name, and the tokens of its whole path.
        implemented: Option<(String, Vec<String>)>,
    },
}

pub struct Field {
    pub name: Option<String>,
    pub is_public: bool,
    pub kind: Vec<String>,
}

pub fn items(tokens: &[String]) -> impl Iterator<Item = &String> {
    tokens.iter().filter(|token| mark_of(token) == Some(Mark::Item))
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

impl Piece {
    fn new(kind: Kind, name: &syn::Ident, is_public: bool, head: &dyn ToTokens) -> Self {
        Self {
            kind,
            names: vec![name.to_string()],
            is_public,
            head: flatten(head),
            ..Self::default()
        }
    }

    fn function(
        attrs: &[syn::Attribute],
        vis: &Visibility,
        sig: &Signature,
        body: Option<&Block>,
    ) -> Self {
        let end = body.is_none().then(|| quote!(;));
        let piece =
            Self::new(Kind::Value, &sig.ident, is_public(vis), &quote!(#(#attrs)* #vis #sig #end));
        Self { signature: Some(sig.clone()), body: body.cloned(), ..piece }
    }

    fn with_fields(self, fields: &Fields) -> Self {
        let field = |field: &syn::Field| Field {
            name: field.ident.as_ref().map(ToString::to_string),
            is_public: is_public(&field.vis),
            kind: flatten(&field.ty),
        };
        Self { fields: fields.iter().map(field).collect(), ..self }
    }

    /// Less the empty braces that its children were taken from.
    fn opened(mut self) -> Self {
        self.head.truncate(self.head.len().saturating_sub(2));
        self
    }

    /// The name of the standard trait that it implements.
    pub fn foreign_trait(&self) -> Option<&str> {
        match &self.kind {
            Kind::Impl { implemented: Some((name, _)), .. } if mark_of(name).is_none() => {
                Some(name)
            }
            _ => None,
        }
    }

    /// Whether it is a free function with no arguments, as the guard of a tuned path is.
    pub fn is_like_a_guard(&self) -> bool {
        self.parent.is_none() && self.signature.as_ref().is_some_and(|it| it.inputs.is_empty())
    }

    pub fn is_inherent_impl(&self) -> bool {
        matches!(self.kind, Kind::Impl { implemented: None, .. })
    }
}

impl Library {
    pub fn parse(prepared: &str) -> Result<Self, String> {
        let mut library = Self::default();
        for item in syn::parse_file(prepared).map_err(|error| error.to_string())?.items {
            library.add_item(item);
        }
        Ok(library)
    }

    /// Sets whether the guard of a tuned path holds, or with `None` leaves that to be seen.
    pub fn set_guard(&mut self, guard: &str, is_taken: Option<bool>) {
        let is_guard =
            |piece: &&mut Piece| piece.is_like_a_guard() && stem(&piece.names[0]) == guard;
        for piece in self.pieces.iter_mut().filter(is_guard) {
            piece.body =
                Some(is_taken.map_or(parse_quote!({ unknown }), |it| parse_quote!({ #it })));
        }
    }

    pub fn defining(&self, name: &str) -> &[usize] {
        self.definitions.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn pieces_of(&self, name: &str) -> impl Iterator<Item = &Piece> {
        self.defining(name).iter().map(|&id| &self.pieces[id])
    }

    pub fn parent(&self, piece: &Piece) -> Option<&Piece> {
        piece.parent.map(|id| &self.pieces[id])
    }

    /// The marked name of a public item at the root.
    pub fn export(&self, name: &str) -> Option<&String> {
        let export =
            self.exports.iter().find(|export| export.module.is_empty() && export.name == name);
        items(&export?.target).next()
    }

    /// Whether a trait may have impls that are no pieces: in the program, or inside a function.
    pub fn is_open(&self, declaration: &Piece) -> bool {
        let mut exported = self.exports.iter().flat_map(|export| &export.target);
        declaration.names.iter().any(|name| self.implemented_within.contains(name))
            || exported.any(|name| declaration.names.contains(name))
    }

    /// The type or trait of the library's that a member belongs to.
    pub fn owner<'a>(&'a self, member: &Piece) -> Option<&'a String> {
        let parent = self.parent(member)?;
        match &parent.kind {
            Kind::Impl { subject, .. } => items(subject).next(),
            _ => parent.names.first(),
        }
    }

    /// The types and traits that some code names, through any aliases.
    pub fn types_in<'a>(&'a self, code: &'a [String]) -> Vec<&'a String> {
        let mut types = Vec::new();
        for name in items(code) {
            for piece in self.pieces_of(name) {
                match piece.kind {
                    Kind::Struct | Kind::Enum | Kind::Trait => types.push(name),
                    Kind::Alias if piece.head.iter().any(|word| word == "type") => {
                        let value = piece.head.iter().position(|token| token == name);
                        types.extend(self.types_in(&piece.head[value.map_or(0, |at| at + 1)..]));
                    }
                    _ => {}
                }
            }
        }
        types
    }

    /// Every member that is spelt like this one in the source.
    pub fn namesakes(&self, name: &str) -> impl Iterator<Item = &String> {
        self.members_by_stem.get(stem(name)).into_iter().flatten()
    }

    fn add(&mut self, parent: Option<usize>, piece: Piece) -> usize {
        let id = self.pieces.len();
        let inside = match &piece.body {
            None if piece.kind == Kind::Value => piece.head.clone(),
            body => flatten(body),
        };
        for after in inside.split(|word| word == "impl").skip(1) {
            let head = after.split(|token| token == "{").next().unwrap_or_default();
            if head.iter().any(|word| word == "for") {
                self.implemented_within.extend(items(head).cloned());
            }
        }
        for name in piece.names.iter().filter(|name| mark_of(name).is_some()) {
            self.definitions.entry(name.clone()).or_default().push(id);
            if mark_of(name) != Some(Mark::Item) {
                self.members_by_stem.entry(stem(name).to_owned()).or_default().insert(name.clone());
            }
        }
        if let Some(parent) = parent {
            self.pieces[parent].children.push(id);
        }
        self.pieces.push(Piece { parent, ..piece });
        id
    }

    fn add_item(&mut self, mut item: Item) {
        let piece = match &mut item {
            Item::Mod(exports) => return self.add_exports(exports, &[]),
            Item::Enum(item) => return self.add_enum(item),
            Item::Impl(item) => return self.add_impl(item),
            Item::Trait(item) => return self.add_trait(item),
            Item::Fn(item) => Piece::function(&item.attrs, &item.vis, &item.sig, Some(&item.block)),
            Item::Const(it) => Piece::new(Kind::Value, &it.ident, is_public(&it.vis), it),
            Item::Static(it) => Piece::new(Kind::Value, &it.ident, is_public(&it.vis), it),
            Item::Type(it) => Piece::new(Kind::Alias, &it.ident, is_public(&it.vis), it),
            Item::Struct(it) => {
                Piece::new(Kind::Struct, &it.ident, is_public(&it.vis), it).with_fields(&it.fields)
            }
            Item::Union(it) => {
                let fields = Fields::Named(it.fields.clone());
                Piece::new(Kind::Struct, &it.ident, is_public(&it.vis), it).with_fields(&fields)
            }
            // An import, `thread_local!` or an `extern` block.
            _ => {
                let head = flatten(&item);
                let defines = |pair: &&[String]| match item {
                    Item::Use(_) => pair[0] == "as",
                    _ => {
                        ["static", "mut", "fn"].contains(&pair[0].as_str())
                            && mark_of(&pair[1]) == Some(Mark::Item)
                    }
                };
                let names: Vec<_> =
                    head.windows(2).filter(defines).map(|pair| pair[1].clone()).collect();
                let kind = match item {
                    Item::Use(_) if names.is_empty() => Kind::Glob,
                    Item::Use(_) => Kind::Alias,
                    _ => Kind::Value,
                };
                Piece { kind, names, head, ..Piece::default() }
            }
        };
        self.add(None, piece);
    }

    fn add_enum(&mut self, item: &mut syn::ItemEnum) {
        let (variants, is_public) = (std::mem::take(&mut item.variants), is_public(&item.vis));
        let parent = self.add(None, Piece::new(Kind::Enum, &item.ident, is_public, item).opened());
        for variant in variants {
            let piece = Piece::new(Kind::Variant, &variant.ident, is_public, &quote!(#variant,));
            self.add(Some(parent), piece.with_fields(&variant.fields));
        }
    }

    fn add_trait(&mut self, item: &mut syn::ItemTrait) {
        let (members, is_public) = (std::mem::take(&mut item.items), is_public(&item.vis));
        let parent = self.add(None, Piece::new(Kind::Trait, &item.ident, is_public, item).opened());
        for member in &members {
            let piece = match member {
                TraitItem::Fn(it) => {
                    Piece::function(&it.attrs, &Visibility::Inherited, &it.sig, it.default.as_ref())
                }
                TraitItem::Const(it) => Piece::new(Kind::Value, &it.ident, false, it),
                TraitItem::Type(it) => Piece::new(Kind::Alias, &it.ident, false, it),
                other => Piece { head: flatten(other), ..Piece::default() },
            };
            self.add(Some(parent), Piece { is_public, ..piece });
        }
    }

    fn add_impl(&mut self, item: &mut syn::ItemImpl) {
        let members = std::mem::take(&mut item.items);
        let implemented = item.trait_.as_ref().and_then(|(_, path, _)| {
            Some((path.segments.last()?.ident.to_string(), flatten(path)))
        });
        let kind = Kind::Impl { subject: flatten(&item.self_ty), implemented };
        let parent =
            self.add(None, Piece { kind, head: flatten(item), ..Piece::default() }.opened());
        for member in &members {
            let piece = match member {
                ImplItem::Fn(it) => Piece::function(&it.attrs, &it.vis, &it.sig, Some(&it.block)),
                ImplItem::Const(it) => Piece::new(Kind::Value, &it.ident, is_public(&it.vis), it),
                ImplItem::Type(it) => Piece::new(Kind::Alias, &it.ident, false, it),
                other => Piece { head: flatten(other), ..Piece::default() },
            };
            self.add(Some(parent), piece);
        }
    }

    fn add_exports(&mut self, exports: &syn::ItemMod, module: &[String]) {
        for item in exports.content.iter().flat_map(|(_, items)| items) {
            if let Item::Mod(inner) = item {
                self.add_exports(inner, &[module, &[inner.ident.to_string()]].concat());
            } else if let [_pub, _use, target @ .., _as, name, _end] = &flatten(item)[..] {
                self.exports.push(Export {
                    module: module.into(),
                    name: name.clone(),
                    target: target.into(),
                });
            }
        }
    }
}
