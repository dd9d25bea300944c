//! Seeing why one method is better.

use egui::Key as Press;

use super::*;
use crate::app::editing::ViewSettings;
use crate::app::history::edit;
use crate::app::panes::Panes;
use crate::app::playback::Playback;
use crate::app::plots::Plots;
use crate::app::spotlight::Spotlight;
use crate::lie::{Group, LieGroup, Motion};
use crate::scene::view::Magnification;
use crate::spline::{Method, Velocity};

impl Harness {
    /// The middle of a method's name in the list.
    fn in_list(&self, method: Method) -> [f32; 2] {
        let found = self
            .texts()
            .into_iter()
            .find(|(text, rect)| text == method.label() && rect.left() < 100.0);
        found.unwrap().1.center().into()
    }

    fn click_eye(&mut self, method: Method) {
        self.click([203.0, self.in_list(method)[1]]);
    }

    fn plotted(&self) -> Vec<Method> {
        self.get::<Plots>().figure.panels[0]
            .series
            .iter()
            .filter_map(|series| series.method)
            .collect()
    }
}

#[test]
fn the_drawn_curve_is_the_baseline_times_the_magnified_difference() {
    let mut editor = example("arm");
    editor
        .app
        .world_mut()
        .resource_mut::<ViewSettings>()
        .magnify = Magnification::Times(3.0);
    editor.rest();
    let (truth, track) = (
        editor.get::<Model>().document.reference().unwrap().unwrap(),
        editor.tracks()[0],
    );
    for (index, (&time, sample)) in track.times.iter().zip(&track.samples).enumerate() {
        let [own, drawn] = [sample.pose, *track.drawn_pose(index)]
            .map(|pose| Group::SE3.difference(&truth.pose(time), &pose));
        assert!((drawn - own * 3.0).linear.norm() + (drawn - own * 3.0).angular.norm() < 1e-12);
    }
    assert!(editor.shows("Differences magnified 3 times"));
    editor.tap(Press::D);
    assert!(
        !editor.shows("magnified")
            && *editor.tracks()[0].drawn_pose(9) == editor.tracks()[0].samples[9].pose
    );
}

#[test]
fn a_tiny_error_becomes_a_shape_once_its_method_is_alone() {
    let mut editor = example("limit of POE");
    assert!(
        editor
            .texts()
            .iter()
            .any(|(text, _)| text.starts_with(Method::Bezier.label())
                && text.ends_with("the worst (only × 5)"))
    );
    assert!(editor.shows("Differences magnified 200 times"));
    editor.modifiers = Modifiers::ALT;
    editor.click_eye(Method::Poe3Vel);
    let (track, truth) = (
        editor.tracks()[1],
        editor.get::<Model>().document.reference().unwrap().unwrap(),
    );
    let turns = track.times.iter().enumerate().map(|(index, &time)| {
        truth
            .pose(time)
            .rotation
            .angle_to(&track.drawn_pose(index).rotation)
    });
    assert!(
        track.largest_error(Part::Angular) < 1e-5
            && (0.08..=0.2).contains(&turns.fold(0.0, f64::max))
    );
    assert_eq!(editor.plotted(), [Method::Poe3Vel]);
    editor.click_eye(Method::Poe3Vel);
    assert_eq!(
        editor.plotted().len(),
        3,
        "the same click brings the others back"
    );
}

#[test]
fn a_hidden_method_leaves_the_plots_and_the_panes_but_not_the_scene() {
    let mut editor = welcome();
    editor.tap(Press::S);
    editor.click_eye(Method::Global4Vel);
    assert_eq!(
        (editor.plotted(), editor.pane_edges().len()),
        (vec![Method::Bezier], 2)
    );
    assert!(editor.scene().methods.len() == 3 && editor.undo_name().is_none());
    editor.click_eye(Method::Global4Vel);
    assert_eq!(editor.pane_edges().len(), 3);
}

#[test]
fn the_list_keeps_its_order_and_each_method_its_dash() {
    let mut editor = welcome();
    let state = |editor: &Harness| {
        [Method::Smooth3, Method::Global4Vel, Method::Bezier].map(|method| {
            (
                editor.in_list(method)[1],
                editor
                    .tracks()
                    .into_iter()
                    .find(|track| track.method == method)
                    .unwrap()
                    .dash,
            )
        })
    };
    let before = state(&editor);
    editor.click(editor.in_list(Method::Bezier));
    assert_eq!(
        (editor.scene().active_method(), state(&editor)),
        (Method::Bezier, before)
    );
    assert!(before[0].1 != before[1].1 && before[1].1 != before[2].1 && before[0].1 != before[2].1);
}

