//! The functions of lazy series, each defined by its equation in the primitive operations.

use super::graph::Graph;
use super::node::{Deferred, Guard, Op};
use super::product::Product;
use super::terms::Id;
use crate::domain::{Algebra, Element};
use crate::modular::Exponent;
use crate::series::Leading;
use crate::series::polya::Weights;
use crate::series::trig::{Function, Kind};
use crate::support::terms::{trimmed, valuation};
use crate::support::tuning::POWER_CHAIN_MAX;
use crate::{Error, Result, product};

/// With no factor of the modulus below this, a logarithm is taken to go on for long enough.
const LARGE_CHARACTERISTIC: usize = 1 << 24;

/// The most bits of an exponent that is raised to by products.
const CHAIN_BITS_MAX: usize = 256;

impl<T: Element> Graph<T> {
    /// The series `f` that equals `define(f)`, which needs only earlier terms of it.
    fn fix(&mut self, define: impl FnOnce(&mut Self, Id) -> Id) -> Id {
        let link = self.push(Op::Link { name: None, target: None, constant: None });
        let target = define(self, link);
        self.nodes[link].op = Op::Link { name: None, target: Some(target), constant: None };
        self.nodes[link].is_recursive = self.nodes[target].is_recursive;
        target
    }

    fn one(&mut self) -> Id {
        self.known(vec![T::ONE], true)
    }

    pub(super) fn monomial(&mut self, f: Id, factor: T, shift: usize) -> Id {
        self.push(Op::Monomial { f, factor, shift })
    }

    /// `a + b` or `a − b`.
    fn signed_sum(&mut self, a: Id, b: Id, plus: bool) -> Id {
        self.push(if plus { Op::Add(a, b) } else { Op::Sub(a, b) })
    }

    /// The one term of a node that is an exact monomial.
    pub(super) fn as_monomial(&self, id: Id) -> Option<(T, usize)> {
        let terms = matches!(self.nodes[id].op, Op::Known { exact: true })
            .then(|| trimmed(&self.terms.of[id]))?;
        valuation(terms).filter(|&v| v + 1 == terms.len()).map(|v| (terms[v].clone(), v))
    }

    pub(super) fn mul(&mut self, a: Id, b: Id) -> Id {
        let is_known = |id: Id| matches!(self.nodes[id].op, Op::Known { .. });
        let rank =
            |id: Id| (self.as_monomial(id).is_some(), is_known(id), !self.nodes[id].is_recursive);
        let (a, b) = if rank(a) > rank(b) { (b, a) } else { (a, b) };
        let (_, is_known, is_safe) = rank(b);
        match self.as_monomial(b) {
            Some((factor, shift)) => self.monomial(a, factor, shift),
            None => self.push(Op::Product(Box::new(Product::new([a, b], is_known, is_safe)))),
        }
    }

    pub(super) fn div(&mut self, a: Id, b: Id) -> Id {
        let kind = Deferred::Quotient { dividend: a, presumed: 0, is_blocked: false };
        self.push(Op::Deferred { f: b, kind, zeros: 0, expansion: None })
    }

    pub(super) fn inv(&mut self, f: Id) -> Id {
        let one = self.one();
        self.div(one, f)
    }

    pub(super) fn int(&mut self, f: Id, constant: T, guard: Option<Guard>) -> Id {
        self.push(Op::Int { f, constant, guard, reciprocals: None })
    }

    /// The `g` with constant term 1 and `g′ = slope · g`.
    fn grow(&mut self, slope: Id, guard: Option<Guard>) -> Id {
        self.fix(|graph, g| {
            let derivative = graph.mul(slope, g);
            graph.int(derivative, T::ONE, guard)
        })
    }

    pub(super) fn exp(&mut self, f: Id) -> Id {
        let slope = self.push(Op::Diff(f));
        self.grow(slope, Some(Guard { function: "exp", argument: f, expected: 0 }))
    }

