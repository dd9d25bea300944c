//! The panel of plots: its tabs and options, and the figure under them, which is painted after the rebuild.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, Rect, Ui};
use egui_phosphor::regular as icons;

use super::axes::{self, Bands};
use super::columns::Columns;
use super::table::{self, Table};
use super::tabs::{Plots, Source, Tabs};
use crate::analysis::Baseline;
use crate::app::actions::common::has_a_motion;
use crate::app::actions::ctrl_shift;
use crate::app::curves::Curves;
use crate::app::editing::{Settings, ViewSettings};
use crate::app::editor::{Action, Editor};
use crate::app::files::{self, FileRequest};
use crate::app::layout::RegionUi;
use crate::app::part::Part;
use crate::app::{theme, widgets};
use crate::export::plot::{Figure, save_table};
use crate::lie::TwistAxes;
use crate::scene::view::{LimitsPlot, PlotKind};

/// In points: what a tab has on each side of its name, the least room for a plot's options, and the widths of two lists.
const TAB_PADDING: f32 = 5.0;
const OPTIONS_WIDTH: f32 = 215.0;
const TAB_LIST_WIDTH: f32 = 116.0;
const AXES_LIST_WIDTH: f32 = 135.0;

/// A lower plot would be all axes.
const LOWEST_PLOT: f32 = 30.0;

pub static EXPORT_PLOT: Action = Action::new(
    "Export plot or table…",
    &[ctrl_shift(egui::Key::E)],
    |editor| {
        let request = if editor.view.plot == PlotKind::Table {
            FileRequest::to_write("Export the table as CSV", &["csv"], "-table")
        } else {
            FileRequest::to_write(
                "Export the plot as SVG, PNG or CSV",
                &Figure::EXTENSIONS,
                "-plot",
            )
        };
        editor.later(|world| files::pick(world, request, export_plot));
    },
)
.when(has_a_motion);

/// Exports the plot or the table on view.
pub fn export_plot(world: &mut World, path: PathBuf) {
    fn on_view(
        curves: Curves,
        view: Res<ViewSettings>,
        plots: Res<Plots>,
        tabs: Res<Tabs>,
    ) -> Figure {
        match tabs.source_of(view.plot) {
            Some(Source::Painted(figure)) => figure(&curves, &view),
            _ => plots.figure.clone(),
        }
    }
    if files::is_still_computing(world) || files::would_replace_an_input(world, &path) {
        return;
    }
    if world.resource::<ViewSettings>().plot == PlotKind::Table {
        let rows = world.run_system_cached(table::in_full).unwrap_or_default();
        files::export_in_the_background(world, path, move |path, _| save_table(&rows, path));
    } else {
        let figure = world.run_system_cached(on_view).unwrap_or_default();
        files::export_in_the_background(world, path, move |path, _| figure.save(path));
    }
}

/// Where the figure goes.
#[derive(Resource)]
pub struct PlotsRect(pub Rect);

impl Default for PlotsRect {
    fn default() -> Self {
        Self(Rect::ZERO)
    }
}

pub fn header(
    mut ui: ResMut<RegionUi>,
    mut editor: Editor,
    tabs: Res<Tabs>,
    mut rect: ResMut<PlotsRect>,
) {
    let editor = &mut editor;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        tab_row(ui, editor, &tabs);
        let room = Rect::from_min_size(
            ui.cursor().min,
            egui::vec2(ui.available_width().max(0.0), 20.0),
        );
        let mut ui = ui.new_child(
            egui::UiBuilder::new()
                .max_rect(room)
                .layout(Layout::right_to_left(Align::Center)),
        );
        ui.set_clip_rect(room.expand(1.0));
        ui.spacing_mut().item_spacing.x = 6.0;
        editor.button(&mut ui, &EXPORT_PLOT, icons::EXPORT);
        options(&mut ui, editor);
    });
    let room = ui.available_size().max(egui::Vec2::ZERO);
    rect.0 = ui.allocate_space(room).1;
}

