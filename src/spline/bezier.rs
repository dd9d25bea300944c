//! De Casteljau's algorithm on a group (the paper's algorithm 9), with its derivatives.

use std::f64::consts::PI;

use super::leg::{Leg, Spin};
use super::{Keys, SplineError};
use crate::lie::{Group, Jet, LieGroup, Pose, Twist, Vector};

/// A control pose, moving or not, and a rotation vector near that of the step to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node<const N: usize> {
    pub jet: Jet<Pose, N>,
    pub towards_next: Vector,
}

/// Replaces `nodes`, level by level, with the points `tau` of the way along the geodesics between neighbours, and
/// returns the last. τ advances at `rate`.
pub(super) fn de_casteljau<const N: usize>(group: Group, nodes: &mut [Node<N>], tau: f64, rate: f64) -> Jet<Pose, N> {
    for level in (1..nodes.len()).rev() {
        for index in 0..level {
            let (from, to) = (&nodes[index], &nodes[index + 1]);
            let relative = group.between_jets(&from.jet, &to.jet);
            // Neighbours are never further apart than the controls were. Only at a half turn is the way in doubt.
            let step = if from.towards_next.norm_squared() > 9.0 {
                group.log_near(&relative.value, &from.towards_next)
            } else {
                group.log(&relative.value)
            };
            let whole = group.coordinate_jet(&step, &relative.derivatives);
            let part = Jet::<Twist, N> {
                value: step * tau,
                derivatives: std::array::from_fn(|k| {
                    let lower = if k == 0 { step } else { whole.derivatives[k - 1] };
                    whole.derivatives[k] * tau + lower * ((k + 1) as f64 * rate)
                }),
            };
            let towards_next = step.angular.lerp(&to.towards_next, tau);
            nodes[index] = Node { jet: group.compose_jets(&from.jet, &group.exp_jet(&part)), towards_next };
        }
    }
    nodes[0].jet
}

/// Bézier curves of one degree, end to end.
#[derive(Clone, Debug)]
pub(super) struct Bezier {
    /// Neighbouring curves share their end control.
    controls: Vec<Node<0>>,
    degree: usize,
    /// For each curve, or empty.
    spins: Vec<Spin>,
}

impl Bezier {
    /// One curve whose controls are the keys.
    pub fn on_keys(keys: &Keys, legs: &[Leg]) -> Self {
        let control = |index: usize| Node {
            jet: Jet::constant(keys.poses[index % keys.count()]),
            towards_next: legs.get(index).map_or(Vector::zeros(), |leg| leg.step.angular),
        };
        Self { controls: (0..=legs.len()).map(control).collect(), degree: legs.len(), spins: Vec::new() }
    }

    /// One curve with these controls.
    pub fn on_controls(controls: &[Pose]) -> Self {
        Self { controls: controls.iter().map(fixed_node).collect(), degree: controls.len() - 1, spins: Vec::new() }
    }

    /// A cubic for each leg, whose inner controls give it the keys' twists.
    pub fn spline(keys: &Keys, legs: &[Leg], twists: &[Twist]) -> Result<Self, SplineError> {
        let group = keys.group;
        let mut controls = vec![fixed_node(&keys.poses[0])];
        for (start, leg) in legs.iter().enumerate() {
            let end = keys.end_of(start);
            let inner_control = |key: usize, direction: f64| {
                let handle = (twists[key] - leg.spin.twist()) * (direction * leg.duration / 3.0);
                if handle.angular.norm() >= PI {
                    return Err(SplineError::LongHandle { key });
                }
                Ok(group.compose(&keys.poses[key], &group.exp(&handle)))
            };
            let (leaving, arriving) = (inner_control(start, 1.0)?, inner_control(end, -1.0)?);
            // Between two stops half a turn apart, the middle step is the leg's and goes its way.
            let middle = group.difference(&leaving, &arriving).angular;
            let is_the_legs = (middle + leg.step.angular).norm() < 1e-5;
            let towards_next = if is_the_legs { leg.step.angular } else { middle };
            controls.extend([
                Node { towards_next, ..fixed_node(&leaving) },
                fixed_node(&arriving),
                fixed_node(&keys.poses[end]),
            ]);
        }
        Ok(Self { controls, degree: 3, spins: legs.iter().map(|leg| leg.spin).collect() })
    }

    pub fn controls(&self) -> Vec<Pose> {
        self.controls.iter().map(|node| node.jet.value).collect()
    }

    pub fn jet<const N: usize>(&self, group: Group, curve: usize, tau: f64, duration: f64) -> Jet<Pose, N> {
        let controls = &self.controls[curve * self.degree..][..=self.degree];
        let moving = |node: &Node<0>| Node { jet: node.jet.resized(), towards_next: node.towards_next };
        let jet = match controls {
            [a, b, c, d] => de_casteljau(group, &mut [a, b, c, d].map(moving), tau, 1.0 / duration),
            _ => de_casteljau(group, &mut controls.iter().map(moving).collect::<Vec<_>>(), tau, 1.0 / duration),
        };
        self.spins.get(curve).map_or(jet, |spin| spin.apply(group, jet, tau * duration))
    }
}

/// A control at rest, from which the shortest way leads to the next.
pub(super) fn fixed_node<const N: usize>(pose: &Pose) -> Node<N> {
    Node { jet: Jet::constant(*pose), towards_next: Vector::zeros() }
}
