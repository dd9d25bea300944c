//! The joints keep the tool on the curve, and their rates are their derivatives.

use proptest::prelude::*;
use twistline::lie::Vector;
use twistline::robot::{JointState, JointWarning, Obstacle};
use twistline::spline::Limits;

use super::support::{any_pose, pose_gap, public_data, seeded};
use super::*;

const SEVEN_JOINTS: [&str; 8] = [
    "revolute, 0 0 0.2, 0 0 1, 2.9",
    "revolute, 0 0 0.1, 0 1 0, 2",
    "revolute, 0 0 0.2, 0 0 1, 2.9",
    "revolute, 0.05 0 0.2, 0 1 0, 2.6",
    "revolute, 0 0 0.2, 0 0 1, 2.9",
    "revolute, 0 0 0.2, 0 1 0, 2",
    "revolute, 0 0 0.05, 0 0 1, 1.2",
    "fixed, 0 0 0.1, 0 0 1, 0",
];

const SCARA: [&str; 4] = [
    "revolute, 0 0 0.3, 0 0 1, 3",
    "revolute, 0.3 0 0, 0 0 1, 2.6",
    "prismatic, 0.25 0 0, 0 0 1, 0.2",
    "continuous, 0 0 0, 0 0 1, 0",
];

fn wander() -> Vec<Pose> {
    let tilted = |pose: Pose| pose * Rotation::from_euler_angles(0.2, -0.1, 0.0);
    vec![
        down([0.45, -0.25, 0.1], 0.0),
        tilted(down([0.5, 0.0, 0.3], 0.4)),
        down([0.35, 0.3, 0.15], 0.7),
    ]
}

/// Holds the tool against the curve, and each derivative against differences of the one before.
fn assert_follows(motion: &JointMotion) {
    const STEP: f64 = 1e-6;
    let (arm, span) = (motion.path().arm(), motion.motion().span());
    let orders = |state: JointState| {
        [
            state.positions,
            state.velocities,
            state.accelerations,
            state.jerks,
        ]
    };
    for share in [0.013, 0.21, 0.38, 0.57, 0.74, 0.97] {
        let time = span.start() + share * motion.duration();
        let [before, now, after] = [-STEP, 0.0, STEP].map(|step| orders(motion.at(time + step)));
        let (tool, wanted) = (arm.tool_pose(&now[0]), motion.motion().pose(time));
        assert!((tool.translation.vector - wanted.translation.vector).norm() < 1e-11);
        assert!((tool * Vector::z() - wanted * Vector::z()).norm() < 1e-11);
        for (order, joint) in
            (1..4).flat_map(|order| (0..now[0].len()).map(move |joint| (order, joint)))
        {
            let difference = (after[order - 1][joint] - before[order - 1][joint]) / (2.0 * STEP);
            let rate = now[order][joint];
            assert!(
                (rate - difference).abs() < 1e-5 * rate.abs().max(1.0),
                "derivative {order} of joint {joint} at {time}: {rate}, {difference}"
            );
        }
    }
}

#[test]
fn the_tool_is_where_plane_geometry_puts_it() {
    let [shoulder, elbow, wrist] = [0.3f64, 1.1, 0.5];
    let tool = built_in(|_| {}).tool_pose(&[PI / 2.0, shoulder, elbow, 0.0, wrist, 0.0]);
    let links = [
        (0.38, shoulder),
        (0.36, shoulder + elbow),
        (0.19, shoulder + elbow + wrist),
    ];
    let ends = links.map(|(length, angle)| Vector::new(0.0, angle.sin(), angle.cos()) * length);
    let expected = ends.iter().sum::<Vector>() + Vector::z() * 0.19;
    assert!((tool.translation.vector - expected).norm() < 1e-14);
}

