//! The import dialog: it shows how a file is read, and lets each assumption be overridden.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::{self, Ui};

use super::import_bag::BagPicker;
use super::{import_preview, import_settings, wording};
use crate::app::dialog::{self, Answer, Buttons, Dialog, OpenDialog, enter_is_pressed};
use crate::app::editor::{Action, Editor};
use crate::app::files::{self, NoScene};
use crate::app::history::edit;
use crate::app::jobs::{JobKind, Jobs, Stop};
use crate::app::panes::{Framing, Panes};
use crate::app::{curves, theme, widgets};
use crate::formats::{ImportOptions, TablePreview, is_bag, preview_table, read_bytes};
use crate::scene::{Document, OpenOptions, Reference, SceneError};

const PREVIEWING: JobKind = JobKind {
    label: "Reading the first rows",
    stop: Stop::WithTheScene,
};

/// In points: the width of the settings, and what the heading, the buttons and the margins take of the window's height.
const SETTINGS_WIDTH: f32 = 270.0;
const CHROME_HEIGHT: f32 = 150.0;

pub static IMPORT_SETTINGS: Action = Action::new("Import settings…", &[], |editor| {
    let Some(Reference::Recording { path, options }) = editor.scene.reference.clone() else {
        return;
    };
    let model = &editor.curves.model;
    let read =
        (model.is_current && model.problem.is_none()).then(|| Ok(Document::clone(&model.document)));
    editor.later(|world| {
        Import {
            path,
            options: *options,
            read,
            table: None,
            bag: None,
            is_reference: true,
        }
        .open(world)
    });
})
.when(|editor| {
    matches!(&editor.scene.reference, Some(Reference::Recording { .. }))
        && !editor.scene.refers_to_standard_input()
});

/// Takes up a file that is no scene.
pub fn ask(mut file: On<NoScene>, mut commands: Commands) {
    let import = Import {
        path: file.path.clone(),
        options: default(),
        read: file.read.take(),
        table: None,
        bag: None,
        is_reference: false,
    };
    commands.queue(|world: &mut World| import.open(world));
}

struct Import {
    path: PathBuf,
    options: ImportOptions,
    /// The file as last read.
    read: Option<Result<Document, SceneError>>,
    table: Option<TablePreview>,
    /// It outlasts a refusal, so that other frames can be picked then.
    bag: Option<BagPicker>,
    /// It is the open scene's recording, and the scene stays.
    is_reference: bool,
}

fn update_dialog(world: &mut World, change: impl FnOnce(&mut Import)) {
    if let Some(import) = world.resource_mut::<OpenDialog>().get_mut() {
        change(import);
    }
}

impl Import {
    fn open(mut self, world: &mut World) {
        self.find_bag();
        let mut jobs = world.resource_mut::<Jobs>();
        self.preview(&mut jobs);
        if self.read.is_none() {
            self.read_again(&mut jobs);
        }
        dialog::open(world, self);
    }

    fn find_bag(&mut self) {
        let recording = self
            .read
            .as_ref()
            .and_then(|read| read.as_ref().ok()?.recording());
        if let Some(index) = recording.and_then(|recording| recording.bag.clone()) {
            self.bag = Some(BagPicker::new(index));
        }
    }

    fn preview(&self, jobs: &mut Jobs) {
        let (path, options) = (self.path.clone(), self.options.clone());
        jobs.cancel(PREVIEWING);
        let work = move |_: &_| {
            let bytes = (!is_bag(&path)).then(|| read_bytes(&path))?.ok()?;
            preview_table(&bytes, &options)
        };
        jobs.start(PREVIEWING, work, |world, table| {
            update_dialog(world, |import| import.table = table)
        });
    }

    fn read_again(&self, jobs: &mut Jobs) {
        let (path, options) = (
            self.path.clone(),
            OpenOptions {
                import: self.options.clone(),
                ..default()
            },
        );
        jobs.cancel(JobKind::READING);
        let work = move |progress: &_| Document::open(&path, &options, progress);
        jobs.start(JobKind::READING, work, |world, read| {
            update_dialog(world, |import| {
                import.read = Some(read);
                import.find_bag();
            })
        });
    }

