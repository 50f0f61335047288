//! The commands in the manual and in `fps --help` print what they are said to.
#![cfg(unix)]

mod common;

use common::{output, project_file, shell};

#[test]
fn the_manual_is_true() {
    for page in
        ["README.md", "docs/command.md", "docs/language.md", "docs/cookbook.md", "docs/limits.md"]
    {
        let (text, folder) =
            (std::fs::read_to_string(project_file(page)).unwrap(), tempfile::tempdir().unwrap());
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        let examples: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
        assert!(!examples.is_empty(), "{page}");
        for example in examples {
            let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
            let outcome = shell(&folder, command);
            assert_eq!(
                (outcome.stdout + &outcome.stderr).trim_end(),
                expected.trim_end(),
                "{page}: {command}"
            );
        }
    }
}

#[test]
fn the_help_is_true() {
    let (help, folder) = (output(".", "fps --help"), tempfile::tempdir().unwrap());
    std::fs::write(folder.path().join("terms.txt"), "0 1 2").unwrap();
    let examples = help.split("Examples:\n").nth(1).unwrap().split("\n\n").next().unwrap();
    for example in examples.lines().map(str::trim) {
        let (command, expected) = example.split_once("  ").unwrap_or((example, ""));
        let printed = output(&folder, command);
        assert!(expected.is_empty() || printed == expected.trim(), "{command} printed {printed}");
    }
}
