//! Exporting the active method's motion.

use std::io::{self, Write};
use std::ops::{Range, RangeInclusive};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use nalgebra::Similarity3;

use crate::Progress;
use crate::app::curves::{Curves, Model};
use crate::app::editing::{SceneFile, Settings, ViewSettings};
use crate::app::jobs::{self, JobKind, Stop};
use crate::app::notices::{Notices, statement_of};
use crate::export::{self, Camera, MotionExport, Moved, Times, write_motion};
use crate::formats::{Format, WriteError, write_atomically};
use crate::lie::{Motion, TwistAxes};
use crate::robot::JointMotion;
use crate::scene::view::View;
use crate::scene::{Document, DocumentError, is_same_file};
use crate::spline::Retimed;

const EXPORTING: JobKind = JobKind {
    label: "Exporting",
    stop: Stop::ByTheUser,
};

pub type WriteSurface = dyn Fn(&MotionExport, &mut dyn Write) -> io::Result<()> + Send + Sync;

/// What a glTF file holds.
#[derive(Clone, Default)]
pub enum Model3d {
    /// The moving axes.
    #[default]
    Axes,
    /// This mesh, at `scale` times its size, animated.
    Body {
        mesh: Arc<export::Mesh>,
        scale: f64,
        is_camera: bool,
    },
    /// Something that lies along the whole path.
    Surface {
        description: &'static str,
        write: Arc<WriteSurface>,
    },
}

/// How the open scene is exported.
#[derive(Resource, Clone)]
pub struct ExportStyle {
    pub rate_unit: &'static str,
    pub usual_rate: f64,
    pub model: Model3d,
    /// Some limits of the arm's joints are not the robot's own.
    pub has_guessed_limits: bool,
}

impl Default for ExportStyle {
    fn default() -> Self {
        Self {
            rate_unit: "samples a second",
            usual_rate: 30.0,
            model: default(),
            has_guessed_limits: false,
        }
    }
}

/// The size and the rate of a camera's frames. Its films and its exported paths share them, so that the two match.
///
/// As a resource, it is what was last chosen for the open scene.
#[derive(Resource, Clone, Copy)]
pub struct Footage {
    /// In pixels, in place of the lens's.
    pub size: Option<[u32; 2]>,
    pub rate: f64,
    /// How many were last chosen for a film. It need not last as long as the motion.
    pub frames: Option<usize>,
    /// The size that the lens had then. Changing that is the later choice.
    of_the_lens: [u32; 2],
}

impl Footage {
    pub fn of(world: &World) -> Self {
        let (document, last) = (
            &world.resource::<Model>().document,
            world.get_resource::<Self>(),
        );
        let of_the_lens = document.lens().size;
        // Other recordings, and arms, have rates that no film has.
        let usual_rate = match document.recorded_camera() {
            Some(_) => world.resource::<ExportStyle>().usual_rate,
            None => ExportStyle::default().usual_rate,
        };
        Self {
            size: last.and_then(|last| last.size.filter(|_| last.of_the_lens == of_the_lens)),
            rate: last.map_or(usual_rate, |last| last.rate),
            frames: last.and_then(|last| last.frames),
            of_the_lens,
        }
    }

    /// Keeps what an export has chosen. One that is not by `rate` leaves that as it was.
    pub fn remember(world: &mut World, size: Option<[u32; 2]>, rate: Option<f64>) {
        let last = Self::of(world);
        let rate = rate.unwrap_or(last.rate);
        world.insert_resource(Self { size, rate, ..last });
    }
}

/// When a motion is sampled.
#[derive(Clone, Debug)]
pub enum Sampling {
    /// So many times for each unit of the curve's parameter.
    Rate(f64),
    /// So many times, from the start to the end.
    Count(usize),
    Listed(Arc<Vec<f64>>),
}

#[derive(Clone, Debug)]
pub struct Export {
    pub format: Format,
    pub sampling: Sampling,
    /// Leaves out the times at which the reference has no poses.
    pub skips_gaps: bool,
    /// For CSV, in place of the group's convention.
    pub twists: Option<TwistAxes>,
    /// For a camera, in place of the scene's.
    pub fov_degrees: Option<f64>,
    pub size: Option<[u32; 2]>,
    /// The way from the scene's coordinates, unless the file keeps those.
    pub change: Option<Similarity3<f64>>,
}

