//! The loads along the rod: adding one, its arrows, and sliding it.

use bevy::prelude::*;
use bevy_egui::egui::{Pos2, Ui};
use egui_phosphor::regular as icons;

use super::along;
use super::handles::{LoadScale, tip_deflection};
use super::state::{equilibrium, rod_mut};
use crate::app::curves::Model;
use crate::app::editing::Settings;
use crate::app::files::Opened;
use crate::app::handles::{
    ContextMenu, Entry, Group, Handles, Label, Look, Placement, Reaction, Shape,
};
use crate::app::history::edit;
use crate::app::notices::Notices;
use crate::app::panes::Lens;
use crate::app::part::{Part, Parts};
use crate::app::scales::ArrowScale;
use crate::app::viewport::{MenuOpened, ViewClicked, ViewPointer};
use crate::app::widgets::{self, Field};
use crate::app::{numbers, theme};
use crate::lie::{Motion, Rotation, Twist, Vector};
use crate::rod::{Axes, End, Load, Rod};

/// A thin rod is hit from this many points away, as a curve is.
const REACH: f32 = 7.0;

/// A new load bends the rod by about this share of its length.
const FIRST_BEND: f64 = 0.06;

/// One that is nearer to a clamp than this share of the length gets the size for there, and bends the rod less.
const LEAST_LEVER: f64 = 0.25;

/// A handle of the load with this index: one of its arrows, or the point that it acts on.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LoadHandle {
    pub index: usize,
    pub arrow: Option<Part>,
}

/// A new load for the place of the true rod that is under the pointer.
fn load_under(model: &Model, lens: &Lens, pointer: Pos2) -> Option<Load> {
    let (shape, drawn) = (equilibrium(model)?, &model.reference.drawn);
    let rod = (model.scene().rod()).filter(|_| Part::Linear.is_in(model.group()))?;
    let near = along::nearest(&drawn.times, &drawn.poses, lens, pointer)?;
    let radius = 0.5 * rod.section.width() * rod.scale_at(near.arc_length);
    let in_points = radius / lens.point_size(shape.pose(near.arc_length).translation.vector);
    (near.distance < REACH.max(in_points as f32))
        .then(|| new_load(model, lens, along::rounded(near.arc_length, rod.length)))?
}

/// The size of a force `at` this arc length that bends `rod` visibly, and gently.
fn gentle_force(rod: &Rod, at: f64) -> f64 {
    let (length, margin) = (rod.length, LEAST_LEVER * rod.length);
    let compliance = match rod.end {
        End::TipLoad { .. } => tip_deflection(rod, |place| (at.max(margin) - place).max(0.0)),
        // The wrench at the base is given, so only what lies beyond the force bends.
        End::BaseLoad { .. } => {
            tip_deflection(rod, |place| (place - at.min(length - margin)).max(0.0))
        }
        // The middle of a beam with two clamps gives 1/64 as much as the tip of one with a single clamp.
        End::TipPose { .. } => tip_deflection(rod, |place| length - place) / 64.0,
    };
    numbers::rounded(FIRST_BEND * length / compliance)
}

/// A load `at` this arc length. It pulls along the world's axis on which `lens` best shows the rod bend.
fn new_load(model: &Model, lens: &Lens, at: f64) -> Option<Load> {
    let tangent = equilibrium(model)?.pose(at).rotation * Vector::x();
    let merit = |axis: &Vector| {
        let across = axis - tangent * tangent.dot(axis);
        lens.flatten(across).length()
    };
    let axes = (0..3).map(|axis| Vector::ith(axis, 1.0));
    let axis = axes.max_by(|a, b| merit(a).total_cmp(&merit(b)))?;
    let force = Vector::zeros() - axis * gentle_force(model.scene().rod()?, at);
    Some(Load::new(at, Vector::zeros(), force))
}

/// The load that the last click added, as it was then.
#[derive(Resource)]
struct Clicked(Load);

/// The loads of a scene that is opened are meant, however like the last click's they are.
pub fn forget_the_click(_: On<Opened>, mut commands: Commands) {
    commands.remove_resource::<Clicked>();
}

