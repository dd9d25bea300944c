//! The field of view between keys.

use proptest::prelude::*;
use twistline::lie::{Group, Pose};
use twistline::scene::{Document, Scene};
use twistline::spline::{FieldOfView, Key, Keys};

use crate::support::seeded;

/// A key's own field of view, and the time to the next.
type Step = (Option<f64>, f64);

fn keys(steps: &[Step], is_closed: bool) -> Keys {
    let mut time = 0.0;
    let key = |&(fov, step): &Step| {
        let mut key = Key::new(time, Pose::identity());
        (key.fov_degrees, time) = (fov, time + step);
        key
    };
    let open = Keys::from_keys(Group::SE3, &Vec::from_iter(steps.iter().map(key))).unwrap();
    if is_closed {
        open.closed(time).unwrap()
    } else {
        open
    }
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn it_meets_the_keys_smoothly_and_never_overshoots(
        steps in prop::collection::vec((prop::option::of(1.0..179.0), 0.05..5.0), 2..8),
        is_closed: bool,
    ) {
        let keys = keys(&steps, is_closed);
        let zoom = FieldOfView::of(&keys, 50.0);
        let (start, end) = keys.span().into_inner();
        let count = steps.len();
        for key in 0..count - usize::from(!is_closed) {
            let (from, to) = (steps[key].0.unwrap_or(50.0), steps[(key + 1) % count].0.unwrap_or(50.0));
            let (time, duration) = (keys.times()[key], steps[key].1);
            let values: Vec<_> = (0..=40).map(|part| zoom.at(time + duration * f64::from(part) / 40.0)).collect();
            prop_assert!(values[0] == from && (values[40] - to).abs() < 1e-9);
            prop_assert!(values.windows(2).all(|pair| (pair[1] - pair[0]) * (to - from).signum() >= -1e-12));
            if key > 0 || is_closed {
                let (step, arrival) = (1e-7, if key == 0 { end } else { time });
                let (before, after) = (from - zoom.at(arrival - step), zoom.at(time + step) - from);
                prop_assert!((before - after).abs() / step < 0.05, "a kink at key {key}");
            }
        }
        prop_assert_eq!(zoom.at(start - 1.0), zoom.at(start));
    }
}

#[test]
fn a_scene_keeps_its_lens_and_refuses_an_impossible_one() {
    let text = |lens: &str, key: &str| {
        format!("Scene(version: 1, lens: ({lens}), keyframes: [(time: 0), (time: 2, {key})])")
    };
    let lens = "fov_degrees: 60, size: (640, 480), projection: Fisheye, crop: (centre: (1, 2, 3), size: (4, 5, 6))";
    let scene: Scene = text(lens, "fov_degrees: 20").parse().unwrap();
    assert_eq!(scene.to_ron().parse::<Scene>().unwrap(), scene);
    let document = Document::new(scene);
    assert_eq!(
        (document.lens().size, document.field_of_view().at(1.0)),
        ([640, 480], 40.0)
    );

    for (lens, key, cause) in [
        ("fov_degrees: 180", "", "between 0° and 180°"),
        ("size: (0, 10)", "", "one pixel"),
        ("", "fov_degrees: 0", "field of view of key 2"),
    ] {
        let message = text(lens, key).parse::<Scene>().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn its_slopes_are_those_of_fritsch_and_butland() {
    let steps = [(Some(10.0), 1.0), (Some(20.0), 2.0), (Some(60.0), 1.0)];
    let zoom = FieldOfView::of(&keys(&steps, false), 50.0);
    // The chords rise by 10 and 20 a second, and weigh 5 and 4 in the harmonic mean.
    let slope = 9.0 / (5.0 / 10.0 + 4.0 / 20.0);
    assert!((zoom.at(0.5) - (15.0 + (10.0 - slope) / 8.0)).abs() < 1e-12);
    assert!((zoom.at(2.0) - (40.0 + (slope - 20.0) / 4.0)).abs() < 1e-12);
}

#[test]
fn a_usual_value_that_is_no_number_spoils_only_its_own_keys() {
    let steps = [(None, 1.0), (None, 1.0), (Some(40.0), 1.0)];
    let zoom = FieldOfView::of(&keys(&steps, false), f64::NAN);
    assert!(zoom.at(0.5).is_nan() && zoom.at(2.0) == 40.0);
}
