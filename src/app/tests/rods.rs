//! Bending rods by hand.

use super::*;
use crate::app::panes::Panes;
use crate::app::subjects::rod::{LoadHandle, Tip};
use crate::lie::Motion;
use crate::rod::{End, Rod};
use crate::scene::KeySource;
use crate::spline::Velocity;

fn point(editor: &Harness, arc_length: f64) -> Vector {
    let shape = crate::app::subjects::rod::equilibrium(editor.get()).unwrap();
    shape.pose(arc_length).translation.vector
}

fn on_screen(editor: &Harness, point: Vector) -> [f32; 2] {
    editor.get::<Panes>().list[0]
        .lens
        .project(point)
        .unwrap()
        .into()
}

fn rod(editor: &Harness) -> &Rod {
    editor.scene().rod().unwrap()
}

fn tip(editor: &Harness) -> Vector {
    let shape = crate::app::subjects::rod::equilibrium(editor.get()).unwrap();
    shape.pose(*shape.span().end()).translation.vector
}

#[test]
fn a_dragged_load_bends_the_rod_and_its_splines_in_the_same_frame() {
    for part in [Part::Linear, Part::Angular] {
        let mut editor = example("arm");
        let (before, from) = (tip(&editor), editor.at(Grip::Load(part)));
        editor.pull(from, offset(from, 30.0, -50.0));
        assert!((tip(&editor) - before).norm() > 0.005, "{part:?}");
        let curve = editor.active_motion();
        assert!((curve.pose(*curve.span().end()).translation.vector - tip(&editor)).norm() < 1e-12);
        editor.hold(false);
        editor.rest();
        editor.ctrl(egui::Key::Z);
        assert!((tip(&editor) - before).norm() < 1e-7);
    }
}

#[test]
fn a_rod_that_is_bent_out_of_view_is_framed_again() {
    let rod = "length: 0.2, section: Circle(radius: 0.008), material: (young: 1.5e6, shear: 5e5), end: TipLoad(force: (0, 0, -0.05))";
    let scene = format!("Scene(version: 1, keys_from_reference: 4, reference: Rod({rod}))");
    let mut editor = Harness::new(Document::new(scene.parse().unwrap()), None);
    let before = editor.get::<Panes>().list[0].lens;
    editor.drag_grip(Grip::Load(Part::Linear), -1000.0, 800.0);
    assert!(!before.sees(tip(&editor)) && editor.get::<Panes>().list[0].lens.sees(tip(&editor)));
}

#[test]
fn the_keys_of_a_rod_can_give_poses_alone() {
    let mut editor = example("arm");
    editor.click_text("Poses and strains");
    editor.click_text("Poses alone");
    assert!(
        editor.scene().poses_only
            && editor
                .keys()
                .iter()
                .all(|key| key.velocity == Velocity::Automatic)
    );
}

#[test]
fn a_clamp_is_dragged_and_one_out_of_reach_keeps_the_last_shape_and_says_so() {
    let mut editor = example("able");
    editor.drag_grip(Grip::Clamp, -30.0, -20.0);
    let End::TipPose { position, .. } = editor.scene().rod().unwrap().end else {
        panic!("it is clamped")
    };
    assert!((tip(&editor) - position).norm() < 1e-6);
    editor.fill("Position (m)", 40.0, 21.0, "50");
    assert!(
        (tip(&editor) - position).norm() < 1e-6 && editor.shows("The last good shape is shown")
    );
}

#[test]
fn a_rods_keys_are_counted_and_leave_it_only_once_detached() {
    let mut editor = example("arm");
    editor.fill("Keys", 200.0, 0.0, "7");
    assert_eq!(editor.keys().len(), 7);
    editor.drag_grip(Grip::Key(3), 0.0, 30.0);
    let key = editor.keys()[3];
    assert!((key.pose.translation.vector - point(&editor, key.time)).norm() < 1e-12);
    let before = editor.keys();
    editor.click_text("Detach to edit them");
    editor.drag_grip(Grip::Key(3), 0.0, 30.0);
    assert!((editor.position(3) - before[3].pose.translation.vector).norm() > 0.005);
}

