//! How far an outline has moved.

use std::ops::Range;

use kurbo::{CubicBez, Point};

use super::drift::drift;
use super::projection::{Polynomial, distance_to};

/// With twelve steps a segment, a single bulge is measured to within 2%.
const STEPS: usize = 12;

/// The largest distance between two runs of corresponding segments.
///
/// A node that slides hands a piece of outline from one segment to the next, so each segment is
/// compared with its counterpart and that one's neighbours.
pub(crate) fn shift(old: &[CubicBez], new: &[CubicBez]) -> f64 {
    both_ways(old, new, Among::Neighbours)
}

/// The same for a report. Where a node has slid past the whole of a short segment, [`shift`] errs on
/// the safe side, and this does not.
pub(crate) fn exact_shift(old: &[CubicBez], new: &[CubicBez]) -> f64 {
    both_ways(old, new, Among::All)
}

/// The segments of the other outline that a point is measured to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Among {
    Neighbours,
    All,
}

fn both_ways(old: &[CubicBez], new: &[CubicBez], among: Among) -> f64 {
    let forth = reach([old, new], 0..old.len(), among, 1e-12, f64::INFINITY);
    reach([new, old], 0..old.len(), among, forth, f64::INFINITY).sqrt() - 1e-6
}

/// Whether [`shift`] is over `limit`, which is much quicker to tell than how large it is.
pub(crate) fn shifts_past(old: &[CubicBez], new: &[CubicBez], limit: f64) -> bool {
    part_shifts_past(old, new, 0..old.len(), limit)
}

/// The same for only the segments in `part`. The others are there to take what a node hands them.
pub(crate) fn part_shifts_past(
    old: &[CubicBez],
    new: &[CubicBez],
    part: Range<usize>,
    limit: f64,
) -> bool {
    let is_past = |from, to, limit: f64| {
        reach([from, to], part.clone(), Among::Neighbours, limit * limit, limit * limit)
            > limit * limit
    };
    // The two directions differ little, so one that is well inside the limit settles it.
    is_past(new, old, 0.7 * limit) && (is_past(new, old, limit) || is_past(old, new, limit))
}

/// Whether one segment may have moved past `limit`, which is quicker still to rule out.
pub(crate) fn may_shift_past(old: &CubicBez, new: &CubicBez, limit: f64) -> bool {
    // A drift shows at least this much of a shift, unless the points slide far for their segment.
    const SHOWN: f64 = 0.6;
    let (bound, chord) = (shift_bound(old, new), old.p0.distance_squared(old.p3));
    bound > limit && ((4.0 * bound).powi(2) > chord || drift(old, new) > SHOWN * limit)
}

/// The squared distance from `part` of `from` to `to`, if it is over `worst`. Stops once it is over `enough`.
fn reach(
    [from, to]: [&[CubicBez]; 2],
    part: Range<usize>,
    among: Among,
    mut worst: f64,
    enough: f64,
) -> f64 {
    let count = to.len();
    for (index, (source, target)) in from.iter().zip(to).enumerate().take(part.end).skip(part.start)
    {
        if source == target || shift_bound(source, target).powi(2) <= worst {
            continue;
        }
        let (path, target_path) = (Polynomial::of(source), Polynomial::of(target));
        let (previous, next) = (&to[(index + count - 1) % count], &to[(index + 1) % count]);
        // The middle first: it usually moves most, and lets the other samples stop early.
        for step in (STEPS / 2..=STEPS).chain((0..STEPS / 2).rev()) {
            let t = step as f64 / STEPS as f64;
            let point = path.at(t);
            let (neighbour, end) = if t < 0.5 { (previous, 1.0) } else { (next, 0.0) };
            let among_all = |curves: &[CubicBez], mut likely: usize, most: f64| {
                distance_to(curves, point, &mut likely, [worst.sqrt(), most.sqrt()]).powi(2)
            };
            let beside = || {
                let square = Polynomial::of(neighbour).foot(point, end, worst).found()?;
                Some(square.min(point.distance_squared(target_path.at(t))))
            };
            let mut square = (target_path.foot(point, t, worst).found().or_else(beside))
                .unwrap_or_else(|| among_all(&[*previous, *target, *next], 1, f64::INFINITY));
            if among == Among::All && square > worst {
                square = among_all(to, index, square);
            }
            worst = worst.max(square);
            if worst > enough {
                return worst;
            }
        }
    }
    worst
}

