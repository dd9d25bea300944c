//! Finds where an aim says nothing, settles what the body does there, and warns where it flips.

use std::f64::consts::FRAC_PI_3;

use super::aimed::{Aimed, Exceptions, REACH, Root};
use super::gaze::Gaze;
use super::germ::{Germ, VANISHING, term_sizes};
use super::line::{Derivatives, Path, Sight, horizontal};
use super::rule::Aim;
use crate::lie::real::MAX_ORDER;
use crate::lie::{Rotation, Vector, even_times, rotation};
use crate::spline::kernel::segment_at;
use crate::spline::{AimTrouble, Keys, Warning};

/// The line is probed this often from key to key, but about [`MOST_PROBES`] times in all, and never less than
/// [`FEWEST_STEPS`] times in a segment.
const STEPS_PER_KEY: usize = 12;
const MOST_PROBES: usize = 6000;
const FEWEST_STEPS: usize = 3;

/// A distance this small beside the coordinates is round-off.
const ROUND_OFF: f64 = 1e-13;

/// A turn by [`FLIP`] radians is a flip if it is made within this share of the segment on either side of a moment.
/// Shorter segments than [`SHORTEST_SCALE`] seconds count as that long, so that close keys hide no flip.
const BRIEF: f64 = 0.02;
const SHORTEST_SCALE: f64 = 1.0;
const FLIP: f64 = FRAC_PI_3;

/// A jump by fewer radians is not worth a warning.
const SMALLEST_JUMP: f64 = 1e-3;

/// The last of so many warnings of flips counts the rest.
const MOST_WARNINGS: usize = 6;

/// Enough to reach round-off.
const BISECTIONS: usize = 60;

/// What the line of sight is throughout a segment.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stretch {
    Vanishing,
    Vertical,
    Free,
}

struct Flip {
    time: f64,
    angle_rad: f64,
    cause: AimTrouble,
    /// It is between two segments, and takes no time.
    is_a_jump: bool,
}

struct Survey<'a> {
    path: &'a dyn Path,
    keys: &'a Keys,
    aimed: Aimed,
    stretches: Vec<Stretch>,
    /// The times at which the line or its bearing is so short that it may swing round.
    suspects: Vec<f64>,
}

/// Aims `path`, which is a curve of `keys`, and adds to `warnings` what is amiss with that.
pub(in crate::spline) fn survey(
    path: &dyn Path,
    keys: &Keys,
    sight: Sight,
    warnings: &mut Vec<Warning>,
) -> Aimed {
    let mut survey = Survey {
        path,
        keys,
        aimed: Aimed::new(sight),
        stretches: Vec::new(),
        suspects: Vec::new(),
    };
    let segments = path.segment_count();
    let steps = ((STEPS_PER_KEY * keys.count()).min(MOST_PROBES) / segments).max(FEWEST_STEPS);
    (0..segments).for_each(|segment| survey.probe(segment, steps));
    survey.hold();
    warnings.extend(survey.held_warnings());
    let flips = survey.flips();
    survey.aimed.flips = flips.iter().map(|flip| flip.time).collect();
    survey.aimed.first_jump = flips
        .iter()
        .find(|flip| flip.is_a_jump)
        .map(|flip| flip.time);
    warnings.extend(survey.flip_warnings(flips));
    survey.aimed
}