#[test]
fn a_method_lights_up_from_the_list_a_plot_and_the_viewport() {
    let mut editor = welcome();
    let pose = editor.tracks()[2].curve().unwrap().pose(3.3);
    let on_curve = editor.get::<Panes>().list[0]
        .lens
        .project(pose.translation.vector)
        .unwrap()
        .into();
    // The Bézier curve is furthest from the baseline at the middle key, at the top of the plot.
    let on_peak = offset(editor.find("Rotation error (°)"), 160.0, 18.0);
    let places = [
        (editor.in_list(Method::Global4Vel), Some(Method::Global4Vel)),
        (on_curve, Some(Method::Bezier)),
        ([950.0, 70.0], None),
        (on_peak, Some(Method::Bezier)),
    ];
    for (point, method) in places {
        editor.move_to(point);
        editor.rest();
        assert_eq!(editor.get::<Spotlight>().lit, method, "at {point:?}");
    }
}

#[test]
fn six_panes_are_filled_and_the_rest_are_named() {
    let mut editor = welcome();
    let more = [
        Method::Smooth5,
        Method::Hermite5,
        Method::BSpline,
        Method::Geodesic,
    ];
    edit(editor.app.world_mut(), "Show", |draft| {
        more.into_iter()
            .for_each(|method| draft.show_method(method, true))
    });
    editor.tap(Press::S);
    assert!(
        editor.pane_edges().len() == 6
            && editor.shows(&format!("No pane for {}", Method::Geodesic.label()))
    );
    let lens = editor.get::<Panes>().list[4].lens;
    let points = editor
        .tracks()
        .into_iter()
        .flat_map(|track| &track.samples)
        .map(|sample| lens.project(sample.pose.translation.vector).unwrap());
    let filled = egui::Rect::from_points(&points.collect::<Vec<_>>());
    assert!(
        lens.rect.contains_rect(filled) && (filled.size() / lens.rect.size()).max_elem() > 0.8,
        "{filled:?} in {:?}",
        lens.rect
    );
}

#[test]
fn a_shared_warning_is_said_once_and_marked_only_in_its_methods_panes() {
    let key = |time: f64, x: f64| format!("(time: {time}, position: ({x}, {time}, 0)),");
    let keys = [key(0.0, 0.0), key(1.0, 1.0), key(1.01, 2.0), key(2.0, 3.0)].concat();
    let scene = format!(
        r#"Scene(version: 1, keyframes: [{keys}], methods: ["smooth3", "hermite5", "geodesic"], view: (split: true))"#
    );
    let editor = Harness::new(Document::new(scene.parse().unwrap()), None);
    assert_eq!(
        editor
            .texts()
            .iter()
            .filter(|(text, _)| text.contains("overshoot") && !text.starts_with("No overshoot"))
            .count(),
        1
    );
    assert!(editor.shows(&format!("Likewise: {}.", Method::Hermite5.label())));
    let has_a_ring = |pane: &crate::app::panes::Pane| {
        let mut shapes = editor
            .shapes
            .iter()
            .filter(|clipped| clipped.clip_rect == pane.lens.rect);
        shapes.any(|clipped| matches!(&clipped.shape, Shape::Circle(ring) if ring.stroke.color == crate::app::theme::WARNING))
    };
    assert!(
        editor
            .get::<Panes>()
            .list
            .iter()
            .map(has_a_ring)
            .eq([true, true, false])
    );
}

#[test]
fn one_key_gives_the_viewport_or_the_plots_the_window() {
    let mut editor = welcome();
    let usual = editor.pane_edges();
    for (pointer, has_panes) in [([950.0, 70.0], true), ([500.0, 560.0], false)] {
        editor.move_to(pointer);
        editor.tap(Press::M);
        assert!(!editor.shows("Add a method") && editor.shows("Rotation error") != has_panes);
        assert_eq!(
            editor
                .pane_edges()
                .iter()
                .map(|[left, _, right, _]| right - left)
                .sum::<f32>(),
            if has_panes { 1280.0 } else { 0.0 }
        );
        editor.tap(Press::M);
        assert_eq!(editor.pane_edges(), usual);
    }
}

#[test]
fn coordinates_restart_at_each_key_for_poe_and_run_on_for_a_global_spline() {
    let mut editor = example("global spline's cure");
    editor.click_text("Plot its coordinates ξ(t)");
    let series = &editor.get::<Plots>().figure.panels[0].series;
    let zeros = |method| {
        series
            .iter()
            .find(|series| series.method == Some(method))
            .unwrap()
            .points
            .iter()
            .filter(|[_, size]| size.abs() < 1e-9)
            .count()
    };
    assert_eq!((zeros(Method::Poe3), zeros(Method::Global3)), (10, 1));
    assert!(editor.shows("Trails") && editor.shows(&Method::Global3.explanation()));
}

