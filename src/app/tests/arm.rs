//! An arm in the window.

use super::*;
use crate::app::editing::ViewSettings;
use crate::app::files::{Export, Sampling};
use crate::app::playback::Playback;
use crate::app::subjects::arm::{Base, LinkMeshes};
use crate::formats::Format;
use crate::robot::{Arm, JointCurve};
use crate::scene::view::{PlotKind, Viewpoint};
use crate::spline::Timing;

const URDF: &str = include_str!("../../../scenes/arm.urdf");

/// The example with one method and the keys' own timing, which are quick.
fn robot() -> Harness {
    let mut scene = examples::parse(include_str!("../../../scenes/robot.ron"));
    scene.methods.truncate(1);
    // From here, a drag to the right leads away from the base.
    scene.view.camera = Some(Viewpoint {
        target: Vector::new(0.3, 0.0, 0.22),
        distance: 1.7,
        azimuth_degrees: -38.0,
        elevation_degrees: 20.0,
        orthographic: false,
    });
    (scene.timing, scene.backdrop) = (Timing::Keys, Vec::new());
    Harness::new(Document::new(scene), None)
}

fn joints(editor: &Harness) -> &JointCurve {
    editor.tracks()[0].joints.as_deref().unwrap()
}

fn drop_urdf(editor: &mut Harness, folder: &std::path::Path, text: &str) {
    std::fs::write(folder.join("own.urdf"), text).unwrap();
    drop_file(editor, &folder.join("own.urdf"));
    editor.rest();
}

#[test]
fn the_arm_follows_a_dragged_key_out_of_reach_and_back() {
    let mut editor = robot();
    let from = editor.at(Grip::Key(2));
    editor.pull(from, offset(from, 15.0, -10.0));
    let time = editor.get::<Playback>().time;
    let positions: Vec<_> = joints(&editor)
        .estimate(time)
        .iter()
        .map(|jet| jet[0])
        .collect();
    let tool = joints(&editor).arm().tool_pose(&positions);
    assert!((tool.translation.vector - editor.position(2)).norm() < 1e-9);

    editor.move_to(offset(from, 330.0, -60.0));
    assert!(editor.shows("Out of reach"));
    editor.move_to(from);
    editor.hold(false);
    editor.rest();
    assert!(joints(&editor).failures().is_empty() && !editor.shows("Out of reach"));
}

#[test]
fn the_base_slides_on_its_plane_and_the_ways_go_round() {
    let mut editor = robot();
    let (before, from) = (joints(&editor).start(), editor.grab_point(0, Base).unwrap());
    editor.drag(from, offset(from, 20.0, 8.0));
    let base = editor.scene().robot.as_ref().unwrap().base.translation;
    assert!(base.vector.norm() > 0.01 && base.z == 0.0 && joints(&editor).start() != before);
    editor.ctrl(egui::Key::Z);

    let ways = joints(&editor).arm().ways_to(&editor.keys()[0].pose).len();
    assert!(ways > 1);
    for step in 1..=ways {
        editor.click_text(egui_phosphor::regular::CARET_RIGHT);
        editor.wait_for_jobs();
        let is_back = joints(&editor)
            .arm()
            .distance(&before, &joints(&editor).start())
            < 1e-6;
        assert_eq!(is_back, step == ways);
    }
}

#[test]
fn keys_out_of_reach_are_replaced_or_fitted_when_a_urdf_is_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let mut editor = welcome();
    let own = editor.keys();
    for (answer, count) in [("Pick-and-place", 4), ("Bring all keys in", own.len())] {
        drop_urdf(&mut editor, folder.path(), URDF);
        assert!(editor.shows("The arm cannot reach the first key"));
        editor.click_text(answer);
        editor.wait_for_jobs();
        assert_eq!(
            (joints(&editor).failures(), editor.keys().len()),
            (&[][..], count)
        );
        editor.ctrl(egui::Key::Z);
        editor.ctrl(egui::Key::Z);
        assert!(editor.keys() == own && editor.scene().robot.is_none());
    }
}

