//! Starts Bevy's renderer, and hands the egui pass to it.

use std::panic::{AssertUnwindSafe, catch_unwind, set_hook, take_hook};

use bevy::app::{PluginGroupBuilder, TerminalCtrlCHandlerPlugin};
use bevy::asset::AssetEventSystems;
use bevy::camera::RenderTarget;
use bevy::camera::visibility::RenderLayers;
use bevy::core_pipeline::tonemapping::Tonemapping;
use bevy::input::keyboard::{Key, KeyboardInput};
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::pipelined_rendering::PipelinedRenderingPlugin;
use bevy_egui::helpers::bevy_to_egui_physical_key;
use bevy_egui::{
    EguiContext, EguiContextSettings, EguiFullOutput, EguiGlobalSettings, EguiInput, EguiPlugin,
    EguiPostUpdateSet, PrimaryEguiContext, egui,
};

use super::gui::Gui;
use super::stage::Stage;
use super::{draw, drivers, plugins, subjects};
use crate::Cancelled;
use crate::formats::WriteError;

/// Why the window or a picture could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AppError {
    /// There is no display or no graphics driver, for this reason.
    #[error(
        "graphics cannot start: {0}\nDrawing needs a Vulkan, Metal or DirectX 12 driver (Mesa's software one will do); \
         `sample`, `compare` and `fit` need none"
    )]
    NoGraphics(String),
    /// The driver failed after it had started.
    #[error("the window closed because the graphics driver failed")]
    DriverFailed,
    /// No method makes a curve. It has what there is to say about each method.
    #[error("{}", .0.join("\n"))]
    NoCurve(Vec<String>),
    /// Why the film that was asked for cannot be made.
    #[error("{0}")]
    NoFilm(String),
    /// The file cannot be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// The work was cancelled.
    #[error(transparent)]
    Cancelled(#[from] Cancelled),
}

/// Bevy's plugins, set so that each frame is complete: drawn in the frame that made it, with its shaders ready.
pub fn engine(windows: WindowPlugin) -> PluginGroupBuilder {
    DefaultPlugins
        .set(windows)
        .set(LogPlugin {
            level: Level::ERROR,
            filter: "sctk_adwaita=off".to_owned(),
            ..default()
        })
        .set(RenderPlugin {
            synchronous_pipeline_compilation: true,
            ..default()
        })
        .disable::<PipelinedRenderingPlugin>()
        // Its Ctrl-C waits for the next frame, which an idle window never draws.
        .disable::<TerminalCtrlCHandlerPlugin>()
}

/// An app that shows scenes. Bevy panics where it finds no display or no GPU; here that is an error.
pub fn start(engine: PluginGroupBuilder) -> Result<App, AppError> {
    let mut app = App::new();
    let hook = take_hook();
    set_hook(Box::new(|_| {}));
    let started = catch_unwind(AssertUnwindSafe(|| _ = app.add_plugins(engine)));
    set_hook(hook);
    if let Err(panic) = started {
        let cause = panic
            .downcast_ref::<String>()
            .map(String::as_str)
            .or(panic.downcast_ref::<&str>().copied())
            .unwrap_or_default();
        return Err(AppError::NoGraphics(drivers::explain(cause)));
    }
    app.add_plugins((EguiPlugin::default(), plugins::all, draw::cameras_plugin))
        .add_plugins(subjects::gpu_plugin)
        .insert_resource(EguiGlobalSettings {
            auto_create_primary_context: false,
            ..default()
        })
        // Left unordered, a new letter may reach the GPU a frame after the text that uses it.
        .configure_sets(
            PostUpdate,
            EguiPostUpdateSet::PostProcessOutput.before(AssetEventSystems),
        )
        .add_systems(
            Update,
            (
                (take_input, follow_the_window, mend_modifiers)
                    .chain()
                    .before(Stage::Begin),
                give_output.after(Stage::End),
            ),
        );
    Ok(app)
}

/// Spawns the camera that draws the egui pass into `target`.
pub fn show_gui_in(world: &mut World, target: RenderTarget) {
    let context = world.resource::<Gui>().context.clone();
    let settings = EguiContextSettings {
        run_manually: true,
        ..default()
    };
    let mut camera = world.spawn((
        Camera2d,
        target,
        Msaa::Off,
        Tonemapping::None,
        RenderLayers::none(),
        PrimaryEguiContext,
        settings,
    ));
    if let Some(mut own) = camera.get_mut::<EguiContext>() {
        *own.get_mut() = context;
    }
}

