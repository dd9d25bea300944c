//! The editor, driven by input as a person would drive it.

mod arm;
mod backdrops;
mod background;
mod bags;
mod camera;
mod camera_files;
mod clock;
mod comparing;
mod context_menu;
mod depth;
mod dialogs;
mod entities;
mod exports;
mod files;
mod gestures;
mod noise;
mod panels;
mod pose;
mod random;
mod recordings;
mod rods;
mod start;
mod table;
mod timing;
mod typing;

use bevy::prelude::*;
use bevy_egui::egui::{self, Event, Modifiers, Shape};

use super::Harness;
use super::curves::{Model, Track};
use super::editing::{KeyIndex, Selected};
use super::handles::{Freedom, GizmoHandle};
use super::history::History;
use super::jobs::{Jobs, LaterPatience, Patience};
use super::part::Part;
use super::subjects::keys::{ControlPoint, Derivative, KeyArrow, KeyPoint};
use super::subjects::rod::{Clamp, LoadArrow};
use super::subjects::sphere::AxisTip;
use crate::lie::Vector;
use crate::scene::{Document, examples};
use crate::spline::{Key, Retimed};

/// Names a handle, with its key by its place in time.
#[derive(Clone, Copy, Debug)]
enum Grip {
    Key(usize),
    AxisTip { key: usize, axis: usize },
    Velocity(usize, Part),
    Acceleration(usize, Part),
    Control(usize),
    Along(usize),
    Across(usize),
    About(usize),
    Load(Part),
    Clamp,
}

fn example(name: &str) -> Harness {
    let mut scenes = examples::SECTIONS
        .iter()
        .flat_map(|(_, texts)| *texts)
        .map(|text| examples::parse(text));
    Harness::new(
        Document::new(scenes.find(|scene| scene.name.contains(name)).unwrap()),
        None,
    )
}

fn welcome() -> Harness {
    Harness::new(Document::new(examples::first()), None)
}

fn drop_file(editor: &mut Harness, path: &std::path::Path) {
    super::files::take_dropped(editor.app.world_mut(), vec![path.to_owned()]);
    editor.wait_for_jobs();
}

fn offset([x, y]: [f32; 2], across: f32, down: f32) -> [f32; 2] {
    [x + across, y + down]
}

impl Harness {
    fn get<R: Resource>(&self) -> &R {
        self.app.world().resource()
    }

    fn keys(&self) -> Vec<Key> {
        let world = self.app.world();
        let entities = world.resource::<super::editing::KeyOrder>().iter();
        entities
            .map(|&key| world.get::<super::editing::Keyframe>(key).unwrap().0)
            .collect()
    }

    fn all<C: Component>(&self) -> Vec<&C> {
        let world = self.app.world();
        world
            .try_query::<&C>()
            .map_or(Vec::new(), |mut query| query.iter(world).collect())
    }

    fn tracks(&self) -> Vec<&Track> {
        let mut tracks = self.all::<Track>();
        tracks.sort_by_key(|track| track.rank);
        tracks
    }

    fn active_motion(&self) -> &Retimed {
        self.tracks()[0].motion.as_ref().unwrap()
    }

    /// Runs the command with this label.
    fn run(&mut self, label: &str) {
        let action = self
            .get::<super::actions::Menus>()
            .all()
            .find(|action| action.label == label);
        action
            .unwrap_or_else(|| panic!("no command {label:?}"))
            .run(self.app.world_mut());
    }

    fn position(&self, key: usize) -> Vector {
        self.keys()[key].pose.translation.vector
    }

    fn selected(&self) -> Vec<usize> {
        let world = self.app.world();
        let query = world.try_query_filtered::<&KeyIndex, With<Selected>>();
        let mut selected: Vec<_> = query.map_or(Vec::new(), |mut query| {
            query.iter(world).map(|index| index.0).collect()
        });
        selected.sort_unstable();
        selected
    }

