//! Moving terms between the caller's memory and the top of the transform.
//!
//! A long operand meets memory only once on each way: it is read, reduced and taken down the first
//! levels a tile at a time, and the last levels likewise end in the caller's slice.

use std::ops::Range;

use super::butterflies::radix4_from;
use super::context::{Ntt, with_lanes};
use super::family::{Family, Lanes};
use super::pipeline::INVERSE;
use super::walk::Nodes;
use crate::modular::{Sealed, Words};
use crate::simd::{Row, Vector, padded, update};
use crate::support::parallel::{by_columns, for_spans, worthwhile};
use crate::support::parts::{halves, quarters};
use crate::support::scratch::Scratch;
use crate::support::tuning::{FUSED_PASS_MIN, TILE_BYTES};

impl<F: Family> Ntt<F> {
    /// The nodes that [`Ntt::enter`] makes of these, and that [`Ntt::leave`] starts from.
    pub(crate) fn after_first_pass(&self, nodes: Nodes, total: usize) -> Nodes {
        if nodes.len_of_each(total) < FUSED_PASS_MIN.get() { nodes } else { nodes.split(4) }
    }

    /// Sets `words` to the terms modulo one node or two, loose, and may take them down a pass.
    /// Returns the nodes that they then hold.
    pub(crate) fn enter(&self, terms: Words, words: &mut [F::Word], nodes: Nodes) -> Nodes {
        let (len, below) =
            (nodes.len_of_each(words.len()), self.after_first_pass(nodes, words.len()));
        if below == nodes {
            nodes.each(words, |words, node| self.read_modulo(words, terms, node, len));
            return nodes;
        }
        debug_assert!(nodes.count <= 2);
        let (first, second) = words.split_at_mut(len);
        let ([a, b, c, d], [e, f, g, h]) = (quarters(first), quarters(second));
        by_columns([a, b, c, d, e, f, g, h], &|[a, b, c, d, e, f, g, h], start| {
            let mut parts = [[a, b, c, d], [e, f, g, h]];
            self.first_pass(terms.from(start), &mut parts[..nodes.count], nodes.first, len);
        });
        below
    }

    /// The top two levels of consecutive nodes of `len` words, over a stretch of each quarter. The
    /// terms start with that of the first stretch.
    fn first_pass(
        &self,
        terms: Words,
        parts: &mut [[&mut [F::Word]; 4]],
        first: usize,
        len: usize,
    ) {
        let stretch = parts[0][0].len();
        let tile = stretch.min(TILE_BYTES.get() / size_of::<F::Word>());
        let (mut copies, table) = (Scratch::new(4 * tile), &self.roots.forward);
        // Terms that fit in a node are the same modulo each.
        let sharing = if terms.len() <= len { parts.len() } else { 1 };
        for at in (0..stretch).step_by(tile) {
            for (parts, first) in parts.chunks_mut(sharing).zip(first..) {
                let mut source = [&[][..]; 4];
                for (quarter, copy) in quarters(&mut copies).into_iter().enumerate() {
                    let terms = terms.from(at + quarter * len / 4);
                    source[quarter] = match self.as_they_are(terms) {
                        Some(words) if (tile..=len).contains(&words.len()) => &words[..tile],
                        _ => {
                            self.read_modulo(copy, terms, first, len);
                            copy
                        }
                    };
                }
                for (parts, node) in parts.iter_mut().zip(first..) {
                    let parts = parts.each_mut().map(|part| &mut part[at..at + tile]);
                    with_lanes!(self, |l| radix4_from(l, table, source, parts, node));
                }
            }
        }
    }

