//! The desktop window.

use std::io::IsTerminal;
use std::sync::Arc;
use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{WindowCloseRequested, WindowResizeConstraints, WindowResolution};
use bevy::winit::{
    EventLoopProxyWrapper, UpdateMode, WINIT_WINDOWS, WinitSettings, WinitUserEvent,
};
use resvg::{tiny_skia, usvg};

use super::editing::{SceneFile, Settings};
use super::gpu::AppError;
use super::gui::Gui;
use super::history::History;
use super::jobs::Waker;
use super::preferences::{Folders, Preferences, SMALLEST_WINDOW};

use super::playback::Playback;
use super::stage::Stage;
use super::{files, gpu, heap, panels, render};
use crate::Progress;
use crate::scene::{Document, Scene, examples};

/// Frames drawn without waiting after the start, while the window takes its size and the shaders load.
const WARM_UP_FRAMES: u32 = 8;

/// Where the first example's playhead starts: its bodies are apart there, and hide no key.
const WELCOME_TIME: f64 = 3.7;

/// Whether there is a desktop to open a window on. Only X11 and Wayland can be absent.
pub(crate) fn has_display() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .into_iter()
            .any(is_set)
}

/// What the window opens on.
pub(crate) enum Opening {
    Welcome,
    Document(Box<Document>),
    /// A file that another thread is still reading. `wait` gives it, or says why not.
    Reading {
        progress: Progress,
        wait: Box<dyn FnOnce() -> Result<Document, String> + Send>,
    },
}

/// Runs the editor until its window is closed.
pub(crate) fn open_window(opening: Opening) -> Result<(), AppError> {
    #[cfg(windows)]
    super::windows::close_own_console();
    run(opening).inspect_err(show_failure)
}

/// Started from a menu, the program has no terminal in which to say why there is no window.
fn show_failure(error: &AppError) {
    if !std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none() {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Twistline")
            .set_description(error.to_string())
            .show();
    }
}

fn run(opening: Opening) -> Result<(), AppError> {
    heap::keep_freed_memory();
    let folders = Folders::of_user();
    let (preferences, is_first_start) = (Preferences::read(&folders), folders.are_unused());
    let ([width, height], [min_width, min_height]) = (
        preferences.window_size,
        SMALLEST_WINDOW.map(|side| side as f32),
    );
    let window = Window {
        name: Some("twistline".to_owned()),
        resolution: WindowResolution::new(width, height),
        resize_constraints: WindowResizeConstraints {
            min_width,
            min_height,
            ..default()
        },
        ..default()
    };
    let mut app = gpu::start(gpu::engine(WindowPlugin {
        primary_window: Some(window),
        close_when_requested: false,
        ..default()
    }))?;

    // Nothing is drawn until something happens. Background threads wake the loop themselves.
    let on_demand = UpdateMode::reactive_low_power(Duration::from_secs(3600));
    let proxy = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    app.insert_resource(WinitSettings {
        focused_mode: on_demand,
        unfocused_mode: on_demand,
    })
    .insert_resource(Waker(Some(Arc::new(move || {
        _ = proxy.send_event(WinitUserEvent::WakeUp)
    }))))
    .insert_resource(folders)
    .add_plugins(render::plugin)
    .insert_resource(preferences)
    .add_systems(
        Update,
        (
            listen.in_set(Stage::Edit),
            (keep_title, warm_up).in_set(Stage::Overlay),
        ),
    );
    gpu::show_gui_in(app.world_mut(), default());
    let world = app.world_mut();
    match opening {
        Opening::Welcome => {
            files::adopt(world, Document::new(examples::first()));
            world.resource_mut::<Playback>().time = WELCOME_TIME;
            if is_first_start {
                panels::offer_jobs(world);
            }
        }
        Opening::Document(document) => files::adopt(world, *document),
        Opening::Reading { progress, wait } => {
            files::adopt(world, Document::new(Scene::default()));
            files::open_once_read(world, progress, wait);
        }
    }
    files::offer_recovery(world);
    match app.run() {
        AppExit::Success => Ok(()),
        AppExit::Error(_) => Err(AppError::DriverFailed),
    }
}

fn listen(
    mut closings: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
    window: Single<&Window>,
    mut preferences: ResMut<Preferences>,
    mut commands: Commands,
) {
    preferences.note_window_size(window.size().round().as_uvec2().to_array());
    if closings.read().count() > 0 {
        commands.queue(files::quit);
    }
    let dropped = drops.read().filter_map(|drop| {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            Some(path_buf.clone())
        } else {
            None
        }
    });
    let paths: Vec<_> = dropped.collect();
    if !paths.is_empty() {
        commands.queue(|world: &mut World| files::take_dropped(world, paths));
    }
}

fn keep_title(
    mut window: Single<&mut Window>,
    file: Res<SceneFile>,
    scene: Res<Settings>,
    history: Res<History>,
) {
    let title = format!(
        "{}{} – Twistline",
        file.title(&scene),
        if history.is_unsaved() { " *" } else { "" }
    );
    if window.title != title {
        window.title = title;
    }
}

fn warm_up(gui: Res<Gui>, mut frames: Local<u32>, _on_the_main_thread: NonSendMarker) {
    if *frames < WARM_UP_FRAMES {
        *frames += 1;
        gui.context.request_repaint();
        if *frames == WARM_UP_FRAMES / 2 {
            #[cfg(target_os = "macos")]
            super::macos::ask_before_quitting();
            WINIT_WINDOWS.with_borrow(|all| {
                all.windows
                    .values()
                    .for_each(|window| window.set_window_icon(icon()))
            });
        }
    }
}

fn icon() -> Option<winit::window::Icon> {
    let drawing = usvg::Tree::from_str(
        include_str!("../../assets/twistline.svg"),
        &default(),
        &default(),
    )
    .ok()?;
    let side = drawing.size().width() as u32;
    let mut pixels = tiny_skia::Pixmap::new(side, side)?;
    resvg::render(
        &drawing,
        tiny_skia::Transform::identity(),
        &mut pixels.as_mut(),
    );
    winit::window::Icon::from_rgba(pixels.take_demultiplied(), side, side).ok()
}
