//! The numbers that a plot gives where it is pointed at.

use bevy_egui::egui::{self, Response, RichText};
use egui_plot::PlotTransform;

use super::scale::on_axis;
use crate::app::{numbers, theme};
use crate::export::plot::{Panel, Series};
use crate::palette::Dash;

/// Each line's value at `time`, which is in `unit`.
pub fn at_a_time(panel: &Panel, response: &Response, time: f64, unit: &str) {
    let heading = format!("{} {unit}", numbers::significant(time, 5));
    show(panel, response, heading, |series| {
        let points = &series.points;
        let is_over_time = series.dash != Dash::GUIDE && points.is_sorted_by_key(|[x, _]| *x);
        let [_, value] = points.get(points.partition_point(|[x, _]| *x < time))?;
        is_over_time
            .then(|| format!("{}: {}", series.name, numbers::short(*value)))
            .filter(|_| value.is_finite())
    });
}

/// Each method's value, with its band, at the x nearest to the pointer that has any.
pub fn at_the_nearest_point(panel: &Panel, response: &Response, transform: &PlotTransform) {
    let Some(pointer) = response.hover_pos() else {
        return;
    };
    let wanted = transform.value_from_position(pointer).x;
    let miss = |x: &f64| (on_axis(*x, panel.log_x) - wanted).abs();
    let places = panel.series.iter().flat_map(|series| &series.points);
    let Some(x) = places
        .map(|[x, _]| *x)
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))
    else {
        return;
    };
    let heading = format!("{}: {}", panel.x_label, numbers::significant(x, 4));
    show(panel, response, heading, |series| {
        let [_, value] = series.points.iter().find(|[own, _]| *own == x)?;
        let mut text = format!("{}: {}", series.method?.label(), numbers::short(*value));
        if let Some(band) = series.band.iter().find(|band| band.x == x) {
            let [low, high] = [band.low, band.high].map(numbers::short);
            text += &format!(" ({low} to {high})");
        }
        Some(text)
    });
}

fn show(
    panel: &Panel,
    response: &Response,
    heading: String,
    line: impl Fn(&Series) -> Option<String>,
) {
    response.clone().on_hover_ui_at_pointer(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        ui.weak(heading);
        for series in &panel.series {
            if let Some(text) = line(series) {
                ui.label(RichText::new(text).color(theme::rgb(series.colour)));
            }
        }
    });
}
