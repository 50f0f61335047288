//! Composition and its transpose, power projection, after Kinoshita and Li, "Power series
//! composition in near-linear time" (2024).
//!
//! The powers of `g` are the coefficients in `y` of `1/Q₀`, with `Q₀(x, y) = 1 − y·g(x)`. Graeffe's step
//!
//! ```text
//! Qₖ₊₁(x², y) = Qₖ(x, y) · Qₖ(−x, y),      so that      1/Qₖ = Qₖ(−x, y) / Qₖ₊₁(x², y),
//! ```
//!
//! halves the terms needed in `x`, and doubles the degree in `y`: for `n` terms, `Qₖ` is known modulo
//! `x^(n/2^k)` and has degree `2^k`, and `Qₖ(x, 0) = Qₖ(0, y) = 1`. No step divides, so this works in any
//! characteristic.
//!
//! - **Projection** is `[x^(n−1)] P₀/Q₀`, for the reversed weights `P₀`. It is also the last term of
//!   `Pₖ/Qₖ`, where `Pₖ₊₁` is the odd part in `x` of `Pₖ·Qₖ(−x, y)`.
//! - **Composition** is `[y^(n−1)] F/Q₀`, for the reversed `f` as a polynomial `F` in `y`. Let `Uₖ` be the
//!   last `2^k` rows of `F/Qₖ`, up to that of `y^(n−1)`. The last is `F`, and on the way back `Uₖ` is
//!   rows `2^k` to `2^(k+1) − 1` of `Uₖ₊₁(x², y)·Qₖ(−x, y)`.
//!
//! Here `n` is rounded up to a power of two.
//!
//! While there are many terms in `x`, a polynomial is two bivariate transforms, of its even and its odd
//! part. Once there are few, it is a transform in `y` for each of them, and the products in `x` are
//! quadratic.

use crate::Result;
use crate::modular::slices::{by_parity, copy, interleaved, negate, resized, reversed, transposed};
use crate::modular::{Ring, Word};
use crate::support::limits::{MAX_TRANSFORM, check_limit, check_room};
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::tuning::COMPOSITION_COLUMNS;
use crate::transform::{MIN_ROW, Pair, Plan, Spectrum, transform_cost};

/// The shortest transform in `y` is twice this long, which is the least size of any transform.
const MIN_HEIGHT: usize = 16;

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
    /// For a caller that holds so many transforms at once. A step holds four more, each of `2·size`
    /// narrow words for each prime, and its sums have two products of up to `2·size` terms.
    fn new(ring: Ring<W>, len: usize, spectra_kept: usize) -> Result<Self> {
        check_limit(len, MAX_TRANSFORM / 2)?;
        let size = len.next_power_of_two().max(MIN_ROW * MIN_HEIGHT);
        check_room(
            size,
            8 * size_of::<W>() + 8 * (spectra_kept + 4) * transform_cost(ring, 2 * size),
        )?;
        Ok(Self {
            plan: Plan::new(ring, 2 * size, 4 * size)?,
            size,
            columns: COMPOSITION_COLUMNS.get().min(size / MIN_HEIGHT),
        })
    }

    /// The even and the odd part of rows that are `size` terms wide.
    fn parts(&self, rows: &[W]) -> [Spectrum; 2] {
        by_parity(rows).map(|part| self.plan.spread(&part, self.size / 2, 2 * self.size))
    }

    /// The columns of `Σ a·b`, with room for a product.
    fn columns_of_sum(&self, pairs: &[Pair], known: &[W]) -> Columns {
        let rows = self.plan.rows_of_sum(pairs, self.columns, 0, known);
        let height = rows.len() / self.columns;
        let (columns, size) = (transposed(&rows, self.columns), 2 * self.size / self.columns);
        columns.chunks(height).map(|column| self.plan.forward(column, size)).collect::<Vec<_>>()
    }

    /// Hands each `Q(−x)` to `visit` while it is in parts, and returns the next `Q`.
    fn denominators(&self, g: &[W], visit: &mut dyn FnMut(Parts)) -> Columns {
        let (plan, mut width) = (&self.plan, self.size / 2);
        let mut rows = resized(&[W::ONE], 2 * self.size);
        copy(&mut rows[self.size..], g);
        negate(plan.ring, &mut rows[self.size..]);
        let [mut even, mut odd] = self.parts(&rows);
        loop {
            // The next Q is even² − x·odd². Its last row wraps onto its first, which is 1.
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
            let negated =
                (0..q.len() / 2).map(|i| self.plan.negated(&q[2 * i + 1])).collect::<Vec<_>>();
            let reflected = |a: usize| if a.is_multiple_of(2) { &q[a] } else { &negated[a / 2] };
            // Column i of the next Q is Σ (−1)^a · q[a] · q[2i − a]. Since Q(x, 0) = 1, each but
            // the first has the constant term 0, which shows the top term that wraps onto it.
            let term = |i: usize| match i {
                0 => self.plan.forward(&[W::ONE], 2 * q[0].size()),
                _ => self.plan.sum_and_double(
                    &(0..2 * i + 1).map(|a| (reflected(a), &q[2 * i - a])).collect::<Vec<_>>(),
                    &[W::ZERO],
                ),
            };
            let next = (0..if q.len() > 2 { q.len() / 2 } else { 0 }).map(term).collect::<Vec<_>>();
            for (i, negated) in negated.into_iter().enumerate() {
                q[2 * i + 1] = negated;
            }
            visit(std::mem::replace(&mut q, next));
        }
    }
}

/// `Σ weights[j] · [x^j] g^k` for each `k < weights.len()`, for `g` with no constant term.
pub(crate) fn power_projection<W: Word>(ring: Ring<W>, g: &[W], weights: &[W]) -> Result<Vec<W>> {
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
        let term = |i: usize| q.iter().zip(p[..2 * i + 2].iter().rev()).collect::<Vec<_>>();
        match q.len() / 2 {
            1 => plan.sum_of_products(&term(0), 0, &mut projections),
            len => p = (0..len).map(|i| plan.sum_and_double(&term(i), &[])).collect::<Vec<_>>(),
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
        let term = |i: usize| (0..i / 2 + 1).map(|j| (&u[j], &q[i - 2 * j])).collect::<Vec<_>>();
        if in_columns.is_empty() {
            for (i, column) in columns.chunks_mut(size / q.len()).enumerate() {
                plan.sum_of_products(&term(i), column.len(), column);
            }
        } else {
            u = (0..q.len()).map(|i| plan.upper_half(&term(i))).collect::<Vec<_>>();
        }
    }
    let mut u = plan.spread(&transposed(&columns, size / steps.columns), steps.columns, 2 * size);
    for q in in_parts.split_off(1).into_iter().rev() {
        u = plan.upper_rows([(&u, &q.even), (&u, &q.odd)], q.width);
    }
    let [even, odd] = [&in_parts[0].even, &in_parts[0].odd]
        .map(|q| plan.rows_of_sum(&[(&u, q)], size / 2, size, &[]));
    let mut terms = interleaved(&even, &odd);
    terms.truncate(len);
    Ok(terms)
}
