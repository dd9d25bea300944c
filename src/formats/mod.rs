//! Recorded trajectories, read from the files of other tools.
//!
//! ```no_run
//! use twistline::Progress;
//! use twistline::formats::{ImportOptions, read_recording};
//!
//! let recording = read_recording("flight.csv".as_ref(), &ImportOptions::default(), &Progress::default())?;
//! println!("{}", recording.assumptions);
//! println!("starts at {} s", recording.clock.format(recording.times[0]));
//! # Ok::<(), twistline::formats::ReadError>(())
//! ```

mod animation;
mod bag;
mod camera;
mod capture;
mod clock;
mod colmap;
mod disk;
mod error;
mod figures;
mod finish;
mod flags;
mod foreign;
mod geodetic;
mod gltf;
mod json;
mod kitti;
mod lens;
mod matrix;
mod mesh;
mod mesh_checks;
mod nerfstudio;
mod options;
mod order;
mod paths;
mod pieces;
mod raw;
mod recording;
mod records;
mod remedy;
mod room;
mod scenery;
mod source;
mod statistics;
mod table;
mod text;
mod trial;
mod wording;
mod write_behind;
pub(crate) mod xml;

use std::path::Path;

#[cfg(feature = "app")]
pub(crate) use bag::Body as BagBody;
pub(crate) use bag::{BagIndex, bag_folder, is_bag, mcap};
pub use bag::{FrameEntry, TopicEntry};
pub use camera::RecordedCamera;
pub(crate) use capture::{Dataparser, Dataset};
pub use clock::{Clock, NotATime};
pub(crate) use colmap::colmap_images;
pub(crate) use disk::{end_without_unfinished_files, read_bytes, write_atomically};
pub use error::{ReadError, WriteError};
pub use figures::{Figures, Roughness};
pub(crate) use flags::command_with;
pub use lens::{Crop, Lens, Projection};
pub use options::{
    AngleUnit, DateOrder, EulerOrder, Format, ImportOptions, LengthUnit, QuaternionOrder, TimeUnit,
    UpAxis,
};
pub(crate) use paths::{file_name, has_extension};
pub(crate) use raw::MAX_POSES;
pub use recording::{ImportWarning, Recording};
pub use remedy::{Remedy, Setting};
pub(crate) use scenery::files_of_scenery;
pub use scenery::{parse_scenery, read_scenery};
#[cfg(feature = "app")]
pub(crate) use table::column_list;
pub(crate) use table::{Role, TablePreview};
pub(crate) use text::decode_text;
#[cfg(feature = "app")]
pub(crate) use {disk::back_up, gltf::is_still_model, mesh::read_mesh, scenery::is_scenery};

use self::error::Fault;
use self::pieces::{Pieces, plain_text};
use self::raw::{RawRecording, check_frame_rate};
use self::source::Source;
use crate::Progress;

