//! Which solution a system has: an unstated first term is 0 if that fits, and otherwise the only rational
//! number that does.

use super::planner::{Obstacle, Planner};
use super::residuals::Equations;
use crate::eval::stop::Run;
use crate::eval::witness::Witness;
use crate::graph::{Place, Script, System};
use crate::modulo::Modulo;
use crate::modulo::low_word;
use crate::{Error, ErrorKind, Rational, Result, Warning};

/// The precisions that are tried, while a term stays undetermined.
const PRECISIONS: [usize; 3] = [20, 56, 160];

/// The most unstated first terms for which every mixture of choices is tried.
const MIXED_MAX: usize = 4;

/// A value to try for each unstated first term, or `None` to solve for it.
type Guess = Vec<Option<Rational>>;

pub(super) fn plan(witness: Witness, system: &System) -> Result<Script> {
    let mut failure = None;
    for precision in PRECISIONS {
        let inputs = |evaluator: &mut crate::eval::evaluator::Evaluator| {
            system
                .inputs
                .iter()
                .map(|&id| evaluator.with_terms(id, precision))
                .collect::<Run<Vec<_>>>()
        };
        let equations = Equations::new(
            &witness.formula.graph,
            system,
            witness.run(inputs).map_err(|stop| stop.into_error().without_residues())?,
        );
        match (Start { witness, equations: &equations, precision }).choose() {
            Ok(script) => return Ok(script),
            Err(obstacle @ (Obstacle::Free(_) | Obstacle::Irregular)) => {
                failure = Some(explain(&equations, obstacle))
            }
            Err(obstacle) => return Err(explain(&equations, obstacle)),
        }
    }
    Err(failure.expect("a precision was tried"))
}

struct Start<'a> {
    witness: Witness<'a>,
    equations: &'a Equations<'a>,
    precision: usize,
}

impl Start<'_> {
    fn unstated(&self) -> Vec<Place> {
        let system = self.equations.system;
        (0..system.names.len())
            .filter(|&unknown| system.stated_constant(unknown).is_none())
            .map(|unknown| Place { unknown, degree: 0 })
            .collect()
    }

    /// Where one equation allows a term several values, the later ones may contradict all but one.
    fn attempt(&self, guess: &Guess) -> std::result::Result<Script, Obstacle> {
        let outcome = self.run(guess, None);
        let Err(Obstacle::Values(place, values)) = &outcome else { return outcome };
        let branches = values.iter().map(|value| self.run(guess, Some((*place, value))));
        let open: Vec<_> =
            branches.filter(|branch| !matches!(branch, Err(Obstacle::Contradiction(_)))).collect();
        match <[_; 1]>::try_from(open) {
            Ok([Ok(script)]) => Ok(script),
            _ => outcome,
        }
    }

    fn run(
        &self,
        guess: &Guess,
        branch: Option<(Place, &Rational)>,
    ) -> std::result::Result<Script, Obstacle> {
        let stated = self.equations.stated(Modulo::Wide(self.witness.ring))?;
        let known = stated.iter().map(|(&place, term)| (place, low_word(term))).collect();
        let script = Script { precision: self.precision, ..Script::default() };
        let mut planner =
            Planner { witness: self.witness, equations: self.equations, known, script };
        for (place, value) in self.unstated().into_iter().zip(guess) {
            if let Some(value) = value {
                planner.choose(place, value.clone())?;
            }
        }
        if let Some((place, value)) = branch {
            planner.choose(place, value.clone())?;
        }
        planner.run()
    }

    fn choose(&self) -> std::result::Result<Script, Obstacle> {
        let (unstated, mut failures) = (self.unstated(), Vec::new());
        let (count, options) = (unstated.len(), [Some(Rational::ZERO), None, Some(Rational::ONE)]);
        let mixed = |code: usize| {
            (0..count).rev().map(|at| options[code / 3usize.pow(at as u32) % 3].clone()).collect()
        };
        let guesses: Vec<Guess> = match count {
            1 => options[..2].iter().map(|option| vec![option.clone()]).collect(),
            ..=MIXED_MAX => (0..3usize.pow(count as u32)).map(mixed).collect(),
            _ => options.iter().map(|option| vec![option.clone(); count]).collect(),
        };
        for guess in &guesses {
            match self.attempt(guess) {
                Ok(script) => return Ok(Script { warnings: self.warnings(guess), ..script }),
                Err(Obstacle::Undefined(error))
                    if matches!(error.kind(), ErrorKind::Limit | ErrorKind::OutOfMemory) =>
                {
                    return Err(error.into());
                }
                Err(Obstacle::Values(place, values)) if values.is_empty() => {
                    failures.push(Obstacle::Values(place, values))
                }
                Err(unfit @ (Obstacle::Undefined(_) | Obstacle::Contradiction(_))) => {
                    failures.push(unfit)
                }
                Err(open) => return Err(open),
            }
        }
        // A root or a logarithm cannot be taken at a random first term, so short fractions are tried.
        if let (&[place], Some(Obstacle::Undefined(_))) = (&unstated[..], failures.last()) {
            let mut candidates: Vec<_> = (-27..=27)
                .flat_map(|n| [1, 2, 3, 4, 8, 9].map(|d| Rational::from(n) / Rational::from(d)))
                .collect();
            candidates.sort();
            candidates.dedup();
            let fits = |value: &Rational| {
                !matches!(
                    self.attempt(&vec![Some(value.clone())]),
                    Err(Obstacle::Undefined(_) | Obstacle::Contradiction(_))
                )
            };
            candidates.retain(|value| !value.is_zero() && fits(value));
            match &candidates[..] {
                [] => {}
                [only] => return self.attempt(&vec![Some(only.clone())]),
                _ => return Err(Obstacle::Values(place, candidates)),
            }
        }
        let telling =
            failures.iter().rposition(|failure| !matches!(failure, Obstacle::Undefined(_)));
        Err(failures.swap_remove(telling.unwrap_or(0)))
    }

    /// One for each first term that was taken as zero, and could have been anything.
    fn warnings(&self, guess: &Guess) -> Vec<Warning> {
        let mut warnings = Vec::new();
        for (at, place) in
            self.unstated().into_iter().enumerate().filter(|&(at, _)| guess[at].is_some())
        {
            let mut other = guess.clone();
            // A square, so that the equations may take its root.
            other[at] = Some(Rational::from(1009 * 1009));
            if self.attempt(&other).is_ok() {
                let (name, span) = self.equations.name(place.unknown);
                let taken = guess[at].clone().unwrap_or_default();
                let message = format!(
                    "the equations allow any {name}(0), and {taken} was taken; to choose it, add a statement such as {name}(0) = 2"
                );
                warnings
                    .push(Warning::new(message, span).settled_by(format!("{name}(0) = {taken}")));
            }
        }
        warnings
    }
}

