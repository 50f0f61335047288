//! The order of the passes: depth first until a block fits in the cache, then level by level.

use super::butterflies::{levels, long_radix4};
use super::context::{Layout, Ntt, with_lanes};
use super::family::Family;
use super::pipeline::{FORWARD, INVERSE};
use crate::kernels::interleaved::WAYS;
use crate::simd::Processor;
use crate::support::parallel::{by_columns, for_chunks, worthwhile};
use crate::support::parts::quarters;
use crate::support::tuned;
use crate::support::tuning::CACHE_BLOCK_BYTES;

/// Consecutive nodes of one level, which share a slice of words equally. Their count is a power of
/// two that divides the first's number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Nodes {
    pub first: usize,
    pub count: usize,
}

impl Nodes {
    /// `x^n − 1`.
    pub(crate) const ROOT: Self = Self::one(0);
    /// `x^(n/2) − 1` and `x^(n/2) + 1`.
    pub(crate) const HALVES: Self = Self::ROOT.split(2);

    pub(crate) const fn one(node: usize) -> Self {
        Self { first: node, count: 1 }
    }

    /// Their descendants, `ways` for each.
    pub(crate) const fn split(self, ways: usize) -> Self {
        Self { first: self.first * ways, count: self.count * ways }
    }

    /// The words of each, given those of all.
    pub(super) fn len_of_each(self, total: usize) -> usize {
        total >> self.count.trailing_zeros()
    }

    /// Where their words start in a whole transform, given how many they have.
    pub(super) fn offset(self, total: usize) -> usize {
        self.first * self.len_of_each(total)
    }

    pub(super) fn each<T: Send>(self, words: &mut [T], visit: impl Fn(&mut [T], usize) + Sync) {
        for_chunks(words, self.len_of_each(words.len()), |i, words| visit(words, self.first + i));
    }
}

/// Work on a block in the cache, given the offset of its words in a whole transform.
type Visit<'a, W> = &'a (dyn Fn(&mut [W], usize) + Sync);

impl<F: Family> Ntt<F> {
    /// The most words of a block that is finished level by level.
    pub(crate) fn block_len(&self) -> usize {
        CACHE_BLOCK_BYTES.get() / size_of::<F::Word>()
    }

    /// Transforms loose nodes to settled values, and hands each block of those to `finish`.
    pub(crate) fn descend(&self, words: &mut [F::Word], nodes: Nodes, finish: Visit<F::Word>) {
        if words.len() <= self.block_len() {
            self.forward_block(words, nodes);
            finish(words, nodes.offset(words.len()));
        } else if nodes.count > 1 {
            nodes.each(words, |words, node| self.descend(words, Nodes::one(node), finish));
        } else {
            self.pass::<FORWARD>(words, nodes.first);
            self.descend(words, nodes.split(4), finish);
        }
    }

    /// Has `start` fill each block with tight values, and transforms them back to tight nodes.
    pub(crate) fn ascend(&self, words: &mut [F::Word], nodes: Nodes, start: Visit<F::Word>) {
        if words.len() <= self.block_len() {
            start(words, nodes.offset(words.len()));
            self.inverse_block(words, nodes);
        } else if nodes.count > 1 {
            nodes.each(words, |words, node| self.ascend(words, Nodes::one(node), start));
        } else {
            self.ascend(words, nodes.split(4), start);
            self.pass::<INVERSE>(words, nodes.first);
        }
    }

    /// The levels between a node and its descendants of `len` words.
    pub(crate) fn top_levels<const DIRECTION: bool>(
        &self,
        words: &mut [F::Word],
        node: usize,
        len: usize,
    ) {
        if words.len() <= self.block_len() || words.len() < 4 * len {
            return self.levels::<DIRECTION>(words, Nodes::one(node), len);
        }
        if DIRECTION == FORWARD {
            self.pass::<DIRECTION>(words, node);
        }
        Nodes::one(node)
            .split(4)
            .each(words, |words, child| self.top_levels::<DIRECTION>(words, child, len));
        if DIRECTION == INVERSE {
            self.pass::<DIRECTION>(words, node);
        }
    }

    /// The two levels between a node and its four children.
    pub(super) fn pass<const DIRECTION: bool>(&self, words: &mut [F::Word], node: usize) {
        if !tuned::pipelines() {
            self.levels::<DIRECTION>(words, Nodes::one(node), words.len() / 4);
        } else if worthwhile(words.len()) {
            by_columns(quarters(words), &|parts, _| self.radix4::<DIRECTION>(parts, node));
        } else {
            self.radix4::<DIRECTION>(quarters(words), node);
        }
    }

    fn radix4<const DIRECTION: bool>(&self, parts: [&mut [F::Word]; 4], node: usize) {
        let table = self.roots.table::<DIRECTION>();
        let ahead = if tuned::prefetches() { Processor::get().prefetch_bytes() } else { 0 };
        with_lanes!(self, |l| long_radix4::<_, DIRECTION>(l, table, parts, node, ahead));
    }

    /// From loose nodes to settled values.
    pub(super) fn forward_block(&self, words: &mut [F::Word], nodes: Nodes) {
        self.levels::<FORWARD>(words, nodes, self.lowest_pass());
        self.split_vectors(words, nodes.offset(words.len()));
    }

    /// From tight values to tight nodes.
    pub(super) fn inverse_block(&self, words: &mut [F::Word], nodes: Nodes) {
        self.merge_vectors(words, nodes.offset(words.len()));
        self.levels::<INVERSE>(words, nodes, self.lowest_pass());
    }

    /// Words in the nodes where the passes over whole vectors end.
    fn lowest_pass(&self) -> usize {
        if let Layout::Interleaved = self.layout { WAYS } else { self.shape.width }
    }

    pub(super) fn levels<const DIRECTION: bool>(
        &self,
        words: &mut [F::Word],
        nodes: Nodes,
        bottom: usize,
    ) {
        let (table, top) = (self.roots.table::<DIRECTION>(), nodes.len_of_each(words.len()));
        with_lanes!(self, |l| levels::<_, DIRECTION>(l, table, words, nodes.first, top, bottom));
    }
}