impl Default for Export {
    fn default() -> Self {
        Self {
            format: Format::Csv,
            sampling: Sampling::Rate(ExportStyle::default().usual_rate),
            skips_gaps: false,
            twists: None,
            fov_degrees: None,
            size: None,
            change: None,
        }
    }
}

impl Export {
    /// What the file holds, if it is a 3D model.
    pub fn model<'a>(&self, style: &'a ExportStyle) -> Option<&'a Model3d> {
        matches!(self.format, Format::Gltf | Format::Glb).then_some(&style.model)
    }

    /// Whether what moves in the file is a camera.
    pub fn has_a_camera(&self, style: &ExportStyle, document: &Document) -> bool {
        match self.model(style) {
            Some(Model3d::Body { is_camera, .. }) => *is_camera || document.has_a_lens(),
            _ => self.format.is_a_film(),
        }
    }

    /// Whether the samples are a camera's frames in time, which along a rod they are not.
    pub fn is_footage(&self, style: &ExportStyle, document: &Document) -> bool {
        self.has_a_camera(style, document) && document.scene().rod().is_none()
    }

    /// The camera that looks the way that the window shows, in the file's coordinates.
    pub fn camera(&self, document: &Document, motion: &Retimed, view: &View) -> Camera {
        let mut camera = Camera::of(document, Some(motion), self.format);
        camera.looks_along = document
            .scene()
            .aim
            .looks_along()
            .unwrap_or(view.looks_along);
        camera.lens.size = self.size.unwrap_or(camera.lens.size);
        if let Some(degrees) = self.fov_degrees {
            camera.fix_fov(degrees);
        }
        if let Some(change) = &self.change {
            camera.move_with(change);
        }
        camera
    }

    /// A surface lies along the whole path, whatever its timing.
    pub fn is_a_surface(&self, style: &ExportStyle) -> bool {
        matches!(self.model(style), Some(Model3d::Surface { .. }))
    }

    pub fn span(&self, motion: &Retimed, style: &ExportStyle) -> RangeInclusive<f64> {
        if self.is_a_surface(style) {
            motion.path().span()
        } else {
            motion.span()
        }
    }

    /// The times that are asked for, in gaps or not. A surface must reach its tip.
    pub fn times(&self, motion: &Retimed, style: &ExportStyle) -> Times {
        let span = self.span(motion, style);
        let times = match &self.sampling {
            Sampling::Rate(rate) => Times::Rate(span.clone(), *rate),
            Sampling::Count(count) => Times::Count(span.clone(), *count),
            Sampling::Listed(times) => return Times::Listed(times.clone()),
        };
        if self.is_a_surface(style) {
            Times::Count(span, times.count().max(2))
        } else {
            times
        }
    }

    /// The real times at which the reference has no poses. A surface has no holes.
    pub fn gaps(&self, model: &Model, motion: &Retimed, style: &ExportStyle) -> Vec<Range<f64>> {
        let gaps = model
            .document
            .gaps()
            .iter()
            .filter(|_| !self.is_a_surface(style));
        gaps.map(|gap| motion.time_at(gap.start)..motion.time_at(gap.end))
            .collect()
    }

    /// Refuses a motion that is on view only for want of the one that the scene asks for. Otherwise it gives the joints
    /// with which the scene's arm, if it has one, makes it.
    pub fn check(
        &self,
        curves: &Curves,
        style: &ExportStyle,
    ) -> Result<Option<JointMotion>, DocumentError> {
        let document = &curves.model.document;
        document.try_arm()?;
        if !document.scene().keys_are_listed() {
            document.try_reference()?;
        }
        let Some(track) = curves.track(0) else {
            return Ok(None);
        };
        if let Some(failure) = &track.failure {
            return Err(failure.clone().into());
        }
        let joints = (track.joints.clone().zip(track.motion.clone()))
            .map(|(joints, motion)| JointMotion::new(joints, motion))
            .transpose()?;
        match &track.timing_failure {
            Some(failure) if !self.is_a_surface(style) => Err(failure.clone().into()),
            _ => Ok(joints),
        }
    }

    pub fn write(self, world: &mut World, path: PathBuf) {
        fn active(
            InRef(export): InRef<Export>,
            curves: Curves,
            style: Res<ExportStyle>,
        ) -> Result<(Option<Retimed>, Option<JointMotion>), DocumentError> {
            Ok((
                curves.active_motion().cloned(),
                export.check(&curves, &style)?,
            ))
        }
        if is_still_computing(world) || would_replace_an_input(world, &path) {
            return;
        }
        let (motion, joints) = match world.run_system_cached_with(active, &self) {
            Ok(Ok((Some(motion), joints))) => (motion, joints),
            refused => {
                let cause = match refused {
                    Ok(Err(cause)) => statement_of(&cause),
                    _ => "there is no curve".to_owned(),
                };
                let mut notices = world.resource_mut::<Notices>();
                return notices.fail(format!("Not exported: {cause}."));
            }
        };
        let (scene, style) = (
            world.resource::<Settings>(),
            world.resource::<ExportStyle>().clone(),
        );
        let (clock, name) = (scene.clock, scene.name.clone());
        let gaps = self.gaps(world.resource(), &motion, &style);
        let ros = export::RosContent::of(&world.resource::<Model>().document);
        let document = world.resource::<Model>().document.clone();
        let view = world.resource::<ViewSettings>().0.clone();
        let work = move |file: &Path, progress: &Progress| {
            let camera = self.camera(&document, &motion, &view);
            let mut times = camera.frames(self.format, self.times(&motion, &style));
            if self.skips_gaps && times.count_in(&gaps) > 0 {
                times = times.without(&gaps);
            }
            let moved = self.change.map(|change| Moved {
                motion: &motion,
                change,
            });
            let bare = MotionExport {
                motion: moved.as_ref().map_or(&motion as &dyn Motion, |moved| moved),
                times,
                clock,
                format: self.format,
                twists: self.twists,
                camera,
                is_camera: self.has_a_camera(&style, &document),
                name: &name,
                body: None,
                joints: joints.as_ref(),
                ros,
            };
            write_atomically(file, |out| match self.model(&style) {
                Some(Model3d::Surface { write, .. }) => write(
                    &MotionExport {
                        motion: motion.path(),
                        ..bare
                    },
                    out,
                ),
                Some(&Model3d::Body {
                    ref mesh, scale, ..
                }) => {
                    let mut mesh = export::Mesh::clone(mesh);
                    mesh.positions
                        .as_flattened_mut()
                        .iter_mut()
                        .for_each(|coordinate| *coordinate *= scale as f32);
                    write_motion(
                        &MotionExport {
                            body: Some(&mesh),
                            ..bare
                        },
                        out,
                        progress,
                    )
                }
                Some(Model3d::Axes) | None => write_motion(&bare, out, progress),
            })
        };
        export_in_the_background(world, path, work);
    }
}

