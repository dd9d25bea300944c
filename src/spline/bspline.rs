//! The cumulative cubic B-spline, with the keys as controls and their times as knots.
//!
//! A point of it is a key times a share of each of the next three legs. An open curve has its end knots repeated, and
//! one more control on its first and last leg, placed so that it ends at the key with no acceleration.

use std::sync::Arc;

use super::Keys;
use super::leg::Leg;
use super::polynomial::polynomial_jet;
use crate::lie::{Group, Jet, LieGroup, Pose, Twist};

#[derive(Clone, Debug)]
pub(super) struct BSpline {
    key_poses: Arc<Vec<Pose>>,
    legs: Vec<Leg>,
    closed: bool,
}

impl BSpline {
    pub fn new(keys: &Keys, legs: &[Leg]) -> Self {
        Self { key_poses: keys.poses.clone(), legs: legs.to_vec(), closed: keys.period.is_some() }
    }

    pub fn controls(&self) -> Vec<Pose> {
        self.key_poses.iter().chain(self.closed.then(|| &self.key_poses[0])).copied().collect()
    }

    /// The leg `offset` away from `segment`, if there is one.
    fn leg_index(&self, segment: usize, offset: isize) -> Option<usize> {
        let (index, count) = (segment as isize + offset, self.legs.len() as isize);
        (self.closed || (0..count).contains(&index)).then(|| index.rem_euclid(count) as usize)
    }

    pub fn jet<const N: usize>(&self, group: Group, segment: usize, tau: f64, duration: f64) -> Jet<Pose, N> {
        let spans =
            [-2, -1, 0, 1, 2].map(|offset| self.leg_index(segment, offset).map_or(0.0, |leg| self.legs[leg].duration));
        let (before, after) = (spans[1], spans[3]);
        // Where the segment's four controls lie, counted in legs from its first key.
        let mut places = [-1.0, 0.0, 1.0, 2.0];
        let end_share = |own: f64, next: f64| own / (2.0 * own + if next > 0.0 { next } else { own });
        if before == 0.0 {
            places[..2].copy_from_slice(&[0.0, end_share(duration, after)]);
        } else if spans[0] == 0.0 {
            places[0] += end_share(before, duration);
        }
        if after == 0.0 {
            places[2..].copy_from_slice(&[1.0 - end_share(duration, before), 1.0]);
        } else if spans[4] == 0.0 {
            places[3] -= end_share(after, duration);
        }

        let mut jet = Jet::constant(self.key_poses[self.leg_index(segment, -1).unwrap_or(0)]);
        for offset in -1..=1 {
            let Some(leg) = self.leg_index(segment, offset).map(|index| &self.legs[index]) else { continue };
            let share = cubic(places.map(|place| (place - offset as f64).clamp(0.0, 1.0)), spans);
            let along = |whole: Twist| group.exp_jet(&polynomial_jet(&share.map(|c| whole * c), tau, 1.0 / duration));
            jet = group.compose_jets(&jet, &along(leg.step));
            if !leg.spin.is_none() {
                jet = group.compose_jets(&jet, &along(leg.spin.twist() * leg.duration));
            }
        }
        jet
    }
}

/// The coefficients in τ of a scalar B-spline on the middle one of five knot spans, by way of its Bézier ordinates.
fn cubic(controls: [f64; 4], [a, b, c, d, e]: [f64; 5]) -> [f64; 4] {
    let lerp = |from: f64, to: f64, share: f64| from + (to - from) * share;
    let second = lerp(controls[1], controls[2], b / (b + c + d));
    let third = lerp(controls[1], controls[2], (b + c) / (b + c + d));
    let first = lerp(lerp(controls[0], controls[1], (a + b) / (a + b + c)), second, b / (b + c));
    let last = lerp(third, lerp(controls[2], controls[3], c / (c + d + e)), c / (c + d));
    [first, 3.0 * (second - first), 3.0 * (third - 2.0 * second + first), last - 3.0 * (third - second) - first]
}