/// The tabs, or a list of them where they would leave the options no room.
fn tab_row(ui: &mut Ui, editor: &mut Editor, tabs: &Tabs) {
    let offered: Vec<_> = tabs
        .iter()
        .filter(|tab| (tab.is_offered)(&editor.curves))
        .map(|tab| (tab.kind, tab.name))
        .collect();
    let name = tabs
        .iter()
        .find(|tab| tab.kind == editor.view.plot)
        .map(|tab| tab.name);
    let shown = offered
        .iter()
        .find(|(_, own)| Some(*own) == name)
        .map_or(editor.view.plot, |(kind, _)| *kind);
    ui.spacing_mut().button_padding.x = TAB_PADDING;
    let font = egui::TextStyle::Button.resolve(ui.style());
    let width_of = |name: &str| {
        ui.painter()
            .layout_no_wrap(name.to_owned(), font.clone(), theme::TEXT)
            .size()
            .x
            + 2.0 * TAB_PADDING
            + 2.0
    };
    let picked = if offered.iter().map(|(_, name)| width_of(name)).sum::<f32>() + OPTIONS_WIDTH
        <= ui.available_width()
    {
        offered.iter().fold(None, |picked, &(kind, name)| {
            ui.selectable_label(kind == shown, name)
                .clicked()
                .then_some(kind)
                .or(picked)
        })
    } else {
        ui.allocate_ui(egui::vec2(TAB_LIST_WIDTH, 20.0), |ui| {
            widgets::steady(ui, "tabs", |ui| widgets::choice(ui, &shown, &offered))
        })
        .inner
    };
    editor.view.plot = picked
        .filter(|kind| *kind != shown)
        .unwrap_or(editor.view.plot);
}

/// Whether the plot on view is that of the errors, in a scene that has nothing to measure them against.
pub fn has_nothing_to_show(world: &World) -> bool {
    let scene = world.resource::<Settings>();
    world.resource::<ViewSettings>().plot == PlotKind::Error
        && scene.reference.is_none()
        && scene.methods.len() < 2
}

/// A list of the axes that twists can be shown in, and those that were picked.
pub fn choose_axes(ui: &mut Ui, current: Option<TwistAxes>) -> Option<Option<TwistAxes>> {
    let named = TwistAxes::ALL
        .iter()
        .map(|&axes| (Some(axes), axes.label()));
    widgets::choice(
        ui,
        &current,
        &[(None, "The group's axes")]
            .into_iter()
            .chain(named)
            .collect::<Vec<_>>(),
    )
}

fn options(ui: &mut Ui, editor: &mut Editor) {
    match editor.view.plot {
        PlotKind::Error if editor.scene.reference.is_none() && editor.curves.count() < 2 => {
            _ = ui.weak("Errors need a second method")
        }
        PlotKind::Error => {
            ui.checkbox(&mut editor.view.logarithmic, "Log");
            baseline(ui, editor);
        }
        PlotKind::Table => baseline(ui, editor),
        PlotKind::Twist | PlotKind::Acceleration | PlotKind::Jerk | PlotKind::Coordinates => {
            ui.checkbox(&mut editor.view.components, "x, y, z")
                .on_hover_text("The active method's components, in place of every method's norm");
            if editor.view.plot != PlotKind::Coordinates {
                let size = egui::vec2(ui.available_width().min(AXES_LIST_WIDTH), 20.0);
                editor.view.twists = ui
                    .allocate_ui(size, |ui| choose_axes(ui, editor.view.twists))
                    .inner
                    .unwrap_or(editor.view.twists);
            }
        }
        PlotKind::ConvergenceByLength | PlotKind::ConvergenceByKeys => {
            ui.selectable_value(
                &mut editor.view.plot,
                PlotKind::ConvergenceByLength,
                "Segment length",
            );
            ui.selectable_value(&mut editor.view.plot, PlotKind::ConvergenceByKeys, "Keys");
            ui.weak("by");
        }
        PlotKind::Limits => {
            let mut choices = vec![
                (LimitsPlot::Overview, "Overview"),
                (LimitsPlot::Linear, "Linear"),
                (LimitsPlot::Angular, "Angular"),
            ];
            choices.retain(|&(choice, _)| {
                choice != LimitsPlot::Linear || Part::Linear.is_in(editor.scene.group)
            });
            let (size, shown) = (
                egui::vec2(ui.available_width().min(TAB_LIST_WIDTH), 20.0),
                editor.view.limits_plot,
            );
            editor.view.limits_plot = ui
                .allocate_ui(size, |ui| widgets::choice(ui, &shown, &choices))
                .inner
                .unwrap_or(shown);
        }
        PlotKind::Pose | PlotKind::Keys | PlotKind::Joints => {}
        PlotKind::Clearance | PlotKind::Residuals => {}
    }
}

