//! Which limits hold a motion back, and for how long.

use std::ops::Range;

use crate::spline::{Limited, Usage};

/// A limit binds from this share of it, and shares this near to each other are a tie.
const BINDS: f64 = 0.9;
const TIE: f64 = 0.03;

/// Two limits bind together if their shares stay this near to each other.
const THROUGHOUT: f64 = 1e-3;

/// The summary names so many.
const MOST_NAMED: usize = 3;

/// A run of samples in which one limit binds.
pub struct Binding {
    pub samples: Range<usize>,
    /// Its place among the usages.
    pub usage: usize,
    /// It and those that are used as much all the while. Raising only one of them would gain nothing.
    pub tied: Vec<usize>,
}

/// In order of time. Each of `usages` has `count` shares.
pub fn bindings(usages: &[Usage], count: usize) -> Vec<Binding> {
    let (mut found, mut first) = (Vec::new(), 0);
    for run in binding(usages, count).chunk_by(|a, b| a == b) {
        let samples = first..first + run.len();
        first = samples.end;
        let Some(usage) = run[0] else { continue };
        let own = &usages[usage];
        let is_tied = |&index: &usize| {
            let other = &usages[index];
            let miss = |sample: usize| (other.shares[sample] - own.shares[sample]).abs();
            other.order == own.order && samples.clone().all(|sample| miss(sample) <= THROUGHOUT)
        };
        let tied = (0..usages.len()).filter(is_tied).collect();
        found.push(Binding {
            samples,
            usage,
            tied,
        });
    }
    found
}

/// The limits that bind for longest, with their shares of the `count` samples.
pub fn summary(usages: &[Usage], bindings: &[Binding], count: usize) -> Option<String> {
    let mut totals = vec![0; usages.len()];
    for Binding { samples, tied, .. } in bindings {
        tied.iter()
            .for_each(|&index| totals[index] += samples.len());
    }
    let mut ranked = Vec::from_iter((0..usages.len()).filter(|&index| totals[index] > 0));
    ranked.sort_by_key(|&index| std::cmp::Reverse(totals[index]));
    let share = |equals: &[usize]| {
        let percent = 100.0 * totals[equals[0]] as f64 / count as f64;
        format!("{} {percent:.0}%", names(usages, equals))
    };
    let equals = ranked.chunk_by(|&a, &b| totals[a] == totals[b]);
    let shares: Vec<_> = equals.take(MOST_NAMED).map(share).collect();
    (!shares.is_empty()).then(|| format!("Binding for longest: {} of the time", shares.join(", ")))
}

/// Of the usages at these `places`.
pub fn names(usages: &[Usage], places: &[usize]) -> String {
    Vec::from_iter(places.iter().map(|&index| name(&usages[index]))).join(" and ")
}

/// At each of `count` samples, which of `usages` binds. A tie goes to the higher derivative, which is then easing the
/// lower one onto its limit or off it, and else to the one that has bound so far.
fn binding(usages: &[Usage], count: usize) -> Vec<Option<usize>> {
    let mut present: Option<usize> = None;
    let at = |sample: usize| {
        let share = |index: usize| usages[index].shares[sample];
        let highest = (0..usages.len()).map(share).fold(BINDS, f64::max);
        let tied = (0..usages.len()).filter(|&index| share(index) >= highest - TIE);
        present = tied.max_by_key(|&index| (usages[index].order, present == Some(index)));
        present
    };
    (0..count).map(at).collect()
}

pub fn name(&Usage { of, order, .. }: &Usage) -> String {
    let quantity = ["speed", "accel.", "jerk"][order];
    match of {
        Limited::Travel => quantity.to_owned(),
        Limited::Turn => format!("angular {quantity}"),
        Limited::Joint(joint) => format!("J{} {quantity}", joint + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joints_that_bind_together_are_named_together() {
        let usage = |joint, order, shares: [f64; 5]| Usage {
            of: Limited::Joint(joint),
            order,
            shares: shares.to_vec(),
        };
        let usages = [
            usage(0, 0, [0.2, 1.0, 1.0, 1.0, 0.2]),
            usage(3, 1, [1.0, 0.0, 0.0, 0.0, 0.5]),
            usage(4, 0, [0.2, 1.0, 0.9, 0.8, 0.2]),
            usage(5, 0, [0.2, 1.0, 1.0, 1.0, 0.2]),
        ];
        assert_eq!(
            summary(&usages, &bindings(&usages, 5), 5).unwrap(),
            "Binding for longest: J1 speed and J6 speed 60%, J4 accel. 20% of the time"
        );
    }
}
