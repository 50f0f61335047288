//! Transformed operands: what every algorithm above the transform is written against.

use super::butterflies::halves;
use super::leaves::{multiply_leaves, shift_leaves};
use super::operand::{Operand, add_multiple, scale, store};
use super::plan::{Layout, Plan};
use super::points::{TERMS_PER_SUM, merge, shift_points, split, sum_products};
use super::roots::Roots;
use super::scratch::Scratch;
use super::walk::{ascend, descend, enter};
use crate::modular::Word;
use crate::parallel::for_chunks;
use crate::simd::{LANES, Row, dispatch, rows, rows_mut};

/// Each half of a transform is at least a pair of rows.
const MIN_SIZE: usize = 4 * LANES;

/// The size of the shortest transform that holds `len` terms.
pub(crate) fn transform_size(len: usize) -> usize {
    len.max(MIN_SIZE).next_power_of_two()
}

/// A polynomial modulo `x^size − 1`, transformed. It also serves as any shorter transform.
pub(crate) struct Spectrum {
    /// Reduced values, `size` for each prime.
    words: Scratch,
    size: usize,
}

/// Two factors of one term of a sum of products.
pub(crate) type Pair<'a> = (&'a Spectrum, &'a Spectrum);

impl Spectrum {
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    fn rows(&self, prime: usize) -> &[Row] {
        rows(&self.words[prime * self.size..][..self.size])
    }
}

impl<W: Word> Plan<W> {
    /// The transform of `terms` modulo `x^size − 1`.
    pub(crate) fn forward(&self, terms: &[W], size: usize) -> Spectrum {
        self.build(size, |prime, words| {
            let roots = self.roots(prime);
            let terms = Operand::new(self.ring, roots.p, terms);
            // Terms that fill only half are already reduced modulo both children of the root.
            self.forward_nodes(
                roots,
                &terms,
                0,
                if 2 * terms.len() <= size { 2 } else { 1 },
                words,
            );
        })
    }

    /// The transform of the negative.
    pub(crate) fn negated(&self, spectrum: &Spectrum) -> Spectrum {
        self.altered(spectrum, |roots, words| dispatch!(scale(roots.p, words, roots.p - 1)))
    }

