//! Series in two variables, whose rows are polynomials in the second.
//!
//! A job is run at random values of the second variable, and each row is interpolated. Points are added until
//! random combinations of the rows are predicted at two more, so a row of degree `d` is cut short with a chance
//! of about `(d/p)²`.

use std::collections::HashMap;
use std::rc::Rc;

use fpseries::{Exponent, Poly, Residue, Ring};

use super::evaluator::{Evaluator, Purpose, Roots};
use super::interpolation::{Predictor, numerator};
use super::state::Tables;
use super::stop::{Run, Stop};
use crate::graph::{Formula, Id, Op, RowRoot, to_exponent};
use crate::interface::coefficients::rational_residue;
use crate::interface::progress::{Monitor, Progress, report};
use crate::limits::{MAX_ROW_DEGREE, MAX_TRIANGLE_TERMS, check_room};
use crate::modulo::{Modulo, Number, Residues};
use crate::numbers::{positive_root, random_word, small_fraction};
use crate::{Error, ErrorKind, Natural, Rational, Result};

/// With this many points, and with each four times more, a row that still goes on is tried as a quotient.
const FIRST_SUSPICION: usize = 16;

/// The points that are run again with other values of the algebraic roots. If the rows depend on those,
/// each shows it with a chance of at least a half.
const BRANCH_TRIALS: usize = 48;

/// A base whose first term has a higher degree is not searched for a root.
const BASE_DEGREE_MAX: usize = MAX_ROW_DEGREE / 4;

/// The most points in a row that are tried for one at which every root has a value.
const ROOTLESS_POINTS_MAX: usize = 1 << 12;

/// The terms at one value of the second variable.
type Job<'j> = &'j dyn Fn(&mut Evaluator) -> Run<Residues>;

pub(crate) enum Fitted {
    /// With the trace of a run.
    Rows(Vec<Residues>, u64),
    /// The first row that is no polynomial of the degree allowed.
    Endless(usize),
}

struct Column {
    terms: Residues,
    trace: u64,
    /// Whether it took a root that is [algebraic](RowRoot::Algebraic).
    has_branches: bool,
}

/// A program modulo one large prime, at any value of its second variable.
pub(crate) struct Plane<'a> {
    pub(super) formula: &'a Formula,
    pub(super) ring: Modulo,
    pub(super) tables: Rc<Tables>,
}

impl<'a> Plane<'a> {
    pub(crate) fn new(formula: &'a Formula, ring: Modulo) -> Self {
        Self { formula, ring, tables: Rc::default() }
    }

    /// The rows, and the trace of a run.
    pub(crate) fn rows(&self, job: Job, monitor: Monitor) -> Result<(Vec<Residues>, u64)> {
        match self.fit(job, None, MAX_ROW_DEGREE, monitor)? {
            Fitted::Rows(rows, trace) => Ok((rows, trace)),
            Fitted::Endless(_) => Err(Error::limit(format!(
                "a row is not a polynomial, or its degree is past the limit of {MAX_ROW_DEGREE}"
            ))),
        }
    }

    /// The trace of a run after the first, which has filled the tables.
    pub(crate) fn trace(&self, job: Job) -> Result<u64> {
        if !self.formula.graph.tables.is_empty() {
            self.next_column(job, None, &Residues::default())?;
        }
        Ok(self.next_column(job, None, &Residues::default())?.1.trace)
    }

