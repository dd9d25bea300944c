//! The selected keys, as numbers.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, Ui};
use egui_phosphor::regular as icons;

use super::actions::{ADD, CLOSE_LOOP, DELETE, DUPLICATE};
use super::euler::{set_typed_angles, shown_angles};
use super::pacing;
use super::retiming::{RETIMED, own_time_label};
use super::style::{KeyStyle, Quantity};
use crate::app::editing::{KeyRef, ViewSettings};
use crate::app::editor::Editor;
use crate::app::layout::RegionUi;
use crate::app::part::Part;
use crate::app::playback::RealTime;
use crate::app::plots::{axes_of, choose_axes};
use crate::app::scales::ArrowScale;
use crate::app::widgets::{self, Field};
use crate::app::wording::readable;
use crate::app::{numbers, theme};
use crate::lie::{Jet, Rotation, Twist, Vector, convert, rotation};
use crate::spline::{Key, Turns, Velocity};

/// The most whole turns that can be typed.
const MOST_TURNS: f64 = 1e3;

/// A step of fewer radians has no axis for extra turns to take.
const NO_AXIS: f64 = 1e-6;

#[derive(Clone, Copy, Default, PartialEq)]
enum Notation {
    #[default]
    Euler,
    Quaternion,
    RotationVector,
}

pub fn loop_controls(mut ui: ResMut<RegionUi>, editor: Editor) {
    let period = editor.scene.period;
    ui.horizontal(|ui| {
        if ui
            .checkbox(&mut period.is_some(), "Closed loop")
            .on_hover_text("The curve returns to the first key (L)")
            .changed()
        {
            editor.run(&CLOSE_LOOP);
        }
        let unit = if RealTime::of(&editor.curves).is_retimed() {
            "s of path"
        } else {
            "s a lap"
        };
        let typed = period.and_then(|period| Field::positive(unit).show(ui, period));
        if let Some((new, old)) = typed.zip(period) {
            editor.edit("Change the period", move |draft| {
                // Keys that follow a reference have its times.
                if draft.scene.keys_are_listed() {
                    draft.scale_times(new / old);
                }
                draft.set_period(new)
            });
        }
    });
}

pub fn show(mut ui: ResMut<RegionUi>, editor: Editor, style: Res<KeyStyle>) {
    let (selected, count) = (editor.keys.selected(), editor.keys.len());
    let title = match selected[..] {
        [] if style.locked.is_some() => return,
        [] if count == 1 => "1 key".to_owned(),
        [] => format!("{count} keys"),
        [key] => format!("Key {} of {count}", key.index + 1),
        _ => format!("{} of {count} keys", selected.len()),
    };
    ui.horizontal(|ui| {
        ui.label(RichText::new(title).font(theme::strong(13.5)));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (action, icon) in [
                (&DELETE, icons::TRASH),
                (&DUPLICATE, icons::COPY),
                (&ADD, icons::PLUS),
            ] {
                editor.button(ui, action, icon);
            }
        });
    });
    match selected[..] {
        [] => widgets::note(
            &mut ui,
            "Click a key in the viewport or on the timeline to edit it. Ctrl-drag selects several.",
            theme::FAINT,
        ),
        [key] => widgets::steady(&mut ui, key.entity, |ui| one_key(ui, &editor, &style, key)),
        _ => several_keys(&mut ui, &editor, &style, &selected),
    }
    ui.add_space(10.0);
}

fn edit_key(
    editor: &Editor,
    name: &'static str,
    KeyRef { entity, .. }: KeyRef,
    change: impl FnOnce(&mut Key) + Send + 'static,
) {
    editor.edit(name, move |draft| draft.key_mut(entity).map_or((), change));
}

/// The fields of a position, where keys have one.
fn position(ui: &mut Ui, editor: &Editor, caption: &str, value: Vector) -> Option<Vector> {
    editor
        .curves
        .conventions
        .space
        .poses_travel()
        .then(|| Field::new("m", editor.scales.pace()).vector(ui, caption, value))?
}