#[test]
fn a_missing_mesh_gives_way_to_the_collision_shape_and_then_to_a_plain_link() {
    let lost = "<visual><geometry><mesh filename='package://lost/a.dae'/></geometry></visual>";
    let ball = "<collision><geometry><sphere radius='0.1'/></geometry></collision>";
    let text = URDF
        .replace(
            "<link name=\"cuff\">",
            &format!("<link name=\"cuff\">{lost}{ball}"),
        )
        .replace(
            "<link name=\"wrist\">",
            &format!("<link name=\"wrist\">{lost}"),
        );
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), robot());
    drop_urdf(&mut editor, folder.path(), &text);
    let (meshes, arm): (&LinkMeshes, &Arm) = (editor.get(), joints(&editor).arm());
    assert_eq!(
        (meshes.stand_ins.by_collision, meshes.stand_ins.plain),
        (1, 1)
    );
    // The last link only names the tool's frame.
    assert_eq!(meshes.of(arm).iter().flatten().count(), 7);

    drop_urdf(
        &mut editor,
        folder.path(),
        "<robot name='a'><xacro:arm/></robot>",
    );
    assert!(editor.shows("is a xacro file") && joints(&editor).failures().is_empty());
}

#[test]
fn the_joints_are_plotted_tabled_and_exported_unless_the_arm_cannot_follow() {
    let (folder, mut editor) = (tempfile::tempdir().unwrap(), robot());
    assert!(editor.shows("Speed (% of limit)"));
    editor.click_text("elbow");
    assert!(editor.shows("J3 speed (°/s)"));
    editor.app.world_mut().resource_mut::<ViewSettings>().plot = PlotKind::Table;
    editor.rest();
    assert!(editor.shows("Joint travel") && editor.shows("3 s"));

    let export = |editor: &mut Harness, name: &str| {
        let (format, sampling, path) =
            (Format::Joints, Sampling::Count(3), folder.path().join(name));
        Export {
            format,
            sampling,
            ..default()
        }
        .write(editor.app.world_mut(), path.clone());
        editor.wait_for_jobs();
        std::fs::read_to_string(path).ok()
    };
    let text = export(&mut editor, "a.csv").unwrap();
    assert!(text.starts_with("t,waist,") && text.lines().count() == 4);
    editor.drag_grip(Grip::Key(2), 330.0, -60.0);
    assert_eq!(export(&mut editor, "b.csv"), None);
    assert!(editor.shows("Not exported: the arm cannot follow"));
}

#[test]
fn the_export_dialog_repeats_what_is_amiss_with_the_joints() {
    let said_in_the_dialog = |timing, words: &str| {
        let mut scene = robot().scene().clone();
        scene.timing = timing;
        let robot = scene.robot.as_mut().unwrap();
        (robot.joint_speed, robot.joint_acceleration) = (vec![0.1; 6], Vec::new());
        robot.joint_jerk.clear();
        let mut editor = Harness::new(Document::new(scene), None);
        let count = |editor: &Harness| {
            let texts = editor.texts().into_iter();
            texts.filter(|(text, _)| text.contains(words)).count()
        };
        let before = count(&editor);
        editor.ctrl(egui::Key::E);
        editor.rest();
        count(&editor) > before
    };
    let (fastest, at_once) = (Timing::Fastest(default()), "start and stop at full speed");
    assert!(said_in_the_dialog(Timing::Keys, "of its speed limit"));
    assert!(said_in_the_dialog(fastest, at_once));
    assert!(!said_in_the_dialog(Timing::Keys, at_once));
}

#[test]
fn a_limit_that_is_a_guess_says_so_until_it_is_changed() {
    let mut scene = robot().scene().clone();
    scene.robot.as_mut().unwrap().joint_jerk.clear();
    let mut editor = Harness::new(Document::new(scene), None);
    editor.size.y = 2000.0;
    editor.app.world_mut().resource_mut::<ViewSettings>().plot = PlotKind::Table;
    editor.rest();
    editor.click_text("Joint limits");
    (0..30).for_each(|_| editor.frame([]));
    assert!(!editor.shows("start as guesses"));
    let on_the_right = |(text, rect): &(String, egui::Rect)| text == "Jerk" && rect.left() > 1000.0;
    let jerk = editor.texts().into_iter().find(on_the_right).unwrap().1;
    editor.click(jerk.center().into());
    editor.rest();
    assert!(editor.shows("start as guesses"));
    let is_said_at_export = |editor: &mut Harness| {
        editor.ctrl(egui::Key::E);
        let is_said = editor.shows("filled in as guesses");
        editor.tap(egui::Key::Escape);
        is_said
    };
    assert!(is_said_at_export(&mut editor));
    for joint in 1..=6 {
        assert!(editor.shows("start as guesses"));
        editor.fill(&format!("J{joint}"), 150.0, 0.0, "1234");
        editor.rest();
    }
    assert!(!editor.shows("start as guesses") && !is_said_at_export(&mut editor));
}
