//! Building and running a program as a judge would.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

/// What a command prints. It must succeed.
pub fn output(command: &mut Command, input: &str) -> String {
    let pipes = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = pipes.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?}: {errors:.3000}");
    String::from_utf8(output.stdout).unwrap().trim_end().into()
}

/// Compiles a program in a folder, to `main`. A warning is a failure.
pub fn rustc(folder: &Path, program: &str, arguments: &[&str]) {
    std::fs::write(folder.join("main.rs"), program).unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
    rustc.current_dir(folder).args(["main.rs", "-Dwarnings", "--error-format=short"]);
    output(rustc.args(arguments), "");
}

/// Checks a bundle under edition 2024, and returns what it prints when built under 2021.
pub fn run(bundle: &str, input: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    rustc(folder.path(), bundle, &["--edition=2024", "--emit=metadata"]);
    rustc(folder.path(), bundle, &["--edition=2021"]);
    output(&mut Command::new(folder.path().join("main")), input)
}

/// A solution that reads `n` and some terms `a`, and prints the terms that `task` makes of them.
pub fn solution(task: &str) -> String {
    format!(
        r#"use fpseries::*;
const P: Mod998244353 = Mod998244353;
fn main() -> Result<()> {{
    let input = std::io::read_to_string(std::io::stdin()).unwrap();
    let mut numbers = input.split_whitespace().map(|word| word.parse::<u32>().unwrap());
    let n = numbers.next().unwrap() as usize;
    let a: Vec<u32> = numbers.collect();
    let terms: Vec<u32> = {task};
    println!("{{terms:?}}");
    Ok(())
}}"#
    )
}
