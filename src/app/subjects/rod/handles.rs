//! The load's arrows and the clamp at the tip.

use bevy::prelude::*;

use super::state::{equilibrium, rod_mut};
use crate::app::conventions::Conventions;
use crate::app::curves::Model;
use crate::app::editing::{Settings, select};
use crate::app::handles::{
    ContextMenu, Drag, Entry, GizmoTarget, Group, Handles, Look, Movable, Placement, Reaction,
    Shape,
};
use crate::app::history::{History, edit};
use crate::app::panes::{Framing, Panes};
use crate::app::part::{Part, Parts};
use crate::app::scales::{ArrowScale, Scales};
use crate::app::theme;
use crate::lie::{Motion, Pose, Rotation, Twist};
use crate::rod::{Axes, End, Equilibrium, Rod};

/// The most that the longest load's arrow is long, as a share of the scene's radius.
const ARROW_LENGTH: f64 = 0.8;

/// The tip of an unloaded rod gives way by this share of the length that a load's arrow is drawn out to.
const GIVE: f64 = 0.5;

/// The tip's deflection is summed over so many pieces of the rod.
const PIECES: u32 = 32;

/// A drag stops where the clamp is this share of the rod's length from its base; a stretch beyond that must be typed.
const TAUT: f64 = 0.99;

/// The moment or the force.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LoadArrow(pub Part);

#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Clamp;

/// Like the other [`Scales`], it holds still during edits.
#[derive(Resource, Default)]
pub struct LoadScale {
    pub arrows: ArrowScale,
    /// The scene's radius that it was chosen for.
    radius: f64,
    /// The loads whose arrows would have the full length on that rod.
    least: Parts<f64>,
}

/// How far the tip of the straight rod moves aside under the bending `moment` at each arc length.
pub fn tip_deflection(rod: &Rod, moment: impl Fn(f64) -> f64) -> f64 {
    let bending = rod
        .base_stiffness()
        .map_or(1.0, |stiffness| stiffness.angular.yz().min());
    let piece = rod.length / f64::from(PIECES);
    let middles = (0..PIECES).map(|index| (f64::from(index) + 0.5) * piece);
    middles
        .map(|at| moment(at) * (rod.length - at) * piece / (bending * rod.scale_at(at).powi(4)))
        .sum()
}

/// How far it moves under a moment of 1 N·m on it, and under a force of 1 N.
fn tip_compliance(rod: &Rod) -> Parts<f64> {
    Parts::new(
        tip_deflection(rod, |_| 1.0),
        tip_deflection(rod, |at| rod.length - at),
    )
}

pub fn follow_the_load(
    mut scale: ResMut<LoadScale>,
    model: Res<Model>,
    scales: Res<Scales>,
    history: Res<History>,
) {
    let Some(rod) = model.scene().rod().filter(|_| !history.in_gesture()) else {
        return;
    };
    let radius = scales.extent.radius;
    // Arrows are drawn to suit the rod's stiffness, and shorter only where that would take one out of view.
    let least = tip_compliance(rod).map(|compliance| GIVE * ARROW_LENGTH * radius / compliance);
    let on_end = match rod.end {
        End::TipLoad { moment, force, .. } | End::BaseLoad { moment, force } => {
            Some(Twist::new(moment, force))
        }
        End::TipPose { .. } => equilibrium(&model).map(Equilibrium::end_wrench),
    };
    let along = rod
        .loads
        .iter()
        .map(|load| Twist::new(load.moment, load.force));
    let arrows = ArrowScale::fitted(
        least.or_largest_of(along.chain(on_end)),
        ARROW_LENGTH * radius,
    );
    if (radius, least) != (scale.radius, scale.least) || !scale.arrows.is_like(arrows) {
        *scale = LoadScale {
            arrows,
            radius,
            least,
        };
    }
}

