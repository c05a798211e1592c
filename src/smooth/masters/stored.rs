//! A variable font's glyph, as the masters that it has deltas for.

use crate::outline::deltas::{Deltas, Storage};
use crate::outline::{Chain, Drawing, Glyph, JoinId, pairs_where};
use crate::smooth::outcome::Outcome;

/// Has `smooth` change the masters that `glyph` stores. A variable font's other drawings follow them.
pub(in crate::smooth) fn in_stored_masters(
    glyph: &mut Glyph,
    smooth: impl FnOnce(&mut Glyph, Option<&Deltas>) -> Outcome,
) -> Outcome {
    let Storage::Deltas(deltas) = glyph.storage.clone() else { return smooth(glyph, None) };
    let mut masters = stored_masters(glyph, &deltas);
    let mut outcome = smooth(&mut masters, Some(&deltas));
    for contour in 0..masters.drawings[0].contours.len() {
        let take = |drawing: &mut Drawing| std::mem::take(&mut drawing.contours[contour]);
        deltas.set_contour(glyph, contour, &Vec::from_iter(masters.drawings.iter_mut().map(take)));
    }
    for left in &mut outcome.left {
        (left.drawing, left.towards) =
            (deltas.masters[left.drawing], left.towards.map(|other| deltas.masters[other]));
    }
    outcome
}

fn stored_masters(glyph: &Glyph, deltas: &Deltas) -> Glyph {
    let drawing = |&drawing: &usize| {
        Drawing::of(
            glyph.drawings[drawing].master.clone(),
            glyph.drawings[drawing].contours.clone(),
        )
    };
    let mut masters =
        Glyph::paired(glyph.em, deltas.masters.iter().map(drawing).collect(), Vec::new());
    (masters.pairs, masters.capabilities) =
        (pairs_where(deltas.masters.len(), |_, _| true), glyph.capabilities);
    let in_master = |&(drawing, contact): &(usize, _)| {
        Some((deltas.masters.iter().position(|&master| master == drawing)?, contact))
    };
    masters.contacts = glyph.contacts.iter().filter_map(in_master).collect();
    // A place may name its join in a drawing that is no master.
    let exempt = glyph.exempt_joins().into_iter().filter(|id| id.drawing == deltas.masters[0]);
    let node = |id: JoinId| {
        let contour = &glyph.drawings[id.drawing].contours[id.contour];
        Chain::new(contour).node(id.join, &contour.points)
    };
    masters.exempt = exempt.map(node).collect();
    masters
}
