//! An app of its own that draws a scene into a texture.

use std::io;
use std::path::Path;
use std::sync::mpsc;

use bevy::app::PluginsState;
use bevy::camera::RenderTarget;
use bevy::ecs::system::RunSystemOnce;
use bevy::log::LogPlugin;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::renderer::RenderDevice;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use bevy_egui::egui;
use image::RgbaImage;
use image::codecs::png::PngEncoder;

use crate::app::curves::Curves;
use crate::app::editing::ViewSettings;
use crate::app::gpu::AppError;
use crate::app::gui::Gui;
use crate::app::jobs::Patience;
use crate::app::notices::Notices;
use crate::app::panes::{Framing, Panes};
use crate::app::playback::Playback;
use crate::app::stage::{Presentation, Stage};
use crate::app::viewport::Surfaces;
use crate::app::{files, gpu};
use crate::formats::write_atomically;
use crate::scene::Document;
use crate::scene::view::Sight;
use crate::spline::Retimed;

/// Frames before the first picture, in which textures take their size and shaders load.
const WARM_UP_FRAMES: usize = 6;

/// Frames to wait for a picture to come back from the GPU.
const PATIENCE: usize = 600;

/// Text and lines are sized for a picture of this height, and grow with a taller one.
const USUAL_HEIGHT: f32 = 720.0;

/// What came of the scene.
#[derive(Default)]
pub struct Report {
    pub remarks: Vec<String>,
    /// That of the first method which has one.
    pub motion: Option<Retimed>,
    pub is_closed: bool,
    pub shows_a_curve: bool,
}

pub struct Studio {
    app: App,
    target: Handle<Image>,
}

impl Studio {
    pub fn new(document: Document, [width, height]: [u32; 2]) -> Result<Self, AppError> {
        let windows = WindowPlugin {
            primary_window: None,
            exit_condition: ExitCondition::DontExit,
            ..default()
        };
        let mut engine = gpu::engine(windows).disable::<WinitPlugin>();
        // A process has one log, which the window may have set up already.
        if bevy::log::tracing::dispatcher::has_been_set() {
            engine = engine.disable::<LogPlugin>();
        }
        let mut app = gpu::start(engine)?;
        let scale = (height as f32 / USUAL_HEIGHT).max(1.0);
        let area = egui::Rect::from_min_size(
            egui::Pos2::ZERO,
            egui::vec2(width as f32, height as f32) / scale,
        );
        let fix_the_screen = move |mut gui: ResMut<Gui>| {
            gui.input.screen_rect = Some(area);
            gui.input
                .viewports
                .entry(egui::ViewportId::ROOT)
                .or_default()
                .native_pixels_per_point = Some(scale);
        };
        app.insert_resource(Presentation)
            .insert_resource(Patience::ENDLESS)
            .add_systems(
                Update,
                fix_the_screen.after(gpu::take_input).before(Stage::Begin),
            );
        while app.plugins_state() == PluginsState::Adding {
            std::thread::yield_now();
        }
        app.finish();
        app.cleanup();

        let world = app.world_mut();
        let longest = (world.get_resource::<RenderDevice>())
            .map_or(u32::MAX, |device| device.limits().max_texture_dimension_2d);
        if width.max(height) > longest {
            return Err(AppError::NoFilm(format!(
                "this graphics driver draws at most {longest} pixels each way"
            )));
        }
        let target = world
            .resource_mut::<Assets<Image>>()
            .add(Image::new_target_texture(
                width,
                height,
                TextureFormat::Rgba8UnormSrgb,
                None,
            ));
        gpu::show_gui_in(world, RenderTarget::Image(target.clone().into()));
        world.resource_mut::<Panes>().area = area;
        files::adopt(world, document);
        (0..WARM_UP_FRAMES).for_each(|_| app.update());
        Ok(Self { app, target })
    }

    pub fn report(&mut self) -> Report {
        let report = |curves: Curves, panes: Res<Panes>, notices: Res<Notices>| {
            let remarks = curves.tracks().flat_map(|track| {
                track
                    .remarks()
                    .map(|remark| format!("{}: {remark}", track.method))
            });
            let samples = curves.tracks().flat_map(|track| &track.samples);
            let mut points =
                samples.flat_map(|sample| curves.conventions.space.points(sample.pose));
            Report {
                remarks: remarks
                    .chain(curves.model.problem.as_ref().map(ToString::to_string))
                    .chain(
                        notices
                            .failure
                            .iter()
                            .flat_map(|all| all.lines().map(str::to_owned)),
                    )
                    .collect(),
                motion: curves.tracks().find_map(|track| track.motion.clone()),
                is_closed: curves.model.scene().period.is_some(),
                shows_a_curve: points
                    .any(|point| panes.list.iter().any(|pane| pane.lens.sees(point))),
            }
        };
        self.app
            .world_mut()
            .run_system_once(report)
            .unwrap_or_default()
    }

    pub fn look(&mut self, sight: Sight) {
        let world = self.app.world_mut();
        // A shot of the scenery is one picture, through the active method's body.
        if sight == Sight::Body && world.resource::<Surfaces>().extent.is_some() {
            world.resource_mut::<ViewSettings>().split = false;
        }
        let mut panes = world.resource_mut::<Panes>();
        (panes.framing, panes.through_body) = (
            (sight == Sight::All).then_some(Framing::All),
            sight == Sight::Body,
        );
        self.app.update();
    }

    pub fn picture_at(&mut self, time: f64) -> io::Result<RgbaImage> {
        let (sender, pictures) = mpsc::channel();
        let world = self.app.world_mut();
        world.resource_mut::<Playback>().time = time;
        world
            .spawn(Screenshot::image(self.target.clone()))
            .observe(move |taken: On<ScreenshotCaptured>| drop(sender.send(taken.image.clone())));
        let taken = (0..PATIENCE).find_map(|_| {
            self.app.update();
            pictures.try_recv().ok()
        });
        let picture =
            taken.and_then(|image| RgbaImage::from_raw(image.width(), image.height(), image.data?));
        picture.ok_or_else(|| io::Error::other("the graphics driver gave no picture"))
    }

    pub fn write_png(&mut self, path: &Path, time: f64) -> Result<(), AppError> {
        Ok(write_atomically(path, |out| {
            self.picture_at(time)?
                .write_with_encoder(PngEncoder::new(out))
                .map_err(io::Error::other)
        })?)
    }
}
