//! The keys as sensors: their noise, the bands of error that it gives, and their best places.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::Progress;
use crate::analysis::{Draws, MAX_PLACED, Placement, SensorStudy};
use crate::app::conventions::Conventions;
use crate::app::curves::{Curves, Model};
use crate::app::editing::Settings;
use crate::app::editor::{Action, Editor};
use crate::app::history::edit;
use crate::app::jobs::{self, JobKind, Stop};
use crate::app::notices::Notices;
use crate::app::part::Part;
use crate::app::plots::{Columns, Source, Tabs};
use crate::app::widgets::{self, Field};
use crate::app::{numbers, theme};
use crate::export::plot::{Figure, figure_along, figure_by_count};
use crate::palette::dash_of;
use crate::scene::KeySource;
use crate::scene::view::{PlotKind, View};
use crate::spline::{Method, Noise};

const PLACING: JobKind = JobKind {
    label: "Placing the keys",
    stop: Stop::Freely,
};

/// Noise starts as that of a magnetic tracker on a robot of 0.3 m: 1 mm and 1°.
const FIRST_POSITION_NOISE: f64 = 1.0 / 300.0;
const FIRST_ROTATION_NOISE: f64 = 1.0;

pub static PLACE_KEYS: Action = Action::new("Place the keys for the least error", &[], |editor| {
    editor.later(place_keys)
})
.when(|editor| {
    editor.scene.has_sensors()
        && editor.curves.model.is_current
        && (3..=MAX_PLACED).contains(&editor.keys.len())
        && editor.jobs.running(PLACING).is_none()
});

fn place_keys(world: &mut World) {
    let document = world.resource::<Model>().document.clone();
    let (scene, method) = (
        world.resource::<Settings>().0.clone(),
        document.scene().active_method(),
    );
    let search = move |progress: &_| Placement::best(&document, method, progress);
    jobs::run(world, PLACING, search, move |world, found| {
        let is_current = world.resource::<Settings>().0 == scene;
        let words = match found {
            Ok(_) if !is_current => {
                "The scene has changed meanwhile, so the keys were not placed.".to_owned()
            }
            Ok(found) if found.error == found.error_before => {
                "No better places were found for the keys.".to_owned()
            }
            Ok(Placement {
                places,
                error,
                error_before,
            }) => {
                edit(world, "Place the keys", |draft| {
                    draft.scene.keys = KeySource::At(places)
                });
                let part = Part::main_in(scene.group);
                format!(
                    "The RMS error of {} falls from {} to {}.",
                    method.label(),
                    part.spell(error_before),
                    part.spell(error)
                )
            }
            Err(error) => widgets::sentence(&error.to_string()),
        };
        world.resource_mut::<Notices>().tell(words);
    });
}

