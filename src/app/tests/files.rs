//! Opening, saving, exporting, and losing no work.

use std::fs;
use std::path::{Path, PathBuf};

use egui::Key as Press;
use tempfile::TempDir;

use super::*;
use crate::Progress;
use crate::app::editing::ViewSettings;
use crate::app::files::{Export, Sampling, save_as};
use crate::app::plots::export_plot;
use crate::app::preferences::{Folders, Preferences};
use crate::app::subjects::body::{BodyShape, use_file};
use crate::formats::{Format, read_recording};
use crate::scene::OpenOptions;

fn open(path: &Path) -> Document {
    Document::open(path, &OpenOptions::default(), &Progress::default()).unwrap()
}

/// The first example as a file, open in an editor whose home is the same folder.
fn on_disk() -> (TempDir, PathBuf, Harness) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("flight.ron");
    examples::first().save(&path).unwrap();
    let editor = Harness::new(open(&path), Some(folder.path()));
    (folder, path, editor)
}

fn keys_in(path: &Path) -> Vec<Key> {
    open(path).keys().unwrap().iter().collect()
}

#[test]
fn saving_keeps_the_numbers_the_view_and_a_backup() {
    let (folder, path, mut editor) = on_disk();
    let old = fs::read(&path).unwrap();
    editor.drag_grip(Grip::Key(1), 20.0, 20.0);
    editor.tap(Press::S);
    assert!(editor.shows("Unsaved changes"));
    editor.ctrl(Press::S);
    assert!(!editor.shows("Unsaved changes"));
    assert_eq!(
        (
            keys_in(&path),
            fs::read(path.with_extension("ron.bak")).unwrap()
        ),
        (editor.keys(), old)
    );

    let mut again = Harness::new(open(&path), Some(folder.path()));
    assert_eq!(again.key_point(2, 1), editor.key_point(2, 1));
    assert_eq!(
        again.get::<Preferences>().recent,
        [path.canonicalize().unwrap()]
    );
    assert!(!again.shows("Recover"));
}

#[test]
fn comments_outlast_a_reload_a_crash_and_a_save() {
    let (folder, path, mut editor) = on_disk();
    fs::write(
        &path,
        format!("// Take two.\n{}", fs::read_to_string(&path).unwrap()),
    )
    .unwrap();
    editor.rest();
    editor.drag_grip(Grip::Key(1), 20.0, 20.0);
    let edited = editor.keys();
    drop(editor);
    let mut next = Harness::new(Document::new(examples::first()), Some(folder.path()));
    next.click_text("Recover");
    next.ctrl(Press::S);
    assert!(
        keys_in(&path) == edited
            && fs::read_to_string(&path)
                .unwrap()
                .starts_with("// Take two.\nScene(")
    );
}

#[test]
fn a_rods_surface_is_the_same_under_any_timing() {
    let folder = tempfile::tempdir().unwrap();
    let surface = |timing: &str| {
        let rod = "length: 2, section: Circle(radius: 0.1), tip_scale: 0.5, material: (young: 2e6, shear: 7e5, density: 1)";
        let scene = format!(
            "Scene(version: 1, keys_from_reference: 3, reference: Rod({rod}), timing: {timing})"
        );
        let (mut editor, file) = (
            Harness::new(Document::new(scene.parse().unwrap()), None),
            folder.path().join("rod.glb"),
        );
        let export = Export {
            format: Format::Glb,
            sampling: Sampling::Rate(10.0),
            ..default()
        };
        export.write(editor.app.world_mut(), file.clone());
        editor.wait_for_jobs();
        fs::read(file).unwrap()
    };
    assert!(surface("Keys") == surface("Fastest(speed: 0.5, acceleration: 1)"));
}

#[test]
fn the_preferences_of_version_1_open_whole() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("preferences.ron"),
        include_str!("../../../tests/scene/fixtures/preferences-1.ron"),
    )
    .unwrap();
    let expected = Preferences {
        recent: vec!["/flights/b.ron".into(), "/flights/a.csv".into()],
        window_size: [1600, 900],
        left_width: 250.5,
        right_width: 300.0,
        plots_height: 220.0,
        text_size: 12,
        show_timings: true,
    };
    assert_eq!(
        Preferences::read(&Folders {
            config: Some(folder.path().to_owned()),
            data: None
        }),
        expected
    );
}

