//! The dialog that exports the motion.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::adopt::Opened;
use super::export::{Export, ExportStyle, Footage, Model3d, Sampling};
use super::export_coordinates::{FINDING_COORDINATES, Verdict, Whose};
use super::export_doubts::{doubts, thinning};
use super::export_times::{READING_TIMES, When};
use super::picker::pick;
use super::request::FileRequest;
use crate::app::curves::Model;
use crate::app::dialog::{self, Answer, Buttons, Dialog};
use crate::app::editing::{Keyframes, Settings, ViewSettings};
use crate::app::editor::Editor;
use crate::app::jobs::Jobs;
use crate::app::notices::{Notices, statement_of};
use crate::app::numbers;
use crate::app::theme;
use crate::app::widgets::{self, Field, sentence};
use crate::export::{Camera, MAX_SAMPLES};
use crate::formats::{Format, has_extension};
use crate::lie::{Group, TwistAxes};
use crate::scene::{Document, is_same_file};
use crate::spline::Retimed;

/// The widest and the highest picture of an exported camera, in pixels.
const LARGEST_SIDE: f64 = 16384.0;

/// The answer by which the dialog makes way for the choice of a file to read.
const CHOOSE_A_FILE: Answer = Answer::No;

/// What that file is for.
#[derive(Clone, Copy)]
enum Wanted {
    Times,
    Dataparser,
}

/// As a resource, it is the dialog as it was last used.
#[derive(Resource, Clone)]
struct ExportDialog {
    export: Export,
    when: When,
    whose: Whose,
    style: ExportStyle,
    wanted: Option<Wanted>,
    /// The frames of the scene's last film.
    filmed: Option<usize>,
}

/// Another scene has other needs, such as another rate.
pub fn start_afresh(_: On<Opened>, mut commands: Commands) {
    commands.remove_resource::<ExportDialog>();
    commands.remove_resource::<Footage>();
}

/// Opens the dialog with the settings of the scene's last export, unless its rate was in another unit.
pub fn ask(world: &mut World) {
    let span = world
        .run_system_cached(|keys: Keyframes| keys.span())
        .unwrap_or(0.0..=0.0);
    let style = world.resource::<ExportStyle>().clone();
    let last = world
        .get_resource::<ExportDialog>()
        .filter(|last| last.style.rate_unit == style.rate_unit);
    let (mut export, mut when) = last.map_or((Export::default(), When::usual(&style)), |last| {
        (last.export.clone(), last.when.clone())
    });
    let is_first = last.is_none();
    let document = &world.resource::<Model>().document;
    export.format = match world.resource::<Settings>().robot {
        Some(_) if is_first => Format::Joints,
        None if is_first => format_of_renderer(document).unwrap_or(export.format),
        None if export.format == Format::Joints => Format::Csv,
        _ => export.format,
    };
    export.twists = world.resource::<ViewSettings>().twists;
    if document.has_a_lens() {
        export.fov_degrees = None;
    }
    let footage = Footage::of(world);
    (export.size, when.frame_rate) = (footage.size, footage.rate);
    when.offer_recorded(document, span);
    let whose = last.map_or_else(Whose::default, |last| last.whose.clone());
    let whose = whose.kept_for(document);
    dialog::open(
        world,
        ExportDialog {
            export,
            when,
            whose,
            style,
            wanted: None,
            filmed: footage.frames,
        },
    );
}

/// The format that a camera goes back in: that of its own file, or else the one that renders its capture.
fn format_of_renderer(document: &Document) -> Option<Format> {
    /// What nerfstudio calls the points of a data set, and the splats that it exports.
    const OF_NERFSTUDIO: [&str; 2] = ["sparse_pc.ply", "splat.ply"];
    let recorded = document.recorded_camera().and(document.recording());
    match recorded.map(|recording| recording.format) {
        Some(Format::Transforms) => return Some(Format::Nerfstudio),
        Some(format) if format.holds_a_lens() => return Some(format),
        _ => {}
    }
    let capture = document.scene().backdrop.first();
    let capture = capture.filter(|own| document.has_a_lens() && !own.is_built_in())?;
    if OF_NERFSTUDIO
        .iter()
        .any(|name| capture.path.ends_with(name))
    {
        Some(Format::Nerfstudio)
    } else if has_extension(&capture.path, &["stl", "obj", "dae", "gltf", "glb"]) {
        Some(Format::Glb)
    } else {
        Some(Format::Cameras)
    }
}

