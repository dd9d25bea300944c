//! How fast a method's error falls as its keys move closer together.

use std::ops::{Range, RangeInclusive};

use super::{Deviation, ErrorSummary};
use crate::lie::{Motion, even_times};
use crate::scene::{sampled_keys, sampled_poses};
use crate::spline::{Curve, Method};

/// Each segment length is 1/√2 of the one before, from the whole span down to 1/128 of it.
const SEGMENT_LENGTHS: i32 = 15;

/// Each has about √2 times the segments of the one before, so they lie evenly on a log axis.
const KEY_COUNTS: [usize; 12] = [2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65];

/// Beyond those, the segments double as far as a reference has poses for them.
const FINER_KEY_COUNTS: [usize; 6] = [129, 257, 513, 1025, 2049, 4097];

/// Even, so that the middle of every segment is among the samples.
const SAMPLES_PER_SEGMENT: usize = 8;

/// Errors below this share of a radian, or of the curve's extent, are round-off or the reference's own.
const NOISE: f64 = 1e-11;

/// Points lie on one line if the slopes between neighbours differ by no more than this.
const STRAIGHTNESS: f64 = 0.35;

/// The round-off of a position, as a share of its distance from the world's origin.
const POSITION_ROUND_OFF: f64 = 100.0 * f64::EPSILON;

/// How many even samples give the curve's extent, which only sets a scale.
const EXTENT_SAMPLES: usize = 17;

/// Any two points lie on a line, so a slope needs three.
const SHORTEST_RUN: usize = 3;

/// An error that ends this far above a run's last, in natural logarithms, is rising again: the method runs away.
const RISE: f64 = 1.0;

/// A point with the spacing of its keys, in any unit.
struct Measurement {
    spacing: f64,
    point: ConvergencePoint,
}

/// The natural logarithms of a spacing and its error.
struct LogPoint {
    spacing: f64,
    error: f64,
}

/// What the keys know of the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sensing {
    /// Only their poses, as from a tracker.
    Poses,
    /// Also their twists, and the twist's derivatives at the first, as with `keys_from_reference`.
    PosesAndTwists,
}

/// A method's errors on ever closer keys, with the slopes that they have on log-log axes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// From the coarsest keys to the finest. Those of which the method makes no curve are left out.
    pub points: Vec<ConvergencePoint>,
    /// The slope of the rotation error; `None` if the method is exact, or its error does not fall along a line.
    pub rotation: Option<Slope>,
    /// The same for the position error.
    pub position: Option<Slope>,
}

/// The error on one set of keys.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ConvergencePoint {
    /// The segment's length, or the number of keys.
    pub x: f64,
    /// The error there.
    pub error: Deviation,
}

/// A least-squares line on log-log axes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slope {
    /// The error falls as the segments' length to this power. Against their number, the slope is its negative.
    pub order: f64,
    /// The points that the line is fitted to: the longest straight run of those above round-off.
    pub points: Range<usize>,
}

impl Convergence {
    /// The error halfway between two keys, at the start of `reference` and a time T later, against T.
    pub fn by_segment_length(reference: &dyn Motion, method: Method, sensing: Sensing) -> Self {
        let (start, end) = reference.span().into_inner();
        let measure = |index: i32| {
            let length = (end - start) * 0.5_f64.powf(f64::from(index) / 2.0);
            let curve = curve(reference, start..=start + length, 2, method, sensing)?;
            let error = deviation(reference, &curve, start + length / 2.0);
            Some(Measurement {
                spacing: length,
                point: ConvergencePoint { x: length, error },
            })
        };
        Self::fitted(reference, (0..SEGMENT_LENGTHS).filter_map(measure))
    }

    /// The largest error along `reference`, against the number of keys spread evenly over it.
    pub fn by_key_count(reference: &dyn Motion, method: Method, sensing: Sensing) -> Self {
        Self::by_key_count_up_to(reference, method, sensing, 0)
    }

    /// The same, going on to the `most` keys if those are more than usual and suit the method.
    pub(super) fn by_key_count_up_to(
        reference: &dyn Motion,
        method: Method,
        sensing: Sensing,
        most: usize,
    ) -> Self {
        let finer = FINER_KEY_COUNTS
            .into_iter()
            .filter(|&count| count <= most && method.suits(count));
        let measure = |count: usize| {
            let curve = curve(reference, reference.span(), count, method, sensing)?;
            let times = even_times(reference.span(), (count - 1) * SAMPLES_PER_SEGMENT + 1);
            let summary: ErrorSummary = times
                .map(|time| deviation(reference, &curve, time))
                .collect();
            Some(Measurement {
                spacing: 1.0 / (count - 1) as f64,
                point: ConvergencePoint {
                    x: count as f64,
                    error: summary.max,
                },
            })
        };
        Self::fitted(
            reference,
            KEY_COUNTS.into_iter().chain(finer).filter_map(measure),
        )
    }

