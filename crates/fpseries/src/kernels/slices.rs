//! Linear-time operations on slices of residues, vectorised where the modulus allows.

use std::borrow::Cow;

use super::sums::Scaler;
use crate::modular::{Ring, Word};
use crate::simd::{
    Backend, Factor, InstructionSet, Integers, IntegersOf, MAX_WIDTH, Multiplier, Reducer, Vector,
    dispatch, map, update,
};
use crate::support::memory::{Room, zeros};
use crate::support::parts::part;
use crate::support::terms::{copy, resized};
use crate::support::tuned;
use crate::support::tuning::VECTOR_SLICE_MIN;

/// Whether the vector kernels suit a slice.
#[inline(always)]
fn suits_vectors<W: Word>(ring: Ring<W>, len: usize) -> bool {
    tuned::vector_kernels() && ring.is_small() && len >= VECTOR_SLICE_MIN.get()
}

/// Whether those that multiply by one factor do.
#[inline(always)]
fn suits_shoup<W: Word>(ring: Ring<W>, len: usize) -> bool {
    tuned::vector_kernels() && ring.fits_lanes() && len >= VECTOR_SLICE_MIN.get()
}

/// Runs a loop that the compiler can put on vectors, if it is long enough to repay the call.
macro_rules! on_vectors {
    ($len:expr, $body:expr) => {
        if tuned::vector_kernels() && $len >= 2 * VECTOR_SLICE_MIN.get() {
            dispatch!(Backend::for_len($len), |S| $body)
        } else {
            $body
        }
    };
}

/// Zero if there are no words.
#[inline]
pub(crate) fn largest<W: Word>(words: &[W]) -> W {
    on_vectors!(words.len(), words.iter().fold(W::ZERO, |max, &word| max.max(word)))
}

/// Words from a user, copied only if one of them is not a residue.
#[inline]
pub(crate) fn reduced<W: Word>(ring: Ring<W>, words: &[W]) -> Cow<'_, [W]> {
    if largest(words) <= ring.minus_one() {
        Cow::Borrowed(words)
    } else {
        words.iter().map(|word| ring.reduce(word.wide())).collect()
    }
}

/// As [`reduced`], for words that the library may keep.
pub(crate) fn into_reduced<W: Word>(ring: Ring<W>, words: Vec<W>) -> Vec<W> {
    match reduced(ring, &words) {
        Cow::Borrowed(_) => words,
        Cow::Owned(reduced) => reduced,
    }
}

/// `a += b`, where `b` is no longer.
#[inline]
pub(crate) fn add<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W]) {
    let pairs = a[..b.len()].iter_mut().zip(b);
    on_vectors!(b.len(), pairs.for_each(move |(a, &b)| *a = ring.add(*a, b)));
}

/// `a −= b`, where `b` is no longer.
#[inline]
pub(crate) fn sub<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W]) {
    let pairs = a[..b.len()].iter_mut().zip(b);
    on_vectors!(b.len(), pairs.for_each(move |(a, &b)| *a = ring.sub(*a, b)));
}

/// `a = b − a`, for slices of one length.
#[inline]
pub(crate) fn sub_from<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W]) {
    debug_assert_eq!(a.len(), b.len());
    let pairs = a.iter_mut().zip(b);
    on_vectors!(b.len(), pairs.for_each(move |(a, &b)| *a = ring.sub(b, *a)));
}

#[inline]
pub(crate) fn negate<W: Word>(ring: Ring<W>, a: &mut [W]) {
    on_vectors!(a.len(), a.iter_mut().for_each(move |a| *a = ring.neg(*a)));
}

/// `a + b`, as long as the longer.
#[inline]
pub(crate) fn sum<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Vec<W> {
    if !tuned::vector_kernels() {
        let mut out = resized(a, a.len().max(b.len()));
        add(ring, &mut out, b);
        return out;
    }
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let (mut out, pairs) = (Room::new(long.len()), long.iter().zip(short));
    on_vectors!(short.len(), out.fill(pairs.map(move |(&a, &b)| ring.add(a, b))));
    out.followed_by(&long[short.len()..])
}

/// `a − b`, as long as the longer.
#[inline]
pub(crate) fn difference<W: Word>(ring: Ring<W>, a: &[W], b: &[W]) -> Vec<W> {
    let common = a.len().min(b.len());
    let mut out = Room::new(a.len().max(b.len()));
    let pairs = a.iter().zip(b);
    on_vectors!(common, out.fill(pairs.map(move |(&a, &b)| ring.sub(a, b))));
    let mut out = out.followed_by(if a.len() > common { &a[common..] } else { &b[common..] });
    negate(ring, &mut out[a.len()..]);
    out
}

/// Whether a product by one factor is faster for a slice once that has its quotient.
#[inline(always)]
fn suits_scaler<W: Word>(len: usize) -> bool {
    tuned::vector_kernels() && W::BITS == 64 && len >= VECTOR_SLICE_MIN.get()
}

