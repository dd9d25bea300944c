//! Exporting the viewport as a picture or a film.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::film::{
    FASTEST_GIF, LONGEST_SIDE, MOST_FRAMES, RenderOptions, drawable, frame_count, numbered, render,
};
use crate::Progress;
use crate::app::actions::common::has_a_motion;
use crate::app::actions::{AddActions, Section};
use crate::app::curves::Model;
use crate::app::dialog::{self, Answer, Buttons, Dialog, Question};
use crate::app::editing::ViewSettings;
use crate::app::editor::{Action, Editor};
use crate::app::files::{self, FileRequest, Footage};
use crate::app::jobs::{JobKind, Jobs, Stop};
use crate::app::notices::Notices;
use crate::app::panes::Panes;
use crate::app::playback::{Playback, RealTime};
use crate::app::widgets::{self, Field};
use crate::app::{numbers, theme};
use crate::formats::{file_name, has_extension};
use crate::scene::view::{Body, Sight, View};
use crate::scene::{Document, Scene};

const DRAWING: JobKind = JobKind {
    label: "Drawing",
    stop: Stop::ByTheUser,
};

/// In pixels.
const SIDES: std::ops::RangeInclusive<f64> = 16.0..=LONGEST_SIDE as f64;

/// Frames a second. This one is a whole number of a GIF's ticks.
const USUAL_RATE: f64 = 25.0;
const FASTEST_RATE: f64 = 1000.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Last>()
        .add_actions(Section::Export, &[&EXPORT_VIEWPORT, &FILM]);
}

static EXPORT_VIEWPORT: Action =
    Action::new("Export viewport…", &[], |editor| ask(editor, false)).when(has_a_motion);

static FILM: Action = Action::new("Film through the camera…", &[], |editor| {
    if !is_camera(editor) {
        editor.view.body = Body::Camera;
        editor
            .notices
            .tell("The body is now a camera. Its lens is under Aim and lens.");
    }
    ask(editor, true)
})
.when(|editor| has_a_motion(editor) && (is_camera(editor) || editor.scene.has_scenery_to_film()));

fn is_camera(editor: &Editor) -> bool {
    editor.view.body == Body::Camera || editor.curves.model.document.has_a_lens()
}

/// Opens the dialog for the present view, or for a film through the camera.
fn ask(editor: &Editor, films: bool) {
    let (start, end) = RealTime::of(&editor.curves)
        .span(&editor.curves)
        .into_inner();
    let seconds = (end - start) / editor.playback.speed;
    let pixels = editor.panes.area.size() * editor.gui.context.pixels_per_point();
    // Video codecs want even sides.
    let viewport = [pixels.x, pixels.y]
        .map(|side| (f64::from(side).clamp(*SIDES.start(), *SIDES.end()) / 2.0) as u32 * 2);
    let through_body = films || editor.panes.through_body;
    let lens = (through_body && is_camera(editor)).then(|| editor.curves.model.document.lens());
    let is_closed = editor.scene.period.is_some();
    editor.later(move |world| {
        let mut choices = world.resource::<Last>().0;
        if films && choices.medium == Medium::Picture {
            choices.medium = Medium::Video;
        }
        if lens.is_some() {
            let footage = Footage::of(world);
            (choices.size, choices.rate) = (footage.size.map(drawable), footage.rate);
        }
        let shot = Shot {
            choices,
            viewport,
            lens: lens.map(|lens| drawable(lens.size)),
            through_body,
            seconds,
            is_closed,
        };
        dialog::open(world, shot);
    });
}

#[derive(Clone, Copy, PartialEq)]
enum Medium {
    Picture,
    Video,
    Gif,
    Frames,
}

impl Medium {
    fn extension(self) -> &'static str {
        match self {
            Self::Picture | Self::Frames => "png",
            Self::Video => "mp4",
            Self::Gif => "gif",
        }
    }

    fn fastest_rate(self) -> f64 {
        if self == Self::Gif {
            FASTEST_GIF
        } else {
            FASTEST_RATE
        }
    }
}

#[derive(Clone, Copy)]
struct Choices {
    medium: Medium,
    /// In pixels, unless it is the viewport's or the lens's.
    size: Option<[u32; 2]>,
    rate: f64,
}

