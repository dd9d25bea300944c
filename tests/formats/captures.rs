//! The cameras of a capture: `transforms.json`, `cameras.json`, and COLMAP's models with their calibrations.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};
use twistline::Progress;
use twistline::formats::{Format, ImportOptions, Lens, Projection, Recording, read_recording};
use twistline::lie::{Forward, Vector};

use crate::support::{pose_gap, public_data};
use crate::{assert_refused, assert_warns, read, read_with, xs};

fn open(path: &Path) -> Result<Recording, String> {
    read_recording(path, &ImportOptions::default(), &Progress::default())
        .map_err(|error| error.to_string())
}

fn lens(recording: &Recording) -> Lens {
    recording.camera.as_ref().unwrap().lens.unwrap()
}

fn frame(name: &str, x: f64) -> Value {
    json!({ "file_path": name, "transform_matrix": [[1, 0, 0, x], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]] })
}

/// A model of two images at x = 2 and 1, of which the first has a point.
fn binary_images() -> Vec<u8> {
    let mut bytes = 2u64.to_le_bytes().to_vec();
    for (id, x, name, points) in [(7u32, 2.0, "b2.png\0", 1u64), (3, 1.0, "b1.png\0", 0)] {
        bytes.extend(id.to_le_bytes());
        bytes.extend(
            [1.0, 0.0, 0.0, 0.0, -x, 0.0, 0.0]
                .map(f64::to_le_bytes)
                .as_flattened(),
        );
        bytes.extend(5u32.to_le_bytes());
        bytes.extend(name.bytes());
        bytes.extend(points.to_le_bytes());
        bytes.extend(vec![0xff; 24 * points as usize]);
    }
    bytes
}

#[test]
fn a_binary_model_is_read_from_its_project_with_its_lens() {
    let project = tempfile::tempdir().unwrap();
    let model = project.path().join("sparse/0");
    fs::create_dir_all(&model).unwrap();
    fs::write(model.join("images.bin"), binary_images()).unwrap();
    let mut cameras = 1u64.to_le_bytes().to_vec();
    cameras.extend([5u32, 2].map(u32::to_le_bytes).as_flattened());
    cameras.extend([800u64, 600].map(u64::to_le_bytes).as_flattened());
    cameras.extend(
        [300.0, 400.0, 300.0, 0.1]
            .map(f64::to_le_bytes)
            .as_flattened(),
    );
    fs::write(model.join("cameras.bin"), &cameras).unwrap();

    let recording = open(project.path()).unwrap();
    assert_eq!(
        (recording.format, xs(&recording)),
        (Format::Colmap, vec![1.0, 2.0])
    );
    assert_eq!(lens(&recording), Lens::new(90.0, [800, 600]));
    assert!(recording.summary.contains("distortion left out"));

    fs::write(model.join("cameras.bin"), &cameras[..40]).unwrap();
    assert_warns(
        &open(&model).unwrap(),
        &["no lens", "cameras.bin", "cut short"],
    );
}

#[test]
fn a_binary_model_that_is_cut_or_padded_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (path, whole) = (folder.path().join("images.bin"), binary_images());
    for length in 0..whole.len() {
        fs::write(&path, &whole[..length]).unwrap();
        assert!(open(&path).unwrap_err().contains("cut short"), "{length}");
    }
    fs::write(&path, [&whole[..], &[0; 3]].concat()).unwrap();
    assert!(open(&path).unwrap_err().contains("3 bytes follow"));
    assert_eq!(xs(&read_with(whole, "format: Colmap")), [1.0, 2.0]);
}

#[test]
fn a_real_model_reads_alike_in_both_forms() {
    let (Some(folder), Some(text)) = (
        public_data("capture/liberty"),
        public_data("colmap/vork_liberty_images.txt"),
    ) else {
        return;
    };
    let (binary, text) = (open(&folder).unwrap(), open(&text).unwrap());
    assert_eq!((binary.poses.len(), lens(&binary).size), (40, [800, 1200]));
    assert!(
        (lens(&binary).fov_degrees - 2.0 * (600.0f64 / 2395.65).atan().to_degrees()).abs() < 1e-3
    );
    assert!(
        binary
            .poses
            .iter()
            .zip(text.poses.iter())
            .all(|(a, b)| pose_gap(a, b) < 1e-4)
    );
}

#[test]
fn transforms_are_put_in_order_with_each_frames_own_lens_and_time() {
    let mut frames = [
        frame("images/frame_10.jpg", 2.0),
        frame("images/frame_9.jpg", 1.0),
    ];
    (frames[0]["fl_y"], frames[0]["time"], frames[1]["time"]) =
        (json!(300.0 * 3f64.sqrt()), json!(1), json!(0.5));
    let file = json!({ "camera_model": "OPENCV_FISHEYE", "w": 800, "h": 600, "fl_x": 300, "fl_y": 300, "frames": frames });
    let recording = read(file.to_string());
    let camera = recording.camera.as_ref().unwrap();
    assert_eq!(
        (recording.format, xs(&recording)),
        (Format::Transforms, vec![1.0, 2.0])
    );
    assert_eq!(
        (camera.looks_along, lens(&recording).projection),
        (Forward::MinusZ, Projection::Fisheye)
    );
    assert!(camera.fovs_degrees[0] == 90.0 && (camera.fovs_degrees[1] - 60.0).abs() < 1e-12);
    assert_eq!(camera.render_times, [0.5, 1.0]);

    let trimmed = read_with(file.to_string(), "start: 1");
    assert!((lens(&trimmed).fov_degrees - 60.0).abs() < 1e-12);
}

