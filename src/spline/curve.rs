//! A finished curve.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::bezier::Bezier;
use super::bspline::BSpline;
use super::piecewise::Piecewise;
use super::{Method, Warning};
use crate::lie::{Group, Jet, LieGroup, Motion, Pose, Sample};

/// What a [`Method`] made of some [`Keys`](super::Keys). Evaluate it through [`Motion`]. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(super) group: Group,
    pub(super) method: Method,
    /// The times at which the segments start, and the last ends.
    pub(super) knots: Arc<Vec<f64>>,
    pub(super) shape: Arc<Shape>,
    pub(super) warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Constant(Pose),
    Piecewise(Piecewise),
    Bezier(Bezier),
    BSpline(BSpline),
}

impl Curve {
    /// The method that made the curve.
    pub fn method(&self) -> Method {
        self.method
    }

    /// What may be amiss with the curve.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The control polygon of a Bézier curve or spline, or of a B-spline. Other curves have none.
    pub fn controls(&self) -> Vec<Pose> {
        match &*self.shape {
            Shape::Bezier(bezier) => bezier.controls(),
            Shape::BSpline(spline) => spline.controls(),
            Shape::Constant(_) | Shape::Piecewise(_) => Vec::new(),
        }
    }

    /// The times at which segments start, and the last one ends.
    pub(crate) fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The jets just before and just after the knot at `index`. Those of the first knot are the curve's two ends.
    pub(crate) fn jets_at_knot(&self, index: usize) -> [Jet<Pose, 4>; 2] {
        let arriving = index.checked_sub(1).unwrap_or(self.knots.len().saturating_sub(2));
        [self.jet_in(arriving, f64::INFINITY), self.jet_in(index, f64::NEG_INFINITY)]
    }

    /// The segment that holds `time`.
    #[inline]
    pub(super) fn segment_at(&self, time: f64) -> usize {
        let inner_knots = self.knots.get(1..self.knots.len() - 1).unwrap_or_default();
        inner_knots.partition_point(|&knot| knot <= time)
    }

    /// The pose with `N` terms of its twist jet.
    #[inline]
    pub(super) fn jet_at<const N: usize>(&self, time: f64) -> Jet<Pose, N> {
        self.jet_in(self.segment_at(time), time)
    }

    /// The jet at `time`, clamped to `segment`.
    #[inline]
    fn jet_in<const N: usize>(&self, segment: usize, time: f64) -> Jet<Pose, N> {
        let (start, end) = (self.knots[segment], self.knots[(segment + 1).min(self.knots.len() - 1)]);
        let (group, duration) = (self.group, end - start);
        let tau = ((time - start) / duration).clamp(0.0, 1.0);
        match &*self.shape {
            Shape::Constant(pose) => Jet::constant(group.compose(pose, &Pose::identity())),
            Shape::Piecewise(piecewise) => piecewise.jet(group, segment, tau, duration),
            Shape::Bezier(bezier) => bezier.jet(group, segment, tau, duration),
            Shape::BSpline(spline) => spline.jet(group, segment, tau, duration),
        }
    }
}

impl Motion for Curve {
    fn group(&self) -> Group {
        self.group
    }

    fn span(&self) -> RangeInclusive<f64> {
        self.knots[0]..=self.knots[self.knots.len() - 1]
    }

    fn jet(&self, time: f64) -> Jet<Pose, 4> {
        self.jet_at(time)
    }

    fn sample(&self, time: f64) -> Sample {
        self.jet_at::<2>(time).into()
    }

    fn pose(&self, time: f64) -> Pose {
        self.jet_at::<0>(time).value
    }
}
