//! The arm's panel: what is amiss and what would cure it, the joints, the base, the tool and the limits.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use egui_phosphor::regular as icons;

use super::adding::ADD_ARM;
use super::failures::reason;
use super::meshes::{LinkMeshes, StandIns};
use super::state::{arm_of, joints_of, positions_at};
use super::{joint_rows, starting};
use crate::app::editor::Editor;
use crate::app::layout::RegionUi;
use crate::app::widgets::{self, Field};
use crate::app::wording::quoted;
use crate::app::{numbers, theme};
use crate::lie::{Pose, convert};
use crate::robot::{Arm, JointCurve, JointMotion, JointWarning, Robot};
use crate::spline::Timing;

/// So many of the meshes that are missing are named.
const MOST_CAUSES: usize = 8;

/// The warnings on the active method's joints, which take a moment to find.
#[derive(Default)]
pub struct Warnings {
    /// The curves' generation that they are of.
    generation: Option<u64>,
    found: Vec<JointWarning>,
}

pub fn show(
    mut ui: ResMut<RegionUi>,
    mut editor: Editor,
    meshes: Res<LinkMeshes>,
    mut warnings: Local<Warnings>,
) {
    let Some(old) = editor.scene.robot.clone() else {
        return;
    };
    let document = editor.curves.model.document.clone();
    let arm = arm_of(&editor.curves.model).and(document.try_arm().ok().flatten());
    let joints = editor
        .curves
        .track(0)
        .and_then(|track| track.joints.clone());
    widgets::section(&mut ui, "Arm", |ui| {
        heading(ui, &editor, &old, arm);
        let Some(arm) = arm else {
            if document.try_arm().is_ok() {
                widgets::note(ui, "An arm needs a group with positions.", theme::WARNING);
            }
            return;
        };
        let mut robot = old.clone();
        if let Some(joints) = &joints {
            widgets::steady(ui, "remarks", |ui| {
                failure(ui, &editor, joints);
                say_warnings(ui, &editor, &mut warnings);
            });
            ways(ui, &editor, joints);
        }
        tip(ui, arm, &mut robot);
        ui.checkbox(&mut robot.free_spin, "The tool may spin")
            .on_hover_text(
                "The turn about the tool's z axis does not matter, as for a drill or a torch",
            );
        if let Some(joints) = &joints {
            let positions = positions_at(joints, editor.playback.time);
            folded(ui, "Joints", true, |ui| {
                joint_rows::positions(ui, arm, &positions, &mut editor.view)
            });
            folded(ui, "Start near", false, |ui| {
                joint_rows::start(ui, arm, &joints.start(), &mut robot)
            });
        }
        folded(ui, "Joint limits", false, |ui| {
            joint_rows::limits(ui, arm, &mut robot)
        });
        let pace = editor.scales.pace();
        folded(ui, "Base", false, |ui| pose(ui, &mut robot.base, pace));
        folded(ui, "Tool, in the tip link", false, |ui| {
            pose(ui, &mut robot.tool, pace)
        });
        stand_ins(ui, &meshes.stand_ins);
        if robot != old {
            editor.edit("Change the arm", |draft| draft.scene.robot = Some(robot));
        }
    });
}

fn folded(ui: &mut Ui, title: &str, starts_open: bool, contents: impl FnOnce(&mut Ui)) {
    let header = egui::CollapsingHeader::new(title).default_open(starts_open);
    widgets::steady(ui, title, |ui| header.show_unindented(ui, contents));
}

fn heading(ui: &mut Ui, editor: &Editor, robot: &Robot, arm: Option<&Arm>) {
    let file = robot.urdf.file_name().unwrap_or_default().to_string_lossy();
    let name = arm.map(|arm| arm.description.name.as_str());
    let name = name.filter(|name| !name.is_empty()).unwrap_or(&file);
    ui.horizontal(|ui| {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if ui
                .button(icons::TRASH)
                .on_hover_text("Remove the arm")
                .clicked()
            {
                editor.edit("Remove the arm", |draft| draft.scene.robot = None);
            }
            let other = ui.button(icons::FOLDER_OPEN);
            if other.on_hover_text("Use another URDF…").clicked() {
                editor.run(&ADD_ARM);
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(egui::Label::new(name).truncate())
                    .on_hover_text(robot.urdf.display().to_string());
            });
        });
    });
}

/// The first stretch that the arm cannot follow, and what may cure it.
fn failure(ui: &mut Ui, editor: &Editor, joints: &JointCurve) {
    let Some(failure) = joints.failures().first() else {
        return;
    };
    let text = format!(
        "{} The arm cannot follow at {} s. {}.",
        icons::WARNING,
        numbers::significant(editor.curves.real_time(failure.time), 3),
        reason(joints.arm(), &failure.obstacle)
    );
    widgets::note(ui, text, theme::FAILURE);
    let gets_going = failure.time > joints.curve().knots()[0];
    ui.horizontal_wrapped(|ui| {
        let mut offer = |label: &str, hint: &str, cure: fn(&mut World, JointCurve)| {
            if ui.button(label).on_hover_text(hint).clicked() {
                let joints = joints.clone();
                editor.later(move |world| cure(world, joints));
            }
        };
        if gets_going {
            offer(
                "Try other ways",
                "Look for a way of reaching the first key from which the arm follows the whole curve",
                starting::find_a_way_that_follows,
            );
        } else {
            offer(
                starting::PICK_AND_PLACE,
                "Replace the keys by a motion in front of the arm",
                |world, joints| starting::pick_and_place(world, joints.arm().clone()),
            );
        }
        offer(
            starting::FIT,
            "Move, shrink and turn all keys until the arm can follow them",
            |world, joints| starting::fit_the_keys(world, joints.arm().clone()),
        );
    });
}

