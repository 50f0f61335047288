//! The whole bundler, on the small libraries in `tests/fixtures`.

#[path = "../tests/common/mod.rs"]
pub(crate) mod common;

use std::path::Path;
use std::sync::LazyLock;

use crate::fit::fit;
use crate::prepare::prepare;

static SYNTAX: LazyLock<String> = LazyLock::new(|| fixture("syntax"));
static RINGS: LazyLock<String> = LazyLock::new(|| fixture("rings"));

fn fixture(name: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name);
    prepare(&root.join("lib.rs"), tempfile::tempdir().unwrap().path()).unwrap()
}

/// The bundle of a program that prints a value, and what it prints.
fn printing(library: &str, value: &str) -> (String, String) {
    let program = format!(r#"use fpseries::*; fn main() {{ println!("{{:?}}", {value}); }}"#);
    let bundle = fit(Ok(library), &program, usize::MAX).unwrap().text;
    let printed = common::run(&bundle, "").replace('"', "");
    (bundle, printed)
}

fn assert_prints(library: &str, value: &str, expected: &str, absent: &[&str]) {
    let (bundle, printed) = printing(library, value);
    assert_eq!(printed, expected);
    for text in absent {
        assert!(!bundle.contains(text), "{value} keeps {text}: {bundle}");
    }
}

#[test]
fn conditions_are_settled_except_those_on_the_target() {
    let (bundle, printed) = printing(&SYNTAX, "conditions()");
    assert_eq!(printed, "judge 16 32 true 3");
    assert!(bundle.contains("not(target_arch") && !bundle.contains("dead"), "{bundle}");
    // With no target's flag set, the code for other processors is what is built.
    let elsewhere = bundle.replace("\"x86_64\"", "\"m68k\"");
    assert_eq!(common::run(&elsewhere, "").replace('"', ""), printed);
}

#[test]
fn edition_2024_means_the_same_in_2021() {
    assert_prints(&SYNTAX, "editions()", "14 [100, 100, 3] 1", &[]);
}

#[test]
fn macros_are_expanded_with_their_hygiene() {
    assert_prints(&SYNTAX, "macros()", "10:30 1 20 12  1.50 {2} true", &["-self", "Documented"]);
}

#[test]
fn a_name_keeps_only_what_it_means() {
    assert_prints(&SYNTAX, "names()", "16 105 7 5", &["dead"]);
}

#[test]
fn traits_keep_the_members_and_impls_that_can_be_used() {
    assert_prints(&SYNTAX, "traits()", "shape [Some(20), None]", &["dead"]);
    let value = "(2 * -Meters { count: outer::inner::twice(3) }.doubled()).count";
    assert_prints(&SYNTAX, value, "-24", &["dead"]);
}

#[test]
fn what_cannot_be_handled_is_refused_by_name() {
    for (library, cause) in [
        ("#[cfg(unheard_of)] fn f() {}", "unknown cfg: unheard_of"),
        ("fn f() -> bool { cfg!(any(test, unheard_of)) }", "unknown cfg: unheard_of"),
        ("#[path = \"other.rs\"] mod m;", "the attribute path"),
        ("mod missing;", "missing"),
        ("const S: &str = include_str!(\"lib.rs\");", "include_str! is not supported"),
        ("macro_rules! m { (a) => {} } m!(b);", "no rule matches"),
        ("macro_rules! m { () => { m!(); } } m!();", "nested too deeply"),
        ("fn f() { mod m {} }", "mod m is in a block"),
        ("fn f(b: Box<[u8]>) -> Option<u8> { b.into_iter().next() }", "in edition 2021"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("lib.rs"), library).unwrap();
        let problem = prepare(&folder.path().join("lib.rs"), folder.path()).unwrap_err();
        assert!(problem.contains(cause), "{library}: {problem}");
        let refusal = fit(Err(&problem), "use fpseries::*;", 0).unwrap_err();
        assert!(refusal.to_string().contains(cause));
    }
}

#[test]
fn paths_that_no_constant_modulus_takes_are_dropped() {
    let both = |modulus: &str| format!("[product({modulus}), power({modulus})]");
    let absent = ["wide", "crt", "parts", "composite"];
    assert_prints(&RINGS, &both("Mod998244353"), "[narrow direct, field Some(6)]", &absent);
    assert_prints(&RINGS, "guarded(Mod998244353, \"\")", "field", &absent);
    let named = format!("{{ const P: u64 = 998_244_353; {} }}", both("Mod::<P>"));
    assert_prints(&RINGS, &named, "[narrow direct, field Some(6)]", &absent);
    let expected = "[narrow crt field, parts composite]";
    assert_prints(&RINGS, &both("Mod::<10>"), expected, &[]);
    assert_prints(&RINGS, "product(Mod64::<998244353>)", "wide widened", &["narrow", "direct"]);
}

#[test]
fn paths_stay_for_moduli_that_differ_or_are_not_known() {
    for (other, expected) in [
        ("Mod64::<10>", "wide crt field"),
        ("Mod::<{ 5 * 2 }>", "narrow crt field"),
        ("{ use fpseries::Mod as Other; Other::<10> }", "narrow crt field"),
        ("Ring::<u64>::new(10)", "wide crt field"),
    ] {
        let value = format!("[product(Mod998244353), product({other})]");
        assert_prints(&RINGS, &value, &format!("[narrow direct, {expected}]"), &[]);
    }
}

#[test]
fn paths_stay_where_another_ring_can_come() {
    for way in ["return", "field", "holder", "constant", "copy", "static", "callback", "reference"]
    {
        let value = format!("[product(Mod998244353), by_{way}().into()]");
        assert_prints(&RINGS, &value, "[narrow direct, composite]", &["crt"]);
    }
    assert_prints(&RINGS, "(Mod998244353, by_argument()).1", "[composite, wide]", &[]);
    assert_prints(&RINGS, "by_change_of_word(Mod998244353)", "false", &["dead"]);
}

#[test]
fn code_that_recurs_is_written_once() {
    let (bundle, printed) = printing(&SYNTAX, "recurring()");
    assert_eq!(printed, "[1:10, 3:30, 5:50, 2:20, 42:420]");
    assert_eq!(bundle.matches("checked_mul").count(), 1, "{bundle}");
}

#[test]
fn a_dead_branch_stays_if_it_settles_a_type() {
    assert_prints(&RINGS, "inferred(Mod998244353)", "1099511627776.0", &[]);
}
