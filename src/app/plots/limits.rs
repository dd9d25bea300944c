//! The Limits plot: which limit binds where, or each quantity against its limit.

use super::binding::{Binding, bindings, name, names, summary};
use super::figures::{guide, line, over_time};
use super::statistics::Timed;
use crate::app::curves::{Curves, Track};
use crate::app::part::Part;
use crate::app::theme;
use crate::export::plot::{Figure, Panel, Series, Zone};
use crate::lie::{Motion, Sample, Twist, TwistAxes, even_times};
use crate::palette::REFERENCE;
use crate::scene::Scene;
use crate::scene::view::{LimitsPlot, View};
use crate::spline::{Limited, Limits, Retimed, Timing};

/// A limit counts as broken from this share of it.
const BREACH: f64 = 1.01;
const BREACH_COLOUR: [u8; 3] = [0xff, 0x40, 0x40];

/// The samples of the shares for each key, and the fewest and the most of them.
const SAMPLES_PER_KEY: usize = 50;
const FEWEST_SAMPLES: usize = 500;
const MOST_SAMPLES: usize = 3000;

/// So many limits get a line of their own: those that bind for longest, and then those most used. Red is left to breaches.
const COLOURS: [[u8; 3]; 6] = [
    [0x56, 0xb4, 0xe9],
    [0xe6, 0x9f, 0x00],
    [0xd9, 0x87, 0xc2],
    [0x2f, 0xc4, 0x96],
    [0xf0, 0xe4, 0x42],
    [0x9d, 0x8c, 0xff],
];

/// The limits of the fastest timing, or those that another timing is held against.
pub fn limits_of(scene: &Scene, view: &View) -> Limits {
    if let Timing::Fastest(limits) = scene.timing {
        limits
    } else {
        view.limits
    }
}

pub fn figure(curves: &Curves, view: &View) -> Figure {
    let retimed = curves
        .track(0)
        .filter(|track| track.timing_failure.is_none() && view.limits_plot == LimitsPlot::Overview);
    let shares = match (curves.model.scene().timing, retimed) {
        (Timing::Fastest(limits), Some(track)) => shares(curves, track, limits),
        _ => None,
    };
    shares.unwrap_or_else(|| quantities(curves, view))
}

/// How much of each limit `track` uses, and the zones in which each binds. `None` if it uses none.
fn shares(curves: &Curves, track: &Track, limits: Limits) -> Option<Figure> {
    let motion = track.motion.as_ref()?;
    let count = (SAMPLES_PER_KEY * curves.keys.len()).clamp(FEWEST_SAMPLES, MOST_SAMPLES);
    let times: Vec<f64> = even_times(motion.span(), count).collect();
    let usages = Some(motion.usages(limits, &times)).filter(|usages| !usages.is_empty())?;
    let bindings = bindings(&usages, count);

    let mut ranked: Vec<usize> = (0..usages.len()).collect();
    let rank = |&index: &usize| {
        let own = bindings.iter().filter(|binding| binding.usage == index);
        let peak = usages[index].shares.iter().copied().fold(0.0, f64::max);
        (
            own.map(|binding| binding.samples.len()).sum::<usize>(),
            (100.0 * peak) as usize,
        )
    };
    ranked.sort_by_cached_key(|index| std::cmp::Reverse(rank(index)));
    let (own_lines, others) = ranked.split_at_mut(COLOURS.len().min(usages.len()));
    own_lines.sort_unstable();
    let has_joints = usages
        .iter()
        .any(|usage| matches!(usage.of, Limited::Joint(_)));
    let colour = |index: usize| match (own_lines.binary_search(&index), &usages[index]) {
        (Err(_), _) => REFERENCE,
        (Ok(place), usage) if has_joints => {
            let lower = own_lines[..place]
                .iter()
                .filter(|&&other| usages[other].of == usage.of);
            colour_beside_joints(usage.of, lower.count())
        }
        (Ok(_), usage) => COLOURS[2 * usage.order + usize::from(usage.of == Limited::Turn)],
    };
    let highest_of = |indices: &[usize]| {
        let share = |sample: usize| {
            indices
                .iter()
                .map(|&index| usages[index].shares[sample])
                .fold(0.0, f64::max)
        };
        (0..count)
            .map(|sample| [times[sample], 100.0 * share(sample)])
            .collect()
    };
    let own_line = |&index: &usize| Series {
        name: name(&usages[index]),
        colour: colour(index),
        points: highest_of(&[index]),
        ..Series::default()
    };
    let mut series: Vec<Series> = own_lines.iter().map(own_line).collect();
    series.extend((!others.is_empty()).then(|| Series {
        name: "others".to_owned(),
        colour: REFERENCE,
        points: highest_of(others),
        ..Series::default()
    }));
    // A timing that lags was not made for this curve, and its breaches are about to go.
    let judged = series.iter().filter(|_| !track.timing_lags);
    let breaches: Vec<_> = judged
        .flat_map(|line| over_the_limit(&line.points, |_| Some(100.0)))
        .collect();
    mark_limit(
        &mut series,
        vec![[times[0], 100.0], [times[count - 1], 100.0]],
        breaches,
    );

    let zone = |binding: &Binding| Zone {
        span: times[binding.samples.start]..times[binding.samples.end.min(count - 1)],
        name: names(&usages, &binding.tied),
        colour: colour(binding.usage),
    };
    let panel = Panel {
        y_label: "Share of each limit (%), and below it the one that binds".to_owned(),
        series,
        zones: bindings.iter().map(zone).collect(),
        verdict: summary(&usages, &bindings, count),
        ..Panel::default()
    };
    Some(over_time(
        curves,
        format!("The limits that bind {}", track.method.label()),
        vec![panel],
    ))
}

