//! The camera's geometry, in double precision.

use bevy_egui::egui::{Pos2, Rect, Vec2, vec2};
use nalgebra::Matrix3;

use crate::app::extent::Extent;
use crate::lie::{Pose, Rotation, Vector};
use crate::scene::view::Viewpoint;

/// The tangents of half the vertical fields of view: a long lens for editing, a wider one for the moving body.
const ORBIT_TANGENT: f64 = 0.28;
const BODY_TANGENT: f64 = 0.466;

/// The nearest depth that is drawn, as a share of the depth of what is looked at.
const NEAR: f64 = 1e-3;

/// A point this many points off the middle of the pane is nowhere.
const FAR_OFF: f64 = 1e5;

/// A line of sight whose cosine with a plane's normal is less grazes that plane.
const GRAZING: f64 = 0.02;

/// A grid square is the largest power of ten within this share of the camera's distance.
const GRID_SHARE: f64 = 0.16;

const ORBIT_DEGREES_PER_POINT: f64 = 0.35;

/// How near the camera can come to its target and how far it can go, in metres.
const DISTANCES: std::ops::RangeInclusive<f64> = 1e-6..=1e9;

/// In choosing a side to look from: the degrees between the sides that are tried, and the share of a side's
/// merit that each radian of turning to it costs.
const SIDE_STEP: f64 = 15.0;
const TURNING_COST: f64 = 0.12;

/// A line of sight.
pub struct Ray {
    /// Where it crosses the depth of what is looked at.
    pub point: Vector,
    pub direction: Vector,
}

/// How a pane sees the world. The eye looks along its −z axis, with y up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    pub world_from_eye: Pose,
    pub rect: Rect,
    pub tangent: f64,
    /// The depth of what is looked at.
    pub focus: f64,
    /// All depths are drawn at the size of the focus.
    pub orthographic: bool,
}

impl Lens {
    pub fn orbiting(viewpoint: &Viewpoint, rect: Rect) -> Self {
        let rotation = orientation(viewpoint);
        let eye = viewpoint.target + rotation * Vector::z() * viewpoint.distance;
        Self {
            world_from_eye: Pose::from_parts(eye.into(), rotation),
            rect,
            tangent: ORBIT_TANGENT,
            focus: viewpoint.distance,
            orthographic: viewpoint.orthographic,
        }
    }

    pub fn at(world_from_eye: Pose, rect: Rect, focus: f64) -> Self {
        Self {
            world_from_eye,
            rect,
            tangent: BODY_TANGENT,
            focus,
            orthographic: false,
        }
    }

    /// The nearest depth that is drawn.
    pub fn near(&self) -> f64 {
        NEAR * self.focus
    }

    /// The unit vector from the scene towards the eye.
    pub fn backwards(&self) -> Vector {
        self.world_from_eye.rotation * Vector::z()
    }

    fn in_eye_axes(&self, point: Vector) -> Vector {
        self.world_from_eye
            .inverse_transform_point(&point.into())
            .coords
    }

    fn point_size_at_depth(&self, depth: f64) -> f64 {
        2.0 * self.tangent * if self.orthographic { self.focus } else { depth }
            / f64::from(self.rect.height())
    }

    /// The metres that one point of the screen covers at `point`.
    pub fn point_size(&self, point: Vector) -> f64 {
        self.point_size_at_depth((-self.in_eye_axes(point).z).max(self.near()))
    }

    /// Where `point` is on the screen, unless it is behind the eye or absurdly far to the side.
    pub fn project(&self, point: Vector) -> Option<Pos2> {
        let seen = self.in_eye_axes(point);
        let offset = seen.xy() / self.point_size_at_depth(-seen.z);
        let visible = (self.orthographic || -seen.z > self.near()) && offset.norm() < FAR_OFF;
        visible.then(|| self.rect.center() + vec2(offset.x as f32, -offset.y as f32))
    }

    /// Whether `point` is in the picture.
    pub fn sees(&self, point: Vector) -> bool {
        self.project(point).is_some_and(|at| self.rect.contains(at))
    }

    /// How a world direction lies on the screen; shorter the more it points at the eye.
    pub fn flatten(&self, direction: Vector) -> Vec2 {
        let seen = self.world_from_eye.rotation.inverse() * direction;
        vec2(seen.x as f32, -seen.y as f32)
    }

    /// The world vector, square to the view, that covers `offset` on the screen at the depth of `point`.
    pub fn unflatten(&self, offset: Vec2, point: Vector) -> Vector {
        self.world_from_eye.rotation
            * Vector::new(offset.x.into(), (-offset.y).into(), 0.0)
            * self.point_size(point)
    }

    /// The line of sight through `pointer`.
    pub fn ray(&self, pointer: Pos2) -> Ray {
        let eye = self.world_from_eye.translation.vector;
        let centre = eye - self.backwards() * self.focus;
        let point = centre + self.unflatten(pointer - self.rect.center(), centre);
        Ray {
            point,
            direction: if self.orthographic {
                -self.backwards()
            } else {
                (point - eye).normalize()
            },
        }
    }

