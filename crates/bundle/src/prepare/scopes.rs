//! What the names of modules and blocks stand for, through imports and globs.

use std::collections::HashMap;

use syn::{Attribute, Fields, ForeignItem, Item, UseTree, Visibility};

use crate::syntax::mark::{Mark, marked, stem};
use crate::syntax::std_macros;

pub const ROOT: usize = 0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Space {
    Types,
    Values,
}

#[derive(Clone, PartialEq)]
pub enum Target {
    Module(usize),
    /// An item of the library, by its marked name.
    Item(String),
    /// Something of the standard library's, by its place in [`Scopes::foreign`].
    Foreign(usize),
}

#[derive(Clone)]
pub struct Import {
    pub path: Vec<String>,
    /// `*` for a glob.
    pub name: String,
    pub visibility: Visibility,
    pub conditions: Vec<Attribute>,
    number: usize,
}

#[derive(Default)]
pub struct Scope {
    pub parent: usize,
    pub is_block: bool,
    pub definitions: HashMap<(Space, String), (Target, Visibility)>,
    pub imports: Vec<Import>,
}

#[derive(Default)]
pub struct Scopes {
    pub list: Vec<Scope>,
    /// Every import, by its number. Those that lead out of the library are targets.
    pub foreign: Vec<Import>,
    /// The marked names of each trait's members, and of each variant's fields.
    pub members: HashMap<String, Vec<String>>,
    /// The enum of each variant.
    pub enums: HashMap<String, String>,
    items: usize,
}

fn conditions(attributes: &[Attribute]) -> impl Iterator<Item = Attribute> {
    attributes.iter().filter(|attribute| attribute.path().is_ident("cfg")).cloned()
}

impl Scopes {
    pub fn fresh_name(&mut self, name: &str) -> String {
        self.items += 1;
        marked(name, Mark::Item, self.items)
    }

    pub fn open(&mut self, parent: usize, is_block: bool) -> usize {
        self.list.push(Scope { parent, is_block, ..Scope::default() });
        self.list.len() - 1
    }

    /// Definitions for different targets share a name, and so a mark.
    fn define(
        &mut self,
        scope: usize,
        spaces: &[Space],
        name: &syn::Ident,
        visibility: &Visibility,
    ) -> String {
        let key = |space| (space, name.to_string());
        let unique = match self.list[scope].definitions.get(&key(spaces[0])) {
            Some((Target::Item(unique), _)) => unique.clone(),
            _ => self.fresh_name(&name.to_string()),
        };
        let entry = |&space| (key(space), (Target::Item(unique.clone()), visibility.clone()));
        self.list[scope].definitions.extend(spaces.iter().map(entry));
        unique
    }

