//! Dates and times of day as stamps.

use jiff::civil::Date;

use crate::formats::{Clock, DateOrder};

const NANOSECONDS: i128 = 1_000_000_000;

/// Nanoseconds since 1970 of a date with a time, or since midnight of a time alone. Without a zone it is UTC.
pub(super) fn parse(cell: &str, order: DateOrder) -> Option<i128> {
    let before_colon = cell.find(':').map(|colon| cell[..colon].trim_end_matches(|c: char| c.is_ascii_digit()));
    let (date, time) = cell.split_at(before_colon.map_or(cell.len(), str::len));
    let date = date.trim_end_matches(['T', 't', ' ', ',', '_']);
    let days = if date.is_empty() { 0 } else { days_since_1970(date, order)? };
    let within = if time.is_empty() && !date.is_empty() { 0 } else { time_of_day(time, !date.is_empty())? };
    Some(days * 86_400 * NANOSECONDS + within)
}

fn days_since_1970(date: &str, order: DateOrder) -> Option<i128> {
    let digits = |part: Option<&str>| part.map_or(0, str::len);
    let parts = || date.split(|c: char| !c.is_ascii_digit());
    let year = if digits(parts().next_back()) == 2 { "%y" } else { "%Y" };
    let patterns = match order {
        _ if digits(parts().next()) == 4 => vec!["%Y %m %d".to_owned()],
        _ if date.contains(char::is_alphabetic) => {
            ["%d %b", "%b %d", "%d %B", "%B %d"].map(|start| format!("{start} {year}")).into()
        }
        DateOrder::MonthFirst if !date.contains('.') => vec![format!("%m %d {year}")],
        _ => vec![format!("%d %m {year}")],
    };
    let spaced = date.replace(['-', '/', '.', ','], " ");
    let date = patterns.iter().find_map(|pattern| Date::strptime(pattern, &spaced).ok())?;
    Some(i128::from(date.duration_since(jiff::civil::date(1970, 1, 1)).as_secs() / 86_400))
}

fn time_of_day(time: &str, has_date: bool) -> Option<i128> {
    let time = time.to_ascii_uppercase();
    let (digits, rest) = time.split_at(time.find(|c: char| !"0123456789:.,".contains(c)).unwrap_or(time.len()));
    let whole = |part: &str| part.parse::<u16>().ok().map(i128::from);
    let (mut hours, minutes, seconds) = match digits.split(':').collect::<Vec<_>>()[..] {
        [hours, minutes, seconds] => (whole(hours)?, whole(minutes)?, seconds),
        [minutes, seconds] if seconds.contains(['.', ',']) && !has_date => (0, whole(minutes)?, seconds),
        [hours, minutes] if has_date => (whole(hours)?, whole(minutes)?, "0"),
        _ => return None,
    };
    let seconds = Clock::default().parse(&seconds.replace(',', ".")).ok().filter(|seconds| *seconds < 61.0)?;
    let mut zone = rest.trim();
    for (half, start) in [("AM", 0), ("PM", 12)] {
        if let Some(rest) = zone.strip_prefix(half) {
            (hours, zone) = (hours % 12 + start, rest.trim());
        }
    }
    let zone = ["UTC", "GMT", "Z"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone).replace(':', "");
    let offset = match zone.strip_prefix(['+', '-']) {
        Some(size) if size.len() == 2 => whole(size)? * 60,
        Some(size) if size.len() == 4 => whole(size)? / 100 * 60 + whole(size)? % 100,
        None if zone.is_empty() => 0,
        _ => return None,
    };
    let minutes = hours * 60 + minutes + if zone.starts_with('-') { offset } else { -offset };
    Some(minutes * 60 * NANOSECONDS + (seconds * 1e9).round() as i128)
}
