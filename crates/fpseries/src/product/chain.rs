//! Chains of products: powers, and a polynomial in another.

use super::full;
use crate::Result;
use crate::coefficients::{add, part};
use crate::modular::{Ring, Word};

/// `base` to the positive exponent with these bits, the leading one first, by a sliding window with
/// no wasted product.
pub(crate) fn power<T: Clone>(
    base: &T,
    bits: impl Iterator<Item = bool>,
    mut multiply: impl FnMut(&T, &T) -> Result<T>,
) -> Result<T> {
    let bits: Vec<bool> = bits.collect();
    // The widest window is not always the shortest chain, so each is counted.
    let products = |width| {
        let windows = windows(&bits, width);
        let largest = windows.iter().map(|&(_, odd)| odd).max().unwrap_or(1);
        let table = if largest > 1 { largest.div_ceil(2) } else { 0 };
        table
            + windows[1..]
                .iter()
                .map(|&(squarings, odd)| squarings + usize::from(odd > 0))
                .sum::<usize>()
    };
    let windows = windows(&bits, (1..=5).min_by_key(|&width| products(width)).unwrap_or(1));
    let mut odd_powers = vec![base.clone()];
    if let Some(largest @ 2..) = windows.iter().map(|&(_, odd)| odd).max() {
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

/// Cuts the bits into steps: a number of squarings, then an odd power (or 0 for none) to multiply
/// by.
fn windows(mut bits: &[bool], width: usize) -> Vec<(usize, usize)> {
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
    let (mut parts, mut power): (Vec<Vec<W>>, _) =
        (f.iter().map(|&term| vec![term]).collect(), g.to_vec());
    while parts.len() > 1 {
        let join = |pair: &[Vec<W>]| {
            let mut sum = full(ring, pair.get(1).map_or(&[], |high| high), &power)?;
            sum.resize(sum.len().max(pair[0].len()), W::ZERO);
            add(ring, &mut sum, &pair[0]);
            Ok(sum)
        };
        parts = parts.chunks(2).map(join).collect::<Result<_>>()?;
        if parts.len() > 1 {
            power = full(ring, &power, &power)?;
        }
    }
    Ok(parts.pop().unwrap_or_default())
}
