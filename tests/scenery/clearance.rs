//! Distances against brute force and closed forms.

use proptest::prelude::*;
use twistline::lie::{Vector, even_times};
use twistline::scenery::{Clearance, Scenery};

use crate::support::{any_vector, seeded};
use crate::{SPLAT_FIELDS, parse, ply_header};

/// The square of side 2 about the origin, in the plane x = 0, as `2 * side²` triangles.
fn wall(side: usize) -> Scenery {
    let along = |step: usize| 2.0 * step as f64 / side as f64 - 1.0;
    let mut text = String::new();
    for (y, z) in (0..side * side).map(|cell| (cell / side, cell % side)) {
        for (y, z) in [(y, z), (y + 1, z), (y + 1, z + 1), (y, z + 1)] {
            text += &format!("v 0 {} {}\n", along(y), along(z));
        }
        text += "f -4 -3 -2 -1\n";
    }
    parse("wall.obj", text).unwrap()
}

fn measure(scenery: &Scenery, path: impl Fn(f64) -> Vector) -> Clearance {
    let times: Vec<f64> = even_times(0.0..=1.0, 8).collect();
    Clearance::of(&times, path, |point| scenery.nearest(point)).unwrap()
}

#[test]
fn a_thin_wall_between_two_samples_is_hit() {
    let least = measure(&wall(1), |t| Vector::new(10.0 * t - 3.77, 0.3, 0.1)).least;
    assert_eq!(least.distance, 0.0);
    assert!((least.time - 0.377).abs() < 1e-6, "{least:?}");
}

#[test]
fn the_narrowest_gap_is_found_between_the_samples() {
    let path = |t: f64| Vector::new(10.0 * t - 3.77, 0.3, 1.05);
    let Clearance {
        least, is_resolved, ..
    } = measure(&wall(4), path);
    assert!(
        is_resolved && (least.distance - 0.05).abs() < 1e-9,
        "{least:?}"
    );
    assert!((least.to - Vector::new(0.0, 0.3, 1.0)).norm() < 1e-6);
}

#[test]
fn a_path_that_skims_a_wall_all_the_way_says_that_it_is_unresolved() {
    let times = [0.0, 1.0];
    let skimming = |t| Vector::new(1e-6, t, 0.0);
    let clearance = Clearance::of(&times, skimming, |at| Some(Vector::new(0.0, at.y, at.z)));
    assert!(!clearance.unwrap().is_resolved);
}

#[test]
fn a_narrower_gap_is_found_far_from_the_narrowest_sample() {
    let posts = [Vector::new(0.0, 0.01, 0.0), Vector::new(3.4, 0.005, 0.0)];
    let nearest = |at: Vector| {
        posts
            .into_iter()
            .min_by(|a, b| (a - at).norm().total_cmp(&(b - at).norm()))
    };
    let times = [0.0, 1.0, 2.0, 3.0, 4.0];
    let least = Clearance::of(&times, |t| Vector::x() * t, nearest)
        .unwrap()
        .least;
    assert!((least.distance - 0.005).abs() < 1e-9, "{least:?}");
}

#[test]
fn faint_splats_are_no_obstacle() {
    let rows = "1 0 0 0 0 0 -4 0 0 0 1 0 0 0\n5 0 0 0 0 0 4 0 0 0 1 0 0 0\n";
    let splats = parse(
        "a.ply",
        ply_header("ascii", 2, "float", SPLAT_FIELDS) + rows,
    )
    .unwrap();
    assert_eq!(splats.nearest(Vector::zeros()), Some(Vector::x() * 5.0));
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_nearest_place_on_a_wall_is_the_point_clamped_to_it(point in any_vector(2.0)) {
        let expected = Vector::new(0.0, point.y.clamp(-1.0, 1.0), point.z.clamp(-1.0, 1.0));
        prop_assert!((wall(8).nearest(point).unwrap() - expected).norm() < 1e-7);
    }

    #[test]
    fn the_nearest_point_of_a_cloud_is_that_of_brute_force(
        cloud in prop::collection::vec(any_vector(5.0), 1..400),
        point in any_vector(7.0),
    ) {
        let rows: String = cloud.iter().map(|at| format!("{} {} {}\n", at.x, at.y, at.z)).collect();
        let scenery = parse("a.ply", ply_header("ascii", cloud.len(), "double", "x y z") + &rows).unwrap();
        let least = cloud.iter().map(|at| (at - point).norm()).fold(f64::MAX, f64::min);
        prop_assert!(((scenery.nearest(point).unwrap() - point).norm() - least).abs() < 1e-6);
    }
}
