//! A function of vectors, applied along slices of any length.

use super::vector::{MAX_WIDTH, Row, Vector};

/// Sets `out[i] = f(out[i], a[i], b[i])`, for slices of one length.
#[inline(always)]
pub(crate) fn update<V: Vector>(
    out: &mut [V::Word],
    a: &[V::Word],
    b: &[V::Word],
    f: impl Fn(V, V, V) -> V,
) {
    debug_assert!(a.len() == out.len() && b.len() == out.len());
    for ((out, a), b) in
        V::Row::split_mut(out).iter_mut().zip(V::Row::split(a)).zip(V::Row::split(b))
    {
        *out = f(V::load(out), V::load(a), V::load(b)).row();
    }
    let done = out.len() / V::WIDTH * V::WIDTH;
    let tail = &mut out[done..];
    if !tail.is_empty() {
        f(V::load_partial(tail), V::load_partial(&a[done..]), V::load_partial(&b[done..]))
            .store_partial(tail);
    }
}

/// Sets `out[i] = f(out[i])`, a vector at a time and in order.
#[inline(always)]
pub(crate) fn map<V: Vector>(out: &mut [V::Word], mut f: impl FnMut(V) -> V) {
    for out in V::Row::split_mut(out) {
        *out = f(V::load(out)).row();
    }
    let done = out.len() / V::WIDTH * V::WIDTH;
    let tail = &mut out[done..];
    if !tail.is_empty() {
        f(V::load_partial(tail)).store_partial(tail);
    }
}

/// A few words, followed by enough zeros to fill any vector.
#[inline(always)]
pub(crate) fn padded<T: Copy + Default>(words: &[T]) -> [T; MAX_WIDTH] {
    let mut row = [T::default(); MAX_WIDTH];
    row[..words.len()].copy_from_slice(words);
    row
}
