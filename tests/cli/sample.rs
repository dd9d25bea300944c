use std::f64::consts::{FRAC_PI_4, FRAC_PI_8};

use crate::support::{pose_gap, pose_of, reference_rows, repository};
use crate::{Folder, SCENE, assert_near};

const EPOCH: &str = "1594310479.546 0 0 0 0 0 0 1\n1594310479.646 1 0 0 0 0 0.6 0.8\n1594310479.746 2 1 0 0 0 0.8 0.6\n";

#[test]
fn csv_has_the_pose_the_twist_and_its_rate() {
    let outcome = Folder::new().run("sample slide.ron --at 1");
    assert!(
        outcome
            .output
            .starts_with("t,x,y,z,qx,qy,qz,qw,wx,wy,wz,vx,vy,vz,dwx,dwy,dwz,dvx,dvy,dvz\n")
    );
    let pose = [
        1.0,
        2.0,
        0.0,
        0.0,
        0.0,
        0.0,
        FRAC_PI_8.sin(),
        FRAC_PI_8.cos(),
    ];
    assert_near(
        &outcome.rows()[0],
        &[&pose[..], &[0.0, 0.0, FRAC_PI_4, 2.0, 0.0, 0.0], &[0.0; 6]].concat(),
        1e-14,
    );
    assert_eq!(outcome.messages, "");
}

#[test]
fn every_column_agrees_with_the_reference_values() {
    let folder = Folder::new().with(
        "in.ron",
        std::fs::read(repository("tests/reference/splines/pinned-se3.ron")).unwrap(),
    );
    let (method, expected) = reference_rows("splines/pinned-se3.csv").pop().unwrap();
    let row = &folder
        .run(&format!(
            "sample in.ron --method {method} --at {}",
            expected[0]
        ))
        .rows()[0];
    assert!(pose_gap(&pose_of(&row[1..]), &pose_of(&expected[1..])) < 1e-9);
    assert_near(&row[8..], &expected[8..], 1e-8);
}

#[test]
fn each_flag_gives_its_times() {
    let folder = Folder::new().with(
        "list.txt",
        "\u{feff}time\r\n# frames\r\n1.5 b.png\r\n\r\n0.25 a.png\r\n",
    );
    let stamps = |flags: &str| {
        folder
            .run(&format!("sample slide.ron {flags}"))
            .stamps()
            .join(" ")
    };
    assert_eq!(stamps("--at 2,0,2"), "2 0 2");
    assert_eq!(stamps("--count 5"), "0 0.5 1 1.5 2");
    assert_eq!(stamps("--count 1"), "0");
    assert_eq!(stamps("--rate 1.25"), "0 0.8 1.6");
    assert_eq!(stamps("--rate 2.5"), "0 0.4 0.8 1.2 1.6 2");
    assert_eq!(stamps("--times list.txt"), "1.5 0.25");
    assert_eq!(stamps("").split(' ').count(), 101);
}

#[test]
fn times_are_the_recordings_own() {
    let folder = Folder::new()
        .with("in.txt", EPOCH)
        .with("other.csv", "t,x,y,z\n1594310479600000001,0,0,0");
    let stamps = |flags: &str| {
        folder
            .run(&format!("sample in.txt {flags}"))
            .stamps()
            .join(" ")
    };
    assert_eq!(stamps(""), "1594310479.546 1594310479.646 1594310479.746");
    assert_eq!(stamps("--rate 10"), stamps(""));
    assert_eq!(stamps("--at 1594310479.600000001"), "1594310479.600000001");
    assert_eq!(
        stamps("--times other.csv --to euroc"),
        "1594310479600000001"
    );
    folder.assert_fails(
        "sample in.txt --at 0.1",
        1,
        &["outside", "1594310479.546 to 1594310479.746"],
    );
}

#[test]
fn a_time_outside_the_curve_is_an_error() {
    let folder = Folder::new()
        .with("list.txt", "1\n2.5\n")
        .with("words.txt", "1\nsoon\n");
    folder.assert_fails("sample slide.ron --at -0.001,1", 1, &["-0.001", "outside"]);
    folder.assert_fails(
        "sample slide.ron --times list.txt",
        1,
        &["list.txt, line 2", "outside"],
    );
    folder.assert_fails(
        "sample slide.ron --times words.txt",
        1,
        &["words.txt, line 2", "`soon`"],
    );
}

#[test]
fn a_list_of_stamps_may_be_in_a_finer_unit() {
    let camera = "#timestamp [ns],filename\n1594310479600000001,1594310479600000001.png\n";
    let folder = Folder::new()
        .with("in.txt", EPOCH)
        .with("ns.csv", camera)
        .with("ms.txt", "1594310479600\n1594310479999");
    assert_eq!(
        folder.run("sample in.txt --times ns.csv").stamps(),
        ["1594310479.600000001"]
    );
    folder.assert_fails(
        "sample in.txt --times ms.txt",
        1,
        &["line 2: the time 1594310479999 ms is outside"],
    );
    assert_eq!(
        folder
            .run("sample in.txt --times ms.txt --skip-missing")
            .stamps(),
        ["1594310479.6"]
    );
}

