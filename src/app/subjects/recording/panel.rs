//! A recording: how it was read, how it is thinned to keys, and fitting it.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::import::IMPORT_SETTINGS;
use super::timeline::options_mut;
use super::wording;
use crate::app::editing::Settings;
use crate::app::editor::Editor;
use crate::app::extent::Extent;
use crate::app::history::{History, edit};
use crate::app::jobs::{JobKind, Stop};
use crate::app::layout::RegionUi;
use crate::app::notices::{Notices, statement_of};
use crate::app::panes::Framing;
use crate::app::widgets::{self, Field};
use crate::app::{numbers, theme};
use crate::formats::{Clock, LengthUnit, Recording};
use crate::scene::{DocumentError, KeySource, Reference, Scene};
use crate::spline::{Fit, Method, Tolerances};

const FITTING: JobKind = JobKind {
    label: "Fitting",
    stop: Stop::Freely,
};

/// The most keys that the slider offers; more can be typed.
const MANY_KEYS: usize = 2000;

/// What a fit is asked for. It lasts as long as the same file is read in the same unit.
pub struct FitSettings {
    source: (PathBuf, Option<LengthUnit>),
    /// The power of ten by which the recording is larger than a room, which the default tolerance suits.
    scale: f64,
    tolerances: Tolerances,
    /// Whether the de-noised motion is fitted. Showing that motion turns it on.
    denoises: bool,
}

impl FitSettings {
    fn suiting(recording: &Recording, source: (PathBuf, Option<LengthUnit>)) -> Self {
        let positions = recording.poses.iter().map(|pose| pose.translation.vector);
        let radius = Extent::around(positions, 1.0).map_or(1.0, |extent| extent.radius);
        let scale = 10f64.powi(radius.log10().trunc() as i32);
        let mut tolerances = Tolerances::default();
        tolerances.position *= scale;
        Self {
            source,
            scale,
            tolerances,
            denoises: false,
        }
    }
}

pub fn show(mut ui: ResMut<RegionUi>, mut editor: Editor, mut fit: Local<Option<FitSettings>>) {
    let Some(Reference::Recording { path, options, .. }) = editor.scene.reference.clone() else {
        return;
    };
    let document = editor.curves.model.document.clone();
    widgets::section(&mut ui, "Recording", |ui| {
        let Some(recording) = document.recording() else {
            return editor.button(ui, &IMPORT_SETTINGS, "Import settings…");
        };
        let duration = recording.times[recording.times.len() - 1] - recording.times[0];
        ui.label(format!("{} s long", numbers::significant(duration, 4)));
        if recording.clock != Clock::default() {
            let origin = recording.clock.format(0.0);
            let text = format!("Times here count from the file's {origin} s.");
            widgets::note(ui, text, theme::FAINT);
        }
        widgets::note(
            ui,
            "Drag a bracket at an end of the timeline to trim it.",
            theme::FAINT,
        );
        let mut changed = (*options).clone();
        wording::remarks(ui, recording, &mut changed);
        ui.horizontal_wrapped(|ui| {
            editor.button(ui, &IMPORT_SETTINGS, "Import settings…");
            if options.start.or(options.end).is_some() && ui.button("Undo the trim").clicked() {
                (changed.start, changed.end) = (None, None);
            }
        });
        if changed != *options && !editor.scene.refers_to_standard_input() {
            editor.edit("Change the import settings", |draft| {
                options_mut(draft).map_or((), |options| *options = changed)
            });
            editor.panes.framing = Some(Framing::All);
        }
        ui.add_space(6.0);
        thinning(ui, &editor, recording);
        ui.add_space(6.0);
        let source = (PathBuf::from(&path), options.length_unit);
        if editor.curves.model.is_current && fit.as_ref().is_none_or(|fit| fit.source != source) {
            *fit = Some(FitSettings::suiting(recording, source));
        }
        if let Some(fit) = fit.as_mut() {
            fitting(ui, &mut editor, fit);
        }
    });
}

