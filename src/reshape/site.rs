//! One place of a contour, with the proposals that would repair it.

use std::ops::Range;

use kurbo::{ParamCurveNearest, Point, Rect};

use super::Hindrance;
use super::contour::FamilyContour;
use super::step::Proposal;
use crate::geometry::{apart, bounds};

pub(super) struct Site<'a> {
    pub contour: &'a FamilyContour<'a>,
    /// The segments that it may change. In a closed contour they may go on past the last.
    segments: Range<usize>,
    /// The best that has not been refused.
    pub proposal: Option<Proposal>,
    rest: Box<dyn Iterator<Item = Proposal> + 'a>,
    pub refusals: usize,
    /// What stood against its best proposal.
    pub hindrance: Option<Hindrance>,
}

impl<'a> Site<'a> {
    pub fn new(
        contour: &'a FamilyContour<'a>,
        segments: Range<usize>,
        proposals: impl IntoIterator<Item = Proposal> + 'a,
    ) -> Self {
        let mut rest = Box::new(proposals.into_iter());
        Self { contour, segments, proposal: rest.next(), rest, refusals: 0, hindrance: None }
    }

    /// For `segments`, and the one on each side of them.
    pub fn around(
        contour: &'a FamilyContour<'a>,
        segments: Range<usize>,
        proposals: impl IntoIterator<Item = Proposal> + 'a,
    ) -> Self {
        let list = contour.structure();
        let first = list.before(segments.start).unwrap_or(0);
        let count = segments.len() + 1 + usize::from(first != segments.start);
        let end = if list.is_closed { first + count } else { (first + count).min(list.segments()) };
        Self::new(contour, first..end, proposals)
    }

    /// Goes on to the next proposal that is another.
    pub fn refuse(&mut self, hindrance: Hindrance) {
        let refused = self.proposal.take();
        self.proposal = self.rest.find(|next| Some(next) != refused.as_ref());
        self.refusals += 1;
        self.hindrance.get_or_insert(hindrance);
    }

    pub fn ordinals(&self) -> impl Iterator<Item = usize> + use<> {
        let total = self.contour.structure().nodes.len();
        self.segments.clone().map(move |segment| segment % total)
    }

    /// From `at` to its old segments in `master`, or `most` if that is less.
    pub fn distance(&self, master: usize, at: Point, most: f64) -> f64 {
        self.ordinals().fold(most, |least, segment| {
            let curve = self.contour.masters[master].curve(segment);
            match apart(bounds(&curve), Rect::from_points(at, at)) < least {
                true => least.min(curve.nearest(at, 0.01).distance_sq.sqrt()),
                false => least,
            }
        })
    }
}
