//! MP4 films, which the user's own ffmpeg encodes.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::process::{Command, Stdio};

use image::RgbaImage;

const PROGRAM: &str = "ffmpeg";

/// H.264 that looks lossless, or MPEG-4 at its best from an ffmpeg that was built without x264.
const H264: [&str; 4] = ["-c:v", "libx264", "-crf", "18"];
const MPEG4: [&str; 4] = ["-c:v", "mpeg4", "-q:v", "2"];

/// What every player takes: even sides, colour at half the resolution, and the colours of HD video, said so.
const FOR_PLAYERS: [&str; 8] = [
    "-vf",
    "pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709,format=yuv420p",
    "-colorspace",
    "bt709",
    "-color_primaries",
    "bt709",
    "-color_trc",
    "iec61966-2-1",
];

/// The film goes to a file without a name, so that no interruption leaves one behind. Where ffmpeg cannot open its
/// output again to seek in it, it writes the film in fragments.
const TO_STANDARD_OUTPUT: &[&str] = if cfg!(unix) {
    &["-f", "mp4", "-y", "/dev/stdout"]
} else {
    &[
        "-movflags",
        "frag_keyframe+empty_moov",
        "-f",
        "mp4",
        "pipe:1",
    ]
};

#[derive(Debug, thiserror::Error)]
pub enum NoFfmpeg {
    #[error(
        "an MP4 needs the program ffmpeg, and there is none on the PATH; install it, or make a GIF or PNG frames"
    )]
    Missing,
    #[error("an MP4 needs the program ffmpeg, and the one on the PATH does not run: {0}")]
    Broken(String),
}

fn program() -> Command {
    #[cfg_attr(not(windows), expect(unused_mut))]
    let mut command = Command::new(PROGRAM);
    // Under a window without a console, it would open one of its own.
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(
        &mut command,
        windows_sys::Win32::System::Threading::CREATE_NO_WINDOW,
    );
    command
}

/// An ffmpeg that runs.
pub struct Ffmpeg {
    codec: [&'static str; 4],
}

impl Ffmpeg {
    pub fn find() -> Result<Self, NoFfmpeg> {
        let mut command = program();
        let listed = match command.args(["-v", "error", "-encoders"]).output() {
            Ok(listed) if listed.status.success() => listed.stdout,
            Ok(failed) => return Err(NoFfmpeg::Broken(failed.status.to_string())),
            Err(error) if error.kind() == ErrorKind::NotFound => return Err(NoFfmpeg::Missing),
            Err(error) => return Err(NoFfmpeg::Broken(error.to_string())),
        };
        let has_h264 = String::from_utf8_lossy(&listed).contains(" libx264 ");
        Ok(Self {
            codec: if has_h264 { H264 } else { MPEG4 },
        })
    }

    /// Writes a film of `pictures`, which are all of this `size`, to `out`.
    pub fn encode(
        &self,
        mut pictures: impl Iterator<Item = io::Result<RgbaImage>>,
        [width, height]: [u32; 2],
        fps: f64,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let (mut film, log) = (tempfile::tempfile()?, tempfile::tempfile()?);
        let mut ffmpeg = program()
            .args(["-v", "error", "-f", "rawvideo", "-pixel_format", "rgba"])
            .args(["-video_size", &format!("{width}x{height}")])
            .args(["-framerate", &fps.to_string(), "-i", "pipe:0"])
            .args(FOR_PLAYERS)
            .args(self.codec)
            .args(TO_STANDARD_OUTPUT)
            .stdin(Stdio::piped())
            .stdout(film.try_clone()?)
            .stderr(log.try_clone()?)
            .spawn()?;
        // The pipe closes with this closure, which ends the film.
        let feed = |mut pipe: std::process::ChildStdin| {
            pictures.try_for_each(|picture| pipe.write_all(picture?.as_raw()))
        };
        let fed = ffmpeg.stdin.take().map_or(Ok(()), feed);
        let has_quit = |error: &io::Error| error.kind() == ErrorKind::BrokenPipe;
        if fed.as_ref().is_err_and(|error| !has_quit(error)) {
            let _ = ffmpeg.kill();
            ffmpeg.wait()?;
            return fed;
        }
        let status = ffmpeg.wait()?;
        if !status.success() || fed.is_err() {
            let cause = first_line(log).unwrap_or_else(|| status.to_string());
            return Err(io::Error::other(format!("ffmpeg failed: {cause}")));
        }
        film.rewind()?;
        io::copy(&mut film, out).map(drop)
    }
}

/// The first complaint is the cause, and the rest follow from it.
fn first_line(mut log: File) -> Option<String> {
    let mut bytes = Vec::new();
    log.rewind()
        .and_then(|()| log.read_to_end(&mut bytes))
        .ok()?;
    let text = String::from_utf8_lossy(&bytes);
    text.lines().next().map(str::to_owned)
}
