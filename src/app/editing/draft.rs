//! A copy of everything that an edit can change.

use std::ops::Range;

use bevy::prelude::*;

use super::keyframes::{self, EVERY_KEY, Identity};
use super::settings::Settings;
use crate::lie::Twist;
use crate::scene::{Fault, KeySource, Scene};
use crate::spline::{Key, Keys, SplineError};

/// Why a draft is no scene.
#[derive(Debug, thiserror::Error)]
pub enum Invalid {
    #[error(transparent)]
    Keys(#[from] SplineError),
    #[error("{}", .0.cause)]
    Field(Fault),
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// As in [`Settings`]: a list of keys in here is empty.
    pub scene: Scene,
    /// In order of time, whether listed or taken from the reference.
    keys: Vec<Key>,
    /// One for each key, which goes wherever that goes.
    identities: Vec<Identity>,
    /// Holds the place of each key that was ever lent out to be changed. A drag of a few keys among thousands copies,
    /// checks and stores only these.
    touched: Range<usize>,
}

impl Draft {
    pub fn of_world(world: &mut World) -> Self {
        let (keys, identities) = keyframes::load(world);
        Self {
            scene: world.resource::<Settings>().0.clone(),
            keys,
            identities,
            touched: 0..0,
        }
    }

    /// The open scene, without its view.
    pub fn scene_of(world: &mut World) -> Scene {
        let mut scene = world.resource::<Settings>().0.clone();
        if let KeySource::Listed(keys) = &mut scene.keys {
            *keys = keyframes::listed(world);
        }
        scene
    }

    /// A copy that assumes nothing about what the open scene holds by now.
    pub fn whole_copy(&self) -> Self {
        Self {
            touched: EVERY_KEY,
            ..self.clone()
        }
    }

    /// Takes back all changes since this was a copy of `start`.
    pub fn rewound_to(mut self, start: &Self) -> Self {
        let Some(keys) = start.keys.get(self.touched.clone()) else {
            return start.whole_copy();
        };
        self.keys[self.touched.clone()].copy_from_slice(keys);
        self.identities.clone_from(&start.identities);
        self.scene.clone_from(&start.scene);
        self
    }

    fn touch(&mut self, places: Range<usize>) {
        self.touched = if self.touched.is_empty() {
            places
        } else {
            self.touched.start.min(places.start)..self.touched.end.max(places.end)
        };
    }

    pub fn into_scene(mut self) -> Scene {
        if let KeySource::Listed(keys) = &mut self.scene.keys {
            *keys = self.keys;
        }
        self.scene
    }

    /// Takes on `scene`. A key at the time of one that was there is that key. Keys that the scene takes
    /// from its reference come with the next rebuild.
    pub fn take_scene(&mut self, mut scene: Scene) {
        self.touch(EVERY_KEY);
        if let KeySource::Listed(keys) = &mut scene.keys {
            let identity = |key: &Key| {
                let found = self
                    .keys
                    .binary_search_by(|old| old.time.total_cmp(&key.time));
                found.map_or(Identity::default(), |index| self.identities[index])
            };
            self.identities = keys.iter().map(identity).collect();
            self.keys = std::mem::take(keys);
        }
        self.scene = Scene {
            view: default(),
            ..scene
        };
    }

    /// Makes this the open scene, and tells whether that now would be saved differently.
    pub fn put_into(&self, world: &mut World) -> bool {
        self.put(world, EVERY_KEY)
    }

    /// The same, where the open scene is what this was copied from, or what it was when last put there.
    pub fn put_changes_into(&self, world: &mut World) -> bool {
        self.put(world, self.touched.clone())
    }

    fn put(&self, world: &mut World, touched: Range<usize>) -> bool {
        let new_settings = world
            .resource_mut::<Settings>()
            .set_if_neq(Settings(self.scene.clone()));
        let new_keys = keyframes::store(world, &self.keys, &self.identities, touched);
        (new_keys && self.scene.keys_are_listed()) || new_settings
    }

    /// Whether the two would be saved alike.
    pub fn saves_as(&self, other: &Self) -> bool {
        self.scene == other.scene && (!self.scene.keys_are_listed() || self.keys == other.keys)
    }

