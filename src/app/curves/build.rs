//! From a scene to its curves. It touches no entity, so that any thread can do it.

use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use super::baseline::BaselinePoses;
use super::magnify::magnify;
use super::model::Model;
use super::reference::Outline;
use super::sampling;
use super::timed::Timed;
use super::track::Track;
use crate::Progress;
use crate::analysis::{Baseline, Deviation};
use crate::app::helpers::{preparing, share_out};
use crate::lie::{Motion, Pose, Sample};
use crate::palette::dash_of;
use crate::scene::view::Magnification;
use crate::scene::{Document, KeySource, Scene};
use crate::spline::{Builder, Key, Keys, Method};

/// With so many keys it pays to have another thread find the times to draw at, while the first curve is made.
const MANY_KEYS: usize = 2000;

/// What the curves depend on besides the scene.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub baseline: Option<Method>,
    pub hidden: Vec<Method>,
    pub magnify: Magnification,
    pub accelerations_at: Vec<usize>,
    /// How far the drawn curves may be from the true ones, in metres.
    pub tolerance: f64,
}

pub struct Request {
    pub scene: Scene,
    pub recipe: Recipe,
    /// Its reference saves reading or solving afresh.
    pub previous: Arc<Document>,
    /// The outline of the reference, if that has not changed.
    pub outline: Option<Outline>,
    /// Memory for the tracks' samples.
    pub spare: Vec<Vec<Sample>>,
    /// The costly timings that the new curves take over.
    pub timings: Vec<Timed>,
}

pub struct Built {
    pub model: Model,
    pub tracks: Vec<Track>,
    /// The keys, if they are taken from the reference.
    pub sampled_keys: Option<Vec<Key>>,
    /// The scene has no keys yet, which is no fault.
    pub is_empty: bool,
}

pub fn build(
    Request {
        scene,
        recipe,
        previous,
        outline,
        spare,
        timings,
    }: Request,
    progress: &Progress,
) -> Built {
    let started = Instant::now();
    let is_empty = matches!(&scene.keys, KeySource::Listed(keys) if keys.is_empty());
    let methods = if scene.methods.is_empty() {
        vec![Method::default()]
    } else {
        scene.methods.clone()
    };
    // Hiding cannot take the last curve away, as it might once the scene's methods have changed.
    let hidden = if methods.iter().all(|method| recipe.hidden.contains(method)) {
        &[][..]
    } else {
        &recipe.hidden
    };
    let track = |(rank, &method)| Track {
        is_hidden: hidden.contains(&method),
        dash: dash_of(method, &methods),
        earlier_timing: timings
            .iter()
            .find(|timed| timed.motion.path().method() == method)
            .cloned(),
        ..Track::new(method, rank)
    };
    let mut tracks: Vec<_> = methods.iter().enumerate().map(track).collect();
    let mut model = Model::unbuilt(Arc::new(previous.successor(scene, progress)));
    model.reference = outline.unwrap_or_else(|| Outline::of(&model.document));
    model.problem = (model.document.try_reference().err()).or(model.document.try_arm().err());
    model.document.finish_solving();

    let mut sampled_keys = None;
    match model.document.try_keys() {
        Ok(keys) => {
            sampled_keys = (!model.scene().keys_are_listed()).then(|| keys.iter().collect());
            build_tracks(&mut model, &mut tracks, &keys, &recipe, spare);
        }
        Err(_) if is_empty => {}
        Err(error) => _ = model.problem.get_or_insert(error),
    }
    model.rebuild_time = started.elapsed();
    Built {
        model,
        tracks,
        sampled_keys,
        is_empty,
    }
}

