//! The sizes at which things are drawn, which follow the scene's but hold still during edits.

use bevy::prelude::*;

use super::Model;
use crate::app::editing::History;
use crate::lie::{Twist, Vector};

/// A ball that holds some points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) struct Extent {
    pub centre: Vector,
    pub radius: f64,
}

impl Extent {
    /// The ball around `points`, or `None` without any. A single place gets the radius `fallback`.
    pub fn around(points: impl IntoIterator<Item = Vector>, fallback: f64) -> Option<Self> {
        let (low, high) = points
            .into_iter()
            .map(|point| (point, point))
            .reduce(|(low, high), (point, _)| (low.inf(&point), high.sup(&point)))?;
        let radius = 0.5 * (high - low).norm();
        Some(Self { centre: low.lerp(&high, 0.5), radius: if radius > 1e-9 { radius } else { fallback } })
    }
}

impl Default for Extent {
    fn default() -> Self {
        Self { centre: Vector::zeros(), radius: 3.0 }
    }
}

impl Model {
    /// The points that a view of everything should hold. Runaway curves are left to leave it.
    pub fn landmarks(&self) -> impl Iterator<Item = Vector> {
        let curves = self
            .tracks
            .iter()
            .filter(|track| track.is_tame())
            .flat_map(|track| &track.samples)
            .map(|sample| &sample.pose);
        let poses =
            self.keys().iter().map(|key| &key.pose).chain(self.reference.iter().map(|(_, pose)| pose)).chain(curves);
        poses.map(|pose| pose.translation.vector)
    }

    pub fn extent(&self) -> Extent {
        if self.is_on_sphere() {
            return Extent { centre: Vector::zeros(), radius: 1.0 };
        }
        Extent::around(self.landmarks(), Extent::default().radius).unwrap_or_default()
    }
}

#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::app) struct Scales {
    /// Its centre is the origin of what the GPU draws, which keeps single precision exact enough anywhere.
    pub extent: Extent,
    /// Metres of arrow for each unit of velocity, of acceleration, and of a rod's load: angular, then linear.
    pub velocity: [f64; 2],
    pub acceleration: [f64; 2],
    pub load: [f64; 2],
    /// What the scales were chosen for; `None` asks for new ones.
    chosen_for: Option<(u64, bool)>,
}

impl Scales {
    /// Where the GPU draws `point`.
    pub fn on_display(&self, point: Vector) -> Vec3 {
        Vec3::from_array((point - self.extent.centre).cast().into())
    }

    fn of(model: &Model) -> Self {
        let (extent, legs) = (model.extent(), model.keys().len().max(2) as f64 - 1.0);
        let step = Some((model.span().end() - model.span().start()) / legs).filter(|step| *step > 0.0).unwrap_or(1.0);
        let arrow = extent.radius * if model.is_on_sphere() { 1.25 } else { 0.24 };
        let typical = |part: fn(&Twist) -> f64, least: f64| {
            (model.twists.iter().map(|twist| part(twist).powi(2)).sum::<f64>() / model.twists.len().max(1) as f64)
                .sqrt()
                .max(least)
        };
        let speeds = [
            typical(|twist| twist.angular.norm(), 0.5 / step),
            typical(|twist| twist.linear.norm(), extent.radius / legs / step),
        ];
        let load = model.rod().map_or([1.0; 2], |rod| {
            let bending = rod.base_stiffness().map_or(1.0, |stiffness| stiffness.angular.yz().min());
            let wrench = model.equilibrium().map_or(Twist::ZERO, |shape| shape.wrench(rod.length));
            [wrench.angular.norm().max(bending / rod.length), wrench.linear.norm().max(bending / rod.length.powi(2))]
                .map(|size| 0.25 * rod.length / size)
        });
        Self {
            extent,
            velocity: [0.8 * arrow / speeds[0], arrow / speeds[1]],
            acceleration: speeds.map(|speed| arrow * step / speed),
            load,
            chosen_for: Some((model.generation, model.is_on_sphere())),
        }
    }
}

/// Takes new scales between gestures, once the old ones no longer suit the scene.
pub(super) fn follow(mut scales: ResMut<Scales>, model: Res<Model>, history: Res<History>) {
    if history.in_gesture() || scales.chosen_for.is_some_and(|(generation, _)| generation == model.generation) {
        return;
    }
    let new = Scales::of(&model);
    let sizes =
        |scales: &Scales| [[scales.extent.radius; 2], scales.velocity, scales.acceleration, scales.load].concat();
    let alike = sizes(&scales).iter().zip(sizes(&new)).all(|(old, new)| (0.4..2.5).contains(&(new / old)));
    let near = (new.extent.centre - scales.extent.centre).norm() < 10.0 * new.extent.radius;
    let same_kind = scales.chosen_for.is_some_and(|(_, on_sphere)| on_sphere == model.is_on_sphere());
    *scales = if alike && near && same_kind { Scales { chosen_for: new.chosen_for, ..*scales } } else { new };
}
