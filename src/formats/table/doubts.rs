//! Warnings where a table was read by a weak guess.

use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::Range;

use super::body::RotationColumns;
use super::cells::Table;
use super::layout::Layout;
use super::names::Column;
use super::roles::{Role, X, Y, Z, column_list};
use super::rotation::stated_order;
use super::selection::Selection;
use super::{evidence, scale, suggest};
use crate::formats::options::{
    EulerOrder, Format, ImportOptions, LengthUnit, QuaternionOrder, TimeUnit,
};
use crate::formats::raw::RawRecording;
use crate::formats::remedy::{Remedy, Setting};

use crate::formats::wording::{listed, quoted};

/// Half a pose takes three columns, so fewer unread ones cannot hold it.
const FEWEST_UNREAD: usize = 3;

/// Recordings often start unturned. A first quaternion with this much in one component shows where its w is.
const NEARLY_ONE: f64 = 0.98;

/// Fewer rows do not show that a vector keeps its length.
const FEWEST_POSES: usize = 3;

/// The length of an accelerometer's vector at rest, in m/s².
const GRAVITY: Range<f64> = 9.65..9.95;

/// A table that has been read.
pub(super) struct Reading<'a> {
    pub table: &'a Table<'a>,
    pub selection: &'a Selection<'a>,
    pub layout: &'a Layout,
    pub options: &'a ImportOptions,
}