    /// The terms as loose words, if they need no conversion.
    fn as_they_are<'a>(&self, terms: Words<'a>) -> Option<&'a [F::Word]> {
        F::Word::among(terms).filter(|_| F::HOLDS_INTEGERS && self.has_small_terms)
    }

    /// Sets `out` to the first terms of the remainder by a node's `x^len − c`, loose.
    fn read_modulo(&self, out: &mut [F::Word], terms: Words, node: usize, len: usize) {
        self.read(out, terms);
        let mut power = F::Word::ONE;
        for start in (len..terms.len()).step_by(len) {
            power = self.ring().mul(power, self.constant(node));
            let chunk = terms.from(start);
            let reach = chunk.len().min(out.len());
            if let Some(words) = self.as_they_are(chunk) {
                self.add_multiple(&mut out[..reach], &words[..reach], power);
            } else {
                let mut words = Scratch::new(out.len());
                self.read(&mut words, chunk);
                self.add_multiple(out, &words, power);
            }
        }
    }

    /// Sets whole rows to the first terms, loose, and to zeros where those run out.
    fn read(&self, out: &mut [F::Word], terms: Words) {
        match terms {
            Words::Narrow(terms) => with_lanes!(self, |l| read_rows(
                l,
                out,
                terms,
                #[inline(always)]
                |words| l.read_narrow(words)
            )),
            Words::Wide(terms) if self.has_small_terms => with_lanes!(self, |l| read_rows(
                l,
                out,
                terms,
                #[inline(always)]
                |words| l.read_small(words)
            )),
            Words::Wide(terms) => with_lanes!(self, |l| read_rows(
                l,
                out,
                terms,
                #[inline(always)]
                |words| l.read_wide(words)
            )),
        }
    }

    /// The top of an inverse transform. `words` holds the tight descendants of [`Nodes::HALVES`]
    /// that [`Ntt::after_first_pass`] names. Sets `out` to the terms from `start` on, times `factor`
    /// and the gain of these levels, as integers.
    pub(crate) fn leave(
        &self,
        words: &mut [F::Word],
        factor: F::Word,
        start: usize,
        out: &mut [F::Word],
    ) {
        let size = words.len();
        debug_assert!(start + out.len() <= size);
        let has_pass = self.after_first_pass(Nodes::HALVES, size) != Nodes::HALVES;
        if !has_pass || worthwhile(size) {
            if has_pass {
                Nodes::HALVES.each(words, |words, node| self.pass::<INVERSE>(words, node));
            }
            return for_spans(out, |at, out| {
                self.unfold(words, 0..size / 2, factor, start + at, out)
            });
        }
        let quarter = size / 8;
        let tile = quarter.min(TILE_BYTES.get() / size_of::<F::Word>());
        for at in (0..quarter).step_by(tile) {
            for (node, words) in halves(words).into_iter().enumerate() {
                self.radix4::<INVERSE>(quarters(words).map(|part| &mut part[at..at + tile]), node);
            }
            for first in (at..size / 2).step_by(quarter) {
                self.unfold(words, first..first + tile, factor, start, out);
            }
        }
    }

    /// The top level, over some columns of the tight halves `x` and `y`: term `i` is `x[i] + y[i]`, and
    /// term `i + size/2` is `x[i] − y[i]`. Sets those that `out` holds, from `start` on.
    fn unfold(
        &self,
        words: &[F::Word],
        columns: Range<usize>,
        factor: F::Word,
        start: usize,
        out: &mut [F::Word],
    ) {
        let (half, factor) = (words.len() / 2, self.twiddle_of(factor));
        for base in [0, half] {
            let terms =
                start.max(base + columns.start)..(start + out.len()).min(base + columns.end);
            if terms.is_empty() {
                continue;
            }
            let out = &mut out[terms.start - start..terms.end - start];
            let [x, y] = [0, half].map(|side| &words[side + terms.start - base..][..out.len()]);
            with_lanes!(self, |l| {
                let factor = factor.splat();
                if base == 0 {
                    update(
                        out,
                        x,
                        y,
                        #[inline(always)]
                        |_, x, y| l.to_integers(l.mul(l.add(x, y), factor)),
                    )
                } else {
                    update(
                        out,
                        x,
                        y,
                        #[inline(always)]
                        |_, x, y| l.to_integers(l.mul(l.sub(x, y), factor)),
                    )
                }
            });
        }
    }
}

#[inline(always)]
fn read_rows<L: Lanes, T: Copy + Default>(
    _lanes: L,
    out: &mut [L::Word],
    terms: &[T],
    read: impl Fn(&[T]) -> L::V,
) {
    debug_assert!(out.len().is_multiple_of(L::V::WIDTH));
    let (rows, chunks) = (L::Row::split_mut(out), terms.chunks_exact(L::V::WIDTH));
    let (tail, (filled, rest)) =
        (chunks.remainder(), rows.split_at_mut(chunks.len().min(rows.len())));
    for (row, words) in filled.iter_mut().zip(chunks) {
        *row = read(words).row();
    }
    rest.fill(L::Row::zeros());
    if let (Some(row), false) = (rest.first_mut(), tail.is_empty()) {
        *row = read(&padded(tail)).row();
    }
}