/// Those of the last export. Through a lens, the size and the rate are the [`Footage`]'s instead.
#[derive(Resource)]
struct Last(Choices);

impl Default for Last {
    fn default() -> Self {
        Self(Choices {
            medium: Medium::Picture,
            size: None,
            rate: USUAL_RATE,
        })
    }
}

/// What is to be drawn.
#[derive(Clone, Copy)]
struct Shot {
    choices: Choices,
    /// Its size in pixels.
    viewport: [u32; 2],
    /// The size of the lens's picture, if that is what is drawn.
    lens: Option<[u32; 2]>,
    through_body: bool,
    /// How long a film lasts.
    seconds: f64,
    is_closed: bool,
}

impl Dialog for Shot {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> Option<Answer> {
        ui.heading(self.title());
        let media = [
            (Medium::Picture, "Picture", "A PNG of this moment"),
            (Medium::Video, "MP4", "A video, made by the program ffmpeg"),
            (
                Medium::Gif,
                "GIF",
                "A film that plays anywhere, in 256 colours",
            ),
            (
                Medium::Frames,
                "PNG frames",
                "A numbered picture for each frame, for a video editor",
            ),
        ];
        let medium =
            widgets::segments(ui, self.choices.medium, &media).unwrap_or(self.choices.medium);
        (self.choices.medium, self.choices.rate) =
            (medium, self.choices.rate.min(medium.fastest_rate()));
        self.size_rows(ui);
        let view = match self.lens {
            Some(_) => "camera's view",
            None => "present view",
        };
        let Some(frames) = self.frames() else {
            let now =
                numbers::significant(RealTime::of(&editor.curves).at(editor.playback.time), 4);
            let unit = editor.curves.conventions.words.unit;
            widgets::note(
                ui,
                format!("The {view} at {now} {unit}, without handles."),
                theme::FAINT,
            );
            return Buttons::or_cancel("Export…").show(ui, true);
        };
        let rate = Field::new("frames a second", 0.2).within(1.0..=medium.fastest_rate());
        self.choices.rate = rate
            .row(ui, "Rate", self.choices.rate)
            .unwrap_or(self.choices.rate);
        self.seconds = Field::positive("s")
            .row(ui, "Length", self.seconds)
            .unwrap_or(self.seconds);
        if frames <= MOST_FRAMES {
            let text = format!(
                "{frames} frames of the whole motion, from the {view} and without handles."
            );
            widgets::note(ui, text, theme::FAINT);
        } else {
            let text = format!(
                "That is past the limit of {MOST_FRAMES} frames. A shorter film plays faster."
            );
            widgets::note(ui, text, theme::WARNING);
        }
        let motion = editor.curves.active_motion();
        if let Some(trouble) = motion.and_then(|motion| files::trouble_with(motion.path())) {
            widgets::note(ui, trouble, theme::WARNING);
        }
        Buttons::or_cancel("Export…").show(ui, frames <= MOST_FRAMES)
    }

    fn finish(self: Box<Self>, world: &mut World, answer: Answer) {
        if answer == Answer::Yes {
            let Choices { medium, size, rate } = self.choices;
            if self.lens.is_some() {
                world.resource_mut::<Last>().0.medium = medium;
                Footage::remember(world, size, self.frames().map(|_| rate));
                let mut footage = world.resource_mut::<Footage>();
                footage.frames = self.frames().or(footage.frames);
            } else {
                world.insert_resource(Last(self.choices));
            }
            let request =
                FileRequest::to_write(self.title(), &[self.choices.medium.extension()], "");
            files::pick(world, request, move |world, path| self.check(world, path));
        }
    }
}

