//! What cures a warning or an error, as data that each front end puts in its own words.

use std::mem::discriminant;
use std::sync::Arc;

use super::segment::Segment;
use super::timing::acceleration_jumps;
use super::{Curve, Keys, Method, SplineError, Velocity, Warning};
use crate::lie::{LieGroup, Twist, even_times};

/// The steps at which thinning is tried against uneven times. A longer one would drop too much to be called a cure.
const THINNING_STEPS: [usize; 5] = [2, 3, 4, 6, 10];

/// With fewer keys than this every method is a geodesic, so thinning to them cures nothing.
const FEWEST_THINNED_KEYS: usize = 3;

/// A change of the keys or of the method. A `key` is an index from 0.
///
/// ```
/// use twistline::lie::{Group, Pose};
/// use twistline::spline::{Keys, Method, Remedy};
///
/// let poses = [0.0, 1.0, 2.0, 3.0].map(|x| Pose::translation(x, 0.0, 0.0));
/// let keys = Keys::new(Group::SO3xR3, vec![0.0, 1.0, 1.01, 2.0], poses.to_vec())?;
/// let overshoot = keys.curve(Method::Smooth3)?.warnings()[0];
/// let remedies = overshoot.remedies(&keys, Method::Smooth3, |_| true);
/// assert_eq!(remedies[0], Remedy::EvenOutTimes);
/// let (keys, method) = remedies[0].apply(&keys, Method::Smooth3)?;
/// assert_eq!(keys.curve(method)?.warnings(), []);
/// # Ok::<(), twistline::spline::SplineError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Remedy {
    /// Use this method instead.
    UseMethod(Method),
    /// Choose a key's twist in another way.
    #[non_exhaustive]
    SetVelocity {
        /// The key.
        key: usize,
        /// Its new rule, or its pinned twist.
        velocity: Velocity,
    },
    /// Space the keys evenly from the first time to the last, or over the period of a closed curve.
    EvenOutTimes,
    /// Keep the keys 0, N, 2N, … and the last. It is offered only for bare poses.
    TakeEvery(usize),
    /// Put the origin of the global chart at a key's pose.
    #[non_exhaustive]
    MoveChartOrigin {
        /// The key.
        key: usize,
    },
}

impl Remedy {
    /// The keys and the method after the change.
    ///
    /// # Errors
    /// If the remedy names a key that `keys` lack.
    pub fn apply(&self, keys: &Keys, method: Method) -> Result<(Keys, Method), SplineError> {
        let changed = match *self {
            Self::UseMethod(other) => return Ok((keys.clone(), other)),
            Self::SetVelocity { key, velocity } => keys.clone().with_velocity(key, velocity)?,
            Self::EvenOutTimes => {
                let mut even = keys.clone();
                let times = even_times(keys.span(), keys.segment_count() + 1);
                even.times = Arc::new(times.take(keys.count()).collect());
                even
            }
            Self::TakeEvery(step) => keys.thinned(step.max(1)),
            Self::MoveChartOrigin { key } => {
                let origin = keys.poses.get(key).ok_or(SplineError::NoSuchKey { key })?;
                keys.clone().with_chart_origin(*origin)?
            }
        };
        Ok((changed, method))
    }
}

impl Warning {
    /// What cures this warning of the curve that `method` makes of `keys`, the best first.
    ///
    /// Each remedy that the caller has `offered` is tried, and kept only if the warning then goes. So a call costs a
    /// few curves.
    pub fn remedies(
        &self,
        keys: &Keys,
        method: Method,
        offered: impl Fn(&Remedy) -> bool,
    ) -> Vec<Remedy> {
        if self.key() >= keys.count() {
            return Vec::new();
        }
        let choices = match *self {
            Self::Overshoot { key, .. } | Self::ControlsTooFarApart { key, .. } => {
                against_uneven_times(keys, key)
            }
            Self::HalfTurn {
                follows_velocity: false,
                key,
            } => either_way_round(keys, key),
            Self::HalfTurn { .. } => Vec::new(),
            Self::AimFlips { .. } if method.smoothness() == Some(0) => {
                vec![methods(&[Method::Smooth3])]
            }
            Self::AimFlips { .. } | Self::AimHeld { .. } | Self::TargetIgnored { .. } => Vec::new(),
            Self::AccelerationJump { key, .. } => {
                let velocity = Velocity::Automatic;
                vec![
                    methods(&[Method::Smooth5]),
                    vec![Remedy::SetVelocity { key, velocity }],
                ]
            }
            Self::PacingIgnored { .. }
            | Self::TimingNotConverged { .. }
            | Self::FlipOverLimits { .. } => Vec::new(),
            // It is sure to work, and trying it on a long recording would take seconds.
            Self::NoisyRates { .. } => {
                return methods(&[Method::Denoise])
                    .into_iter()
                    .filter(offered)
                    .collect();
            }
            Self::NearSingularChart { .. } => against_a_singular_chart(keys, method),
            Self::Runaway { .. } | Self::Seam { .. } | Self::Oscillation { .. } => {
                vec![methods(&[Method::Smooth3])]
            }
            Self::TurnsIgnored { .. } | Self::VelocityIgnored { .. } => {
                vec![methods(&[Method::BezierSpline, Method::Smooth3])]
            }
        };
        let cures = |remedy: &Remedy, curve: &Curve| {
            // A change at one key is not expected to cure the same fault elsewhere.
            let is_local = matches!(remedy, Remedy::SetVelocity { .. });
            if let Self::AccelerationJump { key, .. } = *self {
                let is_meant = |other: usize| other == key || (!is_local && other > 0);
                return !acceleration_jumps(curve).into_iter().any(is_meant);
            }
            !curve.warnings().iter().any(|other| match other {
                Self::HalfTurn {
                    follows_velocity: true,
                    ..
                } => false,
                _ => {
                    discriminant(other) == discriminant(self)
                        && (!is_local || other.key() == self.key())
                }
            })
        };
        tried(choices, keys, method, offered, cures)
    }
}

