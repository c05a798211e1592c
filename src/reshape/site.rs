//! One place of a contour, with the proposals that would repair it.

use std::cell::RefCell;
use std::iter::Peekable;
use std::ops::Range;

use kurbo::Point;

use super::Hindrance;
use super::contour::FamilyContour;
use super::operation::Proposal;
use crate::geometry::distance_to;
use crate::guard::Harm;

pub(super) struct Site<'a> {
    pub contour: &'a FamilyContour<'a>,
    /// The segments that it may change. In a closed contour they may go on past the last.
    segments: Range<usize>,
    /// The best that has not been refused.
    pub proposal: Option<Proposal>,
    rest: RefCell<Peekable<Box<dyn Iterator<Item = Proposal> + 'a>>>,
    pub refusals: usize,
    /// What stood against its best proposal.
    pub hindrance: Option<Hindrance>,
    /// A proposal whose only fault is a bump, kept while others are tried.
    bumpy: Option<Proposal>,
    /// Whether none of those was better, so that the bump is let through.
    pub is_fairest: bool,
}

impl<'a> Site<'a> {
    pub fn new(
        contour: &'a FamilyContour<'a>,
        segments: Range<usize>,
        proposals: impl IntoIterator<Item = Proposal> + 'a,
    ) -> Self {
        let mut rest: Box<dyn Iterator<Item = Proposal>> = Box::new(proposals.into_iter());
        let (proposal, rest) = (rest.next(), RefCell::new(rest.peekable()));
        Self {
            contour,
            segments,
            proposal,
            rest,
            refusals: 0,
            hindrance: None,
            bumpy: None,
            is_fairest: false,
        }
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

    /// For a finding at `node` that only the designer can repair.
    pub fn guess(contour: &'a FamilyContour<'a>, node: usize) -> Self {
        Self { hindrance: Some(Hindrance::Guess), ..Self::new(contour, node..node + 1, None) }
    }

    pub fn changes(&self, master: usize) -> bool {
        self.proposal.as_ref().is_some_and(|proposal| !proposal[master].is_empty())
    }

    /// Whether a proposal follows that is not the same.
    pub fn has_another(&self) -> bool {
        let mut rest = self.rest.borrow_mut();
        while rest.next_if(|next| Some(next) == self.proposal.as_ref()).is_some() {}
        rest.peek().is_some()
    }

    pub fn refuse(&mut self, hindrance: Hindrance) {
        self.proposal = self.has_another().then(|| self.rest.get_mut().next()).flatten();
        self.refusals += 1;
        self.hindrance.get_or_insert(hindrance);
    }

    /// Goes on to a proposal that may have no bump or, if all have one, back to the first that had one.
    pub fn look_for_fairer(&mut self) {
        if self.has_another() {
            self.bumpy = self.bumpy.take().or(self.proposal.clone());
            self.refuse(Hindrance::Harm(Harm::Bump));
        } else {
            (self.proposal, self.is_fairest) = (self.bumpy.take().or(self.proposal.take()), true);
        }
    }

    pub fn ordinals(&self) -> impl Iterator<Item = usize> + use<> {
        let total = self.contour.structure().nodes.len();
        self.segments.clone().map(move |segment| segment % total)
    }

    /// From `at` to its old segments in `master`, or `most` if that is less.
    pub fn distance(&self, master: usize, at: Point, most: f64) -> f64 {
        self.ordinals().fold(most, |least, segment| {
            let curve = self.contour.masters[master].curve(segment);
            distance_to(&[curve], at, &mut 0, [0.0, least])
        })
    }
}
