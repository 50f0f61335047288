//! Chains of products: powers, and a polynomial in another.

use super::full;
use crate::Result;
use crate::modular::slices::add;
use crate::modular::{Exponent, Ring, Word};
use crate::support::parts::part;

/// So many squarings, and then a product by this odd power, unless it is zero.
type Window = (usize, usize);

/// `base` to the numerator's magnitude, which is not zero, by a sliding window with no wasted
/// product.
pub(crate) fn power<T: Clone>(
    base: &T,
    exponent: &Exponent,
    mut multiply: impl FnMut(&T, &T) -> Result<T>,
) -> Result<T> {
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
    let (bits, mut shortest, mut fewest) =
        (exponent.bits().collect::<Vec<_>>(), (Vec::new(), 0), usize::MAX);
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

/// `f(g)`, by joining neighbours as `low + g^(2^k) · high`.
pub(crate) fn substitute<W: Word>(ring: Ring<W>, f: &[W], g: &[W]) -> Result<Vec<W>> {
    let (mut parts, mut raised) =
        (f.iter().map(|&term| vec![term]).collect::<Vec<_>>(), g.to_vec());
    while parts.len() > 1 {
        let join = |pair: &[Vec<W>]| {
            let mut sum = full(ring, pair.get(1).map_or(&[], |high| high), &raised)?;
            sum.resize(sum.len().max(pair[0].len()), W::ZERO);
            add(ring, &mut sum, &pair[0]);
            Ok(sum)
        };
        parts = parts.chunks(2).map(join).collect::<Result<Vec<_>>>()?;
        if parts.len() > 1 {
            raised = full(ring, &raised, &raised)?;
        }
    }
    Ok(parts.pop().unwrap_or_default())
}
