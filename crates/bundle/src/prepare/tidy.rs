//! One spelling for what has several: no needless marks, no shorthand for fields, and no
//! words on what cannot happen.

use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Stmt, Type};

use crate::syntax::std_macros;

pub struct Tidy;

impl VisitMut for Tidy {
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        if call.path.is_ident("unreachable")
            && syn::parse2::<syn::LitStr>(call.tokens.clone()).is_ok()
        {
            *call = syn::parse_quote!(panic!());
        }
        _ = std_macros::visit(self, call);
    }

    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        visit_mut::visit_expr_method_call_mut(self, call);
        if call.method == "expect" && matches!(call.args.first(), Some(Expr::Lit(_))) {
            call.method = syn::Ident::new("unwrap", call.method.span());
            call.args.clear();
        }
    }

    /// The printer puts back the parentheses that precedence needs.
    fn visit_expr_mut(&mut self, expression: &mut Expr) {
        visit_mut::visit_expr_mut(self, expression);
        if let Expr::Paren(syn::ExprParen { attrs, expr, .. })
        | Expr::Group(syn::ExprGroup { attrs, expr, .. }) = expression
            && attrs.is_empty()
        {
            *expression = std::mem::replace(expr, Expr::PLACEHOLDER);
        }
    }

    fn visit_type_mut(&mut self, kind: &mut Type) {
        visit_mut::visit_type_mut(self, kind);
        if let Type::Group(group) = kind {
            *kind = match &*group.elem {
                Type::TraitObject(object) if object.bounds.len() > 1 => {
                    syn::parse_quote!((#object))
                }
                inner => inner.clone(),
            };
        }
    }

    fn visit_block_mut(&mut self, block: &mut syn::Block) {
        visit_mut::visit_block_mut(self, block);
        block.stmts.retain(
            |statement| !matches!(statement, Stmt::Expr(Expr::Verbatim(code), _) if code.is_empty()),
        );
    }

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        signature.inputs.pop_punct();
        signature.generics.where_clause.iter_mut().for_each(|it| _ = it.predicates.pop_punct());
        visit_mut::visit_signature_mut(self, signature);
    }

    fn visit_lit_int_mut(&mut self, number: &mut syn::LitInt) {
        *number = syn::LitInt::new(&number.to_string().replace('_', ""), number.span());
    }

    fn visit_field_value_mut(&mut self, field: &mut syn::FieldValue) {
        field.colon_token.get_or_insert_default();
        visit_mut::visit_field_value_mut(self, field);
    }

    fn visit_field_pat_mut(&mut self, field: &mut syn::FieldPat) {
        field.colon_token.get_or_insert_default();
        visit_mut::visit_field_pat_mut(self, field);
    }
}
