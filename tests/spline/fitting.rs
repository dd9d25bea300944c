//! Few keys for a recording.

use proptest::prelude::*;
use twistline::analysis::Comparison;
use twistline::lie::{Group, LieGroup, Motion, Pose, Vector, even_times};
use twistline::scene::{Document, OpenOptions};
use twistline::spline::{Fit, FitError, Keys, Method, SplineError, Tolerances, fit, fit_denoised};
use twistline::{Cancelled, Progress};

use crate::noisy::{Flight, Random, at_rate};
use crate::recordings::{Errors, Reference};
use crate::support::*;

/// Fits, and checks the promise and the reported errors on the curve of the keys.
fn checked_fit(group: Group, times: &[f64], poses: &[Pose], tolerances: Tolerances) -> Fit {
    let fit = fit(group, times, poses, tolerances, &Progress::default()).unwrap();
    let curve = Keys::from_keys(group, &fit.keys)
        .unwrap()
        .curve(fit.method)
        .unwrap();
    assert_eq!(curve.span(), times[0]..=times[times.len() - 1]);
    let errors: Vec<_> = times
        .iter()
        .zip(poses)
        .map(|(&time, pose)| group.difference(pose, &curve.pose(time)))
        .collect();
    assert!(
        errors
            .iter()
            .all(|error| error.linear.norm() <= tolerances.position)
    );
    assert!(
        errors
            .iter()
            .all(|error| error.angular.norm() <= tolerances.rotation)
    );
    assert_eq!(
        errors
            .iter()
            .map(|error| error.linear.norm())
            .fold(0.0, f64::max),
        fit.position_error
    );
    assert_eq!(
        errors
            .iter()
            .map(|error| error.angular.norm())
            .fold(0.0, f64::max),
        fit.rotation_error
    );
    fit
}

fn flight(time: f64) -> Pose {
    Pose::new(
        [time.sin(), (0.7 * time).cos(), 0.1 * time].into(),
        [0.4 * time.cos(), 0.2, 0.5 * time].into(),
    )
}

/// Repeatable noise, uniform in a cube from −1 to 1.
fn jitter(index: usize) -> Vector {
    Vector::from_fn(|axis, _| {
        (((3 * index + axis) as f64).powi(2).sin() * 43_758.5).rem_euclid(2.0) - 1.0
    })
}

fn recorded(
    times: impl Iterator<Item = f64>,
    pose: impl Fn(usize, f64) -> Pose,
) -> (Vec<f64>, Vec<Pose>) {
    times
        .enumerate()
        .map(|(index, time)| (time, pose(index, time)))
        .unzip()
}

#[test]
fn real_recordings_need_few_keys_and_keep_their_tolerances_wherever_they_are_saved() {
    for (name, most) in [
        ("tum/freiburg1_xyz-groundtruth.txt", 70),
        ("euroc/openvins_V1_01_easy.csv", 220),
    ] {
        let Some(path) = public_data(name) else {
            return;
        };
        let (options, progress) = (OpenOptions::default(), Progress::default());
        let (scene, fit) = Document::open(&path, &options, &progress)
            .unwrap()
            .fitted(Tolerances::default(), &progress)
            .unwrap();
        assert!(
            fit.keys.len() <= most && !fit.is_below_noise(),
            "{name}: {fit}"
        );

        let folder = tempfile::tempdir().unwrap();
        scene.save(&folder.path().join("fit.ron")).unwrap();
        let reopened = Document::open(&folder.path().join("fit.ron"), &options, &progress).unwrap();
        let comparison = Comparison::of(&reopened, &[], &progress).unwrap();
        let errors = comparison.outcomes[0].errors.clone().unwrap().max;
        assert_eq!(
            (comparison.sample_count, comparison.key_count),
            (fit.pose_count, fit.keys.len())
        );
        assert!(
            errors.position <= 5e-3 && errors.rotation <= 1f64.to_radians(),
            "{name}: {errors:?}"
        );
    }
}

#[test]
fn a_steady_screw_needs_a_key_only_every_third_of_a_turn_or_so() {
    let twist = twist_of(&[0.0, 0.6, 0.8, 1.0, 0.0, 0.3]);
    for (duration, most) in [(1.5, 2), (30.0, 17)] {
        let (times, poses) = recorded(even_times(0.0..=duration, 500), |_, time| {
            Group::SE3.exp(&(twist * time))
        });
        let fit = checked_fit(Group::SE3, &times, &poses, Tolerances::new(1e-9, 1e-9));
        assert!(fit.keys.len() <= most, "{fit}");
    }
}

