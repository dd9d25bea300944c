//! Curves through key poses.
//!
//! [`Keys`] hold the poses with their times and whatever velocities are known; a [`Method`] turns them into a
//! [`Curve`]. Whatever a method needs and the keys leave out is taken from [`Method::Smooth3`], so every method works
//! on bare poses.
//!
//! ```
//! use twistline::lie::{Group, Motion, Twist};
//! use twistline::nalgebra::Isometry3;
//! use twistline::spline::{Keys, Method, Velocity};
//!
//! let poses = vec![Isometry3::identity(), Isometry3::translation(4.0, 0.0, 0.0)];
//! let keys = Keys::new(Group::SE3, vec![0.0, 2.0], poses)?.with_velocity(0, Velocity::Stop)?;
//! let curve = keys.curve(Method::Smooth3)?;
//! assert_eq!(curve.sample(0.0).twist, Twist::ZERO);
//! assert!((curve.sample(2.0).twist.linear.x - 3.0).abs() < 1e-12);
//! # Ok::<(), twistline::spline::SplineError>(())
//! ```

mod aim;
mod bezier;
mod bezier_through;
mod bspline;
mod builder;
mod chart;
#[cfg(any(test, feature = "app"))]
mod construction;
mod curve;
mod denoise;
mod diagnosis;
mod ends;
mod error;
mod euler;
mod field_of_view;
mod fit;
mod kernel;
mod key;
mod keys;
mod knot_index;
mod long_cubic;
mod method;
mod monotone;
mod overshoot;
mod pacing;
mod piecewise;
mod polynomial;
mod remedy;
mod segment;
mod smooth;
mod squad;
mod tangents;
mod timing;
mod turns;
mod velocity;
mod warning;
mod wording;

pub use aim::Aim;
pub(crate) use builder::Builder;
pub use curve::Curve;
pub(crate) use denoise::estimate_noise;
pub use denoise::{Denoising, Noise};
pub use error::SplineError;
pub use field_of_view::FieldOfView;
pub use fit::{Fit, FitError, Tolerances, fit, fit_denoised};
pub use key::Key;
pub use keys::Keys;
#[cfg(feature = "app")]
pub(crate) use method::Family;
pub use method::Method;
pub(crate) use monotone::Monotone;
pub(crate) use polynomial::polynomial_jet;
pub use remedy::Remedy;
pub(crate) use timing::{JointLimits, JointPath, USABLE_LIMITS};
#[cfg(feature = "app")]
pub(crate) use timing::{Limited, Usage};
pub use timing::{Limits, Retimed, Timing, TimingError};
pub use turns::Turns;
pub use velocity::Velocity;
pub use warning::{AimTrouble, Warning};
