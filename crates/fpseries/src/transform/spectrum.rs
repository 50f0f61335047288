//! Transformed operands: what every algorithm above the transform is written against.

use super::butterflies::halves;
use super::leaves::{multiply_leaves, shift_leaves};
use super::operand::{Operand, add_multiple, set_multiple, store};
use super::plan::{Layout, Plan};
use super::points::{TERMS_PER_SUM, merge, shift_points, split, sum_products};
use super::roots::Roots;
use super::scratch::Scratch;
use super::walk::{ascend, descend, enter};
use crate::coefficients::{copy, scale_words};
use crate::memory::zeros;
use crate::modular::Word;
use crate::parallel::for_chunks;
use crate::simd::{LANES, Row, dispatch, rows, rows_mut};

/// Each half of a transform is at least a pair of rows.
const MIN_SIZE: usize = 4 * LANES;

/// The size of the shortest transform that holds `len` terms.
#[inline]
pub(crate) fn transform_size(len: usize) -> usize {
    len.max(MIN_SIZE).next_power_of_two()
}

/// A polynomial modulo `x^size − 1`, transformed. It also serves as any shorter transform.
pub(crate) struct Spectrum {
    /// `size` for each prime. Point values are reduced, and leaves are below `4p`.
    words: Scratch,
    size: usize,
}

/// Two factors of one term of a sum of products.
pub(crate) type Pair<'a> = (&'a Spectrum, &'a Spectrum);

impl Spectrum {
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// The rows for one prime from `first` on, and then those of the later primes.
    #[inline(always)]
    fn rows(&self, prime: usize, first: usize) -> &[Row] {
        rows(&self.words[prime * self.size + first * LANES..])
    }
}

impl<W: Word> Plan<W> {
    /// The transform of `terms` modulo `x^size − 1`.
    pub(crate) fn forward(&self, terms: &[W], size: usize) -> Spectrum {
        self.build(size, &|prime, words| {
            let roots = self.roots(prime);
            let terms = Operand::new(self.ring, roots.p, terms);
            // Terms that fill only half are already reduced modulo both children of the root.
            let count = if 2 * terms.len() <= size { 2 } else { 1 };
            let ways = enter(roots, &terms, rows_mut(words), 0, count);
            descend(roots, rows_mut(words), 0, ways * count, &|block, first| match self.layout {
                Layout::Interleaved => scale_words(roots.p, block.as_flattened_mut(), 1),
                _ => self.to_values(roots, block, first),
            });
        })
    }

    /// The transform of twice the polynomial.
    pub(crate) fn doubled(&self, spectrum: &Spectrum) -> Spectrum {
        self.altered(spectrum, |roots, out, words| set_multiple(roots.p, out, words, 2))
    }

    /// The transform of the negative.
    pub(crate) fn negated(&self, spectrum: &Spectrum) -> Spectrum {
        self.altered(spectrum, |roots, out, words| set_multiple(roots.p, out, words, roots.p - 1))
    }

    /// The transform of the product by `x`.
    pub(crate) fn shifted(&self, spectrum: &Spectrum) -> Spectrum {
        self.altered(spectrum, |roots, out, words| match self.layout {
            Layout::Points => shift_points(roots, rows_mut(out), rows(words)),
            _ => shift_leaves(roots, rows_mut(out), rows(words)),
        })
    }

    /// Sets `out` to the terms from `start` on of `Σ a·b`, modulo `x^size − 1` for the least size
    /// among the factors. There is at least one pair.
    pub(crate) fn sum_of_products(&self, pairs: &[Pair], start: usize, out: &mut [W]) {
        let size = common_size(pairs);
        self.gather(out, &|prime, factor, out| {
            let roots = self.roots(prime);
            let mut words = Scratch::new(size);
            self.inverse_nodes(prime, pairs, 0, 2, &mut words);
            store(roots.p, &words, roots.ring.mul(factor, self.unscale(roots, size)), start, out);
        });
    }

    /// The transform, of twice the size, of `Σ a·b`. That has a lower degree than the size, unless
    /// its first terms are `known`, which leaves room for as many more.
    pub(crate) fn sum_and_double(&self, pairs: &[Pair], known: &[W]) -> Spectrum {
        let size = common_size(pairs);
        if self.crt.is_some() {
            // The values are those of the integer product, which is not the reduced one.
            let mut terms = Vec::with_capacity(size + known.len());
            terms.resize(size, W::ZERO);
            self.sum_of_products(pairs, 0, &mut terms);
            self.unwrap(&mut terms, known);
            return self.forward(&terms, 2 * size);
        }
        // Node 0 is the product as it stands; only node 1 must travel.
        self.build(2 * size, &|_, words| {
            let (roots, [old, fresh]) = (self.roots(0), halves(words));
            self.pointwise(0, pairs, rows_mut(fresh), 0);
            set_multiple(roots.p, old, fresh, roots.radix);
            ascend(roots, rows_mut(fresh), 0, 1, &|block, first| {
                self.to_leaves(roots, block, first)
            });
            self.negate_wrapped(
                fresh,
                known,
                roots.ring.mul(self.leaves(size) as u32, roots.radix_inverse()),
            );
            let unscale = self.unscale(roots, size);
            descend(roots, rows_mut(fresh), 1, 1, &|block, first| {
                self.to_values(roots, block, first);
                scale_words(roots.p, block.as_flattened_mut(), unscale);
            });
        })
    }

