//! The plots over time, as figures that the window draws and the File menu exports.

use super::statistics::Timed;
use crate::analysis::Baseline;
use crate::app::curves::{Curves, Track};
use crate::app::helpers::share_out;
use crate::app::part::{Part, Parts};
use crate::app::theme;
use crate::export::plot::{Figure, Panel, Series};
use crate::lie::{Group, Jet, Motion, Pose, Twist, TwistAxes, Vector};
use crate::palette::{Dash, REFERENCE};
use crate::scene::Scene;
use crate::scene::view::View;
use crate::spline::Timing;

/// More keys than this are too dense to mark.
const MAX_MARKS: usize = 300;

/// Position errors are in millimetres while all are below this many metres.
const SMALL_ERROR: f64 = 0.1;

/// A figure with the keys marked. Times are real ones, under the scene's timing, from the scene's time origin.
pub fn over_time(curves: &Curves, title: String, mut panels: Vec<Panel>) -> Figure {
    let words = &curves.conventions.words;
    let marked = (curves.keys.len() <= MAX_MARKS)
        .then(|| curves.keys.iter())
        .into_iter()
        .flatten();
    let marks: Vec<f64> = marked.map(|key| curves.real_time(key.key.time)).collect();
    for panel in &mut panels {
        (panel.x_label, panel.marks) = (
            format!("{} ({})", words.parameter, words.unit),
            marks.clone(),
        );
    }
    Figure { title, panels }
}

pub(super) fn line(track: &Track, points: impl Iterator<Item = [f64; 2]>) -> Series {
    Series {
        dash: track.dash,
        ..Series::of_method(track.method, &[], points.collect())
    }
}

/// The points of the norm of the vector that is `shown` of each of `values`, or those of each of its components.
fn points_of(
    values: &[(f64, Twist)],
    by_component: bool,
    shown: impl Fn(&Twist) -> Vector,
) -> Vec<Vec<[f64; 2]>> {
    let points = |size: &dyn Fn(Vector) -> f64| {
        values
            .iter()
            .map(|(time, twist)| [*time, size(shown(twist))])
            .collect()
    };
    if by_component {
        (0..3).map(|axis| points(&|vector| vector[axis])).collect()
    } else {
        vec![points(&|vector| vector.norm())]
    }
}

/// The same as a track's lines. Components have the colours of their axes.
pub fn lines_of(
    track: &Track,
    values: &[(f64, Twist)],
    by_component: bool,
    shown: impl Fn(&Twist) -> Vector,
) -> Vec<Series> {
    let series = |(axis, points): (usize, Vec<[f64; 2]>)| {
        let [red, green, blue, _] = theme::AXES[axis].to_array();
        if by_component {
            Series {
                name: ["x", "y", "z"][axis].to_owned(),
                colour: [red, green, blue],
                points,
                ..Series::default()
            }
        } else {
            Series {
                points,
                ..line(track, std::iter::empty())
            }
        }
    };
    points_of(values, by_component, shown)
        .into_iter()
        .enumerate()
        .map(series)
        .collect()
}

pub(super) fn guide(name: &str, points: Vec<[f64; 2]>) -> Series {
    Series {
        name: name.to_owned(),
        colour: REFERENCE,
        points,
        dash: Dash::GUIDE,
        ..Series::default()
    }
}

/// The axes that one part of a twist is shown in: those that are `chosen`, or else those of the group's convention.
pub fn axes_of(part: Part, group: Group, chosen: Option<TwistAxes>) -> TwistAxes {
    chosen.unwrap_or(if (part, group) == (Part::Linear, Group::SO3xR3) {
        TwistAxes::World
    } else {
        TwistAxes::Body
    })
}

pub fn errors(curves: &Curves, view: &View) -> Figure {
    let mut tame = curves
        .visible()
        .filter(|track| track.is_tame())
        .flat_map(|track| &track.errors);
    let (per_metre, position_label) = if tame.all(|(_, error)| error.position < SMALL_ERROR) {
        (1e3, "Position error (mm)")
    } else {
        (1.0, "Position error (m)")
    };
    let clock = curves
        .active_motion()
        .filter(|_| curves.model.scene().timing != Timing::Keys);
    let series = |track: &Track, part: Part| {
        let points = track.errors.iter().map(|(time, error)| {
            [
                clock.map_or(*time, |motion| motion.time_at(*time)),
                Parts::new(error.rotation.to_degrees(), error.position * per_metre)[part],
            ]
        });
        let mut series = line(track, points);
        series.break_at(
            curves
                .model
                .document
                .gaps()
                .iter()
                .map(|gap| curves.real_time(gap.start)),
        );
        series
    };
    let panel = |&part: &Part| {
        let measured = curves
            .built()
            .filter(|track| curves.model.baseline != Some(Baseline::Method(track.method)));
        Panel {
            y_label: Parts::new("Rotation error (°)", position_label)[part].to_owned(),
            log_y: view.logarithmic,
            series: measured.map(|track| series(track, part)).collect(),
            ..Panel::default()
        }
    };
    let panels = Part::all_in(curves.model.group())
        .iter()
        .map(panel)
        .collect();
    over_time(
        curves,
        format!("Error against {}", curves.baseline_name()),
        panels,
    )
}

