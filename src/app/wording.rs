//! The library's messages about keys, rods and timing, as people read them.
//!
//! The library words them for someone who has the scene file open: with `field.paths` and every digit.

use super::numbers;

/// What the panels call the fields whose last word would not do.
const NAMES: &[(&str, &str)] = &[
    ("end.position", "clamp"),
    ("end.rotation", "clamp's rotation"),
    ("tip_scale", "tip size"),
    ("material.young", "Young's modulus"),
    ("material.shear", "shear modulus"),
    ("stiffness.angular", "bending and twisting stiffness"),
    ("stiffness.linear", "stretching and shearing stiffness"),
    ("keys_from_reference", "the number of keys"),
    ("keys_every", "the step between keys"),
];

/// A whole number of more digits is a size rather than a count.
const LONGEST_COUNT: usize = 7;

/// `message` with names in place of field paths, and with its numbers rounded. It must hold no file's name.
pub fn readable(message: impl ToString) -> String {
    let message = message.to_string();
    let mut in_metres = false;
    let mut words = String::new();
    for (index, piece) in message.split('`').enumerate() {
        if index % 2 == 0 {
            words += &with_short_numbers(piece, in_metres);
        } else {
            in_metres = piece == "length" || piece.starts_with("section.");
            words += &name_of(piece);
        }
    }
    words
}

/// `message` with quotation marks in place of the backticks that the library puts around names.
pub fn quoted(message: impl Into<String>) -> String {
    let mut message = message.into();
    while message.matches('`').nth(1).is_some() {
        message = message.replacen('`', "“", 1).replacen('`', "”", 1);
    }
    message
}

fn name_of(path: &str) -> String {
    match NAMES.iter().find(|(own, _)| *own == path) {
        Some((_, name)) => (*name).to_owned(),
        None => path.rsplit('.').next().unwrap_or(path).replace('_', " "),
    }
}

/// If `in_metres`, numbers without a unit are lengths too.
fn with_short_numbers(text: &str, in_metres: bool) -> String {
    /// A word, and the punctuation after it.
    fn parted(word: &str) -> (&str, &str) {
        word.split_at(word.trim_end_matches([',', ';', ':', '.', ')', '°']).len())
    }
    let (mut words, mut short) = (text.split(' ').peekable(), Vec::new());
    while let Some(word) = words.next() {
        let (digits, after) = parted(word);
        let Some(number) = digits
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite())
        else {
            short.push(word.to_owned());
            continue;
        };
        short.push(
            match words.next_if(|next| after.is_empty() && parted(next).0 == "m") {
                Some(unit) => numbers::length(number) + parted(unit).1,
                None if in_metres => numbers::length(number) + after,
                None if digits.contains('.') || digits.len() > LONGEST_COUNT => {
                    numbers::short(number) + after
                }
                None => word.to_owned(),
            },
        );
    }
    short.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rod::Section;
    use crate::spline::{TimingError, Warning};

    #[test]
    fn messages_have_names_units_and_rounded_numbers() {
        let swing = Warning::Oscillation {
            key: 12_344,
            angle_rad: 1e9,
            distance: 1_278_063_736_116.776,
        };
        assert!(
            readable(swing.statement()).ends_with("after key 12345, by 5.73e10° and 1.28e9 km")
        );
        let tube = Section::Tube {
            outer_radius: 0.01,
            inner_radius: 0.012_345_678,
        };
        assert_eq!(
            readable(tube.check().unwrap_err()),
            "the rod's inner radius must be less than the outer radius 10 mm, but is 12.3 mm"
        );
        assert!(
            readable(TimingError::UnlimitedTurn { key: 0 })
                .ends_with("set angular speed or angular acceleration")
        );
    }
}
