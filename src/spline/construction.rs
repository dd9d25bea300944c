//! How a curve is made, for showing it. A segment's whole turns are left out of all this.

use super::curve::{Curve, Shape};
use super::method::Method;
use crate::lie::{Group, LieGroup, Pose, Twist, Vector};

impl Curve {
    /// The exponential coordinates ξ at `time`, with `h = base · exp(ξ)`, if the curve is a polynomial in them. They
    /// restart from zero at each key, unless the method is global.
    pub(crate) fn coordinates(&self, time: f64) -> Option<Twist> {
        if matches!(*self.shape, Shape::PatchedBezier { .. }) {
            return None;
        }
        let segment = self.segment_at(time);
        let coordinates = self
            .piece(segment)?
            .coordinates(self.share_of(segment, time));
        Some(self.group.project(&coordinates))
    }

    /// De Casteljau's ladder at `time`, for a Bézier curve or spline. The first level is the controls, each later one
    /// lies on the geodesics between neighbours in the one before, and the last is the curve's pose.
    pub(crate) fn ladder(&self, time: f64) -> Option<Vec<Vec<Pose>>> {
        let (Shape::Bezier(bezier) | Shape::PatchedBezier { bezier, .. }) = &*self.shape else {
            return None;
        };
        let segment = self.segment_at(time);
        if self.polynomials_at(segment).is_some() {
            return None;
        }
        let share = self.share_of(segment, time);
        let in_group = |pose| self.group.compose(pose, &Pose::identity());
        let controls = bezier.controls[segment * bezier.degree..][..=bezier.degree].iter();
        let next = |level: &Vec<Pose>| {
            let between = |pair: &[Pose]| along_geodesic(self.group, &pair[0], &pair[1], share);
            (level.len() > 1).then(|| level.windows(2).map(between).collect())
        };
        Some(std::iter::successors(Some(controls.map(in_group).collect()), next).collect())
    }

    /// How far `time` is along `segment`, from 0 to 1.
    fn share_of(&self, segment: usize, time: f64) -> f64 {
        let (start, end) = (self.knots[segment], self.knots[segment + 1]);
        ((time - start) / (end - start)).clamp(0.0, 1.0)
    }
}

/// The pose `share` of the way from one to the other, the way round that their quaternions' signs say.
fn along_geodesic(group: Group, from: &Pose, to: &Pose, share: f64) -> Pose {
    let relative = group.between(from, to);
    let (sine, cosine) = (relative.rotation.imag(), relative.rotation.scalar());
    let axis = sine.try_normalize(0.0).unwrap_or_else(Vector::zeros);
    let step = group.log_with(&relative, axis * (2.0 * sine.norm().atan2(cosine)));
    group.compose(from, &group.exp(&(step * share)))
}

const LADDER: &str = "De Casteljau's ladder goes the same share of the way between neighbours, level by level, until one pose is left.";

