//! The spline methods against reference values, the paper's formulas and their own promises.

mod aiming;
mod baselines;
mod batch;
mod denoising;
mod denoising_faults;
mod field_of_view;
mod fitting;
mod hard_cases;
mod jerk;
mod long;
#[path = "../support/noisy.rs"]
mod noisy;
mod pacing;
mod paper;
mod properties;
mod recordings;
mod reference;
#[path = "../support/mod.rs"]
mod support;
mod swings;
mod timing;
mod warnings;
mod wild_keys;
