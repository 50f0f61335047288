//! Chains of products: powers, and a polynomial in another.

use super::kernels::{full_into, middle_into};
use crate::Result;
use crate::domain::{Algebra, Element, Linear};
use crate::modular::Exponent;
use crate::support::limits::check_room;
use crate::support::local::Local;
use crate::support::memory::zeros;
use crate::support::parts::part;
use crate::support::terms::copy;
use crate::support::tuned;
use crate::support::tuning::{BINARY_CHAIN_MAX, SUBSTITUTE_HORNER_MAX};

/// A number of squarings, and the odd power that then multiplies, unless it is zero.
type Window = (usize, usize);

/// `base` to the numerator's magnitude, which is not zero, by a sliding window with no wasted
/// product.
pub(crate) fn power<T: Clone>(
    base: &T,
    exponent: &Exponent,
    mut multiply: impl FnMut(&T, &T) -> Result<T>,
) -> Result<T> {
    if !tuned::short_operands() || (2..=BINARY_CHAIN_MAX).contains(&exponent.magnitude()) {
        let mut power = None;
        for bit in exponent.bits().skip(1) {
            let root = power.as_ref().unwrap_or(base);
            let square = multiply(root, root)?;
            power = Some(if bit { multiply(&square, base)? } else { square });
        }
        return Ok(power.unwrap_or_else(|| base.clone()));
    }
    let (windows, largest) = shortest_chain(exponent);
    let mut odd_powers = vec![base.clone()];
    if largest > 1 {
        let square = multiply(base, base)?;
        for i in 0..largest / 2 {
            odd_powers.push(multiply(&odd_powers[i], &square)?);
        }
    }
    let mut result = odd_powers[windows[0].1 / 2].clone();
    for &(squarings, odd) in &windows[1..] {
        for _ in 0..squarings {
            result = multiply(&result, &result)?;
        }
        if odd > 0 {
            result = multiply(&result, &odd_powers[odd / 2])?;
        }
    }
    Ok(result)
}

/// The windows that take the fewest products, which are not always the widest, and their largest
/// power.
fn shortest_chain(exponent: &Exponent) -> (Vec<Window>, usize) {
    let bits = exponent.bits().collect::<Vec<_>>();
    let mut shortest = (Vec::new(), 0);
    let mut fewest = usize::MAX;
    for width in 1..6 {
        let windows = windows(&bits, width);
        let (mut products, mut largest) = (0, windows[0].1);
        for &(squarings, odd) in &windows[1..] {
            (products, largest) = (products + squarings + usize::from(odd > 0), largest.max(odd));
        }
        products += if largest > 1 { largest.div_ceil(2) } else { 0 };
        if products < fewest {
            (shortest, fewest) = ((windows, largest), products);
        }
    }
    shortest
}

/// The bits, the leading one first, cut into windows of at most `width`.
fn windows(mut bits: &[bool], width: usize) -> Vec<Window> {
    let mut steps = Vec::new();
    while !bits.is_empty() {
        let zeros = bits.iter().take_while(|&&bit| !bit).count();
        let window = part(bits, zeros, width);
        let window = &window[..window.iter().rposition(|&bit| bit).map_or(0, |last| last + 1)];
        steps.push((
            zeros + window.len(),
            window.iter().fold(0, |odd, &bit| 2 * odd + usize::from(bit)),
        ));
        bits = &bits[zeros + window.len()..];
    }
    steps
}

/// `f(g)`, for `f` with a term and `g` with at least two, by joining neighbours as `low + g^span · high`.
///
/// With `d` the degree of `g`, each part stands for `span` terms of `f`, and lies in a slot of `span·d` words.
pub(crate) fn substitute<E: Element>(ring: E::Ring, f: &[E], g: &[E]) -> Result<Vec<E>> {
    let degree = g.len() - 1;
    let len = (f.len() - 1) * degree + 1;
    if len <= SUBSTITUTE_HORNER_MAX.get() {
        return Ok(by_horner(ring, f, g, len));
    }
    check_room(len, 4 * ring.element_bytes())?;
    let (mut parts, mut store) = (zeros::<E>(len), Local::new());
    let (product, powers) = store.zeros(3 * len + 2 * degree).split_at_mut(len);
    let (mut raised, mut spare) = powers.split_at_mut(len + degree);
    parts.iter_mut().step_by(degree).zip(f).for_each(|(slot, term)| *slot = term.clone());
    copy(raised, g);
    let mut span = 1;
    while span < f.len() {
        let (slot, part_len) = (span * degree, (span - 1) * degree + 1);
        for pair in parts.chunks_mut(2 * slot).filter(|pair| pair.len() > slot) {
            let high = part(pair, slot, part_len);
            let product = &mut product[..slot + high.len()];
            middle_into(ring, &raised[..=slot], high, 0, product)?;
            ring.add_to(product, &pair[..part_len]);
            copy(pair, product);
        }
        span *= 2;
        if span < f.len() {
            full_into(ring, &raised[..=slot], &raised[..=slot], &mut spare[..=2 * slot])?;
            std::mem::swap(&mut raised, &mut spare);
        }
    }
    Ok(parts)
}

/// The same, in place: each term of `value·g` needs only those of `value` up to its own.
fn by_horner<E: Element>(ring: E::Ring, f: &[E], g: &[E], len: usize) -> Vec<E> {
    let (mut value, degree) = (zeros(len), g.len() - 1);
    value[0] = f[f.len() - 1].clone();
    for (term, known) in f.iter().rev().skip(1).zip((1..).step_by(degree)) {
        for k in (0..known + degree).rev() {
            let (first, end) = (k.saturating_sub(degree), known.min(k + 1));
            value[k] = ring.dot_reversed(&value[first..end], &g[k + 1 - end..=k - first]);
        }
        value[0] = ring.add(&value[0], term);
    }
    value
}
