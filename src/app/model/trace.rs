//! The points of a moving body whose paths are drawn.

use super::Model;
use crate::lie::{Pose, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::app) enum Trace {
    Origin,
    /// The tip of a body axis, on the unit sphere.
    AxisTip(usize),
}

impl Trace {
    #[inline]
    pub fn point(self, pose: &Pose) -> Vector {
        match self {
            Self::Origin => pose.translation.vector,
            Self::AxisTip(axis) => pose.rotation * Vector::ith(axis, 1.0),
        }
    }
}

impl Model {
    pub fn traces(&self) -> impl Iterator<Item = Trace> + Clone + use<> {
        let traces: &[Trace] = if self.is_on_sphere() {
            &[Trace::AxisTip(0), Trace::AxisTip(1), Trace::AxisTip(2)]
        } else {
            &[Trace::Origin]
        };
        traces.iter().copied()
    }
}
