//! Decimal digits, several at a time and with no branch on a number's length.

use std::io::{self, Write};

/// Words that are formatted together, while the last such piece is being written.
const PIECE: usize = 1 << 15;
/// The digits of any word.
const WIDTH: usize = 20;

/// The value of eight digits, each from 0 to 9, with the first in the lowest byte.
#[inline(always)]
fn parse_eight(digits: u64) -> u64 {
    let pairs = digits.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = pairs.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The value of the last `len` bytes, which are digits.
#[inline(always)]
fn parse_last(bytes: &[u8; 16], len: usize) -> u64 {
    const MASKS: [[u8; 16]; 2] = [[0; 16], [0x0f; 16]];
    let (words, masks) = (bytes.as_chunks().0, MASKS.as_flattened()[len..].as_chunks().0);
    let half = |i: usize| u64::from_le_bytes(words[i]) & u64::from_le_bytes(masks[i]);
    let high = if len <= 9 { half(0) >> 56 } else { parse_eight(half(0)) };
    high * 100_000_000 + parse_eight(half(1))
}

/// A bit for each byte that is not a digit.
#[inline(always)]
fn non_digits(block: &[u8; 64]) -> u64 {
    // Bit k of byte i stands for byte 8k + i, and then the square of bits is transposed.
    let flags = block.map(|byte| u8::from(!byte.is_ascii_digit()));
    let words = flags.as_chunks().0.iter().enumerate();
    let bits = words.fold(0, |bits, (k, &word)| bits | u64::from_le_bytes(word) << k);
    let swaps = [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)];
    swaps.iter().fold(bits, |bits, (distance, mask)| {
        let differing = (bits ^ bits >> distance) & mask;
        bits ^ differing ^ differing << distance
    })
}

/// Offers `accept` each integer from `start` on, as its sign, its magnitude and the byte after it.
/// Returns the start of the first that is refused, is not plain, has no byte after it, or ends
/// within the first sixteen.
///
/// The ends of numbers are found a block at a time, so that no number waits for the one before.
#[inline(always)]
pub fn parse_run(
    bytes: &[u8],
    mut start: usize,
    mut accept: impl FnMut(bool, u64, u8) -> bool,
) -> usize {
    let ((blocks, rest), mut last) = (bytes[start..].as_chunks(), [b'0'; 64]);
    last[..rest.len()].copy_from_slice(rest);
    let mut is_negative = false;
    for (block, base) in blocks.iter().chain([&last]).zip((start..).step_by(64)) {
        let mut ends = non_digits(block);
        while ends != 0 {
            let end = base + ends.trailing_zeros() as usize;
            let (len, next) = (end - start - usize::from(is_negative), bytes[end]);
            ends &= ends - 1;
            let value = match (bytes[..end].last_chunk(), len) {
                (_, 0) if next == b'-' && !is_negative => {
                    is_negative = true;
                    continue;
                }
                (Some(last), 1..=16) => Some(parse_last(last, len)),
                (Some(last), 17..=WIDTH) => parse_long(&bytes[end - len..end - 16], last),
                _ => None,
            };
            // A leading zero may mark a group of thousands.
            let is_plain = len == 1 || bytes[end - len] != b'0';
            if !value.is_some_and(|value| is_plain && accept(is_negative, value, next)) {
                return start;
            }
            (start, is_negative) = (end + 1, false);
        }
    }
    start
}

fn parse_long(first: &[u8], last: &[u8; 16]) -> Option<u64> {
    let high = first.iter().fold(0, |high, digit| 10 * high + u64::from(digit - b'0'));
    high.checked_mul(10u64.pow(16))?.checked_add(parse_last(last, 16))
}

static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let (mut table, mut at) = ([[b'0'; 4]; 10_000], 0);
    while at < 40_000 {
        table[at / 4][at % 4] += (at / 4 / 10usize.pow(3 - at as u32 % 4) % 10) as u8;
        at += 1;
    }
    table
};

/// Puts a separator and a word at the end of the buffer, for each from the last back, and returns
/// where they start. Each overwrites the leading zeros of the next.
fn format<W: Copy + Into<u64>>(words: &[W], separator: u8, buffer: &mut [u8]) -> usize {
    words.iter().rev().fold(buffer.len(), |end, &word| {
        let mut value = word.into();
        let start = end - 2 - value.checked_ilog10().unwrap_or(0) as usize;
        for group in
            buffer[end - WIDTH..end].as_chunks_mut().0.iter_mut().rev().take(size_of::<W>() / 2 + 1)
        {
            (*group, value) = (FOUR_DIGITS[(value % 10_000) as usize], value / 10_000);
        }
        buffer[start] = separator;
        start
    })
}

/// Writes the words with a separator between them.
pub fn write_words<W: Copy + Into<u64> + Sync>(
    out: &mut dyn Write,
    words: &[W],
    separator: u8,
) -> io::Result<()> {
    let [mut ready, mut next] = [(); 2].map(|()| vec![0; (WIDTH + 1) * words.len().min(PIECE)]);
    let mut pieces = words.chunks(PIECE);
    let Some(first) = pieces.next() else { return Ok(()) };
    let mut start = format(first, separator, &mut ready) + 1;
    for piece in pieces {
        let text = &ready[start..];
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| start = format(piece, separator, &mut next));
            out.write_all(text)
        })?;
        std::mem::swap(&mut ready, &mut next);
    }
    out.write_all(&ready[start..])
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
            .chain((0..100_000u64).map(|k| k.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (k % 64)))
            .collect();
        let mut text = Vec::new();
        write_words(&mut text, &values, b' ').unwrap();
        assert_eq!(
            text,
            values.iter().map(u64::to_string).collect::<Vec<_>>().join(" ").as_bytes()
        );
        let read = |text: &str| {
            let (mut found, padded) = (Vec::new(), format!("{:16}{text}{:64}", "", ""));
            let end = parse_run(padded.as_bytes(), 16, |is_negative, value, next| {
                found.push(if is_negative { -i128::from(value) } else { value.into() });
                next == b' '
            });
            (found, end - 16)
        };
        let all = values.iter().map(|&value| value.into()).collect();
        assert_eq!(read(str::from_utf8(&text).unwrap()), (all, text.len() + 1));
        assert_eq!(read("5 -17 0 3é"), (vec![5, -17, 0, 3], 8));
        for odd in ["18446744073709551616", "--1", "-", "007", "/1", ":"] {
            assert_eq!(read(&format!("1 {odd}")), (vec![1], 2), "{odd}");
        }
    }
}
