//! When the curves are built, on which thread, and how they reach their entities.

use std::sync::Arc;
use std::time::Duration;

use bevy::prelude::*;

use super::build::{Built, Recipe, Request, build};
use super::model::Model;
use super::retime;
use super::sampling;
use super::track::{Track, TrackOrder};
use crate::Progress;
use crate::app::editing::{
    Draft, KeyIndex, KeyOrder, Keyframe, Selected, Settings, ViewSettings, set_sampled_keys,
};
use crate::app::jobs::{self, JobKind, Jobs, Stop};
use crate::lie::Sample;
use crate::scene::Document;

/// The most selected keys that show their acceleration.
const MAX_ACCELERATIONS: usize = 12;

/// After a rebuild this quick, moving keys will be quick too, and is not worth handing to a thread.
const QUICK: Duration = Duration::from_millis(12);

const REBUILDING: JobKind = JobKind {
    label: "Computing",
    stop: Stop::WithTheScene,
};

/// The metres that one point of the screen covers, which decides how finely the curves are sampled.
#[derive(Resource, Default)]
pub struct PointSize(pub f64);

/// What has changed, by how well the last rebuild foretells the cost of the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    /// The keys' numbers, or the [`Recipe`].
    Values,
    /// Anything else. A file may have to be read, or a solver run.
    Structure,
}

/// What the next rebuild has to catch up with.
#[derive(Resource, Default)]
pub struct Backlog {
    change: Option<Change>,
    recipe: Option<Recipe>,
    /// A document that already has the reference which the scene is about to name.
    head_start: Option<Arc<Document>>,
    spare: Vec<Vec<Sample>>,
}

/// Drops the curves of a scene that `document` replaces.
pub fn start_afresh(world: &mut World, document: Document) {
    for track in std::mem::take(&mut world.resource_mut::<TrackOrder>().0) {
        world.despawn(track);
    }
    let (document, generation) = (Arc::new(document), world.resource::<Model>().generation + 1);
    world.insert_resource(Model {
        generation,
        ..Model::unbuilt(document.clone())
    });
    world.insert_resource(Backlog {
        change: Some(Change::Structure),
        head_start: Some(document),
        ..default()
    });
}

/// Has the next rebuild take its reference from `document`, which has just been read.
pub fn continue_from(world: &mut World, document: Document) {
    let mut backlog = world.resource_mut::<Backlog>();
    (backlog.change, backlog.head_start) = (Some(Change::Structure), Some(Arc::new(document)));
}

/// Rebuilds the curves if a keyframe, the settings or the [`Recipe`] changed. The old ones stay on view
/// for as long as that takes.
pub fn rebuild(
    world: &mut World,
    changed: &mut QueryState<(), Changed<Keyframe>>,
    selected: &mut QueryState<&KeyIndex, With<Selected>>,
) {
    let mut accelerations_at: Vec<usize> = selected
        .iter(world)
        .map(|index| index.0)
        .chain([0])
        .collect();
    accelerations_at.sort_unstable();
    accelerations_at.truncate(1 + MAX_ACCELERATIONS);
    let view = world.resource::<ViewSettings>();
    let recipe = Recipe {
        baseline: view.baseline,
        hidden: view.hidden.clone(),
        magnify: view.magnify,
        accelerations_at,
        tolerance: sampling::tolerance(world.resource::<PointSize>().0),
    };
    // Keys that are taken from the reference come out of a rebuild, and do not go into one.
    let keys_count = world.resource::<Settings>().keys_are_listed();
    let reordered = keys_count && world.is_resource_changed::<KeyOrder>();
    let change = if reordered || world.is_resource_changed::<Settings>() {
        Some(Change::Structure)
    } else {
        let moved = keys_count && changed.iter(world).next().is_some();
        (moved || world.resource::<Backlog>().recipe.as_ref() != Some(&recipe))
            .then_some(Change::Values)
    };
    let mut backlog = world.resource_mut::<Backlog>();
    backlog.change = backlog.change.max(change);
    let Some(change) = backlog.change else { return };

    let mut model = world.resource_mut::<Model>();
    model.is_current = false;
    if reordered {
        // They would be shown at other keys than their own.
        model.twists.clear();
        model.accelerations.clear();
    }
    let is_quick = change == Change::Values && model.rebuild_time < QUICK;
    if world.resource::<Jobs>().running(REBUILDING).is_some() {
        return;
    }
    let request = request(world, recipe, change);
    // The last rebuild may have been quick only because it took its timing over.
    let solves_timing =
        request.timings.is_empty() && retime::is_costly(world, request.scene.timing);
    if is_quick && !solves_timing {
        show(world, build(request, &Progress::default()));
    } else {
        jobs::run(
            world,
            REBUILDING,
            move |progress| build(request, progress),
            show,
        );
    }
}

