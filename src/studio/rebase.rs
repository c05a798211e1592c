//! Unsaved changes, carried over to a font that another program has saved meanwhile.

use crate::change::Change;
use crate::document::Document;
use crate::error::Error;
use crate::outline::{Contour, Drawing, Glyph};

impl Document {
    /// Makes this document's changes in `fresh` too, as one step. Returns, with their names, those of
    /// its glyphs that differ in `fresh` from what they were changed from.
    pub(super) fn carry_over(&self, fresh: &mut Self) -> Result<Vec<(String, Glyph)>, Error> {
        let (mut changes, mut conflicts) = (Vec::new(), Vec::new());
        for index in self.touched() {
            let (name, mine, stored) =
                (self.glyph_name(index), self.glyph(index)?, self.stored(index)?);
            let place =
                if fresh.glyph_name(index) == name { Some(index) } else { fresh.glyph_index(name) };
            let theirs = place.and_then(|place| fresh.glyph(place).ok());
            if is_same(&mine, &stored)
                || theirs.as_ref().is_some_and(|theirs| is_same(theirs, &mine))
            {
                continue;
            }
            match theirs
                .filter(|theirs| is_same(theirs, &stored))
                .and_then(|theirs| fresh.redrawing(&theirs, &mine))
            {
                Some(change) => changes.push(change),
                None => conflicts.push((name.to_owned(), mine)),
            }
        }
        fresh.apply(changes).map(|()| conflicts)
    }

    /// The change that gives this document's `glyph` the outlines of `wanted`, if its format has one.
    pub(super) fn redrawing(&self, glyph: &Glyph, wanted: &Glyph) -> Option<Change> {
        let mut new =
            Some(glyph.clone()).filter(|new| new.drawings.len() == wanted.drawings.len())?;
        let has_quadratics = |glyph: &Glyph| glyph.drawings.iter().any(Drawing::has_quadratics);
        let raised = (!has_quadratics(wanted) && new.raise(crate::Grid::Auto)).then(|| new.clone());
        for (drawing, wanted) in new.drawings.iter_mut().zip(&wanted.drawings) {
            let is_alike = drawing.contours.len() <= wanted.contours.len()
                && drawing.contours.iter().zip(&wanted.contours).all(|(a, b)| has_same_kinds(a, b));
            if !(self.font.is_of_ufos()
                || is_alike && drawing.contours.len() == wanted.contours.len())
            {
                return None;
            }
            if !is_alike {
                (drawing.contours, drawing.is_redrawn) = (Vec::new(), true);
            }
            for (contour, wanted) in drawing.contours.iter_mut().zip(&wanted.contours) {
                contour
                    .points
                    .iter_mut()
                    .zip(&wanted.points)
                    .for_each(|(point, wanted)| point.at = wanted.at);
            }
            drawing.contours.extend(
                wanted.contours[drawing.contours.len()..]
                    .iter()
                    .map(|added| Contour::new(added.points.clone())),
            );
        }
        Some(Change::between(
            glyph,
            raised.as_ref().filter(|_| !new.drawings.iter().any(|drawing| drawing.is_redrawn)),
            new,
        ))
    }
}

fn has_same_kinds(a: &Contour, b: &Contour) -> bool {
    a.points.iter().map(|point| point.kind).eq(b.points.iter().map(|point| point.kind))
}

/// To within what a text source stores.
fn is_same(a: &Glyph, b: &Glyph) -> bool {
    let is_same_contour = |(a, b): (&Contour, &Contour)| {
        has_same_kinds(a, b)
            && a.points.iter().zip(&b.points).all(|(a, b)| a.at.distance(b.at) <= 1e-3)
    };
    a.drawings.len() == b.drawings.len()
        && a.drawings.iter().zip(&b.drawings).all(|(a, b)| {
            a.contours.len() == b.contours.len()
                && a.contours.iter().zip(&b.contours).all(is_same_contour)
        })
}
