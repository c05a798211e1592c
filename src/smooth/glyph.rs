//! One glyph, from its present state in every master to its result and report.

use super::family::Pairs;
use super::options::{Kinks, SmoothOptions};
use super::outcome::Outcome;
use super::part_job::{Context, PartJob, Varying};
use super::parts::{linked_groups, parts_of};
use crate::outline::deltas::Probe;
use crate::outline::{Contour, Glyph, MIDWAY_EXACT};

/// Smooths `glyph` in all its masters, as though each could store any point of its lattice.
pub(super) fn smooth_masters(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
    varying: Varying,
) -> Outcome {
    let mut outcome = Outcome::default();
    let midway_tolerance = (options.tolerance / 100.0).max(MIDWAY_EXACT);
    outcome.tallies.midway_before = glyph.midway_tally(midway_tolerance);
    let (exempt, partners) = (glyph.exempt_joins(), glyph.partners());
    let blends = if options.kinks == Kinks::Fix { glyph.blending_pairs() } else { Vec::new() };
    let neighbours = glyph.neighbouring_pairs();
    for mut drawings in linked_groups(partners.len(), |a, b| partners[a].contains(&b)) {
        // Glyphs may list their layers in any order, and twins must be solved in the same one.
        drawings.sort_by_key(|&drawing| &glyph.drawings[drawing].master.home);
        let position = |drawing: &usize| drawings.iter().position(|other| other == drawing);
        let among = |&drawing: &usize| {
            (0..drawings.len())
                .filter(|&other| partners[drawing].contains(&drawings[other]))
                .collect()
        };
        let partners: Vec<Vec<usize>> = drawings.iter().map(among).collect();
        let [blends, neighbours] = [&blends, &neighbours].map(|pairs| {
            let mut own: Vec<_> =
                pairs.iter().filter_map(|(a, b)| position(a).zip(position(b))).collect();
            own.sort_unstable_by_key(|&(a, b)| (a.min(b), a.max(b)));
            own
        });
        let reordered = |probe: &Probe| Probe {
            weights: drawings.iter().map(|&drawing| probe.weights[drawing]).collect(),
            ..*probe
        };
        let pairs = Pairs {
            partners,
            neighbours,
            blends,
            probes: varying.probes.iter().map(reordered).collect(),
        };
        let masters: Vec<&[Contour]> =
            drawings.iter().map(|&d| &glyph.drawings[d].contours[..]).collect();
        for part in parts_of(&masters, options.shift_limit(glyph.em)) {
            let job = PartJob {
                options,
                context,
                varying,
                drawings: &drawings,
                pairs: &pairs,
                exempt: &exempt,
                part,
            };
            job.run(glyph, &mut outcome);
        }
    }
    outcome.left.sort_by_key(|left| (left.contour, left.drawing));
    outcome.tallies.midway_after = glyph.midway_tally(midway_tolerance);
    outcome
}