/// Takes up the backlog.
fn request(world: &mut World, recipe: Recipe, change: Change) -> Request {
    let scene = Draft::scene_of(world);
    let emptied = Backlog {
        recipe: Some(recipe.clone()),
        ..default()
    };
    let Backlog {
        head_start, spare, ..
    } = std::mem::replace(&mut *world.resource_mut(), emptied);
    let model = world.resource::<Model>();
    let outline = (head_start.is_none() && model.scene().has_reference_of(&scene))
        .then(|| model.reference.clone());
    let is_unchanged = change == Change::Values && scene.keys == model.scene().keys;
    Request {
        timings: retime::to_take_over(world, &scene, is_unchanged),
        scene,
        recipe,
        previous: head_start.unwrap_or_else(|| model.document.clone()),
        outline,
        spare,
    }
}

/// Puts what was built into the model and the tracks' entities.
fn show(
    world: &mut World,
    Built {
        model,
        tracks,
        sampled_keys,
        is_empty,
    }: Built,
) {
    let mut left_over = std::mem::take(&mut world.resource_mut::<TrackOrder>().0);
    let (mut order, mut spare) = (Vec::new(), Vec::new());
    for mut track in tracks {
        let is_its = |&entity: &Entity| {
            world
                .get::<Track>(entity)
                .is_some_and(|old| old.method == track.method)
        };
        let entity = left_over
            .iter()
            .position(is_its)
            .map(|at| left_over.swap_remove(at));
        let Some(mut old) = entity.and_then(|entity| world.get_mut::<Track>(entity)) else {
            order.push(world.spawn(track).id());
            continue;
        };
        let samples = std::mem::take(&mut old.samples);
        if track.motion.is_none() && !is_empty {
            (track.times, track.samples) = (old.times.clone(), samples);
        } else {
            spare.push(samples);
        }
        *old = track;
        order.extend(entity);
    }
    for entity in left_over {
        world.despawn(entity);
    }
    world.resource_mut::<TrackOrder>().0 = order;

    // An edit made in the meantime may have given the scene other keys.
    if let Some(keys) =
        sampled_keys.filter(|_| world.resource::<Settings>().keys == model.scene().keys)
    {
        set_sampled_keys(world, &keys);
    }
    world.resource_mut::<Backlog>().spare = spare;
    let is_current = is_current(world);
    let mut shown = world.resource_mut::<Model>();
    *shown = Model {
        generation: shown.generation + 1,
        is_current,
        ..model
    };
}

/// Whether the tracks are those of the open scene, with their own timings.
fn is_current(world: &World) -> bool {
    world.resource::<Backlog>().change.is_none()
        && world.resource::<Jobs>().running(REBUILDING).is_none()
        && retime::lagging(world).next().is_none()
}

/// Has another thread find the timings that lag. No frame waits for it.
pub fn catch_up_on_timing(world: &mut World) {
    retime::start(world, |world| {
        let is_current = is_current(world);
        let mut model = world.resource_mut::<Model>();
        (model.generation, model.is_current) = (model.generation + 1, is_current);
    });
}
