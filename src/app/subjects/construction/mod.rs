//! How a curve is made: in words, as De Casteljau's ladder at the playhead, and as a plot of its exponential coordinates.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, Stroke};

use crate::app::curves::{Curves, Track};
use crate::app::editing::ViewSettings;
use crate::app::editor::Editor;
use crate::app::gui::Gui;
use crate::app::layout::{Region, RegionUi, Slot};
use crate::app::panes::Panes;
use crate::app::part::{Part, Parts};
use crate::app::playback::Playback;
use crate::app::plots::{Source, Tab, Tabs, lines_of, over_time};
use crate::app::spotlight::Spotlight;
use crate::app::stage::{Presentation, Stage};
use crate::app::viewport::OverlayLayer;
use crate::app::{theme, widgets};
use crate::export::plot::{Figure, Panel};
use crate::lie::{Group, LieGroup, Motion, Pose, Twist};
use crate::scene::view::{PlotKind, View};

/// A ladder with more controls is a thicket, and is not drawn.
const MAX_CONTROLS: usize = 16;

/// The straight pieces of one of its rungs, which is a geodesic.
const PIECES: u32 = 8;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, offer_the_plot.in_set(Stage::Describe))
        .add_systems(
            Update,
            ladder
                .in_set(OverlayLayer::UnderHandles)
                .run_if(not(resource_exists::<Presentation>)),
        )
        .add_systems(Region::Scene, explain.after(Slot::Last));
}

fn explain(mut ui: ResMut<RegionUi>, mut editor: Editor) {
    let Some(track) = editor.curves.track(0).filter(|_| editor.keys.len() > 1) else {
        return;
    };
    let (method, has_coordinates) = (track.method, has_coordinates(track));
    widgets::section(&mut ui, "How it is made", |ui| {
        widgets::note(
            ui,
            format!("{}. {}", method.label(), method.explanation()),
            theme::FAINT,
        );
        if has_coordinates
            && editor.view.plot != PlotKind::Coordinates
            && ui.small_button("Plot its coordinates ξ(t)").clicked()
        {
            (editor.view.plot, editor.view.components) = (PlotKind::Coordinates, false);
        }
    });
}

fn has_coordinates(track: &Track) -> bool {
    track
        .curve()
        .is_some_and(|curve| curve.coordinates(*curve.span().start()).is_some())
}

fn offer_the_plot(mut tabs: ResMut<Tabs>) {
    tabs.push(Tab {
        kind: PlotKind::Coordinates,
        name: "ξ(t)",
        source: Source::Samples(coordinates),
        is_offered: |curves| curves.tracks().any(has_coordinates),
    });
}

/// ξ at each of a track's samples, in real time. Where it starts anew at each key, the line breaks.
fn coordinates_along(track: &Track) -> Vec<(f64, Twist)> {
    let Some(motion) = &track.motion else {
        return Vec::new();
    };
    let (curve, mut values) = (motion.path(), Vec::new());
    let mut knots = curve
        .knots()
        .iter()
        .filter(|_| !track.method.is_global())
        .peekable();
    for &time in track.times.iter() {
        if knots.next_if(|knot| **knot <= time).is_some() && time < *curve.span().end() {
            values.push((motion.time_at(time), Twist::ZERO * f64::NAN));
        }
        values.extend(
            curve
                .coordinates(time)
                .map(|value| (motion.time_at(time), value)),
        );
    }
    values
}

fn coordinates(curves: &Curves, view: &View) -> Figure {
    let plotted = curves
        .built()
        .filter(|track| has_coordinates(track))
        .take(if view.components { 1 } else { usize::MAX });
    let tracks: Vec<_> = plotted
        .map(|track| (track, coordinates_along(track)))
        .collect();
    let panel = |&part: &Part| Panel {
        y_label: Parts::new(
            "Exponential coordinates ξ: rotation (°)",
            "Exponential coordinates ξ: translation (m)",
        )[part]
            .to_owned(),
        series: tracks
            .iter()
            .flat_map(|(track, values)| {
                lines_of(track, values, view.components, |twist| part.readable(twist))
            })
            .collect(),
        ..Panel::default()
    };
    let panels = Part::all_in(curves.model.group())
        .iter()
        .map(panel)
        .collect();
    over_time(
        curves,
        "The coordinates that each curve is the exponential of".to_owned(),
        panels,
    )
}

/// The ladder of each pane's first curve, and of one that is pointed at. A magnified curve has none.
fn ladder(
    gui: Res<Gui>,
    panes: Res<Panes>,
    curves: Curves,
    view: Res<ViewSettings>,
    playback: Res<Playback>,
    spotlight: Res<Spotlight>,
) {
    if view.hide_controls || curves.model.magnification.is_some() {
        return;
    }
    for pane in panes.editable() {
        let is_wanted = |track: &&Track| {
            pane.shows(track)
                && (pane.leader() == track.rank || spotlight.lit == Some(track.method))
        };
        for track in curves
            .built()
            .filter(is_wanted)
            .filter(|track| !track.is_costly())
        {
            let levels = track.motion.as_ref().and_then(|motion| {
                motion
                    .path()
                    .ladder(motion.path_time(curves.real_time(playback.time)))
            });
            let Some(levels) = levels.filter(|levels| levels[0].len() <= MAX_CONTROLS) else {
                continue;
            };
            let painter = pane.painter(&gui);
            for (height, level) in levels.iter().enumerate().skip(1) {
                // Each level is paler than the one that it stands on, up to the white point on the curve.
                let colour = theme::method_colour(track.method)
                    .lerp_to_gamma(Color32::WHITE, height as f32 / (levels.len() - 1) as f32);
                for trace in curves.conventions.space.traces {
                    let project = |pose: Pose| pane.lens.project(trace.point(&pose));
                    painter.line(
                        rungs(curves.model.group(), level)
                            .filter_map(project)
                            .collect(),
                        Stroke::new(1.2, colour),
                    );
                    level
                        .iter()
                        .filter_map(|pose| project(*pose))
                        .for_each(|at| _ = painter.circle_filled(at, 2.6, colour));
                }
            }
        }
    }
}

/// Poses along the geodesics that join those of one level.
fn rungs(group: Group, level: &[Pose]) -> impl Iterator<Item = Pose> {
    let rung = move |ends: &[Pose]| {
        let (from, step) = (
            ends[0],
            group.difference(&ends[0], &ends[1]) / f64::from(PIECES),
        );
        (0..PIECES).map(move |piece| group.compose(&from, &group.exp(&(step * f64::from(piece)))))
    };
    level.windows(2).flat_map(rung).chain(level.last().copied())
}