    /// Records an item that is under the `cfg` attributes `outer`.
    pub fn declare(&mut self, scope: usize, item: &Item, outer: &[Attribute]) {
        use Space::{Types, Values};
        let under = |own| outer.iter().cloned().chain(conditions(own)).collect::<Vec<_>>();
        match item {
            Item::Const(syn::ItemConst { ident, vis, .. })
            | Item::Static(syn::ItemStatic { ident, vis, .. })
            | Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, vis, .. }) => {
                self.define(scope, &[Values], ident, vis);
            }
            Item::Struct(syn::ItemStruct { ident, vis, fields: Fields::Named(_), .. })
            | Item::Union(syn::ItemUnion { ident, vis, .. })
            | Item::Type(syn::ItemType { ident, vis, .. }) => {
                self.define(scope, &[Types], ident, vis);
            }
            Item::Struct(item) => _ = self.define(scope, &[Types, Values], &item.ident, &item.vis),
            Item::Enum(item) => {
                let unique = self.define(scope, &[Types], &item.ident, &item.vis);
                for variant in &item.variants {
                    let fields = variant.fields.iter().flat_map(|field| &field.ident);
                    self.members.insert(
                        variant.ident.to_string(),
                        fields.map(ToString::to_string).collect(),
                    );
                    self.enums.insert(variant.ident.to_string(), unique.clone());
                }
            }
            Item::Trait(item) => {
                let unique = self.define(scope, &[Types], &item.ident, &item.vis);
                let names = item.items.iter().filter_map(|member| match member {
                    syn::TraitItem::Const(syn::TraitItemConst { ident, .. })
                    | syn::TraitItem::Type(syn::TraitItemType { ident, .. }) => Some(ident),
                    syn::TraitItem::Fn(method) => Some(&method.sig.ident),
                    _ => None,
                });
                self.members.entry(unique).or_default().extend(names.map(ToString::to_string));
            }
            Item::Macro(call) if std_macros::name(&call.mac) == "thread_local" => {
                for item in call.mac.parse_body_with(std_macros::statics).unwrap_or_default() {
                    self.declare(scope, &item, outer);
                }
            }
            Item::Mod(module) => {
                let key = (Types, module.ident.to_string());
                let inner = match self.list[scope].definitions.get(&key) {
                    Some(&(Target::Module(inner), _)) => inner,
                    _ => self.open(scope, false),
                };
                self.list[scope]
                    .definitions
                    .insert(key, (Target::Module(inner), module.vis.clone()));
                let outer = under(&module.attrs);
                for item in module.content.iter().flat_map(|(_, items)| items) {
                    self.declare(inner, item, &outer);
                }
            }
            Item::ForeignMod(block) => {
                for item in block.items.iter().map(super::foreign::plain) {
                    if let ForeignItem::Fn(syn::ForeignItemFn {
                        sig: syn::Signature { ident, .. },
                        vis,
                        ..
                    })
                    | ForeignItem::Static(syn::ForeignItemStatic { ident, vis, .. }) = &item
                    {
                        self.define(scope, &[Values], ident, vis);
                    }
                }
            }
            Item::Use(item) => {
                let (visibility, conditions) = (item.vis.clone(), under(&item.attrs));
                let import =
                    Import { path: vec![], name: String::new(), visibility, conditions, number: 0 };
                self.import(scope, &item.tree, import);
            }
            _ => {}
        }
    }

    fn import(&mut self, scope: usize, tree: &UseTree, mut import: Import) {
        let (last, name) = match tree {
            UseTree::Path(step) => {
                import.path.push(step.ident.to_string());
                return self.import(scope, &step.tree, import);
            }
            UseTree::Group(group) => {
                return group
                    .items
                    .iter()
                    .for_each(|tree| self.import(scope, tree, import.clone()));
            }
            UseTree::Name(leaf) => (Some(&leaf.ident), None),
            UseTree::Rename(leaf) => (Some(&leaf.ident), Some(leaf.rename.to_string())),
            UseTree::Glob(_) => (None, Some("*".into())),
        };
        import.path.extend(last.filter(|last| *last != "self").map(ToString::to_string));
        import.name = name.or(import.path.last().cloned()).unwrap_or_default();
        import.number = self.foreign.len();
        self.foreign.push(import.clone());
        self.list[scope].imports.push(import);
    }

    /// The scope and those around it, out to its module.
    pub fn chain(&self, scope: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(scope), |&id| {
            self.list[id].is_block.then(|| self.list[id].parent)
        })
    }

    fn module(&self, scope: usize) -> usize {
        self.chain(scope).last().unwrap_or(ROOT)
    }

    fn is_within(&self, inner: usize, outer: usize) -> bool {
        inner == outer || (inner != ROOT && self.is_within(self.list[inner].parent, outer))
    }

    fn is_visible(&self, scope: usize, visibility: &Visibility, viewer: usize) -> bool {
        match visibility {
            Visibility::Inherited => self.is_within(viewer, scope),
            Visibility::Restricted(to) if to.path.is_ident("super") => {
                self.is_within(viewer, self.list[self.module(scope)].parent)
            }
            _ => true,
        }
    }

    /// What the first word of a path may be: one thing, or one for each target.
    pub fn lookup(&self, scope: usize, space: Space, name: &str) -> Vec<Target> {
        Search { scopes: self, active: Vec::new() }.first(scope, space, stem(name))
    }

    /// The same for a word that follows a module's name.
    pub fn lookup_in(&self, module: usize, space: Space, name: &str) -> Vec<Target> {
        Search { scopes: self, active: Vec::new() }.within(module, space, stem(name), module)
    }

    /// Whether a path that stands where a type may is a value's.
    pub fn is_constant(&self, scope: usize, path: &syn::Path) -> bool {
        let path = path.segments.iter().map(|step| stem(&step.ident.to_string()).into()).collect();
        let (visibility, conditions) = (Visibility::Inherited, Vec::new());
        let import = Import { path, name: String::new(), visibility, conditions, number: 0 };
        self.follow(scope, &import, Space::Types).is_empty()
            && !self.follow(scope, &import, Space::Values).is_empty()
    }

    /// The foreign imports that a scope sees and that may be traits.
    pub fn foreign_traits(&self, viewer: usize) -> Vec<usize> {
        let (mut scopes, mut found, mut at) = (Vec::from_iter(self.chain(viewer)), Vec::new(), 0);
        while let Some(&scope) = scopes.get(at) {
            let imports = self.list[scope].imports.iter();
            for import in imports.filter(|it| self.is_visible(scope, &it.visibility, viewer)) {
                let is_capitalized =
                    import.path.last().is_some_and(|last| last.starts_with(char::is_uppercase));
                match self.follow(scope, import, Space::Types)[..] {
                    [Target::Module(inner)] if import.name == "*" && !scopes.contains(&inner) => {
                        scopes.push(inner)
                    }
                    [Target::Foreign(id)] if is_capitalized && import.name != "*" => found.push(id),
                    _ => {}
                }
            }
            at += 1;
        }
        found
    }

    pub fn follow(&self, scope: usize, import: &Import, space: Space) -> Vec<Target> {
        Search { scopes: self, active: Vec::new() }.follow(scope, import, space)
    }
}

