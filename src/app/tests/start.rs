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
    assert!(editor.keys().is_empty() && editor.scene().group == crate::lie::Group::SO3xR3);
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

#[test]
fn a_job_takes_its_first_step_on_its_own_file_and_on_no_other() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let path = folder.path().join("take.txt");
    let row = |row: u32| format!("{row} {} 0 0 0 0 0 1\n", (f64::from(row) / 9.0).sin());
    std::fs::write(&path, (0..400).map(row).collect::<String>()).unwrap();
    let answer = |editor: &mut Harness, button| {
        editor.wait_for_jobs();
        editor.click_text(button);
        editor.rest();
        if editor.shows("Save your changes?") {
            editor.click_text("Discard");
        }
        editor.wait_for_jobs();
    };
    let begin = |editor: &mut Harness, job, button| {
        choose(editor, job, "Open a recording…");
        editor.enter(path.to_str().unwrap());
        answer(editor, button);
    };
    begin(&mut editor, "Clean a recording", "Import");
    assert_eq!(editor.scene().methods, [crate::spline::Method::Denoise]);
    assert_eq!(editor.keys().len(), 400);

    begin(&mut editor, "Compare methods", "Import");
    assert!(editor.tracks().len() == 4 && editor.shows("Pos. RMS"));

    begin(&mut editor, "Clean a recording", "Cancel");
    drop_file(&mut editor, &path);
    answer(&mut editor, "Import");
    assert!(editor.keys().len() < 400);
    editor.ctrl(egui::Key::E);
    editor.rest();
    assert!(editor.shows("The curve passes only one recorded pose in"));
}
