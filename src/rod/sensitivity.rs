//! How the end of a segment answers to a disturbance of its start. All vectors are in the axes of the base.

use nalgebra::{Matrix3, SMatrix};

use super::loading::TautTendon;
use super::model::{Model, State};
use super::tendons;

pub(super) type Block = Matrix3<f64>;

/// The three blocks of a [`Sensitivity`] side by side, which is how they are integrated.
type Stacked = SMatrix<f64, 3, 9>;

/// The first column of each block of a [`Stacked`].
const BY_TURN: usize = 0;
const BY_MOMENT: usize = 3;
const BY_FORCE: usize = 6;

/// The derivatives of a vector by a segment's first turn, its first moment and the force.
pub(super) struct Sensitivity {
    pub by_turn: Block,
    pub by_moment: Block,
    pub by_force: Block,
}

/// Those of a segment's last turn, its last moment and its chord.
pub(super) struct Sensitivities<T = Sensitivity> {
    pub turn: T,
    pub moment: T,
    pub chord: T,
}

/// The coefficients of the equations for a disturbance, at one section.
pub(super) struct Slope {
    turn_by_turn: Block,
    turn_by_moment: Block,
    tangent_by_turn: Block,
    tangent_by_force: Block,
    force_cross: Block,
    tangent_cross: Block,
    /// Only tendons let a force bend a section. Its transpose is how a moment then changes the tangent.
    turn_by_force: Option<Block>,
}

impl Slope {
    /// `None` if one of the `tendons` that pass the section pulls too hard.
    pub fn new(
        model: &Model,
        tendons: &[TautTendon],
        at: f64,
        State { pose, wrench }: &State,
    ) -> Option<Self> {
        let axes = pose.rotation.to_rotation_matrix().into_inner();
        let compliance = model.compliance_at(at);
        let strain = model.strain_with(tendons, at, wrench);
        let (turn_by_moment, tangent_by_force, turn_by_force) = if tendons.is_empty() {
            let turned = |diagonal| axes * Block::from_diagonal(diagonal) * axes.transpose();
            (
                turned(&compliance.angular),
                turned(&compliance.linear),
                None,
            )
        } else {
            let shared = tendons::stiffness(tendons, at, &compliance, &strain)?.inverse();
            let turned =
                |row, column| axes * shared.fixed_view::<3, 3>(row, column) * axes.transpose();
            (turned(0, 0), turned(3, 3), Some(turned(0, 3)))
        };
        let moment_cross = (axes * wrench.angular).cross_matrix();
        let force_cross = (axes * wrench.linear).cross_matrix();
        let tangent_cross = (axes * strain.linear).cross_matrix();
        let mut turn_by_turn = turn_by_moment * moment_cross;
        let mut tangent_by_turn = tangent_by_force * force_cross - tangent_cross;
        if let Some(turn_by_force) = turn_by_force {
            turn_by_turn += turn_by_force * force_cross;
            tangent_by_turn += turn_by_force.transpose() * moment_cross;
        }
        Some(Self {
            turn_by_turn,
            turn_by_moment,
            tangent_by_turn,
            tangent_by_force,
            force_cross,
            tangent_cross,
            turn_by_force,
        })
    }

    /// The slopes of the turn, the moment and the position. The moment obeys `m' = force × tangent`.
    fn of(&self, turn: &Stacked, moment: &Stacked) -> Sensitivities<Stacked> {
        let mut tangent = self.tangent_by_turn * turn;
        let mut by_force = tangent.fixed_columns_mut::<3>(BY_FORCE);
        by_force += self.tangent_by_force;
        let mut turn_slope = self.turn_by_turn * turn + self.turn_by_moment * moment;
        if let Some(turn_by_force) = &self.turn_by_force {
            tangent += turn_by_force.transpose() * moment;
            let mut by_force = turn_slope.fixed_columns_mut::<3>(BY_FORCE);
            by_force += turn_by_force;
        }
        let mut moment_slope = self.force_cross * tangent;
        let mut by_force = moment_slope.fixed_columns_mut::<3>(BY_FORCE);
        by_force -= self.tangent_cross;
        Sensitivities {
            turn: turn_slope,
            moment: moment_slope,
            chord: tangent,
        }
    }
}

