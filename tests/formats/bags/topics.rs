//! Choosing a topic, and messages with odd stamps or poses.

use super::made::{Bag, Message, at};
use super::{assert_body_refused, read_body};
use crate::{assert_one_warning, assert_refused, assert_warns, read, read_with, xs};

/// The x of each pose is its place in the file.
fn stamped(stamps: &[f64]) -> Vec<u8> {
    let mut bag = Bag::default();
    for (index, stamp) in stamps.iter().enumerate() {
        bag.pose("/pose", *stamp, at(index as f64, 0.0));
    }
    bag.bytes()
}

fn imu(first_variance: f64) -> Message {
    let message = Message::new()
        .header(1.0, "imu")
        .doubles(&[0.0, 0.0, 0.0, 1.0, first_variance]);
    message.doubles(&[0.0; 32])
}

#[test]
fn the_fullest_topic_of_whole_poses_is_read_unless_another_is_named() {
    let mut bag = Bag::default();
    bag.add("/imu", "sensor_msgs/msg/Imu", imu(0.0));
    bag.add("/imu/raw", "sensor_msgs/msg/Imu", imu(-1.0));
    bag.add("/image", "sensor_msgs/msg/Image", Message::new());
    bag.link("odom>base_link", 1.0, at(4.0, 0.0))
        .pose("/goal", 1.0, at(3.0, 0.0));
    let bag = bag
        .pose("/pose", 1.0, at(1.0, 0.0))
        .pose("/pose", 2.0, at(2.0, 0.0))
        .bytes();

    let first = read(&bag);
    assert_eq!(
        first.bodies,
        ["/pose", "/goal", "/tf:odom.base_link", "/imu"]
    );
    assert_eq!(xs(&first), [1.0, 2.0]);
    assert_one_warning(&first, &["the first of `/pose`, `/goal`", "--body"]);
    assert_eq!(xs(&read_body(&bag, "goal")), [3.0]);
    assert_body_refused(&bag, "/image", &["`sensor_msgs/msg/Image`", "--body /pose"]);
    assert_body_refused(&bag, "/imu/raw", &["no orientation"]);
    assert_body_refused(&bag, "/odom", &["no body `/odom`", "`/goal`"]);
}

#[test]
fn a_bag_without_poses_says_what_it_has() {
    let bag = Bag::default()
        .add("/scan", "sensor_msgs/msg/LaserScan", Message::new())
        .bytes();
    assert_refused(
        bag,
        &["no poses", "1 of `sensor_msgs/msg/LaserScan` on `/scan`"],
    );
}

#[test]
fn stamps_that_are_no_times_give_way_to_the_times_of_logging() {
    for (stamp, words) in [(0.0, "are all zero"), (7.0, "stand still")] {
        let recording = read(stamped(&[stamp; 3]));
        assert_eq!(*recording.times, [1000.0, 1001.0, 1002.0]);
        assert_one_warning(&recording, &[words, "times of logging"]);
    }
    let from_zero = read(stamped(&[0.0, 0.5, 1.0]));
    assert_eq!(
        (&from_zero.times[..], from_zero.warnings.len()),
        (&[0.0, 0.5, 1.0][..], 0)
    );
    let late_clock = read(stamped(&[0.0, 900.0, 901.0]));
    assert_eq!(xs(&late_clock), [1.0, 2.0]);
    assert_one_warning(&late_clock, &["1 pose with a stamp of zero"]);
}

#[test]
fn stamps_are_put_in_order_and_a_clock_that_starts_anew_makes_parts() {
    let shuffled = read(stamped(&[1.0, 3.0, 2.0, 4.0, 4.0]));
    assert_eq!(xs(&shuffled), [0.0, 2.0, 1.0, 3.0]);
    assert_warns(&shuffled, &["step back"]);
    assert_warns(&shuffled, &["1 repeated stamp"]);

    let twice = stamped(&[1.0, 2.0, 3.0, 4.0, 1.0, 2.0, 3.0]);
    assert_refused(&twice, &["from 4 to 1 s", "--part 1 or --part 2"]);
    assert_eq!(xs(&read_with(&twice, "part: 2")), [4.0, 5.0, 6.0]);
    assert_eq!(read_with(&twice, "frame_rate: 2").times[6], 3.0);
    assert_eq!(
        xs(&read_with(
            &twice,
            "part: 1, start: 2, end: 3, length_unit: Centimetres"
        )),
        [0.01, 0.02]
    );
}

