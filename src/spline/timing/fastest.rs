//! The quickest timing under limits, by reachability analysis (Pham and Pham's TOPP-RA).
//!
//! A backward pass finds the highest pace at each cell from which the end can still be reached at rest. A forward pass
//! then speeds up as far as that allows. Cells that break a limit or use none in full are cut up, and the passes
//! repeated.

use std::ops::Range;

use super::constraints::{Constraints, PLACES, Point, UNBOUNDED};
use super::course::Course;
use super::error::TimingError;
use super::junction::pace_ratio_without_jerk;
use super::path::{PathPoint, Stretch};
use crate::lie::{Motion, Sample};

/// A cell is cut up if somewhere in it every limit has this share to spare.
const SLACK: f64 = 0.015;

/// A cell is not cut into parts that take less than this share of the mean segment's time.
const BRIEFEST: f64 = 1.0 / 400.0;

/// The most parts that a cell is cut into at once.
const MAX_PARTS: f64 = 16.0;

/// How often cells are cut up to gain time, and how often to keep the limits.
const ROUNDS_FOR_TIME: usize = 3;
const ROUNDS_FOR_LIMITS: usize = 8;

/// With this many cells that break a limit, beyond half of the first grid, the path is given up as too wild.
const MOST_BROKEN: usize = 10_000;

/// No cutting for time goes past this many cells. The limits hold all the same; the motion is only not the quickest.
const MAX_CELLS: usize = 1 << 20;

/// How many cells' constraints are in memory at once.
const BLOCK: usize = 4096;

/// How many cells are sampled at once, which keeps their samples in the processor's cache.
const BATCH: usize = 32;

/// The first grid aims at this many cells, which leaves room to cut them up.
const FIRST_CELLS: usize = MAX_CELLS / 8;

/// The fewest and the most cells of a segment in the first grid: enough to speed up and slow down, and about 1% slack.
const FEWEST_FIRST_PARTS: usize = 4;
const MOST_FIRST_PARTS: usize = 24;

/// A path of few segments gets this many cells all the same, since they cost next to nothing.
const FEWEST_CELLS: usize = 384;

/// The parts that a cell which breaks a limit is cut into. Its excess falls with the cube of its length.
const PARTS_WHEN_BROKEN: usize = 4;

/// A path of fewer segments counts as this many for [`BRIEFEST`], since it too speeds up, cruises and slows down.
const FEWEST_PHASES: usize = 3;

/// Another round must be able to gain this share of the briefest cell's time in each segment.
const WORTHWHILE_GAIN: f64 = 0.2;

/// The shortest cell, relative to its times, so that it keeps some doubles between its ends.
const RESOLUTION: f64 = 16.0 * f64::EPSILON;

/// A loop is gone round until it ends at the pace that it starts with to this share, or at most so often.
const LAP_TOLERANCE: f64 = 1e-9;
const MAX_LAPS: usize = 40;

/// A piece of a segment with a constant d²s/dt².
#[derive(Clone, Copy, Debug)]
struct Cell {
    time: f64,
    start: f64,
    end: f64,
    /// The pace at the start over that at the previous cell's end: 1 where the path is smooth, 0 where the body rests.
    pace_ratio: f64,
    /// ds/dt at the start.
    start_rate: f64,
    /// ds/dt at the end.
    end_rate: f64,
}

impl Cell {
    fn duration(&self) -> f64 {
        2.0 * (self.end - self.start) / (self.start_rate + self.end_rate)
    }

    fn path_acceleration(&self) -> f64 {
        (self.end_rate - self.start_rate) / self.duration()
    }

    fn cut_into(self, parts: usize, cells: &mut Vec<Self>) {
        let resolution = RESOLUTION * self.start.abs().max(self.end.abs());
        let parts = parts
            .min(((self.end - self.start) / resolution) as usize)
            .max(1);
        let at = |part| self.start + (self.end - self.start) * (part as f64 / parts as f64);
        cells.extend((0..parts).map(|part| Self {
            start: at(part),
            end: if part + 1 == parts {
                self.end
            } else {
                at(part + 1)
            },
            pace_ratio: if part == 0 { self.pace_ratio } else { 1.0 },
            ..self
        }));
    }
}

#[derive(Debug)]
pub(super) struct Fastest {
    /// Pauses take no time, and have no cells.
    cells: Vec<Cell>,
    pub end: f64,
}