    /// Puts the keys back in order and makes room for them in a loop, or says why this is no scene.
    pub fn tidy(&mut self) -> Result<(), Invalid> {
        if !self.around_touched().is_sorted_by(|a, b| a.time <= b.time) {
            self.rearrange(|pairs| pairs.sort_by(|(a, _), (b, _)| a.time.total_cmp(&b.time)));
        }
        if self
            .scene
            .period
            .is_some_and(|period| period <= self.duration())
        {
            self.scene.period = Some(self.duration() + self.usual_step());
        }
        if self.scene.keys_are_listed() && !self.keys.is_empty() {
            let checked = |keys: &[Key]| Keys::from_keys(self.scene.group, keys);
            // Only among all keys does a fault name the right one.
            checked(self.around_touched()).or_else(|_| checked(&self.keys))?;
            let mut ends = vec![self.keys[0]];
            ends.extend(self.keys[1..].last());
            self.scene.complete(checked(&ends)?)?;
        }
        self.scene.check().map_err(Invalid::Field)
    }

    /// The keys that were touched, and one more on each side.
    fn around_touched(&self) -> &[Key] {
        let end = self.touched.end.saturating_add(1).min(self.keys.len());
        &self.keys[self.touched.start.saturating_sub(1).min(end)..end]
    }

    fn rearrange(&mut self, change: impl FnOnce(&mut Vec<(Key, Identity)>)) {
        self.touch(EVERY_KEY);
        let mut pairs = self.keys.drain(..).zip(self.identities.drain(..)).collect();
        change(&mut pairs);
        (self.keys, self.identities) = pairs.into_iter().unzip();
    }

    pub fn keys(&self) -> &[Key] {
        &self.keys
    }

    pub fn keys_mut(&mut self) -> &mut [Key] {
        self.touch(EVERY_KEY);
        &mut self.keys
    }

    pub fn index_of(&self, key: Entity) -> Option<usize> {
        self.identities
            .iter()
            .position(|identity| identity.entity == Some(key))
    }

    pub fn key_mut(&mut self, key: Entity) -> Option<&mut Key> {
        let index = self.index_of(key)?;
        self.touch(index..index + 1);
        Some(&mut self.keys[index])
    }

    /// Puts new keys in at `index`, and selects them alone.
    pub fn insert(&mut self, index: usize, keys: Vec<Key>) {
        self.touch(EVERY_KEY);
        let count = keys.len();
        self.keys.splice(index..index, keys);
        self.identities
            .splice(index..index, vec![Identity::default(); count]);
        self.select(index..index + count);
    }

    pub fn delete_selected(&mut self) {
        self.rearrange(|pairs| pairs.retain(|(_, identity)| !identity.selected));
    }

    /// Selects the keys at these places and no others.
    pub fn select(&mut self, places: Range<usize>) {
        for (index, identity) in self.identities.iter_mut().enumerate() {
            identity.selected = places.contains(&index);
        }
    }

    pub fn select_none(&mut self) {
        self.select(0..0);
    }

    /// The places of the selected keys.
    pub fn selected(&self) -> Vec<usize> {
        (0..self.keys.len())
            .filter(|&index| self.identities[index].selected)
            .collect()
    }

    pub fn selected_mut(&mut self) -> impl Iterator<Item = &mut Key> {
        let selected = self.selected();
        if let Some((&first, &last)) = selected.first().zip(selected.last()) {
            self.touch(first..last + 1);
        }
        self.keys
            .iter_mut()
            .zip(&self.identities)
            .filter(|(_, identity)| identity.selected)
            .map(|(key, _)| key)
    }

    /// The time from the first key to the last.
    pub fn duration(&self) -> f64 {
        self.keys
            .last()
            .map_or(0.0, |last| last.time - self.keys[0].time)
    }

    /// The mean time from one key to the next, or a second.
    pub fn usual_step(&self) -> f64 {
        if self.keys.len() < 2 {
            1.0
        } else {
            self.duration() / (self.keys.len() - 1) as f64
        }
    }

    /// Makes the keys the user's own, with the `initial_derivatives` that the reference gave them.
    pub fn detach(&mut self, initial_derivatives: &[Twist]) {
        self.touch(EVERY_KEY);
        self.scene.keys = KeySource::default();
        self.scene.follow_velocities |= !initial_derivatives.is_empty();
        let own = self.scene.initial_derivatives.len();
        self.scene
            .initial_derivatives
            .extend(initial_derivatives.iter().skip(own));
    }

    /// Takes the keys from the reference, and with them their initial derivatives.
    pub fn attach(&mut self, source: KeySource) {
        if self.scene.keys_are_listed() {
            self.scene.initial_derivatives.clear();
        }
        self.scene.keys = source;
        self.select_none();
    }
}
