//! The figures of the table of methods.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use nalgebra::Vector2;

use crate::analysis::{Baseline, Deviation, ErrorSummary, measuring_times};
use crate::app::curves::{Curves, Model, Track, spread_indices};
use crate::app::helpers::share_out;
use crate::app::part::{Part, Parts};
use crate::lie::{Motion, Sample, Twist, TwistAxes, even_times};
use crate::spline::{Curve, Timing};

/// Of a reference with more poses only every so many are measured, so that the table keeps up with a drag.
const MAX_MEASURED_POSES: usize = 30_000;
const MAX_COSTLY_POSES: usize = 100;

/// A jump smaller than this share of the derivative's size is round-off.
const JUMP_TOLERANCE: f64 = 1e-7;

/// A track's samples in real time, under the scene's timing.
#[derive(Default)]
pub struct Timed<'a> {
    pub times: Cow<'a, [f64]>,
    pub samples: Cow<'a, [Sample]>,
}

impl<'a> Timed<'a> {
    pub fn of(track: &'a Track, timing: Timing) -> Self {
        let Some(motion) = &track.motion else {
            return Self::default();
        };
        if timing == Timing::Keys {
            return Self {
                times: track.times.as_slice().into(),
                samples: track.samples.as_slice().into(),
            };
        }
        // A timing crowds some of the track's own samples and thins others, so even ones must be more.
        let times: Vec<f64> = even_times(motion.span(), 2 * track.times.len()).collect();
        let mut samples = vec![Sample::default(); times.len()];
        motion.sample_into(&times, &mut samples);
        Self {
            times: times.into(),
            samples: samples.into(),
        }
    }
}

/// The lowest derivative of the twist that jumps at a key.
#[derive(Clone, Copy, Debug)]
pub struct Jump {
    /// 0 for the twist itself.
    pub order: usize,
    pub largest: Parts<f64>,
}

