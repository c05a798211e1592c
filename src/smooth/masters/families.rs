//! One round over a glyph's families: the groups of masters that interpolate with each other.

use crate::outline::deltas::Deltas;
use crate::outline::{Contour, Glyph, Interpolation, MasterId};
use crate::settle::{Round, Share};
use crate::smooth::options::SmoothOptions;
use crate::smooth::outcome::Outcome;
use crate::smooth::part::{Context, Family};
use crate::smooth::parts::parts_of;

/// One pass over each part of `glyph`. Its report has no shift, and no figures between masters.
pub(in crate::smooth) fn smooth_round(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
    deltas: Option<&Deltas>,
    shares: &[Share],
) -> Round<Outcome> {
    let mut round = Round { report: Outcome::default(), is_last: true };
    // A lock in one master does not hold in another that only partly matches it.
    let exempt = glyph.exempt_joins();
    glyph.by_matching_contours(|glyph| {
        let mut exempt = exempt.clone();
        exempt.retain(|id| !glyph.drawings[id.drawing].contours[id.contour].points.is_empty());
        for (drawings, interpolation) in families(glyph, options, deltas) {
            let contours: Vec<&[Contour]> =
                drawings.iter().map(|&drawing| &glyph.drawings[drawing].contours[..]).collect();
            let parts = parts_of(&contours, options.shift_limit(glyph.em));
            let exempt = &exempt;
            let family =
                Family { options, context, shares, drawings, interpolation, exempt, deltas };
            parts.into_iter().for_each(|part| family.smooth_part(glyph, part, &mut round));
        }
    });
    round.report.left.sort_by_key(|left| (left.contour, left.drawing));
    round
}

/// Each family's places among the glyph's drawings, and how they interpolate.
fn families(
    glyph: &Glyph,
    options: &SmoothOptions,
    deltas: Option<&Deltas>,
) -> Vec<(Vec<usize>, Interpolation)> {
    let neighbours = glyph.neighbouring_pairs();
    let repaired = match options.repairs_kinks() && options.aims.kinks_between_masters {
        true if glyph.has_many_masters() => neighbours.clone(),
        true => glyph.blending_pairs(),
        false => Vec::new(),
    };
    let partners = glyph.guarded_partners();
    let family = |mut drawings: Vec<usize>| {
        // Deltas count from earlier masters.
        if deltas.is_some() {
            drawings.sort_unstable();
        }
        let mut masters = vec![None; partners.len()];
        for (master, &drawing) in drawings.iter().enumerate() {
            masters[drawing] = Some(MasterId(master));
        }
        let among = |&drawing: &usize| {
            let mut among =
                Vec::from_iter(partners[drawing].iter().filter_map(|&other| masters[other]));
            among.sort_unstable();
            among
        };
        let [neighbours, repaired] = [&neighbours, &repaired].map(|pairs| {
            let mut pairs =
                Vec::from_iter(pairs.iter().filter_map(|&(a, b)| Some([masters[a]?, masters[b]?])));
            pairs.sort_unstable_by_key(|&[a, b]| (a.min(b), a.max(b)));
            pairs
        });
        let partners = drawings.iter().map(among).collect();
        let probes = deltas.map_or(Vec::new(), |deltas| deltas.model.probes.clone());
        (drawings, Interpolation { partners, neighbours, repaired, probes })
    };
    glyph.families(&partners).into_iter().map(family).collect()
}
