//! What may be amiss with a curve.
//!
//! A `key` field is an index from 0. Messages count keys from 1, as the window does.

use std::fmt;

use super::wording::three_digits;

/// The curve is what its method defines, but perhaps not what was wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants' comments name the fields")]
pub enum Warning {
    /// The derivatives carried from key to key have grown until the curve leaves the keys' path, from `key` on.
    #[non_exhaustive]
    Runaway { key: usize },
    /// The global chart's angle at `key` is near or past a full turn, where the chart is singular.
    #[non_exhaustive]
    NearSingularChart { key: usize, angle_rad: f64 },
    /// The step to `key` is half a turn, which can be made either way round.
    #[non_exhaustive]
    HalfTurn { key: usize, follows_velocity: bool },
    /// The times near `key` are so uneven that the curve swings wide between it and the next. It leaves the geodesic
    /// by `angle_rad` and `distance`; one that is not remarkable is zero.
    #[non_exhaustive]
    Overshoot {
        key: usize,
        angle_rad: f64,
        distance: f64,
    },
    /// The method cannot close smoothly: the twist's `derivative` (0 is the twist) jumps at the first key.
    #[non_exhaustive]
    Seam { derivative: usize },
    /// The method cannot make the whole turns that `key` asks for.
    #[non_exhaustive]
    TurnsIgnored { key: usize },
    /// One polynomial through all keys swings wide between `key` and the next. The sizes are as for an overshoot.
    #[non_exhaustive]
    Oscillation {
        key: usize,
        angle_rad: f64,
        distance: f64,
    },
    /// The method takes no velocities, and `key` is the first that is pinned or a stop.
    #[non_exhaustive]
    VelocityIgnored { key: usize },
    /// So many `segments` of a Bézier spline, the first of them after `key`, would have controls over half a turn
    /// apart. They are the cubics of [`Smooth3`](super::Method::Smooth3) instead.
    #[non_exhaustive]
    ControlsTooFarApart { key: usize, segments: usize },
    /// Of a timing: the path's acceleration jumps at `key`, or at a corner its velocity, so the body must rest there to
    /// keep a limit on jerk. So it must at some `later` keys.
    #[non_exhaustive]
    AccelerationJump {
        key: usize,
        is_corner: bool,
        later: usize,
    },
    /// Of a timing: it is not the fastest, and `key` is the first that has a dwell or a speed limit.
    #[non_exhaustive]
    PacingIgnored { key: usize },
    /// Of a timing: from `key` to the next rest it keeps the limits, but may be slower than they allow.
    #[non_exhaustive]
    TimingNotConverged { key: usize },
    /// Of a timing: the aim flips so suddenly, first at or after `key`, that the angular limits do not hold there.
    #[non_exhaustive]
    FlipOverLimits { key: usize },
    /// The aimed body turns by `angle_rad` at once, or nearly so, at `time` on the keys' scale, which is at or after
    /// `key`. So many `later` flips have no warning of their own.
    #[non_exhaustive]
    AimFlips {
        key: usize,
        time: f64,
        angle_rad: f64,
        cause: AimTrouble,
        later: usize,
    },
    /// From `time`, which is that of `key`, the aim does not settle the rotation, so the body holds what it has.
    #[non_exhaustive]
    AimHeld {
        key: usize,
        time: f64,
        cause: AimTrouble,
    },
    /// The aim is no target, and `key` is the first that has one.
    #[non_exhaustive]
    TargetIgnored { key: usize },
    /// The keys are measurements whose noise makes up most of the curve's acceleration: about `angular` rad/s² and
    /// `linear` m/s² on each axis. A part of which that is not so is zero.
    #[non_exhaustive]
    NoisyRates { angular: f64, linear: f64 },
}

/// Why an [`Aim`](super::Aim) does not settle the rotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AimTrouble {
    /// The body looks straight up or down, where every heading is level.
    Vertical,
    /// The body is at its target.
    AtTarget,
    /// The body looks ahead, and rests or has a corner in its path.
    AtRest,
}

impl Warning {
    /// The key that the warning is about.
    pub fn key(&self) -> usize {
        match *self {
            Self::Runaway { key }
            | Self::AccelerationJump { key, .. }
            | Self::PacingIgnored { key }
            | Self::TimingNotConverged { key }
            | Self::FlipOverLimits { key }
            | Self::NearSingularChart { key, .. }
            | Self::HalfTurn { key, .. }
            | Self::Overshoot { key, .. }
            | Self::Oscillation { key, .. }
            | Self::VelocityIgnored { key }
            | Self::ControlsTooFarApart { key, .. }
            | Self::AimFlips { key, .. }
            | Self::AimHeld { key, .. }
            | Self::TargetIgnored { key }
            | Self::TurnsIgnored { key } => key,
            Self::Seam { .. } | Self::NoisyRates { .. } => 0,
        }
    }

    /// Whether it is only the curve's rates that are in doubt, at no key more than at another.
    pub fn is_about_rates(&self) -> bool {
        matches!(self, Self::NoisyRates { .. })
    }

