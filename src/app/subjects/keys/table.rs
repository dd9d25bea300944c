//! The table of all keys, to type into. Only the rows on view are laid out.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Rect, Sense, Ui, vec2};

use super::euler::{set_typed_angles, shown_angles};
use super::pose::{Channel, figure_of};
use super::retiming::{RETIMED, own_time_label};
use super::selection;
use super::style::KeyStyle;
use crate::app::actions::{ctrl, ctrl_shift};
use crate::app::curves::Curves;
use crate::app::editing::{KeyRef, ViewSettings, select};
use crate::app::editor::Editor;
use crate::app::part::{Part, Parts};
use crate::app::playback::RealTime;
use crate::app::plots::{PaintTab, PlotsRect, Source, Tab, Tabs};
use crate::app::stage::Stage;
use crate::app::widgets::{self, Field};
use crate::app::{field, history, numbers, theme};
use crate::export::plot::Figure;
use crate::lie::Vector;
use crate::scene::view::{PlotKind, View};
use crate::spline::Key;

/// In points: the height of a row, the room between cells, and the room kept for the scroll bar.
const ROW_HEIGHT: f32 = 20.0;
const SPACING: f32 = 2.0;
const SCROLL_BAR: f32 = 10.0;

/// In points: the width of the keys' numbers, and the most of any other column.
const NUMBER_WIDTH: f32 = 44.0;
const WIDEST: f32 = 120.0;

/// The width of a number such as -137.585 and its padding, in font sizes. Narrower columns get smaller text.
const LONG_NUMBER: f32 = 4.9;
const SMALLEST_TEXT: f32 = 9.0;

/// The largest angle that can be typed: a thousand turns.
const MOST_DEGREES: f64 = 360e3;

pub fn plugin(app: &mut App) {
    let is_on_view = |view: Res<ViewSettings>| view.plot == PlotKind::Keys;
    app.add_systems(
        Update,
        (
            offer.in_set(Stage::Describe),
            show.in_set(PaintTab).run_if(is_on_view),
        ),
    );
}

fn offer(mut tabs: ResMut<Tabs>) {
    tabs.push(Tab {
        kind: PlotKind::Keys,
        name: "Key table",
        source: Source::Painted(figure),
        is_offered: |_| true,
    });
}

fn before(curves: &Curves, key: KeyRef) -> Option<Key> {
    Some(*curves.keys.get(key.index.checked_sub(1)?)?.key)
}

/// A key's numbers, as the inspector shows them too.
fn numbers_of(curves: &Curves, key: KeyRef) -> Parts<Vector> {
    Parts::new(
        shown_angles(key.key, before(curves, key).as_ref()),
        key.key.pose.translation.vector,
    )
}

/// The table, to be exported.
fn figure(curves: &Curves, _: &View) -> Figure {
    let clock = RealTime::of(curves);
    let (times, poses): (Vec<_>, Vec<_>) = curves
        .keys
        .iter()
        .map(|key| (clock.at(key.key.time), numbers_of(curves, key)))
        .unzip();
    figure_of(curves, "The keys".to_owned(), &times, &poses)
}

#[derive(Clone, Copy)]
enum Column {
    /// The real time, where that is not the key's own.
    Reached,
    Time,
    Of(Channel),
}

impl Column {
    fn all(curves: &Curves) -> Vec<Self> {
        let reached = RealTime::of(curves).is_retimed().then_some(Self::Reached);
        let channels = Channel::parts_in(curves.model.group()).flat_map(Channel::of);
        reached
            .into_iter()
            .chain([Self::Time])
            .chain(channels.map(Self::Of))
            .collect()
    }

    fn heading(self, ui: &mut Ui, curves: &Curves, width: f32) {
        let unit = curves.conventions.words.unit;
        let (name, unit, colour) = match self {
            Self::Reached => ("Reached", unit, theme::FAINT),
            Self::Time => (own_time_label(curves), unit, theme::FAINT),
            Self::Of(channel) => (channel.name(), channel.unit(), channel.colour()),
        };
        let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
        let laid_out = |text: String| {
            ui.painter()
                .layout_no_wrap(text, egui::TextStyle::Small.resolve(ui.style()), colour)
        };
        let text = Some(laid_out(format!("{name} ({unit})")))
            .filter(|text| text.size().x <= width)
            .unwrap_or_else(|| laid_out(name.to_owned()));
        ui.painter()
            .galley(rect.center() - text.size() / 2.0, text, colour);
        if !matches!(self, Self::Of(_)) && RealTime::of(curves).is_retimed() {
            response.on_hover_text(RETIMED);
        }
    }

