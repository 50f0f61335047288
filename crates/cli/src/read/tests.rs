use fpseries_expr::{Integer, Natural, Rational};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::format::{Format, Placement};
use clap::ValueEnum;

fn terms(bytes: &[u8], format: InputFormat) -> Result<String> {
    parse(bytes, format, None).map(|reading| listed(&reading.terms))
}

fn listed(terms: &Coefficients) -> String {
    (0..terms.len()).map(|k| terms.get(k).to_string()).collect::<Vec<_>>().join(" ")
}

fn reading(text: &str) -> Reading {
    parse(text.as_bytes(), InputFormat::Auto, None).expect(text)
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
        "Series\r\n# saved\r\n7 − 2*x +\r\n  1200*x^3\r\n",
        "3 1200\n2 0\n1 -2\n0 7",
        "n,a(n)\n3,1200\n2,0\n1,-2\n0,7",
        "a(n),n\n7,0\n-2,1\n0,2\n1200,3",
        "Wert;Grad\n1200;3\n0;2\n-2;1\n7;0",
        "# a(n) n\n7 0\n-2 1\n0 2\n1200 3",
        "n,a(n),note\n0,7,checked by hand twice\n1,-2,\n2,0,\"see 1, 2\"\n3,1200,2024",
        "Quelle\tk\tWert\nBuch 2\t0\t7\n\t1\t-2\n2024-05-01\t2\t0\nneu\t3\t1200",
        "value;comment;index\n7;ok;0\n-2;;1\n0;#5;2\n1200;;3",
        "0 7 checked by hand\n1 -2\n2 0 see 4\n3 1200 # a, b",
        "n,,a(n)\n0,,7\n1,,-2\n2,,0\n3,,1200",
        "n,a,note\r\n0,7,\"one\r\n1,5,\"\"two\"\"\"\r\n1,-2,5\" disk\r\n2,0,\r\n3,1200,",
        "value,note\n7,checked by hand\n-2,\n0,\n1200,new",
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
        ("Power series\n5 9", "5 9"),
        ("My series\n7 1\n5 2", "7 1 5 2"),
        ("n,a(n)\n2,9", "0 0 9"),
        ("n,a(n)\n1,4\n0,5", "5 4"),
        ("a(n),n\n1,0\n2,1\n3,2", "1 2 3"),
        ("a(n) n\n7 0\n5 1", "7 5"),
        ("year,n\n1,5\n2,9", "0 5 9"),
    ] {
        assert_eq!(both_paths(text), [(); 2].map(|()| Ok(expected.into())), "{text:?}");
    }
    assert_eq!(terms(b"0 1\n1 1", InputFormat::List), Ok("0 1 1 1".into()));
    assert_eq!(terms(b"1,234", InputFormat::List), Ok("1 234".into()));
    assert_eq!(terms(b"1 5\n4 6", InputFormat::Bfile), Ok("0 5 0 0 6".into()));
    assert_eq!(terms(b"4 6\n1 5", InputFormat::Bfile), Ok("0 5 0 0 6".into()));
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
        ("-9999999999 5\n-9999999998 6", 1, "-9999999999", "limit"),
        ("5 1\n4 4\n2 1\n1 5\n0 3", 3, "2 1", "index"),
        ("n a(n)\n0 1\n2 5\n4 7", 3, "2;5", "table"),
        ("n,a(n),note\n0,7,ok\n1,,lost\n2,9,", 3, "1;", "table"),
        ("n,a(n),note\n0,7,ok\n1,5x,\n2,9,", 3, "5x", "not a number"),
        ("n,a(n),note\n0,7,ok\n1,\"1,500\",\n2,9,", 3, "1,500", "thousands"),
        ("0,7,1#a\n1,5,2#b\n2,9,4", 1, "0,7,1", "ambiguous"),
        ("n,a(n),b(n)\n0,7,1\n1,5,2\n2,9,4", 2, "0,7,1", "ambiguous"),
        ("value,note\n7,ok\n,lost\n9,", 3, "\"\"", "empty cell"),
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

