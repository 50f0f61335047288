//! `fps` as a process: exit statuses, formats, limits, judges and bundles.
#![cfg(unix)]

mod common;

use common::{output, project_file, shell};
use tempfile::tempdir;

#[test]
fn failures_name_their_cause_and_print_nothing() {
    for (command, status, cause) in [
        ("fps '1+*x'", 2, "^"),
        ("fps x --mod 1", 2, "from 2 to the limit of 2^65536"),
        ("fps x --mod 2^65536+1", 2, "limit"),
        ("fps '1/(6+x)' --mod 10^30", 1, "not invertible"),
        ("fps x -n -1", 2, "not negative"),
        ("fps x -n 3 --nth 2", 2, "cannot be used with"),
        ("echo 1 two 3 | fps f f=-", 2, "line 1"),
        ("echo 2 2 1 | fps judge convolution_mod", 2, "end of the input"),
        ("fps judge convolutoin_mod", 2, "convolution_mod"),
        ("fps f f=missing.txt", 1, "missing.txt"),
        ("fps 1/x", 1, "pole"),
        ("fps 'f = f + x'", 1, "does not determine"),
        ("fps 'exp(x)' --mod 5", 1, "x^5"),
        ("echo 1 1 2 5 14 | fps guess", 1, "too few"),
        ("fps x -o missing/out.txt", 1, "missing/out.txt"),
    ] {
        let outcome = shell(tempdir().unwrap(), command);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (status, ""), "{command}");
        assert!(outcome.stderr.contains(cause), "{command}: {}", outcome.stderr);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn limits_hold_under_a_memory_cap() {
    for (arguments, cause) in [
        ("'1/(1-x)' -n 10^12 --mod 7", "limit"),
        ("'exp(x)' -n 10^8 --mod 998244353", "memory"),
        ("'(1+x)^(10^30)'", "limit"),
        ("'2^2^2^2^2^2'", "limit"),
        ("'1/(1-3x)' -n 10^7", "--mod"),
        ("'1/(1-x-x^2)' --nth 10^18", "--mod"),
        ("\"$(printf '(%.0s' {1..9999})x\"", "limit"),
    ] {
        let outcome = shell(".", &format!("ulimit -v {}; fps {arguments}", 1 << 20));
        assert!(
            matches!(outcome.status, 1 | 2) && outcome.stderr.contains(cause),
            "{arguments}: {}",
            outcome.stderr
        );
    }
}

#[test]
fn every_data_format_reads_back() {
    for format in ["plain", "lines", "bfile", "json", "series"] {
        for program in ["7", "x", "1/2 - 10^30 x^2 + 999x^3"] {
            let again = output(".", &format!("fps '{program}' --format {format} | fps f f=-"));
            assert_eq!(again, output(".", &format!("fps '{program}'")), "{format}");
        }
    }
}

#[test]
fn threads_and_back_ends_agree() {
    for modulus in ["998244353", "2^61-1"] {
        let command = format!("fps 'exp(sin(x/(1-x)))^2' -n 300000 --mod {modulus}");
        let expected = output(".", &format!("{command} --threads 1 | cksum"));
        assert_eq!(output(".", &format!("{command} --threads 3 | cksum")), expected);
        assert_eq!(output(".", &format!("FPSERIES_BACKEND=portable {command} | cksum")), expected);
    }
}

#[test]
fn judges_use_their_own_formats() {
    for (problem, input, expected) in [
        ("convolution_mod", "2 2 1 2 3 4", "3 10 8"),
        ("convolution_F_2_64", "2 1 3 9223372036854775808 2", "6 27"),
        ("division_of_polynomials", "3 2 1 0 1 1 1", "2 1\n998244352 1\n2"),
        ("sqrt_of_formal_power_series", "2 0 1", "-1"),
        ("p4245", "1 1 10 3 4 5 6", "5 8 4"),
        ("p4721", "4 1 1 0", "1 1 2 3"),
        ("p5273", "3 100000000000000000000000 0 1 1", "0 0 0"),
    ] {
        assert_eq!(
            output(".", &format!("echo {input} | fps judge {problem}")),
            expected,
            "{problem}"
        );
    }
}

#[test]
fn an_integer_that_is_no_word_is_no_element_of_the_binary_field() {
    for integer in ["-1", "18446744073709551616"] {
        let run = shell(".", &format!("echo 1 1 {integer} 1 | fps judge convolution_F_2_64"));
        assert!(run.stdout.is_empty() && run.stderr.contains("in range"), "{}", run.stderr);
    }
}

#[test]
fn a_long_judge_input_is_read_alike_however_it_is_spaced() {
    let (folder, terms) = (tempdir().unwrap(), "seq -70000 29999");
    let expected = output(&folder, &format!("{terms} | fps f*f f=- --mod 998244353 | cksum"));
    for spacing in ["cat", "xargs", "sed 's/$/\\r/'", "sed '99999s/^/ 00/'"] {
        let input = format!("(echo 100000 100000; {terms}; {terms}) | {spacing} > input");
        let solve = "fps judge convolution_mod --threads 2 < input | cksum";
        assert_eq!(output(&folder, &format!("{input}; {solve}")), expected, "{spacing}");
    }
}

#[test]
fn completions_offer_the_options() {
    let complete = "COMP_WORDS=(fps --eg) COMP_CWORD=1; _fps fps --eg fps; echo $COMPREPLY";
    assert_eq!(output(".", &format!("eval \"$(fps completions bash)\"; {complete}")), "--egf");
    for shell in ["zsh", "fish"] {
        assert!(output(".", &format!("fps completions {shell}")).contains("input-format"));
    }
}

#[test]
fn the_reference_bundle_fits_codeforces() {
    let (folder, example) = (tempdir().unwrap(), project_file("examples/judge_exp.rs"));
    let bundle = shell(&folder, &format!("fps bundle '{}' | tee bundle.rs", example.display()));
    let (program, size) = (std::fs::read_to_string(example).unwrap(), bundle.stdout.len());
    assert!(bundle.stdout.starts_with(&program), "{}", bundle.stderr);
    assert!(bundle.stderr.starts_with(&format!("{size} bytes")) && size <= 64_000, "{size} bytes");
    let run = "rustc --edition 2024 -O -D warnings bundle.rs && echo 4 0 2 0 0 | ./bundle";
    assert_eq!(output(&folder, run), "1 2 2 332748119");
}

#[test]
fn a_guess_starts_at_a_b_files_first_index() {
    let guess = output(".", "printf '10 1\\n11 2\\n12 4\\n13 8' | fps guess");
    assert_eq!(
        guess,
        "generating function: x^10/(1 - 2*x)\nrecurrence: a(n) = 2*a(n-1) for n >= 11"
    );
}

#[test]
fn a_weak_guess_is_replaced_or_draws_a_warning() {
    assert_eq!(
        output(".", "echo 1 1 2 3 5 7 11 15 22 30 42 56 77 | fps guess --nth 100"),
        "190569292"
    );
    assert!(shell(".", "echo 1 2 4 | fps guess").stderr.contains("only 1 of the terms"));
}

#[test]
fn a_guess_takes_poles_and_known_zeros_and_reads_back_without_a_warning() {
    for (terms, formula, start) in [
        ("-2 1\n-1 2\n0 4\n1 8", "1/(x^2 - 2*x^3)", -1),
        ("-1 0\n0 1\n1 2\n2 4\n3 8\n4 16", "x/(x - 2*x^2)", 1),
        ("1 + x + O(x^9)", "(1 + x)", 2),
        ("0 1/2 1/6 1/18 1/54 1/162", "(1/2*x)/(1 - 1/3*x)", 2),
    ] {
        let guess = output(".", &format!("echo '{terms}' | fps guess"));
        assert!(guess.starts_with(&format!("generating function: {formula}\n")), "{guess}");
        assert!(guess.ends_with(&format!("n >= {start}")), "{guess}");
        let again = shell(".", &format!("fps 'x^2*({formula})'"));
        assert_eq!((again.status, again.stderr.as_str()), (0, ""));
    }
}

#[test]
fn a_series_file_gives_only_the_terms_that_it_knows() {
    // As release 0.1.0 wrote `exp(x)`, and `exp(2x)` with `--egf`.
    for (file, terms) in [
        ("1 + x + 1/2*x^2 + O(x^3)", "1 1 1/2"),
        ("1 + x + \\frac{1}{2} x^{2} + O(x^{3})", "1 1 1/2"),
        ("1 + 2*x + 4*x^2 + O(x^3)", "1 2 4"),
        ("1 + 2 x + 4 x^{2} + O(x^{3})", "1 2 4"),
    ] {
        assert_eq!(output(".", &format!("echo '{file}' | fps f f=-")), terms);
        let beyond = shell(".", &format!("echo '{file}' | fps f f=- -n 4"));
        assert_eq!((beyond.status, beyond.stdout.as_str()), (1, ""));
    }
}

#[test]
fn a_series_reads_back_with_its_precision() {
    for format in ["series", "latex"] {
        for arguments in ["'tan(x)' -n 30", "'1+x' -n 20", "x^5 -n 3", "'(1-x)^15'"] {
            let write = format!("fps {arguments} --format {format}");
            let again = output(".", &format!("{write} | fps f f=- --format {format}"));
            assert_eq!(again, output(".", &write));
        }
    }
}

#[test]
fn warnings_go_to_standard_error_and_change_nothing() {
    for (command, terms) in [
        ("fps '1/(1-x)(1+x)' -n 3", "1 2 2\n"),
        ("fps '1/(1-x)(1+x)' -n 3 --mod 7", "1 2 2\n"),
        ("printf '1\\n#TODO\\n4' | fps f f=-", "1 4\n"),
    ] {
        let outcome = shell(".", command);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (0, terms));
        assert!(outcome.stderr.starts_with("fps: warning: "), "{command}");
    }
}

