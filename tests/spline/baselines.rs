//! `squad` and `euler3` against their definitions.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use twistline::lie::{Group, LieGroup, Motion, Pose, Rotation, Twist, Vector, even_times};
use twistline::nalgebra::DMatrix;
use twistline::scene::Document;
use twistline::spline::{Keys, Method, SplineError, Velocity, Warning};

use crate::support::*;

/// Keys with the times and poses of their knots, of which a loop has one more.
#[derive(Debug)]
struct Path {
    keys: Keys,
    times: Vec<f64>,
    poses: Vec<Pose>,
    is_closed: bool,
}

/// Two to six keys at uneven times.
fn any_path(step: f64) -> impl Strategy<Value = Path> {
    let steps = prop::collection::vec((0.3..2.0, any_twist(step)), 1..6);
    (any_group(), any_pose(), steps, any::<bool>()).prop_map(|(group, first, steps, is_closed)| {
        let (mut times, mut poses) = (vec![0.0], vec![first]);
        for (index, (duration, step)) in steps.into_iter().enumerate() {
            times.push(times[index] + duration);
            poses.push(poses[index] * Group::SE3.exp(&step));
        }
        let mut keys = Keys::new(group, times.clone(), poses.clone()).unwrap();
        if is_closed {
            let period = times[times.len() - 1] + 1.3;
            keys = keys.closed(period).unwrap();
            times.push(period);
            poses.push(first);
        }
        Path {
            keys,
            times,
            poses,
            is_closed,
        }
    })
}

/// The second derivatives at the knots of the natural or periodic cubic spline through the rows of `values`.
fn second_derivatives(path: &Path, values: &DMatrix<f64>) -> DMatrix<f64> {
    let last = path.times.len() - 1;
    let duration = |segment: usize| path.times[segment + 1] - path.times[segment];
    let slope =
        |segment: usize| (values.row(segment + 1) - values.row(segment)) / duration(segment);
    let mut matrix = DMatrix::identity(last + 1, last + 1);
    let mut right = DMatrix::zeros(last + 1, values.ncols());
    for knot in usize::from(!path.is_closed)..last {
        let before = (knot + last - 1) % last;
        matrix[(knot, knot)] = 2.0 * (duration(before) + duration(knot));
        matrix[(knot, before)] += duration(before);
        matrix[(knot, knot + 1)] += duration(knot);
        right.set_row(knot, &((slope(knot) - slope(before)) * 6.0));
    }
    if path.is_closed {
        matrix[(last, 0)] = -1.0;
    }
    matrix.lu().solve(&right).unwrap()
}

fn yawed(angles: &[f64]) -> Keys {
    let times: Vec<_> = (0..angles.len()).map(|index| index as f64).collect();
    let poses: Vec<_> = angles
        .iter()
        .map(|angle| Pose::rotation(Vector::z() * *angle))
        .collect();
    Keys::new(Group::SO3, times, poses).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn squad_is_a_geodesic_between_two_geodesics(path in any_path(0.5)) {
        let (group, last) = (path.keys.group(), path.poses.len() - 1);
        let curve = path.keys.curve(Method::Squad).unwrap();
        let geodesic = |a: &Pose, b: &Pose, share: f64| group.compose(a, &group.exp(&(group.difference(a, b) * share)));
        let step = |from: usize| group.difference(&path.poses[from % last], &path.poses[from % last + 1]);
        let control = |knot: usize| match knot % last {
            0 if !path.is_closed => path.poses[knot],
            _ => group.compose(&path.poses[knot], &group.exp(&((step(knot + last - 1) - step(knot)) / 4.0))),
        };
        for segment in 0..last {
            for tau in even_times(0.0..=1.0, 6) {
                let outer = geodesic(&path.poses[segment], &path.poses[segment + 1], tau);
                let inner = geodesic(&control(segment), &control(segment + 1), tau);
                let time = path.times[segment] * (1.0 - tau) + path.times[segment + 1] * tau;
                prop_assert!(pose_gap(&curve.pose(time), &geodesic(&outer, &inner, 2.0 * tau * (1.0 - tau))) < 1e-11);
            }
        }
    }

    #[test]
    fn the_twist_of_squad_jumps_by_the_ratio_of_the_durations(path in any_path(0.5)) {
        let curve = path.keys.curve(Method::Squad).unwrap();
        for times in path.times.windows(3) {
            let arriving = curve.sample(times[1].next_down()).twist * (times[1] - times[0]);
            let leaving = curve.sample(times[1]).twist * (times[2] - times[1]);
            prop_assert!(twist_gap(&arriving, &leaving) < 1e-10);
        }
    }

    #[test]
    fn euler3_is_a_cubic_spline_in_each_channel(path in any_path(1.5)) {
        let (group, curve) = (path.keys.group(), path.keys.curve(Method::Euler3).unwrap());
        let mut values = DMatrix::<f64>::zeros(path.poses.len(), 6);
        for (knot, pose) in path.poses.iter().enumerate() {
            let (roll, pitch, yaw) = pose.rotation.euler_angles();
            for (axis, angle) in [roll, pitch, yaw].into_iter().enumerate() {
                let before = values[(knot.saturating_sub(1), axis)];
                values[(knot, axis)] = angle + TAU * ((before - angle) / TAU).round();
                values[(knot, 3 + axis)] = pose.translation.vector[axis];
            }
        }
        let bends = second_derivatives(&path, &values);
        for (segment, ends) in path.times.windows(2).enumerate() {
            let duration = ends[1] - ends[0];
            for tau in even_times(0.0..=1.0, 6) {
                let of_end = |knot, share: f64| values.row(knot) * share + bends.row(knot) * ((share.powi(3) - share) * duration * duration / 6.0);
                let channels = of_end(segment, 1.0 - tau) + of_end(segment + 1, tau);
                let Twist { angular, linear } = twist_of(channels.as_slice());
                let pose = Pose::from_parts(linear.into(), Rotation::from_euler_angles(angular.x, angular.y, angular.z));
                let expected = group.compose(&pose, &Pose::identity());
                prop_assert!(pose_gap(&curve.pose(ends[0] + duration * tau), &expected) < 1e-9);
            }
        }
    }
}

