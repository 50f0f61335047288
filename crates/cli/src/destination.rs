//! Where output goes. A file is written beside its place and renamed into it, so it is never
//! partial.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::{NamedTempFile, TempPath};

use crate::failure::{Failure, Result};

const BUFFER_BYTES: usize = 1 << 16;

/// The status that shells give to a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// The file being written, which is removed when this is cleared.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

pub enum Destination {
    Stdout,
    /// A regular file, or a place for one.
    File(PathBuf),
    /// A device or a pipe, which cannot be replaced.
    Special(PathBuf),
}

impl Destination {
    /// Fails now, and not after the work, if the file cannot be written.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::Stdout);
        };
        let check = || match fs::metadata(path) {
            Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => {
                Ok(Self::Special(path.into()))
            }
            Ok(_) => OpenOptions::new()
                .append(true)
                .open(path)
                .and_then(|_| fs::canonicalize(path))
                .map(Self::File),
            Err(_) => beside(path).map(|_| Self::File(path.into())),
        };
        check().map_err(|error| cannot_write(path, error))
    }

    /// A reader that has gone away is not an error.
    pub fn write(self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let buffered = |sink: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
            contents(&mut out).and_then(|()| out.flush())
        };
        let (outcome, path) = match &self {
            Self::Stdout => {
                (stdout().and_then(|mut out| buffered(&mut out)), Path::new("standard output"))
            }
            Self::Special(path) => {
                (File::create(path).and_then(|mut file| buffered(&mut file)), &**path)
            }
            Self::File(path) => (replace(path, buffered), &**path),
        };
        outcome.or_else(|error| {
            if error.kind() == ErrorKind::BrokenPipe {
                Ok(())
            } else {
                Err(cannot_write(path, error))
            }
        })
    }
}

/// Standard output without its search for line ends.
#[cfg(unix)]
fn stdout() -> io::Result<File> {
    std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from)
}

#[cfg(not(unix))]
fn stdout() -> io::Result<io::Stdout> {
    Ok(io::stdout())
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
    Failure::of_file("write", path.display(), &error)
}

/// A new file in the same folder, with the permissions that `path` has or would get.
fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let file =
        tempfile::Builder::new().prefix(".fps-").make_in(folder, |name| File::create_new(name))?;
    if let Ok(existing) = fs::metadata(path) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    Ok(file)
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let unfinished = || UNFINISHED.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let _ = ctrlc::set_handler(move || {
        let mut held = unfinished();
        *held = None;
        std::process::exit(INTERRUPTED);
    });
    let mut file = {
        let mut held = unfinished();
        let (file, name) = beside(path)?.into_parts();
        *held = Some(name);
        file
    };
    let written = write(&mut file);
    drop(file);
    let mut held = unfinished();
    let name = held.take();
    written.and_then(|()| name.map_or(Ok(()), |name| Ok(name.persist(path)?)))
}