    /// `f′ / denominator`.
    fn slope_over(&mut self, f: Id, denominator: Id) -> Id {
        let slope = self.push(Op::Diff(f));
        self.div(slope, denominator)
    }

    pub(super) fn log(&mut self, f: Id) -> Id {
        let slope = self.slope_over(f, f);
        self.int(slope, T::ZERO, Some(Guard { function: "log", argument: f, expected: 1 }))
    }

    fn one_plus_square(&mut self, f: Id, plus: bool) -> Id {
        let (one, square) = (self.one(), self.mul(f, f));
        self.signed_sum(one, square, plus)
    }

    pub(super) fn trig(&mut self, f: Id, function: Function, kind: Kind) -> Id {
        let guard = Some(Guard { function: function.name(kind), argument: f, expected: 0 });
        let circular = kind == Kind::Circular;
        let slope = self.push(Op::Diff(f));
        let sign = if circular { self.terms.ring.minus_one() } else { T::ONE };
        // The chain rule: constant + ∫ f′·derivative.
        let chain = |graph: &mut Self, derivative: Id, constant: T| {
            let product = graph.mul(slope, derivative);
            graph.int(product, constant, guard)
        };
        match function {
            Function::Sin | Function::Cos => {
                let mut sin = f;
                let cos = self.fix(|graph, cos| {
                    sin = chain(graph, cos, T::ZERO);
                    let derivative = graph.monomial(sin, sign, 0);
                    chain(graph, derivative, T::ONE)
                });
                if let Function::Sin = function { sin } else { cos }
            }
            Function::Tan => self.fix(|graph, tan| {
                let derivative = graph.one_plus_square(tan, circular);
                chain(graph, derivative, T::ZERO)
            }),
            Function::Atan | Function::Asin => {
                let is_atan = matches!(function, Function::Atan);
                let sum = self.one_plus_square(f, circular == is_atan);
                let denominator = if is_atan { sum } else { self.root_of_unit(sum, 2) };
                let derivative = self.div(slope, denominator);
                self.int(derivative, T::ZERO, guard)
            }
        }
    }

    /// The derivative of `Σ weight(k)/k · F(x^k)`, given that of `F`.
    fn polya_slope(&mut self, slope: Id, weights: Weights) -> Id {
        let pointed = self.monomial(slope, T::ONE, 1);
        let sum = self.push(Op::Inflations { f: pointed, weights, ahead: Vec::new() });
        self.push(Op::Lower { f: sum, shift: 1, exact: false })
    }

    pub(super) fn sets(&mut self, f: Id, function: &'static str, weights: Weights) -> Id {
        let slope = self.push(Op::Diff(f));
        let slope = self.polya_slope(slope, weights);
        self.grow(slope, Some(Guard { function, argument: f, expected: 0 }))
    }

    pub(super) fn cycles(&mut self, f: Id) -> Id {
        let one = self.one();
        let one_minus_f = self.signed_sum(one, f, false);
        let slope = self.slope_over(f, one_minus_f);
        let slope = self.polya_slope(slope, Weights::Totients);
        self.int(slope, T::ZERO, Some(Guard { function: "cyc", argument: f, expected: 0 }))
    }

    pub(super) fn pow(&mut self, f: Id, exponent: Exponent) -> Id {
        if exponent.denominator() == 1 && exponent.magnitude() <= POWER_CHAIN_MAX {
            return self.by_chain(f, &exponent);
        }
        self.push(Op::Deferred { f, kind: Deferred::Power(exponent), zeros: 0, expansion: None })
    }

    /// `f` to the power of the exponent's numerator.
    fn by_chain(&mut self, f: Id, exponent: &Exponent) -> Id {
        if exponent.is_zero() {
            return self.one();
        }
        let power = product::power(&f, exponent, |&a, &b| Ok(self.mul(a, b)))
            .expect("adding a node cannot fail");
        if exponent.is_negative() { self.inv(power) } else { power }
    }

