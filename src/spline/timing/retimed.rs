//! A path with a timing, and the chain rule between the two.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::joints::JointPath;
use super::time_map::{Moment, TimeMap};
use crate::lie::{Group, Jet, Motion, Pose, Sample, Twist};
use crate::spline::{Curve, Warning};

/// How many samples go to the path's batch evaluation at once.
const BATCH: usize = 256;

/// The path of a [`Curve`] with a [`Timing`](super::Timing). Evaluate it through [`Motion`]. Clones are cheap.
#[derive(Clone, Debug)]
pub struct Retimed {
    path: Curve,
    /// `None` for the curve's own timing.
    map: Option<Arc<TimeMap>>,
    /// The arm that follows the path.
    #[cfg_attr(
        not(feature = "app"),
        expect(dead_code, reason = "the window plots and retimes them")
    )]
    joints: Option<Arc<dyn JointPath>>,
    warnings: Vec<Warning>,
}

/// The jet by time, from the path's jet at `moment`.
fn retime<const N: usize>(
    map: &TimeMap,
    path: &Curve,
    moment: Moment,
    jet: Jet<Pose, N>,
) -> Jet<Pose, N> {
    let (twists, rates) = map.twists_and_rates(path, moment, jet.derivatives);
    Jet {
        value: jet.value,
        derivatives: chain_rule(twists, rates),
    }
}

/// The twist jet by time, from that by path time and the first four derivatives of path time (Faà di Bruno).
fn chain_rule<const N: usize>(twists: [Twist; N], [a, b, c, d]: [f64; 4]) -> [Twist; N] {
    let weights = [
        [a, 0.0, 0.0, 0.0],
        [b, a * a, 0.0, 0.0],
        [c, 3.0 * a * b, a * a * a, 0.0],
        [d, 3.0 * b * b + 4.0 * a * c, 6.0 * a * a * b, a * a * a * a],
    ];
    std::array::from_fn(|order| {
        (0..=order).fold(Twist::ZERO, |sum, k| sum + twists[k] * weights[order][k])
    })
}

impl Retimed {
    pub(super) fn new(
        path: Curve,
        map: Option<TimeMap>,
        joints: Option<Arc<dyn JointPath>>,
        warnings: Vec<Warning>,
    ) -> Self {
        Self {
            path,
            map: map.map(Arc::new),
            joints,
            warnings,
        }
    }

    /// What may be amiss with the timing. The [`path`](Self::path) has warnings of its own.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The curve with the timing of its keys.
    pub fn path(&self) -> &Curve {
        &self.path
    }

    /// The time of the [`path`](Self::path) at which it is where the body is at `time`.
    pub fn path_time(&self, time: f64) -> f64 {
        self.map
            .as_ref()
            .map_or_else(|| self.within_path(time), |map| map.moment(time).path_time)
    }

    /// The way back from [`path_time`](Self::path_time): for a key's own time, when the body reaches that key.
    pub fn time_at(&self, path_time: f64) -> f64 {
        let path_time = self.within_path(path_time);
        self.map
            .as_ref()
            .map_or(path_time, |map| map.time_at(path_time))
    }

    /// The first three derivatives of [`path_time`](Self::path_time).
    pub(crate) fn path_rates(&self, time: f64) -> [f64; 3] {
        let Some(map) = &self.map else {
            return [1.0, 0.0, 0.0];
        };
        let moment = map.moment(time);
        let twists = self.path.jet_at::<3>(moment.path_time).derivatives;
        let (_, [first, second, third, _]) = map.twists_and_rates(&self.path, moment, twists);
        [first, second, third]
    }

    fn within_path(&self, path_time: f64) -> f64 {
        let (start, end) = self.path.span().into_inner();
        path_time.clamp(start, end)
    }

    fn jet_at<const N: usize>(&self, time: f64) -> Jet<Pose, N> {
        let Some(map) = &self.map else {
            return self.path.jet_at(time);
        };
        let moment = map.moment(time);
        retime(map, &self.path, moment, self.path.jet_at(moment.path_time))
    }
}

#[cfg(feature = "app")]
impl Retimed {
    /// With the curve's own timing.
    pub(crate) fn at_its_keys(path: Curve, joints: Option<Arc<dyn JointPath>>) -> Self {
        Self::new(path, None, joints, Vec::new())
    }

    pub(crate) fn joints(&self) -> Option<&Arc<dyn JointPath>> {
        self.joints.as_ref()
    }

