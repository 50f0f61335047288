//! Finding the first terms of a system, one decision at a time.
//!
//! The terms that are not yet known take random values. A row that does not then change is a
//! constant, and must be zero. A row that changes with only the next few terms constrains those.

use std::collections::HashMap;

use fpseries::{Modulus, Residue, Ring};

use super::linear::{eliminate, rational_roots};
use super::residuals::{Equations, Residuals};
use crate::eval::stop::Stop;
use crate::eval::witness::Witness;
use crate::graph::{Place, Row, Script, Step};
use crate::interface::coefficients::rational_residue;
use crate::modulo::{Residues, low_word};
use crate::numbers::random_word;
use crate::{Error, ErrorKind, Rational};

/// The unknown terms of each series that are solved for together.
const FRONT: usize = 3;

/// The terms of each series that are found here at least. Equations are often irregular at first.
const REGULAR_FROM: usize = 6;

/// The samples from which a row is found as a function of one term.
const SAMPLES: usize = 40;

/// Why there is no script.
pub(super) enum Obstacle {
    /// The equations cannot be evaluated.
    Undefined(Error),
    /// This row cannot be zero.
    Contradiction(Row),
    /// This term has none of these values, or several.
    Values(Place, Vec<Rational>),
    /// Nothing within the precision determines this term.
    Free(Place),
    /// The terms follow, but not each from a row of its own.
    Irregular,
}

impl From<Stop> for Obstacle {
    fn from(stop: Stop) -> Self {
        Self::Undefined(stop.into_error())
    }
}

impl From<Error> for Obstacle {
    fn from(error: Error) -> Self {
        Self::Undefined(error)
    }
}

type Trial = Vec<Vec<u64>>;

/// The residuals of a trial, as words.
struct Sample(Residuals);

impl Sample {
    fn get(&self, row: Row) -> Option<u64> {
        self.0.get(row).as_ref().map(low_word)
    }
}

/// A row that is not constant.
struct Live {
    row: Row,
    value: Residue<Ring>,
    /// Its change with each term of the front, unless it depends on a later one.
    changes: Option<Vec<Residue<Ring>>>,
    is_linear: bool,
}

pub(super) struct Planner<'a> {
    pub witness: Witness<'a>,
    pub equations: &'a Equations<'a>,
    pub known: HashMap<Place, u64>,
    pub script: Script,
}

