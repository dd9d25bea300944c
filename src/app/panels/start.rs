//! The sheet of jobs, which a first start shows.

use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Layout, RichText, Ui};
use egui_phosphor::regular as icons;

use crate::app::actions::Menus;
use crate::app::dialog::{self, Answer, Dialog};
use crate::app::editing::{Settings, ViewSettings};
use crate::app::editor::{Action, Editor};
use crate::app::files::{self, FileRequest, Opened};
use crate::app::gui::Gui;
use crate::app::history::edit;
use crate::app::jobs::Jobs;
use crate::app::theme;
use crate::scene::examples;
use crate::scene::view::{Body, PlotKind};
use crate::spline::Method;

/// In points: the widths of a job's icon, of its text, and of its two buttons.
const ICON_WIDTH: f32 = 30.0;
const TEXT_WIDTH: f32 = 470.0;
const EXAMPLE_WIDTH: f32 = 76.0;
const OWN_WIDTH: f32 = 150.0;

/// In points: the gaps between those, and the height of a button.
const GAPS: f32 = 15.0;
const BUTTON_HEIGHT: f32 = 24.0;

struct Job {
    icon: &'static str,
    /// Also the section of the Examples menu whose first scene shows the job.
    title: &'static str,
    text: &'static str,
    /// The button that starts on the user's own work.
    own: &'static str,
    /// The title of the file dialog, or `None` for an empty scene.
    asks_for: Option<&'static str>,
    /// What is done once that file is open.
    first_step: fn(&mut World),
}

static JOBS: [Job; 5] = [
    Job {
        icon: icons::BEZIER_CURVE,
        title: "Design a motion",
        text: "Place keys, time the path within your limits, and export it.",
        own: "Empty scene",
        asks_for: None,
        first_step: |_| {},
    },
    Job {
        icon: icons::CHART_LINE,
        title: "Compare methods",
        text: "See how splines differ on your keys, or which follows a recording best.",
        own: "Open a recording…",
        asks_for: Some("Open a recording to compare the methods on"),
        first_step: compare_the_usual_methods,
    },
    Job {
        icon: icons::VIDEO_CAMERA,
        title: "Film a capture",
        text: "Fly a camera through splats, a point cloud or a mesh, and export a film.",
        own: "Open a capture…",
        asks_for: Some("Open Gaussian splats, a point cloud or a mesh"),
        first_step: |world| world.resource_mut::<ViewSettings>().body = Body::Camera,
    },
    Job {
        icon: icons::ROBOT,
        title: "Move an arm",
        text: "Lead a robot's tool along a path, and export joints within their limits.",
        own: "Open a URDF…",
        asks_for: Some("Open a robot's URDF file"),
        first_step: |_| {},
    },
    Job {
        icon: icons::BROOM,
        title: "Clean a recording",
        text: "Remove noise and outliers from a ROS bag or a table, for usable rates.",
        own: "Open a recording…",
        asks_for: Some("Open a recording to clean"),
        first_step: remove_the_noise,
    },
];

impl Job {
    fn open_example(&self, world: &mut World) {
        let mut sections = examples::SECTIONS.iter();
        if let Some((_, [first, ..])) = sections.find(|(title, _)| *title == self.title) {
            files::open_example(world, first);
        }
    }

    fn open_own(&'static self, world: &mut World) {
        let Some(title) = self.asks_for else {
            return files::start_an_empty_scene(world);
        };
        files::pick(world, FileRequest::to_open(title), move |world, path| {
            world.insert_resource(Begun {
                job: self,
                is_open: false,
            });
            files::open_file(world, path);
        });
    }
}

fn compare_the_usual_methods(world: &mut World) {
    if world.resource::<Settings>().methods.len() < 2 {
        edit(world, "Add methods", |draft| {
            for method in [Method::Smooth5, Method::BSpline, Method::Geodesic] {
                draft.show_method(method, true);
            }
        });
    }
    world.resource_mut::<ViewSettings>().plot = PlotKind::Table;
}

fn remove_the_noise(world: &mut World) {
    let is_it = |action: &&Action| action.label == "Remove the noise";
    let action = world.resource::<Menus>().all().find(is_it);
    if let Some(action) = action {
        action.run(world);
    }
}

/// The job whose file has been chosen.
#[derive(Resource)]
pub struct Begun {
    job: &'static Job,
    is_open: bool,
}

pub fn note_the_opening(_: On<Opened>, begun: Option<ResMut<Begun>>) {
    if let Some(mut begun) = begun {
        begun.is_open = true;
    }
}

/// Once the reading and the questions have ended, takes the job's first step, unless its file never opened.
pub fn take_the_first_step(world: &mut World) {
    let is_busy = world.resource::<Gui>().has_dialog || world.resource::<Jobs>().oldest().is_some();
    if !is_busy && let Some(Begun { job, is_open: true }) = world.remove_resource() {
        (job.first_step)(world);
    }
}

pub static START: Action = Action::new("Start a job…", &[], |editor| editor.later(offer_jobs));

pub fn offer_jobs(world: &mut World) {
    dialog::open(world, Start(None));
}

/// It holds the job that was picked. `Yes` asks for its example, and `No` for the user's own work.
struct Start(Option<&'static Job>);

impl Dialog for Start {
    fn width(&self) -> f32 {
        ICON_WIDTH + TEXT_WIDTH + EXAMPLE_WIDTH + OWN_WIDTH + GAPS
    }

    fn closes_on_a_click_outside(&self) -> bool {
        true
    }

    fn show(&mut self, ui: &mut Ui, _: &mut Editor) -> Option<Answer> {
        ui.heading("What would you like to do?");
        let mut answer = None;
        for job in &JOBS {
            ui.separator();
            if let Some(own) = ui.horizontal(|ui| row(ui, job)).inner {
                (self.0, answer) = (Some(job), Some(own));
            }
        }
        ui.separator();
        let closed = ui.horizontal(|ui| {
            ui.weak("The Examples menu has more, with rods and their sensors. Help › Start a job… brings this back.");
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.button("Close"))
                .inner
        });
        answer.or(closed.inner.clicked().then_some(Answer::Cancel))
    }

    fn finish(self: Box<Self>, world: &mut World, answer: Answer) {
        match (self.0, answer) {
            (Some(job), Answer::Yes) => job.open_example(world),
            (Some(job), Answer::No) => job.open_own(world),
            _ => {}
        }
    }
}

fn row(ui: &mut Ui, job: &Job) -> Option<Answer> {
    let icon = RichText::new(job.icon).size(22.0).color(theme::ACCENT);
    ui.add_sized([ICON_WIDTH, 36.0], egui::Label::new(icon));
    ui.vertical(|ui| {
        ui.set_width(TEXT_WIDTH);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(RichText::new(job.title).font(theme::strong(13.5)));
        ui.weak(job.text);
    });
    let mut button = |label, width, answer| {
        let button = ui.add_sized([width, BUTTON_HEIGHT], egui::Button::new(label));
        button.clicked().then_some(answer)
    };
    let example = button("Example", EXAMPLE_WIDTH, Answer::Yes);
    button(job.own, OWN_WIDTH, Answer::No).or(example)
}
