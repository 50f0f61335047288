//! Plainer forms of `?` and `for_each`, which spare the compiler several generic calls at each use.

use quote::quote;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, parse_quote};

use super::tokens::flatten;

/// What stands for `?`. The library has one error type, so there is nothing to convert.
pub(super) fn attempt_macro() -> syn::Item {
    parse_quote! {
        macro_rules! attempt {
            ($result:expr) => { match $result { Ok(value) => value, Err(error) => return Err(error) } }
        }
    }
}

#[derive(Default)]
pub(super) struct Desugar {
    /// Whether the innermost function is known to return the library's `Result`.
    returns_result: bool,
}

/// The call as a loop, if it is a `for_each` whose closure never leaves early.
fn as_loop(call: &syn::ExprMethodCall) -> Option<Expr> {
    let Expr::Closure(closure) = call.args.first().filter(|_| call.method == "for_each")? else {
        return None;
    };
    let (items, item, body) = (&call.receiver, &closure.inputs, &closure.body);
    if flatten(body).iter().any(|token| token == "return") {
        return None;
    }
    syn::parse2(quote!(for #item in #items { #body })).ok()
}

impl VisitMut for Desugar {
    fn visit_return_type_mut(&mut self, output: &mut syn::ReturnType) {
        self.returns_result = flatten(output).get(1).is_some_and(|name| name == "Result");
    }

    /// The return types within a type, as in `impl Fn() -> Result<T>`, are no function's own.
    fn visit_type_mut(&mut self, _: &mut syn::Type) {}

    fn visit_item_fn_mut(&mut self, function: &mut syn::ItemFn) {
        visit_mut::visit_item_fn_mut(&mut Self::default(), function);
    }

    fn visit_expr_closure_mut(&mut self, closure: &mut syn::ExprClosure) {
        visit_mut::visit_expr_closure_mut(&mut Self::default(), closure);
    }

    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        let plain = match expression {
            Expr::Try(syn::ExprTry { expr, .. }) if self.returns_result => {
                Some(parse_quote!(crate::attempt!(#expr)))
            }
            Expr::MethodCall(call) => as_loop(call),
            _ => None,
        };
        if let Some(plain) = plain {
            *expression = plain;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bundle::tokens;

    fn assert_desugars(code: &str, expected: &str) {
        let mut item: syn::Item = syn::parse_str(code).unwrap();
        Desugar::default().visit_item_mut(&mut item);
        assert_eq!(flatten(&item), tokens::of(expected));
    }

    #[test]
    fn only_what_leaves_a_function_with_a_result_is_attempted() {
        assert_desugars(
            "fn f() -> Result<u8> { let g = |a| a?; fn h() -> Option<u8> { b? } c?.d()? }",
            "fn f() -> Result<u8> { let g = |a| a?; fn h() -> Option<u8> { b? }
                crate::attempt!(crate::attempt!(c).d()) }",
        );
        for unchanged in [
            "fn f(g: impl Fn() -> Result<u8>) -> Option<u8> { let h: fn() -> Result<u8>; a? }",
            "fn f<G>() -> Option<u8> where G: Fn() -> Result<u8> { a? }",
            "impl T { fn f() -> Result<u8> { a } fn g() -> fmt::Result { b? } }",
        ] {
            assert_desugars(unchanged, unchanged);
        }
    }

    #[test]
    fn only_a_closure_that_runs_to_its_end_becomes_a_loop() {
        assert_desugars(
            "fn f() { a.zip(b).for_each(|(x, &y)| *x = y); }",
            "fn f() { for (x, &y) in a.zip(b) { *x = y }; }",
        );
        for unchanged in [
            "fn f() { a.for_each(|x| if x { return }); }",
            "fn f() { a.for_each(|x: u8| g(x)); }",
            "fn f() { a.for_each(g); a.map(|x| g(x)); }",
        ] {
            assert_desugars(unchanged, unchanged);
        }
    }
}
