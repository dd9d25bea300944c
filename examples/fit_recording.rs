//! Turns a recorded trajectory into a scene of few keys, which the window can edit.
//!
//! `cargo run --no-default-features --example fit_recording -- flight.csv flight.ron`

use std::path::PathBuf;

use twistline::Progress;
use twistline::scene::{Document, OpenOptions};
use twistline::spline::Tolerances;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [recording, output] = paths.as_slice() else {
        return Err("name a trajectory file and a scene to write".into());
    };
    if output.exists() {
        return Err(format!("{} exists already", output.display()).into());
    }

    let progress = Progress::default();
    let document = Document::open(recording, &OpenOptions::default(), &progress)?;
    let (scene, fit) = document.fitted(Tolerances::new(0.01, 2f64.to_radians()), &progress)?;
    scene.save(output)?;
    println!("{fit}");
    Ok(())
}
