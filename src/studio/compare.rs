//! How two states of a drawing differ. Contours that only hold the place of a removed one are passed over.

use kurbo::Vec2;

use crate::outline::{Contour, ContourPoint, Drawing, Glyph};

/// Text sources store coordinates to this many units.
const STORED_PRECISION: f64 = 1e-3;

pub(super) fn drawn(drawing: &Drawing) -> impl Iterator<Item = &Contour> {
    drawing.contours.iter().filter(|contour| !contour.is_removed())
}

/// The drawing of `other` that is in the same master as this one of `glyph`. Layers may share a name.
pub(super) fn counterpart(glyph: &Glyph, drawing: usize, other: &Glyph) -> Option<usize> {
    let name = &glyph.drawings[drawing].master.name;
    let is_named = |(_, other): &(usize, &Drawing)| other.master.name == *name;
    let earlier = glyph.drawings[..drawing].iter().enumerate().filter(is_named).count();
    other.drawings.iter().enumerate().filter(is_named).nth(earlier).map(|found| found.0)
}

pub(super) fn has_same_kinds(a: &Contour, b: &Contour) -> bool {
    a.points.iter().map(|point| point.kind).eq(b.points.iter().map(|point| point.kind))
}

pub(super) fn has_same_points(a: &Drawing, b: &Drawing) -> bool {
    drawn(a).count() == drawn(b).count()
        && drawn(a).zip(drawn(b)).all(|(a, b)| has_same_kinds(a, b))
}

/// How far all of `b` lies from `a`, if it is otherwise the same.
pub(super) fn offset(a: &Drawing, b: &Drawing) -> Option<Vec2> {
    let mut pairs = a.points().zip(b.points()).peekable();
    let by = pairs.peek().map(|(a, b)| b.at - a.at).filter(|by| by.length() > STORED_PRECISION);
    let by = by.unwrap_or_default();
    let is_same = |(a, b): (&ContourPoint, &ContourPoint)| {
        a.smooth == b.smooth && (a.at + by).distance(b.at) <= STORED_PRECISION
    };
    (has_same_points(a, b) && pairs.all(is_same)).then_some(by)
}

pub(super) fn is_same(a: &Drawing, b: &Drawing) -> bool {
    offset(a, b) == Some(Vec2::ZERO)
}

pub(super) fn is_same_glyph(a: &Glyph, b: &Glyph) -> bool {
    a.drawings.len() == b.drawings.len()
        && a.drawings.iter().zip(&b.drawings).all(|(a, b)| is_same(a, b))
}

/// Whether the `meant` points of `new` have the numbers that they had in `old`.
///
/// The kinds of the points cannot tell, since an o has the same after its contours are swapped,
/// reversed or started elsewhere. So each must also be nearest to its own old place, once any move
/// of the whole drawing is taken out.
pub(super) fn keeps_numbers(
    old: &Drawing,
    new: &Drawing,
    meant: fn(&ContourPoint) -> bool,
) -> bool {
    let pairs = || old.points().zip(new.points());
    let median = |along: fn(Vec2) -> f64| {
        let mut moves = Vec::from_iter(pairs().map(|(was, now)| along(now.at - was.at)));
        moves.sort_by(f64::total_cmp);
        moves.get(moves.len() / 2).copied().unwrap_or_default()
    };
    let by = Vec2::new(median(|by| by.x), median(|by| by.y));
    let is_nearest = |(was, now): (&ContourPoint, &ContourPoint)| {
        let distance = |to: &ContourPoint| (now.at - by).distance(to.at);
        let mut others = old.points().filter(|other| other.is_node() == now.is_node());
        distance(was) <= STORED_PRECISION || others.all(|other| distance(other) >= distance(was))
    };
    has_same_points(old, new) && pairs().filter(|(_, now)| meant(now)).all(is_nearest)
}
