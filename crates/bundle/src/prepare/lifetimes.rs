//! A returned `impl Trait` may borrow from every argument in edition 2024, and in 2021 only from
//! those whose lifetimes it names. So each is made to name them all, through an empty trait.

use syn::visit_mut::{self, VisitMut};
use syn::{Generics, Lifetime, Signature, Type, TypeParamBound, parse_quote};

use super::visit_std_macros;
use crate::syntax::tokens::flatten;

pub fn capture(library: &mut syn::File) {
    Capture::default().visit_file_mut(library);
    library.items.push(parse_quote!(
        pub trait Captures<T> {}
    ));
    library.items.push(parse_quote!(
        impl<T, U: ?Sized> Captures<T> for U {}
    ));
}

#[derive(Default)]
struct Capture {
    /// The lifetimes of the enclosing `impl`.
    outer: Vec<Lifetime>,
}

fn is_opaque(signature: &Signature) -> bool {
    let output = flatten(&signature.output);
    output.iter().any(|word| word == "impl") && !output.iter().any(|word| word == "use")
}

fn lifetimes(generics: &Generics) -> impl Iterator<Item = Lifetime> {
    generics.lifetimes().map(|parameter| parameter.lifetime.clone())
}

impl VisitMut for Capture {
    visit_std_macros!();

    fn visit_item_impl_mut(&mut self, block: &mut syn::ItemImpl) {
        let returns_opaque = |item: &syn::ImplItem| matches!(item, syn::ImplItem::Fn(method) if is_opaque(&method.sig));
        // In a trait and its impls, both editions capture everything.
        if block.trait_.is_none() && block.items.iter().any(returns_opaque) {
            NameElided("outer", &mut block.generics).visit_type_mut(&mut block.self_ty);
            self.outer = lifetimes(&block.generics).collect();
            for item in &mut block.items {
                if let syn::ImplItem::Fn(method) = item {
                    self.capture(&mut method.sig);
                }
            }
            self.outer.clear();
        }
        visit_mut::visit_item_impl_mut(self, block);
    }

    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        self.capture(&mut function.sig);
        visit_mut::visit_item_fn_mut(self, function);
    }
}

impl Capture {
    fn capture(&self, signature: &mut Signature) {
        if !is_opaque(signature) {
            return;
        }
        let mut namer = NameElided("elided", &mut signature.generics);
        signature.inputs.iter_mut().for_each(|input| namer.visit_fn_arg_mut(input));
        let all: Vec<_> =
            self.outer.iter().cloned().chain(lifetimes(&signature.generics)).collect();
        if !all.is_empty() {
            let bound = parse_quote!(crate::Captures<(#(&#all (),)*)>);
            AddBound(bound).visit_return_type_mut(&mut signature.output);
        }
    }
}

/// Declares a lifetime, with this prefix and among these generics, for each one that is left out.
struct NameElided<'a>(&'a str, &'a mut Generics);

impl NameElided<'_> {
    fn name(&mut self, lifetime: Option<&Lifetime>) -> Lifetime {
        lifetime.filter(|lifetime| lifetime.ident != "_").cloned().unwrap_or_else(|| {
            let name = format!("'{}{}", self.0, self.1.params.len());
            let lifetime = Lifetime::new(&name, proc_macro2::Span::call_site());
            self.1.params.insert(0, parse_quote!(#lifetime));
            lifetime
        })
    }
}

impl VisitMut for NameElided<'_> {
    fn visit_receiver_mut(&mut self, receiver: &mut syn::Receiver) {
        match &mut receiver.reference {
            Some((_, lifetime)) => *lifetime = Some(self.name(lifetime.as_ref())),
            None => self.visit_type_mut(&mut receiver.ty),
        }
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime = Some(self.name(reference.lifetime.as_ref()));
        self.visit_type_mut(&mut reference.elem);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        *lifetime = self.name(Some(lifetime));
    }

    // What `Fn(&T)` and `fn(&T)` leave out is bound there.
    fn visit_parenthesized_generic_arguments_mut(
        &mut self,
        _: &mut syn::ParenthesizedGenericArguments,
    ) {
    }

    fn visit_type_bare_fn_mut(&mut self, _: &mut syn::TypeBareFn) {}
}

struct AddBound(TypeParamBound);

impl VisitMut for AddBound {
    fn visit_type_impl_trait_mut(&mut self, opaque: &mut syn::TypeImplTrait) {
        visit_mut::visit_type_impl_trait_mut(self, opaque);
        opaque.bounds.insert(0, self.0.clone());
    }

    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        self.visit_type_mut(&mut reference.elem);
        if let Type::ImplTrait(opaque) = &*reference.elem {
            *reference.elem = parse_quote!((#opaque));
        }
    }
}
