//! The rules that choose a key's twist from its neighbours alone.

use super::keys::Adjacent;
use super::monotone::{Chord, slope_between};
use super::segment::Segment;
use super::{Keys, Velocity};
use crate::lie::{Twist, Vector};

/// The twist of `key`, unless it is automatic.
pub(super) fn fixed_twist(keys: &Keys, segments: &[Segment], key: usize) -> Option<Twist> {
    match keys.settings(key).velocity {
        Velocity::Automatic => None,
        Velocity::Pinned(twist) => Some(keys.group.project(&twist)),
        Velocity::Stop => Some(Twist::ZERO),
        Velocity::CatmullRom => Some(catmull_rom(keys, segments, key)),
        Velocity::NoOvershoot => Some(without_overshoot(keys, segments, key)),
    }
}

/// The segments before and after `key`. An end key has its only segment twice, and a lone key none.
#[inline]
fn neighbours(keys: &Keys, key: usize) -> Option<[usize; 2]> {
    let Adjacent { arriving, leaving } = keys.segments_at(key);
    Some([arriving.or(leaving)?, leaving.or(arriving)?])
}

#[inline]
pub(super) fn catmull_rom(keys: &Keys, segments: &[Segment], key: usize) -> Twist {
    neighbours(keys, key).map_or(Twist::ZERO, |sides| {
        let [before, after] = sides.map(|segment| &segments[segment]);
        between_segments(before, after)
    })
}

/// Catmull and Rom's twist at the key between two segments.
#[inline]
pub(super) fn between_segments(before: &Segment, after: &Segment) -> Twist {
    (before.mean_twist() * after.duration + after.mean_twist() * before.duration)
        / (before.duration + after.duration)
}

/// The slope on each axis that keeps a cubic monotone.
fn without_overshoot(keys: &Keys, segments: &[Segment], key: usize) -> Twist {
    let Some(sides) = neighbours(keys, key) else {
        return Twist::ZERO;
    };
    let [early, late] = sides.map(|segment| segments[segment].duration);
    let limited = |[before, after]: [Vector; 2]| {
        let chord = |duration, slope| Chord { duration, slope };
        before.zip_map(&after, |before, after| {
            slope_between(chord(early, before), chord(late, after))
        })
    };
    let position = |key: usize| keys.poses[key].translation.vector;
    let travel = limited(sides.map(|segment| {
        (position(keys.end_of(segment)) - position(segment)) / segments[segment].duration
    }));
    let linear = keys
        .group
        .to_twist_axes(&keys.poses[key], &Twist::new(Vector::zeros(), travel))
        .linear;
    Twist::new(
        limited(sides.map(|segment| segments[segment].mean_twist().angular)),
        linear,
    )
}
