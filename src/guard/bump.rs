//! A contour that gains a bump: one more rise and fall of its curvature.

use std::cell::RefCell;
use std::ops::Range;

use kurbo::CubicBez;
use smallvec::SmallVec;

use crate::geometry::{BLUR_REACH, CurvatureProfile, Meeting, ends_run, on_eye_scale};
use crate::outline::{Chain, Contour, State, WorkingDrawing};

/// A bump stands out by this much, which is about 20% in radius.
pub(crate) const PROMINENCE: f64 = 0.2;
/// The guard counts those that stand out by this much. A bump that was just under [`PROMINENCE`] may
/// thus come just over it, where nobody could tell.
const GUARDED: f64 = 0.21;
/// The same where nodes are added, since putting them on the grid moves every peak a little.
const ROUNDED: f64 = 0.24;
/// One is gone when it stands out by less than this. Taking it just under [`PROMINENCE`] is no gain.
const GONE: f64 = 0.17;
/// One that stands out by this much is a rounded corner or the like, which no small change removes.
pub(crate) const DESIGNED: f64 = 2.0;
/// Most of those that a small change removes stand out by less than this.
pub(crate) const SLIGHT: f64 = 0.8;
/// What lies beyond a swing of this ratio in curvature has no bearing on the bumps before it.
const SWING: f64 = 1.5;
/// Nor does what lies this many segments away, but in an arc that is all but circular.
const MAX_NEAR: usize = 12;

/// Only a traced outline runs on for more segments, and counting them all would take quadratic time.
const MAX_RUN: usize = 48;

/// How much of the outline around some segments is counted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Surroundings {
    /// Up to the corners, or [`MAX_RUN`].
    Runs,
    /// As far as bears on them.
    Near,
}

thread_local! {
    /// Memory that is kept from one count to the next.
    static SCRATCH: RefCell<(CurvatureProfile, Vec<CubicBez>)> = RefCell::default();
}

/// Whether the trial adds any around `segments`, which are in order.
pub(super) fn is_added(drawing: &WorkingDrawing, segments: &[usize]) -> bool {
    let count = |state: &State| around(drawing, state, segments, Surroundings::Near, [GUARDED]);
    let after = count(&drawing.trial);
    after != [0] && after > count(&drawing.now)
}

/// Whether the trial plainly takes one away. The whole run has the last word, so that no series of
/// changes can take them away for ever.
pub(crate) fn is_removed(drawing: &WorkingDrawing) -> bool {
    let count = |state: &State, surroundings, prominence| {
        around(drawing, state, &drawing.changed.segments, surroundings, [prominence])
    };
    [Surroundings::Near, Surroundings::Runs]
        .into_iter()
        .all(|within| count(&drawing.trial, within, GONE) < count(&drawing.now, within, PROMINENCE))
}

/// How many there are near `segments`, with what is on trial. None count if all stand out by more
/// than `largest`.
pub(crate) fn near(drawing: &WorkingDrawing, segments: &[usize], largest: f64) -> usize {
    let [all, designed] =
        around(drawing, &drawing.trial, segments, Surroundings::Near, [PROMINENCE, largest]);
    if all == designed { 0 } else { all }
}

pub(crate) fn in_contour(drawing: &WorkingDrawing, contour: usize) -> usize {
    let (curves, is_closed) = (
        &drawing.now.curves[drawing.outline.segments_of(contour)],
        drawing.outline.chains[contour].closed,
    );
    SCRATCH.with_borrow_mut(|(profile, _)| {
        profile.bumps(curves, is_closed, drawing.em, [PROMINENCE])[0]
    })
}

/// Whether a contour that was `old` has more as `new`, whatever its points.
pub(crate) fn is_gained(old: &Contour, new: &Contour, em: f64) -> bool {
    let after = in_stored(new, em, ROUNDED);
    after > 0 && after > in_stored(old, em, PROMINENCE)
}

/// How many in `contour` stand out by `prominence`.
pub(crate) fn in_stored(contour: &Contour, em: f64, prominence: f64) -> usize {
    SCRATCH.with_borrow_mut(|(profile, curves)| {
        curves.clear();
        curves.extend(Chain::new(contour).curves(&contour.points));
        if curves.is_empty() {
            return 0;
        }
        profile.bumps(curves, contour.is_closed(), em, [prominence])[0]
    })
}

