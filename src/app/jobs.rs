//! Work on other threads, so that the window stays live.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use bevy::prelude::*;

use super::gui::Gui;
use super::notices::Notices;
use super::stage::Stage;
use super::workers;
use crate::Progress;

pub fn plugin(app: &mut App) {
    app.init_resource::<Jobs>()
        .init_resource::<Waker>()
        .init_resource::<Waited>()
        .insert_resource(Patience::OF_A_FRAME)
        .insert_resource(LaterPatience(Some(Patience::NONE)))
        .add_systems(First, |mut waited: ResMut<Waited>| {
            waited.0 = Duration::ZERO
        })
        .add_systems(
            Update,
            finish_those_done.in_set(Stage::Edit).in_set(Finishing),
        );
}

/// Where a frame takes up the work that has ended since the last one.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Finishing;

/// What another thread has the app do once it is done.
pub type Finish = Box<dyn FnOnce(&mut World) + Send>;

/// Makes a window that is waiting for input draw a frame. There is none without a window.
#[derive(Resource, Clone, Default)]
pub struct Waker(pub Option<Arc<dyn Fn() + Send + Sync>>);

/// How long a frame waits for work that it has started, so that quick work shows in that same frame.
#[derive(Resource, Clone, Copy)]
pub struct Patience(pub Duration);

impl Patience {
    pub const NONE: Self = Self(Duration::ZERO);
    /// With the drawing, the window still answers about thirty times a second.
    pub const OF_A_FRAME: Self = Self(Duration::from_millis(25));
    /// For where each frame must be complete, however long it takes.
    pub const ENDLESS: Self = Self(Duration::MAX);
}

/// How long a frame waits for the jobs that are still running. Without one it does not look at them, so that a test
/// says in which frame a job ends, and the machine's load does not.
#[derive(Resource, Clone, Copy)]
pub struct LaterPatience(pub Option<Patience>);

/// How much of its [`Patience`] this frame has spent. All the jobs that it starts share one.
#[derive(Resource, Default)]
struct Waited(Duration);

/// When work may be stopped before its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// By the user, or because the scene is replaced.
    Freely,
    /// Only because the scene is replaced.
    WithTheScene,
    /// Only by the user. Quitting waits for it, so that no file is half written.
    ByTheUser,
    Never,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct JobKind {
    /// What the status bar calls it.
    pub label: &'static str,
    pub stop: Stop,
}

impl JobKind {
    pub const READING: Self = Self {
        label: "Reading",
        stop: Stop::Freely,
    };

    pub fn can_be_cancelled(self) -> bool {
        matches!(self.stop, Stop::Freely | Stop::ByTheUser)
    }

    fn outlasts_the_scene(self) -> bool {
        matches!(self.stop, Stop::ByTheUser | Stop::Never)
    }
}

pub struct Job {
    pub kind: JobKind,
    pub progress: Progress,
    outcome: Mutex<Receiver<Finish>>,
}

impl Job {
    /// What is left to do in a frame, if the work ends within `patience`.
    fn wait(&mut self, patience: Duration) -> Option<Finish> {
        let label = self.kind.label;
        match self
            .outcome
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner)
            .recv_timeout(patience)
        {
            Ok(finish) => Some(finish),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => Some(Box::new(move |world| {
                world.resource_mut::<Notices>().fail(format!(
                    "{label} stopped on an internal error. The scene is unchanged."
                ));
            })),
        }
    }
}

#[derive(Resource, Default)]
pub struct Jobs(Vec<Job>);

impl Jobs {
    /// Runs `work` on a thread of its own, and then `finish` with its result in a frame.
    pub fn start<T: Send + 'static>(
        &mut self,
        kind: JobKind,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        finish: impl FnOnce(&mut World, T) + Send + 'static,
    ) {
        self.watch(kind, Progress::default(), work, finish);
    }

    /// The same for work that reports to a `progress` which exists already.
    pub fn watch<T: Send + 'static>(
        &mut self,
        kind: JobKind,
        progress: Progress,
        work: impl FnOnce(&Progress) -> T + Send + 'static,
        finish: impl FnOnce(&mut World, T) + Send + 'static,
    ) {
        let (shared, (sender, receiver)) = (progress.clone(), mpsc::channel::<Finish>());
        workers::spawn(move || {
            let result = work(&shared);
            // Nobody listens to work that was cancelled.
            let _ = sender.send(Box::new(move |world| finish(world, result)));
        });
        self.0.push(Job {
            kind,
            progress,
            outcome: receiver.into(),
        });
    }

    /// Stops the jobs of this kind, and drops what they would have done.
    pub fn cancel(&mut self, kind: JobKind) {
        self.cancel_those(|own| own == kind);
    }

    /// Stops all work on a scene that is being replaced.
    pub fn leave_the_scene(&mut self) {
        self.cancel_those(|kind| !kind.outlasts_the_scene());
    }

    fn cancel_those(&mut self, is_meant: impl Fn(JobKind) -> bool) {
        self.0
            .extract_if(.., |job| is_meant(job.kind))
            .for_each(|job| job.progress.cancel());
    }

    pub fn running(&self, kind: JobKind) -> Option<&Job> {
        self.0.iter().find(|job| job.kind == kind)
    }

    pub fn oldest(&self) -> Option<&Job> {
        self.0.first()
    }
}

/// Starts a job, and finishes it at once if it ends within the frame's [`Patience`].
pub fn run<T: Send + 'static>(
    world: &mut World,
    kind: JobKind,
    work: impl FnOnce(&Progress) -> T + Send + 'static,
    finish: impl FnOnce(&mut World, T) + Send + 'static,
) {
    world.resource_mut::<Jobs>().start(kind, work, finish);
    let (started, before) = (Instant::now(), world.resource::<Waited>().0);
    let left = world.resource::<Patience>().0.saturating_sub(before);
    wait_for(world, Patience(left), |own| own == kind && !left.is_zero());
    world.resource_mut::<Waited>().0 = before + started.elapsed();
}

/// Finishes the jobs that are meant, each of them if it ends within `patience`.
pub fn wait_for(world: &mut World, patience: Patience, is_meant: impl Fn(JobKind) -> bool) {
    // Finishing one job may cancel or start others, so the list is searched anew each time.
    loop {
        let jobs = &mut world.resource_mut::<Jobs>().into_inner().0;
        let mut meant = jobs
            .iter_mut()
            .enumerate()
            .filter(|(_, job)| is_meant(job.kind));
        let Some((index, finish)) =
            meant.find_map(|(index, job)| Some((index, job.wait(patience.0)?)))
        else {
            break;
        };
        jobs.remove(index);
        finish(world);
    }
    if world.resource::<Jobs>().oldest().is_some() {
        world.resource::<Gui>().context.request_repaint();
    }
}

/// Lets whatever is being written come to its end.
pub fn wait_for_writing(world: &mut World) {
    wait_for(world, Patience::ENDLESS, JobKind::outlasts_the_scene);
}

fn finish_those_done(world: &mut World) {
    if let LaterPatience(Some(patience)) = *world.resource()
        && world.resource::<Jobs>().oldest().is_some()
    {
        // The status bar, which is drawn by now, still shows the job.
        world.resource::<Gui>().context.request_repaint();
        wait_for(world, patience, |_| true);
    }
}
