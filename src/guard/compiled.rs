//! What fontmake and fontc will make of a glyph, which no change may upset.
//!
//! They match masters point by point, after they have erased open corners, applied corner components,
//! and decomposed the components that masters do not share.

use kurbo::{CubicBez, ParamCurve};

use super::Harm;
use crate::geometry::intersection;
use crate::outline::{Chain, Contour, Form, Glyph, PointMap};

/// The contours of `new` that would be built in another way than those of `old`, each with why.
pub(crate) fn judge(old: &Glyph, new: &Glyph) -> impl Iterator<Item = (usize, Harm)> {
    // A binary is built already.
    let contours = 0..if old.capabilities.has_new_points { old.contour_count() } else { 0 };
    contours.filter(|&contour| is_upset([old, new], contour)).map(|contour| (contour, Harm::Build))
}

fn is_upset([old, new]: [&Glyph; 2], number: usize) -> bool {
    let states = |drawing: usize| {
        let [was, now] = [old, new].map(|glyph| glyph.drawings[drawing].contours.get(number));
        was.zip(now)
    };
    let changed = (0..old.drawings.len()).filter_map(states).filter(|(was, now)| was != now);
    let no_longer_match = |&(a, b): &(usize, usize)| {
        states(a).zip(states(b)).is_some_and(|(a, b)| are_alike(a.0, b.0) && !are_alike(a.1, b.1))
    };
    changed.clone().next().is_some()
        && (old.pairs.iter().chain(&old.possible_pairs).any(no_longer_match)
            || changed.into_iter().any(|(was, now)| is_built_otherwise(old, was, now)))
}

/// Whether they have the same types of points, by index. fontmake 3.10 asks for that, even of lists
/// that only start elsewhere.
pub(crate) fn are_alike(a: &Contour, b: &Contour) -> bool {
    a.points.iter().map(|point| point.kind).eq(b.points.iter().map(|point| point.kind))
}

/// Whether `now` would upset the build in place of `was`, a contour of `glyph`, whatever the other
/// masters do.
pub(crate) fn is_built_otherwise(glyph: &Glyph, was: &Contour, now: &Contour) -> bool {
    (glyph.is_decomposed && !are_alike(was, now)) || open_corners(was) != open_corners(now)
}

/// The lines that compilers erase, each by the stored point that it ends at.
pub(crate) fn open_corners(contour: &Contour) -> Vec<Option<usize>> {
    struct Side {
        curve: CubicBez,
        /// The point that it ends at, if it is a line with no doubled node beside it.
        line_to: Option<usize>,
    }
    let chain = Chain::new(contour);
    let side = |index: usize| {
        let segment = &chain.segments[index];
        let follows = |a: usize, b: usize| {
            (chain.segments[a].ordinal + 1) % chain.ordinals == chain.segments[b].ordinal
        };
        let is_open = segment.form == Form::Line
            && follows(chain.before(index), index)
            && follows(index, (index + 1) % chain.len());
        Side { curve: segment.curve(&contour.points), line_to: is_open.then_some(segment.end.0) }
    };
    let (mut sides, mut erased) = (Vec::from_iter((0..chain.len()).map(side)), Vec::new());
    let mut index = 0;
    while chain.closed && sides.len() > 2 && index < sides.len() {
        let [before, after] = [sides.len() - 1, 1].map(|step| (index + step) % sides.len());
        let crossing = |_| crossing(&sides[before].curve, &sides[after].curve);
        let Some([from, to]) = sides[index].line_to.and_then(crossing) else {
            index += 1;
            continue;
        };
        sides[before].curve = sides[before].curve.subsegment(0.0..from);
        sides[after].curve = sides[after].curve.subsegment(to..1.0);
        let end = sides.remove(index).line_to;
        erased.extend(end.map(|end| PointMap::source(contour.point_map.as_ref(), end)));
        // The sides that were cut may now make open corners with their other neighbours.
        index = index.saturating_sub(2);
    }
    erased.sort_unstable();
    erased
}

/// Where the segments `before` and `after` a line cross, if that makes the line an open corner.
/// The limits are those of Glyphs, which both compilers follow.
fn crossing(before: &CubicBez, after: &CubicBez) -> Option<[f64; 2]> {
    let (start, line) = (before.p3, after.p0 - before.p3);
    if [before.p2, after.p1].iter().any(|&handle| line.cross(handle - start) >= 0.0) {
        return None;
    }
    let [from, to] = intersection(before, after)?;
    let (less, more) = (to.min(1.0 - from), to.max(1.0 - from));
    (less > 0.001 && (more < 0.5 || (less < 0.3 && more < 0.99))).then_some([from, to])
}
