//! Roles that a name alone does not settle: the other names, the units and the values must agree.

use super::lookup::{bodies, place, places, recast};
use super::names::{ANGLE, Column, NANOSECONDS, TIME};
use super::roles::{Role, W, X, Y, Z};
use super::sample::{ROUNDED_LENGTH, Sample, length};
use super::sets;
use super::units::{self, is_in};
use crate::formats::statistics::median;

/// Vectors that are no position, unless their name also says that they are one.
const OTHER_VECTORS: &str = "gyr gyroscope gyrometer accelerometer accl acce mag magn magnetic magnetometer magnet \
    compass gravity grav gaze ang angvel linvel linacc angacc rates velo freeacc moment momentum wrench thrust jerk \
    normal dir direction forward size extent dim dims dimensions wind flow pixel px dps mps sd stdev rms noise \
    residual drift deriv emg cmd accuracy uncertainty";
/// The words of an inertial sensor's columns.
const INERTIAL: &str = "acc accel accelerometer ax gx gyr gyro gyroscope mag magnetometer";
/// Names of a count of samples.
pub(super) const COUNTERS: &str = "sample samples samplenumber sampleindex counter samplecounter packet packetcounter packetnumber";
/// Letters that stand for a sensor's vectors, as in `a_x`.
const SENSOR_LETTERS: &str = "a b f g h m w";
/// Things that have a position.
const THINGS: &str = "gt est estimate estimated truth groundtruth true ref reference target goal actual measured \
    desired marker point center centre centroid com origin body base link head hand wrist foot tip tool tcp ee \
    effector cam camera robot drone uav vehicle car ego object obj world global local map odom gps utm enu ned ecef \
    mocap vicon slam vio ekf tracker hmd controller state";
/// Names of a time that count only where the table has none with a usual name.
const RARER_TIMES: &str =
    "gpstime gpst unixtime systime rostime utctime walltime simtime elapsed millis micros";
/// Settles the names of a file's own header. `has_rate`: the file states the rate of its samples.
pub(super) fn settle_header(columns: &mut [Column], has_rate: bool, sample: Sample) {
    for column in columns.iter_mut() {
        agree_with_unit(column);
    }
    drop_stray_nanoseconds(columns);
    pair_b_with_a(columns);
    sets::settle(columns, sample);
    let has_time = |column: &Column| matches!(column.role, Role::Time | Role::Nanoseconds);
    if !columns.iter().any(has_time)
        && let Some(column) = columns
            .iter_mut()
            .find(|column| column.is_called(RARER_TIMES))
    {
        column.role = Role::Time;
    }
    for (at, column) in columns.iter_mut().enumerate() {
        agree_with_values(column, at, has_rate, sample);
    }
    let has_sensors = columns.iter().any(|column| column.has_word(INERTIAL));
    for body in bodies(columns) {
        drop_other_units(columns, &body);
        drop_partial_forms(columns, &body, sample);
    }
    for body in bodies(columns) {
        judge_vector(columns, &body, has_sensors, sample);
    }
    prefer_metres(columns);
}

/// Nanoseconds belong to the time only if they are named like it: `latency_nsec` does not.
fn drop_stray_nanoseconds(columns: &mut [Column]) {
    let times = columns.iter().filter(|column| column.role == Role::Time);
    let of_times: Vec<String> = times.flat_map(|time| time.words.clone()).collect();
    let fits = |word: &String| is_in(NANOSECONDS, word) || of_times.contains(word);
    for column in columns
        .iter_mut()
        .filter(|own| own.role == Role::Nanoseconds)
    {
        if !(of_times.is_empty() || column.has_word(TIME) || column.words.iter().all(fits)) {
            column.role = Role::Unknown;
        }
    }
}

