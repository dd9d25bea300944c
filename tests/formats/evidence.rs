//! A column gets a role only where its name, its unit and its values agree.

use crate::{assert_one_warning, assert_refused, assert_turned, assert_warns, read, read_with, xs};

#[test]
fn a_sensor_s_vector_is_no_position() {
    for names in [
        "Gyr_X,Gyr_Y,Gyr_Z",
        "magnetic_field.x,magnetic_field.y,magnetic_field.z",
        "GravityX,GravityY,GravityZ",
        "Compass X,Compass Y,Compass Z",
        "foo_x (m/s^2),foo_y (m/s^2),foo_z (m/s^2)",
        "x (uT),y (uT),z (uT)",
        "x_m_s,y_m_s,z_m_s",
        "g_x,g_y,g_z",
        "ax,ay,az",
    ] {
        let with_attitude = read(format!("t,{names},qx,qy,qz,qw\n0,1,2,3,0,0,0,1"));
        assert_eq!(xs(&with_attitude), [0.0], "{names}");
        assert!(with_attitude.assumptions.contains("no position"));
        assert_refused(
            format!("t,{names}\n0,1,2,3\n1,1,2,3").replace("g_", "gyr_"),
            &["no pose", "`t` (time)", "(another quantity)"],
        );
    }
}

#[test]
fn a_vector_of_unknown_name_is_judged_by_its_neighbours_and_values() {
    assert_one_warning(
        &read("t,foo_x,foo_y,foo_z\n0,1,2,3"),
        &["`foo_x`", "only their axes"],
    );
    assert_eq!(
        xs(&read(
            "t,foo_x,foo_y,foo_z,acc_x,qx,qy,qz,qw\n0,1,2,3,9,0,0,0,1"
        )),
        [0.0]
    );
    assert_refused("t,foo_x,foo_y,foo_z\n0,1,0,0\n1,0.6,0.8,0", &["no pose"]);
    for table in [
        "t,foo_x_cm,foo_y_cm,foo_z_cm\n0,100,2,3",
        "t,foo_x,foo_y,foo_z,foo_qx,foo_qy,foo_qz,foo_qw\n0,1,2,3,0,0,0,1",
        "t,head_x,head_y,head_z\n0,1,2,3",
        "t,position[0],position[1],position[2]\n0,1,2,3",
    ] {
        let recording = read(table);
        assert_eq!(
            (xs(&recording), recording.warnings),
            (vec![1.0], vec![]),
            "{table}"
        );
    }
}

#[test]
fn angles_are_known_by_many_names() {
    for names in [
        "AngleX(deg),AngleY(deg),AngleZ(deg)",
        "euler.x,euler.y,euler.z",
        "X (°),Y (°),Z (°)",
        "phi,theta,psi",
        "Roll | Phi | X,Pitch | Theta | Y,Yaw | Psi | Z",
    ] {
        let recording = read(format!("t,{names}\n0,10,20,30"));
        assert_eq!(xs(&recording), [0.0], "{names}");
        assert_turned(&recording, &[('z', 30.0), ('y', 20.0), ('x', 10.0)]);
    }
    assert_turned(
        &read("x,y,z,omega,phi,kappa\n0,0,0,1,2,3"),
        &[('x', 1.0), ('y', 2.0), ('z', 3.0)],
    );
}

#[test]
fn joints_are_neither_a_quaternion_nor_a_position() {
    assert_refused("t,q0,q1,q2,q3,q4,q5\n0,1,0,0,0,1,1", &["no pose"]);
    assert_refused(
        "t,q0,q1,q2,q3\n0,1,0,0,0\n1,1,1,0,0\n2,1,1,1,0",
        &["no pose"],
    );
    assert_refused(
        "t,position0,position1,position2,position3\n0,1,2,3,4",
        &["no pose"],
    );
}

#[test]
fn z_may_be_missing_where_the_body_stays_level() {
    let table = |qx: f64| format!("t,x,y,qx,qy,qz,qw\n0,1,2,{qx},0,0,0.8\n1,2,2,{qx},0,0,0.8");
    assert_eq!(xs(&read(table(0.0))), [1.0, 2.0]);
    assert_refused(
        table(0.6),
        &["z column is missing", "--columns t,x,y,qx,qy,qz,qw"],
    );
    assert_warns(&read("t,x,y\n0,1,2"), &["z", "taken as 0"]);
}

#[test]
fn a_matrix_with_its_position_in_the_last_row_goes_column_by_column() {
    let recording = read_with("0 1 0 0 -1 0 0 0 0 0 1 0 5 6 7 1", "frame_rate: 1");
    assert_eq!(xs(&recording), [5.0]);
    assert_turned(&recording, &[('z', 90.0)]);
}

#[test]
fn a_title_over_repeated_axes_says_what_they_are() {
    let recording = read(",Acceleration,,,Position (cm),,\ntime,X,Y,Z,X,Y,Z\n0,7,8,9,100,200,300");
    assert_eq!(xs(&recording), [1.0]);
}

