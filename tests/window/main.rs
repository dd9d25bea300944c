//! The real window on a virtual display, under a real mouse; and pictures made without one.
//!
//! These tests need `Xvfb`, `xdotool` and a Vulkan driver. Without them they say that they skipped, unless
//! `TWISTLINE_REQUIRE_WINDOW` is set.

#![cfg(all(feature = "app", target_os = "linux"))]

mod desktop;
mod pinhole;
#[path = "../support/mod.rs"]
mod support;

use std::path::Path;
use std::process::Command;

use desktop::Desktop;
use twistline::Progress;
use twistline::app::{AppError, Harness, RenderOptions, render};
use twistline::scene::{Document, OpenOptions};
use twistline::spline::{Key, Velocity};

fn open(path: &Path) -> Document {
    Document::open(path, &OpenOptions::default(), &Progress::default()).unwrap()
}

fn keys_in(path: &Path) -> Vec<Key> {
    open(path).keys().unwrap().iter().collect()
}

#[test]
fn a_key_and_a_velocity_are_dragged_and_saved() {
    let Some(mut desktop) = Desktop::start() else {
        return;
    };
    let path = desktop.open_scene("welcome", |text| text);
    let (before, mut twin) = (keys_in(&path), Harness::new(open(&path), None));
    desktop.drag(twin.velocity_point(3).unwrap(), [30.0, -40.0]);
    desktop.drag(twin.key_point(0, 1).unwrap(), [0.0, -50.0]);
    desktop.save();

    let after = keys_in(&path);
    assert!(
        after[1].pose.translation.z > before[1].pose.translation.z + 0.3,
        "{:?}",
        after[1]
    );
    assert!(matches!(after[3].velocity, Velocity::Pinned(_)) && after[3].pose == before[3].pose);
    assert_eq!(
        [after[0], after[2], after[4]],
        [before[0], before[2], before[4]]
    );
}

#[test]
fn a_drag_in_one_pane_redraws_the_others_and_survives_a_kill() {
    let Some(mut desktop) = Desktop::start() else {
        return;
    };
    let path = desktop.open_scene("welcome", |text| {
        text.replace("view: (", "view: (split: true, ")
    });
    let (before, mut twin) = (keys_in(&path), Harness::new(open(&path), None));
    let panes = twin.pane_edges();
    assert_eq!(panes.len(), 3);
    let colours = [[0xe6, 0x9f, 0x00], [0x22, 0xe5, 0xd8], [0xbe, 0x49, 0x8a]];
    let tops = |desktop: &Desktop| [0, 1, 2].map(|pane| desktop.top_of(colours[pane], panes[pane]));
    let old_tops = tops(&desktop);
    desktop.drag(twin.key_point(1, 2).unwrap(), [0.0, -80.0]);
    for (pane, (old, new)) in old_tops.into_iter().zip(tops(&desktop)).enumerate() {
        assert!(
            new + 12 < old,
            "the curve in pane {pane} rose from row {old} to {new}"
        );
    }

    desktop.kill();
    assert_eq!(keys_in(&path), before);
    desktop.launch(None);
    desktop.press("Return");
    desktop.save();
    assert!(keys_in(&path)[2].pose.translation.z > before[2].pose.translation.z + 1.0);
}

#[test]
fn a_rod_is_bent_by_its_force() {
    let Some(mut desktop) = Desktop::start() else {
        return;
    };
    let path = desktop.open_scene("rod-soft-arm", |text| text);
    let tip_height = || {
        let document = open(&path);
        let rod = document.reference().unwrap().unwrap();
        rod.pose(*rod.span().end()).translation.z
    };
    let before = tip_height();
    desktop.drag(
        Harness::new(open(&path), None).force_point().unwrap(),
        [0.0, -70.0],
    );
    desktop.save();
    assert!(
        tip_height() > before + 0.01,
        "from {before} to {}",
        tip_height()
    );
}

#[test]
fn ctrl_c_ends_an_idle_window() {
    let Some(mut desktop) = Desktop::start() else {
        return;
    };
    desktop.launch(None);
    assert_eq!(desktop.interrupt(), Some(130));
}

#[test]
fn a_gif_plays_at_its_rate_or_says_that_it_cannot() {
    if !desktop::is_available() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let film = folder.path().join("film.gif");
    for (fps, milliseconds, warns) in [("30", 200, false), ("120", 120, true)] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_twistline"));
        command
            .arg("render")
            .arg(support::repository("scenes/welcome.ron"))
            .arg("-o")
            .arg(&film);
        let output = command
            .args(["--size", "160x120", "--frames", "6", "--fps", fps])
            .output()
            .unwrap();
        assert_eq!(
            String::from_utf8_lossy(&output.stderr).contains("so this one plays 50"),
            warns
        );
        let decoder = image::codecs::gif::GifDecoder::new(std::io::BufReader::new(
            std::fs::File::open(&film).unwrap(),
        ))
        .unwrap();
        let delays = image::AnimationDecoder::into_frames(decoder)
            .map(|frame| std::time::Duration::from(frame.unwrap().delay()));
        assert_eq!(
            delays.sum::<std::time::Duration>().as_millis(),
            milliseconds,
            "at {fps} a second"
        );
    }
}

