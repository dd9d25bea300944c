//! Why a command did not do its work.

use std::io;

use crate::export::ExportError;
use crate::formats::{ReadError, WriteError};
use crate::scene::{DocumentError, SceneError};
use crate::spline::SplineError;

#[derive(Debug)]
pub(super) enum Failure {
    /// The exit status is 1.
    Input(String),
    /// The exit status is 2.
    Usage(String),
    /// Whoever read the output has seen enough.
    ClosedPipe,
}

impl From<SceneError> for Failure {
    fn from(error: SceneError) -> Self {
        match error {
            SceneError::Write(error) => error.into(),
            other => Self::Input(other.to_string()),
        }
    }
}

impl From<DocumentError> for Failure {
    fn from(error: DocumentError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<SplineError> for Failure {
    fn from(error: SplineError) -> Self {
        Self::Input(error.to_string())
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        if error.cause.kind() == io::ErrorKind::BrokenPipe {
            Self::ClosedPipe
        } else {
            Self::Input(error.to_string())
        }
    }
}

/// The flag for a field of the export's options.
pub(super) fn flag(field: &str) -> String {
    format!("--{}", field.replace('_', "-"))
}

impl From<ExportError> for Failure {
    fn from(error: ExportError) -> Self {
        let words = error.worded(&flag);
        match error {
            ExportError::TwistsOutsideCsv(_) => {
                Self::Usage(words + "; give --to csv, or leave --twists out")
            }
            ExportError::NoJoints => Self::Usage(
                "an arm follows a method's curve, not the reference; give --method with a method's id".to_owned(),
            ),
            ExportError::CoordinatesWithoutPoses(_)
            | ExportError::CoordinatesOfASurface
            | ExportError::IsAnInput(_) => Self::Usage(words),
            ExportError::Write(error) => error.into(),
            _ => Self::Input(words),
        }
    }
}
