//! `twistline sample`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use clap::Args;
use rayon::prelude::*;

use super::advice::Advice;
use super::arm;
use super::console;
use super::failure::{Failure, flag};
use super::file::{FILE_HELP, FileFlags, is_recording, protect_inputs};
use super::noise;
use super::sample_camera::{CameraFlags, CoordinateFlags};
use super::sample_times::When;
use super::values::one_of;
use crate::Progress;
use crate::export::{Export, ExportError, ExportOptions, Source};
use crate::formats::{Format, has_extension};
use crate::lie::{Group, Motion, Pose, TwistAxes};
use crate::scene::{Document, DocumentError, KeySource, is_same_file};
use crate::spline::{Curve, Method, Timing};

const EXAMPLES: &str = "\
Examples:
  twistline sample move.ron --at 0,0.5,1
  twistline sample move.ron --method smooth5 --rate 30 -o move.glb
  twistline sample cell.ron --to joints --rate 500 -o joints.csv
  twistline sample flight.csv --times images.txt --skip-missing --to tum
  twistline sample flight.csv --method denoise --to imu -o imu.csv
  twistline sample flight.csv --method reference --to kitti -o flight.txt
  twistline sample shot.ron --to cameras --relative-to-backdrop -o cameras.json";

/// The curve through fewer poses is made in a few hundredths of a second.
const FEWEST_POSES_WITHOUT_A_CURVE: usize = 100_000;

/// The quaternions of a half turn, or of a step that a curve could take for one, have a product below this.
const HALF_TURN_PRODUCT: f64 = 1e-6;

#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Sample {
    #[arg(help = FILE_HELP)]
    file: PathBuf,
    /// A method's id, or `reference` [default: the scene's first, a glTF file's own interpolation, or smooth3]
    #[arg(long, value_name = "ID")]
    method: Option<Subject>,
    /// The format [default: by the output's extension, or csv]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = one_of(Format::WRITABLE, Format::id))]
    to: Option<Format>,
    /// The file to write, once it is complete [default: standard output]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The axes of the twist and its rate in CSV [default: the group's convention]
    #[arg(long, value_name = "AXES", ignore_case = true, value_parser = one_of(TwistAxes::ALL, TwistAxes::id))]
    twists: Option<TwistAxes>,
    /// In glTF, move a body along a rod, in place of writing the rod's surface
    #[arg(long)]
    animate: bool,
    #[command(flatten)]
    when: When,
    #[command(flatten)]
    camera: CameraFlags,
    #[command(flatten)]
    coordinates: CoordinateFlags,
    #[command(flatten)]
    flags: FileFlags,
}

/// The curve to sample.
#[derive(Clone, Copy)]
enum Subject {
    Reference,
    Method(Method),
}

impl FromStr for Subject {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("reference") {
            Ok(Self::Reference)
        } else {
            text.parse().map(Self::Method)
        }
    }
}

impl Sample {
    pub fn run(self) -> Result<(), Failure> {
        let output = self
            .output
            .as_deref()
            .filter(|path| *path != Path::new("-"));
        let format = format_of(self.to, output)?;
        if self.twists.is_some() && format != Format::Csv {
            return Err(ExportError::TwistsOutsideCsv(format).into());
        }
        let to_terminal = output.is_none() && io::stdout().is_terminal();
        if to_terminal && matches!(format, Format::Glb | Format::Mcap) {
            return Err(Failure::Usage(format!(
                "{} is binary; give -o, or redirect the output",
                format.id().to_uppercase()
            )));
        }
        if self.file == Path::new("-") && self.when.times.as_ref() == Some(&self.file) {
            return Err(Failure::Usage(
                "FILE and --times cannot both be standard input".to_owned(),
            ));
        }
        let noise_flags = self.flags.noise;
        let document = self.flags.open(&self.file)?;
        if let Some(output) = output {
            protect_inputs(&document, output)?;
            if (self.when.times.as_ref()).is_some_and(|times| is_same_file(times, output)) {
                return Err(ExportError::IsAnInput(output.to_owned()).into());
            }
        }
        let scene = document.scene();
        let mut options = self.coordinates.over(self.camera.over(ExportOptions {
            skip_missing: self.when.skip_missing,
            twists: self.twists,
            animate: self.animate,
            ..ExportOptions::default()
        }));
        options.check(&document, format)?;

        let mut subject = self.method.unwrap_or_else(|| default_subject(&document));
        if matches!(subject, Subject::Method(Method::Smooth3))
            && matches!(format, Format::Tum | Format::Kitti)
            && self.when.is_usual()
            && is_recording(&document, &self.file)
            && is_long_and_plain(&document)
        {
            // The curve passes through each pose at its time, and nothing else of it is written.
            subject = Subject::Reference;
        }
        if !matches!(subject, Subject::Method(Method::Denoise)) {
            noise_flags.warn_if_given("--method denoise");
        }
        let (joints, retimed);
        let (source, span) = match subject {
            Subject::Reference if format == Format::Joints => {
                return Err(ExportError::NoJoints.into());
            }
            Subject::Reference => {
                let reference = document.reference()?.ok_or(ExportError::NoReference)?;
                (Source::Reference, reference.span())
            }
            Subject::Method(method) => {
                let keys = document.try_keys()?;
                let advice = Advice::new(&document, &keys, "--method");
                let curve = keys
                    .curve(method)
                    .map_err(|error| Failure::Input(advice.on_error(method, &error)))?;
                say_of_the_curve(&curve, &advice, &document, format);
                if let Some(denoising) = curve.denoising() {
                    noise::report(denoising, keys.times(), scene.clock);
                }
                console::warn_of(
                    "the reference is left out",
                    Vec::from_iter(document.try_reference().err()).as_slice(),
                );
                let timing = match options.surface(&document, format) {
                    Some(_) => Timing::Keys,
                    None => scene.timing,
                };
                let (source, motion) = if let Some(arm) = document.try_arm()? {
                    joints = arm::follow(arm, &curve, timing)?;
                    (Source::Joints(&joints), joints.motion())
                } else {
                    retimed = timing.apply(curve).map_err(DocumentError::from)?;
                    (Source::Motion(&retimed), &retimed)
                };
                console::warn_of(method, &advice.on_warnings(method, motion.warnings()));
                (source, motion.span())
            }
        };
        options.sampling = self.when.sampling(scene.clock, span)?;
        let export = Export::new(&document, source, format, &options)?;
        for remark in export.remarks() {
            let kind = if remark.is_warning() {
                "warning"
            } else {
                "note"
            };
            console::say(kind, remark.worded(&flag));
        }
        match output {
            Some(path) => Ok(console::with_bar("Writing", |bar| export.save(path, bar))?),
            // A bar would be drawn among the rows, even if a pager shows them.
            None => console::write_to(None, |out| export.write(out, &Progress::default())),
        }
    }
}