impl Fastest {
    /// The timing of `stretches`, of which there is at least one.
    pub fn of(course: &Course, stretches: &[Stretch]) -> Result<Self, TimingError> {
        let (path, segments) = (course.curve, whole_cells(course, stretches));
        let mut cells = Vec::new();
        let parts = (FIRST_CELLS / segments.len())
            .clamp(FEWEST_FIRST_PARTS, MOST_FIRST_PARTS)
            .max(FEWEST_CELLS / segments.len());
        segments
            .iter()
            .for_each(|segment| segment.cut_into(parts, &mut cells));

        let mut cache = ConstraintCache {
            course,
            cells: 0..0,
            cached: Vec::new(),
        };
        let most_broken = MOST_BROKEN + cells.len() / 2;
        for round in 0.. {
            let slacks = cache.solve(&mut cells);
            let mut parts = if round < ROUNDS_FOR_TIME {
                parts_for_time(&cells, &slacks, segments.len())
            } else {
                None
            }
            .unwrap_or_else(|| vec![1; cells.len()]);
            parts
                .iter_mut()
                .zip(&slacks)
                .filter(|(_, slack)| slack.is_none())
                .for_each(|(parts, _)| *parts = PARTS_WHEN_BROKEN);
            let count: usize = parts.iter().sum();
            if count == cells.len() {
                break;
            }
            if let Some(broken) = slacks.iter().position(Option::is_none)
                && (round == ROUNDS_FOR_LIMITS
                    || slacks.iter().filter(|slack| slack.is_none()).count() > most_broken)
            {
                return Err(TimingError::TooWild {
                    key: path.pacing.key_at(cells[broken].start),
                });
            }
            let mut finer = Vec::with_capacity(count);
            cells
                .iter()
                .zip(parts)
                .for_each(|(cell, parts)| cell.cut_into(parts, &mut finer));
            cells = finer;
        }

        let (start, mut elapsed) = (*path.span().start(), 0.0);
        for cell in &mut cells {
            cell.time = start + elapsed;
            elapsed += cell.duration();
        }
        Ok(Self {
            cells,
            end: start + elapsed,
        })
    }

    pub fn moment(&self, time: f64) -> PathPoint {
        let index = self.cells[1..].partition_point(|cell| cell.time <= time);
        let cell = &self.cells[index];
        PathPoint::new(time, index, cell.end, time >= self.end, || {
            let elapsed = (time - cell.time).max(0.0);
            let covered = elapsed * (cell.start_rate + 0.5 * cell.path_acceleration() * elapsed);
            cell.start + covered.max(0.0)
        })
    }

    /// The derivatives of path time.
    pub fn rates(&self, moment: PathPoint) -> [f64; 4] {
        let cell = &self.cells[moment.cell];
        let share = if moment.time >= self.end {
            1.0
        } else {
            (moment.time - cell.time) / cell.duration()
        };
        [
            cell.start_rate + (cell.end_rate - cell.start_rate) * share.clamp(0.0, 1.0),
            cell.path_acceleration(),
            0.0,
            0.0,
        ]
    }

    pub fn time_at(&self, path_time: f64) -> f64 {
        let Some(cell) = self
            .cells
            .get(self.cells.partition_point(|cell| cell.end <= path_time))
        else {
            return self.end;
        };
        let covered = path_time - cell.start;
        if covered <= 0.0 {
            return cell.time;
        }
        let rate = (cell.start_rate.powi(2) + 2.0 * cell.path_acceleration() * covered)
            .max(0.0)
            .sqrt();
        (cell.time + 2.0 * covered / (cell.start_rate + rate)).min(self.end)
    }
}

/// How many parts to cut each cell into for a quicker motion, if that is worth it.
fn parts_for_time(cells: &[Cell], slacks: &[Option<f64>], segments: usize) -> Option<Vec<usize>> {
    let briefest = cells.iter().map(Cell::duration).sum::<f64>() * BRIEFEST
        / segments.max(FEWEST_PHASES) as f64;
    let (mut parts, mut wasted) = (Vec::with_capacity(cells.len()), 0.0);
    for (cell, slack) in cells.iter().zip(slacks) {
        let (slack, duration) = (slack.unwrap_or(0.0), cell.duration());
        let count = (slack / SLACK)
            .ceil()
            .min(duration / briefest)
            .clamp(1.0, MAX_PARTS) as usize;
        wasted += if count > 1 { duration * slack } else { 0.0 };
        parts.push(count);
    }
    (wasted > WORTHWHILE_GAIN * briefest * segments as f64
        && parts.iter().sum::<usize>() <= MAX_CELLS)
        .then_some(parts)
}

