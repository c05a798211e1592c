//! What smoothing, tidying or editing makes of a glyph.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use kurbo::Point;

use crate::edit::{Edit, NoSolution, Outcome, Shortfall, edit_glyph};
use crate::error::{Error, Fault};
use crate::geometry::exact_shift;
use crate::outline::deltas::Storage;
use crate::outline::{Chain, Contour, Drawing, Glyph, Lattice, NodeId, PointMap};
use crate::shared::treat;
use crate::smooth::{Context, LeftJoin, SmoothOptions};
use crate::tidy::{LeftFinding, TidyOptions};

/// A point with a new place.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Moved {
    /// Its place in [`Glyph::drawings`].
    pub drawing: usize,
    /// Counted from 0.
    pub contour: usize,
    /// Its number among the contour's points, as they are after the change.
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
    /// Every point that moves. Those that tidying adds or removes are not among them.
    pub moved: Vec<Moved>,
    /// Whether quadratics were first raised to cubics, which adds points. See [`Contour::origin`].
    pub is_raised: bool,
    /// The joins that smoothing left, each with its reason.
    pub left: Vec<LeftJoin>,
    /// The findings that tidying left, each with its reason.
    pub left_findings: Vec<LeftFinding>,
    /// What else the designer should know, in words.
    pub warnings: Vec<String>,
    /// The farthest that the outline moves, in thousandths of an em.
    pub shift: f64,
    /// For an edit that settles for the nearest result, how far off that is.
    pub shortfall: Option<Shortfall>,
    /// The joins that were continuous or smooth before an edit, and had to give way.
    pub broken_joins: Vec<NodeId>,
    glyph: Glyph,
    /// The fingerprint of the glyph that it was made from.
    basis: u64,
    /// By drawing and contour, for each contour that gains or loses points.
    renumberings: BTreeMap<(usize, usize), Renumbering>,
    /// By drawing, for each whose contours are reordered, their old numbers.
    orders: BTreeMap<usize, Vec<usize>>,
    /// Where nodes that are rough on purpose have moved to.
    pub(crate) new_exempt: Vec<Point>,
}

/// A contour's old and new points, looked up either way.
#[derive(Clone, Debug)]
struct Renumbering {
    old_of_new: PointMap,
    new_of_old: Vec<Option<usize>>,
}