/// How many in `state` stand out by each of `prominences`. `segments` are in order.
fn around<const N: usize>(
    drawing: &WorkingDrawing,
    state: &State,
    segments: &[usize],
    surroundings: Surroundings,
    prominences: [f64; N],
) -> [usize; N] {
    let (outline, mut sums) = (drawing.outline, [0; N]);
    for segments in outline.by_contour(segments) {
        let contour = outline.contour_of(segments[0]);
        let (all, is_closed) =
            (&state.curves[outline.segments_of(contour)], outline.chains[contour].closed);
        for stretch in stretches_around(drawing, segments, surroundings) {
            let counts = SCRATCH.with_borrow_mut(|(profile, curves)| {
                if stretch.len() >= all.len() {
                    return profile.bumps(all, is_closed, drawing.em, prominences);
                }
                curves.clear();
                curves.extend(stretch.map(|index| all[index % all.len()]));
                profile.bumps(curves, false, drawing.em, prominences)
            });
            sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
    }
    sums
}

/// For `segments` of one contour. They are numbered from its start, and may go round it again. No two overlap.
fn stretches_around(
    drawing: &WorkingDrawing,
    segments: &[usize],
    surroundings: Surroundings,
) -> SmallVec<[Range<usize>; 2]> {
    let (outline, mut stretches) = (drawing.outline, SmallVec::<[Range<usize>; 2]>::new());
    let count = outline.segments_of(outline.contour_of(segments[0])).len();
    for adjoining in segments.chunk_by(|a, b| a + 1 == *b) {
        let (first, last) = (adjoining[0], adjoining[adjoining.len() - 1]);
        let [back, ahead] = [(first, false), (last, true)]
            .map(|(end, is_ahead)| reach(drawing, end, is_ahead, surroundings));
        let mut stretch =
            count + outline.local(first) - back..count + outline.local(last) + 1 + ahead;
        while let Some(earlier) =
            stretches.last().filter(|earlier| earlier.end >= stretch.start).cloned()
        {
            stretches.pop();
            stretch = earlier.start.min(stretch.start)..earlier.end.max(stretch.end);
        }
        stretches.push(stretch);
    }
    // The last may run on into the first.
    while let [first, .., last] = &mut stretches[..]
        && last.end >= first.start + count
    {
        *last = last.start.min(first.start + count)..last.end.max(first.end + count);
        stretches.remove(0);
    }
    stretches
}

/// How many segments are counted after `segment`, or before it.
fn reach(
    drawing: &WorkingDrawing,
    mut segment: usize,
    is_ahead: bool,
    surroundings: Surroundings,
) -> usize {
    let (outline, now) = (drawing.outline, &drawing.now);
    let most = MAX_RUN.min(outline.segments_of(outline.contour_of(segment)).len() - 1);
    let (mut length, mut low, mut high) = (0.0, f64::INFINITY, 0.0_f64);
    for count in 0..most {
        let Some(next) = (if is_ahead { outline.after(segment) } else { outline.before(segment) })
        else {
            return count;
        };
        let [before, after] = if is_ahead { [segment, next] } else { [next, segment] };
        if [now, &drawing.trial]
            .iter()
            .all(|state| ends_run(&state.curves[before], &state.curves[after]))
        {
            return count;
        }
        let (curve, chord) = (
            &now.curves[next],
            now.curves[next].p0.distance(now.curves[next].p3) * 1000.0 / drawing.em,
        );
        // The blur evens out the swings of a short segment.
        if chord > BLUR_REACH {
            for curvature in
                Meeting::of(curve, curve).curvatures().into_iter().filter(|k| k.is_finite())
            {
                let level = on_eye_scale(curvature * drawing.em);
                (low, high) = (low.min(level), high.max(level));
            }
        }
        (segment, length) = (next, length + chord);
        if surroundings == Surroundings::Near
            && ((high > SWING * low && length > 3.0 * BLUR_REACH) || count == MAX_NEAR)
        {
            return count + 1;
        }
    }
    most
}
