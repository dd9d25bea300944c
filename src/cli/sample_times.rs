//! The flags that say when to sample.

use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};

use clap::Args;

use super::values::{at_least_one, positive, stamp};
use super::{Failure, console};
use crate::export::{MAX_SAMPLES, Times};
use crate::formats::{Clock, ImportOptions, TimeUnit, decode_text, file_name, parse_recording, read_bytes};

const TOO_MANY: &str = "that is past the limit of 100 million samples";

#[derive(Args)]
#[command(next_help_heading = "When (one of the first four; else a recording's own times, or 101 even ones)")]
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
    skip_missing: bool,
}

fn count(text: &str) -> Result<usize, &'static str> {
    let is_past_limit = text.parse::<f64>().is_ok_and(|count| count > MAX_SAMPLES as f64);
    if is_past_limit { Err(TOO_MANY) } else { at_least_one(text) }
}

impl When {
    /// The times that were asked for, or else the `usual` ones. The recording has no poses in `gaps`, which are in order.
    pub fn times(
        &self,
        clock: Clock,
        span: RangeInclusive<f64>,
        gaps: &[Range<f64>],
        usual: impl FnOnce() -> Times,
    ) -> Result<Times, Failure> {
        let mut listed = Listed { clock, span: span.clone(), skips: self.skip_missing, times: Vec::new(), outside: 0 };
        if let Some(path) = &self.times {
            listed.read(path)?;
        }
        self.at.iter().try_for_each(|stamp| listed.add(stamp, TimeUnit::Seconds)).map_err(Failure::Input)?;
        let times = match (self.count, self.rate) {
            (Some(count), _) => Times::Count(span, count),
            (_, Some(rate)) => Times::Rate(span, rate),
            _ if self.times.is_none() && self.at.is_empty() => usual(),
            _ => Times::Listed(listed.times.into()),
        };
        if times.count() > MAX_SAMPLES {
            return Err(Failure::Input(TOO_MANY.to_owned()));
        }

        let is_in_a_gap = |time: &f64| {
            gaps[..gaps.partition_point(|gap| gap.start < *time)].last().is_some_and(|gap| *time < gap.end)
        };
        let all = (0..times.count()).map(|index| times.get(index));
        let in_gaps = if gaps.is_empty() { 0 } else { all.clone().filter(is_in_a_gap).count() };
        let (outside, asked) = (listed.outside, listed.outside + times.count());
        if outside + in_gaps == 0 {
            return Ok(times);
        }
        if !self.skip_missing {
            let advice = "where the poses are made up; --skip-missing leaves them out";
            console::say(
                "warning",
                format_args!("gaps of the recording hold {in_gaps} of the {asked} times, {advice}"),
            );
            return Ok(times);
        }
        let reasons = format!("{outside} outside the curve and {in_gaps} in gaps of the recording");
        if outside + in_gaps == asked {
            return Err(Failure::Input(format!("no time is left: there are {reasons}")));
        }
        console::say("note", format_args!("of {asked} times, left out {reasons}"));
        Ok(Times::Listed(all.filter(|time| !is_in_a_gap(time)).collect::<Vec<_>>().into()))
    }
}

/// The time in the span that `time` is, or misses by round-off alone.
fn clamped(time: f64, span: &RangeInclusive<f64>) -> Option<f64> {
    let (start, end) = (*span.start(), *span.end());
    Some(time.clamp(start, end))
        .filter(|nearest| (time - nearest).abs() <= 4.0 * f64::EPSILON * start.abs().max(end.abs()))
}

fn outside(stamp: &str, unit: TimeUnit, clock: Clock, span: &RangeInclusive<f64>) -> String {
    let [start, end] = [span.start(), span.end()].map(|time| clock.format(*time));
    format!("the time {stamp} {} is outside the curve, which runs from {start} to {end} s", unit.id())
}

/// The time of a stamp in seconds, which must lie in the span.
pub(super) fn within(stamp: &str, clock: Clock, span: &RangeInclusive<f64>) -> Result<f64, String> {
    let time = clock.parse(stamp).map_err(|error| error.to_string())?;
    clamped(time, span).ok_or_else(|| outside(stamp, TimeUnit::Seconds, clock, span))
}

/// Stamps that were given one by one, as times on a curve.
struct Listed {
    clock: Clock,
    span: RangeInclusive<f64>,
    /// Whether a stamp outside the span is only counted.
    skips: bool,
    times: Vec<f64>,
    outside: usize,
}

impl Listed {
    fn add(&mut self, stamp: &str, unit: TimeUnit) -> Result<(), String> {
        match clamped(self.clock.parse_in(stamp, unit).map_err(|error| error.to_string())?, &self.span) {
            Some(time) => self.times.push(time),
            None if self.skips => self.outside += 1,
            None => return Err(outside(stamp, unit, self.clock, &self.span) + "; --skip-missing leaves such times out"),
        }
        Ok(())
    }

    fn read(&mut self, path: &Path) -> Result<(), Failure> {
        let (bytes, name) = (read_bytes(path)?, file_name(path));
        if let Some(stamps) = decode_text(&bytes, path).ok().as_deref().and_then(list) {
            let (_, first) = stamps.first().ok_or_else(|| Failure::Input(format!("{name}: it holds no times")))?;
            let are_seconds = stamps.iter().any(|(_, stamp)| within(stamp, self.clock, &self.span).is_ok());
            let by_size = first.parse().ok().and_then(TimeUnit::of_stamps_near).filter(|_| !are_seconds);
            let unit = by_size.unwrap_or(TimeUnit::Seconds);
            if unit != TimeUnit::Seconds {
                console::say("note", format_args!("{name}: time in {unit}"));
            }
            return stamps.into_iter().try_for_each(|(line, stamp)| {
                self.add(stamp, unit).map_err(|cause| Failure::Input(format!("{name}, line {line}: {cause}")))
            });
        }
        let recording =
            console::with_bar("Reading", |bar| parse_recording(&bytes, path, &ImportOptions::default(), bar))?;
        console::warn_of(&name, &recording.warnings);
        let added =
            recording.times.iter().try_for_each(|time| self.add(&recording.clock.format(*time), TimeUnit::Seconds));
        added.map_err(|cause| Failure::Input(format!("{name}: {cause}")))
    }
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
