//! Edits, gestures, undo and redo.
//!
//! All edits made while one widget is dragged or typed in are a single step, which Esc abandons.

use bevy::prelude::*;
use bevy_egui::egui;

use super::curves::Model;
use super::editing::Draft;
use super::gui::Gui;
use super::jobs::Finishing;
use super::notices::Notices;
use super::stage::Stage;
use super::wording::readable;

/// The oldest steps are forgotten once they hold this many keys together. The rest of a scene weighs about as much as [`KEYS_OF_A_STEP`].
const MAX_KEPT_KEYS: usize = 1_000_000;
const KEYS_OF_A_STEP: usize = 10;

pub fn plugin(app: &mut App) {
    // A result that comes in the frame of the release still belongs to the gesture.
    app.init_resource::<History>()
        .add_systems(Update, settle_gesture.in_set(Stage::Edit).after(Finishing));
}

/// `draft` with a note of which of its solutions the reference is in, so that undo and a saved file come back to the same.
pub fn with_branch(world: &World, mut draft: Draft) -> Draft {
    world
        .resource::<Model>()
        .document
        .note_branch(&mut draft.scene);
    draft
}

/// The open scene, to come back to.
fn snapshot(world: &mut World) -> Draft {
    let draft = Draft::of_world(world);
    with_branch(world, draft)
}

/// A state to go back or forward to.
struct Step {
    name: &'static str,
    draft: Draft,
    revision: u64,
}

struct Gesture {
    widget: egui::Id,
    start: Step,
    /// What its last edit made of the start, if that is the open scene. The next edit need not copy the start anew.
    latest: Option<Draft>,
}

#[derive(Resource, Default)]
pub struct History {
    past: Vec<Step>,
    future: Vec<Step>,
    gesture: Option<Gesture>,
    /// Names the present state; undo brings the old name back.
    revision: u64,
    last_revision: u64,
    /// The state that the file holds.
    pub saved_revision: Option<u64>,
}

impl History {
    /// The history of a scene that was just opened.
    pub fn start_afresh(&mut self) {
        let revision = self.last_revision + 1;
        *self = Self {
            revision,
            last_revision: revision,
            saved_revision: Some(revision),
            ..default()
        };
    }

    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved_revision != Some(self.revision)
    }

    pub fn mark_saved(&mut self) {
        self.saved_revision = Some(self.revision);
    }

    pub fn in_gesture(&self) -> bool {
        self.gesture.is_some()
    }

    pub fn undo_name(&self) -> Option<&'static str> {
        self.past.last().map(|step| step.name)
    }

    pub fn redo_name(&self) -> Option<&'static str> {
        self.future.last().map(|step| step.name)
    }

    /// Makes the last step a part of the one before, for the result of a gesture that came in after its end.
    pub fn join_last_steps(&mut self) {
        if self.past.len() > 1 {
            self.past.pop();
        }
    }

    fn record(&mut self, step: Step) {
        self.future.clear();
        self.past.push(step);
        let mut kept = 0;
        let too_old = self.past.iter().rposition(|step| {
            kept += step.draft.keys().len().max(KEYS_OF_A_STEP);
            kept > MAX_KEPT_KEYS
        });
        self.past.drain(..too_old.unwrap_or(0));
    }
}

/// The widget that is being dragged or typed in.
fn held_widget(world: &World) -> Option<egui::Id> {
    let Gui { context, held, .. } = world.resource();
    // A field that has just got the keyboard has no part in what the one before it hands over.
    let typed_in = || {
        context
            .memory(|memory| {
                memory
                    .focused()
                    .filter(|id| memory.had_focus_last_frame(*id))
            })
            .filter(|_| context.text_edit_focused())
    };
    held.or(context.dragged_id())
        .or(context.drag_stopped_id())
        .or_else(typed_in)
}

/// Changes the scene. A change that would leave it unreadable is refused with a notice.
pub fn edit(world: &mut World, name: &'static str, change: impl FnOnce(&mut Draft)) {
    apply(world, name, false, change);
}

/// Changes the scene as it was when the present gesture began, for drags that know their whole way.
pub fn edit_from_start(world: &mut World, name: &'static str, change: impl FnOnce(&mut Draft)) {
    apply(world, name, true, change);
}

