//! Series in two variables, whose rows are polynomials in the second.
//!
//! The program is run at random values of the second variable, and each row is interpolated. Points are
//! added until random combinations of the rows are predicted at two more, so a row of degree `d` is
//! cut short with a chance of about `(d/p)²`.

use std::collections::HashMap;
use std::ops::ControlFlow;

use fpseries::{Modulus, PointTree, Poly, Residue, Ring, Word, is_prime};

use crate::coefficients::rational_residue;
use crate::exact::{Image, Job, reconstruct};
use crate::formula::Formula;
use crate::fractions::{positive_root, small_fraction};
use crate::graph::{Id, Op, to_exponent};
use crate::limits::{MAX_ROW_DEGREE, MAX_TRIANGLE_TERMS, check_room};
use crate::modular::{Evaluator, Purpose, Roots, Stop};
use crate::primes::{random_word, witness};
use crate::progress::{Monitor, Progress, report};
use crate::query::{Query, Terms};
use crate::residues::steering;
use crate::{Error, ErrorKind, Rational, Result};

/// A smaller modulus has too few points to be sure, so its rows are the exact ones reduced.
const PRIME_MIN: u128 = 1 << 28;

/// The rows that show whether a variable can number them.
const TRIAL_ROWS: usize = 12;

pub(crate) struct Triangle<'a> {
    formula: &'a Formula,
    query: &'a Query,
    /// For each power that needs it, the first term of its base and the root of that, as polynomials.
    roots: HashMap<Id, [Vec<Rational>; 2]>,
}

/// Newton's form of the polynomial through some values.
struct Fit<W: Word> {
    weights: Vec<Residue<Ring<W>>>,
    differences: Vec<Residue<Ring<W>>>,
}

/// The rows, and the power whose base's first term they are, if a run got no further than that.
type Rows<W> = (Option<Id>, Vec<Poly<Ring<W>>>);

impl<'a> Triangle<'a> {
    /// `None` if the first rows are not polynomials of at most this degree.
    pub(crate) fn new(
        formula: &'a Formula,
        query: &'a Query,
        max_degree: usize,
    ) -> Result<Option<Self>> {
        let (mut triangle, ring) =
            (Self { formula, query, roots: HashMap::new() }, Ring::<u64>::new(witness().into())?);
        let trial = query.sample(Terms::AtMost(TRIAL_ROWS));
        loop {
            match triangle.rows(ring, &trial, max_degree, &mut |_| ControlFlow::Continue(()))? {
                Some((Some(id), base)) => {
                    drop(triangle.roots.insert(id, root_of(formula, id, &base[0])?))
                }
                found => return Ok(found.map(|_| triangle)),
            }
        }
    }

    fn roots_at<W: Word>(&self, point: Residue<Ring<W>>) -> Result<Roots> {
        let value = |terms: &Vec<Rational>| {
            let step = |value, term| {
                Ok::<_, Error>(point * value + rational_residue(point.modulus(), term)?)
            };
            terms
                .iter()
                .rev()
                .try_fold(Residue::new(point.modulus(), 0), step)
                .map(|value| Rational::from(value.value().into()))
        };
        self.roots
            .iter()
            .map(|(&id, [base, root])| Ok((id, [value(base)?, value(root)?])))
            .collect()
    }

    fn rows<W: Word>(
        &self,
        ring: Ring<W>,
        query: &Query,
        max_degree: usize,
        monitor: Monitor,
    ) -> Result<Option<Rows<W>>> {
        let random = || Residue::new(ring, random_word());
        let mut fits = [(); 2].map(|()| Fit { weights: Vec::new(), differences: Vec::new() });
        let (mut points, mut columns, mut predicted, mut label) =
            (Vec::new(), Vec::<Vec<W>>::new(), 0, None);
        while predicted < 2 {
            let point = random();
            if points.contains(&point) {
                continue;
            }
            if points.len() > max_degree + 2 {
                return Ok(None);
            }
            let roots = self.roots_at(point)?;
            let column = match Evaluator::new(self.formula, ring, Purpose::Exact(&roots))
                .at(point.value().into())
                .answer(query)
            {
                Err(Stop::NeedRoot(id, leading)) => {
                    label = Some(id);
                    vec![ring.reduce(leading)]
                }
                answer => answer.map_err(Stop::into_error)?,
            };
            if column.len().saturating_mul(points.len()) > MAX_TRIANGLE_TERMS {
                return Err(Error::limit(format!(
                    "the rows times their greatest length are past the limit of {MAX_TRIANGLE_TERMS}"
                )));
            }
            let misses = fits.each_mut().map(|fit| fit.extend(&points, point, &column, random));
            predicted = if misses == [false; 2] { predicted + 1 } else { 0 };
            points.push(point);
            columns.push(column);
            report(monitor, Progress::default())?;
        }
        let height = columns.iter().map(Vec::len).max().unwrap_or(0);
        check_room(height * points.len(), size_of::<W>())?;
        let tree =
            PointTree::new(ring, &points.iter().map(|point| point.value()).collect::<Vec<_>>())?;
        let row = |k: usize| {
            tree.interpolate(
                &columns
                    .iter()
                    .map(|column| column.get(k).copied().unwrap_or_default())
                    .collect::<Vec<_>>(),
            )
        };
        Ok(Some((label, (0..height).map(row).collect::<fpseries::Result<_>>()?)))
    }

