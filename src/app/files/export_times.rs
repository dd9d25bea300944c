//! The part of the export dialog that says when to sample.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use bevy_egui::egui::{self, Ui};

use super::export::{ExportStyle, Sampling};
use crate::Progress;
use crate::app::editor::Editor;
use crate::app::jobs::{JobKind, Stop};
use crate::app::theme;
use crate::app::widgets::{self, Field};
use crate::export::MAX_SAMPLES;
use crate::export::stamps::{Listed, StampError};
use crate::formats::Clock;
use crate::scene::Document;
use crate::spline::Timing;

pub const READING_TIMES: JobKind = JobKind {
    label: "Reading times",
    stop: Stop::WithTheScene,
};

const USUAL_COUNT: usize = 101;

/// Of a recording's warnings, the dialog has room for so many.
const MOST_WARNINGS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Rate,
    Count,
    Recorded,
    File,
}

/// What has been entered for each rule.
#[derive(Clone)]
pub struct When {
    rule: Rule,
    rate: f64,
    /// The rate of a camera's footage.
    pub frame_rate: f64,
    count: usize,
    /// The recording's own times within the motion, if the scene has one and keeps its timing.
    recorded: Option<Arc<Vec<f64>>>,
    pub file: Option<PathBuf>,
    pub reading: Option<Reading>,
}

/// The times of the file on one span, once another thread has read them.
#[derive(Clone)]
pub struct Reading {
    span: RangeInclusive<f64>,
    outcome: Arc<OnceLock<Result<FileTimes, String>>>,
}

struct FileTimes {
    times: Arc<Vec<f64>>,
    /// What was guessed, doubted or left out.
    remarks: Vec<String>,
}

impl When {
    pub fn usual(style: &ExportStyle) -> Self {
        Self {
            rule: Rule::Rate,
            rate: style.usual_rate,
            frame_rate: style.usual_rate,
            count: USUAL_COUNT,
            recorded: None,
            file: None,
            reading: None,
        }
    }

    /// Offers the times of the recording in `document` that lie in `span`.
    pub fn offer_recorded(&mut self, document: &Document, span: RangeInclusive<f64>) {
        let keeps_its_times = document.scene().timing == Timing::Keys;
        let times = document
            .recording()
            .filter(|_| keeps_its_times)
            .map(|recording| {
                let inside = recording.times.iter().filter(|time| span.contains(time));
                Arc::new(Vec::from_iter(inside.copied()))
            });
        self.recorded = times.filter(|times| !times.is_empty());
        if self.recorded.is_none() && self.rule == Rule::Recorded {
            self.rule = Rule::Rate;
        }
    }

    pub fn take_count(&mut self, count: usize) {
        (self.rule, self.count) = (Rule::Count, count);
    }

    /// The file that the times come from, if they do.
    pub fn source(&self) -> Option<&Path> {
        self.file.as_deref().filter(|_| self.rule == Rule::File)
    }

    fn rate(&self, is_footage: bool) -> f64 {
        if is_footage {
            self.frame_rate
        } else {
            self.rate
        }
    }

    /// `None` while a file has given no times.
    pub fn sampling(&self, is_footage: bool) -> Option<Sampling> {
        match self.rule {
            Rule::Rate => Some(Sampling::Rate(self.rate(is_footage))),
            Rule::Count => Some(Sampling::Count(self.count)),
            Rule::Recorded => self.recorded.clone().map(Sampling::Listed),
            Rule::File => {
                let read = self.reading.as_ref()?.outcome.get()?.as_ref().ok()?;
                Some(Sampling::Listed(read.times.clone()))
            }
        }
    }

