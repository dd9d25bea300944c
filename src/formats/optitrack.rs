//! The header of a take from OptiTrack's Motive, which spreads each column's name over several rows.

use super::error::{Fault, quoted};
use super::table::{Column, Header, Role, Row};

/// The header, if `rows` begin with Motive's.
pub(super) fn header(rows: &[Row]) -> Result<Option<Header>, Fault> {
    let Some(start) = rows.iter().position(|row| row.cell(0).eq_ignore_ascii_case("Format Version")) else {
        return Ok(None);
    };
    let (settings, rest) = (&rows[start], &rows[start + 1..]);
    let setting = |name: &str| {
        settings.cells.iter().position(|cell| cell.eq_ignore_ascii_case(name)).map(|at| settings.cell(at + 1))
    };
    if let Some(kind) = setting("Rotation Type").filter(|kind| !kind.eq_ignore_ascii_case("Quaternion")) {
        let cause = format!("its rotations are {} angles; export the take with quaternions", quoted(kind));
        return Err(Fault::at(settings.line, cause));
    }
    let end = rest.iter().position(|row| row.cell(0).eq_ignore_ascii_case("Frame"));
    let Some([kinds, names, .., quantities, axes]) = end.map(|end| &rest[..=end]) else {
        return Err(Fault::at(settings.line, "the rows that name the columns of an OptiTrack take are missing"));
    };

    let column = |index: usize| {
        let is_body = ["Rigid Body", "Bone"].iter().any(|kind| kinds.cell(index).eq_ignore_ascii_case(kind));
        let axis = ["x", "y", "z", "w"].iter().position(|axis| axes.cell(index).eq_ignore_ascii_case(axis));
        let (role, unit) = match (quantities.cell(index).to_lowercase().as_str(), axis.filter(|_| is_body)) {
            ("position", Some(axis @ 0..3)) => (Role::Position(axis), setting("Length Units")),
            ("rotation", Some(axis)) => (Role::Quaternion(axis), None),
            _ if index == 1 => return Column::named("Time (s)"),
            _ => return Column::named(""),
        };
        let name = format!("{} {}", quantities.cell(index), axes.cell(index));
        Column { name, role, body: names.cell(index).to_owned(), unit: unit.map(str::to_lowercase) }
    };
    let columns = (0..axes.cells.len()).map(column).collect();
    Ok(Some(Header { columns, line: axes.line, last_line: axes.line, is_comment: false }))
}
