//! The playhead.

use bevy::prelude::*;

use super::Stage;
use super::gui::Gui;
use super::model::{Model, Track};
use crate::lie::{Motion, Pose};

/// A longer frame does not move the playhead further, so that it does not leap after an idle spell.
const LONGEST_FRAME: f32 = 0.25;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Playback>().add_systems(Update, advance.in_set(Stage::Rebuild).after(super::model::rebuild));
}

#[derive(Resource)]
pub(super) struct Playback {
    /// On the keys' time scale, whatever the timing.
    pub time: f64,
    pub playing: bool,
    pub looping: bool,
    pub speed: f64,
    /// The time under the pointer in a plot, the timeline or the viewport.
    pub cursor: Option<f64>,
    /// The plots' part in that. They are drawn last, and so speak for the next frame.
    pub cursor_in_plots: Option<f64>,
}

impl Default for Playback {
    fn default() -> Self {
        Self { time: 0.0, playing: false, looping: true, speed: 1.0, cursor: None, cursor_in_plots: None }
    }
}

impl Playback {
    /// Where the body of `track` is. All bodies have been under way for as long as the active one.
    pub fn pose_on(&self, track: &Track, model: &Model) -> Option<Pose> {
        Some(track.motion.as_ref()?.pose(model.real_time(self.time)))
    }
}

fn advance(mut playback: ResMut<Playback>, model: Res<Model>, gui: Res<Gui>, mut was_playing: Local<bool>) {
    let span = model.span();
    playback.time = playback.time.clamp(*span.start(), *span.end());
    let just_started = !std::mem::replace(&mut *was_playing, playback.playing);
    let Some(motion) = model.active_motion().filter(|_| playback.playing) else { return };
    gui.context.request_repaint();

    let (start, end) = motion.span().into_inner();
    let elapsed = if just_started { 0.0 } else { gui.context.input(|input| input.unstable_dt.min(LONGEST_FRAME)) };
    let mut time = motion.time_at(playback.time) + f64::from(elapsed) * playback.speed;
    if time >= end && end > start && (playback.looping || just_started) {
        time = start + (time - end) % (end - start);
    }
    playback.playing = time < end;
    playback.time = motion.path_time(time.min(end));
}