/// `a *= factor`.
#[inline]
pub(crate) fn scale<W: Word>(ring: Ring<W>, a: &mut [W], factor: W) {
    if factor == W::ONE {
    } else if factor == ring.minus_one() {
        negate(ring, a);
    } else if suits_shoup(ring, a.len()) {
        scale_lanes(ring.size() as u32, W::narrow_mut(a), factor.wide() as u32);
    } else if suits_scaler::<W>(a.len()) {
        let scaler = Scaler::new(ring, factor);
        a.iter_mut().for_each(|a| *a = scaler.mul(*a));
    } else {
        a.iter_mut().for_each(|a| *a = ring.mul(factor, *a));
    }
}

/// `factor · a`.
#[inline]
pub(crate) fn scaled<W: Word>(ring: Ring<W>, a: &[W], factor: W) -> Vec<W> {
    if !tuned::vector_kernels()
        || factor == W::ONE
        || (factor != ring.minus_one() && suits_shoup(ring, a.len()))
    {
        let mut out = a.to_vec();
        scale(ring, &mut out, factor);
        return out;
    }
    let mut out = Room::new(a.len());
    if factor == ring.minus_one() {
        on_vectors!(a.len(), out.fill(a.iter().map(move |&a| ring.neg(a))));
    } else if suits_scaler::<W>(a.len()) {
        let scaler = Scaler::new(ring, factor);
        out.fill(a.iter().map(|&a| scaler.mul(a)));
    } else {
        out.fill(a.iter().map(|&a| ring.mul(factor, a)));
    }
    out.followed_by(&[])
}

fn scale_lanes(p: u32, a: &mut [u32], factor: u32) {
    let factor = Factor::new(factor, p);
    dispatch!(Backend::for_len(a.len()), |S| {
        let (r, factor) = (Reducer::<IntegersOf<S>>::new(p), factor.splat());
        map(
            a,
            #[inline(always)]
            |x| r.mul(x, factor).fold(r.p),
        )
    });
}

/// `a += factor · b`, where `b` is no longer.
pub(crate) fn add_scaled<W: Word>(ring: Ring<W>, a: &mut [W], b: &[W], factor: W) {
    let a = &mut a[..b.len()];
    if suits_shoup(ring, a.len()) {
        add_scaled_lanes(ring.size() as u32, W::narrow_mut(a), W::narrow(b), factor.wide() as u32);
    } else if suits_scaler::<W>(a.len()) {
        let scaler = Scaler::new(ring, factor);
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = ring.add(*a, scaler.mul(b)));
    } else {
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = ring.mul_add(factor, b, *a));
    }
}

fn add_scaled_lanes(p: u32, a: &mut [u32], b: &[u32], factor: u32) {
    let factor = Factor::new(factor, p);
    dispatch!(Backend::for_len(a.len()), |S| {
        let (r, factor) = (Reducer::<IntegersOf<S>>::new(p), factor.splat());
        update(
            a,
            b,
            b,
            #[inline(always)]
            |a, b, _| r.mul(b, factor).fold(r.p).add(a).fold(r.p),
        )
    });
}

/// `a[i] *= table[i]`, for a table that is at least as long.
#[inline]
pub(crate) fn mul_each<W: Word>(ring: Ring<W>, a: &mut [W], table: &[W]) {
    let b = &table[..a.len()];
    if suits_vectors(ring, a.len()) {
        mul_each_lanes(ring.with_word(), W::narrow_mut(a), W::narrow(b));
    } else {
        a.iter_mut().zip(b).for_each(|(a, &b)| *a = ring.mul(*a, b));
    }
}

#[inline(always)]
fn multiplier<S: InstructionSet>(ring: Ring<u32>) -> Multiplier<S::Integers> {
    Multiplier::new(ring.size() as u32, ring.word_reciprocal())
}

fn mul_each_lanes(ring: Ring<u32>, a: &mut [u32], b: &[u32]) {
    dispatch!(Backend::for_len(a.len()), |S| {
        let m = multiplier::<S>(ring);
        update(
            a,
            b,
            b,
            #[inline(always)]
            |a, b, _| m.reducer.reduce(m.mul(a, b)),
        )
    });
}

/// `a[i] *= first + i`.
#[inline]
pub(crate) fn mul_by_index<W: Word>(ring: Ring<W>, a: &mut [W], first: usize) {
    if suits_vectors(ring, a.len()) {
        mul_by_index_lanes(ring.with_word(), W::narrow_mut(a), first);
    } else {
        // An index fits in a word, and that is enough for one factor of a product.
        a.iter_mut().zip(first as u64..).for_each(|(a, i)| *a = ring.mul(*a, W::from_low(i)));
    }
}

