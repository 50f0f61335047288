//! One butterfly along each bit of the indices, with no twiddles: Yates's algorithm (1937).

use crate::modular::{Ring, Word};
use crate::simd::{Backend, Integers, IntegersOf, MAX_WIDTH, Row, dispatch};
use crate::support::parts::{halves, quarters};

/// What becomes of the terms `x`, without a bit, and `y`, with it.
pub(crate) type Butterfly = u8;
/// `(x + y, y)`, and its inverse.
pub(crate) const ADD_SUPERSETS: Butterfly = 0;
pub(crate) const SUB_SUPERSETS: Butterfly = 1;
/// `(x, y + x)`, and its inverse.
pub(crate) const ADD_SUBSETS: Butterfly = 2;
pub(crate) const SUB_SUBSETS: Butterfly = 3;
/// `(x + y, x − y)`.
pub(crate) const HADAMARD: Butterfly = 4;

/// The bytes that are finished in the first-level cache, and then in the second.
const BLOCK_BYTES: [usize; 2] = [1 << 14, 1 << 18];

/// Sums and differences of single residues, or of rows of them.
trait Additive: Copy {
    type Item: Copy;
    fn plus(self, x: Self::Item, y: Self::Item) -> Self::Item;
    fn minus(self, x: Self::Item, y: Self::Item) -> Self::Item;

    #[inline(always)]
    fn butterfly<const B: Butterfly>(
        self,
        x: Self::Item,
        y: Self::Item,
    ) -> (Self::Item, Self::Item) {
        match B {
            ADD_SUPERSETS => (self.plus(x, y), y),
            SUB_SUPERSETS => (self.minus(x, y), y),
            ADD_SUBSETS => (x, self.plus(y, x)),
            SUB_SUBSETS => (x, self.minus(y, x)),
            _ => (self.plus(x, y), self.minus(x, y)),
        }
    }
}

impl<W: Word> Additive for Ring<W> {
    type Item = W;

    #[inline(always)]
    fn plus(self, x: W, y: W) -> W {
        self.add(x, y)
    }
    #[inline(always)]
    fn minus(self, x: W, y: W) -> W {
        self.sub(x, y)
    }
}

/// The modulus in every lane.
#[derive(Clone, Copy)]
struct Rows<V>(V);

impl<V: Integers> Additive for Rows<V> {
    type Item = V::Row;

    #[inline(always)]
    fn plus(self, x: V::Row, y: V::Row) -> V::Row {
        V::load(&x).add(V::load(&y)).fold(self.0).row()
    }
    #[inline(always)]
    fn minus(self, x: V::Row, y: V::Row) -> V::Row {
        V::load(&x).sub(V::load(&y)).lift(self.0).row()
    }
}

/// Applies the butterfly along every bit. The length is a power of two.
pub(crate) fn along_each_bit<W: Word, const B: Butterfly>(ring: Ring<W>, terms: &mut [W]) {
    // Not `fits_lanes`, which a bundle may give up: this kernel is too small to be worth that.
    if W::BITS == 32 && ring.size() < 1 << 31 && terms.len() >= 2 * MAX_WIDTH {
        in_lanes::<B>(ring.size() as u32, W::narrow_mut(terms));
    } else {
        dispatch!(Backend::for_len(terms.len()), |S| across::<_, B>(ring, terms));
    }
}

fn in_lanes<const B: Butterfly>(p: u32, terms: &mut [u32]) {
    #[inline(always)]
    fn kernel<V: Integers, const B: Butterfly>(p: u32, terms: &mut [u32]) {
        let (ring, rows) = (Rows(V::splat(p)), V::Row::split_mut(terms));
        for [x, y] in rows.as_chunks_mut().0 {
            let pair = within::<V, B, 4>(ring, within::<V, B, 2>(ring, (V::load(x), V::load(y))));
            let pair = within::<V, B, 16>(ring, within::<V, B, 8>(ring, pair));
            let pair = undo::<V, 2>(undo::<V, 4>(undo::<V, 8>(undo::<V, 16>(pair))));
            (*x, *y) = (pair.0.row(), pair.1.row());
        }
        across::<_, B>(ring, rows);
    }
    dispatch!(Backend::best().halved(), |S| kernel::<IntegersOf<S>, B>(p, terms));
}

/// The bit that halves each of the `N` blocks of two vectors, if they are wide enough to have it.
#[inline(always)]
fn within<V: Integers, const B: Butterfly, const N: usize>(
    ring: Rows<V>,
    (x, y): (V, V),
) -> (V, V) {
    if const { N > V::WIDTH } {
        return (x, y);
    }
    let (x, y) = x.zip::<N>(y);
    let (x, y) = ring.butterfly::<B>(x.row(), y.row());
    (V::load(&x), V::load(&y))
}

#[inline(always)]
fn undo<V: Integers, const N: usize>((x, y): (V, V)) -> (V, V) {
    if const { N > V::WIDTH } { (x, y) } else { x.unzip::<N>(y) }
}

/// The bits of the items' indices, two at a time. Those below `done` items have been taken.
#[inline(always)]
fn across<A: Additive, const B: Butterfly>(ring: A, items: &mut [A::Item]) {
    let mut done = 1;
    for bytes in [BLOCK_BYTES[0], BLOCK_BYTES[1], usize::MAX] {
        let len = items.len().min(bytes / size_of::<A::Item>());
        for block in items.chunks_exact_mut(len) {
            let mut span = done;
            while 4 * span <= len {
                for part in block.chunks_exact_mut(4 * span) {
                    let [a, b, c, d] = quarters(part);
                    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                        let (w, x) = ring.butterfly::<B>(*a, *b);
                        let (y, z) = ring.butterfly::<B>(*c, *d);
                        ((*a, *c), (*b, *d)) =
                            (ring.butterfly::<B>(w, y), ring.butterfly::<B>(x, z));
                    }
                }
                span *= 4;
            }
            if span < len {
                let [low, high] = halves(block);
                for (x, y) in low.iter_mut().zip(high) {
                    (*x, *y) = ring.butterfly::<B>(*x, *y);
                }
            }
        }
        done = len;
    }
}
