//! Asking `rustc` about code, by way of its lints.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use syn::Attribute;

use super::Result;
use super::cfg::{Truth, evaluate};
use super::stand_in::{FLAG_PREFIX, TARGET, on_any_host};
use crate::syntax::tokens::flatten;

/// How many tokens are shown on each side of an error.
const CONTEXT: usize = 20;

pub struct Compiler {
    folder: PathBuf,
}

/// A lint's message, and the tokens that it is about.
pub struct Report {
    pub message: String,
    pub tokens: RangeInclusive<usize>,
}

impl Compiler {
    pub fn new(folder: &Path) -> Self {
        Self { folder: folder.into() }
    }

    /// Whether it compiles the code under these `cfg` attributes.
    pub fn sees(conditions: &[Attribute]) -> bool {
        let flag =
            |flag: &syn::Meta| Ok(Truth::Known(TARGET.contains(&flatten(flag).concat().as_str())));
        let holds = |condition: &Attribute| evaluate(&condition.meta, &flag);
        conditions.iter().all(|condition| matches!(holds(condition), Ok(Truth::Known(true))))
    }

    /// What one lint says of a library, which must build under this edition.
    pub fn lint(&self, tokens: &[String], edition: &str, lint: &str) -> Result<Vec<Report>> {
        // With a token on each line, a line's number is a token's.
        let file = self.folder.join(format!("{lint}.rs"));
        let copy = on_any_host(tokens);
        std::fs::write(&file, copy.join("\n"))
            .map_err(|error| format!("cannot write {}: {error}", file.display()))?;
        let owners: Vec<usize> = (copy[..tokens.len()].iter().enumerate())
            .flat_map(|(index, token)| token.split('\n').map(move |_| index))
            .collect();
        let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["--crate-type=lib", "--emit=metadata", "--edition", edition])
            .args(TARGET.map(|flag| format!("--cfg={FLAG_PREFIX}{flag}")))
            .args(["--error-format=json", "--json=diagnostic-short"])
            .args(["--cap-lints=allow", "--force-warn", lint, "--out-dir"])
            .args([&self.folder, &file])
            .output()
            .map_err(|error| format!("cannot run rustc: {error}"))?;
        let (text, mut reports) = (String::from_utf8_lossy(&output.stderr), Vec::new());
        for diagnostic in text.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok()) {
            let message = diagnostic["message"].as_str().unwrap_or_default();
            let spans = diagnostic["spans"].as_array().into_iter().flatten();
            let is_ours = |span: &&Value| span["file_name"].as_str() == file.to_str();
            for span in spans.filter(is_ours).filter(|span| span["is_primary"] == true) {
                let token = |key: &str| owners.get(span[key].as_u64()?.checked_sub(1)? as usize);
                let (Some(&first), Some(&last)) = (token("line_start"), token("line_end")) else {
                    continue;
                };
                if diagnostic["level"] == "error" {
                    let near =
                        &tokens[first.saturating_sub(CONTEXT)..tokens.len().min(first + CONTEXT)];
                    return Err(format!(
                        "in edition {edition}, {message}, near: {}",
                        near.join(" ")
                    ));
                }
                reports.push(Report { message: message.into(), tokens: first..=last });
            }
        }
        if output.status.success() { Ok(reports) } else { Err(format!("rustc failed: {text}")) }
    }
}
