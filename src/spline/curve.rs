//! A finished curve.

use std::ops::RangeInclusive;
use std::sync::Arc;

use fearless_simd::Level;
use rayon::prelude::*;

use super::aim::{Aimed, Path};
use super::bezier::Bezier;
use super::bspline::BSpline;
use super::denoise::{Denoised, Denoising};
use super::euler::EulerSpline;
use super::kernel::Evaluator;
use super::knot_index::KnotIndex;
use super::long_cubic::LongCubic;
use super::pacing::Pacing;
use super::piecewise::{Piece, Piecewise};
use super::segment::Spin;
use super::squad::Squad;
use super::{Method, Warning};
use crate::lie::lanes::MAX_LANES;
use crate::lie::{Group, Jet, LieGroup, Motion, Pose, Sample, Vector};

/// A thread takes on about this many samples of a cubic at a time, a quarter of a millisecond's work.
const SAMPLES_PER_TASK: usize = 1 << 14;

/// With fewer tasks than this, waking the other threads costs more than they save.
const FEWEST_TASKS: usize = 4;

/// What a [`Method`] made of some [`Keys`](super::Keys). Evaluate it through [`Motion`]. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Curve {
    pub(super) group: Group,
    pub(super) method: Method,
    /// The times at which the segments start, and the last ends.
    pub(super) knots: Arc<Vec<f64>>,
    pub(super) knot_index: Arc<KnotIndex>,
    pub(super) pacing: Arc<Pacing>,
    pub(super) shape: Arc<Shape>,
    /// What each segment adds to the shape. Empty if none spins.
    pub(super) spins: Arc<[Spin]>,
    /// What turns the body in place of the shape's own rotation.
    pub(super) aimed: Option<Arc<Aimed>>,
    pub(super) warnings: Vec<Warning>,
}

#[derive(Clone, Debug)]
pub(super) enum Shape {
    Constant(Pose),
    Piecewise(Piecewise),
    LongCubic(Box<LongCubic>),
    Bezier(Bezier),
    /// A Bézier spline with a polynomial in place of each segment in `patched`, which is sorted.
    PatchedBezier {
        bezier: Bezier,
        patch: Piecewise,
        patched: Vec<usize>,
    },
    BSpline(BSpline),
    Squad(Squad),
    Euler(EulerSpline),
    Denoised(Box<Denoised>, Denoising),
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

    /// What [`Method::Denoise`] found in three or more keys. Other curves have nothing to tell.
    pub fn denoising(&self) -> Option<&Denoising> {
        match &*self.shape {
            Shape::Denoised(_, denoising) => Some(denoising),
            _ => None,
        }
    }

    /// The control polygon of a Bézier curve or spline, or of a B-spline. Other curves have none.
    pub fn controls(&self) -> Vec<Pose> {
        match &*self.shape {
            Shape::Bezier(bezier) | Shape::PatchedBezier { bezier, .. } => bezier.controls.clone(),
            Shape::BSpline(spline) => spline.controls(),
            Shape::Constant(_)
            | Shape::Piecewise(_)
            | Shape::LongCubic(_)
            | Shape::Squad(_)
            | Shape::Euler(_)
            | Shape::Denoised(..) => Vec::new(),
        }
    }

    /// The point that the body looks at, if its [`Aim`](super::Aim) is a target.
    pub fn target(&self, time: f64) -> Option<Vector> {
        self.aimed.as_ref()?.sight.target(time)
    }

    /// Whether an [`Aim`](super::Aim) turns the body, in place of the keys' rotations.
    pub fn is_aimed(&self) -> bool {
        self.aimed.is_some()
    }

    /// The same path with the rotations that the method gives it.
    #[cfg(feature = "app")]
    pub(crate) fn unaimed(&self) -> Self {
        Self {
            aimed: None,
            ..self.clone()
        }
    }

    /// The times at which segments start, and the last one ends.
    pub(crate) fn knots(&self) -> &[f64] {
        &self.knots
    }

    /// The jets just before and just after the knot at `index`. Those of the first knot are the curve's two ends.
    pub(crate) fn jets_at_knot(&self, index: usize) -> [Jet<Pose, 4>; 2] {
        let arriving = index
            .checked_sub(1)
            .unwrap_or(self.knots.len().saturating_sub(2));
        [
            self.jet_in(arriving, f64::INFINITY),
            self.jet_in(index, f64::NEG_INFINITY),
        ]
    }

    /// The segment that holds `time`.
    #[inline]
    pub(super) fn segment_at(&self, time: f64) -> usize {
        self.knot_index.segment_at(&self.knots, time)
    }

    /// The pose with `N` terms of its twist jet.
    #[inline]
    pub(super) fn jet_at<const N: usize>(&self, time: f64) -> Jet<Pose, N> {
        self.jet_in(self.segment_at(time), time)
    }

