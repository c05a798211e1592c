//! A piece is two cubics that meet smoothly. Its copies may be shifted, mirrored, turned by right
//! angles or reversed. Longer copies are chains of such pieces, so they need no search of their own.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use kurbo::Point;

use crate::geometry::{Flip, ends_run, whole_key};
use crate::outline::{Form, Glyph, Outline};

/// In ems, from end to end. Shorter pieces are often alike by chance.
const SHORTEST: f64 = 0.04;
/// A contour with more segments is traced, and some of its pieces are alike by chance too.
const MAX_SEGMENTS: usize = 200;
/// Coordinates are compared in steps this fine.
const STEPS_PER_UNIT: f64 = 64.0;

/// One copy of a piece.
pub(super) struct Piece {
    /// The same for all copies in one master.
    pub hash: u64,
    pub drawing: usize,
    pub contour: usize,
    /// Counted through the drawing, and in the order in which all copies list them.
    pub points: [usize; 7],
    /// From this copy to the form that was hashed.
    pub flip: Flip,
}

/// Those of `glyph` that may change. One that is rough on purpose stays, and holds back no other.
pub(super) fn pieces(glyph: &Glyph) -> Vec<Piece> {
    let (exempt, mut found) = (glyph.exempt_joins(), Vec::new());
    for (number, drawing) in glyph.drawings.iter().enumerate().filter(|(_, it)| it.has_curves()) {
        let (outline, stored) = Outline::of(drawing.contours.iter());
        let own = exempt.iter().filter(|id| id.drawing == number);
        let exempt = Vec::from_iter(own.map(|id| outline.segments_of(id.contour).start + id.join));
        let location = drawing.master.location.iter().map(|axis| axis.1.to_bits());
        let master = FixedState::default().hash_one(Vec::from_iter(location));
        for join in 0..outline.segments.len() {
            let Some(before) = outline.before(join).filter(|&it| it != join) else { continue };
            let [a, b] = outline.sides(join);
            let points = [
                a.start.0,
                a.handles[0],
                a.handles[1],
                b.start.0,
                b.handles[0],
                b.handles[1],
                b.end.0,
            ];
            let places = points.map(|point| stored[point].at);
            let is_piece = [a.form, b.form] == [Form::Cubic; 2]
                && outline.segments_of(outline.contour_of(join)).len() <= MAX_SEGMENTS
                && places[0].distance_squared(places[6]) >= (SHORTEST * glyph.em).powi(2)
                && !ends_run(&a.curve(&stored), &b.curve(&stored))
                && !points.iter().any(|&point| stored[point].is_held())
                && ![before, join]
                    .into_iter()
                    .chain(outline.after(join))
                    .any(|it| exempt.contains(&it));
            if is_piece {
                let (hash, points, flip) = in_first_order(points, places, master);
                let contour = outline.contour_of(join);
                found.push(Piece { hash, drawing: number, contour, points, flip });
            }
        }
    }
    found
}

/// Of all the ways to list a piece, takes the one that sorts first. Returns its hash, points and flip.
fn in_first_order(
    mut points: [usize; 7],
    places: [Point; 7],
    master: u64,
) -> (u64, [usize; 7], Flip) {
    let from_middle = |is_reversed: bool, flip: Flip, index: usize| {
        flip.apply(places[if is_reversed { 6 - index } else { index }] - places[3])
    };
    let key = |&(is_reversed, flip): &(bool, Flip)| {
        let ways = [0, 1, 2, 4, 5, 6].map(|it| from_middle(is_reversed, flip, it) * STEPS_PER_UNIT);
        ways.map(|way| [way.x, way.y].map(whole_key))
    };
    // Only those with the chord in the first octant are worth comparing.
    let is_in_octant = |&(is_reversed, flip): &(bool, Flip)| {
        let chord = from_middle(is_reversed, flip, 6) - from_middle(is_reversed, flip, 0);
        chord.x >= chord.y - 1e-6 && chord.y >= -1e-6
    };
    let ways = Flip::ALL.into_iter().flat_map(|flip| [(false, flip), (true, flip)]);
    let way @ (is_reversed, flip) =
        ways.filter(is_in_octant).min_by_key(key).unwrap_or((false, Flip::NONE));
    if is_reversed {
        points.reverse();
    }
    (FixedState::default().hash_one((key(&way), master)), points, flip)
}
