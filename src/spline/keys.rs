//! The input of every method.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Aim, Key, Noise, SplineError, Turns, Velocity};
use crate::lie::{Group, Pose, Twist, Vector};

/// The largest size of a time, position or velocity. Jets multiply several of them and must not overflow.
const LARGEST_NUMBER: f64 = 1e30;

/// v', v'' and v''': what the methods of order 5 carry.
const MAX_INITIAL_DERIVATIVES: usize = 3;

/// What a key has besides its time and pose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct KeySettings {
    pub velocity: Velocity,
    pub dwell: f64,
    pub speed_limit: Option<f64>,
    pub acceleration: Option<Twist>,
    pub turns: Option<Turns>,
    pub target: Option<Vector>,
}

impl KeySettings {
    const NONE: Self = Self {
        velocity: Velocity::Automatic,
        dwell: 0.0,
        speed_limit: None,
        acceleration: None,
        turns: None,
        target: None,
    };

    fn check(&self, key: usize) -> Result<(), SplineError> {
        if !self
            .velocity
            .pinned()
            .iter()
            .chain(&self.acceleration)
            .all(twist_is_usable)
        {
            return Err(SplineError::NotFinite { key });
        }
        if self.target.is_some_and(|at| !pose_is_usable(&at.into())) {
            return Err(SplineError::NotFinite { key });
        }
        if !(0.0..=LARGEST_NUMBER).contains(&self.dwell) {
            return Err(SplineError::BadDwell { key });
        }
        let usable_limits = 1.0 / LARGEST_NUMBER..=LARGEST_NUMBER;
        if self
            .speed_limit
            .is_some_and(|limit| !usable_limits.contains(&limit))
        {
            return Err(SplineError::BadSpeedLimit { key });
        }
        match self.turns {
            Some(turns) if !turns.axis.norm().is_normal() => {
                Err(SplineError::NoTurningAxis { key })
            }
            _ => Ok(()),
        }
    }
}

/// The indices of the segments on the two sides of a key. An open curve's end keys lack one.
#[derive(Clone, Copy)]
pub(super) struct Adjacent {
    pub arriving: Option<usize>,
    pub leaving: Option<usize>,
}

/// At least one key, in order of time, with the settings that belong to the whole curve. Clones share the poses.
#[derive(Clone, Debug, PartialEq)]
pub struct Keys {
    pub(super) group: Group,
    pub(super) times: Arc<Vec<f64>>,
    pub(super) poses: Arc<Vec<Pose>>,
    /// The keys' own fields of view. Empty while none has one.
    pub(super) fovs: Vec<Option<f64>>,
    /// Empty while every key is bare, which keeps a long recording small.
    settings: Vec<KeySettings>,
    pub(super) period: Option<f64>,
    pub(super) initial_derivatives: Vec<Twist>,
    pub(super) chart_origin: Option<Pose>,
    /// Whether a step goes the long way round if the pinned twists at both its ends lead there.
    pub(super) follows_twists: bool,
    pub(super) aim: Aim,
    pub(super) noise: Noise,
}

impl Keys {
    /// Bare poses at strictly increasing times.
    pub fn new(
        group: Group,
        times: impl Into<Arc<Vec<f64>>>,
        poses: impl Into<Arc<Vec<Pose>>>,
    ) -> Result<Self, SplineError> {
        let (times, poses) = (times.into(), poses.into());
        check_poses(&times, &poses)?;
        let settings = Vec::new();
        Ok(Self {
            group,
            times,
            poses,
            fovs: Vec::new(),
            settings,
            period: None,
            initial_derivatives: Vec::new(),
            chart_origin: None,
            follows_twists: false,
            aim: Aim::Keys,
            noise: Noise::default(),
        })
    }

    /// Keys with their velocities, accelerations and turns, in order of time.
    pub fn from_keys(group: Group, keys: &[Key]) -> Result<Self, SplineError> {
        // Keys are large, so many bare ones are gone through only once.
        let mut are_bare = true;
        let (times, poses): (Vec<_>, Vec<_>) = keys
            .iter()
            .inspect(|key| are_bare &= **key == Key::new(key.time, key.pose))
            .map(|key| (key.time, key.pose))
            .unzip();
        let bare = Self::new(group, times, poses)?;
        if are_bare {
            return Ok(bare);
        }
        let mut all = bare.with_fovs(keys.iter().map(|key| key.fov_degrees))?;
        for (index, key) in keys.iter().enumerate() {
            let settings = KeySettings {
                velocity: key.velocity,
                dwell: key.dwell,
                speed_limit: key.speed_limit,
                acceleration: key.acceleration,
                turns: key.turns,
                target: key.target,
            };
            all.set_settings(index, settings)?;
        }
        Ok(all)
    }

