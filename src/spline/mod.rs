//! Curves through key poses.
