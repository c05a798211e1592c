//! The studio's changes to a glyph, merged with those that another program has saved.

use kurbo::Vec2;

use crate::outline::deltas::Storage;
use crate::outline::{Contour, ContourPoint, Drawing, Glyph, Lattice, PointMap};

/// A glyph whose two versions clash.
#[derive(Clone)]
pub(super) struct Conflict {
    /// What both started from.
    pub stored: Glyph,
    pub mine: Glyph,
    /// The drawings of `mine` that clash.
    pub drawings: Vec<usize>,
}

/// A glyph as both programs found it, and as each has left it.
pub(super) struct Versions<'a> {
    pub stored: &'a Glyph,
    pub mine: &'a Glyph,
    pub theirs: &'a Glyph,
    /// Whether the format can take other contours than it has.
    pub can_redraw: bool,
}

impl Versions<'_> {
    /// The drawing of `theirs` that is in the same master as this one of `mine`.
    pub fn their_drawing(&self, drawing: usize) -> Option<usize> {
        let name = &self.mine.drawings[drawing].master.name;
        let is_named = |(_, other): &(usize, &Drawing)| other.master.name == *name;
        let earlier = self.mine.drawings[..drawing].iter().enumerate().filter(is_named).count();
        self.theirs.drawings.iter().enumerate().filter(is_named).nth(earlier).map(|found| found.0)
    }

    /// Theirs with all of mine that does not clash with it, and the drawings of mine that do.
    pub fn merged(&self) -> (Glyph, Vec<usize>) {
        let (mut merged, mut clashes) = (self.theirs.clone(), Vec::new());
        let pairs = || self.stored.drawings.iter().zip(&self.mine.drawings).enumerate();
        // Deltas tie the masters of a variable binary together.
        let is_tied = self.mine.storage != Storage::Separate;
        for (number, (stored, mine)) in pairs() {
            let Some(place) = self.their_drawing(number) else {
                clashes.extend((!is_same(stored, mine)).then_some(number));
                continue;
            };
            let theirs = &self.theirs.drawings[place];
            if is_same(mine, theirs) {
                continue;
            } else if is_tied && !is_same(stored, theirs) {
                clashes.push(number);
            } else if !is_same(stored, mine) {
                match self.combined([stored, mine, theirs], false) {
                    Some(drawing) => merged.drawings[place] = drawing,
                    None => clashes.push(number),
                }
            }
        }
        // Other points in only some masters would make them incompatible.
        let is_reshaped = pairs().any(|(_, (stored, mine))| !has_same_points(stored, mine));
        if is_reshaped
            && clashes.is_empty()
            && self.theirs.drawings.len() > self.mine.drawings.len()
        {
            clashes.extend(0..self.mine.drawings.len());
        }
        let is_whole = !clashes.is_empty() && (is_tied || is_reshaped);
        (if is_whole { self.theirs.clone() } else { merged }, clashes)
    }

    /// The same with mine wherever they clash, if the format can store that.
    pub fn with_mine(&self) -> Option<Glyph> {
        let (mut glyph, is_tied) = (self.theirs.clone(), self.mine.storage != Storage::Separate);
        for (number, (stored, mine)) in
            self.stored.drawings.iter().zip(&self.mine.drawings).enumerate()
        {
            let place = match self.their_drawing(number) {
                None if is_same(stored, mine) => continue,
                place => place?,
            };
            let theirs = &self.theirs.drawings[place];
            // Their other points go from every master, so that all stay compatible.
            if is_same(mine, theirs)
                || (is_same(stored, mine) && has_same_points(stored, theirs) && !is_tied)
            {
                continue;
            }
            let stored = if is_tied { theirs } else { stored };
            glyph.drawings[place] = self
                .combined([stored, mine, theirs], true)
                .or_else(|| self.redrawn(theirs, mine))?;
        }
        Some(glyph)
    }

    /// One master, contour by contour. `None` if a contour clashes, and mine is not `forced` on it.
    fn combined(&self, [stored, mine, theirs]: [&Drawing; 3], forced: bool) -> Option<Drawing> {
        let is_restored = |(old, new): (&Contour, &Contour)| old.is_removed() && !new.is_removed();
        if mine.is_redrawn != stored.is_redrawn
            || mine.contours.len() < stored.contours.len()
            || stored.contours.iter().zip(&mine.contours).any(is_restored)
        {
            return self.redrawn(theirs, mine).filter(|_| is_same(stored, theirs));
        }
        if !has_same_points(stored, theirs) {
            return None;
        }
        let mut drawing = Drawing { marked: theirs.marked || mine.marked, ..theirs.clone() };
        let pairs = stored.contours.iter().zip(&mine.contours).filter(|(old, _)| !old.is_removed());
        let own = drawing.contours.iter_mut().filter(|contour| !contour.is_removed());
        for (theirs, (stored, mine)) in own.zip(pairs) {
            if offset(stored, mine) != Some(Vec2::ZERO) && offset(mine, theirs) != Some(Vec2::ZERO)
            {
                // A contour that they have only shifted, as spacing does, takes my changes along.
                let by = offset(stored, theirs).or(forced.then_some(Vec2::ZERO))?;
                *theirs = transplanted([stored, mine, theirs], by)?;
            }
        }
        let added = &mine.contours[stored.contours.len()..];
        drawing.contours.extend(added.iter().filter(|own| !own.is_removed()).map(bare));
        Some(drawing)
    }

    fn redrawn(&self, theirs: &Drawing, mine: &Drawing) -> Option<Drawing> {
        let contours = drawn(mine).map(bare).collect();
        self.can_redraw.then(|| Drawing { contours, is_redrawn: true, ..theirs.clone() })
    }
}

