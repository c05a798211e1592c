//! An outline that moves off a corner or an anchor which lay on it.
//!
//! A hook that ends on the edge of its stem shows a step of two units as plainly as a kink.

use kurbo::{CubicBez, Point};

use super::{Harm, Reference, Refusal};
use crate::geometry::{bounds, distance_to};
use crate::outline::{
    Contact, ContactKind, TOUCHING, WorkingDrawing, corners, touch, unit, within,
};

/// In thousandths of an em. An outline may always come to pass this far from the place.
const ALWAYS_ALLOWED: f64 = 0.5;

fn harm_of(contact: &Contact) -> Harm {
    if contact.kind == ContactKind::Anchor { Harm::Anchor } else { Harm::Seam }
}

/// Whether `at` lay on the `old` curves, and the `new` ones have left it.
fn is_left([old, new]: [&[CubicBez]; 2], at: Point, em: f64) -> bool {
    touch(old, at, em).is_some_and(|was| {
        let allowed = was.max(ALWAYS_ALLOWED * unit(em));
        !within(distance_to(new, at, &mut 0, [allowed, 2.0 * allowed]), allowed)
    })
}

pub(super) fn judge(drawing: &WorkingDrawing) -> Result<(), Refusal> {
    let refusal = |&segment: &usize| Some(Refusal::at(segment, harm_along(drawing, segment)?));
    drawing.changed.segments.iter().find_map(refusal).map_or(Ok(()), Err)
}

/// What the trial of `drawing` moves `segment` off.
pub(super) fn harm_along(drawing: &WorkingDrawing, segment: usize) -> Option<Harm> {
    let (outline, em) = (drawing.outline, drawing.em);
    let (contour, reach) = (outline.contour_of(segment), TOUCHING * unit(em));
    let states = [&drawing.now, &drawing.trial];
    let states = states.map(|state| &state.curves[outline.segments_of(contour)]);
    let region = bounds(&drawing.now.curves[segment]).inflate(reach, reach);
    drawing.contacts_within(region, contour).find(|it| is_left(states, it.at, em)).map(harm_of)
}

/// The places that `contour` has left, where it may have other points, and its corners may have moved.
pub(super) fn left_in_reshaping(
    [old, new]: [&Reference; 2],
    contour: usize,
    given: &[Contact],
) -> Vec<(Harm, Point)> {
    let (em, states) = (old.em, [old, new].map(|state| state.curves_of(contour)));
    let corners_of = |of: usize| corners(old.curves_of(of), old.outline.chains[of].closed);
    let reach = TOUCHING * unit(em);
    let region = old.extent(old.outline.segments_of(contour)).inflate(reach, reach);
    let mut others = Vec::new();
    old.boxes.search(region, 0.0, |segment, _| others.push(old.outline.contour_of(segment)));
    others.dedup();
    others.retain(|&other| other != contour);

    let theirs = others.iter().flat_map(|&other| corners_of(other)).map(|at| (Harm::Seam, at));
    let all = given.iter().map(|contact| (harm_of(contact), contact.at)).chain(theirs);
    let mut left = Vec::from_iter(all.filter(|&(_, at)| is_left(states, at, em)));
    // A corner that moves outward leaves the place on its side, and still pokes through.
    let is_moved = |corner: &Point| {
        !states[1].iter().flat_map(|it| [it.p0, it.p3]).any(|at| at.distance(*corner) <= TOUCHING)
    };
    let is_on_another = |corner: &Point| {
        given.iter().any(|it| it.kind == ContactKind::Seam && it.at.distance(*corner) <= TOUCHING)
            || others.iter().any(|&other| touch(old.curves_of(other), *corner, em).is_some())
    };
    left.extend(
        corners_of(contour).filter(is_moved).filter(is_on_another).map(|at| (Harm::Seam, at)),
    );
    left
}
