//! What a column holds, judged by its name alone.

use super::roles::{AXES, Role, W, X, Y, Z};
use super::units::is_in;

/// A column of a table.
#[derive(Clone, Debug)]
pub(super) struct Column {
    pub name: String,
    /// Those of the name, in lower case and without its unit.
    pub words: Vec<String>,
    pub role: Role,
    /// The words of the name that say whose it is.
    pub body: String,
    /// In lower case.
    pub unit: Option<String>,
}

pub(super) const POSITION: &str =
    "p pos position t trans translation loc location coord coordinate";
pub(super) const QUATERNION: &str =
    "q quat quaternion o ori orient orientation r rot rotation att attitude";
const ROTATION_VECTOR: &str = "rv rotvec rvec";
/// With an axis, these name the angle about it.
pub(super) const ANGLE: &str = "angle angles euler eul theta";
pub(super) const TIME: &str =
    "t ts time times timestamp timestamps stamp datetime epoch sec secs seconds utc";
pub(super) const NANOSECONDS: &str = "nsec nsecs nanosec nanosecs nanoseconds";
/// Parts of a date that have columns of their own, and are no time alone.
const CALENDAR: &str = "year month day hour minute second nano valid";
/// Words that add nothing to the others.
const FILLER: &str = "field pose transform angle euler";
/// Words of quantities that have axes or times too, but are no part of a pose.
const UNRELATED: &str = "v vel velocity speed twist linear angular rate acc accel acceleration omega gyro b bias cov \
                         covariance var variance std stddev sigma err error scale force torque dot delta dt dq dv inc \
                         reset count";
/// Letters and words that run into an axis, as in `ax` and `gyroZ`.
const UNRELATED_PREFIXES: &str = "a g h m v w f acc accel gyr gyro mag vel";
/// Units that a name may end in without brackets.
const UNITS: &str = "s ms us µs μs ns min h sec secs seconds msec millis milliseconds usec micros microseconds nsec \
                     nanos nanoseconds m cm mm km um in inch inches ft feet meters metres rad radians deg degrees";
/// Things whose name or number says whose pose a row is.
const BODIES: &str =
    "body rigidbody childframe device tracker object agent vehicle robot drone uav";
/// Names of columns that tell bodies apart in some files, and phases or sightings in others.
const LABELS: &str = "id name label marker tag track tool sensor subject topic link joint bone segment camera address \
                      type source node port";
const IDENTIFIERS: [&str; 5] = ["id", "idx", "index", "name", "number"];

/// The lower-case words of `pose.positionX`.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut after_lower_case = false;
    for c in name.chars() {
        if after_lower_case && c.is_uppercase() {
            spaced.push(' ');
        }
        after_lower_case = c.is_lowercase();
        spaced.extend(c.to_lowercase());
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .flat_map(split_off_axis)
        .collect()
}

/// `qx` as `q x`, `xp` as `p x`, and `x1` as `1 x`.
fn split_off_axis(word: &str) -> Vec<String> {
    let is_kind = |rest: &&str| {
        [POSITION, QUATERNION, ROTATION_VECTOR, ANGLE]
            .iter()
            .any(|list| is_in(list, rest))
    };
    let split = AXES.iter().find_map(|axis| {
        let after = word
            .strip_prefix(axis)
            .filter(|rest| is_kind(rest) || is_number(rest));
        let kind = word.strip_suffix(axis).filter(is_kind).or(after)?;
        Some(vec![kind.to_owned(), (*axis).to_owned()])
    });
    split.unwrap_or_else(|| vec![word.to_owned()])
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

impl Column {
    pub fn named(name: &str) -> Self {
        let name = name.trim_start_matches(['#', '%', ' ']).trim_matches('\'');
        let plain = name.replace(['（', '【'], "(").replace(['）', '】'], ")");
        // `q[0]` has an index, and `head (x)` an axis.
        let is_unit = |inside: &str| {
            inside.parse::<u8>().is_err()
                && !AXES
                    .iter()
                    .any(|axis| axis.eq_ignore_ascii_case(inside.trim()))
        };
        let (bare, mut unit) = match plain
            .strip_suffix([']', ')'])
            .and_then(|rest| rest.rsplit_once(['[', '(']))
        {
            Some((bare, unit)) if is_unit(unit) => (bare, Some(unit.trim().to_lowercase())),
            _ => (plain.as_str(), None),
        };
        let mut words = words(bare);
        let is_time = |words: &[String]| words.iter().any(|word| is_in(TIME, word));
        let is_nanoseconds = words.last().is_some_and(|word| is_in(NANOSECONDS, word));
        if unit.is_none() && words.last().is_some_and(|word| is_in(UNITS, word)) {
            unit = words.last().cloned();
            if words.len() > 1 && (is_time(&words[..words.len() - 1]) || !is_time(&words)) {
                words.pop();
            }
        }
        let mut rest = Words(words.clone());
        let role = if is_nanoseconds {
            Role::Nanoseconds
        } else {
            rest.take_role()
        };
        Self {
            name: name.to_owned(),
            words,
            role,
            body: rest.0.join(" "),
            unit: unit.filter(|unit| !unit.is_empty()),
        }
    }

    /// Whether a word of the name is in the list.
    pub fn has_word(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_in(list, word))
    }

    /// Whether the name, without its unit and separators, is in the list.
    pub fn is_called(&self, list: &str) -> bool {
        is_in(list, &self.words.concat())
    }
}

