//! The conditions of `smooth3`: v' at both ends of a cubic POE segment.

use nalgebra::Matrix3;

use super::{Conditions, Linearised};
use crate::lie::real::{Field, Real, Triple};
use crate::lie::{Group, LieGroup, Twist, Vector};
use crate::spline::Method;
use crate::spline::leg::Leg;

/// v' at the start and the end of the cubic along `leg` that has the given twists there.
#[inline]
pub(in crate::spline) fn rates(group: Group, leg: &Leg, [start, end]: [Twist; 2]) -> [Twist; 2] {
    let (rate, spin) = (1.0 / leg.duration, leg.spin.twist());
    let (x, a, w) = (leg.step, start - spin, end - spin);
    let [leaving, arriving] = if group == Group::SE3 {
        let screw = |twist: Twist| Triple::from(twist.angular).with_dual(twist.linear.into());
        let twist = |(angular, linear)| Twist::new(angular, linear);
        let [leaving, arriving] = turning_rates(screw(x), screw(a), screw(w), rate);
        [twist(leaving.parts()), twist(arriving.parts())]
    } else {
        let [leaving, arriving] = turning_rates::<f64>(x.angular.into(), a.angular.into(), w.angular.into(), rate);
        let pull = x.linear * (6.0 * rate * rate);
        [
            Twist::new(leaving, pull - (a.linear * 4.0 + w.linear * 2.0) * rate),
            Twist::new(arriving, (a.linear * 2.0 + w.linear * 4.0) * rate - pull),
        ]
    };
    if leg.spin.is_none() {
        return [leaving, arriving];
    }
    [leaving - group.bracket(&spin, &a), arriving - group.bracket(&spin, &w)]
}

/// With the step x, the duration T, `J = dexp(−x)`, the twists a and w at the ends, and `b = J⁻¹ w`, the rate is
/// `6x/T² − (4a + 2b)/T` at the start and `−6x/T² + (2Ja + 4w)/T + J'b` at the end.
#[inline(always)]
fn turning_rates<R: Field>(x: Triple<R>, a: Triple<R>, w: Triple<R>, rate: f64) -> [Triple<R>; 2] {
    let f = x.dot(x).scale(0.25).half_angle_functions(4);
    // J = 1 − first [x] + second [x]², and the two coefficients change with x · b.
    let (first, second) = ((f[1] * f[1]).scale(0.5), (f[1] * f[1] - f[0] * f[2]).scale(0.25));
    let (xa, xw) = (x.cross(a), x.cross(w));
    let b = x.cross(xw).mul_add((f[2] * f[1].reciprocal()).scale(0.25), w + xw.scale(0.5));
    let ja = x.cross(xa).mul_add(second, xa.mul_add(-first, a));
    let (xb, along) = (x.cross(b), x.dot(b));
    let (first_fall, second_fall) = ((f[1] * f[2]).scale(0.25), (f[1] * f[2] - f[0] * f[3]).scale(0.0625));
    let drift = x.mul_add(-(second_fall * along), b.times(second)).cross(xb) + xb.times(first_fall * along);
    let pull = x.scale(6.0 * rate * rate);
    [pull - a.scale(4.0 * rate) - b.scale(2.0 * rate), ja.scale(2.0 * rate) + w.scale(4.0 * rate) - pull + drift]
}

pub(super) struct Cubic;

impl Conditions<1, 3> for Cubic {
    const METHOD: Method = Method::Smooth3;

    #[inline]
    fn values(&self, group: Group, leg: &Leg, [start, end]: [[Twist; 1]; 2]) -> [[Twist; 1]; 2] {
        let [leaving, arriving] = rates(group, leg, [start[0], end[0]]);
        [[leaving], [arriving]]
    }

    /// The derivatives of [`turning_rates`].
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
