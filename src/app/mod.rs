//! The window: Bevy and egui. No part of it is the crate's promised interface.
//!
//! The shared parts know no subject. Each of the `subjects` is a plugin that adds its own handles,
//! drawing, panel and plots to them. A frame flows one way through the stages, and so do the
//! imports, in the order that `docs/architecture.md` lists.

mod actions;
mod conventions;
mod curves;
mod dashes;
mod dialog;
mod draw;
mod drivers;
mod editing;
mod editor;
mod extent;
mod field;
mod files;
mod gpu;
mod gui;
mod handles;
mod harness;
mod heap;
mod helpers;
mod history;
mod jobs;
mod layout;
#[cfg(target_os = "macos")]
mod macos;
mod notices;
mod numbers;
mod panels;
mod panes;
mod part;
mod playback;
mod plots;
mod plugins;
mod preferences;
mod render;
mod scales;
mod spotlight;
mod stage;
mod subjects;
mod theme;
mod timeline;
mod typing;
mod viewport;
mod widgets;
mod window;
#[cfg(windows)]
mod windows;
mod wording;
mod workers;

#[cfg(test)]
mod tests;

pub use self::gpu::AppError;
pub use self::harness::Harness;
pub use self::render::{RenderOptions, render};
pub(crate) use self::window::{Opening, has_display, open_window};
