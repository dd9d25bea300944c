//! The choice of the penalty.

use std::f64::consts::LN_2;

use super::level::{Bridge, HELD, Level, Samples, Spacing};
use super::quintic::Quintic;

/// With fewer samples, noise cannot be told from motion.
pub(in crate::spline::denoise) const FEWEST_FOR_NOISE: usize = 12;

/// The fewest samples for a penalty on the fourth derivative. Fewer do better with the third, which leaves the noise
/// less to bend.
const FEWEST_FOR_FOURTH: usize = 40;

/// The shortest reach that is tried. It takes off a millionth of even a zigzag from sample to sample.
const SHORTEST_REACH: f64 = 1.0 / 16.0;

/// In spans of all the samples. It leaves one polynomial, which a heavier penalty would only lose to round-off.
const LONGEST_REACH: f64 = 2.0;

/// Noise below this counts as none, before its square underflows.
const NO_NOISE: f64 = 1e-100;

/// A penalty with this weight, on the shortest step, only chooses among the splines that meet every sample.
const VANISHING_WEIGHT: f64 = 1e-16;

/// In usual steps. A shorter step lowers that weight no further, so that it does not underflow.
const SHORTEST_STEP: f64 = 1e-6;

/// Each level's knots are so many times further apart than the last one's. It serves reaches from its spacing to that.
const COARSENING: f64 = 4.0;

/// No level has fewer segments than this, unless the samples do.
const FEWEST_SEGMENTS: f64 = 8.0;

/// Samples that come in a bunch share a knot if they are within this share of the usual step.
const BUNCHED: f64 = 0.25;

/// The score is far from a parabola until these have narrowed the search. Then one finds the reach to about 2%.
const GOLDEN_SECTIONS: usize = 3;
const GOLDEN_SHARE: f64 = 0.381_966;

/// A step of more than so many times the mean one is no usual step.
const LONG_STEP: f64 = 4.0;

/// Stamps come in bunches of up to so many, which leaves one step in as many between them. Gaps are rarer.
const LARGEST_BUNCH: usize = 20;

/// The most samples at which the usual sizes of the derivatives are measured.
const MOST_PROBES: usize = 2000;

/// A gap is held taut if the acceleration usually changes by so many times its own size in that time.
const LONG_GAP: f64 = 2.0;

/// Where the velocity usually changes by more than so many times its size, its value at the edges says little of the
/// gap, and fades sooner: by up to this factor.
const FORGOTTEN: f64 = 3.0;
const MOST_HASTE: f64 = 3.0;

/// An acceleration is jerky if it changes by this share of its size within both a step and the reach. Trackers and
/// odometry give 0.1 to 0.35, and a localiser that corrects itself a few times a second 0.6.
const JERKY: f64 = 0.45;

/// In seconds. Between samples that are further apart, any acceleration changes that much.
const SPARSE: f64 = 0.25;

/// What is known of some samples besides their values.
#[derive(Clone, Copy)]
pub(in crate::spline::denoise) struct Smoother {
    /// In how many directions a sample is noisy.
    pub dimensions: usize,
    /// The standard deviation in each, if it is known.
    pub noise: Option<f64>,
    /// A factor on the reach that is found.
    pub smoothing: f64,
    /// The shortest reach that may be found.
    pub least_reach: f64,
    /// Which derivative is penalised, if it is not to suit the number of samples.
    pub order: Option<usize>,
}

#[derive(Clone, Debug)]
pub(in crate::spline::denoise) struct Smoothed<const D: usize> {
    pub spline: Quintic<D>,
    /// As given or as found. It is zero if the samples are too few to tell.
    pub noise: f64,
    /// In steps between samples. It is zero if the spline meets every sample.
    pub reach: f64,
}

impl<const D: usize> Smoothed<D> {
    /// The RMS acceleration, if it is mostly in waves of a few samples that the smoothing only just lets through. The
    /// samples at `times` then have errors that are shared by neighbours, or a shaking, and the two look alike.
    pub fn jerky_acceleration(&self, times: &[f64]) -> Option<f64> {
        let step = usual_step(times);
        if times.len() < FEWEST_FOR_FOURTH || step > SPARSE {
            return None;
        }
        let [_, acceleration, jerk] = mean_squares(&self.spline, times);
        let in_a_step = (jerk / acceleration).sqrt() * step;
        (in_a_step * self.reach.min(1.0) > JERKY).then(|| acceleration.sqrt())
    }
}

/// A trial of a reach.
#[derive(Clone, Copy)]
struct Point {
    /// The logarithm of the reach.
    place: f64,
    /// Twice the negative logarithm of the likelihood, for each dimension and but for a constant of the level.
    score: f64,
    misfit: f64,
}

