//! A node is put at each extreme. A smooth node beside it goes, if the curve can do without it.

use kurbo::Vec2;

use super::{FamilyContour, Flagged, Repair, Site, TOLERANCES, is_flagged};
use crate::check::EXTREME_DEPTH;
use crate::geometry::bulges;
use crate::reshape::refit::{Arc, Candidate};

pub(super) const REPAIR: Repair = Repair::of("missing-extreme", sites);

/// An extreme nearer than this to the end of its segment, in another master, is at that end.
const MARGIN: f64 = 0.08;

fn sites<'a>(contour: &'a FamilyContour<'a>, flagged: &Flagged) -> Vec<Site<'a>> {
    let is_beside_one = |node: usize| {
        contour.structure().sides(node).is_some_and(|sides| sides.iter().any(|&s| is_flagged(flagged, s)))
    };
    let arcs = Arc::all(contour, |node| {
        is_beside_one(node) && contour.everywhere(|master| !master.is_on_axis(node))
    });
    let site = |arc: Arc<'a>| {
        let offsets = (0..arc.segments.len()).filter(|&at| is_flagged(flagged, arc.ordinal(at)));
        let extremes = Vec::from_iter(offsets.flat_map(|offset| extremes(&arc, offset)));
        let segments = Some(arc.segments.clone()).filter(|_| !extremes.is_empty())?;
        // The tolerance, whether old nodes stay, and whether the masters share one parameter.
        let ways = [false, true].into_iter().flat_map(|is_shared| {
            let moving = TOLERANCES[1..3].iter().map(move |&tolerance| (tolerance, false, is_shared));
            moving.chain([(TOLERANCES[1], true, is_shared)])
        });
        let refit = move |(tolerance, keeps_nodes, is_shared): (f64, bool, bool)| {
            let mut candidates = arc.nodes(|_| keeps_nodes);
            candidates.extend(extremes.iter().map(|extreme| extreme.candidate(&arc, is_shared)));
            Some(arc.refit(&candidates, tolerance)?.1)
        };
        Some(Site::new(contour, segments, ways.filter_map(refit)))
    };
    arcs.into_iter().filter_map(site).collect()
}

struct Extreme {
    offset: usize,
    /// For each master that has it.
    parameters: Vec<Option<f64>>,
    /// That of the master where it bulges most.
    deepest: f64,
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
        (deepest.depth > deep)
            .then(|| Extreme { offset, parameters: parameters.collect(), deepest: deepest.t })
    };
    crate::guard::extent::SIDES.into_iter().filter_map(extreme).collect()
}

impl Extreme {
    /// One parameter in all masters gives the same ratio of handles, and so no kink between them.
    fn candidate(&self, arc: &Arc, is_shared: bool) -> Candidate {
        let own = |t: &Option<f64>| t.filter(|_| !is_shared).unwrap_or(self.deepest);
        Candidate { is_needed: true, ..arc.inside(self.offset, self.parameters.iter().map(own)) }
    }
}
