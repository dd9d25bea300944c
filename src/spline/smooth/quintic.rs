//! The conditions of `smooth5`: v''' and v'' at both ends of a quintic POE segment.

use nalgebra::{Matrix6, Vector6};

use super::{Conditions, Linearised, stacked};
use crate::lie::{Group, Twist, Vector};
use crate::spline::Method;
use crate::spline::leg::Leg;
use crate::spline::piecewise::Segment;

pub(super) struct Quintic;

impl Conditions<2, 6> for Quintic {
    const METHOD: Method = Method::Smooth5;

    fn values(&self, group: Group, leg: &Leg, [start, end]: [[Twist; 2]; 2]) -> [[Twist; 2]; 2] {
        let segment = Segment::new(group, leg, [Twist::ZERO, leg.step], start, end);
        [0.0, 1.0].map(|tau| segment.twists_at_key(tau)).map(|[_, _, second, third]| [third, second])
    }

    /// SE(3) is SO(3) on dual numbers: a unit linear part in the input gives the exact derivative as the output's.
    fn linearised(&self, leg: &Leg, jets: [Vector6<f64>; 2]) -> [Linearised<6>; 2] {
        let turning = |angular: Vector| Twist::new(angular, Vector::zeros());
        let leg = Leg { step: turning(leg.step.angular), ..*leg };
        let jets = jets.map(|jet| [0, 3].map(|row| turning(jet.fixed_rows::<3>(row).into())));
        let mut sides = [(); 2].map(|()| Linearised {
            value: Vector6::zeros(),
            by_start: Matrix6::zeros(),
            by_end: Matrix6::zeros(),
        });
        for key in 0..2 {
            for column in 0..6 {
                let mut probe = jets;
                probe[key][column / 3].linear[column % 3] = 1.0;
                for (side, value) in sides.iter_mut().zip(self.values(Group::SE3, &leg, probe)) {
                    side.value = stacked(&value, |twist| twist.angular);
                    let matrix = if key == 0 { &mut side.by_start } else { &mut side.by_end };
                    matrix.set_column(column, &stacked::<2, 6>(&value, |twist| twist.linear));
                }
            }
        }
        sides
    }
}
