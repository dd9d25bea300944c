//! The panes of the 3D view, and the camera that they share.

mod camera;

use bevy::prelude::*;
use bevy_egui::egui::{self, Rect};

pub use self::camera::{Lens, frame_ball, grid_spacing, orbit, zoom};
use super::conventions::Space;
use super::curves::{self, Curves, PointSize, Track};
use super::editing::ViewSettings;
use super::extent::Extent;
use super::gui::Gui;
use super::playback::Playback;
use super::stage::{Presentation, Stage};
use crate::lie::Vector;
use crate::scene::view::Viewpoint;
use crate::spline::Key;

/// The most panes of a split view.
pub const MAX_PANES: usize = 6;

/// The place of the inset's camera and texture, after those of the panes.
pub const INSET: usize = MAX_PANES;

/// The share of a pane's half-size that framing fills. The rest is for arrows and labels, of which panes side by side
/// have few.
const FILL: f64 = 0.72;
const SPLIT_FILL: f64 = 0.85;

/// The points at the top of a pane that the toolbar and a key's label take. Its upper half is filled less to keep them
/// free, but no less than this share.
const HEADROOM: f64 = 52.0;
const LEAST_FILL: f64 = 0.2;

/// A single selected key is framed with this share of the scene's radius around it.
const ROOM_OF_A_KEY: f64 = 0.25;

/// The steps of [`Stage::Aim`], in order.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum AimStep {
    Split,
    /// A subject may take [`Panes::due`] and frame the scene in its own way.
    Subjects,
    Frame,
    /// A subject may change what the panes see through a body, and add the inset.
    Lens,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Panes>()
        .configure_sets(
            Update,
            (
                AimStep::Split,
                AimStep::Subjects,
                AimStep::Frame,
                AimStep::Lens,
            )
                .chain()
                .in_set(Stage::Aim),
        )
        .add_systems(
            Update,
            note_point_size
                .in_set(Stage::Rebuild)
                .before(curves::rebuild),
        )
        .add_systems(
            Update,
            (
                split.in_set(AimStep::Split),
                (frame, aim).chain().in_set(AimStep::Frame),
            ),
        );
}

/// What to fill the view with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    All,
    /// All, from a side that shows it well.
    Afresh,
    Selection,
    /// The camera stays, as it was saved. Only the grid of panes is chosen.
    AsSaved,
}

#[derive(Clone, Copy, Debug)]
pub struct Pane {
    /// The rank of the one track that it shows, in a split view.
    pub track: Option<usize>,
    pub lens: Lens,
}

impl Pane {
    pub fn shows(&self, track: &Track) -> bool {
        !track.is_hidden && self.track.is_none_or(|own| own == track.rank)
    }

    /// The rank of its first track.
    pub fn leader(&self) -> usize {
        self.track.unwrap_or(0)
    }

    /// Paints over the pane's picture.
    pub fn painter(&self, gui: &Gui) -> egui::Painter {
        gui.context
            .layer_painter(egui::LayerId::background())
            .with_clip_rect(self.lens.rect)
    }
}

/// A small picture over the only pane, without curves or handles.
#[derive(Clone, Copy)]
pub struct Inset {
    pub lens: Lens,
    /// Without scenery it shows the grid.
    pub has_scenery: bool,
}

/// What a key needs besides its pose to show what is seen through the body.
#[derive(Clone, Copy)]
pub struct Framed {
    pub fov_degrees: Option<f64>,
    pub target: Option<Vector>,
}

impl Framed {
    pub fn apply_to(&self, key: &mut Key) {
        (key.fov_degrees, key.target) = (self.fov_degrees, self.target);
    }
}

/// The panes, and the one camera that they share.
#[derive(Resource)]
pub struct Panes {
    /// What the panels leave free.
    pub area: Rect,
    pub viewpoint: Viewpoint,
    /// Each pane looks through its moving body.
    pub through_body: bool,
    /// Set while they do.
    pub framed: Option<Framed>,
    /// They show the scenery and nothing else.
    pub only_scenery: bool,
    pub inset: Option<Inset>,
    /// Whether to show the inset, if the user has said.
    pub wants_inset: Option<bool>,
    /// A request, met once the curves are rebuilt.
    pub framing: Option<Framing>,
    /// The request that is being met in this frame.
    pub due: Option<Framing>,
    pub list: Vec<Pane>,
    /// The viewport has the whole window.
    pub is_maximised: bool,
    /// The plots have it, so there are no panes.
    pub is_covered: bool,
    /// How many panes stand in a row.
    columns: usize,
    /// What was framed in the last frame. The panels may have moved since, to suit a new scene.
    just_framed: Option<Framing>,
    /// What the camera was placed for.
    space: Option<Space>,
}

impl Default for Panes {
    fn default() -> Self {
        Self {
            area: Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(800.0, 450.0)),
            viewpoint: Viewpoint {
                target: Vector::zeros(),
                distance: 12.0,
                azimuth_degrees: -62.0,
                elevation_degrees: 26.0,
                orthographic: false,
            },
            through_body: false,
            framed: None,
            only_scenery: false,
            inset: None,
            wants_inset: None,
            framing: None,
            due: None,
            list: Vec::new(),
            is_maximised: false,
            is_covered: false,
            columns: 1,
            just_framed: None,
            space: None,
        }
    }
}

impl Panes {
    /// Looks at a new scene from its saved `camera`, or else from a side that shows it well.
    pub fn start_afresh(&mut self, camera: Option<Viewpoint>) {
        *self = Self {
            area: self.area,
            is_maximised: self.is_maximised,
            is_covered: self.is_covered,
            framing: Some(if camera.is_some() {
                Framing::AsSaved
            } else {
                Framing::Afresh
            }),
            ..default()
        };
        self.viewpoint = camera.unwrap_or(self.viewpoint);
    }

