//! Scenery in the editor.

use std::fs;
use std::path::Path;

use bevy_egui::egui;

use super::{Grip, Harness, drop_file, example, welcome};
use crate::app::editing::{Settings, ViewSettings};
use crate::app::files::{open_file, take_dropped};
use crate::app::panes::Panes;
use crate::app::subjects::backdrop::Measured;
use crate::app::viewport::Surfaces;
use crate::lie::{Pose, Rotation, Vector};
use crate::scene::view::{Body, PlotKind};
use crate::scene::{Backdrop, Document};

/// How the captures here lie in their own coordinates.
fn askew() -> Pose {
    Pose::new(Vector::new(3.0, -2.0, 1.0), Vector::new(0.4, -0.5, 0.3))
}

/// Writes a floor of 4 m by 4 m and a post on it, as points or as splats.
fn write_capture(path: &Path, are_splats: bool) {
    let along = |step: i32| f64::from(step) / 5.0 - 2.0;
    let floor = (0..441).map(|cell| Vector::new(along(cell % 21), along(cell / 21), 0.0));
    let post = (0..40).map(|step| Vector::z() * f64::from(step) / 40.0);
    let (names, rest) = if are_splats {
        let names = "x y z opacity scale_0 scale_1 scale_2 rot_0 rot_1 rot_2 rot_3";
        (names, " 5 -2.5 -2.5 -2.5 1 0 0 0")
    } else {
        ("x y z", "")
    };
    let mut text = "ply\nformat ascii 1.0\nelement vertex 481\n".to_owned();
    text.extend(
        names
            .split(' ')
            .map(|name| format!("property float {name}\n")),
    );
    text += "end_header\n";
    text.extend(floor.chain(post).map(|point| {
        let own = askew().transform_point(&point.into());
        format!("{} {} {}{rest}\n", own.x, own.y, own.z)
    }));
    fs::write(path, text).unwrap();
}

impl Harness {
    fn backdrop(&self) -> Backdrop {
        self.get::<Settings>().backdrop[0].clone()
    }

    /// Where a place of the upright capture is in the world.
    fn in_the_world(&self, upright: Vector) -> Vector {
        let own = askew().transform_point(&upright.into());
        self.backdrop().to_world(own.coords)
    }

    fn on_screen(&self, point: Vector) -> [f32; 2] {
        let lens = self.get::<Panes>().list[0].lens;
        lens.project(point).unwrap().into()
    }

    fn assert_upright(&self, tolerance: f64) {
        let [foot, top] = [Vector::zeros(), Vector::z()].map(|at| self.in_the_world(at));
        let is_level = (top - foot - Vector::z()).norm() < tolerance;
        assert!(is_level && foot.z.abs() < tolerance, "{foot:?} {top:?}");
    }

    fn open(&mut self, path: &Path) {
        open_file(self.app.world_mut(), path.to_owned());
        self.wait_for_jobs();
    }
}

#[test]
fn a_dropped_mesh_is_scenery_that_can_be_moved_hidden_and_made_the_body() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let [path, empty] = ["floor.obj", "empty.obj"].map(|name| folder.path().join(name));
    fs::write(&empty, "# nothing").unwrap();
    drop_file(&mut editor, &empty);
    assert!(editor.shows("empty.obj: there are no triangles") && editor.undo_name().is_none());

    fs::write(&path, "v 20 0 0\nv 24 0 0\nv 24 4 0\nv 20 4 0\nf 1 2 3 4").unwrap();
    drop_file(&mut editor, &path);
    assert!(editor.shows("2 triangles"));
    editor.drag_grip(Grip::Along(2), 0.0, -30.0);
    let position = editor.backdrop().position;
    assert!(
        position.z > 0.1 && position.xy().norm() == 0.0,
        "{position:?}"
    );

    // It turns about its middle, which is far from its origin.
    let middle = |editor: &Harness| editor.get::<Surfaces>().extent.map(|own| own.centre);
    let before = middle(&editor).unwrap();
    editor.run("Rotate gizmo");
    editor.rest();
    editor.drag_grip(Grip::About(2), 40.0, 10.0);
    assert!(editor.backdrop().rotation.angle() > 0.1);
    assert!((middle(&editor).unwrap() - before).norm() < 1e-9);

    editor.click_text(egui_phosphor::regular::EYE);
    assert!(editor.backdrop().hidden && middle(&editor).is_none());
    editor.ctrl(egui::Key::Z);
    assert!(middle(&editor).is_some());
    editor.click_text("Use as the body");
    assert_eq!(editor.get::<ViewSettings>().body, Body::Mesh { path });
    assert!(editor.get::<Settings>().backdrop.is_empty());
}

#[test]
fn files_that_are_dropped_together_all_become_backdrops() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let paths = ["a.ply", "b.ply"].map(|name| folder.path().join(name));
    paths.iter().for_each(|path| write_capture(path, false));
    take_dropped(editor.app.world_mut(), paths.to_vec());
    editor.wait_for_jobs();
    assert_eq!(editor.get::<Settings>().backdrop, paths.map(Backdrop::new));
}

#[test]
fn a_double_click_puts_a_key_on_points_and_on_splats() {
    for (are_splats, tolerance) in [(false, 1e-5), (true, 0.15)] {
        let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
        let path = folder.path().join("capture.ply");
        write_capture(&path, are_splats);
        editor.open(&path);
        editor.fill("Scale", 120.0, 0.0, "2");
        editor.run("Frame all");
        editor.tap(egui::Key::Escape);
        let place = editor.in_the_world(Vector::new(1.2, -0.8, 0.0));
        editor.click_times(editor.on_screen(place), 2);
        assert_eq!(editor.backdrop().scale, 2.0);
        let miss = (editor.position(0) - place).norm();
        assert!(miss < 2.0 * tolerance, "{miss}");
    }
}