#[test]
fn one_cubic_needs_only_its_two_ends() {
    let cubic = |_, t: f64| Pose::translation(t * t * t - t, 2.0 * t * t, 1.0 - t);
    let (times, poses) = recorded(even_times(0.0..=2.0, 200), cubic);
    assert_eq!(
        checked_fit(Group::SO3xR3, &times, &poses, Tolerances::new(1e-10, 1e-10))
            .keys
            .len(),
        2
    );
}

#[test]
fn a_tolerance_below_the_noise_is_reported_with_the_keys_it_took() {
    let noisy = |index, time| Pose::new(jitter(index) * 1e-3, Vector::zeros()) * flight(time);
    let (times, poses) = recorded(even_times(0.0..=6.0, 600), noisy);
    let loose = checked_fit(Group::SO3xR3, &times, &poses, Tolerances::default());
    assert!(loose.keys.len() < 12 && !loose.is_below_noise(), "{loose}");
    let tight = checked_fit(Group::SO3xR3, &times, &poses, Tolerances::new(3e-4, 0.01));
    assert!(
        matches!(
            (tight.position_noise, tight.rotation_noise),
            (Some(1.5e-3..2.5e-3), None)
        ),
        "{tight}"
    );
    let report = tight.to_string();
    assert!(
        report.contains("position tolerance is below the recording's noise"),
        "{report}"
    );
    assert!(
        report.ends_with(&format!("it took {} keys.", tight.keys.len())),
        "{report}"
    );
}

#[test]
fn a_gap_is_bridged_without_swinging_away() {
    for after in [1, 2, 200] {
        let times = even_times(0.0..=2.0, 200)
            .chain((0..after).map(|index| 14.0 + f64::from(index) * 0.01));
        let (times, poses) = recorded(times, |index, time| {
            Pose::new(jitter(index) * 1e-3, Vector::zeros()) * flight(0.2 * time)
        });
        let fit = checked_fit(Group::SO3xR3, &times, &poses, Tolerances::default());
        let curve = Keys::from_keys(Group::SO3xR3, &fit.keys)
            .unwrap()
            .curve(Method::Smooth3)
            .unwrap();
        for time in even_times(2.0..=14.0, 30) {
            assert!(
                (curve.pose(time).translation.vector - flight(0.2 * time).translation.vector)
                    .norm()
                    < 1.0
            );
        }
    }
}

#[test]
fn coordinates_far_from_the_origin_need_no_more_keys() {
    let count = |far: f64| {
        let (times, poses) = recorded(even_times(0.0..=10.0, 400), |_, time| {
            Pose::translation(far, far, 0.0) * flight(time)
        });
        checked_fit(Group::SE3, &times, &poses, Tolerances::new(1e-4, 1e-3))
            .keys
            .len()
    };
    assert!(count(5e6).abs_diff(count(0.0)) <= 1);
}

#[test]
fn a_fast_spin_is_followed_between_its_poses() {
    let axis = Vector::new(2.0, -1.0, 2.0) / 3.0;
    for degrees in [50.0f64, 72.0, 90.0, 109.0, 120.0, 144.0, 178.0] {
        for (&group, count) in Group::ALL.iter().zip([4, 7, 40]) {
            let rate = axis * degrees.to_radians();
            let (times, poses) = recorded((0..count).map(f64::from), |_, time| {
                Pose::new(axis * time, rate * time)
            });
            let fit = checked_fit(group, &times, &poses, Tolerances::default());
            assert!(!fit.is_below_noise(), "{degrees}°: {fit}");
            let curve = Keys::from_keys(group, &fit.keys)
                .unwrap()
                .curve(fit.method)
                .unwrap();
            for time in even_times(curve.span(), 200) {
                let error = (curve.sample(time).twist.angular - rate).norm();
                assert!(
                    error < 1e-6,
                    "{degrees}° on {count} poses: {error} at {time}"
                );
            }
        }
    }
}

