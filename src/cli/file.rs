//! The flags that say how to open a scene or a recording, which all commands share.

use std::path::Path;

use clap::Args;

use super::console;
use super::failure::Failure;
use super::noise::NoiseFlags;
use super::values::{at_least_one, one_of, positive, seconds};
use crate::export::ExportError;
use crate::formats::{
    AngleUnit, DateOrder, EulerOrder, Format, ImportOptions, LengthUnit, QuaternionOrder,
    ReadError, TimeUnit, UpAxis, command_with, file_name,
};
use crate::lie::Group;
use crate::scene::{Document, OpenOptions, SceneError};

pub(super) const FILE_HELP: &str = "A scene (.ron) or a recorded trajectory; - is standard input";

#[derive(Args, Clone)]
#[command(next_help_heading = "Reading the file")]
pub(super) struct FileFlags {
    /// Where the reading reports, in place of a bar on the terminal.
    #[arg(skip)]
    pub progress: Option<crate::Progress>,
    /// The group, in place of the scene's; SO3xR3 for a recording
    #[arg(long, ignore_case = true, value_parser = one_of(Group::ALL, Group::id))]
    group: Option<Group>,
    /// Take as keys a recording's poses 0, N, 2N, … and the last; all of it is the reference
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    every: Option<usize>,
    /// The recording's format, in place of the detected one
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::readable(), Format::id))]
    from: Option<Format>,
    /// A name for each column, in place of the header, such as t,_,x,y,z,roll,pitch,yaw
    #[arg(long, value_name = "NAMES")]
    columns: Option<String>,
    /// The order of the quaternion's columns
    #[arg(long, value_name = "ORDER", ignore_case = true, value_parser = one_of(QuaternionOrder::ALL, QuaternionOrder::id))]
    quaternion_order: Option<QuaternionOrder>,
    /// The unit of the time column
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = one_of(TimeUnit::ALL, TimeUnit::id))]
    time_unit: Option<TimeUnit>,
    /// The unit of positions
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = one_of(LengthUnit::ALL, LengthUnit::id))]
    length_unit: Option<LengthUnit>,
    /// The unit of angles
    #[arg(long, value_name = "UNIT", ignore_case = true, value_parser = one_of(AngleUnit::ALL, AngleUnit::id))]
    angle_unit: Option<AngleUnit>,
    /// The factors from left to right, with roll about x, pitch about y and yaw about z [default: zyx]
    #[arg(long, value_name = "ORDER", ignore_case = true, value_parser = one_of(EulerOrder::ALL, EulerOrder::id))]
    euler_order: Option<EulerOrder>,
    /// The rows are world-to-body
    #[arg(long)]
    invert: bool,
    /// The file's up axis, which is turned to z
    #[arg(long, value_name = "AXIS", ignore_case = true, allow_hyphen_values = true, value_parser = one_of(UpAxis::ALL, UpAxis::id))]
    up_axis: Option<UpAxis>,
    /// Poses a second, in place of the file's times
    #[arg(long, value_name = "HZ", value_parser = positive)]
    frame_rate: Option<f64>,
    /// How to read a date such as 01/02/2024
    #[arg(long, value_name = "ORDER", ignore_case = true, value_parser = one_of(DateOrder::ALL, DateOrder::id))]
    date_order: Option<DateOrder>,
    /// The text's encoding, such as windows-1251 or shift_jis
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// Which body, child frame, camera or glTF node to read; a bag's topic, or its frames as /tf:map.base_link; `keyframes` for a nerfstudio path's keys
    #[arg(long, value_name = "NAME")]
    body: Option<String>,
    /// Which glTF animation to read
    #[arg(long, value_name = "NAME")]
    animation: Option<String>,
    /// Which of several recordings in one file to read, from 1
    #[arg(long, value_name = "N", value_parser = at_least_one)]
    part: Option<usize>,
    /// Only the poses from this time on, in the file's own seconds
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = seconds)]
    start: Option<f64>,
    /// Only the poses up to this time
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = seconds)]
    end: Option<f64>,
    #[command(flatten)]
    pub noise: NoiseFlags,
}

impl FileFlags {
    pub fn options(self) -> OpenOptions {
        let import = ImportOptions {
            format: self.from,
            columns: self.columns,
            quaternion_order: self.quaternion_order,
            time_unit: self.time_unit,
            length_unit: self.length_unit,
            angle_unit: self.angle_unit,
            up_axis: self.up_axis,
            frame_rate: self.frame_rate,
            date_order: self.date_order,
            encoding: self.encoding,
            body: self.body,
            animation: self.animation,
            part: self.part,
            invert: self.invert.then_some(true),
            euler_order: self.euler_order,
            start: self.start,
            end: self.end,
        };
        OpenOptions {
            group: self.group,
            every: self.every,
            import,
        }
    }

    /// Opens the file, and refuses flags that mean nothing for it.
    pub fn open_quietly(self, path: &Path) -> Result<Document, Failure> {
        let noise = self.noise;
        let (watched, options) = (self.progress.clone(), self.options());
        let read = |progress: &_| Document::open(path, &options, progress);
        let mut document = watched
            .as_ref()
            .map_or_else(|| console::with_bar("Reading", read), read)
            .map_err(|error| match error {
                SceneError::Read(error) => refusal(&error),
                other => other.into(),
            })?;
        if !is_recording(&document, path) && options.import != ImportOptions::default() {
            let advice = "a scene reads its recording as its own `options` say";
            return Err(Failure::Usage(format!(
                "{} is a scene, and a flag for recordings was given; {advice}",
                file_name(path)
            )));
        }
        if noise != NoiseFlags::default() {
            let mut scene = document.scene().clone();
            scene.noise = noise.over(scene.noise);
            document.set_scene(scene);
        }
        Ok(document)
    }

    /// Opens the file, and says how its recording was read.
    pub fn open(self, path: &Path) -> Result<Document, Failure> {
        let document = self.open_quietly(path)?;
        if let Some((recording, linked)) = document.recording().zip(document.recording_path()) {
            let name = if is_recording(&document, path) {
                file_name(path)
            } else {
                file_name(&linked.canonicalize().unwrap_or(linked.to_owned()))
            };
            console::say("note", format_args!("{name}: {}", recording.assumptions));
            console::warn_of(name, &recording.warnings);
        }
        if let Some(instability) = document.equilibrium().and_then(|rod| rod.instability()) {
            console::say("warning", instability);
        }
        Ok(document)
    }
}

/// Whether the file itself is the recording, and not a scene that may have one.
pub(super) fn is_recording(document: &Document, path: &Path) -> bool {
    document.path().is_none()
        && document
            .recording_path()
            .is_some_and(|linked| path.file_name().is_none_or(|name| linked.ends_with(name)))
}

/// Why the command's file was not read, and the whole command with the likeliest remedy.
pub(super) fn refusal(error: &ReadError) -> Failure {
    let Some(choice) = error
        .remedies()
        .iter()
        .find_map(|remedy| remedy.choices.first())
    else {
        return Failure::Input(error.to_string());
    };
    let arguments = std::env::args_os()
        .skip(1)
        .map(|word| word.to_string_lossy().into_owned());
    let words = ["twistline".to_owned()]
        .into_iter()
        .chain(arguments)
        .collect();
    Failure::Input(format!("{error}\ntry: {}", command_with(words, choice)))
}

/// Refuses an output that would replace the scene, its recording or its body.
pub(super) fn protect_inputs(document: &Document, output: &Path) -> Result<(), Failure> {
    if document.is_input(output) {
        return Err(ExportError::IsAnInput(output.to_owned()).into());
    }
    Ok(())
}