#[test]
fn a_minimised_windows_size_is_not_remembered() {
    let mut preferences = Preferences::default();
    for size in [[1600, 900], [0, 0], [1, 1], [160, 28]] {
        preferences.note_window_size(size);
        assert_eq!(preferences.window_size, [1600, 900]);
    }
}

#[test]
fn a_failed_save_says_why_and_loses_nothing() {
    let (_folder, path, mut editor) = on_disk();
    editor.ctrl(Press::S);
    let old = fs::read(&path).unwrap();
    fs::remove_file(path.with_extension("ron.bak")).unwrap();
    fs::create_dir(path.with_extension("ron.bak")).unwrap();
    editor.ctrl(Press::S);
    assert!(editor.shows("Not saved") && !editor.shows("Saved "));
    editor.tap(Press::A);
    editor.ctrl(Press::S);
    assert!(editor.shows("Not saved: cannot write") && editor.shows("Unsaved changes"));
    assert_eq!(fs::read(&path).unwrap(), old);
}

#[test]
fn unsaved_changes_are_asked_about_before_they_go() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = welcome();
    editor.tap(Press::A);
    editor.ctrl(Press::Q);
    editor.click_text("Cancel");
    assert!(editor.app.should_exit().is_none() && editor.keys().len() == 6);
    editor.ctrl(Press::N);
    editor.click_text("Save");
    editor.enter(folder.path().join("kept").to_str().unwrap());
    assert_eq!(
        (
            keys_in(&folder.path().join("kept.ron")).len(),
            editor.keys().len()
        ),
        (6, 0)
    );
    editor.tap(Press::A);
    editor.run_by_name("camera loop");
    editor.click_text("Discard");
    assert_eq!(editor.scene().name, "Camera loop");
}

#[test]
fn a_faulty_file_names_its_place_and_leaves_the_scene() {
    let (folder, _, mut editor) = on_disk();
    let (before, faulty) = (editor.scene().clone(), folder.path().join("faulty.ron"));
    fs::write(&faulty, "Scene(version: 1,\n  keyframs: [])").unwrap();
    drop_file(&mut editor, &faulty);
    assert!(editor.shows(
        "faulty.ron, line 2, column 3: unknown field “keyframs”; did you mean “keyframes”?"
    ));
    assert_eq!(editor.scene(), &before);
}

#[test]
fn work_is_offered_back_once_its_window_is_gone_and_not_before() {
    let (folder, path, mut editor) = on_disk();
    editor.drag_grip(Grip::Key(1), 20.0, 20.0);
    let edited = editor.keys();
    let from = editor.at(Grip::Key(3));
    editor.pull(from, offset(from, 30.0, 0.0));
    let start = || Harness::new(Document::new(examples::first()), Some(folder.path()));
    assert!(!start().shows("Recover"));

    drop(editor);
    let mut next = start();
    next.click_text("Recover");
    assert_eq!(
        next.keys(),
        edited,
        "the drag that never ended is not in it"
    );
    next.ctrl(Press::S);
    assert_eq!(keys_in(&path), edited);
    assert_eq!(
        fs::read_dir(folder.path().join("recovery"))
            .unwrap()
            .count(),
        0
    );
}

#[test]
fn a_changed_file_reloads_or_asks() {
    let (_folder, path, mut editor) = on_disk();
    let rename = |name: &str| {
        crate::scene::Scene {
            name: name.to_owned(),
            ..examples::first()
        }
        .save(&path)
        .unwrap()
    };
    rename("From elsewhere");
    editor.rest();
    assert!(editor.scene().name == "From elsewhere" && !editor.shows("Unsaved"));
    editor.tap(Press::A);
    rename("From elsewhere again");
    editor.rest();
    editor.click_text("Keep mine");
    assert_eq!(editor.keys().len(), 6);
    rename("A third time");
    editor.rest();
    editor.click_text("Reload");
    assert_eq!(
        (editor.scene().name.as_str(), editor.keys().len()),
        ("A third time", 5)
    );
}

