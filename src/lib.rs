//! Smooth rigid-body motions: splines on SO(3), SE(3) and SO(3)×R³, and Cosserat rods.

#![warn(missing_docs)]
// Parts of the crate serve only the window.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

pub mod analysis;

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod app;

#[doc(hidden)]
pub mod cli;

pub mod formats;

pub mod lie;

pub mod rod;

pub mod scene;

pub mod spline;

mod export;
mod notation;
mod palette;
mod progress;
mod suggestion;

pub use nalgebra;
pub use progress::{Cancelled, Progress};
