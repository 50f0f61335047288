//! A regular file, which ends up with the whole result or else as it was.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::{NamedTempFile, TempPath};

use super::paths::folder_of;
use super::system;

/// The draft being written, which is removed when this is cleared. A signal waits for the lock.
static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);

pub enum RegularFile {
    /// A draft is written beside this path, and renamed into it.
    Renamed(PathBuf),
    /// A rename would fail or lose something, so a nameless draft is copied over the file.
    Overwritten { file: File, draft: File },
}

impl RegularFile {
    pub fn new(path: PathBuf) -> io::Result<Self> {
        clean_up_on_signals()?;
        check_draft(&path).map(|()| Self::Renamed(path))
    }

    pub fn existing(path: PathBuf) -> io::Result<Self> {
        clean_up_on_signals()?;
        let file = OpenOptions::new().write(true).open(&path)?;
        if system::is_replaceable(&file)? && check_draft(&path).is_ok() {
            return Ok(Self::Renamed(path));
        }
        let draft = tempfile::tempfile_in(folder_of(&path)).or_else(|_| tempfile::tempfile())?;
        Ok(Self::Overwritten { file, draft })
    }

    pub fn write(self, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        match self {
            Self::Renamed(path) => replace(&path, contents),
            Self::Overwritten { mut file, mut draft } => {
                contents(&mut draft)?;
                let _signals_wait = unfinished();
                overwrite(&mut file, &mut draft)
            }
        }
    }
}

fn unfinished() -> MutexGuard<'static, Option<TempPath>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn clean_up_on_signals() -> io::Result<()> {
    system::before_fatal_signal(|| {
        let mut held = unfinished();
        *held = None;
        held
    })
}

fn check_draft(path: &Path) -> io::Result<()> {
    let _signals_wait = unfinished();
    draft_beside(path).map(drop)
}

/// A new file in the same folder, with the owner and permissions that `path` has or would get.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let create = |name: &Path| File::create_new(name);
    let draft = tempfile::Builder::new().prefix(".fps-").make_in(folder_of(path), create)?;
    if let Ok(existing) = fs::metadata(path) {
        system::copy_owner(&existing, draft.as_file())?;
        draft.as_file().set_permissions(existing.permissions())?;
    }
    Ok(draft)
}

fn replace(path: &Path, contents: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut draft = {
        let mut held = unfinished();
        let (draft, name) = draft_beside(path)?.into_parts();
        *held = Some(name);
        draft
    };
    let written = contents(&mut draft);
    let mut held = unfinished();
    let name = held.take();
    written?;
    let Some(Err(refused)) = name.map(|name| name.persist(path)) else { return Ok(()) };
    // A file that is a mount point, as in a container, can be written but not replaced.
    let mut file = OpenOptions::new().write(true).open(path).map_err(|_| refused.error)?;
    overwrite(&mut file, &mut draft)
}

/// What lies past the file's old end is written first, so that a full disk leaves it as it was.
fn overwrite(file: &mut File, draft: &mut File) -> io::Result<()> {
    let (old_len, new_len) = (file.metadata()?.len(), draft.metadata()?.len());
    let mut copy = |file: &mut File, start: u64, end: u64| {
        draft.seek(SeekFrom::Start(start))?;
        file.seek(SeekFrom::Start(start))?;
        io::copy(&mut Read::take(&*draft, end - start), file).map(drop)
    };
    let shared_len = old_len.min(new_len);
    if let Err(error) = copy(file, shared_len, new_len) {
        return file.set_len(old_len).and(Err(error));
    }
    copy(file, 0, shared_len)?;
    file.set_len(new_len)
}
