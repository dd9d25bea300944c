//! The smoothing spline, on the reference recording and on made-up ones whose truth is known.

use twistline::Progress;
use twistline::formats::{ImportOptions, read_recording};
use twistline::lie::{Group, LieGroup, Motion, Se3, Twist, Vector, even_times};
use twistline::spline::{Keys, Method, Noise, Remedy, SplineError, Warning};

use crate::noisy::{Flight, Random, at_rate};
use crate::recordings::{Errors, Reference, denoised, keys, without};
use crate::support::*;

#[test]
fn it_beats_the_hand_tuned_filters_on_every_group_with_and_without_an_outlier() {
    for (reference, outliers) in [
        (Reference::new(), &[][..]),
        (Reference::with_outlier(), &[500]),
    ] {
        let Reference {
            times,
            poses,
            truth,
        } = reference;
        for &group in Group::ALL {
            let curve = Keys::new(group, times.clone(), poses.clone())
                .unwrap()
                .curve(Method::Denoise)
                .unwrap();
            let (errors, found) = (
                Errors::of(&curve, &times, &truth),
                curve.denoising().unwrap(),
            );
            assert!(errors.angular_velocity < 0.015, "{errors:?}");
            assert!((found.rotation_noise.unwrap().to_degrees() / 0.2 - 1.0).abs() < 0.06);
            assert_eq!((curve.warnings(), found.jitter), (&[][..], None));
            if group == Group::SO3 {
                assert_eq!((found.position_noise, found.outliers.len()), (None, 0));
                continue;
            }
            assert!(
                errors.position < 0.47e-3 && errors.velocity < 0.006 && errors.acceleration < 0.089,
                "{errors:?}"
            );
            assert!((found.position_noise.unwrap() / 1e-3 - 1.0).abs() < 0.06);
            assert_eq!(found.outliers, outliers);
            assert!(!found.is_jerky);
        }
    }
}

#[test]
fn any_noise_at_any_rate_is_found_and_mostly_removed() {
    let cases = [
        (30.0, 1e-3, 0.3),
        (100.0, 2e-2, 2.0),
        (100.0, 1e-3, 0.01),
        (400.0, 1e-5, 0.5),
        (1000.0, 3e-4, 0.05),
    ];
    for (seed, (rate, position, degrees)) in (0..).zip(cases) {
        let mut random = Random::new(seed);
        let mut times = at_rate(rate, 900);
        // Every other recording is truly uneven.
        times
            .iter_mut()
            .for_each(|time| *time += (seed % 2) as f64 * 0.9 * random.uniform() / rate);
        let curve = denoised(
            &times,
            &Flight::ROCKING.measured(&times, position, degrees, &mut random),
        );
        let (errors, found) = (
            Errors::against(&curve, &times, Flight::ROCKING),
            curve.denoising().unwrap(),
        );
        assert!(
            (found.position_noise.unwrap() / position - 1.0).abs() < 0.07,
            "{rate}: {found}"
        );
        assert!(
            (found.rotation_noise.unwrap().to_degrees() / degrees - 1.0).abs() < 0.07,
            "{rate}: {found}"
        );
        assert_eq!((found.outliers.len(), found.jitter), (0, None));
        // The poses themselves are off by √3 times the noise.
        assert!(
            errors.position < 0.75 * position && errors.rotation < 0.75 * degrees.to_radians(),
            "{rate}: {errors:?}"
        );
        assert!(
            errors.velocity < 0.2 * position * rate,
            "{rate}: {errors:?}"
        );
    }
}

#[test]
fn many_whole_turns_are_followed_and_even_across_a_gap() {
    let all = at_rate(100.0, 1000);
    // The poses give the axis of a steady spin to about 0.2° / √500, which is 1.6e-4 of its rate.
    for (rocking, spin, allowed) in [
        (0.0, 250.0, 0.08),
        (0.0, -8.0, 3e-3),
        (0.1, 40.0, 0.1),
        (0.5, 6.0, 0.04),
        (2.5, 3.0, 0.1),
    ] {
        let flight = Flight { rocking, spin };
        let poses = flight.measured(&all, 1e-3, 0.2, &mut Random::new(5));
        let errors = Errors::against(&denoised(&all, &poses), &all, flight);
        assert!(errors.angular_velocity < allowed, "{spin}: {errors:?}");
        if rocking == 0.0 {
            let bridged = denoised(&without(&all, 400..500), &without(&poses, 400..500));
            let errors = Errors::against(&bridged, &all, flight);
            assert!(
                errors.angular_velocity < 5.0 * allowed,
                "{spin}: {errors:?}"
            );
        }
    }
}