/// Nobody would type more primes than this, so no error suggests it.
pub(super) const STATED_DEGREE_MAX: usize = 32;

/// How a program states a term.
pub(super) fn condition(name: &str, degree: usize) -> String {
    format!("{name}{}(0)", "'".repeat(degree))
}

fn explain(equations: &Equations, obstacle: Obstacle) -> Error {
    let (first, span) = equations.name(0);
    let named = |Place { unknown, degree }: Place| {
        let (name, span) = equations.name(unknown);
        (format!("the term of x^{degree} in {name}"), condition(name, degree), span)
    };
    match obstacle {
        Obstacle::Undefined(error) => error.without_residues(),
        Obstacle::Contradiction(row) => {
            let advice = if equations.system.conditions.is_empty() {
                ""
            } else {
                ", with the values that are stated"
            };
            let name = equations.system.names.get(row.equation).map_or(first, |(name, _)| name);
            Error::no_answer(format!("this does not determine {name}: there is no solution, since the sides cannot agree in the term of x^{}{advice}", row.degree)).at(span)
        }
        Obstacle::Values(place, values) => {
            let (term, condition, span) = named(place);
            let shown: Vec<_> = values.iter().take(6).map(Rational::to_string).collect();
            Error::no_answer(match values.last() {
                Some(value) => format!("there are several solutions: {term} may be {}; choose one by stating {condition}{}", shown.join(" or "),
                    if place.degree < 2 { format!(", as in {condition} = {value}") } else { format!(", which is {}! times it", place.degree) }),
                None => format!("there is no solution: no short fraction fits {term}; if a long one does, state {condition}"),
            })
            .at(span)
        }
        Obstacle::Free(place) => {
            let (term, condition, span) = named(place);
            let advice = match place.degree {
                ..=STATED_DEGREE_MAX => format!("; state it, as in {condition} = 1"),
                _ => String::new(),
            };
            Error::no_answer(format!("the equations do not determine {term}{advice}")).at(span)
        }
        Obstacle::Irregular => {
            let message = "not supported: equations whose leading terms cancel each other, or whose terms do not follow one for one";
            Error::new(ErrorKind::Unsupported, message).at(span)
        }
    }
}