#[test]
fn three_points_of_its_floor_stand_a_capture_upright_twice() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let path = folder.path().join("capture.ply");
    write_capture(&path, false);
    editor.open(&path);
    let click = |editor: &mut Harness, corners: [[f64; 2]; 3]| {
        for [x, y] in corners {
            editor.click(editor.on_screen(editor.in_the_world(Vector::new(x, y, 0.0))));
        }
    };
    // Clockwise and anticlockwise.
    for side in [1.0, -1.0] {
        editor.run("Stand the backdrop upright");
        editor.rest();
        click(&mut editor, [[-1.0, 1.0], [0.4, 1.0], [1.2, 1.0]]);
        assert!(editor.shows("nearly on a line"));
        click(&mut editor, [[-1.2, side], [1.2, side], [0.6, -side]]);
        editor.assert_upright(1e-5);
        assert!(editor.keys().is_empty());
        editor.ctrl(egui::Key::Z);
        editor.run("Frame all");
        editor.rest();
    }
}

#[test]
fn cameras_that_look_down_from_one_side_stand_their_capture_upright() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    write_capture(&folder.path().join("points3D.ply"), false);
    let image = |index: i32| {
        let about = Rotation::from_euler_angles(-2.2, 0.0, 0.3 * f64::from(index));
        let camera = askew() * Pose::from_parts((about * Vector::z() * -3.0).into(), about);
        let (q, t) = (camera.inverse().rotation, camera.inverse().translation);
        let pose = format!("{} {} {} {} {} {} {}", q.w, q.i, q.j, q.k, t.x, t.y, t.z);
        format!("{index} {pose} 1 {index}.png\n\n")
    };
    let images: String = (1..=8).map(image).collect();
    fs::write(folder.path().join("images.txt"), images).unwrap();
    drop_file(&mut editor, folder.path());
    assert!(editor.shows("481 points and 8 cameras"));
    editor.click_text("Stand upright");
    // The mean of the cameras' up axes is 30° off.
    editor.assert_upright(0.05);
}

#[test]
fn a_right_click_on_scenery_offers_to_hide_it() {
    let mut editor = example("Pick and place");
    editor.move_to(editor.on_screen(Vector::new(0.6, -0.2, 0.0)));
    for pressed in [true, false] {
        editor.button(egui::PointerButton::Secondary, pressed);
    }
    editor.rest();
    editor.click_text("Hide it");
    assert!(editor.backdrop().hidden);
}

#[test]
fn the_clearance_follows_a_drag_into_the_wall() {
    let mut editor = example("Pick and place");
    editor.wait_for_jobs();
    let least = |editor: &Harness| editor.get::<Measured>().of_the_first_curve().unwrap().least;
    let over_the_wall = least(&editor);
    assert!(
        (0.04..=0.05).contains(&over_the_wall.distance),
        "{over_the_wall:?}"
    );
    assert!(editor.shows("Least: "));

    editor.drag_grip(Grip::Key(2), 0.0, 80.0);
    editor.wait_for_jobs();
    assert!(least(&editor).distance == 0.0 && editor.shows("Hits the scenery at"));
    assert!(editor.shows("2 times in all"), "it goes in and comes out");
    editor.app.world_mut().resource_mut::<ViewSettings>().plot = PlotKind::Twist;
    editor.rest();
    editor.wait_for_jobs();
    assert!(editor.shows("Hits the scenery") && !editor.shows("Hits the scenery at"));
    editor.ctrl(egui::Key::Z);
    editor.wait_for_jobs();
    assert!(!editor.shows("Hits the scenery"));
}

#[test]
fn missing_and_damaged_files_are_named_and_can_be_read_again() {
    let folder = tempfile::tempdir().unwrap();
    let [gone, damaged] = ["gone.ply", "damaged.pcd"].map(|name| folder.path().join(name));
    fs::write(&damaged, "VERSION 0.7\n").unwrap();
    let mut scene = crate::scene::examples::first();
    scene.backdrop = vec![Backdrop::new(damaged), Backdrop::new(&gone)];
    let mut editor = Harness::new(Document::new(scene), None);
    editor.wait_for_jobs();
    assert!(editor.shows("gone.ply: No such") && editor.shows("damaged.pcd: it ends within"));
    assert_eq!(editor.keys().len(), 5);

    write_capture(&gone, false);
    editor.click_text("Read again");
    editor.app.world_mut().resource_mut::<ViewSettings>().plot = PlotKind::Clearance;
    editor.rest();
    editor.wait_for_jobs();
    assert!(editor.shows("not counting damaged.pcd") && !editor.shows("not counting gone.ply"));
}

#[test]
fn keys_that_are_clicked_into_a_capture_can_be_filmed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("capture.ply");
    write_capture(&path, false);
    for by_the_button in [true, false] {
        let mut editor = welcome();
        editor.open(&path);
        let recent = &editor.get::<crate::app::preferences::Preferences>().recent;
        assert_eq!(recent, std::slice::from_ref(&path));
        editor.tap(egui::Key::Escape);
        for x in [1.2, -1.2] {
            let place = editor.in_the_world(Vector::new(x, -0.8, 0.0));
            editor.click_times(editor.on_screen(place), 2);
        }
        assert_eq!(editor.keys().len(), 2);
        if by_the_button {
            editor.click_text("Make the body a camera");
            assert!(editor.shows("Pixels"));
        }
        editor.run("Film through the camera…");
        editor.rest();
        assert!(editor.shows("As the lens") && editor.get::<ViewSettings>().body == Body::Camera);
    }
}