#[test]
fn a_fit_names_an_outlier_and_one_without_the_noise_passes_it_by() {
    let Reference {
        times,
        poses,
        truth,
    } = Reference::with_outlier();
    let (tolerances, progress) = (Tolerances::default(), Progress::default());
    let plain = fit(
        Group::SO3xR3,
        &times[450..550],
        &poses[450..550],
        tolerances,
        &progress,
    )
    .unwrap();
    assert_eq!(plain.outliers, [50]);

    for group in [Group::SO3xR3, Group::SE3] {
        let recorded = Keys::new(group, times.clone(), poses.clone()).unwrap();
        let fitted = fit_denoised(&recorded, tolerances, &progress).unwrap();
        let curve = Keys::from_keys(group, &fitted.keys)
            .unwrap()
            .curve(fitted.method)
            .unwrap();
        let errors = Errors::of(&curve, &times, &truth);
        assert!(
            fitted.keys.len() < 25 && fitted.position_error <= 5e-3,
            "{fitted}"
        );
        assert!(
            errors.velocity < 0.03 && errors.acceleration < 0.3,
            "{errors:?}"
        );
        for key in &fitted.keys {
            assert!(
                twist_gap(
                    &curve.sample(key.time.next_down()).rate,
                    &curve.sample(key.time).rate
                ) < 1e-9
            );
        }
    }
}

#[test]
fn bad_input_and_cancelling_are_errors() {
    let (times, poses) = recorded(even_times(0.0..=1.0, 50), |_, time| flight(time));
    let error = |times: &[f64], tolerances, progress: &Progress| {
        fit(Group::SE3, times, &poses, tolerances, progress).unwrap_err()
    };
    let (usual, progress) = (Tolerances::default(), Progress::default());
    assert_eq!(
        error(&times, Tolerances::new(0.0, 1.0), &progress),
        FitError::BadTolerance { name: "position" }
    );
    assert_eq!(
        error(&times, Tolerances::new(1.0, f64::NAN), &progress),
        FitError::BadTolerance { name: "rotation" }
    );
    assert_eq!(
        error(&times, Tolerances::new(1e-300, 1e-300), &progress),
        FitError::BelowRoundOff
    );
    assert_eq!(
        error(&[0.0; 50], usual, &progress),
        FitError::Poses(SplineError::SameTime { key: 1 })
    );
    progress.cancel();
    assert_eq!(
        error(&times, usual, &progress),
        FitError::Cancelled(Cancelled)
    );
}

proptest! {
    #![proptest_config(seeded(60))]

    /// Even poses that have nothing to do with each other, at very uneven times.
    #[test]
    fn any_poses_are_fitted(
        group in any_group(),
        steps in prop::collection::vec((-3.0..1.0, any_twist(1.0)), 1..40),
        wildness in -2.0..0.5,
        tightness in -9.0..-1.0,
    ) {
        let (mut time, mut pose) = (0.0, Pose::identity());
        let (times, poses): (Vec<_>, Vec<_>) = steps.iter().map(|(duration, step)| {
            time += 10f64.powf(*duration);
            pose *= Group::SE3.exp(&(*step * 10f64.powf(wildness)));
            (time, pose)
        }).unzip();
        checked_fit(group, &times, &poses, Tolerances::new(10f64.powf(tightness), 10f64.powf(tightness)));
    }
}

#[test]
fn a_fit_without_the_noise_uses_up_its_tolerance() {
    let Reference { times, poses, .. } = Reference::new();
    let recorded = Keys::new(Group::SO3xR3, times, poses).unwrap();
    let fitted = fit_denoised(&recorded, Tolerances::new(5e-3, 1.0), &Progress::default()).unwrap();
    assert!((4.5e-3..=5e-3).contains(&fitted.position_error), "{fitted}");
}

#[test]
fn the_reported_noise_is_what_one_pose_in_a_hundred_exceeds() {
    /// For the length of three standard normal numbers.
    const PERCENTILE: f64 = 3.368;
    let times = at_rate(100.0, 1000);
    let poses = Flight::ROCKING.measured(&times, 1e-3, 0.0, &mut Random::new(1));
    let tight = checked_fit(Group::SO3xR3, &times, &poses, Tolerances::new(1e-3, 0.1));
    let share = tight.position_noise.unwrap() / (PERCENTILE * 1e-3);
    assert!((share - 1.0).abs() < 0.06, "{share}");
}
