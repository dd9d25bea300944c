//! What the user says of the noise, and what `denoise` found.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::builders::builders;
use crate::notation;
use crate::spline::error::SplineError;

use crate::spline::wording::{in_degrees, in_metres, three_digits};

/// The square of a noise up to this does not overflow.
const LARGEST_NOISE: f64 = 1e30;

/// What [`Method::Denoise`](crate::spline::Method::Denoise) is told of the keys' noise. It finds the rest by itself.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Noise {
    /// The standard deviation of the positions on each axis, in metres. Zero has the curve meet them.
    #[serde(skip_serializing_if = "Option::is_none", with = "notation")]
    pub position: Option<f64>,
    /// That of the rotations about each axis.
    #[serde(skip_serializing_if = "Option::is_none", with = "notation")]
    pub rotation_degrees: Option<f64>,
    /// A factor on the time over which the poses are averaged. The default, 1, is what suits the noise.
    #[serde(skip_serializing_if = "is_one", with = "notation")]
    pub smoothing: f64,
}

builders! {
    Noise {
        with_position(position: f64);
        with_rotation_degrees(rotation_degrees: f64);
        with_smoothing(smoothing: f64);
    }
}

fn is_one(number: &f64) -> bool {
    *number == 1.0
}

impl Default for Noise {
    fn default() -> Self {
        Self {
            position: None,
            rotation_degrees: None,
            smoothing: 1.0,
        }
    }
}

impl Noise {
    /// The values that [`smoothing`](Self::smoothing) may have.
    pub(crate) const SMOOTHING: RangeInclusive<f64> = 1e-3..=1e3;

    /// Both parts given, for each axis.
    pub fn new(position: f64, rotation_degrees: f64) -> Self {
        Self {
            position: Some(position),
            rotation_degrees: Some(rotation_degrees),
            ..Self::default()
        }
    }

    pub(crate) fn check(&self) -> Result<(), SplineError> {
        let given = [
            ("position", self.position),
            ("rotation_degrees", self.rotation_degrees),
        ];
        for (name, noise) in given {
            if noise.is_some_and(|noise| !(0.0..=LARGEST_NOISE).contains(&noise)) {
                let expected = "a finite number that is not negative";
                return Err(SplineError::BadNoise { name, expected });
            }
        }
        if !Self::SMOOTHING.contains(&self.smoothing) {
            return Err(SplineError::BadNoise {
                name: "smoothing",
                expected: "from 0.001 to 1000",
            });
        }
        Ok(())
    }
}

/// What [`Method::Denoise`](crate::spline::Method::Denoise) made of the keys. Its `Display` is a report for people.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Denoising {
    /// The noise of the positions on each axis, in metres, as given or as found. It is `None` on SO(3), and where the
    /// keys are too few to tell, so that the curve meets them.
    pub position_noise: Option<f64>,
    /// The same of the rotations, in radians.
    pub rotation_noise: Option<f64>,
    /// The keys that were set aside, in order.
    pub outliers: Vec<usize>,
    /// How far the keys' times were from a steady clock, in seconds RMS, if that clock was taken in their place.
    pub jitter: Option<f64>,
    /// Whether the acceleration is mostly quick, small jerks that are too smooth to be noise, such as a localiser's
    /// corrections. If they are no motion, they take more [smoothing](Noise::smoothing).
    pub is_jerky: bool,
    /// The time at which each key was taken to be measured. Without jitter it is the key's own.
    pub times: Arc<Vec<f64>>,
    pub(super) given: Noise,
    pub(super) has_positions: bool,
}

impl Denoising {
    /// What [`is_jerky`](Self::is_jerky) says.
    pub const JERKS: &'static str =
        "the acceleration is mostly quick, small jerks, such as a localiser's corrections";

    /// Whether some noise was neither given nor could be found.
    pub fn has_too_few_keys(&self) -> bool {
        self.rotation_noise.is_none() || (self.has_positions && self.position_noise.is_none())
    }
}

impl fmt::Display for Denoising {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let sourced = |size: String, given: Option<f64>| match given {
            Some(_) => format!("{size} (given)"),
            None => format!("about {size}"),
        };
        let position = self.position_noise.map(in_metres);
        let position = position.map(|size| sourced(size, self.given.position));
        let rotation = self.rotation_noise.map(in_degrees);
        let rotation = rotation.map(|size| sourced(size, self.given.rotation_degrees));
        match (position, rotation) {
            (None, None) => {
                return write!(
                    out,
                    "the keys are too few to tell their noise, so the curve meets them"
                );
            }
            (Some(position), Some(rotation)) => {
                write!(out, "the noise is {position} and {rotation} on each axis")
            }
            (Some(only), None) | (None, Some(only)) => {
                write!(out, "the noise is {only} on each axis")
            }
        }?;
        if self.has_too_few_keys() {
            let part = self.rotation_noise.map_or("rotations", |_| "positions");
            write!(
                out,
                "; the keys are too few to tell that of the {part}, so the curve meets those"
            )?;
        }
        if let Some(jitter) = self.jitter {
            let jitter = three_digits(jitter * 1e3);
            write!(
                out,
                "; the time stamps jitter by {jitter} ms, so a steady clock took their place"
            )?;
        }
        Ok(())
    }
}