#[test]
fn pictures_are_made_without_a_display() {
    if !desktop::is_available() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let render = |output: &str, more: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_twistline"));
        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .current_dir(folder.path());
        command
            .arg("render")
            .arg(support::repository("scenes/welcome.ron"))
            .args(["--size", "400x300", "-o", output]);
        assert!(command.args(more).status().unwrap().success());
    };
    render("frame.png", &["--frames", "2"]);
    let [first, last] = ["frame-0001.png", "frame-0002.png"]
        .map(|name| image::open(folder.path().join(name)).unwrap().into_rgb8());
    assert_eq!(first.dimensions(), (400, 300));
    assert!(
        first
            .pixels()
            .filter(|pixel| pixel.0 == [0xe6, 0x9f, 0x00])
            .count()
            > 200,
        "the curve is in the picture"
    );
    assert_ne!(first, last, "the body has moved");

    render("move.gif", &["--frames", "3"]);
    let file =
        std::io::BufReader::new(std::fs::File::open(folder.path().join("move.gif")).unwrap());
    assert_eq!(
        image::AnimationDecoder::into_frames(image::codecs::gif::GifDecoder::new(file).unwrap())
            .count(),
        3
    );
}

#[test]
fn the_library_renders_twice_in_one_process() {
    if !desktop::is_available() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let [early, late] = [1.0, 5.0].map(|time| {
        let file = folder.path().join(format!("{time}.png"));
        let options = RenderOptions::new(&file)
            .with_size([400, 300])
            .with_time(time);
        let document = open(&support::repository("scenes/welcome.ron"));
        let remarks = render(document, options, &Progress::default()).unwrap();
        assert!(remarks.is_empty(), "{remarks:?}");
        image::open(file).unwrap().into_rgb8()
    });
    assert_eq!(late.dimensions(), (400, 300));
    let of_the_curve = late.pixels().filter(|pixel| pixel.0 == [0xe6, 0x9f, 0x00]);
    assert!(of_the_curve.count() > 200);
    assert!(early != late, "the body has moved");

    let tall = RenderOptions::new(folder.path().join("tall.png")).with_size([9, 100_000]);
    let document = open(&support::repository("scenes/welcome.ron"));
    let refusal = render(document, tall, &Progress::default()).unwrap_err();
    assert!(refusal.to_string().contains("draws at most"), "{refusal}");
}

#[test]
fn the_library_refuses_what_cannot_be_rendered() {
    let folder = tempfile::tempdir().unwrap();
    let named = |name: &str| RenderOptions::new(folder.path().join(name));
    for (options, words) in [
        (named("a.jpg"), "must end in"),
        (named("a.png").with_size([0, 9]), "at least one pixel"),
        (named("a.png").with_time(f64::NAN), "NaN"),
        (named("a.gif").with_fps(0.0), "a rate greater than zero"),
        (named("a.mp4").with_time(1.0), "still picture"),
    ] {
        let document = open(&support::repository("scenes/welcome.ron"));
        let refusal = render(document, options, &Progress::default()).unwrap_err();
        assert!(
            matches!(&refusal, AppError::NoFilm(cause) if cause.contains(words)),
            "{refusal}"
        );
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn an_mp4_without_ffmpeg_is_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_twistline"))
        .env("PATH", folder.path())
        .current_dir(folder.path())
        .arg("render")
        .arg(support::repository("scenes/welcome.ron"))
        .args(["-o", "shot.mp4"])
        .output()
        .unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        !output.status.success() && message.contains("needs the program ffmpeg"),
        "{message}"
    );
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

#[test]
fn an_mp4_through_the_lens_has_its_size_and_plays_in_real_time() {
    if Command::new("ffprobe").arg("-version").output().is_err() {
        return eprintln!("skipped: there is no ffmpeg");
    }
    if !desktop::is_available() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let scene = "Scene(version: 1, aim: Target(), lens: (size: (160, 90)), period: 2,
        keyframes: [(time: 0, position: (3, 0, 1)), (time: 1, position: (0, 3, 1))])";
    std::fs::write(folder.path().join("shot.ron"), scene).unwrap();
    let run = |program: &str, arguments: &str| {
        let mut command = Command::new(program);
        let command = command
            .current_dir(folder.path())
            .args(arguments.split(' '));
        let output = command.output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8(output.stdout).unwrap()
    };
    run(
        env!("CARGO_BIN_EXE_twistline"),
        "render shot.ron -o shot.mp4 --view body --fps 4",
    );
    let asked = "-show_entries stream=width,height,pix_fmt,duration,nb_frames -of csv=p=0 shot.mp4";
    assert_eq!(run("ffprobe", asked).trim(), "160,90,yuv420p,2.000000,8");
}

#[test]
fn a_picture_shows_the_curve_even_if_the_saved_view_does_not() {
    if !desktop::is_available() {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let (scene, picture) = (
        folder.path().join("away.ron"),
        folder.path().join("away.png"),
    );
    let view = "(body: Camera, camera: (target: (0, 50, 0), distance: 5, azimuth_degrees: -90, elevation_degrees: 20))";
    let keys = "[(time: 0), (time: 1, position: (9, 0, -1))]";
    std::fs::write(
        &scene,
        format!("Scene(version: 1, keyframes: {keys}, view: {view})"),
    )
    .unwrap();
    let render = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_twistline"));
        command
            .arg("render")
            .arg(&scene)
            .args(["--size", "400x300", "-o"])
            .arg(&picture)
            .args(flags);
        assert!(command.status().unwrap().success());
        image::open(&picture).unwrap().into_rgb8()
    };
    let [usual, all, saved, body] = [
        &[][..],
        &["--view", "all"],
        &["--view", "saved"],
        &["--view", "body"],
    ]
    .map(render);
    assert!(usual == all && all != saved && body != all && body != saved);
}

#[test]
fn a_display_that_is_not_there_is_an_error_and_no_panic() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_twistline"));
    command
        .env_remove("DISPLAY")
        .env("WAYLAND_DISPLAY", folder.path().join("absent"))
        .env("TERM", "dumb")
        .env("XDG_CONFIG_HOME", folder.path());
    let output = command.output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1)
            && message.contains("graphics cannot start")
            && message.contains("absent cannot be opened")
            && !message.contains("panicked"),
        "{message}"
    );
}
