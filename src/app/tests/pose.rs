//! The Pose plot and the table of keys.

use egui::Key as Press;

use super::*;
use crate::app::editing::ViewSettings;
use crate::app::playback::Playback;
use crate::app::plots::export_plot;
use crate::app::subjects::keys::{Channel, PosePlot};
use crate::app::timeline::Timeline;
use crate::lie::{Group, Motion, Pose};
use crate::scene::view::PlotKind;
use crate::scene::{KeySource, Scene};

const Z: Channel = Channel {
    part: Part::Linear,
    axis: 2,
};
const YAW: Channel = Channel {
    part: Part::Angular,
    axis: 2,
};

impl Harness {
    pub(super) fn show_tab(mut self, kind: PlotKind) -> Self {
        self.app.world_mut().resource_mut::<ViewSettings>().plot = kind;
        self.rest();
        self
    }

    fn dot(&self, key: usize, channel: Channel) -> [f32; 2] {
        let dots = &self.get::<PosePlot>().dots;
        dots.iter()
            .find(|dot| dot.index == key && dot.channel == channel)
            .unwrap()
            .at
            .into()
    }

    fn in_graph(&self, channel: Channel, time: f64, value: f64) -> [f32; 2] {
        let graphs = &self.get::<PosePlot>().graphs;
        graphs
            .iter()
            .find(|graph| graph.part == channel.part)
            .unwrap()
            .place(time, value)
            .into()
    }

    /// Types into the key table, under the heading `column` and beside the number of `key`.
    fn type_in_cell(&mut self, key: usize, column: &str, text: &str) {
        let ([x, _], [left, top]) = (self.find(column), self.find("Key"));
        let is_its_number = |(text, rect): &(String, egui::Rect)| {
            *text == (key + 1).to_string()
                && (rect.center().x - left).abs() < 20.0
                && rect.top() > top
        };
        let y = self
            .texts()
            .into_iter()
            .find(is_its_number)
            .unwrap()
            .1
            .center()
            .y;
        self.click([x, y]);
        self.enter(text);
    }
}

/// Keys a second apart, along a line that rises.
fn ramp(group: Group, count: u32) -> Harness {
    let key = |step: f64| Key::new(step, Pose::translation(step + 3.0, -2.0, step / 2.0));
    let keys = KeySource::Listed((0..count).map(f64::from).map(key).collect());
    Harness::new(
        Document::new(Scene {
            group,
            keys,
            ..default()
        }),
        None,
    )
}

#[test]
fn a_dot_is_dragged_in_value_or_in_time_as_one_step_each() {
    let mut editor = ramp(Group::SE3, 4);
    editor.click_text("Pose");
    let before = editor.keys();
    editor.drag(
        editor.dot(1, Z),
        offset(editor.in_graph(Z, 1.0, 2.0), 3.0, 0.0),
    );
    let raised = editor.keys();
    assert!((editor.position(1) - Vector::new(4.0, -2.0, 2.0)).amax() < 0.01);
    assert_eq!(
        (raised[1].time, raised[2], editor.selected()),
        (1.0, before[2], vec![1])
    );

    editor.drag(
        editor.dot(1, Z),
        offset(editor.in_graph(Z, 2.5, 2.0), 0.0, 3.0),
    );
    assert!((editor.keys()[2].time - 2.5).abs() < 0.01 && editor.keys()[2].pose == raised[1].pose);
    editor.ctrl(Press::Z);
    assert_eq!(editor.keys(), raised);
    editor.ctrl(Press::Z);
    assert_eq!((editor.keys(), editor.undo_name()), (before.clone(), None));

    editor.pull(editor.dot(1, Z), editor.in_graph(Z, 1.5, 2.0));
    editor.tap(Press::Escape);
    editor.hold(false);
    assert_eq!((editor.keys(), editor.undo_name()), (before, None));
}

#[test]
fn a_box_selects_dots_which_then_move_together_and_snap() {
    let mut editor = ramp(Group::SE3, 4).show_tab(PlotKind::Pose);
    editor.holding(Modifiers::COMMAND, |editor| {
        editor.drag(editor.in_graph(Z, 0.5, -0.7), editor.in_graph(Z, 2.5, 2.0))
    });
    assert_eq!(editor.selected(), [1, 2]);
    editor.holding(Modifiers::COMMAND, |editor| {
        editor.drag(editor.dot(2, Z), editor.in_graph(Z, 2.0, 4.1))
    });
    assert_eq!(
        [0, 1, 2, 3].map(|key| editor.position(key).z),
        [0.0, 3.5, 4.0, 1.5]
    );
    editor.click(editor.dot(3, Z));
    assert_eq!(editor.selected(), [3]);
}

