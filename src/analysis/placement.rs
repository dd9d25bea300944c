//! Where along a rod its sensors give the least error.
//!
//! The error has many local minima, since it is not smooth where a sensor passes a jump of the strain. So single sensors are
//! tried in the other gaps and beside each jump, and then all are nudged in ever smaller steps.

use super::sensors::{Draws, SensorStudy};
use crate::lie::even_times;
use crate::rod::Rod;
use crate::scene::Document;
use crate::spline::Method;
use crate::{Cancelled, Progress};

/// More sensors would crowd the sections at which the error is measured.
pub(crate) const MAX_PLACED: usize = 33;

/// Sensors stay this share of the span apart.
const LEAST_GAP: f64 = 0.005;

/// The share of that gap which the rounding of a place may leave.
const GAP_AFTER_ROUNDING: f64 = 0.9;

/// The first nudge is this share of the mean gap, and is halved so many times.
const FIRST_NUDGE: f64 = 0.25;
const HALVINGS: i32 = 6;

/// Each size of nudge passes over the sensors at most so often.
const SWEEPS: usize = 4;

/// Every layout meets the same draws, so few tell which is better.
const DRAWS: usize = 24;

/// A move must take this share off the error. Less would only fit the draws, or round-off.
const LEAST_GAIN: f64 = 1e-3;

/// Only a move to another gap is a far one. All of them are tried for up to so many sensors.
const FEW: usize = 9;

/// The best places that were found. An error is a root mean square along the rod, of the position, or on SO(3) of the rotation.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placement {
    /// The sensors' arc lengths, for [`KeySource::At`](crate::scene::KeySource::At).
    pub places: Vec<f64>,
    /// The error with the sensors there.
    pub error: f64,
    /// The error with the sensors where the scene has them.
    pub error_before: f64,
}

/// Why there is no [`Placement`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum PlacementError {
    #[error("only keys that follow a rod can be placed along it")]
    NoSensors,
    #[error(
        "the first and the last key stay, so from 3 to {MAX_PLACED} keys can be placed, and there are {0}"
    )]
    Count(usize),
    #[error("{0} makes no curve of these keys, wherever they are")]
    NoCurve(Method),
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

impl Placement {
    /// For `method`, and with the scene's noise. The first and the last sensor stay where they are.
    pub fn best(
        document: &Document,
        method: Method,
        progress: &Progress,
    ) -> Result<Self, PlacementError> {
        // Not the draws of the study that will judge the result.
        let draws = Draws {
            count: DRAWS,
            seed: u64::MAX,
        };
        let study = SensorStudy::of(document, draws).ok_or(PlacementError::NoSensors)?;
        let count = study.places.len();
        if !(3..=MAX_PLACED).contains(&count) {
            return Err(PlacementError::Count(count));
        }
        let (first, last) = (study.places[0], study.places[count - 1]);
        let error = study.mean_error(method, &study.places);
        let mut search = Search {
            best: Self {
                places: study.places.clone(),
                error,
                error_before: error,
            },
            gap: LEAST_GAP * (last - first),
            study: &study,
            method,
        };
        search.take_if_better(even_times(first..=last, count).collect());
        for round in 0..=HALVINGS {
            let nudge = FIRST_NUDGE * (last - first) / (count - 1) as f64 * 0.5f64.powi(round);
            for _ in 0..SWEEPS {
                let before = search.best.error;
                for sensor in 1..count - 1 {
                    progress.report(f64::from(round) / f64::from(HALVINGS + 1))?;
                    search.improve(sensor, nudge, round == 0);
                }
                if search.best.error == before {
                    break;
                }
            }
        }
        if search.best.error.is_finite() {
            Ok(search.best)
        } else {
            Err(PlacementError::NoCurve(method))
        }
    }
}

struct Search<'a> {
    study: &'a SensorStudy<'a>,
    method: Method,
    gap: f64,
    best: Placement,
}

impl Search<'_> {
    /// Tries other places for one `sensor`: a `nudge` to each side, beside the jumps, and if it may go `far`, anywhere.
    fn improve(&mut self, sensor: usize, nudge: f64, far: bool) {
        let places = self.best.places.clone();
        let mut others = vec![places[sensor] - nudge, places[sensor] + nudge];
        let jumps = self.study.scene().rod().map_or(Vec::new(), Rod::jumps);
        let is_near = |jump: &f64| (places[sensor - 1]..=places[sensor + 1]).contains(jump);
        let few = far && places.len() <= FEW;
        for jump in jumps.iter().copied().filter(|jump| few || is_near(jump)) {
            others.extend([jump, jump - self.gap]);
        }
        if few {
            others.extend(places.windows(2).map(|pair| (pair[0] + pair[1]) / 2.0));
        }
        // Places are written to a tenth of the least gap, or finer.
        let steps_to_a_metre = 10f64.powf(1.0 - self.gap.log10().floor());
        for at in others {
            let mut moved = places.clone();
            moved[sensor] = if jumps.contains(&at) {
                at
            } else {
                (at * steps_to_a_metre).round() / steps_to_a_metre
            };
            moved[1..places.len() - 1].sort_by(f64::total_cmp);
            self.take_if_better(moved);
        }
    }

    fn take_if_better(&mut self, places: Vec<f64>) {
        if places.is_sorted_by(|a, b| b - a > GAP_AFTER_ROUNDING * self.gap) {
            let error = self.study.mean_error(self.method, &places);
            if error < (1.0 - LEAST_GAIN) * self.best.error {
                (self.best.places, self.best.error) = (places, error);
            }
        }
    }
}
