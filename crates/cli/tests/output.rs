//! Where the result goes: files, links, descriptors and pipes, and what signals do to them.
#![cfg(target_os = "linux")]

mod common;

use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use common::{output, project_file, shell};
use tempfile::tempdir;

const FPS: &str = env!("CARGO_BIN_EXE_fps");

/// Defines `user`, which runs a command without root's right to write anywhere.
const AS_USER: &str = "chmod 755 .; cp \"$(command -v fps)\" .; user() {
    if [ $(id -u) = 0 ]; then setpriv --reuid=65534 --regid=65534 --clear-groups \"$@\"; else \"$@\"; fi
}";

#[test]
fn an_output_file_is_whole_or_untouched() {
    let folder = tempdir().unwrap();
    assert_eq!(output(&folder, "fps '(1+x)^2' -o out; fps f*f f=out -o out; cat out"), "1 4 6 4 1");
    assert_eq!(output(&folder, "fps 1/x -o out; fps 1/x -o new; ls -A; cat out"), "out\n1 4 6 4 1");
    let too_long = "(ulimit -f 1; fps '1/(1-x)' -n 9999 -o out); echo $?; ls -A; cat out";
    assert_eq!(output(&folder, too_long), "1\nout\n1 4 6 4 1");
    assert_eq!(output(&folder, &format!("ln out twin; {too_long}")), "1\nout\ntwin\n1 4 6 4 1");
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    for command in [
        "fps 1+x -o /dev/stdout >> log; echo last >> log",
        "fps 1+x -o /dev/stderr 2>> log; echo last >> log",
        "fps 1+x -o /dev/fd/7 7>> log; echo last >> log",
        "exec 7>> log; fps 1+x -o /proc/$$/fd/7; echo last >> log",
        "ln -s /dev/stdout link; fps 1+x -o link >> log; echo last >> log",
        "{ echo first; fps 1+x -o /proc/self/fd/1; echo last; } > log",
        "fps 1+x -o /dev/stdout | cat >> log; echo last >> log",
        "mkfifo pipe; fps 1+x -o pipe & cat pipe >> log; echo last >> log",
    ] {
        let log = output(tempdir().unwrap(), &format!("echo first > log; {command}; cat log"));
        assert_eq!(log, "first\n1 1\nlast", "{command}");
    }
}

#[test]
fn links_are_followed_and_kept() {
    let folder = tempdir().unwrap();
    let dangling = "mkdir sub; ln -s ../end sub/next; ln -s sub/next link; fps 1+x -o link";
    assert_eq!(output(&folder, &format!("{dangling}; readlink link; cat end")), "sub/next\n1 1");
    assert_eq!(output(&folder, "fps 7 -o link; readlink link; cat end"), "sub/next\n7");
    let longer_then_shorter = "fps '(1+x)^3' -o end; cat twin; fps 5 -o link; cat twin";
    assert_eq!(output(&folder, &format!("ln end twin; {longer_then_shorter}")), "1 3 3 1\n5");
}

#[test]
fn the_owner_and_permissions_are_kept() {
    let folder = tempdir().unwrap();
    let describe = "stat -c '%u %g %a' out";
    let before = output(&folder, &format!("> out; chown 12:34 out; chmod 646 out; {describe}"));
    assert_eq!(
        output(&folder, &format!("fps 1+x -o out; cat out; {describe}")),
        format!("1 1\n{before}")
    );
    let by_another = format!("{AS_USER}; chmod 777 .; user ./fps 7 -o out; cat out; {describe}");
    assert_eq!(output(&folder, &by_another), format!("7\n{before}"));
}

#[test]
fn a_writable_file_in_an_unwritable_folder_is_written() {
    let setup = "mkdir shut; echo old text > shut/out; chmod 666 shut/out; chmod 555 shut";
    let run = "user ./fps 1+x -o shut/out; chmod 755 shut; ls -A shut; cat shut/out";
    assert_eq!(output(tempdir().unwrap(), &format!("{AS_USER}; {setup}; {run}")), "out\n1 1");
}

