//! What output needs from Unix: descriptors, owners and signals.
#![allow(unsafe_code)]

use std::ffi::{CString, c_int};
use std::fs::{self, File, Metadata, OpenOptions};
use std::io;
use std::os::fd::{AsFd, FromRawFd, RawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, fchown};
use std::path::Path;

use libc::{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// Standard output without its search for line ends.
pub fn stdout() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// The open file that `path` stands for, if it is an entry in a process's table of descriptors.
pub fn descriptor(path: &Path) -> Option<io::Result<File>> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = fs::canonicalize(super::paths::folder_of(path)).ok()?;
    let is_own = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
        .into_iter()
        .any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder));
    if is_own {
        return Some(duplicate(number));
    }
    let is_anothers = folder.starts_with("/proc") && folder.ends_with("fd");
    is_anothers.then(|| OpenOptions::new().append(true).open(path))
}

fn duplicate(number: RawFd) -> io::Result<File> {
    // SAFETY: this takes no pointer, and fails if the descriptor is not open.
    let flags = checked(unsafe { libc::fcntl(number, libc::F_GETFL) })?;
    if flags & libc::O_ACCMODE == libc::O_RDONLY {
        return Err(io::Error::other("it is open only for reading"));
    }
    // SAFETY: as above, and the new descriptor has no other owner.
    unsafe { checked(libc::dup(number)).map(|copy| File::from_raw_fd(copy)) }
}

pub fn check_writable(path: &Path) -> io::Result<()> {
    let path = CString::new(path.as_os_str().as_bytes())?;
    // SAFETY: the string ends in a zero, and outlives the call.
    checked(unsafe { libc::access(path.as_ptr(), libc::W_OK) }).map(drop)
}

/// Whether a new file with the same owner and permissions would be as good as this one.
pub fn is_replaceable(file: &File) -> io::Result<bool> {
    Ok(file.metadata()?.nlink() == 1 && !has_attributes(file))
}

/// Access lists count. Security labels do not, since a new file is given its own.
#[cfg(target_os = "linux")]
fn has_attributes(file: &File) -> bool {
    const LIST_BYTES_MAX: usize = 1 << 16;
    let (descriptor, mut names) = (std::os::fd::AsRawFd::as_raw_fd(file), vec![0; LIST_BYTES_MAX]);
    // SAFETY: the buffer has the length given.
    let len = unsafe { libc::flistxattr(descriptor, names.as_mut_ptr().cast(), names.len()) };
    names[..usize::try_from(len).unwrap_or(0)]
        .split(|&byte: &u8| byte == 0)
        .any(|name| !name.is_empty() && !name.starts_with(b"security."))
}

#[cfg(not(target_os = "linux"))]
fn has_attributes(_: &File) -> bool {
    false
}

pub fn copy_owner(from: &Metadata, to: &File) -> io::Result<()> {
    let own = to.metadata()?;
    if (own.uid(), own.gid()) == (from.uid(), from.gid()) {
        return Ok(());
    }
    fchown(to, Some(from.uid()), Some(from.gid()))
}

/// Has a signal that would end the process call `clean_up` first, and keep what it returns.
pub fn before_fatal_signal<T: 'static>(clean_up: fn() -> T) -> io::Result<()> {
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU, SIGXFSZ];
    let mut signals = Signals::new(fatal.into_iter().filter(|&signal| !is_ignored(signal)))?;
    let watch = move || {
        // Past the limit on a file's size the write fails too, and reports it.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let _kept = clean_up();
            let _ = emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().spawn(watch).map(drop)
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

fn checked(result: c_int) -> io::Result<c_int> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(result) }
}
