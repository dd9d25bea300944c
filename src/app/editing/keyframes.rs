//! The keys, as entities. A key keeps its entity for as long as the scene is open: through inserts,
//! retiming, deletion and undo.

use std::ops::{Range, RangeInclusive};

use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::settings::Settings;
use crate::lie::Pose;
use crate::spline::Key;

/// One key of the scene.
#[derive(Component, Clone, Copy, Debug, PartialEq)]
pub struct Keyframe(pub Key);

/// A key's place in the order of time.
#[derive(Component, Clone, Copy)]
pub struct KeyIndex(pub usize);

#[derive(Component)]
pub struct Selected;

/// A key that is gone from the scene, and that undo may bring back.
#[derive(Component)]
struct Deleted;

/// The [`Keyframe`] entities in order of time.
#[derive(Resource, Default, Deref)]
pub struct KeyOrder(Vec<Entity>);

/// What a draft knows about a key besides its numbers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Identity {
    /// `None` for a key that the draft has added.
    pub entity: Option<Entity>,
    pub selected: bool,
}

#[derive(Clone, Copy)]
pub struct KeyRef<'a> {
    pub entity: Entity,
    pub index: usize,
    pub key: &'a Key,
    pub selected: bool,
}

type KeyData = (Entity, &'static KeyIndex, &'static Keyframe, Has<Selected>);

impl<'a> From<(Entity, &'a KeyIndex, &'a Keyframe, bool)> for KeyRef<'a> {
    fn from(
        (entity, index, keyframe, selected): (Entity, &'a KeyIndex, &'a Keyframe, bool),
    ) -> Self {
        Self {
            entity,
            index: index.0,
            key: &keyframe.0,
            selected,
        }
    }
}

/// Reads the keys.
#[derive(SystemParam)]
pub struct Keyframes<'w, 's> {
    order: Res<'w, KeyOrder>,
    settings: Res<'w, Settings>,
    all: Query<'w, 's, KeyData>,
    selected: Query<'w, 's, KeyData, With<Selected>>,
}

impl Keyframes<'_, '_> {
    pub fn len(&self) -> usize {
        self.order.len()
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<KeyRef<'_>> {
        self.all.get(*self.order.get(index)?).ok().map(KeyRef::from)
    }

    /// In order of time.
    pub fn iter(&self) -> impl Iterator<Item = KeyRef<'_>> {
        // One pass through the table is several times quicker than looking each entity up.
        let mut ordered = vec![None; self.len()];
        self.unordered()
            .for_each(|key| ordered[key.index] = Some(key));
        ordered.into_iter().flatten()
    }

    /// In no order, which is quicker.
    pub fn unordered(&self) -> impl Iterator<Item = KeyRef<'_>> {
        self.all.iter().map(KeyRef::from)
    }

    /// In order of time.
    pub fn selected(&self) -> Vec<KeyRef<'_>> {
        let mut selected: Vec<_> = self.selected.iter().map(KeyRef::from).collect();
        selected.sort_unstable_by_key(|key| key.index);
        selected
    }

    pub fn selected_count(&self) -> usize {
        self.selected.iter().len()
    }

    /// The first and the last time of the keys, the end of a loop included.
    pub fn span(&self) -> RangeInclusive<f64> {
        let (Some(first), Some(last)) = (self.get(0), self.get(self.len().saturating_sub(1)))
        else {
            return 0.0..=0.0;
        };
        let (start, end) = (first.key.time, last.key.time);
        start
            ..=self
                .settings
                .period
                .map_or(end, |period| end.max(start + period))
    }

    pub fn duration(&self) -> f64 {
        let span = self.span();
        span.end() - span.start()
    }
}

/// Selects these keys and no others.
pub fn select(world: &mut World, keys: impl IntoIterator<Item = Entity>) {
    let mut wanted: EntityHashSet = keys.into_iter().collect();
    let mut selected = world.query_filtered::<Entity, With<Selected>>();
    let unwanted: Vec<_> = selected
        .iter(world)
        .filter(|key| !wanted.remove(key))
        .collect();
    for key in unwanted {
        world.entity_mut(key).remove::<Selected>();
    }
    for key in wanted {
        if world.get::<Keyframe>(key).is_some() {
            world.entity_mut(key).insert(Selected);
        }
    }
}