#[test]
fn squad_does_not_tear_where_its_controls_are_over_half_a_turn_apart() {
    let curve = yawed(&[2.5, 0.0, 2.5, 0.0]).curve(Method::Squad).unwrap();
    for tau in even_times(0.0..=1.0, 21) {
        let (outer, inner) = (2.5 * tau, 5.0 * tau - 1.25);
        let angle = outer + (inner - outer) * 2.0 * tau * (1.0 - tau);
        assert!(pose_gap(&curve.pose(1.0 + tau), &Pose::rotation(Vector::z() * angle)) < 1e-12);
    }
}

#[test]
fn squad_refuses_controls_a_full_turn_apart() {
    let mut keys = yawed(&[0.0, PI, 0.0, PI]);
    for (key, rate) in [(0, 1.0), (1, -1.0), (2, 1.0)] {
        let twist = Twist::new([0.0, 0.0, rate], [0.0; 3]);
        keys = keys.with_velocity(key, Velocity::Pinned(twist)).unwrap();
    }
    assert_eq!(
        keys.curve(Method::Squad).err(),
        Some(SplineError::SingularSquad { key: 1 })
    );
}

#[test]
fn euler3_winds_round_a_loop_at_a_steady_rate() {
    let keys = yawed(&[0.0, TAU / 3.0, -TAU / 3.0]).closed(3.0).unwrap();
    let curve = keys.curve(Method::Euler3).unwrap();
    let steady = Twist::new([0.0, 0.0, TAU / 3.0], [0.0; 3]);
    for time in even_times(0.0..=3.0, 13) {
        assert!(twist_gap(&curve.sample(time).twist, &steady) < 1e-12);
    }
}

#[test]
fn the_baselines_warn_of_what_they_ignore_and_of_overshoot() {
    let keys = yawed(&[0.0, 1.0, 2.0, 3.0]);
    let stopping = keys.clone().with_velocity(2, Velocity::Stop).unwrap();
    for method in [Method::Squad, Method::Euler3] {
        let curve = stopping.curve(method).unwrap();
        assert!(matches!(
            curve.warnings(),
            [Warning::VelocityIgnored { key: 2, .. }]
        ));
        assert_eq!(curve.pose(1.7), keys.curve(method).unwrap().pose(1.7));
    }
    let uneven = Keys::new(Group::SO3, vec![0.0, 1.0, 1.1, 2.0], keys.poses().to_vec()).unwrap();
    let curve = uneven.curve(Method::Euler3).unwrap();
    assert!(matches!(curve.warnings(), [Warning::Overshoot { .. }]));
}

#[test]
fn in_their_scene_both_go_wrong_where_smooth3_is_steady() {
    let text = std::fs::read_to_string(repository("scenes/baselines.ron")).unwrap();
    let keys = Document::new(text.parse().unwrap()).keys().unwrap();
    let spread = |method| {
        let curve = keys.curve(method).unwrap();
        let speeds =
            even_times(curve.span(), 500).map(|time| curve.sample(time).twist.angular.norm());
        speeds.clone().fold(0.0, f64::max) / speeds.fold(f64::INFINITY, f64::min)
    };
    assert!(spread(Method::Smooth3) < 1.01);
    assert!(spread(Method::Squad) > 2.0 && spread(Method::Euler3) > 2.0);
}

#[test]
fn euler3_makes_a_half_turn_the_way_that_a_pinned_velocity_leads() {
    for way in [1.0, -1.0] {
        let lead = Velocity::Pinned(Twist::new(Vector::z() * way, Vector::zeros()));
        let keys = yawed(&[0.0, PI]).with_velocity(0, lead).unwrap();
        let speed = keys
            .curve(Method::Euler3)
            .unwrap()
            .sample(0.5)
            .twist
            .angular
            .z;
        assert!((speed - way * PI).abs() < 1e-12, "{speed}");
    }
}