    fn undo_name(&self) -> Option<&'static str> {
        self.get::<History>().undo_name()
    }

    fn try_at(&mut self, grip: Grip) -> Option<[f32; 2]> {
        let arrow = |key, derivative, part| {
            Some(KeyArrow {
                key: self.key_entity(key)?,
                derivative,
                part,
            })
        };
        match grip {
            Grip::Key(key) => self.grab_point(0, KeyPoint(self.key_entity(key)?)),
            Grip::AxisTip { key, axis } => self.grab_point(
                0,
                AxisTip {
                    key: self.key_entity(key)?,
                    axis,
                },
            ),
            Grip::Velocity(key, part) => {
                self.grab_point(0, arrow(key, Derivative::Velocity, part)?)
            }
            Grip::Acceleration(key, part) => {
                self.grab_point(0, arrow(key, Derivative::Acceleration, part)?)
            }
            Grip::Control(index) => self.grab_point(
                0,
                ControlPoint {
                    key: self.key_entity((index + 1) / 3)?,
                    index,
                },
            ),
            Grip::Along(axis) => self.grab_point(0, GizmoHandle(Freedom::Along(axis))),
            Grip::Across(axis) => self.grab_point(0, GizmoHandle(Freedom::Across(axis))),
            Grip::About(axis) => self.grab_point(0, GizmoHandle(Freedom::About(axis))),
            Grip::Load(part) => self.grab_point(0, LoadArrow(part)),
            Grip::Clamp => self.grab_point(0, Clamp),
        }
    }

    fn at(&mut self, grip: Grip) -> [f32; 2] {
        self.try_at(grip)
            .unwrap_or_else(|| panic!("there is no {grip:?}"))
    }

    /// Lets time pass, so that the next click is no double click, and lets menus and dialogs lay themselves out.
    fn rest(&mut self) {
        self.time += 1.0;
        (0..3).for_each(|_| self.frame([]));
    }

    /// Runs `act`, in whose frames every job comes to its end.
    fn finishing_jobs(&mut self, act: impl FnOnce(&mut Self)) {
        self.app
            .insert_resource(LaterPatience(Some(Patience::ENDLESS)));
        act(self);
        self.app.insert_resource(LaterPatience(None));
    }

    /// Finishes the jobs, and those that the next frames start because of them.
    fn wait_for_jobs(&mut self) {
        loop {
            self.finishing_jobs(|editor| editor.frame([]));
            self.rest();
            if self.get::<Jobs>().oldest().is_none() {
                return;
            }
        }
    }

    fn click_times(&mut self, point: [f32; 2], times: usize) {
        self.move_to(point);
        (0..2 * times).for_each(|step| self.hold(step % 2 == 0));
        self.rest();
    }

    fn click(&mut self, point: [f32; 2]) {
        self.click_times(point, 1);
    }

    fn select(&mut self, key: usize) {
        let point = self.at(Grip::Key(key));
        self.click(point);
    }

    /// Presses at `from` and moves to `to`, without letting go.
    fn pull(&mut self, from: [f32; 2], to: [f32; 2]) {
        self.move_to(from);
        self.hold(true);
        (1..=4).for_each(|step| {
            self.move_to(
                egui::Pos2::from(from)
                    .lerp(to.into(), step as f32 / 4.0)
                    .into(),
            )
        });
    }

    fn drag(&mut self, from: [f32; 2], to: [f32; 2]) {
        self.pull(from, to);
        self.hold(false);
        self.rest();
    }

    fn drag_grip(&mut self, grip: Grip, across: f32, down: f32) {
        let from = self.at(grip);
        self.drag(from, offset(from, across, down));
    }

    fn press(&mut self, modifiers: Modifiers, key: egui::Key) {
        self.frame([true, false].map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        }));
        self.rest();
    }

    fn tap(&mut self, key: egui::Key) {
        self.press(Modifiers::NONE, key);
    }

    fn ctrl(&mut self, key: egui::Key) {
        self.press(Modifiers::COMMAND, key);
    }

    /// Types `text` and Enter.
    fn enter(&mut self, text: &str) {
        self.frame([Event::Text(text.to_owned())]);
        self.rest();
        self.tap(egui::Key::Enter);
    }

    fn run_by_name(&mut self, command: &str) {
        self.ctrl(egui::Key::K);
        self.enter(command);
    }

    /// Each piece of text on the screen, from the back to the front.
    fn texts(&self) -> Vec<(String, egui::Rect)> {
        let mut shapes: Vec<&Shape> = self
            .shapes
            .iter()
            .rev()
            .map(|clipped| &clipped.shape)
            .collect();
        let mut texts = Vec::new();
        while let Some(shape) = shapes.pop() {
            match shape {
                Shape::Vec(inner) => shapes.extend(inner.iter().rev()),
                Shape::Text(text) => {
                    texts.push((text.galley.text().to_owned(), text.visual_bounding_rect()))
                }
                _ => {}
            }
        }
        texts
    }

    fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|(own, _)| own.contains(text))
    }

    /// The middle of the frontmost text that ends with `text`.
    fn find(&self, text: &str) -> [f32; 2] {
        let texts = self.texts();
        let found = texts.iter().rev().find(|(own, _)| own.ends_with(text));
        found
            .unwrap_or_else(|| {
                panic!(
                    "no {text:?} among {:?}",
                    texts.iter().map(|(own, _)| own).collect::<Vec<_>>()
                )
            })
            .1
            .center()
            .into()
    }

    fn click_text(&mut self, text: &str) {
        self.click(self.find(text));
    }

    /// Types into the field that is `across` and `down` from the start of the label `label`.
    fn fill(&mut self, label: &str, across: f32, down: f32, text: &str) {
        let start = self
            .texts()
            .into_iter()
            .rfind(|(own, _)| own == label)
            .unwrap_or_else(|| panic!("no {label:?}"))
            .1
            .left_center();
        self.click(offset(start.into(), across, down));
        self.enter(text);
    }
}
