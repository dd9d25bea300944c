//! The list of backdrops, and the fields of the chosen one.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, Ui};
use egui_phosphor::regular as icons;

use super::actions::{BY_FLOOR, UPRIGHT};
use super::model::Model;
use super::placing::{Focus, choose, edit_backdrop};
use super::store::{Loading, Store, name_of};
use crate::app::draw::Picture;
use crate::app::editing::ViewSettings;
use crate::app::editor::Editor;
use crate::app::layout::RegionUi;
use crate::app::widgets::{self, Field};
use crate::app::{numbers, theme};
use crate::formats::has_extension;
use crate::lie::Group;
use crate::lie::convert::{from_roll_pitch_yaw_degrees, to_roll_pitch_yaw_degrees};
use crate::scene::Backdrop;
use crate::scene::view::Body;

/// The files that can be the moving body too.
const BODIES: [&str; 5] = ["stl", "obj", "dae", "gltf", "glb"];

/// One backdrop's part of the panel.
struct Rows<'a, 'w, 's> {
    editor: &'a Editor<'w, 's>,
    focus: &'a mut Focus,
    index: usize,
    backdrop: &'a Backdrop,
}

pub fn show(mut ui: ResMut<RegionUi>, editor: Editor, store: Res<Store>, mut focus: ResMut<Focus>) {
    if editor.scene.backdrop.is_empty() {
        return;
    }
    widgets::section(&mut ui, "Backdrop", |ui| {
        if editor.scene.group == Group::SO3 {
            widgets::note(ui, "A scene of rotations shows no scenery.", theme::FAINT);
        }
        for (index, backdrop) in editor.scene.backdrop.iter().enumerate() {
            let mut rows = Rows {
                editor: &editor,
                focus: &mut focus,
                index,
                backdrop,
            };
            widgets::steady(ui, index, |ui| rows.show(ui, store.get(&backdrop.path)));
        }
    });
}

impl Rows<'_, '_, '_> {
    fn edit(&self, name: &'static str, change: impl FnOnce(&mut Backdrop) + Send + 'static) {
        let index = self.index;
        self.editor
            .later(move |world| edit_backdrop(world, name, index, change));
    }

    fn remove(&mut self, name: &'static str) {
        let index = self.index;
        self.editor.edit(name, move |draft| {
            if index < draft.scene.backdrop.len() {
                draft.scene.backdrop.remove(index);
            }
        });
        self.focus.chosen = None;
    }

    fn is_chosen(&self) -> bool {
        self.focus.chosen == Some(self.index)
    }

    fn show(&mut self, ui: &mut Ui, loading: Option<&Loading>) {
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| self.heading(ui))
        });
        match loading {
            Some(Loading::Ready(model)) => {
                for note in &model.notes {
                    widgets::note(ui, widgets::sentence(note), theme::WARNING);
                }
                if self.is_chosen() {
                    self.fields(ui, model);
                    self.buttons(ui, model);
                }
            }
            Some(Loading::Failed(reason)) => {
                widgets::note(ui, reason, theme::FAILURE);
                if ui.button("Read again").clicked() {
                    let path = self.backdrop.path.clone();
                    self.editor
                        .later(move |world| _ = world.resource_mut::<Store>().remove(&path));
                }
            }
            _ if self.backdrop.hidden => {}
            _ => widgets::note(ui, "Reading…", theme::FAINT),
        }
    }

    /// From the right to the left.
    fn heading(&mut self, ui: &mut Ui) {
        let icon = |ui: &mut Ui, icon: &str, hint: &str| {
            let button = ui.add(egui::Button::new(icon).frame(false));
            button.on_hover_text(hint).clicked()
        };
        if icon(ui, icons::TRASH, "Take it out of the scene") {
            self.remove("Remove the backdrop");
        }
        if self.backdrop.hidden {
            if icon(ui, icons::EYE_SLASH, "Show it") {
                self.edit("Show the backdrop", |own| own.hidden = false);
            }
        } else if icon(ui, icons::EYE, "Hide it") {
            self.edit("Hide the backdrop", |own| own.hidden = true);
        }
        let name = egui::Button::new(name_of(&self.backdrop.path))
            .selected(self.is_chosen())
            .truncate();
        let hint = format!("{}\nClick to place it", self.backdrop.path.display());
        let button = ui.add_sized(ui.available_size(), name);
        if button.on_hover_text(hint).clicked() {
            let index = self.index;
            if self.is_chosen() {
                self.focus.chosen = None;
            } else {
                self.editor.later(move |world| choose(world, index));
            }
        }
    }

    fn fields(&self, ui: &mut Ui, model: &Model) {
        let backdrop = self.backdrop;
        let across = numbers::length(2.0 * model.bulk.radius * backdrop.scale);
        let doubt = if backdrop.scale == 1.0 {
            ", if the file is in metres"
        } else {
            ""
        };
        let summary = format!("{}\nAbout {across} across{doubt}", model.summary());
        widgets::note(ui, summary, theme::FAINT);
        let metres = Field::new("m", self.editor.scales.pace());
        if let Some(position) = metres.vector(ui, "Position", backdrop.position) {
            self.edit("Move the backdrop", move |own| own.position = position);
        }
        let angles = to_roll_pitch_yaw_degrees(&backdrop.rotation);
        if let Some(angles) = Field::new("°", 0.5).vector(ui, "Roll, pitch, yaw", angles) {
            let rotation = from_roll_pitch_yaw_degrees(angles);
            self.edit("Turn the backdrop", move |own| own.rotation = rotation);
        }
        if let Some(scale) = Field::positive("×").row(ui, "Scale", backdrop.scale) {
            self.edit("Scale the backdrop", move |own| own.scale = scale);
        }
    }

    fn buttons(&mut self, ui: &mut Ui, model: &Model) {
        let has_cameras = !model.scenery.cameras().is_empty();
        ui.horizontal_wrapped(|ui| {
            if has_cameras {
                self.editor.button(ui, &UPRIGHT, "Stand upright");
                self.editor.button(ui, &BY_FLOOR, "By its floor…");
            } else {
                self.editor.button(ui, &BY_FLOOR, "Stand upright…");
            }
            if has_extension(&self.backdrop.path, &BODIES) && ui.button("Use as the body").clicked()
            {
                let path = self.backdrop.path.clone();
                self.editor.later(|world| {
                    world.resource_mut::<ViewSettings>().body = Body::Mesh { path };
                });
                self.remove("Use the backdrop as the body");
            }
        });
        let mut shows_cameras = !self.focus.hides_cameras;
        if has_cameras && ui.checkbox(&mut shows_cameras, "Show cameras").changed() {
            self.focus.hides_cameras = !shows_cameras;
            self.editor
                .later(|world| world.resource_mut::<Picture>().set_changed());
        }
    }
}
