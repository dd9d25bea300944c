//! The joints over time against their limits, and the arm's columns in the table.

use bevy::prelude::*;

use super::state::{PER_TIME, Unit, arm_of, joints_of};
use crate::app::curves::{Curves, Model, Track};
use crate::app::numbers;
use crate::app::plots::{Cell, Column, Columns, Source, Tab, Tabs, over_time};
use crate::app::theme;
use crate::export::plot::{Figure, Panel, Series};
use crate::lie::{Motion, even_times};
use crate::palette::{Dash, REFERENCE};
use crate::robot::{Arm, ENDLESS, Joint, JointCurve, Travel};
use crate::scene::view::{PlotKind, View};

const QUANTITIES: [&str; 3] = ["Position", "Speed", "Acceleration"];

/// Among all joints, the end of one's range is drawn once it is within this share of the range from there.
const NEAR_ITS_END: f64 = 0.15;

/// The rates grow without bound towards the edge of the reach, and would flatten the rest of a plot. So they are left
/// out for this share of the duration beside a stretch that the arm cannot follow.
const BESIDE_A_FAILURE: f64 = 0.02;

/// A line has so many points at even times, and at most about so many where the joints bend.
const EVEN_POINTS: usize = 200;
const MOST_POINTS: usize = 4000;

pub fn describe(model: Res<Model>, mut tabs: ResMut<Tabs>, mut columns: ResMut<Columns>) {
    let Some(arm) = arm_of(&model) else { return };
    let place = tabs.iter().position(|tab| tab.kind == PlotKind::Limits);
    let tab = Tab {
        kind: PlotKind::Joints,
        name: "Joints",
        source: Source::Samples(figure),
        is_offered: |_| true,
    };
    tabs.insert(place.unwrap_or(0), tab);

    let cycle = Column::new(
        "Cycle",
        "The time that the arm takes. Under Fastest, each method has its own",
        |row| {
            cell(row.track, cycle_time, "s", |time| {
                format!("{} s", numbers::significant(time, 4))
            })
        },
    );
    let turning = Column::new(
        "Joint travel",
        "How far the arm's joints turn in all, there and back",
        |row| {
            cell(
                row.track,
                |track| Some(travel(track)?.angular),
                "rad",
                numbers::angle,
            )
        },
    );
    let sliding = Column::new(
        "Slide travel",
        "How far the arm's sliding joints move in all, there and back",
        |row| {
            cell(
                row.track,
                |track| Some(travel(track)?.linear),
                "m",
                numbers::length,
            )
        },
    );
    let has = |slides: bool| arm.joints().iter().any(|joint| joint.slides == slides);
    let own = [
        Some(cycle),
        has(false).then_some(turning),
        has(true).then_some(sliding),
    ];
    columns.splice(..0, own.into_iter().flatten());
}

fn cycle_time(track: &Track) -> Option<f64> {
    let span = track.motion.as_ref()?.span();
    let is_made = joints_of(track)?.failures().is_empty() && track.timing_failure.is_none();
    is_made.then(|| span.end() - span.start())
}

fn travel(track: &Track) -> Option<Travel> {
    joints_of(track)?.travel()
}

fn cell(
    track: &Track,
    value: fn(&Track) -> Option<f64>,
    unit: &str,
    spell: fn(f64) -> String,
) -> Cell {
    match value(track) {
        Some(value) => Cell::number(spell(value), value, unit),
        None => Cell::words("–", f64::INFINITY),
    }
}

/// The joints of one track, under its timing.
struct Samples<'a> {
    track: &'a Track,
    times: Vec<f64>,
    /// For each time and joint, the position and its derivatives. They are NaN where the arm cannot follow.
    jets: Vec<Vec<[f64; 4]>>,
}

impl<'a> Samples<'a> {
    fn of(track: &'a Track) -> Option<Self> {
        let (joints, motion): (&JointCurve, _) = (joints_of(track)?, track.motion.as_ref()?);
        // The timing has bends of its own, which even times catch.
        let every = 2 + joints.telling_times().count() / MOST_POINTS;
        let telling = joints.telling_times().step_by(every);
        let mut times: Vec<_> = even_times(motion.span(), EVEN_POINTS).collect();
        times.extend(telling.map(|time| motion.time_at(time)));
        times.sort_by(f64::total_cmp);
        let margin = BESIDE_A_FAILURE * (motion.span().end() - motion.span().start());
        let is_beside_a_failure = |time: f64| {
            joints.failures().iter().any(|failure| {
                let (start, end) = (motion.time_at(failure.time), motion.time_at(failure.until));
                (start - margin..end + margin).contains(&time)
            })
        };
        let jets_at = |&time: &f64| {
            let mut jets = joints.estimate_under(motion, time);
            for jet in jets.iter_mut().filter(|jet| jet[1].is_nan()) {
                jet[0] = f64::NAN;
            }
            if is_beside_a_failure(time) {
                jets.iter_mut().for_each(|jet| jet[1..].fill(f64::NAN));
            }
            jets
        };
        let jets = times.iter().map(jets_at).collect();
        Some(Self { track, times, jets })
    }