impl Shot {
    fn title(&self) -> &'static str {
        match self.lens {
            Some(_) => "Film through the camera",
            None => "Export the viewport",
        }
    }

    fn size(&self) -> [u32; 2] {
        self.choices.size.or(self.lens).unwrap_or(self.viewport)
    }

    /// Of a film.
    fn frames(&self) -> Option<usize> {
        (self.choices.medium != Medium::Picture)
            .then(|| frame_count(self.seconds, self.choices.rate, self.is_closed))
    }

    fn size_rows(&mut self, ui: &mut Ui) {
        let mut sizes = vec![
            (None, self.lens.map_or("As the viewport", |_| "As the lens")),
            (Some([1280, 720]), "HD"),
            (Some([1920, 1080]), "Full HD"),
            (Some([3840, 2160]), "4K"),
        ];
        if sizes.iter().all(|(size, _)| *size != self.choices.size) {
            sizes.push((self.choices.size, "Your own"));
        }
        widgets::choice_row(ui, "Size", &mut self.choices.size, &sizes);
        let mut size = self.size();
        for (label, side) in ["Width", "Height"].into_iter().zip(&mut size) {
            let typed = Field::new("pixels", 4.0)
                .within(SIDES)
                .row(ui, label, f64::from(*side));
            *side = typed.map_or(*side, |pixels| pixels.round() as u32);
        }
        // The picture keeps the lens's shape, unless its height is typed too.
        if let Some([across, down]) = self.lens.filter(|_| size[0] != self.size()[0]) {
            let height = f64::from(size[0]) * f64::from(down) / f64::from(across);
            size[1] = (height.clamp(*SIDES.start(), *SIDES.end()) / 2.0).round() as u32 * 2;
        }
        if size != self.size() {
            self.choices.size = Some(size);
        }
    }

    /// Starts to draw, unless that would give a file the wrong name or replace frames unasked.
    fn check(self, world: &mut World, path: PathBuf) {
        let extension = self.choices.medium.extension();
        if !has_extension(&path, &[extension]) {
            let cause = format!(
                "Not exported: the name {} does not end in .{extension}.",
                file_name(&path)
            );
            return world.resource_mut::<Notices>().fail(cause);
        }
        let files = self
            .frames()
            .filter(|_| self.choices.medium == Medium::Frames)
            .unwrap_or(0);
        let Some(old) = (0..files)
            .map(|index| numbered(&path, index))
            .find(|frame| frame.exists())
        else {
            return self.start(world, path);
        };
        let question = Question {
            heading: "Replace the frames?",
            text: format!(
                "{} is there already. Frames up to number {files} are replaced, and later ones stay.",
                file_name(&old)
            ),
            buttons: Buttons::or_cancel("Replace"),
            then: move |world: &mut World, answer| {
                if answer == Answer::Yes {
                    self.start(world, path);
                }
            },
        };
        dialog::open(world, question);
    }

    fn start(self, world: &mut World, output: PathBuf) {
        if files::is_still_computing(world) || files::would_replace_an_input(world, &output) {
            return;
        }
        let written = match self
            .frames()
            .filter(|_| self.choices.medium == Medium::Frames)
        {
            Some(count) => format!(
                "{} to {}",
                numbered(&output, 0).display(),
                file_name(&numbered(&output, count - 1))
            ),
            None => output.display().to_string(),
        };
        let (panes, document) = (
            world.resource::<Panes>(),
            world.resource::<Model>().document.clone(),
        );
        let view = View {
            camera: Some(panes.viewpoint),
            ..world.resource::<ViewSettings>().0.clone()
        };
        let options = RenderOptions {
            output,
            size: Some(self.size()),
            frames: self.frames(),
            fps: self.choices.rate,
            time: self
                .frames()
                .is_none()
                .then_some(world.resource::<Playback>().time),
            view: Some(if self.through_body {
                Sight::Body
            } else {
                Sight::Saved
            }),
        };
        let work = move |progress: &Progress| {
            let mut document = Document::clone(&document);
            document.set_scene(Scene {
                view,
                ..document.scene().clone()
            });
            // A save while the film is drawn must not reload its scene.
            document.set_path(None);
            render(document, options, progress)
        };
        world
            .resource_mut::<Jobs>()
            .start(DRAWING, work, move |world, drawn| match drawn {
                // The window shows the remarks on the methods already.
                Ok(_) => world
                    .resource_mut::<Notices>()
                    .tell(format!("Wrote {written}")),
                Err(cause) => world
                    .resource_mut::<Notices>()
                    .fail(format!("Not exported: {cause}")),
            });
    }
}
