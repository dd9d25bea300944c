//! Errors, profiles and convergence of curves.

mod comparison;
mod error;

pub use comparison::{Baseline, Comparison, Outcome};
pub use error::{Deviation, ErrorSummary};