fn baseline(ui: &mut Ui, editor: &mut Editor) {
    match editor.curves.model.baseline {
        Some(Baseline::Method(method)) => {
            let options: Vec<_> = editor
                .curves
                .tracks()
                .map(|track| (track.method, track.method.label()))
                .collect();
            let size = egui::vec2((ui.available_width() - 50.0).clamp(60.0, 190.0), 20.0);
            editor.view.baseline = ui
                .allocate_ui(size, |ui| widgets::choice(ui, &method, &options))
                .inner
                .or(editor.view.baseline);
            ui.weak("against");
        }
        Some(_) => _ = ui.weak(format!("against {}", editor.curves.baseline_name())),
        None => {}
    }
}

pub fn paint(
    rect: Res<PlotsRect>,
    mut editor: Editor,
    plots: Res<Plots>,
    tabs: Res<Tabs>,
    bands: Res<Bands>,
    columns: Res<Columns>,
    mut table: Local<Table>,
) {
    let (ui, rect) = (&mut editor.gui.area("plots", rect.0), rect.0);
    ui.set_clip_rect(rect.expand2(egui::vec2(6.0, 2.0)));
    let pointed_at = editor.playback.cursor_in_plots.take();
    if rect.height() < LOWEST_PLOT {
        return;
    }
    match tabs.source_of(editor.view.plot) {
        Some(Source::Table) => {
            return table.show(ui, &editor.curves, &columns, editor.history.in_gesture());
        }
        Some(Source::Painted(_)) => return,
        _ => {}
    }
    if plots.is_changed() {
        // The other panels were drawn before the rebuild.
        ui.ctx().request_repaint();
    }
    if plots
        .figure
        .panels
        .iter()
        .all(|panel| panel.series.is_empty())
    {
        let is_supplied = matches!(tabs.source_of(editor.view.plot), Some(Source::Supplied));
        let text = match editor.curves.model.baseline {
            _ if is_supplied => plots.figure.title.as_str(),
            Some(Baseline::Method(_)) => "Show a second method to plot how far apart the two are.",
            _ => "There is no curve to plot yet.",
        };
        ui.painter().text(
            rect.center(),
            egui::Align2::CENTER_CENTER,
            text,
            egui::FontId::proportional(12.5),
            theme::FAINT,
        );
        return;
    }
    let width = (rect.width() + 4.0) / plots.figure.panels.len() as f32;
    for (index, panel) in plots.figure.panels.iter().enumerate() {
        let place = Rect::from_min_size(
            rect.min + egui::vec2(width * index as f32, 0.0),
            egui::vec2(width - 10.0, rect.height()),
        );
        axes::show(
            &mut ui.new_child(egui::UiBuilder::new().id_salt(index).max_rect(place)),
            &mut editor,
            panel,
            &bands,
        );
    }
    if editor.playback.cursor_in_plots != pointed_at {
        ui.ctx().request_repaint();
    }
}