fn one_key(ui: &mut Ui, editor: &Editor, style: &KeyStyle, key: KeyRef) {
    let (curves, words) = (&editor.curves, &editor.curves.conventions.words);
    let clock = RealTime::of(curves);
    if clock.is_retimed() {
        let reached = numbers::significant(clock.at(key.key.time), 4);
        widgets::row(ui, "Reached at", |ui| {
            ui.label(format!("{reached} {}", words.unit))
                .on_hover_text(RETIMED)
        });
    }
    if let Some(time) = Field::new(words.unit, editor.keys.duration().max(1e-3) / 1000.0).row(
        ui,
        own_time_label(curves),
        key.key.time,
    ) {
        edit_key(editor, "Change a key's time", key, move |key| {
            key.time = time
        });
    }
    pacing::rows(ui, editor, &[key]);
    if let Some(position) = position(ui, editor, "Position", key.key.pose.translation.vector) {
        edit_key(editor, "Move keys", key, move |key| {
            key.pose.translation.vector = position
        });
    }
    orientation(ui, editor, key);
    if key.index > 0 || editor.scene.period.is_some() {
        extra_turns(ui, editor, key);
    }
    ui.add_space(4.0);
    velocity_rule(ui, editor, style, &[key]);
    if let Some(axes) = widgets::row(ui, "Twists in", |ui| choose_axes(ui, editor.view.twists)) {
        editor.later(move |world| world.resource_mut::<ViewSettings>().twists = axes);
    }
    let (entity, twist) = (key.entity, curves.twist_at(key).unwrap_or_default());
    if let Some([twist]) = twist_fields(
        ui,
        editor,
        key,
        [twist],
        style.velocity,
        editor.scales.velocity,
    ) {
        editor.edit("Pin a velocity", move |draft| {
            draft.set_velocity(entity, Velocity::Pinned(twist))
        });
    }
    if clock.is_retimed() {
        let text = "These and the arrows only shape the path, on its own time. The timing sets the real speed, which the plots show.";
        widgets::note(ui, text, theme::FAINT);
    }
    if curves.use_acceleration_at(key) || curves.pinned_acceleration(key).is_some() {
        ui.add_space(4.0);
        acceleration(ui, editor, style.acceleration, key);
    }
    let mut said = Vec::new();
    for warning in curves
        .tracks()
        .flat_map(|track| track.warnings())
        .filter(|warning| !warning.is_about_rates() && warning.key() == key.index)
    {
        if !said.contains(&warning) {
            said.push(warning);
            widgets::note(
                ui,
                format!(
                    "{} {}.",
                    icons::WARNING,
                    widgets::capitalised(&readable(warning.statement()))
                ),
                theme::WARNING,
            );
        }
    }
}

fn extra_turns(ui: &mut Ui, editor: &Editor, key: KeyRef) {
    let turns = key.key.turns;
    let field = Field::new("", 0.02).within(-MOST_TURNS..=MOST_TURNS);
    let Some(count) = field.row(
        ui,
        "Extra turns",
        turns.map_or(0, |turns| turns.count).into(),
    ) else {
        return;
    };
    let previous = editor
        .keys
        .get((key.index + editor.keys.len() - 1) % editor.keys.len())
        .unwrap_or(key);
    let step = rotation::log(&(previous.key.pose.rotation.inverse() * key.key.pose.rotation))
        .try_normalize(NO_AXIS);
    let (count, axis) = (
        count.round() as i32,
        turns
            .map(|turns| turns.axis)
            .or(step)
            .unwrap_or(Vector::z()),
    );
    edit_key(editor, "Change the turns", key, move |key| {
        key.turns = (count != 0).then_some(Turns::new(count, axis))
    });
}

fn orientation(ui: &mut Ui, editor: &Editor, key: KeyRef) {
    let (own, id) = (key.key.pose.rotation, egui::Id::new("rotation notation"));
    let mut notation = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let notations = [
        (Notation::Euler, "Roll, pitch, yaw (°)"),
        (Notation::Quaternion, "Quaternion x y z w"),
        (Notation::RotationVector, "Rotation vector (rad)"),
    ];
    widgets::choice_row(ui, "Rotation", &mut notation, &notations);
    ui.data_mut(|data| data.insert_temp(id, notation));

    let typed = match notation {
        Notation::Euler => {
            let before = key
                .index
                .checked_sub(1)
                .and_then(|index| editor.keys.get(index))
                .map(|before| *before.key);
            let field = Field::new("°", 0.5).within(-360.0 * MOST_TURNS..=360.0 * MOST_TURNS);
            if let Some(angles) = field.vector(ui, "", shown_angles(key.key, before.as_ref())) {
                edit_key(editor, "Turn keys", key, move |key| {
                    set_typed_angles(key, before.as_ref(), angles)
                });
            }
            None
        }
        Notation::Quaternion => quaternion(ui, own),
        Notation::RotationVector => Field::new("", 0.01)
            .taking("rad")
            .vector(ui, "", rotation::log(&own))
            .map(Rotation::from_scaled_axis),
    };
    if let Some(rotation) = typed {
        edit_key(editor, "Turn keys", key, move |key| {
            key.pose.rotation = rotation
        });
    }
}

/// The four numbers stay as typed for as long as they are the key's rotation, so that they can be entered one by one.
fn quaternion(ui: &mut Ui, own: Rotation) -> Option<Rotation> {
    let id = ui.id().with("typed quaternion");
    let typed = ui
        .data(|data| data.get_temp::<([f64; 4], Rotation)>(id))
        .filter(|(_, meant)| *meant == own);
    let numbers @ [x, y, z, w] = Field::new("", 0.005).several(
        ui,
        "",
        typed.map_or(own.coords.into(), |(numbers, _)| numbers),
    )?;
    let rotation = convert::from_quaternion(x, y, z, w).ok();
    ui.data_mut(|data| data.insert_temp(id, (numbers, rotation.unwrap_or(own))));
    rotation
}