    fn cell(self, ui: &mut Ui, editor: &Editor, key: KeyRef, width: f32) {
        let curves = &editor.curves;
        let Self::Of(channel @ Channel { part, axis }) = self else {
            return self.time_cell(ui, editor, key, width);
        };
        let (numbers, before, entity) = (numbers_of(curves, key), before(curves, key), key.entity);
        let field = match part {
            Part::Linear => Field::new("m", editor.scales.pace()),
            Part::Angular => Field::new("°", 0.5).within(-MOST_DEGREES..=MOST_DEGREES),
        };
        let Some(typed) = field.sized(ui, channel.value(&numbers), width, "") else {
            return;
        };
        let mut vector = numbers[part];
        vector[axis] = typed;
        bring_forward(editor, key);
        editor.edit(
            Parts::new("Turn keys", "Move keys")[part],
            move |draft| match (draft.key_mut(entity), part) {
                (Some(key), Part::Linear) => key.pose.translation.vector = vector,
                (Some(key), Part::Angular) => set_typed_angles(key, before.as_ref(), vector),
                (None, _) => {}
            },
        );
    }

    fn time_cell(
        self,
        ui: &mut Ui,
        editor: &Editor,
        row @ KeyRef { entity, key, .. }: KeyRef,
        width: f32,
    ) {
        if matches!(self, Self::Reached) {
            let reached = numbers::significant(RealTime::of(&editor.curves).at(key.time), 5);
            ui.add_sized([width, ROW_HEIGHT], egui::Label::new(reached).truncate());
            return;
        }
        let field = Field::new(
            editor.curves.conventions.words.unit,
            editor.keys.duration().max(1e-3) / 1000.0,
        );
        if let Some(time) = field.sized(ui, key.time, width, "") {
            bring_forward(editor, row);
            editor.edit("Change a key's time", move |draft| {
                draft.key_mut(entity).map_or((), |key| key.time = time)
            });
        }
    }
}

/// Selects a key whose row is typed in, so that the viewport and the inspector show which one changes.
fn bring_forward(
    editor: &Editor,
    KeyRef {
        entity, selected, ..
    }: KeyRef,
) {
    if !selected {
        editor.later(move |world| select(world, [entity]));
    }
}