/// One cell for each stretch.
fn whole_cells(course: &Course, stretches: &[Stretch]) -> Vec<Cell> {
    let cell = |(before, stretch): (&Stretch, &Stretch)| Cell {
        time: 0.0,
        start: stretch.start,
        end: stretch.end,
        pace_ratio: pace_ratio_without_jerk(course, before, stretch),
        start_rate: 0.0,
        end_rate: 0.0,
    };
    let earlier = stretches.last().into_iter().chain(stretches);
    earlier.zip(stretches).map(cell).collect()
}

/// The constraints of a block of cells. A long path's are made twice rather than kept.
struct ConstraintCache<'a> {
    course: &'a Course<'a>,
    cells: Range<usize>,
    cached: Vec<Constraints>,
}

impl ConstraintCache<'_> {
    /// Sets the cells' rates, and returns each one's slack.
    fn solve(&mut self, cells: &mut [Cell]) -> Vec<Option<f64>> {
        self.cells = 0..0;
        let ratio = cells[0].pace_ratio;
        if ratio == 0.0 {
            return self.lap(cells, 0.0);
        }
        // Each lap lowers the pace at the seam to what the last one could start and end with.
        let (mut seam, mut laps) = (UNBOUNDED, 0);
        loop {
            let slacks = self.lap(cells, seam);
            let [start, end] = [
                cells[0].start_rate.powi(2) / ratio,
                cells[cells.len() - 1].end_rate.powi(2),
            ];
            (seam, laps) = (start.min(end), laps + 1);
            if (start - end).abs() <= LAP_TOLERANCE * seam || laps == MAX_LAPS {
                return slacks;
            }
        }
    }

    /// The two passes, with a pace of at most `seam` at the end of the path and just before its start.
    fn lap(&mut self, cells: &mut [Cell], seam: f64) -> Vec<Option<f64>> {
        let mut highest_at_end = vec![0.0; cells.len()];
        let mut highest = seam;
        for index in (0..cells.len()).rev() {
            let constraints = self.get(cells, index);
            highest_at_end[index] = constraints.end_cap.min(highest);
            let pace_ratio = cells[index].pace_ratio;
            highest = if pace_ratio > 0.0 {
                (constraints.controllable(highest_at_end[index]) / pace_ratio).min(UNBOUNDED)
            } else {
                0.0
            };
        }
        let (mut pace, mut slacks) = (highest.min(seam), Vec::with_capacity(cells.len()));
        for index in 0..cells.len() {
            let constraints = self.get(cells, index);
            let start = pace * cells[index].pace_ratio;
            pace = constraints
                .next_paces(start, highest_at_end[index])
                .high
                .max(0.0);
            slacks.push(constraints.slack(start, pace));
            cells[index].start_rate = start.sqrt();
            cells[index].end_rate = pace.sqrt();
        }
        slacks
    }

    fn get(&mut self, cells: &[Cell], index: usize) -> &Constraints {
        if !self.cells.contains(&index) {
            let first = index / BLOCK * BLOCK;
            self.cells = first..cells.len().min(first + BLOCK);
            self.cached.clear();
            self.cached.reserve(self.cells.len());
            cells[self.cells.clone()]
                .chunks(BATCH)
                .for_each(|cells| self.extend(cells));
        }
        &self.cached[index - self.cells.start]
    }

    fn extend(&mut self, cells: &[Cell]) {
        let places = |cell: &Cell| {
            PLACES.map(|share| {
                (cell.start + (cell.end - cell.start) * share).min(cell.end.next_down())
            })
        };
        let times: Vec<f64> = cells.iter().flat_map(places).collect();
        let mut samples = vec![Sample::default(); times.len()];
        let course = self.course;
        course.curve.sample_into(&times, &mut samples);
        let mut joints = Vec::new();
        let places = times
            .as_chunks::<5>()
            .0
            .iter()
            .zip(samples.as_chunks::<5>().0);
        for (cell, (times, samples)) in cells.iter().zip(places) {
            let (group, limits) = (course.curve.group(), course.limits_at(cell.start));
            let points =
                samples.map(|sample| Point::new(group.world_motion(&sample.into()), &limits));
            joints.clear();
            times
                .iter()
                .for_each(|&time| course.add_joint_loads(time, &mut joints));
            let mut constraints = Constraints::new(points, &joints, cell.end - cell.start);
            constraints.hides_a_swing =
                course.swings_between(times.iter().copied().zip(samples.iter().copied()));
            self.cached.push(constraints);
        }
    }
}
