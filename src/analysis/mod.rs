//! Errors, profiles and convergence of curves.