/// The points of `mine`, moved `by`, as a change to `theirs`, which has the points of `stored`.
/// `None` if that would remove a point that they have named.
fn transplanted([stored, mine, theirs]: [&Contour; 3], by: Vec2) -> Option<Contour> {
    let source =
        |contour: &Contour, point: usize| PointMap::source(contour.point_map.as_ref(), point);
    let in_stored = |point: usize| match mine.point_map == stored.point_map {
        true => Some(point),
        false => {
            let original = source(mine, point)?;
            (0..stored.points.len()).find(|&other| source(stored, other) == Some(original))
        }
    };
    let map = PointMap((0..mine.points.len()).map(in_stored).collect());
    let is_lost =
        |(point, own): (usize, &ContourPoint)| own.is_named && !map.0.contains(&Some(point));
    if theirs.points.iter().enumerate().any(is_lost) {
        return None;
    }
    let point = |(own, source): (&ContourPoint, &Option<usize>)| ContourPoint {
        at: if by == Vec2::ZERO { own.at } else { Lattice::DECIMALS.snap_point(own.at + by) },
        kind: own.kind,
        smooth: own.smooth,
        ..*source.and_then(|source| theirs.points.get(source)).unwrap_or(own)
    };
    let points = mine.points.iter().zip(&map.0).map(point).collect();
    Some(if map.0.iter().copied().eq((0..theirs.points.len()).map(Some)) {
        Contour { points, ..theirs.clone() }
    } else {
        let origins = if stored.point_map.is_none() { mine.origins.clone() } else { Vec::new() };
        let point_map = Some(map.after(theirs.point_map.as_ref()));
        Contour { points, start: mine.start, origins, point_map }
    })
}

fn bare(contour: &Contour) -> Contour {
    Contour::new(contour.points.clone())
}

fn drawn(drawing: &Drawing) -> impl Iterator<Item = &Contour> {
    drawing.contours.iter().filter(|contour| !contour.is_removed())
}

/// How far `b` lies from `a`, if it is otherwise the same to within what a text source stores.
fn offset(a: &Contour, b: &Contour) -> Option<Vec2> {
    let by = a.points.first().zip(b.points.first()).map_or(Vec2::ZERO, |(a, b)| b.at - a.at);
    let by = if by.length() <= 1e-3 { Vec2::ZERO } else { by };
    let is_same = |(a, b): (&ContourPoint, &ContourPoint)| {
        (a.kind, a.smooth) == (b.kind, b.smooth) && (a.at + by).distance(b.at) <= 1e-3
    };
    (a.points.len() == b.points.len() && a.points.iter().zip(&b.points).all(is_same)).then_some(by)
}

fn has_same_points(a: &Drawing, b: &Drawing) -> bool {
    let kinds = |contour: &Contour| Vec::from_iter(contour.points.iter().map(|point| point.kind));
    drawn(a).map(kinds).eq(drawn(b).map(kinds))
}

pub(super) fn is_same(a: &Drawing, b: &Drawing) -> bool {
    drawn(a).count() == drawn(b).count()
        && drawn(a).zip(drawn(b)).all(|(a, b)| offset(a, b) == Some(Vec2::ZERO))
}