impl Jump {
    fn of(curve: &Curve, is_closed: bool) -> Option<Self> {
        let mut jumps = [Parts::<f64>::default(); 4];
        for knot in usize::from(!is_closed)..curve.knots().len() - 1 {
            let [before, after] = curve.jets_at_knot(knot).map(|jet| jet.derivatives);
            let rate = 1.0 / (curve.knots()[knot + 1] - curve.knots()[knot]);
            let mut size = 0.0;
            for (order, largest) in jumps.iter_mut().enumerate() {
                size = size * rate + after[order].angular.norm() + after[order].linear.norm();
                let jump = after[order] - before[order];
                if jump.angular.norm().max(jump.linear.norm()) > JUMP_TOLERANCE * size {
                    *largest = largest.or_largest_of([jump]);
                }
            }
        }
        let mut all = jumps
            .into_iter()
            .enumerate()
            .map(|(order, largest)| Self { order, largest });
        all.find(|jump| jump.largest != Parts::default())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Statistics {
    pub errors: ErrorSummary,
    /// Whether some of the reference's poses were skipped.
    pub is_estimate: bool,
    pub jump: Option<Jump>,
    /// Of the group's [main part](Part::main_in), under the scene's timing.
    pub peak_speed: f64,
    pub peak_acceleration: f64,
    /// Root mean squares over time, of the same part in the world's axes.
    pub rms_acceleration: f64,
    pub rms_jerk: f64,
    pub length: f64,
}

/// The baseline's poses at the times that a curve is measured at.
struct Yardstick {
    /// Of the curves that it is for.
    span: RangeInclusive<f64>,
    most: usize,
    times: Vec<f64>,
    samples: Vec<Sample>,
    is_thinned: bool,
}

impl Yardstick {
    fn new(span: RangeInclusive<f64>, most: usize, truth: &dyn Motion, model: &Model) -> Self {
        let all = measuring_times(&model.document, span.clone(), truth.span());
        let times: Vec<_> = spread_indices(all.len(), most).map(|at| all[at]).collect();
        let mut samples = vec![Sample::default(); times.len()];
        truth.sample_into(&times, &mut samples);
        Self {
            span,
            most,
            times,
            samples,
            is_thinned: all.len() > most,
        }
    }

    fn errors_of(&self, curve: &Curve) -> ErrorSummary {
        let mut samples = vec![Sample::default(); self.times.len()];
        curve.sample_into(&self.times, &mut samples);
        let both = self.samples.iter().zip(samples);
        both.map(|(truth, own)| Deviation::between(curve.group(), &truth.pose, &own.pose))
            .collect()
    }
}

impl Statistics {
    /// Those of each of the `tracks` that has a curve.
    pub fn of_each(tracks: &[&Track], curves: &Curves) -> Vec<Option<Self>> {
        let model = &*curves.model;
        // Most tracks share one.
        let mut yardsticks: Vec<Yardstick> = Vec::new();
        let mut yardstick_for = |track: &Track| {
            let (span, truth) = (track.curve()?.span(), curves.baseline_motion()?);
            let most = if track.is_costly() {
                MAX_COSTLY_POSES
            } else {
                MAX_MEASURED_POSES
            };
            let suits = |other: &Yardstick| other.span == span && other.most == most;
            yardsticks.iter().position(suits).or_else(|| {
                yardsticks.push(Yardstick::new(span, most, truth, model));
                Some(yardsticks.len() - 1)
            })
        };
        let places: Vec<_> = tracks.iter().map(|track| yardstick_for(track)).collect();
        share_out(tracks.iter().zip(places), |(track, place)| {
            Self::of(track, &yardsticks[place?], model)
        })
    }

    fn of(track: &Track, yardstick: &Yardstick, model: &Model) -> Option<Self> {
        let (curve, group, scene) = (track.curve()?, model.group(), model.scene());
        let errors = if model.baseline == Some(Baseline::Method(track.method)) {
            ErrorSummary::default()
        } else {
            yardstick.errors_of(curve)
        };

        let size = |twist: Twist| Part::main_in(group).of(&twist).norm();
        let (mut peak_speed, mut peak_acceleration) = (0f64, 0f64);
        let timed = Timed::of(track, scene.timing);
        for &sample in timed.samples.iter() {
            let [speed, acceleration] = group.world_motion(&sample.into()).map(size);
            (peak_speed, peak_acceleration) =
                (peak_speed.max(speed), peak_acceleration.max(acceleration));
        }
        // Each step is measured at its middle, which no jump at a key falls on.
        let (motion, mut squares) = (track.motion.as_ref()?, Vector2::zeros());
        let steps = (timed.times.windows(2)).filter(|ends| ends[0].next_up() < ends[1]);
        let middles: Vec<_> = steps
            .clone()
            .map(|ends| ends[0].midpoint(ends[1]))
            .collect();
        for (ends, jet) in steps.zip(motion.jets_with_jerk(&middles)) {
            let [_, acceleration, jerk] = TwistAxes::World.express(group, &jet).map(size);
            squares += Vector2::new(acceleration.powi(2), jerk.powi(2)) * (ends[1] - ends[0]);
        }
        let duration = motion.span().end() - motion.span().start();
        let [rms_acceleration, rms_jerk] = (squares / duration.max(f64::MIN_POSITIVE))
            .map(f64::sqrt)
            .into();
        let steps = track.times.windows(2).zip(track.samples.windows(2));
        let length = steps
            .map(|(time, ends)| {
                0.5 * (size(ends[0].twist) + size(ends[1].twist)) * (time[1] - time[0])
            })
            .sum();
        Some(Self {
            errors,
            is_estimate: yardstick.is_thinned,
            jump: Jump::of(curve, scene.period.is_some()),
            peak_speed,
            peak_acceleration,
            rms_acceleration,
            rms_jerk,
            length,
        })
    }
}
