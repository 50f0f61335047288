//! What is evaluated as it stands, though people often mean something else by it.

use std::collections::HashSet;

use super::builder::{Builder, Piece};
use super::indexed::{Domain, Indices};
use super::op::Op;
use super::scope::Scope;
use crate::Warning;
use crate::interface::span::Span;
use crate::interface::warning::WARNINGS_MAX;
use crate::text::syntax::{
    Binary, Builtin, Convention, Expr, Function, Special, Statement, Syntax,
};

/// The limits of an inner loop are tried for this many values of each outer index, and this many in all.
const TRIED_VALUES: usize = 8;
const TRIES_MAX: usize = 1 << 9;

#[derive(Clone, Debug, Default)]
pub(crate) struct Doubts {
    pub warnings: Vec<Warning>,
    /// The expressions that they concern.
    pub exprs: HashSet<usize>,
    /// The statements whose values nothing uses.
    pub unused: HashSet<usize>,
    /// The loops in another system's spelling, while a loop around them is still to come.
    foreign_loops: Vec<ForeignLoop>,
}

#[derive(Clone, Debug)]
struct ForeignLoop {
    expr: usize,
    convention: Convention,
    /// Its own domain, and then those around it so far. The last is that of `level`.
    domains: Vec<Domain>,
    level: usize,
}

/// What a doubt about an expression can look at.
pub(super) struct Context<'a> {
    pub syntax: &'a Syntax<'a>,
    pub scope: &'a Scope<'a>,
    /// The substitutions that [may be products](super::factors).
    pub factors: &'a HashSet<usize>,
    pub builder: &'a Builder<'a>,
    /// Whether the series is not in the preferred variable, and whether the caller chose that.
    pub is_turned: bool,
    pub is_chosen: bool,
}

impl Doubts {
    pub(super) fn warn(&mut self, message: String, span: &Span) {
        if self.warnings.len() < WARNINGS_MAX {
            self.warnings.push(Warning::new(message, span));
        }
    }

    fn doubt(&mut self, syntax: &Syntax, expr: usize, message: String) {
        if self.exprs.insert(expr) {
            self.warn(message, &syntax.exprs[expr].1);
        }
    }

    pub(super) fn unused_statement(&mut self, index: usize, statement: &Statement) {
        let span =
            statement.sides[0].span.start..statement.sides[statement.sides.len() - 1].span.end;
        let message = match (&statement.head, statement.sides.len()) {
            (Some(head), _) => format!("nothing that is printed uses {}", head.name),
            (None, 2..) => "nothing that is printed uses this equation".into(),
            _ if statement.is_aside => {
                "this is read as a statement of its own, whose value nothing uses; \
                 write a number with no comma in it, and a product with *"
                    .into()
            }
            _ => "nothing uses this value, since only the last statement is printed; \
                 to run a formula on to the next line, end its line with an operator"
                .into(),
        };
        self.unused.insert(index);
        self.warn(message, &span);
    }

    /// Looks at an input, where the rows are not numbered by the preferred variable.
    pub(super) fn review_input(&mut self, syntax: &Syntax, input: &str, variable: &str) {
        let is_applied =
            |(expr, _): &&(Expr, _)| matches!(expr, Expr::Apply(name, _) if *name == input);
        let all = 0..syntax.exprs.len();
        let mentions: Vec<_> = syntax.names(&all).filter(|&(name, _)| name == input).collect();
        if mentions.len() > syntax.exprs.iter().filter(is_applied).count() {
            let message = format!(
                "{input} is read as a series in {variable}, which numbers the rows; give it its variable, as in {input}({variable})"
            );
            self.warn(message, mentions[0].1);
        }
    }

    /// Looks at a call or a substitution, given the values of its operands.
    pub(super) fn review(&mut self, context: &Context, expr: usize, operands: &[Piece]) {
        let message = match &context.syntax.exprs[expr].0 {
            Expr::Apply(name, exprs)
                if exprs.len() == 2
                    && context.scope.parameters(context.syntax, name).is_empty() =>
            {
                let product = context.product(expr, name, exprs[1], &operands[0]);
                product.or_else(|| context.variable(Function::Compose, operands))
            }
            Expr::Call(Builtin::Special(special), _) => context.nome(*special, &operands[0]),
            Expr::Call(Builtin::Function(function), _) => context.variable(*function, operands),
            _ => None,
        };
        if let Some(message) = message {
            self.doubt(context.syntax, expr, message);
        }
    }

