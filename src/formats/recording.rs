//! A trajectory as it was read.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::{Clock, Format, ImportOptions};
use crate::lie::Pose;

/// Poses at times, in metres and seconds, with what the reader assumed and noticed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Recording {
    /// Where the times are counted from.
    pub clock: Clock,
    /// Strictly increasing, and at least one.
    pub times: Arc<Vec<f64>>,
    /// The body's frame in the world, at each time.
    pub poses: Arc<Vec<Pose>>,
    /// The file's format.
    pub format: Format,
    /// How the file was read, in one line.
    pub assumptions: String,
    /// The same as options. Those that mean nothing for this file are `None`.
    pub assumed: ImportOptions,
    /// What was odd about the file.
    pub warnings: Vec<ImportWarning>,
    /// The stretches of time in which poses are missing.
    pub gaps: Vec<Range<f64>>,
    /// The rigid bodies or nodes that the file has, if it names any.
    pub bodies: Vec<String>,
    /// The animations of a glTF file.
    pub animations: Vec<String>,
}

/// Something odd about a file that could still be read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportWarning {
    /// The first line that it concerns, counted from 1.
    pub line: Option<usize>,
    /// What was found, and what was done about it.
    pub message: String,
}

impl fmt::Display for ImportWarning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "line {line}: {}", self.message),
            None => formatter.write_str(&self.message),
        }
    }
}
