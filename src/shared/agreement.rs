//! What becomes of the glyphs that share pieces.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::group::settle_group;
use super::member::Member;
use super::piece::pieces;
use super::sets::Sets;
use super::treatment::{Step, Treatment};
use crate::geometry::Flip;
use crate::outline::deltas::Storage;
use crate::outline::{Agreed, Drawing, Glyph};
use crate::smooth::{Context, Method, SmoothOptions};

/// More glyphs than this that are all linked, as in a CJK font, would take minutes to agree.
const MAX_LINKED: usize = 5000;

/// Gives a glyph by its number, unless it has no part in this.
pub(crate) type Read<'a> = &'a (dyn Fn(usize) -> Option<Glyph> + Sync);

/// For one font and one set of options.
#[derive(Default)]
pub struct Agreement(BTreeMap<usize, Entry>);

struct Entry {
    agreed: Arc<Agreed>,
    /// The hash and the contour of each piece that it has only once it is changed.
    new_pieces: Vec<(u64, usize)>,
}

impl Agreement {
    /// For smoothing `glyphs`, which are in the order of their names.
    pub fn for_smoothing(glyphs: &[Glyph], options: &SmoothOptions) -> Self {
        let order = Vec::from_iter(0..glyphs.len());
        Self::of(options, &order, &|index| glyphs.get(index).cloned(), None, true, Context::PLAIN)
    }

    /// `order` has the number of every glyph, in an order that a font's own has no bearing on. `read`
    /// gives each as it will be treated. With `selected`, only what concerns those is worked out.
    /// Unless it `may_hold` points, each glyph is finished by itself.
    pub(crate) fn of(
        treatment: &impl Treatment,
        order: &[usize],
        read: Read,
        selected: Option<&[usize]>,
        may_hold: bool,
        context: Context,
    ) -> Self {
        // A variable font's moves must keep its deltas whole, and those of another glyph would not.
        let read = |index: usize| {
            read(index).filter(|glyph| glyph.storage == Storage::Separate).map(|it| it.unmapped())
        };
        let hashes = |&index: &usize| {
            let mut glyph = read(index)?;
            // Quadratics have no pieces until they are refitted.
            if glyph.drawings.iter().any(Drawing::has_quadratics) {
                treatment.step(Step::Reshape, &mut glyph, context);
            }
            Some(Vec::from_iter(pieces(&glyph).iter().map(|piece| piece.hash)))
        };
        let hashes = order.par_iter().map(|index| hashes(index).unwrap_or_default());
        let mut groups = linked(order, &Vec::from_par_iter(hashes));
        let selected: Option<HashSet<&usize>> = selected.map(HashSet::from_iter);
        let is_selected = |index: &usize| selected.as_ref().is_none_or(|all| all.contains(index));
        groups.retain(|group| group.len() <= MAX_LINKED && group.iter().any(is_selected));
        // If only nodes may move, the join at a piece's end has no fix from the other side.
        let may_hold = may_hold && treatment.smoothing().method != Method::Nodes;
        let agree = |group: Vec<usize>| {
            let read = |index: usize| Some((index, read(index)?));
            let glyphs = Vec::from_par_iter(group.into_par_iter().filter_map(read));
            let drawn = Vec::from_iter(glyphs.iter().map(|it| (it.0, it.1.contour_hashes())));
            let mut members =
                settle_group(glyphs.into_iter().map(|it| it.1).collect(), treatment, context);
            let held = members.par_iter_mut().filter(|it| !may_hold && !it.holds.0.is_empty());
            held.for_each(|member| member.leave(&treatment.for_curves(), context));
            drawn.into_iter().zip(members).map(|((index, drawn), it)| (index, Entry::of(drawn, it)))
        };
        Self(groups.into_par_iter().flat_map_iter(agree).collect())
    }

    /// Tells `glyph`, which has the number `index`, what is to become of it.
    pub fn inform(&self, index: usize, glyph: &mut Glyph) {
        glyph.agreed = self.0.get(&index).map(|entry| entry.agreed.clone());
    }

    /// The other glyphs that have a piece which changes in the glyph `index`, each with the contours
    /// that have one.
    pub(crate) fn sharing_with(&self, index: usize) -> Vec<(usize, Vec<usize>)> {
        let own = self.0.get(&index).into_iter().flat_map(|entry| &entry.new_pieces);
        let hashes = HashSet::from_iter(own.map(|piece| piece.0));
        let contours = |(&other, entry): (&usize, &Entry)| {
            let shared = entry.new_pieces.iter().filter(|piece| hashes.contains(&piece.0));
            let contours = BTreeSet::from_iter(shared.map(|piece| piece.1));
            (other != index && !contours.is_empty()).then(|| (other, Vec::from_iter(contours)))
        };
        self.0.iter().filter_map(contours).collect()
    }
}

impl Entry {
    fn of(drawn: Vec<u64>, member: Member) -> Self {
        let result = member.glyph().clone();
        let old = HashSet::from_iter(pieces(member.drawn()).iter().map(|piece| piece.hash));
        let new = pieces(&result).into_iter().filter(|piece| !old.contains(&piece.hash));
        let new_pieces = new.map(|piece| (piece.hash, piece.contour)).collect();
        Self { agreed: Arc::new(Agreed { drawn, result, holds: member.holds }), new_pieces }
    }
}

/// The groups of `glyphs` that are linked by the `hashes` of their pieces. One that has the same piece
/// twice may be a group by itself.
fn linked(glyphs: &[usize], hashes: &[Vec<u64>]) -> Vec<Vec<usize>> {
    let mut sets = Sets::default();
    let mut all = Vec::new();
    for own in hashes {
        let number = sets.add();
        all.extend(own.iter().map(|&hash| (hash, number)));
    }
    all.par_sort_unstable();
    let mut is_linked = vec![false; glyphs.len()];
    for pair in all.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
        sets.join(pair[0].1, pair[1].1, Flip::NONE);
        pair.iter().for_each(|it| is_linked[it.1] = true);
    }
    let mut groups = HashMap::<_, Vec<usize>>::default();
    for number in (0..glyphs.len()).filter(|&number| is_linked[number]) {
        groups.entry(sets.root(number).0).or_default().push(glyphs[number]);
    }
    groups.into_values().collect()
}