impl Dialog for ExportDialog {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> Option<Answer> {
        let Some(motion) = editor.curves.active_motion().cloned() else {
            return Some(Answer::Cancel);
        };
        let Self {
            export,
            when,
            whose,
            style,
            wanted,
            ..
        } = self;
        ui.heading(format!("Export {}", motion.path().method().label()));
        let formats: Vec<_> = Format::WRITABLE
            .iter()
            .filter(|format| **format != Format::Joints || editor.scene.robot.is_some())
            .map(|format| (*format, format.to_string()))
            .collect();
        widgets::choice_row(ui, "Format", &mut export.format, &formats);
        if export.format == Format::Csv {
            twist_axes(ui, &mut export.twists, editor.scene.group);
        }
        let document = editor.curves.model.document.clone();
        let is_footage = export.is_footage(style, &document);
        *wanted = when
            .show(ui, editor, style, export.span(&motion, style), is_footage)
            .then_some(Wanted::Times);
        let has_a_camera = export.has_a_camera(style, &document);
        let camera = (has_a_camera
            || document.has_a_lens() && export.format.holds_poses() && !export.is_a_surface(style))
        .then(|| export.camera(&document, &motion, &editor.view));
        if let Some(camera) = camera.as_ref().filter(|_| has_a_camera) {
            widgets::steady(ui, "lens", |ui| lens(ui, export, camera));
        }
        let verdict = if export.is_a_surface(style) || !export.format.holds_poses() {
            Verdict::Ready(None)
        } else {
            widgets::steady(ui, "coordinates", |ui| {
                whose.show(ui, editor, export.format, has_a_camera)
            })
        };
        match verdict {
            Verdict::Ready(change) => export.change = change,
            Verdict::WantsAFile => *wanted = Some(Wanted::Dataparser),
            Verdict::NotReady => {}
        }
        let is_ready = self.when.sampling(is_footage).is_some_and(|sampling| {
            self.export.sampling = sampling;
            widgets::steady(ui, "summary", |ui| {
                self.summary(ui, editor, &motion, camera.as_ref())
            })
        });
        Buttons::or_cancel("Export…")
            .show(ui, is_ready && matches!(verdict, Verdict::Ready(_)))
            .or(self.wanted.map(|_| CHOOSE_A_FILE))
    }

    fn finish(mut self: Box<Self>, world: &mut World, answer: Answer) {
        let dataparser = self.whose.source().map(Path::to_owned);
        // The files are read anew each time, since they may have changed.
        (self.when.reading, self.whose.search) = (None, None);
        for kind in [READING_TIMES, FINDING_COORDINATES] {
            world.resource_mut::<Jobs>().cancel(kind);
        }
        if answer == Answer::Cancel {
            return;
        }
        world.insert_resource((*self).clone());
        if let Some(wanted) = self.wanted.filter(|_| answer == CHOOSE_A_FILE) {
            let request = match wanted {
                Wanted::Times => {
                    FileRequest::to_read("Take the times from a list or a recording", &[])
                }
                Wanted::Dataparser => {
                    FileRequest::to_read("Choose the run's dataparser_transforms.json", &["json"])
                }
            };
            return pick(world, request, move |world, path| {
                match wanted {
                    Wanted::Times => self.when.file = Some(path),
                    Wanted::Dataparser => self.whose.choose_dataparser(path),
                }
                dialog::open(world, *self);
            });
        }
        let (export, document) = (&self.export, &world.resource::<Model>().document);
        if export.has_a_camera(&self.style, document) {
            let is_by_rate = matches!(export.sampling, Sampling::Rate(_));
            let rate = (is_by_rate && export.is_footage(&self.style, document))
                .then_some(self.when.frame_rate);
            Footage::remember(world, export.size, rate);
        }
        let ending = match self.export.format {
            format @ (Format::Cameras | Format::Joints | Format::Imu) => {
                format!("-{}", format.id())
            }
            _ => format!("-{}", world.resource::<Settings>().active_method()),
        };
        let request = FileRequest::to_write(
            "Export the motion",
            &[self.export.format.extension()],
            ending,
        );
        pick(world, request, move |world, path| {
            self.write(world, path, dataparser)
        });
    }
}