impl Reading<'_> {
    /// Warns of what the names and the first rows leave open.
    pub fn doubt_columns(&self, raw: &mut RawRecording) {
        if let Some(line) = self.table.preamble.local_line {
            raw.warn(Some(line), "the poses are local: a bone's is relative to its parent, and not to the world; export the take in global coordinates");
        }
        if self.layout.position.places == [None; 3] {
            self.doubt_missing("position", raw);
        }
        if let Some(line) = self.table.preamble.rates_line {
            raw.warn(Some(line), "by its title the file holds velocities or accelerations, but they are read as poses");
        }
        self.doubt_position(raw);
        if self.selection.is_borrowed && self.options.columns.is_none() {
            let places = self.layout.rotation.columns.places();
            let problem = format!(
                "the rotation is taken from {}, though their names do not tie them to the position",
                self.names(&places)
            );
            raw.advise(
                None,
                problem,
                self.renamed(
                    &places,
                    &vec![Role::Unknown; places.len()],
                    "passes them over",
                ),
            );
        }
        match self.layout.rotation.columns {
            RotationColumns::None => self.doubt_missing("rotation", raw),
            RotationColumns::Quaternion(places) => self.doubt_quaternion(places, raw),
            RotationColumns::Euler(places) => self.doubt_angles(places, raw),
            RotationColumns::Vector(places) if self.selection.is_helical => {
                let problem = format!(
                    "{} are taken as a rotation vector, which the maker calls helical, but the file does not say",
                    self.names(&places)
                );
                raw.advise(
                    None,
                    problem,
                    euler_orders([EulerOrder::Xyz], "reads them as angles"),
                );
            }
            _ => {}
        }
    }

    fn names(&self, places: &[usize]) -> String {
        listed(&Vec::from_iter(
            places.iter().map(|&at| &self.table.columns[at].name),
        ))
    }

    /// The present names, with other roles in these places.
    fn renamed(&self, places: &[usize], roles: &[Role], effect: &str) -> Remedy {
        let mut all = self.layout.roles(self.table);
        for (&at, &role) in places.iter().zip(roles) {
            all[at] = role;
        }
        Remedy::columns(
            all.iter()
                .any(|role| role.is_of_pose())
                .then(|| column_list(&all)),
            effect,
        )
    }

    /// The missing half of the pose could be in columns whose names mean nothing to us.
    fn doubt_missing(&self, half: &str, raw: &mut RawRecording) {
        let (columns, used) = (&self.table.columns, self.layout.places());
        let is_unread = |at: &usize| {
            matches!(
                columns[*at].role,
                Role::Unknown | Role::Unrelated | Role::Axis(_)
            ) && !used.contains(at)
                && !raw.bodies.contains(&columns[*at].body)
        };
        let unread: Vec<_> = (0..columns.len()).filter(is_unread).collect();
        if self.table.dialect.is_plain()
            && unread.len() >= FEWEST_UNREAD
            && unread.iter().any(|&at| columns[at].name != "_")
        {
            let lists = if half == "rotation" {
                suggest::column_lists(self.table, true)
            } else {
                Vec::new()
            };
            raw.advise(
                None,
                format!("no {half} was found in {}", self.names(&unread)),
                Remedy::columns(lists, "can name it"),
            );
        }
    }

    fn doubt_position(&self, raw: &mut RawRecording) {
        let (table, sample) = (self.table, self.table.sample());
        let [Some(x), Some(y), z] = self.layout.position.places else {
            return;
        };
        let places = Vec::from_iter([x, y].into_iter().chain(z));
        if self.layout.position.is_geodetic {
            let could_be_radians =
                |[east, north]: &[f64; 2]| east.abs() <= PI && north.abs() <= FRAC_PI_2;
            if self.layout.has_whole_degrees() && !self.layout.has_length_unit && z.is_some() {
                let problem = "latitude and longitude are taken in units of 1e-7 degrees; the height, taken as metres, is then often in millimetres";
                raw.advise(
                    None,
                    problem,
                    length_units([LengthUnit::Millimetres], "reads it so"),
                );
            } else if table.columns[y].unit.is_none()
                && self.options.columns.is_none()
                && sample.values([x, y]).iter().all(could_be_radians)
            {
                let in_radians = column_list(&self.layout.roles(table))
                    .replace("lat", "lat_rad")
                    .replace("lon", "lon_rad");
                raw.advise(None, "latitude and longitude are taken as degrees, but are small enough to be radians", Remedy::columns([in_radians], "reads them so"));
            }
            return;
        }
        if self.options.columns.is_some() {
            return;
        }
        let is_gravity = |z: usize| {
            let values = sample.values([x, y, z]);
            values.len() > FEWEST_POSES
                && values.iter().any(|value| *value != values[0])
                && sample
                    .constant_length([x, y, z])
                    .is_some_and(|length| GRAVITY.contains(&length))
        };
        let has_rotation = self.layout.rotation.columns != RotationColumns::None;
        let is_unnamed =
            matches!(table.columns[x].role, Role::Axis(_)) && !self.layout.has_length_unit;
        let may_be_z = |column: &Column| column.has_word("alt altitude height ele elevation depth");
        let skip = || self.renamed(&places, &[Role::Unknown; 3], "passes them over");
        if is_unnamed
            && !evidence::is_vouched_for(&table.columns, &table.columns[x])
            && raw.bodies.len() <= 1
        {
            raw.advise(
                table.header_line,
                format!(
                    "{} are taken as the position, though only their axes speak for it",
                    self.names(&places)
                ),
                skip(),
            );
        } else if is_unnamed && !has_rotation && z.is_some_and(is_gravity) {
            raw.warn(None, format!("{} are taken as the position, but their length stays near 9.8, as an accelerometer's does", self.names(&places)));
        } else if z.is_none() && (!has_rotation || table.columns.iter().any(may_be_z)) {
            raw.advise(
                table.header_line,
                "no column is the position's z, which is taken as 0",
                Remedy::columns([], "can name it"),
            );
        } else if table.header_line.is_none() && suggest::looks_geodetic(sample, [x, y]) {
            let remedy = self.renamed(
                &places,
                &[Role::Latitude, Role::Longitude, Role::Height],
                "reads them so",
            );
            raw.advise(
                None,
                "x and y are taken as metres, but look like a latitude and a longitude",
                remedy,
            );
        }
    }

    /// Programs write a quaternion with w first and with w last, and only a name that has the `w` says which.
    fn doubt_quaternion(&self, places: [usize; 4], raw: &mut RawRecording) {
        let (table, options) = (self.table, self.options);
        let is_numbered = matches!(table.columns[places[X]].role, Role::NumberedQuaternion(_))
            && table.dialect.is_plain();
        let is_guessed = table.header_line.is_none()
            && options.columns.is_none()
            && options.format.is_none()
            && raw.format == Format::Tum;
        let (Some(order), Some(&[x, _, z, _])) = (
            raw.assumed.quaternion_order,
            table.sample().values(places).first(),
        ) else {
            return;
        };
        let (other, would_be_w) = match order {
            QuaternionOrder::Xyzw => (QuaternionOrder::Wxyz, x),
            QuaternionOrder::Wxyz => (QuaternionOrder::Xyzw, z),
        };
        // TUM's own files have eight columns and seconds.
        let is_unlike_tum = is_guessed
            && (table.width
                > table
                    .columns
                    .iter()
                    .rposition(|column| column.role.is_of_pose())
                    .map_or(0, |last| last + 1)
                || raw
                    .assumed
                    .time_unit
                    .is_some_and(|unit| unit != TimeUnit::Seconds));
        let starts_upside_down = (is_guessed || is_numbered) && would_be_w.abs() > NEARLY_ONE;
        if options.quaternion_order.is_none() && (is_unlike_tum || starts_upside_down) {
            let remedy = Remedy::set(Setting::QuaternionOrder, "reads it the other way")
                .with_choices([other], |options, order| options.quaternion_order = order);
            raw.advise(None, format!("the quaternion is taken as {order}, but no name says so, and programs write this layout both ways"), remedy);
        }
    }

    fn doubt_angles(&self, places: [Option<usize>; 3], raw: &mut RawRecording) {
        let (table, columns) = (self.table, &self.table.columns);
        let Some(z) = places[Z] else { return };
        // To call `rx` a roll is not yet to say in which order it turns.
        let is_renamed_axis = table
            .stated
            .get(z)
            .is_some_and(|column| matches!(column.role, Role::Quaternion(_)));
        if let [Some(x), Some(y), _] = places
            && self.options.euler_order.is_none()
            && stated_order(table, [x, y, z]).is_none()
            && (is_renamed_axis
                || !(columns[x].has_word("roll phi") && columns[y].has_word("pitch theta")))
        {
            let others = EulerOrder::ALL
                .iter()
                .copied()
                .filter(|order| *order != EulerOrder::Zyx);
            raw.advise(
                None,
                format!(
                    "{} do not say in which order they turn, and are taken as Rz Ry Rx",
                    self.names(&[x, y, z])
                ),
                euler_orders(others, "gives another"),
            );
        }
        if self.options.columns.is_some() {
            return;
        }
        let is_on_a_map = self.layout.position.is_geodetic
            || self.layout.position.places[X]
                .is_some_and(|at| columns[at].has_word("east easting"));
        let is_heading = columns[z].role == Role::Heading;
        let name = quoted(&columns[z].name);
        if self.layout.rotation.is_compass && !is_on_a_map && !columns[z].has_word("compass") {
            raw.advise(
                None,
                format!("{name} is taken as a compass heading, clockwise from y"),
                self.renamed(&[z], &[Role::Euler(Z)], "takes it as a yaw"),
            );
        } else if !self.layout.rotation.is_compass
            && (is_heading || is_on_a_map && stated_order(table, [z; 3]).is_none())
        {
            raw.advise(
                None,
                format!("{name} is taken as a yaw, anticlockwise from x, which is east on a map"),
                self.renamed(&[z], &[Role::Heading], "takes it as a compass heading"),
            );
        }
    }

    /// Warns of what the poses show. `has_times` is false where their rate was made up.
    pub fn doubt_poses(&self, has_times: bool, raw: &mut RawRecording) {
        if self.layout.position.is_geodetic
            || self.layout.position.places[Y].is_none()
            || raw.poses.len() < FEWEST_POSES
        {
            return;
        }
        if let Some(line) = scale::leap_from_origin(raw) {
            raw.warn(Some(line), "the first pose is at exactly the origin, far from those that follow; it may be a lost frame, and was kept");
        }
        if !self.layout.has_length_unit
            && let Some(sign) =
                scale::sign_of_millimetres(raw, has_times, self.options.invert == Some(true))
        {
            let remedy = length_units(
                [
                    LengthUnit::Millimetres,
                    LengthUnit::Centimetres,
                    LengthUnit::Metres,
                ],
                "settles it",
            );
            raw.advise(
                None,
                format!("taken as metres, {sign}, which suggests millimetres or centimetres"),
                remedy,
            );
        }
    }
}

fn euler_orders(orders: impl IntoIterator<Item = EulerOrder>, effect: &str) -> Remedy {
    Remedy::set(Setting::EulerOrder, effect)
        .with_choices(orders, |options, order| options.euler_order = order)
}

fn length_units(units: impl IntoIterator<Item = LengthUnit>, effect: &str) -> Remedy {
    Remedy::set(Setting::LengthUnit, effect)
        .with_choices(units, |options, unit| options.length_unit = unit)
}
