//! The panel's rows for each joint: where it is, where it starts, and its limits.

use bevy_egui::egui::{self, Align, Layout, RichText, Ui};

use super::state::{Unit, as_a_start};
use crate::app::widgets::{self, Field};
use crate::app::{numbers, theme};
use crate::robot::{Arm, ENDLESS, Joint, Robot};
use crate::scene::view::{PlotKind, View};

/// A new limit of speed, in radians or metres a second. One of acceleration reaches the speed in half a second, and
/// one of jerk reaches that in a tenth: each is so many times the one before.
const USUAL_FACTORS: [f64; 3] = [1.0, 2.0, 10.0];

const RATES: [&str; 3] = ["Speed, in place of the URDF's", "Acceleration", "Jerk"];

fn short_name(joint: usize) -> RichText {
    RichText::new(format!("J{}", joint + 1)).color(theme::rgb(theme::joint_colour(joint)))
}

/// Each joint's name and position. A click on one plots it alone.
pub fn positions(ui: &mut Ui, arm: &Arm, positions: &[f64], view: &mut View) {
    for (index, (joint, &position)) in arm.joints().iter().zip(positions).enumerate() {
        let unit = Unit::of(joint);
        let is_plotted = view.joint == Some(index) && view.plot == PlotKind::Joints;
        let name = |ui: &mut Ui| {
            ui.label(short_name(index));
            ui.add(egui::Button::selectable(is_plotted, joint.name.as_str()).truncate())
        };
        let row = ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.label(unit.spell(position));
                ui.with_layout(Layout::left_to_right(Align::Center), name)
                    .inner
            })
        });
        let range = match [*joint.range.start(), *joint.range.end()] {
            [low, high] if high - low < ENDLESS => {
                format!("From {} to {}", unit.spell(low), unit.spell(high))
            }
            _ => "Moves without end".to_owned(),
        };
        let hint = format!("{range}. Click to plot this joint alone, for all methods.");
        if row.inner.inner.on_hover_text(hint).clicked() {
            (view.joint, view.plot) = ((!is_plotted).then_some(index), PlotKind::Joints);
        }
    }
}

/// The field for a joint's position or for one of its derivatives.
fn field(joint: &Joint, order: usize) -> Field {
    let units = if joint.slides {
        ["mm", "mm/s", "mm/s²", "mm/s³"]
    } else {
        ["°", "°/s", "°/s²", "°/s³"]
    };
    let field = match order {
        0 => Field::new(units[0], 1.0),
        _ => Field::positive(units[order]),
    };
    field.scaled(Unit::of(joint).factor)
}

/// A field for each joint, and the new values if one was changed.
fn fields(ui: &mut Ui, arm: &Arm, order: usize, mut values: Vec<f64>) -> Option<Vec<f64>> {
    let mut changed = false;
    for (index, (joint, value)) in arm.joints().iter().zip(&mut values).enumerate() {
        let row = |ui: &mut Ui| field(joint, order).row(ui, &format!("J{}", index + 1), *value);
        if let Some(new) = widgets::steady(ui, (order, index), row) {
            (*value, changed) = (new, true);
        }
    }
    changed.then_some(values)
}

/// The joints near which the first key is solved, which are those `solved` until the robot has its own.
pub fn start(ui: &mut Ui, arm: &Arm, solved: &[f64], robot: &mut Robot) {
    let shown = if robot.start.is_empty() {
        as_a_start(solved)
    } else {
        robot.start.clone()
    };
    if let Some(start) = fields(ui, arm, 0, shown) {
        robot.start = start;
    }
}

/// The joint's limit on its speed (`rate` is 0), its acceleration or its jerk, or else a guess at that.
fn usual(joint: &Joint, rate: usize) -> f64 {
    joint.rate_limits()[rate].unwrap_or_else(|| guess(joint, rate))
}

fn guess(joint: &Joint, rate: usize) -> f64 {
    let below = rate.checked_sub(1).map_or(1.0, |lower| usual(joint, lower));
    let shown = Unit::of(joint).factor;
    numbers::rounded(USUAL_FACTORS[rate] * below * shown) / shown
}

/// Whether a joint's limit on this `rate` is still the one that the panel filled in.
fn has_a_guess(arm: &Arm, limits: &[f64], rate: usize) -> bool {
    let mut both = arm.joints().iter().zip(limits);
    both.any(|(joint, &limit)| limit == guess(joint, rate))
}

pub fn has_guesses(arm: &Arm) -> bool {
    let Robot {
        joint_speed,
        joint_acceleration,
        joint_jerk,
        ..
    } = &arm.robot;
    let mut lists = [joint_speed, joint_acceleration, joint_jerk]
        .into_iter()
        .enumerate();
    lists.any(|(rate, list)| has_a_guess(arm, list, rate))
}

fn speeds_of_the_urdf(ui: &mut Ui, arm: &Arm) {
    let speed = |joint: &Joint| match joint.rate_limits()[0] {
        Some(limit) => format!("{}/s", Unit::of(joint).spell(limit)),
        None => "none".to_owned(),
    };
    let speeds: Vec<_> = arm.joints().iter().map(speed).collect();
    widgets::note(
        ui,
        format!("The URDF's are {}.", speeds.join(", ")),
        theme::FAINT,
    );
}

pub fn limits(ui: &mut Ui, arm: &Arm, robot: &mut Robot) {
    let lists = [
        &mut robot.joint_speed,
        &mut robot.joint_acceleration,
        &mut robot.joint_jerk,
    ];
    for (rate, list) in lists.into_iter().enumerate() {
        if ui.checkbox(&mut !list.is_empty(), RATES[rate]).changed() {
            *list = match list.is_empty() {
                true => arm
                    .joints()
                    .iter()
                    .map(|joint| usual(joint, rate))
                    .collect(),
                false => Vec::new(),
            };
        } else if let Some(new) = fields(ui, arm, rate + 1, list.clone()) {
            *list = new;
        }
        if rate == 0 && list.is_empty() {
            speeds_of_the_urdf(ui, arm);
        } else if has_a_guess(arm, list, rate) {
            let text = "These start as guesses, since the URDF does not give them. Enter all your robot's own.";
            widgets::note(ui, text, theme::WARNING);
        }
    }
}
