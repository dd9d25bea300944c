//! Evaluates a curve's formulas on one sample, or on as many at once as the processor's vectors hold.

use fearless_simd::Level;

use crate::lie::lanes::{InLanes, Lanes, MAX_LANES, Screw};
use crate::lie::real::{Dual, Quaternion, Triple};
use crate::lie::{Group, Jet, Pose, Twist, Vector};

/// The formulas of one kind of curve.
pub(super) trait Kernel {
    /// The pose with `N` terms of its twist jet, in each lane. It must be inlined: see [`InLanes`].
    fn evaluate<L: Lanes, R: Screw<L>, const N: usize>(&self, at: &LanePositions<L>) -> Jets<L, N>;
}

/// A value and its derivatives.
pub(super) type RawJet<T, R, const N: usize> = (T, [Triple<R>; N]);

/// Where on the curve each lane is.
pub(super) struct LanePositions<L> {
    segments: [usize; MAX_LANES],
    in_one_segment: bool,
    /// From 0 to 1 along the segment.
    pub tau: L,
    /// dτ/dt.
    pub rate: L,
    /// Whether the group has positions. They are `flat` if it has, and they are not coupled with the rotations.
    has_positions: bool,
}

impl<L: Lanes> LanePositions<L> {
    /// The lanes' `times`, each clamped to its segment.
    #[inline(always)]
    fn new(
        group: Group,
        knots: &[f64],
        segments: [usize; MAX_LANES],
        in_one_segment: bool,
        times: L,
    ) -> Self {
        let mut at = Self {
            segments,
            in_one_segment,
            tau: times,
            rate: times,
            has_positions: group != Group::SO3,
        };
        let [start, end] = at.numbers(|segment| [knots[segment], knots[segment + 1]]);
        (at.tau, at.rate) = (
            (times - start).share_of(end - start),
            (end - start).reciprocal(),
        );
        at
    }

    /// Whether there are positions that the rotation formulas on `R` leave out.
    #[inline(always)]
    pub fn has_flat_part<R: Screw<L>>(&self) -> bool {
        !R::COUPLED && self.has_positions
    }

    #[inline(always)]
    pub fn zero(&self) -> Triple<L> {
        Triple::splat(self.tau.constant(0.0))
    }

    /// Some numbers of each lane's segment.
    #[inline(always)]
    #[allow(
        clippy::needless_range_loop,
        reason = "an iterator's closure might not be inlined"
    )]
    pub fn numbers<const K: usize>(&self, of_segment: impl Fn(usize) -> [f64; K]) -> [L; K] {
        let mut numbers = [self.tau; K];
        if L::COUNT == 1 || self.in_one_segment {
            let row = of_segment(self.segments[0]);
            for k in 0..K {
                numbers[k] = self.tau.constant(row[k]);
            }
        } else {
            let mut columns = [[0.0; MAX_LANES]; K];
            for lane in 0..L::COUNT {
                let row = of_segment(self.segments[lane]);
                for k in 0..K {
                    columns[k][lane] = row[k];
                }
            }
            for k in 0..K {
                numbers[k] = self.tau.load(&columns[k]);
            }
        }
        numbers
    }

    /// A vector of each lane's segment.
    #[inline(always)]
    pub fn vector<'a>(&self, of_segment: impl Fn(usize) -> &'a Vector) -> Triple<L> {
        let [x, y, z] = self.numbers(|segment| of_segment(segment).data.0[0]);
        Triple(x, y, z)
    }

    /// A pose of each lane's segment, at the origin in a group without positions.
    #[inline(always)]
    pub fn pose<'a>(&self, of_segment: impl Fn(usize) -> &'a Pose) -> (Quaternion<L>, Triple<L>) {
        let [x, y, z, scalar] =
            self.numbers(|segment| of_segment(segment).rotation.coords.data.0[0]);
        let position = if self.has_positions {
            self.vector(|segment| &of_segment(segment).translation.vector)
        } else {
            self.zero()
        };
        (
            Quaternion {
                scalar,
                vector: Triple(x, y, z),
            },
            position,
        )
    }
}

/// A pose jet in each lane.
pub(super) struct Jets<L, const N: usize> {
    rotation: Quaternion<L>,
    pub position: Triple<L>,
    angular: [Triple<L>; N],
    linear: [Triple<L>; N],
}

