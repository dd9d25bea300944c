//! The window: Bevy and egui, one plugin for each concern. No part of it is the crate's promised interface.
//!
//! A frame flows one way, through the [stages](stage): input, edit, rebuild, draw. So do the imports, in the order that
//! `docs/architecture.md` lists.

mod commands;
mod desk;
mod dialogs;
mod draw;
mod editing;
mod files;
mod gpu;
mod gui;
mod harness;
mod history;
mod model;
mod notices;
mod numbers;
mod panels;
mod panes;
mod playback;
mod plugins;
mod render;
mod scales;
mod stage;
mod theme;
mod viewport;
mod widgets;
mod window;

#[cfg(test)]
mod tests;

pub use self::harness::Harness;
pub(crate) use self::render::{RenderOptions, render};
pub(crate) use self::window::{has_display, open_window};
