//! A vector of sums of products, each of which is reduced once.

use super::columns::{UNROLLED_DIGITS, add_columns, carry, unrolled};
use super::limbs::Limbs;
use super::planes::{Planes, set_limbs, split};
use super::reduction::Reducer;
use super::ring::BigRing;
use crate::simd::digits::{COLUMN_PRODUCTS, Digits, with_digits};
use crate::simd::{Backend, Row, Vector};
use crate::support::scratch::Scratch;

/// The places `at`, `at + step`, … of some planes.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    planes: &'a Planes,
    at: usize,
    step: isize,
}

impl Planes {
    pub(super) fn walk(&self, at: usize, step: isize) -> Walk<'_> {
        Walk { planes: self, at, step }
    }
}

impl Walk<'_> {
    #[inline(always)]
    fn place(self, steps: usize) -> usize {
        self.at.wrapping_add_signed(self.step * steps as isize)
    }

    fn after(self, steps: usize) -> Self {
        Self { at: self.place(steps), ..self }
    }
}

pub(super) struct Sums {
    reducer: Reducer,
    /// `2D + 1` rows.
    columns: Scratch<u64>,
    /// The products that the columns can take before they are carried.
    room: usize,
}

impl Sums {
    pub(super) fn new(ring: BigRing) -> Self {
        let reducer = Reducer::new(&ring.0.reduction, Backend::best());
        let columns = Scratch::new((2 * reducer.constants.digits + 1) * reducer.width);
        Self { reducer, columns, room: 0 }
    }

    /// The number of sums.
    pub(super) fn width(&self) -> usize {
        self.reducer.width
    }

    /// Planes that suit these sums.
    pub(super) fn planes(&self, len: usize) -> Planes {
        Planes::new(self.reducer.constants, self.reducer.backend, len)
    }

    pub(super) fn planes_of(&self, terms: &[Limbs]) -> Planes {
        let mut planes = self.planes(terms.len());
        planes.fill(terms);
        planes
    }

    /// Sets the first sums to these terms, and the rest to zero.
    pub(super) fn start(&mut self, terms: &[Limbs]) {
        let Reducer { constants, backend, width, .. } = self.reducer;
        self.columns.fill(0);
        self.room = COLUMN_PRODUCTS / constants.digits;
        if !terms.is_empty() {
            set_limbs(&mut self.columns, width, constants.limbs, terms.iter());
            split(constants, backend, &mut self.columns, width, width, false);
        }
    }

    /// Adds `count` products, each of a vector from `a` and one from `b`.
    pub(super) fn add_products(&mut self, a: Walk, b: Walk, count: usize) {
        self.add(a, b, count, false);
    }

    /// Adds `count` products, each of a vector from `a` and a single term from `b`.
    pub(super) fn add_multiples(&mut self, a: Walk, b: Walk, count: usize) {
        self.add(a, b, count, true);
    }

    fn add(&mut self, mut a: Walk, mut b: Walk, mut count: usize, is_spread: bool) {
        let digits = self.reducer.constants.digits;
        while count > 0 {
            if self.room == 0 {
                self.carry();
            }
            let (run, columns) = (count.min(self.room), &mut self.columns[..]);
            with_digits!(self.reducer.backend, |L| unrolled!(
                L,
                digits,
                add_run(columns, a, b, run, is_spread)
            ));
            (a, b, count, self.room) = (a.after(run), b.after(run), count - run, self.room - run);
        }
    }

    fn carry(&mut self) {
        let columns = &mut self.columns[..];
        with_digits!(self.reducer.backend, |L| carry::<L>(Row::split_mut(columns)));
        self.room = COLUMN_PRODUCTS / self.reducer.constants.digits;
    }

    /// Sets `out` to the first sums.
    pub(super) fn finish(&mut self, out: &mut [Limbs]) {
        self.reducer.finish(&mut self.columns, out);
    }

    /// The sum of them all.
    pub(super) fn total(&mut self) -> Limbs {
        self.carry();
        self.columns.chunks_mut(self.reducer.width).for_each(|row| row[0] = row.iter().sum());
        let mut total = Limbs::ZERO;
        self.finish(std::slice::from_mut(&mut total));
        total
    }
}

#[inline(always)]
fn add_run<L: Digits, const DIGITS: usize, const UNROLL: bool>(
    columns: &mut [u64],
    a: Walk,
    b: Walk,
    count: usize,
    is_spread: bool,
) {
    let columns = L::Row::split_mut(columns);
    let (digits, mut held) =
        (if UNROLL { DIGITS } else { columns.len() / 2 }, [L::Row::zeros(); 2 * UNROLLED_DIGITS]);
    // A local copy stays in registers.
    held[..2 * DIGITS].copy_from_slice(&columns[..2 * DIGITS]);
    let sums = if UNROLL { &mut held[..2 * DIGITS] } else { &mut columns[..2 * digits] };
    if is_spread {
        add_each::<L, UNROLL, true>(sums, digits, a, b, count);
    } else {
        add_each::<L, UNROLL, false>(sums, digits, a, b, count);
    }
    columns[..2 * DIGITS].copy_from_slice(&held[..2 * DIGITS]);
}

#[inline(always)]
fn add_each<L: Digits, const UNROLL: bool, const IS_SPREAD: bool>(
    sums: &mut [L::Row],
    digits: usize,
    a: Walk,
    b: Walk,
    count: usize,
) {
    let ([a_words, b_words], [a_stride, b_stride]) =
        ([&a.planes.words[..], &b.planes.words[..]], [a.planes.stride, b.planes.stride]);
    for i in 0..count {
        let (x, y) = (&a_words[a.place(i)..], &b_words[b.place(i)..]);
        add_columns::<L, UNROLL>(
            sums,
            0,
            [digits; 2],
            #[inline(always)]
            |digit| L::V::read(&x[digit * a_stride..]),
            #[inline(always)]
            |digit| match IS_SPREAD {
                true => L::V::splat(y[digit * b_stride]),
                false => L::V::read(&y[digit * b_stride..]),
            },
        );
    }
}
