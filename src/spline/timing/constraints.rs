//! What the limits allow on one cell of the path.
//!
//! The unknowns are the *paces* `x` and `y`: the squares of ds/dt at the cell's start and end, with a straight line
//! between them. Squared speeds and acceleration vectors are linear in those. Across the cell they are taken as
//! polynomials through the start, the middle and the end, and the limits are put on their Bézier controls, so that
//! they hold between the three points too. Two more points check that the cell is short enough for that.

use super::limits::Limits;
use super::load::{self, LONGEST_TURN};
use crate::lie::{Parts, Twist, Vector};

/// The pace where nothing else bounds it.
pub(super) const UNBOUNDED: f64 = 1e100;

/// The share by which a limit may be exceeded between the points that it is put on.
const EXCESS: f64 = 0.003;

/// Where along a cell its points are. The second and the fourth are where a parabola through the others errs most.
pub(super) const PLACES: [f64; 5] = [0.0, 0.211, 0.5, 0.789, 1.0];

/// At its very tip a band has no width, which round-off would make less than none. It is used up to this share short.
const TIP_MARGIN: f64 = 1e-9;

/// Where the gain's effect, squared, is below this share of the pace's, the path has stopped and only `x` is bounded.
const NEGLIGIBLE_GAIN: f64 = 1e-18;

/// The share of the highest `y` from rest that any `x` must leave within reach. Where the path nearly stops, the very
/// highest `x` can force `y` to zero, and the next cell to take for ever.
const RESERVE: f64 = 0.5;

/// By this share of `x`, round-off may put the lowest `y` above the highest.
const PACE_ROUND_OFF: f64 = 1e-11;

/// Two bands that exclude each other mostly do so just below their reach, so the search starts with this short step,
/// and lengthens it by this factor.
const FIRST_SEARCH_STEP: f64 = 1e-4;
const SEARCH_GROWTH: f64 = 8.0;

/// How nearly the highest pace is found, relative to it: far below the slack of a cell.
const SEARCH_TOLERANCE: f64 = 1e-6;

/// The paces from `low` to `high`; none if those are out of order.
pub(super) struct Paces {
    pub low: f64,
    pub high: f64,
}

/// What the limits on the angular or the linear motion see of the path at one place, in units of those limits.
#[derive(Clone, Copy, Default)]
struct Load {
    squared_speed: f64,
    /// The acceleration is `along · d²s/dt² + across · pace`.
    along: Vector,
    across: Vector,
}

impl Load {
    fn new(
        velocity: Vector,
        acceleration: Vector,
        speed_limit: Option<f64>,
        acceleration_limit: Option<f64>,
    ) -> Self {
        let per = |limit: Option<f64>| limit.map_or(0.0, f64::recip);
        Self {
            squared_speed: (velocity * per(speed_limit)).norm_squared(),
            along: velocity * per(acceleration_limit),
            across: acceleration * per(acceleration_limit),
        }
    }

    /// The square of the larger share of its two limits that is used.
    fn usage(&self, pace: f64, path_acceleration: f64) -> f64 {
        let acceleration = self.along * path_acceleration + self.across * pace;
        acceleration.norm_squared().max(self.squared_speed * pace)
    }
}

/// The path's velocity and acceleration at one place, in world axes and in units of the limits.
#[derive(Clone, Copy, Default)]
pub(super) struct Point {
    loads: Parts<Load>,
    /// The square of the angular speed in radians, whatever the limits.
    turning: f64,
}

impl Point {
    pub fn new([velocity, acceleration]: [Twist; 2], limits: &Limits) -> Self {
        let angular = Load::new(
            velocity.angular,
            acceleration.angular,
            limits.angular_speed,
            limits.angular_acceleration,
        );
        let linear = Load::new(
            velocity.linear,
            acceleration.linear,
            limits.speed,
            limits.acceleration,
        );
        Self {
            loads: Parts { angular, linear },
            turning: velocity.angular.norm_squared(),
        }
    }

