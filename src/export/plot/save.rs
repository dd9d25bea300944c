//! A plot as a file: its picture or its data.

use std::io::{self, Write};
use std::path::Path;

use super::figure::{Figure, Spread};
use super::{png, svg};
use crate::formats::{WriteError, write_atomically};

impl Figure {
    /// What [`save`](Self::save) takes.
    pub const EXTENSIONS: [&str; 3] = ["svg", "png", "csv"];

    /// Writes the picture or the data, as the extension says.
    pub fn save(&self, path: &Path) -> Result<(), WriteError> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        write_atomically(path, |out| match extension.to_str() {
            Some("svg") => out.write_all(svg::draw(self).as_bytes()),
            Some("png") => out.write_all(&png::rasterise(&svg::draw(self))?),
            Some("csv") => self.write_csv(out),
            _ => Err(io::Error::new(
                io::ErrorKind::InvalidInput,
                "a plot's name must end in .svg, .png or .csv",
            )),
        })
    }

    /// A row for every point.
    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        table.write_record(["series", "x_label", "x", "y_label", "y"])?;
        for panel in &self.panels {
            for series in &panel.series {
                let [name, x_label, y_label] =
                    [&series.name, &panel.x_label, &panel.y_label].map(|text| as_text(text));
                for [x, y] in series
                    .points
                    .iter()
                    .filter(|[x, y]| x.is_finite() && y.is_finite())
                {
                    table.serialize((&name, &x_label, x, &y_label, y))?;
                }
                for Spread { x, low, high } in &series.band {
                    table.serialize((format!("{name}, low"), &x_label, x, &y_label, low))?;
                    table.serialize((format!("{name}, high"), &x_label, x, &y_label, high))?;
                }
            }
        }
        table.flush()
    }
}

/// Writes `rows` of texts, of which none is a negative number, as CSV.
#[cfg(feature = "app")]
pub(crate) fn save_table(rows: &[Vec<String>], path: &Path) -> Result<(), WriteError> {
    write_atomically(path, |out| {
        if !crate::formats::has_extension(path, &["csv"]) {
            let cause = "a table's name must end in .csv";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let mut table = csv::Writer::from_writer(out);
        for row in rows {
            table.write_record(row.iter().map(|text| as_text(text)))?;
        }
        table.flush()
    })
}

/// Keeps a spreadsheet from taking text for a formula.
fn as_text(text: &str) -> String {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{text}")
    } else {
        text.to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::super::figure::{Panel, Series};
    use super::*;

    fn figure(name: &str, points: Vec<[f64; 2]>, log_y: bool) -> Figure {
        let series = vec![Series {
            name: name.to_owned(),
            points,
            ..Series::default()
        }];
        Figure {
            title: name.to_owned(),
            panels: vec![Panel {
                series,
                log_y,
                ..Panel::default()
            }],
        }
    }

    #[test]
    fn names_stay_text() {
        let figure = figure("=1+1, <b>\"&\u{1}", vec![[0.0, 0.5]], false);
        let mut table = Vec::new();
        figure.write_csv(&mut table).unwrap();
        assert!(
            String::from_utf8(table)
                .unwrap()
                .ends_with("\n\"'=1+1, <b>\"\"&\u{1}\",,0.0,,0.5\n")
        );
        let drawing = svg::draw(&figure);
        assert!(drawing.contains(">=1+1, &lt;b&gt;\"&amp; <"));
        assert!(png::rasterise(&drawing).unwrap().starts_with(b"\x89PNG"));
    }

    #[test]
    fn a_long_line_is_thinned_and_keeps_its_peak() {
        let spiked = |height: f64| {
            let points = (0..100_000).map(|i| {
                [
                    f64::from(i),
                    if i == 54_321 {
                        height
                    } else {
                        f64::from(i % 2)
                    },
                ]
            });
            svg::draw(&figure("", points.collect(), false))
        };
        assert!(spiked(0.0).len() < 100_000);
        let drawing = spiked(1000.0);
        let top = drawing
            .split("<rect x=")
            .nth(1)
            .unwrap()
            .split('"')
            .nth(3)
            .unwrap();
        let line = drawing.lines().max_by_key(|line| line.len()).unwrap();
        assert!(
            line.contains(&format!(",{top}")),
            "the line does not reach {top}"
        );
    }

    #[test]
    fn any_values_give_a_drawing_of_finite_numbers() {
        let cases = [
            vec![],
            vec![0.0],
            vec![3.0, 3.0],
            vec![1.0, 1.0 + 1e-15],
            vec![-1e308, 1e308],
            vec![5e-324, f64::NAN],
        ];
        for (values, log_y) in cases
            .iter()
            .flat_map(|values| [(values, false), (values, true)])
        {
            let drawing = svg::draw(&figure(
                "",
                values.iter().map(|value| [*value; 2]).collect(),
                log_y,
            ));
            assert!(
                !drawing.contains("NaN") && !drawing.contains("inf") && drawing.len() < 20_000,
                "{values:?}"
            );
        }
    }
}
