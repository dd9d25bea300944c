//! The plot of what de-noising took out. It looks like noise if nothing else went with it.

use bevy::prelude::*;

use super::found::Found;
use crate::app::curves::{Curves, spread_indices};
use crate::app::editing::{Settings, ViewSettings};
use crate::app::part::{Part, Parts};
use crate::app::plots::{Source, Tab, Tabs, lines_of, over_time};
use crate::export::plot::{Figure, Panel};
use crate::lie::{LieGroup, Motion, Twist};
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
fn residuals(
    curves: &Curves,
    Found {
        curve, denoising, ..
    }: Found,
) -> Vec<(f64, Twist)> {
    let mut gaps = curves.model.document.gaps().iter().peekable();
    let mut values = Vec::new();
    for key in
        spread_indices(curves.keys.len(), MAX_PLOTTED).filter_map(|index| curves.keys.get(index))
    {
        let (time, nothing) = (curves.real_time(key.key.time), Twist::ZERO * f64::NAN);
        while gaps.next_if(|gap| gap.start < key.key.time).is_some() {
            values.push((time, nothing));
        }
        let is_outlier = denoising.outliers.binary_search(&key.index).is_ok();
        let residual = curve
            .group()
            .difference(&curve.pose(denoising.times[key.index]), &key.key.pose);
        values.push((time, if is_outlier { nothing } else { residual }));
    }
    values
}

fn figure(curves: &Curves, _: &View) -> Figure {
    let Some(found) = Found::of(curves) else {
        return Figure::default();
    };
    let values = residuals(curves, found);
    let panel = |&part: &Part| {
        let shown = |twist: &Twist| part.readable(twist) * Parts::new(1.0, 1e3)[part];
        Panel {
            y_label: Parts::new("Rotation residual (°)", "Position residual (mm)")[part].to_owned(),
            series: lines_of(found.track, &values, true, shown),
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
