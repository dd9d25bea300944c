//! Tables of TUM rows.

use super::error::Fault;
use super::{Clock, Format, ImportOptions, Recording};
use crate::Progress;
use crate::lie::{Pose, Vector, convert};

#[derive(Default)]
pub(super) struct Draft {
    clock: Clock,
    times: Vec<f64>,
    poses: Vec<Pose>,
}

pub(super) fn read(text: &str, progress: &Progress) -> Result<Draft, Fault> {
    let mut draft = Draft::default();
    progress.report(0.0)?;
    for (line, row) in (1..).zip(text.lines()).filter(|(_, row)| !row.trim().is_empty() && !row.starts_with('#')) {
        let numbers: Vec<f64> = row.split_whitespace().map_while(|field| field.parse().ok()).collect();
        let [stamp, x, y, z, qx, qy, qz, qw, ..] = numbers[..] else {
            return Err(Fault::at(line, "expected t x y z qx qy qz qw"));
        };
        if draft.times.is_empty() {
            draft.clock = Clock::starting_near(stamp);
        }
        let time = draft.clock.parse(row.split_whitespace().next().unwrap_or("")).map_err(|e| Fault::at(line, e))?;
        let rotation = convert::from_quaternion(qx, qy, qz, qw).map_err(|cause| Fault::at(line, cause))?;
        if draft.times.last().is_none_or(|last| *last < time) {
            draft.times.push(time);
            draft.poses.push(Pose::from_parts(Vector::new(x, y, z).into(), rotation));
        }
    }
    Ok(draft)
}

impl Draft {
    pub fn finish(self, options: &ImportOptions) -> Result<Recording, Fault> {
        if self.times.is_empty() {
            return Err(Fault::new("it holds no poses"));
        }
        Ok(Recording {
            clock: self.clock,
            times: self.times.into(),
            poses: self.poses.into(),
            format: Format::Tum,
            assumptions: "TUM".to_owned(),
            assumed: options.clone(),
            warnings: Vec::new(),
            gaps: Vec::new(),
            bodies: Vec::new(),
            animations: Vec::new(),
        })
    }
}