    /// What is amiss, without the general advice that `Display` adds. [`remedies`](Self::remedies) has what applies.
    pub fn statement(&self) -> String {
        let key = self.key() + 1;
        match *self {
            Self::Runaway { .. } => format!(
                "runs away from key {key}: the derivatives that it carries from key to key amplify"
            ),
            Self::AccelerationJump {
                is_corner, later, ..
            } => {
                let what = if is_corner {
                    "velocity and acceleration jump"
                } else {
                    "acceleration jumps"
                };
                let more = match later {
                    0 => String::new(),
                    1 => " and at one more".to_owned(),
                    _ => format!(" and at {later} more"),
                };
                format!(
                    "the path's {what} at key {key}{more}, so the body stops there to keep the jerk limit"
                )
            }
            Self::PacingIgnored { .. } => {
                format!(
                    "key {key} has a dwell or a speed limit, which counts only if the timing is Fastest"
                )
            }
            Self::TimingNotConverged { .. } => format!(
                "the timing's solver does not converge after key {key}: the motion keeps the limits, but may not be the fastest"
            ),
            Self::FlipOverLimits { .. } => format!(
                "the motion breaks its angular limits wherever the aim flips too suddenly to be slowed, first from key {key} to the next"
            ),
            Self::NearSingularChart { angle_rad, .. } => format!(
                "key {key} is turned {:.0}° from the origin of the global chart, which is singular at 360°",
                angle_rad.to_degrees()
            ),
            Self::HalfTurn {
                follows_velocity, ..
            } => {
                let choice = if follows_velocity {
                    "follows the keys' velocity"
                } else {
                    "picks one"
                };
                format!(
                    "the step to key {key} is a half turn, possible either way round: the curve {choice}"
                )
            }
            Self::Overshoot {
                angle_rad,
                distance,
                ..
            } => {
                let size = swing(angle_rad, distance);
                format!("uneven times make the curve overshoot after key {key}, by {size}")
            }
            Self::Oscillation {
                angle_rad,
                distance,
                ..
            } => {
                let size = swing(angle_rad, distance);
                format!(
                    "one curve through all keys oscillates: it overshoots after key {key}, by {size}"
                )
            }
            Self::AimFlips {
                time,
                angle_rad,
                cause,
                later,
                ..
            } => {
                let place = match cause {
                    AimTrouble::Vertical => "it looks straight up or down, or nearly",
                    AimTrouble::AtTarget => "it meets its target, or nearly",
                    AimTrouble::AtRest => "its path has a corner or turns back",
                };
                let more = match later {
                    0 => String::new(),
                    1 => ", and flips once more later".to_owned(),
                    _ => format!(", and flips {later} more times later"),
                };
                let angle = angle_rad.to_degrees();
                format!("the aim flips by {angle:.1}° at time {time:.3}, where {place}{more}")
            }
            Self::AimHeld { time, cause, .. } => match cause {
                AimTrouble::Vertical => format!(
                    "from time {time:.3} the body looks straight up or down, where every heading is level, so it holds its heading"
                ),
                AimTrouble::AtTarget => format!(
                    "from time {time:.3} the body is at its target, so it holds its direction"
                ),
                AimTrouble::AtRest => format!(
                    "from time {time:.3} the body never moves, so it cannot look ahead and holds the first key's direction"
                ),
            },
            Self::TargetIgnored { .. } => {
                format!("key {key} has a target, which counts only if the aim is Target")
            }
            Self::Seam { derivative } => {
                let what = ["twist", "acceleration", "jerk"]
                    .get(derivative)
                    .unwrap_or(&"jerk's rate");
                format!(
                    "the {what} jumps where the loop closes at key 1: this method is not periodic"
                )
            }
            Self::TurnsIgnored { .. } => {
                format!("this method cannot make the whole turns of key {key}")
            }
            Self::NoisyRates { angular, linear } => {
                let sizes = [(linear, "m/s²"), (angular, "rad/s²")].into_iter();
                let sizes: Vec<_> = sizes
                    .filter(|(size, _)| *size > 0.0)
                    .map(|(size, unit)| format!("{} {unit}", three_digits(size)))
                    .collect();
                format!(
                    "the rates are mostly noise: the poses' jitter alone makes accelerations of about {}",
                    sizes.join(" and ")
                )
            }
            Self::VelocityIgnored { .. } => {
                format!("this method ignores pinned velocities, such as that of key {key}")
            }
            Self::ControlsTooFarApart { segments, .. } => {
                let which = match segments {
                    1 => "that segment is".to_owned(),
                    _ => format!("{segments} such segments are"),
                };
                format!(
                    "the Bézier controls after key {key} would be over half a turn apart, so {which} as in smooth3"
                )
            }
        }
    }
}

fn swing(angle_rad: f64, distance: f64) -> String {
    match (angle_rad > 0.0, distance > 0.0) {
        (true, true) => format!("{:.0}° and {distance:.3} m", angle_rad.to_degrees()),
        (true, false) => format!("{:.0}°", angle_rad.to_degrees()),
        (false, _) => format!("{distance:.3} m"),
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let advice = match self {
            Self::HalfTurn {
                follows_velocity: false,
                ..
            } => "; pin a velocity to choose",
            Self::Overshoot { .. } => "; even out the times",
            Self::NoisyRates { .. } => "; the method denoise takes it out",
            _ => "",
        };
        write!(out, "{}{advice}", self.statement())
    }
}
