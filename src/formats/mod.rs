//! Trajectory files.
