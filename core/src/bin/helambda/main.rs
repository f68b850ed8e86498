//! The `helambda` command.

mod arguments;
mod commands;
mod formatting;
#[cfg(feature = "join")]
mod join;
mod json;
mod links;
mod lsp;
mod secrets;
mod shell;
mod terminal;

use std::io::{self, ErrorKind, Write as _};
use std::process::ExitCode;

use clap::Parser as _;

/// Why a command did not succeed.
enum Stop {
    /// The program was rejected or its run failed, and that has been said.
    Failed,
    Usage(String),
    Output(io::Error),
}

fn main() -> ExitCode {
    let command = arguments::Command::parse();
    let mut out = Quiet(io::BufWriter::new(io::stdout().lock()));
    let outcome = commands::execute(&command, &mut out);
    let complaint = match out.flush().map_err(Stop::Output).and(outcome) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Stop::Failed) => return ExitCode::from(1),
        Err(Stop::Usage(message)) => message,
        Err(Stop::Output(error)) => format!("cannot write the output: {error}"),
    };
    terminal::note(&format!("error: {complaint}"));
    ExitCode::from(2)
}

/// Output that nobody need read: a closed pipe is not an error, and leaves the exit status as it would be.
struct Quiet<W>(W);

impl<W: io::Write> io::Write for Quiet<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes).or_else(|error| unless_closed(error, bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush().or_else(|error| unless_closed(error, ()))
    }
}

fn unless_closed<T>(error: io::Error, pretence: T) -> io::Result<T> {
    if error.kind() == ErrorKind::BrokenPipe { Ok(pretence) } else { Err(error) }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
