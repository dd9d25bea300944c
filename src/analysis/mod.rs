//! Errors, profiles and convergence of curves.

mod comparison;
mod convergence;
mod error;

pub use comparison::{Baseline, Comparison, Outcome};
pub use convergence::{Convergence, ConvergencePoint, Sensing, Slope};
pub use error::{Deviation, ErrorSummary};
