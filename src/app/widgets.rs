//! The rows and fields that panels and dialogs are made of.

use std::ops::RangeInclusive;

use bevy_egui::egui::{self, Align, Color32, Layout, RichText, Ui, vec2};

use super::field::{self, Number};
use super::theme;
use super::wording::quoted;
use crate::lie::Vector;

const LABEL_WIDTH: f32 = 82.0;
const ROW_HEIGHT: f32 = 20.0;

/// The scrolling contents of a side panel.
pub fn column(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::vertical()
        .auto_shrink(false)
        .show(ui, |ui| {
            egui::Frame::new()
                .inner_margin(egui::Margin::symmetric(10, 6))
                .show(ui, contents)
        });
}

/// `contents` with identities that do not depend on what comes before, so that a drag or an open menu survives a
/// warning that appears above it.
pub fn steady<R>(ui: &mut Ui, name: impl egui::AsIdSalt, contents: impl FnOnce(&mut Ui) -> R) -> R {
    ui.scope_builder(egui::UiBuilder::new().id(ui.id().with(name)), contents)
        .inner
}

/// A part of a panel under a heading that folds it away.
pub fn section(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    let heading = RichText::new(title).font(theme::strong(12.5));
    let (id, top) = (ui.id().with((title, "height")), ui.cursor().top());
    // A drag changes the scene in every frame, and need not lay out what is scrolled out of view.
    // A field that has had the keyboard must be shown, to hand its number over.
    let is_spared = top > ui.clip_rect().bottom()
        && ui.input(|input| input.pointer.any_down())
        && !field::is_typed_in(ui.ctx());
    if let Some(height) = ui.data(|data| data.get_temp(id)).filter(|_| is_spared) {
        return ui.add_space(height);
    }
    steady(ui, title, |ui| {
        egui::CollapsingHeader::new(heading)
            .default_open(true)
            .show_unindented(ui, contents)
    });
    ui.add_space(8.0);
    let height = ui.cursor().top() - top;
    ui.data_mut(|data| data.insert_temp(id, height));
}

/// A label, and beside it `contents` in the second column.
pub fn row<R>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let row = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(
            vec2(LABEL_WIDTH, ROW_HEIGHT),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(LABEL_WIDTH);
                ui.add(egui::Label::new(RichText::new(label).weak()).truncate());
            },
        );
        steady(ui, label, contents)
    });
    row.inner
}

/// `text` with a capital to start it.
pub fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(letters)
        .collect()
}

/// A message of the library, with a capital and a full stop.
pub fn sentence(text: &str) -> String {
    capitalised(text) + "."
}

/// Wrapped small text.
pub fn note(ui: &mut Ui, text: impl Into<String>, colour: Color32) {
    ui.add(egui::Label::new(RichText::new(quoted(text)).size(11.5).color(colour)).wrap());
}

/// How a field shows and takes its number.
#[derive(Clone)]
pub struct Field {
    unit: &'static str,
    /// The unit of a field that does not write it.
    typed_unit: Option<&'static str>,
    /// What is shown, over what is stored.
    factor: f64,
    /// How much a drag of one point changes the shown number; `None` for a share of it.
    speed: Option<f64>,
    range: RangeInclusive<f64>,
}

impl Field {
    pub fn new(unit: &'static str, speed: f64) -> Self {
        Self {
            unit,
            typed_unit: None,
            factor: 1.0,
            speed: Some(speed),
            range: -1e15..=1e15,
        }
    }

    /// For a size or a modulus, which a drag multiplies.
    pub fn positive(unit: &'static str) -> Self {
        Self {
            unit,
            typed_unit: None,
            factor: 1.0,
            speed: None,
            range: 1e-9..=1e15,
        }
    }

    /// Shows the stored number times `factor`.
    pub fn scaled(self, factor: f64) -> Self {
        Self { factor, ..self }
    }

    /// For a field whose label names its `unit`, so that others of that kind can be typed.
    pub fn taking(self, unit: &'static str) -> Self {
        Self {
            typed_unit: Some(unit),
            ..self
        }
    }

    pub fn in_degrees(self) -> Self {
        self.scaled(1f64.to_degrees())
    }

    pub fn within(self, range: RangeInclusive<f64>) -> Self {
        Self { range, ..self }
    }

    /// The field, as wide as there is room; and the new number if it was changed.
    pub fn show(&self, ui: &mut Ui, value: f64) -> Option<f64> {
        self.sized(ui, value, ui.available_width(), self.unit)
    }

    pub fn row(&self, ui: &mut Ui, label: &str, value: f64) -> Option<f64> {
        row(ui, label, |ui| self.show(ui, value))
    }