#[test]
fn clean_poses_stay_as_they_are_even_far_from_the_origin() {
    for (rate, far) in [(10.0, 0.0), (200.0, 0.0), (100.0, 5e6)] {
        let times = at_rate(rate, 300);
        let mut poses = Flight::ROCKING.measured(&times, 0.0, 0.0, &mut Random::new(0));
        poses.iter_mut().for_each(|pose| pose.translation.x += far);
        let curve = denoised(&times, &poses);
        assert_eq!(curve.denoising().unwrap().outliers, [0; 0]);
        for (&time, pose) in times.iter().zip(&poses) {
            let change = Group::SO3xR3.difference(pose, &curve.pose(time));
            assert!(
                change.linear.norm() + change.angular.norm() < 1e-8,
                "{rate}: {change:?}"
            );
        }
        let errors = Errors::against(&curve, &times, Flight::ROCKING);
        assert!(
            errors.acceleration < 1e-4 && errors.angular_velocity < 1e-5,
            "{rate}: {errors:?}"
        );
    }
}

#[test]
fn a_screw_is_recovered_exactly_from_three_poses_on_se3() {
    let twist = Twist::new([1.0, 4.0, -2.0], [1.0, 0.0, 0.0]);
    let times = vec![0.0, 0.12, 0.3];
    let poses: Vec<_> = times.iter().map(|&time| Se3.exp(&(twist * time))).collect();
    let keys = Keys::new(Group::SE3, times, poses).unwrap();
    let curve = keys
        .with_noise(Noise::new(1e-3, 1.0))
        .unwrap()
        .curve(Method::Denoise)
        .unwrap();
    for time in even_times(0.0..=0.3, 10) {
        assert!(twist_gap(&curve.sample(time).twist, &twist) < 1e-9);
    }
}

#[test]
fn its_derivatives_are_those_of_its_poses_and_have_no_jumps() {
    let times = at_rate(50.0, 100);
    for (&group, spin) in Group::ALL
        .iter()
        .flat_map(|group| [(group, 0.0), (group, 9.0)])
    {
        for inverted in [false, true] {
            let mut poses = Flight {
                spin,
                ..Flight::ROCKING
            }
            .measured(&times, 1e-3, 0.2, &mut Random::new(9));
            // That turns the body's axis of spin into one of the world.
            poses
                .iter_mut()
                .filter(|_| inverted)
                .for_each(|pose| pose.rotation = pose.rotation.inverse());
            let curve = Keys::new(group, times.clone(), poses)
                .unwrap()
                .curve(Method::Denoise)
                .unwrap();
            for &time in &times[1..99] {
                let [before, at, after] = [-1e-6, 0.0, 1e-6].map(|by| curve.jet(time + by));
                let changes = [0, 1, 2].map(|k| after.derivatives[k] - before.derivatives[k]);
                let changes = [group.difference(&before.value, &after.value)]
                    .into_iter()
                    .chain(changes);
                for (change, derivative) in changes.zip(at.derivatives) {
                    assert!(
                        twist_gap(&(change / 2e-6), &derivative) < 1e-2,
                        "{group:?} at {time}"
                    );
                }
            }
        }
    }
}

#[test]
fn the_noise_can_be_given_and_the_smoothing_changed() {
    let times = at_rate(100.0, 400);
    let poses = Flight {
        spin: 2.0,
        rocking: 2.0,
    }
    .measured(&times, 1e-3, 0.2, &mut Random::new(10));
    let with = |noise: Noise| {
        keys(&times, &poses)
            .with_noise(noise)
            .and_then(|keys| keys.curve(Method::Denoise))
    };
    let residual = |smoothing: f64| {
        let mut noise = Noise::default();
        noise.smoothing = smoothing;
        let curve = with(noise).unwrap();
        assert!(
            times
                .iter()
                .all(|&time| curve.sample(time).twist.angular.norm() < 20.0),
            "{smoothing}"
        );
        let apart = times
            .iter()
            .zip(&poses)
            .map(|(&time, pose)| Group::SO3xR3.difference(pose, &curve.pose(time)));
        apart.map(|apart| apart.linear.norm_squared()).sum::<f64>()
    };
    assert!(
        [0.001, 0.25, 1.0, 4.0, 1000.0]
            .map(residual)
            .is_sorted_by(|less, more| less < more)
    );

    let exact = with(Noise::new(0.0, 0.2)).unwrap();
    assert_eq!(
        exact.denoising().unwrap().rotation_noise,
        Some(0.2f64.to_radians())
    );
    assert!(
        (exact.pose(times[77]).translation.vector - poses[77].translation.vector).norm() < 1e-12
    );
    assert!(matches!(
        with(Noise::new(-1.0, 0.2)),
        Err(SplineError::BadNoise {
            name: "position",
            ..
        })
    ));
}

