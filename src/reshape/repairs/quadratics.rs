//! Raised quadratics become few cubics on the grid.

use super::repair::{Flagged, Repair, Scrutiny, TOLERANCES};
use crate::geometry::bulges;
use crate::outline::{ContourPoint, Glyph, NodeList};
use crate::reshape::arc::{Arc, Candidate};
use crate::reshape::contour::{FamilyContour, Rounding};
use crate::reshape::site::Site;

/// A compiler adds implied nodes and keeps the designer's, so those are preferred by this much.
const IMPLIED: f64 = 0.15;
const EXTREME: f64 = -0.15;
/// A tolerance so small that each quadratic becomes a cubic of its own.
const EXACT: f64 = 0.01;

/// No designer can work on fractions, so the last proposal is taken even if it adds a finding.
pub(super) const REPAIR: Repair =
    Repair { rule: None, scrutiny: Scrutiny::Conversion, ..Repair::of("", sites) };

/// The contours that may have any.
pub(in crate::reshape) fn suspects(glyph: &Glyph, family: &[usize]) -> impl Iterator<Item = usize> {
    (0..glyph.drawings[family[0]].contours.len()).filter(|&contour| {
        let mut points =
            family.iter().flat_map(|&one| &glyph.drawings[one].contours[contour].points);
        !points.all(ContourPoint::is_on_whole_units)
    })
}

fn sites<'a>(contour: &'a FamilyContour<'a>, _: &Flagged) -> Vec<Site<'a>> {
    if !contour.is_raised {
        return Vec::new();
    }
    // Rounding makes some implied nodes of a nearly straight curve level, and they are no extremes.
    let is_inside = |node: usize| {
        contour.everywhere(|master| {
            !master.is_on_axis(node) || (is_implied(master, node) && !turns_back(master, node))
        })
    };
    let site = |arc: Arc<'a>| {
        let (segments, mut candidates) = (arc.segments.clone(), arc.nodes(|_| false));
        for (offset, candidate) in candidates.iter_mut().enumerate() {
            let is_implied = is_implied(contour.structure(), arc.ordinal(offset));
            candidate.cost = if is_implied { IMPLIED } else { 0.0 };
        }
        candidates.extend((0..segments.len()).flat_map(|offset| extremes(&arc, offset)));
        let rounded = contour.lattice(0).is_coarse().then(|| arc.rounded());
        let refit = move |(tolerance, rounding): (f64, Rounding)| {
            let (cubics, proposal) = arc.refit_by(&candidates, tolerance, rounding)?;
            (cubics < arc.segments.len() || contour.lattice(0).is_coarse()).then_some(proposal)
        };
        let tolerances = TOLERANCES.into_iter().chain([EXACT]);
        let ways = tolerances.flat_map(|one| [(one, Rounding::Nearest), (one, Rounding::Fairest)]);
        Site::new(contour, segments, ways.filter_map(refit).chain(rounded))
    };
    Arc::all(contour, is_inside).into_iter().filter(|arc| arc.is_raised).map(site).collect()
}

/// Those that the segment `offset` has in all masters.
fn extremes(arc: &Arc, offset: usize) -> Vec<Candidate> {
    let masters = 0..arc.contour.masters.len();
    let shared = bulges(&arc.curve(0, offset)).filter_map(|bulge| {
        masters.clone().map(|master| arc.extreme(master, offset, bulge.outward)).collect()
    });
    shared
        .map(|at: Vec<f64>| Candidate { cost: EXTREME, ..arc.inside(offset, at.into_iter()) })
        .collect()
}

/// An implied node lies halfway between its handles.
fn is_implied(list: &NodeList, node: usize) -> bool {
    list.meeting(node).is_some_and(|at| (at.before.tangent - at.after.tangent).length() < 0.01)
}

/// Whether the nodes on both sides of `node` lie on one side of its tangent.
fn turns_back(list: &NodeList, node: usize) -> bool {
    let (Some(meeting), Some(before), Some(after)) =
        (list.meeting(node), list.before(node), list.after(node))
    else {
        return true;
    };
    let side = |other: usize| meeting.after.tangent.cross(list.at(other) - list.at(node));
    side(before) * side(after) > 0.0
}
