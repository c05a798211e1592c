//! The curve around a lump is drawn anew with fewer nodes. Fairing takes the lumps that this leaves.

use super::repair::{Flagged, Repair, Scrutiny, is_flagged};
use crate::reshape::arc::Arc;
use crate::reshape::contour::FamilyContour;
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair =
    Repair { scrutiny: Scrutiny::Cure, bends_curves: true, ..Repair::of("lump", sites) };

/// In thousandths of an em. A lump strays by 2.5 at least. The smallest change that cures it is best.
const TOLERANCES: [f64; 3] = [1.5, 3.0, 4.5];

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let list = contour.structure();
    let is_at_one = |node: usize| {
        is_flagged(flagged, node) || list.before(node).is_some_and(|last| is_flagged(flagged, last))
    };
    let arcs = Arc::all(contour, |node| {
        is_at_one(node) && contour.everywhere(|master| !master.is_on_axis(node))
    });
    let site = |arc: Arc<'a>| {
        let (segments, candidates) = (arc.segments.clone(), arc.nodes(|_| false));
        let fewer = move |tolerance: f64| {
            let (cubics, proposal) = arc.refit(&candidates, tolerance)?;
            (cubics < arc.segments.len()).then_some(proposal)
        };
        Site::new(contour, segments, TOLERANCES.into_iter().filter_map(fewer))
    };
    arcs.into_iter().filter(|arc| arc.segments.len() > 1).map(site).collect()
}
