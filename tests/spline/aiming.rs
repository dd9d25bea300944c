//! Aimed curves: where they point, their twists against differences, and the places where an aim says nothing.

use std::f64::consts::{FRAC_PI_2, PI};

use twistline::lie::{
    Forward, Group, LieGroup, Motion, Pose, Sample, Twist, TwistAxes, Vector, even_times,
};
use twistline::scene::{Document, Scene};
use twistline::spline::{Aim, AimTrouble, Curve, Key, Keys, Method, Velocity, Warning};

use crate::support::{pose_gap, twist_gap};

const WANDER: &str = "
    (time: 0, position: (3, 0, 1), rotation: RollPitchYawDegrees(10, 20, 100)),
    (time: 1, position: (1.5, 2.5, 2), rotation: RollPitchYawDegrees(-20, 5, 140)),
    (time: 2.5, position: (-2, 2, 1.5), rotation: RollPitchYawDegrees(15, -10, 190)),
    (time: 4, position: (-3, -1, 0.5), rotation: RollPitchYawDegrees(30, 15, 240)),";

const AIMS: [&str; 3] = [
    "Target(position: (0.2, -0.3, 0.4), looks_along: MinusZ)",
    "Ahead(looks_along: Z)",
    "Level()",
];

const GROUPS: [Group; 2] = [Group::SE3, Group::SO3xR3];

fn document(group: Group, fields: &str, keys: &str) -> Document {
    let text = format!("Scene(version: 1, group: {group:?}, {fields}, keyframes: [{keys}])");
    Document::new(text.parse().unwrap())
}

fn curve(group: Group, aim: &str, keys: &str, method: Method) -> Curve {
    let document = document(group, &format!("aim: {aim}"), keys);
    document.keys().unwrap().curve(method).unwrap()
}

fn smooth(aim: &str, keys: &str) -> Curve {
    curve(Group::SO3xR3, aim, keys, Method::Smooth3)
}

fn forward(pose: &Pose, looks_along: Forward) -> Vector {
    pose.rotation * looks_along.eye_in_body() * -Vector::z()
}

#[track_caller]
fn assert_looks(pose: &Pose, looks_along: Forward, direction: Vector) {
    let right = pose.rotation * looks_along.eye_in_body() * Vector::x();
    let gaps = [
        forward(pose, looks_along) - direction.normalize(),
        right - direction.cross(&Vector::z()).normalize(),
    ];
    assert!(gaps.iter().all(|gap| gap.norm() < 1e-9), "{gaps:?}");
}

/// The time, the angle and the cause of each flip.
fn flips(curve: &Curve) -> Vec<(f64, f64, AimTrouble)> {
    let flip = |warning: &Warning| match *warning {
        Warning::AimFlips {
            time,
            angle_rad,
            cause,
            ..
        } => Some((time, angle_rad, cause)),
        _ => None,
    };
    curve.warnings().iter().filter_map(flip).collect()
}

#[track_caller]
fn assert_flips_once(curve: &Curve, time: f64, angle: f64, cause: AimTrouble) {
    let [flip] = flips(curve)[..] else {
        panic!("{:?}", curve.warnings());
    };
    assert!((flip.0 - time).abs() < 1e-6, "{flip:?}");
    assert!((flip.1 - angle).abs() < 0.15 && flip.2 == cause, "{flip:?}");
    for time in [time.next_down(), time, time.next_up()] {
        let jet = curve.jet(time);
        assert!(jet.derivatives.iter().all(Twist::is_finite));
    }
}

/// Fourth-order central differences.
fn slope(at: impl Fn(f64) -> Twist) -> Twist {
    const STEP: f64 = 1e-3;
    ((at(STEP) - at(-STEP)) * 8.0 - at(2.0 * STEP) + at(-2.0 * STEP)) / (12.0 * STEP)
}

#[track_caller]
fn assert_twists_are_derivatives(motion: &dyn Motion, time: f64, orders: usize) {
    let jet = motion.jet(time);
    for order in 0..orders {
        let expected = slope(|step| match order {
            0 => (motion.group()).difference(&jet.value, &motion.pose(time + step)),
            _ => motion.jet(time + step).derivatives[order - 1],
        });
        let gap = twist_gap(&jet.derivatives[order], &expected);
        assert!(gap < 1e-6, "order {order} at {time}: {gap}");
    }
}

