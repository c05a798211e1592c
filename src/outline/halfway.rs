//! Joins halfway between two compatible masters.

use kurbo::BezPath;

use super::{
    Chain, Contour, ContourPoint, Drawing, Glyph, Join, JoinKind, Tally, contours_of, within,
};
use crate::geometry::{Arm, Meeting, mismatch};

/// The least tolerance that is asked of joins between masters, where nothing is stored.
pub(crate) const HALFWAY_EXACT: f64 = 1e-3;

/// A contour in one master.
pub(crate) type Track<'a> = (&'a Chain, &'a [ContourPoint]);

impl Chain {
    /// The join at the start of the segment `ordinal`, which may be a line of no length.
    pub fn join_at(&self, ordinal: usize) -> Option<usize> {
        let next = match self.segments.get(ordinal) {
            Some(segment) if segment.ordinal == ordinal => ordinal,
            _ => self.segments.partition_point(|segment| segment.ordinal < ordinal),
        };
        let join = if next == self.len() && self.closed { 0 } else { next };
        self.joins().contains(&join).then_some(join)
    }

    /// Whether the segments on each side of the start of `ordinal`, at `join`, have any length.
    fn has_arms(&self, join: usize, ordinal: usize) -> [bool; 2] {
        let after_previous = (self.segments[self.before(join)].ordinal + 1) % self.ordinals;
        [after_previous == ordinal, self.segments[join].ordinal == ordinal]
    }
}

/// What `join` of the first master becomes halfway to the second, with the second's join.
///
/// That is one meeting, unless a line has length in only one of the masters.
pub(crate) fn halfway_meetings<'a>(
    (chain, points): Track<'a>,
    join: usize,
    (other, other_points): Track<'a>,
) -> impl Iterator<Item = (usize, Meeting)> + 'a {
    let (first, last) =
        (chain.segments[chain.before(join)].ordinal + 1, chain.segments[join].ordinal);
    let last = if last < first { last + chain.ordinals } else { last };
    (first..=last).filter_map(move |ordinal| {
        let ordinal = ordinal % chain.ordinals;
        let other_join = other.join_at(ordinal)?;
        let has = [chain.has_arms(join, ordinal), other.has_arms(other_join, ordinal)];
        let arms = [chain.meeting(join, points), other.meeting(other_join, other_points)]
            .map(Meeting::arms);
        let [before, after] = [0, 1].map(|side| match (has[0][side], has[1][side]) {
            (true, false) => arms[0][side].halfway(Arm::default()),
            (false, true) => arms[1][side].halfway(Arm::default()),
            _ => arms[0][side].halfway(arms[1][side]),
        });
        // A line that neither master gives any length is passed over, as within one master.
        (has[0][1] || has[1][1]).then_some((other_join, Meeting { before, after }))
    })
}

/// The ends and the meeting of each [`HalfwayJoin`] at `join` of the first of `tracks`. `measure` takes
/// which of the two, and a join of it.
pub(crate) fn halfway_joins_at<'a>(
    tracks: [Track<'a>; 2],
    join: usize,
    measure: impl Fn(usize, usize) -> Join + 'a,
) -> impl Iterator<Item = ([(usize, Join); 2], Meeting)> + 'a {
    let first = measure(0, join);
    let meetings = first.looks_smooth.then(|| halfway_meetings(tracks[0], join, tracks[1]));
    meetings.into_iter().flatten().filter_map(move |(other, meeting)| {
        let second = measure(1, other);
        (second.looks_smooth && (first.kind.is_smooth() || second.kind.is_smooth()))
            .then_some(([(join, first), (other, second)], meeting))
    })
}

/// A join that looks smooth in two masters and is marked in at least one, halfway between them.
pub(crate) struct HalfwayJoin {
    pub pair: (usize, usize),
    pub contour: usize,
    /// The join in each of the two masters: its number, and how it measures there.
    pub ends: [(usize, Join); 2],
    pub meeting: Meeting,
}

impl HalfwayJoin {
    /// Whether one of the two masters lacks the mark.
    pub fn is_half_marked(&self) -> bool {
        self.ends.iter().any(|(_, join)| !join.kind.is_smooth())
    }

    pub fn is_curve(&self) -> bool {
        self.ends.iter().all(|(_, join)| join.kind == JoinKind::Curve)
    }
}

impl Glyph {
    pub(crate) fn for_each_halfway_join(
        &self,
        pairs: &[(usize, usize)],
        mut visit: impl FnMut(HalfwayJoin),
    ) {
        if pairs.is_empty() {
            return;
        }
        let chains: Vec<_> = self.drawings.iter().map(Drawing::chains).collect();
        let track = |drawing: usize, contour: usize| -> Track {
            (&chains[drawing][contour], &self.drawings[drawing].contours[contour].points)
        };
        for &(a, b) in pairs {
            for (contour, chain) in chains[a].iter().enumerate() {
                let tracks = [track(a, contour), track(b, contour)];
                let measure = |side: usize, join: usize| {
                    let marked = self.drawings[[a, b][side]].marked;
                    Join::measure(tracks[side].0, join, tracks[side].1, marked, self.em)
                };
                for join in chain.joins() {
                    halfway_joins_at(tracks, join, measure).for_each(|(ends, meeting)| {
                        visit(HalfwayJoin { pair: (a, b), contour, ends, meeting });
                    });
                }
            }
        }
    }

    /// The contours halfway between two drawings. Where they do not match, their segments are paired by
    /// number, to show what goes wrong.
    pub(crate) fn halfway_contours(&self, a: usize, b: usize) -> Vec<Contour> {
        let mean = |(number, own): (usize, &Contour)| {
            let Some(other) = self.drawings[b].contours.get(number) else { return own.clone() };
            let [mut a, mut b] = [own, other].map(Contour::clone);
            [&mut a, &mut b].into_iter().for_each(Contour::start_at_node);
            if !a
                .points
                .iter()
                .map(ContourPoint::is_node)
                .eq(b.points.iter().map(ContourPoint::is_node))
            {
                [a, b] = [a, b].map(|contour| in_cubics(&contour));
            }
            a.points.iter_mut().zip(&b.points).for_each(|(a, b)| a.at = a.at.midpoint(b.at));
            a
        };
        self.drawings[a].contours.iter().enumerate().map(mean).collect()
    }

    /// The curve joins halfway between each of `pairs`.
    pub(crate) fn halfway_tally(&self, pairs: &[(usize, usize)], tolerance: f64) -> Tally {
        let mut tally = Tally::default();
        self.for_each_halfway_join(pairs, |halfway| {
            if halfway.is_curve() {
                tally.count(within(mismatch(halfway.meeting.curvatures()), tolerance));
            }
        });
        tally
    }
}

/// The same shape with a cubic for every segment.
fn in_cubics(contour: &Contour) -> Contour {
    let mut path = BezPath::from_path_segments(contour.curves().into_iter().map(Into::into));
    if contour.is_closed() && !path.is_empty() {
        path.close_path();
    }
    contours_of(path.elements()).pop().unwrap_or_default()
}
