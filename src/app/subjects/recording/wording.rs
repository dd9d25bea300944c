//! A reader's warnings and remedies, in the window's words: a remedy is a button.

use bevy_egui::egui::{Button, Ui};
use egui_phosphor::regular as icons;

use crate::app::wording::quoted;
use crate::app::{theme, widgets};
use crate::formats::{ImportOptions, Recording, Remedy, Setting};

/// The most choices of one remedy that get a button.
const MAX_CHOICES: usize = 6;

/// Shows `remedies`, and applies to `options` the one that is pressed.
pub fn remedies(ui: &mut Ui, remedies: &[Remedy], options: &mut ImportOptions) {
    for remedy in remedies {
        if remedy.choices.is_empty() {
            let hint = if remedy.setting == Setting::Columns {
                "To read it otherwise, pick a role over each column in the import settings."
                    .to_owned()
            } else {
                format!("The setting “{}” {}.", remedy.setting, remedy.effect)
            };
            widgets::note(ui, hint, theme::FAINT);
            continue;
        }
        ui.horizontal_wrapped(|ui| {
            for choice in 0..remedy.choices.len().min(MAX_CHOICES) {
                let button = Button::new(quoted(remedy.label(choice))).small().truncate();
                if ui
                    .add(button)
                    .on_hover_text(quoted(format!("This {}.", remedy.effect)))
                    .clicked()
                {
                    remedy.apply(choice, options);
                }
            }
        });
    }
}

/// How `recording` was read, what was odd about it, and what might read it better.
pub fn remarks(ui: &mut Ui, recording: &Recording, options: &mut ImportOptions) {
    widgets::note(ui, &recording.summary, theme::TEXT);
    for warning in &recording.warnings {
        let names_a_body = |remedy: &Remedy| remedy.setting == Setting::Body;
        if recording.bag.is_some() && warning.remedies.iter().any(names_a_body) {
            let text = "That is the first of several bodies in the bag. Topic, in the import settings, picks another.";
            widgets::note(ui, text, theme::FAINT);
            continue;
        }
        widgets::note(
            ui,
            format!(
                "{} {}.",
                icons::WARNING,
                widgets::capitalised(&warning.statement())
            ),
            theme::WARNING,
        );
        remedies(ui, &warning.remedies, options);
    }
    for suggestion in &recording.suggestions {
        if suggestion.setting != Setting::UpAxis {
            remedies(ui, std::slice::from_ref(suggestion), options);
        } else if ui
            .button("Stand it upright")
            .on_hover_text(suggestion.label(0))
            .clicked()
        {
            suggestion.apply(0, options);
        }
    }
}