#[test]
fn every_method_points_right_with_a_level_horizon_and_keeps_its_position() {
    for (group, &method) in GROUPS
        .into_iter()
        .flat_map(|group| Method::ALL.iter().map(move |method| (group, method)))
    {
        let keys = document(group, "aim: Keys", WANDER).keys().unwrap();
        let Ok(own) = keys.curve(method) else {
            assert_eq!(method, Method::BezierThrough);
            continue;
        };
        let [target, ahead, level] = AIMS.map(|aim| curve(group, aim, WANDER, method));
        for time in even_times(own.span(), 23) {
            let plain = own.sample(time);
            let position = plain.pose.translation.vector;
            let [velocity, _] = group.world_motion(&plain.into());
            let poses = [&target, &ahead, &level].map(|aimed| aimed.pose(time));
            let to_target = Vector::new(0.2, -0.3, 0.4) - position;
            assert_looks(&poses[0], Forward::MinusZ, to_target);
            assert_looks(&poses[1], Forward::Z, velocity.linear);
            assert_looks(&poses[2], Forward::X, forward(&plain.pose, Forward::X));
            for pose in poses {
                assert!((pose.translation.vector - position).norm() < 1e-14);
            }
        }
    }
}

#[test]
fn twists_and_their_rates_are_the_derivatives_of_the_aimed_pose() {
    let moving_target = WANDER.replace("time: 1,", "time: 1, target: (1, 0, 2),");
    for group in GROUPS {
        for method in [Method::Smooth3, Method::Smooth5, Method::BSpline] {
            let aims = AIMS.map(|aim| (aim, WANDER));
            for (aim, keys) in aims.into_iter().chain([(AIMS[0], moving_target.as_str())]) {
                let aimed = curve(group, aim, keys, method);
                assert_eq!(aimed.warnings(), [], "{aim}");
                let times = [0.3, 0.9, 1.7, 2.6, 3.8];
                let mut samples = [Sample::default(); 5];
                aimed.sample_into(&times, &mut samples);
                for (time, sample) in times.into_iter().zip(samples) {
                    assert_twists_are_derivatives(&aimed, time, 4);
                    let jet = aimed.jet(time);
                    assert!(pose_gap(&sample.pose, &jet.value) < 1e-14);
                    assert!(twist_gap(&sample.rate, &jet.derivatives[1]) < 1e-12);
                }
            }
        }
    }
}

#[test]
fn the_target_meets_the_keys_own_and_stands_still_between_equal_ones() {
    let keys = WANDER
        .replace("time: 2.5,", "time: 2.5, target: (1, 0, 2),")
        .replace("time: 4,", "time: 4, target: (0, 1, 3),");
    let fields = "aim: Target(position: (0, 0, 1)), period: 6";
    let keys = document(Group::SO3xR3, fields, &keys).keys().unwrap();
    for method in [Method::Smooth3, Method::Smooth5, Method::Bezier] {
        let aimed = keys.curve(method).unwrap();
        let usual = Vector::z();
        for (time, target) in [
            (0.0, usual),
            (0.4, usual),
            (1.0, usual),
            (2.5, Vector::new(1.0, 0.0, 2.0)),
            (4.0, Vector::new(0.0, 1.0, 3.0)),
            (6.0, usual),
        ] {
            let pose = aimed.pose(time);
            assert_looks(&pose, Forward::X, target - pose.translation.vector);
            assert!((aimed.target(time).unwrap() - target).norm() < 1e-12);
        }
    }
    let aimed = keys.curve(Method::Smooth3).unwrap();
    for (before, after) in [(1f64, 1.0), (2.5, 2.5), (4.0, 4.0), (6.0, 0.0)] {
        let [before, after] = [before.next_down(), after].map(|time| aimed.sample(time));
        assert!(twist_gap(&before.twist, &after.twist) < 1e-9);
        assert!(twist_gap(&before.rate, &after.rate) < 1e-9);
    }
}

#[test]
fn a_moving_target_rests_where_the_body_stops() {
    let keys = WANDER
        .replace(
            "time: 1,",
            "time: 1, target: (1, 0, 2), velocity_mode: Stop,",
        )
        .replace("time: 2.5,", "time: 2.5, target: (2, 0, 3),");
    for method in [Method::Smooth3, Method::Smooth5] {
        let aimed = curve(Group::SE3, "Target()", &keys, method);
        assert!(twist_gap(&aimed.sample(1.0).twist, &Twist::ZERO) < 1e-12);
    }
}

