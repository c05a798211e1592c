//! A node is put at each extreme. A smooth node beside it goes, if the curve can do without it.

use std::ops::Range;

use kurbo::Vec2;

use super::repair::{Flagged, Repair, TOLERANCES, is_flagged};
use crate::check::EXTREME_DEPTH;
use crate::geometry::{Bulge, bulges};
use crate::guard::extent::SIDES;
use crate::reshape::arc::{Arc, Candidate};
use crate::reshape::contour::FamilyContour;
use crate::reshape::site::Site;

pub(super) const REPAIR: Repair = Repair::of("missing-extreme", sites);

/// How far the curve may stray so that a node beside the extreme can go. With none, all nodes stay.
const MOVES: [Option<f64>; 3] = [Some(TOLERANCES[1]), Some(TOLERANCES[2]), None];
/// An extreme nearer than this to the end of its segment, in another master, is at that end.
const MARGIN: f64 = 0.08;

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let is_beside_one = |node: usize| {
        contour
            .structure()
            .sides(node)
            .is_some_and(|sides| sides.iter().any(|&s| is_flagged(flagged, s)))
    };
    let arcs = Arc::all(contour, |node| {
        is_beside_one(node) && contour.everywhere(|master| !master.is_on_axis(node))
    });
    let site = |arc: Arc<'a>| {
        let offsets = (0..arc.segments.len()).filter(|&at| is_flagged(flagged, arc.ordinal(at)));
        let mut extremes = Vec::from_iter(offsets.flat_map(|offset| extremes(&arc, offset)));
        extremes.sort_by(|a, b| b.deepest.depth.total_cmp(&a.deepest.depth));
        let (segments, count) = (arc.segments.clone(), Some(extremes.len()).filter(|&n| n > 0)?);
        // All at once or else, so that one cannot hold back the others, each alone.
        let alone = (0..count).filter(move |_| count > 1).map(|index| index..index + 1);
        let sharing = if contour.masters.len() > 1 { &[false, true][..] } else { &[false] };
        let ways = std::iter::once(0..count).chain(alone).flat_map(move |chosen| {
            let ways = sharing.iter().flat_map(|&is_shared| MOVES.map(|way| (is_shared, way)));
            ways.map(move |(is_shared, tolerance)| (chosen.clone(), is_shared, tolerance))
        });
        let refit = move |(chosen, is_shared, tolerance): (Range<usize>, bool, Option<f64>)| {
            let is_beside = |node: usize| {
                extremes[chosen.clone()]
                    .iter()
                    .any(|one| (one.offset..=one.offset + 1).contains(&node))
            };
            let mut candidates = arc.nodes(|node| tolerance.is_none() || !is_beside(node));
            candidates.extend(extremes[chosen].iter().map(|one| one.candidate(&arc, is_shared)));
            Some(arc.refit(&candidates, tolerance.unwrap_or(TOLERANCES[1]))?.1)
        };
        Some(Site::new(contour, segments, ways.filter_map(refit)))
    };
    arcs.into_iter().filter_map(site).collect()
}

struct Extreme {
    offset: usize,
    /// For each master that has it.
    parameters: Vec<Option<f64>>,
    /// In the master where it bulges most.
    deepest: Bulge,
}

fn extremes(arc: &Arc, offset: usize) -> Vec<Extreme> {
    let masters = 0..arc.contour.masters.len();
    let deep = EXTREME_DEPTH * arc.contour.em;
    let extreme = |outward: Vec2| {
        let of = |master| bulges(&arc.curve(master, offset)).find(|one| one.outward == outward);
        let deepest = masters.clone().filter_map(of).max_by(|a, b| a.depth.total_cmp(&b.depth))?;
        let is_inside = |depth: f64, t: f64| depth > deep || (MARGIN..1.0 - MARGIN).contains(&t);
        let parameters = masters.clone().map(|master| {
            of(master).filter(|bulge| is_inside(bulge.depth, bulge.t)).map(|bulge| bulge.t)
        });
        (deepest.depth > deep).then(|| Extreme {
            offset,
            parameters: parameters.collect(),
            deepest,
        })
    };
    SIDES.into_iter().filter_map(extreme).collect()
}

impl Extreme {
    /// One parameter in all masters gives the same ratio of handles, and so no kink between them.
    fn candidate(&self, arc: &Arc, is_shared: bool) -> Candidate {
        let own = |t: &Option<f64>| t.filter(|_| !is_shared).unwrap_or(self.deepest.t);
        Candidate { is_needed: true, ..arc.inside(self.offset, self.parameters.iter().map(own)) }
    }
}
