//! Removing a recording's noise.

use super::*;
use crate::app::playback::Playback;
use crate::app::plots::Plots;
use crate::spline::Denoising;

fn denoising(editor: &Harness) -> &Denoising {
    editor.active_motion().path().denoising().unwrap()
}

#[test]
fn one_button_removes_the_noise_of_all_poses_and_shows_what_went() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    assert!(!editor.shows("Remove the noise"));
    let path = folder.path().join("outlier.txt");
    let noisy = include_str!("../../../tests/reference/noise/noisy.txt");
    std::fs::write(&path, noisy.replace("\n5 -0.1109", "\n5 -0.0109")).unwrap();
    drop_file(&mut editor, &path);
    editor.click_text("Import");
    let thinned = editor.keys().len();
    let tabs = |editor: &Harness| ["Jerk", "Table", "Key table"].map(|name| editor.find(name));
    let places = tabs(&editor);

    for _ in 0..2 {
        editor.click_text("Remove the noise");
        editor.wait_for_jobs();
        assert_eq!(
            (editor.keys().len(), &denoising(&editor).outliers[..]),
            (1000, &[500][..])
        );
        assert!(editor.shows("Residuals") && !editor.shows("Remove the noise"));
        assert_eq!(tabs(&editor), places);
        let millimetres = &editor.get::<Plots>().figure.panels[1].series[0].points;
        let largest = millimetres
            .iter()
            .fold(0.0, |most, [_, value]| value.abs().max(most));
        assert!((2.0..5.0).contains(&largest), "{largest}");

        assert!(editor.shows("RMS without the outliers: x 0.9"));
        let listed = editor
            .texts()
            .into_iter()
            .find(|(text, _)| text.starts_with("5 s: "));
        let (text, place) = listed.unwrap();
        let off: f64 = text.split(' ').nth(2).unwrap().parse().unwrap();
        assert!(
            (off - 100.0).abs() < 3.0 && text.contains(" mm and "),
            "{text}"
        );
        editor.click(place.center().into());
        assert_eq!(editor.get::<Playback>().time, 5.0);
        editor.app.world_mut().resource_mut::<Playback>().go_to(1.0);
        editor.click_text("Next");
        assert_eq!(editor.get::<Playback>().time, 5.0);
        editor.ctrl(egui::Key::Z);
        editor.wait_for_jobs();
        assert_eq!(editor.keys().len(), thinned);
        assert!(editor.shows("Position error"));
    }

    editor.click_text("Remove the noise");
    editor.wait_for_jobs();
    let label = editor.find("Smoothing");
    editor.drag(offset(label, 86.0, 0.0), offset(label, 120.0, 0.0));
    editor.wait_for_jobs();
    assert!(editor.scene().noise.smoothing > 1.0);
    editor.click_text("I know the noise");
    editor.wait_for_jobs();
    assert_eq!(
        editor.scene().noise.position,
        denoising(&editor).position_noise
    );
}

#[test]
fn one_button_smooths_a_localisers_corrections_away() {
    // At 30 Hz, a correction of up to 3 cm is spread over three poses in every fifteen.
    let rows = (0..600).scan(Vector::zeros(), |offset, index| {
        let lap = f64::from(index / 15);
        let correction = Vector::new(1.3, 2.9, 4.7).map(|pace| 0.01 * (pace * lap * lap).sin());
        *offset += correction * f64::from(index % 15 < 3);
        let time = f64::from(index) / 30.0;
        Some(format!(
            "{time},{},{},{}\n",
            0.5 * time + offset.x,
            offset.y,
            offset.z
        ))
    });
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), welcome());
    let path = folder.path().join("drive.csv");
    std::fs::write(&path, "t,x,y,z\n".to_owned() + &String::from_iter(rows)).unwrap();
    drop_file(&mut editor, &path);
    editor.click_text("Import");
    editor.click_text("Remove the noise");
    editor.wait_for_jobs();

    for _ in 0..2 {
        assert!(denoising(&editor).is_jerky && editor.shows("smooth more"));
        editor.click_text("Smooth 8×");
        editor.wait_for_jobs();
        assert_eq!(editor.scene().noise.smoothing, 8.0);
        assert!(!denoising(&editor).is_jerky && !editor.shows("Smooth 8×"));
        editor.ctrl(egui::Key::Z);
        editor.wait_for_jobs();
    }
}
