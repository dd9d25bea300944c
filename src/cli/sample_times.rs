//! The flags that say when to sample.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::Args;

use super::values::{at_least_one, positive, stamp};
use super::{Failure, console};
use crate::export::{MAX_SAMPLES, Times};
use crate::formats::{Clock, ImportOptions, decode_text, file_name, parse_recording, read_bytes};

const TOO_MANY: &str = "that is past the limit of 100 million samples";

#[derive(Args)]
#[group(multiple = false)]
#[command(next_help_heading = "When (one of these; else a recording's own times, or 101 even ones)")]
pub(super) struct When {
    /// At these times, in the file's own seconds
    #[arg(long, value_name = "T,T", value_delimiter = ',', allow_hyphen_values = true, value_parser = stamp)]
    at: Vec<String>,
    /// At the times in a file: a list with one on each line, or another recording
    #[arg(long, value_name = "FILE")]
    pub times: Option<PathBuf>,
    /// At N even times, from the start to the end
    #[arg(long, value_name = "N", value_parser = count)]
    count: Option<usize>,
    /// So many times a second, from the start
    #[arg(long, value_name = "HZ", value_parser = positive)]
    rate: Option<f64>,
}

fn count(text: &str) -> Result<usize, &'static str> {
    let is_past_limit = text.parse::<f64>().is_ok_and(|count| count > MAX_SAMPLES as f64);
    if is_past_limit { Err(TOO_MANY) } else { at_least_one(text) }
}

impl When {
    /// The times that were asked for, if any were.
    pub fn times(&self, clock: Clock, span: RangeInclusive<f64>) -> Result<Option<Times>, Failure> {
        let listed = |times: Vec<f64>| Times::Listed(times.into());
        let times = match (&self.times, self.count, self.rate) {
            (Some(path), ..) => listed(read(path, clock, &span)?),
            (_, Some(count), _) => Times::Count(span, count),
            (.., Some(rate)) => Times::Rate(span, rate),
            _ if self.at.is_empty() => return Ok(None),
            _ => {
                let times = self.at.iter().map(|stamp| within(stamp, clock, &span));
                listed(times.collect::<Result<_, _>>().map_err(Failure::Input)?)
            }
        };
        if times.count() > MAX_SAMPLES { Err(Failure::Input(TOO_MANY.to_owned())) } else { Ok(Some(times)) }
    }
}

/// The time of a stamp that lies in the span, or misses it by round-off alone.
pub(super) fn within(stamp: &str, clock: Clock, span: &RangeInclusive<f64>) -> Result<f64, String> {
    let time = clock.parse(stamp).map_err(|error| error.to_string())?;
    let (start, end) = (*span.start(), *span.end());
    let nearest = time.clamp(start, end);
    if (time - nearest).abs() <= 4.0 * f64::EPSILON * start.abs().max(end.abs()) {
        return Ok(nearest);
    }
    let [time, start, end] = [time, start, end].map(|time| clock.format(time));
    Err(format!("the time {time} s is outside the curve, which runs from {start} to {end} s"))
}

fn read(path: &Path, clock: Clock, span: &RangeInclusive<f64>) -> Result<Vec<f64>, Failure> {
    let (bytes, name) = (read_bytes(path)?, file_name(path));
    if let Some(stamps) = decode_text(&bytes, path).ok().as_deref().and_then(list) {
        if stamps.is_empty() {
            return Err(Failure::Input(format!("{name}: it holds no times")));
        }
        let time = |(line, stamp)| within(stamp, clock, span).map_err(|cause| format!("{name}, line {line}: {cause}"));
        return stamps.into_iter().map(time).collect::<Result<_, _>>().map_err(Failure::Input);
    }
    let recording = console::with_bar("Reading", |bar| parse_recording(&bytes, path, &ImportOptions::default(), bar))?;
    console::warn_of(&name, &recording.warnings);
    let times = recording.times.iter().map(|time| within(&recording.clock.format(*time), clock, span));
    times.collect::<Result<_, _>>().map_err(|cause| Failure::Input(format!("{name}: {cause}")))
}

/// The stamps of a list with their lines: one number on each line, perhaps under a heading or before a picture's name.
fn list(text: &str) -> Option<Vec<(usize, &str)>> {
    let is_number = |cell: &str| cell.parse::<f64>().is_ok();
    let mut stamps = Vec::new();
    for (line, row) in (1..).zip(text.lines()) {
        let mut cells = row.split([' ', '\t', ',', ';', '"']).filter(|cell| !cell.is_empty());
        match cells.next() {
            Some(first) if first.starts_with('#') => {}
            Some(_) if cells.any(is_number) => return None,
            Some(first) if is_number(first) || !stamps.is_empty() => stamps.push((line, first)),
            Some(first) if first.starts_with('{') => return None,
            _ => {}
        }
    }
    Some(stamps)
}
