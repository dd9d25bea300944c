//! A scene with its file and its reference.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::comments::Comments;
use super::content::{KeySource, Scene};
use super::error::{DocumentError, SceneError};
use super::locate;
use super::paths::{absolute, folder_of, is_same_file};
use super::reference::Reference;
use super::truth::Truth;
use super::view::View;
use super::zoom::keep_zoom;
use crate::Progress;
use crate::builders::builders;
use crate::formats::{
    ImportOptions, Recording, bag_folder, colmap_images, decode_text, has_extension, is_bag,
    parse_recording, read_bytes, read_long_table, read_recording,
};
use crate::lie::{Group, Motion};
use crate::robot::{Arm, ArmError, JointMotion, read_urdf};
use crate::rod::Equilibrium;
use crate::spline::{Fit, Keys, Method, Retimed, Tolerances, fit, fit_denoised};

/// What overrides a file's own content when it is opened.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct OpenOptions {
    /// The group, in place of the scene's, or of SO(3)×R³ for a recording.
    pub group: Option<Group>,
    /// Take as keys only every so many of a recording's poses.
    pub every: Option<usize>,
    /// How to read a recording.
    pub import: ImportOptions,
}

builders! {
    OpenOptions {
        with_group(group: Group);
        with_every(every: usize);
        with_import(import: ImportOptions);
    }
}

/// A [`Scene`] whose reference has been read or solved.
///
/// A scene opens even if its reference cannot be had, so that its keys are never lost: [`reference`](Self::reference)
/// says why.
#[derive(Clone, Debug)]
pub struct Document {
    pub(super) scene: Scene,
    pub(super) path: Option<PathBuf>,
    /// The last reference that could be had, and the scene (less its keys) that it belongs to.
    pub(super) truth: Option<(Scene, Truth)>,
    pub(super) truth_error: Option<DocumentError>,
    /// That of the scene's robot.
    pub(crate) arm: Option<Result<Arc<Arm>, ArmError>>,
    /// Those of the text that the scene was read from.
    pub(crate) comments: Comments,
}

impl Document {
    /// A document with no file. Paths in the scene are relative to the working folder.
    pub fn new(scene: Scene) -> Self {
        Self::of_scene(scene, &Progress::default())
    }

    /// Opens a scene file, or a recording as a scene whose reference it is. The path `-` is standard input.
    pub fn open(
        path: &Path,
        options: &OpenOptions,
        progress: &Progress,
    ) -> Result<Self, SceneError> {
        if is_bag(path) {
            let recording = read_recording(path, &options.import, progress)?;
            return Ok(Self::of_recording(path, options, recording));
        }
        let model = colmap_images(path);
        let path = model.as_deref().unwrap_or(path);
        let is_no_scene = |head: &[u8]| !is_scene(head, path, &options.import);
        if let Some(recording) = read_long_table(path, &options.import, progress, is_no_scene)? {
            return Ok(Self::of_recording(path, options, recording));
        }
        let bytes = read_bytes(path)?;
        if !is_scene(&bytes, path, &options.import) {
            return Ok(Self::of_recording(
                path,
                options,
                parse_recording(&bytes, path, &options.import, progress)?,
            ));
        }
        let text = decode_text(&bytes, path)?;
        let mut scene: Scene = text
            .parse()
            .map_err(|error: SceneError| error.in_file(path))?;
        let (comments, folder) = (Comments::of(&text, &scene), folder_of(path));
        scene
            .linked_files()
            .for_each(|file| *file = folder.join(&file));
        scene.group = options.group.unwrap_or(scene.group);
        match (options.every, &scene.reference) {
            (Some(step), Some(Reference::Recording { .. })) => scene.keys = KeySource::Every(step),
            (Some(_), _) => {
                return Err(SceneError::Unusable(format!(
                    "{}: the scene has no recording to thin",
                    path.display()
                )));
            }
            _ => {}
        }
        Ok(Self {
            path: (path != Path::new("-")).then(|| absolute(path)),
            comments,
            ..Self::of_scene(scene, progress)
        })
    }

    /// A document whose reference is `recording`, and whose keys are all its poses. It refers to no file, so its
    /// scene can be saved only with listed keys and without that reference.
    pub fn with_recording(recording: Recording) -> Self {
        Self::of_recording(Path::new("-"), &OpenOptions::default(), recording)
    }

    fn of_scene(scene: Scene, progress: &Progress) -> Self {
        let mut document = Self {
            scene,
            path: None,
            truth: None,
            truth_error: None,
            arm: None,
            comments: Comments::default(),
        };
        document.update_truth(progress);
        document.update_arm();
        document
    }

