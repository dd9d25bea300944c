//! What the import dialog shows of a bag: its topics, and the frames to pick a chain from.

use std::sync::Arc;

use bevy_egui::egui::{self, RichText, Ui};

use crate::app::{theme, widgets};
use crate::formats::{BagBody, BagIndex, ImportOptions};

/// In points. Five topics show at once.
const LIST_HEIGHT: f32 = 92.0;
const ROW_HEIGHT: f32 = 16.0;
const TEXT_SIZE: f32 = 11.0;

/// The shares of the list's width.
const NAME_SHARE: f32 = 0.38;
const TYPE_SHARE: f32 = 0.42;

pub struct BagPicker {
    index: Arc<BagIndex>,
    /// It may not have been read yet, or have been refused.
    picked: BagBody,
}

impl BagPicker {
    pub fn new(index: Arc<BagIndex>) -> Self {
        let picked = index.read.clone();
        Self { index, picked }
    }

    fn pick(&mut self, body: BagBody, options: &mut ImportOptions) {
        options.body = Some(body.name.clone());
        self.picked = body;
    }

    /// A list of the topics that have poses, and for tf two lists of its frames.
    pub fn choices(&mut self, ui: &mut Ui, options: &mut ImportOptions) {
        let index = self.index.clone();
        let label = |body: &BagBody| match body.stream {
            Some(_) => body.name.clone(),
            None => body.topic.clone(),
        };
        let mut topics: Vec<_> = index
            .bodies
            .iter()
            .map(|body| (label(body), label(body)))
            .collect();
        // The chains of one tree follow each other.
        topics.dedup();
        let shown = label(&self.picked);
        let topic = widgets::row(ui, "Topic", |ui| widgets::choice(ui, &shown, &topics));
        if let Some(topic) = topic.filter(|topic| *topic != shown)
            && let Some(body) = index.bodies.iter().find(|body| label(body) == topic)
        {
            self.pick(body.clone(), options);
        }

        if self.picked.stream.is_none() {
            let BagBody {
                topic,
                mut world_frame,
                mut frame,
                ..
            } = self.picked.clone();
            let frames = index.frames.iter().filter(|frame| frame.topic == topic);
            let frames: Vec<_> = frames
                .map(|frame| (frame.name.clone(), frame.indented()))
                .collect();
            frame_row(ui, "World frame", &mut world_frame, &frames);
            frame_row(ui, "Body frame", &mut frame, &frames);
            let chain = BagBody::chain(&topic, &world_frame, &frame);
            if chain != self.picked {
                self.pick(chain, options);
            }
        } else if let Some(BagBody { topic, .. }) =
            index.bodies.iter().find(|body| body.stream.is_none())
        {
            let text = format!("The topic {topic} offers a choice of frames.");
            widgets::note(ui, text, theme::FAINT);
        }
        ui.separator();
    }

    /// Every topic with its type and its count of messages. Those with poses come first, and a click picks one.
    pub fn topics(&mut self, ui: &mut Ui, options: &mut ImportOptions) {
        let index = self.index.clone();
        let mut topics: Vec<_> = index.topics.iter().collect();
        topics.sort_by_key(|topic| topic.read_as.is_none());
        let rows = |ui: &mut Ui| {
            for topic in topics {
                let size = egui::vec2(ui.available_width(), ROW_HEIGHT);
                let (rect, response) = ui.allocate_exact_size(size, egui::Sense::click());
                let is_read = topic.read_as.as_ref() == Some(&self.picked.topic);
                let colour = match &topic.read_as {
                    _ if is_read => theme::ACCENT,
                    Some(_) => theme::TEXT,
                    None => theme::FAINT,
                };
                if response.hovered() && topic.read_as.is_some() {
                    ui.painter()
                        .rect_filled(rect, 3.0, ui.visuals().widgets.hovered.weak_bg_fill);
                }
                let (name, rest) = rect
                    .shrink2(egui::vec2(4.0, 0.0))
                    .split_left_right_at_fraction(NAME_SHARE);
                let (message_type, count) =
                    rest.split_left_right_at_fraction(TYPE_SHARE / (1.0 - NAME_SHARE));
                let messages = format!(
                    "{} message{}",
                    topic.messages,
                    if topic.messages == 1 { "" } else { "s" }
                );
                let (left, right) = (
                    egui::Layout::left_to_right(egui::Align::Center),
                    egui::Layout::right_to_left(egui::Align::Center),
                );
                let short_type = topic.message_type.rsplit('/').next().unwrap_or_default();
                for (cell, layout, text) in [
                    (name, left, topic.name.as_str()),
                    (message_type, left, short_type),
                    (count, right, &messages),
                ] {
                    let label = egui::Label::new(RichText::new(text).size(TEXT_SIZE).color(colour));
                    ui.new_child(egui::UiBuilder::new().max_rect(cell).layout(layout))
                        .add(label.truncate().selectable(false));
                }
                let first_body = || {
                    index
                        .bodies
                        .iter()
                        .find(|body| Some(&body.topic) == topic.read_as.as_ref())
                };
                if let Some(body) = (response.clicked() && !is_read).then(first_body).flatten() {
                    self.pick(body.clone(), options);
                }
            }
        };
        let frame = egui::Frame::new()
            .fill(theme::VIEWPORT)
            .corner_radius(4)
            .inner_margin(4);
        frame.show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = egui::ScrollArea::vertical()
                .auto_shrink([false, true])
                .min_scrolled_height(0.0);
            list.max_height(LIST_HEIGHT).show(ui, rows);
        });
    }
}

/// The list shows the frames as a tree, and the button the picked one's bare name.
fn frame_row(ui: &mut Ui, label: &str, frame: &mut String, frames: &[(String, String)]) {
    widgets::row(ui, label, |ui| {
        let list = egui::ComboBox::from_id_salt("frames")
            .width(ui.available_width())
            .height(400.0)
            .truncate();
        list.selected_text(frame.as_str()).show_ui(ui, |ui| {
            // A click that opens the list also raises the dialog, which could then cover it.
            ui.ctx().move_to_top(ui.layer_id());
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for (name, indented) in frames {
                ui.selectable_value(frame, name.clone(), indented);
            }
        });
    });
}
