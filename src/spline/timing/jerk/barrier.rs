//! The quickest paces on a given grid, by a primal-dual interior-point method.
//!
//! It minimises the duration less `weight · Σ ln(1 − |bound|²)`, for ever smaller weights. Every iterate keeps every
//! bound. The jerk's bounds are not convex, and enter Newton's equations by their first derivatives alone.

use super::band::Band;
use super::bounds::{Bound, Bounds, WEIGHTS};
use super::cell::{Cell, Row, Shape, dot};
use super::nodes::Link;
use crate::spline::timing::load::Loads;

/// Weights are given as shares of the mean cell's duration, and are about the share of time that they cost.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    pub first: f64,
    pub last: f64,
}

/// The start is slowed to this share of the pace that just keeps the bounds.
const START_INSIDE: f64 = 0.9;

/// The factor on the weight, once the iterate is near the best for it.
const WEIGHT_STEP: f64 = 0.3;

/// It is near when Newton's step promises less than this many weights for each cell.
const NEAR: f64 = 1.0;

/// The share of its distance from a bound that one step may use up.
const TO_BOUNDARY: f64 = 0.9;

/// A multiplier stays within this factor of the one that the weight implies.
const MULTIPLIER_RANGE: f64 = 100.0;

/// One step leaves a multiplier at least this share of its size.
const LEAST_MULTIPLIER_LEFT: f64 = 0.1;

/// A weight is set afresh once it is this many times what the present duration calls for.
const STALE: f64 = 2.0;

/// The inner controls count this much in the duration, which keeps them, and so the pace, above zero.
const INNER_WEIGHT: f64 = 1e-3;

/// A step must gain this share of what it promises, and is shortened by this factor, so many times, until it does.
const SUFFICIENT_GAIN: f64 = 1e-4;
const BACKTRACK: f64 = 0.6;
const MAX_BACKTRACKS: usize = 60;

/// Some twenty are usual.
const MAX_STEPS: usize = 400;

/// Sets the controls of `cells`, starting from those that they have. They keep the bounds in any case; the result
/// tells whether they are also the quickest.
pub(super) fn solve(cells: &mut [Cell], path: &impl Loads, weights: Weights) -> bool {
    let mut problem = Problem::new(cells, path);
    let converged = problem.minimise(weights);
    for (cell, block) in cells.iter_mut().zip(&problem.blocks) {
        cell.controls = block.link.controls(&problem.unknowns);
    }
    converged
}

/// A part of a cell's duration: `factor / √(row · controls)`.
#[derive(Clone, Copy)]
struct Term {
    factor: f64,
    row: Row,
}

/// One cell's share of the problem.
struct Block {
    link: Link,
    terms: [Term; 7],
    bounds: Bounds,
}

/// The gradient and the Hessian by one cell's controls.
#[derive(Default)]
struct Quadratic {
    gradient: Row,
    hessian: [Row; 4],
}

impl Quadratic {
    #[inline]
    fn add(&mut self, row: &Row, slope: f64, curvature: f64) {
        for i in 0..4 {
            self.gradient[i] += slope * row[i];
            let scaled = curvature * row[i];
            for (entry, weight) in self.hessian[i].iter_mut().zip(row) {
                *entry += scaled * weight;
            }
        }
    }
}

/// A cell's controls, and what all its bounds need of them.
struct State {
    controls: Row,
    rates: [f64; 5],
    /// The gradient of the logarithm of each rate.
    growths: [Row; 5],
}

impl State {
    fn new(block: &Block, unknowns: &[f64]) -> Self {
        let controls = block.link.controls(unknowns);
        let rates = block.bounds.rates(&controls);
        let growths = std::array::from_fn(|at| {
            let factor = 0.5 / (rates[at] * rates[at]);
            block.bounds.paces[at].map(|weight| weight * factor)
        });
        Self {
            controls,
            rates,
            growths,
        }
    }
}

#[inline]
fn inner<const D: usize>(a: &[f64; D], b: &[f64; D]) -> f64 {
    let mut sum = 0.0;
    for axis in 0..D {
        sum += a[axis] * b[axis];
    }
    sum
}

impl<const D: usize> Bound<D> {
    #[inline]
    fn slack(&self, controls: &Row, rates: &[f64; 5]) -> f64 {
        let value = self.value(controls, rates);
        1.0 - inner(&value, &value)
    }