#[test]
fn a_size_that_transforms_lack_comes_from_an_image_or_is_guessed_aloud() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("transforms_train.json");
    fs::write(
        &path,
        json!({ "camera_angle_x": 2.0 * 2f64.atan(), "frames": [frame("./r_0", 0.0)] }).to_string(),
    )
    .unwrap();
    assert_warns(&open(&path).unwrap(), &["800 pixels high"]);
    fs::write(
        folder.path().join("r_0.png"),
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x80\0\0\0\x40",
    )
    .unwrap();
    let found = lens(&open(&path).unwrap());
    assert!(found.size == [128, 64] && (found.fov_degrees - 90.0).abs() < 1e-12);
}

#[test]
fn splat_cameras_have_their_rotations_row_by_row() {
    let camera = |rotation: Value, fy: f64| {
        json!([{ "img_name": "a", "width": 800, "height": 600, "position": [1, 2, 3], "rotation": rotation, "fx": fy, "fy": fy }]).to_string()
    };
    let along_x = json!([[0, 0, 1], [-1, 0, 0], [0, -1, 0]]);
    let recording = read(camera(along_x.clone(), 300.0));
    assert!((recording.poses[0].rotation * Vector::z() - Vector::x()).norm() < 1e-15);
    assert_eq!(lens(&recording), Lens::new(90.0, [800, 600]));
    assert_refused(camera(along_x, -300.0), &["camera 1", "field of view"]);
    assert_refused(
        camera(json!([[1, 0, 0], [0, 1, 0], [0, 0, -1]]), 300.0),
        &["camera 1", "reflection"],
    );
    assert_refused(r#"[{"x": 1}]"#, &["JSON list", "cameras.json"]);
}

#[test]
fn the_real_keys_of_a_loop_are_where_its_frames_are_at_their_times() {
    for name in ["yueyin", "aalolexx"] {
        let Some(path) = public_data(&format!("nerfstudio/{name}_camera_path.json")) else {
            continue;
        };
        let text = fs::read(path).unwrap();
        let (frames, keys) = (read(&text), read_with(&text, r#"body: "keyframes""#));
        assert!(keys.period.is_some() && keys.period == frames.period);
        for (time, key) in keys.times.iter().zip(keys.poses.iter()) {
            let frame = frames.poses[(time / frames.times[1]).round() as usize];
            assert!(
                (frame.translation.vector - key.translation.vector).norm() < 0.01,
                "{name} at {time}"
            );
        }
    }
}

#[test]
fn the_old_viewer_squeezes_the_keys_of_a_loop() {
    let key = |share: f64| {
        let matrix = json!([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, share, 0, 0, 1]).to_string();
        json!({ "matrix": matrix, "properties": json!([["TIME", share]]).to_string() })
    };
    let path = json!({ "keyframes": [key(0.0), key(0.25), key(0.5), key(1.0)], "seconds": 8, "is_cycle": true });
    let recording = read(path.to_string());
    assert_eq!(
        (&recording.times[..], recording.period),
        (&[0.0, 1.5, 3.0, 6.0][..], Some(8.0))
    );
    assert_eq!(read_with(path.to_string(), "end: 3").period, None);
}

#[test]
fn a_phones_names_are_times_of_day() {
    let names = [
        "IMG_20240212_005958.jpg",
        "IMG_20240212_005959.jpg",
        "IMG_20240212_010001.jpg",
    ];
    let recording = read(json!({ "frames": names.map(|name| frame(name, 0.0)) }).to_string());
    assert_eq!(*recording.times, [0.0, 1.0, 3.0]);
    assert!(recording.warnings.is_empty());
}

#[test]
fn two_fields_of_view_give_the_pictures_shape() {
    // The picture's half width is three times its distance, and its half height is that distance.
    let [across, down] = [3.0, 1.0].map(|half: f64| 2.0 * half.atan());
    let file =
        json!({ "camera_angle_x": across, "camera_angle_y": down, "frames": [frame("a", 0.0)] });
    let lens = lens(&read(file.to_string()));
    assert_eq!(lens.size, [2400, 800]);
    assert!((lens.fov_degrees - 90.0).abs() < 1e-12);
}

#[test]
fn an_orthophotos_height_is_its_pixels_over_the_focal_length_in_metres() {
    let file = json!({ "camera_model": "ORTHOPHOTO", "w": 600, "h": 400, "fl_x": 50, "fl_y": 100, "frames": [frame("a", 0.0)] });
    for (fields, height) in [("", 4.0), ("length_unit: Centimetres", 0.04)] {
        assert_eq!(
            lens(&read_with(file.to_string(), fields)).projection,
            Projection::Orthographic { height }
        );
    }
}
