//! What may be amiss with the motion that an export is about to write.

use super::export::ExportStyle;
use crate::app::curves::Curves;
use crate::app::part::Part;
use crate::app::widgets::sentence;
use crate::app::wording::readable;
use crate::formats::Format;
use crate::robot::JointMotion;
use crate::scene::KeySource;
use crate::spline::{Curve, Denoising, Retimed, Timing};

/// One sentence for each doubt that bears on a file of this `format`.
pub fn doubts(
    timing: Timing,
    motion: &Retimed,
    joints: Option<&JointMotion>,
    format: Format,
    style: &ExportStyle,
) -> Vec<String> {
    let (mut doubts, path) = (Vec::new(), motion.path());
    doubts.extend(trouble_with(path));
    let of_timing = motion.warnings().iter();
    doubts.extend(of_timing.map(|warning| sentence(&readable(warning.statement()))));
    if format.holds_only_poses() {
        return doubts;
    }
    if path.warnings().iter().any(|own| own.is_about_rates()) {
        doubts.push("The rates are mostly noise. “Remove the noise” takes it out.".to_owned());
    }
    if path.denoising().is_some_and(|found| found.is_jerky) {
        doubts.push(sentence(Denoising::JERKS));
    }
    if let Some(joints) = joints.filter(|_| matches!(format, Format::Joints | Format::Mcap)) {
        let warnings = joints.warnings().into_iter();
        doubts.extend(warnings.map(|warning| sentence(&warning.to_string())));
        if matches!(timing, Timing::Fastest(limits) if joints.path().arm().accelerates_at_once(&limits))
        {
            let text = "The joints start and stop at full speed, since nothing limits their acceleration. Set that under Joint limits.";
            doubts.push(text.to_owned());
        }
        if style.has_guessed_limits {
            let text = "Some of the joints' limits have the values that are filled in as guesses. Check them under Joint limits.";
            doubts.push(text.to_owned());
        }
    }
    doubts
}

/// What it costs that the curve's keys are only some of the recorded poses, as they are when a recording is opened.
pub fn thinning(curves: &Curves) -> Option<String> {
    let KeySource::Every(step @ 2..) = curves.model.scene().keys else {
        return None;
    };
    let part = Part::main_in(curves.model.group());
    Some(format!(
        "The curve passes only one recorded pose in {step}, and misses others by as much as {}. “Remove the noise” uses them all.",
        part.spell(curves.track(0)?.largest_error(part))
    ))
}

/// The first warning about the shape of `curve`, which a dialog may cover in the panel.
pub fn trouble_with(curve: &Curve) -> Option<String> {
    let warning = curve.warnings().iter().find(|own| !own.is_about_rates())?;
    Some(sentence(&readable(warning.statement())))
}
