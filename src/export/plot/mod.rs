//! Line plots for a paper, as SVG or PNG, and their data as CSV.

mod axis;
mod convergence;
mod errors;
mod figure;
mod named;
mod png;
mod save;
mod sensors;
mod svg;
mod thinning;

pub(crate) use self::figure::Figure;
pub use self::named::Plot;
#[cfg(feature = "app")]
pub(crate) use self::{
    axis::round_step,
    convergence::convergence_figure,
    figure::{Panel, Series, Zone},
    save::save_table,
    sensors::{figure_along, figure_by_count},
    thinning::extremes,
};
