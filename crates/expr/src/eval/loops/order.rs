//! Bounds on the lowest degree of a term, over a whole tail of its index.
//!
//! They hold for the exact term. A residue shows that a number is not zero, but never that it is: what
//! vanishes modulo `m` may yet be divided by `m`. Where constants cancel as residues, the bound does rely on
//! that, and the run is steered by it.

use crate::eval::evaluator::Evaluator;
use crate::eval::value::Value;
use crate::graph::indexed::{Domain, Form, Growth, Interval, Loop, Tail, Term};
use crate::modulo::{Modulo, Number};
use crate::text::syntax::{Fold, Function};

type Near = (Number, Growth);

#[derive(Clone, Default)]
pub(super) struct Order {
    /// The lowest degree. An upper bound also shows that the term is not zero.
    pub degree: Interval,
    /// A constant `c` that no index changes, and a bound `b ≥ 1`, such that the term is `c + O(x^b)`.
    pub near: Option<Near>,
}

impl Order {
    /// Each part adds what it shows to the other.
    fn new(mut degree: Interval, near: Option<Near>) -> Self {
        let mut near = near.filter(|&(_, bound)| Interval::from(bound).is_at_least(1));
        match near {
            Some((ref constant, _)) if *constant != Number::ZERO => {
                degree = Interval::between(0, 0)
            }
            _ if degree.is_at_least(1) => near = degree.low.map(|low| (Number::ZERO, low)),
            Some((_, bound)) => degree.low = Some(bound),
            None => {}
        }
        Self { degree, near }
    }

    fn of_value(value: &Value) -> Self {
        let known = value.precision.map_or(Growth::ENDLESS, Growth::constant);
        let Some(first) = value.terms.first() else {
            return Self::new(Interval::at_least(known), None);
        };
        let next = value.terms.nonzero_from(1).map_or(known, |gap| Growth::constant(gap as i128));
        Self::new(
            Interval::between(value.start, value.start),
            (value.start == 0).then_some((first, next)),
        )
    }
}

impl Evaluator<'_> {
    pub(super) fn order(&mut self, term: &Term, tail: &Tail) -> Order {
        let ring = self.ring;
        let join =
            |a: Option<Near>, b: Option<Near>, constant: fn(_, &Number, &Number) -> Number| {
                let ((a, first), (b, second)) = (a?, b?);
                Some((constant(ring, &a, &b), first.min(second)?))
            };
        let is_small = |(constant, _): &Near| *constant == Number::ZERO;
        match term.form() {
            Form::X => Order::new(Interval::between(1, 1), None),
            Form::Operand(id) => Order::of_value(&self.loops.operands[id]),
            Form::Sum(terms) if !term.is_scalar() => {
                let varying_before = self.loops.varying_constants;
                let orders: Vec<_> = terms.iter().map(|term| self.order(term, tail)).collect();
                let low =
                    orders.iter().map(|order| order.degree.low).reduce(|a, b| a?.min(b?)).flatten();
                // A term that is lower than all the others cannot cancel.
                let is_lowest = |&(at, high): &(usize, Growth)| {
                    orders.iter().enumerate().all(|(other, order)| {
                        other == at || order.degree.low.is_some_and(|low| high.is_below(low))
                    })
                };
                let mut highs = orders
                    .iter()
                    .enumerate()
                    .filter_map(|(at, order)| Some((at, order.degree.high?)));
                let near = orders
                    .iter()
                    .map(|order| order.near.clone())
                    .reduce(|a, b| join(a, b, Modulo::sum))
                    .flatten();
                if let Some((_, bound)) = near.as_ref().filter(|near| is_small(near))
                    && !orders.iter().all(|order| order.near.as_ref().is_some_and(is_small))
                {
                    self.decisions.steer(bound.least());
                    self.decisions.is_steered_late |=
                        self.loops.varying_constants != varying_before;
                }
                Order::new(
                    Interval { low, high: highs.find(is_lowest).map(|(_, high)| high) },
                    near,
                )
            }
            Form::Product(factors) if !term.is_scalar() => factors.iter().fold(
                Order::new(Interval::default(), Some((Number::ONE, Growth::ENDLESS))),
                |a, factor| {
                    let b = self.order(factor, tail);
                    let near = join(a.near, b.near, Modulo::product).filter(|near| !is_small(near));
                    Order::new(a.degree.plus(b.degree), near)
                },
            ),
            Form::Power(base, exponent) if !term.is_scalar() => {
                let base = self.order(base, tail);
                let exponent = tail.interval(&mut self.loops.indices, exponent);
                let near = match (base.near, exponent.integer().and_then(|k| i64::try_from(k).ok()))
                {
                    (_, Some(0)) => Some((Number::ONE, Growth::ENDLESS)),
                    (Some(near), _) if near.0 == Number::ONE => Some(near),
                    (Some((constant, bound)), Some(k)) => {
                        self.raised(&constant, k).ok().map(|power| (power, bound))
                    }
                    _ => None,
                };
                Order::new(base.degree.times(exponent), near.filter(|near| !is_small(near)))
            }
            Form::Call(function, terms) => self.order_of_call(*function, terms, tail),
            Form::Loop(looped) if !term.is_scalar() => self.order_of_loop(looped, tail),
            _ => {
                let value = tail.is_fixed(term).then(|| self.scalar(term).ok()).flatten();
                if let Some(value) = value.filter(|value| *value != Number::ZERO) {
                    self.loops.varying_constants += usize::from(term.free() != 0);
                    return Order::new(Interval::default(), Some((value, Growth::ENDLESS)));
                }
                let degree = match tail.interval(&mut self.loops.indices, term).integer() {
                    Some(0) => Interval::at_least(Growth::ENDLESS),
                    _ if tail.is_nonzero(&mut self.loops.indices, term) => Interval::between(0, 0),
                    _ => Interval::at_least(Growth::ZERO),
                };
                Order::new(degree, None)
            }
        }
    }

    /// Each is bounded where it is defined.
    fn order_of_call(&mut self, function: Function, terms: &[Term], tail: &Tail) -> Order {
        let (f, first) = (self.order(&terms[0], tail), Growth::constant(1));
        let positive = if f.degree.is_at_least(1) { f.degree } else { Interval::at_least(first) };
        let shifted =
            |by: i128| Interval { high: None, ..f.degree.plus(Interval::between(by, by)) };
        match function {
            Function::Exp | Function::Cos | Function::Cosh | Function::Mset | Function::Pset => {
                Order::new(Interval::default(), positive.low.map(|low| (Number::ONE, low)))
            }
            Function::Log => {
                Order::new(Interval::at_least(f.near.map_or(first, |(_, bound)| bound)), None)
            }
            Function::Diff if f.degree.is_at_least(0) && !f.degree.is_at_least(1) => {
                Order::new(Interval::at_least(Growth::ZERO), None)
            }
            Function::Diff => Order::new(shifted(-1), None),
            Function::Int => Order::new(shifted(1), None),
            Function::Compose => match self.order(&terms[1], tail).degree {
                inner if inner.is_at_least(1) => {
                    let near = f.near.and_then(|(constant, bound)| {
                        Some((constant, Interval::from(bound).times(inner).low?))
                    });
                    Order::new(f.degree.times(inner), near)
                }
                inner if inner.is_at_least(0) && f.degree.is_at_least(0) => {
                    Order::new(Interval::at_least(Growth::ZERO), None)
                }
                _ => Order::default(),
            },
            _ if function.starts_at_zero() => Order::new(positive, None),
            _ => Order::default(),
        }
    }

    fn order_of_loop(&mut self, Loop { fold, level, domain, body }: &Loop, tail: &Tail) -> Order {
        let [values, count] = tail.domain(&mut self.loops.indices, domain);
        if count.integer() == Some(0) {
            let identity = self.ring.word((*fold == Fold::Product).into());
            return Order::new(Interval::default(), Some((identity, Growth::ENDLESS)));
        }
        let each = self.order(body, &tail.with(*level, values));
        if *fold == Fold::Sum {
            return Order::new(Interval { high: None, ..each.degree }, None);
        }
        // The first factor is often the only one of another form, as with 1 + x^k at k = 0.
        if let (None, Domain::Between(_), Some(low)) = (
            each.degree.high,
            domain,
            values.low.filter(|low| Interval::from(*low).integer().is_some()),
        ) {
            let later = Interval { low: low.plus(Growth::constant(1)), ..values };
            if [low.into(), later]
                .iter()
                .all(|&part| self.order(body, &tail.with(*level, part)).degree.integer() == Some(0))
            {
                return Order::new(Interval::between(0, 0), None);
            }
        }
        Order::new(
            count.times(each.degree),
            each.near.filter(|(constant, _)| *constant == Number::ONE),
        )
    }
}