/// A share of the step between samples that is round-off.
const NEGLIGIBLE_STEPS: f64 = 1e-6;

impl ExportDialog {
    /// Says what the file will hold, and tells whether it can be written.
    fn summary(
        &mut self,
        ui: &mut Ui,
        editor: &Editor,
        motion: &Retimed,
        camera: Option<&Camera>,
    ) -> bool {
        let joints = match self.export.check(&editor.curves, &self.style) {
            Ok(joints) => joints,
            Err(cause) => {
                widgets::note(ui, sentence(&statement_of(&cause)), theme::FAILURE);
                return false;
            }
        };
        let has_a_camera = self
            .export
            .has_a_camera(&self.style, &editor.curves.model.document);
        let contents = match (self.export.format, self.export.model(&self.style)) {
            (Format::Csv, _) => {
                "Time, pose, twist and the twist's rate, in seconds, metres and radians."
            }
            (Format::Mcap, _) => {
                "ROS 2 messages for Foxglove and ros2 bag play: /pose, /tf, and a robot's /joint_states."
            }
            (Format::Joints, _) => {
                "Each joint's position, velocity and acceleration, in radians and metres."
            }
            (Format::Kitti, _) => "Pose matrices. The format has no times.",
            _ if has_a_camera => {
                "An animated camera, with the direction and the lens that it has here."
            }
            (_, Some(Model3d::Surface { description, .. })) => description,
            (_, Some(_)) => "The moving body, animated.",
            (Format::Euroc, _) => "Times, poses and velocities. The biases are zero.",
            (Format::Imu, _) => "What an ideal IMU on the body measures, with gravity along −z.",
            (_, None) => "Times and poses.",
        };
        let Self { export, style, .. } = self;
        let asked = export.times(motion, style);
        let is_a_cycle = camera.is_some_and(|camera| camera.is_a_cycle(export.format));
        let times = camera.map_or(asked.clone(), |camera| camera.frames(export.format, asked));
        let in_gaps = times.count_in(&export.gaps(&editor.curves.model, motion, style));
        if in_gaps > 0 {
            let text = format!(
                "Leave out the {in_gaps} in gaps of the {}",
                editor.curves.conventions.words.reference
            );
            ui.checkbox(&mut export.skips_gaps, text)
                .on_hover_text("The poses there are made up.");
        }
        let count = times.count() - if export.skips_gaps { in_gaps } else { 0 };
        ui.colored_label(theme::FAINT, format!("{count} samples. {contents}"));
        if is_a_cycle && !matches!(export.sampling, Sampling::Listed(_)) {
            widgets::note(
                ui,
                "The frames make one lap of the loop, and none comes twice.",
                theme::FAINT,
            );
        }
        if let Some(camera) = camera {
            losses(ui, camera, export.format);
        }
        for doubt in doubts(
            editor.scene.timing,
            motion,
            joints.as_ref(),
            export.format,
            style,
        ) {
            widgets::note(ui, doubt, theme::WARNING);
        }
        if let Some(frames) = self
            .filmed
            .filter(|&frames| has_a_camera && frames != count)
        {
            widgets::note(
                ui,
                format!("The film was last set to {frames} frames."),
                theme::WARNING,
            );
            if ui.button("As many as the film").clicked() {
                self.when.take_count(frames);
            }
        }
        let recorded = editor.curves.model.document.recording();
        if let Some(text) = thinning(&editor.curves) {
            widgets::note(ui, text, theme::WARNING);
        }
        if let Some(poses) = recorded
            .map(|recording| recording.times.len())
            .filter(|&poses| poses > count)
        {
            widgets::note(
                ui,
                format!("That is fewer than the {poses} recorded poses."),
                theme::WARNING,
            );
        }
        if let Sampling::Rate(rate) = export.sampling
            && !(export.is_a_surface(style) || is_a_cycle)
        {
            let span = export.span(motion, style);
            let missed = span.end() - span.start() - (times.count() as f64 - 1.0) / rate;
            if missed * rate > NEGLIGIBLE_STEPS {
                let text = format!(
                    "At this rate the last sample is {} {} before the end. Sampling by count includes the end.",
                    numbers::significant(missed, 3),
                    editor.curves.conventions.words.unit
                );
                widgets::note(ui, text, theme::FAINT);
            }
        }
        if times.count() > MAX_SAMPLES {
            ui.colored_label(
                theme::WARNING,
                "That is past the limit of 100 million samples.",
            );
        }
        count > 0 && times.count() <= MAX_SAMPLES
    }

