//! The timing by arc length.
//!
//! The place at a time comes from a table of lengths. The twist and its rates come from the path's own speed at that
//! place, so the speed is constant to round-off however coarse the table.

use std::ops::{Index, IndexMut};

use super::path::{PathPoint, ROUND_OFF, SegmentSpeeds};
use crate::lie::{Motion, Twist, Vector};
use crate::spline::Curve;

/// The error allowed in a cell's length, as a share of its segment's.
const TOLERANCE: f64 = 1e-8;

/// With more segments than this the tolerance widens, so that the table grows no further.
const MANY_SEGMENTS: f64 = 2e4;

/// Where the path is slower than this share of its usual speed, its direction is taken from just beside.
const NEARLY_STOPPED: f64 = 1e-3;

/// A cell's error falls with the fifth power of its width, so the tolerance widens with that of the segments' count.
const ERROR_ORDER: i32 = 5;

/// No cell's length is asked to be more exact than this, which is below what tells motion from rest.
const LEAST_ERROR: f64 = 0.1 * ROUND_OFF;

/// A path of few segments has about this many cells at least, so that five speeds cannot agree by chance.
const FEWEST_CELLS: f64 = 16.0;

/// How often a segment may be halved. Only a stop, where the speed has a corner, goes so deep.
const MAX_HALVINGS: i32 = 16;

/// Enough steps for bisection alone to reach round-off.
const MAX_ROOT_STEPS: usize = 60;

/// A step of τ this small is round-off.
const ROOT_TOLERANCE: f64 = 1e-14;

/// What advances steadily along a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Measure {
    Distance,
    Angle,
    /// A pause.
    PathTime,
}

impl Measure {
    /// The vector whose norm is the measure's rate.
    fn part(self, twist: &Twist) -> Vector {
        if self == Self::Distance {
            twist.linear
        } else {
            twist.angular
        }
    }
}

/// A number for each [`Measure`].
#[derive(Debug, Default)]
struct PerMeasure([f64; 3]);

impl Index<Measure> for PerMeasure {
    type Output = f64;

    fn index(&self, measure: Measure) -> &f64 {
        &self.0[measure as usize]
    }
}

impl IndexMut<Measure> for PerMeasure {
    fn index_mut(&mut self, measure: Measure) -> &mut f64 {
        &mut self.0[measure as usize]
    }
}

/// A piece of a segment on which the speed is close to a quartic.
#[derive(Debug)]
struct Cell {
    time: f64,
    start: f64,
    end: f64,
    measure: Measure,
    /// The typical speed of its segment.
    usual_speed: f64,
    /// The coefficients of τ to τ⁵ in the measure covered.
    covered: [f64; 5],
}

impl Cell {
    /// The measure covered at `tau`, and its slope.
    fn covered_at(&self, tau: f64) -> (f64, f64) {
        let (value, slope) = self
            .covered
            .iter()
            .rev()
            .fold((0.0, 0.0), |(value, slope), coefficient| {
                (value * tau + coefficient, slope * tau + value)
            });
        (value * tau, slope * tau + value)
    }

    fn length(&self) -> f64 {
        self.covered.iter().sum()
    }

    /// Newton's method, kept inside a bracket.
    fn tau_covering(&self, wanted: f64) -> f64 {
        let (mut low, mut high, mut tau) = (0.0, 1.0, wanted / self.length());
        if !(tau > 0.0 && tau < 1.0) {
            return if tau >= 1.0 { 1.0 } else { 0.0 };
        }
        for _ in 0..MAX_ROOT_STEPS {
            let (covered, slope) = self.covered_at(tau);
            let step = (wanted - covered) / slope;
            if step.abs() < ROOT_TOLERANCE {
                break;
            }
            if covered < wanted {
                low = tau;
            } else {
                high = tau;
            }
            tau = if tau + step > low && tau + step < high {
                tau + step
            } else {
                0.5 * (low + high)
            };
        }
        tau
    }
}

#[derive(Debug)]
pub(super) struct ConstantSpeed {
    cells: Vec<Cell>,
    /// How fast each [`Measure`] advances.
    speeds: PerMeasure,
    pub end: f64,
}

impl ConstantSpeed {
    /// `None` if the path never moves.
    pub fn of(path: &Curve) -> Option<Self> {
        let segments = SegmentSpeeds::all(path);
        let count = segments.len() as f64;
        let tolerance = TOLERANCE * (count / MANY_SEGMENTS).max(1.0).powi(ERROR_ORDER);
        let (mut cells, mut durations) = (Vec::new(), PerMeasure::default());
        for segment in segments {
            let (measure, usual_speed) = match segment {
                _ if segment.speed > 0.0 => (Measure::Distance, segment.speed),
                _ if segment.angular_speed > 0.0 => (Measure::Angle, segment.angular_speed),
                _ => (Measure::PathTime, 1.0),
            };
            let duration = segment.end - segment.start;
            durations[measure] += duration;
            let table = Table {
                path,
                measure,
                usual_speed,
                allowed: (tolerance * usual_speed * duration).max(LEAST_ERROR),
                longest: duration * (count / FEWEST_CELLS).min(1.0),
            };
            let ends = [segment.start, segment.end];
            let speeds =
                [ends[0], ends[0].midpoint(ends[1]), ends[1].next_down()].map(|at| table.speed(at));
            table.fill(&mut cells, ends, speeds, 0);
        }
        if cells.iter().all(|cell| cell.measure == Measure::PathTime) {
            return None;
        }

        let mut speeds = PerMeasure::default();
        for cell in &cells {
            speeds[cell.measure] += cell.length() / durations[cell.measure];
        }
        let (start, end) = path.span().into_inner();
        let mut elapsed = 0.0;
        for cell in &mut cells {
            cell.time = (start + elapsed).min(end);
            elapsed += cell.length() / speeds[cell.measure];
        }
        Some(Self { cells, speeds, end })
    }

