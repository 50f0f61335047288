//! Dissolving the traits for coefficients, which in a bundle are only ever words.
//!
//! `T::Ring` becomes `Ring<T>`, its traits become methods of its own, and a method that only hands over to a
//! kernel gives way to that. So the traits cost a bundle next to nothing, and the pruner sees plain rings.

use std::collections::HashMap;

use syn::visit_mut::{self, VisitMut};
use syn::{Expr, FnArg, Ident, ImplItem, ImplItemFn, Item, Stmt, TraitItem, Type, parse_quote};

use super::visit_std_macros;
use crate::syntax::mark::stem;
use crate::syntax::tokens::flatten;

/// The trait that is implemented for every word, and the one that it adds arithmetic to.
const ELEMENT: &str = "Element";
const TERM: &str = "Term";
/// The traits of its associated types. Each has one parameter and, with no features, one impl.
const OF_ITS_TYPES: [&str; 4] = ["Algebra", "Linear", "Quadratic", "Carrier"];

pub fn dissolve(library: &mut syn::File) {
    let Some((_, element)) = take(&mut library.items, ELEMENT) else { return };
    let Some(word) = element.generics.type_params().next().cloned() else { return };
    let mut dissolver = Dissolver { word, types: HashMap::new(), shortcuts: HashMap::new() };
    for member in element.items {
        match member {
            ImplItem::Type(it) => _ = dissolver.types.insert(it.ident.to_string(), it.ty),
            ImplItem::Fn(it) => dissolver.note(&it),
            _ => {}
        }
    }
    for name in OF_ITS_TYPES {
        if let Some((declaration, block)) = take(&mut library.items, name) {
            library.items.push(dissolver.inherent(declaration, block).into());
        }
    }
    dissolver.visit_file_mut(library);
}

/// Removes a trait and its impl.
fn take(items: &mut Vec<Item>, name: &str) -> Option<(syn::ItemTrait, syn::ItemImpl)> {
    let is_named = |word: &Ident| stem(&word.to_string()) == name;
    let mut remove =
        |is_wanted: &dyn Fn(&Item) -> bool| Some(items.remove(items.iter().position(is_wanted)?));
    let declaration = remove(&|item| matches!(item, Item::Trait(it) if is_named(&it.ident)))?;
    let block = remove(
        &|item| matches!(item, Item::Impl(syn::ItemImpl { trait_: Some((_, path, _)), .. }) if is_named(&path.segments[0].ident)),
    )?;
    match (declaration, block) {
        (Item::Trait(declaration), Item::Impl(block)) => Some((declaration, block)),
        _ => None,
    }
}

struct Dissolver {
    /// The parameter of the impls, with its bound.
    word: syn::TypeParam,
    /// What each associated type, and each trait in `impl Trait`, stands for.
    types: HashMap<String, Type>,
    /// The parameters and the body of each method that only hands over.
    shortcuts: HashMap<String, (Vec<String>, Expr)>,
}

impl Dissolver {
    /// Notes a method whose body is its parameter, or one call on its parameters in their order.
    fn note(&mut self, method: &ImplItemFn) {
        let mut code =
            method.block.stmts.iter().filter(|it| !matches!(it, Stmt::Item(Item::Use(_))));
        let Some(Stmt::Expr(body, None)) = code.next() else { return };
        let operands: Vec<_> = match body {
            Expr::Call(call) if self.word.ident != flatten(&call.func)[0] => {
                call.args.iter().collect()
            }
            Expr::MethodCall(call) => [&*call.receiver].into_iter().chain(&call.args).collect(),
            _ => vec![body],
        };
        let name = |input: &FnArg| match input {
            FnArg::Receiver(_) => "self".into(),
            FnArg::Typed(input) => flatten(&input.pat).concat(),
        };
        let parameters: Vec<_> = method.sig.inputs.iter().map(name).collect();
        let passed = operands.iter().map(|operand| flatten(operand).concat().replace('*', ""));
        if passed.eq(parameters.iter().cloned()) {
            self.shortcuts.insert(method.sig.ident.to_string(), (parameters, body.clone()));
        }
    }

