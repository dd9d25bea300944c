//! The commands that work on keys.

use bevy::prelude::*;
use bevy_egui::EguiClipboard;
use bevy_egui::egui::{Key, Ui};

use crate::app::actions::common::{DETACH, has_a_motion};
use crate::app::actions::{AddActions, Section, bare, ctrl};
use crate::app::dialog::{self, Answer, Buttons, Dialog};
use crate::app::editing::{Draft, select};
use crate::app::editor::{Action, Editor};
use crate::app::history::edit;
use crate::app::notices::Notices;
use crate::app::subjects::ground::level_under;
use crate::app::widgets::Field;
use crate::app::{numbers, theme};
use crate::lie::Rotation;
use crate::scene::{keys_from_text, keys_to_text};
use crate::spline::Velocity;

/// How far a second key is from the first, as a share of the scene's radius.
const SECOND_KEY: f64 = 0.5;

pub fn plugin(app: &mut App) {
    app.init_resource::<Copied>()
        .add_actions(Section::Clipboard, &[&CUT, &COPY, &PASTE])
        .add_actions(Section::Selection, &[&SELECT_ALL, &SELECT_NONE])
        .add_actions(
            Section::AddKeys,
            &[&ADD, &INSERT, &FROM_VIEW, &DUPLICATE, &DELETE],
        )
        .add_actions(Section::KeyPoses, &[&ONTO_GROUND, &CLEAR_ROTATION])
        .add_actions(
            Section::KeyHandles,
            &[&STOP, &NO_OVERSHOOT, &FREE_HANDLES, &DETACH],
        )
        .add_actions(
            Section::KeyTimes,
            &[&CLOSE_LOOP, &EVEN_OUT, &SCALE_TIMES, &REVERSE],
        );
}

fn any_selected(editor: &Editor) -> bool {
    editor.keys.selected_count() > 0
}

fn any_key(editor: &Editor) -> bool {
    !editor.keys.is_empty()
}

fn several_keys(editor: &Editor) -> bool {
    editor.keys.len() > 1
}

/// What was last copied, for where there is no system clipboard.
#[derive(Resource, Default)]
struct Copied(String);

static CUT: Action = Action::new("Cut keys", &[ctrl(Key::X)], |editor| {
    copy(editor);
    editor.edit("Cut keys", Draft::delete_selected);
})
.when(any_selected);
pub static COPY: Action = Action::new("Copy keys", &[ctrl(Key::C)], copy).when(any_selected);
pub static PASTE: Action = Action::new("Paste keys", &[ctrl(Key::V)], |editor| editor.later(paste));

fn copy(editor: &mut Editor) {
    let text = keys_to_text(
        &editor
            .keys
            .selected()
            .iter()
            .map(|key| *key.key)
            .collect::<Vec<_>>(),
    );
    editor.gui.context.copy_text(text.clone());
    editor.later(|world| world.insert_resource(Copied(text)));
    editor.notices.tell("Copied the selected keys as RON text.");
}

fn paste(world: &mut World) {
    let from_system = world
        .get_resource_mut::<EguiClipboard>()
        .and_then(|mut clipboard| clipboard.get_text());
    match keys_from_text(&from_system.unwrap_or_else(|| world.resource::<Copied>().0.clone())) {
        Ok(keys) => edit(world, "Paste keys", |draft| draft.paste(keys)),
        Err(error) => world
            .resource_mut::<Notices>()
            .warn(format!("The clipboard holds no keys: {error}")),
    }
}

pub static SELECT_ALL: Action = Action::new("Select all", &[ctrl(Key::A)], |editor| {
    let all: Vec<_> = editor.keys.unordered().map(|key| key.entity).collect();
    editor.later(|world| select(world, all));
})
.when(any_key);
static SELECT_NONE: Action = Action::new("Select none", &[bare(Key::Escape)], |editor| {
    editor.later(|world| select(world, []))
})
.when(any_selected);

pub static ADD: Action = Action::new("Add a key at the end", &[bare(Key::A)], |editor| {
    let reach = numbers::rounded(SECOND_KEY * editor.scales.extent.radius);
    editor.edit("Add a key", move |draft| draft.append(None, reach));
});
pub static INSERT: Action = Action::new(
    "Insert a key at the playhead",
    &[bare(Key::I)],
    insert_at_playhead,
)
.when(has_a_motion);
static FROM_VIEW: Action = Action::new("Add a key from the view", &[bare(Key::K)], add_from_view);
pub static DUPLICATE: Action = Action::new("Duplicate", &[ctrl(Key::D)], |editor| {
    editor.edit("Duplicate keys", Draft::duplicate);
    editor.later(|world| {
        world
            .resource_mut::<Notices>()
            .tell("Duplicated in place. Drag the copy, or type G, an axis and a distance.")
    });
})
.when(any_selected);
pub static DELETE: Action = Action::new(
    "Delete",
    &[bare(Key::Delete), bare(Key::Backspace)],
    |editor| editor.edit("Delete keys", Draft::delete_selected),
)
.when(any_selected);

