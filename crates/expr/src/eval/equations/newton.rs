//! Newton's method, with the derivative found from differences.
//!
//! After `t` regular steps, the next `t` terms `h` enter the next `t` rows only linearly. If the equations have
//! derivatives of order at most `r`, the term `x^s` of `h` adds `x^s·Σ C(s, k)·Dₖ` to those rows, over `k ≤ r`, where `Dₖ` is
//! the `k`-th difference of what the terms `x^0 … x^r` add. So `r + 1` evaluations for each unknown give the
//! whole linear system, and online products solve it. `A(x²)` moves a term out of those rows, and so
//! does no harm; but `A(2x)` or `A(A(x))` leaves only one term to each step.
//!
//! The invariant: after `done` steps, unknown `i` has `lensᵢ + done` terms, and whatever its later terms are,
//! equation `j` vanishes below the degree `rowsⱼ + done`. The [`Script`] gives `lens` and `rows`, and makes that
//! so for `done = 0`. Each turn at most doubles `done`, and the last is checked by substitution. See van der
//! Hoeven, "Newton's method and FFT trading" (2010).

use std::collections::HashMap;

use super::linear::solve;
use super::residuals::{Equations, Residuals};
use super::start::STATED_DEGREE_MAX;
use super::start::{condition, plan};
use crate::eval::evaluator::Evaluator;
use crate::eval::stop::{Run, Stop};
use crate::eval::value::{Bound, Value};
use crate::eval::witness::Witness;
use crate::graph::{Place, Row, Script, Step, System};
use crate::limits::MAX_FUNCTIONAL_TERMS;
use crate::modulo::{Number, Residues};
use crate::{Error, ErrorKind};

/// The terms past its limit that a functional equation may be asked for, since other steps may lose them.
const SPARE_TERMS: usize = 64;

/// `[unknown][k][equation]`.
type Differences = Vec<Vec<Vec<Residues>>>;

