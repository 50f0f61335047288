//! Products of reduced slices, each choosing its algorithm by the lengths.

use std::borrow::Cow;
use std::ops::Range;

use super::blocks;
use crate::Result;
use crate::binary::Bits;
use crate::domain::Carrier;
use crate::domain::{Algebra, Element, Linear, Plan, Quadratic};
use crate::support::limits::{MAX_TRANSFORM, check_room};
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::term::Term;
use crate::support::tuned;
use crate::support::tuning::{
    SCHOOLBOOK_CARRIED_MAX, SCHOOLBOOK_CRT_MAX, SCHOOLBOOK_MAX, SCHOOLBOOK_WIDE_MAX,
    TRANSFORM_SETUP_WORDS, UNBALANCED_RATIO, UNCHECKED_WORDS_MIN, WIDE_PRODUCTS_PER_WORD,
    WRAPPED_PRODUCTS_PER_WORD,
};
use crate::transform::WordCarrier;
use crate::transform::transform_size;

/// Whether quadratic code is faster for two factors of this length.
#[inline]
pub(crate) fn is_short<T: Term>(ring: impl Algebra<T>, len: usize) -> bool {
    if ring.is_small() {
        len <= SCHOOLBOOK_MAX.get()
            || (len <= SCHOOLBOOK_CARRIED_MAX.get() && !ring.has_roots_of_unity(64))
            || (len <= SCHOOLBOOK_CRT_MAX.get() && ring.transform_cost(2 * len) > 1)
    } else {
        let (step, len) = (SCHOOLBOOK_WIDE_MAX.get(), ring.weighted(len));
        len <= 2 * step || (len <= 7 * step && len <= step * (ring.transform_cost(2 * len) + 1))
    }
}

/// Whether quadratic code is faster for these terms of a product. On vectors they are weighed against a
/// balanced product, by the pairs of terms that they sum and by the longest sum. Other code pays for each pair.
#[inline]
fn has_short_sums<T: Term>(
    ring: impl Algebra<T>,
    long: usize,
    short: usize,
    terms: Range<usize>,
) -> bool {
    let depth = short.min(terms.len());
    if depth <= SCHOOLBOOK_WIDE_MAX.get() || depth > 2 * SCHOOLBOOK_CRT_MAX.get() {
        return depth <= SCHOOLBOOK_WIDE_MAX.get();
    }
    if !tuned::short_operands() {
        return is_short(ring, depth);
    }
    let triangle = |end: usize, cut: usize| (end.saturating_sub(cut) as u64).pow(2) / 2;
    let pairs_below = |end| {
        (triangle(end, 0) + triangle(end, long + short))
            .saturating_sub(triangle(end, long) + triangle(end, short))
    };
    let pairs = pairs_below(terms.end).saturating_sub(pairs_below(terms.start));
    if ring.is_small() {
        return is_short(ring, (pairs / (long + short) as u64) as usize + depth / 2);
    }
    let len = terms.end.max((long + short).saturating_sub(terms.start + 1));
    let is_in_blocks = long > UNBALANCED_RATIO * short;
    let transformed = if is_in_blocks { 2 * len } else { transform_size(len) };
    let words = TRANSFORM_SETUP_WORDS + transformed;
    let wide_products = words * WIDE_PRODUCTS_PER_WORD.get();
    let each = if size_of::<T>() == 4 { wide_products * 3 / 2 } else { wide_products } as u64;
    let pairs = ring.weighted(ring.weighted(pairs as usize)) as u64;
    pairs <= each || pairs <= each * ring.transform_cost(2 * short) as u64
}

/// Refuses a product of `len` terms, unless there is room for its work and for `bytes_per_term` besides.
#[inline]
pub(super) fn check_product<T: Term>(
    ring: impl Algebra<T>,
    len: usize,
    bytes_per_term: usize,
) -> Result<()> {
    if len < (4 << 20) / ring.element_bytes() {
        Ok(())
    } else {
        check_room(len, bytes_per_term + 8 * ring.transform_cost(len.min(MAX_TRANSFORM)))
    }
}

