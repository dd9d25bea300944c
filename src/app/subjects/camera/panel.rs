//! The aim and the lens of the scene, and those of the selected keys.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::actions::ORBIT;
use super::aim::AimKind;
use super::optics::{Optics, USUAL_FOVS};
use crate::app::actions::common::LOOK_THROUGH;
use crate::app::editor::Editor;
use crate::app::layout::RegionUi;
use crate::app::theme;
use crate::app::widgets::{self, Field};
use crate::formats::{Lens, Projection};
use crate::scene::view::Body;
use crate::spline::Aim;

const AIMS: [(AimKind, &str); 4] = [
    (AimKind::Keys, "As the keys are turned"),
    (AimKind::Target, "At a target"),
    (AimKind::Ahead, "Ahead, along the path"),
    (AimKind::Level, "As the keys, but level"),
];

const PICTURES: [([u32; 2], &str); 6] = [
    ([1280, 720], "HD, 16:9"),
    ([1920, 1080], "Full HD, 16:9"),
    ([3840, 2160], "4K, 16:9"),
    ([1440, 1080], "4:3"),
    ([1080, 1080], "Square"),
    ([1080, 1920], "Upright, 9:16"),
];

/// In pixels.
const SIDES: std::ops::RangeInclusive<f64> = 16.0..=16384.0;

fn fov_field() -> Field {
    Field::new("°", 0.2).within(USUAL_FOVS)
}

pub fn of_scene(mut ui: ResMut<RegionUi>, mut editor: Editor, optics: Res<Optics>) {
    let may_film = editor.scene.has_scenery_to_film();
    if !optics.is_camera && editor.scene.aim == Aim::Keys && !may_film {
        return;
    }
    ui.add_space(6.0);
    widgets::section(&mut ui, "Aim and lens", |ui| {
        if !editor.keys.is_empty() || editor.scene.aim != Aim::Keys {
            aim_rows(ui, &editor);
        }
        if optics.is_camera {
            lens_rows(ui, &editor, editor.scene.lens.unwrap_or(optics.lens));
        } else if may_film && ui.button("Make the body a camera").clicked() {
            editor.view.body = Body::Camera;
        }
        ui.horizontal(|ui| {
            editor.button(ui, &ORBIT, "Make an orbit…");
            editor.button(ui, &LOOK_THROUGH, "Look through");
        });
    });
}

fn aim_rows(ui: &mut Ui, editor: &Editor) {
    let (aim, looks_along) = (editor.scene.aim, editor.view.looks_along);
    let offered: Vec<_> = AIMS
        .into_iter()
        .filter(|(kind, _)| kind.suits(editor))
        .collect();
    let picked = widgets::row(ui, "Looks", |ui| {
        widgets::choice(ui, &AimKind::of(aim), &offered)
    });
    if let Some(kind) = picked.filter(|kind| *kind != AimKind::of(aim)) {
        kind.choose(editor);
    }
    let field = Field::new("m", editor.scales.pace());
    if let Some(position) = aim.target().and_then(|at| field.vector(ui, "Target", at)) {
        editor.edit("Move the target", move |draft| {
            draft.aim_at(position, looks_along)
        });
    }
}

fn lens_rows(ui: &mut Ui, editor: &Editor, before: Lens) {
    let mut lens = before;
    let typed = widgets::row(ui, "Field of view", |ui| {
        fov_field().show(ui, lens.fov_degrees)
    });
    lens.fov_degrees = typed.unwrap_or(lens.fov_degrees);
    if editor
        .keys
        .unordered()
        .any(|key| key.key.fov_degrees.is_some())
    {
        let text =
            "The lens zooms: this is only for the keys without a field of view of their own.";
        widgets::note(ui, text, theme::FAINT);
    }
    let mut pictures = PICTURES.to_vec();
    if pictures.iter().all(|(size, _)| *size != lens.size) {
        pictures.push((lens.size, "Your own"));
    }
    widgets::choice_row(ui, "Picture", &mut lens.size, &pictures);
    widgets::row(ui, "Pixels", |ui| {
        let width = 0.5 * (ui.available_width() - ui.spacing().item_spacing.x) - 0.01;
        for side in &mut lens.size {
            let typed = Field::new("", 4.0)
                .within(SIDES)
                .sized(ui, f64::from(*side), width, "");
            *side = typed.map_or(*side, |pixels| pixels.round() as u32);
        }
    });
    if lens.projection != Projection::Perspective {
        let text = format!(
            "The camera is {}. Its files keep that, but here it is drawn in perspective.",
            lens.projection
        );
        widgets::note(ui, text, theme::WARNING);
    }
    if lens != before {
        editor.edit("Change the lens", move |draft| {
            draft.scene.lens = Some(lens)
        });
    }
}

/// What is set here goes to all the selected keys. The fields show the first one's.
pub fn of_keys(mut ui: ResMut<RegionUi>, editor: Editor, optics: Res<Optics>) {
    let (selected, aim) = (editor.keys.selected(), editor.scene.aim);
    let Some(first) = selected
        .first()
        .filter(|_| optics.is_camera || aim != Aim::Keys)
    else {
        return;
    };
    widgets::section(&mut ui, "The key's shot", |ui| {
        if optics.is_camera {
            let own = first.key.fov_degrees;
            let shown = own.unwrap_or(optics.lens.fov_degrees);
            let ticked = own_or_shared(ui, own.is_some(), "Its own field of view");
            let typed = fov_field().row(ui, "Field of view", shown);
            if let Some(fov) = typed.map(Some).or(ticked.map(|own| own.then_some(shown))) {
                editor.edit("Change a field of view", move |draft| {
                    draft.selected_mut().for_each(|key| key.fov_degrees = fov)
                });
            }
        }
        if let Some(usual) = aim.target() {
            let shown = first.key.target.unwrap_or(usual);
            let ticked = own_or_shared(ui, first.key.target.is_some(), "Its own target");
            let typed = Field::new("m", editor.scales.pace()).vector(ui, "", shown);
            if let Some(target) = typed.map(Some).or(ticked.map(|own| own.then_some(shown))) {
                editor.edit("Move the target", move |draft| {
                    draft.selected_mut().for_each(|key| key.target = target)
                });
            }
        }
        if aim.follows_the_position() {
            widgets::note(
                ui,
                "The aim turns the body, in place of the key's rotation.",
                theme::FAINT,
            );
        }
    });
}

/// The box that gives a key a value of its own, and its new state if it was clicked.
fn own_or_shared(ui: &mut Ui, mut is_own: bool, label: &str) -> Option<bool> {
    let response = ui.checkbox(&mut is_own, label);
    let response = response.on_hover_text("Without one, the key has the scene's");
    response.changed().then_some(is_own)
}
