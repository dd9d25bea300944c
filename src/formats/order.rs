//! Times that repeat, run backwards, start anew, leave holes or are not wanted.

use std::ops::Range;

use super::error::Fault;
use super::options::{FRAME_RATES, ImportOptions};
use super::raw::RawRecording;
use super::remedy::{Remedy, Setting};
use super::statistics::median;
use super::wording::counted;

/// So many rows on both sides of a step back must overlap for it to be a new recording, and not a stray row.
const SHORTEST_PART: usize = 3;

/// An overlap of so many rows is a new recording wherever it lies.
const LONG_OVERLAP: usize = 20;

/// A gap is longer than this many usual steps, and than [`SHORTEST_GAP`] seconds.
pub(super) const GAP_IN_STEPS: f64 = 20.0;
pub(super) const SHORTEST_GAP: f64 = 0.1;

/// Where this share of the rows repeat a stamp with another pose, keeping the first of each would lose the motion.
pub(super) const RUINED_SHARE: f64 = 2.0 / 3.0;

/// Makes the times strictly increasing, or says why that would be a misreading.
pub(super) fn put_in_order(raw: &mut RawRecording, part: Option<usize>) -> Result<(), Fault> {
    keep_part(raw, part)?;
    if raw.times.is_sorted_by(|earlier, later| earlier < later) {
        return Ok(());
    }
    if raw.lines.is_empty() {
        return Err(Fault::new("its times do not increase"));
    }
    let RawRecording {
        times,
        poses,
        lines,
        ..
    } = &*raw;
    let mut rows: Vec<usize> = (0..times.len()).collect();
    rows.sort_by(|&a, &b| (times[a] + 0.0).total_cmp(&(times[b] + 0.0)));
    let (mut repeats, mut differing) = (Vec::new(), 0);
    rows.dedup_by(|later, kept| {
        let repeated = times[*later] == times[*kept];
        if repeated {
            repeats.push(lines[*later] as usize);
            differing += usize::from(poses[*later] != poses[*kept]);
        }
        repeated
    });
    let first_repeat = repeats.iter().min().copied();
    if let Some(line) =
        first_repeat.filter(|_| differing as f64 / times.len() as f64 >= RUINED_SHARE)
    {
        let cause = format!(
            "{} of {} rows repeat a time stamp, as if a spreadsheet had rounded them; export the file again",
            repeats.len(),
            times.len()
        );
        return Err(Fault::at(line, cause)
            .with(
                Remedy::set(Setting::FrameRate, "or another rate spaces the rows evenly")
                    .with_choices([rate_of(times)], |options, rate| options.frame_rate = rate),
            )
            .with(Remedy::set(Setting::Columns, "names another time column")));
    }

    let back = steps_back(times);
    if let Some(&first) = back.first() {
        let message = match times.is_sorted_by(|earlier, later| earlier >= later) {
            true => "the rows are in reverse order of time, and were sorted".to_owned(),
            false => format!(
                "time steps back at {}, first here; the rows were sorted",
                counted(back.len(), "row")
            ),
        };
        raw.warn(Some(raw.lines[first] as usize), message);
    }
    if first_repeat.is_some() {
        let count = counted(repeats.len(), "repeated time stamp");
        raw.warn(
            first_repeat,
            format!("{count}, first here; of rows at one time the first is kept"),
        );
    }
    raw.keep_rows(&rows);
    Ok(())
}

/// The mean rate of rows with these times, in whole Hz; 1 where the times do not show it.
fn rate_of(times: &[f64]) -> f64 {
    let rate = ((times.len() - 1) as f64 / (times[times.len() - 1] - times[0])).round();
    if rate >= 1.0 && FRAME_RATES.contains(&rate) {
        rate
    } else {
        1.0
    }
}

/// Leaves out the poses before `start` and after `end`, which are in the file's own seconds.
pub(super) fn trim(
    raw: &mut RawRecording,
    start: Option<f64>,
    end: Option<f64>,
) -> Result<(), Fault> {
    if start.is_none() && end.is_none() {
        return Ok(());
    }
    // A bound is a double, which holds fewer digits than a stamp. One that is the double next to a stamp means that stamp.
    let seconds = |time: &f64| raw.clock.origin as f64 + time;
    let first = start.map_or(0, |start| {
        raw.times
            .partition_point(|time| seconds(time).next_up() < start)
    });
    let beyond = end.map_or(raw.times.len(), |end| {
        raw.times
            .partition_point(|time| seconds(time).next_down() <= end)
    });
    if first >= beyond || start.is_some_and(f64::is_nan) {
        let (earliest, latest) = (&raw.times[0], &raw.times[raw.times.len() - 1]);
        let problem = format!(
            "no pose lies between the start and the end that were asked for: its times run from {} to {} s",
            raw.clock.format(*earliest),
            raw.clock.format(*latest)
        );
        let whole = |options: &mut ImportOptions, _| {
            (options.start, options.end) = (
                start.map(|_| seconds(earliest)),
                end.map(|_| seconds(latest)),
            );
        };
        let setting = if start.is_some() {
            Setting::Start
        } else {
            Setting::End
        };
        return Err(Fault::new(problem)
            .with(Remedy::set(setting, "keeps them all").with_choices([()], whole)));
    }
    raw.notes
        .push(format!("trimmed from {}", counted(raw.times.len(), "pose")));
    raw.keep_rows(&Vec::from_iter(first..beyond));
    (raw.assumed.start, raw.assumed.end) = (start, end);
    Ok(())
}