#[test]
fn an_exponential_series_shows_its_factorials_and_reads_back() {
    for (arguments, expected) in [
        ("'exp(2x)' -n 4 --format series", "1 + 2*x + 4*x^2/2! + 8*x^3/3! + O(x^4)"),
        ("'exp(2x)' --nth 3 --format series", "8*x^3/3!"),
        ("'sin(x)' -n 4 --format latex", r"x - \frac{x^{3}}{3!} + O(x^{4})"),
        ("x^2/4 --format latex", r"\frac{1}{2} \frac{x^{2}}{2!}"),
    ] {
        assert_eq!(output(".", &format!("fps {arguments} --egf")), expected);
    }
    for format in ["series", "latex"] {
        let write = format!("fps 'exp(-x/3)-x' -n 30 --egf --format {format}");
        assert_eq!(
            output(".", &format!("{write} | fps f f=-")),
            output(".", "fps 'exp(-x/3)-x' -n 30")
        );
        let write = format!("fps 'exp(exp(x)-1)' -n 30 --egf --mod 7 --format {format}");
        let again = format!("{write} | fps f f=- --egf --mod 7 --format {format}");
        assert_eq!(output(".", &again), output(".", &write));
    }
}

#[test]
fn a_factorial_that_is_no_unit_is_written_with_a_warning() {
    for (options, warns) in [
        ("-n 3 --format series --mod 2^128", true),
        ("-n 8 --format latex --mod 7", true),
        ("-n 7 --format latex --mod 7", false),
        ("-n 8 --mod 7", false),
    ] {
        let outcome = shell(".", &format!("fps '1/(1+x)' --egf {options}"));
        assert_eq!(
            (outcome.status, outcome.stderr.contains("no inverse")),
            (0, warns),
            "{options}"
        );
    }
}