/// Reads a trajectory in any [`Format`], which is detected from the content. The path `-` is standard input,
/// and a folder stands for the COLMAP model in it.
pub fn read_recording(
    path: &Path,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Recording, ReadError> {
    if let Some(read) = bag::read(Source {
        path,
        options,
        progress,
    }) {
        return read;
    }
    let model = colmap_images(path);
    let path = model.as_deref().unwrap_or(path);
    match read_long_table(path, options, progress, |_| true)? {
        Some(recording) => Ok(recording),
        None => parse_recording(&read_bytes(path)?, path, options, progress),
    }
}

/// What [`parse_recording`] gives for a large table whose start `is_wanted`, without holding its text. None for any
/// other file, and for one with a fault. The file must be no bag.
pub(crate) fn read_long_table(
    path: &Path,
    options: &ImportOptions,
    progress: &Progress,
    is_wanted: impl Fn(&[u8]) -> bool,
) -> Result<Option<Recording>, ReadError> {
    let Some((head, mut pieces)) = Pieces::open(path).filter(|(head, _)| is_wanted(head)) else {
        return Ok(None);
    };
    if options.encoding.is_some()
        || plain_text(&head).is_none()
        || head.starts_with(gltf::BINARY_MARK)
    {
        return Ok(None);
    }
    let source = Source {
        path,
        options,
        progress,
    };
    let mut read = || {
        check_frame_rate(options)?;
        foreign::refuse_known(&head, path, options)?;
        let (text, _) = text::decode(&head, None)?;
        if !is_table(&text, options) {
            return Ok(None);
        }
        finish::finish(table::read_in_pieces(&text, &mut pieces, source)?, options).map(Some)
    };
    read().or_else(|fault| match fault.is_cancellation() {
        true => Err(fault.in_file(path)),
        false => Ok(None),
    })
}

/// [`read_recording`] for bytes that are in memory. `path` names them in messages, and locates files beside them.
pub fn parse_recording(
    bytes: &[u8],
    path: &Path,
    options: &ImportOptions,
    progress: &Progress,
) -> Result<Recording, ReadError> {
    if let Some(read) = bag::parse(
        bytes,
        Source {
            path,
            options,
            progress,
        },
    ) {
        return read;
    }
    let read = |options: &ImportOptions| {
        finish::finish(
            read_raw(
                bytes,
                Source {
                    path,
                    options,
                    progress,
                },
            )?,
            options,
        )
    };
    read(options).map_err(|fault| {
        trial::with_working_choices(fault, bytes.len(), options, &|options| {
            read(options).map(drop)
        })
        .in_file(path)
    })
}

/// The start of a table with what its columns are taken for, whether or not it can be read. None if it is no table.
pub(crate) fn preview_table(bytes: &[u8], options: &ImportOptions) -> Option<TablePreview> {
    let (text, _) = text::decode(bytes, options.encoding.as_deref()).ok()?;
    is_table(&text, options)
        .then(|| table::preview(&text, options))
        .flatten()
}

fn is_table(text: &str, options: &ImportOptions) -> bool {
    matches!(
        format_of(text, options),
        Ok(None | Some(Format::Csv | Format::Tum | Format::Kitti | Format::Euroc))
    )
}

/// The format that was asked for or that the text shows. A table's is known only once it is read.
fn format_of(text: &str, options: &ImportOptions) -> Result<Option<Format>, Fault> {
    Ok(match options.format {
        None if json::looks_like_json(text) => Some(json::detect(text)?),
        None if options.columns.is_none() && colmap::detect(text) => Some(Format::Colmap),
        given => given,
    })
}

fn read_raw(bytes: &[u8], source: Source) -> Result<RawRecording, Fault> {
    let options = source.options;
    source.progress.report(0.0)?;
    check_frame_rate(options)?;
    if bytes.starts_with(gltf::BINARY_MARK)
        && matches!(options.format, None | Some(Format::Gltf | Format::Glb))
    {
        return gltf::read_animation(bytes, source);
    }
    if colmap::is_binary(bytes, source) {
        return colmap::read_binary(bytes, source);
    }
    foreign::refuse_known(bytes, source.path, options)?;
    let (text, encoding) = text::decode(bytes, options.encoding.as_deref())?;
    if text.trim().is_empty() {
        return Err(Fault::new("it is empty"));
    }
    let mut raw = match format_of(&text, options)? {
        Some(Format::Gltf | Format::Glb) => gltf::read_animation(text.as_bytes(), source),
        Some(Format::Nerfstudio) => nerfstudio::read(&text, source),
        Some(Format::Joints) => Err(Fault::new(
            "joints can be written, but hold no poses to read",
        )),
        Some(Format::Colmap) => colmap::read(&text, source),
        Some(Format::Cameras) => capture::splat_cameras::read(&text, source),
        Some(Format::Transforms) => capture::transforms::read(&text, source),
        Some(Format::Imu) => Err(Fault::new(
            "IMU readings can be written, but hold no poses to read",
        )),
        Some(Format::Csv | Format::Tum | Format::Kitti | Format::Euroc) | None => {
            table::read(&text, source)
        }
        Some(Format::Rosbag | Format::Rosbag2 | Format::Mcap) => {
            Err(Fault::new("it does not start as a bag does"))
        }
    }?;
    raw.assumed.encoding = encoding.map(str::to_owned);
    Ok(raw)
}
