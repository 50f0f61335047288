//! One prime's transform, on one back end and in one layout.

use std::sync::Arc;

use super::family::{Family, Prime, Shape};
use super::roots::Roots;
use crate::kernels::interleaved::WAYS;
use crate::modular::{Ring, Sealed};
use crate::simd::{Backend, Factor};

/// Where a transform stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// At polynomials of a few terms, modulo `x^leaf − c`, which are multiplied directly. That is
    /// the cheapest way to one product, and takes a prime further than its roots of unity do.
    Leaves,
    /// At values. Each further product is then several times cheaper.
    Points,
    /// At the values of [`WAYS`] polynomials whose terms are interleaved.
    Interleaved,
}

impl Layout {
    /// Words in each of the nodes where it stops.
    pub(crate) fn node_len(self, shape: Shape) -> usize {
        match self {
            Self::Leaves => shape.leaf,
            Self::Points => 1,
            Self::Interleaved => WAYS,
        }
    }

    /// The order of the roots of unity that a transform of `size` words needs.
    pub(crate) fn order(self, shape: Shape, size: usize) -> usize {
        (size / self.node_len(shape)).max(4)
    }
}

pub(crate) struct Ntt<F: Family> {
    pub(super) roots: Arc<Roots<F>>,
    pub backend: Backend,
    pub(super) shape: Shape,
    pub layout: Layout,
    /// Whether the caller's terms are below `2p`, and so are loose as they are.
    pub(super) has_small_terms: bool,
}

impl<F: Family> Ntt<F> {
    /// For terms up to `largest`, in transforms of up to `size` words. The prime `p` has the roots of
    /// unity and can [read](super::family::Lanes::read_wide) such terms; the back end has this family.
    pub(crate) fn new(p: u64, largest: u64, size: usize, layout: Layout, backend: Backend) -> Self {
        let shape = F::shape(backend).expect("the back end has the family's arithmetic");
        let roots = Roots::get(p, layout.order(shape, size));
        Self { roots, backend, shape, layout, has_small_terms: largest < 2 * p }
    }

    /// The same transform, for terms that are known to be below `2p`.
    pub(super) fn for_small_terms(&self) -> Self {
        Self { roots: self.roots.clone(), has_small_terms: true, ..*self }
    }

    pub(crate) fn prime(&self) -> &Prime<F> {
        &self.roots.prime
    }

    pub(crate) fn ring(&self) -> Ring<F::Word> {
        self.roots.prime.ring
    }

    pub(super) fn twiddle_of(&self, residue: F::Word) -> Factor<F::Word> {
        let _rounding = F::rounding();
        F::twiddle(self.prime(), residue)
    }

    /// The `c` of a node's polynomial `x^n − c`. For a node of one word, that is its point.
    pub(crate) fn constant(&self, node: usize) -> F::Word {
        let parent = F::residue(self.prime(), *self.roots.forward.factor(node / 2).value);
        if node.is_multiple_of(2) { parent } else { self.ring().neg(parent) }
    }

    /// Where the value at a node's point lies, in the layout of points.
    pub(crate) fn position(&self, node: usize) -> usize {
        let pair = 2 * self.shape.width;
        node / pair * pair + node % 2 * self.shape.width + node % pair / 2
    }

    /// The inverse of a power of two that divides `p − 1`.
    pub(crate) fn reciprocal(&self, power: usize) -> F::Word {
        let p = self.prime().p;
        debug_assert!(power.is_power_of_two() && (p - 1).is_multiple_of(power as u64));
        F::Word::from_low(p - ((p - 1) >> power.trailing_zeros()))
    }

    /// What an inverse transform of `size` words multiplies by: each of its levels doubles.
    pub(crate) fn gain(&self, size: usize) -> usize {
        size >> self.layout.node_len(self.shape).trailing_zeros()
    }

    /// What undoes the radix of a product, and the gain of an inverse transform of `size` words.
    pub(crate) fn unscale(&self, size: usize) -> F::Word {
        self.ring().mul(self.reciprocal(self.gain(size)), self.prime().radix)
    }
}

/// `with_lanes!(ntt, |lanes| body)` evaluates `body` with the [`Lanes`](super::family::Lanes) of an
/// `Ntt<F>`, compiled for its back end.
macro_rules! with_lanes {
    ($ntt:expr, |$lanes:ident| $body:expr) => {{
        let _rounding = F::rounding();
        crate::simd::dispatch!($ntt.backend, |S| {
            if const { <F::Lanes<S> as super::family::Lanes>::SHAPE.is_some() } {
                let $lanes = <F::Lanes<S> as super::family::Lanes>::new($ntt.prime());
                $body
            } else {
                unreachable!("the back end has the family's arithmetic")
            }
        })
    }};
}

pub(super) use with_lanes;
