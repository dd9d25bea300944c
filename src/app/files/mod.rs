//! Opening, saving and exporting, and seeing that no work is lost. Files are read on other threads.

mod adopt;
mod export;
mod export_coordinates;
mod export_dialog;
mod export_doubts;
mod export_times;
mod open;
mod path_prompt;
mod picker;
mod recovery;
mod request;
mod save;
mod watch;

use bevy::prelude::*;
use bevy_egui::egui::Key;

pub use self::adopt::{Opened, adopt};
#[cfg(test)]
pub use self::export::{Export, Sampling};
pub use self::export::{
    ExportStyle, Footage, Model3d, export_in_the_background, is_still_computing,
    would_replace_an_input,
};
pub use self::export_doubts::trouble_with;
pub use self::open::{
    DropTargets, NoScene, open_example, open_file, open_once_read, quit, replace_with,
    start_an_empty_scene, take_dropped,
};
pub use self::picker::pick;
pub use self::recovery::offer_recovery;
pub use self::request::FileRequest;
#[cfg(test)]
pub use self::save::save_as;
use super::actions::common::has_a_motion;
use super::actions::{AddActions, Section, ctrl, ctrl_shift};
use super::editor::Action;
use super::stage::{Stage, described};

pub fn plugin(app: &mut App) {
    app.init_resource::<recovery::Autosave>()
        .init_resource::<watch::Watch>()
        .init_resource::<DropTargets>()
        .add_plugins(described::<ExportStyle>)
        .add_observer(export_dialog::start_afresh)
        .add_actions(Section::Open, &[&NEW, &OPEN])
        .add_actions(Section::Save, &[&SAVE, &SAVE_AS])
        .add_actions(Section::Export, &[&EXPORT_MOTION])
        .add_actions(Section::Quit, &[&QUIT])
        .add_systems(
            Update,
            (
                watch::check.in_set(Stage::Edit),
                recovery::autosave.in_set(Stage::Overlay),
            ),
        );
}

static NEW: Action = Action::new("New", &[ctrl(Key::N)], |editor| {
    editor.later(start_an_empty_scene)
});
static OPEN: Action = Action::new("Open or import…", &[ctrl(Key::O)], |editor| {
    editor.later(|world| {
        pick(
            world,
            FileRequest::to_open("Open a scene, a recording, a capture or a robot"),
            open_file,
        )
    });
});
static SAVE: Action = Action::new("Save", &[ctrl(Key::S)], |editor| {
    editor.later(|world| save::save(world, |_| {}))
})
.even_while_typing();
static SAVE_AS: Action = Action::new("Save as…", &[ctrl_shift(Key::S)], |editor| {
    editor.later(|world| save::pick_and_save(world, |_| {}))
});
static EXPORT_MOTION: Action = Action::new("Export motion…", &[ctrl(Key::E)], |editor| {
    editor.later(export_dialog::ask)
})
.when(has_a_motion)
.even_while_typing();
static QUIT: Action = Action::new("Quit", &[ctrl(Key::Q)], |editor| editor.later(quit));