impl Renumbering {
    /// `None` if each of the `old_count` points keeps its number, and there are no others.
    fn new(old_of_new: PointMap, old_count: usize) -> Option<Self> {
        if old_of_new.0.iter().copied().eq((0..old_count).map(Some)) {
            return None;
        }
        let mut new_of_old = vec![None; old_count];
        for (new, old) in old_of_new.0.iter().enumerate() {
            if let Some(slot) = old.and_then(|old| new_of_old.get_mut(old)) {
                *slot = Some(new);
            }
        }
        Some(Self { old_of_new, new_of_old })
    }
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
                farthest = farthest.max(exact_shift(&was, &now));
            }
        }
        let shift = farthest * 1000.0 / new.em;
        Self { moved, is_raised: raised.is_some(), shift, ..Self::bare(old, new) }
    }

    /// From `old` to `new`, with nothing measured.
    fn bare(old: &Glyph, new: Glyph) -> Self {
        Self {
            moved: Vec::new(),
            is_raised: false,
            left: Vec::new(),
            left_findings: Vec::new(),
            warnings: Vec::new(),
            shift: 0.0,
            shortfall: None,
            broken_joins: Vec::new(),
            basis: old.fingerprint(),
            renumberings: BTreeMap::new(),
            orders: BTreeMap::new(),
            new_exempt: new.exempt.iter().filter(|at| !old.exempt.contains(at)).copied().collect(),
            glyph: new,
        }
    }

    /// For a change to `old.unmapped()`: takes its point maps, which lead to `old`, and continues
    /// the glyph's own to the stored points, as writing needs.
    fn mapped(mut self, old: &Glyph) -> Self {
        for (drawing, (was, now)) in old.drawings.iter().zip(&self.glyph.drawings).enumerate() {
            let order = now.order.as_ref().map(|order| order.old.clone());
            self.orders.extend(order.clone().map(|order| (drawing, order)));
            let olds = order.unwrap_or_else(|| (0..was.contours.len()).collect());
            let olds = olds.into_iter().map(|old| &was.contours[old]);
            for (contour, (was, now)) in olds.zip(&now.contours).enumerate() {
                let map = now.point_map.clone();
                let renumbering = map.and_then(|map| Renumbering::new(map, was.points.len()));
                self.renumberings.extend(renumbering.map(|found| ((drawing, contour), found)));
            }
        }
        self.glyph.map_through(old);
        self
    }

    /// The points of `old` that are still there, in another place.
    fn moved_from(&self, old: &Glyph) -> Vec<Moved> {
        let mut moved = Vec::new();
        for (drawing, (was, now)) in old.drawings.iter().zip(&self.glyph.drawings).enumerate() {
            for (contour, (was, now)) in was.contours.iter().zip(&now.contours).enumerate() {
                moved.extend(now.points.iter().enumerate().filter_map(|(point, to)| {
                    let from = was.points.get(self.old_point(drawing, contour, point)?)?.at;
                    (from != to.at).then_some(Moved { drawing, contour, point, from, to: to.at })
                }));
            }
        }
        moved
    }

    /// Whether it adds, removes or renumbers points, as tidying and raising may.
    pub fn adds_or_removes_points(&self) -> bool {
        !(self.renumberings.is_empty() && self.orders.is_empty())
    }

    /// The number that a point of [`Self::glyph`] had in the glyph that the change was made from.
    /// A point that is added has none.
    ///
    /// Contours keep their numbers: one that is removed stays in the list, with no points. Where a
    /// master's contours are put in order, those that change places count as drawn anew, and
    /// [`Self::old_contour`] tells which they were.
    pub fn old_point(&self, drawing: usize, contour: usize, new_point: usize) -> Option<usize> {
        self.point_in_old_contour(drawing, contour, new_point)
            .filter(|_| self.old_contour(drawing, contour) == contour)
    }

    /// The reverse of [`Self::old_point`]. A point that is removed has no new number.
    pub fn new_point(&self, drawing: usize, contour: usize, old_point: usize) -> Option<usize> {
        self.point_in_new_contour(drawing, contour, old_point)
            .filter(|_| self.old_contour(drawing, contour) == contour)
    }

    /// The number that a contour of [`Self::glyph`] had. It is another only where masters are made to
    /// match, by putting contours in order or by dropping a copy that some of them alone have.
    pub fn old_contour(&self, drawing: usize, contour: usize) -> usize {
        self.orders.get(&drawing).and_then(|order| order.get(contour)).copied().unwrap_or(contour)
    }

    /// The number that a point of [`Self::glyph`] had in its [`Self::old_contour`].
    pub fn point_in_old_contour(
        &self,
        drawing: usize,
        contour: usize,
        new_point: usize,
    ) -> Option<usize> {
        match self.renumberings.get(&(drawing, contour)) {
            Some(renumbering) => PointMap::source(Some(&renumbering.old_of_new), new_point),
            None => self.same_point(drawing, contour, new_point),
        }
    }

    /// The reverse of [`Self::old_contour`].
    pub(crate) fn new_contour(&self, drawing: usize, old: usize) -> Option<usize> {
        self.orders.get(&drawing).map_or(Some(old), |order| order.iter().position(|&it| it == old))
    }

    /// The reverse of [`Self::point_in_old_contour`]. `contour` is the new number.
    pub(crate) fn point_in_new_contour(
        &self,
        drawing: usize,
        contour: usize,
        old_point: usize,
    ) -> Option<usize> {
        match self.renumberings.get(&(drawing, contour)) {
            Some(renumbering) => *renumbering.new_of_old.get(old_point)?,
            None => self.same_point(drawing, contour, old_point),
        }
    }

    fn same_point(&self, drawing: usize, contour: usize, point: usize) -> Option<usize> {
        let points = &self.glyph.drawings.get(drawing)?.contours.get(contour)?.points;
        (point < points.len()).then_some(point)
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
        self.smooth_after(
            |new| !options.keep_quadratic && new.raise(options.grid),
            options,
            context,
        )
    }

    /// `prepare` says whether it raised any quadratic.
    pub(crate) fn smooth_after(
        &self,
        prepare: impl FnOnce(&mut Self) -> bool,
        options: &SmoothOptions,
        context: Context,
    ) -> Change {
        let mut new = self.unmapped();
        let raised = prepare(&mut new).then(|| new.clone());
        let left = treat(options, &mut new, context).left;
        let change = Change::between(self, raised.as_ref(), new).mapped(self);
        Change { left, warnings: self.warnings(), ..change }
    }

    fn warnings(&self) -> Vec<String> {
        let incompatible = "its masters are not compatible, so they were smoothed one by one";
        let mut warnings = Vec::from_iter(self.is_incompatible.then(|| incompatible.into()));
        warnings.extend(
            self.frozen_by()
                .map(|cause| format!("its variation data cannot be rewritten: {cause}")),
        );
        warnings
    }

    /// Repairs what [`Self::check`] finds, in all masters together, and then smooths.
    ///
    /// It may add and remove points, so a [`NodeId`] from before does not name the same node after.
    /// [`Change::new_point`] says which point is which.
    ///
    /// A static binary's glyph gains and loses points only once its document is
    /// [bound for](crate::Document::solve_for) a UFO. A variable binary's glyph is left as it is.
    pub fn tidy(&self, options: &TidyOptions) -> Change {
        self.tidy_in(options, Context { unremarkable: 0.0, ..Context::PLAIN }, |_| ())
    }

    /// `mark` may mark smooth nodes first.
    pub(crate) fn tidy_in(
        &self,
        options: &TidyOptions,
        context: Context,
        mark: impl FnOnce(&mut Self),
    ) -> Change {
        if self.storage != Storage::Separate {
            let warning = "a variable binary's glyph cannot be tidied; tidy its sources";
            return Change { warnings: vec![warning.into()], ..Change::bare(self, self.clone()) };
        }
        let mut new = self.unmapped();
        mark(&mut new);
        let tidied = treat(options, &mut new, context);
        let mut warnings = self.warnings();
        if !self.capabilities.has_new_points {
            warnings.push("a binary cannot gain or lose points; tidy it into a UFO".into());
        }
        let change = Change::bare(self, new).mapped(self);
        Change {
            moved: change.moved_from(self),
            is_raised: tidied.is_raised,
            left: tidied.outcome.left,
            left_findings: tidied.left,
            warnings,
            shift: tidied.outcome.shift,
            ..change
        }
    }

    /// Makes `edit` at `node` in one of its drawings, while the neighbouring nodes keep their place,
    /// direction and, unless it [`follows`](Edit::follows), curvature.
    ///
    /// An edit that follows can also take the last node of an open contour, whose `ordinal` is the
    /// number of its segments.
    pub fn edit(&self, drawing: usize, node: NodeId, edit: &Edit) -> Result<Change, NoSolution> {
        self.edit_nodes(drawing, &[node], edit)
    }

    /// Moves `nodes`, in any contours of one drawing, by the `offset` of `edit`. It always
    /// [`follows`](Edit::follows), and a segment between two of the nodes keeps its shape.
    pub fn move_nodes(
        &self,
        drawing: usize,
        nodes: &[NodeId],
        edit: &Edit,
    ) -> Result<Change, NoSolution> {
        self.edit_nodes(drawing, nodes, &Edit { follows: true, ..*edit })
    }

    fn edit_nodes(
        &self,
        drawing: usize,
        nodes: &[NodeId],
        edit: &Edit,
    ) -> Result<Change, NoSolution> {
        let mut new = self.unmapped();
        let raised = (!edit.keep_quadratic && new.raise(edit.grid)).then(|| new.clone());
        let Outcome { mut warnings, shortfall, broken_joins } =
            edit_glyph(&mut new, drawing, nodes, edit)?;
        let renumbered = "its quadratics are now cubics, so its points have new numbers";
        warnings.extend(raised.is_some().then(|| renumbered.into()));
        Ok(Change {
            warnings,
            shortfall,
            broken_joins,
            ..Change::between(self, raised.as_ref(), new).mapped(self)
        })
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
        (contour.origins, contour.point_map) = (Vec::new(), None);
        let place = (0, drawing.contours.len());
        let all_added = Renumbering::new(PointMap(vec![None; contour.points.len()]), 0);
        drawing.contours.push(contour);
        let renumberings = all_added.map(|renumbering| (place, renumbering)).into_iter().collect();
        Ok(Change { renumberings, ..Change::between(self, None, new) })
    }

    /// Differs when any point or smooth mark does.
    fn fingerprint(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        for Drawing { contours, .. } in &self.drawings {
            contours.len().hash(&mut hasher);
            for Contour { points, .. } in contours {
                points.len().hash(&mut hasher);
                points.iter().for_each(|point| {
                    (point.at.x.to_bits(), point.at.y.to_bits(), point.kind as u8, point.smooth)
                        .hash(&mut hasher)
                });
            }
        }
        hasher.finish()
    }
}