/// Refuses, with a message, an export of curves that are not yet those of the scene.
pub fn is_still_computing(world: &mut World) -> bool {
    let lags = !world.resource::<Model>().is_current;
    if lags {
        world
            .resource_mut::<Notices>()
            .fail("Not exported: the curves are still being computed. Try again in a moment.");
    }
    lags
}

/// Refuses, with a message, an export over the scene's file or over one that it names.
pub fn would_replace_an_input(world: &mut World, path: &Path) -> bool {
    let is_input = world
        .resource::<SceneFile>()
        .path
        .as_deref()
        .is_some_and(|own| is_same_file(own, path))
        || world.resource::<Model>().document.is_input(path)
        || world.resource::<ViewSettings>().body.comes_from(path);
    if is_input {
        world.resource_mut::<Notices>().fail(format!(
            "Not exported: the scene comes from {}. Choose another name.",
            path.display()
        ));
    }
    is_input
}

/// Has another thread `write` the file at `path`, and says how that went.
pub fn export_in_the_background(
    world: &mut World,
    path: PathBuf,
    write: impl FnOnce(&Path, &Progress) -> Result<(), WriteError> + Send + 'static,
) {
    let work = move |progress: &Progress| write(&path, progress).map(|()| path);
    jobs::run(world, EXPORTING, work, |world, written| match written {
        Ok(path) => world
            .resource_mut::<Notices>()
            .tell(format!("Wrote {}", path.display())),
        Err(cause) => world.resource_mut::<Notices>().fail(cause),
    });
}