#[test]
fn a_recording_is_previewed_overridden_thinned_dragged_and_fitted() {
    let (folder, _, mut editor) = on_disk();
    let path = folder.path().join("circle.txt");
    let row = |index: u32| {
        let (sine, cosine) = (f64::from(index) / 200.0).sin_cos();
        format!(
            "{}.{:02} {} {} 0 0 0 0 1\n",
            1_700_000_000 + index / 100,
            index % 100,
            1000.0 * cosine,
            1000.0 * sine
        )
    };
    fs::write(&path, (0..1000).map(row).collect::<String>()).unwrap();
    drop_file(&mut editor, &path);
    assert!(editor.shows("1000 poses"));
    editor.click(offset(editor.find("Length unit"), 120.0, 0.0));
    editor.click_text("millimetres");
    editor.wait_for_jobs();
    editor.click_text("Import");
    assert_eq!(
        (editor.keys().len(), editor.position(0)),
        (101, Vector::x())
    );

    let largest = |editor: &Harness| {
        editor.tracks()[0]
            .errors
            .iter()
            .map(|(_, error)| error.position)
            .fold(0.0, f64::max)
    };
    assert!(largest(&editor) < 1e-3);
    editor.drag_grip(Grip::Key(0), 30.0, 0.0);
    assert!(largest(&editor) > 0.05);
    editor.tap(Press::Escape);
    editor.click_text("Fit keys");
    editor.wait_for_jobs();
    let recorded = fs::read(&path).unwrap();
    for write in [export_plot, |world: &mut World, path| {
        save_as(world, path, |_| {})
    }] {
        write(editor.app.world_mut(), path.clone());
        editor.rest();
        assert!(
            editor.shows("Dismiss") && fs::read(&path).unwrap() == recorded,
            "the recording is never replaced"
        );
        editor.click_text("Dismiss");
    }
    assert!(
        largest(&editor) <= 0.005
            && editor.keys().len() < 12
            && editor.undo_name() == Some("Fit keys")
    );
}

#[test]
fn the_motion_and_the_plot_are_exported() {
    let (folder, _, mut editor) = on_disk();
    editor.ctrl(Press::E);
    editor.click_text("CSV");
    editor.click_text("TUM");
    editor.click_text("Export…");
    editor.enter("motion");
    editor.wait_for_jobs();
    let recording =
        read_recording(&folder.path().join("motion.txt"), &default(), &default()).unwrap();
    assert_eq!(
        (
            recording.times.len(),
            recording.poses[45].translation.vector
        ),
        (181, editor.position(1))
    );

    editor.ctrl(Press::E);
    assert!(
        editor.shows("TUM") && !editor.shows("CSV"),
        "the format is remembered"
    );
    editor.click_text("Cancel");

    editor.run_by_name("export plot");
    editor.enter("errors");
    assert!(
        fs::read_to_string(folder.path().join("errors.svg"))
            .unwrap()
            .contains("Error against Smooth cubic")
    );
}

#[test]
fn a_chosen_mesh_becomes_the_body_unless_it_is_faulty() {
    let (folder, _, mut editor) = on_disk();
    let stl = "solid one\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid one\n";
    let files = [
        ("one.STL", stl, 3),
        (
            "quad.obj",
            "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n",
            6,
        ),
        ("empty.obj", "# nothing\n", 6),
    ];
    for (name, text, corners) in files {
        fs::write(folder.path().join(name), text).unwrap();
        use_file(editor.app.world_mut(), folder.path().join(name));
        editor.wait_for_jobs();
        assert_eq!(
            editor.get::<BodyShape>().mesh.positions.len(),
            corners,
            "{name}"
        );
    }
    assert!(editor.shows("empty.obj: there are no triangles"));
    export_plot(editor.app.world_mut(), folder.path().join("quad.obj"));
    editor.rest();
    assert!(editor.shows("Not exported: the scene comes from"));
    assert_eq!(
        editor.get::<ViewSettings>().body,
        crate::scene::view::Body::Mesh {
            path: folder.path().join("quad.obj")
        }
    );
}
