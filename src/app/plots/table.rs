//! The shown methods' figures side by side, in a table that sorts.

use bevy::prelude::*;
use bevy_egui::egui::{self, RichText, Ui};
use egui_phosphor::regular as icons;

use super::statistics::{Jump, Statistics};
use crate::analysis::Baseline;
use crate::app::curves::{Curves, Track};
use crate::app::part::Part;
use crate::app::wording::readable;
use crate::app::{numbers, theme};
use crate::spline::{Method, Velocity};

/// The name of a [`Method::smoothness`].
pub fn smoothness(order: Option<usize>) -> &'static str {
    order.map_or("C∞", |order| ["C⁰", "C¹", "C²", "C³", "C⁴"][order])
}

pub fn swatch(method: Method) -> RichText {
    RichText::new("●").color(theme::method_colour(method))
}

pub struct Cell {
    pub text: String,
    pub sorts_by: f64,
}

/// What a row's cells are made from.
pub struct Row<'a, 'w, 's> {
    pub track: &'a Track,
    statistics: Statistics,
    curves: &'a Curves<'w, 's>,
}

impl Row<'_, '_, '_> {
    fn error(&self, value: f64, spell: fn(f64) -> String) -> Cell {
        Cell {
            text: format!(
                "{}{}",
                if self.statistics.is_estimate {
                    "≈"
                } else {
                    ""
                },
                spell(value)
            ),
            sorts_by: value,
        }
    }

    /// A quantity of the group's main part, with `per` after its unit.
    fn along(&self, value: f64, per: &str) -> Cell {
        Cell {
            text: quantity(value, Part::main_in(self.curves.model.group()), per),
            sorts_by: value,
        }
    }

    /// The same for an acceleration or a jerk, which leave out where the velocity jumps.
    fn between_keys(&self, value: f64, per: &str) -> Cell {
        let cell = self.along(value, per);
        match self.statistics.jump {
            Some(Jump { order: 0, .. }) => Cell {
                text: format!("{} + jumps", cell.text),
                sorts_by: f64::MAX,
            },
            _ => cell,
        }
    }

    fn jump(&self) -> Cell {
        let Some(Jump { order, largest }) = self.statistics.jump else {
            return Cell {
                text: "none".to_owned(),
                sorts_by: 0.0,
            };
        };
        let words = &self.curves.conventions.words;
        let part = [words.telling_part, Part::Angular]
            .into_iter()
            .find(|&part| largest[part] > 0.0)
            .unwrap_or(Part::Linear);
        let symbol = if part == Part::Angular { "ω" } else { "v" };
        let size = quantity(
            largest[part],
            part,
            &format!("/{}{}", words.unit, ["", "²", "³", "⁴"][order]),
        );
        // A jump of a lower derivative is worse than any of a higher one.
        let sorts_by = 5.0 - order as f64 - 1.0 / (1.0 + largest.angular + largest.linear);
        Cell {
            text: format!("{symbol}{} {size}", ["", "′", "″", "‴"][order]),
            sorts_by,
        }
    }

    /// The smoothness that the method promises on these keys. The smooth splines give some up for each pinned value.
    fn promise(&self) -> Cell {
        let (keys, method) = (&self.curves.keys, self.track.method);
        let ends = usize::from(self.curves.model.scene().period.is_none());
        let inner = || {
            keys.unordered()
                .filter(|key| (ends..keys.len() - ends).contains(&key.index))
        };
        let order = match method {
            Method::Smooth5
                if inner().any(|key| self.curves.pinned_acceleration(key).is_some()) =>
            {
                Some(2)
            }
            Method::Smooth3 | Method::Smooth5
                if inner().any(|key| key.key.velocity != Velocity::Automatic) =>
            {
                method.smoothness().map(|order| order - 1)
            }
            _ => method.smoothness(),
        };
        Cell {
            text: smoothness(order).to_owned(),
            sorts_by: order.map_or(f64::MAX, |order| order as f64),
        }
    }

    fn build_time(&self) -> Cell {
        let microseconds = self.track.build_time.as_secs_f64() * 1e6;
        Cell {
            text: format!("{microseconds:.0} µs"),
            sorts_by: microseconds,
        }
    }
}

fn quantity(value: f64, part: Part, per: &str) -> String {
    match part {
        Part::Angular => format!("{}{per}", numbers::angle(value)),
        Part::Linear => format!("{} m{per}", numbers::short(value)),
    }
}

