//! How the shared parts of the window picture and name a motion.
//!
//! The defaults are those of a body that moves in time. A subject changes what differs for its
//! scenes, so that nothing else has to ask what kind of scene is open.

use bevy::prelude::*;

use super::extent::Extent;
use super::part::Part;
use crate::lie::{Pose, Vector};

#[derive(Resource, Default)]
pub struct Conventions {
    pub space: Space,
    pub words: Words,
    pub strokes: Strokes,
    /// Points that belong to the scene's room, besides its keys and curves.
    pub landmarks: Vec<Vector>,
}

/// A point of a moving body whose path is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trace {
    Origin,
    /// The tip of a unit axis that only turns.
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

/// Where in the picture a pose is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Space {
    pub traces: &'static [Trace],
    /// The ball at whose centre every pose is drawn, if poses do not travel.
    pub pinned_to: Option<Extent>,
    /// The length of the longest velocity arrow, as a share of the scene's radius.
    pub arrow_length: f64,
}

impl Default for Space {
    fn default() -> Self {
        Self {
            traces: &[Trace::Origin],
            pinned_to: None,
            arrow_length: 0.27,
        }
    }
}

impl Space {
    pub fn place(&self, pose: &Pose) -> Vector {
        self.pinned_to
            .map_or(pose.translation.vector, |ball| ball.centre)
    }

    /// The points that stand for `pose`.
    pub fn points(&self, pose: Pose) -> impl Iterator<Item = Vector> + use<> {
        self.traces.iter().map(move |trace| trace.point(&pose))
    }

    pub fn poses_travel(&self) -> bool {
        self.pinned_to.is_none()
    }
}

pub struct Words {
    /// The name of the curves' parameter.
    pub parameter: &'static str,
    pub unit: &'static str,
    /// What the scene's reference is called, after "the".
    pub reference: &'static str,
    /// What the status bar says while nothing is pointed at.
    pub hint: &'static str,
    /// What the viewport says while the scene has no keys.
    pub first_step: Option<&'static str>,
    /// What a reader must know of the errors in a legend.
    pub caveat: Option<&'static str>,
    /// The part of a twist that says most about a curve, where one figure must do.
    pub telling_part: Part,
}

impl Default for Words {
    fn default() -> Self {
        Self {
            parameter: "Time",
            unit: "s",
            reference: "reference",
            hint: "Drag a key or an arrow's tip · drag elsewhere to orbit · right-drag pans · double-click adds a key · right-click for a menu · Space plays · F1 for more",
            first_step: Some("Double-click the ground, or press A, to add the first key."),
            caveat: None,
            telling_part: Part::Linear,
        }
    }
}

/// Which lines are drawn, and how.
pub struct Strokes {
    /// The first curve of each pane is a solid, and the others are lines in front of it.
    pub solid_leader: bool,
    pub reference: bool,
    /// The first curve of each pane is thicker than the others.
    pub thick_leader: bool,
    /// Lines fade where they pass behind the origin.
    pub fade_behind: bool,
    /// The straight pieces that make one side of a control polygon.
    pub pieces_to_a_side: u32,
    /// How far what is drawn reaches out from the curves, in metres.
    pub girth: f64,
}

impl Default for Strokes {
    fn default() -> Self {
        Self {
            solid_leader: false,
            reference: true,
            thick_leader: true,
            fade_behind: false,
            pieces_to_a_side: 1,
            girth: 0.0,
        }
    }
}
