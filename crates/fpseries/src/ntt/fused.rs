//! A whole product modulo one prime, depth first: both forward transforms, the products of leaves
//! and the inverse transform of a block are done while it is in the cache.

use super::context::{Layout, Ntt};
use super::family::Family;
use super::pipeline::{FORWARD, INVERSE};
use super::walk::Nodes;
use crate::modular::Words;
use crate::support::parallel::join;
use crate::support::parts::halves;
use crate::support::scratch::Scratch;

/// The second factor of a product.
#[derive(Clone, Copy)]
pub(crate) enum Second<'a, W> {
    Terms(Words<'a>),
    /// The first factor again.
    Same,
    /// What [`Ntt::prepare`] left, for this size or a larger one.
    Prepared(&'a [W]),
}

/// The second factor on its way down the tree.
enum Partner<'a, W> {
    /// Its remainders by the same nodes as the first's.
    Nodes(&'a mut [W]),
    Same,
    /// The rotations of all its leaves.
    Prepared(&'a [W]),
}

impl<W> Partner<'_, W> {
    /// The partners of the first and of the second half of the nodes.
    fn halves(self) -> [Self; 2] {
        match self {
            Self::Nodes(words) => halves(words).map(Self::Nodes),
            Self::Same => [Self::Same, Self::Same],
            Self::Prepared(rotations) => [Self::Prepared(rotations), Self::Prepared(rotations)],
        }
    }
}

impl<F: Family> Ntt<F> {
    /// Transforms terms to settled values, modulo `x^size − 1` for the size of `words`.
    pub(crate) fn forward(&self, terms: Words, words: &mut [F::Word]) {
        // Terms that fill only half are already reduced modulo both children of the root.
        let nodes = if 2 * terms.len() <= words.len() { Nodes::HALVES } else { Nodes::ROOT };
        let nodes = self.enter(terms, words, nodes);
        self.descend(words, nodes, &|_, _| {});
    }

    /// Sets `out` to the rotations of each leaf of a transform of half its size.
    pub(crate) fn prepare(&self, terms: Words, out: &mut [F::Word]) {
        debug_assert_eq!(self.layout, Layout::Leaves);
        let mut leaves = Scratch::new(out.len() / 2);
        self.forward(terms, &mut leaves);
        self.rotate(&leaves, 0, out);
    }

    /// Sets `out` to the terms from `start` on of `factor · a · b` modulo `x^size − 1`, as integers.
    pub(crate) fn multiply(
        &self,
        a: Words,
        b: Second<F::Word>,
        size: usize,
        factor: F::Word,
        start: usize,
        out: &mut [F::Word],
    ) {
        let mut product = Scratch::new(size);
        self.remainders(a, b, Nodes::HALVES, &mut product);
        self.leave(&mut product, self.ring().mul(factor, self.unscale(size)), start, out);
    }

    /// Sets `out` to the product modulo the descendants of `nodes` that [`Ntt::after_first_pass`]
    /// names, and returns those. It is tight, over the radix, and times the gain of the levels.
    pub(super) fn remainders(
        &self,
        a: Words,
        b: Second<F::Word>,
        nodes: Nodes,
        out: &mut [F::Word],
    ) -> Nodes {
        debug_assert_eq!(self.layout, Layout::Leaves);
        let mut words;
        let partner = match b {
            Second::Terms(b) => {
                words = Scratch::new(out.len());
                self.enter(b, &mut words, nodes);
                Partner::Nodes(&mut words)
            }
            Second::Same => Partner::Same,
            Second::Prepared(rotations) => Partner::Prepared(rotations),
        };
        let below = self.enter(a, out, nodes);
        self.convolve(out, partner, below);
        below
    }

    /// Multiplies loose nodes by their partners, and leaves them tight.
    fn convolve(&self, a: &mut [F::Word], mut b: Partner<F::Word>, nodes: Nodes) {
        if a.len() <= self.block_len() {
            self.convolve_block(a, b, nodes);
        } else if nodes.count > 1 {
            let (len, count) = (a.len(), nodes.count / 2);
            let ([a_low, a_high], [b_low, b_high]) = (halves(a), b.halves());
            join(
                len,
                || self.convolve(a_low, b_low, Nodes { count, ..nodes }),
                || self.convolve(a_high, b_high, Nodes { count, first: nodes.first + count }),
            );
        } else {
            if let Partner::Nodes(b) = &mut b {
                self.pass::<FORWARD>(b, nodes.first);
            }
            self.pass::<FORWARD>(a, nodes.first);
            self.convolve(a, b, nodes.split(4));
            self.pass::<INVERSE>(a, nodes.first);
        }
    }

    fn convolve_block(&self, a: &mut [F::Word], mut b: Partner<F::Word>, nodes: Nodes) {
        let offset = nodes.offset(a.len());
        if let Partner::Nodes(b) = &mut b {
            self.forward_block(b, nodes);
        }
        self.forward_block(a, nodes);
        match b {
            Partner::Nodes(b) => self.multiply_leaves(a, b, offset),
            Partner::Same => {
                let copy = Scratch::copy_of(a);
                self.multiply_leaves(a, &copy, offset);
            }
            Partner::Prepared(rotations) => {
                self.multiply_rotated(a, &rotations[2 * offset..][..2 * a.len()])
            }
        }
        self.inverse_block(a, nodes);
    }
}
