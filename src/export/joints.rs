//! An arm's joints as CSV.

use std::io::{self, Write};
use std::sync::OnceLock;

use super::batches::write_rows;
use super::motion::{MotionExport, refusal};
use super::rows::numbers;
use crate::Progress;
use crate::lie::Sample;

pub(super) fn write(
    export: &MotionExport,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let joints = (export.joints).ok_or_else(|| refusal("there are no joints without a robot"))?;
    let names = joints.names();
    let columns = ["", "_velocity", "_acceleration"]
        .into_iter()
        .flat_map(|ending| names.iter().map(move |name| format!("{name}{ending}")));
    let mut header = csv::Writer::from_writer(&mut *out);
    header.write_record(["t".to_owned()].into_iter().chain(columns))?;
    header.flush()?;
    drop(header);

    let unsolved = OnceLock::new();
    let row = |_: usize, time: f64, _: &Sample, text: &mut Vec<u8>| {
        let state = joints.at(time);
        let values = [state.positions, state.velocities, state.accelerations].concat();
        if values.iter().all(|value| value.is_finite()) {
            export.clock.write(time, text);
            numbers(b',', &values, text);
            text.push(b'\n');
        } else {
            unsolved.get_or_init(|| time);
        }
    };
    write_rows(export, &row, out, progress)?;
    unsolved
        .get()
        .map_or(Ok(()), |&time| Err(export.no_joints_at(time)))
}
