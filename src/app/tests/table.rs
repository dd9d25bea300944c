//! The table of methods, and its file.

use super::*;
use crate::app::plots::export_plot;
use crate::spline::Method;

#[test]
fn the_table_has_the_rms_acceleration_and_jerk_of_a_known_cubic() {
    // x = 3t² − 2t³ has the jerk −12, and an acceleration whose mean square is 12.
    let keys =
        "[(time: 0, velocity_mode: Stop), (time: 1, position: (1, 0, 0), velocity_mode: Stop)]";
    let editor = Harness::new(
        Document::new(
            format!("Scene(version: 1, keyframes: {keys}, view: (plot: Table))")
                .parse()
                .unwrap(),
        ),
        None,
    );
    assert!(editor.shows("3.46 m/s²") && editor.shows("12 m/s³"));
}

#[test]
fn the_table_catches_up_with_a_drag_that_rests() {
    let table = |editor: &Harness| -> Vec<String> {
        let area = editor.get::<crate::app::plots::PlotsRect>().0;
        let inside = editor
            .texts()
            .into_iter()
            .filter(|(_, rect)| area.intersects(*rect));
        let texts = inside.map(|(text, _)| text);
        texts.filter(|text| !text.ends_with("µs")).collect()
    };
    let mut editor = welcome();
    editor.click_text("Table");
    editor.rest();
    let (before, from) = (table(&editor), editor.at(Grip::Key(2)));
    editor.pull(from, offset(from, 0.0, 40.0));
    editor.rest();
    let during = table(&editor);
    assert_ne!(during, before);

    let mut afresh = Harness::new(Document::new(editor.scene().clone()), None);
    afresh.click_text("Table");
    afresh.rest();
    assert_eq!(during, table(&afresh));
}

#[test]
fn a_curve_whose_velocity_jumps_does_not_pass_for_one_without_acceleration() {
    let text = r#"Scene(version: 1, group: SO3xR3, methods: ["geodesic", "smooth3"], view: (plot: Table),
        keyframes: [(time: 0), (time: 1, position: (1, 0, 0)), (time: 2, position: (1, 1, 0))])"#;
    let editor = Harness::new(Document::new(text.parse().unwrap()), None);
    let texts = editor.texts().into_iter().map(|(text, _)| text);
    let marked: Vec<_> = texts.filter(|text| text.ends_with("+ jumps")).collect();
    assert_eq!(marked[..2], ["0 m/s² + jumps"; 2]);
}

#[test]
fn the_table_names_twins_and_is_saved_with_its_numbers_unrounded() {
    // x = 3t² − 2t³ is 1 m long, and its speed peaks at 1.5 m/s.
    let text = r#"Scene(version: 1, methods: ["smooth3", "geodesic", "poe3-vel"], view: (plot: Table), keyframes: [
        (time: 0, velocity_mode: Stop), (time: 1, position: (1, 0, 0), velocity_mode: Stop)])"#;
    let mut editor = Harness::new(Document::new(text.parse().unwrap()), None);
    let twins = editor
        .texts()
        .into_iter()
        .filter(|(text, _)| text.contains("same curve"));
    let [poe, smooth] = [Method::Poe3Vel, Method::Smooth3].map(Method::label);
    assert_eq!(
        Vec::from_iter(twins.map(|(text, _)| text)),
        [format!(
            "On these keys, {poe} makes the same curve as {smooth}."
        )]
    );

    let folder = tempfile::tempdir().unwrap();
    let [table, picture] = ["table.csv", "table.png"].map(|name| folder.path().join(name));
    for path in [&table, &picture] {
        export_plot(editor.app.world_mut(), path.clone());
    }
    editor.rest();
    assert!(editor.shows("must end in .csv") && !picture.exists());
    let mut file = csv::Reader::from_path(table).unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        file.deserialize().map(Result::unwrap).collect();
    let number = |row: usize, title: &str| rows[row][title].parse::<f64>().unwrap();
    let methods = Vec::from_iter(rows.iter().map(|row| row["Method"].as_str()));
    assert_eq!(methods, [smooth, poe, Method::Geodesic.label()]);
    assert!((number(0, "Jerk RMS (m/s³)") - 12.0).abs() < 1e-9);
    assert_eq!(rows[0]["Remarks"], "");
    // The line is furthest from that cubic by √3 / 18.
    assert!((number(2, "Pos. max (m)") - 3f64.sqrt() / 18.0).abs() < 1e-5);
}

#[test]
fn curves_that_meet_only_at_their_dense_keys_are_no_twins_and_jumps_are_remarked_on_in_the_file() {
    let key = |key: u32| {
        format!(
            "(time: {key}, position: ({key}, {}, 0)),",
            (f64::from(key) / 300.0).sin()
        )
    };
    let keys: String = (0..1000).map(key).collect();
    let text = format!(
        r#"Scene(version: 1, group: SO3xR3, methods: ["smooth3", "geodesic"], view: (plot: Table), keyframes: [{keys}])"#
    );
    let mut editor = Harness::new(Document::new(text.parse().unwrap()), None);
    assert!(editor.tracks()[0].times.len() <= 1001 && !editor.shows("same curve"));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("table.csv");
    export_plot(editor.app.world_mut(), path.clone());
    let text = std::fs::read_to_string(path).unwrap();
    assert!(
        !text.contains("+ jumps") && text.matches("The velocity jumps, which").count() == 1,
        "{text}"
    );
}