/// Adds `load`, in place of the last one if that is `unused`.
fn add(world: &mut World, load: Load, unused: Option<Load>) {
    edit(world, "Add a load", |draft| {
        let Some(rod) = rod_mut(draft) else { return };
        rod.loads.pop_if(|last| Some(*last) == unused);
        rod.loads.push(load);
    });
    let rod = world.resource::<Settings>().rod();
    if rod.and_then(|rod| rod.loads.last()) == Some(&load) {
        world.resource_mut::<Notices>().tell(format!(
            "A load of {} N at {}. Drag its F or M, or slide its square along the rod.",
            numbers::short(load.force.norm()),
            numbers::length(load.at)
        ));
    }
}

fn change(world: &mut World, name: &'static str, index: usize, change: impl FnOnce(&mut Load)) {
    edit(world, name, |draft| {
        if let Some(load) = rod_mut(draft).and_then(|rod| rod.loads.get_mut(index)) {
            change(load);
        }
    });
}

/// A load that was clicked on and never changed moves to the next click, so that clicks do not pile up.
///
/// Detached keys are edited by clicks on their curve, so there the menu alone adds loads.
pub fn click(click: On<ViewClicked>, model: Res<Model>, mut commands: Commands) {
    let is_plain =
        !click.is_double && click.modifiers.is_none() && !model.scene().keys_are_listed();
    if let Some(load) = load_under(&model, &click.lens, click.at).filter(|_| is_plain) {
        commands.queue(move |world: &mut World| {
            let unused = world.get_resource::<Clicked>().map(|last| last.0);
            add(world, load, unused);
            world.insert_resource(Clicked(load));
        });
    }
}

/// What the status bar says over a curve.
pub fn hint(mut pointer: ResMut<ViewPointer>, model: Res<Model>) {
    if pointer.hovered.is_none() && pointer.hint.is_some() && !model.scene().keys_are_listed() {
        pointer.hint = Some("Click the rod to add a load · Ctrl-click inserts a key");
    }
}

pub fn menu_of_view(opened: On<MenuOpened>, model: Res<Model>, mut menu: ResMut<ContextMenu>) {
    let entry = |load| Entry::new("Add a load here", move |world| add(world, load, None));
    menu.add(
        Group::Own,
        load_under(&model, &opened.lens, opened.at).map(entry),
    );
}

fn menu(world: &mut World, handle: Entity) {
    let Some(&LoadHandle { index, arrow }) = world.get(handle) else {
        return;
    };
    let scaled = |label, factor: f64| {
        arrow.map(|part| {
            Entry::new(label, move |world| {
                change(world, "Change a load", index, |load| match part {
                    Part::Angular => load.moment *= factor,
                    Part::Linear => load.force *= factor,
                })
            })
        })
    };
    let remove = Entry::new("Remove the load", move |world| {
        edit(world, "Remove a load", |draft| {
            if let Some(rod) = rod_mut(draft).filter(|rod| index < rod.loads.len()) {
                rod.loads.remove(index);
            }
        })
    });
    let entries = [
        scaled("Set this arrow to zero", 0.0),
        scaled("Reverse this arrow", -1.0),
        Some(remove),
    ];
    let mut menu = world.resource_mut::<ContextMenu>();
    menu.add(Group::Edit, entries.into_iter().flatten());
}

