//! Exact products of polynomials with big coefficients.

use std::sync::LazyLock;

use dashu_base::{BitTest, Sign};
use fpseries::internal::product;
use fpseries::{Residue, Ring, is_prime};

use crate::integers::{multiply, words};
use crate::interface::coefficients::integer_residue;
use crate::limits::check_room;
use crate::{Integer, Result};

/// The primes lie just below 2^49, where every family of wide transforms takes them. Up to this many, they
/// are faster than one long product, whose digits each need room for a product of two.
const PRIMES_MAX: usize = 16;
const PRIME_BITS: usize = 49;

/// Sequences with fewer terms in the product do not repay setting up the primes.
const PRIMES_LEN_MIN: usize = 64;

static PRIMES: LazyLock<Vec<u64>> = LazyLock::new(|| {
    let candidates = (0..1 << (PRIME_BITS - 26)).rev().map(|k| k << 26 | 1);
    candidates.filter(|&p| is_prime(p)).take(PRIMES_MAX).collect()
});

/// The exact product of two sequences of integers of any size, in quasi-linear time.
///
/// Integers of up to a few hundred bits are multiplied modulo enough primes, and longer ones are laid end
/// to end and multiplied as one. No chance is involved.
///
/// # Errors
/// If the words of the product number more than [`fpseries::MAX_LEN`], or do not fit in memory.
///
/// # Examples
/// ```
/// use fpseries_expr::{Integer, convolve};
///
/// let big = Integer::from(10).pow(40);
/// let product = convolve(&[big.clone(), 1.into()], &[big.clone(), (-1).into()])?;
/// assert_eq!(product, [&big * &big, 0.into(), (-1).into()]);
/// # Ok::<(), fpseries_expr::Error>(())
/// ```
pub fn convolve(a: &[Integer], b: &[Integer]) -> Result<Vec<Integer>> {
    if a.is_empty() || b.is_empty() {
        return Ok(Vec::new());
    }
    let longest = |terms: &[Integer]| terms.iter().map(BitTest::bit_len).max().unwrap_or(0);
    // Each term of the product is below a quarter of 2^bits, with a bit to spare for the primes' shortfall.
    let bits = longest(a) + longest(b) + a.len().min(b.len()).ilog2() as usize + 4;
    let (len, width) = (a.len() + b.len() - 1, bits.div_ceil(64));
    let total = width.saturating_mul(len + 1);
    if total > fpseries::MAX_LEN {
        return Err(fpseries::Error::TooLong { len: total, limit: fpseries::MAX_LEN }.into());
    }
    check_room(total / 4, 4 * 80)?;
    match PRIMES.get(..bits.div_ceil(PRIME_BITS)).filter(|_| len >= PRIMES_LEN_MIN) {
        Some(primes) => by_primes(a, b, primes, width),
        None => Ok(by_packing(a, b, width)),
    }
}

/// With `P` the product of the primes and `yᵢ = x·(P/pᵢ)⁻¹ mod pᵢ`, a term `x` is `Σ yᵢ·P/pᵢ − k·P`, where `k` is
/// `Σ yᵢ/pᵢ` rounded. That is summed in `width` words, which hold `x` in two's complement.
fn by_primes(a: &[Integer], b: &[Integer], primes: &[u64], width: usize) -> Result<Vec<Integer>> {
    let all: Integer = primes.iter().map(|&p| Integer::from(p)).product();
    let low_words = |value: Integer| [&words::of(&value), &vec![0; width][..]].concat();
    let (mut images, mut weights) = (Vec::new(), Vec::<Vec<u64>>::new());
    for &p in primes {
        let (ring, cofactor) = (Ring::new(p.into())?, &all / p);
        let inverse = Residue::new(ring, integer_residue(ring, &cofactor)).inv()?.value();
        let first: Vec<_> =
            a.iter().map(|term| product(ring, &integer_residue(ring, term), &inverse)).collect();
        let second: Vec<_> = b.iter().map(|term| integer_residue(ring, term)).collect();
        images.push(fpseries::convolve(ring, &first, &second)?);
        weights.push(low_words(cofactor));
    }
    weights.push(low_words(-all & ((Integer::ONE << (64 * width)) - 1)));
    let columns: Vec<Vec<u64>> =
        (0..width).map(|j| weights.iter().map(|weight| weight[j]).collect()).collect();
    let reciprocals: Vec<_> = primes.iter().map(|&p| 1.0 / p as f64).collect();
    let (mut digits, mut sum) = (vec![0; primes.len() + 1], vec![0; width]);
    let term = |at: usize| {
        let mut k = 0.5;
        for ((digit, image), reciprocal) in digits.iter_mut().zip(&images).zip(&reciprocals) {
            (*digit, k) = (image[at], k + image[at] as i64 as f64 * reciprocal);
        }
        digits[primes.len()] = k as u64;
        let mut carry = 0;
        for (word, column) in sum.iter_mut().zip(&columns) {
            let products = digits.iter().zip(column).map(|(&y, &w)| u128::from(y) * u128::from(w));
            let total = carry + products.sum::<u128>();
            (*word, carry) = (total as u64, total >> 64);
        }
        signed(&mut sum)
    };
    Ok((0..a.len() + b.len() - 1).map(term).collect())
}