impl Smoother {
    /// For samples of which nothing is known.
    pub const fn new(dimensions: usize) -> Self {
        Self {
            dimensions,
            noise: None,
            smoothing: 1.0,
            least_reach: SHORTEST_REACH,
            order: None,
        }
    }

    /// Smooths two or more `values` at strictly increasing `times`.
    pub fn smooth<const D: usize>(&self, times: &[f64], values: &[[f64; D]]) -> Smoothed<D> {
        let order = self.order.unwrap_or(match times.len() {
            FEWEST_FOR_FOURTH.. => 4,
            count => count.min(3),
        });
        let samples = Samples {
            times,
            values,
            step: usual_step(times),
            order,
        };
        if self
            .noise
            .map_or(times.len() < FEWEST_FOR_NOISE, |noise| noise < NO_NOISE)
        {
            return interpolate(samples);
        }

        let (searched, mut level, best) = self.search(samples);
        let freedom = (self.dimensions * times.len().saturating_sub(order).max(1)) as f64;
        let reach = (best.place.exp() * self.smoothing).min(LONGEST_REACH * times.len() as f64);
        let mut steps = searched;
        while steps > 1.0 && reach < steps / 2.0 {
            steps /= COARSENING;
        }
        while reach > 2.0 * COARSENING * steps && can_coarsen(samples, steps) {
            steps *= COARSENING;
        }
        if steps != searched {
            level = Level::new(samples, spacing(samples, steps), &[]);
        }
        let weight = reach.powi(2 * order as i32);
        Smoothed {
            spline: bridged(samples, spacing(samples, steps), level, weight),
            noise: self.noise.unwrap_or((best.misfit / freedom).sqrt()),
            reach,
        }
    }

    /// The first likeliest reach on the way from short to long, with its level and that level's spacing in steps.
    fn search<const D: usize>(&self, samples: Samples<D>) -> (f64, Level<D>, Point) {
        let count = samples.times.len();
        // Values that are exact but for round-off would otherwise have the logarithm of nothing.
        let size = samples.values.as_flattened().iter();
        let size = size.fold(0.0, |size: f64, value| size.max(value.abs()));
        let round_off = (count as f64 * (f64::EPSILON * size).powi(2)).max(f64::MIN_POSITIVE);
        let (shortest, longest) = (self.least_reach.ln(), (LONGEST_REACH * count as f64).ln());
        let mut steps = 1.0;
        loop {
            let level = Level::new(samples, spacing(samples, steps), &[]);
            let try_at = |place: f64| {
                let trial = level.trial((2.0 * samples.order as f64 * place).exp());
                let fit = match self.noise {
                    Some(noise) => trial.misfit / (self.dimensions as f64 * noise * noise),
                    None => (count - samples.order) as f64 * (trial.misfit + round_off).ln(),
                };
                Point {
                    place,
                    score: fit + trial.complexity,
                    misfit: trial.misfit,
                }
            };
            let top = (COARSENING * steps).ln();
            let (shorter, longer) = (try_at(top - LN_2), try_at(top));
            let wants_longer = longer.score < shorter.score || top < shortest;
            if wants_longer && can_coarsen(samples, steps) {
                steps *= COARSENING;
                continue;
            }
            let floor = if steps > 1.0 {
                (steps / 2.0).ln()
            } else {
                shortest
            };
            let best = match wants_longer {
                true => descend([shorter, longer], floor..=longest, try_at),
                false => descend([longer, shorter], floor.max(shortest)..=top, try_at),
            };
            let best = if best.place < shortest {
                try_at(shortest)
            } else {
                best
            };
            return (steps, level, best);
        }
    }
}

/// Goes on from two points, the way from the first to the better second, until the score rises or the range ends.
fn descend(
    [mut behind, mut best]: [Point; 2],
    range: std::ops::RangeInclusive<f64>,
    try_at: impl Fn(f64) -> Point,
) -> Point {
    let stride = best.place - behind.place;
    let mut ahead = loop {
        // Half a stride of slack keeps an end of the range from being lost to round-off.
        if !range.contains(&(best.place + stride / 2.0)) {
            return best;
        }
        let next = try_at(best.place + stride);
        if next.score >= best.score || next.score.is_nan() {
            break next;
        }
        (behind, best) = (best, next);
    };
    for refinement in 0..=GOLDEN_SECTIONS {
        let [a, b] = [behind, ahead].map(|point| point.place - best.place);
        let [rise_a, rise_b] = [behind, ahead].map(|point| point.score - best.score);
        let shift = if refinement < GOLDEN_SECTIONS {
            GOLDEN_SHARE * if a.abs() > b.abs() { a } else { b }
        } else {
            (a * a * rise_b - b * b * rise_a) / (2.0 * (a * rise_b - b * rise_a))
        };
        if !(a.min(b)..a.max(b)).contains(&shift) {
            break;
        }
        let next = try_at(best.place + shift);
        let is_ahead = shift * b > 0.0;
        match (next.score < best.score, is_ahead) {
            (true, true) => (behind, best) = (best, next),
            (true, false) => (ahead, best) = (best, next),
            (false, true) => ahead = next,
            (false, false) => behind = next,
        }
    }
    best
}

