//! Offers the scenery to the pointer.

use std::sync::Arc;

use bevy::prelude::*;

use super::shown::Shown;
use crate::app::conventions::Conventions;
use crate::app::viewport::Surfaces;

pub fn describe(
    shown: Res<Shown>,
    mut surfaces: ResMut<Surfaces>,
    mut conventions: ResMut<Conventions>,
) {
    if shown.is_empty() {
        return;
    }
    conventions.words.first_step = Some(
        "If it lies askew, stand the backdrop upright. Then make an orbit from the Keys menu, or find a view and press K to add it as a key.",
    );
    let shown = shown.clone();
    surfaces.extent = shown.extent();
    surfaces.search = Some(Arc::new(move |lens, at| Some(shown.hit(lens, at)?.point)));
}
