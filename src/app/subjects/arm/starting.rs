//! Finding how an arm can start: another way to the first key, or other keys.

use bevy::prelude::*;

use super::state::{as_a_start, of_robot};
use crate::app::editing::{Draft, Settings};
use crate::app::history::{History, edit};
use crate::app::jobs::{self, JobKind, Jobs, Stop};
use crate::app::notices::Notices;
use crate::app::panes::{Framing, Panes};
use crate::app::playback::Playback;
use crate::lie::{Group, Motion};
use crate::robot::{self, Arm, JointCurve, Starter};
use crate::scene::{KeySource, Scene};
use crate::spline::{Key, Keys};

pub const SOLVING: JobKind = JobKind {
    label: "Solving the arm",
    stop: Stop::Freely,
};

pub const PICK_AND_PLACE: &str = "Pick-and-place";
pub const FIT: &str = "Bring all keys in";

/// Runs `work` on another thread, and then `finish` unless the scene has been edited in the meantime.
fn solve<T: Send + 'static>(
    world: &mut World,
    work: impl FnOnce() -> T + Send + 'static,
    finish: impl FnOnce(&mut World, T) + Send + 'static,
) {
    let revision = world.resource::<History>().revision();
    world.resource_mut::<Jobs>().cancel(SOLVING);
    let finish = move |world: &mut World, result| {
        if world.resource::<History>().revision() == revision {
            finish(world, result);
        } else {
            let text = "The scene changed while the arm was being solved. Try again.";
            world.resource_mut::<Notices>().warn(text);
        }
    };
    jobs::run(world, SOLVING, |_| work(), finish);
}

fn set_start(world: &mut World, start: &[f64]) {
    let start = as_a_start(start);
    edit(
        world,
        "Change how the arm starts",
        of_robot(|robot| robot.start = start),
    );
    world.resource_mut::<Playback>().go_to(f64::NEG_INFINITY);
}

/// Goes on by `steps` in the list of the ways to reach the first key.
pub fn step_through_ways(world: &mut World, joints: JointCurve, steps: isize) {
    let work = move || {
        let (arm, curve, start) = (joints.arm(), joints.curve(), joints.start());
        let ways = arm.ways_to(&curve.pose(*curve.span().start()));
        let distance = |&way: &usize| arm.distance(&start, &ways[way]);
        let present = (0..ways.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let next = (present as isize + steps).rem_euclid(ways.len() as isize) as usize;
        let text = match ways.len() {
            1 => "No other way to reach the first key was found.".to_owned(),
            count => format!("Way {} of {count} to reach the first key.", next + 1),
        };
        Some((ways[next].clone(), text))
    };
    solve(world, work, |world, found| match found {
        Some((start, text)) => {
            set_start(world, &start);
            world.resource_mut::<Notices>().tell(text);
        }
        None => {
            (world.resource_mut::<Notices>()).warn("The arm has no way to reach the first key.")
        }
    });
}

pub fn find_a_way_that_follows(world: &mut World, joints: JointCurve) {
    let work = move || joints.arm().start_that_follows(joints.curve());
    solve(world, work, |world, found| match found {
        Some(start) => set_start(world, &start),
        None => world.resource_mut::<Notices>().warn(
            "No way of reaching the first key follows the whole curve. Move the keys or the base.",
        ),
    });
}

/// `scene` without what was given in the size and the axes of its old keys.
fn for_new_keys(scene: &Scene) -> Scene {
    Scene {
        keys: KeySource::default(),
        group: match scene.group {
            Group::SO3 => Group::SO3xR3,
            group => group,
        },
        reference: None,
        initial_derivatives: Vec::new(),
        chart_origin: None,
        aim: default(),
        ..scene.clone()
    }
}

fn start_with(world: &mut World, name: &'static str, mut scene: Scene, starter: Starter) {
    scene.keys = KeySource::Listed(starter.keys);
    if let Some(robot) = &mut scene.robot {
        robot.start = as_a_start(&starter.start);
    }
    edit(world, name, |draft| draft.take_scene(scene));
    world.resource_mut::<Panes>().framing = Some(Framing::All);
    world.resource_mut::<Playback>().go_to(f64::NEG_INFINITY);
}

/// Replaces the keys by a motion that `arm` can make.
pub fn pick_and_place(world: &mut World, arm: Arm) {
    let method = world.resource::<Settings>().active_method();
    let scene = Scene {
        name: PICK_AND_PLACE.to_owned(),
        methods: vec![method],
        group: Group::SO3xR3,
        period: None,
        description: String::new(),
        ..for_new_keys(world.resource::<Settings>())
    };
    solve(
        world,
        move || robot::pick_and_place(&arm, method),
        |world, starter| start_with(world, "Start a pick-and-place", scene, starter),
    );
}

/// Moves, shrinks and turns the keys until `arm` can follow them.
pub fn fit_the_keys(world: &mut World, arm: Arm) {
    let draft = Draft::of_world(world);
    let scene = for_new_keys(&draft.scene);
    let settings = scene.clone();
    let work = move || {
        let curve_of = |keys: &[Key]| {
            let keys = settings.complete(Keys::from_keys(settings.group, keys).ok()?);
            keys.ok()?.curve(settings.active_method()).ok()
        };
        robot::fitted_keys(&arm, draft.keys(), &curve_of)
    };
    solve(world, work, |world, fitted| {
        match fitted {
        Some(starter) => {
            start_with(world, "Bring all keys in", scene, starter);
            let text = "All keys were moved, and shrunk or turned as far as needed. Undo puts them back.";
            world.resource_mut::<Notices>().warn(text);
        }
        None => world.resource_mut::<Notices>().warn(
            "The arm cannot follow these keys at any size. A pick-and-place gives it some to start from.",
        ),
    }
    });
}
