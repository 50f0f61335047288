//! The body of a sum or a product, as a tree.

use std::sync::Arc;

use crate::limits::MAX_LOOP_DEPTH;
use crate::numbers::Algebra;
use crate::text::syntax::{Arithmetic, Fold, Function};
use crate::{Error, Rational, Result};

/// The indices that may be in scope. The special functions use the last two.
pub(crate) const LEVELS: usize = MAX_LOOP_DEPTH + 2;

/// Everything recurses on a tree, so it is kept small.
const DEPTH_MAX: usize = 64;
const SIZE_MAX: usize = 1 << 12;

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Integer(i64),
    Number(Rational),
    /// That of the loop at this level.
    Index(usize),
    X,
    /// The second variable.
    Parameter,
    /// A node of the graph, which has no index.
    Operand(usize),
    /// Unless it is a scalar, its scalar terms are gathered into the first.
    Sum(Vec<Term>),
    /// Likewise its scalar factors.
    Product(Vec<Term>),
    /// The exponent is exact.
    Power(Term, Term),
    Call(Function, Vec<Term>),
    /// The arguments are exact.
    Arithmetic(Arithmetic, Vec<Term>),
    Loop(Loop),
}

#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub fold: Fold,
    pub level: usize,
    pub domain: Domain,
    pub body: Term,
}

/// The values of an index. Its terms are exact.
#[derive(Clone, Debug)]
pub(crate) enum Domain {
    /// The lower and the upper limit, where there is one.
    Between([Option<Term>; 2]),
    Divisors(Term),
}

#[derive(Clone, Debug)]
pub(crate) struct Term(Arc<Inner>);

#[derive(Debug)]
struct Inner {
    form: Form,
    /// A bit for each level whose index it uses and does not bind.
    free: u32,
    is_scalar: bool,
    has_parameter: bool,
    depth: usize,
    size: usize,
}

impl Domain {
    fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Between(limits) => limits.iter().flatten().collect(),
            Self::Divisors(multiple) => vec![multiple],
        }
    }

    pub(crate) fn is_finite(&self) -> bool {
        !matches!(self, Self::Between([None, _] | [_, None]))
    }
}

impl Form {
    pub(crate) fn children(&self) -> Vec<&Term> {
        match self {
            Self::Sum(terms)
            | Self::Product(terms)
            | Self::Call(_, terms)
            | Self::Arithmetic(_, terms) => terms.iter().collect(),
            Self::Power(base, exponent) => vec![base, exponent],
            Self::Loop(Loop { domain, body, .. }) => [domain.terms(), vec![body]].concat(),
            _ => Vec::new(),
        }
    }
}

impl From<i64> for Term {
    fn from(value: i64) -> Self {
        Self::new(Form::Integer(value))
    }
}

impl From<Rational> for Term {
    fn from(value: Rational) -> Self {
        let small = i64::try_from(value.numerator()).ok().filter(|_| value.is_int());
        Self::new(small.map_or(Form::Number(value), Form::Integer))
    }
}

impl Term {
    pub(crate) fn new(form: Form) -> Self {
        let children = form.children();
        let used = children.iter().fold(0, |free, child| free | child.0.free);
        let free = match &form {
            Form::Index(level) => 1 << level,
            Form::Loop(Loop { level, domain, body, .. }) => domain
                .terms()
                .iter()
                .fold(body.0.free & !(1 << level), |free, limit| free | limit.0.free),
            _ => used,
        };
        let is_scalar = match &form {
            Form::X | Form::Operand(_) | Form::Call(..) => false,
            Form::Loop(Loop { domain, body, .. }) => domain.is_finite() && body.is_scalar(),
            _ => children.iter().all(|child| child.is_scalar()),
        };
        let has_parameter =
            matches!(form, Form::Parameter) || children.iter().any(|child| child.0.has_parameter);
        let depth = 1 + children.iter().map(|child| child.0.depth).max().unwrap_or(0);
        let size = 1 + children.iter().map(|child| child.0.size).sum::<usize>();
        Self(Arc::new(Inner { form, free, is_scalar, has_parameter, depth, size }))
    }

    /// Itself, unless it is past the limits.
    pub(crate) fn checked(self) -> Result<Self> {
        if self.0.depth > DEPTH_MAX || self.0.size > SIZE_MAX {
            return Err(Error::limit(format!(
                "what depends on an index is past the limit of {SIZE_MAX} operations, nested {DEPTH_MAX} deep"
            )));
        }
        Ok(self)
    }

    #[inline]
    pub(crate) fn form(&self) -> &Form {
        &self.0.form
    }

    pub(crate) fn size(&self) -> usize {
        self.0.size
    }

    /// A bit for each level whose index it needs.
    pub(crate) fn free(&self) -> u32 {
        self.0.free
    }

    /// Whether it is free of `x`.
    #[inline]
    pub(crate) fn is_scalar(&self) -> bool {
        self.0.is_scalar
    }

    /// Whether it is a number once the indices are known.
    pub(crate) fn is_exact(&self) -> bool {
        self.0.is_scalar && !self.0.has_parameter
    }

    /// Whether its form shows that it is an integer, whatever the indices are.
    pub(crate) fn is_integer(&self) -> bool {
        match self.form() {
            Form::Integer(_) | Form::Index(_) => true,
            Form::Arithmetic(Arithmetic::Floor | Arithmetic::Ceiling, _) => true,
            Form::Sum(terms) | Form::Product(terms) => terms.iter().all(Self::is_integer),
            Form::Power(base, exponent) => {
                base.is_integer() && matches!(exponent.form(), Form::Integer(0..))
            }
            _ => false,
        }
    }

    /// Whether it has the second variable, other than through a node.
    pub(crate) fn has_parameter(&self) -> bool {
        self.0.has_parameter
    }

