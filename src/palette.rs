//! The colours of curves, the same in the window and in exported plots.
//!
//! No twenty colours are all distinct to every eye. These keep the methods that are usually shown together furthest
//! apart in Oklab, with normal vision and with simulated deuteranopia and protanopia. Red, green and blue are left to
//! the axes.

use crate::spline::Method;

/// The reference is grey.
pub(crate) const REFERENCE: [u8; 3] = [0x9a, 0x9f, 0xa8];

/// A method's colour, in sRGB.
pub(crate) fn colour_of(method: Method) -> [u8; 3] {
    let [_, red, green, blue] = u32::to_be_bytes(match method {
        Method::Smooth3 => 0xe69f00,
        Method::Smooth5 => 0x70b1ff,
        Method::Hermite5 => 0x56f2a4,
        Method::BezierSpline => 0xa456be,
        Method::BSpline => 0xf27db1,
        Method::Poe3 => 0x63e5ff,
        Method::Poe4 => 0x56b18a,
        Method::Poe5 => 0xcb70d8,
        Method::Poe3Vel => 0xf2d479,
        Method::Poe4Vel => 0x978aff,
        Method::Poe5Vel => 0x22cbd8,
        Method::Global3 => 0x7d63d8,
        Method::Global4 => 0xb1beff,
        Method::Global5 => 0x63d8a4,
        Method::Global3Vel => 0x8a7d22,
        Method::Global4Vel => 0x22e5d8,
        Method::Global5Vel => 0x9770b1,
        Method::Bezier => 0xbe498a,
        Method::BezierThrough => 0xbe708a,
        Method::Geodesic => 0x2f958f,
    });
    [red, green, blue]
}