#[test]
fn what_is_no_pose_is_left_out_with_a_warning() {
    let mut bag = Bag::default();
    bag.pose("/pose", 1.0, at(1.0, 0.0))
        .pose("/pose", 2.0, at(f64::NAN, 0.0))
        .pose("/pose", 3.0, [0.0; 7]);
    bag.add("/pose", "", Message::new().header(4.0, "map"));
    bag.add(
        "/pose",
        "",
        Message::new()
            .header(5.0, "odom")
            .doubles(&[5.0, 0.0, 0.0, 0.0, 0.0, 0.0, 2.0]),
    );
    let recording = read(bag.bytes());
    assert_eq!(xs(&recording), [1.0, 5.0]);
    for words in [
        "2 poses with NaN",
        "1 message too short",
        "from `map` to `odom`",
        "1 quaternion far from unit",
    ] {
        assert_warns(&recording, &[words]);
    }

    let unturned = read(
        Bag::default()
            .pose("/pose", 1.0, [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0])
            .bytes(),
    );
    assert_one_warning(&unturned, &["all quaternions"]);
}

#[test]
fn the_last_path_is_read_and_spaced_evenly_if_it_has_no_times() {
    let mut bag = Bag::default();
    for xs in [&[9.0, 8.0, 7.0][..], &[1.0, 2.0], &[]] {
        let start = Message::new().header(5.0, "map").count(xs.len());
        let path = xs
            .iter()
            .fold(start, |path, x| path.header(0.0, "").doubles(&at(*x, 0.0)));
        bag.add("/plan", "nav_msgs/msg/Path", path);
    }
    let recording = read(bag.bytes());
    assert_eq!(
        (xs(&recording), &recording.times[..]),
        (vec![1.0, 2.0], &[0.0, 1.0][..])
    );
    assert_warns(&recording, &["3 paths"]);
    assert_warns(&recording, &["no times", "--frame-rate"]);
}

#[test]
fn a_topic_with_several_children_is_several_bodies() {
    let mut bag = Bag::default();
    for (x, child) in [(1.0, "left"), (2.0, "right"), (3.0, "left")] {
        let message = Message::new()
            .header(x, "room")
            .text(child)
            .doubles(&at(x, 0.0));
        bag.add("/hands", "geometry_msgs/msg/TransformStamped", message);
    }
    assert_eq!(xs(&read_body(&bag.bytes(), "/hands:room.left")), [1.0, 3.0]);
    assert_body_refused(
        &bag.bytes(),
        "/hands",
        &["`/hands:room.left`, `/hands:room.right`"],
    );
}

#[test]
fn poses_that_were_let_go_in_a_large_bag_are_read_again() {
    // Until its end, the bag has no chain from `map`.
    let mut bag = Bag::default();
    bag.link("odom>base_link", 1.0, at(1.0, 0.0));
    let start = Message::new().header(1.0, "").count(10_000);
    let path = (0..10_000).fold(start, |path, _| path.header(0.0, "").doubles(&at(0.0, 0.0)));
    let before = bag.records.len();
    bag.add("/plan", "nav_msgs/msg/Path", path);
    bag.records.extend(bag.records[before..].repeat(26));
    bag.link("odom>base_link", 2.0, at(2.0, 0.0))
        .fixed("map>odom", at(10.0, 0.0));
    assert_eq!(
        xs(&read_body(&bag.bytes(), "/tf:map.base_link")),
        [11.0, 12.0]
    );
}

#[test]
fn the_seconds_of_a_ros_2_stamp_have_a_sign() {
    let header = Message::new().count((-2i32).cast_unsigned() as usize);
    let early = header.count(500_000_000).text("map").doubles(&at(0.0, 0.0));
    let mut bag = Bag::default();
    bag.add("/pose", "geometry_msgs/msg/PoseStamped", early)
        .pose("/pose", 1.0, at(1.0, 0.0));
    assert_eq!(*read(bag.bytes()).times, [-1.5, 1.0]);
}
