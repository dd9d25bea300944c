//! What may be amiss with the rates that an export is about to write.

use super::export_coordinates::sentence;
use crate::formats::Format;
use crate::robot::JointMotion;
use crate::spline::{Denoising, Retimed, Timing};

/// One sentence for each doubt that bears on a file of this `format`.
pub fn doubts(
    timing: Timing,
    motion: &Retimed,
    joints: Option<&JointMotion>,
    format: Format,
) -> Vec<String> {
    let (mut doubts, path) = (Vec::new(), motion.path());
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
    }
    doubts
}
