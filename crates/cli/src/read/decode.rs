//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::failure::{Failure, Result};

pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    if bytes.starts_with(b"PK\x03\x04")
        || bytes.starts_with(b"\xd0\xcf\x11\xe0")
        || bytes.starts_with(b"\x1f\x8b")
    {
        return Err(Failure::malformed(
            "this is a workbook or an archive, not text: save or unpack it as CSV or plain text",
        ));
    }
    let from_word = match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some(u32::from_le_bytes as fn([u8; 4]) -> u32),
        [0, 0, 0xfe, 0xff, ..] => Some(u32::from_be_bytes as fn([u8; 4]) -> u32),
        _ => None,
    };
    if let Some(from_word) = from_word {
        return Ok(bytes
            .as_chunks()
            .0
            .iter()
            .map(|&word| char::from_u32(from_word(word)).unwrap_or('\u{fffd}'))
            .collect());
    }
    if let Some((encoding, _)) = Encoding::for_bom(bytes) {
        return Ok(encoding.decode_with_bom_removal(bytes).0);
    }
    // Digits in UTF-16 are half zero bytes.
    let sample = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if let Some((_, encoding)) = [(zeros(1), UTF_16LE), (zeros(0), UTF_16BE)]
        .into_iter()
        .find(|&(zeros, _)| 4 * zeros > sample.len())
    {
        return Ok(encoding.decode_without_bom_handling(bytes).0);
    }
    Ok(str::from_utf8(bytes).map_or_else(|_| legacy(bytes), Cow::Borrowed))
}

/// Code pages agree on digits and ASCII signs, so the choice matters only for wide punctuation.
/// An East Asian page is taken if it finds a full-width comma or sign beside a digit.
fn legacy(bytes: &[u8]) -> Cow<'_, str> {
    let has_wide_punctuation = |text: &Cow<str>| {
        text.match_indices(['，', '、', '；', '－', '−', '\u{3000}']).any(|(at, mark)| {
            text[at + mark.len()..]
                .trim_start_matches(['-', '+', ' '])
                .starts_with(char::is_numeric)
        })
    };
    let candidates = [GBK, SHIFT_JIS, EUC_KR, BIG5].into_iter();
    let wide = candidates
        .filter_map(|page| page.decode_without_bom_handling_and_without_replacement(bytes))
        .find(has_wide_punctuation);
    wide.unwrap_or_else(|| WINDOWS_1252.decode_without_bom_handling(bytes).0)
}