    /// The square of the largest share of a limit that is used here.
    fn usage(&self, pace: f64, path_acceleration: f64) -> f64 {
        let Parts { angular, linear } = &self.loads;
        linear
            .usage(pace, path_acceleration)
            .max(angular.usage(pace, path_acceleration))
    }
}

/// The ellipse `|y − slope · x| ≤ width · √(1 − (bend · x)²)`.
#[derive(Clone, Copy, Default)]
struct Band {
    slope: f64,
    width: f64,
    bend: f64,
}

impl Band {
    /// The largest `x` that has a `y` of at most `highest`.
    fn reach(&self, highest: f64) -> f64 {
        let Self { slope, width, bend } = *self;
        if slope <= bend * highest {
            return (1.0 - TIP_MARGIN) / bend;
        }
        let size = slope * slope + (width * bend).powi(2);
        (slope * highest + width * (size - (bend * highest).powi(2)).sqrt()) / size
    }
}

pub(super) struct Constraints {
    points: [Point; 5],
    length: f64,
    bands: [Band; 6],
    band_count: usize,
    /// Each joint at the [`PLACES`], and the bands that the joints add beyond the first six.
    joints: Vec<[Load; 5]>,
    joint_bands: Vec<Band>,
    /// The highest `x` and `y`, each by itself.
    start_cap: f64,
    pub end_cap: f64,
    /// Whether the body swings round between the points, where they do not show it.
    pub hides_a_swing: bool,
}

impl Constraints {
    /// The constraints of a cell that is `length` long in path time, from its points at the [`PLACES`]. `joints` has
    /// every joint at the first of those, then every joint at the second, and so on.
    pub fn new(points: [Point; 5], joints: &[load::Load], length: f64) -> Self {
        let mut constraints = Self {
            points,
            length,
            bands: [Band::default(); 6],
            band_count: 0,
            joints: Vec::new(),
            joint_bands: Vec::new(),
            start_cap: UNBOUNDED,
            end_cap: UNBOUNDED,
            hides_a_swing: false,
        };
        let [start, _, middle, _, end] = &points;
        constraints.limit([start, middle, end].map(|point| &point.loads.linear));
        constraints.limit([start, middle, end].map(|point| &point.loads.angular));
        let count = joints.len() / PLACES.len();
        for joint in 0..count {
            let loads: [Load; 5] = std::array::from_fn(|place| {
                let load::Load {
                    derivatives: [velocity, acceleration, _],
                    limits,
                } = joints[place * count + joint];
                Load::new(
                    velocity.into(),
                    acceleration.into(),
                    limits.speed,
                    limits.acceleration,
                )
            });
            constraints.limit([&loads[0], &loads[2], &loads[4]]);
            constraints.joints.push(loads);
        }
        constraints
    }

    /// From the loads at the start, the middle and the end.
    fn limit(&mut self, loads: [&Load; 3]) {
        self.limit_speed(loads.map(|load| load.squared_speed));
        // An acceleration is `by_pace · x + by_gain · (y − x)`.
        let by_pace = loads.map(|load| load.across);
        let by_gain =
            [0, 1, 2].map(|k| loads[k].along * (0.5 / self.length) + by_pace[k] * (0.5 * k as f64));
        let control = |[start, middle, end]: [Vector; 3]| middle * 2.0 - (start + end) * 0.5;
        self.limit_acceleration(by_pace[0], by_gain[0]);
        self.limit_acceleration(control(by_pace), control(by_gain));
        self.limit_acceleration(by_pace[2], by_gain[2]);
    }

    fn bands(&self) -> impl Iterator<Item = &Band> {
        self.bands[..self.band_count]
            .iter()
            .chain(&self.joint_bands)
    }

