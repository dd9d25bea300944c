//! What a line of sight meets first.

use nalgebra::{Matrix2, Matrix2x3, Matrix3, Similarity3};
use rayon::prelude::*;

use super::cloud::{Point, Splat};
use super::indexed::{Content, Scenery};
use super::tree::Bounds;
use crate::lie::Vector;

/// A point is met within the first of these many pixels in which there is one.
const REACHES: [f64; 2] = [3.0, 10.0];

/// Triangles overlap by this share, so that no line slips between two.
const OVERLAP: f64 = 1e-9;

/// A splat adds nothing beyond this many standard deviations.
const SPLAT_REACH: f64 = 3.0;

/// Splats are met where they have hidden this share of what is behind them.
const OPAQUE: f64 = 0.5;

/// A ray as wide as a pixel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sightline {
    pub start: Vector,
    /// A unit vector.
    pub direction: Vector,
    /// At the start.
    pub width: f64,
    /// What the width gains with each unit of depth.
    pub widening: f64,
}

impl Sightline {
    /// The same line in the coordinates that `placement` maps from.
    pub fn within(self, placement: &Similarity3<f64>) -> Self {
        Self {
            start: placement.inverse_transform_point(&self.start.into()).coords,
            direction: placement.isometry.rotation.inverse() * self.direction,
            width: self.width / placement.scaling(),
            ..self
        }
    }

    pub fn depth_of(&self, point: Vector) -> f64 {
        (point - self.start).dot(&self.direction)
    }

    fn at(&self, depth: f64) -> Vector {
        self.start + self.direction * depth
    }

    fn width_at(&self, depth: f64) -> f64 {
        self.width + self.widening * depth
    }

    /// No more than the depth of anything in `bounds` within so many `pixels` of the line.
    fn entry(&self, bounds: &Bounds, pixels: f64) -> f64 {
        let [low, high] = [bounds.low, bounds.high].map(|at| Vector::from(at.map(f64::from)));
        let (centre, radius) = (low.lerp(&high, 0.5), 0.5 * (high - low).norm());
        let depth = self.depth_of(centre);
        let reach = radius + pixels * self.width_at(depth + radius);
        if depth + radius >= 0.0 && (centre - self.at(depth)).norm() <= reach {
            depth - radius
        } else {
            f64::INFINITY
        }
    }
}

impl Scenery {
    /// The place on it that is seen along `line`.
    pub(crate) fn hit(&self, line: Sightline) -> Option<Vector> {
        let line = &Sightline {
            start: line.start - self.origin,
            ..line
        };
        let hit = match &self.content {
            Content::Mesh(_) => self.hit_triangles(line),
            Content::Points(points) => REACHES
                .iter()
                .find_map(|&pixels| self.hit_points(points, line, pixels)),
            Content::Splats(splats) => hit_splats(splats, line),
        };
        Some(self.origin + hit?)
    }

    fn hit_triangles(&self, line: &Sightline) -> Option<Vector> {
        let depth = |index: usize| {
            let triangle = &self.triangles[index];
            let normal = triangle.normal();
            let height = (triangle.corners()[0] - line.start).dot(&normal);
            let depth = height / line.direction.dot(&normal);
            if depth >= 0.0 && triangle.covers(line.at(depth), OVERLAP) {
                depth
            } else {
                f64::INFINITY
            }
        };
        let first = self.tree.cheapest(|bounds| line.entry(bounds, 1.0), depth);
        first.map(|index| line.at(depth(index)))
    }

    fn hit_points(&self, points: &[Point], line: &Sightline, pixels: f64) -> Option<Vector> {
        let depth = |index: usize| {
            let place = points[index].place();
            let depth = line.depth_of(place);
            if depth >= 0.0 && (place - line.at(depth)).norm() <= pixels * line.width_at(depth) {
                depth
            } else {
                f64::INFINITY
            }
        };
        let first = self
            .tree
            .cheapest(|bounds| line.entry(bounds, pixels), depth);
        first.map(|index| points[index].place())
    }
}

/// A splat, as a line of sight passes it.
struct Veil {
    depth: f64,
    opacity: f64,
}

