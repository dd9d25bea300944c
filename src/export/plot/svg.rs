//! Laying out a figure: black on white, with text that stays text.

use super::axis::{Axis, Tick};
use super::figure::{Figure, Panel, Series};
use super::thinning::extremes;
use crate::palette::{Dash, on_paper};

// Lengths are in the units of the drawing, whose text is 12 high.
const WIDTH: f64 = 720.0;
const LEFT: f64 = 84.0;
const RIGHT: f64 = WIDTH - 24.0;
const PANEL_HEIGHT: f64 = 200.0;
const LINE_HEIGHT: f64 = 18.0;
/// A generous mean, as the reader's font is not known.
const LETTER_WIDTH: f64 = 6.6;
/// Above the first text and below the last.
const MARGIN: f64 = 8.0;
const TITLE_GAP: f64 = 6.0;
/// Before a panel, and between the entries of the legend.
const GAP: f64 = 14.0;
/// The piece of a line before its name in the legend, which holds the longest pattern of dashes.
const SWATCH_LENGTH: f64 = 36.0;
/// The same with the gap after it.
const SWATCH_WIDTH: f64 = SWATCH_LENGTH + 6.0;
const LINE_WIDTH: f32 = 1.5;
const TICK_LENGTH: f64 = 4.0;
/// From the middle of a digit down to its baseline.
const HALF_DIGIT: f64 = 4.0;
/// From a tick label's end to the y axis.
const TICK_LABEL_GAP: f64 = 7.0;
/// The room for letters that reach below the baseline.
const DESCENT: f64 = 2.0;
/// The baseline of a y axis's label, from the left edge.
const Y_LABEL_BASELINE: f64 = 20.0;

const INK: &str = "#222";
const GRID: &str = "#e4e4e4";

// About so many ticks leave room for their labels.
const X_TICKS: f64 = 8.0;
const Y_TICKS: f64 = 6.0;

// So many letters fit along the page or a panel's side.
const MAX_NAME_LETTERS: usize = 80;
const MAX_X_LABEL_LETTERS: usize = 90;
const MAX_Y_LABEL_LETTERS: usize = 40;

/// More marks than this would merge into a bar.
const MAX_MARKS: usize = 200;

/// A line keeps its highest and lowest point in each column of this width.
const COLUMN: f64 = 0.5;

pub(super) fn draw(figure: &Figure) -> String {
    let mut page = Page {
        elements: Vec::new(),
        y: MARGIN,
    };
    if !figure.title.is_empty() {
        page.y += LINE_HEIGHT;
        page.text(
            LEFT,
            page.y,
            r#"font-size="15""#,
            &escaped(&figure.title, MAX_NAME_LETTERS),
        );
        page.y += TITLE_GAP;
    }
    let mut listed = Vec::new();
    for (index, panel) in figure.panels.iter().enumerate() {
        let named = named_series(panel);
        if !named.iter().all(|series| listed.contains(&&series.name)) {
            page.legend(&named);
            listed = named.iter().map(|series| &series.name).collect();
        }
        let shares_label = figure
            .panels
            .get(index + 1)
            .is_some_and(|next| next.x_label == panel.x_label);
        page.panel(panel, !shares_label);
    }
    let height = page.y + MARGIN;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"Inter, Helvetica, Arial, sans-serif\" font-size=\"12\" fill=\"{INK}\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}\n</svg>\n",
        page.elements.join("\n")
    )
}

/// The first series of each name.
fn named_series(panel: &Panel) -> Vec<&Series> {
    let mut named: Vec<&Series> = Vec::new();
    for series in &panel.series {
        if !series.name.is_empty() && named.iter().all(|other| other.name != series.name) {
            named.push(series);
        }
    }
    named
}

