//! Evaluates an aimed curve.

use std::collections::BTreeMap;

use super::gaze::Gaze;
use super::germ::Germ;
use super::line::{Path, Sight, Viewing, constant, horizontal};
use crate::lie::{Jet, LieGroup, Pose, Rotation, Twist, Vector};

/// Within this share of a segment from a root, the direction comes from its [`Germ`]. Further out, round-off in the
/// line itself costs the twist's rate less than 1e-6.
pub(super) const REACH: f64 = 1e-3;

/// A time at which the line or its bearing vanishes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub time: f64,
    pub line: Germ,
    pub bearing: Option<Germ>,
}

/// What a segment needs besides its line of sight.
#[derive(Clone, Debug, Default)]
pub(super) struct Exceptions {
    pub roots: Vec<Root>,
    /// In place of a line that vanishes throughout.
    pub held_line: Option<Vector>,
    /// In place of a bearing that does.
    pub held_bearing: Option<Vector>,
}

#[derive(Clone, Debug)]
pub(in crate::spline) struct Aimed {
    pub sight: Sight,
    /// From the body's axes to those of one that looks along x, with z up.
    mount: Rotation,
    /// By segment. Most have none.
    pub(super) exceptions: BTreeMap<usize, Exceptions>,
    /// The times of the flips that the curve's warnings name or count, in order.
    pub flips: Vec<f64>,
    /// The first of those that is between two segments, and so takes no time.
    pub first_jump: Option<f64>,
}

impl Aimed {
    pub(super) fn new(sight: Sight) -> Self {
        let looks_along = sight.aim.looks_along().unwrap_or_default();
        Self {
            sight,
            mount: looks_along.facing(Vector::x()),
            exceptions: BTreeMap::new(),
            flips: Vec::new(),
            first_jump: None,
        }
    }

    /// The jet at `time`, clamped to `segment`.
    #[inline(never)]
    pub fn jet<const N: usize>(&self, path: &dyn Path, segment: usize, time: f64) -> Jet<Pose, N> {
        let [start, end] = path.ends_of(segment);
        let time = time.clamp(start, end);
        let viewing = self.sight.at(path, segment, time, N);
        let level = self.gaze(path, segment, time, &viewing).turning::<N>();
        let to_body = self.mount.inverse();
        let turning = Jet {
            value: level.value * self.mount,
            derivatives: level
                .derivatives
                .map(|twist| Twist::turning(to_body * twist.angular)),
        };
        let travel = Jet {
            value: Pose::from(viewing.position[0]),
            derivatives: std::array::from_fn(|k| {
                Twist::new(Vector::zeros(), viewing.position[k + 1])
            }),
        };
        path.group().compose_jets(&travel, &turning)
    }

    pub(super) fn gaze(
        &self,
        path: &dyn Path,
        segment: usize,
        time: f64,
        viewing: &Viewing,
    ) -> Gaze {
        let mut gaze = Gaze {
            line: viewing.line,
            bearing: viewing.line.map(horizontal),
        };
        let Some(exceptions) = self.exceptions.get(&segment) else {
            return gaze;
        };
        let [start, end] = path.ends_of(segment);
        let is_near = |root: &&Root| (time - root.time).abs() <= REACH * (end - start);
        if let Some(root) = exceptions.roots.iter().find(is_near) {
            let (elapsed, is_before) = (time - root.time, time < root.time || root.time == end);
            gaze.line = root.line.at(elapsed, is_before);
            if let Some(bearing) = root.bearing {
                gaze.bearing = bearing.at(elapsed, is_before);
            }
        }
        Gaze {
            line: exceptions.held_line.map_or(gaze.line, constant),
            bearing: exceptions.held_bearing.map_or(gaze.bearing, constant),
        }
    }
}