fn say_warnings(ui: &mut Ui, editor: &Editor, warnings: &mut Warnings) {
    let model = &editor.curves.model;
    let is_settled = model.is_current && !editor.history.in_gesture();
    if is_settled && warnings.generation.replace(model.generation) != Some(model.generation) {
        let motion = editor
            .curves
            .track(0)
            .and_then(|track| JointMotion::new(track.joints.clone()?, track.motion.clone()?).ok());
        warnings.found = motion.map(|motion| motion.warnings()).unwrap_or_default();
    }
    let active = editor.curves.track(0).and_then(joints_of);
    let Some(joints) = active.filter(|joints| joints.failures().is_empty()) else {
        return;
    };
    for warning in &warnings.found {
        let text = widgets::capitalised(&warning.to_string());
        widgets::note(ui, format!("{} {text}.", icons::WARNING), theme::WARNING);
    }
    let is_too_fast = |warning: &JointWarning| matches!(warning, JointWarning::OverLimit { .. });
    if let Timing::Fastest(limits) = editor.scene.timing {
        if joint_rows::has_guesses(joints.arm()) {
            let text = "The timing may rest on guessed limits. Check them under Joint limits.";
            widgets::note(ui, text, theme::WARNING);
        }
        if joints.arm().accelerates_at_once(&limits) {
            let text = "The URDF has no limits of acceleration, so the joints change speed at once. Give them some under Joint limits.";
            widgets::note(ui, text, theme::WARNING);
        } else if joints.arm().accelerates_at_once(&default()) {
            let text = "The limits under Timing are the tool's. Nothing limits the joints' acceleration until you give that under Joint limits.";
            widgets::note(ui, text, theme::WARNING);
        } else if (joints.arm().joints().iter()).all(|joint| joint.rate_limits()[1].is_none()) {
            let text = "The joints' jerk is limited, but not their acceleration. Give that too under Joint limits.";
            widgets::note(ui, text, theme::WARNING);
        }
    } else if warnings.found.iter().any(is_too_fast)
        && ui.button("Keep the limits with Fastest").clicked()
    {
        editor.edit("Change the timing", |draft| {
            draft.scene.timing = Timing::Fastest(default())
        });
    }
}

fn ways(ui: &mut Ui, editor: &Editor, joints: &JointCurve) {
    let options = [
        (
            -1,
            icons::CARET_LEFT,
            "The previous way to reach the first key",
        ),
        (1, icons::CARET_RIGHT, "The next way to reach the first key"),
    ];
    if let Some(steps) = widgets::row(ui, "Other ways", |ui| widgets::segments(ui, 0, &options)) {
        let joints = joints.clone();
        editor.later(move |world| starting::step_through_ways(world, joints, steps));
    }
}

/// A list of the links that could be the tip. The numbers for each joint are kept as far as the new chain has them.
fn tip(ui: &mut Ui, arm: &Arm, robot: &mut Robot) {
    let description = &arm.description;
    let options: Vec<_> = (description.links.iter().enumerate())
        .filter_map(|(index, link)| Some((link.name.as_str(), arm.joints_to(index)?)))
        .map(|(name, joints)| ((name, joints), name))
        .collect();
    let current = (arm.tip(), arm.links.clone());
    if let Some((tip, joints)) =
        widgets::row(ui, "Tip link", |ui| widgets::choice(ui, &current, &options))
    {
        robot.tip = Some(tip.to_owned());
        let kept = if arm.links.starts_with(&joints) {
            joints.len()
        } else {
            0
        };
        let lists = [
            &mut robot.start,
            &mut robot.joint_speed,
            &mut robot.joint_acceleration,
            &mut robot.joint_jerk,
        ];
        lists.into_iter().for_each(|list| list.truncate(kept));
    }
}

fn pose(ui: &mut Ui, pose: &mut Pose, pace: f64) {
    if let Some(position) = Field::new("m", pace).vector(ui, "Position", pose.translation.vector) {
        pose.translation.vector = position;
    }
    let angles = convert::to_roll_pitch_yaw_degrees(&pose.rotation);
    if let Some(angles) = Field::new("°", 0.5).vector(ui, "Roll, pitch, yaw", angles) {
        pose.rotation = convert::from_roll_pitch_yaw_degrees(angles);
    }
}

fn stand_ins(ui: &mut Ui, stand_ins: &StandIns) {
    let kinds = [
        (stand_ins.by_collision, "by collision shapes"),
        (stand_ins.plain, "plain"),
    ];
    let drawn: Vec<_> = (kinds.iter().filter(|(count, _)| *count > 0))
        .map(|(count, how)| match count {
            1 => format!("1 link is drawn {how}"),
            _ => format!("{count} links are drawn {how}"),
        })
        .collect();
    if !drawn.is_empty() {
        let text = format!("Meshes are missing: {}.", drawn.join(", and "));
        let causes = &stand_ins.causes[..stand_ins.causes.len().min(MOST_CAUSES)];
        let note = ui.scope(|ui| widgets::note(ui, text, theme::FAINT));
        note.response.on_hover_text(quoted(causes.join("\n")));
    }
}