    /// The stored polynomials of the curve, if `segment` is one of them.
    pub(super) fn polynomials_at(&self, segment: usize) -> Option<&Piecewise> {
        match &*self.shape {
            Shape::Piecewise(piecewise) => Some(piecewise),
            Shape::PatchedBezier { patch, patched, .. }
                if patched.binary_search(&segment).is_ok() =>
            {
                Some(patch)
            }
            _ => None,
        }
    }

    /// The polynomial of `segment`, if it has one.
    #[inline]
    pub(super) fn piece(&self, segment: usize) -> Option<Piece<'_>> {
        match &*self.shape {
            Shape::LongCubic(cubic) => Some(cubic.piece(segment)),
            _ => Some(self.polynomials_at(segment)?.piece(segment)),
        }
    }

    #[inline]
    fn evaluator<'a, K>(&'a self, kernel: &'a K) -> Evaluator<'a, K> {
        Evaluator {
            kernel,
            group: self.group,
            knots: &self.knots,
        }
    }

    /// The jet at `time`, clamped to `segment`, without its whole turns.
    #[inline]
    pub(super) fn unspun_jet<const N: usize>(&self, segment: usize, time: f64) -> Jet<Pose, N> {
        match &*self.shape {
            Shape::Constant(pose) => Jet::constant(self.group.compose(pose, &Pose::identity())),
            Shape::Piecewise(kernel) => self.evaluator(kernel).jet(segment, time),
            Shape::LongCubic(kernel) => self.evaluator(&**kernel).jet(segment, time),
            Shape::Bezier(kernel) => self.evaluator(kernel).jet(segment, time),
            Shape::PatchedBezier { bezier, .. } => match self.polynomials_at(segment) {
                Some(patch) => self.evaluator(patch).jet(segment, time),
                None => self.evaluator(bezier).jet(segment, time),
            },
            Shape::BSpline(kernel) => self.evaluator(kernel).jet(segment, time),
            Shape::Squad(kernel) => self.evaluator(kernel).jet(segment, time),
            Shape::Euler(spline) => spline.jet(self.group, &self.knots, segment, time),
            Shape::Denoised(motion, _) => {
                let (start, end) = (self.knots[segment], self.knots[segment + 1]);
                motion.jet(self.group, time.clamp(start, end))
            }
        }
    }

    /// The jet at `time`, clamped to `segment`.
    #[inline]
    fn jet_in<const N: usize>(&self, segment: usize, time: f64) -> Jet<Pose, N> {
        match &self.aimed {
            None => self.own_jet(segment, time),
            Some(aimed) => aimed.jet(self, segment, time),
        }
    }

    /// The same before it is aimed.
    #[inline]
    fn own_jet<const N: usize>(&self, segment: usize, time: f64) -> Jet<Pose, N> {
        let jet = self.unspun_jet(segment, time);
        if self.spins.is_empty() {
            jet
        } else {
            self.spun(segment, time, jet)
        }
    }

    #[inline(never)]
    fn spun<const N: usize>(&self, segment: usize, time: f64, jet: Jet<Pose, N>) -> Jet<Pose, N> {
        let (start, end) = (self.knots[segment], self.knots[segment + 1]);
        self.spins[segment].apply(self.group, jet, time.clamp(start, end) - start)
    }

    /// [`Motion::sample_into`] on this thread and with no more than AVX2, for benchmarks. False if there is none.
    #[doc(hidden)]
    #[cfg(target_arch = "x86_64")]
    pub fn sample_with_avx2(&self, times: &[f64], samples: &mut [Sample]) -> bool {
        let level = Level::new().as_avx2().map(Level::Avx2);
        level.is_some_and(|level| {
            self.sample_with(level, times, &mut samples[..times.len()]);
            true
        })
    }

    /// The jets up to the jerk at `times`, found several at once where the curve is a plain one.
    #[cfg(feature = "app")]
    pub(super) fn jets_with_jerk(&self, times: &[f64]) -> Vec<Jet<Pose, 3>> {
        let mut jets = vec![Jet::constant(Pose::identity()); times.len()];
        let (level, is_plain) = (Level::new(), !self.is_aimed() && self.spins.is_empty());
        match &*self.shape {
            Shape::Piecewise(kernel) if is_plain => self
                .evaluator(kernel)
                .sample_into::<3>(level, times, &mut jets),
            Shape::Bezier(kernel) if is_plain => self
                .evaluator(kernel)
                .sample_into::<3>(level, times, &mut jets),
            Shape::BSpline(kernel) if is_plain => self
                .evaluator(kernel)
                .sample_into::<3>(level, times, &mut jets),
            _ => (jets.iter_mut().zip(times)).for_each(|(jet, &time)| *jet = self.jet_at(time)),
        }
        jets
    }

    /// Fills `samples`, which are as many as `times`, on this thread and with the instructions of `level`.
    fn sample_with(&self, level: Level, times: &[f64], samples: &mut [Sample]) {
        if self.is_aimed() {
            for (sample, &time) in samples.iter_mut().zip(times) {
                *sample = self.sample(time);
            }
            return;
        }
        match &*self.shape {
            Shape::Constant(_) => samples.fill(self.sample(self.knots[0])),
            Shape::Piecewise(kernel) => self
                .evaluator(kernel)
                .sample_into::<2>(level, times, samples),
            Shape::LongCubic(kernel) => self
                .evaluator(&**kernel)
                .sample_into::<2>(level, times, samples),
            Shape::Bezier(kernel) => self
                .evaluator(kernel)
                .sample_into::<2>(level, times, samples),
            Shape::PatchedBezier { bezier, .. } => {
                self.evaluator(bezier)
                    .sample_into::<2>(level, times, samples);
                for (sample, &time) in samples.iter_mut().zip(times) {
                    let segment = self.segment_at(time);
                    if let Some(patch) = self.polynomials_at(segment) {
                        *sample = self.evaluator(patch).jet::<2>(segment, time).into();
                    }
                }
            }
            Shape::BSpline(kernel) => self
                .evaluator(kernel)
                .sample_into::<2>(level, times, samples),
            Shape::Squad(_) | Shape::Euler(_) | Shape::Denoised(..) => {
                for (sample, &time) in samples.iter_mut().zip(times) {
                    *sample = self.unspun_jet::<2>(self.segment_at(time), time).into();
                }
            }
        }
        if !self.spins.is_empty() {
            for (sample, &time) in samples.iter_mut().zip(times) {
                *sample = self
                    .spun::<2>(self.segment_at(time), time, (*sample).into())
                    .into();
            }
        }
    }
}

