//! What becomes of the studio's work on a glyph when another program has saved that glyph.

use kurbo::Vec2;

use super::compare::{counterpart, has_same_points, is_same, keeps_numbers, offset};
use super::transplant::{is_referred_to, redrawn, refilled, transplanted};
use crate::outline::deltas::Storage;
use crate::outline::{Drawing, Glyph, Lattice};

/// The studio's changes to a glyph, which its file does not have.
#[derive(Clone)]
pub(super) struct Work {
    /// What they started from. It has the masters of `mine`.
    pub stored: Glyph,
    pub mine: Glyph,
}

impl Work {
    /// Both sides' changes, if they are plainly independent: `theirs` is at most respaced, or the
    /// two only moved points, and in different masters.
    pub fn merged(&self, theirs: &Glyph, is_ufo: bool) -> Option<Glyph> {
        let (mut drawings, mut only_moved) = (Vec::new(), true);
        let mut is_mixed = self.new_masters(theirs).next().is_some();
        // Deltas tie the masters of a variable binary together.
        let is_tied = theirs.storage != Storage::Separate;
        for (number, (stored, mine)) in self.masters().enumerate() {
            let place = counterpart(&self.mine, number, theirs);
            let file = place.map_or(stored, |place| &theirs.drawings[place]);
            let by = offset(stored, file).filter(|&by| by == Vec2::ZERO || !is_tied);
            is_mixed |= by.is_none();
            only_moved &= [mine, file].iter().all(|new| keeps_numbers(stored, new, |_| true));
            if is_same(stored, mine) || is_same(mine, file) {
                continue;
            }
            // If both sides respaced it, the two moves must not add up.
            let by = by.filter(|&by| by == Vec2::ZERO || offset(stored, mine).is_none())?;
            let new = written(stored, &moved(mine, by), file, theirs, is_ufo)?;
            if loses_names(file, &new) && !mine.is_redrawn {
                return None;
            }
            drawings.push((place?, new));
        }
        let is_independent = drawings.is_empty() || !is_mixed || (only_moved && !is_tied);
        is_independent.then(|| self.put_in(theirs, drawings))
    }

    /// `theirs` with the outlines of mine in every master, or why the file cannot take that.
    pub fn kept(&self, theirs: &Glyph, is_ufo: bool) -> Result<Glyph, String> {
        if let Some(drawing) = self.new_masters(theirs).next() {
            return Err(format!("yours lacks the file's new master {}", drawing.master.name));
        }
        let mut drawings = Vec::new();
        for (number, (stored, mine)) in self.masters().enumerate() {
            let Some(place) = counterpart(&self.mine, number, theirs) else { continue };
            let new = written(stored, mine, &theirs.drawings[place], theirs, is_ufo);
            drawings.push((place, new.ok_or("yours no longer fits the file's points")?));
        }
        Ok(self.put_in(theirs, drawings))
    }

    fn masters(&self) -> impl Iterator<Item = (&Drawing, &Drawing)> {
        self.stored.drawings.iter().zip(&self.mine.drawings)
    }

    pub fn new_masters<'a>(&self, theirs: &'a Glyph) -> impl Iterator<Item = &'a Drawing> {
        let drawings = theirs.drawings.iter().enumerate();
        drawings.filter(|own| counterpart(theirs, own.0, &self.mine).is_none()).map(|own| own.1)
    }

    /// `theirs` with some drawings replaced.
    fn put_in(&self, theirs: &Glyph, drawings: Vec<(usize, Drawing)>) -> Glyph {
        let mut glyph = theirs.clone();
        // With other points, it is in mine that the masters do or do not match.
        if drawings.iter().any(|(place, new)| !has_same_points(&theirs.drawings[*place], new)) {
            let pairs = |pairs: &[(usize, usize)]| {
                let place = |drawing| counterpart(&self.mine, drawing, theirs);
                let found = pairs.iter().filter_map(|&(a, b)| place(a).zip(place(b)));
                found.map(|(a, b)| (a.min(b), a.max(b))).collect()
            };
            glyph.pairs = pairs(&self.mine.pairs);
            glyph.possible_pairs = pairs(&self.mine.possible_pairs);
            glyph.is_incompatible = self.mine.is_incompatible;
        }
        drawings.into_iter().for_each(|(place, new)| glyph.drawings[place] = new);
        glyph
    }
}

/// `mine` in the place of `file`, a drawing of `theirs`, keeping as much of that as its format can.
fn written(
    stored: &Drawing,
    mine: &Drawing,
    file: &Drawing,
    theirs: &Glyph,
    is_ufo: bool,
) -> Option<Drawing> {
    let patched = [stored, mine].into_iter().find_map(|base| transplanted(base, mine, file));
    let new = patched.or_else(|| match is_ufo {
        true => Some(redrawn(mine, file)),
        false => refilled(mine, file).filter(|_| theirs.capabilities.has_new_points),
    })?;
    Some(Drawing { marked: file.marked || mine.marked, ..new })
}

pub(super) fn loses_names(file: &Drawing, new: &Drawing) -> bool {
    new.is_redrawn && file.points().any(is_referred_to)
}

fn moved(drawing: &Drawing, by: Vec2) -> Drawing {
    let mut drawing = drawing.clone();
    if by != Vec2::ZERO {
        let points = drawing.contours.iter_mut().flat_map(|contour| &mut contour.points);
        points.for_each(|point| point.at = Lattice::DECIMALS.snap_point(point.at + by));
    }
    drawing
}