    fn write(self, world: &mut World, path: PathBuf, dataparser: Option<PathBuf>) {
        for (what, source) in [
            ("times", self.when.source()),
            ("coordinates", dataparser.as_deref()),
        ] {
            if source.is_some_and(|source| is_same_file(source, &path)) {
                let cause = format!(
                    "Not exported: the {what} come from {}. Choose another name.",
                    path.display()
                );
                return world.resource_mut::<Notices>().fail(cause);
            }
        }
        self.export.write(world, path);
    }
}

fn twist_axes(ui: &mut Ui, twists: &mut Option<TwistAxes>, group: Group) {
    let own = if group == Group::SO3xR3 {
        "Angular in body axes, linear in world axes"
    } else {
        "Body axes, as the group has them"
    };
    let others = TwistAxes::ALL
        .iter()
        .map(|&axes| (Some(axes), axes.label()));
    let options: Vec<_> = [(None, own)].into_iter().chain(others).collect();
    widgets::choice_row(ui, "Twists", twists, &options);
}

/// The rows of a camera. What is typed there leaves the scene as it is.
fn lens(ui: &mut Ui, export: &mut Export, camera: &Camera) {
    if camera.zooms() {
        widgets::row(ui, "Field of view", |ui| {
            ui.label("Changes from key to key")
        });
    } else {
        let field = Field::new("°, vertical", 0.2).within(1.0..=179.0);
        let typed = field.row(ui, "Field of view", camera.lens.fov_degrees);
        export.fov_degrees = typed.or(export.fov_degrees);
    }
    for (side, label) in ["Width", "Height"].into_iter().enumerate() {
        let field = Field::new("pixels", 4.0).within(1.0..=LARGEST_SIDE);
        let mut size = camera.lens.size;
        if let Some(pixels) = field.row(ui, label, f64::from(size[side])) {
            size[side] = pixels.round() as u32;
            export.size = Some(size);
        }
    }
}

/// Says what a file of `format` loses of the camera, and what only some programs will read.
fn losses(ui: &mut Ui, camera: &Camera, format: Format) {
    if let Some(loss) = camera.loss(format) {
        let colour = if format.holds_a_lens() {
            theme::WARNING
        } else {
            theme::FAINT
        };
        widgets::note(ui, loss + ".", colour);
    }
    if camera.zooms() && matches!(format, Format::Gltf | Format::Glb) {
        widgets::note(ui, sentence(Camera::GLTF_ZOOM), theme::FAINT);
    }
}
