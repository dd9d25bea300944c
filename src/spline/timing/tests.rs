//! The joints' limits, on joints that are plain functions of path time.

use super::*;
use crate::lie::{Group, Pose, even_times};
use crate::spline::{Keys, Method};

/// Joint j is at `sin(rate · s + j)` with a rate of its own, or at `10 s` if that is zero.
struct Waves {
    rates: Vec<f64>,
    limits: Vec<JointLimits>,
}

impl JointPath for Waves {
    fn limits(&self) -> &[JointLimits] {
        &self.limits
    }

    fn joint_name(&self, _: usize) -> &str {
        "wave"
    }

    fn derivatives(&self, path_time: f64, out: &mut [[f64; 3]]) {
        for (joint, (out, &rate)) in out.iter_mut().zip(&self.rates).enumerate() {
            let (sin, cos) = (rate * path_time + joint as f64).sin_cos();
            *out = if rate == 0.0 {
                [10.0, 0.0, 0.0]
            } else {
                [rate * cos, -rate * rate * sin, -rate.powi(3) * cos]
            };
        }
    }
}

fn timed(rates: &[f64], limits: JointLimits) -> (Result<Retimed, TimingError>, Arc<Waves>) {
    let poses = vec![Pose::identity(), Pose::translation(1.0, 0.0, 0.0)];
    let curve = Keys::new(Group::SE3, vec![0.0, 1.0], poses)
        .unwrap()
        .curve(Method::Smooth3)
        .unwrap();
    let joints = Arc::new(Waves {
        rates: rates.to_vec(),
        limits: vec![limits; rates.len()],
    });
    (
        Timing::Fastest(Limits::default()).apply_with(curve, Some(joints.clone())),
        joints,
    )
}

fn limits(jerk: Option<f64>) -> JointLimits {
    JointLimits {
        speed: Some(2.0),
        acceleration: Some(1.0),
        jerk,
    }
}

#[test]
fn one_joint_alone_takes_the_time_of_a_straight_move() {
    for (jerk, expected) in [(None, 7.0), (Some(2.0), 7.5)] {
        let took = *timed(&[0.0], limits(jerk)).0.unwrap().span().end();
        assert!(
            (took / expected - 1.0).abs() < 0.01,
            "{took}, not {expected}"
        );
    }
}

#[test]
fn every_joint_keeps_its_limits_and_some_limit_is_reached_nearly_throughout() {
    for limits in [None, Some(1.0), Some(30.0)].map(limits) {
        let (motion, joints) = timed(&[3.0, 7.0, 0.0, 11.0], limits);
        let (motion, mut derivatives, mut idle) = (motion.unwrap(), [[0.0; 3]; 4], 0);
        for time in even_times(motion.span(), 2000) {
            joints.derivatives(motion.path_time(time), &mut derivatives);
            let [a, b, c] = motion.path_rates(time);
            let mut most: f64 = 0.0;
            for [first, second, third] in derivatives {
                let jerk = third * a * a * a + 3.0 * second * a * b + first * c;
                let rates = [first * a, second * a * a + first * b, jerk];
                for (rate, limit) in rates.into_iter().zip(limits.by_order()) {
                    most = most.max(limit.map_or(0.0, |limit| rate.abs() / limit));
                }
            }
            assert!(most < 1.005, "{most} of {limits:?} at {time}");
            idle += usize::from(most < 0.9);
        }
        assert!(idle < 200, "{idle} idle samples under {limits:?}");
    }
}

#[test]
fn joints_without_limits_bind_nothing() {
    let (motion, _) = timed(&[1.0], JointLimits::default());
    assert_eq!(motion.unwrap_err(), TimingError::UnlimitedTravel { key: 0 });
}

#[test]
fn a_load_has_the_rates_of_its_path_under_a_timing() {
    // With s = t³, (0, 0, s²) is t⁶ along z. This is at t = 2.
    let load = load::Load {
        derivatives: [16.0, 2.0, 0.0].map(|z| [0.0, 0.0, z]),
        limits: limits(None),
    };
    assert_eq!(
        load.sizes([12.0, 12.0, 6.0]),
        [6.0 * 32.0, 30.0 * 16.0, 120.0 * 8.0]
    );
}

#[test]
fn a_joint_that_is_not_linear_in_path_time_takes_the_time_of_its_s_curve() {
    let limits = JointLimits {
        jerk: Some(1.0),
        ..JointLimits::default()
    };
    // The joint goes straight from 0 to sin 1, which takes the cube root of 32 times that.
    let took = *timed(&[1.0], limits).0.unwrap().span().end();
    let least = (32.0 * 1f64.sin()).cbrt();
    assert!(
        (0.999..1.015).contains(&(took / least)),
        "{took}, not {least}"
    );
}
