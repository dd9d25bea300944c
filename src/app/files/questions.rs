//! What must be asked before work on a file can go on. The dialogs put it to the user.

use std::path::PathBuf;
use std::sync::Mutex;
use std::sync::mpsc::Receiver;

use bevy::prelude::*;

use super::{Destination, Finish, Orphan, Purpose};
use crate::app::gui::Gui;
use crate::scene::Document;

/// Which of two versions of the work to keep.
pub(in crate::app) enum Conflict {
    /// The scene is about to be replaced, or the window closed.
    Unsaved(Destination),
    Recover(Orphan),
    ChangedOnDisk,
}

pub(in crate::app) enum Question {
    Conflict(Conflict),
    /// The system's file dialog is open; its answer comes through here.
    Waiting(Mutex<Receiver<Finish>>),
    /// For a file's name, with a suggestion, where the system has no dialog.
    Path(Purpose, PathBuf),
    /// How to read a recording, with the outcome of a first try.
    Import(PathBuf, Box<Result<Document, String>>),
}

/// The question that no dialog has taken up yet.
#[derive(Resource, Default)]
pub(in crate::app) struct Asked(pub Option<Question>);

pub(super) fn ask(world: &mut World, question: Question) {
    world.resource_mut::<Gui>().expect_dialog();
    world.insert_resource(Asked(Some(question)));
}
