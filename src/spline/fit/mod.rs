//! The few keys that follow a recording.
//!
//! The curve is cubic between knots at recorded times, each with a pose and a twist of its own. Knots are added until
//! every recorded pose is within the tolerances, and then removed and moved for as long as that stays so.

mod knots;
mod passes;
mod quintic;
mod solve;

use std::fmt;

use self::solve::Solver;
use super::denoise::{Jumps, MEDIAN_LENGTH, uncoupled, white_noise};
use super::wording::{in_degrees, in_metres};
use super::{Denoising, Key, Keys, Method, SplineError, Velocity};
use crate::builders::builders;
use crate::lie::{Group, LieGroup, Motion, Parts, Pose, Sample};
use crate::{Cancelled, Progress};

/// Keys that follow noise are closer together than this many poses.
const POSES_PER_NOISY_KEY: usize = 15;

/// With fewer poses, nothing is said of their noise.
const FEWEST_POSES: usize = 30;

/// Of normally distributed vectors in space, one in a hundred is longer than this many times their median.
const PEAK_OVER_MEDIAN: f64 = 2.19;

/// A curve can pass by a pose that jumps by less than so many tolerances, since its neighbours have one to spare too.
const PASSABLE_JUMP: f64 = 2.0;

/// The share of the tolerances that is left for the round-off of other ways to evaluate the same curve.
const ROUND_OFF_SHARE: f64 = 1e-6;

/// How far a fitted curve may be from each recorded pose, in the two parts of `log(recorded⁻¹ fitted)`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tolerances {
    /// In metres.
    pub position: f64,
    /// In radians.
    pub rotation: f64,
}

builders! {
    Tolerances {
        with_position(position: f64);
        with_rotation(rotation: f64);
    }
}

impl Tolerances {
    /// Tolerances in metres and radians.
    pub fn new(position: f64, rotation: f64) -> Self {
        Self { position, rotation }
    }

    /// What a search may use up of them.
    fn allowed(self) -> Result<Parts<f64>, FitError> {
        for (name, tolerance) in [("position", self.position), ("rotation", self.rotation)] {
            if !(tolerance > 0.0 && tolerance.is_finite()) {
                return Err(FitError::BadTolerance { name });
            }
        }
        Ok(Parts::new(self.rotation, self.position)
            .map(|tolerance| tolerance * (1.0 - ROUND_OFF_SHARE)))
    }

    /// The largest errors of the curve that `method` makes of `keys`, which must be within the tolerances.
    fn errors(
        self,
        keys: &Keys,
        method: Method,
        times: &[f64],
        poses: &[Pose],
    ) -> Result<Parts<f64>, FitError> {
        let curve = keys.curve(method)?;
        let errors = times
            .iter()
            .zip(poses)
            .map(|(&time, pose)| keys.group.difference(pose, &curve.pose(time)));
        let worst = errors.map(Parts::norms).fold(Parts::default(), Parts::max);
        if worst.angular > self.rotation || worst.linear > self.position {
            return Err(FitError::BelowRoundOff);
        }
        Ok(worst)
    }
}

impl Default for Tolerances {
    /// 5 mm and 1°.
    fn default() -> Self {
        Self::new(5e-3, 1f64.to_radians())
    }
}

/// Keys whose curve follows a recording. Its `Display` is a report for people.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// At recorded times, each with a pinned velocity.
    pub keys: Vec<Key>,
    /// The method that makes the fitted curve of them.
    pub method: Method,
    /// How many poses were recorded.
    pub pose_count: usize,
    /// The largest position error at a recorded pose, in metres.
    pub position_error: f64,
    /// The largest rotation error at a recorded pose, in radians.
    pub rotation_error: f64,
    /// How far the recorded positions jitter, if the position tolerance is below that and many keys were needed.
    pub position_noise: Option<f64>,
    /// How far the recorded rotations jitter, if the rotation tolerance is below that and many keys were needed.
    pub rotation_noise: Option<f64>,
    /// The recorded poses that look like outliers, and that the keys follow all the same.
    pub outliers: Vec<usize>,
    /// What was taken out, if the keys follow the de-noised motion. The errors are then measured from that.
    pub denoising: Option<Denoising>,
}

impl Fit {
    /// Whether a tolerance is so tight that the keys follow the recording's noise.
    pub fn is_below_noise(&self) -> bool {
        self.position_noise.or(self.rotation_noise).is_some()
    }

    /// Whether the keys follow noise or outliers, which [`fit_denoised`] would leave out.
    pub fn wants_denoising(&self) -> bool {
        self.is_below_noise() || !self.outliers.is_empty()
    }
}

