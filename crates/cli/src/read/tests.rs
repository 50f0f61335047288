use fpseries_expr::{Integer, Natural, Rational};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::format::Format;

fn terms(bytes: &[u8], format: InputFormat) -> Result<String> {
    parse(bytes, format).map(|terms| {
        (0..terms.len()).map(|k| terms.get(k).to_string()).collect::<Vec<_>>().join(" ")
    })
}

/// The text as it is, and followed by enough for the fast path to take its numbers.
fn both_paths(text: &str) -> [Result<String>; 2] {
    let padded = format!("{:16}{text}{}", "", "\n".repeat(80));
    [text, &padded].map(|text| terms(text.as_bytes(), InputFormat::Auto))
}

#[test]
fn untidy_forms_read_as_the_clean_file() {
    for text in [
        "7 -2 0 1200",
        "7\r-2\r0\r1200",
        "7,-2,0,1200",
        "7, -2,\n0, 1200,\n",
        "7;-2;0;1200;",
        " +7\t−2\u{a0}0\u{3000}１２００",
        "(7, -2, 0, 1200);",
        "[[7], [-2], [0], [1200]]",
        "['7', '-2',\n '0', '1200']",
        "\"7\",\"-2\",\"0\",\"1200\"",
        "# from a program\n7 # first\n\n-2 0\n1200\n\u{1a}",
        "Table 1\nSaved on 2024-05-01\nvalue\n-----\n7\n-2\n0\n1200",
        "sep=;\nk;a(k)\n0;7\n1;-2\n;\n2;0\n3;1200",
        ",n,term\n,0,7\n,1,-2\n,2,0\n,3,1200",
        "0\t\t7\n1\t\t-2\n2\t\t0\n3\t\t1200",
        "[[0, 7], [1, -2], [2, 0], [3, 1200]]",
        "7.000 -2.000 -0.000 1200.000",
        "7. -2.0e0 0e+00 1.200e+03",
        "14/2 2/-1 0/5 1.2e3",
        "```text\n7 -2 0 1200\n```",
        "7 - 2*x + 1200*x^3 + O(x^4)",
    ] {
        assert_eq!(both_paths(text), [(); 2].map(|()| Ok("7 -2 0 1200".into())), "{text:?}");
    }
}

#[test]
fn encodings_are_recognised() {
    let text = "Série\n7 -2";
    let utf16 = |to_bytes: fn(u16) -> [u8; 2], text: &str| -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    };
    let utf32 =
        format!("\u{feff}{text}").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect();
    let legacy = |page: &'static encoding_rs::Encoding, text| page.encode(text).0.into_owned();
    for bytes in [
        utf16(u16::to_le_bytes, text),
        utf16(u16::to_be_bytes, &format!("\u{feff}{text}")),
        utf32,
        legacy(encoding_rs::WINDOWS_1252, "Série\n7 –2"),
        legacy(encoding_rs::WINDOWS_1251, "Ряд\n7 -2"),
        legacy(encoding_rs::GBK, "系数\n7，－2"),
        legacy(encoding_rs::SHIFT_JIS, "係数表\n7、-2"),
    ] {
        assert_eq!(terms(&bytes, InputFormat::Auto), Ok("7 -2".into()), "{bytes:?}");
    }
}

#[test]
fn look_alikes_keep_their_meaning() {
    for (text, expected) in [
        ("1,100\n2,200\n3,300", "0 100 200 300"),
        ("1 100 200", "1 100 200"),
        ("[1,234]", "1 234"),
        ("3,4", "3 4"),
        ("[1, 1,\n 2, 5]", "1 1 2 5"),
        ("1 1\n2 5\n14 42", "1 1 2 5 14 42"),
        ("1\n2\n3", "1 2 3"),
        ("5 9", "5 9"),
    ] {
        assert_eq!(both_paths(text), [(); 2].map(|()| Ok(expected.into())), "{text:?}");
    }
    assert_eq!(terms(b"0 1\n1 1", InputFormat::List), Ok("0 1 1 1".into()));
    assert_eq!(terms(b"1,234", InputFormat::List), Ok("1 234".into()));
    assert_eq!(terms(b"1 5\n4 6", InputFormat::Bfile), Ok("0 5 0 0 6".into()));
}

