//! Recorded trajectories, read from the files of other tools.
//!
//! ```no_run
//! use twistline::Progress;
//! use twistline::formats::{ImportOptions, read_recording};
//!
//! let recording = read_recording("flight.csv".as_ref(), &ImportOptions::default(), &Progress::default())?;
//! println!("{}", recording.assumptions);
//! println!("starts at {} s", recording.clock.format(recording.times[0]));
//! # Ok::<(), twistline::formats::ReadError>(())
//! ```

mod clock;
mod disk;
mod error;
mod options;
mod recording;
mod table;
mod text;

use std::path::Path;

pub use clock::{Clock, NotATime};
pub(crate) use disk::{read_bytes, write_atomically};
pub use error::{ReadError, WriteError};
pub use options::{AngleUnit, DateOrder, Format, ImportOptions, LengthUnit, QuaternionOrder, TimeUnit, UpAxis};
pub use recording::{ImportWarning, Recording};
pub(crate) use text::decode_text;

use crate::Progress;

/// Reads a trajectory in any [`Format`], which is detected from the content. The path `-` is standard input.
pub fn read_recording(path: &Path, options: &ImportOptions, progress: &Progress) -> Result<Recording, ReadError> {
    parse_recording(&read_bytes(path)?, path, options, progress)
}

/// [`read_recording`] for bytes that are in memory. `path` names them in messages, and locates files beside them.
pub fn parse_recording(
    bytes: &[u8],
    path: &Path,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Recording, ReadError> {
    let draft = table::read(&decode_text(bytes, path)?, progress);
    draft.and_then(|draft| draft.finish(options)).map_err(|fault| fault.in_file(path))
}