/// The words of a name that have no meaning yet. Those that are left say whose the column is.
struct Words(Vec<String>);

impl Words {
    fn has(&self, list: &str) -> bool {
        self.0.iter().any(|word| is_in(list, word))
    }

    fn take(&mut self, list: &str) -> bool {
        self.0.extract_if(.., |word| is_in(list, word)).count() > 0
    }

    fn take_axis(&mut self) -> Option<usize> {
        AXES.iter().position(|axis| self.take(axis))
    }

    fn take_role(&mut self) -> Role {
        if let Some(role) = self.take_exponential() {
            return role;
        }
        if self.is_unrelated() {
            return Role::Unrelated;
        }
        let is_angle = self.has(ANGLE);
        self.take(FILLER);
        self.take_named_angle()
            .or_else(|| self.take_component(is_angle))
            .or_else(|| self.take_numbered())
            .or_else(|| self.take_geodetic())
            .or_else(|| self.take_identity())
            .unwrap_or_else(|| self.take_other())
    }

    /// `exp_ux` or `tip_exp_wz`.
    fn take_exponential(&mut self) -> Option<Role> {
        let start = self.0.iter().position(|word| word == "exp")?;
        let name = self.0[start + 1..].concat();
        let (part, axis) = name.split_at_checked(1)?;
        let axis = AXES[..W].iter().position(|own| *own == axis)?;
        let role = match part {
            "w" => Role::ExponentialAngular(axis),
            "u" => Role::ExponentialLinear(axis),
            _ => return None,
        };
        self.0.truncate(start);
        Some(role)
    }

    fn is_unrelated(&self) -> bool {
        // A `b` is a bias, unless the name spells out that it is a body's position or rotation.
        let is_spelt_out = self.has("position rotation");
        let is_unrelated = |word: &String| is_in(UNRELATED, word) && !(is_spelt_out && word == "b");
        let is_glued = matches!(&self.0[..], [word]
            if word.strip_suffix(['x', 'y', 'z']).is_some_and(|prefix| is_in(UNRELATED_PREFIXES, prefix)));
        self.0.iter().any(is_unrelated) || is_glued || self.has("utc") && self.has(CALENDAR)
    }

    /// `roll`, `Pitch | Theta | Y` or `compass_heading`. An axis in the name is the axis of the angle.
    fn take_named_angle(&mut self) -> Option<Role> {
        let Some(usual) = ["roll", "pitch", "yaw"]
            .iter()
            .position(|angle| self.take(angle))
        else {
            if self.take("heading hdg") {
                self.take("compass true mag magnetic");
                return Some(Role::Heading);
            }
            let is_yaw = !self.has("x y z") && self.take("theta");
            return is_yaw.then(|| {
                self.take(QUATERNION);
                Role::Euler(Z)
            });
        };
        self.take(QUATERNION);
        self.take("phi theta psi heading");
        Some(Role::Euler(
            [X, Y, Z]
                .into_iter()
                .find(|&axis| self.take(AXES[axis]))
                .unwrap_or(usual),
        ))
    }