impl Path for Curve {
    fn segment_times(&self) -> &[f64] {
        &self.knots
    }

    fn unaimed_jet(&self, segment: usize, time: f64, order: usize) -> Jet<Pose, 4> {
        match order {
            0 => self.own_jet::<0>(segment, time).resized(),
            1 | 2 => self.own_jet::<2>(segment, time).resized(),
            _ => self.own_jet(segment, time),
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

    fn stored_poses(&self, times: &[f64]) -> Option<&[Pose]> {
        match &*self.shape {
            Shape::LongCubic(cubic) if self.group != Group::SO3 && !self.is_aimed() => {
                cubic.poses_at_keys(times)
            }
            _ => None,
        }
    }

    fn sample_into(&self, times: &[f64], samples: &mut [Sample]) {
        let count = times.len().min(samples.len());
        let (level, times, samples) = (Level::new(), &times[..count], &mut samples[..count]);
        let cost = if let Shape::Bezier(bezier) | Shape::PatchedBezier { bezier, .. } = &*self.shape
        {
            bezier.degree.pow(2)
        } else {
            1
        };
        let task = (SAMPLES_PER_TASK / cost).max(1).next_multiple_of(MAX_LANES);
        if count < FEWEST_TASKS * task {
            self.sample_with(level, times, samples);
            return;
        }
        let tasks = times.par_chunks(task).zip(samples.par_chunks_mut(task));
        tasks.for_each(|(times, samples)| self.sample_with(level, times, samples));
    }
}

#[cfg(all(test, target_arch = "x86_64"))]
mod tests {
    use super::*;
    use crate::lie::even_times;
    use crate::spline::Keys;

    /// The tests from outside reach only the best instructions that the machine has.
    #[test]
    fn lesser_instruction_sets_give_the_same_samples() {
        let best = Level::new();
        let levels = [
            best.as_avx2().map(Level::Avx2),
            best.as_sse2().map(Level::Sse2),
        ];
        let pose = |t: f64| Pose::new([t, t.sin(), -t * t].into(), [0.5 * t, t.cos(), 0.1].into());
        let knots = vec![0.0, 1.0, 1.5, 3.0];
        let times: Vec<_> = even_times(-0.5..=3.5, 67).collect();
        for &group in Group::ALL {
            let keys = Keys::new(
                group,
                knots.clone(),
                knots.iter().map(|&t| pose(t)).collect::<Vec<_>>(),
            )
            .unwrap();
            for method in [
                Method::Smooth5,
                Method::Global3Vel,
                Method::BezierSpline,
                Method::BSpline,
            ] {
                let curve = keys.curve(method).unwrap();
                for level in levels.into_iter().flatten() {
                    let mut samples = vec![Sample::default(); times.len()];
                    curve.sample_with(level, &times, &mut samples);
                    for (sample, plain) in samples
                        .iter()
                        .zip(times.iter().map(|&time| curve.sample(time)))
                    {
                        let gaps = [
                            group.difference(&sample.pose, &plain.pose),
                            sample.twist - plain.twist,
                            sample.rate - plain.rate,
                        ];
                        assert!(
                            gaps.iter()
                                .all(|gap| gap.angular.norm() + gap.linear.norm() < 1e-12),
                            "{method}"
                        );
                    }
                }
            }
        }
    }
}
