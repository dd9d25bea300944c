//! The button that removes a recording's noise, how much is removed, and what was found.

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};
use egui_phosphor::regular as icons;

use super::found::Found;
use super::outliers;
use crate::app::editor::{Action, Editor};
use crate::app::layout::RegionUi;
use crate::app::part::Part;
use crate::app::theme;
use crate::app::widgets::{self, Field};
use crate::scene::KeySource;
use crate::scene::view::PlotKind;
use crate::spline::{Denoising, Method, Noise};

/// The slider's ends. Correlated noise can want far more than what is found, and little is gained by less.
const LESS: f64 = 0.25;
const MORE: f64 = 16.0;

/// This evens out the corrections of a wheeled robot's localiser.
const AGAINST_JERKS: f64 = 8.0;

/// What the fields start from if the noise could not be found: a fair tracker's.
const USUAL_POSITION_NOISE: f64 = 1e-3;
const USUAL_DEGREES: f64 = 0.5;

pub static REMOVE_NOISE: Action = Action::new("Remove the noise", &[], |editor| {
    editor.edit("Remove the noise", |draft| {
        draft.attach(KeySource::Every(1));
        draft.scene.methods = vec![Method::Denoise];
    });
    editor.view.plot = PlotKind::Residuals;
})
.when(|editor| {
    let is_done = editor.scene.keys == KeySource::Every(1) && is_shown(editor);
    let recording = editor.curves.model.document.recording();
    !is_done && recording.is_some_and(|recording| Method::Denoise.suits(recording.times.len()))
});

fn is_shown(editor: &Editor) -> bool {
    editor.scene.methods.contains(&Method::Denoise)
}

pub fn show(mut ui: ResMut<RegionUi>, mut editor: Editor) {
    let is_offered = (REMOVE_NOISE.applies)(&editor);
    if !is_offered && !is_shown(&editor) {
        return;
    }
    widgets::section(&mut ui, "Noise", |ui| {
        if is_offered {
            let label = if is_shown(&editor) {
                "Use every recorded pose"
            } else {
                REMOVE_NOISE.label
            };
            let button = ui.add_sized([ui.available_width(), 22.0], egui::Button::new(label));
            let hint = "Smooths all the recorded poses as much as their noise calls for, and sets outliers aside";
            if button.on_hover_text(hint).clicked() {
                editor.run(&REMOVE_NOISE);
            }
        }
        if is_shown(&editor) {
            widgets::steady(ui, "settings", |ui| settings(ui, &editor));
            findings(ui, &mut editor);
        }
    });
}

fn settings(ui: &mut Ui, editor: &Editor) {
    let mut noise = editor.scene.noise;
    let factor = Field::positive("×").within(Noise::SMOOTHING);
    noise.smoothing = widgets::slider(ui, "Smoothing", noise.smoothing, LESS..=MORE, &factor)
        .unwrap_or(noise.smoothing);
    widgets::note(
        ui,
        "1× takes out the noise alone. More also evens out quick, small motions.",
        theme::FAINT,
    );

    let mut is_given = noise.position.or(noise.rotation_degrees).is_some();
    if ui.checkbox(&mut is_given, "I know the noise").changed() {
        let found = Found::of(&editor.curves).map(|found| found.denoising);
        let position = found.and_then(|found| found.position_noise);
        let degrees = found
            .and_then(|found| found.rotation_noise)
            .map(f64::to_degrees);
        noise.position = is_given.then_some(position.unwrap_or(USUAL_POSITION_NOISE));
        noise.rotation_degrees = is_given.then_some(degrees.unwrap_or(USUAL_DEGREES));
    }
    if let Some(position) = noise
        .position
        .as_mut()
        .filter(|_| Part::Linear.is_in(editor.scene.group))
    {
        *position = Field::positive("mm")
            .scaled(1e3)
            .row(ui, "Position", *position)
            .unwrap_or(*position);
    }
    if let Some(degrees) = &mut noise.rotation_degrees {
        *degrees = Field::positive("°")
            .row(ui, "Rotation", *degrees)
            .unwrap_or(*degrees);
    }
    if noise != editor.scene.noise {
        editor.edit("Change the smoothing", move |draft| {
            draft.scene.noise = noise
        });
    }
}

fn findings(ui: &mut Ui, editor: &mut Editor) {
    let Some(Found { denoising, .. }) = Found::of(&editor.curves) else {
        return;
    };
    let colour = if denoising.has_too_few_keys() {
        theme::WARNING
    } else {
        theme::TEXT
    };
    widgets::note(ui, widgets::sentence(&denoising.to_string()), colour);
    if denoising.is_jerky {
        let jerks = widgets::capitalised(Denoising::JERKS);
        let text = format!(
            "{} {jerks}. If they are no motion, smooth more.",
            icons::WARNING
        );
        widgets::note(ui, text, theme::WARNING);
        if editor.scene.noise.smoothing < AGAINST_JERKS
            && ui.button(format!("Smooth {AGAINST_JERKS}×")).clicked()
        {
            editor.edit("Change the smoothing", |draft| {
                draft.scene.noise.smoothing = AGAINST_JERKS
            });
        }
    }
    outliers::list(ui, editor);
}
