//! What a right click offers on a key, on a curve and in empty space.

use bevy::prelude::*;

use super::actions::{
    CLEAR_ROTATION, COPY, DELETE, DUPLICATE, FREE_HANDLES, NO_OVERSHOOT, ONTO_GROUND, PASTE,
    SELECT_ALL, STOP,
};
use super::gestures::pose_under;
use super::style::KeyStyle;
use crate::app::actions::common::{DETACH, FRAME_SELECTION};
use crate::app::editing::{Keyframe, Selected, select};
use crate::app::editor::Editor;
use crate::app::handles::{ContextMenu, Entry, Group};
use crate::app::history::edit;
use crate::app::playback::Playback;
use crate::app::viewport::MenuOpened;

fn playhead_to(time: f64) -> Entry {
    Entry::new("Put the playhead here", move |world| {
        world.resource_mut::<Playback>().go_to(time)
    })
}

/// The menu of the key that `handle` belongs to.
pub fn of_key(world: &mut World, handle: Entity) {
    if let Some(key) = world.get::<ChildOf>(handle).map(ChildOf::parent) {
        of_keyframe(world, key);
    }
}

/// Selects `key`, unless it is among the selected, and offers what can be done to those.
pub fn of_keyframe(world: &mut World, key: Entity) {
    fn fill(
        In(time): In<f64>,
        editor: Editor,
        style: Res<KeyStyle>,
        mut menu: ResMut<ContextMenu>,
    ) {
        if style.locked.is_some() {
            menu.add(Group::Own, editor.entries(&[&DETACH]));
        } else {
            let own = [
                &STOP,
                &NO_OVERSHOOT,
                &FREE_HANDLES,
                &ONTO_GROUND,
                &CLEAR_ROTATION,
            ];
            menu.add(Group::Own, editor.entries(&own));
            menu.add(Group::Edit, editor.entries(&[&DUPLICATE, &COPY, &DELETE]));
        }
        menu.add(Group::View, [playhead_to(time)]);
        menu.add(Group::View, editor.entries(&[&FRAME_SELECTION]));
    }
    if world.get::<Selected>(key).is_none() {
        select(world, [key]);
    }
    if let Some(time) = world.get::<Keyframe>(key).map(|key| key.0.time)
        && let Err(error) = world.run_system_cached_with(fill, time)
    {
        error!("the key's menu stayed empty: {error}");
    }
}

pub fn of_view(
    opened: On<MenuOpened>,
    editor: Editor,
    style: Res<KeyStyle>,
    mut menu: ResMut<ContextMenu>,
) {
    let is_free = style.locked.is_none();
    if let Some(point) = opened.on_curve {
        let track = editor.curves.track(point.rank);
        if let Some(curve) = track
            .and_then(|track| track.curve())
            .filter(|_| is_free)
            .cloned()
        {
            let insert = Entry::new("Insert a key here", move |world| {
                edit(world, "Insert a key", |draft| {
                    draft.insert_on(&curve, point.time)
                })
            });
            menu.add(Group::Own, [insert]);
        }
        menu.add(Group::View, [playhead_to(point.time)]);
    } else if is_free {
        let pose = pose_under(&opened.lens, opened.at, opened.on_surface, &editor)
            .filter(|_| editor.curves.conventions.space.poses_travel());
        let add = pose.map(|pose| {
            Entry::new("Add a key here", move |world| {
                edit(world, "Add a key", |draft| draft.append(Some(pose), 0.0))
            })
        });
        menu.add(Group::Own, add);
        menu.add(Group::Edit, editor.entries(&[&PASTE, &SELECT_ALL]));
    }
}
