//! A number that goes smoothly through given values, and never beyond them.

/// A piecewise cubic with a continuous slope, which is monotone from each value to the next.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Monotone(Vec<Knot>);

#[derive(Clone, Copy, Debug, PartialEq)]
struct Knot {
    time: f64,
    value: f64,
    slope: f64,
}

/// The straight line from one knot to the next.
#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub duration: f64,
    pub slope: f64,
}

impl Monotone {
    /// Through one value for each of some increasing times, of which there is at least one. With a `period` the first
    /// value returns, with its slope.
    pub fn through(times: &[f64], values: &[f64], period: Option<f64>) -> Self {
        let knot = |time: f64, value: f64| Knot {
            time,
            value,
            slope: 0.0,
        };
        let given = times.iter().zip(values);
        let mut knots: Vec<_> = given.map(|(&time, &value)| knot(time, value)).collect();
        knots.extend(period.map(|period| knot(times[0] + period, values[0])));
        let chord = |[from, to]: &[Knot; 2]| Chord {
            duration: to.time - from.time,
            slope: (to.value - from.value) / (to.time - from.time),
        };
        let chords: Vec<_> = knots.array_windows().map(chord).collect();
        if let (Some(&first), Some(&last)) = (chords.first(), chords.last()) {
            let (before_all, after_all) = match period {
                Some(_) => (last, first),
                None => (first, last),
            };
            for (index, knot) in knots.iter_mut().enumerate() {
                let before = index.checked_sub(1).map_or(before_all, |at| chords[at]);
                knot.slope = slope_between(before, chords.get(index).copied().unwrap_or(after_all));
            }
        }
        Self(knots)
    }

    /// Before the first time and after the last, the value holds.
    pub fn at(&self, time: f64) -> f64 {
        let passed = self.0.partition_point(|knot| knot.time <= time);
        let from = self.0[passed.saturating_sub(1)];
        let Some(to) = self.0.get(passed).filter(|_| passed > 0) else {
            return from.value;
        };
        let duration = to.time - from.time;
        let (share, rise) = ((time - from.time) / duration, to.value - from.value);
        let tangents = (1.0 - share) * from.slope - share * to.slope;
        let value = from.value
            + rise * share * share * (3.0 - 2.0 * share)
            + duration * share * (1.0 - share) * tangents;
        // Round-off must not overshoot either.
        let (low, high) = (from.value.min(to.value), from.value.max(to.value));
        if value.is_nan() {
            value
        } else {
            value.clamp(low, high)
        }
    }

    /// The value, if it never changes.
    pub fn constant(&self) -> Option<f64> {
        let first = self.0[0].value;
        self.0
            .iter()
            .all(|knot| knot.value == first)
            .then_some(first)
    }
}

/// Fritsch and Butland's weighted harmonic mean, which is zero at a peak.
pub(super) fn slope_between(before: Chord, after: Chord) -> f64 {
    if before.slope * after.slope <= 0.0 {
        return 0.0;
    }
    let early = before.duration + 2.0 * after.duration;
    let late = 2.0 * before.duration + after.duration;
    (early + late) / (early / before.slope + late / after.slope)
}
