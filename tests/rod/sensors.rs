//! The study of a rod's sensors, where its figures have a closed form.

use twistline::Progress;
use twistline::analysis::{Draws, SensorStudy};
use twistline::scene::Document;
use twistline::spline::Method;

/// An arc of curvature 3, with a noisy sensor at each end.
fn arc() -> Document {
    let scene = "Scene(version: 1, keys_from_reference: 2, noise: (position: 0.001, rotation_degrees: 1),
        strain_noise: (curvature_degrees: 10), reference: Rod(length: 0.3, section: Circle(radius: 0.005),
        stiffness: (angular: (1, 1, 1), linear: (1e9, 1e9, 1e9)), end: TipLoad(moment: (0, 0, 3), force: (0, 0, 0))))";
    Document::new(scene.parse().unwrap())
}

#[test]
fn at_a_sensor_the_bands_are_the_quantiles_of_its_noise() {
    /// Of the length of three standard normal numbers, at 10%, 50% and 90%.
    const QUANTILES: [f64; 3] = [0.7644, 1.5382, 2.5003];
    let document = arc();
    let study = SensorStudy::of(&document, Draws::default().with_count(2000)).unwrap();
    let found = study
        .on_own_sensors(&[Method::Poe3Vel], &Progress::default())
        .unwrap();
    let first = found[0].trials[0].along[0];
    for (band, noise) in [
        (first.position, 1e-3),
        (first.rotation, 1f64.to_radians()),
        (first.curvature, 10f64.to_radians()),
    ] {
        for (error, quantile) in [band.low, band.median, band.high]
            .into_iter()
            .zip(QUANTILES)
        {
            assert!(
                (error / noise - quantile).abs() < 0.06,
                "{band:?} for {noise}"
            );
        }
    }
}

#[test]
fn the_true_curvature_of_an_arc_is_its_own() {
    let document = arc();
    let study = SensorStudy::of(&document, Draws::default()).unwrap();
    assert!((study.true_curvature().unwrap() - 3.0).abs() < 1e-9);
}
