//! The rows of a series in two variables, exactly and as residues.

use std::ops::ControlFlow;

use dashu_base::Gcd;
use fpseries::{Modulus, Poly, Ring, Word, is_prime};

use crate::certify::exact::{Image, Job, reconstruct};
use crate::eval::{Fitted, Plane};
use crate::graph::{Formula, Op};
use crate::interface::coefficients::residues;
use crate::interface::progress::Monitor;
use crate::interface::query::Query;
use crate::numbers::{witness, witness_with_roots};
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
    let plane = Plane::new(formula, Ring::<u64>::new(witness_with_roots(branches).into())?);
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
    fn rows<W: Word>(&self, ring: Ring<W>, monitor: Monitor) -> Result<(Vec<Vec<W>>, u64)> {
        let plane = Plane::new(self.formula, ring);
        let (rows, trace) = plane.rows(&|evaluator| evaluator.answer(self.query), monitor)?;
        Ok((rows.into_iter().map(Poly::into_coefficients).collect(), trace))
    }

    pub(crate) fn exact(&self, monitor: Monitor) -> Result<Vec<Vec<Rational>>> {
        let (rows, _) = self.rows(Ring::<u64>::new(witness().into())?, monitor)?;
        let lens: Vec<_> = rows.iter().map(Vec::len).collect();
        let mut terms =
            reconstruct(&Flattened { triangle: self, lens: &lens }, monitor)?.1.into_iter();
        Ok(lens.iter().map(|&len| terms.by_ref().take(len).collect()).collect())
    }

    /// The rows modulo a prime so large that it is beyond every index, if its runs go as a random prime's do.
    fn direct<W: Word>(&self, ring: Ring<W>, monitor: Monitor) -> Result<Option<Vec<Vec<W>>>> {
        if ring.value() < PRIME_MIN || !u64::try_from(ring.value()).is_ok_and(is_prime) {
            return Ok(None);
        }
        let plane = Plane::new(self.formula, Ring::<u64>::new(witness().into())?);
        let expected = plane.trace(&|evaluator| evaluator.answer(self.query))?;
        match self.rows(ring, monitor) {
            Ok((rows, trace)) => Ok((trace == expected).then_some(rows)),
            Err(error) if error.kind() == ErrorKind::Division => Ok(None),
            Err(error) => Err(error),
        }
    }

    pub(crate) fn modular<W: Word>(&self, ring: Ring<W>, monitor: Monitor) -> Result<Vec<Vec<W>>> {
        if let Some(rows) = self.direct(ring, monitor)? {
            return Ok(rows);
        }
        let reduced =
            |row: Vec<Rational>| Ok(Poly::new(ring, residues(ring, &row)?).into_coefficients());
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

    fn image<W: Word>(&self, ring: Ring<W>) -> Result<Image<()>> {
        let (rows, trace) = self.triangle.rows(ring, &mut go_on)?;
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
        Ok(Image { label: (), trace, residues })
    }
}
