//! From the caller's terms to the top of a transform.
//!
//! A long operand meets memory only once: it is read, reduced and taken down the first levels together.

use super::butterflies::radix4_from;
use super::context::{Ntt, with_lanes};
use super::ends::first_pass;
use super::family::{Family, Lanes};
use super::pipeline::FORWARD;
use super::walk::Nodes;
use crate::kernels::slices;
use crate::modular::{Sealed, Words};
use crate::simd::{MAX_WIDTH, Row, Vector, padded};
use crate::support::parallel::{by_columns, for_chunks};
use crate::support::parts::{eighths, quarters};
use crate::support::scratch::{Plain, Scratch};
use crate::support::term::Term;
use crate::support::terms::copy;
use crate::support::tuned;
use crate::support::tuning::{FUSED_PASS_MIN, TILE_BYTES};

impl<F: Family> Ntt<F> {
    /// The nodes that [`Ntt::enter`] makes of these, and that [`Ntt::leave`] starts from.
    pub(crate) fn after_first_pass(&self, nodes: Nodes, total: usize) -> Nodes {
        if tuned::fused_passes() && nodes.len_of_each(total) >= FUSED_PASS_MIN.get() {
            nodes.split(4)
        } else {
            nodes
        }
    }

    /// Sets `words` to the terms modulo one node or two, loose, and may take them down a pass.
    /// Returns the nodes that they then hold.
    pub(crate) fn enter(&self, terms: Words, words: &mut [F::Word], nodes: Nodes) -> Nodes {
        let len = nodes.len_of_each(words.len());
        if !tuned::fused_products() {
            self.read_singly(words, terms);
            self.levels::<FORWARD>(words, Nodes::ROOT, len);
            return nodes;
        }
        let below = self.after_first_pass(nodes, words.len());
        if !tuned::fused_passes() || below == nodes {
            if nodes == Nodes::HALVES && terms.len() <= len {
                self.read(&mut words[..len], terms);
                words.copy_within(..len, len);
            } else {
                nodes.each(words, |words, node| self.read_modulo(words, terms, node, len));
            }
            return nodes;
        }
        if nodes == Nodes::HALVES && terms.len() <= len {
            by_columns(eighths(words), &|parts, start| {
                self.first_three_levels(terms.from(start), parts, len / 4)
            });
        } else {
            nodes.each(words, |words, node| {
                by_columns(quarters(words), &|parts, start| {
                    self.first_two_levels(terms.from(start), parts, node, len)
                })
            });
        }
        below
    }

    /// Sets `words` to the terms modulo the root, loose.
    fn read_singly(&self, words: &mut [F::Word], terms: Words) {
        let (ring, last) = (self.ring(), words.len() - 1);
        words.fill(F::Word::ZERO);
        match self.as_they_are(terms) {
            Some(terms) if terms.len() <= words.len() => copy(words, terms),
            _ => (0..terms.len()).for_each(|i| {
                words[i & last] = ring.add(words[i & last], ring.reduce(terms.get(i)))
            }),
        }
    }

    /// The top of a transform that the terms only half fill, over a stretch of each eighth. The terms
    /// start with that of the first stretch, and those of the next are `stride` further on.
    fn first_three_levels(&self, terms: Words, parts: [&mut [F::Word]; 8], stride: usize) {
        let table = &self.roots.forward;
        match terms {
            Words::Narrow(terms) => {
                in_whole_stretches(terms, parts, stride, &mut |source, parts| {
                    if self.has_small_terms && F::Word::BITS == 32 {
                        with_lanes!(self, |l| first_pass(
                            l,
                            table,
                            source,
                            parts,
                            #[inline(always)]
                            |words| l.read_small_narrow(words)
                        ))
                    } else {
                        with_lanes!(self, |l| first_pass(
                            l,
                            table,
                            source,
                            parts,
                            #[inline(always)]
                            |words| l.read_narrow(words)
                        ))
                    }
                })
            }
            Words::Wide(terms) => in_whole_stretches(terms, parts, stride, &mut |source, parts| {
                if self.has_small_terms {
                    with_lanes!(self, |l| first_pass(
                        l,
                        table,
                        source,
                        parts,
                        #[inline(always)]
                        |words| l.read_small(words)
                    ))
                } else {
                    with_lanes!(self, |l| first_pass(
                        l,
                        table,
                        source,
                        parts,
                        #[inline(always)]
                        |words| l.read_wide(words)
                    ))
                }
            }),
        }
    }

