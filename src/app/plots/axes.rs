//! One pair of axes with its lines.

use std::ops::Range;

use bevy::prelude::Resource;
use bevy_egui::egui::{
    self, Align2, Color32, Painter, PointerButton, Pos2, Rect, RichText, Stroke, Ui, vec2,
};
use egui_plot::{AxisHints, Plot, PlotBounds, PlotPoint, PlotTransform};

use super::readout;
use super::scale::{Plotted, height_range, labelled, marks, on_axis, padded, range_of};
use crate::app::editor::Editor;
use crate::app::handles::to_segment;
use crate::app::playback::RealTime;
use crate::app::spotlight::dimming;
use crate::app::{dashes, theme};
use crate::export::plot::{Panel, Series};
use crate::lie::Motion;
use crate::palette::Dash;
use crate::spline::Method;

/// With up to this many keys, each has a faint line across the plot.
const FEW_MARKS: usize = 40;

/// In points: the room of a number on each axis, how near to a line the pointer lights it up, and how
/// far beyond the frame a line is followed.
const NUMBER_WIDTH: f64 = 62.0;
const NUMBER_HEIGHT: f64 = 27.0;
const LINE_REACH: f32 = 8.0;
const BEYOND: f32 = 1000.0;

/// The width of the legend beside a plot that is not over time, and of a piece of line in it.
const SIDE_LEGEND: f32 = 86.0;
const SAMPLE: f32 = 18.0;

/// How much of its colour a zone shows behind the lines, and the height of its bar in points.
const ZONE_TINT: f32 = 0.1;
const ZONE_BAR: f32 = 12.0;

/// About how many points of a panel's height go to its title and its x axis.
const TITLE_AND_AXIS: f32 = 34.0;

/// Stretches of the keys' time that are shaded in every plot over time.
#[derive(Resource, Default)]
pub struct Bands(pub Vec<Range<f64>>);

pub fn show(ui: &mut Ui, editor: &mut Editor, panel: &Panel, bands: &Bands) {
    let is_over_time = !panel.log_x;
    let whole = ui
        .max_rect()
        .with_max_x(ui.max_rect().right() - if is_over_time { 0.0 } else { SIDE_LEGEND });
    let title = ui.painter_at(ui.max_rect()).text(
        whole.left_top(),
        Align2::LEFT_TOP,
        &panel.y_label,
        theme::small(),
        theme::TEXT,
    );
    let x_label = ui
        .painter()
        .layout_no_wrap(panel.x_label.clone(), theme::small(), theme::FAINT);
    if title.width() + x_label.size().x + 10.0 < whole.width() {
        ui.painter().galley(
            whole.right_top() - vec2(x_label.size().x, 0.0),
            x_label,
            theme::FAINT,
        );
    }
    ui.add_space(16.0);
    if let Some(verdict) = &panel.verdict {
        let text = RichText::new(verdict).font(theme::small()).weak();
        ui.add(egui::Label::new(text).truncate());
    }

    let x = if is_over_time {
        editor.time_window.shown(&editor.curves)
    } else {
        let points = panel.series.iter().flat_map(|series| &series.points);
        padded(range_of(points.map(|&[x, _]| on_axis(x, panel.log_x))))
    };
    let is_tame = |series: &Series| {
        editor
            .curves
            .tracks()
            .all(|track| track.is_tame() || series.method != Some(track.method))
    };
    let columns = f64::from(whole.width().max(1.0));
    let lines: Vec<_> = panel
        .series
        .iter()
        .map(|series| Plotted::new(series, is_tame(series), panel, &x, columns))
        .collect();
    let mut y = height_range(panel, &lines);
    if !panel.zones.is_empty() {
        let room = (whole.height() - TITLE_AND_AXIS - ZONE_BAR).max(ZONE_BAR);
        y = y.start() - (y.end() - y.start()) * f64::from(ZONE_BAR / room)..=*y.end();
    }

    let plot = Plot::new(ui.id())
        .width(whole.width())
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .allow_double_click_reset(false)
        .show_x(false)
        .show_y(false)
        .show_crosshair(false)
        .min_size(vec2(20.0, 20.0))
        .grid_color(theme::LINE)
        .grid_spacing(4.0..=30.0)
        .x_grid_spacer(|input| {
            marks(
                &input,
                panel.log_x,
                (f64::from(whole.width()) / NUMBER_WIDTH).max(4.0),
            )
        })
        .y_grid_spacer(|input| {
            marks(
                &input,
                panel.log_y,
                f64::from(whole.height()) / NUMBER_HEIGHT,
            )
        })
        .custom_x_axes(vec![labelled(AxisHints::new_x(), panel.log_x)])
        .custom_y_axes(vec![
            labelled(AxisHints::new_y(), panel.log_y).min_thickness(38.0),
        ]);
    ui.style_mut()
        .text_styles
        .insert(egui::TextStyle::Body, egui::FontId::proportional(10.0));
    let shown = plot.show(ui, |plot| {
        plot.set_plot_bounds(PlotBounds::from_min_max(
            [*x.start(), *y.start()],
            [*x.end(), *y.end()],
        ))
    });
    let frame = *shown.transform.frame();
    paint_zones(&ui.painter_at(frame), panel, &shown.transform);
    let pointer = shown
        .response
        .hover_pos()
        .filter(|_| editor.curves.count() > 1);
    if let Some(method) = paint_lines(
        &ui.painter_at(frame),
        lines,
        &shown.transform,
        editor.spotlight.lit,
        !is_over_time,
        pointer,
    ) {
        editor.spotlight.point_at(method);
    }
    if is_over_time {
        legend_above(&ui.painter_at(frame), panel, frame);
        follow_time(ui, editor, panel, bands, &shown.response, &shown.transform);
    } else {
        legend_beside(ui, editor, panel, frame);
        readout::at_the_nearest_point(panel, &shown.response, &shown.transform);
    }
}

