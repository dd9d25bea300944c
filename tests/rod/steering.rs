//! Finding the tensions that bring the tip to a point.

use std::f64::consts::TAU;

use twistline::lie::{Pose, Vector};
use twistline::rod::{End, Equilibrium, Tendon};

use crate::{clamp, distance, elastica, point, shipped_rod, tip};

fn tensions(shape: &Equilibrium) -> Vec<f64> {
    Vec::from_iter(shape.rod().tendons.iter().map(|tendon| tendon.tension))
}

#[test]
fn a_point_that_some_tensions_reach_is_reached() {
    let mut rod = shipped_rod("tendons");
    let mut shape = rod.solve().unwrap();
    for known in [
        [0.0, 6.0, 0.0, 3.0, 0.0, 0.0],
        [0.0, 0.0, 9.0, 0.0, 4.0, 1.0],
    ] {
        for (tendon, tension) in rod.tendons.iter_mut().zip(known) {
            tendon.tension = tension;
        }
        let target = point(&rod.solve().unwrap(), 1.0);
        shape = shape.steered_to(target);
        let miss = (point(&shape, 1.0) - target).norm();
        assert!(miss < 1e-5, "{miss} with {:?}", tensions(&shape));
        assert!(
            tensions(&shape)
                .iter()
                .all(|tension| (0.0..20.0).contains(tension)),
            "{:?}",
            tensions(&shape)
        );
        assert!(distance(&shape.rod().solve().unwrap(), &shape) < 1e-8);
    }
}

#[test]
fn out_of_reach_no_other_tension_comes_nearer_and_none_pushes() {
    let mut rod = elastica(End::default());
    rod.tendons = vec![Tendon::new([0.02, 0.0], 10.0)];
    let start = rod.solve().unwrap();
    assert_eq!(
        tensions(&start.steered_to(Vector::new(1.0, -0.5, 0.0))),
        [0.0]
    );

    let target = Vector::new(0.9, 0.9, 0.2);
    let least = (point(&start.steered_to(target), 1.0) - target).norm();
    for tension in 0..100 {
        rod.tendons[0].tension = 2.0 * f64::from(tension);
        assert!((point(&rod.solve().unwrap(), 1.0) - target).norm() > least - 1e-5);
    }
}

#[test]
fn opposed_tendons_do_not_strain_towards_a_point_out_of_reach() {
    let mut rod = shipped_rod("tendons");
    rod.tendons.truncate(3);
    // Shortening the rod by all three would bring the tip a hair nearer.
    let shape = rod.solve().unwrap().steered_to(Vector::new(0.0, 0.08, 0.2));
    let before: f64 = rod.tendons.iter().map(|tendon| tendon.tension).sum();
    let after = tensions(&shape);
    assert!(after.iter().sum::<f64>() < before, "{after:?}");
}

#[test]
fn a_clamped_robot_keeps_its_tensions() {
    let mut rod = shipped_rod("tendons");
    let free = rod.solve().unwrap();
    rod.end = clamp(tip(&free));
    let held = rod.solve_from(&free).unwrap();
    assert_eq!(tensions(&held.steered_to(Vector::zeros())), tensions(&free));
}

#[test]
fn no_tendon_is_tightened_beyond_a_full_turn() {
    let mut rod = elastica(End::default());
    rod.tendons = vec![Tendon::new([0.02, 0.0], 330.0)];
    let target = point(&rod.solve().unwrap(), 1.0);
    rod.tendons[0].tension = 300.0;
    let tension = tensions(&rod.solve().unwrap().steered_to(target))[0];
    assert!((tension * 0.02 - TAU).abs() < 1e-9, "{tension}");
}

#[test]
fn a_robot_is_steered_in_world_coordinates_wherever_its_base_is() {
    let mut rod = elastica(End::default());
    rod.base = Pose::new(Vector::new(1.0, 2.0, 3.0), Vector::new(0.3, -0.4, 1.5));
    rod.tendons = vec![Tendon::new([0.02, 0.0], 60.0)];
    let target = tip(&rod.solve().unwrap()).translation.vector;
    rod.tendons[0].tension = 10.0;
    let tension = tensions(&rod.solve().unwrap().steered_to(target))[0];
    assert!((tension - 60.0).abs() < 1e-3, "{tension}");
}