/// A joint keeps its colour of the other plots, and the tool is white. It is darker for each of its `lower`
/// derivatives that has a line too.
fn colour_beside_joints(of: Limited, lower: usize) -> [u8; 3] {
    const SHADES: [f32; 3] = [1.0, 0.78, 0.6];
    let colour = match of {
        Limited::Joint(joint) => theme::joint_colour(joint),
        Limited::Travel => [0xff, 0xff, 0xff],
        Limited::Turn => [0xff, 0xd8, 0xe4],
    };
    colour.map(|channel| (f32::from(channel) * SHADES[lower]) as u8)
}

/// A quantity of the body that can have a limit.
struct Quantity {
    label: &'static str,
    part: Part,
    /// 0 for a speed, 1 for an acceleration, 2 for a jerk.
    order: usize,
    limit: Option<f64>,
}

/// A panel for each quantity that the view asks for, with every method's line.
fn quantities(curves: &Curves, view: &View) -> Figure {
    let scene = curves.model.scene();
    let (group, limits) = (scene.group, limits_of(scene, view));
    let motions: Vec<_> = curves
        .built()
        .filter_map(|track| {
            Some((
                track,
                track.motion.as_ref()?,
                Timed::of(track, scene.timing),
            ))
        })
        .collect();
    let quantity = |label, part, order, limit| Quantity {
        label,
        part,
        order,
        limit,
    };
    let quantities = [
        quantity("Speed (m/s)", Part::Linear, 0, limits.speed),
        quantity("Acceleration (m/s²)", Part::Linear, 1, limits.acceleration),
        quantity("Jerk (m/s³)", Part::Linear, 2, limits.jerk),
        quantity(
            "Angular speed (°/s)",
            Part::Angular,
            0,
            limits.angular_speed,
        ),
        quantity(
            "Angular acceleration (°/s²)",
            Part::Angular,
            1,
            limits.angular_acceleration,
        ),
        quantity("Angular jerk (°/s³)", Part::Angular, 2, limits.angular_jerk),
    ];
    let panel = |Quantity {
                     label,
                     part,
                     order,
                     limit,
                 }| {
        let limit_at = |motion: &Retimed, time: f64| match (part, order, scene.timing) {
            (Part::Linear, 0, Timing::Fastest(_)) => motion.speed_limit_at(limits, time),
            (Part::Linear, ..) => limit,
            (Part::Angular, ..) => limit.map(f64::to_degrees),
        };
        let (mut series, mut breaches, mut limit_line) = (Vec::new(), Vec::new(), Vec::new());
        for (track, motion, Timed { times, samples }) in &motions {
            let twists: Vec<Twist> = if order == 2 {
                let in_the_world = |jet| TwistAxes::World.express(group, jet)[order];
                motion
                    .jets_with_jerk(times)
                    .iter()
                    .map(in_the_world)
                    .collect()
            } else {
                let in_the_world = |&sample: &Sample| group.world_motion(&sample.into())[order];
                samples.iter().map(in_the_world).collect()
            };
            let point = |(&time, twist)| [time, part.readable(twist).norm()];
            let own = line(track, times.iter().zip(&twists).map(point));
            if !track.timing_lags {
                breaches.extend(over_the_limit(&own.points, |time| limit_at(motion, time)));
            }
            series.push(own);
            // The active method's, and after its end that of any slower one.
            let drawn = limit_line
                .last()
                .map_or(f64::MIN, |&[time, _]: &[f64; 2]| time);
            let later = times.iter().filter(|&&time| time > drawn);
            limit_line
                .extend(later.map(|&time| [time, limit_at(motion, time).unwrap_or(f64::NAN)]));
        }
        if limit_line.iter().any(|[_, limit]| limit.is_finite()) {
            mark_limit(&mut series, limit_line, breaches);
        }
        Panel {
            y_label: label.to_owned(),
            series,
            ..Panel::default()
        }
    };
    let is_shown = |&Quantity { part, order, .. }: &Quantity| match view.limits_plot {
        LimitsPlot::Overview => part.is_in(group) && order < 2,
        LimitsPlot::Linear if Part::Linear.is_in(group) => part == Part::Linear,
        LimitsPlot::Linear | LimitsPlot::Angular => part == Part::Angular,
    };
    let panels = quantities.into_iter().filter(is_shown).map(panel).collect();
    over_time(
        curves,
        "True speeds and accelerations of the body".to_owned(),
        panels,
    )
}

/// `points`, with gaps wherever they keep the limit at their time, and one after them.
fn over_the_limit(
    points: &[[f64; 2]],
    limit_at: impl Fn(f64) -> Option<f64>,
) -> impl Iterator<Item = [f64; 2]> {
    let over = move |&[time, value]: &[f64; 2]| {
        let breaks = limit_at(time).is_some_and(|limit| value > BREACH * limit);
        [time, if breaks { value } else { f64::NAN }]
    };
    points.iter().map(over).chain([[f64::NAN; 2]])
}

/// Adds the limit's line, and over it any `breaches`.
fn mark_limit(series: &mut Vec<Series>, limit: Vec<[f64; 2]>, breaches: Vec<[f64; 2]>) {
    series.push(guide("Limit", limit));
    if breaches.iter().any(|[_, value]| value.is_finite()) {
        series.push(Series {
            name: "Over the limit".to_owned(),
            colour: BREACH_COLOUR,
            points: breaches,
            ..Series::default()
        });
    }
}
