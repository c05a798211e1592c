//! The unit of work: one glyph in all its masters.

use std::sync::Arc;

use kurbo::Point;

use super::{Chain, Contour, ContourPoint, Form, Join};

/// A place in a family's design space.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Master {
    /// Empty for a lone font.
    pub name: String,
    /// Which of a family's files holds it, and what tells it from any others in that file.
    pub home: (usize, String),
    /// Each axis with its value.
    pub location: Location,
    /// Any further places, if a designspace lists it more than once.
    pub also_at: Vec<Location>,
}

pub(crate) type Location = Vec<(String, f64)>;

/// What the first release did not see of a drawing, so that its baselines cannot hold the findings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unseen {
    Nothing,
    /// Some of the masters that it interpolates with.
    Partners,
    Everything,
}

impl Master {
    /// A master that shares one file with the rest of its family.
    pub fn inside(name: String, location: Vec<(String, f64)>) -> Self {
        Self { home: (0, name.clone()), name, location, also_at: Vec::new() }
    }

    fn places(&self) -> impl Iterator<Item = &Location> {
        [&self.location].into_iter().chain(&self.also_at)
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
    /// A layer that only paints one colour of its glyph.
    pub is_colour: bool,
    pub unseen: Unseen,
}

impl Drawing {
    pub fn new(master: Arc<Master>, contours: Vec<Contour>) -> Self {
        Self {
            master,
            contours,
            marked: false,
            is_reference: false,
            is_colour: false,
            unseen: Unseen::Nothing,
        }
    }

    pub fn chains(&self) -> Vec<Chain> {
        self.contours.iter().map(Chain::new).collect()
    }

    pub fn points(&self) -> impl Iterator<Item = &ContourPoint> {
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
        let partners = self.partners();
        let are_neighbours =
            |&pair: &(usize, usize)| self.open_way(pair, &partners, is_in_box).is_some();
        self.pairs.iter().copied().filter(are_neighbours).collect()
    }

    /// The masters of a neighbouring pair, each at the place where the two are neighbours.
    pub fn neighbours(&self, (a, b): (usize, usize)) -> [Arc<Master>; 2] {
        let masters = [a, b].map(|drawing| self.drawings[drawing].master.clone());
        let is_in_doubt = masters.iter().any(|master| !master.also_at.is_empty());
        let places = is_in_doubt.then(|| self.open_way((a, b), &self.partners(), is_in_box));
        let Some(places) = places.flatten() else { return masters };
        [0, 1].map(|side| {
            Arc::new(Master { location: places[side].clone(), ..(*masters[side]).clone() })
        })
    }

    /// A place of each of two masters, such that no master `is_between` them.
    fn open_way(
        &self,
        (a, b): (usize, usize),
        partners: &[Vec<usize>],
        is_between: fn(&Location, [&Location; 2]) -> bool,
    ) -> Option<[&Location; 2]> {
        let places = |drawing: usize| self.drawings[drawing].master.places();
        let thirds = || partners[a].iter().chain([&a]).flat_map(|&third| places(third));
        let mut ways = places(a).flat_map(|from| places(b).map(move |to| [from, to]));
        ways.find(|&ends| !thirds().any(|third| !ends.contains(&third) && is_between(third, ends)))
    }

    /// The pairs with no third master on the straight line between them. Besides neighbours, those
    /// are the diagonals, whose midpoints stand for blends on several axes at once.
    pub fn blending_pairs(&self) -> Vec<(usize, usize)> {
        let partners = self.partners();
        let blend = |&pair: &(usize, usize)| self.open_way(pair, &partners, is_on_line).is_some();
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
        self.joins_where(places, false)
    }

    /// Those, and the joins whose nodes are locked in any master.
    pub fn exempt_joins(&self, places: &[Point]) -> Vec<JoinId> {
        let has_locks = self.drawings.iter().flat_map(Drawing::points).any(|point| point.is_locked);
        self.joins_where(places, has_locks)
    }

    fn joins_where(&self, places: &[Point], or_locked: bool) -> Vec<JoinId> {
        let mut found = Vec::new();
        if places.is_empty() && !or_locked {
            return found;
        }
        let chains: Vec<_> = self.drawings.iter().map(Drawing::chains).collect();
        for (drawing, partners) in self.partners().iter().enumerate() {
            for (contour, chain) in chains[drawing].iter().enumerate() {
                let points = &self.drawings[drawing].contours[contour].points;
                let is_named = |&join: &usize| {
                    places.iter().any(|place| place.distance(chain.node(join, points)) <= 0.5)
                        || (or_locked && points[chain.point_of(join)].is_locked)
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

fn is_in_box(place: &Location, [a, b]: [&Location; 2]) -> bool {
    place.iter().zip(a).zip(b).all(|((place, a), b)| (place.1 - a.1) * (place.1 - b.1) <= 0.0)
}

fn is_on_line(place: &Location, [a, b]: [&Location; 2]) -> bool {
    let dot = |x: &Location, y: &Location| {
        a.iter().zip(x).zip(y).map(|((a, x), y)| (x.1 - a.1) * (y.1 - a.1)).sum::<f64>()
    };
    let (along, whole) = (dot(place, b), dot(b, b));
    0.0 < along && along < whole && along * along >= 0.999_999 * whole * dot(place, place)
}
