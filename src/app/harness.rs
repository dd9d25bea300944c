//! The editor without a window or a GPU, driven by made-up input: for tests and benchmarks.

use std::path::Path;

use bevy::asset::AssetPlugin;
use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use bevy_egui::egui::{self, Event, Modifiers, PointerButton, Pos2, Rect};

use super::curves::Model;
use super::editing::KeyOrder;
use super::gui::Gui;
use super::handles::Shown;
use super::jobs::{LaterPatience, Patience};
use super::panes::Panes;
use super::part::Part;
use super::preferences::{Folders, Preferences};
use super::stage::Stage;
use super::subjects::keys::{Derivative, KeyArrow, KeyPoint};
use super::subjects::rod::LoadArrow;
use super::{files, heap, plugins, render};
use crate::scene::{Document, Scene};

/// Present once nothing more is to be painted.
#[derive(Resource)]
struct Unpainted;

/// The real editor's systems. What it lays out is where a new window of the default size has it.
pub struct Harness {
    pub(super) app: App,
    /// In points.
    pub(super) size: egui::Vec2,
    pub(super) pointer: Pos2,
    pub(super) modifiers: Modifiers,
    /// What the last frame drew.
    pub(super) shapes: Vec<egui::epaint::ClippedShape>,
    pub(super) time: f64,
}

impl Harness {
    /// An editor on `document`, which keeps its preferences and autosaves in `home`.
    pub fn new(document: Document, home: Option<&Path>) -> Self {
        heap::keep_freed_memory();
        let mut app = App::new();
        let home = home.map(Path::to_owned);
        let folders = Folders {
            config: home.clone(),
            data: home,
        };
        app.add_plugins((TaskPoolPlugin::default(), AssetPlugin::default()))
            .init_asset::<Mesh>()
            .init_asset::<StandardMaterial>()
            .init_asset::<GizmoAsset>()
            .insert_resource(Preferences::read(&folders))
            .insert_resource(folders)
            .add_plugins((plugins::all, render::plugin))
            .insert_resource(Patience::ENDLESS)
            .configure_sets(
                Update,
                (Stage::Panels, Stage::Handles, Stage::Plots, Stage::Overlay)
                    .run_if(not(resource_exists::<Unpainted>)),
            );
        if cfg!(test) {
            app.insert_resource(LaterPatience(None));
        }
        files::adopt(app.world_mut(), document);
        files::offer_recovery(app.world_mut());
        let size = Preferences::default()
            .window_size
            .map(|side| side as f32)
            .into();
        let mut harness = Self {
            app,
            size,
            pointer: Pos2::ZERO,
            modifiers: Modifiers::NONE,
            shapes: Vec::new(),
            time: 0.0,
        };
        (0..3).for_each(|_| harness.frame([]));
        harness
    }

    /// Runs one frame with these events.
    pub(super) fn frame(&mut self, events: impl IntoIterator<Item = Event>) {
        self.time += 1.0 / 60.0;
        let events = [Event::ModifiersChanged(self.modifiers)]
            .into_iter()
            .chain(events)
            .collect();
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, self.size));
        self.app.world_mut().resource_mut::<Gui>().input = egui::RawInput {
            screen_rect,
            time: Some(self.time),
            events,
            ..default()
        };
        self.app.update();
        if let Some(mut output) = self.app.world_mut().resource_mut::<Gui>().output.take() {
            output.textures_delta.clear();
            self.shapes = output.shapes;
        }
    }

    /// From now on a frame leaves out the layout and painting of panels, plots and handles. It still makes the plots' data.
    pub fn stop_painting(&mut self) {
        self.app.insert_resource(Unpainted);
    }

    /// From now on a frame waits for its work no longer than the real window's does.
    pub fn keep_the_pace(&mut self) {
        self.app.insert_resource(Patience::OF_A_FRAME);
    }

    /// Moves the pointer, in one frame.
    pub fn move_to(&mut self, point: [f32; 2]) {
        self.pointer = point.into();
        self.frame([Event::PointerMoved(self.pointer)]);
    }

    /// Presses or releases the primary button, in one frame.
    pub fn hold(&mut self, pressed: bool) {
        self.button(PointerButton::Primary, pressed);
    }

    pub(super) fn button(&mut self, button: PointerButton, pressed: bool) {
        self.frame([Event::PointerButton {
            pos: self.pointer,
            button,
            pressed,
            modifiers: self.modifiers,
        }]);
    }

    pub(super) fn key_entity(&self, index: usize) -> Option<Entity> {
        self.app.world().resource::<KeyOrder>().get(index).copied()
    }

    /// The point in a pane by which to take the handle that has `role`.
    pub(super) fn grab_point<Role: Component + PartialEq>(
        &mut self,
        pane: usize,
        role: Role,
    ) -> Option<[f32; 2]> {
        let find = move |shown: Shown, roles: Query<&Role>, panes: Res<Panes>| {
            let handle = shown
                .in_pane(panes.list.get(pane)?)
                .find(|handle| roles.get(handle.entity).is_ok_and(|own| *own == role));
            handle.map(|handle| handle.outline.grab_point())
        };
        self.app
            .world_mut()
            .run_system_once(find)
            .ok()
            .flatten()
            .map(Into::into)
    }

    /// Where a key is in a pane.
    pub fn key_point(&mut self, pane: usize, key: usize) -> Option<[f32; 2]> {
        self.grab_point(pane, KeyPoint(self.key_entity(key)?))
    }

    /// Where the tip of a key's linear velocity is.
    pub fn velocity_point(&mut self, key: usize) -> Option<[f32; 2]> {
        self.grab_point(
            0,
            KeyArrow {
                key: self.key_entity(key)?,
                derivative: Derivative::Velocity,
                part: Part::Linear,
            },
        )
    }

    /// Where the tip of a rod's force is.
    pub fn force_point(&mut self) -> Option<[f32; 2]> {
        self.grab_point(0, LoadArrow(Part::Linear))
    }

    /// The panes' left, top, right and bottom edges.
    pub fn pane_edges(&self) -> Vec<[f32; 4]> {
        let rects = self
            .app
            .world()
            .resource::<Panes>()
            .list
            .iter()
            .map(|pane| pane.lens.rect);
        rects
            .map(|rect| [rect.left(), rect.top(), rect.right(), rect.bottom()])
            .collect()
    }

    /// The scene that the curves were last built from.
    pub fn scene(&self) -> &Scene {
        self.app.world().resource::<Model>().scene()
    }
}
