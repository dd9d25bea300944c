//! Bending rods by hand.

use super::*;
use crate::app::viewport::{Part, Quantity};
use crate::lie::Motion;
use crate::rod::End;

fn tip(editor: &Harness) -> Vector {
    let shape = editor.get::<Model>().equilibrium().unwrap();
    shape.pose(*shape.span().end()).translation.vector
}

#[test]
fn a_dragged_load_bends_the_rod_and_its_splines_in_the_same_frame() {
    for part in [Part::Linear, Part::Angular] {
        let mut editor = example("arm");
        let (before, from) = (tip(&editor), editor.at(Grip::Arrow(Quantity::Load, part)));
        editor.pull(from, offset(from, 30.0, -50.0));
        assert!((tip(&editor) - before).norm() > 0.005, "{part:?}");
        let curve = editor.get::<Model>().active_motion().unwrap();
        assert!((curve.pose(*curve.span().end()).translation.vector - tip(&editor)).norm() < 1e-12);
        editor.hold(false);
        editor.rest();
        editor.ctrl(egui::Key::Z);
        assert!((tip(&editor) - before).norm() < 1e-7);
    }
}

#[test]
fn a_clamp_is_dragged_and_one_out_of_reach_keeps_the_last_shape_and_says_so() {
    let mut editor = example("able");
    editor.drag_grip(Grip::Clamp, -30.0, -20.0);
    let End::TipPose { position, .. } = editor.get::<Model>().rod().unwrap().end else { panic!("it is clamped") };
    assert!((tip(&editor) - position).norm() < 1e-6);
    editor.fill("Position (m)", 40.0, 21.0, "50");
    assert!((tip(&editor) - position).norm() < 1e-6 && editor.shows("The last good shape is shown"));
}

#[test]
fn a_rods_keys_are_counted_and_move_only_once_detached() {
    let mut editor = example("arm");
    editor.fill("Keys", 200.0, 0.0, "7");
    let before = editor.keys();
    assert_eq!(before.len(), 7);
    editor.drag_grip(Grip::Key(3), 0.0, 30.0);
    assert_eq!(editor.keys(), before);
    editor.click_text("Detach to edit them");
    editor.drag_grip(Grip::Key(3), 0.0, 30.0);
    assert!((editor.position(3) - before[3].pose.translation.vector).norm() > 0.005);
}
