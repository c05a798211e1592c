//! Which drawings of a glyph are changed together, and in which order.

use std::collections::BTreeMap;

use super::{Contact, ContactKind, Contour, Glyph, corners};

impl Glyph {
    /// The most that any drawing has.
    pub(crate) fn contour_count(&self) -> usize {
        self.drawings.iter().map(|drawing| drawing.contours.len()).max().unwrap_or(0)
    }

    /// The groups of drawings that `partners` link. Each is in the order of its masters' locations,
    /// so that neither their names nor the order of a glyph's layers decide a result.
    pub(crate) fn families(&self, partners: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let mut families = linked_groups(partners.len(), |a, b| partners[a].contains(&b));
        for family in &mut families {
            family.sort_by(|&a, &b| {
                let [a, b] = [a, b].map(|drawing| &self.drawings[drawing].master);
                let mut axes = a.location.iter().zip(&b.location).map(|(a, b)| a.1.total_cmp(&b.1));
                axes.find(|order| order.is_ne()).unwrap_or_else(|| a.home.cmp(&b.home))
            });
        }
        families
    }

    /// Has `change` made to all contours, some at a time if the masters match only in some.
    ///
    /// Compilers make a glyph of each path of a colour layer, so a contour that matches interpolates
    /// whatever the others do. `change` gets a glyph in which those others are empty.
    pub(crate) fn by_matching_contours(&mut self, mut change: impl FnMut(&mut Self)) {
        if self.unmatched_pairs.is_empty() {
            return change(self);
        }
        let structures = Vec::from_iter(self.drawings.iter().map(|drawing| drawing.structure()));
        let (count, mut groups) = (self.contour_count(), BTreeMap::<_, Vec<usize>>::new());
        for contour in 0..count {
            let matches = |&(a, b): &(usize, usize)| {
                structures[a]
                    .get(contour)
                    .is_some_and(|one| structures[b].get(contour) == Some(one))
            };
            let pairs = Vec::from_iter(self.unmatched_pairs.iter().copied().filter(matches));
            groups.entry(pairs).or_default().push(contour);
        }
        for (pairs, contours) in groups {
            let mut some = self.clone();
            some.pairs.extend(pairs);
            some.unmatched_pairs.clear();
            for (drawing, own) in some.drawings.iter_mut().zip(&self.drawings) {
                drawing.contours = vec![Contour::default(); count];
                for &contour in contours.iter().filter(|&&contour| contour < own.contours.len()) {
                    drawing.contours[contour] = own.contours[contour].clone();
                }
            }
            for (drawing, own) in self.drawings.iter().enumerate() {
                let all = own.contours.iter().enumerate();
                for (_, other) in
                    all.filter(|(contour, _)| contours.binary_search(contour).is_err())
                {
                    let seam = |at| (drawing, Contact { at, kind: ContactKind::Seam });
                    some.contacts.extend(corners(&other.curves(), other.is_closed()).map(seam));
                }
            }
            change(&mut some);
            for (drawing, own) in some.drawings.iter_mut().zip(&mut self.drawings) {
                for &contour in &contours {
                    if let Some(own) = own.contours.get_mut(contour) {
                        *own = std::mem::take(&mut drawing.contours[contour]);
                    }
                }
            }
        }
    }
}

/// `0..count` in groups, such that any two that `are_linked` are in the same one. Each is sorted.
pub(crate) fn linked_groups(
    count: usize,
    are_linked: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<usize>> {
    let (mut groups, mut rest) = (Vec::new(), Vec::from_iter(0..count));
    while !rest.is_empty() {
        let (mut group, mut done) = (vec![rest.remove(0)], 0);
        while let Some(&member) = group.get(done) {
            group.extend(rest.extract_if(.., |other| are_linked(member, *other)));
            done += 1;
        }
        group.sort_unstable();
        groups.push(group);
    }
    groups
}
