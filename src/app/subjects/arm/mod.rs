//! A robot's arm, which follows the curves with its tool.

mod adding;
mod base;
mod drawing;
mod failures;
mod joint_rows;
mod meshes;
mod panel;
mod plots;
mod starting;
mod state;

use bevy::prelude::*;

use self::state::{arm_of, has_a_robot, joints_of};
#[cfg(test)]
pub use self::{base::Base, meshes::LinkMeshes};
use super::body::{Bodies, BodyStyle};
use crate::app::actions::{AddActions, Section};
use crate::app::conventions::Conventions;
use crate::app::curves::{Model, Track};
use crate::app::draw::DrawStep;
use crate::app::extent::Extent;
use crate::app::files::{DropTargets, ExportStyle};
use crate::app::handles::PlaceHandles;
use crate::app::layout::{Region, Slot};
use crate::app::plots::Bands;
use crate::app::stage::Stage;
use crate::app::viewport::OverlayLayer;

/// A view leaves room for links that are this share of the arm's radius thick.
const THICKNESS: f64 = 0.3;

/// The samples a second that an arm's controller usually takes.
const CONTROL_RATE: f64 = 500.0;

pub fn plugin(app: &mut App) {
    app.world_mut()
        .resource_mut::<DropTargets>()
        .add(adding::is_a_robot, adding::use_file);
    app.init_resource::<meshes::LinkMeshes>()
        .init_resource::<base::HasGizmo>()
        .add_actions(Section::Import, &[&adding::ADD_ARM])
        .add_systems(
            Update,
            (
                (describe, plots::describe, drawing::go_to_the_dragged_key)
                    .in_set(Stage::Describe)
                    .run_if(has_a_robot),
                meshes::follow_the_arm.in_set(Stage::Aim),
                base::place.in_set(PlaceHandles),
                drawing::arms.in_set(DrawStep::Solids),
                (failures::paint_stretches, drawing::tools).in_set(OverlayLayer::UnderHandles),
                failures::paint_reasons.in_set(OverlayLayer::OverHandles),
            ),
        )
        .add_systems(
            Region::Inspector,
            panel::show.after(Slot::Keys).before(Slot::Subjects),
        )
        .add_observer(adding::first_look);
}

/// The arm takes the body's place, and a view of everything holds it.
fn describe(
    model: Res<Model>,
    tracks: Query<&Track>,
    mut conventions: ResMut<Conventions>,
    mut body: ResMut<BodyStyle>,
    mut bands: ResMut<Bands>,
    mut export: ResMut<ExportStyle>,
) {
    let Some(arm) = arm_of(&model) else { return };
    body.bodies = Bodies::None;
    export.usual_rate = export.usual_rate.max(CONTROL_RATE);
    export.has_guessed_limits = joint_rows::has_guesses(arm);
    let active = tracks.iter().find(|track| track.rank == 0);
    let joints = active.and_then(joints_of);
    let positions = joints.map(|joints| joints.start()).unwrap_or_default();
    let links = arm.link_poses(arm.robot.base, &positions);
    let origins = links.iter().map(|pose| pose.translation.vector);
    let radius = THICKNESS
        * Extent::around(origins.clone(), 0.0)
            .unwrap_or_default()
            .radius;
    let around = origins.flat_map(|centre| Extent { centre, radius }.poles());
    conventions.landmarks.extend(around);
    let failures = joints.into_iter().flat_map(|joints| joints.failures());
    (bands.0).extend(failures.map(|failure| failure.time..failure.until));
}
