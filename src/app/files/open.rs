//! Replacing the open scene, with its unsaved changes asked about.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::adopt::adopt;
use super::recovery;
use super::save::save;
use crate::Progress;
use crate::app::dialog::{self, Answer, Buttons, Question};
use crate::app::editing::{SceneFile, Settings};
use crate::app::history::History;
use crate::app::jobs::{self, JobKind, Jobs};
use crate::app::notices::Notices;
use crate::app::preferences::Preferences;
use crate::formats::{ReadError, has_extension};
use crate::scene::{Document, OpenOptions, Scene, SceneError, examples};

/// A file that is no scene has been read, or refused. A subject that knows its kind takes it from here.
#[derive(Event)]
pub struct NoScene {
    pub path: PathBuf,
    pub read: Option<Result<Document, SceneError>>,
}

/// The kinds of file that a subject takes when they are dropped on the window.
#[derive(Resource, Default)]
pub struct DropTargets(Vec<DropTarget>);

struct DropTarget {
    suits: fn(&Path) -> bool,
    take: fn(&mut World, PathBuf),
}

impl DropTargets {
    pub fn add(&mut self, suits: fn(&Path) -> bool, take: fn(&mut World, PathBuf)) {
        self.0.push(DropTarget { suits, take });
    }
}

/// Gives each dropped file to the subject that takes its kind, and opens the last of the others.
pub fn take_dropped(world: &mut World, paths: Vec<PathBuf>) {
    let mut other = None;
    for path in paths {
        let path = std::path::absolute(&path).unwrap_or(path);
        let targets = &world.resource::<DropTargets>().0;
        let target = targets.iter().find(|target| (target.suits)(&path));
        match target.map(|target| target.take) {
            Some(take) => take(world, path),
            None => other = Some(path),
        }
    }
    if let Some(path) = other {
        open_file(world, path);
    }
}

/// What became of the changes to a scene that is left.
#[derive(Clone, Copy, PartialEq)]
enum Changes {
    Saved,
    NoneOrDiscarded,
}

/// Does `leave` once the scene has no changes that the user wants kept.
fn after_asking(
    world: &mut World,
    leave: impl FnOnce(&mut World, Changes) + Send + Sync + 'static,
) {
    if !world.resource::<History>().is_unsaved() {
        return leave(world, Changes::NoneOrDiscarded);
    }
    let title = world
        .resource::<SceneFile>()
        .title(world.resource::<Settings>());
    let question = Question {
        heading: "Save your changes?",
        text: format!("{title} has changes that are not saved."),
        buttons: Buttons {
            yes: "Save",
            no: Some("Discard"),
            cancel: "Cancel",
        },
        then: |world: &mut World, answer| match answer {
            Answer::Yes => save(world, |world| leave(world, Changes::Saved)),
            Answer::No => leave(world, Changes::NoneOrDiscarded),
            Answer::Cancel => {}
        },
    };
    dialog::open(world, question);
}

pub fn replace_with(world: &mut World, document: Document) {
    after_asking(world, |world, changes| {
        let is_the_same_file = document.path() == world.resource::<SceneFile>().path.as_deref();
        // If so, it was read before that save replaced it.
        if !(changes == Changes::Saved && is_the_same_file) {
            adopt(world, document);
        }
    });
}

pub fn start_an_empty_scene(world: &mut World) {
    replace_with(world, Document::new(Scene::empty()));
}

pub fn quit(world: &mut World) {
    after_asking(world, |world, _| {
        jobs::wait_for_writing(world);
        recovery::discard(world);
        world.write_message(AppExit::Success);
    });
}

/// Opens one of the texts in [`examples::SECTIONS`].
pub fn open_example(world: &mut World, text: &'static str) {
    world.resource_mut::<Jobs>().cancel(JobKind::READING);
    jobs::run(
        world,
        JobKind::READING,
        |_| examples::open(text),
        replace_with,
    );
}

/// Reads a file in the background. The open scene stays until that has worked.
pub fn open_file(world: &mut World, path: PathBuf) {
    let file = path.clone();
    world.resource_mut::<Jobs>().cancel(JobKind::READING);
    jobs::run(
        world,
        JobKind::READING,
        move |progress| match Document::of_scenery(&file).or_else(|| Document::of_robot(&file)) {
            Some(document) => Ok(document),
            None => Document::open(&file, &OpenOptions::default(), progress),
        },
        move |world, read| match read {
            Ok(document) if document.recording().is_none() || document.path().is_some() => {
                // A capture or a robot is only a part of the new scene, which would not name it.
                if document.source_file().is_none() {
                    world.resource_mut::<Preferences>().note_recent(&path);
                }
                replace_with(world, document)
            }
            Err(error)
                if has_extension(&path, &["ron"])
                    || !(path.is_file() || is_about_content(&error)) =>
            {
                world.resource_mut::<Notices>().fail_to_open(&error)
            }
            read => world.trigger(NoScene {
                path,
                read: Some(read),
            }),
        },
    );
}

/// Whether other import settings might help, as they may with a bag's folder.
fn is_about_content(error: &SceneError) -> bool {
    matches!(error, SceneError::Read(ReadError::Invalid { .. }))
}

/// Opens the document that `read` gives, of which `progress` tells.
pub fn open_once_read<E: ToString + Send + 'static>(
    world: &mut World,
    progress: Progress,
    read: impl FnOnce() -> Result<Document, E> + Send + 'static,
) {
    world.resource_mut::<Jobs>().watch(
        JobKind::READING,
        progress,
        |_| read(),
        |world, read| match read {
            Ok(document) => replace_with(world, document),
            Err(error) => world.resource_mut::<Notices>().fail(error),
        },
    );
}