#[test]
fn what_cannot_be_written_is_refused_before_the_work() {
    let folder = tempdir().unwrap();
    let setup = "mkdir -m 555 shut; mkdir -m 777 open; ln -s loop loop; ln -s no/where lost; echo kept > kept";
    output(&folder, &format!("{setup}; chmod 444 kept; mkfifo -m 444 pipe"));
    let long = "n".repeat(300);
    for path in [
        "shut",
        "shut/new",
        "open/new/",
        "loop",
        "lost",
        "kept",
        "pipe",
        "/dev/stdin",
        "/dev/fd/9",
        &long,
    ] {
        // The program has no answer, which only the work would show.
        let outcome = shell(&folder, &format!("{AS_USER}; user ./fps 1/x -o {path} < kept"));
        assert_eq!(outcome.status, 1);
        assert!(
            outcome.stderr.starts_with(&format!("fps: cannot write {path}")),
            "{}",
            outcome.stderr
        );
    }
    assert_eq!(output(&folder, "cat kept"), "kept");
}

/// A job that has opened `out`, and waits for the end of its input. `env` sets how it takes
/// signals, since a test in the background inherits some as ignored.
fn waiting_job(folder: &Path, signals: &str, arguments: &[&str]) -> Child {
    fs::write(folder.join("out"), "old").unwrap();
    let mut job = Command::new("env")
        .args([signals, FPS])
        .args(arguments)
        .args(["f=-", "-o", "out"])
        .current_dir(folder)
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    // This is more than a pipe holds, so it returns only once the job is reading.
    let input = format!("1 1{}", " ".repeat(2 << 20));
    job.stdin.as_mut().unwrap().write_all(input.as_bytes()).unwrap();
    job
}

fn send(signal: i32, job: &Child) {
    output(".", &format!("kill -{signal} {}", job.id()));
}

#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTERM] {
        let folder = tempdir().unwrap();
        let mut job = waiting_job(folder.path(), &format!("--ignore-signal={signal}"), &["f^2"]);
        send(signal, &job);
        assert!(job.wait().unwrap().success());
        assert_eq!(output(&folder, "ls -A; cat out"), "out\n1 2 1");
    }
}

#[test]
fn a_signal_ends_the_job_with_its_own_status() {
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGTERM] {
        let folder = tempdir().unwrap();
        let mut job = waiting_job(folder.path(), "--default-signal", &["f^2"]);
        let _open_input = job.stdin.take();
        send(signal, &job);
        assert_eq!(job.wait().unwrap().signal(), Some(signal));
        assert_eq!(output(&folder, "ls -A; cat out"), "out\nold");
    }
}

#[test]
fn a_signal_during_the_writing_leaves_no_draft() {
    let folder = tempdir().unwrap();
    let arguments = ["f", "-n", "4000000", "--mod", "7", "--format", "bfile"];
    let mut job = waiting_job(folder.path(), "--default-signal", &arguments);
    drop(job.stdin.take());
    while job.try_wait().unwrap().is_none() {
        if fs::read_dir(&folder).unwrap().count() > 1 {
            send(libc::SIGTERM, &job);
            break;
        }
        std::thread::yield_now();
    }
    let (status, left) = (job.wait().unwrap(), output(&folder, "ls -A; tail -1 out"));
    // On a busy machine the job may finish first.
    let is_untouched = status.signal() == Some(libc::SIGTERM) && left == "out\nold";
    assert!(is_untouched || left == "out\n3999999 0", "{status}: {left}");
}

#[test]
fn a_closed_pipe_is_quiet() {
    let outcome = shell(".", "fps '1/(1-x)' -n 10^6 --mod 7 --format lines | head -1");
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), ("1\n", ""));
}

#[test]
fn a_closed_pipe_on_both_streams_changes_no_status() {
    let example = project_file("examples/judge_exp.rs");
    for (arguments, status) in [
        (&["bundle", example.to_str().unwrap()][..], 0),
        (&["1/(1-x)(1+x)"], 0),
        (&["--help"], 0),
        (&["1/x"], 1),
        (&["1+"], 2),
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = Command::new(FPS);
        command.args(arguments).stdout(closed.try_clone().unwrap()).stderr(closed);
        assert_eq!(command.status().unwrap().code(), Some(status), "{arguments:?}");
    }
}
