//! The two halves of a twist or a wrench.

use std::ops::Index;

use super::numbers;
pub(crate) use crate::lie::Parts;
use crate::lie::{Group, Twist, Vector};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    Angular,
    Linear,
}

impl Part {
    /// The parts that the twists of `group` have.
    pub fn all_in(group: Group) -> &'static [Self] {
        if group == Group::SO3 {
            &[Self::Angular]
        } else {
            &[Self::Angular, Self::Linear]
        }
    }

    pub fn is_in(self, group: Group) -> bool {
        Self::all_in(group).contains(&self)
    }

    /// The part that a motion's speed and length are measured by.
    pub fn main_in(group: Group) -> Self {
        if Self::Linear.is_in(group) {
            Self::Linear
        } else {
            Self::Angular
        }
    }

    pub fn of(self, twist: &Twist) -> Vector {
        Parts::new(twist.angular, twist.linear)[self]
    }

    /// The same as people read it: angles are in degrees.
    pub fn readable(self, twist: &Twist) -> Vector {
        match self {
            Self::Angular => twist.angular.map(f64::to_degrees),
            Self::Linear => twist.linear,
        }
    }

    /// An angle in radians or a length in metres, with the unit that people read it in.
    pub fn spell(self, size: f64) -> String {
        match self {
            Self::Angular => numbers::angle(size),
            Self::Linear => numbers::length(size),
        }
    }

    /// `twist` with `vector` for this part.
    pub fn replaced(self, twist: Twist, vector: Vector) -> Twist {
        match self {
            Self::Angular => Twist::new(vector, twist.linear),
            Self::Linear => Twist::new(twist.angular, vector),
        }
    }
}

impl<T> Parts<T> {
    pub fn from_fn(value: impl Fn(Part) -> T) -> Self {
        Self::new(value(Part::Angular), value(Part::Linear))
    }
}

impl Parts<f64> {
    /// The largest norm of each part among `twists`, and no less than this.
    pub fn or_largest_of(self, twists: impl IntoIterator<Item = Twist>) -> Self {
        twists.into_iter().fold(self, |most, twist| {
            Self::from_fn(|part| most[part].max(part.of(&twist).norm()))
        })
    }
}

impl<T> Index<Part> for Parts<T> {
    type Output = T;

    fn index(&self, part: Part) -> &T {
        match part {
            Part::Angular => &self.angular,
            Part::Linear => &self.linear,
        }
    }
}
