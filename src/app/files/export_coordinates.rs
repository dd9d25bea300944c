//! The part of the export dialog that says whose coordinates the poses are in.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use bevy_egui::egui::{self, Ui};
use nalgebra::Similarity3;

use crate::app::editor::Editor;
use crate::app::jobs::{JobKind, Stop};
use crate::app::theme;
use crate::app::widgets;
use crate::export::{Capture, Coordinates, CoordinatesError, backdrop_is_moved};
use crate::formats::Format;
use crate::scene::Document;

pub const FINDING_COORDINATES: JobKind = JobKind {
    label: "Finding the renderer's coordinates",
    stop: Stop::WithTheScene,
};

/// So many of a path's last parts tell one run of nerfstudio from another: the method, the time and the file.
const PARTS_OF_A_RUN: usize = 3;

/// What has been chosen for one capture. What has not follows the format.
#[derive(Clone, Default)]
pub struct Whose {
    /// The first backdrop and the recording that the choices were made for.
    made_for: [Option<PathBuf>; 2],
    relative_to_backdrop: Option<bool>,
    dataparser: DataparserChoice,
    pub search: Option<Search>,
}

#[derive(Clone, Default, PartialEq)]
enum DataparserChoice {
    /// The newest that belongs to the capture, if that needs one.
    #[default]
    Automatic,
    None,
    File(PathBuf),
}

#[derive(Clone, PartialEq)]
struct Request {
    relative_to_backdrop: bool,
    dataparser: DataparserChoice,
}

/// The coordinates of a request, once another thread has read the files that they depend on.
#[derive(Clone)]
pub struct Search {
    request: Request,
    outcome: Arc<OnceLock<Found>>,
}

struct Found {
    dataparser: Option<PathBuf>,
    coordinates: Result<Coordinates, String>,
}

/// What the rows come to.
pub enum Verdict {
    /// The way from the scene's coordinates, unless the file keeps those.
    Ready(Option<Similarity3<f64>>),
    NotReady,
    WantsAFile,
}

impl Whose {
    /// These choices if they were made for the capture of `document`, and else none.
    pub fn kept_for(&self, document: &Document) -> Self {
        let backdrop = document.scene().backdrop.first();
        let made_for = [
            backdrop.map(|backdrop| backdrop.path.clone()),
            document.recording_path().map(Path::to_owned),
        ];
        if made_for == self.made_for {
            return self.clone();
        }
        Self {
            made_for,
            ..Self::default()
        }
    }

    pub fn choose_dataparser(&mut self, file: PathBuf) {
        self.dataparser = DataparserChoice::File(file);
    }

    /// The dataparser's file that the coordinates came from.
    pub fn source(&self) -> Option<&Path> {
        self.search.as_ref()?.outcome.get()?.dataparser.as_deref()
    }

