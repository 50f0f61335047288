//! The counterpart of `system.rs` where there is no Unix.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// The status that shells give to a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

pub fn stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

pub fn descriptor(_: &Path) -> Option<io::Result<File>> {
    None
}

pub fn check_writable(_: &Path) -> io::Result<()> {
    Ok(())
}

/// There is no telling what a rename would lose.
pub fn is_replaceable(_: &File) -> io::Result<bool> {
    Ok(false)
}

pub fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

pub fn before_fatal_signal<T: 'static>(clean_up: fn() -> T) -> io::Result<()> {
    let end = move || {
        let _kept = clean_up();
        std::process::exit(INTERRUPTED);
    };
    ctrlc::set_handler(end).map_err(io::Error::other)
}