#[test]
fn an_error_cell_is_refused_in_any_language_and_place() {
    for cell in [
        "###",
        "########",
        "#SPILL!",
        "#WERT!",
        "#¡VALOR!",
        "#¿NOMBRE?",
        "#ЗНАЧ!",
        "#DEL/0!",
        "#NV",
        "#N/D",
        "#Н/Д",
        "#YOK",
        "#GETTING_DATA",
        "#名前？",
        "Err:502",
        "Fehler:511",
        "Err :502",
        "错误:504",
    ] {
        for layout in [
            "1\n2\n@\n4",
            "@\n2\n3",
            "value\n@\n2",
            "1\n2\n@\n",
            "1\n@\n@\n@\n5",
            "1,2,@,4",
            "@;2;3",
            "1\t@\t3",
            "1,2,@",
            "1\n\"@\"\n3",
            "[1,\n@,\n3]",
            "n,a\n0,1\n1,@",
            "@,a\n1\n2",
            "n,a,note\n0,@,too wide\n1,5,",
            "a,note\n@,too wide\n5,\n9,",
        ] {
            let text = layout.replace('@', cell);
            for outcome in both_paths(&text) {
                let message = outcome.expect_err(&text).message;
                assert!(
                    message.contains(&format!("'{cell}' is a spreadsheet")),
                    "{text:?}: {message}"
                );
            }
        }
    }
    for text in ["1 2 ##### 4", "#WERT! 2 3", "0 1\n1 2\n2 #####"] {
        assert!(terms(text.as_bytes(), InputFormat::List).is_err(), "{text:?}");
    }
    let legacy = encoding_rs::WINDOWS_1251.encode("1\n#ЗНАЧ!\n3").0;
    assert!(terms(&legacy, InputFormat::Auto).is_err());
}

#[test]
fn comments_and_banners_are_skipped_in_silence() {
    for text in [
        "########\n# A000079\n########\n1\n2\n4",
        "#####\n##\n# Powers\n#\n#####\n\n1\n2\n4",
        "# Powers\n########\n1\n2\n4",
        "#####\nPowers\n#####\n1\n2\n4",
        "1\n2\n#####\n# more\n#####\n4",
        "### Powers ###\n## 2024\n### 1 ###\n#A000079\n#!/bin/fps\n#\n1\n2\n4",
        "#NOTE! from a book\n1 #first\n2 ## second\n#3\n4 #OK",
        "#####\n0 1\n#####\n1 2\n2 4\n#####",
        "#####\n1, 2, 4\n#####",
        "##############################\n1\n2\n4\n##############################",
    ] {
        assert_eq!(reading(text), Coefficients::from(vec![1, 2, 4]).into(), "{text:?}");
    }
}

#[test]
fn a_doubtful_file_keeps_its_value_and_draws_a_warning() {
    for (text, expected, warning) in [
        ("1\n#TODO\n4", "1 4", "line 2: '#TODO' is skipped"),
        ("1\n#####\n# more\n4", "1 4", "line 2: '#####' is skipped"),
        ("# powers of two\n#####\n2\n4", "2 4", "line 2: '#####' is skipped"),
        ("1\n2\n#####\n# the end", "1 2", "line 3: '#####' is skipped"),
        ("7 checked by hand\n5\n9", "5 9", "skipped as a title"),
        ("3 1\n2 4", "3 1 2 4", "--input-format bfile"),
    ] {
        let Reading { terms, warnings } = reading(text);
        assert_eq!(listed(&terms), expected);
        assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{warnings:?}");
    }
}

#[test]
fn a_precision_and_a_pole_are_kept() {
    for (text, expected, pole, precision) in [
        ("1 + x + O(x^4)", "1 1 0 0", 0, Some(4)),
        ("1 + \\frac{1}{2} x^{2} + O(x^{3})", "1 0 1/2", 0, Some(3)),
        ("O(x)", "0", 0, Some(1)),
        ("O(1)", "", 0, Some(0)),
        ("1 + x", "1 1", 0, None),
        ("x^-2 + 3 + O(x)", "1 0 3", 2, Some(1)),
        ("-1 1\n0 744\n1 196884", "1 744 196884", 1, None),
        ("-1 7\n-2 6\n-3 5", "5 6 7", 3, None),
    ] {
        let terms = reading(text).terms;
        assert_eq!(
            (&*listed(&terms), terms.pole(), terms.precision()),
            (expected, pole, precision)
        );
    }
    for text in ["1 + O(2*x^3)", "1 + O(x) + x^2", "x^2 + O(x)"] {
        assert!(terms(text.as_bytes(), InputFormat::Auto).is_err(), "{text}");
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
            format.write(&mut text, &values, &Placement::default()).unwrap();
            let mut expected: Coefficients = values.iter().cloned().collect();
            if matches!(format, Format::Series | Format::Latex) {
                expected = expected.with_precision(values.len() as i64);
            }
            prop_assert_eq!(parse(&text, InputFormat::Auto, None), Ok(expected.into()), "{}", String::from_utf8_lossy(&text));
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
            prop_assert!(parse(&bytes, format, None).err().is_none_or(|failure| failure.status == 2));
        }
    }
}
