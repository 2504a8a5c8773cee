//! Exit codes, and the failures that lead to them.

use std::io::Write;

use anstyle::AnsiColor;

use crate::folder::OutputError;
use crate::input::InputError;
use crate::render::text::printable;
use crate::scenario::Error;
use crate::simulate::SolveError;
use crate::study::sweep::store::StoreError;

/// Where several apply, the greatest is the exit code.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Done = 0,
    CheckFailed = 1,
    BadInput = 2,
    Other = 3,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error(transparent)]
    Input(#[from] InputError),
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error(transparent)]
    Output(#[from] OutputError),
    #[error("{0}")]
    Other(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(error) => error.into(),
            Error::Solve(error) => error.into(),
        }
    }
}

impl From<StoreError> for Failure {
    fn from(error: StoreError) -> Self {
        match error {
            StoreError::Input(error) => error.into(),
            StoreError::Output(error) => error.into(),
        }
    }
}

impl Failure {
    pub fn report(&self) -> Status {
        let style = AnsiColor::Red.on_default().bold();
        let lines: Vec<_> = self.to_string().lines().map(printable).collect();
        let _ = writeln!(anstream::stderr(), "{style}error:{style:#} {}", lines.join("\n"));
        if matches!(self, Self::Input(_)) { Status::BadInput } else { Status::Other }
    }
}