    /// Shows the rows for a motion of this `span`, and tells whether the user wants to choose a file.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        style: &ExportStyle,
        span: RangeInclusive<f64>,
        is_footage: bool,
    ) -> bool {
        let mut rules = vec![
            (Rule::Rate, "By rate", "At even steps from the start"),
            (
                Rule::Count,
                "By count",
                "At even steps, with the start and the end",
            ),
            (Rule::Recorded, "Recorded", "At the recording's own times"),
            (
                Rule::File,
                "From a file",
                "At the times in a list with one on each line, or in another recording",
            ),
        ];
        rules.retain(|(rule, ..)| *rule != Rule::Recorded || self.recorded.is_some());
        self.rule = widgets::row(ui, "Samples", |ui| widgets::segments(ui, self.rule, &rules))
            .unwrap_or(self.rule);
        match self.rule {
            Rule::Rate => {
                let field = Field::positive(style.rate_unit);
                // What is typed stays when the format is changed.
                if let Some(rate) = field.row(ui, "Rate", self.rate(is_footage)) {
                    (self.rate, self.frame_rate) = (rate, rate);
                }
            }
            Rule::Count => {
                let field = Field::new("samples", 1.0).within(1.0..=MAX_SAMPLES as f64);
                self.count = field
                    .row(ui, "Count", self.count as f64)
                    .map_or(self.count, |count| count.round() as usize);
            }
            Rule::Recorded => {}
            Rule::File => return self.file_rows(ui, editor, span),
        }
        false
    }

    fn file_rows(&mut self, ui: &mut Ui, editor: &mut Editor, span: RangeInclusive<f64>) -> bool {
        let wants_a_file = widgets::row(ui, "File", |ui| {
            let clicked = ui.button("Choose…").clicked();
            let name = self
                .file
                .as_deref()
                .and_then(Path::file_name)
                .unwrap_or_default();
            ui.add(egui::Label::new(name.to_string_lossy()).truncate());
            clicked
        });
        let Some(path) = &self.file else {
            widgets::note(
                ui,
                "A list with one time on each line, or another recording.",
                theme::FAINT,
            );
            return wants_a_file;
        };
        self.reading.take_if(|reading| reading.span != span);
        let reading = self
            .reading
            .get_or_insert_with(|| Reading::start(editor, path.clone(), span));
        match reading.outcome.get() {
            None => widgets::note(ui, "Reading…", theme::FAINT),
            Some(Err(cause)) => widgets::note(ui, cause, theme::FAILURE),
            Some(Ok(read)) => read
                .remarks
                .iter()
                .for_each(|remark| widgets::note(ui, remark, theme::WARNING)),
        }
        wants_a_file
    }
}

impl Reading {
    fn start(editor: &mut Editor, path: PathBuf, span: RangeInclusive<f64>) -> Self {
        let (reading, clock) = (
            Self {
                span,
                outcome: Arc::default(),
            },
            editor.scene.clock,
        );
        let Self { span, outcome } = reading.clone();
        editor.jobs.cancel(READING_TIMES);
        let work = move |progress: &Progress| read(&path, clock, span, progress);
        editor
            .jobs
            .start(READING_TIMES, work, move |_, read| _ = outcome.set(read));
        reading
    }
}

fn read(
    path: &Path,
    clock: Clock,
    span: RangeInclusive<f64>,
    progress: &Progress,
) -> Result<FileTimes, String> {
    let [start, end] = [span.start(), span.end()].map(|time| clock.format(*time));
    let mut listed = Listed::new(clock, span, true);
    listed.read(path, progress).map_err(|error| match error {
        StampError::Read(error) => error.statement(),
        other => other.to_string(),
    })?;
    let outside = listed.outside.len();
    let all = outside + listed.times.len();
    if listed.times.is_empty() {
        return Err(format!(
            "None of its {all} times lies on the curve, which runs from {start} to {end} s."
        ));
    }
    let unit = listed
        .unit
        .map(|unit| format!("By their size, its times are in {unit}."));
    let left_out = (outside > 0)
        .then(|| format!("Left out: {outside} of its {all} times, outside the curve."));
    let warnings = listed
        .warnings
        .iter()
        .take(MOST_WARNINGS)
        .map(|warning| widgets::sentence(&warning.statement()));
    let more = listed
        .warnings
        .len()
        .checked_sub(MOST_WARNINGS)
        .filter(|more| *more > 0);
    let more = more.map(|more| format!("And {more} more, which opening the file shows."));
    let remarks = unit
        .into_iter()
        .chain(left_out)
        .chain(warnings)
        .chain(more)
        .collect();
    Ok(FileTimes {
        times: listed.times.into(),
        remarks,
    })
}
