//! A picture, numbered frames, a GIF or an MP4.

use std::io;
use std::path::{Path, PathBuf};

use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame};

use super::studio::{Report, Studio};
use super::video::Ffmpeg;
use crate::Progress;
use crate::app::gpu::AppError;
use crate::app::numbers;
use crate::builders::builders;
use crate::formats::{Projection, has_extension, write_atomically};
use crate::lie::{Motion, even_times};
use crate::scene::Document;
use crate::scene::view::Sight;

const GIF_FRAMES: usize = 50;

/// More than an hour of film.
pub const MOST_FRAMES: usize = 100_000;

/// In pixels: the size of a picture that is not through a lens, and the longest side of any. Every graphics driver has
/// textures this large.
const USUAL_SIZE: [u32; 2] = [1280, 720];
pub const LONGEST_SIDE: u32 = 8192;

/// How far along the motion the body is in a still picture, unless it is told.
const USUAL_MOMENT: f64 = 0.4;

/// A GIF counts its delays in hundredths of a second, and viewers slow down any that is shorter than two.
const GIF_TICKS: f64 = 100.0;
pub const FASTEST_GIF: f64 = GIF_TICKS / 2.0;
const SLOWEST_GIF: f64 = GIF_TICKS / u16::MAX as f64;

/// How long each frame of a GIF shows, in milliseconds. Where `fps` is no whole number of ticks, some show
/// for one more than others, so that the film keeps time.
fn gif_delay(index: usize, fps: f64) -> u32 {
    let starts_at = |index: usize| (index as f64 * GIF_TICKS / fps).round();
    ((starts_at(index + 1) - starts_at(index)) * (1000.0 / GIF_TICKS)) as u32
}

/// What to draw, and where to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// A PNG, a GIF or an MP4. Several PNG frames get their numbers added to the name.
    pub output: PathBuf,
    /// By default a view through the body has the size of the scene's lens.
    pub size: Option<[u32; 2]>,
    /// How many frames play the motion. By default a PNG is one picture, a GIF has 50, and an MP4 plays in real time.
    pub frames: Option<usize>,
    /// A film's frames a second.
    pub fps: f64,
    /// Where the body is in a still picture, on the keys' time scale.
    pub time: Option<f64>,
    /// By default the scene's saved view, if that shows a curve.
    pub view: Option<Sight>,
}

builders! {
    RenderOptions {
        with_size(size: [u32; 2]);
        with_frames(frames: usize);
        with_fps(fps: f64);
        with_time(time: f64);
        with_view(view: Sight);
    }
}

impl RenderOptions {
    /// For the file `output`, at 25 frames a second if it is a film.
    pub fn new(output: impl Into<PathBuf>) -> Self {
        Self {
            output: output.into(),
            size: None,
            frames: None,
            fps: 25.0,
            time: None,
            view: None,
        }
    }

    /// What no picture or film can have.
    fn fault(&self) -> Option<String> {
        if !has_extension(&self.output, &["png", "gif", "mp4"]) {
            Some("the output's name must end in .png, .gif or .mp4".to_owned())
        } else if self.size.is_some_and(|size| size.contains(&0)) {
            Some("a picture needs at least one pixel each way".to_owned())
        } else if self.time.is_some() && has_extension(&self.output, &["mp4"]) {
            Some("a time is for a still picture, and an MP4 plays the whole motion".to_owned())
        } else if self.frames == Some(0) || !(self.fps > 0.0 && self.fps.is_finite()) {
            Some("a film needs a frame, and a rate greater than zero".to_owned())
        } else {
            let is_no_time = self.time.is_some_and(f64::is_nan);
            is_no_time.then(|| "the picture's time is NaN".to_owned())
        }
    }
}

/// The file of one of the frames that are asked for as `output`.
pub fn numbered(output: &Path, index: usize) -> PathBuf {
    let stem = output.file_stem().unwrap_or_default().to_string_lossy();
    output.with_file_name(format!("{stem}-{:04}.png", index + 1))
}

/// How many frames play `seconds` at `fps`. A film that is no loop has one at each end.
pub fn frame_count(seconds: f64, fps: f64, is_closed: bool) -> usize {
    ((seconds * fps).round().max(1.0) as usize).saturating_add(usize::from(!is_closed))
}

/// `size`, or the largest of its shape that can be drawn.
pub fn drawable(size: [u32; 2]) -> [u32; 2] {
    let factor = (f64::from(LONGEST_SIDE) / f64::from(size[0].max(size[1]))).min(1.0);
    size.map(|side| (f64::from(side) * factor).round().max(1.0) as u32)
}

