//! The scenes in `scenes/`, built into the program.

use super::backdrop::Backdrop;
#[cfg(feature = "app")]
use super::comments::Comments;
use super::content::Scene;
#[cfg(feature = "app")]
use super::document::Document;

macro_rules! texts {
    ($($name:literal),+ $(,)?) => { &[$(include_str!(concat!("../../scenes/", $name, ".ron"))),+] };
}

/// The sections of the Examples menu. The very first scene is the one that the window starts on.
pub(crate) const SECTIONS: &[(&str, &[&str])] = &[
    (
        "Design a motion",
        texts![
            "welcome",
            "pick-and-place",
            "timing-constant-speed",
            "timing-fastest",
            "timing-jerk"
        ],
    ),
    (
        "Compare methods",
        texts!["baselines", "screw-or-decoupled", "runaway"],
    ),
    ("Film a capture", texts!["camera-target", "camera-loop"]),
    ("Move an arm", texts!["robot"]),
    ("Clean a recording", texts!["noisy-flight"]),
    (
        "Bend a rod or a soft robot",
        texts!["rod-tendons", "rod-soft-arm", "rod-cable"],
    ),
    (
        "The paper's motions",
        texts![
            "paper-rigid-body",
            "paper-rigid-body-stops",
            "paper-one-axis",
            "paper-poe-limit",
            "paper-global-cure"
        ],
    ),
    (
        "The paper's rods",
        texts![
            "rod-two-point",
            "rod-two-point-rectangular",
            "rod-5-keys",
            "rod-5-keys-global",
            "rod-10-keys",
            "rod-flat",
            "rod-flat-varying"
        ],
    ),
];

/// The scene of one of the texts in [`SECTIONS`].
pub(crate) fn parse(text: &str) -> Scene {
    let mut scene: Scene = text.parse().expect("the tests read every built-in scene");
    scene.backdrop.iter_mut().for_each(Backdrop::build_in);
    scene
}

/// The same with its comments.
#[cfg(feature = "app")]
pub(crate) fn open(text: &str) -> Document {
    let mut document = Document::new(parse(text));
    document.comments = Comments::of(text, document.scene());
    document
}

/// The scene that the window starts on.
pub(crate) fn first() -> Scene {
    let (_, texts) = SECTIONS[0];
    parse(texts[0])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::Document;

    #[test]
    fn every_scene_in_the_folder_is_built_in_and_builds_its_curves() {
        let built_in: Vec<_> = SECTIONS
            .iter()
            .flat_map(|(_, texts)| texts.iter().copied())
            .collect();
        let files = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/scenes"))
            .unwrap()
            .flatten();
        for path in files
            .map(|file| file.path())
            .filter(|path| path.extension().is_some_and(|end| end == "ron"))
        {
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(
                built_in.contains(&text.as_str()),
                "{path:?} is not in the menu"
            );
            let document = Document::new(parse(&text));
            assert!(
                !document.scene().name.is_empty() && !document.scene().description.is_empty(),
                "{path:?}"
            );
            for backdrop in &document.scene().backdrop {
                assert!(backdrop.is_built_in(), "{path:?}");
                backdrop.read(&Default::default()).unwrap();
            }
            let keys = document.keys().unwrap();
            for &method in &document.scene().methods {
                assert_eq!(keys.curve(method).err(), None, "{path:?}");
            }
        }
    }
}