/// The sensitivities of a segment, by one Runge-Kutta step.
pub(super) fn sensitivities([start, middle, end]: &[Slope; 3], length: f64) -> Sensitivities {
    let unit = |first: usize| Stacked::from_fn(|row, column| f64::from(column == first + row));
    let (turn, moment) = (unit(BY_TURN), unit(BY_MOMENT));
    let stage = |slope: &Slope, ahead: f64, last: &Sensitivities<Stacked>| {
        slope.of(&(turn + last.turn * ahead), &(moment + last.moment * ahead))
    };
    let first = start.of(&turn, &moment);
    let second = stage(middle, length / 2.0, &first);
    let third = stage(middle, length / 2.0, &second);
    let fourth = stage(end, length, &third);
    let integrated = |initial: Stacked, [a, b, c, d]: [&Stacked; 4]| {
        let stacked = initial + (a + (b + c) * 2.0 + d) * (length / 6.0);
        let block = |first| Block::from(stacked.fixed_columns::<3>(first));
        Sensitivity {
            by_turn: block(BY_TURN),
            by_moment: block(BY_MOMENT),
            by_force: block(BY_FORCE),
        }
    };
    let stages = [&first, &second, &third, &fourth];
    Sensitivities {
        turn: integrated(turn, stages.map(|stage| &stage.turn)),
        moment: integrated(moment, stages.map(|stage| &stage.moment)),
        chord: integrated(Stacked::zeros(), stages.map(|stage| &stage.chord)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lie::{Pose, Rotation, Twist, Vector, rotation};
    use crate::rod::{Rod, Section, Tendon};

    #[test]
    fn with_a_tendon_they_are_the_differences_of_the_segments_end() {
        const LENGTH: f64 = 0.05;
        const STEP: f64 = 1e-5;
        let mut rod = Rod::new(1.0, Section::Circle { radius: 0.01 });
        rod.stiffness = Some(Twist::new([0.8, 1.0, 1.3], [100.0; 3]));
        rod.tendons = vec![Tendon::new([0.05, 0.02], 20.0)];
        let (model, _) = Model::new(&rod).unwrap();
        // From the changes of the turn, the moment and the force.
        let state_at = |at: f64, [turn, moment, force]: [Vector; 3]| {
            let rotation = Rotation::new(turn) * Rotation::new(Vector::new(0.2, -0.4, 0.3));
            let first = State {
                pose: Pose::from_parts(Default::default(), rotation),
                wrench: Twist::new(
                    rotation.inverse() * (Vector::new(0.3, 0.5, -0.2) + moment),
                    rotation.inverse() * (Vector::new(1.0, -2.0, 3.0) + force),
                ),
            };
            model.integrate(0.0, &first, at, 8)
        };
        let undisturbed = [Vector::zeros(); 3];
        let slope = |at| {
            Slope::new(
                &model,
                model.loading.tendons_at(at),
                at,
                &state_at(at, undisturbed),
            )
        };
        let Sensitivities {
            turn,
            moment,
            chord,
        } = sensitivities(
            &[0.0, LENGTH / 2.0, LENGTH].map(|at| slope(at).unwrap()),
            LENGTH,
        );
        let blocks = [turn, moment, chord].map(|of| [of.by_turn, of.by_moment, of.by_force]);

        for (cause, axis) in (0..9).map(|index| (index / 3, index % 3)) {
            let [before, after] = [-STEP, STEP].map(|step| {
                let mut changes = undisturbed;
                changes[cause][axis] = step;
                state_at(LENGTH, changes)
            });
            let changes = [
                rotation::log(&(after.pose.rotation * before.pose.rotation.inverse())),
                after.pose.rotation * after.wrench.angular
                    - before.pose.rotation * before.wrench.angular,
                after.pose.translation.vector - before.pose.translation.vector,
            ];
            for (blocks, change) in blocks.iter().zip(changes) {
                let gap = (blocks[cause].column(axis) - change / (2.0 * STEP)).norm();
                assert!(gap < 1e-5, "{gap} by {cause}, axis {axis}");
            }
        }
    }
}
