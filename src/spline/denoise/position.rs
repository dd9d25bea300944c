//! The smoothed path of the body's origin.

use super::flat::{Quintic, Smoother};
use crate::lie::{Group, LieGroup, Pose, Se3, Twist, Vector};

/// A screw is followed if it leaves less than this share of the squares that the straight line leaves.
const SCREW_GAIN: f64 = 0.25;

/// In m/s². Less is not worth a word, however jerky.
const NOTICEABLE_ACCELERATION: f64 = 0.05;

#[derive(Clone, Debug)]
pub(super) struct Positions {
    /// The path, or what it differs from the screw's by.
    pub spline: Quintic<3>,
    screw: Option<Screw>,
    pub noise: f64,
    pub reach: f64,
    pub is_jerky: bool,
}

impl Positions {
    /// On SE(3) the straightest path is a screw, so one that is nearly a screw is smoothed towards that.
    pub fn smoothed(group: Group, smoother: Smoother, times: &[f64], poses: &[Pose]) -> Self {
        let screw = (group == Group::SE3)
            .then(|| Screw::along(times, poses))
            .flatten();
        let value = |(&time, pose): (&f64, &Pose)| off_the_screw(screw.as_ref(), time, pose).into();
        let values: Vec<[f64; 3]> = times.iter().zip(poses).map(value).collect();
        let smoothed = smoother.smooth(times, &values);
        Self {
            is_jerky: smoothed
                .jerky_acceleration(times)
                .is_some_and(|size| size > NOTICEABLE_ACCELERATION),
            spline: smoothed.spline,
            screw,
            noise: smoothed.noise,
            reach: smoothed.reach,
        }
    }

    /// The position, and its first `N` derivatives in world axes.
    pub fn jet<const N: usize>(&self, time: f64) -> (Vector, [Vector; N]) {
        let piece = self.spline.piece(time);
        let mut position = Vector::from(piece.at(time, 0));
        let mut derivatives = std::array::from_fn(|k| Vector::from(piece.at(time, k + 1)));
        if let Some(screw) = &self.screw {
            let (pose, mut in_body_axes) = (screw.pose(time), screw.twist.linear);
            position += pose.translation.vector;
            for derivative in &mut derivatives {
                *derivative += pose.rotation * in_body_axes;
                in_body_axes = screw.twist.angular.cross(&in_body_axes);
            }
        }
        (position, derivatives)
    }

    /// How far each of `poses`, at increasing `times`, is from the path.
    pub fn distances(&self, times: &[f64], poses: &[Pose]) -> Vec<f64> {
        let distance = |((&time, pose), value): ((&f64, &Pose), [f64; 3])| {
            (off_the_screw(self.screw.as_ref(), time, pose) - Vector::from(value)).norm()
        };
        let values = self.spline.values(times);
        times.iter().zip(poses).zip(values).map(distance).collect()
    }
}

/// What the spline is to follow of `pose`: its position, less that of the `screw` if there is one.
fn off_the_screw(screw: Option<&Screw>, time: f64, pose: &Pose) -> Vector {
    pose.translation.vector - screw.map_or(Vector::zeros(), |screw| screw.position(time))
}

/// A motion with a constant twist on SE(3).
#[derive(Clone, Debug)]
struct Screw {
    start_time: f64,
    start: Pose,
    twist: Twist,
}

impl Screw {
    /// The one with the poses' mean twist, if it is much nearer to them than the straight line is.
    fn along(times: &[f64], poses: &[Pose]) -> Option<Self> {
        let last = times.len() - 1;
        let duration = times[last] - times[0];
        let steps = poses
            .windows(2)
            .map(|pair| Se3.difference(&pair[0], &pair[1]));
        let screw = Self {
            start_time: times[0],
            start: poses[0],
            twist: steps.fold(Twist::ZERO, |sum, step| sum + step) / duration,
        };
        let [first, end] = [0, last].map(|pose| poses[pose].translation.vector);
        let squares = |path: &dyn Fn(f64) -> Vector| -> f64 {
            let apart = times
                .iter()
                .zip(poses)
                .map(|(&time, pose)| pose.translation.vector - path(time));
            apart.map(|apart| apart.norm_squared()).sum()
        };
        let straight = squares(&|time| first.lerp(&end, (time - times[0]) / duration));
        (squares(&|time| screw.position(time)) < SCREW_GAIN * straight).then_some(screw)
    }

    fn pose(&self, time: f64) -> Pose {
        self.start * Se3.exp(&(self.twist * (time - self.start_time)))
    }

    fn position(&self, time: f64) -> Vector {
        self.pose(time).translation.vector
    }
}
