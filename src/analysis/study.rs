//! The convergence of several methods on one reference.

use super::convergence::{Convergence, Sensing, Slope};
use super::error::Deviation;
use crate::formats::Recording;
use crate::lie::{Group, Motion};
use crate::scene::{Document, DocumentError};
use crate::spline::{Method, Velocity};

/// An error of fewer radians or metres is not called divergence, however it has grown.
const NOTICEABLE: f64 = 1e-4;

/// A segment spans at least so many steps of a recording, or its error would be measured on too few poses.
const FEWEST_STEPS: usize = 4;

/// How the keys come closer together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refinement {
    /// See [`Convergence::by_key_count`].
    KeyCount,
    /// See [`Convergence::by_segment_length`].
    SegmentLength,
}

/// What an error does as the keys come closer.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Trend {
    /// It falls as the segments' length to this power.
    Order(f64),
    /// It grows.
    Diverges,
    /// It is round-off, or it does not fall along a line.
    Unclear,
}

/// One method's part of a [`ConvergenceStudy`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MethodConvergence {
    /// The method.
    pub method: Method,
    /// Its errors.
    pub convergence: Convergence,
}

impl MethodConvergence {
    /// What its rotation error does.
    pub fn rotation_trend(&self) -> Trend {
        self.trend(self.convergence.rotation.as_ref(), |error| error.rotation)
    }

    /// What its position error does.
    pub fn position_trend(&self) -> Trend {
        self.trend(self.convergence.position.as_ref(), |error| error.position)
    }

    fn trend(&self, slope: Option<&Slope>, part: fn(Deviation) -> f64) -> Trend {
        match (slope, &self.convergence.points[..]) {
            (Some(slope), _) => Trend::Order(slope.order),
            (None, [first, .., last]) if part(last.error) > part(first.error).max(NOTICEABLE) => {
                Trend::Diverges
            }
            _ => Trend::Unclear,
        }
    }
}

/// How fast the errors of some methods fall as their keys come closer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ConvergenceStudy {
    /// The reference's group.
    pub group: Group,
    /// How the keys come closer.
    pub refinement: Refinement,
    /// What the keys know of the reference.
    pub sensing: Sensing,
    /// One for each method, in order.
    pub methods: Vec<MethodConvergence>,
}

impl ConvergenceStudy {
    /// Studies `methods` on the reference of `document`, or with none given those that a
    /// [`Comparison`](super::Comparison) would take. The keys know twists if the scene's own do.
    pub fn of_document(
        document: &Document,
        methods: &[Method],
        refinement: Refinement,
    ) -> Result<Self, DocumentError> {
        let truth = document
            .try_reference()?
            .ok_or(DocumentError::NoReference)?;
        let keys = document.try_keys()?;
        // A recording's twists are only differences of its poses.
        let knows_twists = document.recording().is_none()
            && keys.iter().any(|key| key.velocity != Velocity::Automatic);
        let sensing = if knows_twists {
            Sensing::PosesAndTwists
        } else {
            Sensing::Poses
        };
        let methods = match methods {
            [] => document.methods_to_compare(keys.times().len()),
            named => named.to_vec(),
        };
        Ok(Self::on(
            truth,
            document.recording(),
            &methods,
            refinement,
            sensing,
        ))
    }

    /// Studies `methods` on keys that are taken from `truth`.
    pub fn of(
        truth: &dyn Motion,
        methods: &[Method],
        refinement: Refinement,
        sensing: Sensing,
    ) -> Self {
        Self::on(truth, None, methods, refinement, sensing)
    }

    /// The same with as many keys as the `recording` that `truth` is made of has poses for.
    pub(crate) fn on(
        truth: &dyn Motion,
        recording: Option<&Recording>,
        methods: &[Method],
        refinement: Refinement,
        sensing: Sensing,
    ) -> Self {
        let most = recording.map_or(0, |recording| recording.times.len() / FEWEST_STEPS);
        let methods = methods.iter().map(|&method| MethodConvergence {
            method,
            convergence: match refinement {
                Refinement::KeyCount => {
                    Convergence::by_key_count_up_to(truth, method, sensing, most)
                }
                Refinement::SegmentLength => Convergence::by_segment_length(truth, method, sensing),
            },
        });
        Self {
            group: truth.group(),
            refinement,
            sensing,
            methods: methods.collect(),
        }
    }

    /// What is measured, and on what.
    pub fn title(&self) -> String {
        let what = match self.refinement {
            Refinement::KeyCount => "Largest error on even keys",
            Refinement::SegmentLength => "Error halfway between two keys",
        };
        let known = match self.sensing {
            Sensing::Poses => "poses alone",
            Sensing::PosesAndTwists => "poses and twists",
        };
        format!("{what}, from {known}")
    }
}