    fn all_rows<W: Word>(&self, ring: Ring<W>, monitor: Monitor) -> Result<Vec<Vec<W>>> {
        let endless = || {
            Error::no_answer(format!(
                "a row is not a polynomial, or its degree is past the limit of {MAX_ROW_DEGREE}"
            ))
        };
        match self.rows(ring, self.query, MAX_ROW_DEGREE, monitor)? {
            Some((None, rows)) => Ok(rows.into_iter().map(Poly::into_coefficients).collect()),
            _ => Err(endless()),
        }
    }

    pub(crate) fn exact(&self, monitor: Monitor) -> Result<Vec<Vec<Rational>>> {
        let lens: Vec<_> = self
            .all_rows(Ring::<u64>::new(witness().into())?, monitor)?
            .iter()
            .map(Vec::len)
            .collect();
        let mut terms =
            reconstruct(&Flattened { triangle: self, lens: &lens }, monitor)?.1.into_iter();
        Ok(lens.iter().map(|&len| terms.by_ref().take(len).collect()).collect())
    }

    pub(crate) fn modular<W: Word>(&self, ring: Ring<W>, monitor: Monitor) -> Result<Vec<Vec<W>>> {
        // A prime so large is beyond every index.
        if ring.value() >= PRIME_MIN
            && u64::try_from(ring.value()).is_ok_and(is_prime)
            && (!self.roots.is_empty()
                || steering::doubt(self.formula, ring, self.query, &Roots::new(), 0, true)?
                    .is_none())
        {
            match self.all_rows(ring, monitor) {
                Err(error) if error.kind() == ErrorKind::Division => {}
                settled => return settled,
            }
        }
        let reduced = |row: Vec<Rational>| {
            let residues = row
                .iter()
                .map(|term| Ok(rational_residue(ring, term)?.value()))
                .collect::<Result<Vec<_>>>()?;
            Ok(Poly::new(ring, residues).into_coefficients())
        };
        self.exact(monitor)?.into_iter().map(reduced).collect()
    }
}

impl<W: Word> Fit<W> {
    /// Takes in one more point, and tells whether its value was a surprise.
    fn extend(
        &mut self,
        points: &[Residue<Ring<W>>],
        point: Residue<Ring<W>>,
        column: &[W],
        random: impl Fn() -> Residue<Ring<W>>,
    ) -> bool {
        let (ring, zero) = (point.modulus(), Residue::new(point.modulus(), 0));
        self.weights.resize_with(self.weights.len().max(column.len()), random);
        let weighted = |sum, (weight, &term): (&Residue<_>, &W)| {
            fpseries::internal::sum(
                ring,
                sum,
                fpseries::internal::product(ring, weight.value(), term),
            )
        };
        let value =
            Residue::new(ring, self.weights.iter().zip(column).fold(W::default(), weighted).into());
        let (mut predicted, mut basis) = (zero, Residue::new(ring, 1));
        for (difference, earlier) in self.differences.iter().zip(points) {
            (predicted, basis) = (predicted + basis * difference, basis * (point - earlier));
        }
        self.differences.push((value - predicted) / basis);
        value != predicted
    }
}

/// A base's first term and its root, whose lowest coefficient is positive.
fn root_of(formula: &Formula, id: Id, base: &Poly<Ring>) -> Result<[Vec<Rational>; 2]> {
    let (node, ring) = (&formula.graph.nodes[id], base.modulus());
    let failed = || {
        Error::no_answer(
            "the first term of this root is not a polynomial with short rational coefficients",
        )
        .at(&node.span)
    };
    let lifted = |f: &Poly<Ring>| {
        f.coefficients()
            .iter()
            .map(|&term| small_fraction(ring, term))
            .collect::<Option<Vec<_>>>()
            .ok_or_else(failed)
    };
    let (terms, Op::Pow(_, exponent)) = (lifted(base)?, &node.op) else { return Err(failed()) };
    let first = terms.iter().find(|term| !term.is_zero()).ok_or_else(failed)?;
    let leading = rational_residue(
        ring,
        &positive_root(first, exponent).map_err(|error| error.at(&node.span))?,
    )?;
    let monic =
        base.scale(rational_residue(ring, first)?.inv()?.value()).to_series(2 * terms.len())?;
    let root = monic
        .pow(to_exponent(&(Rational::ONE / exponent.denominator()))?)
        .map_err(|_| failed())?
        .to_poly()
        .scale(leading.value());
    if root.pow(to_exponent(&exponent.denominator().clone().into())?)? != *base {
        return Err(failed());
    }
    Ok([terms, lifted(&root)?])
}

/// The rows, one after another, each of its true length.
struct Flattened<'a> {
    triangle: &'a Triangle<'a>,
    lens: &'a [usize],
}

impl Job for Flattened<'_> {
    type Label = ();

    fn image<W: Word>(&self, ring: Ring<W>) -> Result<Image<()>> {
        let rows = self.triangle.all_rows(ring, &mut |_| ControlFlow::Continue(()))?;
        let term = |k: usize, j: usize| {
            rows.get(k).and_then(|row| row.get(j)).map_or(0, |&term| term.into())
        };
        let residues = self
            .lens
            .iter()
            .enumerate()
            .flat_map(|(k, &len)| (0..len).map(move |j| (k, j)))
            .map(|(k, j)| term(k, j))
            .collect();
        Ok(Image { label: (), trace: 0, residues })
    }
}