/// By itself a `b` is a bias. Beside a column of the same name with an `a`, it is the second body.
fn pair_b_with_a(columns: &mut [Column]) {
    let b_for_a = |word: &str| if word == "a" { "b" } else { word }.to_owned();
    let of_a = columns
        .iter()
        .filter(|column| column.body.split(' ').any(|word| word == "a"));
    for twin in Vec::from_iter(
        of_a.filter(|column| column.role != Role::Unrelated)
            .cloned(),
    ) {
        let words: Vec<_> = twin.words.iter().map(|word| b_for_a(word)).collect();
        let is_its_twin = |own: &&mut Column| {
            own.role == Role::Unrelated && own.words == words && own.unit == twin.unit
        };
        if let Some(column) = columns.iter_mut().find(is_its_twin) {
            column.role = twin.role;
            column.body = Vec::from_iter(twin.body.split(' ').map(b_for_a)).join(" ");
        }
    }
}

/// A column in degrees is no position, and one in m/s² no part of a pose.
fn agree_with_unit(column: &mut Column) {
    let Some(unit) = column.unit.as_deref() else {
        return;
    };
    let is_angle = units::angle(unit).is_some();
    column.role = match column.role {
        Role::Axis(_) | Role::Position(_) | Role::Euler(_) | Role::RotationVector(_)
            if units::is_of_another_quantity(unit) =>
        {
            Role::Unrelated
        }
        Role::Axis(axis) if is_angle && axis != W && !column.has_word(OTHER_VECTORS) => {
            Role::Euler(axis)
        }
        Role::Position(_) if is_angle => Role::Unrelated,
        role => role,
    };
}

fn agree_with_values(column: &mut Column, at: usize, has_rate: bool, sample: Sample) {
    let counts = || {
        let steps = sample
            .values([at])
            .windows(2)
            .map(|pair| pair[1][0] - pair[0][0])
            .collect();
        median(steps) == Some(1.0)
    };
    column.role = match column.role {
        // A frame of reference, and not of a film.
        Role::Frame
            if sample.rows[0].cell(at).starts_with(char::is_alphabetic)
                && sample.values([at]).is_empty() =>
        {
            Role::Label
        }
        // A receiver with one antenna has a column for a heading, but none to put in it.
        Role::Heading | Role::Euler(Z)
            if column.has_word("heading") && sample.values([at]).is_empty() =>
        {
            Role::Unknown
        }
        // At a known rate, the count shows which samples were dropped.
        Role::Unknown if has_rate && column.is_called(COUNTERS) && counts() => Role::Frame,
        role => role,
    };
}

/// Of an angle that is written twice in different units, the first is kept.
fn drop_other_units(columns: &mut [Column], body: &str) {
    for role in [X, Y, Z].map(Role::Euler) {
        if let Some(first) = place(columns, body, role) {
            let unit = columns[first].unit.clone();
            recast(
                columns,
                body,
                |column| column.role == role && column.unit != unit,
                Role::Unknown,
            );
        }
    }
}

/// Names that look like a part of a rotation only by chance: joints `q0` to `q5`, a motor's `t11`, two tilt angles.
fn drop_partial_forms(columns: &mut [Column], body: &str, sample: Sample) {
    let numbered = |first: usize| {
        places(
            columns,
            body,
            std::array::from_fn::<_, 4, _>(|at| Role::NumberedQuaternion(first + at)),
        )
    };
    let count = columns
        .iter()
        .filter(|column| column.body == body && matches!(column.role, Role::NumberedQuaternion(_)))
        .count();
    let is_quaternion = match numbered(0).or_else(|| numbered(1)) {
        Some(found) => {
            count == found.len()
                && (sample.values(found).is_empty() || sample.constant_length(found).is_some())
        }
        None => body.is_empty(),
    };
    if !is_quaternion {
        recast(
            columns,
            body,
            |column| matches!(column.role, Role::NumberedQuaternion(_)),
            Role::Unknown,
        );
    }
    if let Some(found) = places(columns, body, [X, Y, Z, W].map(Role::Axis))
        && sample
            .values(found)
            .as_flattened()
            .iter()
            .any(|value| *value != 0.0)
        && sample.constant_length(found).is_none()
    {
        columns[found[W]].role = Role::Unknown;
    }
    if !body.is_empty() && places(columns, body, Role::matrix()).is_none() {
        recast(
            columns,
            body,
            |column| matches!(column.role, Role::Matrix(..)),
            Role::Unknown,
        );
    }
    let is_named = |column: &Column| column.has_word("roll pitch yaw");
    let has_named = columns.iter().any(|column| {
        column.body == body && matches!(column.role, Role::Euler(_)) && is_named(column)
    });
    let has_tilt = [X, Y]
        .iter()
        .any(|&axis| place(columns, body, Role::Euler(axis)).is_some());
    if has_named || has_tilt && places(columns, body, [X, Y, Z].map(Role::Euler)).is_none() {
        let is_by_axis = |column: &Column| {
            matches!(column.role, Role::Euler(_))
                && !is_named(column)
                && column.has_word("x y z")
                && column.has_word(ANGLE)
        };
        recast(columns, body, is_by_axis, Role::Unknown);
    }
    // The wind and a gimbal have headings too.
    let has_more = |column: &Column| {
        column.body == body && column.role.is_of_pose() && column.role != Role::Heading
    };
    if !body.is_empty() && !columns.iter().any(has_more) {
        recast(
            columns,
            body,
            |column| column.role == Role::Heading,
            Role::Unknown,
        );
    }
}

