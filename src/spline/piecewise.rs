//! The one construction behind the paper's algorithms 1 to 8, and every other method that is polynomial in a chart.
//!
//! For each segment: turn the twist jets known at its two ends into coordinate jets, take the lowest-degree polynomial
//! that meets them, and turn its end back into a twist jet to carry into the next segment. With two keys this is the
//! paper's two-point interpolation: its initial-value form if nothing is known at the end, else its boundary-value form.

use std::sync::Arc;

use super::Keys;
use super::chart::Chart;
use super::keys::twist_is_usable;
use super::leg::{Leg, Spin};
use super::polynomial::{MAX_COEFFICIENTS, hermite, polynomial_jet};
use crate::lie::{Group, Jet, LieGroup, Pose, Twist};

/// One segment's polynomial, in τ from 0 to 1.
pub(super) struct Segment<'a> {
    group: Group,
    leg: &'a Leg,
    pub coefficients: [Twist; MAX_COEFFICIENTS],
    degree: usize,
}

impl<'a> Segment<'a> {
    /// The segment between the coordinates `ends`, with `S` terms of the twist jet at its start and `E` at its end.
    #[inline]
    pub fn new<const S: usize, const E: usize>(
        group: Group,
        leg: &'a Leg,
        ends: [Twist; 2],
        start: [Twist; S],
        end: [Twist; E],
    ) -> Self {
        let start = group.coordinate_jet(&ends[0], &leg.spin.remove_at_key(group, start));
        let end = group.coordinate_jet(&ends[1], &leg.spin.remove_at_key(group, end));
        Self { group, leg, coefficients: hermite(&start, &end, leg.duration), degree: S + E + 1 }
    }

    /// The twist jet at the start (`tau` is 0) or the end (1).
    #[inline]
    pub fn twists_at_key<const N: usize>(&self, tau: f64) -> [Twist; N] {
        let coordinates = polynomial_jet(&self.coefficients[..=self.degree], tau, 1.0 / self.leg.duration);
        self.leg.spin.add_at_key(self.group, self.group.exp_jet(&coordinates).derivatives)
    }
}

/// A curve of polynomial segments.
#[derive(Clone, Debug)]
pub(super) struct Piecewise {
    pub chart: Chart,
    key_poses: Arc<Vec<Pose>>,
    degree: usize,
    /// For each segment the coefficients of τ to τ^degree. The constant one is the chart's.
    coefficients: Vec<Twist>,
    /// Empty if no segment spins.
    spins: Vec<Spin>,
}

impl Piecewise {
    /// Starts from `initial`, and takes `E` terms of the twist jet at each later key from `at_key`; the other `S − E`
    /// are carried. Stops short of the first segment whose numbers overflow.
    pub fn build<const S: usize, const E: usize>(
        keys: &Keys,
        legs: &[Leg],
        chart: Chart,
        initial: [Twist; S],
        at_key: impl Fn(usize) -> [Twist; E],
    ) -> Self {
        let degree = S + E + 1;
        let mut coefficients = Vec::with_capacity(legs.len() * degree);
        let mut start = initial;
        for (index, leg) in legs.iter().enumerate() {
            let end = at_key(keys.end_of(index));
            let segment = Segment::new(keys.group, leg, chart.ends(index, leg), start, end);
            if !twist_is_usable(&segment.coefficients[degree]) {
                break;
            }
            coefficients.extend_from_slice(&segment.coefficients[1..=degree]);
            if S > E {
                start = segment.twists_at_key(1.0);
            }
            start[..E].copy_from_slice(&end);
        }
        let spinning = legs.iter().any(|leg| !leg.spin.is_none());
        let spins = if spinning { legs.iter().map(|leg| leg.spin).collect() } else { Vec::new() };
        Self { chart, key_poses: keys.poses.clone(), degree, coefficients, spins }
    }

    pub fn segment_count(&self) -> usize {
        self.coefficients.len() / self.degree
    }

    /// The coordinate jet at `tau` of a segment of `duration`.
    #[inline]
    pub fn coordinates<const N: usize>(&self, segment: usize, tau: f64, duration: f64) -> Jet<Twist, N> {
        let mut coefficients = [self.chart.start(segment); MAX_COEFFICIENTS];
        coefficients[1..=self.degree].copy_from_slice(&self.coefficients[segment * self.degree..][..self.degree]);
        polynomial_jet(&coefficients[..=self.degree], tau, 1.0 / duration)
    }

    #[inline]
    pub fn jet<const N: usize>(&self, group: Group, segment: usize, tau: f64, duration: f64) -> Jet<Pose, N> {
        let mut jet = group.exp_jet(&self.coordinates(segment, tau, duration));
        jet.value = group.compose(self.chart.base(&self.key_poses, segment), &jet.value);
        self.spins.get(segment).map_or(jet, |spin| spin.apply(group, jet, tau * duration))
    }
}