    /// The jets up to the jerk at `times`, which is much quicker than one [`jet`](Motion::jet) after another.
    pub(crate) fn jets_with_jerk(&self, times: &[f64]) -> Vec<Jet<Pose, 3>> {
        let Some(map) = &self.map else {
            return self.path.jets_with_jerk(times);
        };
        let moments: Vec<_> = times.iter().map(|&time| map.moment(time)).collect();
        let path_times: Vec<_> = moments.iter().map(|moment| moment.path_time).collect();
        let along_the_path = self.path.jets_with_jerk(&path_times);
        let both = moments.into_iter().zip(along_the_path);
        both.map(|(moment, jet)| retime(map, &self.path, moment, jet))
            .collect()
    }

    /// How long the body waits once it has reached `path_time`.
    pub(crate) fn dwell_at(&self, path_time: f64) -> f64 {
        self.map.as_ref().map_or(0.0, |map| map.dwell_at(path_time))
    }

    /// The same path at the times of `other`, whose keys have the same times. It need not keep any limit.
    pub(crate) fn timed_like(self, other: &Self) -> Self {
        Self {
            map: other.map.clone(),
            warnings: other.warnings.clone(),
            ..self
        }
    }
}

impl Motion for Retimed {
    fn group(&self) -> Group {
        self.path.group()
    }

    fn span(&self) -> RangeInclusive<f64> {
        let (start, end) = self.path.span().into_inner();
        start..=self.map.as_ref().map_or(end, |map| map.end())
    }

    fn jet(&self, time: f64) -> Jet<Pose, 4> {
        self.jet_at(time)
    }

    fn sample(&self, time: f64) -> Sample {
        self.jet_at::<2>(time).into()
    }

    fn pose(&self, time: f64) -> Pose {
        self.path.pose(self.path_time(time))
    }

    fn stored_poses(&self, times: &[f64]) -> Option<&[Pose]> {
        self.path.stored_poses(times).filter(|_| self.map.is_none())
    }

    fn sample_into(&self, times: &[f64], samples: &mut [Sample]) {
        let Some(map) = &self.map else {
            return self.path.sample_into(times, samples);
        };
        let (mut moments, mut path_times) = ([Moment::default(); BATCH], [0.0; BATCH]);
        for (times, samples) in times.chunks(BATCH).zip(samples.chunks_mut(BATCH)) {
            for (index, &time) in times.iter().enumerate() {
                moments[index] = map.moment(time);
                path_times[index] = moments[index].path_time;
            }
            self.path.sample_into(&path_times[..times.len()], samples);
            for (sample, &moment) in samples.iter_mut().zip(&moments[..times.len()]) {
                *sample = retime(map, &self.path, moment, (*sample).into()).into();
            }
        }
    }
}

#[cfg(all(test, feature = "app"))]
mod tests {
    use super::*;
    use crate::lie::{LieGroup, even_times};
    use crate::spline::{Keys, Limits, Method, Timing};

    #[test]
    fn a_batch_has_the_jerks_of_single_jets() {
        let pose = |t: f64| Pose::new([t, t.sin(), -t * t].into(), [0.5 * t, t.cos(), 0.1].into());
        let knots = [0.0, 1.0, 1.5, 3.0];
        let limits = Limits {
            angular_speed: Some(1.0),
            angular_acceleration: Some(2.0),
            ..Limits::default()
        };
        for &group in Group::ALL {
            let keys = Keys::new(group, knots.to_vec(), knots.map(pose).to_vec()).unwrap();
            for method in [
                Method::Smooth5,
                Method::BezierSpline,
                Method::BSpline,
                Method::Squad,
            ] {
                for timing in [Timing::Keys, Timing::ConstantSpeed, Timing::Fastest(limits)] {
                    let motion = timing.apply(keys.curve(method).unwrap()).unwrap();
                    let times: Vec<_> = even_times(motion.span(), 37).collect();
                    for (batched, &time) in motion.jets_with_jerk(&times).iter().zip(&times) {
                        let single = motion.jet(time);
                        let size = |twist: Twist| twist.angular.norm() + twist.linear.norm();
                        assert!(size(group.difference(&batched.value, &single.value)) < 1e-12);
                        for (own, other) in batched.derivatives.into_iter().zip(single.derivatives)
                        {
                            let gap = size(own - other) / (1.0 + size(other));
                            assert!(
                                gap < 1e-9,
                                "{method} on {group:?} at {time}, {timing:?}: {gap}"
                            );
                        }
                    }
                }
            }
        }
    }
}
