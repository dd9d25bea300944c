//! What the plots of `compare` show.

use std::collections::BTreeSet;

use crate::support::repository;
use crate::{Folder, assert_near};

fn with_scene(name: &str) -> Folder {
    let text = std::fs::read(repository(&format!("scenes/{name}.ron"))).unwrap();
    Folder::new().with("in.ron", text)
}

fn attribute<'a>(element: &'a str, name: &str) -> Option<&'a str> {
    element
        .split(&format!(" {name}=\""))
        .nth(1)?
        .split('"')
        .next()
}

#[test]
fn the_papers_algorithms_differ_in_colour_and_dash_and_the_legend_is_above_them() {
    let folder = with_scene("paper-poe-limit");
    let methods = "poe3,poe4,poe3-vel,poe4-vel,global3,global4,global3-vel,global4-vel,bezier";
    folder.run(&format!(
        "compare in.ron --methods {methods} --plot out.svg"
    ));
    let drawing = folder.read("out.svg");
    let lines: Vec<_> = drawing
        .lines()
        .filter(|line| line.contains("linecap"))
        .collect();
    let (legend, curves) = lines.split_at(9);
    for name in ["stroke", "stroke-dasharray"] {
        let [listed, drawn] = [legend, curves]
            .map(|lines| BTreeSet::from_iter(lines.iter().map(|line| attribute(line, name))));
        assert_eq!(listed.len(), 9, "{name}");
        assert_eq!(listed, drawn, "{name}");
    }

    let frame = drawing.lines().find(|line| line.starts_with("<rect x="));
    let top: f64 = attribute(frame.unwrap(), "y").unwrap().parse().unwrap();
    for swatch in legend {
        let y = attribute(swatch, "d").unwrap().split([',', 'h']).nth(1);
        assert!(y.unwrap().parse::<f64>().unwrap() < top);
    }
}

#[test]
fn convergence_gives_the_orders_of_hermite_interpolation() {
    // Cubic Hermite interpolation errs as the fourth power of the segments' length, and a chord as its square.
    let folder = with_scene("rod-two-point");
    for (by, x_label) in [("keys", "Keys"), ("length", "Segment length (m)")] {
        let command = format!("compare in.ron --methods poe3-vel,geodesic --convergence {by}");
        let report = folder
            .run(&format!("{command} --json --plot out.svg"))
            .json();
        assert_eq!(
            (&report["convergence"], &report["twists"]),
            (&by.into(), &true.into())
        );
        let (drawing, table) = (folder.read("out.svg"), folder.run(&command).output);
        assert!(drawing.contains(x_label));
        for (index, expected) in [4.0, 2.0].into_iter().enumerate() {
            let orders = ["rotation_order", "position_order"]
                .map(|part| report["methods"][index][part].as_f64().unwrap());
            assert_near(&orders[..1], &[expected], 0.2);
            for order in orders {
                assert!(
                    drawing.contains(&format!(": order {order:.2}<"))
                        && table.contains(&format!(" {order:.2}"))
                );
            }
        }
    }
}

#[test]
fn convergence_says_which_methods_diverge_and_which_have_no_order() {
    let table = with_scene("paper-poe-limit")
        .run("compare in.ron --methods poe4,global3-vel --convergence keys")
        .output;
    let rows: Vec<Vec<_>> = table
        .lines()
        .map(|line| line.split_whitespace().collect())
        .collect();
    assert!(
        rows.contains(&vec!["poe4", "diverges"]) && rows.contains(&vec!["global3-vel", "none"]),
        "{table}"
    );
}

#[test]
fn convergence_needs_a_reference() {
    Folder::new().assert_fails("compare slide.ron --convergence keys", 1, &["reference"]);
}

#[test]
fn convergence_on_a_long_recording_goes_on_to_keys_that_follow_it() {
    // A hundred waves, which 65 keys cannot follow.
    let row = |row: u32| format!("{row} {} 0 0 0 0 0 1\n", (f64::from(row) * 0.0785).sin());
    let folder = Folder::new().with("in.txt", (0..8200).map(row).collect::<String>());
    let report = folder
        .run("compare in.txt --methods geodesic --convergence keys --json")
        .json();
    let method = &report["methods"][0];
    assert_eq!(
        method["points"].as_array().unwrap().last().unwrap()["x"],
        2049.0
    );
    let order = method["position_order"].as_f64().unwrap();
    assert!((order - 2.0).abs() < 0.1, "{order}");
}
