//! Points and splats. There are millions, so they are kept in single precision, relative to an origin among them.

use bytemuck::{Pod, Zeroable};
use nalgebra::Matrix3;

use crate::lie::{Rotation, Vector};

/// The origin is the median of so many first points, which a stray one among them does not move.
const VOTERS: usize = 63;

/// The origin is a multiple of this many metres, so that it is zero for all but survey coordinates.
const ORIGIN_STEP: f64 = 1024.0;

/// Beyond this many metres from the origin, squares of coordinates would overflow single precision.
const FURTHEST: f64 = 1e18;

/// A splat with less opacity, out of 255, is haze and no obstacle.
const SOLID_OPACITY: u8 = 26;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Point {
    pub position: [f32; 3],
    /// In sRGB, with the opacity last. A point that has no colour has no opacity.
    pub colour: [u8; 4],
}

impl Point {
    pub const NO_COLOUR: [u8; 4] = [0; 4];

    #[inline]
    pub fn place(&self) -> Vector {
        let [x, y, z] = self.position;
        Vector::new(x.into(), y.into(), z.into())
    }
}

/// A Gaussian blob.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Splat {
    pub centre: Point,
    /// xx, xy, xz, yy, yz and zz.
    pub covariance: [f32; 6],
}

impl Splat {
    /// The covariance of a blob with these standard deviations along its own axes, if it is finite.
    pub fn covariance_of(rotation: Rotation, deviations: Vector) -> Option<[f32; 6]> {
        let axes = rotation.to_rotation_matrix() * Matrix3::from_diagonal(&deviations);
        let full = axes * axes.transpose();
        let upper = [full.m11, full.m12, full.m13, full.m22, full.m23, full.m33];
        Some(upper.map(|entry| entry as f32))
            .filter(|upper| upper.iter().all(|entry| entry.is_finite()))
    }

    pub fn is_solid(&self) -> bool {
        self.centre.colour[3] >= SOLID_OPACITY
    }

    /// The sum of its variances, which none along any direction exceeds.
    #[cfg(any(test, feature = "app"))]
    pub fn spread(&self) -> f32 {
        self.covariance[0] + self.covariance[3] + self.covariance[5]
    }
}

/// A round place near the median of `positions`.
pub(super) fn origin_among(positions: impl Iterator<Item = Vector>) -> Vector {
    let voters: Vec<_> = positions.take(VOTERS).collect();
    Vector::from_fn(|axis, _| {
        let mut values: Vec<f64> = voters.iter().map(|voter| voter[axis]).collect();
        values.sort_by(f64::total_cmp);
        let median = values.get(values.len() / 2).copied().unwrap_or(0.0);
        (median / ORIGIN_STEP).round() * ORIGIN_STEP
    })
}

/// Takes points as a file gives them, and chooses their origin.
#[derive(Default)]
pub(crate) struct Collector {
    pub points: Vec<Point>,
    /// How many had no finite position.
    pub skipped: usize,
    origin: Option<Vector>,
    /// The positions of the points, until the origin is chosen.
    waiting: Vec<Vector>,
}

impl Collector {
    /// Tells whether the point was kept.
    #[inline]
    pub fn push(&mut self, [x, y, z]: [f64; 3], colour: [u8; 4]) -> bool {
        if !(x.abs() < FURTHEST && y.abs() < FURTHEST && z.abs() < FURTHEST) {
            self.skipped += 1;
            return false;
        }
        let given = Vector::new(x, y, z);
        let position = relative(given, self.origin.unwrap_or(given));
        self.points.push(Point { position, colour });
        if self.origin.is_none() {
            self.waiting.push(given);
            if self.waiting.len() == VOTERS {
                self.settle();
            }
        }
        true
    }

    /// The origin, to which all points are relative from now on.
    pub fn settle(&mut self) -> Vector {
        let origin = *self
            .origin
            .get_or_insert_with(|| origin_among(self.waiting.iter().copied()));
        for (point, given) in self.points.iter_mut().zip(self.waiting.drain(..)) {
            point.position = relative(given, origin);
        }
        origin
    }
}

#[inline]
pub(super) fn relative(position: Vector, origin: Vector) -> [f32; 3] {
    let offset = position - origin;
    [offset.x as f32, offset.y as f32, offset.z as f32]
}