fn velocity_rule(ui: &mut Ui, editor: &Editor, style: &KeyStyle, selected: &[KeyRef]) {
    const PINNED: Velocity = Velocity::Pinned(Twist::ZERO);
    let mut rules = selected.iter().map(|key| {
        if key.key.velocity.pinned().is_some() {
            PINNED
        } else {
            key.key.velocity
        }
    });
    let common = rules
        .next()
        .filter(|first| rules.all(|other| other == *first));
    let options = [
        (Some(Velocity::Automatic), "Automatic"),
        (Some(PINNED), "Pinned"),
        (Some(Velocity::Stop), "Stop"),
        (Some(Velocity::CatmullRom), "Catmull-Rom"),
        (Some(Velocity::NoOvershoot), "No overshoot"),
    ];
    let Some(chosen) = widgets::row(ui, style.velocity.name, |ui| {
        widgets::choice(ui, &common, &options)
    })
    .flatten() else {
        return;
    };
    let rule = |&key: &KeyRef| {
        if chosen == PINNED {
            Velocity::Pinned(editor.curves.twist_at(key).unwrap_or_default())
        } else {
            chosen
        }
    };
    let rules: Vec<_> = selected.iter().map(rule).collect();
    editor.edit("Change the velocity", move |draft| {
        draft
            .selected_mut()
            .zip(rules)
            .for_each(|(key, rule)| key.velocity = rule)
    });
}

fn acceleration(ui: &mut Ui, editor: &Editor, quantity: Quantity, key: KeyRef) {
    let (entity, pinned) = (key.entity, editor.curves.pinned_acceleration(key));
    let shown = pinned
        .or(editor.curves.model.accelerations.get(&key.index).copied())
        .unwrap_or_default();
    if let Some(pin) = widgets::row(ui, quantity.name, |ui| {
        widgets::choice(
            ui,
            &pinned.is_some(),
            &[(false, "Automatic"), (true, "Pinned")],
        )
    }) {
        editor.edit("Change the acceleration", move |draft| {
            draft.set_acceleration(entity, pin.then_some(shown))
        });
    }
    let jet = [editor.curves.twist_at(key).unwrap_or_default(), shown];
    if let Some([_, twist]) =
        twist_fields(ui, editor, key, jet, quantity, editor.scales.acceleration)
    {
        editor.edit("Pin an acceleration", move |draft| {
            draft.set_acceleration(entity, Some(twist))
        });
    }
}

/// The fields of the last entry of the key's twist `jet`, in the view's axes; and the jet with what was typed.
fn twist_fields<const N: usize>(
    ui: &mut Ui,
    editor: &Editor,
    key: KeyRef,
    jet: [Twist; N],
    Quantity { units, .. }: Quantity,
    scale: ArrowScale,
) -> Option<[Twist; N]> {
    let (group, axes, pose) = (editor.scene.group, editor.view.twists, key.key.pose);
    let mut shown = axes.map_or(jet, |axes| {
        axes.express(
            group,
            &Jet {
                value: pose,
                derivatives: jet,
            },
        )
    });
    let twist = shown.last_mut()?;
    let caption = |name, part| {
        format!(
            "{name}, in {}",
            axes_of(part, group, axes).label().to_lowercase()
        )
    };
    let moving = Field::new(units.linear, editor.scales.pace() / scale.linear);
    let linear = Part::Linear
        .is_in(group)
        .then(|| moving.vector(ui, &caption("Linear", Part::Linear), twist.linear))
        .flatten();
    let turning = Field::new(
        units.angular,
        (editor.scales.pace() / scale.angular).to_degrees(),
    )
    .in_degrees();
    let angular = turning.vector(ui, &caption("Angular", Part::Angular), twist.angular);
    linear.or(angular)?;
    *twist = Twist::new(
        angular.unwrap_or(twist.angular),
        linear.unwrap_or(twist.linear),
    );
    Some(axes.map_or(shown, |axes| axes.to_group(group, &pose, &shown)))
}

fn several_keys(ui: &mut Ui, editor: &Editor, style: &KeyStyle, selected: &[KeyRef]) {
    let centre = selected
        .iter()
        .map(|key| key.key.pose.translation.vector)
        .sum::<Vector>()
        / selected.len() as f64;
    if let Some(moved) = position(ui, editor, "Centre", centre) {
        editor.edit("Move keys", move |draft| {
            draft.move_selected(centre, Rotation::identity(), moved - centre)
        });
    }
    velocity_rule(ui, editor, style, selected);
    pacing::rows(ui, editor, selected);
}
