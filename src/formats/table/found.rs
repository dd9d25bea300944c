//! What some rows of a table hold. The findings of consecutive stretches add up to those of the whole.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use crate::formats::raw::RawRecording;
use crate::formats::room::list_with_room;
use crate::formats::wording::counted;
use crate::lie::{Pose, Rotation, Vector};

/// An angle that wraps, or flips beside a pole, leaps while the body turns by less than this.
const WRAPPING_TURN: f64 = FRAC_PI_4;

/// Angles that wrap stay within a turn of each other, and this much more by rounding.
const WRAPPING_SLACK: f64 = 0.01;

/// Poses with their times and lines, and the rows to warn of.
#[derive(Default)]
pub(super) struct Found {
    pub times: Vec<f64>,
    pub poses: Vec<Pose>,
    pub lines: Vec<u32>,
    pub lost: Tally,
    pub flagged: Tally,
    pub unnormalised: Tally,
    pub turns: Turns,
}

impl Found {
    pub fn with_room(poses: usize) -> Self {
        Self {
            times: list_with_room(poses),
            poses: list_with_room(poses),
            lines: list_with_room(poses),
            ..Self::default()
        }
    }

    #[inline]
    pub fn push(&mut self, time: f64, pose: Pose, line: usize) {
        self.times.push(time);
        self.poses.push(pose);
        self.lines.push(line as u32);
    }

    /// How many frames there were, seen or lost.
    pub fn frame_count(&self) -> usize {
        self.poses.len() + self.lost.count
    }

    /// Adds the rows that come next. If they `are_counted`, their times are counts of frames from their own start.
    pub fn append(&mut self, later: &Self, are_counted: bool) {
        if are_counted {
            let before = self.frame_count() as f64;
            self.times
                .extend(later.times.iter().map(|count| before + count));
        } else {
            self.times.extend_from_slice(&later.times);
        }
        self.poses.extend_from_slice(&later.poses);
        self.lines.extend_from_slice(&later.lines);
        self.lost.append(later.lost);
        self.flagged.append(later.flagged);
        self.unnormalised.append(later.unnormalised);
        self.turns.append(&later.turns);
    }
}

/// Rows that share one warning.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub count: usize,
    first_line: Option<usize>,
}

impl Tally {
    pub fn add(&mut self, line: usize) {
        self.count += 1;
        self.first_line = Some(self.first_line.map_or(line, |first| first.min(line)));
    }

    fn append(&mut self, later: Self) {
        self.count += later.count;
        self.first_line = self.first_line.or(later.first_line);
    }

    pub fn warn(self, raw: &mut RawRecording, what: &str) {
        if self.count > 0 {
            raw.warn(
                self.first_line,
                format!("{} {what}", counted(self.count, "row")),
            );
        }
    }
}

/// Steps of Euler angles that a rotation cannot hold.
#[derive(Default)]
pub(super) struct Turns {
    /// With its line.
    first: Option<(Vector, Rotation, usize)>,
    last: Option<(Vector, Rotation)>,
    least: Option<Vector>,
    greatest: Option<Vector>,
    /// Steps of more than half a turn, and those of them that do not look like a wrap.
    leaps: Tally,
    wide_leaps: Tally,
}

impl Turns {
    pub fn add(&mut self, angles: Vector, rotation: Rotation, line: usize) {
        self.first.get_or_insert((angles, rotation, line));
        self.include(angles);
        if let Some((last_angles, last_rotation)) = self.last.replace((angles, rotation))
            && (angles - last_angles).amax() > PI + WRAPPING_SLACK
        {
            self.leaps.add(line);
            if last_rotation.angle_to(&rotation) > WRAPPING_TURN {
                self.wide_leaps.add(line);
            }
        }
    }

    fn include(&mut self, angles: Vector) {
        self.least = Some(self.least.map_or(angles, |least| least.inf(&angles)));
        self.greatest = Some(
            self.greatest
                .map_or(angles, |greatest| greatest.sup(&angles)),
        );
    }

    fn append(&mut self, later: &Self) {
        let Some((angles, rotation, line)) = later.first else {
            return;
        };
        self.add(angles, rotation, line);
        for extreme in later.least.into_iter().chain(later.greatest) {
            self.include(extreme);
        }
        self.last = later.last;
        self.leaps.append(later.leaps);
        self.wide_leaps.append(later.wide_leaps);
    }

    /// Angles that go beyond one turn do not wrap, so each of their leaps is meant.
    pub fn too_long(&self) -> Tally {
        let span = self
            .greatest
            .zip(self.least)
            .map_or(0.0, |(greatest, least)| (greatest - least).amax());
        if span > TAU + WRAPPING_SLACK {
            self.leaps
        } else {
            self.wide_leaps
        }
    }
}