    #[inline]
    fn jacobian(&self, state: &State, value: &[f64; D]) -> [Row; D] {
        let mut rows = self.rows;
        if let Some(at) = self.place.map(usize::from) {
            for (row, value) in rows.iter_mut().zip(value) {
                for (entry, growth) in row.iter_mut().zip(&state.growths[at]) {
                    *entry = *entry * state.rates[at] + value * growth;
                }
            }
        }
        rows
    }

    #[inline]
    fn add_to(&mut self, sum: &mut Quadratic, state: &State, weight: f64) {
        let value = self.value(&state.controls, &state.rates);
        let (rows, per_slack) = (
            self.jacobian(state, &value),
            1.0 / (1.0 - inner(&value, &value)),
        );
        let implied = weight * per_slack;
        self.multiplier = if self.multiplier > 0.0 {
            self.multiplier
                .max(implied / MULTIPLIER_RANGE)
                .min(implied * MULTIPLIER_RANGE)
        } else {
            implied
        };
        let (across, along) = (2.0 * self.multiplier, 4.0 * self.multiplier * per_slack);
        if D == 1 {
            return sum.add(
                &rows[0],
                2.0 * implied * value[0],
                across + along * value[0] * value[0],
            );
        }
        let mut outward = [0.0; 4];
        for (row, value) in rows.iter().zip(value) {
            sum.add(row, 0.0, across);
            (0..4).for_each(|k| outward[k] += value * row[k]);
        }
        sum.add(&outward, 2.0 * implied, along);
    }

    /// Takes the multiplier's Newton step, and shortens `length` to what this bound allows of the step `change`.
    #[inline]
    fn follow(&mut self, state: &State, change: &Row, weight: f64, length: &mut f64) {
        let value = self.value(&state.controls, &state.rates);
        let motion = self.jacobian(state, &value).map(|row| dot(&row, change));
        let (slack, outward, square) = (
            1.0 - inner(&value, &value),
            inner(&value, &motion),
            inner(&motion, &motion),
        );
        self.multiplier = ((weight + 2.0 * self.multiplier * outward) / slack)
            .max(self.multiplier * LEAST_MULTIPLIER_LEFT);
        let room = TO_BOUNDARY * slack;
        if (2.0 * outward + square * *length) * *length > room {
            *length = room / (outward + (outward * outward + square * room).sqrt());
        }
    }
}

impl Block {
    fn duration(&self, controls: &Row) -> f64 {
        self.terms
            .iter()
            .map(|term| term.factor / dot(&term.row, controls).sqrt())
            .sum()
    }

    /// Not a number outside the bounds.
    fn cost(&self, unknowns: &[f64], weight: f64) -> f64 {
        /// So many slacks can be multiplied without underflow, which saves most of the logarithms.
        const FACTORS: usize = 16;
        fn logarithms<const D: usize>(
            bounds: &[Bound<D>],
            controls: &Row,
            rates: &[f64; 5],
        ) -> f64 {
            let slack = |bound: &Bound<D>| bound.slack(controls, rates).max(0.0);
            bounds
                .chunks(FACTORS)
                .map(|some| some.iter().map(slack).product::<f64>().ln())
                .sum()
        }
        let controls = self.link.controls(unknowns);
        let Bounds {
            scalars, vectors, ..
        } = &self.bounds;
        let rates = self.bounds.rates(&controls);
        self.duration(&controls)
            - weight
                * (logarithms(scalars, &controls, &rates) + logarithms(vectors, &controls, &rates))
    }

    fn quadratic(&mut self, unknowns: &[f64], weight: f64) -> Quadratic {
        let (state, mut sum) = (State::new(self, unknowns), Quadratic::default());
        for Term { factor, row } in &self.terms {
            let pace = dot(row, &state.controls);
            let slope = -0.5 * factor / (pace * pace.sqrt());
            sum.add(row, slope, -1.5 * slope / pace);
        }
        for bound in &mut self.bounds.scalars {
            bound.add_to(&mut sum, &state, weight);
        }
        for bound in &mut self.bounds.vectors {
            bound.add_to(&mut sum, &state, weight);
        }
        sum
    }
}

struct Problem {
    blocks: Vec<Block>,
    unknowns: Vec<f64>,
}

