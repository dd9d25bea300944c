//! Frames go on while another thread reads or solves.

use std::sync::mpsc;

use egui::Key as Press;

use super::*;
use crate::Progress;
use crate::app::editing::Settings;
use crate::app::files::open_once_read;
use crate::app::subjects::rod::equilibrium;
use crate::lie::Motion;
use crate::scene::{OpenOptions, Scene};

/// From now on no frame waits for its work.
fn lose_patience(editor: &mut Harness) {
    editor.app.insert_resource(Patience::NONE);
}

#[test]
fn a_file_from_the_command_line_loads_behind_the_window() {
    let mut editor = Harness::new(Document::new(Scene::default()), None);
    let (progress, (sender, receiver)) = (Progress::default(), mpsc::channel());
    open_once_read(editor.app.world_mut(), progress.clone(), move || {
        receiver.recv()
    });
    progress.report(0.25).unwrap();
    editor.rest();
    assert!(
        editor.shows("Reading the file… 25%")
            && editor.shows("Cancel")
            && !editor.shows("first key")
    );
    sender.send(Document::new(examples::first())).unwrap();
    editor.wait_for_jobs();
    assert_eq!(editor.keys().len(), 5);
}

/// A named pipe blocks its reader until it is written to, so a frame that read it would never end.
#[cfg(unix)]
#[test]
fn a_reload_and_a_changed_reference_are_read_on_another_thread() {
    let folder = tempfile::tempdir().unwrap();
    let (path, pipe) = (
        folder.path().join("scene.ron"),
        folder.path().join("slow.txt"),
    );
    assert!(
        std::process::Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    let feed = |rows: u32| {
        std::fs::write(
            &pipe,
            (0..rows)
                .map(|row| format!("{row} {row} 0 0 0 0 0 1\n"))
                .collect::<String>(),
        )
        .unwrap()
    };
    examples::first().save(&path).unwrap();
    let mut editor = Harness::new(
        Document::open(&path, &OpenOptions::default(), &Progress::default()).unwrap(),
        None,
    );
    lose_patience(&mut editor);

    std::fs::write(
        &path,
        r#"Scene(version: 1, keys_every: 1, reference: Recording(path: "slow.txt"))"#,
    )
    .unwrap();
    editor.rest();
    assert!(editor.shows("Reloading…") && editor.keys().len() == 5);
    feed(7);
    editor.wait_for_jobs();
    assert_eq!(editor.keys().len(), 7);

    editor.ctrl(Press::Z);
    editor.wait_for_jobs();
    editor.ctrl(Press::Y);
    assert!(
        editor.shows("Computing…") && editor.scene().reference.is_none(),
        "the old curves stay meanwhile"
    );
    feed(9);
    editor.wait_for_jobs();
    assert_eq!(editor.keys().len(), 9);
}

#[test]
fn a_rod_that_is_solved_behind_the_drag_ends_where_the_drag_does() {
    let mut editor = example("arm");
    let before = editor.scene().clone();
    lose_patience(&mut editor);
    editor.drag_grip(Grip::Load(Part::Linear), 30.0, -50.0);
    editor.wait_for_jobs();
    assert!(editor.get::<Model>().is_current && editor.scene().reference != before.reference);
    assert_eq!(editor.scene().reference, editor.get::<Settings>().reference);
    let (shape, last) = (
        equilibrium(editor.get()).unwrap(),
        *editor.keys().last().unwrap(),
    );
    assert!(
        (shape.pose(last.time).translation.vector - last.pose.translation.vector).norm() < 1e-12
    );
    assert_eq!(editor.undo_name(), Some("Drag a load"));
}

#[test]
fn tensions_that_are_found_as_the_drag_ends_or_after_it_belong_to_its_step() {
    for is_found_at_the_release in [true, false] {
        let mut editor = example("Tendon");
        let tendons = |editor: &Harness| editor.get::<Settings>().rod().unwrap().tendons.clone();
        let before = tendons(&editor);
        let from = editor
            .grab_point(0, crate::app::subjects::rod::Tip)
            .unwrap();
        editor.pull(from, offset(from, -10.0, 20.0));
        lose_patience(&mut editor);
        editor.move_to(offset(from, -200.0, 100.0));
        if is_found_at_the_release {
            editor.finishing_jobs(|editor| editor.hold(false));
        } else {
            editor.hold(false);
        }
        editor.wait_for_jobs();
        assert_ne!(tendons(&editor), before);
        editor.ctrl(Press::Z);
        assert_eq!(tendons(&editor), before);
    }
}

#[test]
fn an_autosave_catches_up_with_the_last_edit_and_does_not_outlive_its_undo() {
    let home = tempfile::tempdir().unwrap();
    let autosaves = || -> Vec<Scene> {
        let files = std::fs::read_dir(home.path().join("recovery")).unwrap();
        let texts = files.flatten().map(|file| file.path());
        let scenes = texts.filter(|path| path.extension().is_some_and(|end| end == "ron"));
        scenes
            .map(|path| std::fs::read_to_string(path).unwrap().parse().unwrap())
            .collect()
    };
    let mut editor = Harness::new(Document::new(examples::first()), Some(home.path()));
    lose_patience(&mut editor);
    let lift = |editor: &mut Harness| {
        crate::app::history::edit(editor.app.world_mut(), "Lift", |draft| {
            draft.keys_mut()[0].pose.translation.z += 1.0
        });
        editor.frame([]);
    };
    lift(&mut editor);
    crate::app::history::undo(editor.app.world_mut());
    editor.frame([]);
    editor.wait_for_jobs();
    assert_eq!(autosaves(), []);

    (0..5).for_each(|_| lift(&mut editor));
    editor.wait_for_jobs();
    assert_eq!(autosaves()[0].keys, editor.scene().keys);
}