    fn of_recording(path: &Path, options: &OpenOptions, recording: Recording) -> Self {
        let folder = recording.bag.as_ref().and_then(|_| bag_folder(path));
        let (file, name) = if path == Path::new("-") {
            (path.to_owned(), None)
        } else if let Some(folder) = &folder {
            (absolute(path), folder.file_name())
        } else {
            (absolute(path), path.file_stem())
        };
        let scene = Scene {
            name: name.unwrap_or_default().to_string_lossy().into_owned(),
            group: options.group.unwrap_or(Group::SO3xR3),
            clock: recording.clock,
            lens: recording.camera.as_ref().and_then(|camera| camera.lens),
            period: recording.period,
            view: View::of_recording(&recording),
            keys: KeySource::Every(options.every.unwrap_or(1)),
            reference: Some(Reference::Recording {
                path: file,
                options: Box::new(options.import.clone()),
            }),
            ..Scene::default()
        };
        let truth = Truth::recorded(scene.group, scene.clock, recording);
        Self {
            truth: Some((scene.clone(), truth)),
            scene,
            path: None,
            truth_error: None,
            arm: None,
            comments: Comments::default(),
        }
    }

    /// The scene.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// Replaces the scene. The reference is read or solved again only if it changed.
    pub fn set_scene(&mut self, scene: Scene) {
        let same_truth = self.scene.has_reference_of(&scene);
        let same_arm = self.scene.robot == scene.robot;
        self.scene = scene;
        if !same_arm {
            self.update_arm();
        }
        if !same_truth {
            self.update_truth(&Progress::default());
        }
    }

    /// The URDF is read again only if it is another file.
    pub(super) fn update_arm(&mut self) {
        let earlier = self.arm.take().and_then(Result::ok);
        self.arm = self.scene.robot.as_ref().map(|robot| {
            let description = match earlier.filter(|arm| arm.robot.urdf == robot.urdf) {
                Some(arm) => arm.description.clone(),
                None => Arc::new(read_urdf(robot)?),
            };
            Arm::new(description, robot).map(Arc::new)
        });
    }

    pub(super) fn update_truth(&mut self, progress: &Progress) {
        let earlier = self.truth.as_ref().map(|(scene, truth)| (scene, truth));
        match Truth::of(&self.scene, earlier, progress) {
            Ok(truth) => {
                let settings = Scene {
                    reference: self.scene.reference.clone(),
                    clock: self.scene.clock,
                    ..Scene::default()
                };
                (self.truth, self.truth_error) = (truth.map(|truth| (settings, truth)), None);
            }
            Err(error) => self.truth_error = Some(error),
        }
    }

    /// The scene's file, unless it has none or is a recording.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The file of the scene's recording, which is `-` for standard input.
    pub(crate) fn recording_path(&self) -> Option<&Path> {
        if let Some(Reference::Recording { path, .. }) = &self.scene.reference {
            Some(path)
        } else {
            None
        }
    }

    /// Whether `output` is the scene's own file or one that it names, which nothing that is made of them may replace.
    pub fn is_input(&self, output: &Path) -> bool {
        let bag = self
            .recording()
            .and_then(|recording| recording.bag.as_ref());
        self.path()
            .into_iter()
            .chain(self.recording_path())
            .chain(self.scene.robot.iter().map(|robot| robot.urdf.as_path()))
            .chain(
                bag.into_iter()
                    .flat_map(|bag| bag.files.iter().map(PathBuf::as_path)),
            )
            .any(|input| is_same_file(input, output))
            || self.scene.view.body.comes_from(output)
            || self.scene.backdrop.iter().any(|own| own.comes_from(output))
    }

    /// The scene's reference, if it has one, or why that cannot be had.
    pub fn reference(&self) -> Result<Option<&dyn Motion>, SceneError> {
        Ok(self.try_reference()?)
    }

    /// [`reference`](Self::reference), with the cause of a failure as a type.
    pub fn try_reference(&self) -> Result<Option<&dyn Motion>, DocumentError> {
        match &self.truth_error {
            Some(error) => Err(error.clone()),
            None => Ok(self.last_truth().map(|truth| truth as &dyn Motion)),
        }
    }

    /// The reference, or if that failed the last one that did not.
    pub(crate) fn last_truth(&self) -> Option<&Truth> {
        self.truth.as_ref().map(|(_, truth)| truth)
    }

    /// The recording that is the scene's reference, with its times on the scene's clock.
    pub fn recording(&self) -> Option<&Recording> {
        self.last_truth()?.recording()
    }

    /// The shape of the rod that is the scene's reference, or if that has none the last one that was found.
    pub fn equilibrium(&self) -> Option<&Equilibrium> {
        self.last_truth()?.equilibrium().map(Arc::as_ref)
    }

    /// The stretches of time in which the recording, if there is one, has no poses.
    pub(crate) fn gaps(&self) -> &[std::ops::Range<f64>] {
        self.recording().map_or(&[], |recording| &recording.gaps)
    }

    /// The scene's keys, listed or taken from the reference.
    pub fn keys(&self) -> Result<Keys, SceneError> {
        Ok(self.try_keys()?)
    }

