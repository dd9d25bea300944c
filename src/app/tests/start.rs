//! The sheet of jobs.

use super::*;

fn choose(editor: &mut Harness, job: &str, button: &str) {
    editor.run("Start a job…");
    editor.rest();
    let row = editor.find(job)[1];
    let buttons = editor.texts().into_iter().filter(|(own, _)| own == button);
    let miss = |rect: &egui::Rect| (rect.center().y - row).abs();
    let nearest = buttons
        .map(|(_, rect)| rect)
        .min_by(|a, b| miss(a).total_cmp(&miss(b)));
    editor.click(nearest.unwrap().center().into());
    editor.wait_for_jobs();
    editor.rest();
    assert!(!editor.shows("What would you like to do?"));
}

#[test]
fn each_job_opens_an_example_of_itself() {
    let mut editor = welcome();
    let mut example_of = |job| {
        choose(&mut editor, job, "Example");
        editor.scene().clone()
    };
    assert!(example_of("Move an arm").robot.is_some());
    assert!(example_of("Film a capture").aim.target().is_some());
    assert!(example_of("Compare methods").methods.len() > 2);
    assert_eq!(example_of("Design a motion").name, examples::first().name);
    example_of("Clean a recording");
    let found = editor.active_motion().path().denoising().unwrap();
    // The example was made with this noise, and with these two poses thrown aside.
    assert_eq!(found.outliers, [37, 88]);
    assert!((found.position_noise.unwrap() / 0.01 - 1.0).abs() < 0.15);
}

#[test]
fn a_job_can_start_on_the_users_own_work() {
    let mut editor = welcome();
    choose(&mut editor, "Design a motion", "Empty scene");
    assert!(editor.keys().is_empty());
    choose(&mut editor, "Move an arm", "Open a URDF…");
    assert!(editor.shows("Open a robot's URDF file"));
}

#[test]
fn only_the_first_start_is_taken_for_one() {
    let home = tempfile::tempdir().unwrap();
    let folders = crate::app::preferences::Folders {
        config: Some(home.path().to_owned()),
        data: None,
    };
    assert!(folders.are_unused());
    Harness::new(Document::new(examples::first()), Some(home.path()));
    assert!(!folders.are_unused());
}
