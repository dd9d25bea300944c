//! What only an editor asks of a scene and its document.

use std::path::Path;

use super::backdrop::Backdrop;
use super::content::Scene;
use super::document::Document;
use super::paths::absolute;
use super::reference::Reference;
use super::truth::Truth;
use crate::Progress;
use crate::formats::{has_extension, is_scenery, is_still_model};
use crate::lie::Group;
use crate::robot::{Arm, Robot};

impl Scene {
    /// A scene for an editor to start on. In its group turning a key does not bend the path, as people who know other
    /// editors expect.
    pub(crate) fn empty() -> Self {
        Self {
            group: Group::SO3xR3,
            ..Self::default()
        }
    }

    /// Whether it has a backdrop, and neither an arm nor a rod in the place of a body that could be a camera.
    pub(crate) fn has_scenery_to_film(&self) -> bool {
        !self.backdrop.is_empty() && self.robot.is_none() && self.rod().is_none()
    }

    /// Whether its recording came from standard input, which cannot be read again.
    pub(crate) fn refers_to_standard_input(&self) -> bool {
        matches!(&self.reference, Some(Reference::Recording { path, .. }) if path == Path::new("-"))
    }
}

impl Document {
    /// A new scene with nothing but the backdrop at `path`, if that is scenery. It is not read yet.
    pub(crate) fn of_scenery(path: &Path) -> Option<Self> {
        let is_model = || has_extension(path, &["gltf", "glb"]) && is_still_model(path);
        (path.exists() && (is_scenery(path) || is_model())).then(|| {
            let path = if path.is_dir() {
                path.canonicalize().unwrap_or(path.to_owned())
            } else {
                absolute(path)
            };
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            Self::new(Scene {
                name: name.into_owned(),
                backdrop: vec![Backdrop::new(&path)],
                ..Scene::empty()
            })
        })
    }

    /// A document of `scene` with no file. Its reference is read or solved only if it differs from this one's.
    pub(crate) fn successor(&self, scene: Scene, progress: &Progress) -> Self {
        let (truth, truth_error) = (self.truth.clone(), self.truth_error.clone());
        let mut next = Self {
            scene,
            path: None,
            truth,
            truth_error,
            arm: self.arm.clone(),
            comments: Default::default(),
        };
        if self.scene.robot != next.scene.robot {
            next.update_arm();
        }
        if !self.scene.has_reference_of(&next.scene) {
            next.update_truth(progress);
        }
        next
    }

    /// A new scene with nothing but the robot at `path`, if that is named as a URDF.
    pub(crate) fn of_robot(path: &Path) -> Option<Self> {
        (path.is_file() && has_extension(path, Robot::EXTENSIONS)).then(|| {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            Self::new(Scene {
                name: name.into_owned(),
                robot: Some(Robot::new(absolute(path))),
                ..Scene::empty()
            })
        })
    }

    /// The same document with `arm`, which has just been read.
    pub(crate) fn with_arm(&self, arm: Arm) -> Self {
        let mut next = self.clone();
        next.scene.robot = Some(arm.robot.clone());
        next.arm = Some(Ok(arm.into()));
        next
    }

    /// Does the work on the reference that is otherwise left until its result is asked for.
    pub(crate) fn finish_solving(&self) {
        if let Some(shape) = self.last_truth().and_then(Truth::equilibrium) {
            shape.instability();
        }
    }

    /// The file that was opened: the scene's, or else its recording's.
    pub(crate) fn source_file(&self) -> Option<&Path> {
        self.path()
            .or(self.recording_path().filter(|path| path.is_absolute()))
    }

    /// If `scene` has this document's rod, notes in it which of its equilibria the rod is in.
    pub(crate) fn note_branch(&self, scene: &mut Scene) {
        let is_solved = self.truth_error.is_none() && self.scene.reference == scene.reference;
        let shape = self
            .last_truth()
            .and_then(Truth::equilibrium)
            .filter(|_| is_solved);
        if let (Some(Reference::Rod(rod)), Some(shape)) = (&mut scene.reference, shape) {
            rod.branch = shape.rod().branch.clone();
        }
    }
}