    /// [`keys`](Self::keys), with the cause of a failure as a type.
    pub fn try_keys(&self) -> Result<Keys, DocumentError> {
        let keys = match (&self.scene.keys, self.last_truth()) {
            (KeySource::Listed(keys), _) => Keys::from_keys(self.scene.group, keys)?,
            (source, Some(truth)) => truth.keys(source, self.scene.poses_only)?,
            (_, None) => {
                self.try_reference()?;
                return Err(DocumentError::NoReference);
            }
        };
        Ok(self.scene.complete(keys)?)
    }

    /// The curve of `method`, with the scene's timing. An arm in the scene must be able to follow it.
    pub fn motion(&self, method: Method) -> Result<Retimed, SceneError> {
        Ok(self.try_motion(method)?)
    }

    /// [`motion`](Self::motion), with the cause of a failure as a type.
    pub fn try_motion(&self, method: Method) -> Result<Retimed, DocumentError> {
        if let Some(joints) = self.try_joints(method)? {
            return Ok(joints.motion().clone());
        }
        Ok(self.scene.timing.apply(self.try_keys()?.curve(method)?)?)
    }

    /// The scene's arm, if it has a robot, or why that cannot be had.
    pub fn try_arm(&self) -> Result<Option<&Arm>, DocumentError> {
        let arm = self.arm.as_ref().map(|arm| arm.as_deref());
        arm.transpose().map_err(|error| error.clone().into())
    }

    /// The joints with which the scene's arm follows the curve of `method`, under the scene's timing. `None` if the
    /// scene has no robot.
    pub fn try_joints(&self, method: Method) -> Result<Option<JointMotion>, DocumentError> {
        let Some(arm) = self.try_arm()? else {
            return Ok(None);
        };
        let curve = self.try_keys()?.curve(method)?;
        Ok(Some(arm.follow(&curve).timed(&self.scene.timing)?))
    }

    /// The scene with the few keys that follow its recording within `tolerances`, and the recording as its reference.
    pub fn fitted(
        &self,
        tolerances: Tolerances,
        progress: &Progress,
    ) -> Result<(Scene, Fit), SceneError> {
        Ok(self.try_fitted(tolerances, progress)?)
    }

    /// [`fitted`](Self::fitted), with the cause of a failure as a type.
    pub fn try_fitted(
        &self,
        tolerances: Tolerances,
        progress: &Progress,
    ) -> Result<(Scene, Fit), DocumentError> {
        self.fitted_by(tolerances, |Recording { times, poses, .. }| {
            Ok(fit(self.scene.group, times, poses, tolerances, progress)?)
        })
    }

    /// [`try_fitted`](Self::try_fitted) for the recording's de-noised motion. The keys' acceleration is continuous.
    pub fn try_fitted_denoised(
        &self,
        tolerances: Tolerances,
        progress: &Progress,
    ) -> Result<(Scene, Fit), DocumentError> {
        self.fitted_by(tolerances, |Recording { times, poses, .. }| {
            let recorded = Keys::new(self.scene.group, times.clone(), poses.clone())?;
            let noisy = recorded.with_noise(self.scene.noise)?;
            Ok(fit_denoised(&noisy, tolerances, progress)?)
        })
    }

    fn fitted_by(
        &self,
        tolerances: Tolerances,
        fit: impl FnOnce(&Recording) -> Result<Fit, DocumentError>,
    ) -> Result<(Scene, Fit), DocumentError> {
        self.try_reference()?;
        let recording = self.recording().ok_or(DocumentError::NothingToFit)?;
        let mut fit = fit(recording)?;
        keep_zoom(&mut fit, self.scene.group, recording, tolerances)?;
        let scene = Scene {
            keys: KeySource::Listed(fit.keys.clone()),
            methods: vec![fit.method],
            // These belonged to the keys that are replaced, but for a loop that was recorded.
            period: self.scene.period.and(recording.period),
            initial_derivatives: Vec::new(),
            chart_origin: None,
            ..self.scene.clone()
        };
        Ok((scene, fit))
    }

    /// The methods to compare: the scene's, or if it names none, all that suit `key_count` keys.
    pub(crate) fn methods_to_compare(&self, key_count: usize) -> Vec<Method> {
        let suitable = || {
            Method::ALL
                .iter()
                .copied()
                .filter(|method| method.suits(key_count))
                .collect()
        };
        if self.scene.methods.is_empty() {
            suitable()
        } else {
            self.scene.methods.clone()
        }
    }

    /// Saves the scene with the comments of the file that it came from. From then on it belongs to `path`.
    pub fn save(&mut self, path: &Path) -> Result<(), SceneError> {
        self.scene.save_with(path, &self.comments)?;
        self.set_path(Some(path));
        Ok(())
    }

    pub(crate) fn set_path(&mut self, path: Option<&Path>) {
        self.path = path.map(absolute);
    }
}

fn is_scene(bytes: &[u8], path: &Path, import: &ImportOptions) -> bool {
    const HEAD: usize = 1 << 16;
    let reads_so = || {
        decode_text(&bytes[..bytes.len().min(HEAD)], path)
            .is_ok_and(|head| locate::looks_like_a_scene(&head))
    };
    import.format.is_none() && (has_extension(path, &["ron"]) || reads_so())
}