struct Search<'a> {
    scopes: &'a Scopes,
    /// The imports being followed and the names sought in them, since globs can form a cycle.
    active: Vec<(usize, String)>,
}

impl Search<'_> {
    fn first(&mut self, scope: usize, space: Space, name: &str) -> Vec<Target> {
        let found = self.scopes.chain(scope).map(|id| self.within(id, space, name, scope));
        found.into_iter().find(|targets| !targets.is_empty()).unwrap_or_default()
    }

    /// What `scope` has under a name, of the things that `viewer` may see.
    fn within(&mut self, scope: usize, space: Space, name: &str, viewer: usize) -> Vec<Target> {
        let scopes = self.scopes;
        let module = scopes.module(scope);
        match (name, space) {
            ("crate", Space::Types) => return vec![Target::Module(ROOT)],
            ("self", Space::Types) => return vec![Target::Module(module)],
            ("super", Space::Types) => {
                return vec![Target::Module(scopes.module(scopes.list[module].parent))];
            }
            _ => {}
        }
        let is_visible = |visibility| scopes.is_visible(scope, visibility, viewer);
        let own = scopes.list[scope].definitions.get(&(space, name.into()));
        let mut found: Vec<_> =
            own.filter(|own| is_visible(&own.1)).map(|own| own.0.clone()).into_iter().collect();
        for wanted in [name, "*"] {
            if wanted == "*" && !found.is_empty() {
                break;
            }
            for import in scopes.list[scope].imports.iter().filter(|import| import.name == wanted) {
                let key = (import.number, name.to_string());
                if !is_visible(&import.visibility) || self.active.contains(&key) {
                    continue;
                }
                self.active.push(key);
                let targets = match (
                    wanted,
                    &self.follow(scope, import, if wanted == "*" { Space::Types } else { space })[..],
                ) {
                    ("*", &[Target::Module(inner)]) => self.within(inner, space, name, scope),
                    ("*", _) => Vec::new(),
                    (_, targets) => targets.to_vec(),
                };
                self.active.pop();
                found.extend(targets);
            }
        }
        // Whether a foreign name is a type or a value is not known, so the library's come first.
        let is_settled = |target: &Target| match target {
            Target::Foreign(id) => scopes.foreign[*id].conditions.is_empty(),
            _ => false,
        };
        if found.len() > 1 && !found.iter().all(is_settled) {
            found.retain(|target| !is_settled(target));
        }
        found.dedup_by(|a, b| a == b || (is_settled(a) && is_settled(b)));
        found
    }

    fn follow(&mut self, scope: usize, import: &Import, space: Space) -> Vec<Target> {
        let space_at = |index| if index + 1 == import.path.len() { space } else { Space::Types };
        let Some(first) = import.path.first() else { return Vec::new() };
        if first == "std" || first == "core" {
            return vec![Target::Foreign(import.number)];
        }
        let mut targets = self.first(scope, space_at(0), first);
        for (index, step) in import.path.iter().enumerate().skip(1) {
            targets = match targets[..] {
                [Target::Module(module)] => self.within(module, space_at(index), step, scope),
                _ => Vec::new(),
            };
        }
        targets
    }
}
