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

/// Why a file is no Yacc grammar, or no list of edges.
#[derive(Debug, PartialEq, Eq)]
pub struct Mistake {
    /// From 1.
    pub line: usize,
    /// What is wrong there.
    pub message: String,
}