/// The places along `curve` at which its distance from another outline is measured.
pub(crate) fn shift_samples(curve: &CubicBez) -> impl Iterator<Item = Point> + use<> {
    let path = Polynomial::of(curve);
    (0..=STEPS).map(move |step| path.at(step as f64 / STEPS as f64))
}

/// The largest distance between two outlines, each a list of contours, whatever their structure.
/// `None` if either is empty.
pub(crate) fn distance_between(old: &[Vec<CubicBez>], new: &[Vec<CubicBez>]) -> Option<f64> {
    let corresponds = |(a, b): (&Vec<CubicBez>, &Vec<CubicBez>)| {
        let is_near =
            |(a, b): (&CubicBez, &CubicBez)| shift_bound(a, b) <= a.p0.distance(a.p3) / 2.0;
        // A few tiny segments may move by more than their length; a reversed contour's all do.
        a.len() == b.len() && a.iter().zip(b).filter(|&pair| !is_near(pair)).count() <= a.len() / 8
    };
    if old.len() == new.len() && old.iter().zip(new).all(corresponds) {
        return old.iter().zip(new).map(|(old, new)| exact_shift(old, new)).reduce(f64::max);
    }
    let (old, new) = (old.concat(), new.concat());
    let farthest = |from: &[CubicBez], to: &[CubicBez]| {
        let mut likely = 0;
        from.iter().flat_map(shift_samples).fold(0.0, |worst, point| {
            distance_to(to, point, &mut likely, [worst, f64::INFINITY]).max(worst)
        })
    };
    (!old.is_empty() && !new.is_empty()).then(|| farthest(&old, &new).max(farthest(&new, &old)))
}

/// A cheap limit that the distance between two segments cannot exceed.
fn shift_bound(old: &CubicBez, new: &CubicBez) -> f64 {
    let ends = (new.p0 - old.p0).hypot2().max((new.p3 - old.p3).hypot2()).sqrt();
    let handles = (new.p1 - old.p1).hypot2().max((new.p2 - old.p2).hypot2()).sqrt();
    // The handles together never weigh more than ¾.
    ends.max(0.25 * ends + 0.75 * handles)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lifting_both_handles_lifts_the_middle_by_three_quarters() {
        let arch = |height| CubicBez::new((0., 0.), (30., height), (70., height), (100., 0.));
        assert!((shift(&[arch(40.)], &[arch(44.)]) - 3.0).abs() < 0.01);
    }

    #[test]
    fn a_node_sliding_along_a_straight_run_moves_nothing() {
        let line = |a: f64, b: f64| {
            CubicBez::new((a, 0.), ((2. * a + b) / 3., 0.), ((a + 2. * b) / 3., 0.), (b, 0.))
        };
        let moved = shift(&[line(0., 50.), line(50., 100.)], &[line(0., 80.), line(80., 100.)]);
        assert!(moved < 1e-3, "{moved}");
        // Nor does it when it lies at the end of what is compared, beyond the segment in question.
        let [old, new] =
            [0., 20.].map(|start| [line(start, 50.), line(50., 100.), line(100., 150.)]);
        assert!(shifts_past(&old, &[new[0], new[1], line(100., 170.)], 5.0));
        assert!(!part_shifts_past(&old, &new, 1..2, 5.0));
    }

    #[test]
    fn a_short_segment_sliding_past_its_own_length_counts_only_across() {
        let lines = |nodes: [(f64, f64); 4]| {
            let line = |ends: &[(f64, f64)]| {
                kurbo::PathSeg::Line(kurbo::Line::new(ends[0], ends[1])).to_cubic()
            };
            Vec::from_iter(nodes.windows(2).map(line))
        };
        let mut old = lines([(0., 0.), (50., 0.), (52., 0.), (200., 0.)]);
        let mut new = lines([(0., 0.), (72., 3.), (74., 3.), (200., 0.)]);
        // A far side, so that the last segment is no neighbour of the first.
        let back = lines([(200., 0.), (200., -90.), (0., -90.), (0., 0.)]);
        old.extend(&back);
        new.extend(&back);
        assert!(shift(&old, &new) > 20.0);
        assert!((exact_shift(&old, &new) - 3.0).abs() < 0.01);
    }
}
