//! How each method's error falls as its keys come closer.

use crate::analysis::{ConvergenceStudy, Refinement, Sensing};
use crate::app::curves::Curves;
use crate::export::plot::{Figure, convergence_figure};
use crate::formats::AngleUnit;
use crate::palette::dash_of;
use crate::scene::view::{PlotKind, View};
use crate::spline::{Method, Velocity};

pub fn study(curves: &Curves, view: &View) -> Box<dyn FnOnce() -> Figure + Send> {
    let refinement = if view.plot == PlotKind::ConvergenceByLength {
        Refinement::SegmentLength
    } else {
        Refinement::KeyCount
    };
    let knows_twists = curves.model.reference.has_twists()
        && curves
            .keys
            .unordered()
            .any(|key| key.key.velocity != Velocity::Automatic);
    let sensing = if knows_twists {
        Sensing::PosesAndTwists
    } else {
        Sensing::Poses
    };
    let visible: Vec<Method> = curves.visible().map(|track| track.method).collect();
    let all: Vec<Method> = curves.tracks().map(|track| track.method).collect();
    let (document, unit) = (curves.model.document.clone(), curves.conventions.words.unit);
    Box::new(move || {
        let Some(truth) = document.last_truth() else {
            return Figure::default();
        };
        let study =
            ConvergenceStudy::on(truth, document.recording(), &visible, refinement, sensing);
        let mut figure = convergence_figure(&study, unit, AngleUnit::Degrees);
        let caveat = document
            .recording()
            .map_or("", |_| "; noise lowers the orders");
        for panel in &mut figure.panels {
            panel.verdict = Some(format!("{}{caveat}", study.title()));
        }
        // Hiding a method does not change the others' dashes.
        for series in figure.panels.iter_mut().flat_map(|panel| &mut panel.series) {
            series.dash = series
                .method
                .map_or(series.dash, |method| dash_of(method, &all));
        }
        figure
    })
}