    /// Shows the rows for a file of `format`, in which a camera moves if it `is_a_camera`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        editor: &mut Editor,
        format: Format,
        is_a_camera: bool,
    ) -> Verdict {
        let document = editor.curves.model.document.clone();
        let request = Request {
            relative_to_backdrop: self.backdrop_row(ui, &document, is_a_camera),
            dataparser: match format {
                Format::Nerfstudio => self.dataparser.clone(),
                _ => DataparserChoice::None,
            },
        };
        self.search.take_if(|search| search.request != request);
        if !request.relative_to_backdrop && format != Format::Nerfstudio {
            return Verdict::Ready(None);
        }
        let search = self
            .search
            .get_or_insert_with(|| Search::start(editor, document, request));
        let outcome = search.outcome.clone();
        let found = outcome.get();
        let file = found.and_then(|found| found.dataparser.as_deref());
        if format == Format::Nerfstudio && self.dataparser_row(ui, file) {
            return Verdict::WantsAFile;
        }
        match found.map(|found| &found.coordinates) {
            None => Verdict::NotReady,
            Some(Err(cause)) => {
                widgets::note(ui, cause, theme::FAILURE);
                Verdict::NotReady
            }
            Some(Ok(coordinates)) => {
                for (texts, colour) in [
                    (&coordinates.notes, theme::FAINT),
                    (&coordinates.warnings, theme::WARNING),
                ] {
                    let sentences: Vec<_> =
                        texts.iter().map(|text| widgets::sentence(text)).collect();
                    if !sentences.is_empty() {
                        widgets::note(ui, sentences.join(" "), colour);
                    }
                }
                Verdict::Ready(coordinates.change)
            }
        }
    }

    /// Tells whether the poses are to be relative to the backdrop. A camera's are, since its renderer has only that.
    fn backdrop_row(&mut self, ui: &mut Ui, document: &Document, is_a_camera: bool) -> bool {
        if document.scene().backdrop.is_empty() {
            return false;
        }
        let relative = self.relative_to_backdrop.unwrap_or(is_a_camera);
        let options = [
            (
                true,
                "The backdrop's",
                "Undoes the position, rotation and scale of the first backdrop",
            ),
            (false, "The scene's", "As the keys are"),
        ];
        let picked = widgets::row(ui, "Coordinates", |ui| {
            widgets::segments(ui, relative, &options)
        });
        self.relative_to_backdrop = picked.or(self.relative_to_backdrop);
        if !relative && is_a_camera && backdrop_is_moved(document) {
            let text = "The backdrop was moved, so these are not the coordinates of its renderer.";
            widgets::note(ui, text, theme::WARNING);
        }
        picked.unwrap_or(relative)
    }

    /// Tells whether the user wants to choose a file.
    fn dataparser_row(&mut self, ui: &mut Ui, file: Option<&Path>) -> bool {
        widgets::row(ui, "Dataparser", |ui| {
            let wants_a_file = ui
                .button("Browse…")
                .on_hover_text(
                    "The dataparser_transforms.json of the nerfstudio run that renders the path",
                )
                .clicked();
            let Some(file) = file else {
                ui.weak("None");
                return wants_a_file;
            };
            if ui.button("Remove").clicked() {
                self.dataparser = DataparserChoice::None;
            }
            let skipped = file.iter().count().saturating_sub(PARTS_OF_A_RUN);
            let run: PathBuf = file.iter().skip(skipped).collect();
            ui.add(egui::Label::new(run.to_string_lossy()).truncate())
                .on_hover_text(file.to_string_lossy());
            wants_a_file
        })
    }
}

impl Search {
    fn start(editor: &mut Editor, document: Arc<Document>, request: Request) -> Self {
        let search = Self {
            request,
            outcome: Arc::default(),
        };
        let Self { request, outcome } = search.clone();
        editor.jobs.cancel(FINDING_COORDINATES);
        editor.jobs.start(
            FINDING_COORDINATES,
            move |_| find(&document, &request),
            move |_, found| _ = outcome.set(found),
        );
        search
    }
}

fn find(document: &Document, request: &Request) -> Found {
    let relative = request.relative_to_backdrop;
    let capture = (request.dataparser == DataparserChoice::Automatic)
        .then(|| Capture::of(document, relative));
    let dataparser = match &request.dataparser {
        DataparserChoice::File(file) => Some(file.clone()),
        _ => capture.as_ref().and_then(Capture::find_dataparser),
    };
    let mut coordinates = Coordinates::of(document, relative, dataparser.as_deref());
    if let (Ok(coordinates), Some(capture)) = (&mut coordinates, capture) {
        if dataparser.is_some() {
            let note = "it is that of the newest run that was found for this capture";
            coordinates.notes.push(note.to_owned());
        } else if capture.needs_a_dataparser() {
            let warning = "training moves and scales this capture, so ns-render needs the dataparser_transforms.json of \
                           its run, and none was found";
            coordinates.warnings.push(warning.to_owned());
        }
    }
    Found {
        dataparser,
        coordinates: coordinates.map_err(|error| match error {
            CoordinatesError::Read(error) => error.statement(),
            other => widgets::sentence(&other.to_string()),
        }),
    }
}
