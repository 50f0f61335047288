//! A program that states a recurrence, such as `a(n) = n*a(n-1) + (-1)^n; a(0) = 1`.

use super::linear::Atom;
use super::polynomial::{natural_roots, product, shifted, sum, value};
use super::reader::{Reader, Recurrence, Statements, sequence_name};
use super::relation::{Relation, undetermined};
use crate::modulo::{Modulo, Residues};

use crate::interface::progress::Monitor;
use crate::interface::query::{Answer, Expansion, Query, Terms};
use crate::interface::span::Span;
use crate::limits::{DEFAULT_TERMS, MAX_TERMS, too_many_terms};
use crate::text::notation;
use crate::text::syntax::{Token, tokens};
use crate::{Error, ErrorKind, Explanation, Integer, Natural, Rational, Result, Warning};

/// `Σ cᵢ(n)·a(n − i) = 0` after the initial terms.
#[derive(Clone, Debug)]
pub(crate) struct Stated {
    coefficients: Vec<Vec<Rational>>,
    initial: Vec<Rational>,
    /// The first term that is known not to follow, and why.
    hole: Option<(usize, Error)>,
    pub explanation: Explanation,
}

/// `Σ cᵢ(n)·a(n − i) + Σ p(n)·baseⁿ = 0`.
struct Equation {
    coefficients: Vec<Vec<Rational>>,
    added: Vec<(Rational, Vec<Rational>)>,
}

impl Stated {
    /// `None` if the text is some other kind of program.
    pub(crate) fn read(text: &str) -> Option<Result<Self>> {
        let (label, formula) = notation::unwrap(text).ok()?;
        let mut tokens = tokens(text, formula.clone()).ok()?;
        let name = sequence_name(&tokens)?;
        tokens.push((Token::End, formula.end..formula.end));
        let statements = Reader::read(text, tokens, name);
        Some(statements.and_then(|statements| Self::new(statements, name, &formula, label.is_egf)))
    }

    /// The sequence starts at the first term that is given, and is zero before that.
    fn new(statements: Statements, name: &str, whole: &Span, is_egf: bool) -> Result<Self> {
        let Statements { recurrence, least: stated_least, given } = statements;
        let missing = || Error::syntax(format!("expected a recurrence for {name}(n)"), whole);
        let Recurrence { difference, divisors, text, span } = recurrence.ok_or_else(missing)?;
        let Some(&Atom::Term(top)) = difference.above.keys().last() else { return Err(missing()) };
        let mut equation = Equation { coefficients: Vec::new(), added: Vec::new() };
        for (atom, terms) in difference.above {
            let terms = shifted(&terms, -top);
            match atom {
                Atom::Power(base) => {
                    equation.added.push((base.clone(), product(&terms, &[base.pow(-top as isize)])))
                }
                Atom::Term(shift) => {
                    let lag = (top - shift) as usize;
                    equation
                        .coefficients
                        .resize(equation.coefficients.len().max(lag + 1), Vec::new());
                    equation.coefficients[lag] = terms;
                }
                Atom::Fixed(_) => return Err(missing()),
            }
        }
        let holes = natural_roots(divisors.iter().map(|divisor| shifted(divisor, -top)))?;
        let undefined = |index: usize| {
            let n = index as i128 - i128::from(top);
            let message = format!(
                "the recurrence divides by zero at n = {n}, so it does not determine {name}({index}); state that term"
            );
            Error::no_answer(message).at(&span)
        };
        let has_range = stated_least.is_some();
        let least = stated_least.map_or(0, |least| (least + top).max(0) as usize);
        let order = equation.coefficients.len() - 1;
        let first = given.keys().next().copied().unwrap_or(least.saturating_sub(order));
        let steady = given.keys().last().map_or(0, |last| last + 1).max(first + order).max(least);
        let coefficients = equation.homogeneous();
        let (mut initial, mut warnings) = (vec![Rational::ZERO; first], Vec::new());
        let mut hole = None;
        for n in first..steady + coefficients.len() - 1 - order {
            let lacks_earlier =
                equation.coefficients.iter().skip(n - first + 1).any(|c| !value(c, n).is_zero());
            // Without a range, a run of first terms is understood to be exempt.
            let is_covered =
                n >= least && !lacks_earlier && (has_range || given.range(..n).count() < n - first);
            if is_covered
                && !holes.contains(&n)
                && warnings.is_empty()
                && given
                    .get(&n)
                    .is_some_and(|term| equation.next(&initial).is_ok_and(|next| next != *term))
            {
                warnings.push(Warning::new(
                    format!(
                        "the stated {name}({n}) is taken, though the recurrence gives another value"
                    ),
                    &span,
                ));
            }
            initial.push(match given.get(&n) {
                Some(term) => term.clone(),
                None if n < least || lacks_earlier => {
                    let message = format!("the recurrence does not determine {name}({n}): add a statement such as {name}({n}) = 1");
                    return Err(Error::no_answer(message).at(&span));
                }
                None => {
                    let next = if holes.contains(&n) { Err(undefined(n)) } else { equation.next(&initial) };
                    // No query gets past the first hole, so what stands in for its term is never seen.
                    next.unwrap_or_else(|error| {
                        hole.get_or_insert((n, error.at(&span)));
                        Rational::ZERO
                    })
                }
            });
        }
        // A term that overrides the recurrence does so with no warning if all before it are stated too.
        let range =
            stated_least.filter(|_| warnings.is_empty()).map(|least| format!(" for n >= {least}"));
        let is_shown = |n: &usize| given.contains_key(n) || !warnings.is_empty();
        let shown =
            (first..steady).filter(is_shown).map(|n| format!("; {name}({n}) = {}", initial[n]));
        let program = [text].into_iter().chain(range).chain(shown).collect();
        let hole =
            hole.or(holes.range(initial.len()..).next().map(|&index| (index, undefined(index))));
        Ok(Self {
            coefficients,
            initial,
            hole,
            explanation: Explanation { program, is_egf, rows: None, warnings },
        })
    }