    /// Where the line of sight through `pointer` meets a plane, unless it grazes it or meets it behind the eye.
    pub fn hit_plane(&self, pointer: Pos2, on_plane: Vector, normal: Vector) -> Option<Vector> {
        let Ray { point, direction } = self.ray(pointer);
        let hit = point + direction * ((on_plane - point).dot(&normal) / direction.dot(&normal));
        (direction.dot(&normal).abs() > GRAZING && self.project(hit).is_some()).then_some(hit)
    }
}

fn orientation(viewpoint: &Viewpoint) -> Rotation {
    Rotation::from_euler_angles(
        (90.0 - viewpoint.elevation_degrees).to_radians(),
        0.0,
        (viewpoint.azimuth_degrees + 90.0).to_radians(),
    )
}

/// The side of a grid square, a power of ten, for a camera this far from its target.
pub fn grid_spacing(distance: f64) -> f64 {
    10f64.powf((GRID_SHARE * distance).log10().floor())
}

pub fn orbit(viewpoint: &mut Viewpoint, drag: Vec2) {
    viewpoint.azimuth_degrees =
        (viewpoint.azimuth_degrees - ORBIT_DEGREES_PER_POINT * f64::from(drag.x)) % 360.0;
    viewpoint.elevation_degrees = (viewpoint.elevation_degrees
        + ORBIT_DEGREES_PER_POINT * f64::from(drag.y))
    .clamp(-90.0, 90.0);
}

/// Moves the eye towards `point`, which stays where it is on the screen.
pub fn zoom(viewpoint: &mut Viewpoint, point: Vector, factor: f64) {
    let distance = (viewpoint.distance * factor).clamp(*DISTANCES.start(), *DISTANCES.end());
    viewpoint.target = point + (viewpoint.target - point) * (distance / viewpoint.distance);
    viewpoint.distance = distance;
}

/// Turns the eye to the side from which `points` spread most widely. Of sides that are alike, it keeps the nearest.
pub fn face_spread(viewpoint: &mut Viewpoint, points: &[Vector]) {
    let mean = points.iter().sum::<Vector>() / points.len() as f64;
    let spread: Matrix3<f64> = points
        .iter()
        .map(|point| (point - mean) * (point - mean).transpose())
        .sum();
    let merit = |candidate: &Viewpoint| {
        let axes = orientation(candidate).to_rotation_matrix();
        let seen = axes.transpose() * spread * axes;
        let area = (seen.m11 * seen.m22 - seen.m12 * seen.m21).max(0.0).sqrt();
        let turned = orientation(candidate).angle_to(&orientation(viewpoint));
        (2.0 * area + seen.m11) * (1.0 - TURNING_COST * turned)
    };
    let half_round = (180.0 / SIDE_STEP) as i32;
    let sides = (-half_round..half_round).flat_map(|step| {
        [0.0, SIDE_STEP].map(|rise| Viewpoint {
            azimuth_degrees: viewpoint.azimuth_degrees + SIDE_STEP * f64::from(step),
            elevation_degrees: viewpoint.elevation_degrees + rise,
            ..*viewpoint
        })
    });
    *viewpoint = sides.fold(*viewpoint, |best, side| {
        if merit(&side) > merit(&best) {
            side
        } else {
            best
        }
    });
}

/// Moves the eye, without turning it, until `ball` fills `rect`.
pub fn frame_ball(viewpoint: &mut Viewpoint, rect: Rect, ball: Extent) {
    let aspect = f64::from(rect.aspect_ratio());
    (viewpoint.target, viewpoint.distance) =
        (ball.centre, ball.radius / (ORBIT_TANGENT * aspect.min(1.0)));
}

/// Moves the eye, without turning it, until `points` reach across the share `fill` of `rect`, and of its upper half the share
/// `top_fill`.
pub fn frame(
    viewpoint: &mut Viewpoint,
    rect: Rect,
    [fill, top_fill]: [f64; 2],
    points: &[Vector],
    scene_radius: f64,
) {
    let (rotation, aspect) = (orientation(viewpoint), f64::from(rect.aspect_ratio()));
    let seen = || points.iter().map(|point| rotation.inverse() * point);
    let Some(Extent { centre, .. }) = Extent::around(seen(), 0.0) else {
        return;
    };
    // Each side of the view is a plane, pushed in until it touches a point. The eye is where opposite ones meet.
    let reach = |axis: usize, side: f64, slope: f64| {
        seen()
            .map(|point| point - centre)
            .map(|point| side * point[axis] + slope * point.z)
            .fold(f64::MIN, f64::max)
    };
    let [sideways, down, up] = [fill * aspect, fill, top_fill].map(|share| share * ORBIT_TANGENT);
    let (left, right) = (reach(0, -1.0, sideways), reach(0, 1.0, sideways));
    let (low, high) = (reach(1, -1.0, down), reach(1, 1.0, up));
    let distance = (0.5 * (left + right) / sideways)
        .max((low + high) / (down + up))
        .max(0.5 * scene_radius);
    let shift = 0.5 * Vector::new(right - left, high - low + (down - up) * distance, 0.0);
    (viewpoint.target, viewpoint.distance) = (rotation * (centre + shift), distance);
}
