//! Bags as the input and the output of commands.

use std::fs;

use serde_json::json;

use crate::support::repository;
use crate::{Folder, assert_near};

fn sample(name: &str) -> Vec<u8> {
    fs::read(repository("tests/formats/bags/samples").join(name)).unwrap()
}

#[test]
fn info_lists_the_topics_and_the_frames() {
    let folder = Folder::new().with("run.bag", sample("ros1-lz4.bag"));
    let text = folder.run("info run.bag --body /tf:map.camera").output;
    for row in [
        "/image        3  sensor_msgs/Image",
        "  odom         3 transforms",
        "      camera   static",
        "/tf:map.camera (read)",
    ] {
        assert!(text.contains(row), "{row}: {text}");
    }
    let report = folder.run("info run.bag --json").json();
    assert_eq!(
        report["topics"][1],
        json!({"name": "/image", "type": "sensor_msgs/Image", "messages": 3, "has_poses": false})
    );
    assert_eq!(
        report["frames"][2],
        json!({"name": "base_link", "topic": "/tf", "parents": ["odom"], "static": false, "transforms": 15})
    );
    folder.assert_fails(
        "info run.bag --body /tf:map.lidar",
        1,
        &[
            "`camera`",
            "try: twistline info run.bag --body /tf:map.base_link",
        ],
    );
}

#[test]
fn what_is_written_as_mcap_reads_back_bit_for_bit() {
    let folder = Folder::new().with("run.bag", sample("ros1-bz2.bag"));
    for (source, chain) in [
        ("slide.ron", "/tf:map.base_link"),
        ("run.bag --body /transform", "/tf:vicon.wand"),
    ] {
        let expected = folder.run(&format!("sample {source} --count 7 --to tum"));
        folder.run(&format!("sample {source} --count 7 -o out.mcap"));
        for body in ["/pose", chain] {
            let read = folder.run(&format!(
                "sample out.mcap --body {body} --method reference --to tum"
            ));
            assert!(!read.messages.contains("warning"), "{}", read.messages);
            for (read, expected) in read.rows().iter().zip(expected.rows()) {
                assert_near(&read[..1], &expected[..1], 1e-9);
                assert_near(&read[1..], &expected[1..], 0.0);
            }
            assert_eq!(read.rows().len(), 7);
        }
    }
}

#[test]
fn a_time_that_ros_cannot_hold_is_refused() {
    let folder = Folder::new().with("early.txt", "-1 0 0 0 0 0 0 1\n1 1 0 0 0 0 0 1\n");
    folder.assert_fails(
        "sample early.txt -o out.mcap",
        1,
        &["no stamp for the time -1 s"],
    );
    folder.assert_fails("sample early.txt -o out.bag", 2, &[".mcap"]);
    assert_eq!(folder.names(), ["early.txt", "slide.ron"]);
}

#[test]
fn a_folder_is_a_recording_for_every_command_and_is_not_overwritten() {
    let folder = Folder::new();
    fs::create_dir(folder.path("run")).unwrap();
    let folder = folder.with("run/run_0.mcap", sample("zstd.mcap"));
    for scene in ["few.ron", "run/few.ron"] {
        folder.run(&format!("fit run/ --body /tf:map.camera -o {scene}"));
        assert_eq!(
            folder.run(&format!("info {scene} --json")).json()["poses"],
            14
        );
        assert_eq!(
            folder
                .run(&format!("sample {scene} --method reference"))
                .rows()
                .len(),
            14
        );
    }
    assert_eq!(
        folder.run("sample run --times run").stamps()[1],
        "1700000000.13345679"
    );
    folder.assert_fails("sample run -o run/run_0.mcap", 2, &["is an input"]);

    let mut inside = folder.command("sample . --body /odom");
    assert!(
        inside
            .current_dir(folder.path("run"))
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn a_robots_joints_are_written_and_its_base_is_placed() {
    let (folder, scene) = (Folder::new(), repository("scenes/robot.ron"));
    let mut command = folder.command("sample --count 5 -o arm.mcap");
    assert!(command.arg(scene).output().unwrap().status.success());
    let report = folder
        .run("info arm.mcap --body /tf:map.twistline_target --json")
        .json();
    assert_eq!(
        report["topics"][0],
        json!({"name": "/joint_states", "type": "sensor_msgs/msg/JointState", "messages": 5, "has_poses": false})
    );
    assert_eq!(report["frames"].as_array().unwrap().len(), 3);
}

#[test]
fn inverted_poses_are_written_with_their_frames_exchanged() {
    let folder = Folder::new().with("run.bag", sample("ros1-bz2.bag"));
    folder.run("sample run.bag --body /transform --invert -o out.mcap");
    let report = folder.run("info out.mcap --json").json();
    assert_eq!(report["bodies"], json!(["/pose", "/tf:wand.vicon"]));
}
