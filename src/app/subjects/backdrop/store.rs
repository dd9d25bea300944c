//! The scenery that has been read for the open scene, on other threads.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use bevy::render::renderer::RenderAdapterInfo;

use super::model::{Budget, Model};
use crate::Progress;
use crate::app::editing::Settings;
use crate::app::files::Opened;
use crate::app::jobs::{self, JobKind, Jobs, Stop};
use crate::app::notices::Notices;
use crate::app::stage::Presentation;
use crate::app::wording::quoted;
use crate::formats::ReadError;
use crate::scene::Backdrop;

const READING: JobKind = JobKind {
    label: "Reading the backdrop",
    stop: Stop::Freely,
};

pub enum Loading {
    Reading,
    Ready(Arc<Model>),
    /// With the reason.
    Failed(String),
}

#[derive(Resource, Default, Deref, DerefMut)]
pub struct Store(HashMap<PathBuf, Loading>);

impl Store {
    pub fn model(&self, backdrop: &Backdrop) -> Option<&Arc<Model>> {
        match self.get(&backdrop.path)? {
            Loading::Ready(model) => Some(model),
            _ => None,
        }
    }
}

/// What the panel and the messages call the scenery at `path`.
pub fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

/// The work of reading the scenery at `path`.
pub fn reader(
    world: &World,
    path: &Path,
) -> impl FnOnce(&Progress) -> Result<Model, ReadError> + Send + use<> {
    let is_software = world
        .get_resource::<RenderAdapterInfo>()
        .is_some_and(|adapter| adapter.device_type == wgpu::DeviceType::Cpu);
    let budget = if is_software && !world.contains_resource::<Presentation>() {
        Budget::SOFTWARE
    } else {
        Budget::FULL
    };
    let backdrop = Backdrop::new(path);
    move |progress| Ok(Model::new(backdrop.read(progress)?, budget))
}

/// Keeps what was read from `path`, and says what of it is left out.
pub fn keep(world: &mut World, path: PathBuf, model: Model) {
    if !model.notes.is_empty() {
        let text = format!("{}: {}.", name_of(&path), model.notes.join("; "));
        if world.contains_resource::<Presentation>() {
            report(world, text);
        } else {
            world.resource_mut::<Notices>().warn(text);
        }
    }
    let ready = Loading::Ready(Arc::new(model));
    world.resource_mut::<Store>().insert(path, ready);
}

/// Adds to the failure on show, so that each of several files is named.
fn report(world: &mut World, text: String) {
    let mut notices = world.resource_mut::<Notices>();
    let earlier = notices
        .failure
        .take()
        .filter(|earlier| *earlier != quoted(&text));
    notices.fail(earlier.map_or(text.clone(), |earlier| format!("{earlier}\n{text}")));
}

pub fn start_afresh(_: On<Opened>, mut store: ResMut<Store>) {
    store.clear();
}

/// Reads the files of the backdrops on show, one after the other, and forgets those that the scene has lost.
pub fn follow_the_scene(world: &mut World) {
    while world.resource::<Jobs>().running(READING).is_none() {
        let next = world.resource_scope(|world, mut store: Mut<Store>| {
            let backdrops = &world.resource::<Settings>().backdrop;
            store.retain(|path, _| backdrops.iter().any(|backdrop| backdrop.path == *path));
            for loading in store.values_mut() {
                if matches!(loading, Loading::Reading) {
                    *loading = Loading::Failed("Its reading was stopped.".to_owned());
                }
            }
            let mut shown = backdrops.iter().filter(|backdrop| !backdrop.hidden);
            let path = &shown.find(|own| !store.contains_key(&own.path))?.path;
            store.insert(path.clone(), Loading::Reading);
            Some(path.clone())
        });
        let Some(path) = next else { return };
        let read = reader(world, &path);
        jobs::run(world, READING, read, |world, read| match read {
            Ok(model) => keep(world, path, model),
            Err(error) => {
                report(world, error.statement());
                let failed = Loading::Failed(error.statement());
                world.resource_mut::<Store>().insert(path, failed);
            }
        });
    }
}
