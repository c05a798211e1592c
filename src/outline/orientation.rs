//! A way to look at a contour that depends on its shape alone.
//!
//! Twins are copies of a contour: shifted, mirrored, turned, reversed, or started at another node.
//! A solver that breaks every tie in the contour's own orientation gives them all the same result,
//! and needs no memory of the glyphs that it has seen.

use kurbo::CubicBez;

use super::Track;
use crate::geometry::Flip;

/// Coordinates are compared in steps this fine, so that the noise of shifting a fraction is lost.
const STEPS_PER_UNIT: f64 = 64.0;
/// A contour with more longest segments than this is a pattern, and any of them will do as a start.
const MAX_STARTS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Orientation {
    /// From the glyph's axes to the contour's own.
    pub flip: Flip,
    /// Whether the contour's own direction is against the stored one.
    pub is_reversed: bool,
    /// The ordinal of the segment that comes first.
    start: usize,
}

impl Orientation {
    pub const STORED: Self = Self { flip: Flip::NONE, is_reversed: false, start: 0 };

    /// Of all the ways to list one contour in its `masters`, the one that sorts first. To keep the
    /// search short, a closed contour starts at a longest segment.
    pub fn of(masters: &[Track]) -> Self {
        let (chain, points) = masters[0];
        let length = |segment: &super::Segment| {
            steps(segment.start.at(points).distance_squared(segment.end.at(points)).sqrt())
        };
        let longest = chain.segments.iter().map(length).max();
        let is_start = |segment: &&super::Segment| Some(length(segment)) == longest;
        let mut best: Option<(Self, [i64; 6])> = None;
        for segment in chain.segments.iter().filter(is_start).take(MAX_STARTS) {
            for is_reversed in [false, true] {
                let ends = [chain.segments[0], chain.segments[chain.len() - 1]];
                let first = if chain.closed { *segment } else { ends[usize::from(is_reversed)] };
                let shape = if is_reversed { first.reversed() } else { first }.shape(points);
                for flip in Flip::ALL {
                    let (candidate, key) =
                        (Self { flip, is_reversed, start: first.ordinal }, key(&shape, flip));
                    let sorts_first = |(other, lead): &(Self, [i64; 6])| {
                        key.cmp(lead)
                            .then_with(|| candidate.keys(masters).cmp(other.keys(masters)))
                            .is_lt()
                    };
                    if best.as_ref().is_none_or(sorts_first) {
                        best = Some((candidate, key));
                    }
                }
            }
        }
        best.map_or(Self::STORED, |best| best.0)
    }

    fn keys<'a>(self, masters: &'a [Track]) -> impl Iterator<Item = [i64; 6]> + 'a {
        masters.iter().flat_map(move |&(chain, points)| {
            let (first, count) =
                (chain.segments.partition_point(|s| s.ordinal < self.start), chain.len());
            (0..count)
                .map(move |step| match self.is_reversed {
                    true => chain.segments[(first + count - step) % count].reversed(),
                    false => chain.segments[(first + step) % count],
                })
                .map(move |segment| key(&segment.shape(points), self.flip))
        })
    }

    /// Where the segment `ordinal`, of `count`, comes in this orientation.
    pub fn segment_rank(self, ordinal: usize, count: usize) -> usize {
        (if self.is_reversed { self.start + count - ordinal } else { ordinal + count - self.start })
            % count
    }

    /// Where the join at the start of that segment comes.
    pub fn join_rank(self, ordinal: usize, count: usize) -> usize {
        (self.segment_rank(ordinal, count) + usize::from(self.is_reversed)) % count
    }
}

fn key(shape: &CubicBez, flip: Flip) -> [i64; 6] {
    let [a, b, c] = [shape.p3, shape.p1, shape.p2].map(|point| flip.apply(point.to_vec2()));
    [a.x, a.y, b.x, b.y, c.x, c.y].map(steps)
}

/// Rounds away from zero, so that mirroring changes only the sign.
fn steps(value: f64) -> i64 {
    (value * STEPS_PER_UNIT + 0.5_f64.copysign(value)) as i64
}
