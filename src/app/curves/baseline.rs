//! The baseline's poses at the times that the tracks are drawn at.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::track::Track;
use crate::lie::{Motion, Pose};

/// Most tracks share their times, and for those the poses are found once.
pub struct BaselinePoses<'a> {
    pub motion: &'a dyn Motion,
    shared_times: Arc<Vec<f64>>,
    shared: OnceLock<Vec<Pose>>,
}

impl<'a> BaselinePoses<'a> {
    pub fn new(motion: &'a dyn Motion, shared_times: Arc<Vec<f64>>) -> Self {
        Self {
            motion,
            shared_times,
            shared: OnceLock::new(),
        }
    }

    /// Saves finding them, where `track` is the baseline and has been sampled at the shared times.
    pub fn take_from(&self, track: &Track) {
        if Arc::ptr_eq(&track.times, &self.shared_times) {
            self.shared
                .get_or_init(|| track.samples.iter().map(|sample| sample.pose).collect());
        }
    }

    /// One for each of the samples of `track`.
    pub fn beside(&self, track: &Track) -> Cow<'_, [Pose]> {
        let find = || -> Vec<Pose> {
            track
                .times
                .iter()
                .map(|&time| self.motion.pose(time))
                .collect()
        };
        if Arc::ptr_eq(&track.times, &self.shared_times) {
            self.shared.get_or_init(find).as_slice().into()
        } else {
            find().into()
        }
    }
}
