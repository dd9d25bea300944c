//! The arm of the open scene, and how its numbers are shown.

use bevy::prelude::*;

use crate::app::curves::{Model, Track};
use crate::app::editing::Draft;
use crate::app::part::Part;
use crate::robot::{Arm, Joint, JointCurve, Robot};

pub fn has_a_robot(model: Res<Model>) -> bool {
    model.scene().robot.is_some()
}

/// The arm that the curves were built for. Poses without positions have none.
pub fn arm_of(model: &Model) -> Option<&Arm> {
    let arm = model.document.try_arm().ok().flatten();
    arm.filter(|_| Part::Linear.is_in(model.group()))
}

pub fn joints_of(track: &Track) -> Option<&JointCurve> {
    track.joints.as_deref()
}

/// The joints' positions at a time of the keys.
pub fn positions_at(joints: &JointCurve, time: f64) -> Vec<f64> {
    joints.estimate(time).iter().map(|jet| jet[0]).collect()
}

/// An edit of the scene's robot.
pub fn of_robot(change: impl FnOnce(&mut Robot) + Send) -> impl FnOnce(&mut Draft) + Send {
    |draft| {
        if let Some(robot) = &mut draft.scene.robot {
            change(robot);
        }
    }
}

/// `positions` with few enough digits for a scene file. They only have to be near a solution.
pub fn as_a_start(positions: &[f64]) -> Vec<f64> {
    let rounded = |position: &f64| (position * 1e3).round() / 1e3 + 0.0;
    positions.iter().map(rounded).collect()
}

/// How a joint's position is shown.
#[derive(Clone, Copy, PartialEq)]
pub struct Unit {
    pub name: &'static str,
    /// What is shown, over what is stored.
    pub factor: f64,
}

impl Unit {
    pub fn of(joint: &Joint) -> Self {
        if joint.slides {
            Self {
                name: "mm",
                factor: 1e3,
            }
        } else {
            Self {
                name: "°",
                factor: 1f64.to_degrees(),
            }
        }
    }

    /// A position in whole units.
    pub fn spell(self, value: f64) -> String {
        let space = if self.name == "°" { "" } else { " " };
        format!(
            "{}{space}{}",
            (value * self.factor).round() + 0.0,
            self.name
        )
    }
}

/// What follows the unit of a position in those of its derivatives, from the position's own on.
pub const PER_TIME: [&str; 3] = ["", "/s", "/s²"];
