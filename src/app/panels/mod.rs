//! The panels around the viewport. They read the model, and queue edits.

mod display;
mod inspector;
mod menu;
mod methods;
mod plot_area;
mod plots;
mod recording;
mod rod;
mod scene;
mod status;
mod table;
mod timeline;
mod timing;
mod toolbar;
pub(super) mod widgets;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Frame, Margin, Panel, Ui};

pub(super) use self::timeline::TimeWindow;
use super::commands::Action;
use super::editing::{Draft, History, Selection, ViewSettings, edit};
use super::files::{Jobs, Preferences};
use super::gui::Gui;
use super::model::{Model, Plots, Scales, update_plots};
use super::notices::Notices;
use super::playback::Playback;
use super::viewport::{Panes, Pointer, Tools};
use super::{Stage, theme};
use crate::scene::view::View;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<TimeWindow>()
        .init_resource::<plots::PlotsRect>()
        .init_resource::<status::FrameTimer>()
        .init_resource::<Plots>()
        .add_systems(Update, update_plots.in_set(Stage::Draw))
        .add_systems(Update, (status::start_timer.before(Stage::Begin), status::stop_timer.after(Stage::End)))
        .add_systems(
            Update,
            (lay_out.in_set(Stage::Panels), plots::draw.in_set(Stage::Overlay).before(super::viewport::paint_overlay)),
        );
}

/// What a panel or a dialog may read and change directly. The scene it changes only through [`Desk::edit`].
pub(super) struct Desk<'a, 'w, 's> {
    pub model: &'a Model,
    pub selection: &'a Selection,
    pub history: &'a History,
    pub scales: &'a Scales,
    pub tools: &'a Tools,
    pub view: &'a mut View,
    pub playback: &'a mut Playback,
    pub panes: &'a mut Panes,
    pub preferences: &'a mut Preferences,
    pub notices: &'a mut Notices,
    pub jobs: &'a mut Jobs,
    pub window: &'a mut TimeWindow,
    commands: &'a mut Commands<'w, 's>,
}

#[derive(SystemParam)]
pub(super) struct DeskParts<'w, 's> {
    model: Res<'w, Model>,
    selection: Res<'w, Selection>,
    history: Res<'w, History>,
    scales: Res<'w, Scales>,
    tools: Res<'w, Tools>,
    view: ResMut<'w, ViewSettings>,
    playback: ResMut<'w, Playback>,
    panes: ResMut<'w, Panes>,
    preferences: ResMut<'w, Preferences>,
    notices: ResMut<'w, Notices>,
    jobs: ResMut<'w, Jobs>,
    window: ResMut<'w, TimeWindow>,
    commands: Commands<'w, 's>,
}

impl<'w, 's> DeskParts<'w, 's> {
    pub fn desk(&mut self) -> Desk<'_, 'w, 's> {
        Desk {
            model: &self.model,
            selection: &self.selection,
            history: &self.history,
            scales: &self.scales,
            tools: &self.tools,
            view: &mut self.view,
            playback: &mut self.playback,
            panes: &mut self.panes,
            preferences: &mut self.preferences,
            notices: &mut self.notices,
            jobs: &mut self.jobs,
            window: &mut self.window,
            commands: &mut self.commands,
        }
    }
}

impl Desk<'_, '_, '_> {
    /// Does `work` once the panels are done, before the curves are rebuilt.
    pub fn later(&mut self, work: impl FnOnce(&mut World) + Send + 'static) {
        self.commands.queue(move |world: &mut World| {
            world.resource::<Gui>().context.request_repaint();
            work(world);
        });
    }

    pub fn edit(&mut self, name: &'static str, change: impl FnOnce(&mut Draft) + Send + 'static) {
        self.later(move |world| edit(world, name, change));
    }

    pub fn run(&mut self, action: Action) {
        self.later(move |world| action.run(world));
    }

    /// A button that runs `action`, and names it and its shortcut when pointed at.
    pub fn button(&mut self, ui: &mut Ui, action: Action, text: &str) {
        let (entry, is_on) = (action.entry(), action.is_on(self) == Some(true));
        let shortcut = entry.shortcut_text(ui.ctx());
        let hint = if shortcut.is_empty() { entry.label.to_owned() } else { format!("{} ({shortcut})", entry.label) };
        if ui
            .add_enabled(action.is_enabled(self), egui::Button::new(text).selected(is_on))
            .on_hover_text(hint)
            .clicked()
        {
            self.run(action);
        }
    }
}

fn lay_out(
    gui: Res<Gui>,
    mut parts: DeskParts,
    pointer: Res<Pointer>,
    timer: Res<status::FrameTimer>,
    mut plots: ResMut<plots::PlotsRect>,
) {
    let (ui, desk) = (&mut gui.area("panels", gui.context.viewport_rect()), &mut parts.desk());
    let frame = |across, down| Frame::new().fill(theme::PANEL).inner_margin(Margin::symmetric(across, down));
    Panel::top("menu").frame(frame(6, 3)).show(ui, |ui| menu::show(ui, desk));
    Panel::bottom("status").frame(frame(10, 2)).show(ui, |ui| status::show(ui, desk, &pointer, &timer));
    Panel::bottom("timeline").frame(frame(10, 3)).show(ui, |ui| timeline::show(ui, desk));

    let side = |panel: Panel, width: f32| {
        panel.frame(frame(0, 0)).resizable(true).default_size(width).size_range(224.0..=420.0)
    };
    let left = side(Panel::left("scene"), desk.preferences.left_width).show(ui, |ui| {
        widgets::column(ui, |ui| {
            scene::show(ui, desk);
            methods::show(ui, desk);
            timing::show(ui, desk);
        });
    });
    let right = side(Panel::right("inspector"), desk.preferences.right_width).show(ui, |ui| {
        widgets::column(ui, |ui| {
            inspector::show(ui, desk);
            rod::show(ui, desk);
            recording::show(ui, desk);
            display::show(ui, desk);
        });
    });
    let heights = 120.0..=(0.7 * ui.available_height()).max(120.0);
    let below = Panel::bottom("plots")
        .frame(frame(8, 4))
        .resizable(true)
        .default_size(desk.preferences.plots_height)
        .size_range(heights);
    let below = below.show(ui, |ui| {
        plots::header(ui, desk);
        plots.0 = ui.allocate_space(ui.available_size()).1;
    });
    if ui.ctx().drag_stopped_id().is_some() {
        let preferences = &mut *desk.preferences;
        (preferences.left_width, preferences.right_width) = (left.response.rect.width(), right.response.rect.width());
        preferences.plots_height = below.response.rect.height();
    }
    let free = ui.available_rect_before_wrap();
    desk.panes.area = egui::Rect::from_min_size(free.min, free.size().max(egui::Vec2::splat(16.0)));
    toolbar::show(ui.ctx(), desk);
}