/// Says the curve's warnings, but for those about rates that nothing uses.
fn say_of_the_curve(curve: &Curve, advice: &Advice, document: &Document, format: Format) {
    let (scene, method) = (document.scene(), curve.method());
    let mut warnings = curve.warnings().to_vec();
    if format.holds_only_poses() && scene.timing == Timing::Keys && scene.robot.is_none() {
        warnings.retain(|warning| !warning.is_about_rates());
    }
    console::warn_of(method, &advice.on_warnings(method, &warnings));
}

/// A file that defines the motion between its poses is followed, unless something asks for a curve through keys.
fn default_subject(document: &Document) -> Subject {
    let scene = document.scene();
    let asks_for_a_curve = !scene.methods.is_empty()
        || scene.keys != KeySource::Every(1)
        || scene.timing != Timing::Keys
        || scene.robot.is_some()
        || scene.period.is_some();
    match document.recording() {
        Some(recording) if recording.motion.is_some() && !asks_for_a_curve => {
            console::say(
                "note",
                "the file's own interpolation is sampled; --method draws a curve through its keys",
            );
            Subject::Reference
        }
        _ => Subject::Method(scene.active_method()),
    }
}

/// Whether the keys are all of a recording's many poses, and nothing is amiss with them. A half turn from one to the next
/// is most likely a fault of the recording, so the curve is made that warns of it.
fn is_long_and_plain(document: &Document) -> bool {
    let (scene, Some(recording)) = (document.scene(), document.recording()) else {
        return false;
    };
    let is_half_turn =
        |pair: &[Pose]| pair[0].rotation.dot(&pair[1].rotation).abs() < HALF_TURN_PRODUCT;
    recording.poses.len() >= FEWEST_POSES_WITHOUT_A_CURVE
        && (scene.keys == KeySource::Every(1) && scene.group != Group::SO3)
        && (recording.motion.is_none() && recording.camera.is_none() && recording.period.is_none())
        && rayon::join(
            || document.try_keys().is_ok(),
            || !recording.poses.par_windows(2).any(is_half_turn),
        ) == (true, true)
}

fn format_of(asked: Option<Format>, output: Option<&Path>) -> Result<Format, Failure> {
    const KNOWN: &str =
        "use .csv, .txt (TUM), .json (nerfstudio), .gltf, .glb or .mcap, or give --to";
    if asked.is_none()
        && output
            .and_then(Path::file_name)
            .is_some_and(|name| name == "cameras.json")
    {
        console::say(
            "warning",
            "cameras.json gets a nerfstudio path, as any .json does; --to cameras writes the cameras of Gaussian splatting",
        );
    }
    match (asked, output.and_then(Format::from_extension)) {
        (Some(Format::Gltf), Some(Format::Glb)) => return Ok(Format::Glb),
        (Some(format), _) | (None, Some(format)) => return Ok(format),
        (None, None) => {}
    }
    if let Some(path) = output
        && let Some(extension) = path.extension()
    {
        let problem = format!("`sample` writes no .{} files", extension.display());
        // Other commands and programs write these, so a table under such a name is surely a mistake.
        if has_extension(path, &["ron", "svg", "png", "gif", "bag", "db3"]) {
            return Err(Failure::Usage(format!("{problem}; {KNOWN}")));
        }
        console::say(
            "warning",
            format_args!("{problem}, so {} gets CSV; {KNOWN}", path.display()),
        );
    }
    Ok(Format::Csv)
}
