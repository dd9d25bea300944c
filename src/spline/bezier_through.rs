//! The controls of one Bézier curve that meets every key at its time.
//!
//! The rotations are found by damped Newton steps. The positions then follow from one linear solve, since the curve's
//! position is linear in those of its controls.

use std::f64::consts::PI;

use nalgebra::{DMatrix, DVector};

use super::bezier::{Node, de_casteljau, fixed_node};
use super::{Keys, SplineError};
use crate::lie::{Group, LieGroup, Pose, Twist, Vector};

const MAX_STEPS: usize = 25;
const TOLERANCE: f64 = 1e-11;

/// Controls half a turn apart would let the curve jump from one way round to the other.
const LONGEST_STEP: f64 = PI - 1e-3;

struct Problem {
    /// The inner keys: their curve parameters and poses.
    targets: Vec<(f64, Pose)>,
}

/// Solves for the controls. There must be at least two legs.
pub(super) fn controls(keys: &Keys) -> Result<Vec<Pose>, SplineError> {
    let (start, end) = keys.span().into_inner();
    let inner = 1..keys.leg_count();
    let problem =
        Problem { targets: inner.map(|key| ((keys.times[key] - start) / (end - start), keys.poses[key])).collect() };
    let mut controls: Vec<_> = (0..=keys.leg_count()).map(|index| keys.poses[index % keys.count()]).collect();
    let failure = |misses: &DVector<f64>| SplineError::NoBezierThrough { key: misses.iamax() / 3 + 1 };
    let turned = |angular| Twist::new(angular, Vector::zeros());
    let shifted = |linear| Twist::new(Vector::zeros(), linear);

    let mut misses = problem.misses(Group::SO3, &controls, |miss| miss.angular);
    for _ in 0..MAX_STEPS {
        if misses.amax() < TOLERANCE {
            break;
        }
        let step = problem.jacobian(&controls).lu().solve(&misses).ok_or_else(|| failure(&misses))?;
        let attempt = |halvings| {
            let tried = moved(keys.group, &controls, &(&step * 0.5f64.powi(halvings)), turned);
            let short = tried.windows(2).all(|pair| pair[0].rotation.angle_to(&pair[1].rotation) < LONGEST_STEP);
            let left = short.then(|| problem.misses(Group::SO3, &tried, |miss| miss.angular))?;
            (left.norm() < misses.norm()).then_some((tried, left))
        };
        (controls, misses) = (0..6).find_map(attempt).ok_or_else(|| failure(&misses))?;
    }
    if misses.amax() >= TOLERANCE {
        return Err(failure(&misses));
    }
    if keys.group == Group::SO3 {
        return Ok(controls);
    }

    // On SE(3) the positions answer to a shift as the rotations do to a turn; on SO(3)×R³, as they would if none turned.
    let coupled = keys.group == Group::SE3;
    let solver =
        problem.jacobian(&if coupled { controls.clone() } else { vec![Pose::identity(); controls.len()] }).lu();
    // The matrix is ill-conditioned, and the second pass removes the first's round-off.
    for _ in 0..2 {
        let misses = problem.misses(keys.group, &controls, |miss| miss.linear);
        let step = solver.solve(&misses).ok_or_else(|| failure(&misses))?;
        controls = moved(keys.group, &controls, &step, shifted);
    }
    let misses = problem.misses(keys.group, &controls, |miss| miss.linear);
    let size = keys.poses.iter().map(|pose| pose.translation.vector.amax()).fold(1.0, f64::max);
    if misses.iter().all(|miss| miss.abs() < 1e-8 * size) { Ok(controls) } else { Err(failure(&misses)) }
}

impl Problem {
    /// One part of the way from the curve to each inner key.
    fn misses(&self, group: Group, controls: &[Pose], part: fn(Twist) -> Vector) -> DVector<f64> {
        let misses = self.targets.iter().flat_map(|(tau, key)| {
            let mut nodes: Vec<Node<0>> = controls.iter().map(fixed_node).collect();
            part(group.difference(&de_casteljau(group, &mut nodes, *tau, 0.0).value, key)).data.0[0]
        });
        DVector::from_iterator(3 * self.targets.len(), misses)
    }

    /// How the curve turns at each inner key as each inner control does: its twist with τ held and one control moving.
    fn jacobian(&self, controls: &[Pose]) -> DMatrix<f64> {
        let size = 3 * self.targets.len();
        let entries = (0..size).flat_map(|column| {
            self.targets.iter().flat_map(move |(tau, _)| {
                let mut nodes: Vec<Node<1>> = controls.iter().map(fixed_node).collect();
                nodes[column / 3 + 1].jet.derivatives[0].angular[column % 3] = 1.0;
                de_casteljau(Group::SO3, &mut nodes, *tau, 0.0).derivatives[0].angular.data.0[0]
            })
        });
        DMatrix::from_iterator(size, size, entries)
    }
}

/// `controls` with each inner one moved by its three entries of `step`.
fn moved(group: Group, controls: &[Pose], step: &DVector<f64>, as_twist: fn(Vector) -> Twist) -> Vec<Pose> {
    let mut moved = controls.to_vec();
    for (control, part) in moved[1..].iter_mut().zip(step.as_slice().chunks(3)) {
        *control = group.compose(control, &group.exp(&as_twist(Vector::from_column_slice(part))));
    }
    moved
}
