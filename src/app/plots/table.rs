//! The shown methods' figures side by side, in a table that sorts.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use egui_phosphor::regular as icons;

use super::columns::{Cell, Column, Columns, Row, swatch};
use super::statistics::Statistics;
use crate::analysis::{Baseline, Deviation};
use crate::app::curves::{Curves, Track, spread_indices};
use crate::app::wording::readable;
use crate::app::{theme, widgets};
use crate::lie::{Motion, Pose};
use crate::spline::Method;

/// Curves that are never further apart than so many radians and metres differ only by round-off.
const SAME_CURVE: f64 = 1e-10;

/// Two curves are also compared at this share of so many segments. At the middle, symmetry could hide a difference.
const PROBE: f64 = 0.37;
const MOST_PROBED: usize = 1000;

#[derive(Clone, Copy, PartialEq)]
struct Sorting {
    /// The column's title.
    by: &'static str,
    descends: bool,
}

/// During a drag only so many rows are made anew in each frame, the oldest first. Nobody reads numbers that fast.
const ROWS_OF_A_DRAG_FRAME: usize = 2;

/// One track's figures.
struct Cells {
    method: Method,
    /// The curves' generation that they are of.
    generation: u64,
    /// One for each column, or none if the track has no curve.
    cells: Vec<Cell>,
    /// The first method of the list that makes the same curve.
    twin: Option<Method>,
}

#[derive(Default)]
pub struct Table {
    rows: Vec<Cells>,
    sorting: Option<Sorting>,
}

impl Table {
    /// Makes at `most` so many of the rows anew that are behind the curves, and tells whether there were any.
    fn catch_up(&mut self, curves: &Curves, columns: &[&Column], most: usize) -> bool {
        let generation = curves.model.generation;
        let age = |track: &&Track| Some(self.row_of(track)?.generation);
        let mut tracks = curves.listed();
        tracks.retain(|track| age(track) != Some(generation));
        tracks.sort_by_key(age);
        tracks.truncate(most);
        for (&track, statistics) in tracks.iter().zip(Statistics::of_each(&tracks, curves)) {
            let cells = statistics.map(|statistics| {
                let row = Row {
                    track,
                    statistics,
                    curves,
                };
                columns.iter().map(|column| (column.cell)(&row)).collect()
            });
            self.rows.retain(|row| row.method != track.method);
            self.rows.push(Cells {
                method: track.method,
                generation,
                cells: cells.unwrap_or_default(),
                twin: twin_of(track, curves),
            });
        }
        !tracks.is_empty()
    }

    fn row_of(&self, track: &Track) -> Option<&Cells> {
        self.rows.iter().find(|row| row.method == track.method)
    }

    /// The tracks on view, each with its cells.
    fn shown<'a>(&'a self, curves: &'a Curves) -> Vec<(&'a Track, &'a Vec<Cell>)> {
        let with_cells = |track| Some((track, &self.row_of(track)?.cells));
        curves.listed_visible().filter_map(with_cells).collect()
    }

    pub fn show(&mut self, ui: &mut Ui, curves: &Curves, columns: &Columns, is_dragging: bool) {
        if let Some(caveat) = columns.caveat {
            ui.label(RichText::new(caveat).small().color(theme::WARNING));
        }
        let has_a_caveat = columns.caveat.is_some();
        let columns = columns.on(curves.model.group());
        let most = if is_dragging {
            ROWS_OF_A_DRAG_FRAME
        } else {
            usize::MAX
        };
        if self.catch_up(curves, &columns, most) {
            ui.ctx().request_repaint();
        }
        let mut rows = self.shown(curves);
        if let Some(Sorting { by, descends }) = self.sorting
            && let Some(column) = columns.iter().position(|column| column.title == by)
        {
            let value = |cells: &[Cell]| {
                cells.get(column).map_or(f64::INFINITY, |cell| {
                    if descends {
                        -cell.sorts_by
                    } else {
                        cell.sorts_by
                    }
                })
            };
            rows.sort_by(|(_, a), (_, b)| value(a).total_cmp(&value(b)));
        }
        ui.style_mut().override_font_id = Some(theme::small());
        let mut sorting = self.sorting;
        // Against one of the methods, the least error would only be the nearest to that.
        let has_a_best =
            rows.len() > 1 && !has_a_caveat && curves.model.baseline == Some(Baseline::Reference);
        let least = |index: usize| {
            let cells = rows.iter().filter_map(|(_, cells)| cells.get(index));
            let least = cells.min_by(|a, b| a.sorts_by.total_cmp(&b.sorts_by))?;
            (has_a_best && columns[index].is_an_error).then_some(&least.text)
        };
        let grid = egui::Grid::new("table")
            .striped(true)
            .spacing([7.0, 1.0])
            .min_col_width(14.0);
        egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            grid.show(ui, |ui| {
                headings(ui, &columns, &mut sorting);
                for &(track, cells) in &rows {
                    ui.horizontal(|ui| name(ui, track));
                    for index in 0..columns.len() {
                        match cells.get(index).map(|cell| &cell.text) {
                            Some(text) if Some(text) == least(index) => {
                                ui.colored_label(theme::ACCENT, text)
                            }
                            text => ui.label(text.map_or("–", String::as_str)),
                        };
                    }
                    ui.end_row();
                }
            });
            for &(track, _) in &rows {
                if let Some(twin) = self.row_of(track).and_then(|row| row.twin) {
                    let [own, twin] = [track.method, twin].map(Method::label);
                    let text = format!("On these keys, {own} makes the same curve as {twin}.");
                    widgets::note(ui, text, theme::FAINT);
                }
            }
        });
        self.sorting = sorting;
    }
}

