//! Replacing a path through modules and imports with the marked name that it leads to.

use syn::visit_mut::VisitMut;
use syn::{Ident, Path, QSelf, parse_quote};

use super::{Resolver, TRAIT, word};
use crate::prepare::excerpt;
use crate::prepare::scopes::{Space, Target};
use crate::syntax::mark::{Mark, mark_of, stem};

impl Resolver {
    fn name_of(&mut self, target: &Target) -> Option<String> {
        match target {
            Target::Module(_) => None,
            Target::Item(name) => Some(name.clone()),
            Target::Foreign(id) => {
                let spelling = |id: usize| {
                    let import = &self.scopes.foreign[id];
                    let conditions = import.conditions.iter().map(|cfg| excerpt(cfg));
                    (import.path.clone(), conditions.collect::<Vec<_>>())
                };
                let same =
                    self.imported.iter().find(|(other, _)| spelling(**other) == spelling(*id));
                Some(same.map(|(_, name)| name.clone()).unwrap_or_else(|| {
                    let name = self.scopes.foreign[*id].path.last().cloned().unwrap_or_default();
                    let name = self.scopes.fresh_name(&name);
                    self.imported.insert(*id, name.clone());
                    name
                }))
            }
        }
    }

    /// One name for what a word means, which may differ between targets.
    fn name_of_any(&mut self, name: &str, targets: &[Target]) -> Option<String> {
        let [_, _, ..] = targets else { return self.name_of(targets.first()?) };
        let names: Vec<_> = targets.iter().filter_map(|target| self.name_of(target)).collect();
        let alias = word(&self.scopes.fresh_name(name));
        for scope in 0..self.scopes.list.len() {
            for import in self.scopes.list[scope].imports.clone() {
                let leads_to = [Space::Types, Space::Values]
                    .map(|space| self.scopes.follow(scope, &import, space));
                let chosen = targets.iter().position(|target| {
                    leads_to.iter().any(|to| to == std::slice::from_ref(target))
                });
                if let Some(original) =
                    chosen.filter(|_| import.name == name).and_then(|at| names.get(at))
                {
                    let (original, conditions) = (word(original), &import.conditions);
                    self.aliases.push(parse_quote!(#(#conditions)* use #original as #alias;));
                }
            }
        }
        Some(alias.to_string())
    }

    /// Replaces the modules and the item that start a path with the item's marked name.
    pub(super) fn resolve(&mut self, qself: &mut Option<QSelf>, path: &mut Path, space: Space) {
        if let Some(qself) = qself {
            self.visit_type_mut(&mut qself.ty);
        }
        path.segments
            .iter_mut()
            .for_each(|step| self.visit_path_arguments_mut(&mut step.arguments));
        let len = qself.as_ref().map_or(path.segments.len(), |qself| qself.position);
        let Some(first) =
            path.segments.first_mut().filter(|_| len > 0 && path.leading_colon.is_none())
        else {
            return;
        };
        let name = first.ident.to_string();
        let space = if qself.is_some() { Space::Types } else { space };
        if let Some(unique) =
            self.variable(&first.ident, 0).filter(|_| len == 1 && space == Space::Values)
        {
            return first.ident = word(&unique);
        }
        if self.generics.iter().any(|generic| generic == stem(&name)) {
            return first.ident = word(stem(&name));
        }
        if let Some(owner) =
            self.scopes.enums.get(&name).filter(|_| mark_of(&name) == Some(Mark::Member))
        {
            return path.segments.insert(0, word(owner).into());
        }
        let space_at = |index: usize| if index + 1 == len { space } else { Space::Types };
        let (mut targets, mut at) = (self.scopes.lookup(self.scope, space_at(0), &name), 0);
        while let ([Target::Module(module)], true) = (&targets[..], at + 1 < len) {
            at += 1;
            targets =
                self.scopes.lookup_in(*module, space_at(at), &path.segments[at].ident.to_string());
        }
        let last = path.segments[at].ident.to_string();
        let Some(unique) = self.name_of_any(stem(&last), &targets) else {
            if at > 0 {
                self.problem.get_or_insert(format!("cannot resolve {}", excerpt(path)));
            }
            return;
        };
        path.segments = std::mem::take(&mut path.segments).into_iter().skip(at).collect();
        path.segments[0].ident = word(&unique);
        qself.iter_mut().for_each(|qself| qself.position -= at);
    }

    /// Gives a member of a trait or a variant its mark, where the compiler does not report it.
    pub(super) fn adopt(&self, owner: &Path, member: &mut Ident) {
        let members =
            owner.segments.last().and_then(|last| self.scopes.members.get(&last.ident.to_string()));
        let name = member.to_string();
        let found = members.into_iter().flatten().find(|known| stem(known) == stem(&name));
        *member = word(found.unwrap_or(&name));
    }

    /// Brings into a function's body the traits that its module may import for their methods.
    pub(super) fn import_traits(&mut self, body: &mut syn::Block) {
        for id in self.scopes.foreign_traits(self.scope) {
            let import = self.scopes.foreign[id].clone();
            let path = import.path.iter().map(|step| word(step));
            let name = word(&self.scopes.fresh_name(&format!("{TRAIT}{id}")));
            let conditions = import.conditions;
            body.stmts.insert(0, parse_quote!(#(#conditions)* use #(#path)::* as #name;));
        }
    }
}
