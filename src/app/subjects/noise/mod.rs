//! The noise of measured keys: removing it, and showing what was removed.

mod found;
mod marks;
mod outliers;
mod panel;
mod residuals;

use bevy::prelude::*;

use super::recording::RecordingPanel;
use crate::app::actions::{AddActions, Section};
use crate::app::layout::{Region, Slot};
use crate::app::stage::{Presentation, Stage};
use crate::app::viewport::OverlayLayer;

pub fn plugin(app: &mut App) {
    app.add_actions(Section::AddKeys, &[&panel::REMOVE_NOISE])
        .add_systems(Update, residuals::offer.in_set(Stage::Describe))
        .add_systems(
            Update,
            marks::in_view
                .in_set(OverlayLayer::OverHandles)
                .run_if(not(resource_exists::<Presentation>)),
        )
        .add_systems(
            Region::Inspector,
            panel::show.in_set(Slot::Subjects).before(RecordingPanel),
        )
        .add_systems(Region::Timeline, marks::on_timeline.in_set(Slot::Subjects));
}