/// A vector for a product's `len` terms, if there is room for it and for the work behind it.
#[inline]
pub(super) fn room_for<T: Element>(ring: T::Ring, len: usize) -> Result<Vec<T>> {
    check_product(ring, len, ring.element_bytes())?;
    Ok(zeros(len))
}

/// The terms of a full product.
pub(super) fn full_len<T>(a: &[T], b: &[T]) -> usize {
    if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 }
}

/// How a full product is taken.
#[derive(Clone, Copy, PartialEq)]
enum Method {
    /// Modulo 2, without carries.
    Bits,
    Schoolbook,
    Blocks,
    /// The few terms that wrap around in a transform of half the size are found directly, and taken
    /// out again.
    Wrapping,
    Transform,
}

impl Method {
    #[inline]
    fn choose<T: Term>(ring: impl Algebra<T>, long: usize, short: usize) -> Self {
        if ring.multiplies_bits(short) {
            return Self::Bits;
        }
        let len = (long + short).saturating_sub(1);
        if has_short_sums(ring, long, short, 0..len) {
            return Self::Schoolbook;
        }
        if long > UNBALANCED_RATIO * short || len > MAX_TRANSFORM {
            return Self::Blocks;
        }
        if tuned::short_operands() && suits_wrapping(ring, long, len) {
            return Self::Wrapping;
        }
        Self::Transform
    }
}

/// Whether a product of `len` terms is best taken by [`Method::Wrapping`].
#[inline]
fn suits_wrapping<T: Term>(ring: impl Algebra<T>, long: usize, len: usize) -> bool {
    let size = transform_size(len);
    if 2 * transform_size(long) > size {
        return false;
    }
    let wrapped = len - size / 2;
    let rate =
        if ring.is_small() { WRAPPED_PRODUCTS_PER_WORD } else { WIDE_PRODUCTS_PER_WORD.get() };
    is_short(ring, wrapped) && wrapped * wrapped <= rate * size * ring.transform_cost(len)
}

fn by_bits<T: Element>(a: &[T], b: &[T], start: usize, out: &mut [T]) {
    let first = Bits::pack(T::words(a));
    let second = if std::ptr::eq(a, b) { &first } else { &Bits::pack(T::words(b)) };
    first.mul(second).unpack_into(start, T::words_mut(out));
}

fn longer_first<'a, T>(a: &'a [T], b: &'a [T]) -> (&'a [T], &'a [T]) {
    if a.len() >= b.len() { (a, b) } else { (b, a) }
}

#[inline]
pub(crate) fn full<T: Element>(ring: T::Ring, a: &[T], b: &[T]) -> Result<Vec<T>> {
    let mut out = room_for(ring, full_len(a, b))?;
    full_into(ring, a, b, &mut out)?;
    Ok(out)
}

/// Sets `out`, which has [`full_len`] terms, to the product.
#[inline]
pub(super) fn full_into<T: Element>(ring: T::Ring, a: &[T], b: &[T], out: &mut [T]) -> Result<()> {
    let ((long, short), size) = (longer_first(a, b), transform_size(out.len()));
    match Method::choose(ring, long.len(), short.len()) {
        Method::Bits => by_bits(long, short, 0, out),
        Method::Schoolbook => ring.schoolbook(long, short, 0, out),
        Method::Blocks => blocks::multiply(ring, long, short, 0, out)?,
        Method::Wrapping => {
            let (low, high) = out.split_at_mut(size / 2);
            wrapped(ring, long, short, size / 2, 0, low)?;
            ring.schoolbook(long, short, size / 2, high);
            ring.subtract(low, high);
        }
        Method::Transform => wrapped(ring, long, short, size, 0, out)?,
    }
    Ok(())
}

/// As [`full_into`], for words that need not be residues. A long transform reduces them as it reads
/// them, which spares a pass over memory.
pub(super) fn full_of_words<T: Element>(
    ring: T::Ring,
    a: &[T],
    b: &[T],
    out: &mut [T],
) -> Result<()> {
    let ((long, short), size) = (longer_first(a, b), transform_size(out.len()));
    if tuned::fused_passes()
        && T::IS_WORD
        && size >= UNCHECKED_WORDS_MIN.get()
        && Method::choose(ring, long.len(), short.len()) == Method::Transform
        && let Some(carrier) = WordCarrier::for_any_words(T::word_ring(ring), size, short.len())?
    {
        carrier.multiply(T::words(long), T::words(short), size, 0, T::words_mut(out));
        return Ok(());
    }
    full_into(ring, &ring.reduced(a), &ring.reduced(b), out)
}