impl Problem {
    fn new(cells: &[Cell], path: &impl Loads) -> Self {
        let (mut unknowns, mut loads) = (vec![0.0; 2 * cells.len()], Default::default());
        let block = |(cell, link): (&Cell, Link)| {
            link.read(cell, &mut unknowns);
            let bounds = Bounds::of(cell, path, &mut loads);
            let terms = std::array::from_fn(|index| {
                let (share, row) = match (cell.shape, index) {
                    (Shape::Cubic, 0..5) => (WEIGHTS[index], bounds.paces[index]),
                    (Shape::Cubic, 5) => (INNER_WEIGHT, [0.0, 1.0, 0.0, 0.0]),
                    (Shape::Cubic, _) => (INNER_WEIGHT, [0.0, 0.0, 1.0, 0.0]),
                    // A cell with a rest takes three times its length over its rate, spread over the seven terms.
                    _ => (3.0 / 7.0, [0.25; 4]),
                };
                Term {
                    factor: share * cell.length(),
                    row,
                }
            });
            Block {
                link,
                terms,
                bounds,
            }
        };
        let blocks: Vec<_> = cells.iter().zip(Link::all(cells)).map(block).collect();
        let headroom = |block: &Block| block.bounds.headroom(&block.link.controls(&unknowns));
        let factor = START_INSIDE * blocks.iter().map(headroom).fold(f64::INFINITY, f64::min);
        unknowns.iter_mut().for_each(|unknown| *unknown *= factor);
        Self { blocks, unknowns }
    }

    fn mean_duration(&self) -> f64 {
        let duration = |block: &Block| block.duration(&block.link.controls(&self.unknowns));
        self.blocks.iter().map(duration).sum::<f64>() / self.blocks.len() as f64
    }

    fn cost(&self, unknowns: &[f64], weight: f64) -> f64 {
        self.blocks
            .iter()
            .map(|block| block.cost(unknowns, weight))
            .sum()
    }

    fn minimise(&mut self, weights: Weights) -> bool {
        let mut share = weights.first;
        let mut weight = share * self.mean_duration();
        let mut cost = self.cost(&self.unknowns, weight);
        for _ in 0..MAX_STEPS {
            let (step, promise) = self.newton_step(weight);
            let mut length = self.follow(&step, weight);
            let mut trials = (0..MAX_BACKTRACKS).filter_map(|_| {
                let moved: Vec<_> = self
                    .unknowns
                    .iter()
                    .zip(&step)
                    .map(|(x, dx)| x + length * dx)
                    .collect();
                let reached = self.cost(&moved, weight);
                let gains = reached <= cost - SUFFICIENT_GAIN * length * promise;
                length *= BACKTRACK;
                gains.then_some((moved, reached))
            });
            let found = trials.next();
            let is_near = promise < NEAR * weight * self.blocks.len() as f64;
            match found {
                Some(found) => (self.unknowns, cost) = found,
                None if is_near => {}
                None => return false,
            }
            let duration = self.mean_duration();
            // From a start that is far too slow, the weight has to come down with the duration.
            let is_stale = weight > STALE * share * duration;
            if is_near && !is_stale {
                if share <= weights.last {
                    return true;
                }
                share = (share * WEIGHT_STEP).max(weights.last);
            }
            if is_near || is_stale {
                weight = share * duration;
                cost = self.cost(&self.unknowns, weight);
            }
        }
        false
    }

    /// The step, and by how much the cost would fall if it were linear.
    fn newton_step(&mut self, weight: f64) -> (Vec<f64>, f64) {
        let size = self.unknowns.len();
        let (mut band, mut descent) = (Band::zeros(size), vec![0.0; size]);
        for block in &mut self.blocks {
            let Quadratic { gradient, hessian } = block.quadratic(&self.unknowns, weight);
            let Link { unknowns, rows } = &block.link;
            let columns: [Row; 4] = std::array::from_fn(|k| rows.map(|row| row[k]));
            for (column, &index) in columns.iter().zip(unknowns) {
                descent[index] -= dot(column, &gradient);
                let product = hessian.map(|row| dot(&row, column));
                for (other, &other_index) in columns.iter().zip(unknowns) {
                    band.add(index, other_index, dot(other, &product));
                }
            }
        }
        let mut step = descent.clone();
        band.solve(&mut step);
        let promise = step.iter().zip(descent).map(|(a, b)| a * b).sum();
        (step, promise)
    }

    /// Moves the multipliers along with `step`, and returns how much of it the bounds seem to allow.
    fn follow(&mut self, step: &[f64], weight: f64) -> f64 {
        let mut length = 1.0;
        for block in &mut self.blocks {
            let (state, change) = (State::new(block, &self.unknowns), block.link.controls(step));
            for bound in &mut block.bounds.scalars {
                bound.follow(&state, &change, weight, &mut length);
            }
            for bound in &mut block.bounds.vectors {
                bound.follow(&state, &change, weight, &mut length);
            }
        }
        length
    }
}