fn insert_at_playhead(editor: &mut Editor) {
    let time = editor.playback.time;
    if let Some(curve) = editor
        .curves
        .active_motion()
        .map(|motion| motion.path().clone())
    {
        editor.edit("Insert a key", move |draft| draft.insert_on(&curve, time));
    }
}

fn add_from_view(editor: &mut Editor) {
    let pose = editor
        .panes
        .list
        .first()
        .map(|pane| pane.lens.world_from_eye * editor.view.looks_along.eye_in_body().inverse());
    let framed = editor.panes.framed;
    editor.later(move |world| {
        edit(world, "Add a key from the view", |draft| {
            draft.append(pose, 0.0);
            if let Some(framed) = framed {
                draft.selected_mut().for_each(|key| framed.apply_to(key));
            }
        });
        select(world, []);
        world.resource_mut::<Notices>().tell(
            "Added a key where the camera is. Move the view and add the next; Home shows the path.",
        );
    });
}

pub static ONTO_GROUND: Action = Action::new("Put on the ground", &[], |editor| {
    let level = level_under(editor.scales.extent);
    editor.edit("Put keys on the ground", move |draft| {
        draft
            .selected_mut()
            .for_each(|key| key.pose.translation.z = level)
    });
})
.when(|editor| any_selected(editor) && editor.curves.conventions.space.poses_travel());
pub static CLEAR_ROTATION: Action = Action::new("Clear the rotation", &[], |editor| {
    editor.edit("Clear the rotation", |draft| {
        draft
            .selected_mut()
            .for_each(|key| key.pose.rotation = Rotation::identity())
    });
})
.when(any_selected);

pub static STOP: Action = Action::new("Stop at the key", &[], |editor| {
    switch_rule(editor, Velocity::Stop)
})
.when(any_selected)
.switch(|editor| all_have(editor, Velocity::Stop));

pub static NO_OVERSHOOT: Action = Action::new("No overshoot at the key", &[], |editor| {
    switch_rule(editor, Velocity::NoOvershoot)
})
.when(any_selected)
.switch(|editor| all_have(editor, Velocity::NoOvershoot));

/// Gives the selected keys `rule`, or frees them if they all have it.
fn switch_rule(editor: &Editor, rule: Velocity) {
    let rule = if all_have(editor, rule) {
        Velocity::Automatic
    } else {
        rule
    };
    editor.edit("Change the velocity", move |draft| {
        draft.selected_mut().for_each(|key| key.velocity = rule)
    });
}

fn all_have(editor: &Editor, rule: Velocity) -> bool {
    let selected = editor.keys.selected();
    !selected.is_empty() && selected.iter().all(|key| key.key.velocity == rule)
}

pub static FREE_HANDLES: Action = Action::new("Make the handles automatic", &[], |editor| {
    let keys: Vec<_> = editor
        .keys
        .selected()
        .iter()
        .map(|key| (key.entity, key.index))
        .collect();
    editor.edit("Free the handles", move |draft| {
        for key in draft.selected_mut() {
            (key.velocity, key.acceleration) = (Velocity::Automatic, None);
        }
        // That of the first key is also the first initial derivative.
        if let Some(&(first, 0)) = keys.first() {
            draft.set_acceleration(first, None);
        }
    });
})
.when(any_selected);

pub static CLOSE_LOOP: Action = Action::new("Close the loop", &[bare(Key::L)], |editor| {
    editor.edit("Open or close the loop", |draft| {
        draft.set_closed(draft.scene.period.is_none())
    });
})
.when(any_key)
.switch(|editor| editor.scene.period.is_some());
static EVEN_OUT: Action = Action::new("Even out the times", &[], |editor| {
    editor.edit("Even out the times", Draft::even_out_times)
})
.when(several_keys);
static REVERSE: Action = Action::new("Reverse the times", &[], |editor| {
    editor.edit("Reverse the times", Draft::reverse)
})
.when(several_keys);
static SCALE_TIMES: Action = Action::new("Scale the times…", &[], |editor| {
    editor.later(|world| dialog::open(world, ScaleTimes { factor: 1.0 }))
})
.when(several_keys);

struct ScaleTimes {
    factor: f64,
}

impl Dialog for ScaleTimes {
    fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> Option<Answer> {
        let duration = editor.keys.duration();
        ui.heading("Scale the times");
        ui.colored_label(
            theme::FAINT,
            "The path stays the same: pinned velocities and accelerations are scaled too.",
        );
        self.factor = Field::positive("×")
            .row(ui, "Factor", self.factor)
            .unwrap_or(self.factor);
        let wanted = Field::positive("s")
            .row(ui, "Duration", self.factor * duration)
            .filter(|_| duration > 0.0);
        self.factor = wanted.map_or(self.factor, |wanted| wanted / duration);
        Buttons::or_cancel("Scale").show(ui, true)
    }

    fn finish(self: Box<Self>, world: &mut World, answer: Answer) {
        if answer == Answer::Yes {
            edit(world, "Scale the times", |draft| {
                draft.scale_times(self.factor)
            });
        }
    }
}
