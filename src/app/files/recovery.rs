//! Autosave, and recovery after a crash.
//!
//! A window with unsaved changes keeps `ID.ron`, an ordinary scene, in the user's data folder. Beside it `ID.lock`
//! names the file that the scene belongs to, and is locked for as long as that window lives.

use std::error::Error;
use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};

use bevy::prelude::*;

use super::adopt::adopt;
use super::save::Snapshot;
use crate::app::dialog::{self, Answer, Buttons, Question};
use crate::app::editing::SceneFile;
use crate::app::history::History;
use crate::app::jobs::{self, JobKind, Jobs, Patience, Stop};
use crate::app::notices::Notices;
use crate::app::preferences::Folders;
use crate::formats::has_extension;
use crate::scene::{Document, OpenOptions};

const LOOKING: JobKind = JobKind {
    label: "Looking for unsaved work",
    stop: Stop::Never,
};

const AUTOSAVING: JobKind = JobKind {
    label: "Autosaving",
    stop: Stop::Never,
};

/// An autosaved scene whose lock this window holds.
struct Slot {
    scene: PathBuf,
    lock: File,
}

impl Slot {
    /// Takes the slot of `scene`, unless another window has it.
    fn take(scene: PathBuf) -> io::Result<Self> {
        let lock = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(scene.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self { scene, lock })
    }

    fn remove(self) {
        drop(self.lock);
        // What cannot be removed is offered again, which loses nothing.
        let _ = [self.scene.with_extension("lock"), self.scene].map(fs::remove_file);
    }
}

#[derive(Resource, Default)]
pub struct Autosave {
    slot: Option<Slot>,
    /// The revision that was last tried.
    revision: Option<u64>,
}

fn folder(world: &World) -> Option<PathBuf> {
    Some(world.resource::<Folders>().data.as_ref()?.join("recovery"))
}

/// Writes the scene after each finished edit, never in the middle of a drag.
pub fn autosave(world: &mut World) {
    let history = world.resource::<History>();
    let revision = history.revision();
    if !history.is_unsaved() {
        return discard(world);
    }
    if history.in_gesture()
        || world.resource::<Jobs>().running(AUTOSAVING).is_some()
        || world.resource_mut::<Autosave>().revision.replace(revision) == Some(revision)
    {
        return;
    }
    match folder(world).map(|folder| own_file(world, &folder)) {
        Some(Ok(file)) => {
            let snapshot = Snapshot::of(world);
            let write = move |_: &_| snapshot.write(&file);
            jobs::run(world, AUTOSAVING, write, |world, written| {
                written.unwrap_or_else(|cause| complain(world, &cause))
            });
        }
        Some(Err(cause)) => complain(world, &*cause),
        None => {}
    }
}

fn complain(world: &mut World, cause: &dyn Error) {
    let mut notices = world.resource_mut::<Notices>();
    notices.warn(format!("Autosave failed: {cause}"));
}

/// The file of this window's slot, which is taken if need be, and marked with the scene's own file.
fn own_file(world: &mut World, folder: &Path) -> Result<PathBuf, Box<dyn Error>> {
    let owner = world
        .resource::<SceneFile>()
        .path
        .as_deref()
        .and_then(Path::to_str)
        .unwrap_or_default()
        .to_owned();
    let mut autosave = world.resource_mut::<Autosave>();
    let slot = match &mut autosave.slot {
        Some(slot) => slot,
        empty => {
            fs::create_dir_all(folder)?;
            let name = format!(
                "{}-{}.ron",
                SystemTime::now().duration_since(UNIX_EPOCH)?.as_micros(),
                std::process::id()
            );
            empty.insert(Slot::take(folder.join(name))?)
        }
    };
    slot.lock.rewind()?;
    slot.lock.write_all(owner.as_bytes())?;
    slot.lock.set_len(owner.len() as u64)?;
    Ok(slot.scene.clone())
}

/// Removes this window's autosave, and writes no other of the present state.
pub fn discard(world: &mut World) {
    // One that is still being written would come back.
    jobs::wait_for(world, Patience::ENDLESS, |kind| kind == AUTOSAVING);
    let revision = Some(world.resource::<History>().revision());
    if let Some(slot) = std::mem::replace(
        &mut *world.resource_mut::<Autosave>(),
        Autosave {
            slot: None,
            revision,
        },
    )
    .slot
    {
        slot.remove();
    }
}

/// The unsaved work of a window that is gone.
struct Orphan {
    slot: Slot,
    /// The file that it was opened from.
    owner: Option<PathBuf>,
}

/// Offers the latest orphan, if there is one.
pub fn offer_recovery(world: &mut World) {
    let Some(folder) = folder(world) else { return };
    jobs::run(
        world,
        LOOKING,
        move |_| Orphan::latest_in(&folder),
        |world, orphan| orphan.map_or((), |orphan| orphan.ask(world)),
    );
}

impl Orphan {
    fn latest_in(folder: &Path) -> Option<Self> {
        let files = fs::read_dir(folder).ok()?.flatten().map(|file| file.path());
        let mut scenes: Vec<PathBuf> = files.filter(|path| has_extension(path, &["ron"])).collect();
        scenes.sort();
        let mut slot = scenes
            .into_iter()
            .rev()
            .find_map(|scene| Slot::take(scene).ok())?;
        let mut owner = String::new();
        let owner = slot
            .lock
            .read_to_string(&mut owner)
            .is_ok_and(|length| length > 0)
            .then(|| owner.into());
        Some(Self { slot, owner })
    }

    fn ask(self, world: &mut World) {
        let name = self
            .owner
            .as_ref()
            .map_or("a scene that was never saved".to_owned(), |path| {
                path.display().to_string()
            });
        let question = Question {
            heading: "Recover unsaved work?",
            text: format!("Twistline did not close properly. It kept your changes to {name}."),
            buttons: Buttons {
                yes: "Recover",
                no: Some("Discard"),
                cancel: "Later",
            },
            then: |world: &mut World, answer| match answer {
                Answer::Yes => self.recover(world),
                Answer::No => {
                    self.slot.remove();
                    offer_recovery(world);
                }
                Answer::Cancel => {}
            },
        };
        dialog::open(world, question);
    }

    /// Opens it as unsaved changes to its file. Its slot becomes this window's.
    fn recover(self, world: &mut World) {
        let file = self.slot.scene.clone();
        let work = move |progress: &_| Document::open(&file, &OpenOptions::default(), progress);
        jobs::run(
            world,
            JobKind::READING,
            work,
            move |world, read| match read {
                Ok(mut document) => {
                    document.set_path(self.owner.as_deref());
                    discard(world);
                    adopt(world, document);
                    world.resource_mut::<History>().saved_revision = None;
                    world.resource_mut::<Autosave>().slot = Some(self.slot);
                }
                Err(error) => world.resource_mut::<Notices>().fail_to_open(&error),
            },
        );
    }
}