#[test]
fn every_slider_starts_inside_its_range() {
    let mut editor = example("arm");
    for label in ["Radius", "Tip size", "E (MPa)", "G (MPa)"] {
        let (before, row) = (editor.scene().rod().unwrap().clone(), editor.find(label)[1]);
        let knob = editor
            .shapes
            .iter()
            .rev()
            .find_map(|clipped| match &clipped.shape {
                Shape::Rect(shape)
                    if (shape.rect.center().y - row).abs() < 4.0
                        && shape.rect.width() < 20.0
                        && shape.rect.height() > 12.0 =>
                {
                    Some(shape.rect.center())
                }
                _ => None,
            });
        let knob = knob.unwrap().into();
        editor.drag(knob, offset(knob, -1.5, 0.0));
        let sizes = |rod: &crate::rod::Rod| {
            rod.section.width()
                * rod.tip_scale
                * rod.material.unwrap().young
                * rod.material.unwrap().shear
        };
        let ratio = sizes(editor.scene().rod().unwrap()) / sizes(&before);
        assert!((0.4..1.0).contains(&ratio), "{label}: {ratio}");
    }
}

#[test]
fn a_robots_tip_is_steered_by_tensions_in_one_step_of_undo() {
    let mut editor = example("Tendon");
    let (before, from) = (
        rod(&editor).tendons.clone(),
        editor.grab_point(0, Tip).unwrap(),
    );
    let (start, target) = (tip(&editor), offset(from, 10.0, 25.0));
    editor.drag(from, target);
    let miss = egui::Pos2::from(on_screen(&editor, tip(&editor))).distance(target.into());
    assert!(
        miss < 1.0 && (tip(&editor) - start).norm() > 0.005,
        "{miss}"
    );
    assert!(
        rod(&editor)
            .tendons
            .iter()
            .all(|tendon| tendon.tension >= 0.0)
    );

    let from = editor.grab_point(0, Tip).unwrap();
    editor.drag(from, offset(from, 0.0, -200.0));
    assert!(editor.shows("no nearer than"));
    editor.ctrl(egui::Key::Z);
    editor.ctrl(egui::Key::Z);
    assert_eq!(rod(&editor).tendons, before);
}

#[test]
fn tendons_are_added_and_pulled_in_the_panel() {
    let mut editor = example("Tendon");
    editor.fill("Tendon 1", 200.0, 0.0, "12");
    assert_eq!(rod(&editor).tendons[0].tension, 12.0);

    let mut editor = example("arm");
    editor.size.y = 1200.0;
    editor.rest();
    let before = tip(&editor);
    editor.click_text("Add three");
    editor.fill("Tendon 3", 200.0, 0.0, "1");
    assert!(rod(&editor).tendons.len() == 3 && (tip(&editor) - before).norm() > 0.01);
    editor.click_text("Routes");
    editor.fill("3 ends at", 120.0, 0.0, "0.1");
    editor.fill("Keys", 200.0, 0.0, "5");
    assert_eq!(rod(&editor).jumps(), [0.1]);
}

#[test]
fn a_load_is_clicked_onto_the_rod_dragged_slid_and_plotted_as_a_jump() {
    let mut editor = example("arm");
    for at in [0.06, 0.15] {
        editor.click(on_screen(&editor, point(&editor, at)));
        assert!(matches!(rod(&editor).loads[..], [load] if (load.at - at).abs() < 0.002));
    }
    let handle = |editor: &mut Harness, arrow| {
        editor
            .grab_point(0, LoadHandle { index: 0, arrow })
            .unwrap()
    };
    let (before, from) = (tip(&editor), handle(&mut editor, Some(Part::Angular)));
    editor.drag(from, offset(from, 60.0, -60.0));
    assert!((tip(&editor) - before).norm() > 0.002);
    let from = handle(&mut editor, None);
    editor.drag(from, on_screen(&editor, point(&editor, 0.24)));
    let at = rod(&editor).loads[0].at;
    assert!((at - 0.24).abs() < 0.002, "{at}");

    editor.click_text("Strain");
    let panel = &editor.get::<crate::app::plots::Plots>().figure.panels[0];
    let step = |pair: &[[f64; 2]]| {
        pair[1][0] == at && at - pair[0][0] < 1e-8 && (pair[1][1] - pair[0][1]).abs() > 10.0
    };
    assert!(
        panel
            .series
            .iter()
            .any(|series| series.points.windows(2).any(step))
    );
}

