//! The innermost loop: two levels of butterflies, software-pipelined.
//!
//! A column `(a, b, c, d)` of a node with the twiddle `t`, whose children have `u` and `v`, becomes
//! `(a + tc) ± u(b + td)` and `(a − tc) ± v(b − td)`. The inverse undoes that, and multiplies by four.
//! Forward passes take and leave loose values, and inverse passes tight ones.
//!
//! Two levels are a chain of dependent products longer than the processor can look past. So each
//! turn of the loop does the second level of one column while it does the first level of the next,
//! in an order that keeps every result well ahead of its use. Each step is pinned, or the compiler
//! would put the chains back together.

use super::family::Lanes;
use crate::simd::{Factor, Vector};

pub(crate) const FORWARD: bool = true;
pub(crate) const INVERSE: bool = false;

/// A row from each quarter of a node, with the twiddles of the node and of its two children.
pub(super) struct Column<'a, L: Lanes> {
    pub input: Input<'a, L::Row>,
    pub rows: [&'a mut L::Row; 4],
    pub twiddles: [Factor<&'a L::Word>; 3],
}

pub(super) enum Input<'a, Row> {
    InPlace,
    From([&'a Row; 4]),
}

impl<L: Lanes> Column<'_, L> {
    #[inline(always)]
    pub(super) fn load(&self, quarter: usize) -> L::V {
        match self.input {
            Input::InPlace => L::V::load(self.rows[quarter]),
            Input::From(source) => L::V::load(source[quarter]),
        }
    }

    /// The first half of a product by one of the twiddles.
    #[inline(always)]
    fn estimate(&self, l: L, x: L::V, twiddle: usize) -> L::V {
        l.estimate(x, L::V::splat(*self.twiddles[twiddle].quotient)).pin()
    }

    /// The second half.
    #[inline(always)]
    fn product(&self, l: L, x: L::V, estimate: L::V, twiddle: usize) -> L::V {
        l.remainder(x, estimate.pin(), L::V::splat(*self.twiddles[twiddle].value)).pin()
    }
}

/// Runs the columns through the pipeline.
#[inline(always)]
pub(super) fn run<'a, L: Lanes, const DIRECTION: bool>(
    l: L,
    mut columns: impl Iterator<Item = Column<'a, L>>,
) {
    let idle = [L::V::splat(L::Word::default()); 4];
    if !L::V::IS_SCHEDULED {
        for mut column in columns {
            let state = turn::<L, DIRECTION>(l, idle, None, Some(&column));
            turn::<L, DIRECTION>(l, state, Some(&mut column), None);
        }
        return;
    }
    let Some(mut this) = columns.next() else { return };
    let mut state = turn::<L, DIRECTION>(l, idle, None, Some(&this));
    for next in columns {
        state = turn::<L, DIRECTION>(l, state, Some(&mut this), Some(&next));
        this = next;
    }
    turn::<L, DIRECTION>(l, state, Some(&mut this), None);
}

/// Finishes `this` column from its state, and returns the state of the `next`.
#[inline(always)]
fn turn<L: Lanes, const DIRECTION: bool>(
    l: L,
    state: [L::V; 4],
    this: Option<&mut Column<L>>,
    next: Option<&Column<L>>,
) -> [L::V; 4] {
    if DIRECTION == FORWARD { forward(l, state, this, next) } else { inverse(l, state, this, next) }
}

/// Runs each line only if its column exists. The first and the last turn have just one.
macro_rules! schedule {
    ($($column:ident => $step:expr;)*) => {
        $(if let Some($column) = &mut $column { let _ = &$column; $step; })*
    };
}

#[inline(always)]
fn forward<L: Lanes>(
    l: L,
    state: [L::V; 4],
    mut this: Option<&mut Column<L>>,
    mut next: Option<&Column<L>>,
) -> [L::V; 4] {
    // The first level works on a, b, c, d and the second on w, x, y, z; q is a product's quotient.
    let [mut a, mut c, mut x, mut z] = state;
    let [mut b, mut d, mut w, mut y, mut qc, mut qd, mut qx, mut qz] = [a; 8];
    schedule! {
        this => w = make_room(l, l.add(a, c));
        this => y = if L::IS_ROOMY { l.sub(a, c) } else { l.tight_difference(a, c) }.pin();
        next => b = make_room(l, next.load(1));
        next => (d, qd) = (next.load(3), next.estimate(l, next.load(3), 0));
        this => qx = this.estimate(l, x.pin(), 1);
        next => (c, qc) = (next.load(2), next.estimate(l, next.load(2), 0));
        next => d = next.product(l, d, qd, 0);
        this => qz = this.estimate(l, z.pin(), 2);
        next => c = next.product(l, c, qc, 0);
        this => x = this.product(l, x, qx, 1);
        this => z = this.product(l, z, qz, 2);
        next => a = l.tighten(next.load(0)).pin();
        this => (*this.rows[2], *this.rows[3]) = (l.add(y, z).row(), l.sub(y, z).row());
        this => (*this.rows[0], *this.rows[1]) = (l.add(w, x).row(), l.sub(w, x).row());
        next => (x, z) = sum_and_difference(l, b, d);
    }
    [a, c, x, z]
}

#[inline(always)]
fn inverse<L: Lanes>(
    l: L,
    state: [L::V; 4],
    mut this: Option<&mut Column<L>>,
    mut next: Option<&Column<L>>,
) -> [L::V; 4] {
    let [mut b, mut d, mut w, mut y] = state;
    let [mut a, mut c, mut x, mut z, mut qb, mut qd, mut qy, mut qz] = [b; 8];
    schedule! {
        this => (x, z) = sum_and_difference(l, b, d);
        next => (c, d) = sum_and_difference(l, next.load(2), next.load(3));
        next => c = make_room(l, c);
        next => (a, b) = sum_and_difference(l, next.load(0), next.load(1));
        this => qy = this.estimate(l, y.pin(), 0);
        next => qb = next.estimate(l, b.pin(), 1);
        this => qz = this.estimate(l, z.pin(), 0);
        this => *this.rows[0] = l.tighten(w).row();
        next => a = make_room(l, a);
        this => y = this.product(l, y, qy, 0);
        next => qd = next.estimate(l, d.pin(), 2);
        this => (*this.rows[1], *this.rows[2]) = (l.tighten(x).row(), y.row());
        next => b = next.product(l, b, qb, 1);
        this => z = this.product(l, z, qz, 0);
        next => d = next.product(l, d, qd, 2);
        next => (w, y) = (l.add(a, c).pin(), l.sub_sums(a, c).pin());
        this => *this.rows[3] = z.row();
    }
    [b, d, w, y]
}

/// Tightens a value, unless the family has room for one more level without.
#[inline(always)]
fn make_room<L: Lanes>(l: L, x: L::V) -> L::V {
    if L::IS_ROOMY { x } else { l.tighten(x).pin() }
}

#[inline(always)]
fn sum_and_difference<L: Lanes>(l: L, x: L::V, y: L::V) -> (L::V, L::V) {
    (l.add(x, y).pin(), l.sub(x, y).pin())
}
