//! The order of a frame.

use bevy::prelude::*;

/// The steps of a frame, in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Stage {
    /// The egui pass opens.
    Begin,
    /// Gestures in the viewport. They queue edits.
    Pointer,
    /// Shortcuts, unless a panel or a dialog has the keyboard.
    Shortcuts,
    /// Panels and menus. They queue edits too.
    Panels,
    /// The dialog over them.
    Dialog,
    /// Gestures end, and files and background work have their say.
    Edit,
    /// The curves follow the keys.
    Rebuild,
    /// The panes' lenses follow the camera and the bodies.
    Aim,
    /// Lines and meshes follow the curves.
    Draw,
    /// So do the plots, and the handles over the picture.
    Overlay,
    /// The egui pass closes.
    End,
}

/// Present while a picture is made for a file: it has a legend and no handles.
#[derive(Resource)]
pub(super) struct Presentation;
