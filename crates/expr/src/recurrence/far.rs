//! One far term of a recurrence, exactly, in time quasi-linear in its digits.

use std::ops::Range;

use dashu_base::BitTest;

use super::relation::{Relation, undetermined};
use crate::integers::{divide, multiply};
use crate::interface::progress::{Monitor, Progress, report};
use crate::limits::{MAX_REBUILT_BITS, MAX_RECURRENT_BITS, too_large};
use crate::numbers::over_one_denominator;
use crate::{Integer, Natural, Rational, Result, convolve};

/// The most bits in all the entries of a product of steps.
const MATRIX_BITS_MAX: u128 = 1 << 32;

/// Polynomials up to this length are multiplied term by term.
const TERMWISE_MAX: usize = 8;

/// The most steps that are multiplied one at a time.
const SINGLE_STEPS_MAX: usize = 32;

/// The fewest steps whose product is reported.
const REPORT_STEPS: usize = 256;

/// In lowest terms. A gcd takes quadratic time, so a long fraction is held to the lower limit.
fn fraction(above: Integer, below: Integer) -> Result<Rational> {
    match divide(&above, &below)? {
        (quotient, remainder) if remainder.is_zero() => Ok(quotient.into()),
        _ if above.bit_len().min(below.bit_len()) > MAX_REBUILT_BITS / 2 => Err(too_large()),
        _ => Ok(Rational::from_parts_signed(above, below)),
    }
}

/// Term `index` of the series `p/q` with these first terms. Bostan and Mori, "A simple and fast algorithm
/// for computing the N-th term of a linearly recurrent sequence" (2021).
///
/// Times `q(−x)` above and below, the denominator is even, so half of the numerator can go.
pub(super) fn by_halving(
    q: &[Integer],
    initial: &[Rational],
    mut index: Natural,
    monitor: Monitor,
) -> Result<Rational> {
    let (numerators, denominator) = over_one_denominator(initial);
    let (mut p, mut q) = (convolve(&numerators, q)?, q.to_vec());
    p.truncate(initial.len());
    while !index.is_zero() {
        // Once they are long, the coefficients double in length at each turn.
        let longest = q.iter().map(BitTest::bit_len).max().unwrap_or(0);
        if longest > 64 * q.len() && &index * longest > Natural::from(MAX_RECURRENT_BITS) {
            return Err(too_large());
        }
        let (is_odd, mut mirrored) = (index.bit(0), q.clone());
        mirrored.iter_mut().skip(1).step_by(2).for_each(|term| *term = -&*term);
        index >>= 1;
        let len = usize::try_from(&index).map_or(usize::MAX, |index| index.saturating_add(1));
        (p, q) = (
            half_product(&p, &mirrored, is_odd.into(), len)?,
            half_product(&q, &mirrored, 0, len)?,
        );
        report(monitor, Progress::default())?;
    }
    fraction(p.pop().unwrap_or_default(), &q[0] * denominator)
}

/// At most `len` of every other term of a product, from the `first`.
fn half_product(a: &[Integer], b: &[Integer], first: usize, len: usize) -> Result<Vec<Integer>> {
    if a.len().min(b.len()) > TERMWISE_MAX {
        return Ok(convolve(a, b)?.into_iter().skip(first).step_by(2).take(len).collect());
    }
    let term = |k: usize| {
        ((k + 1).saturating_sub(b.len())..a.len().min(k + 1))
            .map(|i| multiply(&a[i], &b[k - i]))
            .sum()
    };
    Ok((first..a.len() + b.len() - 1).step_by(2).take(len).map(term).collect())
}

/// A matrix over a denominator, which takes `a(n−1) … a(n−r)` to a later such vector.
struct Steps {
    rows: Vec<Vec<Integer>>,
    below: Integer,
}

/// At most as many consecutive terms as the order, by binary splitting: the steps are multiplied in a
/// balanced tree. See Chudnovsky and Chudnovsky, "Approximations and complex multiplication according
/// to Ramanujan" (1988).
pub(super) fn by_splitting(
    relation: &Relation,
    initial: &[Rational],
    wanted: Range<usize>,
    monitor: Monitor,
) -> Result<Vec<Rational>> {
    let order = relation.order().max(1);
    let step_bits = relation.values(wanted.end).iter().map(BitTest::bit_len).fold(1, usize::max);
    if (step_bits * order * order) as u128 * wanted.end as u128 > MATRIX_BITS_MAX / 4 {
        return Err(too_large());
    }
    let (mut state, denominator) = over_one_denominator(initial);
    state.reverse();
    state.resize(order, Integer::ZERO);
    let Steps { rows, below } = steps(relation, initial.len()..wanted.end, wanted.len(), monitor)?;
    let below = below * denominator;
    rows.iter()
        .rev()
        .map(|row| fraction(row.iter().zip(&state).map(|(a, b)| a * b).sum(), below.clone()))
        .collect()
}

/// The first `height` rows of the product of the steps at these indices.
fn steps(
    relation: &Relation,
    indices: Range<usize>,
    height: usize,
    monitor: Monitor,
) -> Result<Steps> {
    let order = relation.order().max(1);
    if indices.len() <= SINGLE_STEPS_MAX {
        let unit = |i| (0..order).map(|j| Integer::from(i == j)).collect::<Vec<_>>();
        let (mut rows, mut below) = (Vec::from_iter((0..order).map(unit)), Integer::ONE);
        for n in indices {
            let values = relation.values(n);
            if values[0].is_zero() {
                return Err(undetermined(n));
            }
            // The new term takes the place of the oldest, and the others only gain its denominator.
            for j in 0..order {
                let earlier = rows.iter().zip(&values[1..]).map(|(row, value)| &row[j] * value);
                rows[order - 1][j] = -earlier.reduce(|sum, term| sum + term).unwrap_or_default();
            }
            rows.rotate_right(1);
            rows[1..].iter_mut().flatten().for_each(|entry| *entry *= &values[0]);
            below *= &values[0];
        }
        rows.truncate(height);
        return Ok(Steps { rows, below });
    }
    let middle = indices.start + indices.len() / 2;
    let earlier = steps(relation, indices.start..middle, order, monitor)?;
    let later = steps(relation, middle..indices.end, height, monitor)?;
    if indices.len() >= REPORT_STEPS {
        report(monitor, Progress::default())?;
    }
    let entry = |row: &[Integer], j: usize| {
        row.iter().zip(&earlier.rows).map(|(a, other)| multiply(a, &other[j])).sum()
    };
    let rows = later.rows.iter().map(|row| (0..order).map(|j| entry(row, j)).collect()).collect();
    Ok(Steps { rows, below: multiply(&later.below, &earlier.below) })
}