#[test]
fn methods_warn_of_noisy_rates_and_only_then() {
    let Reference {
        times,
        poses,
        truth,
    } = Reference::new();
    let noisy = keys(&times, &poses);
    let curve = noisy.curve(Method::Smooth3).unwrap();
    let [warning @ Warning::NoisyRates { linear, .. }] = *curve.warnings() else {
        panic!("{:?}", curve.warnings());
    };
    let on_each_axis = Errors::of(&curve, &times, &truth).acceleration / 3f64.sqrt();
    assert!(
        (linear / on_each_axis - 1.0).abs() < 0.2,
        "{linear} for {on_each_axis}"
    );
    assert!(warning.to_string().contains("denoise"));
    assert_eq!(
        warning.remedies(&noisy, Method::Smooth3, |_| true),
        [Remedy::UseMethod(Method::Denoise)]
    );

    let (thinned, _) = Remedy::TakeEvery(20)
        .apply(&noisy, Method::Smooth3)
        .unwrap();
    let clean = keys(
        &times,
        &Vec::from_iter(truth.iter().map(|sample| sample.pose)),
    );
    for keys in [thinned, clean] {
        assert_eq!(keys.curve(Method::Smooth3).unwrap().warnings(), []);
    }
}

#[test]
fn the_velocity_of_a_real_flight_is_that_of_its_own_estimator() {
    let Some(path) = public_data("euroc/V102_groundtruth_first8001.csv") else {
        return;
    };
    let recording = read_recording(&path, &ImportOptions::default(), &Progress::default()).unwrap();
    let curve = denoised(&recording.times, &recording.poses);
    let squared_error = |(row, &time): (&str, &f64)| {
        let own = Vector::from_iterator(
            row.split(',')
                .skip(8)
                .take(3)
                .map(|cell| cell.trim().parse::<f64>().unwrap()),
        );
        (curve.sample(time).twist.linear - own).norm_squared()
    };
    let text = std::fs::read_to_string(path).unwrap();
    let squares: f64 = text
        .lines()
        .skip(1)
        .zip(recording.times.iter())
        .map(squared_error)
        .sum();
    let error = (squares / recording.times.len() as f64).sqrt();
    assert!(error < 0.004, "{error}");
}

#[test]
fn the_noise_of_a_long_spinning_flight_is_found_to_two_per_cent() {
    let (times, flight) = (
        at_rate(200.0, 3000),
        Flight {
            rocking: 0.0,
            spin: 4.0,
        },
    );
    let curve = denoised(
        &times,
        &flight.measured(&times, 1e-3, 0.2, &mut Random::new(3)),
    );
    let found = curve.denoising().unwrap();
    let shares = [
        found.position_noise.unwrap() / 1e-3,
        found.rotation_noise.unwrap().to_degrees() / 0.2,
    ];
    assert!(
        shares.iter().all(|share| (share - 1.0).abs() < 0.02),
        "{shares:?}"
    );
}

#[test]
fn far_apart_on_a_screw_or_tumbling_its_derivatives_are_still_those_of_its_poses() {
    const STEP: f64 = 1e-5;
    let (times, mut random) = (at_rate(1.0, 7), Random::new(2));
    let twist = Twist::new([0.3, 0.0, 1.0], [1.0, 0.5, 0.2]);
    let screw = Vec::from_iter(times.iter().map(|&time| Se3.exp(&(twist * time))));
    let tumbling = Vec::from_iter(screw.iter().map(|pose| random.measure(pose, 0.1, 50.0)));
    for poses in [screw, tumbling] {
        let keys = Keys::new(Group::SE3, times.clone(), poses).unwrap();
        let curve = keys.curve(Method::Denoise).unwrap();
        for time in [0.3, 2.6, 4.2] {
            let [before, now, after] = [-STEP, 0.0, STEP].map(|step| curve.jet(time + step));
            for order in 0..4 {
                let change = match order {
                    0 => Se3.difference(&before.value, &after.value),
                    _ => after.derivatives[order - 1] - before.derivatives[order - 1],
                };
                let gap = twist_gap(&now.derivatives[order], &(change / (2.0 * STEP)));
                assert!(gap < 1e-6, "order {order} at {time}: {gap}");
            }
        }
    }
}