#[test]
fn timings_follow_the_aim() {
    let timed = |group, timing: &str| {
        let fields = format!("aim: Target(position: (0, 0, 0)), timing: {timing}");
        let document = document(group, &fields, WANDER);
        document.motion(Method::Smooth3).unwrap()
    };
    for group in GROUPS {
        let steady = timed(group, "ConstantSpeed");
        assert_twists_are_derivatives(&steady, 1.7, 2);
        let fastest = timed(
            group,
            "Fastest(speed: 100, angular_speed: 0.3, angular_acceleration: 0.5)",
        );
        let mut peaks = [0f64; 2];
        for time in even_times(fastest.span(), 400) {
            let sample = fastest.sample(time);
            assert_looks(&sample.pose, Forward::X, -sample.pose.translation.vector);
            peaks[0] = peaks[0].max(sample.twist.angular.norm() / 0.3);
            peaks[1] = peaks[1].max(sample.rate.angular.norm() / 0.5);
        }
        assert!(
            peaks.iter().all(|peak| (0.98..1.005).contains(peak)),
            "{peaks:?}"
        );
    }
}

#[test]
fn a_body_that_looks_ahead_has_the_limit_of_its_direction_at_a_stop() {
    let keys = WANDER
        .replace("time: 0,", "time: 0, velocity_mode: Stop,")
        .replace("time: 4,", "time: 4, velocity_mode: Stop,");
    for group in GROUPS {
        let aimed = curve(group, "Ahead()", &keys, Method::Smooth3);
        let own = curve(group, "Keys", &keys, Method::Smooth3);
        assert_eq!(aimed.warnings(), []);
        for (stop, inwards) in [(0.0, 1.0), (4.0, -1.0)] {
            let world = |time| TwistAxes::World.express(group, &own.jet(time));
            assert_looks(
                &aimed.pose(stop),
                Forward::X,
                world(stop)[1].linear * inwards,
            );
            let at_stop = aimed.sample(stop);
            for elapsed in [1e-15, 1e-9, 1e-5, 9e-4, 2e-3] {
                let time = stop + inwards * elapsed;
                let near = aimed.sample(time);
                assert!(twist_gap(&near.twist, &at_stop.twist) < 1e-9 + 50.0 * elapsed);
                assert!(twist_gap(&near.rate, &at_stop.rate) < 1e-9 + 50.0 * elapsed);
                if elapsed > 1e-6 {
                    assert_looks(&near.pose, Forward::X, world(time)[0].linear);
                }
            }
            // These differences reach into the stop's neighbourhood.
            assert_twists_are_derivatives(&aimed, stop + inwards * 2.5e-3, 1);
        }
    }
}

#[test]
fn a_pause_holds_the_direction_and_a_corner_is_named() {
    let stops = |last: &str| {
        [("0", "0, 0"), ("1", "1, 1"), ("2", "1, 1"), ("3", last)]
            .map(|(time, at)| format!("(time: {time}, position: ({at}, 0), velocity_mode: Stop),"))
            .concat()
    };
    let straight = smooth("Ahead()", &stops("2, 2"));
    assert_eq!(straight.warnings(), []);
    for time in even_times(straight.span(), 13) {
        assert_looks(&straight.pose(time), Forward::X, Vector::new(1.0, 1.0, 0.0));
    }
    let corner = smooth("Ahead()", &stops("0, 2"));
    assert_flips_once(&corner, 2.0, FRAC_PI_2, AimTrouble::AtRest);
    assert_eq!(
        corner.warnings()[0].to_string(),
        "the aim flips by 90.0° at time 2.000, where its path has a corner or turns back"
    );
    let chords = curve(Group::SO3xR3, "Ahead()", WANDER, Method::Geodesic);
    let times: Vec<_> = flips(&chords).iter().map(|flip| flip.0).collect();
    assert_eq!(times, [1.0, 2.5]);
}

#[test]
fn every_flip_has_a_warning_with_its_time() {
    let pass = |y: f64, z: f64| {
        let keys =
            format!("(time: 0, position: (-1, {y}, {z})), (time: 7, position: (2.5, {y}, {z}))");
        smooth("Target(position: (0, 0, 0))", &keys)
    };
    assert_flips_once(&pass(0.0, 2.0), 2.0, PI, AimTrouble::Vertical);
    assert_flips_once(&pass(1e-3, 2.0), 2.0, PI, AimTrouble::Vertical);
    assert_flips_once(&pass(0.0, 0.0), 2.0, PI, AimTrouble::AtTarget);
    assert_flips_once(&pass(1e-3, 0.0), 2.0, PI, AimTrouble::AtTarget);
    assert_eq!(pass(0.5, 2.0).warnings(), []);

    let there_and_back = "(time: 0), (time: 1, position: (1, 0, 0)), (time: 2)";
    assert_flips_once(
        &smooth("Ahead()", there_and_back),
        1.0,
        PI,
        AimTrouble::AtRest,
    );
    let somersault = "(time: 0), (time: 4, rotation: RotationVector(0, 2.0943951023931953, 0))";
    assert_flips_once(
        &smooth("Level()", somersault),
        3.0,
        PI,
        AimTrouble::Vertical,
    );
}