impl Survey<'_> {
    fn aim(&self) -> Aim {
        self.aimed.sight.aim
    }

    fn line(&self, segment: usize, time: f64, order: usize) -> Derivatives {
        self.aimed.sight.at(self.path, segment, time, order).line
    }

    fn gaze(&self, segment: usize, time: f64) -> Gaze {
        let viewing = self.aimed.sight.at(self.path, segment, time, 0);
        self.aimed.gaze(self.path, segment, time, &viewing)
    }

    fn exceptions(&mut self, segment: usize) -> &mut Exceptions {
        self.aimed.exceptions.entry(segment).or_default()
    }

    fn brief_time(&self, segment: usize) -> f64 {
        let ([start, end], span) = (self.path.ends_of(segment), self.path.span());
        BRIEF * (end - start).max(SHORTEST_SCALE.min(span.end() - span.start()))
    }

    /// The length of a line that is only round-off.
    fn noise(&self, segment: usize) -> f64 {
        let [start, end] = self.path.ends_of(segment);
        let position = self.path.unaimed_jet(segment, start, 0).value.translation;
        let distance = ROUND_OFF * position.vector.amax().max(1.0);
        match self.aim() {
            Aim::Ahead { .. } if end > start => distance / (end - start),
            Aim::Ahead { .. } | Aim::Target { .. } => distance,
            Aim::Keys | Aim::Level { .. } => ROUND_OFF,
        }
    }

    /// Notes what kind of stretch `segment` is, with its suspects and its roots.
    fn probe(&mut self, segment: usize, steps: usize) {
        let ([start, end], noise) = (self.path.ends_of(segment), self.noise(segment));
        let times: Vec<f64> = even_times(start..=end, steps + 1).collect();
        let lines: Vec<_> = times.iter().map(|&at| self.line(segment, at, 1)).collect();
        let whole: fn(Vector) -> Vector = |vector| vector;
        let longest = |part: fn(Vector) -> Vector| {
            let lengths = lines.iter().map(|line| part(line[0]).norm());
            lengths.fold(0.0, f64::max)
        };
        let (stretch, parts) = if longest(whole) <= noise {
            (Stretch::Vanishing, Vec::new())
        } else if longest(horizontal) <= noise + VANISHING * longest(whole) {
            (Stretch::Vertical, vec![whole])
        } else {
            (Stretch::Free, vec![whole, horizontal])
        };
        self.stretches.push(stretch);

        let soon = 2.0 * (end - start) / steps as f64 + self.brief_time(segment);
        let (mut at_ends, mut inside) = (Vec::new(), Vec::new());
        for part in parts {
            let growth = |line: &Derivatives| part(line[0]).dot(&line[1]);
            for step in 0..steps {
                let pair = [&lines[step], &lines[step + 1]];
                let [length, next_length] = pair.map(|line| part(line[0]).norm());
                let [rate, next_rate] = pair.map(|line| part(line[1]).norm());
                if length.min(next_length) > soon * rate.max(next_rate) {
                    continue;
                }
                at_ends.extend((step == 0).then_some(start));
                at_ends.extend((step + 1 == steps).then_some(end));
                if growth(pair[0]) < 0.0 && growth(pair[1]) >= 0.0 {
                    let shrinks = |time| growth(&self.line(segment, time, 1)) < 0.0;
                    inside.push(bisect(times[step], times[step + 1], shrinks));
                }
            }
        }
        // Round-off puts a second root beside one at an end. The exact one must be found first.
        for time in at_ends.into_iter().chain(inside) {
            self.suspects.push(time);
            self.note_root(segment, time, noise);
        }
    }

    /// Keeps the germs at `time`, if the line or its bearing vanishes there.
    fn note_root(&mut self, segment: usize, time: f64, noise: f64) {
        let [start, end] = self.path.ends_of(segment);
        let (duration, known) = (end - start, self.aimed.exceptions.get(&segment));
        let is_it = |root: &Root| (root.time - time).abs() <= REACH * duration;
        if known.is_some_and(|known| known.roots.iter().any(is_it)) {
            return;
        }
        let derivatives = self.line(segment, time, MAX_ORDER);
        let Some(line) = Germ::of(&derivatives, time, duration, noise) else {
            return;
        };
        let largest = term_sizes(&derivatives, duration)
            .into_iter()
            .fold(0.0, f64::max);
        let leaning = derivatives.map(horizontal);
        let bearing = Germ::of(&leaning, time, duration, noise + VANISHING * largest);
        if line.order > 0 || bearing.is_some_and(|bearing| bearing.order > 0) {
            self.exceptions(segment).roots.push(Root {
                time,
                line,
                bearing,
            });
        }
    }

    /// Gives each segment without a line or a bearing the one that the body had before, or else the one that it will
    /// have, or else the method's own.
    fn hold(&mut self) {
        if self.stretches.iter().all(|&kind| kind == Stretch::Free) {
            return;
        }
        let start = *self.path.span().start();
        let own = self.path.unaimed_jet(0, start, 0).value.rotation;
        let eye = own * self.aim().looks_along().unwrap_or_default().eye_in_body();
        let own_line = eye * -Vector::z();
        let own_bearing = [
            horizontal(own_line),
            Vector::z().cross(&(eye * Vector::x())),
        ]
        .into_iter()
        .find(|bearing| bearing.norm() > VANISHING.sqrt())
        .unwrap_or(Vector::x());
        let lines = self.held(Stretch::Vanishing, own_line, |gaze| gaze.line[0]);
        let bearings = self.held(Stretch::Vertical, own_bearing, |gaze| gaze.bearing[0]);
        for (segment, (line, bearing)) in lines.into_iter().zip(bearings).enumerate() {
            if bearing.is_some() {
                let exceptions = self.exceptions(segment);
                (exceptions.held_line, exceptions.held_bearing) = (line, bearing);
            }
        }
    }

    /// For each segment that is no better than `lacking`, the `part` of the gaze that it holds.
    fn held(&self, lacking: Stretch, own: Vector, part: fn(Gaze) -> Vector) -> Vec<Option<Vector>> {
        let has_one = |&segment: &usize| self.stretches[segment] > lacking;
        let at = |segment, end: usize| part(self.gaze(segment, self.path.ends_of(segment)[end]));
        let segments = 0..self.stretches.len();
        let mut last = segments
            .clone()
            .find(has_one)
            .map_or(own, |first| at(first, 0));
        let hold = |segment: usize| {
            if has_one(&segment) {
                last = at(segment, 1);
            }
            (!has_one(&segment)).then_some(last)
        };
        segments.map(hold).collect()
    }

    /// The last key up to `time`.
    fn key_at(&self, time: f64) -> usize {
        let later = self.keys.times().partition_point(|&key| key <= time);
        later.saturating_sub(1)
    }

    /// One for the first stretch of each kind. A pause of a body that looks ahead is no cause for one.
    fn held_warnings(&self) -> Vec<Warning> {
        let first = |kind: Stretch| self.stretches.iter().position(|&own| own == kind);
        let never_moves = self.stretches.iter().all(|&own| own == Stretch::Vanishing);
        let vanishing = match self.aim() {
            Aim::Ahead { .. } => never_moves.then_some((0, AimTrouble::AtRest)),
            _ => first(Stretch::Vanishing).zip(Some(AimTrouble::AtTarget)),
        };
        let vertical = first(Stretch::Vertical).zip(Some(AimTrouble::Vertical));
        let warning = |(segment, cause)| {
            let [time, _] = self.path.ends_of(segment);
            let key = self.key_at(time);
            Warning::AimHeld { key, time, cause }
        };
        vanishing.into_iter().chain(vertical).map(warning).collect()
    }

    fn rotation(&self, segment: usize, time: f64) -> Rotation {
        let [start, end] = self.path.ends_of(segment);
        let gaze = self.gaze(segment, time.clamp(start, end));
        gaze.turning::<0>().value.rotation
    }

    fn flip(&self, time: f64, [before, after]: [Rotation; 2]) -> Flip {
        let angle_rad = rotation::log(&(before.inverse() * after)).norm();
        let swing = (before * Vector::x()).angle(&(after * Vector::x()));
        let cause = match self.aim() {
            Aim::Target { .. } if swing > 0.5 * angle_rad => AimTrouble::AtTarget,
            Aim::Ahead { .. } if swing > 0.5 * angle_rad => AimTrouble::AtRest,
            _ => AimTrouble::Vertical,
        };
        Flip {
            time,
            angle_rad,
            cause,
            is_a_jump: false,
        }
    }

    /// In order of time. One flip may be found more than once.
    fn flips(&self) -> Vec<Flip> {
        let (knots, count) = (self.path.segment_times(), self.path.segment_count());
        let is_closed = self.keys.period.is_some();
        let jumps = (usize::from(!is_closed)..count).map(|segment| {
            let arriving = self.rotation((segment + count - 1) % count, f64::INFINITY);
            let leaving = self.rotation(segment, f64::NEG_INFINITY);
            Flip {
                is_a_jump: true,
                ..self.flip(knots[segment], [arriving, leaving])
            }
        });
        let swings = self.suspects.iter().map(|&time| {
            let brief = self.brief_time(segment_at(knots, time));
            let around = [time - brief, time + brief];
            self.flip(
                time,
                around.map(|at| self.rotation(segment_at(knots, at), at)),
            )
        });
        let mut flips: Vec<Flip> = jumps
            .filter(|jump| jump.angle_rad > SMALLEST_JUMP)
            .chain(swings.filter(|swing| swing.angle_rad > FLIP))
            .collect();
        flips.sort_by(|a, b| a.time.total_cmp(&b.time));
        flips
    }

    fn flip_warnings(&self, mut flips: Vec<Flip>) -> Vec<Warning> {
        let knots = self.path.segment_times();
        flips.dedup_by(|later, earlier| {
            later.time - earlier.time <= self.brief_time(segment_at(knots, earlier.time))
        });
        let unnamed = flips.len().saturating_sub(MOST_WARNINGS);
        let warning = |(index, flip): (usize, &Flip)| Warning::AimFlips {
            key: self.key_at(flip.time),
            time: flip.time,
            angle_rad: flip.angle_rad,
            cause: flip.cause,
            later: if index + 1 == MOST_WARNINGS {
                unnamed
            } else {
                0
            },
        };
        let named = flips.iter().take(MOST_WARNINGS);
        named.enumerate().map(warning).collect()
    }
}

/// The first time after `early`, and up to `late`, at which `holds` no longer does.
fn bisect(mut early: f64, mut late: f64, holds: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..BISECTIONS {
        let middle = early.midpoint(late);
        if middle == early || middle == late {
            break;
        }
        *(if holds(middle) { &mut early } else { &mut late }) = middle;
    }
    late
}