impl<L: Lanes, const N: usize> Jets<L, N> {
    /// From what the rotation formulas gave.
    #[inline(always)]
    #[allow(
        clippy::needless_range_loop,
        reason = "an iterator's closure might not be inlined"
    )]
    pub fn new<R: Screw<L>>((quaternion, twists): RawJet<Quaternion<R>, R, N>) -> Self {
        let (rotation, position) = R::split_pose(quaternion);
        let mut jets = Self {
            rotation,
            position,
            angular: [position; N],
            linear: [position; N],
        };
        for k in 0..N {
            (jets.angular[k], jets.linear[k]) = R::split_triple(twists[k]);
        }
        jets
    }

    #[inline(always)]
    pub fn set_flat_part(&mut self, flat: RawJet<Triple<L>, L, N>) {
        (self.position, self.linear) = flat;
    }

    /// `base · self`.
    #[inline(always)]
    pub fn based_on<R: Screw<L>>(self, (rotation, position): (Quaternion<L>, Triple<L>)) -> Self {
        let offset = if R::COUPLED {
            rotation.turn(self.position)
        } else {
            self.position
        };
        Self {
            rotation: rotation.times(self.rotation),
            position: position + offset,
            ..self
        }
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> Jet<Pose, N> {
        let Quaternion { scalar, vector } = &self.rotation;
        let rotation = Quaternion {
            scalar: scalar.lane(lane),
            vector: vector.lane(lane),
        };
        let mut jet = Jet::constant(Pose::from_parts(
            Vector::from(self.position.lane(lane)).into(),
            rotation.into(),
        ));
        for k in 0..N {
            jet.derivatives[k] = Twist::new(self.angular[k].lane(lane), self.linear[k].lane(lane));
        }
        jet
    }
}

/// The segment that holds `time`. There must be a knot.
#[inline]
pub(super) fn segment_at(knots: &[f64], time: f64) -> usize {
    let inner_knots = knots.get(1..knots.len() - 1).unwrap_or_default();
    inner_knots.partition_point(|&knot| knot <= time)
}

/// [`segment_at`], quicker if it is the segment `earlier` or the next.
#[inline(always)]
fn segment_after(knots: &[f64], time: f64, earlier: usize) -> usize {
    match knots[earlier..] {
        [start, end, ..] if (start..end).contains(&time) => earlier,
        [_, start, end, ..] if (start..end).contains(&time) => earlier + 1,
        _ => segment_at(knots, time),
    }
}

/// A kernel with its curve's group and knots, of which there are at least two.
pub(super) struct Evaluator<'a, K> {
    pub kernel: &'a K,
    pub group: Group,
    pub knots: &'a [f64],
}

impl<K: Kernel> Evaluator<'_, K> {
    /// The jet at `time`, clamped to `segment`.
    pub fn jet<const N: usize>(&self, segment: usize, time: f64) -> Jet<Pose, N> {
        let at = LanePositions::new(self.group, self.knots, [segment; MAX_LANES], true, time);
        match self.group {
            Group::SE3 => self.kernel.evaluate::<f64, Dual<f64>, N>(&at).lane(0),
            _ => self.kernel.evaluate::<f64, f64, N>(&at).lane(0),
        }
    }

    /// Fills `samples`, which are as many as `times`, with the instructions of `level`.
    pub fn sample_into<const N: usize>(
        &self,
        level: Level,
        times: &[f64],
        samples: &mut [impl From<Jet<Pose, N>>],
    ) {
        Batch::<_, _, N> {
            evaluator: self,
            times,
            samples,
        }
        .run(level);
    }
}

struct Batch<'a, K, S, const N: usize> {
    evaluator: &'a Evaluator<'a, K>,
    times: &'a [f64],
    samples: &'a mut [S],
}

impl<K: Kernel, S: From<Jet<Pose, N>>, const N: usize> InLanes for Batch<'_, K, S, N> {
    type Output = ();

    #[inline(always)]
    fn in_lanes<L: Lanes>(self, zero: L) {
        match self.evaluator.group {
            Group::SE3 => self.fill::<L, Dual<L>>(zero),
            _ => self.fill::<L, L>(zero),
        }
    }
}

impl<K: Kernel, S: From<Jet<Pose, N>>, const N: usize> Batch<'_, K, S, N> {
    #[inline(always)]
    fn fill<L: Lanes, R: Screw<L>>(self, zero: L) {
        let Self {
            evaluator:
                &Evaluator {
                    kernel,
                    group,
                    knots,
                },
            times,
            samples,
        } = self;
        let mut segment = 0;
        for (times, samples) in times.chunks(L::COUNT).zip(samples.chunks_mut(L::COUNT)) {
            let mut padded = [times[times.len() - 1]; MAX_LANES];
            let times = if times.len() == L::COUNT {
                times
            } else {
                padded[..times.len()].copy_from_slice(times);
                &padded[..L::COUNT]
            };
            let lanes = zero.load(times);
            let in_one_segment = lanes.all_within(knots[segment], knots[segment + 1]);
            let mut segments = [segment; MAX_LANES];
            if !in_one_segment {
                for lane in 0..L::COUNT {
                    segment = segment_after(knots, times[lane], segment);
                    segments[lane] = segment;
                }
            }
            let jets = kernel.evaluate::<L, R, N>(&LanePositions::new(
                group,
                knots,
                segments,
                in_one_segment,
                lanes,
            ));
            for (lane, sample) in samples.iter_mut().enumerate() {
                *sample = jets.lane(lane).into();
            }
        }
    }
}