/// Exactly the first `len` terms of the product.
#[inline]
pub(crate) fn low<T: Element>(ring: T::Ring, a: &[T], b: &[T], len: usize) -> Result<Vec<T>> {
    middle(ring, a, b, 0..len)
}

/// Exactly the terms of the product in `range`.
#[inline]
pub(crate) fn middle<T: Element>(
    ring: T::Ring,
    a: &[T],
    b: &[T],
    range: Range<usize>,
) -> Result<Vec<T>> {
    let mut out = room_for(ring, range.len())?;
    middle_into(ring, a, b, range.start, &mut out)?;
    Ok(out)
}

/// Sets `out` to the terms from `start` on of the product.
#[inline(never)]
pub(crate) fn middle_into<T: Element>(
    ring: T::Ring,
    a: &[T],
    b: &[T],
    start: usize,
    out: &mut [T],
) -> Result<()> {
    let (long, short) = longer_first(part(a, 0, start + out.len()), part(b, 0, start + out.len()));
    // Terms of the longer factor that are too low to reach the range are dropped.
    let skipped = (start + 1).saturating_sub(short.len().max(1)).min(long.len());
    let (long, start) = (&long[skipped..], start - skipped);
    let product_len = full_len(long, short);
    let (out, past) = out.split_at_mut(out.len().min(product_len.saturating_sub(start)));
    if !past.is_empty() {
        past.fill(T::ZERO);
    }
    if ring.multiplies_bits(short.len().min(out.len())) && ring.multiplies_bits(short.len()) {
        by_bits(long, short, start, out);
        return Ok(());
    }
    if has_short_sums(ring, long.len(), short.len(), start..start + out.len()) {
        ring.schoolbook(long, short, start, out);
        return Ok(());
    }
    // What wraps around must land below the range.
    let size = transform_size((start + out.len()).max(product_len - start));
    if long.len() > UNBALANCED_RATIO * short.len() || size > MAX_TRANSFORM {
        blocks::multiply(ring, long, short, start, out)
    } else if size < product_len + size / 8 {
        wrapped(ring, long, short, size, start, out)
    } else if out.len() == product_len {
        full_into(ring, long, short, out)
    } else {
        // Only a full product can use less than the whole of a transform.
        let mut product = T::scratch(product_len);
        full_into(ring, long, short, &mut product)?;
        out.clone_from_slice(&product[start..][..out.len()]);
        Ok(())
    }
}

/// The product modulo `x^len − 1`.
pub(crate) fn cyclic<T: Element>(ring: T::Ring, a: &[T], b: &[T], len: usize) -> Result<Vec<T>> {
    let mut out = room_for(ring, len)?;
    let [a, b] = [a, b].map(|terms| {
        let mut folded = Cow::Borrowed(part(terms, 0, len));
        terms.chunks(len).skip(1).for_each(|chunk| ring.add_to(folded.to_mut(), chunk));
        folded
    });
    let short = a.len().min(b.len());
    if len == transform_size(len)
        && len <= MAX_TRANSFORM
        && UNBALANCED_RATIO * short >= len
        && !is_short(ring, short)
        && !ring.multiplies_bits(short)
    {
        wrapped(ring, &a, &b, len, 0, &mut out)?;
    } else {
        full(ring, &a, &b)?.chunks(len).for_each(|chunk| ring.add_to(&mut out, chunk));
    }
    Ok(out)
}

/// Terms of the product modulo `x^size − 1`, for factors of at most `size` terms.
fn wrapped<T: Element>(
    ring: T::Ring,
    a: &[T],
    b: &[T],
    size: usize,
    start: usize,
    out: &mut [T],
) -> Result<()> {
    Plan::for_few_products(ring, size, a.len().min(b.len()))?.multiply(a, b, size, start, out);
    Ok(())
}
