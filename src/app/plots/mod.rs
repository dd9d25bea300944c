//! The plots: their tabs, the figure on view, and its export.

mod axes;
mod binding;
mod columns;
mod convergence;
mod figures;
mod limits;
mod panel;
mod readout;
mod scale;
mod statistics;
mod table;
mod tabs;

use bevy::prelude::*;

pub use self::axes::Bands;
pub use self::columns::{Cell, Column, Columns, smoothness, swatch};
pub use self::figures::{Derivative, axes_of, derivative, lines_of, over_time};
pub use self::limits::limits_of;
#[cfg(test)]
pub use self::panel::export_plot;
pub use self::panel::{PlotsRect, choose_axes, has_nothing_to_show};
pub use self::tabs::{Plots, Source, Tab, Tabs};
use super::actions::{AddActions, Section};
use super::layout::Region;
use super::stage::{Presentation, Stage, described};

/// Where a subject paints a tab of its own. It follows the painting of the shared ones.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PaintTab;

pub fn plugin(app: &mut App) {
    app.init_resource::<tabs::Plots>()
        .init_resource::<panel::PlotsRect>()
        .add_plugins((described::<Tabs>, described::<Columns>, described::<Bands>))
        .add_actions(Section::Export, &[&panel::EXPORT_PLOT])
        .add_systems(Region::Plots, panel::header)
        .add_systems(
            Update,
            tabs::update
                .in_set(Stage::Draw)
                .run_if(not(resource_exists::<Presentation>)),
        )
        .configure_sets(Update, PaintTab.in_set(Stage::Plots))
        .add_systems(Update, panel::paint.in_set(Stage::Plots).before(PaintTab));
}
