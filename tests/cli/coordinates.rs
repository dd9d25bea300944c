//! Paths in the coordinates of a backdrop, and in those that nerfstudio renders in.

use serde_json::json;
use twistline::nalgebra::{Matrix4, Rotation3, Vector3};

use crate::cameras::column;
use crate::{Folder, assert_near};

/// A backdrop that is twice its size, a quarter turn about z, and at (1, 2, 3).
const PLACED: &str = "position: (1, 2, 3), rotation: RollPitchYawDegrees(0, 0, 90), scale: 2";

const SCALE: f64 = 0.25;

fn scene(group: &str, backdrop: &str) -> String {
    format!(
        "Scene(version: 1, group: {group}, backdrop: [({backdrop})], lens: (crop: (centre: (1, 4, 3), size: (2, 4, 6))),
        view: (body: Camera, looks_along: MinusZ), keyframes: [(time: 0, position: (1, 4, 3)), (time: 1, position: (5, 4, 3))])"
    )
}

/// What training does to the saved poses before it scales them.
fn centring() -> Matrix4<f64> {
    Rotation3::from_euler_angles(0.3, -0.2, 1.0)
        .to_homogeneous()
        .append_translation(&Vector3::new(0.5, -1.0, 2.0))
}

/// What `ns-process-data` does to COLMAP's poses today, and what it once did without saying so.
fn applied(is_old: bool) -> Matrix4<f64> {
    let rows = match is_old {
        false => [1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, 0, 1],
        true => [0, 1, 0, 0, 1, 0, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1],
    };
    Matrix4::from_row_slice(&rows.map(f64::from))
}

fn rows(matrix: &Matrix4<f64>, count: usize) -> Vec<Vec<f64>> {
    let row = |row: usize| matrix.row(row).iter().copied().collect();
    (0..count).map(row).collect()
}

/// The matrix that nerfstudio renders a saved pose at.
fn rendered(saved: Matrix4<f64>) -> Vec<f64> {
    let mut matrix = centring() * saved;
    matrix.fixed_view_mut::<3, 1>(0, 3).scale_mut(SCALE);
    rows(&matrix, 4).concat()
}

/// A camera of COLMAP at (1, 2, 3) with the world's axes, as nerfstudio has it.
fn original() -> Matrix4<f64> {
    Matrix4::new_nonuniform_scaling(&Vector3::new(1.0, -1.0, -1.0))
        .append_translation(&Vector3::new(1.0, 2.0, 3.0))
}

/// A data set with that one camera, and the dataparser of a run on it.
fn dataset(is_old: bool) -> Folder {
    let frames = [
        json!({ "file_path": "a.png", "transform_matrix": rows(&(applied(is_old) * original()), 4) }),
    ];
    let mut transforms = json!({ "frames": frames, "ply_file_path": "sparse_pc.ply" });
    if !is_old {
        transforms["applied_transform"] = json!(rows(&applied(is_old), 3));
    }
    let dataparser =
        json!({ "transform": rows(&(centring() * applied(is_old)), 3), "scale": SCALE });
    let folder = Folder::new();
    std::fs::create_dir_all(folder.path("colmap/sparse/0")).unwrap();
    folder
        .with(
            "colmap/sparse/0/images.txt",
            "1 1 0 0 0 -1 -2 -3 1 a.png\n\n",
        )
        .with("transforms.json", transforms.to_string())
        .with("sparse_pc.ply", "ply\n")
        .with("run.json", dataparser.to_string())
}

fn first_matrix(folder: &Folder, arguments: &str) -> Vec<f64> {
    column(
        &folder.camera_path(arguments)["camera_path"],
        "camera_to_world",
    )[..16]
        .to_vec()
}