fn apply(world: &mut World, name: &'static str, from_start: bool, change: impl FnOnce(&mut Draft)) {
    let widget = held_widget(world);
    if world
        .resource::<History>()
        .gesture
        .as_ref()
        .is_some_and(|gesture| Some(gesture.widget) != widget)
    {
        end_gesture(world);
    }
    let is_under_way = world.resource::<History>().in_gesture();
    let present = (!is_under_way || !from_start).then(|| Draft::of_world(world));
    let latest = world
        .resource_mut::<History>()
        .gesture
        .as_mut()
        .and_then(|gesture| gesture.latest.take());
    let start = world
        .resource::<History>()
        .gesture
        .as_ref()
        .map(|gesture| &gesture.start.draft);
    let Some(base) = present.as_ref().or(start) else {
        return;
    };
    let mut draft = match (&present, latest) {
        (Some(present), _) => present.clone(),
        (None, Some(latest)) => latest.rewound_to(base),
        (None, None) => base.whole_copy(),
    };
    change(&mut draft);
    let detaches = !draft.scene.keys_are_listed()
        && draft.scene.keys == base.scene.keys
        && draft.keys() != base.keys();
    if detaches {
        draft.detach(&world.resource::<Model>().initial_derivatives);
    }
    if let Err(cause) = draft.tidy() {
        return world
            .resource_mut::<Notices>()
            .warn(format!("Not changed: {}.", readable(cause)));
    }
    let has_changed = draft.put_changes_into(world);
    // Keys that follow a reference may change between two edits.
    let is_from_the_start = from_start || !is_under_way;
    let mut latest = Some(draft).filter(|draft| is_from_the_start && draft.scene.keys_are_listed());
    if let Some(gesture) = &mut world.resource_mut::<History>().gesture {
        gesture.latest = latest.take();
    }
    if !has_changed {
        return;
    }
    let mut notices = world.resource_mut::<Notices>();
    if detaches {
        notices.tell("The keys no longer follow the reference. Undo attaches them again.");
    } else if !from_start {
        notices.clear_status();
    }

    let before = present
        .filter(|_| !is_under_way)
        .map(|draft| with_branch(world, draft));
    let mut history = world.resource_mut::<History>();
    let step = before.map(|draft| Step {
        name,
        draft,
        revision: history.revision,
    });
    history.last_revision += 1;
    history.revision = history.last_revision;
    match (step, widget) {
        (Some(start), Some(widget)) => {
            history.gesture = Some(Gesture {
                widget,
                start,
                latest,
            })
        }
        (Some(step), None) => history.record(step),
        (None, _) => {}
    }
}

fn end_gesture(world: &mut World) {
    let Some(Gesture { start, .. }) = world.resource_mut::<History>().gesture.take() else {
        return;
    };
    let came_back = snapshot(world).saves_as(&start.draft);
    let mut history = world.resource_mut::<History>();
    if came_back {
        history.revision = start.revision
    } else {
        history.record(start)
    }
}

/// Takes back the edits of the gesture that is under way.
pub fn abandon_gesture(world: &mut World) {
    if let Some(Gesture { start, .. }) = world.resource_mut::<History>().gesture.take() {
        go_to(world, start);
    }
}

/// Commits the gesture once its widget is let go, or abandons it on Esc.
fn settle_gesture(world: &mut World) {
    let Some(widget) = world
        .resource::<History>()
        .gesture
        .as_ref()
        .map(|gesture| gesture.widget)
    else {
        return;
    };
    let context = world.resource::<Gui>().context.clone();
    if context.input(|input| input.key_pressed(egui::Key::Escape)) {
        context.stop_dragging();
        abandon_gesture(world);
    } else if held_widget(world) != Some(widget) || context.drag_stopped_id() == Some(widget) {
        end_gesture(world);
    }
}

/// Restores `step`, and gives the step that leads back.
fn go_to(world: &mut World, step: Step) -> Step {
    let draft = snapshot(world);
    step.draft.put_into(world);
    let revision = std::mem::replace(&mut world.resource_mut::<History>().revision, step.revision);
    Step {
        name: step.name,
        draft,
        revision,
    }
}

type Stack = fn(&mut History) -> &mut Vec<Step>;

/// Restores the top step of `from`, and puts the step that leads back on `to`.
fn travel(world: &mut World, verb: &str, from: Stack, to: Stack) {
    end_gesture(world);
    let Some(step) = from(&mut world.resource_mut()).pop() else {
        return;
    };
    world
        .resource_mut::<Notices>()
        .tell(format!("{verb}: {}.", step.name));
    let back = go_to(world, step);
    to(&mut world.resource_mut()).push(back);
}

pub fn undo(world: &mut World) {
    travel(
        world,
        "Undid",
        |history| &mut history.past,
        |history| &mut history.future,
    );
}

pub fn redo(world: &mut World) {
    travel(
        world,
        "Redid",
        |history| &mut history.future,
        |history| &mut history.past,
    );
}