    fn limit_speed(&mut self, [start, middle, end]: [f64; 3]) {
        let largest = start.max(middle).max(end);
        if largest > 0.0 {
            let control = (2.0 * middle - 0.5 * (start + end)).max(0.0);
            let [x, y] = [start, end].map(|speed| 1.0 / speed.max(0.5 * largest));
            let inner_controls = [
                (2.0 * control * x + start * y) / 3.0,
                (end * x + 2.0 * control * y) / 3.0,
            ];
            let excess = inner_controls[0].max(inner_controls[1]).max(1.0);
            self.start_cap = self.start_cap.min(x / excess);
            self.end_cap = self.end_cap.min(y / excess);
        }
    }

    fn limit_acceleration(&mut self, by_pace: Vector, by_gain: Vector) {
        let (pace_size, gain_size) = (by_pace.norm_squared(), by_gain.norm_squared());
        if gain_size > NEGLIGIBLE_GAIN * pace_size {
            let width = 1.0 / gain_size.sqrt();
            let slope = 1.0 - by_pace.dot(&by_gain) * width * width;
            let band = Band {
                slope,
                width,
                bend: by_pace.cross(&by_gain).norm() * width,
            };
            if let Some(free) = self.bands.get_mut(self.band_count) {
                *free = band;
                self.band_count += 1;
            } else {
                self.joint_bands.push(band);
            }
        } else if pace_size > 0.0 {
            self.start_cap = self.start_cap.min(1.0 / pace_size.sqrt());
        }
    }

    /// The lowest and the highest `y` that can follow `x`, of those up to `highest`.
    pub fn next_paces(&self, x: f64, highest: f64) -> Paces {
        let mut paces = Paces {
            low: 0.0,
            high: highest,
        };
        for band in self.bands() {
            let half = band.width * (1.0 - (band.bend * x).powi(2)).max(0.0).sqrt();
            paces.low = paces.low.max(band.slope * x - half);
            paces.high = paces.high.min(band.slope * x + half);
        }
        paces
    }

    /// The highest `x` from which some `y` up to `highest` can be reached. Every lower `x` can reach one too.
    pub fn controllable(&self, highest: f64) -> f64 {
        let lowest = RESERVE * self.next_paces(0.0, highest).high;
        let works = |x: f64| {
            let Paces { low, high } = self.next_paces(x, highest);
            low.max(lowest) <= high + PACE_ROUND_OFF * x
        };
        let mut high = self
            .bands()
            .fold(self.start_cap, |x, band| x.min(band.reach(highest)));
        if works(high) {
            return high;
        }
        // Two of the bands exclude each other.
        let (mut low, mut step) = (high, FIRST_SEARCH_STEP);
        while !works(low) && low > f64::MIN_POSITIVE {
            high = low;
            low /= 1.0 + step;
            step *= SEARCH_GROWTH;
        }
        while high - low > SEARCH_TOLERANCE * high {
            let middle = low.midpoint(high);
            if works(middle) {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }

    /// How far the motion from `x` to `y` gets from using any limit in full, as a share of that limit; `None` if it
    /// may break one, because the path winds too much within the cell.
    pub fn slack(&self, x: f64, y: f64) -> Option<f64> {
        let path_acceleration = (y - x) / (2.0 * self.length);
        let usages: [f64; 5] = std::array::from_fn(|k| {
            let pace = x + (y - x) * PLACES[k];
            let joints = self
                .joints
                .iter()
                .map(|loads| loads[k].usage(pace, path_acceleration));
            joints.fold(self.points[k].usage(pace, path_acceleration), f64::max)
        });
        let keeps_limits = usages.iter().all(|&usage| usage < (1.0 + EXCESS).powi(2));
        let seen = self
            .points
            .iter()
            .all(|point| point.turning < (LONGEST_TURN / self.length).powi(2));
        (keeps_limits && seen && !self.hides_a_swing)
            .then(|| 1.0 - usages.into_iter().fold(1.0, f64::min).sqrt())
    }
}