#[test]
fn poses_twists_and_the_crop_go_into_the_backdrops_coordinates() {
    let half = std::f64::consts::FRAC_1_SQRT_2;
    for (group, velocity) in [("SO3xR3", [0.0, -2.0, 0.0]), ("SE3", [2.0, 0.0, 0.0])] {
        let folder = Folder::new().with(
            "in.ron",
            scene(group, &format!("path: \"room.ply\", {PLACED}")),
        );
        let row = &folder
            .run("sample in.ron --at 0 --relative-to-backdrop")
            .rows()[0];
        assert_near(&row[1..8], &[1.0, 0.0, 0.0, 0.0, 0.0, -half, half], 1e-14);
        assert_near(&row[11..14], &velocity, 1e-14);

        let path = folder.camera_path("in.ron --relative-to-backdrop");
        let crop = ["crop_center", "crop_scale", "crop_rot"]
            .map(|field| column(&json!([path["crop"]]), field));
        let turn = -std::f64::consts::FRAC_PI_2;
        assert_near(
            &crop.concat(),
            &[1.0, 0.0, 0.0, 1.0, 2.0, 3.0, 0.0, 0.0, turn],
            1e-14,
        );
        assert_near(
            &column(&path["keyframes"], "matrix")[..16],
            &first_matrix(&folder, "in.ron --relative-to-backdrop"),
            1e-14,
        );
        assert!(
            folder
                .run("sample in.ron --to cameras")
                .messages
                .contains("--relative-to-backdrop")
        );
    }
    Folder::new().assert_fails(
        "sample slide.ron --relative-to-backdrop",
        1,
        &["no backdrop"],
    );
}

#[test]
fn a_training_camera_lands_where_nerfstudio_has_it_from_either_list() {
    for is_old in [false, true] {
        let (folder, expected) = (dataset(is_old), rendered(applied(is_old) * original()));
        for source in ["colmap/sparse/0", "transforms.json"] {
            assert_near(
                &first_matrix(&folder, &format!("{source} --dataparser run.json")),
                &expected,
                1e-13,
            );
        }
    }
}

#[test]
fn the_applied_transform_is_made_once_whichever_points_are_the_backdrop() {
    let in_backdrop = Rotation3::from_euler_angles(0.0, 0.0, -std::f64::consts::FRAC_PI_2)
        .to_homogeneous()
        .append_translation(&Vector3::x());
    for (points, saved) in [
        ("sparse_pc.ply", in_backdrop),
        (".", in_backdrop),
        ("colmap/sparse/0", applied(false) * in_backdrop),
    ] {
        let folder = dataset(false).with(
            "in.ron",
            scene("SE3", &format!("path: \"{points}\", {PLACED}")),
        );
        let matrix = first_matrix(
            &folder,
            "in.ron --relative-to-backdrop --dataparser run.json",
        );
        assert_near(&matrix, &rendered(saved), 1e-13);
    }
}

#[test]
fn a_dataparser_that_is_faulty_or_comes_twice_is_named() {
    let folder = dataset(false)
        .with(
            "splat.ply",
            "ply\nformat binary_little_endian 1.0\ncomment Generated by Nerstudio 1.1.5\n",
        )
        .with("in.ron", scene("SE3", "path: \"splat.ply\""))
        .with(
            "flat.json",
            json!({ "transform": rows(&centring(), 3), "scale": 0 }).to_string(),
        );
    assert!(
        folder
            .run("sample in.ron --dataparser run.json")
            .messages
            .contains("already")
    );
    folder.assert_fails(
        "sample in.ron --dataparser flat.json",
        1,
        &["flat.json", "`scale`"],
    );
    folder.assert_fails(
        "sample in.ron --dataparser transforms.json",
        1,
        &["transforms.json", "`transform`"],
    );
    folder.assert_fails(
        "sample in.ron --dataparser run.json -o run.json",
        2,
        &["is an input"],
    );
}

#[test]
fn an_applied_scale_is_not_made_twice() {
    let identity = Matrix4::identity();
    let saved = identity.append_translation(&Vector3::new(4.0, 8.0, 12.0));
    let frames = [json!({ "file_path": "a.png", "transform_matrix": rows(&saved, 4) })];
    let transforms = json!({ "frames": frames, "applied_scale": 4 });
    let dataparser = json!({ "transform": rows(&identity, 3), "scale": 2 });
    let outcome = Folder::new()
        .with("transforms.json", transforms.to_string())
        .with("run.json", dataparser.to_string())
        .run("sample transforms.json --dataparser run.json --to tum");
    assert_near(&outcome.rows()[0][1..4], &[2.0, 4.0, 6.0], 1e-14);
}