#[test]
fn long_factorials_read_back_only_as_residues() {
    let file = "echo '5*x^3/3! + 7*x^30000/30000!'";
    assert_eq!(output(".", &format!("{file} | fps f f=- --egf --nth 30000 --mod 1e9+7")), "7");
    for modulus in ["", "--mod 101"] {
        let outcome = shell(".", &format!("{file} | fps f f=- {modulus}"));
        assert!(outcome.status == 1 && outcome.stderr.contains("limit"), "{}", outcome.stderr);
    }
}

#[test]
fn every_flag_of_the_first_release_is_still_there() {
    for (command, flags) in [
        ("", "-n --nth --mod --input-format --egf --format -o --output --threads completions"),
        ("guess", "--mod --input-format"),
        ("judge", "--list --threads"),
        ("bundle", "-o --output"),
    ] {
        let help = output(".", &format!("fps {command} --help"));
        let words: Vec<_> = help.split([' ', ',', '\n']).collect();
        assert!(flags.split(' ').all(|flag| words.contains(&flag)), "{command}: {help}");
    }
}

#[test]
fn the_b_file_of_a_triangle_counts_from_its_first_row() {
    for (options, expected) in [
        ("--from 2 -n 1", "3 1\n4 2\n5 1"),
        ("--nth 1", "1 1\n2 1"),
        ("--from -1 -n 2", "-1 0\n0 1"),
    ] {
        assert_eq!(output(".", &format!("fps '1/(1-x-x*y)' --format bfile {options}")), expected);
    }
}