/// The size of the pictures, and what there is to say about the lens.
fn picture_size(
    document: &Document,
    options: &RenderOptions,
    remarks: &mut Vec<String>,
) -> [u32; 2] {
    if options.view != Some(Sight::Body) || !document.has_a_lens() {
        return options.size.unwrap_or(USUAL_SIZE);
    }
    let lens = document.lens();
    if lens.projection != Projection::Perspective {
        remarks.push(format!(
            "the camera is {}, and is drawn in perspective",
            lens.projection
        ));
    }
    let size @ [width, height] = options.size.unwrap_or(drawable(lens.size));
    if options.size.is_none() && size != lens.size {
        remarks.push(format!(
            "the lens's picture is too large to draw, so this one is {width}x{height}"
        ));
    }
    size
}

/// Writes a picture, a sequence of them or a film, and gives what there is to say about the scene's methods.
pub fn render(
    document: Document,
    options: RenderOptions,
    progress: &Progress,
) -> Result<Vec<String>, AppError> {
    if let Some(fault) = options.fault() {
        return Err(AppError::NoFilm(fault));
    }
    let ffmpeg = has_extension(&options.output, &["mp4"]).then(Ffmpeg::find);
    let ffmpeg = (ffmpeg.transpose()).map_err(|error| AppError::NoFilm(error.to_string()))?;
    let mut on_the_lens = Vec::new();
    let size = picture_size(&document, &options, &mut on_the_lens);
    let mut studio = Studio::new(document, size)?;
    progress.report(0.0)?;
    let Report {
        mut remarks,
        motion,
        is_closed,
        shows_a_curve,
    } = studio.report();
    let Some(motion) = motion else {
        return Err(AppError::NoCurve(remarks));
    };
    remarks.append(&mut on_the_lens);
    match options.view {
        None if !shows_a_curve => {
            remarks.push(
                "the scene's view shows no curve, so all of it is drawn; --view chooses".to_owned(),
            );
            studio.look(Sight::All);
        }
        Some(sight) => studio.look(sight),
        None => {}
    }

    let is_gif = has_extension(&options.output, &["gif"]);
    let seconds = motion.span().end() - motion.span().start();
    let in_real_time = frame_count(seconds, options.fps, is_closed);
    if ffmpeg.is_some() && options.frames.is_none() && in_real_time > MOST_FRAMES {
        return Err(AppError::NoFilm(format!(
            "the motion takes {in_real_time} frames, which is past the limit of {MOST_FRAMES}; ask for fewer"
        )));
    }
    let Some(count) = options
        .frames
        .or(is_gif.then_some(GIF_FRAMES))
        .or(ffmpeg.is_some().then_some(in_real_time))
        .filter(|_| options.time.is_none() || is_gif)
    else {
        let (start, end) = motion.path().span().into_inner();
        return studio
            .write_png(
                &options.output,
                options.time.unwrap_or(start + USUAL_MOMENT * (end - start)),
            )
            .map(|()| remarks);
    };
    // A loop's last frame would repeat its first.
    let times = even_times(motion.span(), count.saturating_add(usize::from(is_closed))).take(count);
    let frames = times.enumerate().map(|(index, time)| {
        progress
            .report(index as f64 / count as f64)
            .map(|()| (index, motion.path_time(time)))
    });
    if let Some(ffmpeg) = ffmpeg {
        if size.iter().any(|side| side % 2 == 1) {
            remarks.push(
                "an MP4 has even sides, so this one has a black edge of one pixel".to_owned(),
            );
        }
        let pictures = frames.map(|frame| {
            let (_, time) = frame.map_err(io::Error::other)?;
            studio.picture_at(time)
        });
        write_atomically(&options.output, |out| {
            ffmpeg.encode(pictures, size, options.fps, out)
        })?;
    } else if is_gif {
        let fps = options.fps.clamp(SLOWEST_GIF, FASTEST_GIF);
        if fps != options.fps {
            remarks.push(format!("a GIF cannot play {} frames a second, so this one plays {}; PNG frames have no such limit", options.fps, numbers::short(fps)));
        }
        write_atomically(&options.output, |out| {
            let mut encoder = GifEncoder::new_with_speed(out, 10);
            encoder
                .set_repeat(Repeat::Infinite)
                .map_err(io::Error::other)?;

            frames.into_iter().try_for_each(|frame| {
                let (index, time) = frame.map_err(io::Error::other)?;
                let (picture, delay) = (
                    studio.picture_at(time)?,
                    Delay::from_numer_denom_ms(gif_delay(index, fps), 1),
                );
                encoder
                    .encode_frame(Frame::from_parts(picture, 0, 0, delay))
                    .map_err(io::Error::other)
            })
        })?;
    } else {
        for frame in frames {
            let (index, time) = frame?;
            studio.write_png(&numbered(&options.output, index), time)?;
        }
    }
    Ok(remarks)
}