    /// Gives each key its own field of view, or none.
    pub(crate) fn with_fovs(
        mut self,
        fovs: impl Iterator<Item = Option<f64>> + Clone,
    ) -> Result<Self, SplineError> {
        let is_bad = |fov: Option<f64>| fov.is_some_and(|fov| !(fov > 0.0 && fov < 180.0));
        if let Some(key) = fovs.clone().position(is_bad) {
            return Err(SplineError::BadFieldOfView { key });
        }
        if fovs.clone().any(|fov| fov.is_some()) {
            self.fovs = fovs.collect();
        }
        Ok(self)
    }

    /// Sets how the twist of the key at `index` is chosen.
    pub fn with_velocity(mut self, index: usize, velocity: Velocity) -> Result<Self, SplineError> {
        if index >= self.count() {
            return Err(SplineError::NoSuchKey { key: index });
        }
        self.set_settings(
            index,
            KeySettings {
                velocity,
                ..*self.settings(index)
            },
        )?;
        Ok(self)
    }

    /// Closes the curve: the first key returns at its time plus `period`.
    pub fn closed(self, period: f64) -> Result<Self, SplineError> {
        let (first, last) = (self.times[0], self.times[self.count() - 1]);
        if !is_usable(period) || first + period - last < 1.0 / LARGEST_NUMBER {
            return Err(SplineError::ShortPeriod {
                period,
                duration: last - first,
            });
        }
        Ok(Self {
            period: Some(period),
            ..self
        })
    }

    /// Sets v', v'' and v''' at the first key, or the first of them, for the methods that carry derivatives along.
    pub fn with_initial_derivatives(self, derivatives: &[Twist]) -> Result<Self, SplineError> {
        if derivatives.len() > MAX_INITIAL_DERIVATIVES {
            return Err(SplineError::TooManyDerivatives {
                count: derivatives.len(),
            });
        }
        if !derivatives.iter().all(twist_is_usable) {
            return Err(SplineError::NotFinite { key: 0 });
        }
        Ok(Self {
            initial_derivatives: derivatives.to_vec(),
            ..self
        })
    }

    /// Sets the origin of the global methods' chart, which is otherwise the first key.
    pub fn with_chart_origin(self, origin: Pose) -> Result<Self, SplineError> {
        if !pose_is_usable(&origin) {
            return Err(SplineError::ChartOriginNotFinite);
        }
        Ok(Self {
            chart_origin: Some(origin),
            ..self
        })
    }

    /// Has the curves turn the body by `aim`, in place of the keys' rotations.
    pub fn with_aim(self, aim: Aim) -> Result<Self, SplineError> {
        aim.check(self.group)?;
        Ok(Self { aim, ..self })
    }

    /// Says what is known of the keys' noise, for [`Method::Denoise`](super::Method::Denoise).
    pub fn with_noise(self, noise: Noise) -> Result<Self, SplineError> {
        noise.check()?;
        Ok(Self { noise, ..self })
    }

    /// Marks the keys as samples of one smooth motion, whose twists tell which way round it goes between them.
    pub(crate) fn following_twists(self) -> Self {
        Self {
            follows_twists: true,
            ..self
        }
    }

    /// The keys 0, `step`, 2 `step`, … and the last.
    pub(super) fn thinned(&self, step: usize) -> Self {
        let last = self.count() - 1;
        let kept = || (0..last).step_by(step).chain([last]);
        Self {
            times: Arc::new(kept().map(|key| self.times[key]).collect()),
            poses: Arc::new(kept().map(|key| self.poses[key]).collect()),
            fovs: kept()
                .filter_map(|key| self.fovs.get(key))
                .copied()
                .collect(),
            settings: kept()
                .filter_map(|key| self.settings.get(key))
                .copied()
                .collect(),
            ..self.clone()
        }
    }

    /// The group that the curves live in.
    pub fn group(&self) -> Group {
        self.group
    }

    /// The keys' times.
    pub fn times(&self) -> &[f64] {
        &self.times
    }

    /// The keys' poses.
    pub fn poses(&self) -> &[Pose] {
        &self.poses
    }

