//! Finds a command or an example by typing.

use bevy_egui::egui::{self, Key, Modifiers, Ui};

use crate::app::actions::{Menus, ctrl};
use crate::app::dialog::{self, Answer, Dialog, enter_is_pressed};
use crate::app::editor::{Action, Editor};
use crate::app::files;
use crate::scene::examples;
use crate::spline::Method;

const MAX_ROWS: usize = 11;
const ROW_HEIGHT: f32 = 22.0;
const ROW_GAP: f32 = 2.0;

pub static PALETTE: Action = Action::new("Find a command…", &[ctrl(Key::K)], |editor| {
    let context = editor.gui.context.clone();
    editor.later(move |world| {
        let actions = world
            .resource::<Menus>()
            .all()
            .filter(|action| !std::ptr::eq(*action, &PALETTE));
        let actions = actions.map(|action| Offer {
            label: action.label.to_owned(),
            detail: action.shortcut_text(&context),
            work: Work::Run(action),
        });
        let methods = Method::ALL.iter().map(|&method| Offer {
            label: format!("Use {}", method.label()),
            detail: method.id().to_owned(),
            work: Work::Use(method),
        });
        let texts = examples::SECTIONS.iter().flat_map(|(_, texts)| *texts);
        let examples = texts.map(|text| Offer {
            label: examples::parse(text).name,
            detail: "example".to_owned(),
            work: Work::Open(text),
        });
        let offers = actions.chain(methods).chain(examples).collect();
        dialog::open(
            world,
            Palette {
                offers,
                query: String::new(),
                chosen: 0,
            },
        );
    });
});

struct Palette {
    offers: Vec<Offer>,
    query: String,
    chosen: usize,
}

struct Offer {
    label: String,
    detail: String,
    work: Work,
}

#[derive(Clone, Copy)]
enum Work {
    Run(&'static Action),
    Use(Method),
    Open(&'static str),
}

impl Offer {
    fn matches(&self, query: &str, editor: &Editor) -> bool {
        let text = format!("{} {}", self.label, self.detail).to_lowercase();
        query.split_whitespace().all(|word| text.contains(word))
            && !matches!(self.work, Work::Run(action) if !(action.applies)(editor))
    }
}

impl Dialog for Palette {
    fn closes_on_a_click_outside(&self) -> bool {
        true
    }

    fn show(&mut self, ui: &mut Ui, editor: &mut Editor) -> Option<Answer> {
        let pressed =
            |key| usize::from(ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        self.chosen = (self.chosen + pressed(Key::ArrowDown)).saturating_sub(pressed(Key::ArrowUp));
        let field = egui::TextEdit::singleline(&mut self.query)
            .hint_text("Find a command, a method or an example");
        let field = ui.add(field.desired_width(f32::INFINITY).margin(6));
        field.request_focus();
        let query = self.query.to_lowercase();
        let found: Vec<_> = self
            .offers
            .iter()
            .filter(|offer| offer.matches(&query, editor))
            .take(MAX_ROWS)
            .collect();
        self.chosen = if field.changed() {
            0
        } else {
            self.chosen.min(found.len().saturating_sub(1))
        };

        ui.spacing_mut().item_spacing.y = ROW_GAP;
        let mut taken = found.get(self.chosen).filter(|_| enter_is_pressed(ui));
        for (index, offer) in found.iter().enumerate() {
            let row = egui::Button::selectable(index == self.chosen, &offer.label)
                .shortcut_text(&offer.detail);
            if ui
                .add_sized([ui.available_width(), ROW_HEIGHT], row)
                .clicked()
            {
                taken = Some(offer);
            }
        }
        // The dialog keeps its height, so that the field stays where it is.
        let spare = (ROW_HEIGHT + ROW_GAP) * (MAX_ROWS - found.len()) as f32;
        if found.is_empty() {
            let text = egui::RichText::new("Nothing by that name applies to this scene.").weak();
            ui.add_sized(
                [ui.available_width(), spare - ROW_GAP],
                egui::Label::new(text),
            );
        } else {
            ui.add_space(spare);
        }
        match taken?.work {
            Work::Run(action) => editor.run(action),
            Work::Use(method) => editor.edit("Change the active method", move |draft| {
                draft.activate_method(method)
            }),
            Work::Open(text) => editor.later(move |world| files::open_example(world, text)),
        }
        Some(Answer::Cancel)
    }
}
