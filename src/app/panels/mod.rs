//! The panels around the viewport, and their sections that belong to no subject.

mod display;
mod help;
mod magnifier;
mod menu;
mod methods;
mod palette;
mod reference;
mod remedies;
mod scene;
mod start;
mod status;
mod timing;
mod toolbar;

use bevy::prelude::*;
use bevy_egui::egui::{self, Frame, Margin, Panel, Rect, Vec2};

#[cfg(test)]
pub use self::help::GESTURES;
pub use self::reference::key_source;
pub use self::start::offer_jobs;
use super::actions::{AddActions, Section, bare};
use super::editor::Action;
use super::gui::Gui;
use super::layout::{Region, Slot, fill};
use super::panes::Panes;
use super::plots::{PlotsRect, has_nothing_to_show};
use super::preferences::Preferences;
use super::stage::Stage;
use super::{theme, widgets};

/// In points: the widths of a side panel, the least height of the plots, and the least size of the viewport.
const SIDE_WIDTHS: std::ops::RangeInclusive<f32> = 224.0..=420.0;
const LOWEST_PLOTS: f32 = 120.0;
const SMALLEST_VIEWPORT: Vec2 = Vec2::splat(16.0);

/// With nothing to plot there are only the tabs.
const FOLDED_PLOTS: f32 = 29.0;

/// The share of the room that the plots can take.
const HIGHEST_PLOTS: f32 = 0.7;

/// The controls that make sense only where the curves' parameter is time. A subject can give it a run condition.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeControls;

pub fn plugin(app: &mut App) {
    app.init_resource::<status::FrameTimer>()
        .init_resource::<remedies::Remedies>()
        .add_actions(Section::Panes, &[&magnifier::MAGNIFY, &MAXIMISE])
        .add_actions(
            Section::Help,
            &[&start::START, &palette::PALETTE, &help::HELP],
        )
        .add_systems(
            Update,
            (
                status::start_timer.before(Stage::Begin),
                status::stop_timer.after(Stage::End),
            ),
        )
        .add_systems(
            Update,
            (remedies::look_for, lay_out).chain().in_set(Stage::Panels),
        )
        .add_observer(start::note_the_opening)
        .add_systems(
            Update,
            start::take_the_first_step
                .in_set(Stage::Shortcuts)
                .run_if(resource_exists::<start::Begun>),
        )
        .add_systems(Region::Menu, menu::show)
        .add_systems(Region::Status, status::show)
        .add_systems(Region::Toolbar, (toolbar::buttons, toolbar::banner).chain())
        .add_systems(
            Region::Scene,
            (
                scene::show.in_set(Slot::First),
                methods::show.in_set(Slot::Methods),
                timing::show.in_set(Slot::Last).in_set(TimeControls),
            ),
        )
        .add_systems(
            Region::Inspector,
            reference::polynomial.in_set(Slot::Subjects),
        )
        .add_systems(
            Region::Display,
            (
                display::colours.in_set(Slot::First),
                display::controls.in_set(Slot::Methods),
            ),
        );
}

static MAXIMISE: Action = Action::new(
    "Maximise the viewport or the plots",
    &[bare(egui::Key::M)],
    |editor| {
        let pointer = editor.gui.context.pointer_latest_pos();
        editor.later(move |world| {
            let is_on_the_plots =
                pointer.is_some_and(|at| world.resource::<PlotsRect>().0.contains(at));
            let mut panes = world.resource_mut::<Panes>();
            let was_usual = !panes.is_maximised && !panes.is_covered;
            (panes.is_maximised, panes.is_covered) =
                (was_usual && !is_on_the_plots, was_usual && is_on_the_plots);
            let mut notices = world.resource_mut::<super::notices::Notices>();
            if was_usual {
                notices.tell("M brings the panels back.")
            } else {
                notices.clear_status()
            }
        });
    },
)
.switch(|editor| editor.panes.is_maximised || editor.panes.is_covered);

fn frame(across: i8, down: i8) -> Frame {
    Frame::new()
        .fill(theme::PANEL)
        .inner_margin(Margin::symmetric(across, down))
}

fn lay_out(world: &mut World) {
    let gui = world.resource::<Gui>();
    let ui = &mut gui.area("panels", gui.context.viewport_rect());
    Panel::top("menu")
        .frame(frame(6, 3))
        .show(ui, |ui| fill(ui, world, Region::Menu));
    Panel::bottom("status")
        .frame(frame(10, 2))
        .show(ui, |ui| fill(ui, world, Region::Status));
    Panel::bottom("timeline")
        .frame(frame(10, 3))
        .show(ui, |ui| fill(ui, world, Region::Timeline));
    if world.resource::<Panes>().is_covered {
        egui::CentralPanel::default()
            .frame(frame(8, 4))
            .show(ui, |ui| fill(ui, world, Region::Plots));
        return;
    }
    if world.resource::<Panes>().is_maximised {
        world.insert_resource(PlotsRect::default());
    } else {
        around_the_viewport(ui, world);
    }
    let free = ui.available_rect_before_wrap();
    world.resource_mut::<Panes>().area =
        Rect::from_min_size(free.min, free.size().max(SMALLEST_VIEWPORT));
    fill(ui, world, Region::Toolbar);
}

fn around_the_viewport(ui: &mut egui::Ui, world: &mut World) {
    let Preferences {
        left_width,
        right_width,
        plots_height,
        ..
    } = *world.resource();

    let side = |panel: Panel, width: f32| {
        panel
            .frame(frame(0, 0))
            .resizable(true)
            .default_size(width)
            .size_range(SIDE_WIDTHS)
    };
    let left = side(Panel::left("scene"), left_width).show(ui, |ui| {
        widgets::column(ui, |ui| fill(ui, world, Region::Scene))
    });
    let right = side(Panel::right("inspector"), right_width).show(ui, |ui| {
        widgets::column(ui, |ui| {
            fill(ui, world, Region::Inspector);
            widgets::section(ui, "Display", |ui| fill(ui, world, Region::Display));
        });
    });
    let heights = LOWEST_PLOTS..=(HIGHEST_PLOTS * ui.available_height()).max(LOWEST_PLOTS);
    let is_folded = has_nothing_to_show(world);
    let below = if is_folded {
        Panel::bottom("folded plots")
            .resizable(false)
            .exact_size(FOLDED_PLOTS)
    } else {
        Panel::bottom("plots")
            .resizable(true)
            .default_size(plots_height)
            .size_range(heights)
    };
    let below = below
        .frame(frame(8, 4))
        .show(ui, |ui| fill(ui, world, Region::Plots));
    if ui.ctx().drag_stopped_id().is_some() {
        let mut preferences = world.resource_mut::<Preferences>();
        preferences.left_width = left.response.rect.width();
        preferences.right_width = right.response.rect.width();
        preferences.plots_height = if is_folded {
            plots_height
        } else {
            below.response.rect.height()
        };
    }
}
