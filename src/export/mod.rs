//! Files written from a curve: trajectories, meshes and plots.

mod mesh;
mod sweep;

pub(crate) use mesh::Mesh;
pub(crate) use sweep::{Ring, sweep};
