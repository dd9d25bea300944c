//! The errors of each method under noisy sensors, as bands.

use super::figure::{Figure, Panel, Series, Spread};
use crate::analysis::{Band, MethodTrials, SensorStudy, ShapeErrors};
use crate::lie::Group;

/// An error as a plot shows it.
struct Plotted {
    label: &'static str,
    of: fn(&ShapeErrors<Band>) -> Band,
    factor: f64,
}

impl Plotted {
    /// The curvature's, and the position's or on SO(3) the rotation's.
    fn all(study: &SensorStudy) -> [Self; 2] {
        let (label, factor) = match study.true_curvature() {
            Some(size) => ("Curvature error (%)", 100.0 / size),
            None => ("Curvature error (°/m)", 1f64.to_degrees()),
        };
        let pose = match study.scene().group {
            Group::SO3 => Self {
                label: "Rotation error (°)",
                of: |errors| errors.rotation,
                factor: 1f64.to_degrees(),
            },
            _ => Self {
                label: "Position error (mm)",
                of: |errors| errors.position,
                factor: 1e3,
            },
        };
        [
            Self {
                label,
                of: |errors| errors.curvature,
                factor,
            },
            pose,
        ]
    }

    /// The line of the medians, in its band.
    fn series<'a>(
        &self,
        own: &MethodTrials,
        all: &[MethodTrials],
        places: impl Iterator<Item = f64>,
        errors: impl Iterator<Item = &'a ShapeErrors<Band>>,
    ) -> Series {
        let shown: Vec<_> = all.iter().map(|each| each.method).collect();
        let mut series = Series::of_method(own.method, &shown, Vec::new());
        for (x, band) in places.zip(errors.map(self.of)) {
            series.points.push([x, band.median * self.factor]);
            series.band.extend(band.high.is_finite().then_some(Spread {
                x,
                low: band.low * self.factor,
                high: band.high * self.factor,
            }));
        }
        series
    }
}

/// The errors along the rod, from the scene's own sensors.
pub(crate) fn figure_along(study: &SensorStudy, all: &[MethodTrials]) -> Figure {
    let panel = |plotted: Plotted| {
        let line = |own: &MethodTrials| {
            let errors = own.trials.iter().flat_map(|trial| &trial.along);
            plotted.series(own, all, study.sections().iter().copied(), errors)
        };
        Panel {
            x_label: "Arc length (m)".to_owned(),
            y_label: plotted.label.to_owned(),
            series: all.iter().map(line).collect(),
            marks: study.places.clone(),
            ..Panel::default()
        }
    };
    figure(study, Plotted::all(study).map(panel))
}

/// The errors against the number of sensors. Each line's name ends with where more stop paying, and has a ring there.
pub(crate) fn figure_by_count(study: &SensorStudy, all: &[MethodTrials]) -> Figure {
    let panel = |plotted: Plotted| {
        let line = |own: &MethodTrials| {
            let counts = own.trials.iter().map(|trial| trial.sensors as f64);
            let mut series = plotted.series(
                own,
                all,
                counts,
                own.trials.iter().map(|trial| &trial.overall),
            );
            let enough = own.enough(plotted.of);
            series.ring = enough.map(|trial| {
                [
                    trial.sensors as f64,
                    (plotted.of)(&trial.overall).median * plotted.factor,
                ]
            });
            series.name += &enough.map_or(": more pay".to_owned(), |trial| {
                format!(": stop at {}", trial.sensors)
            });
            series
        };
        Panel {
            x_label: "Sensors".to_owned(),
            y_label: format!("RMS {}", plotted.label.to_lowercase()),
            log_x: true,
            log_y: true,
            series: all.iter().map(line).collect(),
            ..Panel::default()
        }
    };
    figure(study, Plotted::all(study).map(panel))
}

fn figure(study: &SensorStudy, panels: [Panel; 2]) -> Figure {
    Figure {
        title: format!(
            "Middle 80% of {} draws: {}",
            study.draws.count,
            study.description()
        ),
        panels: panels.into(),
    }
}
