//! What the shown de-noised curve found in its keys.

use crate::app::curves::{Curves, Track, spread_indices};
use crate::app::editing::KeyRef;
use crate::lie::{LieGroup, Motion, Twist};
use crate::spline::{Curve, Denoising};

/// More outliers than these are a cloud, of which so many are marked.
const MAX_MARKED: usize = 2000;

#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub track: &'a Track,
    pub curve: &'a Curve,
    pub denoising: &'a Denoising,
}

impl<'a> Found<'a> {
    /// There is nothing while the curve lags behind keys that were added or removed.
    pub fn of(curves: &'a Curves) -> Option<Self> {
        let is_closed = curves.model.scene().period.is_some();
        curves.tracks().find_map(|track| {
            let curve = track.curve()?;
            let denoising = curve.denoising()?;
            (denoising.times.len() == curves.keys.len() + usize::from(is_closed)).then_some(Self {
                track,
                curve,
                denoising,
            })
        })
    }

    /// The way from the curve to `key`.
    pub fn residual(self, key: KeyRef) -> Twist {
        let believed = self.curve.pose(self.denoising.times[key.index]);
        self.curve.group().difference(&believed, &key.key.pose)
    }

    /// The outliers that get a mark, in order.
    pub fn marked(self, curves: &'a Curves) -> impl Iterator<Item = KeyRef<'a>> {
        let outliers = &self.denoising.outliers;
        spread_indices(outliers.len(), MAX_MARKED).filter_map(|at| curves.keys.get(outliers[at]))
    }
}