/// The rows that are earlier than the row before.
fn steps_back(times: &[f64]) -> Vec<usize> {
    (1..times.len())
        .filter(|&row| times[row] < times[row - 1])
        .collect()
}

/// The rows at which another recording begins.
pub(super) fn joins(times: &[f64]) -> Vec<usize> {
    let bounds = [vec![0], steps_back(times), vec![times.len()]].concat();
    // Shuffled rows rise for two rows at a time, on average.
    if (bounds.len() - 1) * SHORTEST_PART > times.len() {
        return Vec::new();
    }
    let is_join = |bounds: &&[usize]| {
        let (before, after) = (&times[bounds[0]..bounds[1]], &times[bounds[1]..bounds[2]]);
        let overlap_before = before.iter().filter(|time| **time >= after[0]).count();
        let overlap_after = after
            .iter()
            .filter(|time| **time <= before[before.len() - 1])
            .count();
        let covers_one = overlap_before == before.len() || overlap_after == after.len();
        overlap_before.min(overlap_after)
            >= if covers_one {
                SHORTEST_PART
            } else {
                LONG_OVERLAP
            }
    };
    bounds
        .windows(3)
        .filter(is_join)
        .map(|bounds| bounds[1])
        .collect()
}

fn keep_part(raw: &mut RawRecording, part: Option<usize>) -> Result<(), Fault> {
    let joins = if raw.lines.is_empty() {
        Vec::new()
    } else {
        joins(&raw.times)
    };
    let parts = joins.len() + 1;
    let one_part = || {
        Remedy::set(Setting::Part, "reads one")
            .with_choices(1..=parts, |options, part| options.part = part)
    };
    match (part, joins.first()) {
        (None | Some(1), None) => Ok(()),
        (None, Some(&row)) => {
            let cause = format!(
                "time jumps back from {} to {} s and goes on from there: these are {parts} recordings joined in one \
                 file",
                raw.clock.format(raw.times[row - 1]),
                raw.clock.format(raw.times[row]),
            );
            Err(Fault::at(raw.lines[row] as usize, cause).with(one_part()))
        }
        (Some(part), _) if (1..=parts).contains(&part) => {
            let bounds = [vec![0], joins, vec![raw.times.len()]].concat();
            raw.keep_rows(&Vec::from_iter(bounds[part - 1]..bounds[part]));
            raw.notes.push(format!("part {part} of {parts}"));
            raw.assumed.part = Some(part);
            Ok(())
        }
        (Some(part), _) => Err(Fault::new(format!(
            "there is no part {part}: it holds {}",
            counted(parts, "recording")
        ))
        .with(one_part())),
    }
}

/// The holes in increasing times, with one warning for all of them.
pub(super) fn find_gaps(raw: &mut RawRecording) -> Vec<Range<f64>> {
    let times = &raw.times;
    let step = |row: usize| times[row] - times[row - 1];
    // Most long recordings are spared the search for their usual step.
    if (1..times.len()).all(|row| step(row) <= SHORTEST_GAP) {
        return Vec::new();
    }
    let Some(usual) = median((1..times.len()).map(step).collect()) else {
        return Vec::new();
    };
    let ends: Vec<_> = (1..times.len())
        .filter(|&row| step(row) > SHORTEST_GAP.max(GAP_IN_STEPS * usual))
        .collect();
    let gaps = ends.iter().map(|&row| times[row - 1]..times[row]).collect();
    if let Some(&longest) = ends.iter().max_by(|a, b| step(**a).total_cmp(&step(**b))) {
        let which = if ends.len() == 1 {
            "a gap".to_owned()
        } else {
            format!("{} gaps, the longest", ends.len())
        };
        let (length, start) = (step(longest), raw.clock.format(times[longest - 1]));
        let message = format!(
            "{which} of {length:.2} s after {start} s, where the usual step is {usual:.4} s"
        );
        raw.warn(raw.lines.get(longest).map(|line| *line as usize), message);
    }
    gaps
}