#[test]
fn six_joints_follow_in_either_group_and_under_any_timing() {
    let arm = built_in(|robot| robot.joint_acceleration = vec![4.0; 6]);
    for group in [Group::SE3, Group::SO3xR3] {
        let curve = through(&wander(), group, Method::Smooth5);
        for timing in [Timing::Keys, Timing::ConstantSpeed] {
            let motion = arm.follow(&curve).timed(&timing).unwrap();
            assert_follows(&motion);
            assert!(pose_gap(&arm.tool_pose(&motion.at(2.0).positions), &wander()[2]) < 1e-12);
        }
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn the_joints_do_not_depend_on_where_the_cell_stands(base in any_pose(), turn in -1.0..1.0) {
        let tool = Pose::new(Vector::new(0.02, 0.0, 0.05), Vector::x() * turn);
        let moved: Vec<_> = wander().iter().map(|pose| base * pose * tool).collect();
        let arm = built_in(|robot| (robot.base, robot.tool) = (base, tool));
        let [own, plain] = [(arm, moved), (built_in(|_| {}), wander())]
            .map(|(arm, poses)| timed(&arm, &through(&poses, Group::SE3, Method::Geodesic)).at(1.6));
        for joint in 0..6 {
            prop_assert!((own.positions[joint] - plain.positions[joint]).abs() < 1e-10);
            prop_assert!((own.velocities[joint] - plain.velocities[joint]).abs() < 1e-10);
        }
    }
}

#[test]
fn each_way_to_the_first_key_keeps_its_branch() {
    let curve = through(&wander(), Group::SO3xR3, Method::Smooth3);
    let mut text = std::fs::read_to_string(support::repository("scenes/arm.urdf")).unwrap();
    text = text.replace("revolute", "continuous");
    let ways = read(&text, |_| {}).unwrap().ways_to(&wander()[0]);
    // The shoulder, the elbow and the wrist have two each.
    assert_eq!(ways.len(), 8);
    assert!(ways[0][2] > 0.0 && ways[0][1] > 0.0, "{:?}", ways[0]);
    for way in ways.iter().step_by(3) {
        let arm = read(&text, |robot| {
            robot.start = way.iter().map(|own| own + 0.1).collect()
        });
        let motion = timed(&arm.unwrap(), &curve);
        assert!((motion.at(0.0).positions[3] - way[3]).abs() < 1e-8);
        for joint in [2, 4] {
            let [low, high] = range_of(&motion, joint);
            assert!(low * way[joint] > 0.0 && high * way[joint] > 0.0);
        }
    }
}

#[test]
fn a_seventh_joint_keeps_another_off_its_limit_and_returns_with_the_tool() {
    let at = |yaw: f64| down([0.5, 0.0, 0.25], PI + yaw);
    let curve = through(&[at(0.0), at(1.5), at(0.0)], Group::SO3xR3, Method::Smooth5);
    let start = [0.0, 0.5, 0.0, 1.5, 0.0, 1.1, 0.0];
    let arm = read(&chain(&SEVEN_JOINTS), |robot| robot.start = start.to_vec()).unwrap();
    let motion = timed(&arm, &curve);
    assert_follows(&motion);
    // Alone, the last joint would turn by 1.5, and it has 1.2.
    assert!(range_of(&motion, 6).iter().all(|end| end.abs() < 1.1));
    assert!(!(motion.warnings().iter()).any(|own| matches!(own, JointWarning::OpenLoop { .. })));

    let mut stiff = SEVEN_JOINTS;
    stiff[2] = "fixed, 0 0 0.2, 0 0 1, 0";
    let arm = read(&chain(&stiff), |robot| {
        robot.start = vec![0.0, 0.5, 1.5, 0.0, 1.1, 0.0]
    });
    assert!(!arm.unwrap().follow(&curve).failures().is_empty());
}

#[test]
fn a_free_spin_spares_the_wrist() {
    let at = |step: i32| {
        down(
            [0.45, 0.1 * f64::from(step) - 0.2, 0.2],
            2.0 * f64::from(step),
        )
    };
    let curve = through(
        &Vec::from_iter((0..5).map(at)),
        Group::SO3xR3,
        Method::Smooth5,
    );
    assert!(!built_in(|_| {}).follow(&curve).failures().is_empty());
    let motion = timed(&built_in(|robot| robot.free_spin = true), &curve);
    assert_follows(&motion);
    let [low, high] = range_of(&motion, 5);
    assert!(high - low < 0.05, "{low} {high}");
}

#[test]
fn arms_with_fewer_freedoms_follow_what_they_can() {
    let level =
        |x: f64, y: f64, z: f64, yaw: f64| Pose::new(Vector::new(x, y, z), Vector::z() * yaw);
    let poses = [
        level(0.4, -0.2, 0.2, 0.0),
        level(0.3, 0.1, 0.4, 2.0),
        level(0.2, 0.3, 0.25, 4.0),
    ];
    let curve = through(&poses, Group::SO3xR3, Method::Smooth5);
    for free_spin in [false, true] {
        let scara = read(&chain(&SCARA), |robot| robot.free_spin = free_spin).unwrap();
        let motion = timed(&scara, &curve);
        assert_follows(&motion);
        assert!((motion.at(1.0).positions[2] - 0.1).abs() < 1e-12);
    }

    let mut five = SEVEN_JOINTS.to_vec();
    (five[2], five[6]) = ("fixed, 0 0 0.2, 0 0 1, 0", "fixed, 0 0 0.05, 0 0 1, 0");
    let arm = read(&chain(&five), |robot| robot.free_spin = true).unwrap();
    assert_follows(&timed(
        &arm,
        &through(&wander(), Group::SE3, Method::Smooth5),
    ));
}

#[test]
fn the_travel_of_a_turn_about_the_waist_is_its_angle() {
    let arm = built_in(|_| {});
    let at = |waist: f64| arm.tool_pose(&[waist, 0.6, 1.5, 0.0, 1.0, 0.0]);
    let travel = |group| {
        let curve = through(&[at(0.0), at(1.2), at(0.5)], group, Method::Geodesic);
        arm.follow(&curve).travel().unwrap().angular
    };
    assert!((travel(Group::SE3) - 1.9).abs() < 1e-9);
    // A straight line needs the elbow too.
    assert!(travel(Group::SO3xR3) > 3.0);
}

#[test]
fn fastest_keeps_the_joints_limits_and_other_timings_warn() {
    let arm = built_in(|robot| {
        robot.joint_speed = vec![0.5; 6];
        robot.joint_acceleration = vec![2.0; 6];
        robot.joint_jerk = vec![20.0; 6];
    });
    let curve = through(&wander(), Group::SO3xR3, Method::Smooth5);
    let warnings = timed(&arm, &curve).warnings();
    assert!(matches!(
        warnings[0],
        JointWarning::OverLimit {
            quantity: "speed",
            ..
        }
    ));

    let motion = arm
        .follow(&curve)
        .timed(&Timing::Fastest(Limits::default()))
        .unwrap();
    let mut peaks = [0f64; 3];
    for time in even_times(motion.motion().span(), 400) {
        let state = motion.at(time);
        let rates = [
            (state.velocities, 0.5),
            (state.accelerations, 2.0),
            (state.jerks, 20.0),
        ];
        for (peak, (values, limit)) in peaks.iter_mut().zip(rates) {
            *peak = values
                .iter()
                .fold(*peak, |peak, value| peak.max(value.abs() / limit));
        }
    }
    assert!(
        peaks.iter().all(|peak| (0.9..1.01).contains(peak)),
        "{peaks:?}"
    );
    assert_eq!(motion.warnings(), []);
}

#[test]
fn a_ur5e_and_a_panda_follow_from_their_files_alone() {
    for (file, tip, count) in [
        ("robots/ur_description/urdf/ur5e.urdf", "tool0", 6),
        (
            "robots/example-robot-data/robots/panda_description/urdf/panda.urdf",
            "panda_hand_tcp",
            7,
        ),
    ] {
        let Some(path) = public_data(file) else {
            continue;
        };
        let arm = Arm::read(&Robot::new(path)).unwrap();
        assert_eq!((arm.tip(), arm.joints().len()), (tip, count));
        assert_follows(&timed(
            &arm,
            &through(&wander(), Group::SE3, Method::Smooth5),
        ));
    }
}

#[test]
fn a_breach_is_given_as_a_share_of_its_limit() {
    let arm = built_in(|robot| robot.joint_speed = vec![0.5; 6]);
    let at = |waist: f64| arm.tool_pose(&[waist, 0.6, 1.5, 0.0, 1.0, 0.0]);
    let warnings = timed(
        &arm,
        &through(&[at(0.0), at(1.2)], Group::SE3, Method::Geodesic),
    )
    .warnings();
    let [JointWarning::OverLimit { share, .. }] = warnings[..] else {
        panic!("{warnings:?}");
    };
    assert!((share - 1.2 / 0.5).abs() < 1e-9, "{share}");
}

#[test]
fn a_sliding_joint_meets_its_limit_in_metres() {
    let poses = [0.3, 0.7].map(|z| Pose::translation(0.4, 0.1, z));
    let scara = read(&chain(&SCARA), |_| {}).unwrap();
    let joints = scara.follow(&through(&poses, Group::SO3xR3, Method::Geodesic));
    let failure = &joints.failures()[0];
    let Obstacle::JointLimit {
        joint: 2,
        limit,
        slides: true,
        ..
    } = failure.obstacle
    else {
        panic!("{failure}");
    };
    assert!(
        (limit - 0.2).abs() < 1e-12 && (failure.time - 0.5).abs() < 1e-5,
        "{failure}"
    );
}

#[test]
fn a_seventh_joint_has_its_rates_under_another_timing() {
    let start = [0.0, 0.5, 0.0, 1.5, 0.0, 1.1, 0.0];
    let arm = read(&chain(&SEVEN_JOINTS), |robot| robot.start = start.to_vec()).unwrap();
    let poses = [(0.5, -0.1, 0.0), (0.45, 0.0, 0.6), (0.5, 0.25, 1.2)]
        .map(|(x, y, yaw)| down([x, y, 0.25], PI + yaw));
    let joints = arm.follow(&through(&poses, Group::SO3xR3, Method::Smooth5));
    assert_follows(&joints.timed(&Timing::ConstantSpeed).unwrap());
}
