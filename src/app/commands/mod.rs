//! The one list of commands, which the menus, the shortcuts, the palette and the help sheet all read.

mod list;
mod run;

use bevy::prelude::*;
use bevy_egui::egui::{self, KeyboardShortcut};

pub(super) use self::list::{Action, Entry, MENUS, entries};
use super::Stage;
use super::dialogs::OpenDialog;
use super::gui::Gui;
use super::panels::Desk;
use super::viewport::Tool;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<run::Copied>().add_systems(Update, listen.in_set(Stage::Shortcuts));
}

impl Action {
    pub fn is_enabled(self, desk: &Desk) -> bool {
        let model = desk.model;
        match self {
            Self::Undo => desk.history.undo_name().is_some(),
            Self::Redo => desk.history.redo_name().is_some(),
            Self::Cut | Self::Copy | Self::Duplicate | Self::Delete | Self::FreeHandles | Self::SelectNone => {
                !desk.selection.is_empty()
            }
            Self::ImportAgain => super::files::recording_file(&model.document).is_some(),
            Self::Detach => !model.keys_are_listed(),
            Self::SelectAll | Self::CloseLoop | Self::PreviousKey | Self::NextKey => !model.keys().is_empty(),
            Self::EvenOut | Self::ScaleTimes | Self::Reverse => model.keys().len() > 1,
            Self::ExportMotion | Self::ExportPlot | Self::InsertKey | Self::Play | Self::LookThrough => {
                model.active_motion().is_some()
            }
            _ => true,
        }
    }

    /// Whether a switch is on; `None` for any other command.
    pub fn is_on(self, desk: &Desk) -> Option<bool> {
        Some(match self {
            Self::MoveTool => desk.tools.tool == Tool::Move && !desk.model.is_on_sphere(),
            Self::TurnTool => desk.tools.tool == Tool::Turn || desk.model.is_on_sphere(),
            Self::LocalAxes => desk.tools.local_axes,
            Self::Snapping => desk.tools.snapping,
            Self::CloseLoop => desk.model.scene().period.is_some(),
            Self::Split => desk.view.split,
            Self::LookThrough => desk.panes.through_body,
            Self::Timings => desk.preferences.show_timings,
            _ => return None,
        })
    }
}

/// Runs the commands whose shortcuts were pressed.
fn listen(gui: Res<Gui>, dialog: Res<OpenDialog>, mut was_busy: Local<bool>, mut commands: Commands) {
    let context = &gui.context;
    // The key that ends typing, a drag or a menu is spent on that.
    let is_busy = context.egui_wants_keyboard_input()
        || context.dragged_id().is_some()
        || egui::Popup::is_any_open(context)
        || dialog.is_some();
    let busy = std::mem::replace(&mut *was_busy, is_busy) || is_busy;
    for event in context.input(|input| input.events.clone()) {
        let egui::Event::Key { key, modifiers, pressed: true, .. } = event else { continue };
        let is_it =
            |shortcut: &KeyboardShortcut| key == shortcut.logical_key && modifiers.matches_exact(shortcut.modifiers);
        let Some(&Entry { action, .. }) = entries().find(|entry| entry.shortcuts.iter().any(is_it)) else { continue };
        if !busy || (action == Action::Save && dialog.is_none()) {
            commands.queue(move |world: &mut World| action.run(world));
        }
    }
}
