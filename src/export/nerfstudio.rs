//! A camera path that `ns-render camera-path` renders, and that nerfstudio's viewer loads.

use std::io::{self, Write};

use serde_json::json;

use super::batches::write_rows;
use super::camera::Camera;
use super::motion::{MotionExport, refusal};
use super::rows::{json_list, numbers};
use crate::Progress;
use crate::formats::{Crop, Projection};
use crate::lie::{Pose, Sample};

/// The rate of a path of one frame.
const DEFAULT_RATE: f64 = 30.0;

/// The viewer draws its whole spline again for each key that it loads, so it gets no more steps than this.
const MOST_TRANSITIONS: usize = 100;

/// A rate within this share of a whole number is that number, from times that were rounded.
const RATE_TOLERANCE: f64 = 1e-6;

/// Times that are this share of a frame apart are one.
const FRAME_TOLERANCE: f64 = 1e-3;

pub(super) fn write(
    export: &MotionExport,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let (camera, count) = (&export.camera, export.times.count());
    let fps = export
        .times
        .even_rate()
        .or((count == 1).then_some(DEFAULT_RATE));
    let fps = fps.ok_or_else(|| {
        refusal("a nerfstudio path needs evenly spaced, increasing times; give --rate or --count")
    })?;
    let is_whole = (fps.round() / fps - 1.0).abs() < RATE_TOLERANCE;
    let fps = if is_whole { fps.round() } else { fps };
    // Frame i of N is at i/N of `seconds`, so the last frame lasts as long as the others.
    let seconds = count as f64 / fps;
    let is_cycle = camera.lap.is_some_and(|lap| {
        (lap - seconds).abs() * fps < FRAME_TOLERANCE + RATE_TOLERANCE * count as f64
    });

    let [width, height] = camera.lens.size;
    let projection = Some(camera.lens.projection)
        .filter(|own| Projection::OF_NERFSTUDIO.contains(own))
        .unwrap_or_default();
    write!(
        out,
        "{{\n  \"camera_type\": \"{projection}\",\n  \"render_width\": {width},\n  \"render_height\": {height},\n  \
         \"fps\": {fps:?},\n  \"seconds\": {seconds:?},\n  \"is_cycle\": {is_cycle},\n  \"smoothness_value\": 0.0,\n"
    )?;
    if let Some(crop) = camera.lens.crop {
        writeln!(out, "  \"crop\": {},", crop_box(crop))?;
    }
    write_keyframes(export, fps, is_cycle.then_some(seconds), out)?;

    out.write_all(b"  \"camera_path\": [")?;
    let frame = |index: usize, time: f64, sample: &Sample, text: &mut Vec<u8>| {
        if index > 0 {
            text.push(b',');
        }
        text.extend_from_slice(b"\n    {\"camera_to_world\": ");
        shot(camera, time, &sample.pose, text);
        text.push(b'}');
    };
    write_rows(export, &frame, out, progress)?;
    out.write_all(b"\n  ]\n}\n")
}

/// Appends the camera's matrix, and the fields of its lens after it.
fn shot(camera: &Camera, time: f64, body: &Pose, text: &mut Vec<u8>) {
    let matrix = body.to_homogeneous() * camera.looks_along.eye_axes().to_homogeneous();
    json_list(matrix.transpose().as_slice(), text);
    text.extend_from_slice(b", \"fov\":");
    numbers(b' ', &[camera.fov_degrees(time)], text);
    text.extend_from_slice(b", \"aspect\":");
    numbers(b' ', &[camera.lens.aspect()], text);
    if let Some(render_time) = camera.render_time(time) {
        text.extend_from_slice(b", \"render_time\":");
        numbers(b' ', &[render_time], text);
    }
}

fn crop_box(crop: Crop) -> serde_json::Value {
    let [r, g, b] = crop.background;
    json!({
        "crop_center": crop.centre.as_slice(),
        "crop_scale": crop.size.as_slice(),
        "crop_rot": crop.roll_pitch_yaw.as_slice(),
        "crop_bg_color": { "r": r, "g": g, "b": b },
    })
}

/// There is no `default_fov`: the viewer would give the keys that have it the one of its own slider.
fn write_keyframes(
    export: &MotionExport,
    fps: f64,
    lap: Option<f64>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let times = key_times(export, fps, lap.is_some());
    let duration = times[times.len() - 1] - times[0];
    let usual = lap.unwrap_or(duration) / (times.len() - usize::from(lap.is_none())).max(1) as f64;
    let mut text = Vec::new();
    write!(
        text,
        "  \"default_transition_sec\": {:?},\n  \"keyframes\": [",
        usual.max(fps.recip())
    )?;
    for (index, &time) in times.iter().enumerate() {
        let pose = export.motion.pose(time);
        if !pose.to_homogeneous().sum().is_finite() {
            return Err(export.overflow_at(time));
        }
        if index > 0 {
            text.push(b',');
        }
        text.extend_from_slice(b"\n    {\"matrix\": ");
        shot(&export.camera, time, &pose, &mut text);
        if export.camera.render_time(time).is_some() {
            text.extend_from_slice(b", \"override_time_enabled\": true");
        }
        // A key has the time that it takes to get there, and the first that of a loop's way back.
        let transition = match index {
            0 => lap.map(|lap| lap - duration),
            _ => Some(time - times[index - 1]),
        };
        write!(
            text,
            ", \"override_transition_enabled\": {}, \"override_transition_sec\": {}}}",
            transition.is_some(),
            json!(transition)
        )?;
    }
    text.extend_from_slice(b"\n  ],\n");
    out.write_all(&text)
}

/// The times of the keys that the frames pass, from the first frame on. An open path also has a key at its end.
fn key_times(export: &MotionExport, fps: f64, is_cycle: bool) -> Vec<f64> {
    let (first, last) = (
        export.times.get(0),
        export.times.get(export.times.count() - 1),
    );
    let (frame, near) = (fps.recip(), FRAME_TOLERANCE / fps);
    let is_passed = |time: &f64| (first + near..last + frame - near).contains(time);
    let mut times = vec![first];
    times.extend(export.camera.key_times.iter().copied().filter(is_passed));
    times.dedup();
    if !is_cycle && times[times.len() - 1] < last - near {
        times.push(last);
    }
    let steps = times.len() - 1;
    let kept = (0..steps).step_by(steps.div_ceil(MOST_TRANSITIONS).max(1));
    kept.chain([steps]).map(|key| times[key]).collect()
}