/// The tree knows only the splats' centres, and a wall can be one wide splat, so all are tried.
fn hit_splats(splats: &[Splat], line: &Sightline) -> Option<Vector> {
    let across = Vector::ith(line.direction.iamin(), 1.0)
        .cross(&line.direction)
        .normalize();
    let flatten = Matrix2x3::from_rows(&[
        across.transpose(),
        line.direction.cross(&across).transpose(),
    ]);
    let veil = |splat: &Splat| {
        let place = splat.centre.place();
        let (depth, offset) = (line.depth_of(place), flatten * (place - line.start));
        let blur = line.width_at(depth).powi(2);
        let reach = SPLAT_REACH.powi(2) * (f64::from(splat.spread()) + blur);
        if depth < 0.0 || offset.norm_squared() > reach {
            return None;
        }
        let [xx, xy, xz, yy, yz, zz] = splat.covariance.map(f64::from);
        let covariance = Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, zz);
        let seen = flatten * covariance * flatten.transpose() + Matrix2::identity() * blur;
        let falloff = (-0.5 * offset.dot(&(seen.try_inverse()? * offset))).exp();
        let opacity = f64::from(splat.centre.colour[3]) / 255.0 * falloff.min(1.0);
        Some(Veil { depth, opacity })
    };
    let mut veils: Vec<Veil> = splats.par_iter().filter_map(veil).collect();
    veils.sort_by(|a, b| a.depth.total_cmp(&b.depth));
    let mut showing = 1.0;
    let last = veils.iter().find(|veil| {
        showing *= 1.0 - veil.opacity;
        showing <= 1.0 - OPAQUE
    });
    last.map(|veil| line.at(veil.depth))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lie::Rotation;
    use crate::scenery::Mesh;

    /// Along x from (0, `y`, 0). A pixel is a hundredth of the depth wide.
    fn along_x(y: f64) -> Sightline {
        Sightline {
            start: Vector::y() * y,
            direction: Vector::x(),
            width: 0.0,
            widening: 0.01,
        }
    }

    fn point(x: f32, y: f32, opacity: u8) -> Point {
        Point {
            position: [x, y, 0.0],
            colour: [0, 0, 0, opacity],
        }
    }

    #[test]
    fn the_first_triangle_ahead_is_met_where_the_line_crosses_it() {
        // Each lies in a plane x = depth + y.
        let corners = |depth: f64| {
            [[-1.0, -1.0], [1.0, -1.0], [0.0, 1.0]].map(|[y, z]| Vector::new(depth + y, y, z))
        };
        let scenery = Scenery::of_mesh(Mesh {
            positions: [5.0, -2.0, 3.0].into_iter().flat_map(corners).collect(),
            triangles: vec![[0, 1, 2], [3, 4, 5], [6, 7, 8]],
            ..Mesh::default()
        });
        assert_eq!(
            scenery.hit(along_x(0.25)),
            Some(Vector::new(3.25, 0.25, 0.0))
        );
        assert_eq!(scenery.hit(along_x(0.51)), None);
    }

    #[test]
    fn a_point_within_three_pixels_wins_over_a_nearer_one_within_ten() {
        let depth = |points: &[[f32; 2]]| {
            let points = points.iter().map(|&[x, y]| point(x, y, 0)).collect();
            let scenery = Scenery::new(Vector::zeros(), Content::Points(points));
            scenery.hit(along_x(0.0)).map(|hit| hit.x)
        };
        assert_eq!(
            depth(&[[-1.0, 0.0], [1.0, 0.05], [10.0, 0.299]]),
            Some(10.0)
        );
        assert_eq!(depth(&[[1.0, 0.05], [10.0, 0.301]]), Some(1.0));
        assert_eq!(depth(&[[1.0, 0.0999]]), Some(1.0));
        assert_eq!(depth(&[[1.0, 0.1001]]), None);
    }

    #[test]
    fn splats_are_met_where_they_have_hidden_half() {
        let depth = |y: f64, centres: &[Point]| {
            let covariance =
                Splat::covariance_of(Rotation::identity(), Vector::new(0.1, 0.4, 0.2)).unwrap();
            let splats = centres
                .iter()
                .map(|&centre| Splat { centre, covariance })
                .collect();
            let scenery = Scenery::new(Vector::zeros(), Content::Splats(splats));
            scenery.hit(along_x(y)).map(|hit| hit.x)
        };
        // Each lets 80% through, so three leave just over half.
        assert_eq!(
            depth(
                0.0,
                &[5.0, 1.0, 4.0, -1.0, 3.0, 2.0].map(|x| point(x, 0.0, 51))
            ),
            Some(4.0)
        );

        // At this depth a pixel is 0.3 wide, which widens the 0.4 to 0.5.
        let (solid, half_width) = ([point(30.0, 0.0, 255)], 0.5 * 4f64.ln().sqrt());
        assert_eq!(depth(0.999 * half_width, &solid), Some(30.0));
        assert_eq!(depth(1.001 * half_width, &solid), None);
    }

    #[test]
    fn a_line_keeps_its_places_and_its_width_within_a_placement() {
        let placement =
            Similarity3::new(Vector::new(1.0, 2.0, 3.0), Vector::new(0.3, -0.2, 0.9), 4.0);
        let line = Sightline {
            width: 0.2,
            ..along_x(1.0)
        };
        let own = line.within(&placement);
        assert!(
            (placement.transform_point(&own.at(2.0).into()).coords - line.at(8.0)).norm() < 1e-12
        );
        assert!((4.0 * own.width_at(2.0) - line.width_at(8.0)).abs() < 1e-12);
    }
}