fn mul_by_index_lanes(ring: Ring<u32>, a: &mut [u32], first: usize) {
    let mut indices: [u32; MAX_WIDTH] = std::array::from_fn(|i| (first + i) as u32);
    if indices[MAX_WIDTH - 1] > ring.minus_one() {
        indices = indices.map(|index| ring.reduce(index.into()));
    }
    dispatch!(Backend::for_len(a.len()), |S| {
        let (m, mut index) = (multiplier::<S>(ring), IntegersOf::<S>::read(&indices));
        let step = IntegersOf::<S>::splat(ring.integer(IntegersOf::<S>::WIDTH));
        map(
            a,
            #[inline(always)]
            |a| {
                let product = m.reducer.reduce(m.mul(a, index));
                index = index.add(step).fold(m.reducer.p);
                product
            },
        )
    });
}

/// `1, ratio, ratio², …`, for `len` terms.
pub(crate) fn geometric<W: Word>(ring: Ring<W>, ratio: W, len: usize) -> Vec<W> {
    let mut powers = zeros(len);
    fill_geometric(ring, ratio, &mut powers);
    powers
}

/// Sets `out` to `1, ratio, ratio², …`, doubling the known terms at each step.
pub(crate) fn fill_geometric<W: Word>(ring: Ring<W>, ratio: W, out: &mut [W]) {
    let Some(first) = out.first_mut() else { return };
    let (mut known, mut step) = (1, ratio);
    *first = W::ONE;
    while known < out.len() {
        let (low, rest) = out.split_at_mut(known);
        let count = known.min(rest.len());
        if count < 2 * VECTOR_SLICE_MIN.get() {
            rest.iter_mut().zip(low).for_each(|(high, low)| *high = ring.mul(step, *low));
        } else {
            copy(rest, &low[..count]);
            scale(ring, &mut rest[..count], step);
        }
        (known, step) = (2 * known, ring.mul(step, step));
    }
}

#[inline]
pub(crate) fn derivative<W: Word>(ring: Ring<W>, terms: &[W]) -> Vec<W> {
    let terms = part(terms, 1, terms.len());
    if tuned::vector_kernels() && !suits_vectors(ring, terms.len() / 2) {
        let mut out = Room::new(terms.len());
        out.fill(terms.iter().zip(1..).map(|(&term, k)| ring.mul(term, W::from_low(k))));
        return out.followed_by(&[]);
    }
    let mut out = terms.to_vec();
    mul_by_index(ring, &mut out, 1);
    out
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::*;

    #[test]
    fn kernels_reach_every_term_and_no_other_at_every_length() {
        fn check<W: Word>(ring: Ring<W>, rng: &mut Rng) {
            for (len, is_extreme) in (0..=5 * MAX_WIDTH).flat_map(|len| [(len, false), (len, true)])
            {
                let mut terms = |len| match is_extreme {
                    true => vec![ring.minus_one(); len],
                    false => rng.terms(ring, len),
                };
                let (a, b, factor) = (terms(len + 1), terms(len + 3), terms(1)[0]);
                let agree = |kernel: &dyn Fn(&mut [W]), term: &dyn Fn(usize) -> W| {
                    let mut out = a.clone();
                    kernel(&mut out[..len]);
                    assert_eq!(
                        out,
                        (0..len).map(term).chain([a[len]]).collect::<Vec<_>>(),
                        "{ring:?}"
                    );
                };
                agree(&|out| scale(ring, out, factor), &|i| ring.mul(a[i], factor));
                for factor in [factor, W::ONE] {
                    agree(&|out| copy(out, &scaled(ring, &b[..len], factor)), &|i| {
                        ring.mul(b[i], factor)
                    });
                }
                agree(&|out| copy(out, &geometric(ring, factor, len)), &|i| {
                    ring.pow(factor, i as u64)
                });
                agree(&|out| copy(out, &derivative(ring, &b[..=len])), &|i| {
                    ring.mul(b[i + 1], ring.integer(i + 1))
                });
                agree(&|out| sub_from(ring, out, &b[..len]), &|i| ring.sub(b[i], a[i]));
                let half = |i| if i < len / 2 { a[i] } else { W::ZERO };
                agree(&|out| copy(out, &sum(ring, &a[..len / 2], &b[..len])), &|i| {
                    ring.add(half(i), b[i])
                });
                agree(&|out| copy(out, &difference(ring, &a[..len / 2], &b[..len])), &|i| {
                    ring.sub(half(i), b[i])
                });
                agree(&|out| copy(out, &difference(ring, &b[..len], &a[..len / 2])), &|i| {
                    ring.sub(b[i], half(i))
                });
                agree(&|out| mul_each(ring, out, &b), &|i| ring.mul(a[i], b[i]));
                agree(&|out| mul_by_index(ring, out, 5), &|i| ring.mul(a[i], ring.integer(5 + i)));
                agree(&|out| add_scaled(ring, out, &b[..len], factor), &|i| {
                    ring.add(a[i], ring.mul(b[i], factor))
                });
            }
        }
        for_each_ring!(all_moduli(), check);
    }
}
