//! The list of the outliers: when each was, and how far off.

use bevy_egui::egui::{self, RichText, Ui};
use egui_phosphor::regular as icons;

use super::found::Found;
use crate::app::editing::KeyRef;
use crate::app::editor::Editor;
use crate::app::part::Part;
use crate::app::{numbers, theme, widgets};
use crate::lie::Motion;

/// In points. Four rows and a half show at once, so that a longer list is seen to go on.
const ROW_HEIGHT: f32 = 18.0;
const LIST_HEIGHT: f32 = 90.0;

/// A click on an outlier, or on Next, moves the playhead there.
pub fn list(ui: &mut Ui, editor: &mut Editor) {
    let curves = &editor.curves;
    let Some(found) = Found::of(curves) else {
        return;
    };
    let outliers = &found.denoising.outliers;
    let text = match outliers.len() {
        0 => return,
        1 => "1 outlier is set aside.".to_owned(),
        count => format!("{count} outliers are set aside."),
    };
    let mut wanted = None;
    ui.horizontal_wrapped(|ui| {
        widgets::note(ui, format!("{} {text}", icons::X), theme::FAILURE);
        let next = ui.small_button("Next");
        if next
            .on_hover_text("Move the playhead to the next outlier")
            .clicked()
        {
            let mut times = outliers
                .iter()
                .filter_map(|&index| Some(curves.keys.get(index)?.key.time));
            wanted = times
                .clone()
                .find(|&time| time > editor.playback.time)
                .or(times.next());
        }
    });
    let row = |ui: &mut Ui, key: KeyRef| {
        let residual = found.residual(key);
        let parts = Part::all_in(found.curve.group()).iter().rev();
        let sizes: Vec<_> = parts
            .map(|part| part.spell(part.of(&residual).norm()))
            .collect();
        let time = numbers::significant(curves.real_time(key.key.time), 6);
        let text = format!(
            "{time} {}: {} off",
            curves.conventions.words.unit,
            sizes.join(" and ")
        );
        let is_current = key.key.time == editor.playback.time;
        let button =
            egui::Button::selectable(is_current, RichText::new(text).size(11.5)).truncate();
        ui.add(button.small().min_size(egui::vec2(0.0, ROW_HEIGHT)))
            .clicked()
    };
    let area = egui::ScrollArea::vertical()
        .id_salt("outliers")
        .auto_shrink([false, true])
        .min_scrolled_height(LIST_HEIGHT);
    area.max_height(LIST_HEIGHT)
        .show_rows(ui, ROW_HEIGHT, outliers.len(), |ui, shown| {
            for key in outliers[shown]
                .iter()
                .filter_map(|&index| curves.keys.get(index))
            {
                if row(ui, key) {
                    wanted = Some(key.key.time);
                }
            }
        });
    if let Some(time) = wanted {
        editor.playback.go_to(time);
    }
}