    fn points(&self, joint: usize, order: usize, factor: f64) -> Vec<[f64; 2]> {
        let values = self.jets.iter().map(|jets| jets[joint][order] * factor);
        (self.times.iter().zip(values))
            .map(|(&time, value)| [time, value])
            .collect()
    }

    /// A dashed line at `height` for as long as the motion lasts.
    fn level(&self, name: &str, colour: [u8; 3], height: f64) -> Series {
        let ends = self.times.first().into_iter().chain(self.times.last());
        Series {
            name: name.to_owned(),
            colour,
            points: ends.map(|&time| [time, height]).collect(),
            dash: Dash::GUIDE,
            ..default()
        }
    }
}

/// The lower and the upper limit of a joint's position or of one of its derivatives.
fn limits(joint: &Joint, order: usize) -> Option<[f64; 2]> {
    match order.checked_sub(1) {
        Some(rate) => joint.rate_limits()[rate].map(|limit| [-limit, limit]),
        None => Some([*joint.range.start(), *joint.range.end()])
            .filter(|[low, high]| high - low < ENDLESS),
    }
}

/// All joints of the active method, or one joint of all methods.
fn figure(curves: &Curves, view: &View) -> Figure {
    let Some(arm) = arm_of(&curves.model) else {
        return Figure::default();
    };
    let chosen = view.joint.filter(|&joint| joint < arm.joints().len());
    let shown = curves
        .built()
        .take(if chosen.is_some() { usize::MAX } else { 1 });
    let tracks: Vec<_> = shown.filter_map(Samples::of).collect();
    let Some(first) = tracks.first() else {
        return Figure::default();
    };
    let orders = 0..QUANTITIES.len();
    match chosen {
        Some(joint) => {
            let panels = orders.map(|order| one_joint(arm, &tracks, joint, order));
            let title = format!("The joint {}", arm.joints()[joint].name);
            over_time(curves, title, panels.collect())
        }
        None => {
            let panels = orders.map(|order| all_joints(arm, first, order));
            let title = format!("The arm's joints on {}", first.track.method.label());
            over_time(curves, title, panels.collect())
        }
    }
}

fn one_joint(arm: &Arm, tracks: &[Samples], index: usize, order: usize) -> Panel {
    let (joint, mut series) = (&arm.joints()[index], Vec::new());
    let unit = Unit::of(joint);
    for samples in tracks {
        let points = samples.points(index, order, unit.factor);
        series.push(Series {
            dash: samples.track.dash,
            ..Series::of_method(samples.track.method, &[], points)
        });
    }
    for limit in limits(joint, order).into_iter().flatten() {
        series.push(tracks[0].level("Limit", REFERENCE, limit * unit.factor));
    }
    let quantity = QUANTITIES[order].to_lowercase();
    Panel {
        y_label: format!(
            "J{} {quantity} ({}{})",
            index + 1,
            unit.name,
            PER_TIME[order]
        ),
        series,
        ..default()
    }
}

/// Rates whose limits differ are shown as shares of those.
fn all_joints(arm: &Arm, samples: &Samples, order: usize) -> Panel {
    let joints = arm.joints();
    let is_alike = |joint: &Joint| {
        (joint.slides, limits(joint, order)) == (joints[0].slides, limits(&joints[0], order))
    };
    let all_limited = order > 0 && joints.iter().all(|joint| limits(joint, order).is_some());
    let as_shares = all_limited && !joints.iter().all(is_alike);

    let (mut series, mut common) = (Vec::new(), [0.0; 2]);
    for (index, joint) in joints.iter().enumerate() {
        let (name, colour, own) = (
            format!("J{}", index + 1),
            theme::joint_colour(index),
            limits(joint, order),
        );
        let factor = match own {
            Some([_, limit]) if as_shares => 100.0 / limit,
            _ => Unit::of(joint).factor,
        };
        let points = samples.points(index, order, factor);
        if let Some(ends @ [low, high]) = own.map(|ends| ends.map(|end| end * factor)) {
            common = ends;
            let comes_near = |end: &f64| {
                (points.iter()).any(|[_, value]| (value - end).abs() < NEAR_ITS_END * (high - low))
            };
            let drawn = ends
                .into_iter()
                .filter(|end| !all_limited && (order > 0 || comes_near(end)));
            series.extend(drawn.map(|end| samples.level(&name, colour, end)));
        }
        series.push(Series {
            name,
            colour,
            points,
            ..default()
        });
    }
    if all_limited {
        series.extend(common.map(|limit| samples.level("Limit", REFERENCE, limit)));
    }

    let mut units: Vec<_> = (joints.iter())
        .map(|joint| format!("{}{}", Unit::of(joint).name, PER_TIME[order]))
        .collect();
    units.sort();
    units.dedup();
    let unit = if as_shares {
        "% of limit".to_owned()
    } else {
        units.join(", ")
    };
    Panel {
        y_label: format!("{} ({unit})", QUANTITIES[order]),
        series,
        ..default()
    }
}
