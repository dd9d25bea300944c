//! A control for each of the import's options.

use std::fmt::Display;
use std::str::FromStr;

use bevy_egui::egui::{self, Ui};

use crate::app::{theme, widgets};
use crate::formats::{
    AngleUnit, DateOrder, EulerOrder, Format, ImportOptions, LengthUnit, QuaternionOrder,
    Recording, Setting, TimeUnit, UpAxis,
};

pub fn show(ui: &mut Ui, options: &mut ImportOptions, recording: Option<&Recording>) {
    let assumed = recording
        .map(|recording| recording.assumed.clone())
        .unwrap_or_default();
    overridden(
        ui,
        Setting::Format,
        &mut options.format,
        Format::readable(),
        assumed.format.as_ref(),
    );
    overridden(
        ui,
        Setting::TimeUnit,
        &mut options.time_unit,
        TimeUnit::ALL,
        assumed.time_unit.as_ref(),
    );
    length_unit(ui, options, &assumed);
    overridden(
        ui,
        Setting::AngleUnit,
        &mut options.angle_unit,
        AngleUnit::ALL,
        assumed.angle_unit.as_ref(),
    );
    overridden(
        ui,
        Setting::QuaternionOrder,
        &mut options.quaternion_order,
        QuaternionOrder::ALL,
        assumed.quaternion_order.as_ref(),
    );
    overridden(
        ui,
        Setting::EulerOrder,
        &mut options.euler_order,
        EulerOrder::ALL,
        assumed.euler_order.as_ref(),
    );
    axes(ui, options, &assumed, "Rows are world-to-body");
    overridden(
        ui,
        Setting::DateOrder,
        &mut options.date_order,
        DateOrder::ALL,
        assumed.date_order.as_ref(),
    );
    named(
        ui,
        Setting::Body,
        &mut options.body,
        recording.map(|recording| &recording.bodies[..]),
        assumed.body.as_ref(),
    );
    named(
        ui,
        Setting::Animation,
        &mut options.animation,
        recording.map(|recording| &recording.animations[..]),
        assumed.animation.as_ref(),
    );
    times(ui, options, &assumed);
    typed(
        ui,
        Setting::Columns,
        &mut options.columns,
        "detect, or t,x,y,z,…",
    );
    typed(
        ui,
        Setting::Encoding,
        &mut options.encoding,
        assumed.encoding.as_deref().unwrap_or("detect"),
    );
    part(ui, options);
}

/// Those that mean something for a bag, whose messages say the rest.
pub fn show_for_bag(ui: &mut Ui, options: &mut ImportOptions, recording: Option<&Recording>) {
    let assumed = recording
        .map(|recording| recording.assumed.clone())
        .unwrap_or_default();
    length_unit(ui, options, &assumed);
    axes(ui, options, &assumed, "Poses are world-to-body");
    times(ui, options, &assumed);
    part(ui, options);
}

fn length_unit(ui: &mut Ui, options: &mut ImportOptions, assumed: &ImportOptions) {
    overridden(
        ui,
        Setting::LengthUnit,
        &mut options.length_unit,
        LengthUnit::ALL,
        assumed.length_unit.as_ref(),
    );
}

fn axes(ui: &mut Ui, options: &mut ImportOptions, assumed: &ImportOptions, inverted: &str) {
    overridden(
        ui,
        Setting::UpAxis,
        &mut options.up_axis,
        UpAxis::ALL,
        assumed.up_axis.as_ref(),
    );
    let mut inverts = options.invert.or(assumed.invert).unwrap_or(false);
    if widgets::row(ui, &Setting::Invert.to_string(), |ui| {
        ui.checkbox(&mut inverts, inverted).changed()
    }) {
        options.invert = inverts.then_some(true);
    }
}

fn times(ui: &mut Ui, options: &mut ImportOptions, assumed: &ImportOptions) {
    let rate = assumed
        .frame_rate
        .map_or("the file's own times".to_owned(), |rate| {
            format!("{rate} Hz")
        });
    typed(ui, Setting::FrameRate, &mut options.frame_rate, &rate);
    typed(
        ui,
        Setting::Start,
        &mut options.start,
        "the first pose, or seconds",
    );
    typed(
        ui,
        Setting::End,
        &mut options.end,
        "the last pose, or seconds",
    );
}

