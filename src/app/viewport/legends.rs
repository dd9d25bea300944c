//! What stands in the corners of the panes: the curves' names, the axes and the colour scale.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, Painter, Rect, Stroke, StrokeKind, vec2};

use crate::app::curves::{Curves, Track};
use crate::app::draw::{Tints, ramp};
use crate::app::gui::Gui;
use crate::app::panes::{Lens, MAX_PANES, Pane, Panes};
use crate::app::part::Part;
use crate::app::stage::Presentation;
use crate::app::{dashes, numbers, theme, widgets};
use crate::lie::Vector;
use crate::palette::{Dash, REFERENCE};

/// In points: the height of a legend's row, and the length of its piece of line.
const ROW: f32 = 16.0;
const SAMPLE: f32 = 26.0;

/// A row of a legend.
struct Entry {
    text: String,
    /// A heading has no line.
    line: Option<(Color32, Dash)>,
}

pub fn paint(
    gui: Res<Gui>,
    panes: Res<Panes>,
    curves: Curves,
    tints: Res<Tints>,
    presentation: Option<Res<Presentation>>,
) {
    let painter = gui
        .context
        .layer_painter(egui::LayerId::background())
        .with_clip_rect(panes.area);
    for (index, pane) in panes.list.iter().enumerate() {
        if panes.is_split() {
            painter.rect_stroke(
                pane.lens.rect,
                0.0,
                Stroke::new(1.0, theme::LINE),
                StrokeKind::Middle,
            );
        }
        // Beside the viewport, the list of methods is the legend of a plain picture.
        let has_names = panes.is_split()
            || panes.is_maximised
            || presentation.is_some()
            || curves.model.magnification.is_some();
        let mut entries = if has_names {
            methods_in(pane, &curves)
        } else {
            Vec::new()
        };
        if index + 1 == panes.list.len() {
            add_what_all_share(&mut entries, &curves, &panes);
        }
        legend(&pane.painter(&gui), pane.lens.rect, &entries);
    }
    if let Some(corner) = panes.corner() {
        axes(&painter, &corner.lens);
        colour_scale(&painter, panes.area, &tints);
    }
}

/// While the differences are magnified, each method has its true largest error, and the worst is named.
fn methods_in(pane: &Pane, curves: &Curves) -> Vec<Entry> {
    let part = Part::main_in(curves.model.group());
    let measured = || curves.built().filter(|track| !track.errors.is_empty());
    let worst = measured()
        .max_by(|a, b| a.largest_error(part).total_cmp(&b.largest_error(part)))
        .filter(|_| measured().count() > 1);
    // Figures that need a caveat would be read without it.
    let has_figures =
        curves.model.magnification.is_some() && curves.conventions.words.caveat.is_none();
    let entry = |track: &Track| {
        let mut text = track.method.label().to_owned();
        if has_figures && !track.errors.is_empty() {
            text += &format!(": {}", part.spell(track.largest_error(part)));
            text += if worst.is_some_and(|worst| worst.rank == track.rank) {
                ", the worst"
            } else {
                ""
            };
            if Some(track.magnification) != curves.model.magnification {
                text += &format!(" (only × {})", numbers::short(track.magnification));
            }
        }
        Entry {
            text,
            line: Some((
                theme::method_colour(track.method),
                if pane.track.is_some() {
                    Dash::SOLID
                } else {
                    track.dash
                },
            )),
        }
    };
    curves
        .listed()
        .into_iter()
        .filter(|track| pane.shows(track))
        .map(entry)
        .collect()
}

fn add_what_all_share(entries: &mut Vec<Entry>, curves: &Curves, panes: &Panes) {
    let heading = |text| Entry { text, line: None };
    if curves.model.reference.exists() {
        let text = widgets::capitalised(curves.conventions.words.reference);
        entries.push(Entry {
            text,
            line: Some((theme::rgb(REFERENCE), Dash::SOLID)),
        });
    }
    if let Some(factor) = curves.model.magnification {
        if let Some(caveat) = curves.conventions.words.caveat {
            entries.insert(0, heading(caveat.to_owned()));
        }
        entries.insert(
            0,
            heading(format!(
                "Differences magnified {} times",
                numbers::short(factor)
            )),
        );
    }
    let left_out = curves.listed_visible().skip(if panes.is_split() {
        MAX_PANES
    } else {
        usize::MAX
    });
    entries.extend(left_out.map(|track| heading(format!("No pane for {}", track.method.label()))));
}