pub struct Column {
    title: &'static str,
    hint: &'static str,
    /// The part of a twist without which it says nothing.
    needs: Part,
    /// It measures the timing rather than the path.
    pub is_of_timing: bool,
    /// It is an error, of which the least is marked.
    is_an_error: bool,
    cell: fn(&Row) -> Cell,
}

impl Column {
    pub fn new(title: &'static str, hint: &'static str, cell: fn(&Row) -> Cell) -> Self {
        Self {
            title,
            hint,
            needs: Part::Angular,
            is_of_timing: false,
            is_an_error: false,
            cell,
        }
    }
}

#[derive(Resource, Deref, DerefMut)]
pub struct Columns {
    #[deref]
    all: Vec<Column>,
    /// What a reader must know of the figures, which stands above them.
    pub caveat: Option<&'static str>,
}

impl Default for Columns {
    fn default() -> Self {
        let column = Column::new;
        let of_rotation = |title, hint, cell| Column {
            is_an_error: true,
            ..column(title, hint, cell)
        };
        let of_position = |title, hint, cell| Column {
            needs: Part::Linear,
            ..of_rotation(title, hint, cell)
        };
        let of_timing = |title, hint, cell| Column {
            is_of_timing: true,
            ..column(title, hint, cell)
        };
        let all = vec![
            of_rotation("Rot. max", "The largest rotation error", |row| {
                row.error(row.statistics.errors.max.rotation, numbers::angle)
            }),
            of_rotation(
                "Rot. RMS",
                "The root mean square of the rotation error",
                |row| row.error(row.statistics.errors.rms.rotation, numbers::angle),
            ),
            of_position("Pos. max", "The largest position error", |row| {
                row.error(row.statistics.errors.max.position, numbers::length)
            }),
            of_position(
                "Pos. RMS",
                "The root mean square of the position error",
                |row| row.error(row.statistics.errors.rms.position, numbers::length),
            ),
            column(
                "Cᵏ",
                "The smoothness that the method promises on these keys",
                |row| row.promise(),
            ),
            column(
                "Jump",
                "The lowest derivative of the pose that jumps at a key, and its largest jump at the keys' own timing",
                |row| row.jump(),
            ),
            of_timing("Speed", "The peak speed, under the timing", |row| {
                row.along(row.statistics.peak_speed, "/s")
            }),
            of_timing("Accel.", "The peak acceleration, under the timing", |row| {
                row.between_keys(row.statistics.peak_acceleration, "/s²")
            }),
            of_timing(
                "Acc. RMS",
                "The root mean square of the acceleration, under the timing",
                |row| row.between_keys(row.statistics.rms_acceleration, "/s²"),
            ),
            of_timing(
                "Jerk RMS",
                "The root mean square of the jerk between the keys, under the timing. A jump of the acceleration is not in it",
                |row| row.between_keys(row.statistics.rms_jerk, "/s³"),
            ),
            column("Length", "The length of the path", |row| {
                row.along(row.statistics.length, "")
            }),
            column("Build", "The time to compute the curve", |row| {
                row.build_time()
            }),
        ];
        Self { all, caveat: None }
    }
}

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
            });
        }
        !tracks.is_empty()
    }

    fn row_of(&self, track: &Track) -> Option<&Cells> {
        self.rows.iter().find(|row| row.method == track.method)
    }

    pub fn show(&mut self, ui: &mut Ui, curves: &Curves, columns: &Columns, is_dragging: bool) {
        if let Some(caveat) = columns.caveat {
            ui.label(RichText::new(caveat).small().color(theme::WARNING));
        }
        let columns: Vec<_> = columns
            .iter()
            .filter(|column| column.needs.is_in(curves.model.group()))
            .collect();
        let most = if is_dragging {
            ROWS_OF_A_DRAG_FRAME
        } else {
            usize::MAX
        };
        if self.catch_up(curves, &columns, most) {
            ui.ctx().request_repaint();
        }
        let shown = curves.listed().into_iter().filter(|track| !track.is_hidden);
        let mut rows: Vec<_> = shown
            .filter_map(|track| Some((track, &self.row_of(track)?.cells)))
            .collect();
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
        let has_a_best = rows.len() > 1 && curves.model.baseline == Some(Baseline::Reference);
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
            })
        });
        self.sorting = sorting;
    }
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
