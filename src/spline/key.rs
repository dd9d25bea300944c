//! One key.

use super::{Turns, Velocity};
use crate::builders::builders;
use crate::lie::{Pose, Twist, Vector};

/// A pose at a time, and what else is known there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Key {
    /// In seconds, or in metres along a rod.
    pub time: f64,
    /// Where the body is.
    pub pose: Pose,
    /// A camera's vertical field of view here; `None` is that of its lens.
    pub fov_degrees: Option<f64>,
    /// How its twist is chosen.
    pub velocity: Velocity,
    /// Under the fastest timing, the seconds for which the body waits here.
    pub dwell: f64,
    /// Under the fastest timing, a limit on the speed from here to the next key, in m/s.
    pub speed_limit: Option<f64>,
    /// The twist's rate, for the methods that take one; `None` is automatic.
    pub acceleration: Option<Twist>,
    /// Revolutions on the way from the previous key. Those of the first key count only in a closed curve.
    pub turns: Option<Turns>,
    /// What the body looks at here, in place of the position of [`Aim::Target`](super::Aim::Target).
    pub target: Option<Vector>,
}

builders! {
    Key {
        with_fov_degrees(fov_degrees: f64);
        with_velocity(velocity: Velocity);
        with_dwell(dwell: f64);
        with_speed_limit(speed_limit: f64);
        with_acceleration(acceleration: Twist);
        with_turns(turns: Turns);
        with_target(target: impl Into<Vector>) => Some(target.into());
    }
}

impl Key {
    /// A bare pose.
    pub fn new(time: f64, pose: Pose) -> Self {
        Self {
            time,
            pose,
            fov_degrees: None,
            velocity: Velocity::Automatic,
            dwell: 0.0,
            speed_limit: None,
            acceleration: None,
            turns: None,
            target: None,
        }
    }
}
