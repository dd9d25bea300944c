//! The scene's timing and its limits.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use crate::app::curves::Curves;
use crate::app::editor::Editor;
use crate::app::layout::RegionUi;
use crate::app::part::{Part, Parts};
use crate::app::plots::limits_of;
use crate::app::widgets::{self, Field};
use crate::app::wording::readable;
use crate::app::{numbers, theme};
use crate::lie::{Group, Motion};
use crate::scene::view::PlotKind;
use crate::spline::{Limits, Timing};

/// A smaller peak is round-off of a motion that stands still, and suggests no limit.
const NO_PEAK: f64 = 1e-9;

/// The limits for a part that stands still, in metres or degrees: a brisk pace, in case it is made to move later.
const WHERE_STILL: Parts<f64> = Parts::new(90.0, 1.0);

/// A jerk limit starts at one that reaches the full acceleration in so many seconds.
const USUAL_RAMP: f64 = 0.2;

const SWITCH_WIDTH: f32 = 118.0;

pub fn show(mut ui: ResMut<RegionUi>, mut editor: Editor) {
    let (timing, limits) = (editor.scene.timing, limits_of(&editor.scene, &editor.view));
    widgets::section(&mut ui, "Timing", |ui| {
        let options = [
            (Timing::Keys, "Keys", "Each key is reached at its own time."),
            (
                Timing::ConstantSpeed,
                "Steady",
                "The same path at a constant speed, in the same time.",
            ),
            (
                Timing::Fastest(limits),
                "Fastest",
                "The same path from rest to rest, as quickly as the limits allow.",
            ),
        ];
        // An arm's joints have limits of their own.
        let has_joints =
            (editor.curves.active_motion()).is_some_and(|motion| motion.joints().is_some());
        if let Some(chosen) = widgets::segments(ui, timing, &options) {
            let chosen = if chosen == Timing::Fastest(Limits::default()) && !has_joints {
                Timing::Fastest(usual_limits(&editor.curves))
            } else {
                chosen
            };
            (editor.view.limits, editor.view.plot) = (limits, PlotKind::Limits);
            editor.edit("Change the timing", move |draft| {
                draft.scene.timing = chosen
            });
        }
        let is_fastest = matches!(timing, Timing::Fastest(_));
        if let Some(failure) = editor
            .curves
            .tracks()
            .find_map(|track| track.timing_failure.as_ref())
        {
            widgets::note(
                ui,
                format!("Not retimed: {}.", readable(failure)),
                theme::WARNING,
            );
        } else if let Some(span) = editor
            .curves
            .active_motion()
            .map(Motion::span)
            .filter(|_| is_fastest)
        {
            widgets::note(
                ui,
                format!(
                    "The motion takes {} s.",
                    numbers::significant(span.end() - span.start(), 4)
                ),
                theme::TEXT,
            );
        }
        if is_fastest && has_joints {
            let text = "These limits are the tool's. The joints also keep their own, which are under Joint limits.";
            widgets::note(ui, text, theme::FAINT);
        }
        if is_fastest || editor.view.plot == PlotKind::Limits {
            match edit_limits(ui, limits, usual_limits(&editor.curves), editor.scene.group) {
                Some(limits) if is_fastest => editor.edit("Change a limit", move |draft| {
                    draft.scene.timing = Timing::Fastest(limits)
                }),
                Some(limits) => editor.view.limits = limits,
                None => {}
            }
        }
        if is_fastest && editor.scene.period.is_some() {
            let mut limits = limits;
            let switch = ui.checkbox(&mut limits.run_round, "Run round without stopping");
            if switch
                .on_hover_text("Each lap ends as it starts, so that it can be repeated")
                .changed()
            {
                editor.edit("Change the timing", move |draft| {
                    draft.scene.timing = Timing::Fastest(limits)
                });
            }
        }
    });
}

/// Round limits of about the motion's own size, to start from.
fn usual_limits(curves: &Curves) -> Limits {
    let (mut speeds, mut accelerations) = (Parts::default(), Parts::default());
    for &sample in curves.track(0).into_iter().flat_map(|track| &track.samples) {
        let [velocity, acceleration] = curves.model.group().world_motion(&sample.into());
        (speeds, accelerations) = (
            speeds.or_largest_of([velocity]),
            accelerations.or_largest_of([acceleration]),
        );
    }
    let round = |peak: f64, otherwise: f64| {
        if peak.is_normal() && peak > NO_PEAK {
            numbers::rounded(peak)
        } else {
            otherwise
        }
    };
    let in_degrees = |peak: f64| Some(round(peak.to_degrees(), WHERE_STILL.angular).to_radians());
    Limits {
        speed: Some(round(speeds.linear, WHERE_STILL.linear)),
        acceleration: Some(round(accelerations.linear, WHERE_STILL.linear)),
        angular_speed: in_degrees(speeds.angular),
        angular_acceleration: in_degrees(accelerations.angular),
        ..Limits::default()
    }
}

fn edit_limits(ui: &mut Ui, old: Limits, usual: Limits, group: Group) -> Option<Limits> {
    let mut new = old;
    let jerk_for =
        |own: Option<f64>, usual: Option<f64>| own.or(usual).map(|limit| limit / USUAL_RAMP);
    if Part::Linear.is_in(group) {
        edit_limit(
            ui,
            "Speed",
            Field::positive("m/s"),
            &mut new.speed,
            usual.speed,
        );
        edit_limit(
            ui,
            "Acceleration",
            Field::positive("m/s²"),
            &mut new.acceleration,
            usual.acceleration,
        );
        edit_limit(
            ui,
            "Jerk",
            Field::positive("m/s³"),
            &mut new.jerk,
            jerk_for(old.acceleration, usual.acceleration),
        );
    }
    edit_limit(
        ui,
        "Angular speed",
        Field::positive("°/s").in_degrees(),
        &mut new.angular_speed,
        usual.angular_speed,
    );
    edit_limit(
        ui,
        "Angular accel.",
        Field::positive("°/s²").in_degrees(),
        &mut new.angular_acceleration,
        usual.angular_acceleration,
    );
    edit_limit(
        ui,
        "Angular jerk",
        Field::positive("°/s³").in_degrees(),
        &mut new.angular_jerk,
        jerk_for(old.angular_acceleration, usual.angular_acceleration),
    );
    (new != old).then_some(new)
}

fn edit_limit(ui: &mut Ui, label: &str, field: Field, limit: &mut Option<f64>, usual: Option<f64>) {
    ui.horizontal(|ui| {
        let switch = ui.allocate_ui(egui::vec2(SWITCH_WIDTH, 20.0), |ui| {
            ui.set_min_width(SWITCH_WIDTH);
            ui.checkbox(&mut limit.is_some(), label).changed()
        });
        if switch.inner {
            *limit = limit.xor(usual);
        }
        match *limit {
            Some(value) => {
                *limit = widgets::steady(ui, label, |ui| field.show(ui, value)).or(*limit)
            }
            None => _ = ui.weak("no limit"),
        }
    });
}
