//! Decimal digits, both ways, by halves.
//!
//! Neither way divides. A number is `low + high·B^k` in the radix `B` that it comes in, and that
//! product is taken in the radix that it goes to.

use std::sync::{LazyLock, OnceLock};

use dashu_base::{BitTest, Signed};

use super::{multiply, words};
use crate::Integer;

/// The largest power of ten in a word. A limb is one digit in this radix.
const RADIX: u64 = 10u64.pow(LIMB_DIGITS as u32);
const LIMB_DIGITS: usize = 19;

/// Words that a table converts in one piece. They make 126 limbs, so each product nearly fills a
/// power of two.
pub(super) const PIECE_WORDS: usize = 124;

/// The longest factor that is multiplied term by term.
const SCHOOLBOOK_LIMBS_MAX: usize = 64;

/// Digits that dashu reads in one piece.
const PIECE_DIGITS: usize = 1 << 12;

/// Row `j` has limb `j` of each `2^(64i)`, from the first that is so long up to `i = PIECE_WORDS`.
static TABLE: LazyLock<Vec<Vec<u64>>> = LazyLock::new(|| {
    let mut powers = vec![vec![1]];
    for i in 0..PIECE_WORDS {
        powers.push(carried(powers[i].iter().map(|&limb| [0, limb, 0])));
    }
    let row = |j| powers.iter().filter_map(|power| power.get(j).copied()).collect();
    (0..powers[PIECE_WORDS].len()).map(row).collect()
});

/// The limbs of `2^(64·PIECE_WORDS·2^k)`, for the shorter of those, which many numbers share.
static POWERS: [OnceLock<Vec<u64>>; 8] = [const { OnceLock::new() }; 8];

/// The quotient and the remainder of `high·2^64 + low` by the radix, which is above `high`. See Möller and
/// Granlund, "Improved division by invariant integers" (2011).
#[inline(always)]
fn split(high: u64, low: u64) -> (u64, u64) {
    const RECIPROCAL: u128 = u128::MAX / RADIX as u128 - (1 << 64);
    let estimate =
        (RECIPROCAL * u128::from(high)).wrapping_add(u128::from(high) << 64 | u128::from(low));
    let quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let rest = low.wrapping_sub(quotient.wrapping_mul(RADIX));
    let overshot = u64::from(rest > estimate as u64);
    let (quotient, rest) = (quotient.wrapping_sub(overshot), rest.wrapping_add(overshot * RADIX));
    if rest >= RADIX { (quotient + 1, rest - RADIX) } else { (quotient, rest) }
}

/// The limbs of `Σ sums[k]·RADIX^k`, with no zero at the top. Each sum is three words, and below 2^190.
fn carried(sums: impl ExactSizeIterator<Item = [u64; 3]>) -> Vec<u64> {
    let (mut limbs, mut carry) = (Vec::with_capacity(sums.len() + 3), 0u128);
    limbs.extend(sums.chain([[0; 3]; 3]).map(|[low, middle, high]| {
        let (total, overflow) = carry.overflowing_add(u128::from(middle) << 64 | u128::from(low));
        let (upper, rest) = split(high + u64::from(overflow), (total >> 64) as u64);
        let (lower, limb) = split(rest, total as u64);
        carry = u128::from(upper) << 64 | u128::from(lower);
        limb
    }));
    while limbs.pop_if(|top| *top == 0).is_some() {}
    limbs
}

/// `Σ a[i]·b[i]` in three words, where `b` is at least as long.
#[inline(always)]
fn dot(a: &[u64], b: &[u64]) -> [u64; 3] {
    let ((mut low, mut high), (fours, rest)) = ((0u128, 0), a.as_chunks::<4>());
    let mut add = |(&a, &b): (&u64, &u64)| {
        let (sum, overflow) = low.overflowing_add(u128::from(a) * u128::from(b));
        (low, high) = (sum, high + u64::from(overflow));
    };
    fours.iter().zip(b.as_chunks::<4>().0).for_each(|(a, b)| a.iter().zip(b).for_each(&mut add));
    rest.iter().zip(&b[4 * fours.len()..]).for_each(add);
    [low as u64, (low >> 64) as u64, high]
}

/// The limbs of `low + a·b`, where `low` is shorter than `b`.
fn add_product(low: &[u64], a: &[u64], b: &[u64]) -> fpseries::Result<Vec<u64>> {
    let mut sums = if a.len() <= SCHOOLBOOK_LIMBS_MAX {
        let reversed: Vec<_> = a.iter().rev().copied().collect();
        let term = |k: usize| {
            let (first, end) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
            dot(&reversed[a.len() - end..a.len() - first], &b[k + 1 - end..])
        };
        (0..a.len() + b.len() - 1).map(term).collect()
    } else {
        fpseries::internal::convolve_words(a, b)?
    };
    sums.resize(sums.len().max(low.len()), [0; 3]);
    for (sum, &limb) in sums.iter_mut().zip(low) {
        let (total, overflow) =
            (u128::from(sum[1]) << 64 | u128::from(sum[0])).overflowing_add(limb.into());
        *sum = [total as u64, (total >> 64) as u64, sum[2] + u64::from(overflow)];
    }
    Ok(carried(sums.into_iter()))
}

