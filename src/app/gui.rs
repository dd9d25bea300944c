//! The egui pass. It spans the frame, so that plots and handles are drawn after the edits of the same frame.

use bevy::prelude::*;
use bevy_egui::egui;

use super::stage::Stage;
use super::theme;

pub fn plugin(app: &mut App) {
    let gui = Gui::default();
    theme::install(&gui.context);
    app.insert_resource(gui)
        .add_systems(Update, (begin.in_set(Stage::Begin), end.in_set(Stage::End)));
}

/// The egui context, with what goes into and comes out of one frame's pass.
#[derive(Resource, Default)]
pub struct Gui {
    pub context: egui::Context,
    pub input: egui::RawInput,
    pub output: Option<egui::FullOutput>,
    /// Whether a dialog is open.
    pub has_dialog: bool,
    /// Names a gesture that no widget holds, for as long as it lasts.
    pub held: Option<egui::Id>,
    /// Events that wait for the next frame.
    put_off: Vec<egui::Event>,
}

impl Gui {
    /// Whether a field, a drag, a menu or a dialog has the keyboard.
    pub fn is_busy(&self) -> bool {
        self.context.egui_wants_keyboard_input()
            || self.context.dragged_id().is_some()
            || egui::Popup::is_any_open(&self.context)
            || self.has_dialog
    }

    /// Gives `events` to the next frame.
    pub fn put_off(&mut self, events: Vec<egui::Event>) {
        self.put_off.extend(events);
        self.context.request_repaint();
    }

    /// A top-level place for widgets.
    pub fn area(&self, name: &str, rect: egui::Rect) -> egui::Ui {
        let place = egui::UiBuilder::new()
            .layer_id(egui::LayerId::background())
            .max_rect(rect);
        egui::Ui::new(self.context.clone(), egui::Id::new(name), place)
    }
}

/// Where to cut a slow frame's events so that a Tab, or an Enter `in_a_field`, shares it with no other typing. The focus
/// moves within that frame, which would lose the end of one number or give it to the next field.
fn end_of_one_field(events: &[egui::Event], in_a_field: bool) -> Option<usize> {
    use egui::Event::{Key, Text};
    let is_stroke = |event: &egui::Event| matches!(event, Key { pressed: true, .. } | Text(_));
    let leaves = |key| key == egui::Key::Tab || in_a_field && key == egui::Key::Enter;
    let end = (events.iter())
        .position(|event| matches!(event, Key { key, pressed: true, .. } if leaves(*key)))?;
    if events[..end].iter().any(is_stroke) {
        Some(end)
    } else {
        events[end + 1..].iter().any(is_stroke).then_some(end + 1)
    }
}

fn begin(mut gui: ResMut<Gui>) {
    let mut input = gui.input.take();
    input.events.splice(..0, gui.put_off.drain(..));
    if let Some(end) = end_of_one_field(&input.events, gui.context.text_edit_focused()) {
        let rest = input.events.split_off(end);
        gui.put_off(rest);
    }
    // The modifiers are reported every frame, and egui answers any event with another frame.
    let mut held = gui.context.input(|input| input.modifiers);
    input.events.retain(
        |event| !matches!(event, egui::Event::ModifiersChanged(now) if std::mem::replace(&mut held, *now) == *now),
    );
    gui.context.begin_pass(input);
}

fn end(mut gui: ResMut<Gui>) {
    gui.output = Some(gui.context.end_pass());
}