    pub fn moment(&self, time: f64) -> PathPoint {
        let index = self.cells[1..].partition_point(|cell| cell.time <= time);
        let cell = &self.cells[index];
        PathPoint::new(time, index, cell.end, time >= self.end, || {
            let tau = cell.tau_covering((time - cell.time) * self.speeds[cell.measure]);
            cell.start + (cell.end - cell.start) * tau
        })
    }

    pub fn time_at(&self, path_time: f64) -> f64 {
        if path_time >= self.end {
            return self.end;
        }
        let cell = &self.cells[self.cells[1..].partition_point(|cell| cell.start <= path_time)];
        let (covered, _) = cell.covered_at((path_time - cell.start) / (cell.end - cell.start));
        (cell.time + covered.max(0.0) / self.speeds[cell.measure]).min(self.end)
    }

    /// The path's twist jet to retime, which is `twists` unless the path stops here, and the derivatives of path time.
    pub fn twists_and_rates<const N: usize>(
        &self,
        path: &Curve,
        moment: PathPoint,
        twists: [Twist; N],
    ) -> ([Twist; N], [f64; 4]) {
        let cell = &self.cells[moment.cell];
        if cell.measure == Measure::PathTime {
            return (twists, [1.0, 0.0, 0.0, 0.0]);
        }
        let moves = |twists: &[Twist; N]| {
            cell.measure.part(&twists[0]).norm() > NEARLY_STOPPED * cell.usual_speed
        };
        let twists = if moves(&twists) {
            Some(twists)
        } else {
            beside(path, moment.path_time).find(moves)
        };
        let Some(twists) = twists else {
            return ([Twist::ZERO; N], [0.0; 4]);
        };

        // Path time advances at r = speed / |u|. With q = u · u, a to c are its derivatives over q, and r1 to r3 those
        // of r over r.
        let u: [Vector; 4] = std::array::from_fn(|k| {
            twists
                .get(k)
                .map_or(Vector::zeros(), |v| cell.measure.part(v))
        });
        let q = u[0].norm_squared();
        let a = 2.0 * u[0].dot(&u[1]) / q;
        let b = 2.0 * (u[1].norm_squared() + u[0].dot(&u[2])) / q;
        let c = 2.0 * (3.0 * u[1].dot(&u[2]) + u[0].dot(&u[3])) / q;
        let (r1, r2, r3) = (
            -0.5 * a,
            0.75 * a * a - 0.5 * b,
            (2.25 * b - 1.875 * a * a) * a - 0.5 * c,
        );
        let r = self.speeds[cell.measure] / q.sqrt();
        (
            twists,
            [
                r,
                r * r * r1,
                r.powi(3) * (r1 * r1 + r2),
                r.powi(4) * (r1.powi(3) + 4.0 * r1 * r2 + r3),
            ],
        )
    }
}

/// Twist jets ever further from `path_time`, towards the middle of its segment.
fn beside<const N: usize>(path: &Curve, path_time: f64) -> impl Iterator<Item = [Twist; N]> {
    let segment = path.segment_at(path_time);
    let (start, end) = (path.knots()[segment], path.knots()[segment + 1]);
    let reach = (end - start).copysign(start.midpoint(end) - path_time);
    (2..MAX_HALVINGS).rev().map(move |halvings| {
        path.jet_at::<N>(path_time + reach * 0.5f64.powi(halvings))
            .derivatives
    })
}

/// Cuts one segment into cells.
struct Table<'a> {
    path: &'a Curve,
    measure: Measure,
    usual_speed: f64,
    /// The largest error of a cell's length.
    allowed: f64,
    /// The longest cell.
    longest: f64,
}

impl Table<'_> {
    fn speed(&self, path_time: f64) -> f64 {
        match self.measure {
            Measure::PathTime => 1.0,
            measure => measure
                .part(&self.path.jet_at::<1>(path_time).derivatives[0])
                .norm(),
        }
    }

    /// Adds the cells between two path times, given the speeds there and halfway.
    fn fill(
        &self,
        cells: &mut Vec<Cell>,
        [start, end]: [f64; 2],
        [f0, f2, f4]: [f64; 3],
        depth: i32,
    ) {
        let (middle, width) = (start.midpoint(end), end - start);
        let (f1, f3) = (
            self.speed(start.midpoint(middle)),
            self.speed(middle.midpoint(end)),
        );
        let (d1, d2) = (f1 - f0, f2 - 2.0 * f1 + f0);
        let (d3, d4) = (
            f3 - 3.0 * (f2 - f1) - f0,
            f4 - 4.0 * (f3 + f1) + 6.0 * f2 + f0,
        );
        if (d4.abs() * width > self.allowed || width > self.longest)
            && depth < MAX_HALVINGS
            && start < middle
            && middle < end
        {
            self.fill(cells, [start, middle], [f0, f1, f2], depth + 1);
            self.fill(cells, [middle, end], [f2, f3, f4], depth + 1);
            return;
        }
        // The integral of Newton's forward formula through the five speeds.
        let covered = [
            f0,
            2.0 * (d1 - d2 / 2.0 + d3 / 3.0 - d4 / 4.0),
            8.0 / 3.0 * (d2 - d3 + d4 * 11.0 / 12.0),
            8.0 / 3.0 * d3 - 4.0 * d4,
            32.0 / 15.0 * d4,
        ];
        let (measure, usual_speed) = (self.measure, self.usual_speed);
        cells.push(Cell {
            time: 0.0,
            start,
            end,
            measure,
            usual_speed,
            covered: covered.map(|term| term * width),
        });
    }
}
