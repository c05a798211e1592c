//! A contour is closed, removed or turned round, in all the masters that have it.

use super::step::{Terms, unless_kept};
use crate::check::Finding;
use crate::outline::{Chain, Contour, Glyph, Join, Listing};
use crate::reshape::Hindrance;

/// Its two ends become one node.
pub(super) fn close(glyph: &mut Glyph, finding: &Finding, terms: &Terms) -> Result<(), Hindrance> {
    let (number, family) = (finding.contour, terms.family(finding.drawing));
    let own = |drawing: usize| terms.old.drawings[drawing].contours.get(number);
    let (count, all) = (own(finding.drawing).map(|it| it.points.len()), family.iter().copied());
    // Masters that are open with it must be closed with it, to go on matching.
    let alike = all
        .filter(|&it| own(it).map(|it| it.points.len()) == count)
        .filter_map(|it| Some((it, own(it)?)));
    let mut keeps_last = false;
    for (drawing, contour) in alike {
        if !contour.is_closed() {
            unless_kept(contour, |point| point.is_named)?;
            terms.flagged.get(&(drawing, number)).ok_or(Hindrance::Guess)?;
        }
        keeps_last |= contour.opening().is_none_or(|gap| gap > terms.shift);
    }
    let (em, drawing) = (glyph.em, &mut glyph.drawings[finding.drawing]);
    let mut open = drawing.contours[number].clone();
    if let [first, second, .., before, last] = &mut open.points[..] {
        // Of the two places, the one that keeps more lines and tangents level or upright.
        let aligned = |at: kurbo::Point| {
            [second.at, before.at].iter().filter(|it| it.x == at.x || it.y == at.y).count()
        };
        if !keeps_last && aligned(last.at) > aligned(first.at) {
            first.at = last.at;
        }
    }
    let mut closed = open.closed(keeps_last, drawing.is_of_glyphs);
    let chain = Chain::new(&closed);
    if drawing.marked && chain.len() > 1 && closed.has_curves() {
        closed.points[closed.start].smooth =
            Join::measure(&chain, 0, &closed.points, false, em).looks_smooth;
    }
    drawing.contours[number] = closed;
    Ok(())
}

/// The later one goes: in all masters, or in those that have a contour too many.
pub(super) fn remove_copy(
    glyph: &mut Glyph,
    finding: &Finding,
    terms: &Terms,
) -> Result<(), Hindrance> {
    let (number, family) = (finding.contour, terms.family(finding.drawing));
    let contours = |drawing: usize| &terms.old.drawings[drawing].contours;
    let is_removable = |drawing: usize| {
        let contour = contours(drawing).get(number).ok_or(Hindrance::Component)?;
        terms.flagged.get(&(drawing, number)).ok_or(Hindrance::Guess)?;
        unless_kept(contour, |point| point.is_named)
    };
    is_removable(finding.drawing)?;
    let fewest = family.iter().map(|&it| contours(it).len()).min().unwrap_or(0);
    let drawing = &mut glyph.drawings[finding.drawing];
    if drawing.contours.len() > fewest {
        drawing.reorder(&Vec::from_iter((0..drawing.contours.len()).filter(|&it| it != number)));
    } else if family.iter().all(|&it| contours(it).len() == fewest) {
        family.iter().try_for_each(|&it| is_removable(it))?;
        drawing.contours[number] = Contour::removed();
    } else {
        return Err(Hindrance::Incompatible);
    }
    Ok(())
}

pub(super) fn reverse(
    glyph: &mut Glyph,
    finding: &Finding,
    terms: &Terms,
) -> Result<(), Hindrance> {
    let (number, family) = (finding.contour, terms.family(finding.drawing));
    let old = |drawing: usize| &terms.old.drawings[drawing];
    if !family.iter().all(|&it| old(it).is_compatible_with(old(finding.drawing))) {
        return Err(Hindrance::Incompatible);
    }
    for &drawing in family {
        let contour = &old(drawing).contours[number];
        // A cap names only the node that its segment starts at.
        unless_kept(contour, |point| point.ends_named_segment)?;
        let runs_alike = contour.area() * old(finding.drawing).contours[number].area() >= 0.0;
        (runs_alike && contour.is_closed()).then_some(()).ok_or(Hindrance::Guess)?;
    }
    for &drawing in family {
        let contour = &old(drawing).contours[number];
        let listing = Listing { first: contour.first_node().unwrap_or(0), is_reversed: true };
        glyph.drawings[drawing].contours[number] =
            contour.relisted(listing, old(drawing).is_of_glyphs);
    }
    Ok(())
}