fn thinning(ui: &mut Ui, editor: &Editor, recording: &Recording) {
    let count = recording.times.len();
    let step = if let KeySource::Every(step) = editor.scene.keys {
        step
    } else {
        count.div_ceil(editor.keys.len().max(1))
    };
    let chosen = if editor.scene.keys_are_listed() {
        ui.button("Replace the keys with recorded poses")
            .clicked()
            .then_some(step)
    } else {
        widgets::note(ui, "The keys are every n-th recorded pose:", theme::FAINT);
        widgets::count_slider(
            ui,
            "n",
            step,
            count.div_ceil(MANY_KEYS)..=count.max(2),
            count,
        )
    };
    if let Some(step) = chosen {
        editor.edit("Thin the recording", move |draft| {
            draft.attach(KeySource::Every(step))
        });
    }
}

fn fitting(ui: &mut Ui, editor: &mut Editor, fit: &mut FitSettings) {
    let FitSettings {
        scale,
        tolerances,
        denoises,
        ..
    } = fit;
    widgets::note(
        ui,
        "Find few keys whose curve stays this near to every recorded pose:",
        theme::FAINT,
    );
    let Tolerances {
        position, rotation, ..
    } = tolerances;
    *position = widgets::slider(
        ui,
        "Position",
        *position,
        0.1 * *scale..=1000.0 * *scale,
        &Field::positive("mm").scaled(1e3),
    )
    .unwrap_or(*position);
    *rotation = widgets::slider(
        ui,
        "Rotation",
        *rotation,
        0.05..=30.0,
        &Field::positive("°").in_degrees(),
    )
    .unwrap_or(*rotation);

    let is_denoised = editor.scene.active_method() == Method::Denoise;
    *denoises |= is_denoised;
    ui.add_enabled(
        !is_denoised,
        egui::Checkbox::new(denoises, "Without the noise"),
    )
    .on_hover_text("Follow the de-noised motion, with a continuous acceleration");

    if let Some(fraction) = editor
        .jobs
        .running(FITTING)
        .map(|job| job.progress.fraction())
    {
        ui.horizontal(|ui| {
            if ui.button("Cancel").clicked() {
                editor.jobs.cancel(FITTING);
            }
            ui.add(egui::ProgressBar::new(fraction as f32).desired_height(8.0));
        });
        return;
    }
    let button = egui::Button::new("Fit keys");
    if ui
        .add_enabled_ui(editor.curves.model.is_current, |ui| {
            ui.add_sized([ui.available_width(), 22.0], button)
        })
        .inner
        .clicked()
    {
        let (document, tolerances) = (editor.curves.model.document.clone(), *tolerances);
        let (denoises, revision) = (*denoises, editor.history.revision());
        editor.jobs.start(
            FITTING,
            move |progress| match denoises {
                true => document.try_fitted_denoised(tolerances, progress),
                false => document.try_fitted(tolerances, progress),
            },
            move |world, fitted| take_the_fit(world, fitted, revision),
        );
    }
}

/// A fit brings the whole scene as it was at `revision`, which would take back any later edit.
fn take_the_fit(world: &mut World, fitted: Result<(Scene, Fit), DocumentError>, revision: u64) {
    match fitted {
        Ok(_) if world.resource::<History>().revision() != revision => {
            let text = "The scene changed while the keys were being fitted. Try again.";
            world.resource_mut::<Notices>().warn(text);
        }
        Ok((scene, fit)) => {
            let mut text = fit.to_string();
            if world.resource::<Settings>().methods.len() > 1 {
                let method = scene.active_method().label();
                text += &format!(" The keys are fitted for {method}, so only that is shown.");
            }
            edit(world, "Fit keys", |draft| {
                draft.take_scene(scene);
                draft.select_none();
            });
            world.resource_mut::<Notices>().tell(text);
        }
        Err(DocumentError::Cancelled(_)) => {}
        Err(error) => world.resource_mut::<Notices>().fail(statement_of(&error)),
    }
}
