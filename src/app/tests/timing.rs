//! Limits on jerk, dwells and the speed limits of stretches, in the window.

use egui::Key as Press;

use super::*;
use crate::app::playback::Playback;
use crate::app::plots::Plots;
use crate::lie::Motion;
use crate::spline::{Method, Timing};

fn opened(keyframes: &str, more: &str) -> Harness {
    let text = format!(
        "Scene(version: 1, group: SO3xR3, keyframes: [{keyframes}], {more}, view: (plot: Limits))"
    );
    Harness::new(Document::new(text.parse().unwrap()), None)
}

const LINE: &str = "(time: 0), (time: 1, position: (10, 0, 0))";
const BEND: &str = "(time: 0), (time: 1, position: (3, 1, 0)), (time: 2, position: (4, 4, 0))";
const WITH_JERK: &str = "timing: Fastest(speed: 2, acceleration: 1, jerk: 2)";

fn duration(editor: &Harness) -> f64 {
    *editor.active_motion().span().end()
}

/// What the library makes of the window's scene.
fn assert_timed_as_the_scene_says(editor: &Harness) {
    let motion = Document::new(editor.scene().clone()).motion(editor.scene().active_method());
    assert_eq!(editor.active_motion().span(), motion.unwrap().span());
    assert!(editor.get::<Model>().is_current);
}

#[test]
fn the_plot_names_the_limit_that_binds_in_each_phase_of_an_s_curve() {
    let mut editor = opened(LINE, WITH_JERK);
    let zones = editor.get::<Plots>().figure.panels[0].zones.clone();
    let names: Vec<_> = zones.iter().map(|zone| zone.name.as_str()).collect();
    assert_eq!(
        names,
        ["jerk", "accel.", "jerk", "speed", "jerk", "accel.", "jerk"]
    );
    for (zone, end) in zones.iter().zip([0.5, 2.0, 2.5, 5.0, 5.5, 7.0, 7.5]) {
        assert!((zone.span.end - end).abs() < 0.2, "{zone:?}");
    }
    assert!(editor.shows("Binding for longest: accel. "));
    editor.click_text("Overview");
    editor.click_text("Linear");
    assert!(editor.shows("Jerk (m/s³)") && !editor.shows("Over the limit"));
}

#[test]
fn a_drag_moves_the_curve_at_once_and_its_timing_follows() {
    let mut editor = opened(BEND, WITH_JERK);
    for across in [40.0, -70.0] {
        let (before, from) = (duration(&editor), editor.at(Grip::Key(1)));
        editor.pull(from, offset(from, across, 20.0));
        let track = editor.tracks()[0];
        let reached = track.curve().unwrap().pose(1.0).translation.vector;
        assert!(track.timing_lags && (reached - editor.position(1)).norm() < 1e-12);
        assert!(
            !editor.get::<Model>().is_current,
            "nothing is exported meanwhile"
        );
        editor.hold(false);
        editor.wait_for_jobs();
        assert_timed_as_the_scene_says(&editor);
        assert_ne!(duration(&editor), before);
    }
    editor.select(0);
    assert!(
        !editor.tracks()[0].timing_lags,
        "selecting changes no timing"
    );
}

#[test]
fn a_dwell_and_a_speed_limit_are_typed_at_a_key_and_the_playhead_passes_through_the_dwell() {
    let mut editor = opened(BEND, WITH_JERK);
    editor.select(1);
    editor.fill("Dwell", 140.0, 0.0, "3");
    editor.click_text("to the next key");
    editor.wait_for_jobs();
    let key = editor.keys()[1];
    assert!(key.dwell == 3.0 && key.speed_limit.is_some_and(|limit| limit < 2.0));
    assert_timed_as_the_scene_says(&editor);

    let mut steps_at_the_key = 0;
    for _ in 0..300 {
        editor.tap(Press::ArrowRight);
        match editor.get::<Playback>().time {
            1.0 => steps_at_the_key += 1,
            time if time > 1.0 => break,
            _ => {}
        }
    }
    assert!(steps_at_the_key > 3 && editor.get::<Playback>().time > 1.0);
}

#[test]
fn a_pinned_key_is_named_once_jerk_is_limited_and_a_button_cures_it() {
    let pinned = BEND.replace("(3, 1, 0)", "(3, 1, 0), velocity: (linear: (3, 0, 0))");
    let mut editor = opened(&pinned, "timing: Fastest(speed: 2, acceleration: 1)");
    assert!(!editor.shows("acceleration jumps"));
    let row = editor.find("Angular speed");
    editor.click(offset(
        row,
        -20.0,
        row[1] - editor.find("Angular accel.")[1],
    ));
    editor.wait_for_jobs();
    assert!(matches!(editor.scene().timing, Timing::Fastest(limits) if limits.jerk == Some(5.0)));
    assert!(editor.shows("acceleration jumps at key 2"));
    editor.click_text(&format!("Use {}", Method::Smooth5.label()));
    editor.wait_for_jobs();
    assert!(!editor.shows("acceleration jumps"));
}

#[test]
fn a_loop_is_run_round_at_a_click() {
    let mut editor = opened(BEND, &format!("period: 3, {WITH_JERK}"));
    for moves in [true, false] {
        editor.click_text("Run round without stopping");
        editor.wait_for_jobs();
        assert_eq!(
            editor.active_motion().sample(0.0).twist.linear.norm() > 0.1,
            moves
        );
    }
}

#[test]
fn keys_that_do_not_turn_yet_get_limits_that_let_them() {
    let mut editor = opened(LINE, "timing: Keys");
    editor.click_text("Fastest");
    let Timing::Fastest(limits) = editor.scene().timing else {
        panic!("the timing is {:?}", editor.scene().timing);
    };
    assert_eq!(limits.speed, Some(10.0));
    assert_eq!(limits.angular_speed, Some(90f64.to_radians()));
}

#[test]
fn the_time_of_a_lap_sets_its_pace_and_keeps_its_path() {
    let mut editor = opened(BEND, "period: 3");
    let halfway = editor.active_motion().pose(2.5).translation.vector;
    editor.fill("Closed loop", 110.0, 0.0, "1.5");
    editor.rest();
    assert_eq!(editor.scene().period, Some(1.5));
    assert!((editor.active_motion().pose(1.25).translation.vector - halfway).norm() < 1e-12);
}

#[test]
fn the_export_dialog_says_that_a_flip_breaks_the_limits() {
    let more = r#"methods: ["geodesic"], aim: Ahead(), timing: Fastest(speed: 2, acceleration: 1, angular_speed: 1)"#;
    let mut editor = opened(BEND, more);
    let count = |editor: &Harness| {
        let texts = editor.texts().into_iter();
        texts
            .filter(|(text, _)| text.contains("breaks its angular limits"))
            .count()
    };
    let before = count(&editor);
    editor.ctrl(Press::E);
    assert_eq!(count(&editor), before + 1);
}