    /// The transform, of half the size, of the upper half of `Σ a·b` modulo `x^size − 1`.
    pub(crate) fn upper_half(&self, pairs: &[Pair]) -> Spectrum {
        let half = common_size(pairs) / 2;
        if self.crt.is_some() {
            let mut terms = zeros(half);
            self.sum_of_products(pairs, half, &mut terms);
            return self.forward(&terms, half);
        }
        // Node 0 holds low + high, already transformed; only node 1, low − high, must travel.
        self.build(half, &|_, words| {
            let (roots, p) = (self.roots(0), self.roots(0).p);
            let mut difference = Scratch::new(half);
            self.inverse_nodes(0, pairs, 1, 1, &mut difference);
            descend(roots, rows_mut(&mut difference), 0, 1, &|block, first| {
                self.to_values(roots, block, first)
            });
            self.pointwise(0, pairs, rows_mut(words), 0);
            add_multiple(p, words, &difference, p - roots.reciprocal(self.leaves(half)));
            scale_words(p, words, roots.unscale(2));
        })
    }

    /// Moves to the end what has wrapped onto the `known` first terms.
    pub(super) fn unwrap(&self, terms: &mut Vec<W>, known: &[W]) {
        for (i, &known) in known.iter().enumerate() {
            let wrapped = std::mem::replace(&mut terms[i], known);
            terms.push(self.ring.sub(wrapped, known));
        }
    }

    /// From `known + wrapped`, modulo `x^n − 1`, to `known − wrapped`, modulo `x^n + 1`, where the
    /// words are below `2p` and `scale` times the terms.
    pub(super) fn negate_wrapped(&self, words: &mut [u32], known: &[W], scale: u32) {
        let roots = self.roots(0);
        for (word, known) in words.iter_mut().zip(known) {
            *word = 2 * roots.ring.mul(known.wide() as u32, scale) + 2 * roots.p - *word;
        }
    }

    pub(super) fn build(&self, size: usize, fill: &(dyn Fn(usize, &mut [u32]) + Sync)) -> Spectrum {
        let mut words = Scratch::new(self.count * size);
        for_chunks(&mut words, size, fill);
        Spectrum { words, size }
    }

    fn altered(
        &self,
        spectrum: &Spectrum,
        alter: impl Fn(&Roots, &mut [u32], &[u32]) + Sync,
    ) -> Spectrum {
        self.build(spectrum.size, &|prime, out| {
            alter(self.roots(prime), out, spectrum.rows(prime, 0).as_flattened())
        })
    }

    /// What an inverse transform of `size` words multiplies by.
    fn leaves(&self, size: usize) -> usize {
        if self.layout == Layout::Points { size } else { size / LANES }
    }

    pub(super) fn unscale(&self, roots: &Roots, size: usize) -> u32 {
        roots.unscale(self.leaves(size))
    }

    pub(super) fn inverse_nodes(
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

    pub(super) fn to_values(&self, roots: &Roots, block: &mut [Row], first: usize) {
        if self.layout == Layout::Points {
            split(roots, block, first);
        }
    }

    fn to_leaves(&self, roots: &Roots, block: &mut [Row], first: usize) {
        if self.layout == Layout::Points {
            merge(roots, block, first);
        }
    }

    /// Sets `block` to the rows from `first` on of `Σ a·b / 2^32`, below `2p`.
    fn pointwise(&self, prime: usize, pairs: &[Pair], block: &mut [Row], first: usize) {
        let roots = self.roots(prime);
        if self.layout == Layout::Leaves {
            sum_leaves(roots, prime, pairs, block, first)
        } else {
            sum_points(roots, prime, pairs, block, first)
        }
    }
}

fn sum_points(roots: &Roots, prime: usize, pairs: &[Pair], block: &mut [Row], first: usize) {
    let mut factors = [[&[][..]; 2]; TERMS_PER_SUM];
    for (i, group) in pairs.chunks(TERMS_PER_SUM).enumerate() {
        for (slot, (a, b)) in factors.iter_mut().zip(group) {
            *slot = [a.rows(prime, first).as_chunks().0, b.rows(prime, first).as_chunks().0];
        }
        dispatch!(sum_products(roots, block.as_chunks_mut().0, &factors[..group.len()], i > 0));
    }
}

fn sum_leaves(roots: &Roots, prime: usize, pairs: &[Pair], block: &mut [Row], first: usize) {
    let product = |(a, b): Pair, out: &mut [Row]| {
        copy(out.as_flattened_mut(), a.rows(prime, first).as_flattened());
        multiply_leaves(roots, out, Some(b.rows(prime, first)), first);
    };
    product(pairs[0], block);
    for &pair in &pairs[1..] {
        let mut term = Scratch::new(block.len() * LANES);
        product(pair, rows_mut(&mut term));
        add_multiple(roots.p, block.as_flattened_mut(), &term, 1);
        scale_words(roots.p, block.as_flattened_mut(), 1);
    }
}

#[inline]
pub(super) fn common_size(pairs: &[Pair]) -> usize {
    pairs.iter().map(|(a, b)| a.size.min(b.size)).min().unwrap_or(MIN_SIZE)
}
