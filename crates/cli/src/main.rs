//! The `fps` command.

#[cfg(target_os = "linux")]
mod allocator;
mod arguments;
mod bundle;
mod destination;
mod digits;
mod expand;
mod failure;
mod format;
mod guess;
mod judge;
mod modulus;
mod progress;
mod read;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::arguments::{Arguments, Command};
use crate::destination::Destination;
use crate::failure::{Result, tell};

fn run(arguments: Arguments) -> Result<()> {
    match arguments.command {
        None => expand::run(arguments.expand),
        Some(Command::Guess(arguments)) => guess::run(arguments),
        Some(Command::Judge { problem: Some(problem), threads, .. }) => {
            threads.apply().and_then(|()| judge::run(&problem))
        }
        Some(Command::Judge { .. }) => Destination::Stdout
            .write(|out| judge::names().try_for_each(|name| writeln!(out, "{name}"))),
        Some(Command::Bundle { file, output, limit }) => {
            bundle::run(&file, output.as_deref(), limit)
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "fps", &mut script);
            Destination::Stdout.write(|out| out.write_all(&script))
        }
    }
}

fn main() -> ExitCode {
    match run(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            tell(format_args!("fps: {}", failure.message));
            ExitCode::from(failure.status)
        }
    }
}