    pub fn sized(&self, ui: &mut Ui, value: f64, width: f32, unit: &str) -> Option<f64> {
        let shown = value * self.factor;
        let number = Number {
            value: shown,
            unit: self.typed_unit.unwrap_or(self.unit),
            suffix: if unit.is_empty() || unit.starts_with('°') {
                unit.to_owned()
            } else {
                format!(" {unit}")
            },
            speed: self.speed.unwrap_or(0.005 * shown.abs()),
            range: self.range.clone(),
        };
        let (rect, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), egui::Sense::hover());
        // A long number is cut off rather than widening the panel.
        let mut cell = ui.new_child(
            egui::UiBuilder::new()
                .max_rect(rect)
                .layout(Layout::centered_and_justified(egui::Direction::LeftToRight)),
        );
        cell.set_clip_rect(rect.expand(1.0).intersect(ui.clip_rect()));
        cell.spacing_mut().button_padding.x = 2.0;
        cell.spacing_mut().interact_size.x = width;
        number.show(&mut cell).map(|shown| shown / self.factor)
    }

    /// A caption, and under it a field for each of `values` with a mark in its colour.
    pub fn several<const N: usize>(
        &self,
        ui: &mut Ui,
        caption: &str,
        mut values: [f64; N],
    ) -> Option<[f64; N]> {
        if !caption.is_empty() {
            note(
                ui,
                if self.unit.is_empty() {
                    caption.to_owned()
                } else {
                    format!("{caption} ({})", self.unit)
                },
                theme::FAINT,
            );
        }
        let width =
            (ui.available_width() - ui.spacing().item_spacing.x * (N - 1) as f32) / N as f32 - 0.01;
        let mut changed = false;
        let fields = |ui: &mut Ui| {
            for (index, value) in values.iter_mut().enumerate() {
                let corner = ui.cursor().min;
                if let Some(new) = self.sized(ui, *value, width, "") {
                    (*value, changed) = (new, true);
                }
                let mark =
                    egui::Rect::from_min_size(corner + vec2(0.0, 4.0), vec2(2.0, ROW_HEIGHT - 8.0));
                ui.painter().rect_filled(
                    mark,
                    1.0,
                    theme::AXES.get(index).copied().unwrap_or(theme::FAINT),
                );
            }
        };
        steady(ui, (caption, self.unit), |ui| ui.horizontal(fields));
        changed.then_some(values)
    }

    pub fn vector(&self, ui: &mut Ui, caption: &str, value: Vector) -> Option<Vector> {
        self.several::<3>(ui, caption, value.into())
            .map(Vector::from)
    }
}

/// A drop-down list as wide as there is room; and the option that was picked.
pub fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    current: &T,
    options: &[(T, impl AsRef<str>)],
) -> Option<T> {
    let shown = options
        .iter()
        .find(|(option, _)| option == current)
        .map_or("", |(_, label)| label.as_ref());
    let list = egui::ComboBox::from_id_salt("choice")
        .width(ui.available_width())
        .height(400.0)
        .truncate()
        .selected_text(shown);
    let picked = list.show_ui(ui, |ui| {
        // A click that opens the list also raises the dialog that it is in, which could then cover it.
        ui.ctx().move_to_top(ui.layer_id());
        options.iter().fold(None, |picked, (option, label)| {
            ui.selectable_label(option == current, label.as_ref())
                .clicked()
                .then(|| option.clone())
                .or(picked)
        })
    });
    picked.inner.flatten()
}

/// Sets `value` from a row with a drop-down list.
pub fn choice_row<T: PartialEq + Clone>(
    ui: &mut Ui,
    label: &str,
    value: &mut T,
    options: &[(T, impl AsRef<str>)],
) {
    if let Some(picked) = row(ui, label, |ui| choice(ui, value, options)) {
        *value = picked;
    }
}

/// Buttons side by side, of which one is down; and the other one that was pressed.
pub fn segments<T: PartialEq + Copy>(
    ui: &mut Ui,
    current: T,
    options: &[(T, &str, &str)],
) -> Option<T> {
    let pressed = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let width = (ui.available_width() + 2.0) / options.len() as f32 - 2.01;
        options
            .iter()
            .fold(None, |pressed, &(option, label, hint)| {
                let button = ui.add_sized(
                    [width, ROW_HEIGHT],
                    egui::Button::new(label)
                        .selected(option == current)
                        .truncate(),
                );
                (button.on_hover_text(hint).clicked() && option != current)
                    .then_some(option)
                    .or(pressed)
            })
    });
    pressed.inner
}

/// A row with a slider, whose `range` is in the shown unit, and its number; and the new number if it was changed.
pub fn slider(
    ui: &mut Ui,
    label: &str,
    value: f64,
    range: RangeInclusive<f64>,
    field: &Field,
) -> Option<f64> {
    const NUMBER_WIDTH: f32 = 62.0;
    row(ui, label, |ui| {
        ui.spacing_mut().slider_width =
            (ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x - 0.1).max(20.0);
        let mut shown = value * field.factor;
        let logarithmic = *range.start() > 0.0;
        let slid = ui.add(
            egui::Slider::new(&mut shown, range)
                .logarithmic(logarithmic)
                .clamping(egui::SliderClamping::Edits)
                .show_value(false),
        );
        field
            .sized(ui, value, NUMBER_WIDTH, field.unit)
            .or(slid.changed().then(|| shown / field.factor))
    })
}

/// [`slider`] for a count.
pub fn count_slider(
    ui: &mut Ui,
    label: &str,
    value: usize,
    range: RangeInclusive<usize>,
    most: usize,
) -> Option<usize> {
    let (least, usual) = (*range.start() as f64, *range.end() as f64);
    let field = Field::new("", 0.2).within(least..=most as f64);
    slider(ui, label, value as f64, least..=usual, &field)
        .map(|count| count.round() as usize)
        .filter(|count| *count != value)
}