/// The twist or one of its derivatives, as a plot shows it.
pub struct Derivative {
    /// 0 for the twist itself.
    pub order: usize,
    pub title: &'static str,
    pub labels: Parts<&'static str>,
    /// The vector that is plotted for a part.
    pub shown: fn(Part, &Twist) -> Vector,
}

impl Derivative {
    pub fn velocity() -> Self {
        Self {
            order: 0,
            title: "Twist",
            labels: Parts::new("Angular velocity (°/s)", "Linear velocity (m/s)"),
            shown: Part::readable,
        }
    }

    /// Only in the world's axes is the twist's rate the origin's acceleration, as the others turn or take another point.
    fn is_of_the_origin(curves: &Curves, view: &View) -> bool {
        axes_of(Part::Linear, curves.model.group(), view.twists) == TwistAxes::World
    }

    pub fn acceleration(curves: &Curves, view: &View) -> Self {
        let linear = if Self::is_of_the_origin(curves, view) {
            "Linear acceleration (m/s²)"
        } else {
            "Rate of v (m/s²)"
        };
        Self {
            order: 1,
            title: "The twist's rate",
            labels: Parts::new("Angular acceleration (°/s²)", linear),
            ..Self::velocity()
        }
    }

    pub fn jerk(curves: &Curves, view: &View) -> Self {
        let linear = if Self::is_of_the_origin(curves, view) {
            "Linear jerk (m/s³)"
        } else {
            "Second rate of v (m/s³)"
        };
        Self {
            order: 2,
            title: "The twist's second derivative",
            labels: Parts::new("Angular jerk (°/s³)", linear),
            ..Self::velocity()
        }
    }

    fn of<const N: usize>(
        &self,
        jet: Jet<Pose, N>,
        group: Group,
        axes: Option<TwistAxes>,
    ) -> Twist {
        axes.map_or(jet.derivatives[self.order], |axes| {
            axes.express(group, &jet)[self.order]
        })
    }

    fn along(&self, track: &Track, scene: &Scene, axes: Option<TwistAxes>) -> Vec<(f64, Twist)> {
        let timed = Timed::of(track, scene.timing);
        let times = timed.times.iter().copied();
        match &track.motion {
            Some(motion) if self.order > 1 => {
                let jets = motion.jets_with_jerk(&timed.times).into_iter();
                times
                    .zip(jets.map(|jet| self.of(jet, scene.group, axes)))
                    .collect()
            }
            _ => {
                let jets = timed.samples.iter().map(|&sample| sample.into());
                times
                    .zip(jets.map(|jet: Jet<Pose, 2>| self.of(jet, scene.group, axes)))
                    .collect()
            }
        }
    }
}

/// Its norms for all methods, or its components for the active one.
pub fn derivative(curves: &Curves, view: &View, derivative: Derivative) -> Figure {
    let (model, scene) = (&curves.model, curves.model.scene());
    let plotted = curves
        .built()
        .take(if view.components { 1 } else { usize::MAX });
    let tracks = share_out(plotted, |track| {
        (track, derivative.along(track, scene, view.twists))
    });
    let truth = model
        .document
        .last_truth()
        .filter(|_| model.reference.has_twists() && scene.timing == Timing::Keys)
        .map(|truth| {
            let times = model.reference.drawn.times.iter();
            times
                .map(|&time| {
                    (
                        time,
                        derivative.of(truth.jet(time), scene.group, view.twists),
                    )
                })
                .collect::<Vec<_>>()
        });

    let panel = |&part: &Part| {
        let shown = |twist: &Twist| (derivative.shown)(part, twist);
        let guides = truth
            .iter()
            .flat_map(|values| points_of(values, view.components, shown))
            .map(|points| guide("Reference", points));
        let lines = tracks
            .iter()
            .flat_map(|(track, values)| lines_of(track, values, view.components, shown));
        Panel {
            y_label: derivative.labels[part].to_owned(),
            series: guides.chain(lines).collect(),
            ..Panel::default()
        }
    };
    let Parts { angular, linear } = Parts::from_fn(|part| {
        axes_of(part, scene.group, view.twists)
            .label()
            .to_lowercase()
    });
    let axes = if angular == linear {
        angular
    } else {
        format!("{angular}, linear in {linear}")
    };
    let title = match tracks.first() {
        Some((track, _)) if view.components => format!(
            "{} of {}, in {axes}",
            derivative.title,
            track.method.label()
        ),
        _ => format!("{}: norms, in {axes}", derivative.title),
    };
    over_time(
        curves,
        title,
        Part::all_in(scene.group).iter().map(panel).collect(),
    )
}
