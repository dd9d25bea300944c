//! The columns of the table of methods, and what each cell says.

use bevy::prelude::*;
use bevy_egui::egui::RichText;

use super::statistics::{Jump, Statistics};
use crate::app::curves::{Curves, Track};
use crate::app::part::{Part, Parts};
use crate::app::{numbers, theme};
use crate::lie::Group;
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
    /// What the text is a rounding of.
    pub number: Option<Number>,
}

pub struct Number {
    pub value: f64,
    pub unit: String,
    /// What the text hints at with a mark, as a sentence.
    pub caveat: Option<&'static str>,
}

impl Cell {
    /// Of `value`, which is in `unit` and is read as `text`.
    pub fn number(text: String, value: f64, unit: impl Into<String>) -> Self {
        let number = Some(Number {
            value,
            unit: unit.into(),
            caveat: None,
        });
        Self {
            text,
            sorts_by: value,
            number,
        }
    }

    pub fn words(text: impl Into<String>, sorts_by: f64) -> Self {
        Self {
            text: text.into(),
            sorts_by,
            number: None,
        }
    }

    /// The same number as `text`, which has a mark for its `caveat`.
    fn marked(self, text: String, caveat: &'static str) -> Self {
        let caveat = Some(caveat);
        let number = self.number.map(|number| Number { caveat, ..number });
        Self {
            text,
            number,
            ..self
        }
    }
}

/// What a row's cells are made from.
pub struct Row<'a, 'w, 's> {
    pub track: &'a Track,
    pub(super) statistics: Statistics,
    pub(super) curves: &'a Curves<'w, 's>,
}

impl Row<'_, '_, '_> {
    fn error(&self, value: f64, part: Part) -> Cell {
        let cell = Cell::number(part.spell(value), value, unit(part, ""));
        if !self.statistics.is_estimate {
            return cell;
        }
        let text = format!("≈{}", cell.text);
        cell.marked(text, "The errors are measured at only some of the poses.")
    }

    /// A quantity of the group's main part, with `per` after its unit.
    fn along(&self, value: f64, per: &str) -> Cell {
        let part = Part::main_in(self.curves.model.group());
        Cell::number(quantity(value, part, per), value, unit(part, per))
    }

    /// The same for an acceleration or a jerk, which leave out where the velocity jumps.
    fn between_keys(&self, value: f64, per: &str) -> Cell {
        let cell = self.along(value, per);
        if !matches!(self.statistics.jump, Some(Jump { order: 0, .. })) {
            return cell;
        }
        let text = format!("{} + jumps", cell.text);
        let caveat = "The velocity jumps, which the acceleration and the jerk leave out.";
        Cell {
            sorts_by: f64::MAX,
            ..cell.marked(text, caveat)
        }
    }

    fn jump(&self) -> Cell {
        let Some(Jump { order, largest }) = self.statistics.jump else {
            return Cell::words("none", 0.0);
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
        Cell::words(
            format!("{symbol}{} {size}", ["", "′", "″", "‴"][order]),
            sorts_by,
        )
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
        Cell::words(
            smoothness(order),
            order.map_or(f64::MAX, |order| order as f64),
        )
    }

    fn build_time(&self) -> Cell {
        let seconds = self.track.build_time.as_secs_f64();
        Cell::number(format!("{:.0} µs", seconds * 1e6), seconds, "s")
    }
}

fn unit(part: Part, per: &str) -> String {
    format!("{}{per}", Parts::new("rad", "m")[part])
}

fn quantity(value: f64, part: Part, per: &str) -> String {
    match part {
        Part::Angular => format!("{}{per}", numbers::angle(value)),
        Part::Linear => format!("{} m{per}", numbers::short(value)),
    }
}

pub struct Column {
    pub(super) title: &'static str,
    pub(super) hint: &'static str,
    /// The part of a twist without which it says nothing.
    needs: Part,
    /// It measures the timing rather than the path.
    pub is_of_timing: bool,
    /// It is an error, of which the least is marked.
    pub(super) is_an_error: bool,
    pub(super) cell: fn(&Row) -> Cell,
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

impl Columns {
    /// Those that say something on `group`.
    pub(super) fn on(&self, group: Group) -> Vec<&Column> {
        self.iter()
            .filter(|column| column.needs.is_in(group))
            .collect()
    }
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
                row.error(row.statistics.errors.max.rotation, Part::Angular)
            }),
            of_rotation(
                "Rot. RMS",
                "The root mean square of the rotation error",
                |row| row.error(row.statistics.errors.rms.rotation, Part::Angular),
            ),
            of_position("Pos. max", "The largest position error", |row| {
                row.error(row.statistics.errors.max.position, Part::Linear)
            }),
            of_position(
                "Pos. RMS",
                "The root mean square of the position error",
                |row| row.error(row.statistics.errors.rms.position, Part::Linear),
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