fn twin_of(track: &Track, curves: &Curves) -> Option<Method> {
    let curve = track.curve()?;
    let meet = |own: &Pose, other: &Pose| {
        let Deviation { rotation, position } = Deviation::between(curve.group(), own, other);
        rotation.max(position) < SAME_CURVE
    };
    // Dense keys are drawn at their own times alone, where most methods meet.
    let knots = curve.knots();
    let between = || {
        spread_indices(knots.len() - 1, MOST_PROBED)
            .map(|at| knots[at] + PROBE * (knots[at + 1] - knots[at]))
    };
    let is_twin = |other: &&Track| {
        let mut drawn = track.samples.iter().zip(&other.samples);
        !other.is_hidden
            && other.times == track.times
            && drawn.all(|(own, other)| meet(&own.pose, &other.pose))
            && other.curve().is_some_and(|other| {
                between().all(|time| meet(&curve.pose(time), &other.pose(time)))
            })
    };
    let listed = curves.listed().into_iter();
    let mut earlier = listed.take_while(|other| other.method != track.method);
    earlier.find(is_twin).map(|twin| twin.method)
}

/// The table for a file: its headings, and a row for each method on view. Numbers are unrounded, in SI units, and
/// what must be known of them is in the last column.
pub fn in_full(curves: Curves, columns: Res<Columns>) -> Vec<Vec<String>> {
    let (caveat, columns) = (columns.caveat, columns.on(curves.model.group()));
    let mut table = Table::default();
    table.catch_up(&curves, &columns, usize::MAX);
    let rows = table.shown(&curves);

    let mut headings = vec!["Method".to_owned()];
    for (index, Column { title, .. }) in columns.iter().enumerate() {
        let number = rows
            .iter()
            .find_map(|(_, cells)| cells.get(index)?.number.as_ref());
        headings.push(number.map_or(title.to_string(), |number| {
            format!("{title} ({})", number.unit)
        }));
    }
    headings.push("Remarks".to_owned());
    let line = |(track, cells): (&Track, &Vec<Cell>)| {
        let mut texts = vec![track.method.label().to_owned()];
        texts.extend(cells.iter().map(|cell| match &cell.number {
            Some(number) => format!("{:?}", number.value),
            None => cell.text.clone(),
        }));
        texts.resize(1 + columns.len(), String::new());
        let of_cells = cells.iter().filter_map(|cell| cell.number.as_ref()?.caveat);
        let mut remarks = Vec::from_iter(caveat.into_iter().chain(of_cells).map(str::to_owned));
        remarks.dedup();
        remarks.extend(
            track
                .remarks()
                .map(|remark| widgets::sentence(&readable(remark))),
        );
        texts.push(remarks.join(" "));
        texts
    };
    [headings]
        .into_iter()
        .chain(rows.into_iter().map(line))
        .collect()
}

fn headings(ui: &mut Ui, columns: &[&Column], sorting: &mut Option<Sorting>) {
    ui.weak("Method");
    for column in columns {
        let own = sorting.filter(|sorting| sorting.by == column.title);
        let arrow = own.map_or("", |own| {
            if own.descends {
                icons::CARET_DOWN
            } else {
                icons::CARET_UP
            }
        });
        let button = egui::Button::new(RichText::new(format!("{}{arrow}", column.title)).weak())
            .frame(false);
        if ui.add(button).on_hover_text(column.hint).clicked() {
            *sorting = Some(Sorting {
                by: column.title,
                descends: own.is_some_and(|own| !own.descends),
            });
        }
    }
    ui.end_row();
}

fn name(ui: &mut Ui, track: &Track) {
    ui.label(swatch(track.method));
    ui.label(track.method.label());
    let remarks: Vec<String> = track.remarks().map(readable).collect();
    if !remarks.is_empty() {
        ui.colored_label(theme::WARNING, icons::WARNING)
            .on_hover_text(remarks.join("\n"));
    }
}