#[test]
fn an_angle_dragged_past_a_half_turn_is_travelled_in_full() {
    for key in [0, 1] {
        let mut editor = ramp(Group::SO3, 3).show_tab(PlotKind::Pose);
        assert!(editor.shows("Angles") && !editor.shows("Position"));
        editor.drag(
            editor.dot(key, YAW),
            editor.in_graph(YAW, key as f64, 250.0),
        );
        let turned = |from: f64| {
            let rate = |step: i32| {
                editor
                    .active_motion()
                    .sample(from + (f64::from(step) + 0.5) / 1e3)
                    .twist
                    .angular
                    .z
            };
            ((0..1000).map(rate).sum::<f64>() / 1e3).to_degrees()
        };
        let expected = if key == 0 {
            [-250.0, 0.0]
        } else {
            [250.0, -250.0]
        };
        assert!((turned(0.0) - expected[0]).abs() < 0.5 && (turned(1.0) - expected[1]).abs() < 0.5);
        if key == 1 {
            assert!((editor.dot(1, YAW)[1] - editor.in_graph(YAW, 1.0, 250.0)[1]).abs() < 1.0);
            editor.drag(editor.dot(1, YAW), editor.in_graph(YAW, 1.0, 100.0));
            assert!(editor.keys().iter().all(|key| key.turns.is_none()));
        }
    }
}

#[test]
fn the_plot_shares_the_clock_the_playhead_and_the_zoom() {
    let mut editor = super::clock::slowed().show_tab(PlotKind::Pose);
    let reached = editor.active_motion().time_at(editor.keys()[2].time);
    assert!((editor.dot(2, Z)[0] - editor.in_graph(Z, reached, 0.0)[0]).abs() < 0.01);
    let top = editor.get::<PosePlot>().graphs[0].frame().top() + 1.0;
    editor.click([editor.in_graph(Z, 12.0, 0.0)[0], top]);
    assert!(
        (editor
            .active_motion()
            .time_at(editor.get::<Playback>().time)
            - 12.0)
            .abs()
            < 1e-3
    );

    editor.frame([Event::Zoom(3.0)]);
    editor.rest();
    let [ruler, graph] = [
        editor.get::<Timeline>().axis,
        editor.get::<PosePlot>().graphs[0].time,
    ]
    .map(|axis| [axis.rect.left(), axis.rect.right()].map(|x| axis.time(x)));
    assert!(
        ruler[0] > 1.0 && (ruler[0] - graph[0]).abs() < 1e-3 && (ruler[1] - graph[1]).abs() < 1e-3
    );
}

#[test]
fn a_channel_is_shown_alone_and_the_plot_is_exported() {
    let (folder, mut editor) = (
        tempfile::tempdir().unwrap(),
        ramp(Group::SE3, 4).show_tab(PlotKind::Pose),
    );
    for dots in [16, 24] {
        editor.click_text("• z");
        assert_eq!(editor.get::<PosePlot>().dots.len(), dots);
    }
    let file = folder.path().join("pose.svg");
    export_plot(editor.app.world_mut(), file.clone());
    let text = std::fs::read_to_string(file).unwrap();
    assert!(
        ["Pose of Smooth cubic", "Position (m)", "yaw"]
            .iter()
            .all(|words| text.contains(words))
    );
}

#[test]
fn keys_that_follow_a_rod_stay_on_it() {
    let rods = examples::SECTIONS
        .iter()
        .flat_map(|(_, texts)| *texts)
        .map(|text| examples::parse(text));
    let scene = rods
        .into_iter()
        .find(|scene| scene.rod().is_some() && !scene.keys_are_listed());
    let mut editor = Harness::new(Document::new(scene.unwrap()), None).show_tab(PlotKind::Pose);
    let (before, axis) = (editor.keys(), editor.get::<Timeline>().axis);
    let dot = editor.dot(1, Z);
    editor.drag(dot, offset(dot, -20.0, -20.0));
    assert!(editor.shows("These keys follow the rod") && editor.keys() == before);
    let mut editor = editor.show_tab(PlotKind::Keys);
    editor.type_in_cell(1, "z (m)", "3");
    assert_eq!(editor.keys(), before);

    // On the timeline a key slides along the rod, and goes on following it.
    let mark = [axis.x(before[1].time), axis.rect.bottom() - 10.0];
    editor.drag(mark, offset(mark, -20.0, 0.0));
    assert!(editor.keys()[1].time < before[1].time && !editor.scene().keys_are_listed());
}

