//! Composition and its transpose, power projection, after Kinoshita and Li.
//!
//! The powers of `g` are the coefficients of `1/Q`, with `Q(x, y) = 1 − y·g(x)`. Multiplying above
//! and below by `Q(−x, y)` leaves a function of `x²`, so each step halves the terms in `x` and
//! doubles those in `y`. No step divides, so this works in any characteristic.
//!
//! While there are many terms in `x`, a polynomial is one bivariate transform. Once there are few,
//! it is a transform in `y` for each of them, and the products in `x` are quadratic.

use crate::Result;
use crate::coefficients::{
    by_parity, copy, interleaved, negate, part, resized, reversed, transposed,
};
use crate::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::lists::{both, list};
use crate::memory::zeros;
use crate::modular::{Ring, Word};
use crate::transform::{Pair, Plan, Spectrum, prime_count};
use crate::tuning::COMPOSITION_COLUMNS;

const MIN_SIZE: usize = 128;
/// The shortest transform in `y` is twice this long.
const MIN_ROWS: usize = 16;

/// `Q(−x) = even(x²) + x·odd(x²)`, where each part has rows of `width` terms.
struct Parts {
    even: Spectrum,
    odd: Spectrum,
    width: usize,
}

/// The transform in `y` of each term in `x`.
type Columns = Vec<Spectrum>;

struct Steps<W> {
    plan: Plan<W>,
    /// The terms in `x` times the degree in `y`, at every step.
    size: usize,
    /// The terms in `x` at which the steps turn to columns.
    columns: usize,
}

impl<W: Word> Steps<W> {
    fn new(ring: Ring<W>, len: usize, spectra_kept: usize) -> Result<Self> {
        check_limit(len, MAX_TRANSFORM / 2)?;
        let size = len.next_power_of_two().max(MIN_SIZE);
        check_room(
            size,
            8 * size_of::<W>() + 8 * (spectra_kept + 4) * prime_count(ring, 2 * size),
        )?;
        Ok(Self {
            plan: Plan::new(ring, 2 * size, 4 * size)?,
            size,
            columns: COMPOSITION_COLUMNS.min(size / MIN_ROWS),
        })
    }

    fn parts(&self, rows: &[W]) -> [Spectrum; 2] {
        both(by_parity(rows), |part| self.plan.spread(&part, self.size / 2, 2 * self.size))
    }

    /// The columns of `Σ a·b`, with room for a product.
    fn columns_of_sum(&self, pairs: &[Pair], known: &[W]) -> Columns {
        let rows = self.plan.rows_of_sum(pairs, self.columns, 0, known);
        let height = rows.len() / self.columns;
        let (columns, size) = (transposed(&rows, self.columns), 2 * self.size / self.columns);
        list(columns.chunks(height).map(|column| self.plan.forward(column, size)))
    }

    /// Hands each `Q(−x)` to `visit` while it is in parts, and returns the next `Q`.
    fn denominators(&self, g: &[W], visit: &mut dyn FnMut(Parts)) -> Columns {
        let (plan, mut width) = (&self.plan, self.size / 2);
        let mut rows = resized(&[W::ONE], 2 * self.size);
        copy(&mut rows[self.size..], g);
        negate(plan.ring, &mut rows[self.size..]);
        let [mut even, mut odd] = self.parts(&rows);
        loop {
            // Q(x)·Q(−x) is even² − x·odd², and its first row is 1.
            let (parts, shifted) =
                (Parts { even, odd: plan.negated(&odd), width }, plan.shifted(&odd));
            let pairs = [(&parts.even, &parts.even), (&parts.odd, &shifted)];
            let one = resized(&[W::ONE], width);
            if width == self.columns {
                let columns = self.columns_of_sum(&pairs, &one);
                visit(parts);
                return columns;
            }
            ([even, odd], width) = (plan.parts_of_sum(&pairs, width, &one), width / 2);
            visit(parts);
        }
    }

