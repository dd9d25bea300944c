//! The conditions of `smooth3`: v' at both ends of a cubic POE segment.

use nalgebra::Matrix3;

use super::{Conditions, Linearised};
use crate::lie::real::Real;
use crate::lie::{Group, Twist, Vector};
use crate::spline::Method;
use crate::spline::leg::Leg;
use crate::spline::piecewise::Segment;

pub(super) struct Cubic;

impl Conditions<1, 3> for Cubic {
    const METHOD: Method = Method::Smooth3;

    #[inline]
    fn values(&self, group: Group, leg: &Leg, [start, end]: [[Twist; 1]; 2]) -> [[Twist; 1]; 2] {
        let segment = Segment::new(group, leg, [Twist::ZERO, leg.step], start, end);
        [0.0, 1.0].map(|tau| [segment.twists_at_key::<2>(tau)[1]])
    }

    /// With the step x, the duration T, `J = dexp(−x)`, the twists a and w at the ends, and `b = J⁻¹ w`, the rate is
    /// `6x/T² − (4a + 2b)/T` at the start and `−6x/T² + (2Ja + 4w)/T + J'b` at the end.
    #[inline]
    fn linearised(&self, leg: &Leg, [start, end]: [Vector; 2]) -> [Linearised<3>; 2] {
        let (x, rate, identity) = (leg.step.angular, 1.0 / leg.duration, Matrix3::identity());
        let (a, w) = (start - leg.spin.0, end - leg.spin.0);
        let f = (0.25 * x.norm_squared()).half_angle_functions(4);
        let (once, twice) = (x.cross_matrix(), x * x.transpose() - identity * x.norm_squared());
        let second = 0.25 * (f[1] * f[1] - f[0] * f[2]);
        let dexp = identity - once * (0.5 * f[1] * f[1]) + twice * second;
        let dexp_inverse = identity + once * 0.5 + twice * (0.25 * f[2] / f[1]);

        // J'b is quadratic in b, so it is half its own derivative times b.
        let b = dexp_inverse * w;
        let along = x.dot(&b);
        let growth = once * (0.25 * f[1] * f[2]) - twice * (0.0625 * (f[1] * f[2] - f[0] * f[3]));
        let by_b = (growth * b - b * second) * x.transpose()
            + (growth - identity * second) * along
            + (x * (2.0 * second)) * b.transpose();

        let (pull, spin) = (x * (6.0 * rate * rate), leg.spin.0.cross_matrix());
        let own = identity * (4.0 * rate);
        [
            Linearised {
                value: pull - (a * 4.0 + b * 2.0) * rate - spin * a,
                by_start: -own - spin,
                by_end: dexp_inverse * (-2.0 * rate),
            },
            Linearised {
                value: (dexp * a * 2.0 + w * 4.0) * rate - pull + by_b * b * 0.5 - spin * w,
                by_start: dexp * (2.0 * rate),
                by_end: own + by_b * dexp_inverse - spin,
            },
        ]
    }
}
