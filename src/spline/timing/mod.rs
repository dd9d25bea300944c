//! Other timings of a curve's path.
//!
//! The curve's own time is called *path time* here, and written s. A timing is a function s(t).

mod constant_speed;
mod constraints;
mod course;
mod dwells;
mod error;
mod fastest;
mod jerk;
mod joints;
mod junction;
mod limits;
mod load;
mod path;
mod retimed;
#[cfg(test)]
mod tests;
mod time_map;
#[cfg(feature = "app")]
mod usage;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::constant_speed::ConstantSpeed;
use self::course::Course;
pub use self::error::TimingError;
use self::fastest::Fastest;
use self::jerk::JerkLimited;
pub(crate) use self::joints::{JointLimits, JointPath};
use self::junction::Junction;
pub use self::limits::Limits;
pub(crate) use self::load::USABLE_LIMITS;
pub use self::retimed::Retimed;
use self::time_map::{Profile, TimeMap};
#[cfg(feature = "app")]
pub(crate) use self::usage::{Limited, Usage};
use super::{Curve, Warning};
use crate::lie::Motion;

/// When the body is where on its path.
///
/// ```
/// use twistline::lie::{Group, Motion, Pose};
/// use twistline::spline::{Keys, Limits, Method, Timing};
///
/// let keys = Keys::new(Group::SE3, vec![0.0, 1.0], vec![Pose::identity(), Pose::translation(10.0, 0.0, 0.0)])?;
/// let limits = Limits::default().with_speed(2.0).with_acceleration(1.0);
/// let motion = Timing::Fastest(limits).apply(keys.curve(Method::Smooth3)?)?;
/// assert!((motion.span().end() - 7.0).abs() < 0.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Timing {
    /// At each key at that key's time.
    #[default]
    Keys,
    /// The same duration at one speed. Stretches that only turn share their time at one angular speed, and pauses last
    /// as long as they did.
    ConstantSpeed,
    /// As quickly as the limits allow, from rest to rest. The body also rests at corners, at keys that are stops,
    /// and for each key's dwell.
    Fastest(Limits),
}

impl Timing {
    /// The path of `curve` with this timing, from the curve's first time. A curve that never moves stays as it is.
    pub fn apply(&self, curve: Curve) -> Result<Retimed, TimingError> {
        self.apply_with(curve, None)
    }

    /// The same for an arm, whose `joints` have limits too.
    pub(crate) fn apply_with(
        &self,
        curve: Curve,
        joints: Option<Arc<dyn JointPath>>,
    ) -> Result<Retimed, TimingError> {
        self.check()?;
        let mut warnings = Vec::new();
        if !matches!(self, Self::Fastest(_)) {
            let paced = curve.pacing.keys.first();
            warnings.extend(paced.map(|paced| Warning::PacingIgnored { key: paced.key }));
        }
        let map = match *self {
            Self::Keys => None,
            Self::ConstantSpeed => {
                ConstantSpeed::of(&curve).map(|map| TimeMap::new(Profile::ConstantSpeed(map)))
            }
            Self::Fastest(_) if joints.as_ref().is_some_and(|joints| !joints.are_whole()) => {
                return Err(TimingError::NotFollowed);
            }
            Self::Fastest(limits) => {
                let course = Course::new(&curve, limits, joints.as_deref());
                fastest_on(&course, &mut warnings)?
            }
        };
        let changed = map.is_some();
        let retimed = Retimed::new(curve, map, joints, warnings);
        let (start, end) = retimed.span().into_inner();
        if changed && !(end > start && end.is_finite()) {
            Err(TimingError::OutOfRange)
        } else {
            Ok(retimed)
        }
    }

    /// Refuses limits that no path could have.
    pub(crate) fn check(&self) -> Result<(), TimingError> {
        let Self::Fastest(limits) = self else {
            return Ok(());
        };
        let named = [
            ("speed", limits.speed),
            ("acceleration", limits.acceleration),
            ("jerk", limits.jerk),
            ("angular_speed", limits.angular_speed),
            ("angular_acceleration", limits.angular_acceleration),
            ("angular_jerk", limits.angular_jerk),
        ];
        named.into_iter().try_for_each(|(name, limit)| match limit {
            Some(value) if !USABLE_LIMITS.contains(&value) => {
                Err(TimingError::BadLimit { name, value })
            }
            _ => Ok(()),
        })
    }
}

/// `None` if the path never moves.
fn fastest_on(
    course: &Course,
    warnings: &mut Vec<Warning>,
) -> Result<Option<TimeMap>, TimingError> {
    let stretches = course.stretches()?;
    if stretches.is_empty() {
        return Ok(None);
    }
    let solve = |course: &Course| {
        let mut own = Vec::new();
        let profile = if course.bounds_jerk() {
            Profile::JerkLimited(JerkLimited::of(course, &stretches, &mut own)?)
        } else {
            Profile::Fastest(Fastest::of(course, &stretches)?)
        };
        Ok((profile, own))
    };
    let mut unslowed = course.jump_over_the_limits();
    let (profile, own) = match (solve(course), &course.curve.aimed) {
        // No timing slows a flip that takes no time, or next to none.
        (Err(TimingError::TooWild { key }), Some(aimed)) if !aimed.flips.is_empty() => {
            unslowed = Some(unslowed.map_or(key, |jump| jump.min(key)));
            solve(&Course {
                excused_flips: &aimed.flips,
                ..*course
            })
        }
        (solved, _) => solved,
    }?;
    warnings.extend(unslowed.map(|key| Warning::FlipOverLimits { key }));
    warnings.extend(own);
    Ok(Some(
        TimeMap::new(profile).with_dwells(&course.curve.pacing),
    ))
}

/// The keys of `curve` at which limits on jerk would make the body rest, though the path does not. The first key is
/// among them if a closed curve cannot be run round.
pub(super) fn acceleration_jumps(curve: &Curve) -> Vec<usize> {
    let limits = Limits {
        jerk: Some(1.0),
        angular_jerk: Some(1.0),
        run_round: true,
        ..Limits::default()
    };
    let course = Course::new(curve, limits, None);
    let stretches = course.stretches().unwrap_or_default();
    let earlier = stretches.last().into_iter().chain(&stretches);
    let jumps = earlier.zip(&stretches).filter(|(before, after)| {
        course.may_pass(before, after)
            && matches!(
                Junction::between(&course, before, after),
                Junction::Corner | Junction::Jump
            )
    });
    jumps.map(|(_, after)| after.key).collect()
}