/// Gives each zone a bar at the plot's foot, with its name if there is room, and a tint above that.
fn paint_zones(painter: &Painter, panel: &Panel, transform: &PlotTransform) {
    let frame = *transform.frame();
    let x = |time: f64| transform.position_from_point(&PlotPoint::new(time, 0.0)).x;
    for zone in &panel.zones {
        let (across, colour) = (
            x(zone.span.start)..=x(zone.span.end),
            theme::rgb(zone.colour),
        );
        let column = Rect::from_x_y_ranges(across, frame.y_range()).intersect(frame);
        if !column.is_positive() {
            continue;
        }
        let bar = column.with_min_y(frame.bottom() - ZONE_BAR);
        painter.rect_filled(column, 0.0, colour.gamma_multiply(ZONE_TINT));
        painter.rect_filled(bar, 0.0, colour);
        let font = egui::FontId::proportional(10.0);
        let name = painter.layout_no_wrap(zone.name.clone(), font, theme::VIEWPORT);
        if name.size().x < bar.width() {
            painter.galley(bar.center() - 0.5 * name.size(), name, theme::VIEWPORT);
        }
    }
}

fn colour_of(series: &Series, lit: Option<Method>) -> Color32 {
    theme::rgb(series.colour).lerp_to_gamma(
        theme::VIEWPORT,
        series.method.map_or(0.0, |method| dimming(lit, method)),
    )
}

/// Paints the lines, and gives the method of the one that the `pointer` is on.
fn paint_lines(
    painter: &Painter,
    mut lines: Vec<Plotted>,
    transform: &PlotTransform,
    lit: Option<Method>,
    has_dots: bool,
    pointer: Option<Pos2>,
) -> Option<Method> {
    // Dashes go over solid lines, so that both show where they coincide. The lit one and any mark go over all.
    lines.sort_by_key(|Plotted { series, .. }| {
        (
            series
                .method
                .map_or(series.dash == Dash::SOLID, |method| lit == Some(method)),
            series.dash != Dash::SOLID,
        )
    });
    let (room, mut least, mut nearest) = (transform.frame().expand(BEYOND), LINE_REACH, None);
    // The transform's own method divides twice for every point.
    let (corner, [left, bottom]) = (transform.frame().left_bottom(), transform.bounds().min());
    let [across, up] = transform.dpos_dvalue();
    let place = |[x, y]: [f64; 2]| {
        room.clamp(corner + vec2(((x - left) * across) as f32, ((y - bottom) * up) as f32))
    };
    for line in &lines {
        paint_band_and_ring(painter, line, colour_of(line.series, lit), place);
    }
    for Plotted { series, runs, .. } in lines {
        let (colour, width) = (
            colour_of(series, lit),
            if lit.is_some() && series.method == lit {
                2.6
            } else {
                1.5
            },
        );
        for run in runs {
            let points: Vec<_> = run.iter().copied().map(place).collect();
            if let Some(pointer) = pointer.filter(|_| series.method.is_some()) {
                let distance = points
                    .windows(2)
                    .map(|ends| to_segment(pointer, ends[0], ends[1]).distance)
                    .fold(f32::MAX, f32::min);
                if distance < least {
                    (least, nearest) = (distance, series.method);
                }
            }
            points
                .iter()
                .filter(|_| has_dots)
                .for_each(|&point| _ = painter.circle_filled(point, 2.2, colour));
            dashes::paint(painter, points, series.dash, width, colour);
        }
    }
    nearest
}

/// `place` takes a point to the screen.
fn paint_band_and_ring(
    painter: &Painter,
    line: &Plotted,
    colour: Color32,
    place: impl Fn([f64; 2]) -> Pos2,
) {
    let mut strip = egui::Mesh::default();
    for (index, &end) in (0..).zip(line.band.as_flattened()) {
        strip.colored_vertex(place(end), colour.gamma_multiply(Series::BAND_OPACITY));
        if index >= 2 {
            strip.add_triangle(index - 2, index - 1, index);
        }
    }
    if !strip.indices.is_empty() {
        painter.add(strip);
    }
    if let Some(point) = line.ring {
        painter.circle_stroke(place(point), Series::RING_RADIUS, Stroke::new(1.5, colour));
    }
}

