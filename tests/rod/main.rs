//! Cosserat rods: the solver, and splines through their sections.

#[path = "../support/mod.rs"]
mod support;

mod beams;
mod branches;
mod denoised;
mod equations;
mod failures;
mod loads;
mod measured;
#[path = "../support/noisy.rs"]
mod noisy;
mod paper;
mod reconstruction;
mod sensors;
mod stability;
mod steering;
mod tendons;

use twistline::lie::{Motion, Pose, Twist, Vector};
use twistline::rod::{Axes, End, Equilibrium, Material, Rod, Section};
use twistline::scene::{Reference, Scene};

const SHIPPED: [&str; 8] = [
    "two-point",
    "two-point-rectangular",
    "5-keys",
    "10-keys",
    "flat",
    "flat-varying",
    "cable",
    "soft-arm",
];

fn scene(path: &str) -> Scene {
    std::fs::read_to_string(support::repository(path))
        .unwrap()
        .parse()
        .unwrap()
}

fn rod_of(scene: Scene) -> Rod {
    let Some(Reference::Rod(rod)) = scene.reference else {
        panic!("{} has no rod", scene.name)
    };
    rod
}

fn shipped_scene(name: &str) -> Scene {
    scene(&format!("scenes/rod-{name}.ron"))
}

fn shipped_rod(name: &str) -> Rod {
    rod_of(shipped_scene(name))
}

fn reference_rod(name: &str) -> Rod {
    rod_of(scene(&format!("tests/reference/rods/{name}.ron")))
}

/// A round rod of unit length and bending stiffness that hardly stretches or shears.
fn elastica(end: End) -> Rod {
    let mut rod = Rod::new(1.0, Section::Circle { radius: 0.01 });
    rod.stiffness = Some(Twist::new([0.8, 1.0, 1.0], [1e10; 3]));
    rod.end = end;
    rod
}

/// The same under a weight per length.
fn heavy(end: End, weight: impl Into<Vector>) -> Rod {
    let mut rod = elastica(end);
    rod.section = Section::Rectangle {
        width: 1.0,
        height: 1.0,
    };
    rod.material = Some(Material::new(1.0, 1.0, 1.0));
    rod.gravity = weight.into();
    rod
}

fn tip_load(moment: impl Into<Vector>, force: impl Into<Vector>, axes: Axes) -> End {
    End::TipLoad {
        moment: moment.into(),
        force: force.into(),
        axes,
    }
}

fn tip_force(force: impl Into<Vector>) -> End {
    tip_load([0.0; 3], force, Axes::World)
}

fn clamp(pose: Pose) -> End {
    End::TipPose {
        position: pose.translation.vector,
        rotation: pose.rotation,
    }
}

/// A clamp in line with the base.
fn clamp_at(distance: f64) -> End {
    clamp(Pose::translation(distance, 0.0, 0.0))
}

fn tip(shape: &Equilibrium) -> Pose {
    shape.pose(shape.rod().length)
}

/// The position at a share of the length.
fn point(shape: &Equilibrium, share: f64) -> Vector {
    shape.pose(share * shape.rod().length).translation.vector
}

/// The largest distance between two shapes.
fn distance(a: &Equilibrium, b: &Equilibrium) -> f64 {
    (0..=20)
        .map(|index| f64::from(index) / 20.0)
        .map(|at| (point(a, at) - point(b, at)).norm())
        .fold(0.0, f64::max)
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, relative: f64) {
    assert!(
        (actual - expected).abs() <= relative * expected.abs(),
        "{actual} is not {expected}"
    );
}
