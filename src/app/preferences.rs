//! What is remembered from one start to the next.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

use super::gui::Gui;
use super::stage::Stage;
use crate::formats::write_atomically;

const MAX_RECENT: usize = 10;

/// The least size of the window, in points, and the most that is taken from a file.
pub const SMALLEST_WINDOW: [u32; 2] = [960, 600];
const LARGEST_SIDE: u32 = 8192;

/// The sizes that text can have, in tenths of the usual one.
const TEXT_SIZES: std::ops::RangeInclusive<i32> = 7..=20;

pub fn plugin(app: &mut App) {
    app.init_resource::<Folders>()
        .init_resource::<Preferences>()
        .add_systems(Update, keep.in_set(Stage::Overlay));
}

/// The user's folders. Without them nothing is remembered.
#[derive(Resource, Clone, Default)]
pub struct Folders {
    pub config: Option<PathBuf>,
    pub data: Option<PathBuf>,
}

impl Folders {
    pub fn of_user() -> Self {
        let folders = directories::ProjectDirs::from("", "", "Twistline");
        Self {
            config: folders.as_ref().map(|own| own.config_dir().to_owned()),
            data: folders.map(|own| own.data_local_dir().to_owned()),
        }
    }

    /// Whether no window has been open before. Each stores the preferences in its first frame.
    pub fn are_unused(&self) -> bool {
        self.preferences().is_none_or(|path| !path.exists())
    }

    fn preferences(&self) -> Option<PathBuf> {
        Some(self.config.as_ref()?.join("preferences.ron"))
    }
}

/// Fields may be added: a missing one takes its default, and an unknown one is passed over.
#[derive(Resource, Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// The latest first.
    pub recent: Vec<PathBuf>,
    pub window_size: [u32; 2],
    pub left_width: f32,
    pub right_width: f32,
    pub plots_height: f32,
    /// In tenths of the usual size.
    pub text_size: i32,
    pub show_timings: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            recent: Vec::new(),
            window_size: [1280, 720],
            left_width: 240.0,
            right_width: 256.0,
            plots_height: 190.0,
            text_size: 10,
            show_timings: false,
        }
    }
}

impl Preferences {
    /// The stored preferences, or the defaults if there are none that can be read.
    pub fn read(folders: &Folders) -> Self {
        let text = folders
            .preferences()
            .and_then(|path| std::fs::read_to_string(path).ok());
        let is_sound =
            |read: &Self| (read.left_width + read.right_width + read.plots_height).is_finite();
        let mut preferences = text
            .and_then(|text| ron::from_str(&text).ok())
            .filter(is_sound)
            .unwrap_or_default();
        preferences.window_size = std::array::from_fn(|side| {
            preferences.window_size[side].clamp(SMALLEST_WINDOW[side], LARGEST_SIDE)
        });
        preferences.change_text_size(0);
        preferences
    }

    pub fn change_text_size(&mut self, tenths: i32) {
        self.text_size = self
            .text_size
            .saturating_add(tenths)
            .clamp(*TEXT_SIZES.start(), *TEXT_SIZES.end());
    }

    /// A minimised window reports a size that it could never be given, which is not remembered.
    pub fn note_window_size(&mut self, size: [u32; 2]) {
        if size
            .iter()
            .zip(SMALLEST_WINDOW)
            .all(|(side, least)| 2 * side >= least)
        {
            self.window_size = size;
        }
    }

    pub fn note_recent(&mut self, path: &Path) {
        self.recent.retain(|other| other != path);
        self.recent.insert(0, path.to_owned());
        self.recent.truncate(MAX_RECENT);
    }
}

/// Stores the preferences whenever they have changed and no drag is changing them.
fn keep(
    preferences: Res<Preferences>,
    folders: Res<Folders>,
    gui: Res<Gui>,
    mut stored: Local<Option<Preferences>>,
) {
    gui.context
        .set_zoom_factor(preferences.text_size as f32 / 10.0);
    if stored.as_ref() == Some(&preferences) || gui.context.dragged_id().is_some() {
        return;
    }
    *stored = Some(preferences.clone());
    if let (Some(path), Some(folder), Ok(text)) = (
        folders.preferences(),
        &folders.config,
        ron::ser::to_string_pretty(&*preferences, default()),
    ) {
        // A layout that cannot be stored is not worth a message.
        let _ = std::fs::create_dir_all(folder)
            .map(|()| write_atomically(&path, |out| out.write_all(text.as_bytes())));
    }
}