/// Names the series that the list of methods does not, in the room over the lines.
fn legend_above(painter: &Painter, panel: &Panel, frame: Rect) {
    let (mut named, mut place) = (Vec::new(), frame.min + vec2(6.0, 2.0));
    for series in panel.series.iter().filter(|series| series.method.is_none()) {
        if !named.contains(&&series.name) {
            named.push(&series.name);
            let text = painter.layout_no_wrap(
                series.name.clone(),
                egui::FontId::proportional(10.5),
                theme::rgb(series.colour),
            );
            let rect = Rect::from_min_size(place, text.size());
            if named.len() > 1 && rect.right() > frame.right() {
                break;
            }
            painter.rect_filled(
                rect.expand2(vec2(3.0, 0.0)),
                2.0,
                theme::VIEWPORT.gamma_multiply(0.92),
            );
            painter.galley(place, text, theme::TEXT);
            place.x += rect.width() + 10.0;
        }
    }
}

/// Gives each line what its name says after the method's, such as its order. Pointing at a row names the method.
fn legend_beside(ui: &Ui, editor: &mut Editor, panel: &Panel, frame: Rect) {
    let height = (ui.max_rect().bottom() - frame.top()) / panel.series.len().max(1) as f32;
    for (index, series) in panel.series.iter().enumerate() {
        let size = vec2(SIDE_LEGEND - 4.0, height.min(15.0));
        let row = Rect::from_min_size(frame.right_top() + vec2(4.0, size.y * index as f32), size);
        let (start, colour) = (row.left_center(), colour_of(series, editor.spotlight.lit));
        dashes::paint(
            ui.painter(),
            [start, start + vec2(SAMPLE, 0.0)],
            series.dash,
            2.0,
            colour,
        );
        let verdict = series
            .name
            .rsplit_once(": ")
            .map_or("no order", |(_, verdict)| verdict);
        ui.painter().text(
            start + vec2(SAMPLE + 4.0, 0.0),
            Align2::LEFT_CENTER,
            verdict,
            egui::FontId::proportional(size.y.min(10.5)),
            colour,
        );
        let response = ui
            .interact(row, ui.id().with(index), egui::Sense::hover())
            .on_hover_text(&series.name);
        if let Some(method) = series.method.filter(|_| response.hovered()) {
            editor.spotlight.point_at(method);
        }
    }
}

/// Draws the keys, the bands, the playhead and the cursor, and lets the pointer move the last two.
fn follow_time(
    ui: &Ui,
    editor: &mut Editor,
    panel: &Panel,
    bands: &Bands,
    response: &egui::Response,
    transform: &PlotTransform,
) {
    let (frame, curves) = (*transform.frame(), &editor.curves);
    let (painter, x) = (ui.painter_at(frame), |time: f64| {
        transform.position_from_point(&PlotPoint::new(time, 0.0)).x
    });
    for gap in &bands.0 {
        let across = x(curves.real_time(gap.start))..=x(curves.real_time(gap.end));
        painter.rect_filled(
            Rect::from_x_y_ranges(across, frame.y_range()),
            0.0,
            theme::WARNING.gamma_multiply(0.12),
        );
    }
    for &mark in &panel.marks {
        painter.vline(
            x(mark),
            frame.bottom() - 5.0..=frame.bottom(),
            Stroke::new(1.5, theme::TEXT),
        );
        if panel.marks.len() <= FEW_MARKS {
            painter.vline(
                x(mark),
                frame.y_range(),
                Stroke::new(1.0, Color32::from_white_alpha(14)),
            );
        }
    }
    painter.vline(
        x(editor.playback.real_time(curves)),
        frame.y_range(),
        Stroke::new(1.0, theme::ACCENT),
    );
    if let Some(cursor) = editor.playback.cursor {
        painter.vline(
            x(curves.real_time(cursor)),
            frame.y_range(),
            Stroke::new(1.0, theme::TEXT),
        );
    }

    editor.time_window.steer(response, frame);
    let (Some(at), Some(motion)) = (
        response.interact_pointer_pos().or(response.hover_pos()),
        curves.active_motion(),
    ) else {
        return;
    };
    let time = transform.value_from_position(at).x;
    let within = time.clamp(*motion.span().start(), *motion.span().end());
    let key_time = motion.path_time(within);
    editor.playback.cursor_in_plots = Some(key_time);
    if response.clicked() || response.dragged_by(PointerButton::Primary) {
        editor.playback.seek(&RealTime::of(curves), within);
        editor.playback.playing = false;
    }
    readout::at_a_time(panel, response, time, curves.conventions.words.unit);
}