fn legend(painter: &Painter, pane: Rect, entries: &[Entry]) {
    let colour = |entry: &Entry| {
        if entry.line.is_some() {
            theme::TEXT
        } else {
            theme::WARNING
        }
    };
    let texts: Vec<_> = entries
        .iter()
        .map(|entry| painter.layout_no_wrap(entry.text.clone(), theme::strong(11.5), colour(entry)))
        .collect();
    let indent = |entry: &Entry| {
        if entry.line.is_some() {
            SAMPLE + 6.0
        } else {
            0.0
        }
    };
    let Some(width) = texts
        .iter()
        .zip(entries)
        .map(|(text, entry)| indent(entry) + text.size().x)
        .reduce(f32::max)
    else {
        return;
    };
    let rect = Align2::RIGHT_BOTTOM.align_size_within_rect(
        vec2(width, ROW * entries.len() as f32),
        pane.shrink2(vec2(8.0, 5.0)),
    );
    painter.rect_filled(rect.expand(3.0), 4.0, theme::VIEWPORT.gamma_multiply(0.8));
    for (row, (entry, text)) in entries.iter().zip(texts).enumerate() {
        let start = rect.min + vec2(0.0, ROW * (row as f32 + 0.5));
        if let Some((colour, dash)) = entry.line {
            dashes::paint(
                painter,
                [start, start + vec2(SAMPLE, 0.0)],
                dash,
                2.5,
                colour,
            );
        }
        painter.galley(
            start + vec2(indent(entry), -0.5 * text.size().y),
            text,
            theme::TEXT,
        );
    }
}

fn axes(painter: &Painter, lens: &Lens) {
    let centre = lens.rect.left_bottom() + vec2(38.0, -36.0);
    let mut order = [0, 1, 2];
    order.sort_by(|&a, &b| lens.backwards()[a].total_cmp(&lens.backwards()[b]));
    for axis in order {
        let tip = centre + lens.flatten(Vector::ith(axis, 23.0));
        painter.line_segment([centre, tip], Stroke::new(1.8, theme::AXES[axis]));
        painter.circle_filled(tip, 7.0, theme::AXES[axis]);
        painter.text(
            tip,
            Align2::CENTER_CENTER,
            ["X", "Y", "Z"][axis],
            theme::strong(9.5),
            theme::VIEWPORT,
        );
    }
}

fn colour_scale(painter: &Painter, area: Rect, tints: &Tints) {
    const STEPS: usize = 40;
    let Some(label) = tints.label else { return };
    let bar = Rect::from_min_size(
        area.right_top() + vec2(-22.0, 66.0),
        vec2(10.0, 3.0 * STEPS as f32),
    );
    for step in 0..STEPS {
        let [red, green, blue, _] = ramp(1.0 - step as f64 / (STEPS - 1) as f64);
        let cell = Rect::from_min_size(
            bar.min + vec2(0.0, 3.0 * step as f32),
            vec2(bar.width(), 3.5),
        );
        painter.rect_filled(
            cell,
            0.0,
            Color32::from(egui::Rgba::from_rgb(red, green, blue)),
        );
    }
    painter.text(
        bar.right_top() - vec2(0.0, 6.0),
        Align2::RIGHT_BOTTOM,
        label,
        theme::small(),
        theme::TEXT,
    );
    painter.text(
        bar.left_top() - vec2(5.0, 0.0),
        Align2::RIGHT_TOP,
        numbers::short(tints.highest),
        theme::small(),
        theme::TEXT,
    );
    painter.text(
        bar.left_bottom() - vec2(5.0, 0.0),
        Align2::RIGHT_BOTTOM,
        numbers::short(tints.lowest),
        theme::small(),
        theme::TEXT,
    );
}