    fn fitted(reference: &dyn Motion, measured: impl Iterator<Item = Measurement>) -> Self {
        let (spacings, points): (Vec<_>, Vec<_>) =
            measured.map(|each| (each.spacing, each.point)).unzip();
        let origin = reference.pose(*reference.span().start()).translation.vector;
        let distances = even_times(reference.span(), EXTENT_SAMPLES)
            .map(|time| reference.pose(time).translation.vector - origin);
        let extent = distances.map(|offset| offset.norm()).fold(0.0, f64::max);
        let position_noise = NOISE * extent + POSITION_ROUND_OFF * origin.norm();
        Self {
            rotation: slope(
                &spacings,
                points.iter().map(|point| point.error.rotation),
                NOISE,
            ),
            position: slope(
                &spacings,
                points.iter().map(|point| point.error.position),
                position_noise,
            ),
            points,
        }
    }
}

fn curve(
    reference: &dyn Motion,
    span: RangeInclusive<f64>,
    count: usize,
    method: Method,
    sensing: Sensing,
) -> Option<Curve> {
    let keys = match sensing {
        Sensing::Poses => sampled_poses(reference, span, count),
        Sensing::PosesAndTwists => sampled_keys(reference, span, count),
    };
    keys.and_then(|keys| keys.curve(method)).ok()
}

fn deviation(reference: &dyn Motion, curve: &Curve, time: f64) -> Deviation {
    Deviation::between(reference.group(), &reference.pose(time), &curve.pose(time))
}

/// The line through the longest straight run of at least three falling errors above `noise`; of equals, the finest.
fn slope(spacings: &[f64], errors: impl Iterator<Item = f64>, noise: f64) -> Option<Slope> {
    let logs: Vec<LogPoint> = spacings
        .iter()
        .zip(errors)
        .map(|(spacing, error)| LogPoint {
            spacing: spacing.ln(),
            error: error.ln(),
        })
        .collect();
    let is_straight = |run: &Range<usize>| {
        let run = &logs[run.clone()];
        let slopes = run
            .windows(2)
            .map(|pair| (pair[1].error - pair[0].error) / (pair[1].spacing - pair[0].spacing));
        let (least, most) = (
            slopes.clone().fold(f64::INFINITY, f64::min),
            slopes.fold(0.0, f64::max),
        );
        run.iter().all(|point| point.error > noise.ln())
            && least > STRAIGHTNESS
            && most - least <= STRAIGHTNESS
    };
    let runs = (SHORTEST_RUN..=logs.len())
        .flat_map(|end| (0..=end - SHORTEST_RUN).map(move |start| start..end));
    let points = runs.filter(is_straight).max_by_key(Range::len)?;

    let run = &logs[points.clone()];
    if logs[logs.len() - 1].error > run[run.len() - 1].error + RISE {
        return None;
    }
    let mean = run.iter().map(|point| point.spacing).sum::<f64>() / run.len() as f64;
    let covariance: f64 = run
        .iter()
        .map(|point| (point.spacing - mean) * point.error)
        .sum();
    let variance: f64 = run.iter().map(|point| (point.spacing - mean).powi(2)).sum();
    Some(Slope {
        order: covariance / variance,
        points,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(error: impl Fn(f64) -> f64) -> Option<Slope> {
        let spacings: Vec<f64> = (0..20).map(|index| 0.5_f64.powi(index)).collect();
        slope(
            &spacings,
            spacings.iter().map(|&spacing| error(spacing)),
            NOISE,
        )
    }

    #[test]
    fn the_fit_leaves_out_saturated_errors_and_round_off() {
        let slope = fit(|spacing| (64.0 * spacing.powi(3)).clamp(1e-13, 1.0)).unwrap();
        assert!((slope.order - 3.0).abs() < 1e-12);
        assert_eq!(slope.points, 2..15);
    }

    #[test]
    fn exact_constant_and_growing_errors_have_no_slope() {
        assert_eq!(fit(|_| 0.0), None);
        assert_eq!(fit(|spacing| 1e-13 * spacing), None);
        assert_eq!(fit(|_| 0.1), None);
        assert_eq!(fit(|spacing| 1e-6 / spacing), None);
        assert_eq!(
            fit(|spacing| spacing.powi(2) + 1e-9 / spacing.powi(2)),
            None
        );
    }
}
