//! Running shell commands with `fps` on the path.

use std::path::{Path, PathBuf};
use std::process::Command;

pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

pub fn shell(folder: impl AsRef<Path>, command: &str) -> Outcome {
    let programs = Path::new(env!("CARGO_BIN_EXE_fps")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let output = Command::new("bash")
        .args(["-c", command])
        .current_dir(&folder)
        .env("PATH", path)
        .output()
        .unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome { status: output.status.code().unwrap_or(-1), stdout, stderr }
}

/// The standard output of a command that must succeed.
pub fn output(folder: impl AsRef<Path>, command: &str) -> String {
    let outcome = shell(folder, command);
    assert_eq!(outcome.status, 0, "{command}\n{}", outcome.stderr);
    outcome.stdout.trim_end().into()
}
