//! The ways in which a command ends badly, and the exit status of each.

use std::io;

/// What a command gives.
pub type CommandResult<T = ()> = Result<T, Failure>;

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// The grammar or the input is at fault, as this message says. Status 1.
    Invalid(String),
    /// The grammar or the input is at fault, and the errors have been printed. Status 1.
    Reported,
    /// The call is wrong, or a file cannot be read. Status 2.
    Usage(String),
    /// Standard output cannot be written. Status 2, but a closed pipe is a quiet success.
    Output(io::Error),
}

/// So that `?` works on `writeln!(console.out, …)`. Errors in reading name their file, and are [`Failure::Usage`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl Failure {
    /// The exit status, and what is still to be said.
    pub fn into_exit(self) -> (u8, Option<String>) {
        match self {
            Failure::Invalid(message) => (1, Some(message)),
            Failure::Reported => (1, None),
            Failure::Usage(message) => (2, Some(message)),
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => (0, None),
            Failure::Output(error) => (2, Some(format!("cannot write the output: {error}"))),
        }
    }
}