fn part(ui: &mut Ui, options: &mut ImportOptions) {
    typed(
        ui,
        Setting::Part,
        &mut options.part,
        "only for joined files",
    );
}

/// A list whose first entry leaves the choice to the reader, and says what that chose.
fn overridden<T: Clone + PartialEq + Display>(
    ui: &mut Ui,
    setting: Setting,
    value: &mut Option<T>,
    all: &[T],
    assumed: Option<&T>,
) {
    let automatic = assumed
        .filter(|_| value.is_none())
        .map_or("Detect".to_owned(), |assumed| {
            // Few files say which way is up.
            let how = if setting == Setting::UpAxis {
                "assumed"
            } else {
                "detected"
            };
            format!("{assumed} ({how})")
        });
    let options: Vec<_> = [(None, automatic)]
        .into_iter()
        .chain(
            all.iter()
                .map(|option| (Some(option.clone()), option.to_string())),
        )
        .collect();
    // The setting's full name is wider than the column of labels.
    let label = match setting {
        Setting::QuaternionOrder => "Quaternion".to_owned(),
        _ => setting.to_string(),
    };
    widgets::choice_row(ui, &label, value, &options);
}

/// One of the `names` in the file, or a name to type while those are not known.
fn named(
    ui: &mut Ui,
    setting: Setting,
    value: &mut Option<String>,
    names: Option<&[String]>,
    assumed: Option<&String>,
) {
    match names {
        Some([]) => {}
        Some(names) => overridden(ui, setting, value, names, assumed),
        None => typed(ui, setting, value, "the first"),
    }
}

/// Where the name of a field in red is kept.
const UNREADABLE: &str = "unreadable import setting";

/// Keeps `text` for the next pass alone, so that nothing is left of it when the dialog opens again.
fn keep(ui: &Ui, id: egui::Id, text: String) {
    let pass = ui.ctx().cumulative_pass_nr();
    ui.data_mut(|data| data.insert_temp(id, (pass, text)));
}

fn recalled(ui: &Ui, id: egui::Id) -> Option<String> {
    let (pass, text): (u64, String) = ui.data(|data| data.get_temp(id))?;
    (pass + 1 >= ui.ctx().cumulative_pass_nr()).then_some(text)
}

/// The name of a setting whose text cannot be read, and which the import would therefore go without.
pub fn unreadable(ui: &Ui) -> Option<String> {
    recalled(ui, egui::Id::new(UNREADABLE))
}

/// A text field that sets its value once typing ends. Empty text leaves the choice to the reader, and text that
/// cannot be read stays in the field, in red.
fn typed<T: FromStr + Display>(ui: &mut Ui, setting: Setting, value: &mut Option<T>, hint: &str) {
    widgets::row(ui, &setting.to_string(), |ui| {
        let id = ui.id().with("text");
        let mut text = recalled(ui, id)
            .unwrap_or_else(|| value.as_ref().map(T::to_string).unwrap_or_default());
        let parse = |text: &str| {
            Some(text.trim())
                .filter(|text| !text.is_empty())
                .map(str::parse::<T>)
                .transpose()
        };
        let colour = parse(&text).is_err().then_some(theme::FAILURE);
        let field = egui::TextEdit::singleline(&mut text)
            .hint_text(egui::RichText::new(hint).italics())
            .text_color_opt(colour);
        let response = ui.add(field.desired_width(f32::INFINITY));
        let parsed = parse(&text);
        if response.has_focus() || parsed.is_err() {
            keep(ui, id, text);
        } else {
            ui.data_mut(|data| data.remove::<(u64, String)>(id));
        }
        if parsed.is_err() {
            keep(ui, egui::Id::new(UNREADABLE), setting.to_string());
        }
        if let Some(parsed) = parsed.ok().filter(|_| response.lost_focus()) {
            *value = parsed;
        }
    });
}
