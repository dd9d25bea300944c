//! Noisy recordings whose truth is known, and a curve's errors against that.

use std::ops::Range;

use twistline::Progress;
use twistline::formats::{ImportOptions, read_recording};
use twistline::lie::{Group, LieGroup, Motion, Pose, Sample};
use twistline::spline::{Curve, Keys, Method};

use crate::noisy::Flight;
use crate::support::*;

/// Root mean squares of norms, in metres, radians and seconds.
#[derive(Debug)]
pub struct Errors {
    pub position: f64,
    pub velocity: f64,
    pub acceleration: f64,
    pub rotation: f64,
    pub angular_velocity: f64,
}

impl Errors {
    /// Against samples on SO(3)×R³, without 25 at each end.
    pub fn of(curve: &Curve, times: &[f64], truth: &[Sample]) -> Self {
        let mut squares = [0.0; 5];
        for (&time, truth) in times.iter().zip(truth).take(times.len() - 25).skip(25) {
            let sample = curve.sample(time);
            let [velocity, acceleration] = curve.group().world_motion(&sample.into());
            let offset = Group::SO3xR3.difference(&truth.pose, &sample.pose);
            let errors = [
                offset.linear,
                velocity.linear - truth.twist.linear,
                acceleration.linear - truth.rate.linear,
                offset.angular,
                sample.twist.angular - truth.twist.angular,
            ];
            squares
                .iter_mut()
                .zip(errors)
                .for_each(|(sum, error)| *sum += error.norm_squared());
        }
        let [position, velocity, acceleration, rotation, angular_velocity] =
            squares.map(|sum| (sum / (times.len() - 50) as f64).sqrt());
        Self {
            position,
            velocity,
            acceleration,
            rotation,
            angular_velocity,
        }
    }

    pub fn against(curve: &Curve, times: &[f64], flight: Flight) -> Self {
        Self::of(
            curve,
            times,
            &Vec::from_iter(times.iter().map(|&time| flight.at(time))),
        )
    }
}

pub fn keys(times: &[f64], poses: &[Pose]) -> Keys {
    Keys::new(Group::SO3xR3, times.to_vec(), poses.to_vec()).unwrap()
}

pub fn denoised(times: &[f64], poses: &[Pose]) -> Curve {
    keys(times, poses).curve(Method::Denoise).unwrap()
}

pub fn without<T: Copy>(values: &[T], gap: Range<usize>) -> Vec<T> {
    [&values[..gap.start], &values[gap.end..]].concat()
}

/// An analytic motion at 100 Hz, measured with 1 mm and 0.2° of noise.
pub struct Reference {
    pub times: Vec<f64>,
    pub poses: Vec<Pose>,
    pub truth: Vec<Sample>,
}

impl Reference {
    pub fn new() -> Self {
        let path = repository("tests/reference/noise/noisy.txt");
        let recording =
            read_recording(&path, &ImportOptions::default(), &Progress::default()).unwrap();
        let sample = |(_, row): (String, Vec<f64>)| {
            let mut sample = Sample::default();
            (sample.pose, sample.twist, sample.rate) =
                (pose_of(&row), twist_of(&row[7..]), twist_of(&row[13..]));
            sample
        };
        Self {
            times: recording.times.to_vec(),
            poses: recording.poses.to_vec(),
            truth: reference_rows("noise/truth.csv")
                .into_iter()
                .map(sample)
                .collect(),
        }
    }

    pub fn with_outlier() -> Self {
        let mut reference = Self::new();
        reference.poses[500].translation.x += 0.1;
        reference
    }
}
