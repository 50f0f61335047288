//! Whether a run modulo `m` can have taken a residue of zero for a true zero.
//!
//! Reduction modulo `m` respects every step but two kinds. A quotient, a root or a remainder is
//! steered by its operand's first or last term, which may have vanished. And `exp`, `int` and their
//! kin divide by indices, so that from the smallest factor of `m` on their terms may have no
//! residue; a vanished term that multiplies one of those is not nothing.
//!
//! If each such step saw the first term that its operand truly has, then it kept the precision that
//! the exact evaluation keeps, and each of its terms is the exact one reduced. The program's
//! structure proves that for most steps. The rest are questions for a [`Survey`].

use std::collections::{BTreeSet, HashMap, HashSet};

use dashu_base::{Gcd, Signed};

use crate::certify::exact::Survey;
use crate::eval::{Outline, Outlines};
use crate::graph::{Formula, Id, Op};
use crate::interface::progress::Monitor;
use crate::modulo::Modulo;
use crate::text::syntax::{Binary, Function};
use crate::{Natural, Rational, Result};

/// A degree below all that an evaluation can reach.
const BOTTOM: i128 = -(1 << 122);

/// What is left of a result when a question is answered with no.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Doubt {
    /// It is right for the residues of the operands, and stands if there is no exact result.
    Steered,
    /// It has lost terms that a division by a factor of the modulus would have brought back.
    Divided,
}

/// What the run saw of an operand.
#[derive(Clone, Copy, Debug)]
enum Claim {
    /// No term lies below the first non-zero residue.
    FirstTerm,
    /// No term lies above the last.
    LastTerm,
    /// It is a polynomial with just these terms.
    AllTerms,
    /// It has one term.
    Monomial,
}

#[derive(Clone, Copy, Debug)]
struct Question {
    step: Id,
    operand: Id,
    claim: Claim,
    doubt: Doubt,
}

pub(super) struct Audit<'a> {
    program: &'a Formula,
    ring: Modulo,
    seen: &'a Outlines,
    /// For each step, a degree below which the structure shows every term to be zero.
    floors: HashMap<Id, i128>,
    questions: Vec<Question>,
}

impl<'a> Audit<'a> {
    /// Audits a run that gave the terms below `x^end`.
    pub(super) fn new(program: &'a Formula, ring: Modulo, seen: &'a Outlines, end: i128) -> Self {
        let graph = &program.graph;
        let mut steps = graph.below(&[program.root], |_| true);
        for id in steps.clone() {
            if let Op::Solution { system, .. } = graph.nodes[id].op
                && !steps.contains(&graph.systems[system].body[0])
            {
                steps.extend(&graph.systems[system].body);
            }
        }
        let mut audit = Self { program, ring, seen, floors: HashMap::new(), questions: Vec::new() };
        let mut highest = end - 1;
        for &id in &steps {
            audit.floors.insert(id, audit.floor(id).clamp(BOTTOM, -BOTTOM));
            highest = highest.saturating_add(audit.descent(id));
            audit.question_steering(id);
        }
        if steps.iter().any(|&id| divides_by_index(&graph.nodes[id].op))
            && ring.may_have_factor_up_to(highest)
        {
            audit.question_divisions(&steps);
        }
        audit
    }

    pub(super) fn operands_in_doubt(&self) -> impl Iterator<Item = Id> {
        self.questions.iter().map(|question| question.operand)
    }

    /// The gravest doubt that the survey does not lift, and its step.
    pub(super) fn verdict(
        &self,
        survey: &mut Survey,
        monitor: Monitor,
    ) -> Result<Option<(Doubt, Id)>> {
        loop {
            let (mut gravest, mut open) = (None, None);
            for question in &self.questions {
                let found = Some((question.doubt, question.step));
                let truth = survey.sketch.outlines.of.get(&question.operand);
                match truth
                    .map(|truth| question.claim.holds(&self.seen.of[&question.operand], truth))
                {
                    Some(Some(true)) => {}
                    Some(Some(false)) => gravest = gravest.max(found),
                    Some(None) => open = open.max(found),
                    None if survey.sketch.is_short => open = open.max(found),
                    // With no exact value, the residues are all that the operand means.
                    None => {
                        gravest = gravest.max(found.filter(|_| question.doubt == Doubt::Divided))
                    }
                }
            }
            let is_settled = open.map(|(doubt, _)| doubt) <= gravest.map(|(doubt, _)| doubt);
            if is_settled || !survey.deepen(2 * self.seen.longest + 64, monitor)? {
                return Ok(gravest.max(open));
            }
        }
    }

    /// The degree of a step's first non-zero residue, for a divisor or a base that has one.
    fn first_degree(&self, id: Id) -> i128 {
        self.seen.of.get(&id).and_then(Outline::first_degree).unwrap_or(0)
    }

