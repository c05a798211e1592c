//! The kinks that a master's trial makes between it and the others.

use super::{Harm, Intent, Purpose, Refusal, halfway_kink};
use crate::geometry::Meeting;
use crate::outline::{MasterId, WorkingGlyph};

pub(super) fn judge(
    glyph: &WorkingGlyph,
    master: MasterId,
    intent: &Intent,
) -> Result<(), Refusal> {
    let (drawing, interpolation) = (&glyph[master], glyph.interpolation);
    let partners =
        || interpolation.partners[master.0].iter().filter(|&&other| !intent.is_pending(other));
    // A node between two handles is implied, and is smooth everywhere.
    let is_stored = |join: &&usize| drawing.outline.segments[**join].start.stored().is_some();
    for &join in drawing.changed.joins.iter().filter(is_stored) {
        let refusal = Refusal::at(join, Harm::HalfwayKink);
        if let Some(&partner) = partners().find(|&&other| {
            is_made(glyph, [master, other], join, intent.purpose == Purpose::Repair)
        }) {
            return Err(Refusal { partner: Some(partner), ..refusal });
        }
        if interpolation.probes.is_empty() {
            continue;
        }
        let of = |other: usize| meetings(glyph, [master, MasterId(other)], join);
        let fades = |other: &&MasterId| {
            halfway_kink::is_made_fading([of(master.0), of(other.0)], drawing.em)
        };
        if let Some(&partner) = partners().find(fades) {
            return Err(Refusal { partner: Some(partner), ..refusal });
        }
        let mut probes = interpolation.probes.iter().filter(|probe| intent.is_due(probe, master));
        let mut near = std::iter::once(&master).chain(&interpolation.partners[master.0]);
        let is_ever_smooth = near.any(|other| of(other.0)[0].slope() < 1.0);
        if is_ever_smooth
            && probes.any(|probe| halfway_kink::is_made_at(&probe.weights, of, drawing.em))
        {
            return Err(refusal);
        }
    }
    Ok(())
}

/// Whether there is a new kink halfway between two masters, at `join` of the first.
fn is_made(glyph: &WorkingGlyph, masters: [MasterId; 2], join: usize, is_repair: bool) -> bool {
    let drawings @ [first, _] = masters.map(|master| &glyph[master]);
    if glyph.is_numbered_alike {
        let [a, b] = drawings.map(|drawing| [&drawing.now.joins[join], &drawing.trial.joins[join]]);
        return halfway_kink::is_made_between(a, b, is_repair, first.em);
    }
    let contour = first.outline.contour_of(join);
    let old = drawings.map(|drawing| drawing.outline.track(contour, &drawing.now.points));
    let new = drawings.map(|drawing| drawing.outline.track(contour, &drawing.trial.points));
    halfway_kink::is_made(old, new, first.outline.local(join), is_repair, first.em)
}

/// How the points of the first master's `join` meet in the second: now, and on trial.
fn meetings(glyph: &WorkingGlyph, [master, other]: [MasterId; 2], join: usize) -> [Meeting; 2] {
    let states = [&glyph[other].now, &glyph[other].trial];
    if glyph.is_numbered_alike {
        return states.map(|state| state.joins[join].meeting);
    }
    let [before, after] = glyph[master].outline.sides(join);
    states.map(|state| before.meeting(after, &state.points))
}
