//! Cutting slices up.

/// The items from `start` on, at most `len` of them.
#[inline]
pub(crate) fn part<T>(items: &[T], start: usize, len: usize) -> &[T] {
    let rest = &items[start.min(items.len())..];
    &rest[..len.min(rest.len())]
}

#[inline(always)]
pub(crate) fn halves<T>(items: &mut [T]) -> [&mut [T]; 2] {
    let (low, high) = items.split_at_mut(items.len() / 2);
    [low, high]
}

pub(crate) fn eighths<T>(items: &mut [T]) -> [&mut [T]; 8] {
    let [[a, b, c, d], [e, f, g, h]] = halves(items).map(quarters);
    [a, b, c, d, e, f, g, h]
}

#[inline(always)]
pub(crate) fn quarters<T>(items: &mut [T]) -> [&mut [T]; 4] {
    let [low, high] = halves(items);
    let ([a, b], [c, d]) = (halves(low), halves(high));
    [a, b, c, d]
}
