//! Spellings that the grammar reads in one way, and print often means in another.

use dashu_base::Abs;

use super::builtin::Builtin;
use super::function::Function;
use super::lexer::Token;
use super::parser::Parser;
use super::tree::{Expr, QUOTED_MAX};
use crate::Warning;
use crate::interface::span::Span;
use crate::interface::warning::WARNINGS_MAX;

/// A bracket of more tokens than this is taken to be a factor.
const ARGUMENT_TOKENS_MAX: usize = 32;

impl Parser<'_> {
    pub(super) fn warn(&mut self, message: impl Into<String>, span: &Span) {
        if self.syntax.warnings.len() < WARNINGS_MAX {
            self.syntax.warnings.push(Warning::new(message.into(), span));
        }
    }

    /// `a/b c` is `(a/b)·c`, but in print it is usually `a/(b·c)`.
    pub(super) fn warn_of_product_after(&mut self, divisor: &Span) {
        let span = divisor.start..self.last_end;
        let (whole, first, rest) = match self.syntax.text.get(span.clone()) {
            Some(whole)
                if whole.len() <= QUOTED_MAX
                    && !whole.contains('\n')
                    && whole.is_char_boundary(divisor.len()) =>
            {
                (whole, &whole[..divisor.len()], whole[divisor.len()..].trim_start())
            }
            _ => ("a b", "a", "b"),
        };
        let message = format!(
            "/{whole} is read as /{first}*{rest}, which multiplies by {rest}; \
             to divide by the whole product, write /({whole})"
        );
        self.warn(message, &span);
    }

    /// Looks at what comes after an operand, which is the exponent of `base` if there is one.
    pub(super) fn review_juncture(&mut self, base: Option<usize>, value: usize) {
        let (expr, span) = &self.syntax.exprs[value];
        let (next, next_span) = self.peek();
        let is_in_contact = span.end == next_span.start;
        let is_bare = span.end == self.last_end;
        let message = match (base, expr, next) {
            (Some(base), _, Token::Symbol('(')) if self.is_series(base) && self.is_argument() => {
                "a bracket after a power of a series is read as a factor, so A^2(x) is A^2*x; write \
                 A(x)^2 for a power, A(A(x)) for an iterate and revert(A) for the inverse"
            }
            (None, Expr::Call(Builtin::Function(function), _), Token::Symbol('('))
                if matches!(function, Function::Diff | Function::Int | Function::Revert)
                    && self.is_argument() =>
            {
                "this bracket is read as a factor; to substitute, write compose(f, g)"
            }
            (Some(_), Expr::Number(_), Token::Name(name))
                if is_in_contact && self.is_index(name) =>
            {
                "an exponent ends after its number, so x^2n is x^2*n; write x^(2n) if that is meant"
            }
            (Some(_), Expr::Number(exponent), Token::Symbol('/'))
                if is_bare
                    && exponent.clone().abs().is_one()
                    && matches!(self.ahead().nth(1), Some(Token::Number(_))) =>
            {
                "an exponent ends before a slash, so f^1/2 is half of f; write f^(1/2) for a root"
            }
            (Some(_), Expr::Call(Builtin::DIFF, operands), _)
                if matches!(self.syntax.exprs[operands[0]].0, Expr::Number(_))
                    && self.syntax.text[..span.end].ends_with(['\'', '′', '’']) =>
            {
                "this prime belongs to the exponent, and makes it 0; put brackets around the power"
            }
            _ => return,
        };
        self.warn(message, &(span.start..next_span.end.max(span.end)));
    }

    /// Whether an expression is the name of a series, with any primes.
    fn is_series(&self, mut expr: usize) -> bool {
        while let Expr::Call(Builtin::DIFF, operands) = &self.syntax.exprs[expr].0 {
            expr = operands[0];
        }
        matches!(self.syntax.exprs[expr].0, Expr::Name(name) if self.names.takes_arguments(name))
    }

    /// Whether the bracket that comes next holds no sum, so that a factor would not need it.
    fn is_argument(&self) -> bool {
        let (mut depth, mut follows_operator) = (0, true);
        for token in self.ahead().take(ARGUMENT_TOKENS_MAX) {
            match token {
                Token::Symbol('(') => depth += 1,
                Token::Symbol(')') if depth == 1 => return true,
                Token::Symbol(')') => depth -= 1,
                Token::Symbol('+' | '-') if depth == 1 && !follows_operator => return false,
                _ => {}
            }
            follows_operator = matches!(token, Token::Symbol('(' | '^' | '*' | '/'));
        }
        false
    }
}
