//! A master is made to match its model.

use super::nodes;
use super::step::{Terms, unless_kept};
use crate::check::{Difference, Finding};
use crate::guard::compiled::are_alike;
use crate::outline::{Glyph, better_listing};
use crate::reshape::Hindrance;

pub(super) fn reorder(
    glyph: &mut Glyph,
    finding: &Finding,
    terms: &Terms,
) -> Result<(), Hindrance> {
    let (order, drawing) =
        (&terms.comparison(finding.drawing)?.order, &mut glyph.drawings[finding.drawing]);
    let mut moved = order.iter().enumerate().filter(|(place, contour)| place != *contour);
    moved.try_for_each(|(_, &contour)| unless_kept(&drawing.contours[contour], |_| false))?;
    drawing.reorder(order);
    Ok(())
}

/// How the contour of `finding` differs, once the contours are in order.
fn difference(finding: &Finding, terms: &Terms) -> Result<(usize, Difference), Hindrance> {
    let comparison = terms.comparison(finding.drawing)?;
    let differences = &comparison.differences;
    if differences.iter().any(|it| it.1 == Difference::Order) {
        return Err(Hindrance::Incompatible);
    }
    let own = differences.iter().rfind(|it| it.0 == finding.contour).ok_or(Hindrance::Guess)?;
    Ok((comparison.model, own.1))
}

pub(super) fn restart(
    glyph: &mut Glyph,
    finding: &Finding,
    terms: &Terms,
) -> Result<(), Hindrance> {
    let (_, Difference::Start(listing)) = difference(finding, terms)? else {
        return Err(Hindrance::Guess);
    };
    let drawing = &mut glyph.drawings[finding.drawing];
    let contour = &mut drawing.contours[finding.contour];
    unless_kept(contour, |point| listing.is_reversed && point.ends_named_segment)?;
    *contour = contour.relisted(listing, drawing.is_of_glyphs);
    Ok(())
}

pub(super) fn match_points(
    glyph: &mut Glyph,
    finding: &Finding,
    terms: &Terms,
) -> Result<(), Hindrance> {
    let (model, Difference::Points) = difference(finding, terms)? else {
        return Err(Hindrance::Guess);
    };
    let (own, number) = (finding.drawing, finding.contour);
    let matches_model = |glyph: &Glyph, drawing: usize| {
        let [theirs, ours] = [model, drawing].map(|it| &glyph.drawings[it].contours);
        theirs.len() == ours.len()
            && are_alike(&theirs[number], &ours[number])
            && better_listing(&theirs[number], &ours[number]).is_none()
    };
    if matches_model(glyph, own) {
        return Ok(());
    }
    let family = terms.family(own).iter().copied();
    let peers = family.filter(|&it| it != model && matches_model(glyph, it));
    let peers = Vec::from_iter([model].into_iter().chain(peers));
    let old = Vec::from_iter(
        peers.iter().chain([&own]).map(|&it| (it, glyph.drawings[it].contours[number].clone())),
    );
    let done = nodes::match_nodes(glyph, number, [&[own], &peers], terms.grid)
        .and_then(|()| matches_model(glyph, own).then_some(()).ok_or(Hindrance::Guess));
    if done.is_err() {
        old.into_iter()
            .for_each(|(drawing, contour)| glyph.drawings[drawing].contours[number] = contour);
    }
    done
}
