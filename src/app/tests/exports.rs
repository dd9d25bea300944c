//! Exporting the motion at chosen times, and what the viewport's dialog decides before anything is drawn.

use std::fs;
use std::path::Path;

use egui::Key as Press;
use tempfile::TempDir;

use super::*;
use crate::formats::read_recording;
use crate::lie::{Motion, TwistAxes};

const EPOCH: u64 = 1_700_000_000;

/// A recording of six seconds at 10 Hz, with a gap from 2 to 4.
fn with_a_gap() -> (TempDir, Harness) {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let rows = (0..=20)
        .chain(40..=60)
        .map(|row| format!("{}.{} {row} 0 0 0 0 0 1\n", EPOCH + row / 10, row % 10));
    let path = folder.path().join("take.txt");
    fs::write(&path, rows.collect::<String>()).unwrap();
    drop_file(&mut editor, &path);
    editor.click_text("Import");
    (folder, editor)
}

impl Harness {
    pub(super) fn export_to(&mut self, file: &Path) {
        self.click_text("Export…");
        self.enter(file.to_str().unwrap());
        self.wait_for_jobs();
    }

    fn choose_times(&mut self, file: &Path) {
        self.click_text("Choose…");
        self.ctrl(Press::A);
        self.enter(file.to_str().unwrap());
        self.wait_for_jobs();
    }
}

fn times_in(file: &Path) -> Vec<f64> {
    let recording = read_recording(file, &default(), &default()).unwrap();
    let origin = recording.clock.origin as f64 - EPOCH as f64;
    recording.times.iter().map(|time| origin + time).collect()
}

#[test]
fn the_motion_is_exported_by_count_and_by_rate_without_its_gaps() {
    let (folder, mut editor) = with_a_gap();
    let [first, second] = ["first.csv", "second.csv"].map(|name| folder.path().join(name));
    editor.ctrl(Press::E);
    editor.click_text("By count");
    editor.fill("Count", 200.0, 0.0, "5");
    editor.export_to(&first);
    assert_eq!(times_in(&first), [0.0, 1.5, 3.0, 4.5, 6.0]);

    editor.ctrl(Press::E);
    editor.click_text("By rate");
    editor.fill("Rate", 200.0, 0.0, "1");
    editor.click_text("Leave out the 1 in gaps of the recording");
    assert!(editor.shows("6 samples"));
    editor.export_to(&second);
    assert_eq!(times_in(&second), [0.0, 1.0, 2.0, 4.0, 5.0, 6.0]);
}

#[test]
fn the_motion_is_exported_at_the_times_of_a_list_or_a_recording() {
    let (folder, mut editor) = with_a_gap();
    let [list, first, second] =
        ["list.txt", "first.csv", "second.csv"].map(|name| folder.path().join(name));
    editor.ctrl(Press::E);
    editor.click_text("From a file");
    for (text, said) in [
        ("1\n2\n", "None of its 2 times"),
        ("1\nsoon\n", "list.txt, line 2"),
    ] {
        fs::write(&list, text).unwrap();
        editor.choose_times(&list);
        editor.click_text("Export…");
        assert!(editor.shows(said), "{said}");
    }
    fs::write(
        &list,
        format!(
            "{EPOCH}250000000\n{}500000000\n{}000000000\n",
            EPOCH + 5,
            EPOCH + 9
        ),
    )
    .unwrap();
    editor.choose_times(&list);
    assert!(editor.shows("nanoseconds") && editor.shows("1 of its 3 times"));
    editor.export_to(&first);
    assert_eq!(times_in(&first), [0.25, 5.5]);

    editor.ctrl(Press::E);
    editor.wait_for_jobs();
    assert!(editor.shows("list.txt") && editor.shows("2 samples"));
    editor.choose_times(&folder.path().join("take.txt"));
    editor.export_to(&second);
    assert_eq!(times_in(&second), times_in(&folder.path().join("take.txt")));
}

