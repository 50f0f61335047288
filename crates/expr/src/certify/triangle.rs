//! The rows of a series in two variables, exactly and as residues.

use std::ops::ControlFlow;

use dashu_base::Gcd;
use fpseries::Ring;

use crate::certify::exact::{Image, Job, reconstruct};
use crate::eval::{Fitted, Plane};
use crate::graph::{Formula, Op};
use crate::modulo::low_word;
use crate::modulo::{Modulo, Residues};

use crate::interface::progress::Monitor;
use crate::interface::query::Query;
use crate::numbers::witness_with_roots;
use crate::{ErrorKind, Rational, Result};

/// A smaller modulus has too few points to be sure, so its rows are the exact ones reduced.
const PRIME_MIN: u128 = 1 << 28;

/// The rows that show whether a variable can number them: these, and as many more as the powers of it in the
/// program come to, up to a limit that is lower where rows are dear.
const TRIAL_ROWS: usize = 12;
const CHEAP_TRIAL_ROWS_MAX: usize = 1 << 12;
const DEAR_TRIAL_ROWS_MAX: usize = 1 << 6;

/// A trial stops at the first row of a higher degree than this, and follows just that one to its end.
const TRIAL_DEGREE_MAX: usize = 1 << 7;

/// The most values that a trial gives each root.
const BRANCHES_MAX: u64 = 1 << 10;

fn go_on(_: crate::Progress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

/// Fails unless the first rows are polynomials. The error is [`ErrorKind::Limit`] or
/// [`ErrorKind::Unsupported`] if that could not be told.
pub(crate) fn try_rows(formula: &Formula) -> Result<()> {
    let (graph, mut reach, mut branches) = (&formula.graph, TRIAL_ROWS, 1u64);
    for node in &graph.nodes {
        let Op::Pow(base, exponent) = &node.op else { continue };
        if matches!(graph.nodes[*base].op, Op::X) {
            reach = reach.saturating_add(node.shape.degrees[0].try_into().unwrap_or(usize::MAX));
        }
        if let Ok(degree @ ..=BRANCHES_MAX) = u64::try_from(exponent.denominator()) {
            branches = Some(branches / branches.gcd(degree) * degree)
                .filter(|&lcm| lcm <= BRANCHES_MAX)
                .unwrap_or(branches);
        }
    }
    let is_dear = formula.has_step(|op| formula.is_opaque(op) && !matches!(op, Op::Parameter));
    let count = reach.min(if is_dear { DEAR_TRIAL_ROWS_MAX } else { CHEAP_TRIAL_ROWS_MAX });
    let plane = Plane::new(formula, Modulo::Wide(Ring::new(witness_with_roots(branches).into())?));
    match plane.fit(
        &|evaluator| evaluator.leading_terms(count),
        None,
        TRIAL_DEGREE_MAX,
        &mut go_on,
    )? {
        Fitted::Rows(..) => Ok(()),
        Fitted::Endless(row) => {
            plane.rows(&|evaluator| evaluator.leading_terms(row + 1), &mut go_on).map(drop)
        }
    }
}

pub(crate) struct Triangle<'a> {
    pub formula: &'a Formula,
    pub query: &'a Query,
}

impl Triangle<'_> {
    fn rows(&self, ring: Modulo, monitor: Monitor) -> Result<(Vec<Residues>, u64)> {
        let plane = Plane::new(self.formula, ring);
        plane.rows(&|evaluator| evaluator.answer(self.query), monitor)
    }

    pub(crate) fn exact(&self, monitor: Monitor) -> Result<Vec<Vec<Rational>>> {
        let (rows, _) = self.rows(Modulo::witness()?, monitor)?;
        let lens: Vec<_> = rows.iter().map(Residues::len).collect();
        let mut terms =
            reconstruct(&Flattened { triangle: self, lens: &lens }, monitor)?.1.into_iter();
        Ok(lens.iter().map(|&len| terms.by_ref().take(len).collect()).collect())
    }

    /// The rows modulo a prime so large that it is beyond every index, if its runs go as a random prime's do.
    fn direct(&self, ring: Modulo, monitor: Monitor) -> Result<Option<Vec<Residues>>> {
        if ring.modulus() < PRIME_MIN.into() || !ring.is_prime() {
            return Ok(None);
        }
        let plane = Plane::new(self.formula, Modulo::witness()?);
        let expected = plane.trace(&|evaluator| evaluator.answer(self.query))?;
        match self.rows(ring, monitor) {
            Ok((rows, trace)) => Ok((trace == expected).then_some(rows)),
            Err(error) if error.kind() == ErrorKind::Division => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub(crate) fn modular(&self, ring: Modulo, monitor: Monitor) -> Result<Vec<Residues>> {
        if let Some(rows) = self.direct(ring, monitor)? {
            return Ok(rows);
        }
        let reduced = |row: Vec<Rational>| {
            let mut row = ring.rationals(&row)?;
            row.truncate(row.trimmed_len());
            Ok(row)
        };
        self.exact(monitor)?.into_iter().map(reduced).collect()
    }
}

/// The rows, one after another, each of its true length.
struct Flattened<'a> {
    triangle: &'a Triangle<'a>,
    lens: &'a [usize],
}

impl Job for Flattened<'_> {
    type Label = ();

    fn image(&self, ring: Modulo) -> Result<Image<()>> {
        let (rows, trace) = self.triangle.rows(ring, &mut go_on)?;
        let term = |k: usize, j: usize| rows.get(k).map_or(0, |row| low_word(&row.get(j)));
        let residues = self
            .lens
            .iter()
            .enumerate()
            .flat_map(|(k, &len)| (0..len).map(move |j| (k, j)))
            .map(|(k, j)| term(k, j))
            .collect();
        Ok(Image { label: (), trace, residues })
    }
}
