//! Integers as words of 64 bits, the lowest first.

use std::borrow::Cow;

use dashu_base::Sign;

use crate::{Integer, Natural};

/// The words of the magnitude. dashu's own are as wide as the machine's.
#[inline]
pub(crate) fn of(value: &Integer) -> Cow<'_, [u64]> {
    #[cfg(target_pointer_width = "64")]
    return value.as_sign_words().1.into();
    #[cfg(not(target_pointer_width = "64"))]
    {
        let bytes = dashu_base::UnsignedAbs::unsigned_abs(value).to_le_bytes();
        let word =
            |bytes: &[u8]| bytes.iter().rev().fold(0, |high, &byte| high << 8 | u64::from(byte));
        bytes.chunks(8).map(word).collect()
    }
}

#[inline]
pub(crate) fn natural(words: &[u64]) -> Natural {
    #[cfg(target_pointer_width = "64")]
    return Natural::from_words(words);
    #[cfg(not(target_pointer_width = "64"))]
    Natural::from_le_bytes(&Vec::from_iter(words.iter().flat_map(|word| word.to_le_bytes())))
}

#[inline]
pub(crate) fn integer(sign: Sign, words: &[u64]) -> Integer {
    Integer::from_parts(sign, natural(words))
}

/// The words of `Σ sums[k]·2^(64k)`, which has a word more than there are sums.
pub(super) fn carried(sums: &[[u64; 3]]) -> Vec<u64> {
    let (mut words, mut carry) = (Vec::with_capacity(sums.len() + 1), 0);
    words.extend(sums.iter().map(|&[low, middle, high]| {
        let total = carry + u128::from(low);
        carry = (total >> 64) + (u128::from(high) << 64 | u128::from(middle));
        total as u64
    }));
    words.push(carry as u64);
    words
}