    /// With a `base`, the job stops at that power, and its one row is the first term of that.
    pub(crate) fn fit(
        &self,
        job: Job,
        base: Option<Id>,
        max_degree: usize,
        monitor: Monitor,
    ) -> Result<Fitted> {
        let mut predictors = [Predictor::default(), Predictor::default()];
        let (mut points, mut columns, mut predicted) = (Residues::default(), Vec::new(), 0);
        let (mut suspicion, mut branch_trials) = (FIRST_SUSPICION, 0);
        let trace = loop {
            let (point, column) = self.next_column(job, base, &points)?;
            if column.has_branches && branch_trials < BRANCH_TRIALS {
                branch_trials += 1;
                if self.column(job, base, &point)?.is_none_or(|other| other.terms != column.terms) {
                    return Err(self.no_polynomial());
                }
            }
            if column.terms.len().saturating_mul(points.len()) > MAX_TRIANGLE_TERMS {
                return Err(Error::limit(format!(
                    "the rows times their greatest length are past the limit of {MAX_TRIANGLE_TERMS}"
                )));
            }
            let [first, second] = predictors
                .each_mut()
                .map(|each| each.extend(self.ring, &points, &point, &column.terms));
            predicted = if first? & second? { predicted + 1 } else { 0 };
            self.ring.push(&mut points, &point);
            columns.push(column.terms);
            report(monitor, Progress::default())?;
            if predicted >= 2 && (!column.has_branches || branch_trials == BRANCH_TRIALS) {
                break column.trace;
            }
            let is_past = points.len() > max_degree + 2;
            if predicted == 0 && (is_past || points.len() == suspicion) {
                suspicion *= 4;
                match self.first_endless(&points, &columns)? {
                    Some((_, true)) => return Err(self.no_polynomial()),
                    Some((row, false)) if is_past => return Ok(Fitted::Endless(row)),
                    _ => {}
                }
            }
        };
        Ok(Fitted::Rows(self.interpolated(&points, &columns)?, trace))
    }

    fn interpolated(&self, points: &Residues, columns: &[Residues]) -> Result<Vec<Residues>> {
        let height = columns.iter().map(Residues::len).max().unwrap_or(0);
        check_room(height * points.len(), self.ring.bytes())?;
        Ok(self.ring.interpolate_rows(points, columns)?)
    }

    /// The first row that needs all the points, and whether they show it to be a quotient of polynomials.
    fn first_endless(
        &self,
        points: &Residues,
        columns: &[Residues],
    ) -> Result<Option<(usize, bool)>> {
        for (k, row) in self.interpolated(points, columns)?.into_iter().enumerate() {
            if row.len() == points.len() {
                return Ok(Some((k, numerator(self.ring, points, row)?.is_some())));
            }
        }
        Ok(None)
    }

