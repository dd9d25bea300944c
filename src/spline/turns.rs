//! Whole revolutions between two keys.

use serde::{Deserialize, Serialize};

use crate::lie::Vector;
use crate::notation;

/// Whole revolutions made on the way to a key, on top of the shortest rotation.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Turns {
    /// How many; a negative count turns the other way.
    pub count: i32,
    /// The axis in the key's own axes, of any length but zero. The default is z.
    #[serde(with = "notation", default = "Vector::z")]
    pub axis: Vector,
}

impl Turns {
    /// `count` revolutions about `axis`.
    pub fn new(count: i32, axis: impl Into<Vector>) -> Self {
        Self {
            count,
            axis: axis.into(),
        }
    }
}
