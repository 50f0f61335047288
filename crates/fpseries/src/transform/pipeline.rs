//! The innermost loop: two levels of butterflies, software-pipelined.
//!
//! Two levels are a chain of dependent products longer than the processor can look past. So each
//! turn of the loop does the second level of one column while it does the first level of the next,
//! in an order that keeps every result well ahead of its use. Each step is pinned, or the compiler
//! would put the chains back together. That is a sixth faster than the plain order.

use crate::simd::{Factor, Lanes, Reducer, Row};

/// A row from each quarter of a node, with the twiddles of the node and of its two children.
pub(super) struct Column<'a> {
    /// Where the inputs are, if they are not in `rows`.
    pub source: Option<[&'a Row; 4]>,
    pub rows: [&'a mut Row; 4],
    pub twiddles: [Factor<&'a u32>; 3],
}

impl Column<'_> {
    #[inline(always)]
    pub(super) fn input(&self, quarter: usize) -> &Row {
        match self.source {
            Some(source) => source[quarter],
            None => self.rows[quarter],
        }
    }
}

/// Runs the columns through the pipeline.
#[inline(always)]
pub(super) fn run<'a, L: Lanes, const DIRECTION: bool>(
    r: Reducer<L>,
    mut columns: impl Iterator<Item = Column<'a>>,
) {
    if !L::IS_REGISTER {
        for mut column in columns {
            let state = turn::<L, DIRECTION>(r, [r.p; 4], None, Some(&column));
            turn::<L, DIRECTION>(r, state, Some(&mut column), None);
        }
        return;
    }
    let Some(mut this) = columns.next() else { return };
    let mut state = turn::<L, DIRECTION>(r, [r.p; 4], None, Some(&this));
    for next in columns {
        state = turn::<L, DIRECTION>(r, state, Some(&mut this), Some(&next));
        this = next;
    }
    turn::<L, DIRECTION>(r, state, Some(&mut this), None);
}

/// Finishes `this` column from its state, and returns the state of the `next`.
#[inline(always)]
fn turn<L: Lanes, const DIRECTION: bool>(
    r: Reducer<L>,
    state: [L; 4],
    this: Option<&mut Column>,
    next: Option<&Column>,
) -> [L; 4] {
    if DIRECTION == super::butterflies::FORWARD {
        forward(r, state, this, next)
    } else {
        inverse(r, state, this, next)
    }
}

/// Runs each line only if its column exists. The first and the last turn have just one.
macro_rules! schedule {
    ($($column:ident => $step:expr;)*) => {
        $(if let Some($column) = &mut $column { let _ = &$column; $step; })*
    };
}

pub(super) use schedule;

#[inline(always)]
fn forward<L: Lanes>(
    r: Reducer<L>,
    state: [L; 4],
    mut this: Option<&mut Column>,
    mut next: Option<&Column>,
) -> [L; 4] {
    // The first level works on a, b, c, d and the second on w, x, y, z; q is a product's quotient.
    let [mut a, mut c, mut x, mut z] = state;
    let [mut b, mut d, mut w, mut y, mut qc, mut qd, mut qx, mut qz] = [r.p; 8];
    schedule! {
        this => (w, y) = (a.add(c).pin(), a.sub(c).pin());
        next => b = L::load(next.input(1)).fold(r.twice).pin();
        next => (d, qd) = load_and_estimate(next.input(3), next.twiddles[0]);
        this => qx = estimate(x, this.twiddles[1].quotient);
        next => (c, qc) = load_and_estimate(next.input(2), next.twiddles[0]);
        next => d = product(r, d, qd, L::splat(*next.twiddles[0].value));
        this => qz = estimate(z, this.twiddles[2].quotient);
        next => c = product(r, c, qc, L::splat(*next.twiddles[0].value));
        this => x = product(r, x, qx, L::splat(*this.twiddles[1].value));
        this => z = product(r, z, qz, L::splat(*this.twiddles[2].value));
        next => a = L::load(next.input(0)).fold(r.twice).pin();
        this => y = y.lift(r.twice).pin();
        this => w = w.fold(r.twice).pin();
        this => (*this.rows[2], *this.rows[3]) = (y.add(z).row(), r.difference(y, z).row());
        this => (*this.rows[0], *this.rows[1]) = (w.add(x).row(), r.difference(w, x).row());
        next => (x, z) = sum_and_difference(r, b, d);
    }
    [a, c, x, z]
}

#[inline(always)]
fn inverse<L: Lanes>(
    r: Reducer<L>,
    state: [L; 4],
    mut this: Option<&mut Column>,
    mut next: Option<&Column>,
) -> [L; 4] {
    let [mut b, mut d, mut w, mut y] = state;
    let [mut a, mut c, mut x, mut z, mut qb, mut qd, mut qy, mut qz] = [r.p; 8];
    schedule! {
        this => (x, z) = sum_and_difference(r, b, d);
        next => (c, d) = sum_and_difference(r, L::load(next.input(2)), L::load(next.input(3)));
        next => c = c.fold(r.twice).pin();
        next => (a, b) = sum_and_difference(r, L::load(next.input(0)), L::load(next.input(1)));
        this => qy = estimate(y, this.twiddles[0].quotient);
        next => qb = estimate(b, next.twiddles[1].quotient);
        this => qz = estimate(z, this.twiddles[0].quotient);
        this => *this.rows[0] = w.fold(r.twice).row();
        next => a = a.fold(r.twice).pin();
        this => y = product(r, y, qy, L::splat(*this.twiddles[0].value));
        next => qd = estimate(d, next.twiddles[2].quotient);
        this => (*this.rows[1], *this.rows[2]) = (x.fold(r.twice).row(), y.row());
        next => b = product(r, b, qb, L::splat(*next.twiddles[1].value));
        this => z = product(r, z, qz, L::splat(*this.twiddles[0].value));
        next => d = product(r, d, qd, L::splat(*next.twiddles[2].value));
        next => (w, y) = sum_and_difference(r, a, c);
        this => *this.rows[3] = z.row();
    }
    [b, d, w, y]
}

#[inline(always)]
pub(super) fn sum_and_difference<L: Lanes>(r: Reducer<L>, x: L, y: L) -> (L, L) {
    (x.add(y).pin(), r.difference(x, y).pin())
}

#[inline(always)]
pub(super) fn load_and_estimate<L: Lanes>(row: &Row, twiddle: Factor<&u32>) -> (L, L) {
    let x = L::load(row);
    (x, L::high(x.mul_wide(L::splat(*twiddle.quotient))).pin())
}

/// The first half of Shoup's product: its quotient by `p`.
#[inline(always)]
fn estimate<L: Lanes>(x: L, quotient: &u32) -> L {
    L::high(x.pin().mul_wide(L::splat(*quotient))).pin()
}

/// The second half of Shoup's product.
#[inline(always)]
pub(super) fn product<L: Lanes>(r: Reducer<L>, x: L, estimate: L, value: L) -> L {
    let multiple = estimate.pin().mul_low(r.p);
    x.mul_low(value).sub(multiple).pin()
}