impl SplineError {
    /// What gives a curve where `method` makes this error of `keys`, the best first. See [`Warning::remedies`].
    pub fn remedies(
        &self,
        keys: &Keys,
        method: Method,
        offered: impl Fn(&Remedy) -> bool,
    ) -> Vec<Remedy> {
        if self.key().is_some_and(|key| key >= keys.count()) {
            return Vec::new();
        }
        let choices = match *self {
            Self::TooManyKeys { limit, .. } => {
                let step = (keys.count() - 1).div_ceil(limit.saturating_sub(1).max(1));
                let like = if method.meets_keys() {
                    Method::BezierSpline
                } else {
                    Method::BSpline
                };
                vec![thinnings(keys, &[step]), methods(&[like, Method::Smooth3])]
            }
            Self::SingularChart { .. } => against_a_singular_chart(keys, method),
            Self::Overflow { .. } | Self::SingularSquad { .. } => vec![methods(&[Method::Smooth3])],
            Self::NotConverged { key, .. } => against_uneven_times(keys, key),
            Self::NoBezierThrough { .. } => vec![methods(&[Method::BezierSpline, Method::Smooth3])],
            Self::LongHandle { key } => {
                let velocity = Velocity::Automatic;
                vec![
                    methods(&[Method::Smooth3]),
                    vec![Remedy::SetVelocity { key, velocity }],
                ]
            }
            _ => Vec::new(),
        };
        tried(choices, keys, method, offered, |_, _| true)
    }
}

/// Remedies of one kind, of which the first that works is enough.
type Alternatives = Vec<Remedy>;

/// The first of each of `choices` that is offered, gives a curve that does not run away, and `cures`.
fn tried(
    choices: Vec<Alternatives>,
    keys: &Keys,
    method: Method,
    offered: impl Fn(&Remedy) -> bool,
    cures: impl Fn(&Remedy, &Curve) -> bool,
) -> Vec<Remedy> {
    let works = |remedy: &Remedy| {
        let curve = remedy
            .apply(keys, method)
            .and_then(|(keys, method)| keys.curve(method));
        curve.is_ok_and(|curve| {
            let runs_away = curve
                .warnings()
                .iter()
                .any(|warning| matches!(warning, Warning::Runaway { .. }));
            !runs_away && cures(remedy, &curve)
        })
    };
    let is_new = |remedy: &Remedy| *remedy != Remedy::UseMethod(method);
    choices
        .into_iter()
        .filter_map(|alternatives| {
            alternatives
                .into_iter()
                .filter(is_new)
                .filter(&offered)
                .find(works)
        })
        .collect()
}

fn methods(methods: &[Method]) -> Alternatives {
    methods.iter().copied().map(Remedy::UseMethod).collect()
}

fn thinnings(keys: &Keys, steps: &[usize]) -> Alternatives {
    let leaves_enough =
        |step: &usize| (keys.count() - 1).div_ceil((*step).max(1)) + 1 >= FEWEST_THINNED_KEYS;
    let steps = steps
        .iter()
        .copied()
        .filter(|step| keys.are_bare() && leaves_enough(step));
    steps.map(Remedy::TakeEvery).collect()
}

/// For trouble in the segment after `key`.
fn against_uneven_times(keys: &Keys, key: usize) -> Vec<Alternatives> {
    let calm = |key| Remedy::SetVelocity {
        key,
        velocity: Velocity::NoOvershoot,
    };
    vec![
        vec![Remedy::EvenOutTimes],
        vec![calm(key), calm(keys.end_of(key))],
        thinnings(keys, &THINNING_STEPS),
        methods(&[Method::Smooth3, Method::Geodesic]),
    ]
}

fn against_a_singular_chart(keys: &Keys, method: Method) -> Vec<Alternatives> {
    let poe = method.poe_counterpart().unwrap_or(method);
    vec![
        vec![Remedy::MoveChartOrigin {
            key: keys.count() / 2,
        }],
        methods(&[poe, Method::Smooth3]),
    ]
}

/// Pins `key` to the steady twist of the half turn that ends there: the way that it goes now, and the other.
fn either_way_round(keys: &Keys, key: usize) -> Vec<Alternatives> {
    let Some(index) = keys.segments_at(key).arriving else {
        return Vec::new();
    };
    let (segments, _) = Segment::all(keys);
    let Segment { step, duration, .. } = segments[index];
    let relative = keys.group.between(&keys.poses[index], &keys.poses[key]);
    let ways = [step, keys.group.log_near(&relative, &-step.angular)];
    let pin = |way: Twist| {
        vec![Remedy::SetVelocity {
            key,
            velocity: Velocity::Pinned(way / duration),
        }]
    };
    ways.map(pin).into()
}
