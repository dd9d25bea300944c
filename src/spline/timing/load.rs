//! The things that have limits: the body's travel, its turn, and each joint of an arm.

use std::ops::RangeInclusive;

/// The squares and inverses of limits in this range, which the solvers multiply, neither overflow nor vanish.
pub(crate) const USABLE_LIMITS: RangeInclusive<f64> = 1e-30..=1e30;

/// A cell in which the body turns by more than this may wind unseen between its points.
pub(super) const LONGEST_TURN: f64 = 3.0;

/// Bounds on the size of the first three derivatives by time. One that is `None` does not bind.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct RateLimits {
    pub speed: Option<f64>,
    pub acceleration: Option<f64>,
    pub jerk: Option<f64>,
}

impl RateLimits {
    /// The lowest derivative's first.
    pub fn by_order(&self) -> [Option<f64>; 3] {
        [self.speed, self.acceleration, self.jerk]
    }

    pub fn bind(&self) -> bool {
        *self != Self::default()
    }
}

/// One limited thing at one place on the path.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    /// Its first three derivatives by path time, in world axes. A joint has only the first component of each.
    pub derivatives: [[f64; 3]; 3],
    pub limits: RateLimits,
}

impl Load {
    /// The size of its velocity, acceleration and jerk, at these first three derivatives of path time.
    pub fn sizes(&self, [a, b, c]: [f64; 3]) -> [f64; 3] {
        let [first, second, third] = &self.derivatives;
        let mut squares = [0.0; 3];
        for axis in 0..3 {
            let jerk = third[axis] * a * a * a + 3.0 * second[axis] * a * b + first[axis] * c;
            squares[0] += (first[axis] * a).powi(2);
            squares[1] += (second[axis] * a * a + first[axis] * b).powi(2);
            squares[2] += jerk * jerk;
        }
        squares.map(f64::sqrt)
    }

    /// The same as shares of the limits, and zero where there is none.
    pub fn shares(&self, rates: [f64; 3]) -> [f64; 3] {
        let (sizes, limits) = (self.sizes(rates), self.limits.by_order());
        std::array::from_fn(|order| limits[order].map_or(0.0, |limit| sizes[order] / limit))
    }
}

/// How the pace x = (ds/dt)² goes on from one piece of the path into the next. It jumps only to make up for
/// a jump in the path's own speed or acceleration.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Passage {
    /// x after, over x before.
    pub pace_ratio: f64,
    /// x' after is `√pace_ratio · x' + slope_gain · x`, of those before.
    pub slope_gain: f64,
}

impl Passage {
    pub const SMOOTH: Self = Self {
        pace_ratio: 1.0,
        slope_gain: 0.0,
    };
}

/// A path, as its limits see it.
pub(super) trait Loads {
    /// Replaces `loads` with those at `path_time`, which are the same things in the same order everywhere.
    fn loads_at(&self, path_time: f64, loads: &mut Vec<Load>);

    /// The body's angular speed by path time, whatever its limits.
    fn turning_at(&self, path_time: f64) -> f64;

    /// Whether the cell between these path times has a turn too brief for its places to show.
    fn hides_a_swing(&self, start: f64, end: f64) -> bool;
}
