//! The right click in the viewport and on the timeline.

use egui::{Key as Press, PointerButton};

use super::*;
use crate::app::panes::Panes;
use crate::lie::Motion;
use crate::spline::Velocity;

const EMPTY: [f32; 2] = [330.0, 130.0];

impl Harness {
    fn right_click(&mut self, point: [f32; 2]) {
        self.move_to(point);
        [true, false]
            .into_iter()
            .for_each(|down| self.button(PointerButton::Secondary, down));
        self.rest();
    }

    fn choose(&mut self, grip: Grip, entry: &str) {
        let point = self.at(grip);
        self.right_click(point);
        self.click_text(entry);
    }
}

#[test]
fn a_keys_menu_works_on_it_or_on_the_selection_that_it_is_in() {
    let mut editor = welcome();
    editor.choose(Grip::Key(2), "Stop at the key");
    assert_eq!(
        (editor.selected(), editor.keys()[2].velocity),
        (vec![2], Velocity::Stop)
    );
    assert!(!editor.shows("Put on the ground"));
    editor.modifiers = Modifiers::SHIFT;
    editor.select(3);
    editor.modifiers = Modifiers::NONE;
    editor.choose(Grip::Key(2), "Put on the ground");
    assert_eq!([2, 3].map(|key| editor.position(key).z), [0.0; 2]);
    editor.choose(Grip::Key(0), "Duplicate");
    assert_eq!((editor.keys().len(), editor.selected()), (6, vec![1]));
}

#[test]
fn an_arrows_menu_pins_zeroes_and_frees_it() {
    let mut editor = welcome();
    let (grip, solved) = (
        Grip::Velocity(3, Part::Linear),
        editor.get::<Model>().twists[3],
    );
    editor.choose(grip, "Pinned");
    assert_eq!(editor.keys()[3].velocity, Velocity::Pinned(solved));
    editor.choose(grip, "Set this arrow to zero");
    let zeroed = Part::Linear.replaced(solved, Vector::zeros());
    assert_eq!(editor.keys()[3].velocity, Velocity::Pinned(zeroed));
    editor.choose(grip, "Automatic");
    assert_eq!(editor.keys()[3].velocity, Velocity::Automatic);
}

#[test]
fn a_curves_menu_activates_its_method_and_inserts_a_key() {
    let mut editor = welcome();
    let (method, place) = {
        let track = editor.tracks()[2];
        (
            track.method,
            track.curve().unwrap().pose(3.3).translation.vector,
        )
    };
    let point = editor.get::<Panes>().list[0]
        .lens
        .project(place)
        .unwrap()
        .into();
    editor.right_click(point);
    editor.click_text("the active method");
    assert_eq!(editor.scene().active_method(), method);
    editor.right_click(point);
    editor.click_text("Insert a key here");
    assert!(
        editor.keys().len() == 6 && (editor.position(editor.selected()[0]) - place).norm() < 0.02
    );
}

#[test]
fn the_menu_of_empty_space_adds_a_key_and_closes_without_a_trace() {
    let mut editor = welcome();
    editor.select(1);
    let key = editor.at(Grip::Key(1));
    editor.right_click(key);
    editor.right_click(EMPTY);
    assert!(editor.shows("Front view") && !editor.shows("Stop at the key"));
    editor.tap(Press::Escape);
    editor.right_click(EMPTY);
    editor.click([950.0, 70.0]);
    assert!(!editor.shows("Front view") && editor.selected() == [1]);

    editor.move_to(EMPTY);
    editor.button(PointerButton::Secondary, true);
    editor.move_to(offset(EMPTY, 30.0, 0.0));
    editor.button(PointerButton::Secondary, false);
    editor.rest();
    assert!(!editor.shows("Front view"), "a right drag only pans");

    editor.right_click(EMPTY);
    editor.click_text("Add a key here");
    assert!(egui::Pos2::from(editor.at(Grip::Key(5))).distance(EMPTY.into()) < 0.1);
}

#[test]
fn a_loads_menu_reverses_it() {
    let mut editor = example("arm");
    let force = |editor: &Harness| match editor.scene().rod().unwrap().end {
        crate::rod::End::TipLoad { force, .. } => force,
        _ => panic!("its tip is loaded"),
    };
    let before = force(&editor);
    editor.choose(Grip::Load(Part::Linear), "Reverse this arrow");
    assert!(before.norm() > 0.0 && force(&editor) == -before);
}

#[test]
fn the_timeline_has_a_menu_on_a_key_and_between_keys() {
    let mut editor = welcome();
    editor.right_click(panels::on_timeline(&editor, 3.0));
    editor.click_text("Stop at the key");
    assert_eq!(
        (editor.selected(), editor.keys()[2].velocity),
        (vec![2], Velocity::Stop)
    );
    editor.right_click(panels::on_timeline(&editor, 2.25));
    editor.click_text("Insert a key at the playhead");
    assert!(editor.keys().len() == 6 && (editor.keys()[2].time - 2.25).abs() < 0.02);
}

#[test]
fn a_keys_menu_keeps_the_path_from_bulging_past_the_keys() {
    let keys = "(time: 0), (time: 1, position: (1, 0, 1)), (time: 2, position: (2, 0, 1)), (time: 3, position: (3, 0, 0))";
    let scene = format!("Scene(version: 1, keyframes: [{keys}])");
    let mut editor = Harness::new(Document::new(scene.parse().unwrap()), None);
    editor.ctrl(egui::Key::A);
    let height = |editor: &Harness| editor.active_motion().pose(1.5).translation.z;
    assert!(height(&editor) > 1.1);
    editor.choose(Grip::Key(1), "No overshoot at the key");
    assert!((height(&editor) - 1.0).abs() < 1e-12);
}