    /// The recurrence and the initial terms of what the query asks for. With `b(n) = n!·a(n)`, `cᵢ` gains the
    /// factors `n ⋯ (n − i + 1)`.
    fn sequence(&self, is_egf: bool) -> (Relation, Vec<Rational>) {
        let (mut coefficients, mut initial) = (self.coefficients.clone(), self.initial.clone());
        if is_egf {
            let (mut falling, mut factorial) = (vec![Rational::ONE], Integer::ONE);
            for (lag, c) in coefficients.iter_mut().enumerate() {
                (*c, falling) = (
                    product(c, &falling),
                    product(&[-Rational::from(lag), Rational::ONE], &falling),
                );
            }
            for (n, term) in initial.iter_mut().enumerate().skip(1) {
                factorial *= n;
                *term = &*term * &factorial;
            }
        }
        (Relation::new(&coefficients), initial)
    }

    /// Runs a job, which takes the sequence, the first index and the number of terms.
    fn expand<T>(
        &self,
        query: &Query,
        job: impl FnOnce(&Relation, &[Rational], &Natural, usize) -> Result<T>,
        prepend_zeros: fn(&mut T, usize),
    ) -> Result<Answer<T>> {
        let count = match query.terms {
            Terms::Whole => DEFAULT_TERMS,
            Terms::First(count) | Terms::AtMost(count) if count > MAX_TERMS => {
                return Err(too_many_terms());
            }
            Terms::First(count) | Terms::AtMost(count) => count,
            Terms::Nth(_) => 1,
        };
        let (first, is_egf) = (query.first_degree(), query.egf || self.explanation.is_egf);
        if let Some((_, error)) =
            self.hole.as_ref().filter(|(index, _)| &first + count > (*index).into())
        {
            return Err(error.clone());
        }
        let zeros = usize::try_from((-&first).clamp(Integer::ZERO, count.into())).unwrap_or(count);
        let (relation, initial) = self.sequence(is_egf);
        let mut coefficients =
            job(&relation, &initial, &first.try_into().unwrap_or_default(), count - zeros)?;
        prepend_zeros(&mut coefficients, zeros);
        let about = Expansion {
            coefficients: Vec::new(),
            is_whole: false,
            is_egf,
            variables: vec!["x".into()],
            warnings: self.explanation.warnings.clone(),
        };
        Ok(Answer { terms: coefficients, about })
    }

    pub(crate) fn exact(&self, query: &Query, monitor: Monitor) -> Result<Answer<Vec<Rational>>> {
        self.expand(
            query,
            |relation, initial, first, count| relation.exact(initial, first, count, monitor),
            |terms, zeros| drop(terms.splice(..0, vec![Rational::ZERO; zeros])),
        )
    }

    /// Where a step divides by a factor of the modulus, the exact terms are reduced, if they are cheap.
    pub(crate) fn modular(
        &self,
        ring: Modulo,
        query: &Query,
        monitor: Monitor,
    ) -> Result<Answer<Residues>> {
        self.expand(
            query,
            |relation, initial, first, count| {
                let direct = ring
                    .rationals(initial)
                    .and_then(|initial| relation.modular(ring, &initial, first, count));
                match direct {
                    Err(error)
                        if error.kind() == ErrorKind::Division
                            && relation.is_cheap(first, count) =>
                    {
                        relation.reduced(ring, initial, first, count, monitor)
                    }
                    settled => settled,
                }
            },
            Residues::prepend_zeros,
        )
    }
}

impl Equation {
    fn next(&self, earlier: &[Rational]) -> Result<Rational> {
        let (n, leading) = (earlier.len(), value(&self.coefficients[0], earlier.len()));
        let lagged = self.coefficients[1..]
            .iter()
            .zip(earlier.iter().rev())
            .map(|(c, term)| value(c, n) * term);
        let added = self.added.iter().map(|(base, p)| value(p, n) * base.pow(n as isize));
        let total = lagged.chain(added).fold(Rational::ZERO, |total, part| total + part);
        if leading.is_zero() { Err(undetermined(n)) } else { Ok(-total / leading) }
    }

    /// The equation at `n`, less `base` times that at `n − 1`, lowers the degree of the `p` that goes with `base`.
    /// The leading coefficient stays as it is.
    fn homogeneous(&self) -> Vec<Vec<Rational>> {
        let mut coefficients = self.coefficients.clone();
        for base in self.added.iter().flat_map(|(base, p)| std::iter::repeat_n(base, p.len())) {
            coefficients.push(Vec::new());
            for lag in (1..coefficients.len()).rev() {
                coefficients[lag] = sum(
                    &coefficients[lag],
                    &product(&[-base], &shifted(&coefficients[lag - 1], -1)),
                );
            }
        }
        coefficients
    }
}
