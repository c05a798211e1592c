//! Giving a glyph what has been agreed for it, as far as it is still the glyph that was looked at.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;

use crate::outline::{Agreed, Glyph, Holds};

impl Agreed {
    /// `glyph` as it was agreed, with maps to its own points, and the holds on that. A contour that has
    /// been edited or marked as rough since, as it may be in the studio, stays as it is.
    pub(super) fn applied_to(&self, glyph: &Glyph) -> (Glyph, Holds) {
        let (mut new, result, hashes) = (glyph.unmapped(), &self.result, glyph.contour_hashes());
        if hashes == self.drawn {
            for (own, agreed) in new.drawings.iter_mut().zip(&result.drawings) {
                (own.contours, own.order) = (agreed.contours.clone(), agreed.order.clone());
            }
            // Tidying may have made its masters compatible.
            (new.pairs, new.possible_pairs) = (result.pairs.clone(), result.possible_pairs.clone());
            (new.unmatched_pairs, new.is_incompatible) =
                (result.unmatched_pairs.clone(), result.is_incompatible);
            return (new, self.holds.clone());
        }
        if result.drawings.iter().all(|drawing| drawing.order.is_none()) {
            for (own, agreed) in new.drawings.iter_mut().zip(&result.drawings) {
                let contours = own.contours.iter_mut().zip(&agreed.contours);
                for ((own, agreed), hashes) in contours.zip(hashes.iter().zip(&self.drawn)) {
                    if hashes.0 == hashes.1 {
                        own.clone_from(agreed);
                    }
                }
            }
        }
        let [now, agreed] = [&new, &**result].map(Glyph::contour_hashes);
        (new, self.holds.in_contours(|contour| now.get(contour) == agreed.get(contour)))
    }
}

impl Glyph {
    /// For each contour, a hash of its points in all masters, and of its joins that are rough on purpose.
    pub(super) fn contour_hashes(&self) -> Vec<u64> {
        let mut hashers = vec![FixedState::default().build_hasher(); self.contour_count()];
        for drawing in &self.drawings {
            for (contour, hasher) in drawing.contours.iter().zip(&mut hashers) {
                for point in &contour.points {
                    (point.at.x.to_bits(), point.at.y.to_bits(), point.kind as u8).hash(hasher);
                }
            }
        }
        for id in self.exempt_joins() {
            (id.drawing, id.join).hash(&mut hashers[id.contour]);
        }
        hashers.iter().map(Hasher::finish).collect()
    }
}