pub fn place_load(
    mut handles: Handles<LoadArrow>,
    scene: Res<Settings>,
    model: Res<Model>,
    conventions: Res<Conventions>,
    scale: Res<LoadScale>,
) {
    const HINT: &str = "The load: F is the force, M the moment. Drag to bend the rod";
    let Some((rod, shape)) = scene.rod().zip(equilibrium(&model)) else {
        return;
    };
    let tip = shape.pose(rod.length);
    let (load, pose) = match rod.end {
        End::TipLoad {
            moment,
            force,
            axes: Axes::World,
            ..
        } => (Twist::new(moment, force), tip.translation.into()),
        End::TipLoad { moment, force, .. } => (Twist::new(moment, force), tip),
        End::BaseLoad { moment, force, .. } => (Twist::new(moment, force), rod.base),
        End::TipPose { .. } => return,
    };
    let origin = conventions.space.place(&pose);
    handles.place(Part::all_in(model.group()).iter().map(|&part| {
        let (vector, scale) = (part.of(&load), scale.arrows[part]);
        let reaction = Reaction::dragged(move |world, drag| {
            let load = part.replaced(load, drag.arrow(vector, pose.rotation, scale, 1.0));
            edit(world, "Drag a load", |draft| {
                if let Some(
                    End::TipLoad { moment, force, .. } | End::BaseLoad { moment, force, .. },
                ) = rod_mut(draft).map(|rod| &mut rod.end)
                {
                    (*moment, *force) = (load.angular, load.linear);
                }
            });
            if drag.ends {
                keep_the_load_in_view(world, drag);
            }
        })
        .with_menu(load_menu);
        let look = Look::arrow(
            origin,
            pose.rotation * vector * scale,
            part,
            Parts::new("M", "F")[part],
            HINT,
        );
        Placement {
            role: LoadArrow(part),
            owner: None,
            look,
            reaction,
        }
    }));
}

fn load_menu(world: &mut World, handle: Entity) {
    let Some(&LoadArrow(part)) = world.get(handle) else {
        return;
    };
    let scaled = |label, factor: f64| {
        Entry::new(label, move |world| {
            edit(world, "Change a load", |draft| {
                if let Some(
                    End::TipLoad { moment, force, .. } | End::BaseLoad { moment, force, .. },
                ) = rod_mut(draft).map(|rod| &mut rod.end)
                {
                    *if part == Part::Angular { moment } else { force } *= factor;
                }
            })
        })
    };
    let entries = [
        scaled("Set this arrow to zero", 0.0),
        scaled("Reverse this arrow", -1.0),
    ];
    world
        .resource_mut::<ContextMenu>()
        .add(Group::Edit, entries);
}

/// The arrows ride on the rod's tip, which may have swung out of reach.
fn keep_the_load_in_view(world: &mut World, drag: &Drag) {
    let mut arrows = world.query_filtered::<&Look, With<LoadArrow>>();
    if arrows
        .iter(world)
        .any(|look| !drag.lens.sees(look.place.translation.vector))
    {
        world.resource_mut::<Panes>().framing = Some(Framing::All);
    }
}

pub fn place_clamp(
    mut handles: Handles<Clamp>,
    mut gizmo: ResMut<GizmoTarget>,
    scene: Res<Settings>,
) {
    let Some(End::TipPose {
        position, rotation, ..
    }) = scene.rod().map(|rod| rod.end)
    else {
        return;
    };
    let pose = Pose::from_parts(position.into(), rotation);
    let on_drag = move |world: &mut World, drag: &Drag| move_clamp(world, pose, drag);
    gizmo.get_or_insert_with(|| Movable::new(pose, on_drag));
    handles.place([Placement {
        role: Clamp,
        owner: None,
        look: Look::new(
            position,
            Shape::Square,
            theme::ACCENT,
            "Drag to move the clamp · R turns it",
        ),
        // With no key selected, the gizmo comes back to the clamp.
        reaction: Reaction::dragged(on_drag).clicked(|world, _| select(world, [])),
    }]);
}

fn move_clamp(world: &mut World, start: Pose, drag: &Drag) {
    edit(world, "Move the clamp", |draft| {
        let Some(rod) = rod_mut(draft) else { return };
        let (base, from) = (rod.base.translation.vector, start.translation.vector);
        let (wanted, reach) = (
            from + drag.shift(),
            (TAUT * rod.length).max((from - base).norm()),
        );
        let position = if (wanted - base).norm() > reach {
            base + (wanted - base).cap_magnitude(reach)
        } else {
            wanted
        };
        rod.end = End::TipPose {
            position,
            rotation: Rotation::new_normalize(*(drag.turn() * start.rotation)),
        };
    });
    drag.report(world);
}
