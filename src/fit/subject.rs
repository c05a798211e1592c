//! A join as a function of a fit's unknowns.

use std::array::from_fn;

use kurbo::Vec2;

use super::freedom::{Drive, Freedom};
use super::system::Equations;
use crate::geometry::{Arm, Meeting};
use crate::outline::{ContourPoint, Form, Segment};

/// A join has its node and two points on each side, or fewer.
const MAX_LEVERS: usize = 5;

/// A free point, and how much the tangent and the bend of each arm follow it.
#[derive(Clone, Copy, Default)]
struct Lever {
    point: usize,
    drive: Drive,
    shares: [f64; 4],
}

pub(super) struct Subject {
    meeting: Meeting,
    levers: [Lever; MAX_LEVERS],
    count: usize,
}

impl Subject {
    /// The join between two segments.
    pub fn join(
        [before, after]: &[Segment; 2],
        points: &[ContourPoint],
        freedom: &Freedom,
    ) -> Self {
        let mut subject = Self::still(before.meeting(after, points));
        for (point, &[a, b, c, d]) in before.stencil() {
            let (tangent, bend) =
                if before.form == Form::Line { (d - a, 0.0) } else { (d - c, b - c) };
            subject.add(point, [tangent, bend, 0.0, 0.0], freedom);
        }
        for (point, &[a, b, c, d]) in after.stencil() {
            let (tangent, bend) =
                if after.form == Form::Line { (d - a, 0.0) } else { (b - a, c - b) };
            subject.add(point, [0.0, 0.0, tangent, bend], freedom);
        }
        subject
    }

    /// No real join: its two arms have the tangents and the curvatures of `segment` at two `places`.
    pub fn within(
        segment: &Segment,
        places: [f64; 2],
        points: &[ContourPoint],
        freedom: &Freedom,
    ) -> Self {
        let (mut subject, mut vectors) = (
            Self::still(Meeting { before: Arm::default(), after: Arm::default() }),
            [Vec2::ZERO; 4],
        );
        for (point, &[a, b, c, d]) in segment.stencil() {
            // A third of the first derivative, and a sixth of the second.
            let [before, after] = places.map(|t| {
                let [early, late] =
                    [(b - a) * (1.0 - t) + (c - b) * t, (c - b) * (1.0 - t) + (d - c) * t];
                [early * (1.0 - t) + late * t, late - early]
            });
            let (shares, at) = (
                [before[0], before[1], after[0], after[1]],
                points[point].at - points[segment.start.0].at,
            );
            vectors = from_fn(|vector| vectors[vector] + at * shares[vector]);
            subject.add(point, shares, freedom);
        }
        let [before, after] =
            [0, 2].map(|first| Arm { tangent: vectors[first], bend: vectors[first + 1] });
        Self { meeting: Meeting { before, after }, ..subject }
    }

    /// No real join: its first tangent is the movement of the node where `segment` starts.
    pub fn movement(segment: &Segment, freedom: &Freedom) -> Self {
        let mut subject = Self::still(Meeting { before: Arm::default(), after: Arm::default() });
        segment
            .stencil()
            .for_each(|(point, &[a, ..])| subject.add(point, [a, 0.0, 0.0, 0.0], freedom));
        subject
    }

    fn still(meeting: Meeting) -> Self {
        Self { meeting, levers: Default::default(), count: 0 }
    }

    #[inline(always)]
    fn add(&mut self, point: usize, shares: [f64; 4], freedom: &Freedom) {
        let Some(drive) = freedom.drive(point).filter(|_| shares != [0.0; 4]) else { return };
        if let Some(same) = self.levers[..self.count].iter_mut().rfind(|lever| lever.point == point)
        {
            same.shares = from_fn(|vector| same.shares[vector] + shares[vector]);
        } else if let Some(next) = self.levers.get_mut(self.count) {
            *next = Lever { point, drive, shares };
            self.count += 1;
        }
    }

    /// The join as it is.
    pub fn meeting(&self) -> Meeting {
        self.meeting
    }

    fn levers(&self) -> &[Lever] {
        &self.levers[..self.count]
    }

    /// The last unknown that changes its tangents, and the last that changes it at all.
    pub fn last_unknowns(&self) -> [Option<usize>; 2] {
        let last = |lever: &Lever| lever.drive.unknowns[0].max(lever.drive.unknowns[1]);
        let turns = |lever: &&Lever| lever.shares[0] != 0.0 || lever.shares[2] != 0.0;
        [self.levers().iter().filter(turns).map(last).max(), self.levers().iter().map(last).max()]
    }

    /// The join, if the unknowns have these `values`.
    #[inline]
    pub fn moved<T: Copy + Into<f64>>(&self, values: &[T]) -> Meeting {
        let Meeting { mut before, mut after } = self.meeting;
        for Lever { drive, shares, .. } in self.levers() {
            let by = drive.movement(values);
            before.tangent += by * shares[0];
            before.bend += by * shares[1];
            after.tangent += by * shares[2];
            after.bend += by * shares[3];
        }
        Meeting { before, after }
    }

    /// Makes `equation` the change in a measure that has this `gradient`. Returns [`Self::change`].
    #[inline]
    pub fn write(&self, gradient: [Vec2; 4], meeting: Meeting, equation: &mut Equations<1>) -> f64 {
        let [a, b, c, d] = gradient;
        for Lever { drive, shares, .. } in self.levers() {
            let slope = a * shares[0] + b * shares[1] + c * shares[2] + d * shares[3];
            if slope != Vec2::ZERO {
                equation.add(drive.unknowns[0], [slope.x * drive.signs.x]);
                equation.add(drive.unknowns[1], [slope.y * drive.signs.y]);
            }
        }
        self.change(gradient, meeting)
    }

    /// The change that `gradient` puts down to the way from the join as it is to `meeting`.
    #[inline]
    pub fn change(&self, [a, b, c, d]: [Vec2; 4], meeting: Meeting) -> f64 {
        let (was, now) = (self.meeting, meeting);
        a.dot(now.before.tangent - was.before.tangent)
            + b.dot(now.before.bend - was.before.bend)
            + c.dot(now.after.tangent - was.after.tangent)
            + d.dot(now.after.bend - was.after.bend)
    }
}