impl Evaluator<'_> {
    /// Each unknown of an implicit system.
    pub(in crate::eval) fn solve(
        &mut self,
        system: &System,
        inputs: Vec<Value>,
    ) -> Run<Vec<Value>> {
        let script = match system.script.get() {
            Some(script) => script,
            None => {
                let script = plan(Witness::new(self.program)?, system);
                system.script.get_or_init(|| script)
            }
        };
        let (script, terms) = (script.as_ref().map_err(Error::clone)?, self.terms);
        if terms < script.precision {
            return Err(Stop::NeedTerms(script.precision));
        }
        let equations = Equations::new(&self.program.graph, system, inputs);
        self.decisions.is_functional = false;
        let mut known = self.replay(&equations, script)?;
        let obstacle = self.extend(&equations, script, &mut known, terms)?;
        self.terms = terms;
        let value = |known: Residues| {
            let bound: Bound = Some((known.len() as i128, obstacle.clone().map(Box::new)));
            self.value(0, known, bound)
        };
        Ok(known.into_iter().map(value).collect())
    }

    /// A value for a term on which nothing should depend.
    fn filler(&self, Place { unknown, degree }: Place) -> Number {
        self.ring
            .word(((unknown * 1009 + degree + 1) as u64).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15))
    }

    fn replay(&mut self, equations: &Equations, script: &Script) -> Run<Vec<Residues>> {
        let (ring, mut known) = (self.ring, equations.stated(self.ring)?);
        let trial = |evaluator: &Self, known: &HashMap<Place, Number>| -> Vec<Residues> {
            let term =
                |place| known.get(&place).cloned().unwrap_or_else(|| evaluator.filler(place));
            (0..script.lens.len())
                .map(|unknown| {
                    evaluator
                        .ring
                        .list((0..script.precision).map(|degree| term(Place { unknown, degree })))
                })
                .collect()
        };
        let singular = || {
            Error::new(
                ErrorKind::Division,
                "solving for the first terms divides by a number that is not invertible",
            )
        };
        for step in &script.steps {
            let (rows, places) = match step {
                Step::Choose(place, value) => {
                    known.insert(*place, self.ring.rational(value)?);
                    continue;
                }
                Step::Solve(rows, places) => (rows, places),
            };
            let (base, mut columns) = (trial(self, &known), Vec::new());
            for moved in places.iter().map(Some).chain([None]) {
                let mut trial = base.clone();
                if let Some((Place { unknown, degree }, _)) = moved {
                    ring.add_term(&mut trial[*unknown], *degree, &Number::ONE);
                }
                let residuals = self.residuals(equations, &trial, script.precision)?;
                let entry = |&row: &Row| {
                    residuals.get(row).ok_or_else(|| Self::more(&residuals.0[row.equation]))
                };
                columns.push(rows.iter().map(entry).collect::<Run<Vec<_>>>()?);
            }
            let constants = columns.pop().unwrap_or_default();
            let row = |(at, constant): (usize, &Number)| {
                let changes = columns.iter().map(|column| ring.difference(&column[at], constant));
                changes.chain([constant.clone()]).collect()
            };
            let changes =
                solve(ring, constants.iter().enumerate().map(row)).ok_or_else(singular)?;
            for (&(place, _), change) in
                places.iter().zip(changes).filter(|((_, is_determined), _)| *is_determined)
            {
                known.insert(place, ring.sum(&base[place.unknown].get(place.degree), &change));
            }
        }
        let mut terms = trial(self, &known);
        terms.iter_mut().zip(&script.lens).for_each(|(terms, &len)| terms.truncate(len));
        Ok(terms)
    }

    /// Goes on as far as this precision allows, and says why it stopped if more would not help.
    fn extend(
        &mut self,
        equations: &Equations,
        script: &Script,
        known: &mut [Residues],
        precision: usize,
    ) -> Run<Option<Error>> {
        let rows = |done: usize| {
            script.rows.iter().map(move |&row| Row { degree: row.degree + done as i128, ..row })
        };
        let reach = |residuals: &Residuals, done: usize| {
            let left = |row: Row| {
                residuals.0[row.equation].precision.map_or(i128::MAX, |end| end - row.degree)
            };
            rows(done).map(left).min().unwrap_or(0).clamp(0, precision as i128) as usize
        };
        // The precision that is needed for no further term.
        let first = self.residuals(equations, known, script.precision)?;
        let floor = script
            .lens
            .iter()
            .copied()
            .fold(script.precision.saturating_sub(reach(&first, 0)), usize::max);
        let total = precision.saturating_sub(floor + equations.order);
        if self.decisions.is_functional && total > MAX_FUNCTIONAL_TERMS + SPARE_TERMS {
            let message = format!(
                "an implicit equation that substitutes into its unknown is limited to {MAX_FUNCTIONAL_TERMS} terms"
            );
            return Err(Error::limit(message).into());
        }
        let (mut done, mut obstacle) = (0, None);
        while done < total {
            let mut next = if self.decisions.is_functional { done + 1 } else { total };
            while next > (2 * done).max(1) {
                next = next.div_ceil(2);
            }
            let order = equations.order.min(next - done - 1);
            let base = self.residuals(equations, known, floor + next + order)?;
            let order = order.min(reach(&base, done).saturating_sub(1) / 2);
            let len = (next - done)
                .min(reach(&base, done).saturating_sub(order))
                .min(if order < equations.order { order + 1 } else { usize::MAX });
            if len == 0 {
                obstacle = base.0.into_iter().find_map(|value| value.obstacle).map(|error| *error);
                break;
            }
            let rows: Vec<_> = rows(done).collect();
            let differences = self.differences(equations, known, &base, &rows, len, order)?;
            let solved = self.solve_block(
                &differences,
                rows.iter().map(|&row| base.from(row, len)).collect(),
                known,
            )?;
            done += solved;
            if solved < len {
                let (name, span) = equations.name(0);
                let degree = known[0].len();
                let advice = match degree {
                    ..=STATED_DEGREE_MAX => {
                        format!("; if it is free, state {}", condition(name, degree))
                    }
                    _ => String::new(),
                };
                obstacle = Some(
                    Error::no_answer(format!(
                        "the equations do not determine the term of x^{degree} in {name}{advice}"
                    ))
                    .at(span),
                );
                break;
            }
        }
        self.confirm(
            equations,
            known,
            &rows(done).collect::<Vec<_>>(),
            (floor + done + equations.order).min(precision),
        )?;
        Ok(obstacle)
    }

    fn differences(
        &mut self,
        equations: &Equations,
        known: &mut [Residues],
        base: &Residuals,
        rows: &[Row],
        len: usize,
        order: usize,
    ) -> Run<Differences> {
        let (precision, ring, mut all) = (self.terms, self.ring, Vec::new());
        let subtract =
            |a: &mut Residues, b: &Residues| ring.add_multiple(a, 0, 1, &ring.signed(-1), b);
        for unknown in 0..known.len() {
            let (start, mut columns) = (known[unknown].len(), Vec::<Vec<Residues>>::new());
            for s in 0..=order {
                known[unknown].resize(start + s);
                ring.push(&mut known[unknown], &Number::ONE);
                let probe = self.residuals(equations, known, precision)?;
                known[unknown].truncate(start);
                let change = |&row: &Row| {
                    let row = Row { degree: row.degree + s as i128, ..row };
                    let mut terms = probe.from(row, len);
                    subtract(&mut terms, &base.from(row, len));
                    terms
                };
                columns.push(rows.iter().map(change).collect());
            }
            for s in (1..=order).flat_map(|first| (first..=order).rev()) {
                let (earlier, later) = columns.split_at_mut(s);
                later[0]
                    .iter_mut()
                    .zip(&earlier[s - 1])
                    .for_each(|(later, earlier)| subtract(later, earlier));
            }
            all.push(columns);
        }
        Ok(all)
    }

    /// Appends the terms that cancel these rows, as far as they are determined, and counts them.
    fn solve_block(
        &mut self,
        differences: &Differences,
        mut rows: Vec<Residues>,
        known: &mut [Residues],
    ) -> Run<usize> {
        let (ring, len) = (self.ring, rows[0].len());
        if let [only] = &differences[..]
            && let [column] = &only[..]
            && ring.inverse(&column[0].get(0)).is_ok()
        {
            let mut quotient = ring.series_quotient(rows.swap_remove(0), column[0].clone(), len)?;
            ring.scale(&mut quotient, &ring.signed(-1));
            ring.append(&mut known[0], quotient);
            return Ok(len);
        }
        let online = |column: &Vec<Residues>| {
            column.iter().map(|terms| ring.online(&terms.part(1..len))).collect::<Vec<_>>()
        };
        let mut products: Vec<Vec<_>> =
            differences.iter().map(|columns| columns.iter().map(online).collect()).collect();
        let mut binomials = vec![Number::ZERO; differences[0].len()];
        let mut carried = vec![Number::ZERO; rows.len()];
        binomials[0] = Number::ONE;
        for s in 0..len {
            let row = |(equation, terms): (usize, &Residues)| {
                let entry = |columns: &Vec<Vec<Residues>>| {
                    let parts = columns
                        .iter()
                        .zip(&binomials)
                        .map(|(column, c)| ring.product(&column[equation].get(0), c));
                    parts.fold(Number::ZERO, |sum, part| ring.sum(&sum, &part))
                };
                differences
                    .iter()
                    .map(entry)
                    .chain([ring.sum(&terms.get(s), &carried[equation])])
                    .collect()
            };
            let Some(terms) = solve(ring, rows.iter().enumerate().map(row)) else { return Ok(s) };
            carried.fill(Number::ZERO);
            for ((term, known), products) in terms.iter().zip(&mut *known).zip(&mut products) {
                ring.push(known, term);
                for (products, c) in products.iter_mut().zip(&binomials) {
                    for (product, carried) in products.iter_mut().zip(&mut carried) {
                        *carried = ring.sum(carried, &product(&ring.product(term, c))?);
                    }
                }
            }
            for k in (1..binomials.len()).rev() {
                binomials[k] = ring.sum(&binomials[k], &binomials[k - 1]);
            }
        }
        Ok(len)
    }

    /// Substitutes the solution back. Whatever its later terms are, every row before these must be zero.
    fn confirm(
        &mut self,
        equations: &Equations,
        known: &[Residues],
        rows: &[Row],
        precision: usize,
    ) -> Run<()> {
        let continued = |(unknown, terms): (usize, &Residues)| {
            let mut terms = terms.clone();
            for degree in (terms.len()..precision).take(SPARE_TERMS) {
                self.ring.push(&mut terms, &self.filler(Place { unknown, degree }));
            }
            terms
        };
        let residuals = self.residuals(
            equations,
            &known.iter().enumerate().map(continued).collect::<Vec<_>>(),
            precision,
        )?;
        match rows
            .iter()
            .zip(&residuals.0)
            .find(|(row, value)| !value.terms.is_empty() && value.start < row.degree)
        {
            Some((_, value)) => {
                let message = format!(
                    "not supported: the terms of these equations stop following one for one, at x^{}",
                    value.start
                );
                Err(Error::new(ErrorKind::Unsupported, message).into())
            }
            None => Ok(()),
        }
    }
}