#[test]
fn the_table_is_typed_into() {
    let mut editor = ramp(Group::SE3, 4).show_tab(PlotKind::Keys);
    editor.type_in_cell(2, "z (m)", "0.125");
    assert_eq!(editor.selected(), [2]);
    editor.type_in_cell(1, "yaw (°)", "720");
    editor.type_in_cell(0, "Time (s)", "1.5");
    let keys = editor.keys();
    assert_eq!(
        keys.iter().map(|key| key.time).collect::<Vec<_>>(),
        [1.0, 1.5, 2.0, 3.0]
    );
    assert_eq!(
        (editor.position(2).z, keys[0].turns.map(|turns| turns.count)),
        (0.125, Some(2))
    );
    (0..3).for_each(|_| editor.ctrl(Press::Z));
    assert_eq!((editor.position(2).z, editor.undo_name()), (1.0, None));
}

#[test]
fn tab_goes_on_through_the_rows_of_the_table() {
    let mut editor = ramp(Group::SO3, 30).show_tab(PlotKind::Keys);
    editor.click(offset(editor.find("Time (s)"), 0.0, 22.0));
    (0..4 * 12).for_each(|_| editor.tap(Press::Tab));
    editor.enter("12.25");
    assert_eq!(editor.keys()[12].time, 12.25);
}

#[test]
fn enter_goes_down_a_column_of_the_table_however_fast_it_is_typed() {
    let enter = [true, false].map(|pressed| Event::Key {
        key: Press::Enter,
        physical_key: None,
        pressed,
        repeat: false,
        modifiers: Modifiers::NONE,
    });
    for is_one_frame in [false, true] {
        let mut editor = ramp(Group::SE3, 14).show_tab(PlotKind::Keys);
        editor.type_in_cell(0, "y (m)", "10");
        let rest = (11..24).map(|y| y.to_string());
        if is_one_frame {
            editor.frame(rest.flat_map(|y| [Event::Text(y)].into_iter().chain(enter.clone())));
            (0..30).for_each(|_| editor.frame([]));
        } else {
            rest.for_each(|y| editor.enter(&y));
        }
        for key in 0..14 {
            let step = key as f64;
            let expected = Vector::new(step + 3.0, step + 10.0, step / 2.0);
            assert_eq!(editor.position(key), expected, "{is_one_frame}");
        }
        assert!(!editor.get::<crate::app::gui::Gui>().is_busy());
    }
}

#[test]
fn escape_in_the_next_cell_keeps_the_number_that_was_entered() {
    let mut editor = ramp(Group::SE3, 4).show_tab(PlotKind::Keys);
    for (key, text) in [(Press::Enter, "7"), (Press::Tab, "8")] {
        editor.click(offset(editor.find("y (m)"), 0.0, 22.0));
        editor.frame([Event::Text(text.to_owned())]);
        editor.tap(key);
        editor.tap(Press::Escape);
        assert_eq!(editor.position(0).y.to_string(), text);
    }
}

#[test]
fn of_ten_thousand_keys_only_those_on_view_are_laid_out() {
    let mut editor = ramp(Group::SE3, 10_000).show_tab(PlotKind::Pose);
    assert!(editor.get::<PosePlot>().dots.is_empty() && editor.shows("Zoom in to drag keys"));
    let mut editor = {
        let key = editor.key_entity(7_000).unwrap();
        crate::app::editing::select(editor.app.world_mut(), [key]);
        editor.show_tab(PlotKind::Keys)
    };
    assert!(editor.texts().len() < 400);
    editor.type_in_cell(7_000, "y (m)", "5");
    assert_eq!(editor.position(7_000).y, 5.0);
}

#[test]
fn a_click_in_the_cell_that_enter_has_opened_still_replaces_its_number() {
    let mut editor = ramp(Group::SE3, 4).show_tab(PlotKind::Keys);
    editor.type_in_cell(0, "y (m)", "7");
    editor.rest();
    editor.type_in_cell(1, "y (m)", "8");
    assert_eq!([0, 1].map(|key| editor.position(key).y), [7.0, 8.0]);
    editor.ctrl(Press::E);
    editor.rest();
    assert!(editor.shows("By rate"));
}