#[test]
fn twists_are_written_in_the_chosen_axes() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    for axes in [TwistAxes::Spatial, TwistAxes::World] {
        let file = folder.path().join(format!("{}.csv", axes.id()));
        editor.ctrl(Press::E);
        editor.pick("Twists", axes.label());
        editor.export_to(&file);
        let text = fs::read_to_string(file).unwrap();
        let row = text.lines().find(|line| line.starts_with("1.5,")).unwrap();
        let [twist, ..] = axes.express(editor.scene().group, &editor.active_motion().jet(1.5));
        let holds = |wanted: &f64| {
            row.split(',')
                .any(|cell| (cell.parse::<f64>().unwrap() - wanted).abs() < 1e-12)
        };
        assert!(twist.linear.iter().all(holds), "{row}");
    }
}

#[test]
fn a_film_keeps_real_time_and_replaces_no_frames_unasked() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), super::clock::slowed());
    let seconds = *editor.active_motion().span().end();
    let old = folder.path().join("film-0003.png");
    fs::write(&old, "mine").unwrap();
    editor.run_by_name("export viewport");
    editor.click_text("PNG frames");
    editor.pick("Size", "Full HD");
    editor.fill("Rate", 200.0, 0.0, "10");
    let frames = (10.0 * seconds).round() as usize + usize::from(editor.scene().period.is_none());
    assert!(editor.shows(&format!("{frames} frames")));
    editor.export_to(&folder.path().join("film.png"));
    assert!(editor.shows("film-0003.png is there already"));
    editor.click_text("Cancel");

    editor.run_by_name("export viewport");
    assert!(editor.shows("1920") && editor.shows(&format!("{frames} frames")));
    editor.click_text("GIF");
    editor.export_to(&folder.path().join("film.mp4"));
    assert!(editor.shows("does not end in .gif"));
    assert_eq!(
        (
            fs::read_dir(&folder).unwrap().count(),
            fs::read(old).unwrap()
        ),
        (1, b"mine".to_vec())
    );
}

#[test]
fn each_recording_is_offered_at_its_own_rate() {
    let (mut editor, folder) = (welcome(), tempfile::tempdir().unwrap());
    for rate in [200, 50] {
        let path = folder.path().join(format!("{rate}.csv"));
        let rows =
            (0..=rate).map(|step| format!("{},{step},0,0\n", f64::from(step) / f64::from(rate)));
        std::fs::write(&path, "t,x,y,z\n".to_owned() + &String::from_iter(rows)).unwrap();
        drop_file(&mut editor, &path);
        editor.click_text("Import");
        editor.wait_for_jobs();
        editor.ctrl(Press::E);
        assert!(editor.shows(&format!("{} samples.", rate + 1)));
        editor.export_to(&folder.path().join(format!("out-{rate}.csv")));
    }
}

#[test]
fn a_cameras_film_and_its_path_share_their_size_and_their_rate() {
    let scene =
        "Scene(version: 1, lens: (), keyframes: [(time: 0), (time: 2, position: (1, 0, 0))])";
    let mut editor = Harness::new(Document::new(scene.parse().unwrap()), None);
    let folder = tempfile::tempdir().unwrap();
    let ask_for_a_path = |editor: &mut Harness| {
        editor.ctrl(Press::E);
        editor.pick("Format", "nerfstudio");
    };
    editor.run_by_name("film through");
    assert!(editor.shows("61 frames"));
    editor.click_text("Cancel");
    ask_for_a_path(&mut editor);
    assert!(editor.shows("61 samples"));
    editor.click_text("Cancel");

    for (rate, width) in [(24, 640), (12, 320)] {
        editor.run_by_name("film through");
        editor.fill("Rate", 200.0, 0.0, &rate.to_string());
        editor.fill("Width", 200.0, 0.0, &width.to_string());
        // The wrong ending keeps it from being drawn.
        editor.export_to(&folder.path().join("film.gif"));

        let file = folder.path().join(format!("{rate}.json"));
        ask_for_a_path(&mut editor);
        editor.export_to(&file);
        let path: serde_json::Value = serde_json::from_slice(&fs::read(file).unwrap()).unwrap();
        assert_eq!(
            ["fps", "render_width", "render_height"].map(|name| path[name].as_f64().unwrap()),
            [rate, width, width * 9 / 16].map(f64::from)
        );

        ask_for_a_path(&mut editor);
        editor.fill("Rate", 200.0, 0.0, "50");
        editor.fill("Height", 200.0, 0.0, "444");
        editor.export_to(&folder.path().join(format!("other-{rate}.json")));
        editor.run_by_name("film through");
        assert!(editor.shows("101 frames") && editor.shows("444"));
        editor.click_text("Cancel");
    }

    editor.pick("Picture", "Square");
    editor.run_by_name("film through");
    assert!(editor.shows("As the lens") && editor.shows("101 frames"));

    editor.fill("Length", 200.0, 0.0, "0.5");
    editor.export_to(&folder.path().join("film.gif"));
    ask_for_a_path(&mut editor);
    assert!(editor.shows("101 samples") && editor.shows("The film was last set to 26 frames"));
    editor.click_text("As many as the film");
    editor.rest();
    assert!(editor.shows("26 samples") && !editor.shows("The film was last set"));
}

