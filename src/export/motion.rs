//! What to write of a motion.

use std::io;

use super::camera::Camera;
use super::mesh::Mesh;
use super::ros::RosContent;
use super::times::Times;
use crate::formats::{Clock, Format};
use crate::lie::{Motion, TwistAxes};
use crate::robot::JointMotion;

/// What to write of a motion, and how.
pub(crate) struct MotionExport<'a> {
    pub motion: &'a dyn Motion,
    pub times: Times,
    pub clock: Clock,
    /// One of [`Format::WRITABLE`].
    pub format: Format,
    /// For CSV: the axes of the twist and its rate. Without them, the group's convention.
    pub twists: Option<TwistAxes>,
    /// For nerfstudio and `cameras.json`, and for glTF if `is_camera`.
    pub camera: Camera,
    /// For glTF: a camera moves, in place of a mesh.
    pub is_camera: bool,
    /// For glTF: the name of the moving node.
    pub name: &'a str,
    /// For glTF: what moves, with z up. Without it, three coloured axes.
    pub body: Option<&'a Mesh>,
    /// Those of the arm that makes the motion.
    pub joints: Option<&'a JointMotion>,
    pub ros: RosContent,
}

impl MotionExport<'_> {
    pub(super) fn overflow_at(&self, time: f64) -> io::Error {
        let time = self.clock.format(time);
        refusal(format!("the curve's numbers overflow at {time} s"))
    }

    pub(super) fn no_joints_at(&self, time: f64) -> io::Error {
        let time = self.clock.format(time);
        refusal(format!("the joints could not be solved at {time} s"))
    }
}

/// An output that its format cannot hold.
pub(super) fn refusal(cause: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, cause.into())
}