#[test]
fn a_w_beside_a_position_is_no_quaternion() {
    let robot = read("t,X,Y,Z,W,P,R\n0,1,2,3,10,20,30");
    assert_eq!(xs(&robot), [1.0]);
    assert_turned(&robot, &[('z', 30.0), ('y', 20.0), ('x', 10.0)]);
    assert_eq!(
        xs(&read("t,x,y,z,w\n0,1,0,0,1\n1,2,0,0,1\n2,3,0,0,1")),
        [1.0, 2.0, 3.0]
    );
}

#[test]
fn a_refusal_never_offers_named_angles_or_places_as_metres() {
    assert_refused(
        "t,orientation_x,orientation_y,orientation_z\n0,30,40,50",
        &["--columns t,roll,pitch,yaw or --columns t,rvx,rvy,rvz names"],
    );
    assert_refused(
        "t,lat,lon,alt,pitch\n0,47,8,5,1",
        &["--columns t,lat,lon,alt names"],
    );
    assert_refused(
        "5,0,map,1,2,3\n5,1000,map,1,2,3",
        &["--columns t,nsec,_,x,y,z names"],
    );
}

#[test]
fn a_quaternion_before_a_small_position_does_not_pass_for_tum() {
    let row = |time: f64| {
        let (sine, cosine) = (0.1 + 0.01 * time).sin_cos();
        format!(
            "{time} {} {} {} {cosine} 0.1 0.05 0\n",
            sine / 3.0,
            sine * 2.0 / 3.0,
            sine * 2.0 / 3.0
        )
    };
    assert_refused(row(0.5) + &row(1.5), &["--columns t,qx,qy,qz,qw,x,y,z"]);
}

#[test]
fn a_rotation_of_another_name_is_borrowed_with_a_warning_and_a_stray_angle_is_not() {
    let borrowed = read("t,x,y,z,wind_yaw,imu_qx,imu_qy,imu_qz,imu_qw\n0,1,2,3,1,0,0,1,0");
    assert_turned(&borrowed, &[('z', 180.0)]);
    assert_one_warning(&borrowed, &["`imu_qx`", "--columns t,x,y,z passes"]);
    assert_turned(&read("t,x,y,z,Left Propeller Yaw\n0,1,2,3,1"), &[]);
    assert_turned(&read("t,x,y,psi_deg\n0,1,2,30"), &[('z', 30.0)]);
}

#[test]
fn numbers_in_a_cell_of_text_do_not_choose_the_separator() {
    assert_eq!(
        xs(&read("t,x,y,z,matrix\n0,1,2,3,[ 1 0 0 0 1 0 0 0 1 ]")),
        [1.0]
    );
}

#[test]
fn a_title_may_say_that_the_columns_are_rates() {
    assert_one_warning(
        &read("Velocities\nt,x,y,z\n0,1,2,3"),
        &["line 1", "velocities"],
    );
}

#[test]
fn only_nanoseconds_that_are_named_like_the_time_are_added_to_it() {
    let times = |names| {
        read(format!(
            "{names},x,y,z\n0,500000000,0,0,0\n1,100000000,1,0,0"
        ))
        .times
    };
    for names in ["t,latency_nsec", "sec,exposure_nanoseconds"] {
        assert_eq!(*times(names), [0.0, 1.0], "{names}");
    }
    for names in [
        "sec,nsec",
        "capture_sec,capture_nsec",
        "header.stamp.sec,header.stamp.nanosec",
    ] {
        let times = times(names);
        assert!((times[1] - times[0] - 0.6).abs() < 1e-12, "{names}");
    }
}

#[test]
fn a_body_called_b_is_read_beside_one_called_a() {
    let names = |body| {
        ["x", "y", "z", "qx", "qy", "qz", "qw"]
            .map(|name| format!("{body}_{name}"))
            .join(",")
    };
    let text = format!(
        "t,{},{}\n0,1,0,0,0,0,0,1,2,0,0,0,0,0,1",
        names("A"),
        names("B")
    );
    assert_eq!(read(&text).bodies, ["a", "b"]);
    assert_eq!(xs(&read_with(&text, r#"body: "b""#)), [2.0]);
}

#[test]
fn a_height_that_is_left_out_is_warned_of() {
    let with = |name| read(format!("t,x,y,{name},yaw_deg\n0,1,2,3,10"));
    for name in ["altitude", "depth"] {
        assert_warns(&with(name), &["no column is the position's z"]);
    }
    assert!(with("battery").warnings.is_empty());
}

#[test]
fn a_frame_counter_keeps_its_dropped_frames_however_it_is_spelt() {
    for name in ["frame_index", "frame_idx"] {
        let recording = read(format!("{name},x,y,z\n0,0,0,0\n1,1,0,0\n5,2,0,0"));
        assert_eq!(*recording.times, [0.0, 1.0, 5.0], "{name}");
    }
}

#[test]
fn a_magnetic_field_called_b_is_no_position_beside_an_acceleration_called_a() {
    let imu = read("t,a_x,a_y,a_z,b_x,b_y,b_z,qx,qy,qz,qw\n0,0,0,9.8,20,5,-40,0,0,0,1");
    assert_eq!(xs(&imu), [0.0]);
    assert!(imu.assumptions.contains("no position"));
}
