//! `fps bundle`: a user's program, followed by just the library code that it needs.

use std::path::Path;

use fpseries_bundle::Error;

use crate::destination::Destination;
use crate::failure::{Failure, Result, tell, warn};

pub fn run(file: &Path, output: Option<&Path>, limit: usize) -> Result<()> {
    let destination = Destination::open(output)?;
    let program = std::fs::read_to_string(file)
        .map_err(|error| Failure::of_file("read", file.display(), &error))?;
    let bundled = fpseries_bundle::bundle_within(&program, limit).map_err(|error| {
        let failure = match error {
            Error::Syntax(message) => Failure::malformed(message),
            other => Failure::stopped(other.to_string()),
        };
        failure.within(file.display())
    })?;
    destination.write(|out| out.write_all(bundled.as_bytes()))?;
    let added = bundled.len() - program.len();
    tell(format_args!("{} bytes, of which {added} are the library's", bundled.len()));
    if bundled.len() > limit {
        warn(format_args!(
            "that is past the --limit of {limit} bytes, and so is the shortest bundle that could be made: use fewer of the library's functions, or a constant modulus"
        ));
    }
    Ok(())
}
