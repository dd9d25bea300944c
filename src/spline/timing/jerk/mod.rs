//! The quickest timing under limits on jerk.
//!
//! The path is cut into *runs* at the places where the body must rest. Each run is cut into cells, and the motion on
//! all its cells is optimised at once.

mod band;
mod barrier;
mod bounds;
mod cell;
mod check;
mod grid;
mod nodes;
mod run;

use self::cell::Cell;
use self::grid::Leg;
use self::run::{Run, TooWild};
use super::course::Course;
use super::error::TimingError;
use super::junction::Junction;
use super::path::{PathPoint, Stretch};
use crate::lie::Motion;
use crate::spline::Warning;

/// The most cells that are solved at once, each of which takes a few kilobytes. A stretch needs three or so.
const MAX_CELLS: usize = 60_000;
const MAX_STRETCHES: usize = MAX_CELLS / 3;

/// However many runs share the cells, each may have this many.
const FEWEST_CELLS_OF_A_RUN: usize = 100;

#[derive(Debug)]
pub(super) struct JerkLimited {
    /// Pauses take no time, and have no cells.
    cells: Vec<Cell>,
    /// When each cell is entered.
    times: Vec<f64>,
    pub end: f64,
}

impl JerkLimited {
    /// The timing of `stretches`, of which there is at least one.
    pub fn of(
        course: &Course,
        stretches: &[Stretch],
        warnings: &mut Vec<Warning>,
    ) -> Result<Self, TimingError> {
        if stretches.len() > MAX_STRETCHES {
            return Err(TimingError::TooLongForJerk {
                limit: MAX_STRETCHES,
                count: stretches.len(),
            });
        }
        let mut legs = legs(course, stretches, warnings);
        // On a loop with a rest, one run may go on across the first key.
        let first_rest = legs.iter().position(|leg| leg.entry.is_none());
        legs.rotate_left(first_rest.unwrap_or(0));

        let (mut cells, mut unsettled) = (Vec::new(), None);
        let key_at = |path_time| course.curve.pacing.key_at(path_time);
        for own in legs.chunk_by(|_, next| next.entry.is_some()) {
            let most_cells = (MAX_CELLS * own.len() / legs.len()).max(FEWEST_CELLS_OF_A_RUN);
            let run = Run::along(own, course, most_cells).map_err(|TooWild(path_time)| {
                TimingError::TooWild {
                    key: key_at(path_time),
                }
            })?;
            if !run.converged {
                unsettled.get_or_insert(key_at(own[0].start));
            }
            cells.extend(run.cells);
        }
        warnings.extend(unsettled.map(|key| Warning::TimingNotConverged { key }));
        cells.sort_by(|a, b| a.start.total_cmp(&b.start));

        let (start, mut elapsed) = (*course.curve.span().start(), 0.0);
        let mut times = Vec::with_capacity(cells.len());
        for cell in &cells {
            times.push(start + elapsed);
            elapsed += cell.duration();
        }
        Ok(Self {
            cells,
            times,
            end: start + elapsed,
        })
    }

    pub fn moment(&self, time: f64) -> PathPoint {
        let index = self.times[1..].partition_point(|&entered| entered <= time);
        let cell = &self.cells[index];
        PathPoint::new(time, index, cell.end, time >= self.end, || {
            cell.path_time(cell.share_after(time - self.times[index]))
        })
    }

    /// The derivatives of path time.
    pub fn rates(&self, moment: PathPoint) -> [f64; 4] {
        let cell = &self.cells[moment.cell];
        // Beside a rest, path time has too few digits to tell the share.
        cell.rates(if moment.time >= self.end {
            1.0
        } else {
            cell.share_after(moment.time - self.times[moment.cell])
        })
    }

    pub fn time_at(&self, path_time: f64) -> f64 {
        let index = self.cells.partition_point(|cell| cell.end <= path_time);
        self.cells.get(index).map_or(self.end, |cell| {
            (self.times[index] + cell.time_to(cell.share_at(path_time))).min(self.end)
        })
    }
}

/// A leg for each stretch, and a warning if the path forces rests between them.
fn legs(course: &Course, stretches: &[Stretch], warnings: &mut Vec<Warning>) -> Vec<Leg> {
    let (mut legs, mut first_halt, mut halts) = (Vec::new(), None, 0);
    for (index, stretch) in stretches.iter().enumerate() {
        let before = &stretches[(index + stretches.len() - 1) % stretches.len()];
        let junction = if course.may_pass(before, stretch) {
            Junction::between(course, before, stretch)
        } else {
            Junction::Stop
        };
        let entry = match junction {
            Junction::Passable(passage) => Some(passage),
            Junction::Stop => None,
            Junction::Corner | Junction::Jump => {
                first_halt.get_or_insert((stretch.key, junction == Junction::Corner));
                halts += 1;
                None
            }
        };
        legs.push(Leg {
            start: stretch.start,
            end: stretch.end,
            entry,
        });
    }
    warnings.extend(
        first_halt.map(|(key, is_corner)| Warning::AccelerationJump {
            key,
            is_corner,
            later: halts - 1,
        }),
    );
    legs
}