impl Method {
    /// What the method is and how its curve is made, in two or three plain sentences.
    pub(crate) fn explanation(self) -> String {
        let degree = match self.needs().at_first_key + self.needs().at_every_key + 1 {
            3 => "cubic",
            4 => "quartic",
            _ => "quintic",
        };
        let chart: &str = &if self.is_global() {
            format!(
                "All poses are measured from one origin, by exponential coordinates ξ that are a {degree} from key to key. \
                 ξ runs on through the keys, so a motion that is one such polynomial comes out exactly."
            )
        } else {
            format!(
                "Each segment is its first key times exp ξ, where the coordinates ξ are a {degree} in time. \
                 ξ restarts from zero at each key."
            )
        };
        let sentences = match self {
            Self::Smooth3 => [
                chart,
                "The free velocities are solved so that the acceleration is continuous, except at pinned keys.",
            ],
            Self::Smooth5 => [
                chart,
                "The free velocities and accelerations are solved so that the jerk and its rate are continuous, except at pinned keys.",
            ],
            Self::Hermite5 => [
                chart,
                "Each segment meets the velocity and the acceleration of both its keys.",
            ],
            Self::Poe3Vel | Self::Global3Vel => {
                [chart, "Each segment meets the velocities of both its keys."]
            }
            Self::Poe4Vel | Self::Poe5Vel | Self::Global4Vel | Self::Global5Vel => [
                chart,
                "Each segment meets its keys' velocities, and starts with the higher derivatives that the last one ended with.",
            ],
            Self::Poe3
            | Self::Poe4
            | Self::Poe5
            | Self::Global3
            | Self::Global4
            | Self::Global5 => [
                chart,
                "Each segment starts with the derivatives that the last one ended with, so any error in them grows from key to key.",
            ],
            Self::BezierSpline => [
                "Each segment has four control poses: its two keys, and one along the velocity of each.",
                LADDER,
            ],
            Self::Bezier => [
                "The keys are the control poses of one curve, which meets only the first and the last.",
                LADDER,
            ],
            Self::BezierThrough => [
                "The control poses of one curve are solved so that it meets every key.",
                LADDER,
            ],
            Self::BSpline => [
                "Each pose is a key followed by a share of each of the next three steps.",
                "The shares change smoothly, so the curve passes near the keys rather than through them.",
            ],
            Self::Denoise => [
                "It is the curve with the least sum of its squared distances from the keys and of its own roughness.",
                "The weight between the two is the likeliest for the keys' noise, one for the rotations and one for the positions.",
            ],
            Self::Geodesic => [
                "The body goes from each key to the next at a steady twist.",
                "Its coordinates ξ are straight lines that restart from zero at each key, where the velocity jumps.",
            ],
            Self::Squad => [
                "Each segment blends the geodesic between its keys with one between two control poses, which the neighbouring keys give.",
                "The controls take no account of time, so the velocity jumps at keys that are unevenly timed.",
            ],
            Self::Euler3 => [
                "Each of x, y, z, roll, pitch and yaw is a natural cubic spline of its own.",
                "Near a pitch of 90° a small turn changes roll and yaw greatly, and the body swings wide.",
            ],
        };
        sentences.join(" ")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lie::{Motion, even_times};
    use crate::spline::Keys;

    fn keys(group: Group) -> Keys {
        let pose = |t: f64| {
            Pose::new(
                [t, t.sin(), -t * t].into(),
                [0.2 * t, 0.1 * t.cos(), 0.1].into(),
            )
        };
        let times = [0.0, 1.0, 1.8, 3.0];
        Keys::new(group, times.to_vec(), times.map(pose).to_vec()).unwrap()
    }

    #[track_caller]
    fn assert_same(group: Group, a: &Pose, b: &Pose) {
        let gap = group.difference(a, b);
        assert!(gap.angular.norm() + gap.linear.norm() < 1e-11, "{gap:?}");
    }

    #[test]
    fn coordinates_lead_from_the_last_key_or_from_the_first_to_the_pose() {
        use Method::*;
        for (keys, &method) in Group::ALL
            .iter()
            .flat_map(|&group| Method::ALL.iter().map(move |method| (keys(group), method)))
        {
            let (group, curve) = (keys.group(), keys.curve(method).unwrap());
            let has_none = matches!(
                method,
                BezierSpline | BSpline | Denoise | Bezier | BezierThrough | Squad | Euler3
            );
            assert_eq!(curve.coordinates(0.5).is_none(), has_none, "{method}");
            for time in even_times(0.0..=3.0, 13).filter(|_| !has_none) {
                let key = if method.is_global() {
                    0
                } else {
                    curve.segment_at(time)
                };
                let offset = group.exp(&curve.coordinates(time).unwrap());
                assert_same(
                    group,
                    &group.compose(&keys.poses()[key], &offset),
                    &curve.pose(time),
                );
            }
        }
    }

    #[test]
    fn the_ladder_leads_from_the_controls_to_the_pose() {
        for &group in Group::ALL {
            assert_eq!(
                keys(group).curve(Method::Smooth3).unwrap().ladder(1.0),
                None
            );
            for (method, first) in [
                (Method::Bezier, 0),
                (Method::BezierThrough, 0),
                (Method::BezierSpline, 3),
            ] {
                let curve = keys(group).curve(method).unwrap();
                let ladder = curve.ladder(1.3).unwrap();
                assert_eq!(
                    ladder.iter().map(Vec::len).collect::<Vec<_>>(),
                    [4, 3, 2, 1]
                );
                for (rung, control) in ladder[0].iter().zip(&curve.controls()[first..]) {
                    assert_same(group, rung, control);
                }
                assert_same(group, &ladder[3][0], &curve.pose(1.3));
            }
        }
    }

    #[test]
    fn explanations_are_short_and_say_what_the_coordinates_do() {
        for &method in Method::ALL {
            let text = method.explanation();
            assert!((2..=3).contains(&text.matches('.').count()), "{method}");
            let has_coordinates = keys(Group::SE3)
                .curve(method)
                .unwrap()
                .coordinates(0.0)
                .is_some();
            assert_eq!(text.contains("runs on"), method.is_global(), "{method}");
            assert_eq!(
                text.contains("restart"),
                has_coordinates && !method.is_global(),
                "{method}"
            );
        }
        assert!(Method::Global4Vel.explanation().contains("quartic"));
    }
}