pub fn rows(ui: &mut Ui, editor: &Editor) {
    let Some(rod) = editor.scene.rod().filter(|_| editor.scene.has_sensors()) else {
        return;
    };
    widgets::row(ui, "Place them", |ui| {
        editor.button(ui, &PLACE_KEYS, "For least error")
    });
    let (mut noise, mut of_strain) = (editor.scene.noise, editor.scene.strain_noise);
    let mut is_noisy =
        noise.position.or(noise.rotation_degrees).is_some() || of_strain != default();
    let is_switched = widgets::row(ui, "Noise", |ui| {
        ui.checkbox(&mut is_noisy, "Noisy sensors").changed()
    });
    if is_switched && is_noisy {
        noise = Noise::new(
            numbers::rounded(FIRST_POSITION_NOISE * rod.length),
            FIRST_ROTATION_NOISE,
        );
    } else if is_switched {
        (noise, of_strain) = default();
    } else if is_noisy {
        let mut row = |label, unit, factor: f64, value: f64| {
            let field = Field::new(unit, 0.01).scaled(factor).within(0.0..=1e6);
            field.row(ui, label, value)
        };
        noise.position =
            row("Position", "mm", 1e3, noise.position.unwrap_or(0.0)).or(noise.position);
        noise.rotation_degrees = row("Rotation", "°", 1.0, noise.rotation_degrees.unwrap_or(0.0))
            .or(noise.rotation_degrees);
        if !editor.scene.poses_only {
            of_strain.curvature_degrees = row("Curvature", "°/m", 1.0, of_strain.curvature_degrees)
                .unwrap_or(of_strain.curvature_degrees);
            of_strain.stretch =
                row("Stretch", "%", 100.0, of_strain.stretch).unwrap_or(of_strain.stretch);
        }
        let draws = Draws::default().count;
        let note = format!(
            "The noise is for each axis. Error, and Convergence by keys, show the median of {draws} draws, and their middle 80%; point at them for the numbers. All else is without noise. The base counts as a sensor. “Stop at” is where twice the sensors would take less than a third off the error."
        );
        widgets::note(ui, note, theme::FAINT);
    }
    if (noise, of_strain) != (editor.scene.noise, editor.scene.strain_noise) {
        editor.edit("Change the sensors' noise", move |draft| {
            (draft.scene.noise, draft.scene.strain_noise) = (noise, of_strain);
            // It is the method that noisy sensors call for.
            if is_switched && is_noisy {
                draft.show_method(Method::Denoise, true);
            }
        });
    }
}

pub fn describe(
    model: Res<Model>,
    mut tabs: ResMut<Tabs>,
    mut columns: ResMut<Columns>,
    mut conventions: ResMut<Conventions>,
) {
    if model.scene().has_noisy_sensors() {
        conventions.words.caveat = Some("With perfect sensors; the plots have the noisy ones");
        columns.caveat = Some(
            "These figures are for perfect sensors. Error and Convergence show the noisy ones.",
        );
    }
    let is_studied = |kind| matches!(kind, PlotKind::Error | PlotKind::ConvergenceByKeys);
    for tab in tabs
        .iter_mut()
        .filter(|tab| is_studied(tab.kind) && model.scene().has_noisy_sensors())
    {
        tab.source = Source::Study(study);
    }
}

/// Gives each panel the least error that any method has on the scene's own sensors.
fn name_the_best(figure: &mut Figure, own: &Figure) {
    for (panel, own) in figure.panels.iter_mut().zip(&own.panels) {
        let errors = (own.series.iter())
            .filter_map(|series| Some((series.method?, *series.points.first()?)))
            .filter(|(_, [_, error])| error.is_finite());
        let best = errors.min_by(|(_, a), (_, b)| a[1].total_cmp(&b[1]));
        panel.verdict = best.map(|(method, [count, error])| {
            let error = numbers::short(error);
            format!(
                "With these {count} sensors the least RMS is {error}, by {}",
                method.label()
            )
        });
    }
}

fn study(curves: &Curves, view: &View) -> Box<dyn FnOnce() -> Figure + Send> {
    let visible: Vec<Method> = curves.visible().map(|track| track.method).collect();
    let all: Vec<Method> = curves.tracks().map(|track| track.method).collect();
    let (document, kind, logarithmic) =
        (curves.model.document.clone(), view.plot, view.logarithmic);
    let figure = move || {
        let (study, progress) = (
            SensorStudy::of(&document, Draws::default())?,
            &Progress::default(),
        );
        let own = study.on_own_sensors(&visible, progress).ok()?;
        let mut figure = match kind {
            PlotKind::Error => figure_along(&study, &own),
            _ => figure_by_count(&study, &study.by_count(&visible, progress).ok()?),
        };
        name_the_best(&mut figure, &figure_by_count(&study, &own));
        for panel in &mut figure.panels {
            panel.log_y |= logarithmic;
            // Hiding a method does not change the others' dashes.
            for series in &mut panel.series {
                series.dash = series
                    .method
                    .map_or(series.dash, |method| dash_of(method, &all));
            }
        }
        Some(figure)
    };
    Box::new(move || figure().unwrap_or_default())
}
