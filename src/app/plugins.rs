//! The parts, put together.

use bevy::prelude::*;

use super::{
    actions, curves, dialog, draw, editing, files, gui, handles, history, jobs, layout, notices,
    panels, panes, playback, plots, preferences, scales, spotlight, stage, subjects, timeline,
    viewport,
};

/// The whole app, less the window and the GPU.
pub fn all(app: &mut App) {
    app.add_plugins((
        stage::plugin,
        gui::plugin,
        notices::plugin,
        jobs::plugin,
        preferences::plugin,
        layout::plugin,
    ))
    .add_plugins((
        editing::plugin,
        curves::plugin,
        history::plugin,
        scales::plugin,
        playback::plugin,
        panes::plugin,
    ))
    .add_plugins((
        spotlight::plugin,
        draw::plugin,
        handles::plugin,
        viewport::plugin,
    ))
    .add_plugins((
        actions::plugin,
        dialog::plugin,
        files::plugin,
        timeline::plugin,
        plots::plugin,
        panels::plugin,
    ))
    .add_plugins(subjects::plugin);
}
