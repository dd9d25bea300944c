//! The plot of what de-noising took out. It looks like noise if nothing else went with it.

use bevy::prelude::*;

use super::found::Found;
use crate::app::curves::{Curves, spread_indices};
use crate::app::editing::{Settings, ViewSettings};
use crate::app::numbers;
use crate::app::part::{Part, Parts};
use crate::app::plots::{Source, Tab, Tabs, lines_of, over_time};
use crate::export::plot::{Figure, Panel, Series};
use crate::lie::{Motion, Twist};
use crate::scene::view::{PlotKind, View};
use crate::spline::Method;

/// About as many as a wide plot has room for.
const MAX_PLOTTED: usize = 4000;

pub fn offer(settings: Res<Settings>, mut view: ResMut<ViewSettings>, mut tabs: ResMut<Tabs>) {
    if view.plot == PlotKind::Residuals && !settings.methods.contains(&Method::Denoise) {
        view.plot = PlotKind::Error;
    }
    // The residuals take the room of the convergence, which is about meeting exact keys.
    if settings.methods == [Method::Denoise] {
        tabs.iter_mut()
            .filter(|tab| tab.kind == PlotKind::ConvergenceByKeys)
            .for_each(|tab| tab.is_offered = |_| false);
    }
    tabs.push(Tab {
        kind: PlotKind::Residuals,
        name: "Residuals",
        source: Source::Samples(figure),
        is_offered: |curves| Found::of(curves).is_some(),
    });
}

/// The way from the curve to each key, in real time. The line breaks at outliers, which would dwarf the rest, and at gaps.
fn residuals(curves: &Curves, found: Found) -> Vec<(f64, Twist)> {
    let mut gaps = curves.model.document.gaps().iter().peekable();
    let mut values = Vec::new();
    for key in
        spread_indices(curves.keys.len(), MAX_PLOTTED).filter_map(|index| curves.keys.get(index))
    {
        let (time, nothing) = (curves.real_time(key.key.time), Twist::ZERO * f64::NAN);
        while gaps.next_if(|gap| gap.start < key.key.time).is_some() {
            values.push((time, nothing));
        }
        let is_outlier = found.denoising.outliers.binary_search(&key.index).is_ok();
        values.push((
            time,
            if is_outlier {
                nothing
            } else {
                found.residual(key)
            },
        ));
    }
    values
}

/// That of one axis, after its name. The noise that de-noising reports is one figure for all three.
fn root_mean_square(series: &Series) -> String {
    let values = series.points.iter().filter(|[_, value]| value.is_finite());
    let squares: f64 = values.clone().map(|[_, value]| value * value).sum();
    let size = (squares / values.count().max(1) as f64).sqrt();
    format!("{} {}", series.name, numbers::significant(size, 2))
}

fn figure(curves: &Curves, _: &View) -> Figure {
    let Some(found) = Found::of(curves) else {
        return Figure::default();
    };
    let values = residuals(curves, found);
    let panel = |&part: &Part| {
        let shown = |twist: &Twist| part.readable(twist) * Parts::new(1.0, 1e3)[part];
        let series = lines_of(found.track, &values, true, shown);
        let sizes: Vec<_> = series.iter().map(root_mean_square).collect();
        Panel {
            y_label: Parts::new("Rotation residual (°)", "Position residual (mm)")[part].to_owned(),
            verdict: Some(format!("RMS without the outliers: {}", sizes.join(", "))),
            series,
            ..Panel::default()
        }
    };
    let panels = Part::all_in(found.curve.group())
        .iter()
        .map(panel)
        .collect();
    over_time(
        curves,
        "What de-noising took out, without the outliers".to_owned(),
        panels,
    )
}