/// Kronecker's substitution `x = 2^(64·width)`. A negative term borrows from the next, in a factor and in
/// the product alike.
fn by_packing(a: &[Integer], b: &[Integer], width: usize) -> Vec<Integer> {
    let packed = |terms: &[Integer]| {
        let (mut all, mut borrows) = (vec![0; terms.len() * width], false);
        for (slot, term) in all.chunks_mut(width).zip(terms) {
            let magnitude = words::of(term);
            slot[..magnitude.len()].copy_from_slice(&magnitude);
            // t − 1 is −(−t) − 1, which is the complement of −t.
            if (term.sign() == Sign::Negative) != borrows {
                negate(slot);
            }
            if borrows {
                slot.iter_mut().for_each(|word| *word = !*word);
            }
            borrows = is_negative(slot);
        }
        signed(&mut all)
    };
    let product = multiply(&packed(a), &packed(b));
    let (mut all, mut carries) = (words::of(&product).into_owned(), false);
    all.resize((a.len() + b.len() - 1) * width, 0);
    let term = |slot: &mut [u64]| {
        let was_lent = std::mem::replace(&mut carries, is_negative(slot));
        (signed(slot) + u8::from(was_lent)) * product.sign()
    };
    all.chunks_mut(width).map(term).collect()
}

fn is_negative(words: &[u64]) -> bool {
    words.last().is_some_and(|top| top >> 63 == 1)
}

fn negate(words: &mut [u64]) {
    let zeros = words.iter().take_while(|&&word| word == 0).count();
    if let [lowest, rest @ ..] = &mut words[zeros..] {
        *lowest = lowest.wrapping_neg();
        rest.iter_mut().for_each(|word| *word = !*word);
    }
}

/// The integer in two's complement. The words are used up.
fn signed(words: &mut [u64]) -> Integer {
    let sign = if is_negative(words) { Sign::Negative } else { Sign::Positive };
    if sign == Sign::Negative {
        negate(words);
    }
    words::integer(sign, words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_methods_agree_with_the_definition_at_the_largest_terms() {
        let half = PRIME_BITS * PRIMES_MAX / 2;
        for bits in (0..70).chain(half - 7..half).chain([1000]) {
            let top = (Integer::ONE << bits) - 1u8;
            let values = [top.clone(), -&top, 0.into(), (-1).into(), 0.into(), &top / 3, -&top];
            for (len, step) in [(1, 0), (5, 1), (7, 3), (32, 1), (33, 2), (63, 0)] {
                let terms = |first: usize| {
                    Vec::from_iter((0..len).map(|k| values[(first + k * step) % 7].clone()))
                };
                for (a, b) in [(terms(0), terms(0)), (terms(1), terms(0)), (terms(3), terms(4))] {
                    let mut expected = vec![Integer::ZERO; 2 * len - 1];
                    (0..len * len)
                        .for_each(|k| expected[k / len + k % len] += &a[k / len] * &b[k % len]);
                    assert_eq!(convolve(&a, &b).unwrap(), expected, "{bits} {len}");
                }
            }
        }
    }
}
