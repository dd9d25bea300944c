//! Cosserat rods: a scene whose reference is one, and any curve that is drawn as one.

mod along;
mod drawing;
mod handles;
mod loads;
mod panel;
mod plots;
mod sensors;
mod sliding;
mod state;
mod steering;
mod tendons;

use std::sync::Arc;

use bevy::prelude::*;

pub use self::handles::LoadArrow;
use self::state::section_of;
#[cfg(test)]
pub use self::{handles::Clamp, loads::LoadHandle, state::equilibrium, steering::Tip};
use super::body::{Bodies, BodyStyle};
use super::keys::{KeyStyle, Quantity, Slide};
use crate::app::actions::{AddActions, Section};
use crate::app::conventions::{Conventions, Words};
use crate::app::curves::Model;
use crate::app::draw::DrawStep;
use crate::app::editing::ViewSettings;
use crate::app::files::{ExportStyle, Model3d};
use crate::app::handles::PlaceHandles;
use crate::app::layout::{Region, Slot};
use crate::app::panels::TimeControls;
use crate::app::part::{Part, Parts};
use crate::app::scales;
use crate::app::stage::Stage;
use crate::app::viewport::OverlayLayer;
use crate::export::write_rod;
use crate::rod::{End, Rod};

/// An export starts with about this many sections along the rod.
const EXPORTED_SECTIONS: f64 = 100.0;

/// A view of a rod has room for this many of its widths on each side.
const GIRTH: f64 = 0.8;

pub fn plugin(app: &mut App) {
    app.init_resource::<handles::LoadScale>()
        .init_resource::<drawing::RodMeshes>()
        .init_resource::<steering::Target>()
        .add_actions(Section::KeyTimes, &[&sensors::PLACE_KEYS])
        .add_observer(loads::click)
        .add_observer(loads::forget_the_click)
        .add_observer(loads::menu_of_view)
        .configure_sets(Region::Scene, TimeControls.run_if(not(has_a_rod)))
        .add_systems(
            Update,
            (
                (
                    describe,
                    (plots::describe, sensors::describe).run_if(has_a_rod),
                    describe_the_surface,
                )
                    .chain()
                    .in_set(Stage::Describe),
                handles::follow_the_load
                    .in_set(Stage::Scale)
                    .after(scales::follow),
                loads::hint.run_if(has_a_rod).in_set(Stage::Shortcuts),
                (
                    handles::place_load,
                    handles::place_clamp,
                    loads::place,
                    steering::place,
                )
                    .in_set(PlaceHandles),
                (drawing::sweep_rods, tendons::draw).in_set(DrawStep::Retained),
                (drawing::place_rods, tendons::place_discs).in_set(DrawStep::Solids),
                drawing::playhead.in_set(OverlayLayer::OverHandles),
            ),
        )
        .add_systems(Region::Inspector, panel::show.in_set(Slot::Subjects))
        .add_systems(Region::Display, panel::draw_as_a_rod.in_set(Slot::Last));
}

fn has_a_rod(model: Res<Model>) -> bool {
    model.scene().rod().is_some()
}

/// Along a rod the parameter is arc length, and the twist is the strain.
fn describe(
    model: Res<Model>,
    mut conventions: ResMut<Conventions>,
    mut keys: ResMut<KeyStyle>,
    mut export: ResMut<ExportStyle>,
) {
    let Some(rod) = model.scene().rod() else {
        return;
    };
    conventions.words = Words {
        parameter: "Arc length",
        unit: "m",
        reference: "true rod",
        hint: match rod.end {
            End::TipPose { .. } => {
                "Drag the clamp at the tip to bend the rod · drag elsewhere to orbit · right-drag pans · F1 for more"
            }
            _ if steering::can_be_steered(rod) => {
                "Drag the square at the tip to steer the robot · click the rod to add a load · F1 for more"
            }
            _ => {
                "Drag the load's arrows to bend the rod · click it to add a load · drag elsewhere to orbit · F1 for more"
            }
        },
        // A rod bends far more than it stretches.
        telling_part: Part::Angular,
        ..default()
    };
    *keys = KeyStyle {
        locked: (!model.scene().keys_are_listed())
            .then_some("These keys follow the rod. Detach them to move them by hand."),
        slide: Some(Slide {
            dragged: sliding::drag,
            shifted: sliding::shift,
        }),
        arrows_on_all: false,
        ignores_rotations: false,
        velocity: Quantity {
            name: "Strain",
            units: Parts::new("°/m", ""),
        },
        acceleration: Quantity {
            name: "Strain rate",
            units: Parts::new("°/m²", "1/m"),
        },
    };
    (export.rate_unit, export.usual_rate) =
        ("samples a metre", (EXPORTED_SECTIONS / rod.length).ceil());
}

/// Curves that are drawn as rods have no bodies, and a 3D model of one is its surface.
fn describe_the_surface(
    model: Res<Model>,
    view: Res<ViewSettings>,
    mut conventions: ResMut<Conventions>,
    mut body: ResMut<BodyStyle>,
    mut export: ResMut<ExportStyle>,
) {
    let Some(section) = section_of(model.scene(), &view) else {
        return;
    };
    let own = model.scene().rod();
    let strokes = &mut conventions.strokes;
    (strokes.solid_leader, strokes.reference, strokes.girth) = (
        true,
        own.is_none(),
        (GIRTH * section.width()).max(own.map_or(0.0, tendons::reach)),
    );
    (body.bodies, body.frames) = (Bodies::None, false);
    let (rod, turn_ahead) = (
        own.cloned().unwrap_or_else(|| Rod::new(1.0, section)),
        own.is_none(),
    );
    export.model = Model3d::Surface {
        description: "The rod's surface.",
        write: Arc::new(move |export, out| write_rod(export, &rod, turn_ahead, out)),
    };
}
