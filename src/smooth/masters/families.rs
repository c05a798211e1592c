//! From a glyph as it is stored to its families: the groups of masters that interpolate with each other.

use crate::outline::deltas::{Deltas, Storage};
use crate::outline::{
    Chain, Contour, ContourPoint, Drawing, Glyph, HALFWAY_EXACT, Interpolation, JoinId, MasterId,
    NodeId, pairs_where, partners_in,
};
use crate::smooth::memo::Memo;
use crate::smooth::options::SmoothOptions;
use crate::smooth::outcome::Outcome;
use crate::smooth::parts::{linked_groups, parts_of};

/// With more masters than this, only neighbours count as partners. What lies halfway between two others
/// is no instance of the font, and guarding it would take time with the square of their number.
const MAX_ALL_PAIRED: usize = 32;

/// What smoothing must know of the run around a glyph.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// The only nodes to be fixed, if not all.
    pub chosen: Option<&'a [NodeId]>,
    /// A shift below this, in thousandths of an em, may be reported as none. Measuring is slow,
    /// and only a font's largest shift is of interest.
    pub unremarkable: f64,
    pub memo: Option<&'a Memo>,
    /// For each contour, how often tidying has had to start it again. Empty if it has not.
    pub restarts: &'a [usize],
}

impl Context<'_> {
    /// All nodes, with no shift measured.
    pub const PLAIN: Self =
        Self { chosen: None, unremarkable: f64::INFINITY, memo: None, restarts: &[] };
}

pub(in crate::smooth) struct Family<'a> {
    pub options: &'a SmoothOptions,
    pub context: Context<'a>,
    /// For each master, its place among the glyph's drawings.
    pub drawings: Vec<usize>,
    pub interpolation: Interpolation,
    pub exempt: &'a [JoinId],
    pub deltas: Option<&'a Deltas>,
}

/// Smooths `glyph` in all its masters.
pub(crate) fn smooth_glyph(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
) -> Outcome {
    let Storage::Deltas(deltas) = glyph.storage.clone() else {
        return smooth_families(glyph, options, context, None);
    };
    let mut masters = stored_masters(glyph, &deltas);
    let has_fractions = deltas.are_whole
        && !masters.drawings.iter().flat_map(Drawing::points).all(ContourPoint::is_on_whole_units);
    let mut outcome = smooth_families(&mut masters, options, context, Some(&deltas));
    // Once its fractions are rounded, a glyph is set up in another way than its last pass was. That
    // very seldom tips a verdict, and then the glyph is left as it was.
    let again = Context { chosen: context.chosen, ..Context::PLAIN };
    if has_fractions
        && outcome.has_moved
        && smooth_families(&mut masters.clone(), options, again, Some(&deltas)).has_moved
    {
        masters = stored_masters(glyph, &deltas);
        masters.storage = Storage::Frozen("a second run would change it again");
        outcome = smooth_families(&mut masters, options, context, Some(&deltas));
    }
    for contour in 0..masters.drawings[0].contours.len() {
        let take = |drawing: &mut Drawing| std::mem::take(&mut drawing.contours[contour]);
        deltas.set_contour(glyph, contour, &Vec::from_iter(masters.drawings.iter_mut().map(take)));
    }
    for left in &mut outcome.left {
        (left.drawing, left.towards) =
            (deltas.masters[left.drawing], left.towards.map(|other| deltas.masters[other]));
    }
    outcome
}

/// A variable font's `glyph` without the drawings that it has no deltas for.
fn stored_masters(glyph: &Glyph, deltas: &Deltas) -> Glyph {
    let drawing = |&drawing: &usize| {
        Drawing::of(
            glyph.drawings[drawing].master.clone(),
            glyph.drawings[drawing].contours.clone(),
        )
    };
    let mut masters =
        Glyph::paired(glyph.em, deltas.masters.iter().map(drawing).collect(), Vec::new());
    (masters.pairs, masters.capabilities) =
        (pairs_where(deltas.masters.len(), |_, _| true), glyph.capabilities);
    // A place may name its join in a drawing that is no master.
    let exempt = glyph.exempt_joins().into_iter().filter(|id| id.drawing == deltas.masters[0]);
    let node = |id: JoinId| {
        let contour = &glyph.drawings[id.drawing].contours[id.contour];
        Chain::new(contour).node(id.join, &contour.points)
    };
    masters.exempt = exempt.map(node).collect();
    masters
}

fn smooth_families(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
    deltas: Option<&Deltas>,
) -> Outcome {
    let (mut outcome, halfway_tolerance) =
        (Outcome::default(), (options.tolerance / 100.0).max(HALFWAY_EXACT));
    let (exempt, neighbours) = (glyph.exempt_joins(), glyph.neighbouring_pairs());
    let is_large = glyph.drawings.len() > MAX_ALL_PAIRED;
    let pairs = if is_large { neighbours.clone() } else { glyph.pairs.clone() };
    let repaired = match options.repairs_kinks() && options.aims.kinks_between_masters {
        true if is_large => neighbours.clone(),
        true => glyph.blending_pairs(),
        false => Vec::new(),
    };
    let partners = partners_in(glyph.drawings.len(), &[&pairs[..], &glyph.possible_pairs].concat());
    outcome.tallies.halfway_before = glyph.halfway_tally(&pairs, halfway_tolerance);
    for mut drawings in linked_groups(partners.len(), |a, b| partners[a].contains(&b)) {
        // Glyphs may list their layers in any order, and twins must be solved in the same one.
        if deltas.is_none() {
            drawings.sort_by_key(|&drawing| &glyph.drawings[drawing].master.home);
        }
        let mut masters = vec![None; partners.len()];
        drawings
            .iter()
            .enumerate()
            .for_each(|(master, &drawing)| masters[drawing] = Some(MasterId(master)));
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
        let probes = deltas.map_or(Vec::new(), |deltas| deltas.model.probes.clone());
        let interpolation = Interpolation {
            partners: drawings.iter().map(among).collect(),
            neighbours,
            repaired,
            probes,
        };
        let contours: Vec<&[Contour]> =
            drawings.iter().map(|&drawing| &glyph.drawings[drawing].contours[..]).collect();
        let parts = parts_of(&contours, options.shift_limit(glyph.em));
        let family = Family { options, context, drawings, interpolation, exempt: &exempt, deltas };
        parts.into_iter().for_each(|part| family.smooth_part(glyph, part, &mut outcome));
    }
    outcome.left.sort_by_key(|left| (left.contour, left.drawing));
    let tallies = &mut outcome.tallies;
    tallies.halfway_after = if outcome.has_moved {
        glyph.halfway_tally(&pairs, halfway_tolerance)
    } else {
        tallies.halfway_before
    };
    outcome
}
