//! Sampling a motion a batch at a time, so that an output of any length takes little memory.

use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use super::motion::MotionExport;
use super::times::{Times, nearest_nanosecond};
use crate::Progress;
use crate::formats::Format;
use crate::lie::{Rotation, Sample};

/// One thread samples or formats this many rows at a time.
const CHUNK: usize = 1024;

/// So many chunks are made while the ones before are written.
const CHUNKS_IN_BATCH: usize = 16;

/// Appends the text of a sample, given its index and time.
pub(super) type RowFormatter<'a> = dyn Fn(usize, f64, &Sample, &mut Vec<u8>) + Sync + 'a;

/// Writes each sample's text. The next batch is sampled and formatted on all cores while one is written.
pub(super) fn write_rows(
    export: &MotionExport,
    format_row: &RowFormatter,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let mut batches = Batches::new(export);
    let [mut ready, mut next] = [(); 2].map(|()| vec![Vec::new(); CHUNKS_IN_BATCH]);
    loop {
        let mut made = Ok(false);
        rayon::in_place_scope(|scope| {
            scope.spawn(|_| {
                next.iter_mut().for_each(Vec::clear);
                made = batches.advance(progress);
                let Batches {
                    indices,
                    times,
                    samples,
                    ..
                } = &batches;
                next.par_iter_mut()
                    .zip(samples.par_chunks(CHUNK))
                    .enumerate()
                    .for_each(|(chunk, (text, samples))| {
                        for (at, sample) in (chunk * CHUNK..).zip(samples) {
                            format_row(indices.start + at, times[at], sample, text);
                        }
                    });
            });
            ready.iter().try_for_each(|text| out.write_all(text))
        })?;
        if !made? {
            return Ok(());
        }
        std::mem::swap(&mut ready, &mut next);
    }
}

/// A motion's samples, all finite, with no jump in their quaternions' sign.
pub(super) struct Batches<'a> {
    export: &'a MotionExport<'a>,
    indices: Range<usize>,
    pub times: Vec<f64>,
    pub samples: Vec<Sample>,
}

impl<'a> Batches<'a> {
    pub fn new(export: &'a MotionExport) -> Self {
        Self {
            export,
            indices: 0..0,
            times: Vec::new(),
            samples: Vec::new(),
        }
    }

    /// Takes the next batch; false if there is none.
    pub fn advance(&mut self, progress: &Progress) -> io::Result<bool> {
        let MotionExport {
            motion,
            times,
            clock,
            format,
            twists,
            ..
        } = self.export;
        let start = self.indices.end;
        progress
            .report(start as f64 / times.count() as f64)
            .map_err(io::Error::other)?;
        let mut last = self.samples.last().map(|sample| sample.pose.rotation);
        self.indices = start..times.count().min(start + CHUNK * CHUNKS_IN_BATCH);
        self.times.clear();
        self.times
            .extend(self.indices.clone().map(|index| times.get(index)));
        if clock.origin != 0 && !matches!(times, Times::Listed(_)) {
            // No reader of epoch stamps takes digits below a nanosecond.
            let (first, last) = motion.span().into_inner();
            self.times
                .iter_mut()
                .for_each(|time| *time = nearest_nanosecond(*time).clamp(first, last));
        }
        self.samples.resize(self.times.len(), Sample::default());
        let chunks = self
            .times
            .par_chunks(CHUNK)
            .zip(self.samples.par_chunks_mut(CHUNK));
        let axes = twists.filter(|_| *format == Format::Csv);
        let needs_only_poses = matches!(format, Format::Tum | Format::Kitti);
        chunks.for_each(|(times, samples)| {
            if needs_only_poses && let Some(poses) = motion.stored_poses(times) {
                for (sample, pose) in samples.iter_mut().zip(poses) {
                    sample.pose = *pose;
                }
                return;
            }
            motion.sample_into(times, samples);
            let Some(axes) = axes else { return };
            for sample in samples {
                [sample.twist, sample.rate] = axes.express(motion.group(), &(*sample).into());
            }
        });

        for (Sample { pose, twist, rate }, time) in self.samples.iter_mut().zip(&self.times) {
            let size = pose.translation.vector.sum() + pose.rotation.coords.sum();
            if !(size.is_finite() && twist.is_finite() && rate.is_finite()) {
                return Err(self.export.overflow_at(*time));
            }
            if last.is_some_and(|last| last.dot(&pose.rotation) < 0.0) {
                pose.rotation = Rotation::new_unchecked(-*pose.rotation);
            }
            last = Some(pose.rotation);
        }
        Ok(!self.samples.is_empty())
    }
}
