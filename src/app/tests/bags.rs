//! A bag in the import dialog, and as a scene's reference.

use super::*;
use crate::formats::Recording;

fn recording(editor: &Harness) -> &Recording {
    editor.get::<Model>().document.recording().unwrap()
}

#[test]
fn a_chain_is_picked_and_its_scene_opens_again() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let (bag, scene) = (folder.path().join("run"), folder.path().join("run.ron"));
    std::fs::create_dir(&bag).unwrap();
    let sample = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/formats/bags/samples/zstd.mcap"
    );
    std::fs::copy(sample, bag.join("run_0.mcap")).unwrap();

    drop_file(&mut editor, &bag);
    assert!(editor.shows("Odometry") && !editor.shows("World frame") && !editor.shows("Encoding"));
    assert!(editor.shows("/tf offers a choice of frames") && !editor.shows("`"));
    editor.pick("Topic", "/tf");
    editor.pick("Body frame", "camera");
    assert!(editor.shows("“camera” in “map”") && !editor.shows("offers a choice"));
    editor.click_text("Import");
    assert_eq!(recording(&editor).poses.len(), 14);

    assert!(!editor.shows("`"));

    editor.click_text("Import settings…");
    editor.pick("World frame", "  odom");
    editor.click_text("Apply");
    let applied = recording(&editor).clone();
    assert_eq!(
        (applied.assumed.body.as_deref(), applied.poses.len()),
        (Some("/tf:odom.camera"), 15)
    );

    editor.scene().save(&scene).unwrap();
    let mut again = welcome();
    drop_file(&mut again, &scene);
    assert_eq!(*recording(&again), applied);

    again.click_text("Import settings…");
    again.pick("Topic", "/odom");
    assert!(again.shows("/tf offers a choice of frames") && !again.shows("`"));
}
