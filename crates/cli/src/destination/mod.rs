//! Where output goes.

mod file;
mod paths;
#[cfg_attr(not(unix), path = "portable.rs")]
mod system;

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::failure::{Failure, Result};
use file::RegularFile;
use paths::{folder_of, names_a_file};

const BUFFER_BYTES: usize = 1 << 16;

/// No system follows a longer chain of symbolic links.
const LINKS_MAX: usize = 64;

pub enum Destination {
    Stdout,
    /// With the path as it was given, for messages.
    Named(PathBuf, Target),
}

pub enum Target {
    /// A regular file, or a place for one.
    File(RegularFile),
    /// What a name such as `/dev/stdout` stands for, at its own position.
    Descriptor(File),
    /// A device or a pipe. Opening a pipe waits for its reader, so that is left until the end.
    Special,
}

impl Destination {
    /// Fails now, and not after the work, if the file cannot be written.
    pub fn open(path: Option<&Path>) -> Result<Self> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else {
            return Ok(Self::Stdout);
        };
        let target = Target::of(path).map_err(|error| cannot_write(path, error))?;
        Ok(Self::Named(path.into(), target))
    }

    /// A reader that has gone away is not an error.
    pub fn write(self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let buffered = |sink: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(BUFFER_BYTES, sink);
            contents(&mut out).and_then(|()| out.flush())
        };
        let (outcome, path) = match self {
            Self::Stdout => {
                (system::stdout().and_then(|mut out| buffered(&mut out)), "standard output".into())
            }
            Self::Named(path, Target::File(file)) => (file.write(buffered), path),
            Self::Named(path, Target::Descriptor(mut file)) => (buffered(&mut file), path),
            Self::Named(path, Target::Special) => {
                let opened = OpenOptions::new().write(true).open(&path);
                (opened.and_then(|mut file| buffered(&mut file)), path)
            }
        };
        match outcome {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(cannot_write(&path, error)),
            _ => Ok(()),
        }
    }
}

impl Target {
    /// Links are followed one at a time, since the last may dangle and any may name a descriptor.
    fn of(path: &Path) -> io::Result<Self> {
        let mut path = path.to_owned();
        for _ in 0..LINKS_MAX {
            if let Some(descriptor) = system::descriptor(&path) {
                return descriptor.map(Self::Descriptor);
            }
            let Ok(target) = fs::read_link(&path) else { break };
            path = folder_of(&path).join(target);
        }
        match fs::metadata(&path) {
            Ok(metadata) if !metadata.is_file() && !metadata.is_dir() => {
                system::check_writable(&path).map(|()| Self::Special)
            }
            Ok(_) => RegularFile::existing(path).map(Self::File),
            Err(error) if error.kind() == ErrorKind::NotFound && names_a_file(&path) => {
                RegularFile::new(path).map(Self::File)
            }
            Err(error) => Err(error),
        }
    }
}

fn cannot_write(path: &Path, error: io::Error) -> Failure {
    Failure::of_file("write", path.display(), &error)
}