    /// The panes that show handles and markers: none does while it looks through the body.
    pub fn editable(&self) -> &[Pane] {
        if self.through_body { &[] } else { &self.list }
    }

    pub fn is_split(&self) -> bool {
        self.list.len() > 1
    }

    /// The place of the pane with this `index`, with so many `columns` of panes.
    fn rect_of(&self, index: usize, columns: usize) -> Rect {
        let grid = egui::vec2(
            columns as f32,
            self.list.len().max(1).div_ceil(columns) as f32,
        );
        let size = (self.area.size() / grid)
            .floor()
            .max(egui::Vec2::splat(1.0));
        Rect::from_min_size(
            self.area.min + size * egui::vec2((index % columns) as f32, (index / columns) as f32),
            size,
        )
    }

    /// Has `place` move the camera for a pane's rectangle, in the grid of panes that shows the scene largest.
    pub fn fit(&mut self, framing: Framing, place: impl Fn(&mut Viewpoint, Rect)) {
        let tried = (1..=self.list.len().max(1)).map(|columns| {
            let (mut viewpoint, rect) = (self.viewpoint, self.rect_of(0, columns));
            place(&mut viewpoint, rect);
            (
                f64::from(rect.height()) / viewpoint.distance,
                columns,
                viewpoint,
            )
        });
        if let Some((_, columns, viewpoint)) = tried.max_by(|(a, ..), (b, ..)| a.total_cmp(b)) {
            self.columns = columns;
            self.viewpoint = if framing == Framing::AsSaved {
                self.viewpoint
            } else {
                viewpoint
            };
        }
    }

    /// The pane in the lower left corner, which has the legends that all share.
    pub fn corner(&self) -> Option<&Pane> {
        self.list
            .iter()
            .rev()
            .find(|pane| pane.lens.rect.left() == self.area.left())
    }
}

fn note_point_size(panes: Res<Panes>, mut size: ResMut<PointSize>) {
    size.0 = Lens::orbiting(&panes.viewpoint, panes.area).point_size(panes.viewpoint.target);
}

/// Gives each method on view a pane, or all of them one, and sees whether to frame the scene.
fn split(mut panes: ResMut<Panes>, curves: Curves, view: Res<ViewSettings>, gui: Res<Gui>) {
    let visible = curves.listed_visible().filter(|_| view.split);
    let mut tracks: Vec<_> = visible
        .take(MAX_PANES)
        .map(|track| Some(track.rank))
        .collect();
    if tracks.len() < 2 {
        tracks = vec![None];
    }
    tracks.retain(|_| !panes.is_covered);
    let count = tracks.len();
    if panes.space.is_some() && count != panes.list.len() && count.min(panes.list.len()) > 0 {
        panes.framing.get_or_insert(Framing::All);
    }
    let lens = Lens::orbiting(&panes.viewpoint, panes.area);
    panes.list = tracks
        .into_iter()
        .map(|track| Pane { track, lens })
        .collect();

    if curves.model.is_current && count > 0 {
        let space = curves.conventions.space;
        let is_elsewhere = panes.space.replace(space).is_some_and(|old| old != space);
        let asked = panes
            .framing
            .take()
            .or(is_elsewhere.then_some(Framing::All));
        let again = asked.map(|framing| {
            if framing == Framing::Afresh {
                Framing::All
            } else {
                framing
            }
        });
        panes.due = asked.or(std::mem::replace(&mut panes.just_framed, again));
        if asked.is_some() {
            gui.context.request_repaint();
        }
    }
}

fn frame(mut panes: ResMut<Panes>, curves: Curves, presentation: Option<Res<Presentation>>) {
    let Some(framing) = panes.due.take() else {
        return;
    };
    let selected: Vec<Vector> = curves
        .keys
        .selected()
        .iter()
        .map(|key| key.key.pose.translation.vector)
        .collect();
    let (whole, has_reference) = (curves.extent(), curves.model.reference.exists());
    let points: Vec<Vector> =
        match Extent::around(selected.iter().copied(), ROOM_OF_A_KEY * whole.radius) {
            Some(extent) if framing == Framing::Selection => {
                extent.poles().chain(selected).collect()
            }
            _ if curves.keys.len() < 2 && !has_reference => whole.poles().collect(),
            _ => curves.landmarks(),
        };
    if framing == Framing::Afresh && has_reference {
        camera::face_spread(&mut panes.viewpoint, &points);
    }
    let fill = if panes.is_split() { SPLIT_FILL } else { FILL };
    let headroom = presentation.map_or(HEADROOM, |_| 0.0);
    panes.fit(framing, |viewpoint, rect| {
        let top_fill = (1.0 - 2.0 * headroom / f64::from(rect.height())).clamp(LEAST_FILL, fill);
        camera::frame(viewpoint, rect, [fill, top_fill], &points, whole.radius)
    });
}

fn aim(mut panes: ResMut<Panes>, curves: Curves, view: Res<ViewSettings>, playback: Res<Playback>) {
    for index in 0..panes.list.len() {
        let rect = panes.rect_of(index, panes.columns.min(panes.list.len()));
        let looks_from = curves
            .track(panes.list[index].leader())
            .filter(|_| panes.through_body);
        panes.list[index].lens = match looks_from.and_then(|track| playback.pose_on(track, &curves))
        {
            Some(body) => Lens::at(
                body * view.looks_along.eye_in_body(),
                rect,
                panes.viewpoint.distance,
            ),
            None => Lens::orbiting(&panes.viewpoint, rect),
        };
    }
}
