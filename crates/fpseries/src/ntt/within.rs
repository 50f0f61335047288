//! The last levels, whose nodes are no longer than a vector.
//!
//! Pair `k` of vectors starts as nodes `2k` and `2k + 1`. At each level a zip regroups it into the
//! halves of `N` nodes, whose twiddles are `t[Nk..Nk + N]`. After that level the first vector holds
//! their even children and the second their odd ones, and nothing puts those back in order.

use super::butterflies::butterfly;
use super::context::{Layout, Ntt, with_lanes};
use super::family::{Family, Lanes};
use super::pipeline::{FORWARD, INVERSE};
use super::roots::Table;
use crate::simd::{Factor, HAS_DOUBLE_LEAVES, Row, Vector, map};

/// Pairs that go through the levels together, so that their chains of products overlap.
const ABREAST: usize = 4;

impl<F: Family> Ntt<F> {
    /// From loose nodes at the end of the passes, at this offset of a transform, to settled values.
    pub(super) fn split_vectors(&self, words: &mut [F::Word], offset: usize) {
        let table = &self.roots.forward;
        match self.layout {
            Layout::Points => {
                with_lanes!(self, |l| run::<_, FORWARD, true>(l, table, words, offset))
            }
            Layout::Leaves if HAS_DOUBLE_LEAVES && self.shape.leaf < self.shape.width => {
                with_lanes!(self, |l| run::<_, FORWARD, false>(l, table, words, offset))
            }
            _ => self.settle(words),
        }
    }

    /// From tight values back to tight nodes.
    pub(super) fn merge_vectors(&self, words: &mut [F::Word], offset: usize) {
        let table = &self.roots.inverse;
        match self.layout {
            Layout::Points => {
                with_lanes!(self, |l| run::<_, INVERSE, true>(l, table, words, offset))
            }
            Layout::Leaves if HAS_DOUBLE_LEAVES && self.shape.leaf < self.shape.width => {
                with_lanes!(self, |l| run::<_, INVERSE, false>(l, table, words, offset))
            }
            _ => {}
        }
    }

    /// From loose to settled.
    pub(crate) fn settle(&self, words: &mut [F::Word]) {
        with_lanes!(self, |l| map(
            words,
            #[inline(always)]
            |x| l.settle(l.tighten(x))
        ));
    }
}

/// The levels down to points, or else the one from a vector to its two leaves.
#[inline(always)]
fn run<L: Lanes, const DIRECTION: bool, const TO_POINTS: bool>(
    l: L,
    table: &Table<L::Word>,
    words: &mut [L::Word],
    offset: usize,
) {
    debug_assert!(words.len().is_multiple_of(2 * L::V::WIDTH));
    let (groups, rest) = L::Row::split_mut(words).as_chunks_mut::<2>().0.as_chunks_mut::<ABREAST>();
    let mut first = offset / (2 * L::V::WIDTH);
    for group in groups {
        Pairs::<L, ABREAST>::transform::<DIRECTION, TO_POINTS>(l, table, group, first);
        first += ABREAST;
    }
    for pair in rest {
        Pairs::<L, 1>::transform::<DIRECTION, TO_POINTS>(
            l,
            table,
            std::array::from_mut(pair),
            first,
        );
        first += 1;
    }
}

/// Consecutive pairs of vectors, in registers.
struct Pairs<'a, L: Lanes, const COUNT: usize> {
    l: L,
    table: &'a Table<L::Word>,
    first: usize,
    vectors: [(L::V, L::V); COUNT],
}

impl<'a, L: Lanes, const COUNT: usize> Pairs<'a, L, COUNT> {
    #[inline(always)]
    fn transform<const DIRECTION: bool, const TO_POINTS: bool>(
        l: L,
        table: &'a Table<L::Word>,
        rows: &mut [[L::Row; 2]; COUNT],
        first: usize,
    ) {
        let zero = L::V::splat(L::Word::default());
        let mut pairs = Self { l, table, first, vectors: [(zero, zero); COUNT] };
        for (k, [x, y]) in rows.iter().enumerate() {
            pairs.vectors[k] = (L::V::load(x), L::V::load(y));
        }
        if !TO_POINTS {
            pairs.level::<DIRECTION, 2>();
        } else if DIRECTION == FORWARD {
            pairs
                .level::<FORWARD, 2>()
                .level::<FORWARD, 4>()
                .level::<FORWARD, 8>()
                .level::<FORWARD, 16>();
        } else {
            pairs
                .level::<INVERSE, 16>()
                .level::<INVERSE, 8>()
                .level::<INVERSE, 4>()
                .level::<INVERSE, 2>();
        }
        for (k, rows) in rows.iter_mut().enumerate() {
            let (x, y) = pairs.vectors[k];
            *rows = if DIRECTION == FORWARD {
                [l.settle(l.tighten(x)).row(), l.settle(l.tighten(y)).row()]
            } else {
                [x.row(), y.row()]
            };
        }
    }

    /// The level of `N` nodes to a pair, if vectors are wide enough to have one.
    #[inline(always)]
    fn level<const DIRECTION: bool, const N: usize>(&mut self) -> &mut Self {
        if const { N > L::V::WIDTH } {
            return self;
        }
        let (l, twiddles) = (self.l, self.table.groups::<N>(self.first, COUNT));
        for k in 0..COUNT {
            let w = Factor {
                value: L::V::spread(&twiddles.value[k]),
                quotient: L::V::spread(&twiddles.quotient[k]),
            };
            let (x, y) = self.vectors[k];
            self.vectors[k] = if DIRECTION == INVERSE {
                let (x, y) = butterfly::<L, INVERSE, false>(l, (x, y), w);
                x.unzip::<N>(y)
            } else if L::IS_ROOMY && (N == 4 || N == 8) {
                // The first level left the sum of two tight values, which has room for two more.
                let (x, y) = x.zip::<N>(y);
                let y = l.mul(y, w);
                (l.add(x, y), l.sub(x, y))
            } else {
                butterfly::<L, FORWARD, false>(l, x.zip::<N>(y), w)
            };
        }
        self
    }
}
