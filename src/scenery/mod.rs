//! What a motion takes place among: meshes, point clouds and Gaussian splats, and how far away they are.
//!
//! ```no_run
//! use twistline::{Progress, formats::read_scenery, lie::Vector};
//!
//! let room = read_scenery("room.ply".as_ref(), &Progress::default())?;
//! let camera = Vector::new(0.0, 0.0, 1.5);
//! if let Some(nearest) = room.nearest(camera) {
//!     println!("{} m of clearance", (nearest - camera).norm());
//! }
//! # Ok::<(), twistline::formats::ReadError>(())
//! ```

mod bulk;
mod clearance;
mod cloud;
mod indexed;
mod mesh;
#[cfg(any(test, feature = "app"))]
mod picking;
mod tree;
mod triangle;
#[cfg(feature = "app")]
pub(crate) mod upright;

pub use clearance::{Clearance, Gap};
pub(crate) use cloud::{Collector, Point, Splat};
pub(crate) use indexed::Content;
pub use indexed::Scenery;
pub(crate) use mesh::{Mesh, PLAIN, linear_of, srgb_of};
#[cfg(feature = "app")]
pub(crate) use picking::Sightline;
