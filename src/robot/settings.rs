//! What a scene says about its arm.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::error::ArmError;
use crate::builders::builders;
use crate::lie::Pose;
use crate::notation::{self, is_default};
use crate::spline::USABLE_LIMITS;

/// An arm's file, where it stands, and what it may do.
///
/// A list is empty, or has a number for each moving joint from the base to the tip, in radians or metres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Robot {
    /// In a scene file, relative to that file. It may also be [`BUILT_IN`](Self::BUILT_IN).
    pub urdf: PathBuf,
    /// The link that follows the keys; by default the end of the longest chain.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tip: Option<String>,
    /// The pose of the root link in the world.
    #[serde(default, skip_serializing_if = "is_default", with = "notation")]
    pub base: Pose,
    /// The keys' frame, in the tip link.
    #[serde(default, skip_serializing_if = "is_default", with = "notation")]
    pub tool: Pose,
    /// The joints near which the first pose is solved.
    #[serde(default, skip_serializing_if = "is_default", with = "notation")]
    pub start: Vec<f64>,
    /// The joints' speed limits; by default the URDF's.
    #[serde(default, skip_serializing_if = "is_default", with = "notation")]
    pub joint_speed: Vec<f64>,
    /// The joints' acceleration limits; by default the URDF's, which seldom has any.
    #[serde(default, skip_serializing_if = "is_default", with = "notation")]
    pub joint_acceleration: Vec<f64>,
    /// The joints' jerk limits; by default the URDF's, which seldom has any.
    #[serde(default, skip_serializing_if = "is_default", with = "notation")]
    pub joint_jerk: Vec<f64>,
    /// The turn about the tool's z axis does not matter.
    #[serde(default, skip_serializing_if = "is_default")]
    pub free_spin: bool,
}

builders! {
    Robot {
        with_tip(tip: &str) => Some(tip.to_owned());
        with_base(base: Pose);
        with_tool(tool: Pose);
        with_start(start: impl Into<Vec<f64>>);
        with_joint_speed(joint_speed: impl Into<Vec<f64>>);
        with_joint_acceleration(joint_acceleration: impl Into<Vec<f64>>);
        with_joint_jerk(joint_jerk: impl Into<Vec<f64>>);
        with_free_spin(free_spin: bool);
    }
}

impl Robot {
    /// In place of a file's name: a six-joint arm with a gripper, which comes with Twistline.
    pub const BUILT_IN: &str = "built-in:arm.urdf";

    /// How the names of robots' files end.
    #[cfg(feature = "app")]
    pub(crate) const EXTENSIONS: &[&str] = &["urdf", "xacro"];

    /// The arm in the file `urdf`, at the origin.
    pub fn new(urdf: impl Into<PathBuf>) -> Self {
        Self {
            urdf: urdf.into(),
            tip: None,
            base: Pose::identity(),
            tool: Pose::identity(),
            start: Vec::new(),
            joint_speed: Vec::new(),
            joint_acceleration: Vec::new(),
            joint_jerk: Vec::new(),
            free_spin: false,
        }
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.urdf == Path::new(Self::BUILT_IN)
    }

    /// The lists of limits, by their fields' names.
    pub(super) fn limits(&self) -> [(&'static str, &[f64]); 3] {
        [
            ("joint_speed", &self.joint_speed),
            ("joint_acceleration", &self.joint_acceleration),
            ("joint_jerk", &self.joint_jerk),
        ]
    }

    /// Refuses limits that no arm could have.
    pub(crate) fn check(&self) -> Result<(), ArmError> {
        for (field, limits) in self.limits() {
            if let Some(&value) = limits.iter().find(|limit| !USABLE_LIMITS.contains(limit)) {
                return Err(ArmError::BadLimit { field, value });
            }
        }
        Ok(())
    }
}
