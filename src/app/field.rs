//! One number that can be dragged or typed, and what it says when it cannot take the text.

use std::cell::Cell;
use std::ops::RangeInclusive;

use bevy_egui::egui::text::{CCursor, CCursorRange};
use bevy_egui::egui::{self, Align2, DragValue, Event, Id, Rect, Response, TextEdit, Ui, vec2};

use super::{numbers, theme, typing};

const COMPLAINT_WIDTH: f32 = 230.0;

/// A number in the unit that it is shown in.
pub struct Number<'a> {
    pub value: f64,
    /// What a typed unit is converted to.
    pub unit: &'a str,
    /// What is written after the number.
    pub suffix: String,
    pub speed: f64,
    pub range: RangeInclusive<f64>,
}

/// The field whose text has been changed since it was entered.
#[derive(Clone, PartialEq)]
struct TypedIn(Id);

/// The field that has been clicked since it got the keyboard.
#[derive(Clone, PartialEq)]
struct Clicked(Id);

/// Whether a field holds typed text that it may not have handed over yet.
pub fn is_typed_in(context: &egui::Context) -> bool {
    context.data(|data| data.get_temp::<TypedIn>(Id::NULL).is_some())
}

/// Stands under its field until the next click or key.
#[derive(Clone)]
struct Complaint {
    field: Id,
    text: String,
}

impl Number<'_> {
    /// Fills `ui` with the field, and gives the new number if it was changed.
    pub fn show(&self, ui: &mut Ui) -> Option<f64> {
        let id = ui.next_auto_id();
        let is_text = |event: &Event| matches!(event, Event::Text(text) | Event::Paste(text) if !text.is_empty());
        let mark = |ui: &Ui| ui.data(|data| data.get_temp(Id::NULL)) == Some(TypedIn(id));
        if ui.memory(|memory| memory.has_focus(id))
            && ui.input(|input| input.events.iter().any(is_text))
        {
            ui.data_mut(|data| data.insert_temp(Id::NULL, TypedIn(id)));
        }
        let (was_typed_in, complaint) = (mark(ui), Cell::new(None));
        let parse = |text: &str| {
            // Entering a field and leaving it again must not round its number to what is shown.
            if text.trim().is_empty() || (!was_typed_in && text == spell(self.value)) {
                return None;
            }
            let read = typing::read(text, self.unit);
            complaint.set(match &read {
                Ok(number) => self.complaint_about(*number),
                Err(cause) => Some(format!("{cause}. The number stays as it was.")),
            });
            read.ok()
        };
        let mut value = self.value;
        let response = ui.add(
            DragValue::new(&mut value)
                .speed(self.speed)
                .range(self.range.clone())
                .clamp_existing_to_range(false)
                .update_while_editing(false)
                .max_decimals(12)
                .custom_formatter(|number, _| spell(number))
                .custom_parser(parse)
                .suffix(self.suffix.as_str()),
        );
        if was_typed_in && !response.has_focus() && !response.lost_focus() {
            ui.data_mut(|data| data.remove::<TypedIn>(Id::NULL));
        }
        self.select_on_the_first_click(ui, &response, was_typed_in);
        complain(ui, id, response.rect, complaint.take());
        (response.changed() && value != self.value).then_some(value)
    }

    /// Also in a field that Tab or Enter has opened, so that what is typed after a click always replaces the number.
    fn select_on_the_first_click(&self, ui: &Ui, field: &Response, was_typed_in: bool) {
        let was_clicked = ui.data(|data| data.get_temp(Id::NULL)) == Some(Clicked(field.id));
        if was_clicked && !field.has_focus() {
            ui.data_mut(|data| data.remove::<Clicked>(Id::NULL));
        } else if field.clicked() && !was_clicked && !was_typed_in {
            ui.data_mut(|data| data.insert_temp(Id::NULL, Clicked(field.id)));
            let mut state = TextEdit::load_state(ui.ctx(), field.id).unwrap_or_default();
            let end = CCursor::new(spell(self.value).chars().count());
            let all = CCursorRange::two(CCursor::default(), end);
            state.cursor.set_char_range(Some(all));
            state.store(ui.ctx(), field.id);
        }
    }

    fn complaint_about(&self, number: f64) -> Option<String> {
        let (which, limit) = match (*self.range.start(), *self.range.end()) {
            (least, _) if number < least => ("least", least),
            (_, most) if number > most => ("most", most),
            _ => return None,
        };
        Some(format!(
            "The {which} that this takes is {}{}.",
            spell(limit),
            self.suffix
        ))
    }
}

/// Shows the `new` complaint of `field`, or the one that it still has.
fn complain(ui: &Ui, field: Id, rect: Rect, new: Option<String>) {
    let is_new = new.is_some();
    if let Some(text) = new {
        ui.data_mut(|data| data.insert_temp(Id::NULL, Complaint { field, text }));
    }
    let complaint = ui.data(|data| data.get_temp::<Complaint>(Id::NULL));
    let Some(Complaint { text, .. }) = complaint.filter(|own| own.field == field) else {
        return;
    };
    let is_press = |event: &Event| {
        matches!(
            event,
            Event::Key { pressed: true, .. } | Event::PointerButton { pressed: true, .. }
        )
    };
    if !is_new && ui.input(|input| input.events.iter().any(is_press)) {
        return ui.data_mut(|data| data.remove::<Complaint>(Id::NULL));
    }
    egui::Area::new(field.with(&text))
        .order(egui::Order::Tooltip)
        .interactable(false)
        .pivot(Align2::CENTER_TOP)
        .fixed_pos(rect.center_bottom() + vec2(0.0, 4.0))
        .show(ui.ctx(), |ui| {
            egui::Frame::popup(ui.style()).show(ui, |ui| {
                ui.set_max_width(COMPLAINT_WIDTH);
                ui.colored_label(theme::WARNING, text);
            })
        });
}

/// Four digits, or up to three decimals of a large number. Round-off of zero is zero.
fn spell(number: f64) -> String {
    match number.abs() {
        ..1e-11 => "0".to_owned(),
        10.0..1e8 => ((number * 1e3).round() / 1e3).to_string(),
        ..0.1 => numbers::short(number),
        _ => numbers::significant(number, 4),
    }
}