pub fn place(
    mut handles: Handles<LoadHandle>,
    scene: Res<Settings>,
    model: Res<Model>,
    scale: Res<LoadScale>,
) {
    const ARROW_HINT: &str =
        "A load: F is the force, M the moment. Drag to bend the rod · right-click for more";
    const POINT_HINT: &str = "Drag to slide the load along the rod · right-click to remove it";
    let Some((rod, shape)) =
        (scene.rod().zip(equilibrium(&model))).filter(|_| Part::Linear.is_in(model.group()))
    else {
        return;
    };
    let mut wanted = Vec::new();
    for (index, load) in rod.loads.iter().enumerate() {
        let (section, length) = (shape.pose(load.at), rod.length);
        let mut want = |arrow, look, reaction: Reaction| {
            wanted.push(Placement {
                role: LoadHandle { index, arrow },
                owner: None,
                look,
                reaction: reaction.with_menu(menu),
            })
        };
        let (origin, axes) = (
            section.translation.vector,
            axes_of(load.axes, section.rotation),
        );
        for part in [Part::Angular, Part::Linear] {
            let (vector, scale) = (
                part.of(&Twist::new(load.moment, load.force)),
                scale.arrows[part],
            );
            let symbol = Parts::new("M", "F")[part];
            let look = Look::arrow(origin, axes * vector * scale, part, symbol, ARROW_HINT);
            let reaction = Reaction::dragged(move |world, drag| {
                let dragged = drag.arrow(vector, axes, scale, 1.0);
                change(world, "Drag a load", index, |load| match part {
                    Part::Angular => load.moment = dragged,
                    Part::Linear => load.force = dragged,
                })
            });
            want(Some(part), look, reaction);
        }
        // The rod moves as the load does, so the pointer is followed on the shape that the drag began with.
        let drawn = model.reference.drawn.clone();
        let slide = Reaction::dragged(move |world, drag| {
            if let Some(near) = along::nearest(&drawn.times, &drawn.poses, &drag.lens, drag.pointer)
            {
                let at = along::rounded(near.arc_length, length);
                change(world, "Slide a load", index, |load| load.at = at);
                let words = format!("Load {} is at {}", index + 1, numbers::length(at));
                world.resource_mut::<Notices>().tell(words);
            }
        });
        let look = Look {
            label: Label::OnHover(format!("Load {}", index + 1)),
            ..Look::new(origin, Shape::Square, theme::LINEAR, POINT_HINT)
        };
        want(None, look, slide);
    }
    handles.place(wanted);
}

/// The turn from a load's own axes to the world's, on a section with this `rotation`.
fn axes_of(axes: Axes, rotation: Rotation) -> Rotation {
    match axes {
        Axes::World => Rotation::identity(),
        Axes::Tip => rotation,
    }
}

/// The loads' exact values. `rotation_at` gives that of the section at an arc length.
pub fn rows(ui: &mut Ui, rod: &mut Rod, rotation_at: impl Fn(f64) -> Rotation, scale: ArrowScale) {
    let (pace, mut removed) = (rod.length / 400.0, None);
    for (index, load) in rod.loads.iter_mut().enumerate() {
        widgets::steady(ui, index, |ui| {
            widgets::row(ui, &format!("Load {} at", index + 1), |ui| {
                let field = Field::new("m", pace).within(0.0..=rod.length);
                let width = ui.available_width() - BUTTON_ROOM;
                load.at = field.sized(ui, load.at, width, "m").unwrap_or(load.at);
                if ui
                    .button(icons::TRASH)
                    .on_hover_text("Remove the load")
                    .clicked()
                {
                    removed = Some(index);
                }
            });
            let (old, section) = (load.axes, rotation_at(load.at));
            let kinds = [
                (Axes::World, "Fixed in the world"),
                (Axes::Tip, "Turns with the rod"),
            ];
            widgets::choice_row(ui, "Direction", &mut load.axes, &kinds);
            if load.axes != old {
                let turn = axes_of(load.axes, section).inverse() * axes_of(old, section);
                (load.moment, load.force) = (turn * load.moment, turn * load.force);
            }
            load.force = Field::new("N", pace / scale.linear)
                .vector(ui, "Force", load.force)
                .unwrap_or(load.force);
            load.moment = Field::new("N·m", pace / scale.angular)
                .vector(ui, "Moment", load.moment)
                .unwrap_or(load.moment);
            ui.add_space(4.0);
        });
    }
    if let Some(index) = removed {
        rod.loads.remove(index);
    }
}

/// The points that a row leaves for a button with an icon.
pub const BUTTON_ROOM: f32 = 34.0;
