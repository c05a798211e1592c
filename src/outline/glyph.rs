//! The unit of work: one glyph in all its masters.

use std::sync::Arc;

use kurbo::Point;

use super::{Chain, Contour, Form, Join, StoredPoint};

/// A place in a family's design space.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Master {
    /// Empty for a lone font.
    pub name: String,
    /// Which of a family's files holds it, and what tells it from any others in that file.
    pub home: (usize, String),
    /// Each axis with its value.
    pub location: Vec<(String, f64)>,
}

impl Master {
    /// A master that shares one file with the rest of its family.
    pub fn inside(name: String, location: Vec<(String, f64)>) -> Self {
        Self { home: (0, name.clone()), name, location }
    }
}

/// A glyph's own contours in one master. Components are measured in their own glyphs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Drawing {
    pub master: Arc<Master>,
    pub contours: Vec<Contour>,
    /// Whether the source marks smooth nodes. If not, geometry alone tells them.
    pub marked: bool,
    /// Only there to interpolate towards, as the masters inside a variable font are.
    pub is_reference: bool,
}

impl Drawing {
    pub fn new(master: Arc<Master>, contours: Vec<Contour>) -> Self {
        Self { master, contours, marked: false, is_reference: false }
    }

    pub fn chains(&self) -> Vec<Chain> {
        self.contours.iter().map(Chain::new).collect()
    }

    pub fn points(&self) -> impl Iterator<Item = &StoredPoint> {
        self.contours.iter().flat_map(|contour| &contour.points)
    }

    pub fn has_marks(&self) -> bool {
        self.points().any(|point| point.smooth)
    }

    pub fn has_curves(&self) -> bool {
        self.contours.iter().any(Contour::has_curves)
    }

    /// Whether no join of a contour can be at fault. Lines alone have no curvature, and a kink
    /// between them needs a smooth mark.
    pub fn is_bare_polygon(&self, contour: usize) -> bool {
        !self.marked && !self.contours[contour].has_curves()
    }

    pub fn has_quadratics(&self) -> bool {
        self.contours.iter().any(Contour::has_quadratics)
    }

    /// Marks every node that geometry finds smooth, and goes by the marks from then on.
    pub fn mark_smooth_nodes(&mut self, em: f64) {
        for contour in &mut self.contours {
            let chain = Chain::new(contour);
            for join in chain.joins() {
                let kind = Join::measure(&chain, join, &contour.points, false, em).kind;
                if let Some(node) = chain.segments[join].start.stored() {
                    contour.points[node].smooth |= kind.is_smooth();
                }
            }
            for (duplicate, node) in chain.duplicates {
                contour.points[duplicate].smooth = contour.points[node].smooth;
            }
        }
        self.marked = true;
    }

    /// What must agree for two drawings to interpolate: per contour, which segments are curves.
    fn structure(&self) -> Vec<(bool, usize, Vec<usize>)> {
        let of = |chain: Chain| {
            let curves = chain.segments.iter().filter(|segment| segment.form != Form::Line);
            (chain.closed, chain.ordinals, curves.map(|segment| segment.ordinal).collect())
        };
        self.chains().into_iter().map(of).collect()
    }
}

/// One join of a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct JoinId {
    pub drawing: usize,
    pub contour: usize,
    pub join: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Glyph {
    /// Units per em.
    pub em: f64,
    /// A lone font is a family of one.
    pub drawings: Vec<Drawing>,
    /// The drawings that interpolate with each other.
    pub pairs: Vec<(usize, usize)>,
    /// Whether some drawings were meant to interpolate, and cannot.
    pub is_incompatible: bool,
}

impl Glyph {
    /// Keeps those of `pairs` whose drawings are compatible.
    pub fn new(em: f64, drawings: Vec<Drawing>, mut pairs: Vec<(usize, usize)>) -> Self {
        let meant = pairs.len();
        if meant > 0 {
            let structures: Vec<_> = drawings.iter().map(Drawing::structure).collect();
            pairs.retain(|&(a, b)| structures[a] == structures[b]);
        }
        Self { em, drawings, is_incompatible: pairs.len() < meant, pairs }
    }

    pub fn lone(em: f64, contours: Vec<Contour>) -> Self {
        Self::new(em, vec![Drawing::new(Arc::default(), contours)], Vec::new())
    }

    /// The contours of a lone glyph.
    pub fn into_contours(self) -> Vec<Contour> {
        self.drawings.into_iter().next().map(|drawing| drawing.contours).unwrap_or_default()
    }

    /// The pairs with no third master between them. Only their midpoints are real instances.
    pub fn neighbouring_pairs(&self) -> Vec<(usize, usize)> {
        let place = |drawing: usize| &self.drawings[drawing].master.location;
        let is_between = |third: usize, a: usize, b: usize| {
            let mut axes = place(third).iter().zip(place(a)).zip(place(b));
            axes.all(|((t, a), b)| (t.1 - a.1) * (t.1 - b.1) <= 0.0)
                && place(third) != place(a)
                && place(third) != place(b)
        };
        let partners = self.partners();
        let are_neighbours =
            |&(a, b): &(usize, usize)| !partners[a].iter().any(|&third| is_between(third, a, b));
        self.pairs.iter().copied().filter(are_neighbours).collect()
    }

    /// The pairs with no third master on the straight line between them. Besides neighbours, those
    /// are the diagonals, whose midpoints stand for blends on several axes at once.
    pub fn blending_pairs(&self) -> Vec<(usize, usize)> {
        let from = |a: usize, to: usize| {
            let [a, to] = [a, to].map(|drawing| &self.drawings[drawing].master.location);
            a.iter().zip(to).map(|(a, to)| to.1 - a.1)
        };
        let is_on_the_way = |third: usize, a: usize, b: usize| {
            let dot =
                |x: usize, y: usize| from(a, x).zip(from(a, y)).map(|(x, y)| x * y).sum::<f64>();
            let (along, whole) = (dot(third, b), dot(b, b));
            0.0 < along && along < whole && along * along >= 0.999_999 * whole * dot(third, third)
        };
        let partners = self.partners();
        let blend =
            |&(a, b): &(usize, usize)| !partners[a].iter().any(|&third| is_on_the_way(third, a, b));
        self.pairs.iter().copied().filter(blend).collect()
    }

    /// For each drawing, the others that it interpolates with.
    pub fn partners(&self) -> Vec<Vec<usize>> {
        let mut partners = vec![Vec::new(); self.drawings.len()];
        for &(a, b) in &self.pairs {
            partners[a].push(b);
            partners[b].push(a);
        }
        partners
    }

    /// The joins within half a unit of any of `places`, and the same joins in the other masters.
    pub fn joins_at(&self, places: &[Point]) -> Vec<JoinId> {
        let mut found = Vec::new();
        if places.is_empty() {
            return found;
        }
        let chains: Vec<_> = self.drawings.iter().map(Drawing::chains).collect();
        for (drawing, partners) in self.partners().iter().enumerate() {
            for (contour, chain) in chains[drawing].iter().enumerate() {
                let points = &self.drawings[drawing].contours[contour].points;
                let is_named = |&join: &usize| {
                    places.iter().any(|place| place.distance(chain.node(join, points)) <= 0.5)
                };
                for join in chain.joins().filter(is_named) {
                    found.push(JoinId { drawing, contour, join });
                    let ordinal = chain.segments[join].ordinal;
                    found.extend(partners.iter().filter_map(|&other| {
                        let join = chains[other][contour].join_at(ordinal)?;
                        Some(JoinId { drawing: other, contour, join })
                    }));
                }
            }
        }
        found
    }
}