impl Planner<'_> {
    fn residue(&self, word: u64) -> Residue<Ring> {
        Residue::new(self.witness.ring, word)
    }

    pub(super) fn choose(&mut self, place: Place, value: Rational) -> Result<(), Obstacle> {
        self.known.insert(place, rational_residue(self.witness.ring, &value)?);
        self.script.steps.push(Step::Choose(place, value));
        Ok(())
    }

    /// The known terms, and `other` ones elsewhere.
    fn trial(&self, other: impl Fn(Place) -> u64) -> Trial {
        let term = |place| {
            self.known
                .get(&place)
                .copied()
                .unwrap_or_else(|| self.witness.ring.reduce(other(place)))
        };
        (0..self.equations.unknowns.len())
            .map(|unknown| {
                (0..self.script.precision).map(|degree| term(Place { unknown, degree })).collect()
            })
            .collect()
    }

    fn evaluate(&self, trial: &Trial) -> Result<Sample, Stop> {
        let trial: Vec<_> = trial.iter().cloned().map(Residues::Wide).collect();
        self.witness
            .run(|evaluator| evaluator.residuals(self.equations, &trial, self.script.precision))
            .map(Sample)
    }

    /// The first unknown terms of a series.
    fn front(&self, unknown: usize) -> impl Iterator<Item = Place> {
        (0..)
            .map(move |degree| Place { unknown, degree })
            .filter(|place| !self.known.contains_key(place))
            .take(FRONT)
    }

    fn live_rows(&self, base: &Trial, front: &[Place]) -> Result<Vec<Live>, Obstacle> {
        let at = |trial: &Trial, place: Place| trial[place.unknown][place.degree];
        let second = self.trial(|_| random_word());
        let third = self.trial(|place| {
            (self.residue(2 * at(&second, place)) - self.residue(at(base, place))).value()
        });
        let [first, second, third] =
            [self.evaluate(base)?, self.evaluate(&second)?, self.evaluate(&third)?];
        let starts =
            first.0.0.iter().zip(&second.0.0).map(|(a, b)| a.start.min(b.start)).enumerate();
        let mut rows: Vec<_> = starts
            .flat_map(|(equation, start)| {
                (start..).take(self.script.precision).map(move |degree| Row { degree, equation })
            })
            .collect();
        rows.sort_unstable();
        let samples = |row| {
            Some((
                row,
                [first.get(row)?, second.get(row)?, third.get(row)?].map(|word| self.residue(word)),
            ))
        };
        let rows: Vec<_> = rows.into_iter().filter_map(samples).collect();
        if let Some(&(row, _)) = rows.iter().find(|(_, [a, b, _])| a == b && !a.is_zero()) {
            return Err(Obstacle::Contradiction(row));
        }
        let later =
            self.evaluate(&self.trial(|place| {
                if front.contains(&place) { at(base, place) } else { random_word() }
            }))?;
        let probe = |&moved: &Place| {
            self.evaluate(&self.trial(|place| at(base, place) + u64::from(place == moved)))
        };
        let probes = front.iter().map(probe).collect::<Result<Vec<_>, _>>()?;
        let live = |(row, [value, second, third]): (Row, [Residue<Ring>; 3])| {
            let changes = probes
                .iter()
                .map(|probe| Some(self.residue(probe.get(row)?) - value))
                .collect::<Option<_>>();
            Live {
                row,
                value,
                changes: changes.filter(|_| later.get(row) == Some(value.value())),
                is_linear: value + third == second + second,
            }
        };
        Ok(rows.into_iter().filter(|(_, [a, b, _])| a != b).map(live).collect())
    }

    /// Goes on until the equations are regular.
    pub(super) fn run(mut self) -> Result<Script, Obstacle> {
        loop {
            let front: Vec<_> = (0..self.equations.unknowns.len())
                .flat_map(|unknown| self.front(unknown))
                .collect();
            if front.iter().any(|place| place.degree >= self.script.precision) {
                return Err(Obstacle::Irregular);
            }
            let base = self.trial(|_| random_word());
            let next = front.iter().step_by(FRONT).copied();
            let live = self.live_rows(&base, &front)?;
            self.script.lens = next.clone().map(|place| place.degree).collect();
            if let Some(rows) = self.regular_rows(&live) {
                return Ok(Script { rows, ..self.script });
            }
            if !self.solve_linear(&base, &front, &live)?
                && !self.solve_nonlinear(&base, &front, &live)?
            {
                let first = next.min_by_key(|place| place.degree).expect("there is an unknown");
                return Err(if first.degree > self.script.precision / 2 {
                    Obstacle::Irregular
                } else {
                    Obstacle::Free(first)
                });
            }
        }
    }

    /// The first live row of each equation, if those are linear in just the next terms, and determine them.
    fn regular_rows(&self, live: &[Live]) -> Option<Vec<Row>> {
        let lens = &self.script.lens;
        if lens.iter().any(|&len| len < REGULAR_FROM) || self.known.len() > lens.iter().sum() {
            return None;
        }
        let firsts: Vec<_> = (0..lens.len())
            .map(|equation| live.iter().find(|live| live.row.equation == equation))
            .collect::<Option<_>>()?;
        let next_changes = |live: &&Live| {
            let changes = live.changes.as_ref().filter(|_| live.is_linear)?.chunks(FRONT);
            changes
                .map(|changes| {
                    changes[1..].iter().all(|change| change.is_zero()).then_some(changes[0])
                })
                .collect()
        };
        let mut matrix = firsts.iter().map(next_changes).collect::<Option<Vec<Vec<_>>>>()?;
        (eliminate(&mut matrix, lens.len()).len() == lens.len())
            .then(|| firsts.iter().map(|live| live.row).collect())
    }

    fn solve_linear(
        &mut self,
        base: &Trial,
        front: &[Place],
        live: &[Live],
    ) -> Result<bool, Obstacle> {
        let linear = live.iter().filter(|live| live.is_linear).filter_map(|live| {
            Some((live.row, [live.changes.clone()?, vec![live.value]].concat()))
        });
        let (rows, mut matrix): (Vec<_>, Vec<_>) = linear.unzip();
        let pivots = eliminate(&mut matrix, front.len());
        let count =
            |row: usize| matrix[row][..front.len()].iter().filter(|entry| !entry.is_zero()).count();
        if let Some(row) =
            (0..rows.len()).find(|&row| count(row) == 0 && !matrix[row][front.len()].is_zero())
        {
            return Err(Obstacle::Contradiction(rows[row]));
        }
        let places: Vec<_> =
            pivots.iter().map(|&(row, column)| (front[column], count(row) == 1)).collect();
        if places.iter().all(|&(_, is_determined)| !is_determined) {
            return Ok(false);
        }
        for (&(row, _), &(place, _)) in
            pivots.iter().zip(&places).filter(|(_, (_, is_determined))| *is_determined)
        {
            self.known.insert(
                place,
                (self.residue(base[place.unknown][place.degree]) - matrix[row][front.len()])
                    .value(),
            );
        }
        self.script
            .steps
            .push(Step::Solve(pivots.iter().map(|&(row, _)| rows[row]).collect(), places));
        Ok(true)
    }

    /// Takes the first row that depends on one term alone, if that has just one rational value.
    fn solve_nonlinear(
        &mut self,
        base: &Trial,
        front: &[Place],
        live: &[Live],
    ) -> Result<bool, Obstacle> {
        let lone_term = |live: &Live| {
            let mut moved =
                front.iter().zip(live.changes.as_ref()?).filter(|(_, change)| !change.is_zero());
            moved.next().filter(|_| moved.next().is_none()).map(|(&place, _)| (live.row, place))
        };
        let Some((row, place)) = live.iter().find_map(lone_term) else { return Ok(false) };
        let points: Vec<_> =
            (0..SAMPLES).map(|_| self.witness.ring.reduce(random_word())).collect();
        let sample = |&point: &u64| {
            let trial =
                self.trial(
                    |other| if other == place { point } else { base[other.unknown][other.degree] },
                );
            Ok(self.evaluate(&trial)?.get(row).unwrap_or(0))
        };
        let values = points.iter().map(sample).collect::<Result<Vec<_>, Stop>>()?;
        let too_high = || {
            Error::new(
                ErrorKind::Unsupported,
                "not supported: an equation of so high a degree in a first term; state that term",
            )
        };
        let mut roots =
            rational_roots(self.witness.ring, &points, &values)?.ok_or_else(too_high)?;
        roots.sort();
        match <[_; 1]>::try_from(roots) {
            Ok([only]) => self.choose(place, only).map(|()| true),
            Err(roots) => Err(Obstacle::Values(place, roots)),
        }
    }
}