    /// Hands each `Q(−x)` from this `Q` on to `visit`, until it has two terms in `x`.
    fn column_denominators(&self, mut q: Columns, visit: &mut dyn FnMut(Columns)) {
        while q.len() >= 2 {
            let negated = list((0..q.len() / 2).map(|i| self.plan.negated(&q[2 * i + 1])));
            let reflected = |a: usize| if a.is_multiple_of(2) { &q[a] } else { &negated[a / 2] };
            let term = |i: usize| match i {
                0 => self.plan.forward(&[W::ONE], 2 * q[0].size()),
                _ => self.plan.sum_and_double(
                    &list((0..2 * i + 1).map(|a| (reflected(a), &q[2 * i - a]))),
                    &[W::ZERO],
                ),
            };
            let next = list((0..if q.len() > 2 { q.len() / 2 } else { 0 }).map(term));
            for (i, negated) in negated.into_iter().enumerate() {
                q[2 * i + 1] = negated;
            }
            visit(std::mem::replace(&mut q, next));
        }
    }
}

/// `Σ weights[j] · [x^j] g^k` for each `k < weights.len()`, for `g` with no constant term.
pub(super) fn power_projection<W: Word>(ring: Ring<W>, g: &[W], weights: &[W]) -> Result<Vec<W>> {
    let steps = Steps::new(ring, weights.len(), 6)?;
    let plan = &steps.plan;
    // These are the last term in x of P/Q, for the reversed weights P. Each step keeps the odd part
    // of P(x)·Q(−x).
    let (mut parts, mut p) = (steps.parts(&reversed(&resized(weights, steps.size))), Vec::new());
    let q = steps.denominators(part(g, 0, weights.len()), &mut |q| {
        let pairs = [(&parts[1], &q.even), (&parts[0], &q.odd)];
        if q.width == steps.columns {
            p = steps.columns_of_sum(&pairs, &[]);
        } else {
            parts = plan.parts_of_sum(&pairs, q.width, &[]);
        }
    });
    let mut projections = zeros(weights.len());
    steps.column_denominators(q, &mut |q| {
        let term = |i: usize| list(q.iter().zip(p[..2 * i + 2].iter().rev()));
        match q.len() / 2 {
            1 => plan.sum_of_products(&term(0), 0, &mut projections),
            len => p = list((0..len).map(|i| plan.sum_and_double(&term(i), &[]))),
        }
    });
    Ok(projections)
}

/// The first `len` terms of `f(g)`, for `g` with no constant term and no more terms than that.
pub(super) fn compose<W: Word>(ring: Ring<W>, f: &[W], g: &[W], len: usize) -> Result<Vec<W>> {
    let steps = Steps::new(ring, len, 2 * len.ilog2() as usize)?;
    let (plan, size, mut in_parts, mut in_columns) =
        (&steps.plan, steps.size, Vec::new(), Vec::new());
    let q = steps.denominators(g, &mut |q| in_parts.push(q));
    steps.column_denominators(q, &mut |q| in_columns.push(q));
    // On the way back, each step keeps the upper half of the rows of U(x²)·Q(−x).
    let (mut u, mut columns) =
        (vec![plan.forward(&reversed(&resized(f, size)), size)], zeros(size));
    while let Some(q) = in_columns.pop() {
        let term = |i: usize| list((0..i / 2 + 1).map(|j| (&u[j], &q[i - 2 * j])));
        if in_columns.is_empty() {
            for (i, column) in columns.chunks_mut(size / q.len()).enumerate() {
                plan.sum_of_products(&term(i), column.len(), column);
            }
        } else {
            u = list((0..q.len()).map(|i| plan.upper_half(&term(i))));
        }
    }
    let mut u = plan.spread(&transposed(&columns, size / steps.columns), steps.columns, 2 * size);
    for q in in_parts.split_off(1).into_iter().rev() {
        u = plan.upper_rows([(&u, &q.even), (&u, &q.odd)], q.width);
    }
    let [even, odd] = both([&in_parts[0].even, &in_parts[0].odd], |q| {
        plan.rows_of_sum(&[(&u, q)], size / 2, size, &[])
    });
    let mut terms = interleaved(&even, &odd);
    terms.truncate(len);
    Ok(terms)
}