    pub(crate) fn is(&self, value: i64) -> bool {
        matches!(self.form(), &Form::Integer(own) if own == value)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        if let (&Form::Integer(a), &Form::Integer(b)) = (self.form(), other.form())
            && let Some(sum) = a.checked_add(b)
        {
            return sum.into();
        }
        Self::joined(Fold::Sum, [self, other])
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        if let (&Form::Integer(a), &Form::Integer(b)) = (self.form(), other.form())
            && let Some(product) = a.checked_mul(b)
        {
            return product.into();
        }
        Self::joined(Fold::Product, [self, other])
    }

    /// A flat sum or product, whose scalars are gathered into its first term.
    fn joined(fold: Fold, [first, second]: [&Self; 2]) -> Self {
        let (form, identity): (fn(_) -> _, _) =
            if fold == Fold::Sum { (Form::Sum, 0) } else { (Form::Product, 1) };
        let (mut scalars, mut others, mut unsorted) = (Vec::new(), Vec::new(), vec![second, first]);
        while let Some(term) = unsorted.pop() {
            match (fold, term.form()) {
                (Fold::Sum, Form::Sum(parts)) | (Fold::Product, Form::Product(parts)) => {
                    unsorted.extend(parts.iter().rev())
                }
                _ if term.is(identity) => {}
                _ if term.is_scalar() => scalars.push(term.clone()),
                _ => others.push(term.clone()),
            }
        }
        if !scalars.is_empty() {
            others.insert(0, Self::of_list(scalars, form, identity));
        }
        Self::of_list(others, form, identity)
    }

    fn of_list(mut terms: Vec<Self>, form: fn(Vec<Self>) -> Form, identity: i64) -> Self {
        if terms.len() > 1 {
            Self::new(form(terms))
        } else {
            terms.pop().unwrap_or_else(|| identity.into())
        }
    }

    /// An integer power goes inside a product, where it may meet a short factor.
    pub(crate) fn power(&self, exponent: &Self) -> Self {
        match (self.form(), exponent.form()) {
            _ if exponent.is(1) || self.is(1) => self.clone(),
            (Form::Integer(-1), Form::Integer(k)) => (1 - 2 * (k & 1)).into(),
            (Form::Product(factors), Form::Integer(_)) if !self.is_scalar() => factors
                .iter()
                .fold(1.into(), |product: Self, factor| product.times(&factor.power(exponent))),
            (Form::Power(base, inner), Form::Integer(_)) if !self.is_scalar() => {
                base.power(&inner.times(exponent))
            }
            (Form::Loop(inner @ Loop { fold: Fold::Product, .. }), Form::Integer(_))
                if !self.is_scalar() =>
            {
                Self::new(Form::Loop(Loop { body: inner.body.power(exponent), ..inner.clone() }))
            }
            _ => Self::new(Form::Power(self.clone(), exponent.clone())),
        }
    }

    /// Its value in some algebra, given that of each part which is no sum or product.
    #[inline]
    pub(crate) fn fold<T: Algebra>(&self, atom: &mut impl FnMut(&Self) -> Option<T>) -> Option<T> {
        let (Form::Sum(parts) | Form::Product(parts)) = self.form() else { return atom(self) };
        let (first, rest) = parts.split_first()?;
        rest.iter().try_fold(first.fold(atom)?, |total, part| match self.form() {
            Form::Sum(_) => total.plus(&part.fold(atom)?),
            _ => total.times(&part.fold(atom)?),
        })
    }

    /// Whether it or any part of it is as wanted.
    pub(crate) fn any(&self, is_wanted: &mut impl FnMut(&Form) -> bool) -> bool {
        is_wanted(self.form())
            || self.form().children().into_iter().any(|child| child.any(is_wanted))
    }

    /// The nodes of the graph that it uses, in order.
    pub(crate) fn operands(&self) -> Vec<usize> {
        let mut ids = Vec::new();
        self.any(&mut |form| {
            ids.extend(if let &Form::Operand(id) = form { Some(id) } else { None });
            false
        });
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    /// The same term, on other nodes.
    pub(crate) fn with_operands(&self, new: &mut impl FnMut(usize) -> usize) -> Self {
        match *self.form() {
            Form::Operand(id) => Self::new(Form::Operand(new(id))),
            _ => self.map(&mut |child| child.with_operands(new)),
        }
    }

    /// The same form, on other children.
    pub(crate) fn map(&self, new: &mut impl FnMut(&Self) -> Self) -> Self {
        let mut all = |terms: &[Self]| terms.iter().map(&mut *new).collect();
        Self::new(match self.form() {
            Form::Sum(terms) => Form::Sum(all(terms)),
            Form::Product(terms) => Form::Product(all(terms)),
            Form::Call(function, terms) => Form::Call(*function, all(terms)),
            Form::Arithmetic(function, terms) => Form::Arithmetic(*function, all(terms)),
            Form::Power(base, exponent) => Form::Power(new(base), new(exponent)),
            Form::Loop(Loop { fold, level, domain, body }) => {
                let domain = match domain {
                    Domain::Between(limits) => Domain::Between(
                        limits.each_ref().map(|limit| limit.as_ref().map(&mut *new)),
                    ),
                    Domain::Divisors(multiple) => Domain::Divisors(new(multiple)),
                };
                Form::Loop(Loop { fold: *fold, level: *level, domain, body: new(body) })
            }
            _ => return self.clone(),
        })
    }

    /// Itself with a value for one index.
    pub(crate) fn at(&self, level: usize, value: i64) -> Self {
        match self.form() {
            _ if self.free() >> level & 1 == 0 => self.clone(),
            Form::Index(_) => value.into(),
            _ => self.map(&mut |child| child.at(level, value)),
        }
    }
}
