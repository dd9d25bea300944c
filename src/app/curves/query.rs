//! Reading the curves.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::magnify::magnified;
use super::model::Model;
use super::track::{Track, TrackOrder};
use crate::analysis::Baseline;
use crate::app::conventions::Conventions;
use crate::app::editing::{KeyRef, Keyframes};
use crate::app::extent::Extent;
use crate::lie::{Motion, Pose, Twist, Vector};
use crate::spline::{Method, Retimed};

/// Of a runaway or a magnified curve, a view of everything holds what is within this many of the scene's radii.
const RUNAWAY_REACH: f64 = 1.5;

/// About how many points of a thick curve are given its girth.
const GIRTH_POINTS: usize = 200;

/// The tracks, with the keys that they pass and the conventions that they are shown by.
#[derive(SystemParam)]
pub struct Curves<'w, 's> {
    pub model: Res<'w, Model>,
    pub keys: Keyframes<'w, 's>,
    pub conventions: Res<'w, Conventions>,
    order: Res<'w, TrackOrder>,
    tracks: Query<'w, 's, &'static Track>,
}

impl Curves<'_, '_> {
    /// One for each shown method, the active one first.
    pub fn tracks(&self) -> impl DoubleEndedIterator<Item = &Track> + Clone {
        self.order
            .0
            .iter()
            .filter_map(|&entity| self.tracks.get(entity).ok())
    }

    /// The same in an order that making another one active does not change.
    pub fn listed(&self) -> Vec<&Track> {
        let mut listed: Vec<_> = self.tracks().collect();
        listed.sort_by_key(|track| {
            Method::ALL
                .iter()
                .position(|&method| method == track.method)
        });
        listed
    }

    /// Those that are drawn and plotted.
    pub fn visible(&self) -> impl DoubleEndedIterator<Item = &Track> {
        self.tracks().filter(|track| !track.is_hidden)
    }

    /// The same in the order of [`listed`](Self::listed).
    pub fn listed_visible(&self) -> impl Iterator<Item = &Track> {
        self.listed().into_iter().filter(|track| !track.is_hidden)
    }

    /// Where `track` is drawn at a real `time`.
    pub fn drawn_pose(&self, track: &Track, time: f64) -> Option<Pose> {
        let motion = track.motion.as_ref()?;
        let pose = motion.pose(time);
        let factor = track.magnification;
        if factor == 1.0 {
            return Some(pose);
        }
        let key_time = motion.path_time(time);
        let baseline = self
            .baseline_motion()
            .filter(|baseline| baseline.span().contains(&key_time));
        Some(baseline.map_or(pose, |baseline| {
            magnified(motion.group(), &baseline.pose(key_time), &pose, factor)
        }))
    }

    /// Those of them that have a curve.
    pub fn built(&self) -> impl Iterator<Item = &Track> {
        self.visible().filter(|track| track.motion.is_some())
    }

    pub fn track(&self, rank: usize) -> Option<&Track> {
        self.tracks.get(*self.order.0.get(rank)?).ok()
    }

    pub fn count(&self) -> usize {
        self.order.0.len()
    }

    pub fn active_motion(&self) -> Option<&Retimed> {
        self.track(0)?.motion.as_ref()
    }

    /// When the active method's motion is where its keys put it at `key_time`.
    pub fn real_time(&self, key_time: f64) -> f64 {
        self.active_motion()
            .map_or(key_time, |motion| motion.time_at(key_time))
    }

    /// The curve that errors are measured against.
    pub fn baseline_motion(&self) -> Option<&dyn Motion> {
        match self.model.baseline? {
            Baseline::Reference => Some(self.model.document.last_truth()?),
            Baseline::Method(method) => Some(
                self.tracks()
                    .find(|track| track.method == method)?
                    .curve()?,
            ),
        }
    }

    pub fn baseline_name(&self) -> String {
        match self.model.baseline {
            Some(Baseline::Method(method)) => method.label().to_owned(),
            _ => format!("the {}", self.conventions.words.reference),
        }
    }

    /// A key's twist, whether it is pinned or solved.
    pub fn twist_at(&self, key: KeyRef) -> Option<Twist> {
        key.key
            .velocity
            .pinned()
            .or(self.model.twists.get(key.index).copied())
    }

    /// The acceleration that the scene sets at `key`.
    pub fn pinned_acceleration(&self, key: KeyRef) -> Option<Twist> {
        self.model
            .initial_derivatives
            .first()
            .filter(|_| key.index == 0)
            .copied()
            .or(key.key.acceleration)
    }

    /// Whether a shown method takes an acceleration at `key`.
    pub fn use_acceleration_at(&self, key: KeyRef) -> bool {
        let mut needs = self.tracks().map(|track| track.method.needs());
        needs.any(|needs| if key.index == 0 { needs.at_first_key } else { needs.at_every_key } >= 2)
    }

    fn tame_points(&self) -> impl Iterator<Item = Vector> {
        let curves = self
            .tracks()
            .filter(|track| track.is_tame())
            .flat_map(|track| &track.samples)
            .map(|sample| &sample.pose);
        let keys = self.keys.unordered().map(|key| &key.key.pose);
        keys.chain(&self.model.reference.drawn.poses)
            .chain(curves)
            .map(|pose| pose.translation.vector)
            .chain(self.conventions.landmarks.iter().copied())
    }

    /// How much room the scene takes.
    pub fn extent(&self) -> Extent {
        let around = || Extent::around(self.tame_points(), Extent::default().radius);
        self.conventions
            .space
            .pinned_to
            .or_else(around)
            .unwrap_or_default()
    }

    /// The points that a view of everything should hold. A runaway curve is left to leave it.
    pub fn landmarks(&self) -> Vec<Vector> {
        let mut points: Vec<Vector> = self.tame_points().collect();
        let Extent { centre, radius } = self.extent();
        let wild = self
            .visible()
            .filter(|track| !track.is_tame() || self.model.magnification.is_some())
            .flat_map(Track::drawn_poses);
        points.extend(
            wild.map(|pose| pose.translation.vector)
                .filter(|point| (point - centre).norm() < RUNAWAY_REACH * radius),
        );
        let radius = self.conventions.strokes.girth;
        if radius == 0.0 {
            return points;
        }
        let some = points
            .iter()
            .step_by(points.len() / GIRTH_POINTS + 1)
            .chain(points.last());
        some.flat_map(|&centre| Extent { centre, radius }.poles())
            .collect()
    }
}