    /// The impl as a type's own, with the defaults that it took, and without the methods that only hand over.
    fn inherent(&mut self, declaration: syn::ItemTrait, mut block: syn::ItemImpl) -> syn::ItemImpl {
        let word = self.word.ident.clone();
        let mut methods: Vec<ImplItemFn> =
            block.items.drain(..).map(|it| parse_quote!(#it)).collect();
        for member in &declaration.items {
            if let TraitItem::Fn(it @ syn::TraitItemFn { default: Some(_), .. }) = member
                && methods.iter().all(|method| method.sig.ident != it.sig.ident)
            {
                let mut method = parse_quote!(#it);
                for parameter in declaration.generics.type_params() {
                    Parameter(&parameter.ident, &parse_quote!(#word))
                        .visit_impl_item_fn_mut(&mut method);
                }
                methods.push(method);
            }
        }
        methods.iter().for_each(|method| self.note(method));
        methods.retain(|method| !self.shortcuts.contains_key(&method.sig.ident.to_string()));

        // A type that has no parameter leaves it to the methods that need one.
        if !flatten(&block.self_ty).contains(&word.to_string()) {
            block.generics = Default::default();
            for method in
                methods.iter_mut().filter(|it| flatten(&it.sig).contains(&word.to_string()))
            {
                method.sig.generics.params.push(self.word.clone().into());
            }
        }
        self.types.insert(declaration.ident.to_string(), (*block.self_ty).clone());
        syn::ItemImpl {
            trait_: None,
            items: methods.into_iter().map(Into::into).collect(),
            ..block
        }
    }

    /// What a call stands for, if it is to a method that only hands over. That may be another such call.
    fn handed_over(&self, call: &Expr) -> Option<Expr> {
        let (name, operands): (_, Vec<_>) = match call {
            Expr::Call(call) => (flatten(&call.func).pop()?, call.args.iter().collect()),
            Expr::MethodCall(call) => {
                (call.method.to_string(), [&*call.receiver].into_iter().chain(&call.args).collect())
            }
            _ => return None,
        };
        let (parameters, body) = self.shortcuts.get(&name)?;
        let mut body = body.clone();
        Operands(parameters.iter().zip(operands).collect()).visit_expr_mut(&mut body);
        Some(body)
    }

    /// The name and the word in `T::Name`, `<T as Trait>::Name` or `impl Name<T>`.
    fn projection(kind: &Type) -> Option<(String, Type)> {
        match kind {
            Type::Path(syn::TypePath { qself, path }) => {
                let steps: Vec<_> = path.segments.iter().collect();
                let (name, rest) = steps.split_last().filter(|(_, rest)| !rest.is_empty())?;
                let word =
                    qself.as_ref().map_or_else(|| parse_quote!(#(#rest)::*), |it| (*it.ty).clone());
                Some((name.ident.to_string(), word))
            }
            Type::ImplTrait(bounds) => match &flatten(&bounds.bounds)[..] {
                [name, _, word, _] => Some((name.clone(), syn::parse_str(word).ok()?)),
                _ => None,
            },
            _ => None,
        }
    }

    /// Bounds by either trait become the bound of a word.
    fn bound(&self, bounds: &mut syn::punctuated::Punctuated<syn::TypeParamBound, syn::Token![+]>) {
        if matches!(&flatten(bounds)[..], [only] if [ELEMENT, TERM].contains(&stem(only))) {
            *bounds = self.word.bounds.clone();
        }
    }
}

impl VisitMut for Dissolver {
    visit_std_macros!();

    fn visit_type_param_mut(&mut self, parameter: &mut syn::TypeParam) {
        self.bound(&mut parameter.bounds);
        visit_mut::visit_type_param_mut(self, parameter);
    }

    fn visit_trait_item_type_mut(&mut self, kind: &mut syn::TraitItemType) {
        self.bound(&mut kind.bounds);
    }

    fn visit_type_mut(&mut self, kind: &mut Type) {
        visit_mut::visit_type_mut(self, kind);
        if let Some((name, word)) = Self::projection(kind)
            && let Some(meaning) = self.types.get(&name)
        {
            *kind = meaning.clone();
            Parameter(&self.word.ident, &word).visit_type_mut(kind);
        }
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        while let Some(body) = self.handed_over(expression) {
            *expression = body;
        }
    }
}

/// Puts a type in the place of a parameter.
struct Parameter<'a>(&'a Ident, &'a Type);

impl VisitMut for Parameter<'_> {
    visit_std_macros!();

    fn visit_type_mut(&mut self, kind: &mut Type) {
        match kind {
            Type::Path(it) if it.path.is_ident(self.0) => *kind = self.1.clone(),
            _ => visit_mut::visit_type_mut(self, kind),
        }
    }

    /// As in `T::ZERO`, where only another parameter is put.
    fn visit_expr_path_mut(&mut self, it: &mut syn::ExprPath) {
        if let (true, Type::Path(word)) = (it.path.segments[0].ident == *self.0, self.1) {
            it.path.segments[0] = word.path.segments[0].clone();
        }
        visit_mut::visit_expr_path_mut(self, it);
    }
}

/// Puts the operands of a call in the places of the parameters.
struct Operands<'a>(HashMap<&'a String, &'a Expr>);

impl VisitMut for Operands<'_> {
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        if let Some(&operand) = self.0.get(&flatten(expression).concat()) {
            return *expression = operand.clone();
        }
        visit_mut::visit_expr_mut(self, expression);
        // The only operator in a shortcut is `*`, which cancels `&`.
        if let Expr::Unary(dereference) = expression
            && let Expr::Reference(reference) = &*dereference.expr
        {
            *expression = (*reference.expr).clone();
        }
    }
}
