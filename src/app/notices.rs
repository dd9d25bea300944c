//! What the app has to tell its user.

use bevy::prelude::*;

use super::wording::{quoted, readable};
use crate::scene::{DocumentError, SceneError};

pub fn plugin(app: &mut App) {
    app.init_resource::<Notices>();
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Warning,
}

#[derive(Resource, Default)]
pub struct Notices {
    /// In the status bar until the next edit.
    pub status: Option<(Tone, String)>,
    /// Over the viewport until dismissed.
    pub failure: Option<String>,
}

impl Notices {
    pub fn tell(&mut self, text: impl Into<String>) {
        self.status = Some((Tone::Plain, quoted(text)));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.status = Some((Tone::Warning, quoted(text)));
    }

    pub fn fail(&mut self, cause: impl ToString) {
        // An earlier "Saved" would contradict it.
        self.status.take_if(|(tone, _)| *tone == Tone::Plain);
        self.failure = Some(quoted(cause.to_string()));
    }

    pub fn fail_to_open(&mut self, error: &SceneError) {
        self.fail(if let SceneError::Read(error) = error {
            error.statement()
        } else {
            error.to_string()
        });
    }

    pub fn clear_status(&mut self) {
        self.status = None;
    }
}

/// What went wrong, without the remedies that the library words for a command line.
pub fn statement_of(error: &DocumentError) -> String {
    match error {
        DocumentError::Read(error) => quoted(error.statement()),
        DocumentError::Keys(error) => readable(error.statement()),
        DocumentError::Arm(error) => quoted(error.to_string()),
        other => readable(other),
    }
}