/// The limbs of a number, given the powers that split it.
fn limbs(words: &[u64], powers: &[&[u64]]) -> fpseries::Result<Vec<u64>> {
    let Some((power, lower)) = powers.split_last() else {
        let limb = |row: &Vec<u64>| Some(dot(words.get(PIECE_WORDS + 1 - row.len()..)?, row));
        return Ok(carried(TABLE.iter().map_while(limb).collect::<Vec<_>>().into_iter()));
    };
    match words.split_at_checked(PIECE_WORDS << lower.len()) {
        Some((low, high @ [_, ..])) => {
            add_product(&limbs(low, lower)?, &limbs(high, lower)?, power)
        }
        _ => limbs(words, lower),
    }
}

fn limbs_of(value: &Integer) -> fpseries::Result<Vec<u64>> {
    let words = words::of(value);
    let longer = [const { OnceLock::new() }; 24];
    let levels = words.len().div_ceil(PIECE_WORDS).next_power_of_two().ilog2() as usize;
    let mut powers = Vec::<&[u64]>::new();
    for slot in POWERS.iter().chain(&longer).take(levels) {
        let power = match (slot.get(), powers.last()) {
            (Some(_), _) => Vec::new(),
            (_, Some(root)) => add_product(&[], root, root)?,
            (_, None) => TABLE.iter().map(|row| row[row.len() - 1]).collect(),
        };
        powers.push(slot.get_or_init(|| power));
    }
    limbs(&words, &powers)
}

/// The digits of a number below 10^8. Each step splits every field of a word in two.
#[inline(always)]
fn eight_digits(value: u64) -> [u8; 8] {
    let fours = (value / 10_000) | (value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    (tens | (pairs - 10 * tens) << 8 | u64::from_le_bytes([b'0'; 8])).to_le_bytes()
}

/// The decimal digits, after a minus sign if there is one. Takes O(n log² n) time.
///
/// # Examples
/// ```
/// assert_eq!(fpseries_expr::integers::to_decimal(&(-120).into()), "-120");
/// ```
#[must_use]
pub fn to_decimal(value: &Integer) -> String {
    let Some(Ok(limbs)) = (value.bit_len() > 128).then(|| limbs_of(value)) else {
        return value.to_string();
    };
    let Some((top, rest)) = limbs.split_last() else { return "0".into() };
    let mut text = format!("{}{top}", if value.is_negative() { "-" } else { "" }).into_bytes();
    text.reserve_exact(LIMB_DIGITS * rest.len());
    for limb in rest.iter().rev() {
        const EIGHT: u64 = 10u64.pow(8);
        let digits = [limb / EIGHT / EIGHT, limb / EIGHT % EIGHT, limb % EIGHT].map(eight_digits);
        text.extend_from_slice(&digits.as_flattened()[3 * 8 - LIMB_DIGITS..]);
    }
    String::from_utf8(text).unwrap_or_else(|_| value.to_string())
}

/// For splitting `digits` in halves: the digits of a piece, and ten to that times 1, 2, 4, ….
fn powers_of_ten(digits: usize) -> (usize, Vec<Integer>) {
    let levels = digits.div_ceil(PIECE_DIGITS).next_power_of_two().ilog2();
    let (piece, mut powers) = (digits.div_ceil(1 << levels), Vec::new());
    for _ in 0..levels {
        powers.push(
            powers.last().map_or_else(|| Integer::from(10).pow(piece), |last| multiply(last, last)),
        );
    }
    (piece, powers)
}

/// The integer with these decimal digits, after an optional sign. `None` for any other text. Takes
/// O(n log² n) time.
///
/// # Examples
/// ```
/// use fpseries_expr::integers::from_decimal;
///
/// assert_eq!([from_decimal("-120"), from_decimal("1e3")], [Some((-120).into()), None]);
/// ```
#[must_use]
pub fn from_decimal(text: &str) -> Option<Integer> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let (width, powers) = powers_of_ten(digits.len());
    let piece = |bytes| str::from_utf8(bytes).ok()?.parse::<Integer>().ok();
    let mut pieces = digits.as_bytes().rchunks(width).map(piece).collect::<Option<Vec<_>>>()?;
    for power in powers {
        let joined = |pair: &[Integer]| {
            pair.get(1).map_or(Integer::ZERO, |high| multiply(high, &power)) + &pair[0]
        };
        pieces = pieces.chunks(2).map(joined).collect();
    }
    pieces.pop().map(|value| if text.starts_with('-') { -value } else { value })
}
