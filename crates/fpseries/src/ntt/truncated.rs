//! A full product whose length lies between powers of two, at a cost that follows the length.
//!
//! The length is covered by a few nodes of falling size, `Mᵢ = x^nᵢ − cᵢ`, each next to the one
//! before in the tree: `x^8n − 1`, `x^4n − i`, … The product `f` is found modulo each, and written in
//! the mixed radix `f = r₀ + M₀·(r₁ + M₁·(r₂ + …))` with `deg rᵢ < nᵢ`. Modulo `Mᵢ`, an earlier `Mⱼ` is
//! the constant `mⱼ = cᵢ^(nⱼ/nᵢ) − cⱼ`, so Garner's rule reads
//!
//! ```text
//! rᵢ = (f − r₀ − m₀·r₁ − m₀m₁·r₂ − …) / (m₀⋯mᵢ₋₁)   (mod Mᵢ).
//! ```
//!
//! Each `rᵢ` waits in the output, so only one node of each factor is in scratch at a time. This is the
//! Chinese-remainder form of van der Hoeven's truncated Fourier transform (2004).

use super::context::Ntt;
use super::family::Family;
use super::fused::Second;
use super::pipeline::INVERSE;
use super::walk::Nodes;
use crate::modular::{Sealed, Words};
use crate::support::parallel::for_spans;
use crate::support::scratch::Scratch;
use crate::support::term::Term;
use crate::support::tuning::{
    FRUGAL_BYTES, TILE_BYTES, TRUNCATION_NODE_COST, TRUNCATION_NODE_MIN, TRUNCATION_NODES,
    TRUNCATION_STEPS,
};

/// A node of the cover, and the place of its digit in the output.
#[derive(Clone, Copy, Default)]
struct Piece {
    start: usize,
    len: usize,
}

impl Piece {
    fn node(self) -> usize {
        self.start / self.len
    }
}

impl<F: Family> Ntt<F> {
    /// Sets `out` to all of `factor · a · b`, as integers. It fills more than half of `size`.
    pub(crate) fn multiply_in_full(
        &self,
        a: Words,
        b: Second<F::Word>,
        size: usize,
        factor: F::Word,
        out: &mut [F::Word],
    ) {
        debug_assert!(size / 2 < out.len() && out.len() <= size);
        let step = (size / TRUNCATION_STEPS).max(TRUNCATION_NODE_MIN.get());
        let mut covered = out.len().next_multiple_of(step).min(size);
        // Each set bit is a node. Round up until there are few enough.
        while covered.count_ones() as usize > TRUNCATION_NODES {
            covered += 1 << covered.trailing_zeros();
        }
        let overhead = covered.count_ones() as usize * TRUNCATION_NODE_COST.get();
        if covered + overhead >= size && size * size_of::<F::Word>() <= FRUGAL_BYTES.get() {
            return self.multiply(a, b, size, factor, 0, out);
        }
        let (mut pieces, mut count, mut start) = ([Piece::default(); TRUNCATION_NODES], 0, 0);
        while start < out.len() {
            pieces[count] = Piece { start, len: (size / 2).min(1 << (covered - start).ilog2()) };
            (start, count) = (start + pieces[count].len, count + 1);
        }
        // Each piece reads the operands, so they are reduced once beforehand.
        let (ntt, a_copy) = (self.for_small_terms(), self.small_copy(a));
        let b_copy = if let Second::Terms(b) = b { self.small_copy(b) } else { None };
        let a = a_copy.as_deref().map_or(a, F::Word::reveal);
        let b = b_copy.as_deref().map_or(b, |copy| Second::Terms(F::Word::reveal(copy)));
        for (i, &piece) in pieces[..count].iter().enumerate() {
            ntt.find_digit(a, b, factor, piece, &pieces[..i], out);
        }
        // From the inside out: rᵢ + Mᵢ·h is rᵢ − cᵢ·h, followed by h.
        for piece in pieces[..count].iter().rev() {
            let end = out.len().min(piece.start + piece.len);
            let (digit, higher) = out[piece.start..].split_at_mut(end - piece.start);
            let minus_constant = self.ring().neg(self.constant(piece.node()));
            for_spans(&mut digit[..higher.len()], |at, digit| {
                self.add_integers(digit, &higher[at..][..digit.len()], minus_constant)
            });
        }
    }

    /// Sets a piece of `out` to its digit, given the digits of the earlier pieces.
    fn find_digit(
        &self,
        a: Words,
        b: Second<F::Word>,
        factor: F::Word,
        piece: Piece,
        earlier: &[Piece],
        out: &mut [F::Word],
    ) {
        let ring = self.ring();
        let node = Nodes::one(piece.node());
        let mut remainder = Scratch::new(piece.len);
        // A long node comes back as its four children.
        if self.remainders(a, b, node, &mut remainder) != node {
            self.pass::<INVERSE>(&mut remainder, node.first);
        }
        let constant = self.constant(node.first);
        let modulo_piece = |other: &Piece| {
            ring.sub(
                ring.pow(constant, (other.len / piece.len) as u64),
                self.constant(other.node()),
            )
        };
        let total =
            earlier.iter().fold(F::Word::ONE, |total, other| ring.mul(total, modulo_piece(other)));
        let inverse = ring.inv(total).expect("distinct nodes are coprime");
        let unscale = ring.mul(inverse, ring.mul(factor, self.unscale(piece.len)));
        let (digits, rest) = out.split_at_mut(piece.start);
        let wanted = piece.len.min(rest.len());
        let tile = 4 * TILE_BYTES.get() / size_of::<F::Word>();
        for_spans(&mut rest[..wanted], |first, span| {
            for (digit, at) in span.chunks_mut(tile).zip((first..).step_by(tile)) {
                self.set_integers(digit, &remainder[at..][..digit.len()], unscale);
                let mut weight = ring.neg(inverse);
                for other in earlier {
                    let chunks = digits[other.start..][..other.len].chunks(piece.len);
                    for (chunk, power) in chunks.zip(ring.powers(weight, constant)) {
                        self.add_integers(digit, &chunk[at..][..digit.len()], power);
                    }
                    weight = ring.mul(weight, modulo_piece(other));
                }
            }
        });
    }
}
