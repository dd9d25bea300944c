//! Colours, fonts and spacing.

use bevy_egui::egui::{self, Color32, CornerRadius, FontFamily, FontId, Stroke, TextStyle, vec2};

use crate::spline::Method;

pub const VIEWPORT: Color32 = Color32::from_rgb(0x16, 0x18, 0x1d);
pub const PANEL: Color32 = Color32::from_rgb(0x1e, 0x21, 0x27);
pub const FIELD: Color32 = Color32::from_rgb(0x2b, 0x2f, 0x37);
pub const LINE: Color32 = Color32::from_rgb(0x34, 0x39, 0x43);
pub const TEXT: Color32 = Color32::from_rgb(0xd5, 0xd9, 0xe0);
pub const FAINT: Color32 = Color32::from_rgb(0x8f, 0x96, 0xa3);
pub const ACCENT: Color32 = Color32::from_rgb(0x7c, 0x9c, 0xff);
pub const WARNING: Color32 = Color32::from_rgb(0xf2, 0xc1, 0x5c);
pub const FAILURE: Color32 = Color32::from_rgb(0xff, 0x80, 0x78);

/// x, y and z.
pub const AXES: [Color32; 3] = [
    Color32::from_rgb(0xf0, 0x55, 0x5a),
    Color32::from_rgb(0x62, 0xc8, 0x5c),
    Color32::from_rgb(0x4a, 0x8c, 0xf7),
];

/// The arrows of linear and of angular quantities.
pub const LINEAR: Color32 = Color32::from_rgb(0xf2, 0xf2, 0xea);
pub const ANGULAR: Color32 = Color32::from_rgb(0xe0, 0x9c, 0xf5);

pub fn rgb([red, green, blue]: [u8; 3]) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

/// The colour as the GPU takes it.
pub fn linear(colour: Color32) -> [f32; 4] {
    egui::Rgba::from(colour).to_array()
}

pub fn method_colour(method: Method) -> Color32 {
    rgb(crate::palette::colour_of(method))
}

pub fn small() -> FontId {
    FontId::proportional(11.0)
}

pub fn strong(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("strong".into()))
}

pub fn install(context: &egui::Context) {
    context.set_fonts(fonts());
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(style);
    context.options_mut(|options| {
        // The zoom keys belong to the list of commands.
        options.zoom_with_keyboard = false;
        // Clicks are timed by frames, which are slow on a software renderer.
        options.input_options.max_double_click_delay = 0.45;
        options.input_options.max_click_duration = 10.0;
    });
}

fn fonts() -> egui::FontDefinitions {
    let mut fonts = egui::FontDefinitions::default();
    let mut add = |name: &str, bytes| {
        fonts
            .font_data
            .insert(name.to_owned(), egui::FontData::from_static(bytes).into())
    };
    add(
        "regular",
        include_bytes!("../../assets/fonts/Inter-Regular.otf"),
    );
    add(
        "semibold",
        include_bytes!("../../assets/fonts/Inter-SemiBold.otf"),
    );
    add("icons", egui_phosphor::Variant::Regular.font_bytes());
    let fallbacks = fonts.families[&FontFamily::Proportional].clone();
    for (family, first) in [
        (FontFamily::Proportional, "regular"),
        (strong(0.0).family, "semibold"),
    ] {
        fonts.families.insert(
            family,
            [first, "icons"]
                .map(String::from)
                .into_iter()
                .chain(fallbacks.clone())
                .collect(),
        );
    }
    fonts
}

fn style(style: &mut egui::Style) {
    style.text_styles = [
        (TextStyle::Small, small()),
        (TextStyle::Body, FontId::proportional(12.5)),
        (TextStyle::Button, FontId::proportional(12.5)),
        (TextStyle::Heading, strong(15.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]
    .into();
    style.drag_value_text_style = TextStyle::Body;
    style.animation_time = 0.0;
    style.interaction.selectable_labels = false;
    style.spacing.item_spacing = vec2(5.0, 4.0);
    style.spacing.button_padding = vec2(6.0, 2.0);
    style.spacing.interact_size = vec2(28.0, 20.0);
    style.spacing.tooltip_width = 320.0;
    style.spacing.scroll = egui::style::ScrollStyle::thin();

    let visuals = &mut style.visuals;
    (
        visuals.panel_fill,
        visuals.window_fill,
        visuals.extreme_bg_color,
    ) = (PANEL, PANEL, VIEWPORT);
    visuals.faint_bg_color = Color32::from_white_alpha(3);
    visuals.window_stroke = Stroke::new(1.0, LINE);
    visuals.weak_text_color = Some(FAINT);
    visuals.selection.bg_fill = Color32::from_rgb(0x38, 0x4a, 0x80);
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);
    (
        visuals.hyperlink_color,
        visuals.warn_fg_color,
        visuals.error_fg_color,
    ) = (ACCENT, WARNING, FAILURE);
    visuals.slider_trailing_fill = true;
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;

    let lit = Color32::from_rgb(0x3a, 0x40, 0x4c);
    let egui::style::Widgets {
        noninteractive,
        inactive,
        hovered,
        active,
        open,
    } = &mut visuals.widgets;
    let states = [
        (inactive, FIELD, TEXT),
        (hovered, lit, Color32::WHITE),
        (active, lit, Color32::WHITE),
        (open, lit, TEXT),
    ];
    for (state, fill, text) in states {
        (
            state.bg_fill,
            state.weak_bg_fill,
            state.bg_stroke,
            state.expansion,
        ) = (lit, fill, Stroke::NONE, 0.0);
        (state.fg_stroke, state.corner_radius) = (Stroke::new(1.2, text), CornerRadius::same(4));
    }
    (
        noninteractive.fg_stroke.color,
        noninteractive.bg_stroke.color,
    ) = (TEXT, LINE);
}

/// The joints' colours in the plots and the panel. Red is kept for what goes wrong.
const JOINT_COLOURS: [[u8; 3]; 8] = [
    [0xf0, 0xc2, 0x4b],
    [0x5c, 0xc8, 0xe8],
    [0xd9, 0x8c, 0xf0],
    [0x9c, 0xd6, 0x7a],
    [0xf0, 0x96, 0x5a],
    [0x8c, 0x9c, 0xff],
    [0x4f, 0xc9, 0xab],
    [0xc9, 0xb3, 0x9b],
];

pub fn joint_colour(joint: usize) -> [u8; 3] {
    JOINT_COLOURS[joint % JOINT_COLOURS.len()]
}
