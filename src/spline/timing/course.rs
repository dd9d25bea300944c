//! A path together with everything that limits the motion along it.

use super::error::TimingError;
use super::joints::JointPath;
use super::limits::Limits;
use super::load::{Load, Loads};
use super::path::{SegmentSpeeds, Stretch};
use crate::lie::{LieGroup, Motion, Parts, Sample, So3, TwistAxes, even_times};
use crate::spline::Curve;

/// A joint that moves less than this along a stretch, in radians or metres, bounds nothing there.
const JOINT_AT_REST: f64 = 1e-9;

/// Between two samples the body may turn by so many radians more than the quicker of them accounts for.
const UNSEEN_TURN: f64 = 0.02;

/// Nor may it turn by more than this in all, since an aim can change the angular speed greatly within a radian.
const LONGEST_AIMED_TURN: f64 = 0.25;

/// A cell is searched for a swing at so many places.
const SWING_PLACES: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Course<'a> {
    pub curve: &'a Curve,
    pub limits: Limits,
    pub joints: Option<&'a dyn JointPath>,
    /// The path times, in order, of the flips that need not keep the limits.
    pub excused_flips: &'a [f64],
}

impl<'a> Course<'a> {
    pub fn new(curve: &'a Curve, limits: Limits, joints: Option<&'a dyn JointPath>) -> Self {
        Self {
            curve,
            limits,
            joints,
            excused_flips: &[],
        }
    }

    /// Whether the body swings round between two of these samples, each after its path time, more quickly than they
    /// show. An aimed body does where it nearly looks straight up or nearly meets its target, and however briefly.
    pub fn swings_between(&self, mut samples: impl Iterator<Item = (f64, Sample)>) -> bool {
        if !self.curve.is_aimed() || !self.limits.by_part().angular.bind() {
            return false;
        }
        let mut last: Option<(f64, Sample)> = None;
        samples.any(|(end, to)| {
            let Some((start, from)) = last.replace((end, to)) else {
                return false;
            };
            let turn = So3.difference(&from.pose, &to.pose).angular.norm();
            let speed = from.twist.angular.norm().max(to.twist.angular.norm());
            let seen = (speed * (end - start) + UNSEEN_TURN).min(LONGEST_AIMED_TURN);
            turn > seen && !self.excuses(start, end)
        })
    }

    /// The key at or before the first flip that takes no time at all, if the body's turning has limits.
    pub fn jump_over_the_limits(&self) -> Option<usize> {
        let aimed = self.curve.aimed.as_ref()?;
        let jump = aimed
            .first_jump
            .filter(|_| self.limits.by_part().angular.bind())?;
        Some(self.curve.pacing.key_at(jump))
    }

    fn excuses(&self, start: f64, end: f64) -> bool {
        let earlier = self.excused_flips.partition_point(|&time| time < start);
        self.excused_flips
            .get(earlier)
            .is_some_and(|&time| time <= end)
    }

    /// The body's limits at `path_time`, where a key may have lowered that of its speed.
    pub fn limits_at(&self, path_time: f64) -> Limits {
        let own = self.curve.pacing.speed_limit_at(path_time);
        Limits {
            speed: own.into_iter().chain(self.limits.speed).reduce(f64::min),
            ..self.limits
        }
    }

    pub fn bounds_jerk(&self) -> bool {
        let mut joints = self.joints.iter().flat_map(|joints| joints.limits());
        self.limits.bound_jerk() || joints.any(|limits| limits.jerk.is_some())
    }

    /// Adds a load for each joint.
    pub fn add_joint_loads(&self, path_time: f64, loads: &mut Vec<Load>) {
        let Some(joints) = self.joints else { return };
        let mut derivatives = vec![[0.0; 3]; joints.limits().len()];
        joints.derivatives(path_time, &mut derivatives);
        let load = |(own, &limits): (&[f64; 3], _)| Load {
            derivatives: own.map(|derivative| [derivative, 0.0, 0.0]),
            limits,
        };
        loads.extend(derivatives.iter().zip(joints.limits()).map(load));
    }

    /// The pieces of the path on which the body moves, each of them smooth and under one set of limits.
    pub fn stretches(&self) -> Result<Vec<Stretch>, TimingError> {
        let mut stretches = Vec::new();
        for segment in SegmentSpeeds::all(self.curve).filter(|segment| !segment.is_still()) {
            let (mut start, pacing) = (segment.start, &self.curve.pacing);
            let changes = pacing.changes_between(segment.start, segment.end);
            for end in changes.into_iter().chain([segment.end]) {
                let key = pacing.key_at(start);
                let stretch = Stretch { key, start, end };
                let Parts { angular, linear } = self.limits_at(start).by_part();
                match (segment.speed > 0.0, segment.angular_speed > 0.0) {
                    (true, _) if linear.bind() => {}
                    (_, true) if angular.bind() => {}
                    _ if self.joints_bind(&stretch) => {}
                    (true, _) => return Err(TimingError::UnlimitedTravel { key }),
                    (false, _) => return Err(TimingError::UnlimitedTurn { key }),
                }
                stretches.push(stretch);
                start = end;
            }
        }
        Ok(stretches)
    }

    fn joints_bind(&self, stretch: &Stretch) -> bool {
        let mut loads = Vec::new();
        for path_time in stretch.probes() {
            self.add_joint_loads(path_time, &mut loads);
        }
        let moves = |load: &Load| load.derivatives[0][0].abs() * stretch.length() > JOINT_AT_REST;
        loads.iter().any(|load| load.limits.bind() && moves(load))
    }

    /// Whether the body may go from the stretch `before` into `after` without coming to rest, as far as the keys'
    /// dwells and the loop have a say. The first stretch comes after the last.
    pub fn may_pass(&self, before: &Stretch, after: &Stretch) -> bool {
        let pacing = &self.curve.pacing;
        if before.end <= after.start {
            return !pacing.dwells_within(before.end, after.start);
        }
        let (start, end) = self.curve.span().into_inner();
        let dwells =
            pacing.dwells_within(before.end, end) || pacing.dwells_within(start, after.start);
        self.limits.run_round && pacing.is_closed && !dwells
    }
}

impl Loads for Course<'_> {
    fn turning_at(&self, path_time: f64) -> f64 {
        self.curve.jet_at::<1>(path_time).derivatives[0]
            .angular
            .norm()
    }

    fn hides_a_swing(&self, start: f64, end: f64) -> bool {
        let times = even_times(start..=end.next_down(), SWING_PLACES);
        self.swings_between(times.map(|time| (time, self.curve.sample(time))))
    }

    /// The body's travel, its turn, and then the joints.
    fn loads_at(&self, path_time: f64, loads: &mut Vec<Load>) {
        let jet = self.curve.jet_at::<3>(path_time);
        let twists = TwistAxes::World.express(self.curve.group(), &jet);
        let limits = self.limits_at(path_time).by_part();
        loads.clear();
        loads.push(Load {
            derivatives: twists.map(|twist| twist.linear.into()),
            limits: limits.linear,
        });
        loads.push(Load {
            derivatives: twists.map(|twist| twist.angular.into()),
            limits: limits.angular,
        });
        self.add_joint_loads(path_time, loads);
    }
}