/// At most `length` characters of a user's text, safe inside an element.
fn escaped(text: &str, length: usize) -> String {
    let printable = |c: char| {
        if c.is_control() || ['\u{fffe}', '\u{ffff}'].contains(&c) {
            ' '
        } else {
            c
        }
    };
    let shown: String = text
        .chars()
        .take(length)
        .map(printable)
        .chain(text.chars().nth(length).map(|_| '…'))
        .collect();
    shown
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// Nothing for a solid line. A round cap adds half the line's width to each end of a dash, which is taken off here.
fn dash_attribute(dash: Dash) -> String {
    let pairs = dash.lengths().as_chunks().0.iter();
    let lengths: Vec<_> = pairs
        .map(|[on, off]| format!("{} {}", on - LINE_WIDTH, off + LINE_WIDTH))
        .collect();
    if lengths.is_empty() {
        String::new()
    } else {
        format!(r#" stroke-dasharray="{}""#, lengths.join(" "))
    }
}

struct Page {
    elements: Vec<String>,
    /// How far down it is filled.
    y: f64,
}

impl Page {
    fn text(&mut self, x: f64, y: f64, attributes: &str, content: &str) {
        self.elements.push(format!(
            r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{content}</text>"#
        ));
    }

    fn rule(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str) {
        self.elements.push(format!(
            r#"<path d="M{x1:.1},{y1:.1}L{x2:.1},{y2:.1}" stroke="{colour}" stroke-width="0.7"/>"#
        ));
    }

    fn line(&mut self, path: &str, series: &Series) {
        let (colour, dashes) = (colour_of(series), dash_attribute(series.dash));
        self.elements.push(format!(
            "<path d=\"{path}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{LINE_WIDTH}\" \
             stroke-linejoin=\"round\" stroke-linecap=\"round\"{dashes}/>"
        ));
    }

    /// `place` takes a point to the page.
    fn band_and_ring(&mut self, series: &Series, place: impl Fn([f64; 2]) -> [f64; 2]) {
        let colour = colour_of(series);
        let corners: Vec<_> = (series.outline().map(&place))
            .map(|[x, y]| format!("{x:.2},{y:.2}"))
            .collect();
        if !corners.is_empty() {
            let (corners, opacity) = (corners.join(" "), Series::BAND_OPACITY);
            self.elements.push(format!(
                r#"<polygon points="{corners}" fill="{colour}" fill-opacity="{opacity}"/>"#
            ));
        }
        if let Some([x, y]) = series.ring.map(place) {
            let radius = Series::RING_RADIUS;
            self.elements.push(format!(
                r#"<circle cx="{x:.2}" cy="{y:.2}" r="{radius}" fill="none" stroke="{colour}" stroke-width="{LINE_WIDTH}"/>"#
            ));
        }
    }

    /// Rows of their own above a panel, so that they cover none of it.
    fn legend(&mut self, named: &[&Series]) {
        let mut x = f64::INFINITY;
        for series in named {
            let width = SWATCH_WIDTH
                + LETTER_WIDTH * series.name.chars().count().min(MAX_NAME_LETTERS) as f64;
            if x + width > RIGHT {
                (x, self.y) = (LEFT, self.y + LINE_HEIGHT);
            }
            self.line(
                &format!("M{x:.1},{:.1}h{SWATCH_LENGTH}", self.y - HALF_DIGIT),
                series,
            );
            self.text(
                x + SWATCH_WIDTH,
                self.y,
                "",
                &escaped(&series.name, MAX_NAME_LETTERS),
            );
            x += width + GAP;
        }
    }

    fn panel(&mut self, panel: &Panel, with_x_label: bool) {
        let (top, bottom) = (self.y + GAP, self.y + GAP + PANEL_HEIGHT);
        let points = || {
            (panel.series.iter())
                .flat_map(|series| series.points.iter().copied().chain(series.outline()))
        };
        let x_axis = Axis::fitting(points().map(|[x, _]| x), panel.log_x, X_TICKS, false);
        let y_axis = Axis::fitting(points().map(|[_, y]| y), panel.log_y, Y_TICKS, true);
        let x_at = |share: f64| LEFT + share * (RIGHT - LEFT);
        let y_at = |share: f64| bottom - share * PANEL_HEIGHT;

        for Tick { share, label } in x_axis.ticks() {
            self.rule([x_at(share), top], [x_at(share), bottom], GRID);
            self.rule(
                [x_at(share), bottom],
                [x_at(share), bottom + TICK_LENGTH],
                INK,
            );
            self.text(
                x_at(share),
                bottom + LINE_HEIGHT,
                r#"text-anchor="middle""#,
                &label,
            );
        }
        for Tick { share, label } in y_axis.ticks() {
            self.rule([LEFT, y_at(share)], [RIGHT, y_at(share)], GRID);
            self.rule([LEFT - TICK_LENGTH, y_at(share)], [LEFT, y_at(share)], INK);
            self.text(
                LEFT - TICK_LABEL_GAP,
                y_at(share) + HALF_DIGIT,
                r#"text-anchor="end""#,
                &label,
            );
        }
        for series in &panel.series {
            self.band_and_ring(series, |[x, y]| {
                [x_at(x_axis.share(x)), y_at(y_axis.share(y))]
            });
        }
        // Dashes lie over solid lines, so that both show where they coincide. Otherwise the first ends up on top.
        let mut layers: Vec<_> = panel.series.iter().rev().collect();
        layers.sort_by_key(|series| series.dash != Dash::SOLID);
        for series in layers {
            let placed = series.points.iter().map(|[x, y]| {
                (x.is_finite() && y.is_finite())
                    .then(|| [x_at(x_axis.share(*x)), y_at(y_axis.share(*y))])
            });
            self.line(&path(&placed.collect::<Vec<_>>()), series);
        }
        for mark in panel
            .marks
            .iter()
            .filter(|mark| panel.marks.len() <= MAX_MARKS && x_axis.contains(**mark))
        {
            self.elements.push(format!(
                r##"<path d="M{:.1},{top:.1}l-2.5,-5h5z" fill="#777"/>"##,
                x_at(x_axis.share(*mark))
            ));
        }
        self.elements.push(format!(
            r#"<rect x="{LEFT}" y="{top:.1}" width="{}" height="{PANEL_HEIGHT}" fill="none" stroke="{INK}" stroke-width="0.7"/>"#,
            RIGHT - LEFT
        ));

        let turned = r#"text-anchor="middle" transform="rotate(-90)""#;
        self.text(
            -y_at(0.5),
            Y_LABEL_BASELINE,
            turned,
            &escaped(&panel.y_label, MAX_Y_LABEL_LETTERS),
        );
        self.y = bottom + LINE_HEIGHT + DESCENT;
        if with_x_label {
            self.y += LINE_HEIGHT;
            self.text(
                x_at(0.5),
                self.y,
                r#"text-anchor="middle""#,
                &escaped(&panel.x_label, MAX_X_LABEL_LETTERS),
            );
        }
    }
}

/// Path data through the points, thinned to what can be seen. A lone point is a dot.
fn path(points: &[Option<[f64; 2]>]) -> String {
    let mut data = String::new();
    for run in points.split(Option::is_none) {
        let run: Vec<_> = run.iter().flatten().copied().collect();
        for (index, [x, y]) in extremes(&run, |x| x / COLUMN).enumerate() {
            data += &format!("{}{x:.2},{y:.2}", if index == 0 { 'M' } else { 'L' });
        }
        if run.len() == 1 {
            data += "h0";
        }
    }
    data
}

fn colour_of(series: &Series) -> String {
    let [red, green, blue] = on_paper(series.colour);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
