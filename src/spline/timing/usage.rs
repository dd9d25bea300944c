//! How much of each limit a motion uses.

use super::course::Course;
use super::limits::Limits;
use super::load::Loads;
use super::retimed::Retimed;

/// What a limit is put on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Limited {
    Travel,
    Turn,
    Joint(usize),
}

/// One limit along a motion.
pub(crate) struct Usage {
    pub of: Limited,
    /// 0 for a speed, 1 for an acceleration, 2 for a jerk.
    pub order: usize,
    /// The share of the limit at each time. It is zero where the limit does not hold.
    pub shares: Vec<f64>,
}

impl Retimed {
    /// Those of `limits`, of the keys' speed limits and of the joints' limits that the motion uses at any of `times`.
    pub(crate) fn usages(&self, limits: Limits, times: &[f64]) -> Vec<Usage> {
        let course = self.course(limits);
        let joints =
            (0..course.joints.map_or(0, |joints| joints.limits().len())).map(Limited::Joint);
        let limited = [Limited::Travel, Limited::Turn].into_iter().chain(joints);
        let mut usages: Vec<_> = limited
            .flat_map(|of| {
                [0, 1, 2].map(|order| Usage {
                    of,
                    order,
                    shares: Vec::new(),
                })
            })
            .collect();
        let mut loads = Vec::new();
        for &time in times {
            course.loads_at(self.path_time(time), &mut loads);
            let rates = self.path_rates(time);
            let shares = loads.iter().flat_map(|load| load.shares(rates));
            usages
                .iter_mut()
                .zip(shares)
                .for_each(|(usage, share)| usage.shares.push(share));
        }
        usages.retain(|usage| usage.shares.iter().any(|&share| share > 0.0));
        usages
    }

    /// The limit on the body's speed at `time`: that of `limits`, or a lower one of the key before.
    pub(crate) fn speed_limit_at(&self, limits: Limits, time: f64) -> Option<f64> {
        self.course(limits).limits_at(self.path_time(time)).speed
    }

    fn course(&self, limits: Limits) -> Course<'_> {
        Course::new(self.path(), limits, self.joints().map(|joints| &**joints))
    }
}