    /// Looks at a loop's limits, and those of the loops in it, once all the indices in them are known.
    pub(super) fn review_loop(&mut self, syntax: &Syntax, expr: usize, domain: &Domain) {
        let Expr::Loop { binder, level, ref operands } = syntax.exprs[expr].0 else { return };
        let last_limit = operands[operands.len() - 2];
        for inner in self.foreign_loops.iter_mut().filter(|inner| inner.expr > last_limit) {
            inner.domains.push(domain.clone());
            inner.level = level;
        }
        if binder.convention != Convention::default() {
            let (convention, domains) = (binder.convention, vec![domain.clone()]);
            self.foreign_loops.push(ForeignLoop { expr, convention, domains, level });
        }
        while let Some(found) = self.foreign_loops.pop_if(|last| last.level == 0) {
            let mut tries = TRIES_MAX;
            if let Some(message) = found.difference(&mut Indices::default(), 0, &mut tries) {
                self.doubt(syntax, found.expr, message.into());
            }
        }
    }
}

impl ForeignLoop {
    /// How its own system reads it otherwise, for the first values of the indices from this level on.
    fn difference(
        &self,
        indices: &mut Indices,
        level: usize,
        tries: &mut usize,
    ) -> Option<&'static str> {
        *tries = tries.checked_sub(1)?;
        let domain = &self.domains[self.domains.len() - 1 - level];
        if level + 1 < self.domains.len() {
            return indices.first_values(domain, TRIED_VALUES).into_iter().find_map(|k| {
                indices.values[level] = k;
                self.difference(indices, level + 1, tries)
            });
        }
        let Domain::Between(limits @ [Some(lower), _]) = domain else { return None };
        if self.convention.keeps_fraction && !indices.exact(lower).ok()?.is_int() {
            return Some(
                "the index takes the integers between these limits, where Mathematica and Maple go up in \
                 ones from a fractional start; for that, add the fraction in the body",
            );
        }
        let [Some(first), Some(last)] = indices.limits(limits).ok()? else { return None };
        (self.convention.inverts_falling && first > last.saturating_add(1)).then_some(
            "a range that falls is empty here, where Maple's sum takes minus the terms between its limits, \
             and its product divides by them; add and mul are empty there too",
        )
    }
}

impl Context<'_> {
    /// `name(argument)`, where the name stands for a number, or where the brackets look like a factor's.
    fn product(&self, expr: usize, name: &str, argument: usize, value: &Piece) -> Option<String> {
        let is_number = self.builder.shape(value).is_some_and(|shape| shape.is_scalar());
        let shown = self.syntax.quoted(argument).unwrap_or("…");
        (is_number || self.factors.contains(&expr)).then(|| {
            format!(
                "{name}({shown}) is read as compose({name}, {shown}), which substitutes into {name}; \
                 to multiply, write {name}*({shown})"
            )
        })
    }

    /// A function of the nome, whose name others give to a function of the half-period ratio, or to a
    /// plain product.
    fn nome(&self, special: Special, argument: &Piece) -> Option<String> {
        let (graph, variable) = (&self.builder.graph, self.scope.variables[0]);
        let name = Builtin::Special(special)
            .name()
            .filter(|_| matches!(special, Special::Eta | Special::Theta(_)))?;
        let is_x = |id| id == self.builder.x;
        let is_scale =
            |id: usize| self.builder.constant(&id.into()).is_some_and(|c| c > crate::Rational::ONE);
        let is_multiple =
            self.builder.as_node(argument).is_some_and(|id| match graph.nodes[id].op {
                Op::Binary(Binary::Mul, a, b) => is_scale(a) && is_x(b) || is_x(a) && is_scale(b),
                Op::Binary(Binary::Div, a, b) => is_x(a) && is_scale(b),
                _ => false,
            });
        if is_multiple {
            return Some(format!(
                "the argument of {name} is the nome, so this substitutes a multiple of {variable}; where \
                 {name}(2*z) means that the nome is squared, write {name}({variable}^2)"
            ));
        }
        (special == Special::Eta && variable == "x").then(|| {
            "eta is Dedekind's, with its factor x^(1/24), which PARI's eta(x) lacks; write QPochhammer \
             for PARI's, or dedekind_eta for this one"
                .into()
        })
    }

    /// A function that acts on one variable and does not name it, where the other may be meant.
    fn variable(&self, function: Function, operands: &[Piece]) -> Option<String> {
        let [first, second] = self.scope.variables[..] else { return None };
        let can_name_it = matches!(function, Function::Diff | Function::Int);
        let is_scalar = |piece| self.builder.shape(piece).is_some_and(|shape| shape.is_scalar());
        let is_exempt = match function {
            _ if can_name_it => operands.len() == 2,
            Function::Compose => self.is_chosen || !is_scalar(&operands[1]),
            _ => function.is_pointwise() || function.is_polya() || self.is_chosen,
        };
        let may_mean_second =
            self.is_turned || is_scalar(&operands[0]) || function == Function::Gcd;
        if is_exempt || !may_mean_second || !self.builder.has_parameter(&operands[0]) {
            return None;
        }
        let name = function.name();
        let advice = if can_name_it {
            format!("name the variable, as in {name}(f, {second})")
        } else {
            format!("choose the variable with --rows {first} or --rows {second}")
        };
        Some(format!(
            "{name} acts on {first}, which numbers the rows, and takes {second} as a number; {advice}"
        ))
    }
}
