//! Latitude, longitude and compass headings.

use twistline::lie::Vector;

use crate::{assert_refused, assert_turned, assert_warns, read, read_with, xs};

#[test]
fn places_are_metres_east_north_and_up_on_wgs_84() {
    // A quarter of the way round the equator and the pole lie at the ellipsoid's two radii.
    let (equatorial, polar) = (6_378_137.0, 6_356_752.314_245);
    let recording = read("t,lat,lon,alt\n0,0,30,0\n1,0,120,0\n2,90,30,0\n3,0,30,12");
    let expected = [
        [0.0; 3],
        [equatorial, 0.0, -equatorial],
        [0.0, polar, -equatorial],
        [0.0, 0.0, 12.0],
    ];
    for (pose, expected) in recording.poses.iter().zip(expected) {
        assert!(
            (pose.translation.vector - Vector::from(expected)).norm() < 1e-5,
            "{pose}"
        );
        assert_eq!(pose.rotation.angle(), 0.0);
    }
}

#[test]
fn every_spelling_gives_the_same_track() {
    let track = |table: &str, fields: &str| read_with(table, fields).poses[1].translation.vector;
    let expected = track("lat,lon,alt\n45,9,0\n45.001,9.002,3.048", "");
    assert!((expected - Vector::new(157.69, 111.13, 3.045)).norm() < 0.01);
    let radians = [45.0, 9.0, 45.001, 9.002].map(f64::to_radians);
    for (table, fields) in [
        (
            "GPS.Lng,GPS.Lat,RelAlt,GPS.Alt (ft)\n9,45,7,0\n9.002,45.001,7,10".to_owned(),
            "",
        ),
        (
            "lat,lon,alt\n450000000,90000000,0\n450010000,90020000,3048".to_owned(),
            "length_unit: Millimetres",
        ),
        (
            format!(
                "lat (rad),lon (rad),height\n{},{},0\n{},{},3.048",
                radians[0], radians[1], radians[2], radians[3]
            ),
            "",
        ),
        (
            "lat,lon,alt\n0,0,0\n45,9,0\n45.001,9.002,3.048".to_owned(),
            "",
        ),
        (
            "45 9 0\n45.001 9.002 3.048".to_owned(),
            r#"columns: "lat,lon,alt""#,
        ),
    ] {
        assert!((track(&table, fields) - expected).norm() < 1e-6, "{table}");
    }
    assert_refused("lat,lon,alt\n4807.038,1131.0,5", &["line 2", "no latitude"]);
}

#[test]
fn trimming_does_not_move_the_origin() {
    let table = "t,lat,lon\n0,45,9\n1,45,9.001";
    assert_eq!(read_with(table, "start: 1").poses[0], read(table).poses[1]);
}

#[test]
fn a_compass_heading_runs_clockwise_from_north_with_the_nose_up() {
    let recording = read("t,lat,lon,heading_deg,pitch_deg,roll_deg\n0,45,9,0,30,10");
    let (nose, left_wing) = (
        recording.poses[0] * Vector::x(),
        recording.poses[0] * Vector::y(),
    );
    assert!((nose - Vector::new(0.0, 0.75f64.sqrt(), 0.5)).norm() < 1e-12);
    assert!(left_wing.x < -0.9 && left_wing.z > 0.1);
    assert_eq!(recording.warnings, []);
    assert_turned(
        &read("t,easting,northing,heading\n0,5,6,120"),
        &[('z', -30.0)],
    );
}

#[test]
fn a_heading_or_yaw_that_could_be_either_is_warned_of() {
    let on_a_map = read("t,lat,lon,yaw\n0,45,9,120");
    assert_turned(&on_a_map, &[('z', 120.0)]);
    assert_warns(&on_a_map, &["--columns t,lat,lon,heading"]);
    assert_warns(
        &read("t,x,y,heading\n0,1,2,120"),
        &["compass", "--columns t,x,y,yaw"],
    );
    let robot = read("t,x,y,heading\n0,1,2,1");
    assert_turned(&robot, &[('z', 1f64.to_degrees())]);
    assert_warns(&robot, &["taken as a yaw"]);
}

#[test]
fn a_table_s_own_metres_come_first() {
    assert_eq!(
        xs(&read("t,lat,lon,alt,pos_x,pos_y,pos_z\n0,45,9,100,1,2,3")),
        [1.0]
    );
}

#[test]
fn a_rotation_is_taken_from_its_own_places_level_to_the_firsts() {
    // A quarter of the way east along the equator, east is the first place's down, and up is its east.
    let table = "t,lat,lon,heading_deg\n0,0,30,0\n1,0,120,0";
    let facing_north = read(table).poses[1].rotation;
    assert!((facing_north * Vector::x() - Vector::y()).norm() < 1e-12);
    assert!((facing_north * Vector::z() - Vector::x()).norm() < 1e-12);
}
