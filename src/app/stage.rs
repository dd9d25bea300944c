//! The order of a frame.

use bevy::ecs::component::Mutable;
use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;

/// The steps of a frame, in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// The egui pass opens.
    Begin,
    /// Gestures in the viewport. They make edits.
    Pointer,
    /// Shortcuts, unless a panel or a dialog has the keyboard.
    Shortcuts,
    /// Panels and menus. They make edits too.
    Panels,
    /// The dialog over them.
    Dialog,
    /// Gestures end, and files and background work have their say.
    Edit,
    /// The curves follow the keys.
    Rebuild,
    /// Each [`described`] resource goes back to its default.
    Reset,
    /// Subjects change those resources to suit the scene.
    Describe,
    /// The sizes that things are drawn at follow the scene.
    Scale,
    /// The panes' lenses follow the camera and the bodies.
    Aim,
    /// Subjects place their handles.
    Handles,
    /// Lines, meshes and the plots' data follow the curves.
    Draw,
    /// The plots are painted.
    Plots,
    /// So are the panes' pictures, and what lies over them.
    Overlay,
    /// The egui pass closes.
    End,
}

/// Present while a picture is made for a file: it has a legend, and no handles or panels.
#[derive(Resource)]
pub struct Presentation;

pub fn plugin(app: &mut App) {
    use Stage::*;
    // The systems are short and most share one egui context, so threads would only add waiting.
    let frame = [
        First.intern(),
        PreUpdate.intern(),
        Update.intern(),
        PostUpdate.intern(),
        Last.intern(),
    ];
    for label in frame {
        app.edit_schedule(label, |schedule| {
            _ = schedule.set_executor(SingleThreadedExecutor::new())
        });
    }
    app.configure_sets(
        Update,
        (
            Begin, Pointer, Shortcuts, Panels, Dialog, Edit, Rebuild, Reset, Describe, Scale, Aim,
            Handles, Draw, Plots, Overlay, End,
        )
            .chain(),
    )
    .configure_sets(
        Update,
        (Pointer, Shortcuts, Panels, Dialog, Plots).run_if(not(resource_exists::<Presentation>)),
    );
}

/// Adds a resource that subjects change in [`Stage::Describe`]. It starts each frame as its default, so
/// that no subject has to take back what it said.
pub fn described<R: Resource<Mutability = Mutable> + Default>(app: &mut App) {
    let reset = |mut resource: ResMut<R>| *resource = R::default();
    app.init_resource::<R>()
        .add_systems(Update, reset.in_set(Stage::Reset));
}
