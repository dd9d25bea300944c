//! The colours of curves, the same in the window and in exported plots.
//!
//! They start from Okabe and Ito's and Paul Tol's colour-blind-safe sets, with the methods that are usually compared
//! furthest apart. Pure red, green and blue are left to the axes.

use crate::spline::Method;

/// The reference is grey.
pub(crate) const REFERENCE: [u8; 3] = [0x9a, 0x9f, 0xa8];

/// A method's colour, in sRGB.
pub(crate) fn colour_of(method: Method) -> [u8; 3] {
    let [_, red, green, blue] = u32::to_be_bytes(match method {
        Method::Smooth3 => 0xe69f00,
        Method::Smooth5 => 0x56b4e9,
        Method::Hermite5 => 0xcc79a7,
        Method::BezierSpline => 0x2ec4a6,
        Method::BSpline => 0x9b8afb,
        Method::Poe3 => 0xf0703c,
        Method::Poe4 => 0xee4fa0,
        Method::Poe5 => 0xaa6f9e,
        Method::Poe3Vel => 0xe3cb3b,
        Method::Poe4Vel => 0xb57bee,
        Method::Poe5Vel => 0xf4a6b7,
        Method::Global3 => 0x33bbee,
        Method::Global4 => 0x7fd6c2,
        Method::Global5 => 0x6c8ebf,
        Method::Global3Vel => 0x2fb5b0,
        Method::Global4Vel => 0x8ccdf5,
        Method::Global5Vel => 0x8f9be8,
        Method::Bezier => 0xa8c256,
        Method::BezierThrough => 0xddb892,
        Method::Geodesic => 0xb08968,
    });
    [red, green, blue]
}
