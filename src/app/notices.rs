//! What the app has to tell its user.

use bevy::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tone {
    Plain,
    Warning,
}

#[derive(Resource, Default)]
pub(super) struct Notices {
    /// In the status bar until the next edit.
    pub status: Option<(Tone, String)>,
    /// Over the viewport until dismissed.
    pub failure: Option<String>,
}

impl Notices {
    pub fn tell(&mut self, text: impl Into<String>) {
        self.status = Some((Tone::Plain, text.into()));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.status = Some((Tone::Warning, text.into()));
    }

    pub fn fail(&mut self, cause: impl ToString) {
        self.failure = Some(cause.to_string());
    }

    pub fn clear_status(&mut self) {
        self.status = None;
    }
}
