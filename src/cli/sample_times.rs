//! The flags that say when to sample.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;

use super::console;
use super::failure::Failure;
use super::values::{at_least_one, positive, stamp};
use crate::export::stamps::{Listed, StampError};
use crate::export::{ExportError, MAX_SAMPLES, Sampling};
use crate::formats::{Clock, TimeUnit, file_name};

#[derive(Args)]
#[command(
    next_help_heading = "When (one of the first four; else a recording's own times, or 101 even ones)"
)]
pub(super) struct When {
    /// At these times, in the file's own seconds
    #[arg(long, value_name = "T,T", value_delimiter = ',', allow_hyphen_values = true, value_parser = stamp)]
    #[arg(group = "when")]
    at: Vec<String>,
    /// At the times in a file: a list with one on each line, or another recording
    #[arg(long, value_name = "FILE", group = "when")]
    pub times: Option<PathBuf>,
    /// At N even times, from the start to the end
    #[arg(long, value_name = "N", value_parser = count, group = "when")]
    count: Option<usize>,
    /// So many times a second, from the start
    #[arg(long, value_name = "HZ", value_parser = positive, group = "when")]
    rate: Option<f64>,
    /// Leave out the times that are outside the curve, or in a gap of the recording
    #[arg(long)]
    pub skip_missing: bool,
}

fn count(text: &str) -> Result<usize, String> {
    let is_past_limit = text
        .parse::<f64>()
        .is_ok_and(|count| count > MAX_SAMPLES as f64);
    if is_past_limit {
        Err(ExportError::TooManySamples.to_string())
    } else {
        at_least_one(text).map_err(str::to_owned)
    }
}

impl When {
    /// Whether no times were asked for.
    pub fn is_usual(&self) -> bool {
        self.at.is_empty() && self.times.is_none() && self.count.is_none() && self.rate.is_none()
    }

    /// The times that were asked for, of a motion that lasts for `span`.
    pub fn sampling(&self, clock: Clock, span: RangeInclusive<f64>) -> Result<Sampling, Failure> {
        let mut listed = Listed::new(clock, span, self.skip_missing);
        if let Some(path) = &self.times {
            let read = console::with_bar("Reading", |bar| listed.read(path, bar));
            if let Some(unit) = listed.unit {
                console::say("note", format_args!("{}: time in {unit}", file_name(path)));
            }
            console::warn_of(file_name(path), &listed.warnings);
            read.map_err(refusal)?;
        }
        self.at
            .iter()
            .try_for_each(|stamp| listed.add(stamp, TimeUnit::Seconds))
            .map_err(refusal)?;
        Ok(match (self.count, self.rate) {
            (Some(count), _) => Sampling::Count(count),
            (_, Some(rate)) => Sampling::Rate(rate),
            _ if self.is_usual() => Sampling::Usual,
            _ => Sampling::At([listed.times, listed.outside].concat()),
        })
    }
}

fn refusal(error: StampError) -> Failure {
    match error {
        StampError::Read(error) => error.into(),
        StampError::Invalid(cause) => Failure::Input(cause),
        StampError::Outside(cause) => {
            Failure::Input(cause + "; --skip-missing leaves such times out")
        }
    }
}