    fn floor(&self, id: Id) -> i128 {
        let floor = |id: &Id| self.floors[id];
        let raised = |degree: i128, exponent: &Rational| {
            let raised = (Rational::from(degree) * exponent).ceil();
            i128::try_from(&raised).unwrap_or(if raised.is_negative() { BOTTOM } else { -BOTTOM })
        };
        match &self.program.graph.nodes[id].op {
            Op::X => 1,
            Op::Number(value) if value.is_zero() => -BOTTOM,
            &Op::Input { index, .. } => self.program.inputs[index].support.start as i128,
            Op::Binary(Binary::Add | Binary::Sub, a, b) => floor(a).min(floor(b)),
            Op::Binary(Binary::Mul, a, b) => floor(a) + floor(b),
            Op::Binary(Binary::Div, a, b) => floor(a) - self.first_degree(*b),
            Op::Pow(base, exponent) if exponent.is_negative() => {
                raised(self.first_degree(*base), exponent)
            }
            Op::Pow(base, exponent) => raised(floor(base), exponent),
            Op::Call(function, operands) => match (function, floor(&operands[0])) {
                (Function::Diff, 0) => 0,
                (Function::Diff, floor) => floor - 1,
                (Function::Int, floor) => floor + 1,
                (Function::Compose, outer @ ..0) => {
                    outer.saturating_mul(self.first_degree(operands[1]).max(1))
                }
                (Function::Compose, _) if floor(&operands[1]) < 0 => BOTTOM,
                (function, _) => function.starts_at_zero().into(),
            },
            _ => 0,
        }
    }

    /// By how much a step can lower the degree of a term.
    fn descent(&self, id: Id) -> i128 {
        let graph = &self.program.graph;
        let op = &graph.nodes[id].op;
        let degree = |id: Id| {
            Some(graph.shape(id))
                .filter(|shape| shape.is_polynomial())
                .map_or(0, |shape| shape.degrees[0].into())
        };
        let own = match op {
            &Op::Binary(Binary::Div, _, operand) => 2 * self.first_degree(operand).abs(),
            Op::Pow(base, exponent) if !is_natural(exponent) => 2 * self.first_degree(*base).abs(),
            Op::Call(Function::Diff, _) => 1,
            Op::Call(Function::Compose, operands) => degree(operands[0]),
            _ if op.needs_polynomials() => graph.operands(op).into_iter().map(degree).sum(),
            _ => 0,
        };
        own + (-self.floors[&id]).max(0)
    }

    /// Adds a question, unless the structure answers it.
    fn ask(&mut self, step: Id, operand: Id, claim: Claim, doubt: Doubt) {
        let Some(seen) = self.seen.of.get(&operand) else { return };
        let floor = self.floors[&operand];
        let degree = i128::from(self.program.graph.shape(operand).degrees[0]);
        let is_proved = match claim {
            Claim::FirstTerm => seen.zeros() <= floor || floor == -BOTTOM,
            Claim::LastTerm => seen.end > degree,
            Claim::AllTerms if seen.precision.is_some() => true,
            Claim::AllTerms | Claim::Monomial => floor == degree && seen.count == Some(1),
        };
        if !is_proved {
            self.questions.push(Question { step, operand, claim, doubt });
        }
    }

    fn question_steering(&mut self, id: Id) {
        let (operand, claim) = match &self.program.graph.nodes[id].op {
            &Op::Binary(Binary::Div, _, divisor) => (divisor, Claim::FirstTerm),
            Op::Pow(base, exponent) if self.is_singular_root(*base, exponent) => {
                (*base, Claim::Monomial)
            }
            Op::Pow(base, exponent) if !is_natural(exponent) => (*base, Claim::FirstTerm),
            Op::Call(Function::Compose, operands) if self.floors[&operands[0]] < 0 => {
                (operands[1], Claim::FirstTerm)
            }
            Op::Call(Function::Quo | Function::Rem, operands) => (operands[1], Claim::LastTerm),
            &Op::PowMod(_, _, modulus) => (modulus, Claim::LastTerm),
            _ => return,
        };
        self.ask(id, operand, claim, Doubt::Steered);
    }

    /// Whether the later terms of a root divide by a non-unit: its degree, or the base's first term.
    fn is_singular_root(&self, base: Id, exponent: &Rational) -> bool {
        let first = self.seen.of.get(&base).and_then(|outline| outline.first.as_ref());
        first.filter(|_| !exponent.is_int()).is_some_and(|(_, leading)| {
            !(exponent.denominator() * Natural::from(leading)).gcd(self.ring.modulus()).is_one()
        })
    }

