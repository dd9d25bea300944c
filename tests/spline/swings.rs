//! The fastest timing of an aimed body that swings round in a very short stretch of its path.

use twistline::lie::{Forward, Group, LieGroup, Motion, Pose, So3, Twist, Vector, even_times};
use twistline::spline::{Aim, Curve, Keys, Limits, Method, Retimed, Warning};

use crate::jerk::{assert_takes, fastest, limits};

/// The highest mean angular speed between two of `count` poses, which no swing can slip through.
fn quickest_turn(motion: &Retimed, count: usize) -> f64 {
    let poses =
        Vec::from_iter(even_times(motion.span(), count).map(|time| (time, motion.pose(time))));
    let speed = |[(start, from), (end, to)]: &[(f64, Pose); 2]| {
        So3.difference(from, to).angular.norm() / (end - start)
    };
    poses.array_windows().map(speed).fold(0.0, f64::max)
}

/// A straight flight over the target, so far to its `side`.
fn pass_over(side: f64) -> Curve {
    let poses = [-1.0, 2.3].map(|x| Pose::translation(x, side, 2.0));
    let aim = Aim::Target {
        position: Vector::zeros(),
        looks_along: Forward::X,
    };
    let keys = Keys::new(Group::SO3xR3, vec![0.0, 7.0], poses.to_vec()).unwrap();
    keys.with_aim(aim).unwrap().curve(Method::Smooth3).unwrap()
}

#[test]
fn the_body_slows_for_a_near_miss_of_the_vertical() {
    for jerk in [0.0, 20.0] {
        let motion = fastest(pass_over(3e-5), limits([1.0, 2.0, jerk], [50.0, 0.0, 0.0]));
        assert_eq!(motion.warnings(), []);
        let turn = quickest_turn(&motion, 1000);
        assert!(
            (45.0..50.25).contains(&turn),
            "{turn} with a jerk of {jerk}"
        );
    }
}

#[test]
fn a_flip_that_takes_no_time_is_warned_of_and_the_rest_is_timed() {
    for (jerk, least) in [(0.0, 3.8), (20.0, 3.9)] {
        let motion = fastest(pass_over(0.0), limits([1.0, 2.0, jerk], [1.0, 2.0, jerk]));
        assert!(matches!(
            motion.path().warnings(),
            [Warning::AimFlips { .. }]
        ));
        assert!(matches!(
            motion.warnings(),
            [Warning::FlipOverLimits { key: 0, .. }]
        ));
        assert_takes(&motion, least);
    }
}

#[test]
fn looking_ahead_round_a_corner_breaks_angular_limits_and_says_so() {
    let poses = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0)].map(|(x, y)| Pose::translation(x, y, 0.0));
    let keys = Keys::new(Group::SO3xR3, vec![0.0, 1.0, 2.0], poses.to_vec()).unwrap();
    let ahead = keys
        .with_aim(Aim::Ahead {
            looks_along: Forward::X,
        })
        .unwrap();
    let timed = |method, angular| {
        fastest(
            ahead.curve(method).unwrap(),
            limits([1.0, 2.0, 0.0], angular),
        )
    };
    let cornered = timed(Method::Geodesic, [1.0, 0.0, 0.0]);
    assert!(quickest_turn(&cornered, 1000) > 100.0);
    assert!(matches!(
        cornered.warnings(),
        [Warning::FlipOverLimits { key: 1, .. }]
    ));
    assert_eq!(timed(Method::Geodesic, [0.0; 3]).warnings(), []);
    assert_eq!(timed(Method::Smooth3, [1.0, 0.0, 0.0]).warnings(), []);
}

/// Tumbles over the vertical again and again, ever more quickly.
fn runaway(phase: f64) -> Curve {
    let pose = |t: f64| {
        Pose::new(
            [t, t.sin(), 0.0].into(),
            [(2.0 * t + phase).cos(), (t + 3.0 * phase).sin(), 0.1 * t].into(),
        )
    };
    let times = Vec::from_iter((0..7).map(f64::from));
    let poses = Vec::from_iter(times.iter().copied().map(pose));
    let keys = Keys::new(Group::SO3xR3, times, poses).unwrap();
    let nudged = keys
        .with_initial_derivatives(&[Twist::new([1.0; 3], [1.0; 3])])
        .unwrap();
    let level = nudged
        .with_aim(Aim::Level {
            looks_along: Forward::X,
        })
        .unwrap();
    level.curve(Method::Poe3).unwrap()
}

#[test]
fn a_level_body_on_a_runaway_curve_keeps_its_angular_speed() {
    let limits = Limits::default().with_speed(1.0).with_angular_speed(1.0);
    for phase in [0.3, 3.1] {
        let turn = quickest_turn(&fastest(runaway(phase), limits), 4000);
        assert!((0.99..1.005).contains(&turn), "{turn} at the phase {phase}");
    }
}
