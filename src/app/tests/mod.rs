//! The editor, driven by input.
