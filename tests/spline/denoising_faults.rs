//! The smoothing spline on recordings with gaps, outliers and bad stamps.

use twistline::lie::{Group, LieGroup, Motion, Pose, Rotation, Vector, even_times};
use twistline::spline::{Method, Noise, Warning};

use crate::noisy::{Flight, Random, at_rate};
use crate::recordings::{Errors, Reference, denoised, keys, without};

#[test]
fn half_a_second_of_gap_is_bridged_to_six_millimetres() {
    let Reference {
        times,
        poses,
        truth,
    } = Reference::new();
    let curve = denoised(&without(&times, 500..550), &without(&poses, 500..550));
    for at in 500..550 {
        let error = Group::SO3xR3.difference(&truth[at].pose, &curve.pose(times[at]));
        assert!(error.linear.norm() < 6e-3, "{error:?}");
    }
}

#[test]
fn a_long_gap_is_crossed_without_swinging() {
    for seconds in [3.0, 12.0, 600.0, 1e6] {
        let mut times = at_rate(100.0, 600);
        times[300..].iter_mut().for_each(|time| *time += seconds);
        let curve = denoised(
            &times,
            &Flight::ROCKING.measured(&times, 1e-3, 0.2, &mut Random::new(4)),
        );
        for time in even_times(times[299]..=times[300], 200) {
            // The flight itself stays within 0.87 of both.
            let pose = curve.pose(time);
            assert!(
                pose.translation.vector.norm() < 1.1 && pose.rotation.angle() < 1.1,
                "{seconds}: {pose}"
            );
        }
        let errors = Errors::against(&curve, &times, Flight::ROCKING);
        assert!(errors.position < 6e-4, "{seconds}: {errors:?}");
    }
}

#[test]
fn outliers_are_named_singly_in_bursts_and_at_the_ends() {
    let (times, mut random) = (at_rate(100.0, 800), Random::new(6));
    let mut poses = Flight::ROCKING.measured(&times, 1e-3, 0.2, &mut random);
    let flipped = Rotation::from_scaled_axis(Vector::x() * std::f64::consts::PI);
    poses[0] = Pose::identity();
    poses[100].translation.y += 0.013;
    poses[200..208]
        .iter_mut()
        .for_each(|pose| pose.translation.z += 0.05);
    poses[300..305]
        .iter_mut()
        .for_each(|pose| *pose = random.measure(pose, 1.0, 60.0));
    poses[400..403]
        .iter_mut()
        .for_each(|pose| pose.rotation *= flipped);
    poses[500].translation.x = 1e6;
    poses[502].translation.x -= 0.2;
    poses[798..]
        .iter_mut()
        .for_each(|pose| pose.translation.x += 0.3);
    let curve = denoised(&times, &poses);
    let expected = [
        0..1,
        100..101,
        200..208,
        300..305,
        400..403,
        500..501,
        502..503,
        798..800,
    ];
    assert_eq!(
        curve.denoising().unwrap().outliers,
        Vec::from_iter(expected.into_iter().flatten())
    );
    let errors = Errors::against(&curve, &times, Flight::ROCKING);
    assert!(
        errors.velocity < 0.005 && errors.angular_velocity < 0.015,
        "{errors:?}"
    );
}

#[test]
fn corners_steps_and_quick_moves_are_no_outliers() {
    let times = at_rate(100.0, 600);
    let bump = |t: f64| (-((t - 3.0) / 0.04).powi(2)).exp();
    let shapes: [&dyn Fn(f64) -> f64; 3] =
        [&|t| (t - 3.0).abs(), &|t| 0.1 * f64::from(t > 3.0), &|t| {
            0.05 * bump(t)
        }];
    for (index, shape) in shapes.into_iter().enumerate() {
        for noise in [0.0, 1e-3] {
            let mut random = Random::new(7);
            let measure = |&time: &f64| {
                random.measure(&Pose::translation(shape(time), time, 0.0), noise, 0.0)
            };
            let curve = denoised(&times, &Vec::from_iter(times.iter().map(measure)));
            assert_eq!(
                curve.denoising().unwrap().outliers,
                [0; 0],
                "shape {index} with {noise}"
            );
        }
    }
}