    /// The settings, and beside them what comes of them.
    fn body(&mut self, ui: &mut Ui, options: &mut ImportOptions) {
        let recording = self
            .read
            .as_ref()
            .and_then(|read| read.as_ref().ok()?.recording());
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(SETTINGS_WIDTH);
                ui.spacing_mut().item_spacing.y = 3.0;
                match &mut self.bag {
                    Some(bag) => {
                        bag.choices(ui, options);
                        import_settings::show_for_bag(ui, options, recording);
                    }
                    None => import_settings::show(ui, options, recording),
                }
            });
            ui.add_space(10.0);
            ui.vertical(|ui| {
                if let Some(table) = &mut self.table {
                    widgets::steady(ui, "table", |ui| import_preview::table(ui, table, options));
                }
                if let Some(bag) = &mut self.bag {
                    widgets::steady(ui, "topics", |ui| bag.topics(ui, options));
                }
                match (&self.read, recording) {
                    (Some(Err(SceneError::Read(error))), _) => {
                        let statement = error.statement().replacen(
                            &self.path.display().to_string(),
                            "The file",
                            1,
                        );
                        widgets::note(ui, statement, theme::FAILURE);
                        wording::remedies(ui, error.remedies(), options);
                    }
                    (Some(Err(error)), _) => widgets::note(ui, error.to_string(), theme::FAILURE),
                    (_, Some(recording)) => {
                        wording::remarks(ui, recording, options);
                        import_preview::path(ui, recording);
                    }
                    _ => {}
                }
            });
        });
    }
}

impl Dialog for Import {
    fn width(&self) -> f32 {
        880.0
    }

    fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> Option<Answer> {
        let title = egui::RichText::new(format!(
            "Import {}",
            self.path.file_name().unwrap_or_default().display()
        ));
        ui.add(egui::Label::new(title.heading()).truncate());
        let (mut options, was_typing) =
            (self.options.clone(), ui.ctx().egui_wants_keyboard_input());
        // The height is fixed, so that nothing moves under the pointer as messages come and go.
        let height = (ui.ctx().viewport_rect().height() - CHROME_HEIGHT).min(470.0);
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .min_scrolled_height(height)
            .max_height(height)
            .show(ui, |ui| self.body(ui, &mut options));
        if options != self.options {
            self.options = options;
            self.preview(&mut editor.jobs);
            self.read_again(&mut editor.jobs);
        }
        let reading = editor
            .jobs
            .running(JobKind::READING)
            .map(|job| job.progress.fraction());
        ui.add_visible(
            reading.is_some(),
            egui::ProgressBar::new(reading.unwrap_or(0.0) as f32).desired_height(4.0),
        );
        if self.is_reference && editor.scene.keys_are_listed() {
            let text = "The keys are your own and stay as they are. Thin or fit the recording again for keys that follow it.";
            widgets::note(ui, text, theme::WARNING);
        }
        let unreadable = import_settings::unreadable(ui);
        if let Some(setting) = &unreadable {
            let text =
                format!("The text under “{setting}” cannot be read. Correct it, or clear it.");
            widgets::note(ui, text, theme::FAILURE);
        }
        let is_ready =
            matches!(self.read, Some(Ok(_))) && reading.is_none() && unreadable.is_none();
        let pressed = Buttons::or_cancel(if self.is_reference { "Apply" } else { "Import" })
            .show(ui, is_ready);
        pressed.or((is_ready && !was_typing && enter_is_pressed(ui)).then_some(Answer::Yes))
    }

    fn finish(self: Box<Self>, world: &mut World, answer: Answer) {
        [JobKind::READING, PREVIEWING]
            .into_iter()
            .for_each(|kind| world.resource_mut::<Jobs>().cancel(kind));
        let Some(Ok(document)) = self.read.filter(|_| answer == Answer::Yes) else {
            return;
        };
        if !self.is_reference {
            return files::replace_with(world, document);
        }
        edit(world, "Change the import settings", |draft| {
            draft.scene.reference = document.scene().reference.clone();
            if !draft.scene.keys_are_listed() {
                draft.scene.clock = document.scene().clock;
                // Another body, rate or part of a camera file has its own lens and lap.
                if document.is_camera() {
                    (draft.scene.lens, draft.scene.period) =
                        (document.scene().lens, document.scene().period);
                }
            }
        });
        curves::continue_from(world, document);
        world.resource_mut::<Panes>().framing = Some(Framing::All);
    }
}