    /// Every key in full.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Key> {
        (0..self.count()).map(|index| {
            let KeySettings {
                velocity,
                dwell,
                speed_limit,
                acceleration,
                turns,
                target,
            } = *self.settings(index);
            Key {
                time: self.times[index],
                pose: self.poses[index],
                fov_degrees: self.fovs.get(index).copied().flatten(),
                velocity,
                dwell,
                speed_limit,
                acceleration,
                turns,
                target,
            }
        })
    }

    /// The curves' first and last time.
    pub fn span(&self) -> RangeInclusive<f64> {
        self.times[0]..=self.knot(self.segment_count())
    }

    /// v', v'' and v''' at the first key, as far as they are set.
    pub(crate) fn initial_derivatives(&self) -> &[Twist] {
        &self.initial_derivatives
    }

    /// Whether no key has ever had anything but its pose.
    pub(super) fn are_bare(&self) -> bool {
        self.settings.is_empty()
    }

    pub(super) fn count(&self) -> usize {
        self.times.len()
    }

    /// How many segments from one key to the next there are.
    pub(super) fn segment_count(&self) -> usize {
        self.count() - usize::from(self.period.is_none())
    }

    /// The time at which segment `index` starts, or the last one ends.
    #[inline]
    pub(super) fn knot(&self, index: usize) -> f64 {
        self.times
            .get(index)
            .copied()
            .unwrap_or_else(|| self.times[0] + self.period.unwrap_or(0.0))
    }

    /// The key at which segment `segment` ends.
    #[inline]
    pub(super) fn end_of(&self, segment: usize) -> usize {
        if segment + 1 == self.count() {
            0
        } else {
            segment + 1
        }
    }

    /// The segments beside `key`.
    #[inline]
    pub(super) fn segments_at(&self, key: usize) -> Adjacent {
        let arriving = key.checked_sub(1).or(self.period.map(|_| self.count() - 1));
        let leaving = (key < self.segment_count()).then_some(key);
        Adjacent { arriving, leaving }
    }

    #[inline]
    pub(super) fn settings(&self, key: usize) -> &KeySettings {
        self.settings.get(key).unwrap_or(&KeySettings::NONE)
    }

    fn set_settings(&mut self, key: usize, settings: KeySettings) -> Result<(), SplineError> {
        if settings != *self.settings(key) {
            settings.check(key)?;
            self.settings.resize(self.count(), KeySettings::NONE);
            self.settings[key] = settings;
        }
        Ok(())
    }
}

impl Aim {
    /// Refuses an aim that no curve in `group` could follow.
    pub(crate) fn check(&self, group: Group) -> Result<(), SplineError> {
        if group == Group::SO3 && self.follows_the_position() {
            return Err(SplineError::AimWithoutPosition);
        }
        if self.target().is_some_and(|at| !pose_is_usable(&at.into())) {
            return Err(SplineError::TargetNotFinite);
        }
        Ok(())
    }
}

/// Refuses all but one usable pose for each of some strictly increasing times.
pub(super) fn check_poses(times: &[f64], poses: &[Pose]) -> Result<(), SplineError> {
    if times.len() != poses.len() {
        return Err(SplineError::CountMismatch {
            times: times.len(),
            poses: poses.len(),
        });
    }
    if times.is_empty() {
        return Err(SplineError::NoKeys);
    }
    for (key, (&time, pose)) in times.iter().zip(poses).enumerate() {
        if !is_usable(time) || !pose_is_usable(pose) {
            return Err(SplineError::NotFinite { key });
        }
        if key > 0 && time < times[key - 1] {
            return Err(SplineError::OutOfOrder { key });
        }
        if key > 0 && time - times[key - 1] < 1.0 / LARGEST_NUMBER {
            return Err(SplineError::SameTime { key });
        }
    }
    Ok(())
}

fn is_usable(number: f64) -> bool {
    number.abs() <= LARGEST_NUMBER
}

fn pose_is_usable(pose: &Pose) -> bool {
    let ([x, y, z], [i, j, k, w]) = (
        pose.translation.vector.data.0[0],
        pose.rotation.coords.data.0[0],
    );
    [x, y, z, i, j, k, w].into_iter().all(is_usable)
}

/// Whether a twist is small enough to compute with.
pub(super) fn twist_is_usable(twist: &Twist) -> bool {
    twist
        .angular
        .iter()
        .chain(&twist.linear)
        .all(|&number| is_usable(number))
}
