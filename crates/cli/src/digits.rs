//! Decimal digits, eight at a time in a word and with no branch on a number's length.

use std::io::{self, Write};

const ZEROS: u128 = u128::from_le_bytes([b'0'; 16]);
const CHUNK_BYTES: usize = 1 << 16;

/// The value of eight digits, each from 0 to 9, with the first in the lowest byte.
#[inline(always)]
fn parse_eight(digits: u64) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The value and the number of the digits, up to sixteen, that `bytes` start with.
#[inline(always)]
fn parse_sixteen(bytes: &[u8; 16]) -> (u64, usize) {
    let each = |byte| u64::from_le_bytes([byte; 8]);
    let digits = u128::from_le_bytes(*bytes) ^ ZEROS;
    let others = |half: u64| u128::from((half | half.wrapping_add(each(0x76))) & each(0x80));
    let len = (others(digits as u64) | others((digits >> 64) as u64) << 64).trailing_zeros() / 8;
    let aligned = digits.unbounded_shl(128 - 8 * len);
    (parse_eight(aligned as u64) * 100_000_000 + parse_eight((aligned >> 64) as u64), len as usize)
}

/// The value and the length of the number that `bytes` start with, and the byte after it.
/// `None` unless there is one, it fits, and a good few bytes follow it.
#[inline(always)]
pub fn parse(bytes: &[u8]) -> Option<(u64, usize, u8)> {
    let bytes = bytes.first_chunk::<32>()?;
    let (mut value, mut len) = parse_sixteen(bytes.first_chunk()?);
    if len == 16 {
        let (low, more) = parse_sixteen(bytes.last_chunk()?);
        (value, len) = (value.checked_mul(10u64.pow(more as u32))?.checked_add(low)?, len + more);
    }
    (len > 0).then_some((value, len, *bytes.get(len)?))
}

/// The inverse of [`parse_eight`].
#[inline(always)]
fn spread_eight(value: u64) -> u64 {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

/// Writes a value below 10^16, to at least `width` digits, and returns its length.
#[inline(always)]
fn format_sixteen(value: u64, width: u32, out: &mut [u8]) -> usize {
    let digits = u128::from(spread_eight(value / 100_000_000))
        | u128::from(spread_eight(value % 100_000_000)) << 64;
    let zeros = (digits.trailing_zeros() / 8).min(16 - width);
    out[..16].copy_from_slice(&((digits | ZEROS) >> (8 * zeros)).to_le_bytes());
    16 - zeros as usize
}

/// Writes the words with a separator between them.
pub fn write_words<W: Copy + Into<u64>>(
    out: &mut dyn Write,
    words: &[W],
    separator: u8,
) -> io::Result<()> {
    const SPLIT: u64 = 10u64.pow(16);
    let (mut buffer, mut len) = (vec![0; CHUNK_BYTES.min(21 * words.len()) + 64], 0);
    for &word in words {
        if len >= CHUNK_BYTES {
            out.write_all(&buffer[..std::mem::take(&mut len)])?;
        }
        match word.into() {
            value @ ..SPLIT => len += format_sixteen(value, 1, &mut buffer[len..]),
            value => {
                len += format_sixteen(value / SPLIT, 1, &mut buffer[len..]);
                len += format_sixteen(value % SPLIT, 16, &mut buffer[len..]);
            }
        }
        buffer[len] = separator;
        len += 1;
    }
    out.write_all(&buffer[..len.saturating_sub(1)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_every_length_go_both_ways() {
        let edges = (0..20)
            .flat_map(|k| [10u64.pow(k) - 1, 10u64.pow(k), 10u64.pow(k) + 1])
            .chain([u64::MAX]);
        let values: Vec<u64> = edges
            .chain((0..20_000u64).map(|k| k.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (k % 64)))
            .collect();
        let mut text = Vec::new();
        write_words(&mut text, &values, b' ').unwrap();
        assert_eq!(
            text,
            values.iter().map(u64::to_string).collect::<Vec<_>>().join(" ").as_bytes()
        );
        for value in values {
            assert_eq!(
                parse(format!("{value}:{:32}", "é").as_bytes()),
                Some((value, value.to_string().len(), b':'))
            );
        }
        assert_eq!(parse(format!("{:40}", "18446744073709551616").as_bytes()), None);
        assert_eq!(parse(format!("{:40}", "/1").as_bytes()), None);
    }
}