    /// The top of a node of `len` words, over a stretch of each quarter. The terms start with that of
    /// the first stretch.
    fn first_two_levels(
        &self,
        terms: Words,
        mut parts: [&mut [F::Word]; 4],
        node: usize,
        len: usize,
    ) {
        let stretch = parts[0].len();
        let tile = stretch.min(TILE_BYTES.get() / size_of::<F::Word>());
        let (mut copies, table) = (Scratch::new(4 * tile), &self.roots.forward);
        for at in (0..stretch).step_by(tile) {
            let mut source = [&[][..]; 4];
            for (quarter, copy) in quarters(&mut copies).into_iter().enumerate() {
                let terms = terms.from(at + quarter * len / 4);
                source[quarter] = match self.as_they_are(terms) {
                    Some(words) if (tile..=len).contains(&words.len()) => &words[..tile],
                    _ => {
                        self.read_modulo(copy, terms, node, len);
                        copy
                    }
                };
            }
            let parts = parts.each_mut().map(|part| &mut part[at..at + tile]);
            with_lanes!(self, |l| radix4_from(l, table, source, parts, node));
        }
    }

    /// The terms reduced modulo the prime, unless they are below `2p` as they are.
    pub(super) fn small_copy(&self, terms: Words) -> Option<Scratch<F::Word>> {
        let is_small = |terms: &[u32]| u64::from(slices::largest(terms)) < 2 * self.prime().p;
        if self.has_small_terms || u32::among(terms).is_some_and(is_small) {
            return None;
        }
        let mut copy = Scratch::new(terms.len().next_multiple_of(MAX_WIDTH));
        let tile = TILE_BYTES.get();
        for_chunks(&mut copy, tile, |i, words| {
            self.read(words, terms.from(i * tile));
            self.to_integers(words);
        });
        Some(copy)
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
}

type Pass<'a, T, W> = &'a mut dyn FnMut([&[T]; 4], [&mut [W]; 8]);

/// Calls `pass` on matching stretches of the eighths, and of the terms at four offsets `stride` apart.
/// Where the terms run out, it is given zeros.
fn in_whole_stretches<T: Plain, W>(
    terms: &[T],
    mut parts: [&mut [W]; 8],
    stride: usize,
    pass: Pass<T, W>,
) {
    let (len, mut at) = (parts[0].len(), 0);
    let tile = len.min(TILE_BYTES.get() / size_of::<W>());
    // The one tile in which the terms end, followed by a tile of zeros.
    let (mut padding, end) = (Scratch::new(2 * tile), terms.len() / tile * tile);
    if end < 3 * stride + len {
        padding.fill(T::default());
        padding[..terms.len() - end].copy_from_slice(&terms[end..]);
    }
    while at < len {
        let starts = [0, 1, 2, 3].map(|quarter| at + quarter * stride);
        let source = starts.map(|start| {
            if start < end {
                &terms[start..end]
            } else {
                &padding[if start == end { 0 } else { tile }..][..tile]
            }
        });
        let stretch = source.iter().fold(len - at, |stretch, source| stretch.min(source.len()));
        pass(source, parts.each_mut().map(|part| &mut part[at..at + stretch]));
        at += stretch;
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
    let tail = chunks.remainder();
    let (filled, rest) = rows.split_at_mut(chunks.len().min(rows.len()));
    for (row, words) in filled.iter_mut().zip(chunks) {
        *row = read(words).row();
    }
    rest.fill(L::Row::zeros());
    if let (Some(row), false) = (rest.first_mut(), tail.is_empty()) {
        *row = read(&padded(tail)).row();
    }
}
