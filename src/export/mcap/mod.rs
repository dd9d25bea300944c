//! A motion as ROS 2 messages in MCAP, for Foxglove and `ros2 bag play`.

mod container;
mod messages;

use std::io::{self, Write};

use self::container::Container;
use self::messages::{Encoder, joint_channel, pose_channel, tf_channel};
use super::batches::Batches;
use super::motion::{MotionExport, refusal};
use super::ros::{PlacedFrame, RosContent};
use crate::Progress;
use crate::formats::Clock;
use crate::lie::Pose;

/// The channels, by their places.
const POSE: usize = 0;
const TF: usize = 1;
const JOINTS: usize = 2;

/// A ROS 2 stamp has signed 32 bits of seconds, and a bag's own times cannot be negative.
const STAMPS: std::ops::Range<i128> = 0..(1 << 31) * 1_000_000_000;

pub(super) fn write(
    export: &MotionExport,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let RosContent {
        world_frame,
        frame,
        robot_base,
    } = &export.ros;
    let mut channels = vec![pose_channel(), tf_channel()];
    channels.extend(export.joints.map(|_| joint_channel()));
    let joint_names = export.joints.map_or(Vec::new(), |joints| joints.names());
    let mut frames = vec![PlacedFrame {
        name: frame.clone(),
        pose: Pose::identity(),
    }];
    frames.extend(robot_base.clone());

    let (mut container, mut encoder) = (Container::start(out, &channels)?, Encoder::default());
    let mut batches = Batches::new(export);
    while batches.advance(progress)? {
        for (&time, sample) in batches.times.iter().zip(&batches.samples) {
            let stamp = stamp_of(export.clock, time)?;
            frames[0].pose = sample.pose;
            container.add(POSE, stamp, encoder.pose(stamp, world_frame, &sample.pose))?;
            container.add(TF, stamp, encoder.tf(stamp, world_frame, &frames))?;
            let Some(joints) = export.joints else {
                continue;
            };
            let state = joints.at(time);
            if !state
                .positions
                .iter()
                .chain(&state.velocities)
                .all(|value| value.is_finite())
            {
                return Err(export.no_joints_at(time));
            }
            container.add(
                JOINTS,
                stamp,
                encoder.joint_state(stamp, &joint_names, &state),
            )?;
        }
    }
    container.finish()
}

fn stamp_of(clock: Clock, time: f64) -> io::Result<u64> {
    let stamp = clock
        .nanoseconds(time)
        .filter(|stamp| STAMPS.contains(stamp));
    stamp.map(|stamp| stamp as u64).ok_or_else(|| {
        refusal(format!(
            "ROS has no stamp for the time {} s: its times run from 0 to 2147483647 s",
            clock.format(time)
        ))
    })
}