#[test]
fn a_new_load_bends_any_rod_visibly_and_gently() {
    let straight = |young: f64, rest: &str| {
        let rod = format!(
            "length: 0.3, section: Circle(radius: 0.002), material: (young: {young:e}, shear: {young:e}), {rest}"
        );
        let scene = format!("Scene(version: 1, keys_from_reference: 2, reference: Rod({rod}))");
        Harness::new(Document::new(scene.parse().unwrap()), None)
    };
    let editors = [
        straight(1e4, ""),
        straight(2e11, "tip_scale: 0.3"),
        straight(2e6, "end: BaseLoad()"),
        example("arm"),
        example("Tendon"),
        example("able"),
    ];
    let bends = editors.map(|mut editor| {
        let length = rod(&editor).length;
        let places = [0.2, 0.4, 0.6, 0.8, 1.0].map(|share| share * length);
        let before = places.map(|at| point(&editor, at));
        editor.click(on_screen(&editor, point(&editor, 0.58 * length)));
        let ways = (places.iter().zip(before)).map(|(&at, old)| (point(&editor, at) - old).norm());
        ways.fold(0.0, f64::max) / length
    });
    assert!(
        bends.iter().all(|bend| (0.01..0.1).contains(bend)),
        "{bends:?}"
    );
}

#[test]
fn a_dragged_force_moves_the_tip_no_further_than_the_pointer_whatever_the_rod() {
    for (young, taper) in [(1e4, 1.0), (2e6, 0.3), (2e11, 1.0)] {
        let rod = format!(
            "length: 0.3, section: Circle(radius: 0.01), tip_scale: {taper}, material: (young: {young:e}, shear: {young:e})"
        );
        let scene = format!("Scene(version: 1, keys_from_reference: 4, reference: Rod({rod}))");
        let mut editor = Harness::new(Document::new(scene.parse().unwrap()), None);
        let before = tip(&editor);
        editor.drag_grip(Grip::Load(Part::Linear), 0.0, -60.0);
        let way = 60.0 * editor.get::<Panes>().list[0].lens.point_size(before);
        let share = (tip(&editor) - before).norm() / way;
        assert!((0.3..0.6).contains(&share), "{young}: {share}");
    }
}

#[test]
fn a_key_slides_along_the_rod_up_to_its_neighbour_and_is_caught_by_a_jump() {
    let mut editor = example("Tendon");
    editor.fill("Keys", 200.0, 0.0, "4");
    for (asked, reached) in [(0.07, 0.07), (0.151, 0.15), (0.26, 0.1985)] {
        let from = editor.at(Grip::Key(1));
        editor.drag(from, on_screen(&editor, point(&editor, asked)));
        assert!(
            (editor.keys()[1].time - reached).abs() < 1e-9,
            "{:?}",
            editor.scene().keys
        );
    }
    let saved: crate::scene::Scene = editor.scene().to_ron().parse().unwrap();
    assert!(matches!(&saved.keys, KeySource::At(places) if places.len() == 4));
    (0..3).for_each(|_| editor.ctrl(egui::Key::Z));
    assert_eq!(editor.scene().keys, KeySource::FromReference(4));
}

#[test]
fn noisy_sensors_give_bands_of_error_and_one_command_places_them() {
    let mut editor = example("arm");
    editor.run("Place the keys for the least error");
    editor.wait_for_jobs();
    assert!(
        matches!(&editor.scene().keys, KeySource::At(places) if places.len() == 4)
            && editor.shows("falls from")
    );

    let has_bands = |editor: &Harness| {
        let panels = &editor.get::<crate::app::plots::Plots>().figure.panels;
        !panels[0].series.iter().any(|series| series.band.is_empty())
    };
    for is_noisy in [true, false] {
        editor.click_text("Noisy sensors");
        editor.wait_for_jobs();
        assert_eq!(has_bands(&editor), is_noisy);
    }
    editor.click_text("Noisy sensors");
    let mut editor = editor.show_tab(crate::scene::view::PlotKind::ConvergenceByKeys);
    editor.wait_for_jobs();
    assert!(editor.shows("With perfect sensors"));
    assert!(editor.shows("With these 4 sensors the least RMS is ") && !editor.shows("the worst"));

    // The last point of the last panel is that of 65 sensors.
    let last = editor.get::<crate::app::plots::Plots>().figure.panels[1].series[0].clone();
    let legend = editor
        .texts()
        .into_iter()
        .rfind(|(text, _)| text.starts_with("stop at"));
    editor.move_to(offset(legend.unwrap().1.left_center().into(), -35.0, 0.0));
    editor.rest();
    editor.rest();
    let error = crate::app::numbers::short(last.points.last().unwrap()[1]);
    let name = last.method.unwrap().label();
    assert!(editor.shows("Sensors: 65") && editor.shows(&format!("{name}: {error}")));
}
