//! Files written from a curve: trajectories, meshes and plots.

mod gltf;
mod mesh;
mod motion;
mod nerfstudio;
pub(crate) mod plot;
mod rows;
mod sweep;
mod times;

pub(crate) use gltf::write_rod;
pub(crate) use mesh::Mesh;
pub(crate) use motion::{MotionExport, write_motion};
pub(crate) use nerfstudio::Camera;
pub(crate) use sweep::{Ring, sweep};
pub(crate) use times::{MAX_SAMPLES, Times};
