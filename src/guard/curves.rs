//! The harms that one trial does to the segments of one drawing.

use std::ops::Range;

use kurbo::{CubicBez, Point};
use smallvec::SmallVec;

use super::{
    Breach, Harm, Intent, Limits, Purpose, Refusal, Totals, bump, detail, extent, inflection,
    spike, travel,
};
use crate::geometry::{may_shift_past, shifts_past};
use crate::outline::{HALF_UNIT, State, WorkingDrawing};

/// A landmark may lie anywhere between the units, so what its extents round to says nothing.
pub(super) fn judge(
    drawing: &WorkingDrawing,
    limits: &Limits,
    intent: &Intent,
    totals: &mut Totals,
    is_landmark: bool,
) -> Result<(), Refusal> {
    let (outline, em, changed) = (drawing.outline, drawing.em, &drawing.changed.segments);
    let (old, new) = (&drawing.now.curves, &drawing.trial.curves);
    Refusal::at_any(changed, Harm::Inflection, |&s| inflection::is_added(&old[s], &new[s], em))?;
    for segments in outline.by_contour(changed) {
        let contour = outline.contour_of(segments[0]);
        let mut extents = *totals.extents(contour);
        let reference = &totals.reference.curves;
        if intent.purpose == Purpose::Fairing {
            Refusal::at_any(segments, Harm::Detail, |&s| {
                detail::is_faired_away(&reference[s], &new[s], &extents, em)
            })?;
        }
        let is_moved = match intent.is_rounded || is_landmark {
            true => {
                let is_resized = |all: Range<usize>| {
                    extent::moved_sides([&reference[all.clone()], &new[all]], HALF_UNIT)
                        .next()
                        .is_some()
                };
                segments.iter().any(|&segment| is_resized(segment..segment + 1))
                    && is_resized(outline.segments_of(contour))
            }
            false => extents.replace(segments.iter().map(|&s| (&old[s], &new[s]))),
        };
        if is_moved {
            return Err(Refusal::at(segments[segments.len() / 2], Harm::Extent));
        }
    }
    // With no limit on the shift, the user has asked for the fix at any price.
    if limits.shift.is_infinite() {
        return Ok(());
    }
    for &(point, at) in drawing.changed.moves.0.iter().filter(|_| intent.purpose == Purpose::Jump) {
        if let Some(segment) = outline.owner(point)
            && travels_far(drawing, limits, intent, segment, [drawing.now.points[point].at, at])
        {
            return Err(Refusal::at(segment, Harm::Travel));
        }
    }
    Refusal::at_any(changed, Harm::Spike, |&segment| {
        let [before, after] = outline.neighbours(segment);
        spike::is_made([&old[before], &old[segment], &old[after]], &new[segment], em)
    })?;
    for segments in outline.by_contour(changed) {
        let suspect = segments.iter().find(|&&s| may_shift_past(&old[s], &new[s], limits.shift));
        let of = |curves: &[CubicBez]| {
            SmallVec::<[_; 6]>::from_iter(segments.iter().map(|&s| curves[s]))
        };
        if let Some(&suspect) = suspect
            && shifts_past(&of(old), &of(new), limits.shift)
        {
            return Err(Refusal::at(suspect, Breach::Shift));
        }
    }
    Ok(())
}

/// The dearest questions, which are asked last.
pub(super) fn judge_fairness(
    drawing: &WorkingDrawing,
    limits: &Limits,
    intent: &Intent,
) -> Result<(), Refusal> {
    let outline = drawing.outline;
    if limits.shift.is_infinite() && intent.purpose != Purpose::Fairing {
        return Ok(());
    }
    for segments in outline.by_contour(&drawing.changed.segments) {
        if bump::is_added(drawing, segments) {
            return Err(Refusal::at(segments[segments.len() / 2], Harm::Bump));
        }
    }
    // What is found at a join also depends on the segment after the next.
    let joins = &drawing.changed.joins;
    let before = joins
        .iter()
        .filter_map(|&join| outline.ends(outline.before(join)?)[0])
        .filter(|join| !joins.contains(join));
    joins
        .iter()
        .copied()
        .chain(before)
        .find(|&join| has_new_finding(drawing, limits, join))
        .map_or(Ok(()), |join| Err(Refusal::at(join, Harm::Finding)))
}

pub(super) fn has_new_finding(drawing: &WorkingDrawing, limits: &Limits, join: usize) -> bool {
    let outline = drawing.outline;
    let found = |state: &State, join: usize| {
        let track = outline.track(outline.contour_of(join), &state.points);
        (limits.findings)(
            track,
            outline.local(join),
            &state.joins[join],
            drawing.marked,
            drawing.em,
        )
    };
    let now = found(&drawing.trial, join);
    now != 0 && now & !found(&drawing.now, join) != 0
}

/// Whether a point of `segment` would go farther than any rough join near it is worth.
fn travels_far(
    drawing: &WorkingDrawing,
    limits: &Limits,
    intent: &Intent,
    segment: usize,
    [from, to]: [Point; 2],
) -> bool {
    let (outline, now, distance) = (drawing.outline, &drawing.now, from.distance(to));
    let is_worth_it = |join: usize| {
        let measured = &now.joins[join];
        let sides = [&now.curves[outline.before(join).unwrap_or(join)], &now.curves[join]];
        (limits.is_levelled(measured) || intent.is_for(drawing, join))
            && !limits.continuity(measured, drawing.lattice(join))[0]
            && drawing.is_wanted(join)
            && distance <= travel::allowed(measured, sides)
    };
    distance > travel::ALWAYS_ALLOWED * drawing.em
        && !outline.joins_around(segment, travel::REACH).any(is_worth_it)
}
