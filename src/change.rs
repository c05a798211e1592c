//! What smoothing or editing makes of a glyph.

use std::hash::{DefaultHasher, Hash, Hasher};

use kurbo::Point;

use crate::edit::{Edit, NoSolution, Shortfall, edit_glyph};
use crate::error::{Error, Fault};
use crate::geometry::shift;
use crate::outline::{Chain, Contour, Drawing, Glyph, Lattice, NodeId};
use crate::smooth::{Context, LeftJoin, SmoothOptions, smooth_glyph};

/// A point with a new place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moved {
    /// Its place in [`Glyph::drawings`].
    pub drawing: usize,
    /// Counted from 0.
    pub contour: usize,
    /// Its number among the contour's points, once any quadratics are raised.
    pub point: usize,
    /// Where it was.
    pub from: Point,
    /// Where it goes.
    pub to: Point,
}

/// A glyph as it would be. Nothing has happened until [`Document::apply`](crate::Document::apply)
/// takes it, or a program copies the points into its own outlines.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Change {
    /// Every point that moves.
    pub moved: Vec<Moved>,
    /// Whether quadratics were first raised to cubics, which adds points. See [`Contour::origin`].
    pub is_raised: bool,
    /// The joins that smoothing left, each with its reason.
    pub left: Vec<LeftJoin>,
    /// What else the designer should know, in words.
    pub warnings: Vec<String>,
    /// The farthest that the outline moves, in thousandths of an em.
    pub shift: f64,
    /// For an edit that settles for the nearest result, how far off that is.
    pub shortfall: Option<Shortfall>,
    glyph: Glyph,
    /// The fingerprint of the glyph that it was made from.
    basis: u64,
}

impl Change {
    /// From `old` to `new`. `raised` is `old` with the points of `new`, if they have others.
    pub(crate) fn between(old: &Glyph, raised: Option<&Glyph>, new: Glyph) -> Self {
        let (mut moved, mut farthest) = (Vec::new(), 0.0_f64);
        for (drawing, (was, now)) in
            raised.unwrap_or(old).drawings.iter().zip(&new.drawings).enumerate()
        {
            for (contour, (was, now)) in was
                .contours
                .iter()
                .zip(&now.contours)
                .enumerate()
                .filter(|(_, (was, now))| was != now)
            {
                let places = was.points.iter().zip(&now.points).enumerate();
                let all = places.map(|(point, (from, to))| Moved {
                    drawing,
                    contour,
                    point,
                    from: from.at,
                    to: to.at,
                });
                moved.extend(all.filter(|moved| moved.from != moved.to));
                if now.points.len() != was.points.len() {
                    continue;
                }
                let chain = Chain::new(was);
                let [was, now] =
                    [was, now].map(|contour| Vec::from_iter(chain.curves(&contour.points)));
                farthest = farthest.max(shift(&was, &now));
            }
        }
        Self {
            moved,
            is_raised: raised.is_some(),
            left: Vec::new(),
            warnings: Vec::new(),
            shift: farthest * 1000.0 / new.em,
            shortfall: None,
            glyph: new,
            basis: old.fingerprint(),
        }
    }

    /// The glyph with the change made.
    pub fn glyph(&self) -> &Glyph {
        &self.glyph
    }

    /// Whether it changes nothing.
    pub fn is_empty(&self) -> bool {
        self.is_from(&self.glyph)
    }

    pub(crate) fn is_from(&self, glyph: &Glyph) -> bool {
        self.basis == glyph.fingerprint()
    }

    pub(crate) fn into_glyph(self) -> Glyph {
        self.glyph
    }
}

impl Glyph {
    /// Makes every join continuous that can be made so without harm, in all masters together.
    ///
    /// ```
    /// use glyphfair::{Contour, ContourPoint, Drawing, Glyph, PointKind::*, SmoothOptions};
    ///
    /// let points = [
    ///     (-100., -200., Move), (-100., -100., OffCurve), (-60., 0., OffCurve), (0., 0., Cubic),
    ///     (60., 0., OffCurve), (100., -25., OffCurve), (100., -90., Cubic),
    /// ];
    /// let points = points.map(|(x, y, kind)| ContourPoint::new((x, y).into(), kind));
    /// let glyph = Glyph::new(1000.0, vec![Drawing::new(vec![Contour::new(points.into())])])?;
    /// let mut options = SmoothOptions::default();
    /// options.max_shift = None;
    /// assert_eq!(glyph.smooth(&options).moved[0].to, (20., 0.).into());
    /// # Ok::<(), glyphfair::Error>(())
    /// ```
    pub fn smooth(&self, options: &SmoothOptions) -> Change {
        self.smooth_in(options, Context::PLAIN)
    }

    /// The same for only these `nodes`, and any that symmetry ties to them.
    pub fn smooth_joins(&self, nodes: &[NodeId], options: &SmoothOptions) -> Change {
        self.smooth_in(options, Context { chosen: Some(nodes), ..Context::PLAIN })
    }

    pub(crate) fn smooth_in(&self, options: &SmoothOptions, context: Context) -> Change {
        let mut new = self.clone();
        let raised = (!options.keep_quadratic && new.raise(options.grid)).then(|| new.clone());
        let left = smooth_glyph(&mut new, options, context).left;
        let incompatible = "its masters are not compatible, so they were smoothed one by one";
        let mut warnings = Vec::from_iter(self.is_incompatible.then(|| incompatible.into()));
        warnings.extend(
            self.frozen_by()
                .map(|cause| format!("its variation data cannot be rewritten: {cause}")),
        );
        Change { left, warnings, ..Change::between(self, raised.as_ref(), new) }
    }

    /// Makes `edit` at `node` in one of its drawings, while the neighbouring nodes keep their place,
    /// direction and curvature.
    pub fn edit(&self, drawing: usize, node: NodeId, edit: &Edit) -> Result<Change, NoSolution> {
        let mut new = self.clone();
        let raised = (!edit.keep_quadratic && new.raise(edit.grid)).then(|| new.clone());
        let (mut warnings, shortfall) = edit_glyph(&mut new, drawing, node, edit)?;
        let renumbered = "its quadratics were raised to cubics, which renumbers its points";
        warnings.extend(raised.is_some().then(|| renumbered.into()));
        Ok(Change { warnings, shortfall, ..Change::between(self, raised.as_ref(), new) })
    }

    /// Adds `contour` to a glyph of one master. Of documents, only a UFO or a glif can take one.
    pub fn add_contour(&self, mut contour: Contour) -> Result<Change, Error> {
        let mut new = self.clone();
        let ([drawing], true) = (&mut new.drawings[..], self.capabilities.has_new_contours) else {
            return Err(
                Fault::unsupported("contours can only be added to a UFO on its own").alone()
            );
        };
        contour.validate().map_err(|cause| Fault::malformed(cause).alone())?;
        for point in &mut contour.points {
            point.at = Lattice::DECIMALS.snap_point(point.at);
            // The first smooth mark in a layer would turn every other node there into a corner.
            point.smooth &= drawing.marked;
        }
        contour.origins.clear();
        drawing.contours.push(contour);
        Ok(Change::between(self, None, new))
    }

    /// Differs when any point does.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for Drawing { contours, .. } in &self.drawings {
            contours.len().hash(&mut hasher);
            for Contour { points, .. } in contours {
                points.len().hash(&mut hasher);
                points.iter().for_each(|point| {
                    (point.at.x.to_bits(), point.at.y.to_bits(), point.kind as u8).hash(&mut hasher)
                });
            }
        }
        hasher.finish()
    }
}