/// Selects `key` alone, or with `toggle` adds it to the others or takes it out.
pub fn click_key(world: &mut World, key: Entity, toggle: bool) {
    if !toggle {
        select(world, [key]);
    } else if world.get::<Keyframe>(key).is_some()
        && world.entity_mut(key).take::<Selected>().is_none()
    {
        world.entity_mut(key).insert(Selected);
    }
}

/// The keys in order of time, and who they are.
pub(super) fn load(world: &mut World) -> (Vec<Key>, Vec<Identity>) {
    let count = world.resource::<KeyOrder>().len();
    let (mut keys, mut identities) = (
        vec![Key::new(0.0, Pose::identity()); count],
        vec![Identity::default(); count],
    );
    for KeyRef {
        entity,
        index,
        key,
        selected,
    } in world.query::<KeyData>().iter(world).map(KeyRef::from)
    {
        (keys[index], identities[index]) = (
            *key,
            Identity {
                entity: Some(entity),
                selected,
            },
        );
    }
    (keys, identities)
}

/// The keys alone, which is quicker.
pub(super) fn listed(world: &mut World) -> Vec<Key> {
    let count = world.resource::<KeyOrder>().len();
    let (mut keys, mut ordered) = (Vec::with_capacity(count), vec![None; count]);
    let mut query = world.query::<(&KeyIndex, &Keyframe)>();
    for (index, keyframe) in query.iter(world) {
        ordered[index.0] = Some(&keyframe.0);
    }
    keys.extend(ordered.into_iter().flatten());
    keys
}

/// The places of all keys, however many there are.
pub(super) const EVERY_KEY: Range<usize> = 0..usize::MAX;

/// Makes the entities hold `keys`, and tells whether any differed. Only those count as changed. While the keys keep
/// their order, those outside the places that are `touched` are taken to be alike.
pub(super) fn store(
    world: &mut World,
    keys: &[Key],
    identities: &[Identity],
    mut touched: Range<usize>,
) -> bool {
    let order = world
        .resource::<KeyOrder>()
        .iter()
        .map(|&entity| Some(entity));
    let mut changed = !order.eq(identities.iter().map(|identity| identity.entity));
    if changed {
        reorder(world, keys, identities);
        touched = EVERY_KEY;
    }
    for (index, mut keyframe) in world.query::<(&KeyIndex, &mut Keyframe)>().iter_mut(world) {
        if touched.contains(&index.0) && keyframe.0 != keys[index.0] {
            (keyframe.0, changed) = (keys[index.0], true);
        }
    }
    let both = world.resource::<KeyOrder>().iter().zip(identities);
    let selected: Vec<_> = both
        .filter(|(_, identity)| identity.selected)
        .map(|(&entity, _)| entity)
        .collect();
    select(world, selected);
    changed
}

/// Spawns the keys that are new, brings back those that were deleted, and deletes those that are left over.
fn reorder(world: &mut World, keys: &[Key], identities: &[Identity]) {
    let mut left_over: EntityHashSet = world.resource::<KeyOrder>().iter().copied().collect();
    let mut place = |(index, (key, identity)): (usize, (&Key, &Identity))| {
        let components = (Keyframe(*key), KeyIndex(index));
        match identity.entity {
            Some(entity) if left_over.remove(&entity) => {
                world.entity_mut(entity).insert(KeyIndex(index)).id()
            }
            Some(entity) => world
                .entity_mut(entity)
                .remove::<Deleted>()
                .insert(components)
                .id(),
            None => world.spawn(components).id(),
        }
    };
    let order = keys
        .iter()
        .zip(identities)
        .enumerate()
        .map(&mut place)
        .collect();
    world.insert_resource(KeyOrder(order));
    for entity in left_over {
        world
            .entity_mut(entity)
            .remove::<(Keyframe, KeyIndex, Selected)>()
            .insert(Deleted);
    }
}

/// Sets the keys that the scene takes from its reference. The n-th sample stays the n-th key.
pub fn set_sampled_keys(world: &mut World, keys: &[Key]) {
    let (_, mut identities) = load(world);
    identities.resize(keys.len(), Identity::default());
    store(world, keys, &identities, EVERY_KEY);
}

/// Removes every key for good, as the scene is replaced.
pub fn despawn_keys(world: &mut World) {
    let keys: Vec<_> = world
        .query_filtered::<Entity, Or<(With<Keyframe>, With<Deleted>)>>()
        .iter(world)
        .collect();
    for key in keys {
        world.despawn(key);
    }
    world.insert_resource(KeyOrder::default());
}
