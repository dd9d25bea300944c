//! One shown method's curve, sampled and measured.

use std::sync::Arc;
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::timed::Timed;
use crate::analysis::Deviation;
use crate::app::part::{Part, Parts};
use crate::lie::{Motion, Pose, Sample, even_times};
use crate::palette::Dash;
use crate::robot::{Arm, JointCurve};
use crate::spline::{
    Builder, Curve, JointPath, Method, Retimed, SplineError, Timing, TimingError, Warning,
};

/// A single Bézier curve costs the square of its controls for each sample, so one with more gets [`FEW_SAMPLES`].
const MANY_CONTROLS: usize = 12;
const FEW_SAMPLES: usize = 96;

/// The [`Track`] entities in the order of the scene's methods, the active one first.
#[derive(Resource, Default)]
pub struct TrackOrder(pub Vec<Entity>);

#[derive(Component)]
pub struct Track {
    pub method: Method,
    /// Its place among the shown methods. The active one has 0.
    pub rank: usize,
    /// It is not drawn or plotted.
    pub is_hidden: bool,
    pub dash: Dash,
    /// `None` if the method failed. The samples are then those of the last curve that it made.
    pub motion: Option<Retimed>,
    /// Those of the scene's arm along the curve.
    pub joints: Option<Arc<JointCurve>>,
    /// Why there is no curve, or only the start of one.
    pub failure: Option<SplineError>,
    /// Why the curve runs at the keys' times in spite of the scene's timing.
    pub timing_failure: Option<TimingError>,
    /// Its timing is still that of an earlier curve, while another thread finds its own.
    pub timing_lags: bool,
    /// What [`build`](Self::build) takes in place of solving for a costly timing.
    pub(super) earlier_timing: Option<Timed>,
    /// Those of the curve, and those of its timing.
    pub(super) warnings: Vec<Warning>,
    /// On the keys' time scale.
    pub times: Arc<Vec<f64>>,
    pub samples: Vec<Sample>,
    /// The factor on its differences from the baseline.
    pub magnification: f64,
    /// Where the samples are drawn, if their differences are magnified.
    pub(super) magnified: Vec<Pose>,
    pub controls: Vec<Pose>,
    /// Against the baseline, on the keys' time scale. Empty for the baseline itself.
    pub errors: Vec<(f64, Deviation)>,
    pub build_time: Duration,
}

impl Track {
    pub(super) fn new(method: Method, rank: usize) -> Self {
        Self {
            method,
            rank,
            is_hidden: false,
            dash: Dash::SOLID,
            motion: None,
            joints: None,
            failure: None,
            timing_failure: None,
            timing_lags: false,
            earlier_timing: None,
            warnings: Vec::new(),
            times: Arc::default(),
            samples: Vec::new(),
            magnification: 1.0,
            magnified: Vec::new(),
            controls: Vec::new(),
            errors: Vec::new(),
            build_time: Duration::ZERO,
        }
    }

    pub fn curve(&self) -> Option<&Curve> {
        self.motion.as_ref().map(Retimed::path)
    }

    /// Where the sample with this index is drawn.
    #[inline]
    pub fn drawn_pose(&self, index: usize) -> &Pose {
        self.magnified
            .get(index)
            .unwrap_or(&self.samples[index].pose)
    }

    pub fn is_magnified(&self) -> bool {
        !self.magnified.is_empty()
    }

    pub fn drawn_poses(&self) -> impl Iterator<Item = &Pose> {
        (0..self.samples.len()).map(|index| self.drawn_pose(index))
    }

    /// In radians or metres.
    pub fn largest_error(&self, part: Part) -> f64 {
        self.errors
            .iter()
            .map(|(_, error)| Parts::new(error.rotation, error.position)[part])
            .fold(0.0, f64::max)
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Its failures and warnings, in words.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        let failures = self.failure.iter().map(ToString::to_string);
        let unfollowed = self.joints.as_ref().and_then(|own| own.failures().first());
        failures
            .chain(unfollowed.map(ToString::to_string))
            .chain(self.timing_failure.iter().map(ToString::to_string))
            .chain(self.warnings().iter().map(ToString::to_string))
    }

    /// The places of the keys at which something is amiss.
    pub fn troubled_keys(&self) -> impl Iterator<Item = usize> {
        self.warnings()
            .iter()
            .filter(|warning| !warning.is_about_rates())
            .map(Warning::key)
            .chain(self.failure.as_ref().and_then(SplineError::key))
    }

    /// Whether the curve stays near its keys, so that the view and the plots should make room for it.
    pub fn is_tame(&self) -> bool {
        self.motion.is_some()
            && self.failure.is_none()
            && !self
                .warnings()
                .iter()
                .any(|warning| matches!(warning, Warning::Runaway { .. }))
    }

    /// Whether each sample is so dear that the curve has only a few.
    pub fn is_costly(&self) -> bool {
        self.method.smoothness().is_none() && self.controls.len() > MANY_CONTROLS
    }

    /// Makes the curve, and samples it at the `times`, which are asked for only then, in the memory of a `spare` list.
    pub(super) fn build<'a>(
        &mut self,
        builder: &Builder,
        arm: Option<&Arm>,
        timing: Timing,
        times: impl FnOnce() -> &'a Arc<Vec<f64>>,
        spare: Vec<Sample>,
    ) {
        let started = Instant::now();
        let curve = match builder.curve_until_overflow(self.method) {
            Ok((curve, overflow)) => {
                self.failure = overflow;
                curve
            }
            Err(error) => {
                self.failure = Some(error);
                return;
            }
        };
        self.build_time = started.elapsed();
        self.controls = curve.controls();
        self.times = match self.failure {
            _ if self.is_costly() => Arc::new(even_times(curve.span(), FEW_SAMPLES).collect()),
            Some(_) => Arc::new(
                times()
                    .iter()
                    .copied()
                    .take_while(|time| curve.span().contains(time))
                    .collect(),
            ),
            None => times().clone(),
        };
        self.samples = spare;
        self.samples.resize(self.times.len(), Sample::default());
        curve.sample_into(&self.times, &mut self.samples);
        self.joints = arm.map(|arm| Arc::new(arm.follow(&curve)));
        let joints = self.joints.clone().map(|own| own as Arc<dyn JointPath>);
        self.set_curve(curve, joints, timing);
    }

    /// Gives `curve`, which `joints` may follow, the scene's `timing`.
    fn set_curve(&mut self, curve: Curve, joints: Option<Arc<dyn JointPath>>, timing: Timing) {
        let earlier = self.earlier_timing.take();
        let borrowed = earlier.and_then(|earlier| earlier.lent_to(&curve, &joints));
        self.set_timed(borrowed.unwrap_or_else(|| Timed::solve(curve, joints, timing)));
    }

    pub(super) fn timed(&self) -> Option<Timed> {
        Some(Timed {
            motion: self.motion.clone()?,
            failure: self.timing_failure.clone(),
            lags: self.timing_lags,
        })
    }

    pub(super) fn set_timed(
        &mut self,
        Timed {
            motion,
            failure,
            lags,
        }: Timed,
    ) {
        self.warnings = motion.path().warnings().to_vec();
        if failure.is_none() {
            self.warnings.extend(motion.warnings());
        }
        (self.motion, self.timing_failure, self.timing_lags) = (Some(motion), failure, lags);
    }
}
