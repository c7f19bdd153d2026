//! Why a command failed, and the exit code that says so.

use moebit::ErrorKind;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

pub type Outcome<T = ()> = Result<T, Failure>;

pub struct Failure {
    kind: ErrorKind,
    message: String,
}

impl Failure {
    /// A wrong call or bad input.
    pub fn usage(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Input, message: message.into() }
    }

    /// Work that is refused.
    pub fn limit(message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Limit, message: message.into() }
    }

    /// Names the input at fault. One that is not there is a wrong call.
    pub fn reading(self, source: impl Display) -> Self {
        use io::ErrorKind::{IsADirectory, NotADirectory, NotFound, PermissionDenied};
        let kind = match self.kind {
            ErrorKind::Io(NotFound | IsADirectory | NotADirectory | PermissionDenied) => {
                ErrorKind::Input
            }
            kind => kind,
        };
        Self { kind, message: format!("{source}: {}", self.message) }
    }

    /// Names the output, if writing to it is what failed.
    pub fn writing(self, target: impl Display) -> Self {
        match self.kind {
            ErrorKind::Io(_) => {
                Self { message: format!("cannot write {target}: {}", self.message), ..self }
            }
            _ => self,
        }
    }

    pub fn report(self) -> ExitCode {
        let code = match self.kind {
            // The reader has all it wants, as `head` does.
            ErrorKind::Io(io::ErrorKind::BrokenPipe) => return ExitCode::SUCCESS,
            ErrorKind::Input => 2,
            ErrorKind::Limit => 3,
            _ => 1,
        };
        let _ = writeln!(io::stderr(), "error: {}", self.message);
        ExitCode::from(code)
    }
}

impl From<moebit::Error> for Failure {
    fn from(error: moebit::Error) -> Self {
        Self { kind: error.kind(), message: error.to_string() }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        moebit::Error::from(error).into()
    }
}