fn show(
    editor: Editor,
    rect: Res<PlotsRect>,
    style: Res<KeyStyle>,
    mut followed: Local<Option<Entity>>,
) {
    let (ui, rect) = (&mut editor.gui.area("key table", rect.0), rect.0);
    ui.set_clip_rect(rect);
    if !rect.is_positive() {
        return;
    }
    if editor.keys.is_empty() {
        let font = egui::FontId::proportional(12.5);
        ui.painter().text(
            rect.center(),
            Align2::CENTER_CENTER,
            "There are no keys yet.",
            font,
            theme::FAINT,
        );
        return;
    }
    ui.spacing_mut().item_spacing = egui::Vec2::splat(SPACING);
    if let Some(reason) = style.locked {
        widgets::note(ui, reason, theme::FAINT);
    }
    pass_undo_on(ui, &editor, rect);
    let columns = Column::all(&editor.curves);
    let width = ((rect.width() - NUMBER_WIDTH - SCROLL_BAR) / columns.len() as f32 - SPACING)
        .clamp(1.0, WIDEST);
    for font in ui.style_mut().text_styles.values_mut() {
        font.size = font.size.min((width / LONG_NUMBER).max(SMALLEST_TEXT));
    }
    ui.horizontal(|ui| {
        let name = egui::RichText::new("Key").small().weak();
        ui.add_sized([NUMBER_WIDTH, ROW_HEIGHT], egui::Label::new(name));
        columns
            .iter()
            .for_each(|column| column.heading(ui, &editor.curves, width));
    });

    // A key that is selected alone comes into view.
    let alone = (editor.keys.selected_count() == 1).then(|| editor.keys.selected()[0]);
    let is_news = std::mem::replace(&mut *followed, alone.map(|key| key.entity)) != *followed;
    let area = egui::ScrollArea::vertical()
        .auto_shrink(false)
        .animated(false)
        .min_scrolled_height(ROW_HEIGHT);
    area.show_rows(ui, ROW_HEIGHT, editor.keys.len(), |ui, on_view| {
        if let Some(key) = alone.filter(|_| is_news) {
            let down = (key.index as f32 - on_view.start as f32) * (ROW_HEIGHT + SPACING);
            ui.scroll_to_rect(
                Rect::from_min_size(ui.cursor().min + vec2(0.0, down), vec2(1.0, ROW_HEIGHT)),
                None,
            );
        }
        // The column that Enter has left in the row above.
        let mut entered = None;
        for key in on_view.filter_map(|index| editor.keys.get(index)) {
            let arrives = entered.take();
            let row = widgets::steady(ui, key.entity, |ui| {
                ui.horizontal(|ui| {
                    number(ui, &editor, key);
                    if style.locked.is_some() {
                        ui.disable();
                    }
                    for (place, column) in columns.iter().enumerate() {
                        if arrives == Some(place) {
                            // Nothing has the keyboard, so the next field is this one.
                            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::Next));
                        }
                        if is_left_by_enter(ui, |ui| column.cell(ui, &editor, key, width)) {
                            entered = Some(place);
                        }
                    }
                })
            });
            keep_the_keyboard_on_view(ui, row.response.rect, arrives.is_some());
        }
    });
}

/// The key's number, which selects it.
fn number(
    ui: &mut Ui,
    editor: &Editor,
    KeyRef {
        entity,
        index,
        selected,
        ..
    }: KeyRef,
) {
    // Tab goes from field to field, and so passes over it.
    let button = egui::Button::selectable(selected, (index + 1).to_string())
        .sense(Sense::CLICK)
        .small();
    if ui.add_sized([NUMBER_WIDTH, ROW_HEIGHT], button).clicked() {
        let modifiers = ui.input(|input| input.modifiers);
        editor.later(move |world| selection::click(world, entity, modifiers));
    }
}

/// The widget that has the keyboard.
fn focused(ui: &Ui) -> Option<egui::Response> {
    ui.ctx()
        .read_response(ui.memory(|memory| memory.focused())?)
}

/// Shows a `cell`, and tells whether Enter has ended the typing there. That Enter is then spent.
fn is_left_by_enter(ui: &mut Ui, cell: impl FnOnce(&mut Ui)) -> bool {
    let is_typing = |ui: &Ui| ui.memory(|memory| memory.focused().is_some());
    let was_typing = is_typing(ui);
    cell(ui);
    was_typing
        && !is_typing(ui)
        && ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::Enter))
}

/// In a cell of the `table` that has not been typed in, undo and redo mean the scene.
fn pass_undo_on(ui: &Ui, editor: &Editor, table: Rect) {
    let is_a_cell = |field: egui::Response| {
        field.layer_id == ui.layer_id() && table.contains(field.rect.center())
    };
    if !focused(ui).is_some_and(is_a_cell) || field::is_typed_in(ui.ctx()) {
        return;
    }
    let is_pressed = |shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut));
    if is_pressed(ctrl_shift(egui::Key::Z)) || is_pressed(ctrl(egui::Key::Y)) {
        editor.later(history::redo);
    } else if is_pressed(ctrl(egui::Key::Z)) {
        editor.later(history::undo);
    }
}

/// Scrolls to a `row` that Tab or Enter has come to, and to the one on each side, so that they have somewhere to go.
fn keep_the_keyboard_on_view(ui: &Ui, row: Rect, is_entered: bool) {
    let is_tabbing =
        ui.input(|input| input.key_down(egui::Key::Tab) || input.key_released(egui::Key::Tab));
    if is_entered
        || is_tabbing && focused(ui).is_some_and(|field| row.contains(field.rect.center()))
    {
        ui.scroll_to_rect(row.expand2(vec2(0.0, ROW_HEIGHT)), None);
    }
}