fn build_tracks(
    model: &mut Model,
    tracks: &mut [Track],
    keys: &Keys,
    recipe: &Recipe,
    mut spare: Vec<Vec<Sample>>,
) {
    model.initial_derivatives = keys.initial_derivatives().to_vec();
    let started = Instant::now();
    let builder = Builder::new(keys);
    model.twists.extend(builder.twists().unwrap_or_default());
    let velocities_time = started.elapsed();
    let wanted = recipe
        .accelerations_at
        .iter()
        .filter(|&&key| key < keys.times().len());
    model
        .accelerations
        .extend(wanted.filter_map(|&key| Some((key, builder.acceleration(key).ok()?))));

    let times = LazyLock::new(|| {
        Arc::new(sampling::drawing_times(
            keys,
            &model.twists,
            recipe.tolerance,
        ))
    });
    spare.resize_with(tracks.len(), Vec::new);
    let timing = model.scene().timing;
    let arm = model.document.try_arm().ok().flatten();
    let is_one_long_curve = tracks.len() == 1 && keys.times().len() >= MANY_KEYS;
    let build = |(track, spare): (&mut Track, _)| {
        track.build(&builder, arm, timing, || &times, spare);
        // The velocities are solved once for all methods, and count for each that needs them.
        track.build_time += if track.method.needs().at_first_key > 0 {
            velocities_time
        } else {
            Duration::ZERO
        };
    };
    let work = tracks.iter_mut().zip(spare);
    if is_one_long_curve {
        preparing(&times, || work.for_each(build));
    } else {
        share_out(work, build);
    }
    let times = Arc::clone(&times);

    let built = || tracks.iter().filter(|track| track.motion.is_some());
    let stand_in = built()
        .find(|track| Some(track.method) == recipe.baseline)
        .or_else(|| built().next());
    let curve = stand_in.and_then(Track::curve).cloned();
    let (baseline, truth, stand_in): (_, &dyn Motion, _) =
        match (model.document.last_truth(), &curve) {
            (Some(truth), _) => (Baseline::Reference, truth, None),
            (None, Some(curve)) => (Baseline::Method(curve.method()), curve, stand_in),
            (None, None) => return,
        };
    let baseline_poses = BaselinePoses::new(truth, times);
    if let Some(track) = stand_in.filter(|_| tracks.len() > 1) {
        baseline_poses.take_from(track);
    };
    let errors = measure(tracks, &baseline_poses, stand_in, &model.reference);
    tracks
        .iter_mut()
        .zip(errors)
        .for_each(|(track, errors)| track.errors = errors);

    model.baseline = Some(baseline);
    model.magnification = magnify(tracks, &baseline_poses, recipe.magnify);
}

/// Each track's errors against the baseline, which is the curve of `stand_in` where there is no reference. They
/// are at the times where the reference is known, and else at those that the track is drawn at.
fn measure(
    tracks: &[Track],
    baseline: &BaselinePoses,
    stand_in: Option<&Track>,
    reference: &Outline,
) -> Vec<Vec<(f64, Deviation)>> {
    let (group, span) = (baseline.motion.group(), baseline.motion.span());
    let errors_of = |track: &Track| {
        let is_baseline = stand_in.is_some_and(|baseline| baseline.rank == track.rank);
        let Some(curve) = track.curve().filter(|_| !is_baseline) else {
            return Vec::new();
        };
        let shared = span.start().max(*curve.span().start())..=span.end().min(*curve.span().end());
        let compare = |times: &[f64], truths: &[Pose], samples: &[Sample]| {
            let both = times
                .iter()
                .zip(truths.iter().zip(samples))
                .filter(|(time, _)| shared.contains(time));
            let mut errors = Vec::with_capacity(times.len());
            errors.extend(both.map(|(&time, (truth, sample))| {
                (time, Deviation::between(group, truth, &sample.pose))
            }));
            errors
        };
        match reference.measured.as_ref().filter(|_| !track.is_costly()) {
            Some(known) => {
                let mut samples = vec![Sample::default(); known.times.len()];
                curve.sample_into(&known.times, &mut samples);
                compare(&known.times, &known.poses, &samples)
            }
            None => compare(&track.times, &baseline.beside(track), &track.samples),
        }
    };
    share_out(tracks, errors_of)
}
