//! Embeds the library's source, so that `fps bundle` needs no checkout.

use std::path::Path;
use std::{env, fs, io};

fn list(folder: &Path, prefix: &str, entries: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let (path, name) = entry
            .map(|entry| (entry.path(), format!("{prefix}{}", entry.file_name().display())))?;
        if path.is_dir() {
            list(&path, &format!("{name}/"), entries)?;
        } else if name.ends_with(".rs") && !name.ends_with("tests.rs") {
            entries.push(format!("({name:?}, include_str!({path:?}))"));
        }
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (source, mut entries) = (env::var("DEP_FPSERIES_SOURCE")?, Vec::new());
    println!("cargo::rerun-if-changed={source}");
    list(Path::new(&source), "", &mut entries)?;
    entries.sort();
    Ok(fs::write(
        Path::new(&env::var("OUT_DIR")?).join("library.rs"),
        format!("&[{}]", entries.join(",\n")),
    )?)
}
