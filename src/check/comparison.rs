//! How each master of a glyph differs from the one that it is held to.

use crate::guard::compiled::{are_alike, open_corners};
use crate::outline::{Glyph, Listing, better_listing, contour_order, linked_groups, partners_in};

pub(crate) struct Comparison {
    pub drawing: usize,
    /// The default master or, where that is the odd one, one of the majority.
    pub model: usize,
    /// For each contour of the model, the drawing's own. Empty if they have not as many.
    pub order: Vec<usize>,
    /// Each with the model's contour that it is in.
    pub differences: Vec<(usize, Difference)>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Difference {
    Components,
    ContourCount,
    /// The drawing lists the contour in another place.
    Order,
    /// Its points match once they are listed so.
    Start(Listing),
    Points,
    /// Compilers erase other open corners in it.
    OpenCorners,
}

impl Glyph {
    /// Whether some masters that are drawn cannot interpolate, so that nothing between them is judged.
    pub(crate) fn has_unmatched_masters(&self) -> bool {
        self.unmatched_pairs
            .iter()
            .any(|&(a, b)| [a, b].iter().all(|&it| self.drawings[it].is_drawn()))
    }

    /// The drawings that are meant to interpolate, in groups. An empty one is passed over, as a sparse
    /// master is.
    pub(crate) fn meant_families(&self) -> Vec<Vec<usize>> {
        let partners =
            partners_in(self.drawings.len(), &[&self.pairs[..], &self.unmatched_pairs].concat());
        let mut families = linked_groups(partners.len(), |a, b| partners[a].contains(&b));
        families.iter_mut().for_each(|family| family.retain(|&it| self.drawings[it].is_drawn()));
        families.retain(|family| !family.is_empty());
        families
    }

    /// One for each drawing that differs from its model.
    pub(crate) fn comparisons(&self) -> Vec<Comparison> {
        let of_family = |family: Vec<usize>| {
            let held_to = |model: usize| {
                let others = family.iter().filter(|&&drawing| drawing != model);
                let all = others.map(|&drawing| self.compare(drawing, model));
                Vec::from_iter(all.filter(|it| !it.differences.is_empty()))
            };
            let default = family.iter().find(|&&it| self.drawings[it].master.is_default);
            let odd = held_to(*default.unwrap_or(&family[0]));
            let other = odd.first().filter(|_| 2 * odd.len() > family.len());
            other.map(|it| held_to(it.drawing)).filter(|it| it.len() < odd.len()).unwrap_or(odd)
        };
        self.meant_families().into_iter().flat_map(of_family).collect()
    }

    fn compare(&self, drawing: usize, model: usize) -> Comparison {
        let (own, theirs) = (&self.drawings[drawing], &self.drawings[model]);
        let mut found = Comparison { drawing, model, order: Vec::new(), differences: Vec::new() };
        if !own.bases().eq(theirs.bases()) {
            found.differences.push((0, Difference::Components));
        }
        if own.contours.len() != theirs.contours.len() {
            found.differences.push((0, Difference::ContourCount));
            return found;
        }
        found.order = contour_order(theirs, own);
        for (place, &number) in found.order.iter().enumerate() {
            let (a, b) = (&theirs.contours[place], &own.contours[number]);
            let is_comparable = a.points.len() == b.points.len() && a.is_closed() == b.is_closed();
            let difference = match is_comparable.then(|| better_listing(a, b)).flatten() {
                Some(listing) => Some(Difference::Start(listing)),
                None if !are_alike(a, b) => Some(Difference::Points),
                None if own.is_of_glyphs && open_corners(a).len() != open_corners(b).len() => {
                    Some(Difference::OpenCorners)
                }
                None => None,
            };
            found.differences.extend((number != place).then_some((place, Difference::Order)));
            found.differences.extend(difference.map(|difference| (place, difference)));
        }
        found
    }
}