#[test]
fn the_ladder_of_an_active_bezier_curve_stands_at_the_playhead() {
    let mut editor = welcome();
    editor.app.world_mut().resource_mut::<Playback>().time = 2.0;
    let dots = |editor: &Harness| -> Vec<egui::Pos2> {
        let circles = editor.shapes.iter().filter_map(|clipped| {
            if let Shape::Circle(circle) = &clipped.shape {
                Some(circle)
            } else {
                None
            }
        });
        circles
            .filter(|circle| circle.radius == 2.6)
            .map(|circle| circle.center)
            .collect()
    };
    assert!(dots(&editor).is_empty());
    editor.run_by_name("use Alg. 9");
    let top = editor.get::<Panes>().list[0]
        .lens
        .project(editor.active_motion().pose(2.0).translation.vector)
        .unwrap();
    assert!(dots(&editor).len() == 4 + 3 + 2 + 1 && dots(&editor)[9].distance(top) < 1e-3);
}

#[test]
fn a_twist_is_typed_and_plotted_in_world_axes() {
    let mut editor = welcome();
    editor.select(2);
    editor.pick("Twists in", "World axes");
    editor.fill("Angular, in world axes (°/s)", 40.0, 21.0, "90");
    let (key, twist) = (editor.keys()[2], editor.get::<Model>().twists[2]);
    assert!(
        key.velocity == Velocity::Pinned(twist)
            && ((key.pose.rotation * twist.angular).x.to_degrees() - 90.0).abs() < 1e-9
    );

    let mut view = editor.app.world_mut().resource_mut::<ViewSettings>();
    (view.plot, view.components) = (crate::scene::view::PlotKind::Twist, true);
    editor.rest();
    let figure = &editor.get::<Plots>().figure;
    let at_the_key = figure.panels[0].series[0]
        .points
        .iter()
        .find(|[time, _]| *time == key.time)
        .unwrap();
    assert!(figure.title.ends_with("in world axes") && (at_the_key[1] - 90.0).abs() < 1e-9);
}

#[test]
fn a_small_window_keeps_the_plots_buttons_and_an_empty_plot_takes_no_room() {
    let mut editor = welcome();
    editor.size = egui::vec2(900.0, 600.0);
    editor.rest();
    let [left, _, right, _] = editor.pane_edges()[0];
    for text in ["Error", "Log", "against", egui_phosphor::regular::EXPORT] {
        assert!((left..right).contains(&editor.find(text)[0]), "{text}");
    }
    editor.ctrl(Press::N);
    assert!(editor.pane_edges()[0][3] > 480.0);
}

#[test]
fn a_rod_that_comes_back_from_the_sphere_fills_the_view_again() {
    let mut editor = example("arm");
    let before = editor.get::<Panes>().viewpoint.distance;
    editor.click_text("SO(3)");
    assert!(editor.get::<Panes>().viewpoint.distance > 3.0 * before);
    editor.ctrl(Press::Z);
    assert!((editor.get::<Panes>().viewpoint.distance / before - 1.0).abs() < 0.1);
}

#[test]
fn choosing_a_method_of_an_example_leaves_nothing_to_save() {
    let mut editor = welcome();
    for method in [Method::Global4Vel, Method::Smooth3] {
        editor.click(
            editor
                .texts()
                .iter()
                .find(|(text, _)| text == method.label())
                .unwrap()
                .1
                .center()
                .into(),
        );
        assert_eq!(editor.scene().active_method(), method);
        assert!(!editor.shows("Unsaved changes"));
    }
}

#[test]
fn split_panes_keep_their_keys_below_the_toolbar() {
    let keys = "(time: 0), (time: 1, position: (1, 0, 2)), (time: 2, position: (0, 1, 4))";
    let methods = r#""smooth3", "hermite5", "geodesic""#;
    let scene = format!(
        "Scene(version: 1, keyframes: [{keys}], methods: [{methods}], view: (split: true))"
    );
    let mut editor = Harness::new(Document::new(scene.parse().unwrap()), None);
    for height in [800.0, 620.0] {
        editor.size.y = height;
        editor.rest();
        editor.tap(Press::Home);
        let context = &editor.get::<crate::app::gui::Gui>().context;
        let toolbar = context.memory(|memory| memory.area_rect("toolbar").unwrap());
        let [_, top] = editor.key_point(0, 2).unwrap();
        let room = top - toolbar.bottom();
        assert!((12.0..40.0).contains(&room), "{height}: {room}");
    }
}
