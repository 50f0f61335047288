//! `fps bundle`: a user's program, followed by just the library code that it needs.

use std::path::Path;

use fpseries_bundle::{Bundle, Error};

use crate::destination::Destination;
use crate::failure::{Failure, Result, tell, warn};

pub fn run(file: &Path, output: Option<&Path>, limit: usize) -> Result<()> {
    let destination = Destination::open(output)?;
    let program = std::fs::read_to_string(file)
        .map_err(|error| Failure::of_file("read", file.display(), &error))?;
    let Bundle { text: bundled, given_up, .. } =
        fpseries_bundle::fit(&program, limit).map_err(|error| {
            let failure = match error {
                Error::Syntax(message) => Failure::malformed(message),
                other => Failure::stopped(other.to_string()),
            };
            failure.within(file.display())
        })?;
    destination.write(|out| out.write_all(bundled.as_bytes()))?;
    let added = bundled.len() - program.len();
    tell(format_args!("{} bytes, of which {added} are the library's", bundled.len()));
    if !given_up.is_empty() {
        tell(format_args!("to fit in {limit} bytes, it gave up: {}", given_up.join("; ")));
    }
    if bundled.len() > limit {
        warn(format_args!(
            "that is past the --limit of {limit} bytes, and so is the shortest bundle that could be made: use fewer of the library's functions, or a constant modulus"
        ));
    }
    Ok(())
}
