//! The window: Bevy and egui, one plugin for each concern. No part of it is the crate's promised interface.
//!
//! A frame flows one way, through the [`Stage`]s: input, edit, rebuild, draw.

mod commands;
mod dialogs;
mod draw;
mod editing;
mod files;
mod gpu;
mod gui;
mod harness;
mod model;
mod notices;
mod numbers;
mod panels;
mod playback;
mod render;
mod theme;
mod viewport;
mod window;

#[cfg(test)]
mod tests;

use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::prelude::*;

pub use self::harness::Harness;
pub(crate) use self::render::{RenderOptions, render};
pub(crate) use self::window::{has_display, open_window};

/// Why the window or a picture could not be made.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct AppError(String);

/// The steps of a frame, in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Stage {
    /// The egui pass opens.
    Begin,
    /// Gestures in the viewport. They queue edits.
    Pointer,
    /// Shortcuts, unless a panel or a dialog has the keyboard.
    Shortcuts,
    /// Panels and menus. They queue edits too.
    Panels,
    /// The dialog over them.
    Dialog,
    /// Gestures end, and files and background work have their say.
    Edit,
    /// The curves follow the keys.
    Rebuild,
    /// The panes' lenses follow the camera and the bodies.
    Aim,
    /// Lines and meshes follow the curves.
    Draw,
    /// So do the plots, and the handles over the picture.
    Overlay,
    /// The egui pass closes.
    End,
}

/// Present while a picture is made for a file: it has a legend and no handles.
#[derive(Resource)]
struct Presentation;

/// What shows a scene, with or without a window.
fn viewer(app: &mut App) {
    use Stage::*;
    // The systems are short and share one egui context, so threads would only add waiting.
    app.edit_schedule(Update, |schedule| _ = schedule.set_executor(SingleThreadedExecutor::new()));
    app.configure_sets(
        Update,
        (Begin, Pointer, Shortcuts, Panels, Dialog, Edit, Rebuild, Aim, Draw, Overlay, End).chain(),
    )
    .init_resource::<notices::Notices>()
    .add_plugins((gui::plugin, editing::plugin, model::plugin, playback::plugin, viewport::plugin, draw::plugin));
}

/// What edits it.
fn editor(app: &mut App) {
    app.add_plugins((viewport::input_plugin, commands::plugin, panels::plugin, dialogs::plugin, files::plugin));
}