#[test]
fn a_view_straight_down_takes_the_heading_that_the_body_is_about_to_have() {
    let away = "(time: 0, position: (0, 0, 2)), (time: 1, position: (0, -1, 2))";
    let aimed = smooth("Target()", away);
    assert_eq!(aimed.warnings(), []);
    let start = aimed.sample(0.0);
    assert!((start.pose.rotation * Vector::z() - Vector::y()).norm() < 1e-12);
    assert!((start.twist.angular - Vector::new(0.0, -0.5, 0.0)).norm() < 1e-12);

    let descent = "(time: -1, position: (0, 0, 3)),".to_owned() + away;
    let aimed = curve(Group::SO3xR3, "Target()", &descent, Method::Geodesic);
    assert!(matches!(
        aimed.warnings(),
        [Warning::AimHeld {
            time: -1.0,
            cause: AimTrouble::Vertical,
            ..
        }]
    ));
    assert!(aimed.pose(-0.5).rotation.angle_to(&start.pose.rotation) < 1e-7);
}

#[test]
fn a_body_that_never_moves_keeps_its_keys_direction_and_says_so() {
    let key = "(time: 0, position: (1, 2, 3), rotation: RollPitchYawDegrees(20, 0, 90))";
    for (aim, cause) in [
        ("Ahead()", AimTrouble::AtRest),
        ("Target(position: (1, 2, 3))", AimTrouble::AtTarget),
    ] {
        let aimed = smooth(aim, key);
        assert!(matches!(aimed.warnings(), [Warning::AimHeld { cause: own, .. }] if *own == cause));
        assert_looks(&aimed.jet(0.0).value, Forward::X, Vector::y());
    }
}

#[test]
fn scenes_keep_their_aim_and_refuse_one_that_cannot_be_followed() {
    let keys = "(time: 0, target: (0, 0, 2))";
    for aim in AIMS {
        let scene = document(Group::SE3, &format!("aim: {aim}"), keys)
            .scene()
            .clone();
        assert_eq!(scene.to_ron().parse::<Scene>().unwrap(), scene);
    }
    assert!(matches!(
        smooth("Keys", keys).warnings(),
        [Warning::TargetIgnored { key: 0, .. }]
    ));
    let text = "Scene(version: 1, group: SO3, aim: Ahead(), keyframes: [])";
    let error = text.parse::<Scene>().unwrap_err().to_string();
    assert!(error.contains("SO(3) has no position"), "{error}");
}

#[test]
fn leaving_a_stop_the_heading_turns_as_its_closed_form_does() {
    // The path is (t², t³), so the heading is atan(1.5 t).
    let pinned = Velocity::Pinned(Twist::new([0.0; 3], [2.0, 3.0, 0.0]));
    let keys = [
        Key::new(0.0, Pose::identity()).with_velocity(Velocity::Stop),
        Key::new(1.0, Pose::translation(1.0, 1.0, 0.0)).with_velocity(pinned),
    ];
    let ahead = Aim::Ahead {
        looks_along: Forward::X,
    };
    let keys = Keys::from_keys(Group::SO3xR3, &keys)
        .unwrap()
        .with_aim(ahead)
        .unwrap();
    let curve = keys.curve(Method::Smooth3).unwrap();
    for time in [0.0, 5e-4, 0.5] {
        let speed = curve.sample(time).twist.angular.z;
        assert!(
            (speed - 1.5 / (1.0 + 2.25 * time * time)).abs() < 1e-10,
            "{speed} at {time}"
        );
    }
}

#[test]
fn looking_ahead_the_last_derivative_is_right_up_to_a_segments_ends() {
    let aimed = curve(Group::SE3, "Ahead()", WANDER, Method::Smooth5);
    for (end, inwards) in [(0.0, 3e-4), (4.0, -3e-4)] {
        let at = |steps: f64| aimed.jet(end + steps * inwards).derivatives[3];
        let gap = twist_gap(&at(0.0), &((at(1.0) - at(2.0)) * 3.0 + at(3.0)));
        assert!(gap < 1e-6, "{gap} at {end}");
    }
}