pub fn take_input(mut gui: ResMut<Gui>, mut input: Single<&mut EguiInput>, clock: Res<Time<Real>>) {
    // Bevy's own time all but stops while the window is idle, which would make any two clicks a double one.
    gui.input = egui::RawInput {
        time: Some(clock.startup().elapsed().as_secs_f64()),
        ..input.take()
    };
}

/// Gives the pass the window's present size, and a trackpad's scrolling in points. The size comes as the camera had it in
/// the frame before, and an idle window draws no second frame after a resize. The scrolling comes in physical pixels.
fn follow_the_window(mut gui: ResMut<Gui>, window: Single<&Window>) {
    let pixels_per_point = window.scale_factor() * gui.context.zoom_factor();
    let pixels = egui::Vec2::from(window.physical_size().as_vec2().to_array());
    // A minimised window has no size.
    if pixels.min_elem() >= pixels_per_point {
        let rect = egui::Rect::from_min_size(egui::Pos2::ZERO, pixels / pixels_per_point);
        if gui
            .input
            .screen_rect
            .replace(rect)
            .is_some_and(|old| (old.size() - rect.size()).length() > 1.0)
        {
            // The panels settle in the frame after.
            gui.context.request_repaint();
        }
    }
    for event in &mut gui.input.events {
        if let egui::Event::MouseWheel {
            unit: egui::MouseWheelUnit::Point,
            delta,
            ..
        } = event
        {
            *delta /= pixels_per_point;
        }
    }
}

/// Gives each key press the modifiers that were held at that moment. They come as they are at the frame's end, when a
/// quick Ctrl+S in a slow frame would be a plain S.
fn mend_modifiers(
    mut gui: ResMut<Gui>,
    mut strokes: MessageReader<KeyboardInput>,
    mut held: Local<Option<egui::Modifiers>>,
) {
    let at_the_end = gui.input.events.iter().rev().find_map(|event| {
        if let egui::Event::ModifiersChanged(now) = event {
            Some(*now)
        } else {
            None
        }
    });
    let mut now = std::mem::replace(&mut *held, at_the_end).unwrap_or_default();
    let mut events = gui.input.events.iter_mut();
    for stroke in strokes.read() {
        let is_down = stroke.state.is_pressed();
        match stroke.logical_key {
            Key::Shift => now.shift = is_down,
            Key::Alt => now.alt = is_down,
            Key::Control => now.ctrl = is_down,
            Key::Super | Key::Meta => now.mac_cmd = is_down && cfg!(target_os = "macos"),
            _ => {
                now.command = if cfg!(target_os = "macos") {
                    now.mac_cmd
                } else {
                    now.ctrl
                };
                let place = bevy_to_egui_physical_key(&stroke.key_code);
                let is_it = |event: &&mut egui::Event| matches!(event, egui::Event::Key { physical_key, pressed, .. } if *physical_key == place && *pressed == is_down);
                if let Some(egui::Event::Key { modifiers, .. }) =
                    place.and_then(|_| events.find(is_it))
                {
                    *modifiers = now;
                }
            }
        }
    }
}

fn give_output(mut gui: ResMut<Gui>, mut output: Single<&mut EguiFullOutput>) {
    output.0 = gui.output.take();
}

#[cfg(test)]
mod tests {
    use bevy::ecs::system::RunSystemOnce;
    use bevy::window::WindowResolution;
    use egui::MouseWheelUnit::{Line, Point};

    use super::*;

    #[test]
    fn at_scale_factor_2_the_new_size_and_a_trackpads_scrolling_arrive_in_points() {
        let wheel = |unit, down| egui::Event::MouseWheel {
            unit,
            delta: egui::vec2(0.0, down),
            phase: egui::TouchPhase::Move,
            modifiers: default(),
        };
        let screen = |width, height| {
            Some(egui::Rect::from_min_size(
                default(),
                egui::vec2(width, height),
            ))
        };
        let (mut world, mut gui) = (World::new(), Gui::default());
        gui.input.events = vec![wheel(Point, 30.0), wheel(Line, 3.0)];
        gui.input.screen_rect = screen(1280.0, 720.0);
        world.insert_resource(gui);
        let resolution = WindowResolution::new(2000, 1200).with_scale_factor_override(2.0);
        world.spawn(Window {
            resolution,
            ..default()
        });
        world.run_system_once(follow_the_window).unwrap();
        let input = &world.resource::<Gui>().input;
        assert_eq!(input.events, [wheel(Point, 15.0), wheel(Line, 3.0)]);
        assert_eq!(input.screen_rect, screen(1000.0, 600.0));
    }
}