    /// A new point at which all the roots have values, and its column.
    fn next_column(&self, job: Job, base: Option<Id>, used: &Residues) -> Result<(Number, Column)> {
        for _ in 0..ROOTLESS_POINTS_MAX {
            let point = self.ring.word(random_word());
            if used.iter().all(|other| other != point)
                && let Some(column) = self.column(job, base, &point)?
            {
                return Ok((point, column));
            }
        }
        let message =
            "not supported: so many roots, or roots of such high degree, of the second variable";
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    /// Runs the job, again after each root that it needs. `None` if one has no value at this point.
    fn column(&self, job: Job, base: Option<Id>, point: &Number) -> Result<Option<Column>> {
        let (mut roots, mut branches) = (Roots::new(), HashMap::new());
        for (&id, root) in self.known_roots().iter() {
            if let RowRoot::Polynomial(pair) = root {
                roots.insert(id, [self.value(&pair[0], point)?, self.value(&pair[1], point)?]);
            }
        }
        loop {
            let mut evaluator =
                Evaluator::new(self.formula, self.ring, Purpose::Exact(&roots)).at(point.clone());
            evaluator.tables = self.tables.clone();
            let (terms, trace) = (job(&mut evaluator), evaluator.decisions.trace());
            let column =
                |terms| Ok(Some(Column { terms, trace, has_branches: !branches.is_empty() }));
            let (id, leading) = match terms {
                Ok(terms) => return column(terms),
                Err(Stop::NeedRoot(id, leading)) if Some(id) == base => {
                    return column(self.ring.list([leading]));
                }
                Err(Stop::NeedRoot(id, leading)) => (id, leading),
                Err(stop) => return Err(stop.into_error().without_residues()),
            };
            let degree = degree_of(self.exponent(id));
            let pair = match self.root(job, id)? {
                RowRoot::Polynomial([base, root]) => {
                    [self.value(&base, point)?, self.value(&root, point)?]
                }
                RowRoot::Algebraic => {
                    match branches
                        .entry((leading.clone(), degree))
                        .or_insert_with(|| self.any_root(&leading, degree))
                    {
                        Some(root) => [&leading, root].map(|number| Natural::from(number).into()),
                        None => return Ok(None),
                    }
                }
            };
            roots.insert(id, pair);
        }
    }

    fn exponent(&self, power: Id) -> &Rational {
        match &self.formula.graph.nodes[power].op {
            Op::Pow(_, exponent) => exponent,
            _ => unreachable!("only a power needs a root"),
        }
    }

    pub(super) fn not_polynomials(&self) -> String {
        let names = &self.formula.variables;
        format!(
            "the coefficients of {} are not polynomials in {}",
            names[0],
            names[names.len() - 1]
        )
    }

    /// Its kind shows that this variable cannot number the rows.
    pub(super) fn no_polynomial(&self) -> Error {
        Error::no_answer(format!("{}, so there is no triangle", self.not_polynomials()))
    }

    fn known_roots(&self) -> std::sync::MutexGuard<'_, HashMap<Id, RowRoot>> {
        self.formula.graph.row_roots.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    /// The first program to need a root is run modulo a prime of 62 bits, where its base can be recognised.
    fn root(&self, job: Job, id: Id) -> Result<RowRoot> {
        if let Some(known) = self.known_roots().get(&id) {
            return Ok(known.clone());
        }
        let root = match self
            .fit(job, Some(id), BASE_DEGREE_MAX, &mut |_| std::ops::ControlFlow::Continue(()))
        {
            Ok(Fitted::Rows(rows, _)) => {
                let base = Poly::new(self.ring.on_wide_words()?, rows[0].clone().into_words());
                root_of(&base, self.exponent(id))
                    .map_err(|error| error.at(&self.formula.graph.nodes[id].span))?
            }
            Err(error) if error != self.no_polynomial() => return Err(error),
            _ => RowRoot::Algebraic,
        };
        self.known_roots().insert(id, root.clone());
        Ok(root)
    }

    /// One of the roots of a residue, at random.
    fn any_root(&self, value: &Number, degree: u64) -> Option<Number> {
        let (ring, order) = (self.ring, self.ring.modulus() - 1u8);
        let random = ring.integer(&(1u8 + Natural::from(random_word()) % &order).into());
        let cofactor = &order / dashu_base::Gcd::gcd(&order, Natural::from(degree));
        let unit = ring.raised(&random, &to_exponent(&cofactor.into()).ok()?).ok()?;
        let root = ring.raised(value, &Exponent::from(1).over(degree).ok()?).ok()?;
        Some(ring.product(&root, &unit))
    }

    /// A polynomial's residue at a point.
    fn value(&self, terms: &[Rational], point: &Number) -> Result<Rational> {
        Ok(Natural::from(&self.ring.eval(&self.ring.rationals(terms)?, point)).into())
    }
}

fn degree_of(exponent: &Rational) -> u64 {
    exponent.denominator().try_into().unwrap_or(u64::MAX)
}

/// The root of a base's first term. As a polynomial, its lowest coefficient is positive.
fn root_of(base: &Poly<Ring>, exponent: &Rational) -> Result<RowRoot> {
    let (ring, degree) = (base.modulus(), degree_of(exponent));
    let too_long = || {
        let message = "not supported: with two variables, a root or a high power whose base starts with long numbers";
        Error::new(ErrorKind::Unsupported, message)
    };
    let lifted = |f: &Poly<Ring>| {
        let terms = f.coefficients().iter().map(|&term| small_fraction(ring, term));
        terms.collect::<Option<Vec<_>>>().ok_or_else(too_long)
    };
    let lowest = *base.coefficients().iter().find(|&&term| term != 0).ok_or_else(too_long)?;
    let monic = base.scale(Residue::new(ring, lowest).inv()?.value());
    let root =
        monic.to_series(2 * monic.coefficients().len())?.pow(Exponent::from(1).over(degree)?);
    let is_root = |root: &Poly<Ring>| {
        root.degree().map(|own| own as u128 * u128::from(degree))
            == monic.degree().map(|own| own as u128)
            && root.pow(degree).is_ok_and(|power| power == monic)
    };
    let Some(root) = root.ok().map(|root| root.to_poly()).filter(is_root) else {
        return Ok(RowRoot::Algebraic);
    };
    let leading = positive_root(&small_fraction(ring, lowest).ok_or_else(too_long)?, exponent)?;
    Ok(RowRoot::Polynomial([
        lifted(base)?,
        lifted(&root.scale(rational_residue(ring, &leading)?))?,
    ]))
}