#[test]
fn a_stand_in_for_the_scenes_motion_is_not_exported() {
    let mut unsolved = example("able");
    unsolved.fill("Position (m)", 40.0, 21.0, "50");
    let turn = "Scene(version: 1, timing: Fastest(speed: 1, acceleration: 1),
        keyframes: [(time: 0), (time: 1, rotation: RollPitchYawDegrees(0, 0, 90))])";
    let untimed = Harness::new(Document::new(turn.parse().unwrap()), None);
    let folder = tempfile::tempdir().unwrap();
    for mut editor in [unsolved, untimed] {
        editor.wait_for_jobs();
        for _ in 0..2 {
            editor.ctrl(Press::E);
            editor.click_text("Export…");
            assert!(editor.shows("Format") && !editor.shows(" samples. "));
            editor.click_text("Cancel");
        }
        let export = crate::app::files::Export::default();
        export.write(editor.app.world_mut(), folder.path().join("out.csv"));
        editor.wait_for_jobs();
        assert!(editor.shows("Not exported"));
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn the_window_writes_the_files_that_the_library_writes() {
    use crate::export::{Export, ExportOptions, Sampling, Source};
    use crate::formats::Format;
    let (folder, recorded) = with_a_gap();
    let both = [
        Format::Csv,
        Format::Tum,
        Format::Kitti,
        Format::Euroc,
        Format::Imu,
        Format::Mcap,
    ];
    let of_a_camera = [
        Format::Nerfstudio,
        Format::Cameras,
        Format::Gltf,
        Format::Glb,
    ];
    for (mut editor, formats) in [
        (recorded, &both[..]),
        (example("Camera loop"), &of_a_camera),
    ] {
        let (document, motion) = (
            editor.get::<Model>().document.clone(),
            editor.active_motion().clone(),
        );
        for &format in formats {
            let file = folder.path().join(format.id());
            let export = crate::app::files::Export {
                format,
                skips_gaps: true,
                ..default()
            };
            export.write(editor.app.world_mut(), file.clone());
            editor.wait_for_jobs();

            let options = ExportOptions::default()
                .with_sampling(Sampling::Rate(30.0))
                .with_skip_missing(true);
            let options = match of_a_camera.contains(&format) {
                true => options.with_looks_along(crate::lie::Forward::MinusZ),
                false => options,
            };
            let export = Export::new(&document, Source::Motion(&motion), format, &options);
            let mut expected = Vec::new();
            export.unwrap().write(&mut expected, &default()).unwrap();
            assert!(fs::read(file).unwrap() == expected, "{format}");
        }
    }
}

#[test]
fn a_recording_is_exported_at_its_own_times() {
    let (folder, mut editor) = with_a_gap();
    for name in ["first.csv", "second.csv"] {
        editor.ctrl(Press::E);
        editor.click_text("Recorded");
        assert!(editor.shows("42 samples") && !editor.shows("fewer than"));
        editor.export_to(&folder.path().join(name));
        let tenths = times_in(&folder.path().join(name)).into_iter();
        let tenths: Vec<_> = tenths.map(|time| (10.0 * time).round() as u32).collect();
        assert_eq!(tenths, Vec::from_iter((0..=20).chain(40..=60)));
    }
    let mut editor = welcome();
    editor.ctrl(Press::E);
    assert!(editor.shows("By count") && !editor.shows("Recorded"));
}