#[cfg(test)]
mod tests {
    use fpseries::Ring;

    use super::*;
    use crate::eval::Purpose;
    use crate::graph::Op;
    use crate::program::formula_of;

    /// Each with a degree that the bound for `k ≥ 7` must reach.
    const BODIES: [(&str, i128); 14] = [
        ("k*x^k/(k+x)", 7),
        ("(k+x)*x^k/k", 7),
        ("x^k/(k+1+x)", 7),
        ("x^(k^2)/(x^k - x^(2*k))", 42),
        ("(exp(k*x) - 1)^k", 7),
        ("((1+x)^k - 1)^k/k", 7),
        ("log(1 + x^k)/x^3", 4),
        ("diff(sin(x^k))", 6),
        ("int(x^k/(1 - k*x))", 8),
        ("prod(i=1, k, 1 - (1-x)^i)", 7),
        ("x^k*sum(i=k, 2*k, x^i/(i+x))", 14),
        ("compose(x + k*x^2, x^k)", 7),
        ("(2+x^k)*(5+x^k)*x^k/10", 7),
        ("x^k/QPochhammer(x, x, k)", 7),
    ];

    #[test]
    fn a_bound_from_any_modulus_holds_for_the_exact_term() {
        for (body, reach) in BODIES {
            let formula = formula_of(&format!("sum(k=1, oo, {body})"));
            let Op::Loop(term, _) = &formula.graph.nodes[formula.root].op else { panic!("{body}") };
            let Form::Loop(Loop { body: term, .. }) = term.form() else { panic!("{body}") };
            let evaluator = |modulus| {
                Evaluator::new(
                    &formula,
                    Modulo::Wide(Ring::new(modulus).unwrap()),
                    Purpose::Residues,
                )
            };
            let mut exact = evaluator((1 << 61) - 1);
            exact.terms = 200;
            for (modulus, k) in
                [2, 7, 10, 998_244_353].into_iter().flat_map(|m| (7..15).map(move |k| (m, k)))
            {
                let mut own = evaluator(modulus);
                (own.loops.indices.values[0], exact.loops.indices.values[0]) = (k, k);
                let Ok(value) = exact.body(term) else { panic!("{body}") };
                for tail in [Tail::from(0, 7, 1), Tail::from(0, k, 1), Tail::default()] {
                    let low = own.order(term, &tail).degree.low.and_then(Growth::least);
                    assert!(low <= Some(value.start), "{body} at {k} mod {modulus}: {low:?}");
                    assert!(modulus < 11 || low >= Some(reach), "{body} at {k}: {low:?}");
                }
            }
        }
    }
}