#[test]
fn times_in_a_gap_are_counted_and_can_be_left_out() {
    let rows: String = (0..=10)
        .chain(50..=60)
        .map(|tenth| format!("{} {tenth} 0 0 0 0 0 1\n", f64::from(tenth) / 10.0))
        .collect();
    let folder = Folder::new().with("in.txt", rows);
    let all = folder.run("sample in.txt --rate 1");
    assert!(
        all.rows().len() == 7 && all.messages.contains("hold 3 of the 7 times"),
        "{}",
        all.messages
    );
    assert!(!folder.run("sample in.txt").messages.contains("made up"));
    assert_eq!(
        folder.run("sample in.txt --rate 1 --skip-missing").stamps(),
        ["0", "1", "5", "6"]
    );
    let some = folder.run("sample in.txt --at 7,5.5,3,-1 --skip-missing");
    assert!(
        some.stamps() == ["5.5"] && some.messages.contains("2 outside the curve and 1 in gaps"),
        "{}",
        some.messages
    );
    folder.assert_fails(
        "sample in.txt --at 3,7 --skip-missing",
        1,
        &["no time is left"],
    );
}

#[test]
fn standard_input_takes_a_scene_or_a_recording() {
    let folder = Folder::new();
    assert_eq!(folder.run_on("sample - --at 2", SCENE).rows()[0][1], 4.0);
    let outcome = folder.run_on("sample - --length-unit mm --up-axis -y", EPOCH);
    assert_near(&outcome.rows()[2][1..4], &[0.002, 0.0, -0.001], 1e-17);
    assert!(
        outcome
            .messages
            .starts_with("note: standard input: TUM, 3 poses")
            && outcome.messages.contains("millimetres")
    );
}

#[test]
fn every_thins_the_keys_and_keeps_the_reference() {
    let folder = Folder::new().with("in.txt", EPOCH);
    let middle = |flags: &str| {
        folder
            .run(&format!("sample in.txt --every 2 {flags}"))
            .rows()[1][2]
    };
    assert_near(
        &[middle(""), middle("--method reference")],
        &[0.5, 0.0],
        1e-14,
    );
    folder.assert_fails("sample slide.ron --method reference", 1, &["no reference"]);
}

#[test]
fn quaternions_never_jump_in_sign_whatever_the_keys_signs() {
    // Three whole turns, in more samples than one batch, with every other key negated.
    let spin = |flip: f64| -> String {
        let row = |key: i32| {
            let (sine, cosine) = (f64::from(key) / 2.0).sin_cos();
            format!(
                "{key} 0 0 0 0 0 {} {}\n",
                sine * flip.powi(key),
                cosine * flip.powi(key)
            )
        };
        (0..20).map(row).collect()
    };
    let folder = Folder::new()
        .with("plain.txt", spin(1.0))
        .with("negated.txt", spin(-1.0));
    let [plain, negated] = ["plain", "negated"].map(|name| {
        folder
            .run(&format!("sample {name}.txt --count 40000 --to tum"))
            .rows()
    });
    assert_eq!(negated.len(), 40_000);
    for (plain, negated) in plain.iter().zip(&negated) {
        assert_near(negated, plain, 1e-12);
        assert_near(
            &plain[6..],
            &[(plain[0] / 2.0).sin(), (plain[0] / 2.0).cos()],
            1e-9,
        );
    }
}

#[test]
fn far_coordinates_lose_no_digit() {
    let rows = "0 5000000.123456789 -4999999.987654321 10.5 0.0 0.0 0.0 1.0\n1 5000000.223456789 -4999999.887654321 10.5 0.0 0.0 0.0 1.0\n";
    assert!(
        Folder::new()
            .with("in.txt", rows)
            .run("sample in.txt --to tum")
            .output
            .ends_with(rows)
    );
}

#[test]
fn warnings_do_not_fail_the_command() {
    let keys = "(time: 0), (time: 1, rotation: RotationVector(0, 0, 1)), (time: 1.01, rotation: RotationVector(0, 0, 2)), \
                (time: 2, rotation: RotationVector(0, 0, 3))";
    let outcome = Folder::new()
        .with("in.ron", format!("Scene(version: 1, keyframes: [{keys}])"))
        .run("sample in.ron --count 2");
    assert!(
        outcome.messages.starts_with("warning: smooth3:") && outcome.rows().len() == 2,
        "{}",
        outcome.messages
    );
}

#[test]
fn a_timing_gives_the_retimed_motion_from_the_first_keys_time() {
    let scene = "Scene(version: 1, keyframes: [(time: 1), (time: 2, position: (10, 0, 0))], timing: Fastest(speed: 2, acceleration: 1))";
    let rows = Folder::new()
        .with("in.ron", scene)
        .run("sample in.ron --count 8")
        .rows();
    assert_near(
        &[
            rows[0][0],
            rows[7][0],
            rows[1][1],
            rows[1][11],
            rows[1][17],
            rows[4][11],
        ],
        &[1.0, 8.0, 0.5, 1.0, 1.0, 2.0],
        0.02,
    );
}

#[test]
fn a_long_conversion_writes_the_recorded_poses_and_warns_only_of_them() {
    // The second step is short, which throws a curve wide.
    let row = |index: usize| {
        let time = if index == 2 { 1.001 } else { index as f64 };
        format!("{time} {}.1 0.2 0.3 0.0 0.0 0.0 1.0\n", index % 7)
    };
    let rows = String::from_iter((0..100_000).map(row));
    let folder = Folder::new()
        .with("long.txt", &rows)
        .with("flip.txt", rows.clone() + "100000 0 1 2 1 0 0 0\n");

    let converted = folder.run("sample long.txt --to tum");
    assert!(converted.output.split_once('\n').unwrap().1 == rows);
    assert!(!converted.messages.contains("warning"));
    let between = folder.run("sample long.txt --to tum --at 0.5");
    assert!(between.messages.contains("overshoot"));
    let thinned = folder.run("sample long.txt --to tum --every 7");
    assert_near(&thinned.rows()[3][..2], &[3.0, 0.1], 1e-12);
    let flipped = folder.run("sample flip.txt --to kitti");
    assert!(flipped.messages.contains("key 100001 is a half turn"));
}