/// Why there is no [`Fit`].
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum FitError {
    #[error("the {name} tolerance must be a finite number greater than zero")]
    BadTolerance { name: &'static str },
    #[error(
        "the tolerances are below the round-off of the recording's numbers: even a key at every pose misses them"
    )]
    BelowRoundOff,
    /// The times and poses are no recording.
    #[error(transparent)]
    Poses(#[from] SplineError),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Finds few keys whose curve is within `tolerances` of every one of `poses`, at strictly increasing `times`.
pub fn fit(
    group: Group,
    times: &[f64],
    poses: &[Pose],
    tolerances: Tolerances,
    progress: &Progress,
) -> Result<Fit, FitError> {
    let allowed = tolerances.allowed()?;
    super::keys::check_poses(times, poses)?;
    let limits = Parts::new(tolerances.rotation, tolerances.position);
    let knots = knots::choose(&mut Solver::new(group, times, poses, allowed), progress)?;
    let key = |knot: &solve::Knot| Key {
        velocity: Velocity::Pinned(knot.twist),
        ..Key::new(times[knot.at], knot.pose)
    };
    let (keys, method): (Vec<_>, _) = (knots.iter().map(key).collect(), Method::Smooth3);

    let worst = tolerances.errors(&Keys::from_keys(group, &keys)?, method, times, poses)?;
    // Noise that costs few keys is not worth a word.
    let costly = keys.len() * POSES_PER_NOISY_KEY > times.len();
    let noise = if costly {
        white_noise(group, times, poses).filter(|_| times.len() >= FEWEST_POSES)
    } else {
        None
    };
    let noise = noise
        .unwrap_or_default()
        .map(|noise| noise * MEDIAN_LENGTH * PEAK_OVER_MEDIAN);
    // Nor is an outlier that the tolerances let the curve pass by.
    let is_outlier = Jumps::of(uncoupled(group), times, poses).map_or(Vec::new(), |jumps| {
        jumps.outliers(limits.map(|limit| PASSABLE_JUMP * limit))
    });
    progress.report(1.0)?;
    Ok(Fit {
        keys,
        method,
        pose_count: times.len(),
        position_error: worst.linear,
        rotation_error: worst.angular,
        position_noise: Some(noise.linear).filter(|&noise| noise > tolerances.position),
        rotation_noise: Some(noise.angular).filter(|&noise| noise > tolerances.rotation),
        outliers: (0..is_outlier.len())
            .filter(|&pose| is_outlier[pose])
            .collect(),
        denoising: None,
    })
}

/// Finds few keys whose curve is within `tolerances` of what [`Method::Denoise`] makes of the `recorded` poses.
///
/// Each key has the de-noised motion's own pose, velocity and acceleration, so the acceleration is continuous.
pub fn fit_denoised(
    recorded: &Keys,
    tolerances: Tolerances,
    progress: &Progress,
) -> Result<Fit, FitError> {
    let allowed = tolerances.allowed()?;
    progress.report(0.0)?;
    let motion = recorded.curve(Method::Denoise)?;
    let times = quintic::probe_times(recorded.times());
    let mut samples = vec![Sample::default(); times.len()];
    motion.sample_into(&times, &mut samples);
    let (keys, method) = (
        quintic::keys(recorded.group, &times, &samples, allowed, progress)?,
        Method::Hermite5,
    );
    let poses: Vec<_> = samples.iter().map(|sample| sample.pose).collect();
    let worst = tolerances.errors(
        &Keys::from_keys(recorded.group, &keys)?,
        method,
        &times,
        &poses,
    )?;
    progress.report(1.0)?;
    Ok(Fit {
        keys,
        method,
        pose_count: recorded.count(),
        position_error: worst.linear,
        rotation_error: worst.angular,
        position_noise: None,
        rotation_noise: None,
        outliers: Vec::new(),
        denoising: motion.denoising().cloned(),
    })
}

impl fmt::Display for Fit {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let count = self.keys.len();
        let (distance, angle) = (
            in_metres(self.position_error),
            in_degrees(self.rotation_error),
        );
        match (count, self.pose_count) {
            (1, _) => write!(out, "One key holds the recording's only pose."),
            (_, poses) if self.denoising.is_some() => write!(
                out,
                "{count} keys follow the de-noised motion of {poses} poses, to within {distance} and {angle}."
            ),
            (_, poses) => write!(
                out,
                "{count} keys follow all {poses} poses, to within {distance} and {angle}."
            ),
        }?;
        match self.outliers.len() {
            0 => Ok(()),
            1 => write!(
                out,
                " One pose looks like an outlier, and the keys follow it too."
            ),
            many => write!(
                out,
                " {many} poses look like outliers, and the keys follow them too."
            ),
        }?;
        let finding = match (
            self.position_noise.map(in_metres),
            self.rotation_noise.map(in_degrees),
        ) {
            (None, None) => return Ok(()),
            (Some(distance), None) => {
                format!("position tolerance is below the recording's noise of about {distance}")
            }
            (None, Some(angle)) => {
                format!("rotation tolerance is below the recording's noise of about {angle}")
            }
            (Some(distance), Some(angle)) => {
                format!(
                    "tolerances are below the recording's noise of about {distance} and {angle}"
                )
            }
        };
        write!(out, " The {finding}, which is why it took {count} keys.")
    }
}
