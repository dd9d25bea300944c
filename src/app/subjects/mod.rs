//! What a scene can hold. Each subject is a plugin with its own handles, drawing, panel and plots.

pub mod arm;
pub mod backdrop;
pub mod body;
pub mod camera;
pub mod construction;
pub mod ground;
pub mod keys;
pub mod noise;
pub mod recording;
pub mod rod;
pub mod sphere;

use bevy::prelude::*;

use super::plots::Tabs;
use super::stage::Stage;
use crate::scene::view::PlotKind;

/// The subjects that have a pass of their own in the renderer.
pub fn gpu_plugin(app: &mut App) {
    app.add_plugins(backdrop::gpu_plugin);
}

pub fn plugin(app: &mut App) {
    app.add_plugins((
        ground::plugin,
        backdrop::plugin,
        keys::plugin,
        body::plugin,
        camera::plugin,
        construction::plugin,
        arm::plugin,
        rod::plugin,
        recording::plugin,
        noise::plugin,
        sphere::plugin,
    ))
    .add_systems(Update, order_the_tabs.in_set(Stage::Scale));
}

/// The tabs that come and go while a scene is worked on stand last, so that the others stay in their places.
fn order_the_tabs(mut tabs: ResMut<Tabs>) {
    use PlotKind::*;
    let last = [
        Clearance,
        Coordinates,
        ConvergenceByKeys,
        ConvergenceByLength,
        Residuals,
    ];
    tabs.sort_by_key(|tab| last.iter().position(|kind| *kind == tab.kind));
}