    fn take_component(&mut self, is_angle: bool) -> Option<Role> {
        let axis = self.take_axis()?;
        self.take("east north up down");
        if is_angle && axis != W && !self.has("q quat quaternion") {
            self.take(ANGLE);
            self.take(QUATERNION);
            let is_vector = self.take("axis") | self.take(ROTATION_VECTOR);
            return Some(if is_vector {
                Role::RotationVector(axis)
            } else {
                Role::Euler(axis)
            });
        }
        let (is_vector, has_r) = (self.take(ROTATION_VECTOR), self.take("r"));
        let (is_quaternion, is_position) = (self.take(QUATERNION), self.take(POSITION));
        Some(match axis {
            W if is_vector => Role::Unknown,
            _ if is_vector => Role::RotationVector(axis),
            // EuRoC's `p_RS_R_x` has an `r` that is a frame.
            _ if is_quaternion || has_r && !is_position => Role::Quaternion(axis),
            W if is_position => Role::Unknown,
            _ if is_position => Role::Position(axis),
            _ => Role::Axis(axis),
        })
    }

    /// `q0`, `head_q[0]`, `position[2]`, `r12` or `Mat[1][2]`.
    fn take_numbered(&mut self) -> Option<Role> {
        let last = self.0.iter().rposition(|word| !is_number(word))?;
        let joined = self.0[last..].concat();
        let stem = joined.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits: Vec<_> = joined[stem.len()..]
            .bytes()
            .map(|digit| usize::from(digit - b'0'))
            .collect();
        let role = match digits[..] {
            [number] if is_in("q quat quaternion", stem) => Role::NumberedQuaternion(number),
            [axis] if is_in("pos position translation", stem) && axis <= W => Role::Position(axis),
            [row @ 0..=4, column @ 0..=4] if is_in("r m t rot mat matrix", stem) => {
                Role::Matrix(row, column)
            }
            _ => return None,
        };
        self.0.truncate(last);
        self.take(QUATERNION);
        Some(role)
    }

    fn take_geodetic(&mut self) -> Option<Role> {
        if self.has(TIME) {
            return None;
        }
        let kinds = [
            (Role::Latitude, "lat latitude"),
            (Role::Longitude, "lon lng long longitude"),
            (Role::Height, "alt altitude height ele elevation"),
        ];
        let (role, _) = kinds.into_iter().find(|(_, list)| self.take(list))?;
        self.take(POSITION);
        Some(role)
    }

    /// `child_frame_id`, `Device ID` or `name`, perhaps after the words of a body.
    fn take_identity(&mut self) -> Option<Role> {
        let is_identifier = self
            .0
            .last()
            .is_some_and(|word| IDENTIFIERS.contains(&word.as_str()));
        if is_identifier && self.has("frame") && !self.has("index idx number")
            || self.has("child parent") && self.has("frame")
        {
            let role = if self.has("child") {
                Role::Body
            } else {
                Role::ParentFrame
            };
            self.take("child parent header frame id name");
            return Some(role);
        }
        let joined = self.0.concat();
        let stem = IDENTIFIERS
            .iter()
            .find_map(|ending| joined.strip_suffix(ending))
            .unwrap_or(&joined);
        let role = if is_in(BODIES, stem) {
            Role::Body
        } else if is_in(LABELS, stem) || is_in(LABELS, &joined) {
            Role::Label
        } else {
            return None;
        };
        self.0.clear();
        Some(role)
    }

    fn take_other(&mut self) -> Role {
        let joined = self.0.concat();
        if self.has(TIME) || joined.ends_with("timestamp") {
            return Role::Time;
        }
        self.0.clear();
        match joined.as_str() {
            "date" => Role::Date,
            "frame" | "framenumber" | "frameindex" | "frameidx" => Role::Frame,
            "valid" | "isvalid" | "tracked" | "istracked" | "visible" | "success" => Role::Tracking,
            _ => Role::Unknown,
        }
    }
}