fn can_coarsen<const D: usize>(samples: Samples<D>, steps: f64) -> bool {
    steps * COARSENING * FEWEST_SEGMENTS <= samples.times.len() as f64
}

fn spacing<const D: usize>(samples: Samples<D>, steps: f64) -> Spacing {
    // Half a step less, so that even samples are not passed over for round-off.
    let closest = if steps > 1.0 { steps - 0.5 } else { BUNCHED };
    Spacing {
        closest: closest * samples.step,
        usual: steps * samples.step,
    }
}

/// The smoothest spline through every sample.
fn interpolate<const D: usize>(samples: Samples<D>) -> Smoothed<D> {
    let spacing = Spacing {
        closest: 0.0,
        usual: samples.step,
    };
    let steps = samples.times.windows(2).map(|pair| pair[1] - pair[0]);
    let shortest = steps.fold(f64::INFINITY, f64::min) / samples.step;
    let weight = VANISHING_WEIGHT
        * shortest
            .max(SHORTEST_STEP)
            .powi(2 * samples.order as i32 - 1);
    let level = Level::new(samples, spacing, &[]);
    Smoothed {
        spline: bridged(samples, spacing, level, weight),
        noise: 0.0,
        reach: 0.0,
    }
}

/// The spline with a penalty of `weight`, held taut across long gaps.
///
/// Left to itself it would carry the acceleration and the jerk at a gap's edges far into it. The further penalties
/// make each derivative fade in the time in which it usually changes, so a long gap is crossed nearly straight.
fn bridged<const D: usize>(
    samples: Samples<D>,
    spacing: Spacing,
    level: Level<D>,
    weight: f64,
) -> Quintic<D> {
    let free = level.solve(weight);
    if level.gaps.is_empty() {
        return free;
    }
    let squares = mean_squares(&free, samples.times);
    // How fast, for each step, the velocity and the acceleration change.
    let [turning, jerking] = [0, 1].map(|k| (squares[k + 1] / squares[k]).sqrt() * samples.step);
    let is_long = |duration: f64| duration / samples.step * jerking > LONG_GAP;
    let long_gaps = level.gaps.iter().filter(|gap| is_long(gap.end - gap.start));
    let bridges: Vec<_> = long_gaps
        .map(|gap| {
            let edges: [[[f64; D]; HELD]; 2] = [gap.start, gap.end].map(|time| {
                let piece = free.piece(time);
                std::array::from_fn(|order| piece.at(time, order))
            });
            let [[from, ..], [to, ..]] = edges;
            let steps = (gap.end - gap.start) / samples.step;
            let haste = (steps * turning / FORGOTTEN).clamp(1.0, MOST_HASTE);
            let stiffness = weight * (haste * jerking).powi(2 * samples.order as i32 - 4);
            Bridge {
                gap: gap.clone(),
                chord: std::array::from_fn(|axis| (to[axis] - from[axis]) / (gap.end - gap.start)),
                tension: stiffness * (haste * turning).powi(2),
                stiffness,
                edges,
                reach: weight.powf(0.5 / samples.order as f64).max(1.0),
            }
        })
        .filter(|bridge| bridge.tension.is_finite())
        .collect();
    if bridges.is_empty() {
        return free;
    }
    drop(level);
    Level::new(samples, spacing, &bridges).solve(weight)
}

/// Those of the velocity, the acceleration and the jerk at some of `times`.
fn mean_squares<const D: usize>(spline: &Quintic<D>, times: &[f64]) -> [f64; 3] {
    let mut squares = [0.0; 3];
    let stride = times.len().div_ceil(MOST_PROBES);
    for &time in times.iter().step_by(stride) {
        let piece = spline.piece(time);
        for (sum, order) in squares.iter_mut().zip(1..) {
            *sum += piece.at(time, order).iter().map(|x| x * x).sum::<f64>();
        }
    }
    squares.map(|sum| sum / times.len().div_ceil(stride) as f64)
}

/// The mean time from one sample to the next, without the gaps. Unlike a median it is right for stamps in bunches.
pub(in crate::spline) fn usual_step(times: &[f64]) -> f64 {
    let mut steps: Vec<f64> = times.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let high = (steps.len() - 1) * (LARGEST_BUNCH - 1) / LARGEST_BUNCH;
    let limit = LONG_STEP * *steps.select_nth_unstable_by(high, f64::total_cmp).1;
    steps.retain(|&step| step <= limit);
    steps.iter().sum::<f64>() / steps.len() as f64
}
