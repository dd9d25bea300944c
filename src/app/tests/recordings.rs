//! The import dialog, and trimming.

use super::panels::on_timeline;
use super::*;
use crate::formats::Recording;

fn import(text: &str) -> (tempfile::TempDir, Harness) {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let path = folder.path().join("take.txt");
    std::fs::write(&path, text).unwrap();
    drop_file(&mut editor, &path);
    (folder, editor)
}

fn recording(editor: &Harness) -> &Recording {
    editor.get::<Model>().document.recording().unwrap()
}

#[test]
fn a_refused_table_reads_once_its_columns_have_roles() {
    let rows: String = (0..20)
        .map(|row| format!("{row},{},{},{}\n", 2 * row, 3 * row, 4 * row))
        .collect();
    let (_folder, mut editor) = import(&format!("time,gyro_x,gyro_y,gyro_z\n{rows}"));
    assert!(
        !editor.shows("From above") && editor.texts().iter().all(|(text, _)| !text.contains("--"))
    );
    for (column, role) in [
        ("gyro_x", "position z"),
        ("gyro_y", "position y"),
        ("gyro_z", "position x"),
    ] {
        let name = editor
            .texts()
            .into_iter()
            .find(|(text, _)| text == column)
            .unwrap()
            .1;
        editor.tap_at(offset(name.left_center().into(), 30.0, -17.0));
        editor.tap_at(editor.find(role));
        editor.wait_for_jobs();
    }
    assert!(editor.shows("From above"));
    editor.click_text("Import");
    assert_eq!(editor.position(1), Vector::new(4.0, 3.0, 2.0));
}

#[test]
fn kitti_is_stood_upright_with_one_button() {
    let (_folder, mut editor) = import(
        &(0..20)
            .map(|row| format!("1 0 0 0 0 1 0 -2 0 0 1 {row}\n"))
            .collect::<String>(),
    );
    editor.click_text("Stand it upright");
    editor.wait_for_jobs();
    assert!(!editor.shows("Stand it upright"));
    editor.click_text("Import");
    assert!(
        editor
            .keys()
            .iter()
            .all(|key| (key.pose.translation.z - 2.0).abs() < 1e-12)
    );
}

#[test]
fn a_recording_is_trimmed_on_the_timeline_and_made_whole_again() {
    let rows = (0..=60).map(|row| {
        format!(
            "{}.{} {row} 0 0 0 0 0 1\n",
            1_700_000_000 + row / 10,
            row % 10
        )
    });
    let (_folder, mut editor) = import(&rows.collect::<String>());
    editor.click_text("Import");
    editor.drag(
        offset(on_timeline(&editor, 6.0), 11.0, 0.0),
        on_timeline(&editor, 4.05),
    );
    editor.drag(
        offset(on_timeline(&editor, 0.0), -11.0, 0.0),
        on_timeline(&editor, 0.95),
    );
    assert_eq!(
        (recording(&editor).times.len(), editor.undo_name()),
        (31, Some("Trim the recording"))
    );
    assert_eq!(
        (
            editor.keys()[0].time,
            editor.position(0).x,
            editor.position(30).x
        ),
        (1.0, 10.0, 40.0)
    );
    editor.click_text("Undo the trim");
    assert_eq!(recording(&editor).times.len(), 61);
}

#[test]
fn a_fit_takes_back_no_edit_that_was_made_while_it_ran() {
    let rows = (0..20).map(|row| format!("{row} {row} 0 0 0 0 0 1\n"));
    let (_folder, mut editor) = import(&rows.collect::<String>());
    editor.click_text("Import");
    // The first call after the click comes before any job can be finished.
    let rename = |world: &mut World| {
        let job = world.resource::<Jobs>().oldest();
        if job.is_some_and(|job| job.kind.label == "Fitting") {
            crate::app::history::edit(world, "Rename", |draft| draft.scene.name = "Mine".into());
        }
    };
    let stage = crate::app::stage::Stage::Dialog;
    editor.app.add_systems(Update, rename.in_set(stage));
    for is_fitted in [false, true] {
        editor.click_text("Fit keys");
        editor.wait_for_jobs();
        assert_eq!(editor.scene().name, "Mine");
        assert_eq!(editor.scene().keys_are_listed(), is_fitted);
        assert_eq!(editor.shows("The scene changed while"), !is_fitted);
    }
}

#[test]
fn a_setting_that_cannot_be_read_holds_the_import_up_and_is_gone_the_next_time() {
    let rows = (0..20).map(|row| format!("1 0 0 {row} 0 1 0 0 0 0 1 0\n"));
    let (folder, mut editor) = import(&rows.collect::<String>());
    editor.fill("Frame rate", 130.0, 0.0, "12o");
    editor.rest();
    editor.click_text("Import");
    assert!(editor.shows("“Frame rate” cannot be read") && editor.keys().len() == 5);
    editor.click_text("Cancel");
    editor.rest();

    drop_file(&mut editor, &folder.path().join("take.txt"));
    assert!(!editor.shows("cannot be read") && !editor.shows("12o"));
    editor.fill("Frame rate", 130.0, 0.0, "20");
    editor.wait_for_jobs();
    editor.click_text("Import");
    assert_eq!(recording(&editor).times[1], 0.05);
}

#[test]
fn a_fit_says_that_it_leaves_only_its_own_method() {
    let rows = (0..20).map(|row| format!("{row} {row} 0 0 0 0 0 1\n"));
    let (_folder, mut editor) = import(&rows.collect::<String>());
    editor.click_text("Import");
    crate::app::history::edit(editor.app.world_mut(), "Add", |draft| {
        draft.show_method(crate::spline::Method::Smooth5, true)
    });
    editor.rest();
    for had_others in [true, false] {
        editor.click_text("Fit keys");
        editor.wait_for_jobs();
        assert_eq!(
            (editor.tracks().len(), editor.shows("so only that is shown")),
            (1, had_others)
        );
    }
}