    /// The root `g` of a series with constant term 1, from
    /// `g − 1 = (f − 1)/(1 + g + … + g^(degree−1))`.
    fn root_of_unit(&mut self, f: Id, degree: u64) -> Id {
        let (one, tail) = (self.one(), self.push(Op::Lower { f, shift: 1, exact: false }));
        self.fix(|graph, g| {
            let (mut sum, mut power) = (one, g);
            for bit in (0..degree.ilog2()).rev() {
                let doubling = graph.push(Op::Add(one, power));
                (sum, power) = (graph.mul(sum, doubling), graph.mul(power, power));
                if degree >> bit & 1 == 1 {
                    (sum, power) = (graph.push(Op::Add(sum, power)), graph.mul(power, g));
                }
            }
            let quotient = graph.div(tail, sum);
            let shifted = graph.monomial(quotient, T::ONE, 1);
            graph.push(Op::Add(one, shifted))
        })
    }

    /// Builds a deferred operation, now that its operand is known to have this valuation.
    pub(super) fn expand(&mut self, id: Id, v: usize) -> Result<()> {
        let Op::Deferred { f, ref kind, .. } = self.nodes[id].op else { return Ok(()) };
        let built = match kind.clone() {
            Deferred::Quotient { dividend, .. } => self.expand_quotient(dividend, f, v)?,
            Deferred::Power(exponent) => self.expand_power(f, v, &exponent)?,
        };
        if let Op::Deferred { expansion, .. } = &mut self.nodes[id].op {
            *expansion = Some(built);
        }
        Ok(())
    }

    /// With `b = x^v·(c + x·tail)`, the quotient is `(a/x^v − x·tail·q)/c`.
    fn expand_quotient(&mut self, a: Id, b: Id, v: usize) -> Result<Id> {
        let inverse = self.terms.ring.inv(&self.terms.of[b][v])?;
        let a = if v == 0 { a } else { self.push(Op::Lower { f: a, shift: v, exact: true }) };
        let tail = match self.nodes[b].op {
            Op::Known { exact } => self.known(self.terms.of[b][v + 1..].to_vec(), exact),
            _ => self.push(Op::Lower { f: b, shift: v + 1, exact: false }),
        };
        Ok(self.fix(|graph, q| {
            let product = graph.push(Op::Product(Box::new(Product::new(
                [q, tail],
                matches!(graph.nodes[tail].op, Op::Known { .. }),
                false,
            ))));
            let shifted = graph.monomial(product, T::ONE, 1);
            let difference = graph.push(Op::Sub(a, shifted));
            graph.monomial(difference, inverse, 0)
        }))
    }

    fn expand_power(&mut self, f: Id, v: usize, exponent: &Exponent) -> Result<Id> {
        let ring = self.terms.ring;
        let leading = self.terms.of[f][v].clone();
        let degree = exponent.denominator();
        let small_characteristic = ring.has_factor_below(LARGE_CHARACTERISTIC);
        if small_characteristic && exponent.bits().len() > CHAIN_BITS_MAX {
            return Err(Error::Unsupported(
                "a lazy power past 2^256 for a modulus with a small factor",
            ));
        }
        if degree == 1 && small_characteristic {
            return Ok(self.by_chain(f, exponent));
        }
        let (Ok(inverse), Ok(residue)) = (ring.inv(&leading), ring.of_exponent(exponent)) else {
            return Err(Error::Unsupported(
                "a lazy root, unless its degree and the first non-zero term are units",
            ));
        };
        let raised = Leading { coefficient: leading, valuation: v }.pow(ring, exponent)?;
        let lowered = self.push(Op::Lower { f, shift: v, exact: false });
        let unit = self.monomial(lowered, inverse, 0);
        let power = if small_characteristic || (degree == 2 && exponent.magnitude() == 1) {
            let root = self.root_of_unit(unit, degree);
            self.by_chain(root, exponent)
        } else {
            let logarithmic = self.slope_over(unit, unit);
            let slope = self.monomial(logarithmic, residue, 0);
            self.grow(slope, None)
        };
        Ok(self.monomial(power, raised.coefficient, raised.valuation))
    }
}