fn is_rotation(role: Role) -> bool {
    matches!(
        role,
        Role::Quaternion(_)
            | Role::NumberedQuaternion(_)
            | Role::Euler(_)
            | Role::RotationVector(_)
            | Role::ExponentialAngular(_)
            | Role::Matrix(..)
            | Role::Axis(W)
    )
}

/// Whether something beside its axes says that this column is a position.
pub(super) fn is_vouched_for(columns: &[Column], column: &Column) -> bool {
    column.body.is_empty()
        || column.has_word(THINGS)
        || column.unit.as_deref().and_then(units::length).is_some()
        || columns
            .iter()
            .any(|other| other.body == column.body && is_rotation(other.role))
}

/// Passes over an x, y and z whose name, neighbours or values show that they are no position.
fn judge_vector(columns: &mut [Column], body: &str, has_sensors: bool, sample: Sample) {
    let Some(x) = place(columns, body, Role::Axis(X)) else {
        return;
    };
    if columns
        .iter()
        .any(|column| column.body == body && is_rotation(column.role))
    {
        return;
    }
    let is_direction = || {
        places(columns, body, [X, Y, Z].map(Role::Axis)).is_some_and(|found| {
            let values = sample.values(found);
            let moves = values.iter().any(|vector| *vector != values[0]);
            moves
                && values
                    .iter()
                    .all(|vector| (length(vector) - 1.0).abs() < ROUNDED_LENGTH)
        })
    };
    let has_attitude = columns.iter().any(|column| is_rotation(column.role));
    let has_latitude = columns.iter().any(|column| column.role == Role::Latitude);
    let is_sensor_s = has_attitude && (has_sensors || is_in(SENSOR_LETTERS, body));
    let is_doubtful =
        !is_vouched_for(columns, &columns[x]) && (is_sensor_s || has_latitude || is_direction());
    if columns[x].has_word(OTHER_VECTORS) || is_doubtful {
        recast(
            columns,
            body,
            |column| matches!(column.role, Role::Axis(_)),
            Role::Unrelated,
        );
    }
}

/// A table that has both is read in its own metres, and not by latitude and longitude.
fn prefer_metres(columns: &mut [Column]) {
    let has_metres = |body: &String| {
        let forms = [
            [X, Y].map(Role::Position),
            [X, Y].map(Role::Axis),
            [X, Y].map(|row| Role::Matrix(row, W)),
        ];
        forms
            .into_iter()
            .any(|roles| places(columns, body, roles).is_some())
            && place(columns, body, Role::Axis(W)).is_none()
    };
    if bodies(columns).iter().any(has_metres) {
        for column in columns.iter_mut() {
            if matches!(column.role, Role::Latitude | Role::Longitude | Role::Height) {
                column.role = Role::Unknown;
            }
        }
    }
}