    /// The transform of the product by `x`.
    pub(crate) fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.altered(spectrum, |roots, words| match self.layout {
            Layout::Points => dispatch!(shift_points(roots, rows_mut(words), 0)),
            _ => shift_leaves(roots, rows_mut(words), 0),
        })
    }

    /// Sets `out` to the terms from `start` on of `Σ a·b`, modulo `x^size − 1` for the least size
    /// among the factors. There is at least one pair.
    pub(crate) fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [W]) {
        let size = common_size(pairs);
        self.gather(out, |prime, factor, out| {
            let roots = self.roots(prime);
            let mut words = Scratch::new(size);
            self.inverse_nodes(prime, pairs, 0, 2, &mut words);
            store(roots.p, &words, roots.ring.mul(factor, self.unscale(roots, size)), start, out);
        });
    }

    /// Sets the first terms of `terms` to `Σ a·b` modulo `x^size − 1`, lets `unwrap` change `terms`
    /// by a multiple of `x^size − 1`, and returns their transform of twice the size.
    pub(crate) fn sum_and_double(
        &self,
        pairs: &[Pair],
        terms: &mut [W],
        unwrap: impl FnOnce(&mut [W]),
    ) -> Spectrum {
        let size = common_size(pairs);
        if self.crt.is_some() {
            // The values are those of the integer product, which is not the reduced one.
            self.sum_of_products(pairs, 0, &mut terms[..size]);
            unwrap(terms);
            return self.forward(terms, 2 * size);
        }
        let roots = self.roots(0);
        let mut words = Scratch::new(2 * size);
        let [known, fresh] = halves(&mut words);
        self.pointwise(0, pairs, rows_mut(known), 0);

        let values = rows(known);
        let copy = |block: &mut [Row], first: usize| {
            block.copy_from_slice(&values[first..][..block.len()]);
            self.to_leaves(roots, block, first);
        };
        ascend(roots, rows_mut(fresh), 0, 2, &copy);
        self.gather(&mut terms[..size], |_, _, out| {
            store(roots.p, fresh, self.unscale(roots, size), 0, out)
        });
        unwrap(terms);
        dispatch!(scale(roots.p, known, roots.radix));
        self.forward_nodes(roots, &Operand::new(self.ring, roots.p, terms), 1, 1, fresh);
        Spectrum { words, size: 2 * size }
    }

    /// The transform, of half the size, of the upper half of a product modulo `x^size − 1`.
    pub(crate) fn upper_half(&self, pair: Pair) -> Spectrum {
        let half = common_size(&[pair]) / 2;
        if self.crt.is_some() {
            let mut terms = vec![W::ZERO; half];
            self.sum_of_products(&[pair], half, &mut terms);
            return self.forward(&terms, half);
        }
        // Node 0 holds low + high, already transformed; only node 1, low − high, must travel.
        self.build(half, |_, words| {
            let (roots, p) = (self.roots(0), self.roots(0).p);
            let mut difference = Scratch::new(half);
            self.inverse_nodes(0, &[pair], 1, 1, &mut difference);
            descend(roots, rows_mut(&mut difference), 0, 1, &|block, first| {
                self.to_values(roots, block, first)
            });
            self.pointwise(0, &[pair], rows_mut(words), 0);
            let minus_reciprocal = (p - 1) / self.leaves(half) as u32;
            dispatch!(add_multiple(p, words, &difference, minus_reciprocal));
            dispatch!(scale(p, words, roots.unscale(2)));
        })
    }

    fn build(&self, size: usize, fill: impl Fn(usize, &mut [u32]) + Sync) -> Spectrum {
        let mut words = Scratch::new(self.count * size);
        for_chunks(&mut words, size, fill);
        Spectrum { words, size }
    }

    fn altered(&self, spectrum: &Spectrum, alter: impl Fn(&Roots, &mut [u32]) + Sync) -> Spectrum {
        self.build(spectrum.size, |prime, words| {
            words.copy_from_slice(spectrum.rows(prime).as_flattened());
            alter(self.roots(prime), words);
        })
    }

    /// What an inverse transform of `size` words multiplies by.
    fn leaves(&self, size: usize) -> usize {
        if self.layout == Layout::Points { size } else { size / LANES }
    }

    fn unscale(&self, roots: &Roots, size: usize) -> u32 {
        roots.unscale(self.leaves(size))
    }

    fn forward_nodes(
        &self,
        roots: &Roots,
        terms: &[u32],
        first: usize,
        count: usize,
        out: &mut [u32],
    ) {
        let ways = enter(roots, terms, rows_mut(out), first, count);
        descend(roots, rows_mut(out), ways * first, ways * count, &|block, first| {
            self.to_values(roots, block, first)
        });
    }

    fn inverse_nodes(
        &self,
        prime: usize,
        pairs: &[Pair],
        first: usize,
        count: usize,
        out: &mut [u32],
    ) {
        let roots = self.roots(prime);
        ascend(roots, rows_mut(out), first, count, &|block, first| {
            self.pointwise(prime, pairs, block, first);
            self.to_leaves(roots, block, first);
        });
    }

    fn to_values(&self, roots: &Roots, block: &mut [Row], first: usize) {
        match self.layout {
            Layout::Points => dispatch!(split(roots, block, first)),
            _ => dispatch!(scale(roots.p, block.as_flattened_mut(), 1)),
        }
    }

    fn to_leaves(&self, roots: &Roots, block: &mut [Row], first: usize) {
        if self.layout == Layout::Points {
            dispatch!(merge(roots, block, first));
        }
    }

    /// Sets `block` to the rows from `first` on of `Σ a·b / 2^32`, below `2p`.
    fn pointwise<'a>(&self, prime: usize, pairs: &[Pair<'a>], block: &mut [Row], first: usize) {
        let (roots, range) = (self.roots(prime), first..first + block.len());
        let stretches =
            |&(a, b): &Pair<'a>| (&a.rows(prime)[range.clone()], &b.rows(prime)[range.clone()]);
        if self.layout != Layout::Leaves {
            for (i, group) in pairs.chunks(TERMS_PER_SUM).enumerate() {
                let mut factors = [(&[][..], &[][..]); TERMS_PER_SUM];
                factors.iter_mut().zip(group).for_each(|(slot, pair)| *slot = stretches(pair));
                dispatch!(sum_products(roots, block, &factors[..group.len()], i > 0));
            }
            return;
        }
        let product = |pair, out: &mut [Row]| {
            let (a, b) = stretches(pair);
            out.copy_from_slice(a);
            dispatch!(multiply_leaves(roots, out, Some(b), first));
        };
        product(&pairs[0], block);
        for pair in &pairs[1..] {
            let mut term = Scratch::new(block.len() * LANES);
            product(pair, rows_mut(&mut term));
            dispatch!(add_multiple(roots.p, block.as_flattened_mut(), &term, 1));
            dispatch!(scale(roots.p, block.as_flattened_mut(), 1));
        }
    }
}

fn common_size(pairs: &[Pair]) -> usize {
    pairs.iter().map(|(a, b)| a.size.min(b.size)).min().unwrap_or(MIN_SIZE)
}