#[test]
fn what_might_be_misread_is_refused_with_line_token_and_cause() {
    for (text, line, token, cause) in [
        ("1 2\n3 x 4", 2, "x", "not a number"),
        ("1 2 foo\n4 5 6", 1, "foo", "not a number"),
        ("1O\n2", 1, "1O", "not a number"),
        ("NaN\n2", 1, "NaN", "not a number"),
        ("value\nabout 1\n2", 2, "about", "not a number"),
        ("1\n#N/A\n2", 2, "#N/A", "missing"),
        ("1,000\n2,000\n3,000", 1, "1,000", "thousands"),
        ("1,500\n2,048", 2, "2,048", "thousands"),
        ("1, 2, ...", 1, "...", "missing"),
        ("1;;2", 1, "2", "empty cell"),
        ("1\t\t2", 1, "2", "empty cell"),
        (",1,2", 1, ",1,2", "empty cell"),
        ("1\n\"\"\n2", 2, "\"\"", "empty cell"),
        ("n,a\n0,\n1,\n2,", 2, "0,", "table"),
        ("7\t0\n-2\t1\n5\t2", 2, "-2", "table"),
        ("0 1\n1 1\n3 2\n4 3", 3, "3 2", "index"),
        ("0,1\n1,5\n2,1,234", 3, "2,1,234", "index"),
        ("-1 5\n0 6", 1, "-1", "negative"),
        ("1,234,567", 1, "1,234,567", "thousands"),
        ("1, 12,345, 7", 1, "12,345", "thousands"),
        ("5\n\"1,234\"", 2, "1,234", "thousands"),
        ("5\n12 345", 2, "12 345", "thousands"),
        ("5 1 000", 1, "1 000", "thousands"),
        ("5 1\u{202f}234", 1, "1\u{202f}234", "thousands"),
        ("5 1'234", 1, "1'234", "thousands"),
        ("5\n1.000", 2, "1.000", "thousands"),
        ("3,0\n7,0", 1, "3,0", "decimal comma"),
        ("3\n(1)\n4", 2, "(1", "minus sign"),
        ("[1, 2", 1, "[", "never closed"),
        ("0.5", 1, "0.5", "fraction"),
        ("1E+15", 1, "1E+15", "rounded"),
        ("1.23E+05", 1, "1.23E+05", "rounded"),
        ("12345678901234567890.0", 1, "12345678901234567890.0", "rounded"),
        ("1/0", 1, "1/0", "zero"),
    ] {
        for outcome in both_paths(text) {
            let Failure { status, message } = outcome.expect_err(text);
            let is_named =
                message.starts_with(&format!("line {line}: '{token}")) && message.contains(cause);
            assert!(status == 2 && is_named, "{text:?}: {message}");
        }
    }
}

fn number() -> impl Strategy<Value = Rational> {
    let huge = (any::<i128>(), 1..u128::MAX)
        .prop_map(|(n, d)| Rational::from_parts(Integer::from(n), Natural::from(d)));
    prop_oneof![
        (-2..4).prop_map(Rational::from),
        (0..1100).prop_map(Rational::from),
        any::<i64>().prop_map(Rational::from),
        huge
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn printing_and_then_reading_is_the_identity(values in prop::collection::vec(number(), 1..12)) {
        for format in Format::value_variants() {
            let mut text = Vec::new();
            format.write(&mut text, &values, &Natural::ZERO, false).unwrap();
            prop_assert_eq!(parse(&text, InputFormat::Auto), Ok(values.iter().cloned().collect()), "{}", String::from_utf8_lossy(&text));
        }
    }

    #[test]
    fn no_text_panics_and_both_paths_agree(text in "([-+0-9]{1,4}|[ \n,]|[\t\r;.\"'/eEx#()\\[\\]{}\u{a0}−，]){0,14}") {
        let [slow, fast] = both_paths(&text);
        prop_assert_eq!(slow.ok(), fast.ok());
    }

    #[test]
    fn no_bytes_panic(bytes in prop::collection::vec(any::<u8>(), 0..48)) {
        for &format in InputFormat::value_variants() {
            prop_assert!(parse(&bytes, format).err().is_none_or(|failure| failure.status == 2));
        }
    }
}
