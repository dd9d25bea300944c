//! How the motion across a cell stands to the limits, between the places that its bounds are put on.

use super::cell::Cell;
use crate::spline::timing::load::{LONGEST_TURN, Load, Loads};

const PLACES: [f64; 6] = [0.07, 0.26, 0.38, 0.62, 0.74, 0.93];

/// A jerk that comes this near its limit, and varies by this share of it, may have a narrow peak. The cell is then
/// searched at so many even places.
const NEAR: f64 = 0.6;
const UNEVEN: f64 = 0.08;
const SEARCHED: usize = 24;

/// A peak that is over a limit is climbed, in steps that halve from the first of these to the second.
const FIRST_REACH: f64 = 0.06;
const LAST_REACH: f64 = 0.004;

/// The hastiest place so far.
#[derive(Default)]
struct Peak {
    place: f64,
    haste: f64,
}

impl Peak {
    fn consider(&mut self, place: f64, haste: f64) {
        if haste > self.haste {
            *self = Self { place, haste };
        }
    }
}

pub(super) struct Check {
    /// The largest factor by which it is too quick.
    pub haste: f64,
    /// The time that it could save, if it used some limit in full throughout.
    pub waste: f64,
    /// About how far the body turns, in radians.
    pub turn: f64,
    hides_a_swing: bool,
}

impl Check {
    /// Whether the cell is too long to show how the body turns in it.
    pub fn winds(&self) -> bool {
        self.turn > LONGEST_TURN || self.hides_a_swing
    }

    /// `loads` is memory to work in.
    pub fn of(cell: &Cell, path: &impl Loads, loads: &mut Vec<Load>) -> Self {
        let shares = PLACES.map(|place| largest_shares(cell, place, path, loads));
        let (hastes, jerks) = (shares.map(haste), shares.map(|[.., jerk]| jerk));
        let mut peak = Peak::default();
        for (place, haste) in PLACES.into_iter().zip(hastes) {
            peak.consider(place, haste);
        }
        let mut look_at = |peak: &mut Peak, place: f64| {
            peak.consider(place, haste(largest_shares(cell, place, path, loads)));
        };
        let least = jerks.into_iter().fold(f64::MAX, f64::min);
        let most = jerks.into_iter().fold(0.0, f64::max);
        let mut reach = FIRST_REACH;
        if most > NEAR && most - least > UNEVEN {
            for index in 1..SEARCHED {
                look_at(&mut peak, index as f64 / SEARCHED as f64);
            }
            reach = 0.5 / SEARCHED as f64;
        }
        while peak.haste > 1.0 && reach > LAST_REACH {
            for place in [peak.place - reach, peak.place + reach] {
                look_at(&mut peak, place.clamp(0.0, 1.0));
            }
            reach *= 0.5;
        }
        let slack: f64 = hastes.iter().map(|haste| (1.0 - haste).max(0.0)).sum();
        Self {
            haste: peak.haste,
            turn: cell.length() * path.turning_at(cell.start.midpoint(cell.end)),
            hides_a_swing: path.hides_a_swing(cell.start, cell.end),
            waste: cell.duration() * slack / PLACES.len() as f64,
        }
    }
}

/// Of any limit on a speed, an acceleration and a jerk. What is not a number counts as infinite.
fn largest_shares(cell: &Cell, place: f64, path: &impl Loads, loads: &mut Vec<Load>) -> [f64; 3] {
    let [first, second, third, _] = cell.rates(place);
    path.loads_at(cell.place(place).path_time, loads);
    let mut largest = [0.0_f64; 3];
    for load in loads {
        for (largest, share) in largest.iter_mut().zip(load.shares([first, second, third])) {
            *largest = if share.is_nan() {
                f64::INFINITY
            } else {
                largest.max(share)
            };
        }
    }
    largest
}

/// Going k times as quickly multiplies a speed by k, an acceleration by k² and a jerk by k³.
fn haste([speed, acceleration, jerk]: [f64; 3]) -> f64 {
    speed.max(acceleration.sqrt()).max(jerk.cbrt())
}