#[test]
fn corrections_that_pass_for_motion_are_pointed_out_until_they_are_smoothed_away() {
    // At 30 Hz, a localiser spreads a correction of some centimetres over three poses in every fifteen.
    let (times, mut random) = (at_rate(30.0, 600), Random::new(11));
    let (mut offset, mut correction) = (Vector::zeros(), Vector::zeros());
    let corrected = |(index, &time): (usize, &f64)| {
        if index % 15 == 0 {
            correction = random.vector() * 0.01;
        }
        offset += correction * f64::from(index % 15 < 3);
        Pose::from(Vector::x() * 0.5 * time + offset)
    };
    let keys = keys(
        &times,
        &Vec::from_iter(times.iter().enumerate().map(corrected)),
    );
    let is_jerky = |smoothing: f64| {
        let mut noise = Noise::default();
        noise.smoothing = smoothing;
        let curve = keys
            .clone()
            .with_noise(noise)
            .unwrap()
            .curve(Method::Denoise);
        curve.unwrap().denoising().unwrap().is_jerky
    };
    assert_eq!([1.0, 8.0].map(is_jerky), [true, false]);
}

#[test]
fn stamps_taken_on_arrival_are_put_back_on_their_clock() {
    let (all, mut random) = (at_rate(100.0, 1000), Random::new(8));
    let some: Vec<f64> = all
        .iter()
        .copied()
        .filter(|_| random.uniform() > 0.03)
        .collect();
    let mut late = |times: &[f64]| {
        Vec::from_iter(
            times
                .iter()
                .map(|time| time + 8e-3 * (random.uniform() - 0.5)),
        )
    };
    let bunched =
        (0..1000).map(|index| (index / 4 * 4) as f64 / 100.0 + 0.015 + 1e-5 * (index % 4) as f64);
    for (case, (times, stamps)) in [
        (&all, late(&all)),
        (&some, late(&some)),
        (&all, bunched.collect()),
    ]
    .into_iter()
    .enumerate()
    {
        let curve = denoised(
            &stamps,
            &Flight::ROCKING.measured(times, 2e-4, 0.05, &mut random),
        );
        let (errors, found) = (
            Errors::against(&curve, times, Flight::ROCKING),
            curve.denoising().unwrap(),
        );
        assert!(
            found.jitter.unwrap() > 2e-3 && found.position_noise.unwrap() < 2.5e-4,
            "{case}: {found}"
        );
        assert!(
            errors.velocity < 2e-3 && errors.acceleration < 0.03,
            "{case}: {errors:?}"
        );
        assert_eq!(curve.span(), stamps[0]..=stamps[stamps.len() - 1]);
    }
}

#[test]
fn a_path_that_very_uneven_keys_throw_wide_is_warned_of() {
    let poses = [0.0, 1.0, 2.0, 3.0].map(|x| Pose::translation(x, 0.0, 0.0));
    let curve = denoised(&[0.0, 1.0, 1.01, 2.0], &poses);
    assert!(matches!(curve.warnings(), [Warning::Overshoot { .. }]));
}

#[test]
fn no_smoothing_is_too_much_for_a_straight_line() {
    let times = at_rate(100.0, 500);
    let poses = Vec::from_iter(times.iter().map(|&time| Pose::translation(time, 0.0, 0.0)));
    let mut noise = Noise::new(1.0, 1.0);
    noise.smoothing = 1000.0;
    let keys = keys(&times, &poses).with_noise(noise).unwrap();
    let end = keys.curve(Method::Denoise).unwrap().pose(times[499]);
    assert!((end.translation.x - times[499]).abs() < 1e-6);
}

#[test]
fn the_jitter_is_the_root_mean_square_of_the_delays() {
    let (times, mut random) = (at_rate(100.0, 600), Random::new(4));
    let delays = Vec::from_iter(times.iter().map(|_| 8e-3 * (random.uniform() - 0.5)));
    let stamps = Vec::from_iter(times.iter().zip(&delays).map(|(time, delay)| time + delay));
    let curve = denoised(
        &stamps,
        &Flight::ROCKING.measured(&times, 2e-4, 0.05, &mut random),
    );
    let expected = (delays.iter().map(|delay| delay * delay).sum::<f64>() / 600.0).sqrt();
    let jitter = curve.denoising().unwrap().jitter.unwrap();
    assert!(
        (jitter / expected - 1.0).abs() < 0.01,
        "{jitter}, not {expected}"
    );
}