    /// Questions the operands of each step that multiplies terms which may have no residue.
    fn question_divisions(&mut self, steps: &BTreeSet<Id>) {
        let graph = &self.program.graph;
        // The steps whose unknown terms may have no residue.
        let mut fractional = HashSet::new();
        let mut fractional_systems = HashMap::new();
        for &id in steps {
            let op = &graph.nodes[id].op;
            let operands = graph.operands(op);
            let inherits = match *op {
                Op::Unknown { system, .. } | Op::Solution { system, .. } => {
                    *fractional_systems.entry(system).or_insert_with(|| {
                        let equations = &graph.systems[system];
                        let roots = [&equations.body[..], &equations.inputs].concat();
                        graph
                            .below(&roots, |_| true)
                            .iter()
                            .any(|&id| divides_by_index(&graph.nodes[id].op))
                    })
                }
                _ => operands.iter().any(|operand| fractional.contains(operand)),
            };
            let is_endless =
                self.seen.of.get(&id).is_some_and(|outline| outline.precision.is_some());
            let is_fractional = inherits || (divides_by_index(op) && is_endless);
            match op {
                Op::Call(Function::Int, _) => {
                    self.ask(id, operands[0], Claim::AllTerms, Doubt::Divided)
                }
                Op::Call(Function::Compose, _) if fractional.contains(&operands[1]) => {
                    self.ask(id, operands[0], Claim::AllTerms, Doubt::Divided);
                }
                _ => {}
            }
            let multiplies = !matches!(
                op,
                Op::Binary(Binary::Add | Binary::Sub, ..)
                    | Op::Solution { .. }
                    | Op::Call(Function::Diff, _)
            );
            if is_fractional {
                fractional.insert(id);
                for operand in operands.into_iter().filter(|_| multiplies) {
                    self.ask(id, operand, Claim::FirstTerm, Doubt::Divided);
                }
            }
        }
    }
}

impl Claim {
    /// Whether what was seen agrees with the truth, if enough of that is known.
    fn holds(self, seen: &Outline, truth: &Outline) -> Option<bool> {
        match self {
            Self::FirstTerm if truth.zeros() >= seen.zeros() => Some(true),
            Self::FirstTerm => truth.first.as_ref().map(|_| false),
            Self::LastTerm => Some(truth.end == seen.end),
            Self::AllTerms | Self::Monomial
                if truth.end > seen.end
                    || truth.zeros() < seen.zeros() && truth.first.is_some() =>
            {
                Some(false)
            }
            Self::AllTerms => truth.count.map(|count| seen.count == Some(count)),
            Self::Monomial if seen.count != Some(1) => Some(false),
            Self::Monomial => truth.count.map(|count| count == 1),
        }
    }
}

fn is_natural(exponent: &Rational) -> bool {
    exponent.is_int() && !exponent.is_negative()
}

fn divides_by_index(op: &Op) -> bool {
    matches!(op, Op::Call(function, _) if function.divides_by_index())
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow::Continue;

    use super::*;
    use crate::Query;
    use crate::certify::exact;
    use crate::eval::{Evaluator, Purpose, Roots};

    use crate::program::formula_of;

    #[test]
    fn a_run_is_doubted_just_when_its_terms_are_not_the_exact_ones() {
        use Doubt::*;
        for (text, modulus, expected) in [
            ("1/(1 - x - x^2)", 2, None),
            ("x^2/(x + 5x^2)", 5, None),
            ("x^3/((1 + x)^2 - 1 - 2x)", 2, None),
            ("rem(x^5, 1 + 3x + x^2)", 3, None),
            ("sqrt(1 + 4x)", 7, None),
            ("int(1 + x^2)", 2, None),
            ("x*exp(x)", 11, None),
            ("5x/(5 + x)", 5, Some(Steered)),
            ("x^2/((1 + x)^2 - 1)", 2, Some(Steered)),
            ("(3x + x^2)^(-1)*x^2", 3, Some(Steered)),
            ("quo(2x, 1 + 2x)", 2, Some(Steered)),
            ("sqrt(1 - 4x)", 4, Some(Steered)),
            ("int(3x^2)", 3, Some(Divided)),
            ("5*log(1 + x)", 5, Some(Divided)),
            ("compose(1 + 5x, log(1 + x))", 5, Some(Divided)),
            ("f = x + 5*x*log(1 + f)", 5, Some(Divided)),
        ] {
            let formula = formula_of(text);
            let ring = Modulo::Wide(fpseries::Ring::new(modulus).unwrap());
            let query = Query::first(8);
            let monitor: Monitor = &mut |_| Continue(());
            let mut evaluator = Evaluator::new(&formula, ring, Purpose::Residues);
            let Ok(direct) = evaluator.answer(&query) else { panic!("{text}") };
            let seen = evaluator.into_outlines();
            let audit = Audit::new(&formula, ring, &seen, 8);
            let mut survey =
                Survey::new(&formula, Some(ring), audit.operands_in_doubt(), monitor).unwrap();
            let doubt = audit.verdict(&mut survey, monitor).unwrap().map(|(doubt, _)| doubt);
            let exact = exact::evaluate(&formula, &query, &mut Roots::new(), monitor).unwrap();
            assert_eq!(doubt, expected, "{text}");
            assert_eq!(ring.rationals(&exact) == Ok(direct), doubt.is_none(), "{text}");
        }
    }
}
