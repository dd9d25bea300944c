//! What every timing needs to know of its path.

use crate::lie::Motion;
use crate::spline::Curve;

/// A distance this small beside the coordinates, or an angle this small, is round-off.
pub(super) const ROUND_OFF: f64 = 1e-12;

/// A segment is analytic: still at these unrelated shares of its time, it is still throughout.
const PROBES: [f64; 3] = [0.13, 0.47, 0.82];

/// Where on the path the body is at some time.
#[derive(Clone, Copy, Default)]
pub(super) struct PathPoint {
    pub time: f64,
    pub path_time: f64,
    /// The piece of the timing that holds it.
    pub cell: usize,
}

impl PathPoint {
    /// In the `cell` that ends at the path time `cell_end`. The body is there once the motion `is_over`. Until then
    /// it is where it has `reached`, but short of that end, which may belong to the next segment.
    pub fn new(
        time: f64,
        cell: usize,
        cell_end: f64,
        is_over: bool,
        reached: impl FnOnce() -> f64,
    ) -> Self {
        let path_time = if is_over {
            cell_end
        } else {
            reached().min(cell_end.next_down())
        };
        Self {
            time,
            path_time,
            cell,
        }
    }
}

/// A segment on which the body moves, or its part between two keys if it spans several.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// The last key at or before its start.
    pub key: usize,
    pub start: f64,
    pub end: f64,
}

impl Stretch {
    pub fn length(&self) -> f64 {
        self.end - self.start
    }

    /// Path times at which whatever moves on the stretch is seen to.
    pub fn probes(&self) -> [f64; 3] {
        PROBES.map(|share| self.start + self.length() * share)
    }
}

/// One segment of a path, and how it moves.
#[derive(Clone, Copy)]
pub(super) struct SegmentSpeeds {
    pub start: f64,
    pub end: f64,
    /// A typical speed, or zero if the body stays in one place.
    pub speed: f64,
    /// A typical angular speed, or zero if the body does not turn.
    pub angular_speed: f64,
}

impl SegmentSpeeds {
    pub fn all(path: &Curve) -> impl ExactSizeIterator<Item = Self> {
        path.knots().windows(2).map(|knots| {
            let (start, end) = (knots[0], knots[1]);
            let probes = PROBES.map(|share| path.sample(start + (end - start) * share));
            let size = probes[0].pose.translation.vector.amax().max(1.0);
            let typical = |speeds: [f64; 3], size: f64| {
                let mean = speeds.iter().sum::<f64>() / 3.0;
                if mean * (end - start) > ROUND_OFF * size {
                    mean
                } else {
                    0.0
                }
            };
            let speed = typical(probes.map(|probe| probe.twist.linear.norm()), size);
            Self {
                start,
                end,
                speed,
                angular_speed: typical(probes.map(|probe| probe.twist.angular.norm()), 1.0),
            }
        })
    }

    pub fn is_still(&self) -> bool {
        self.speed == 0.0 && self.angular_speed == 0.0
    }
}
