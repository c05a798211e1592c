//! A node, found again after its glyph has changed here or in another program.

use kurbo::{Point, Vec2};

use crate::Glyph;
use crate::outline::SAME_PLACE;

/// In ems. Among other points, a node is looked for this far from where it was.
const NEARBY: f64 = 0.01;

#[derive(Clone, PartialEq)]
pub(super) struct Followed {
    master: String,
    /// Where the nodes of each contour were in that master.
    places: Vec<Vec<Point>>,
    contour: usize,
    node: usize,
}

fn places_in(glyph: &Glyph, drawing: usize) -> Vec<Vec<Point>> {
    let contours = &glyph.drawings()[drawing].contours;
    let mut places = vec![Vec::new(); contours.len()];
    glyph.nodes(drawing).iter().for_each(|node| places[node.id.contour].push(node.at));
    // A lone point and the end of an open contour start no segment.
    for (places, contour) in places.iter_mut().zip(contours) {
        let has_end = places.is_empty() || !contour.is_closed();
        places.extend(contour.points.last().filter(|_| has_end).map(|point| point.at));
    }
    places
}

/// The contour and the number of the node nearest `at`, if that is within `reach`.
fn nearest(places: &[Vec<Point>], at: Point, reach: f64) -> Option<(usize, usize)> {
    let all = places.iter().enumerate().flat_map(|(contour, nodes)| {
        nodes.iter().enumerate().map(move |(node, place)| (place.distance(at), (contour, node)))
    });
    all.filter(|found| found.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0)).map(|found| found.1)
}

/// The move of the whole glyph that puts most of the `old` nodes on `new` ones.
fn offset(old: &[Vec<Point>], new: &[Vec<Point>]) -> Vec2 {
    let corner = |places: &[Vec<Point>], pick: fn(f64, f64) -> f64| {
        let all = places.iter().flatten().copied();
        all.reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
    };
    let [low, high] = [f64::min, f64::max].map(|pick| corner(new, pick) - corner(old, pick));
    let matches = |&offset: &Vec2| {
        old.iter().flatten().filter(|&&at| nearest(new, at + offset, SAME_PLACE).is_some()).count()
    };
    // Of equals the last wins, which is no move.
    let candidates = [low, high, Vec2::new(low.x, 0.0), Vec2::new(high.x, 0.0), Vec2::ZERO];
    candidates.into_iter().max_by_key(matches).unwrap_or_default()
}

impl Followed {
    /// The node of `drawing` that `at` names.
    pub fn new(glyph: &Glyph, drawing: usize, at: Point) -> Option<Self> {
        let places = places_in(glyph, drawing);
        let (contour, node) = nearest(&places, at, SAME_PLACE)?;
        Some(Self { master: glyph.drawings()[drawing].master.name.clone(), places, contour, node })
    }

    pub fn at(&self) -> Point {
        self.places[self.contour][self.node]
    }

    /// The same node in another state of its glyph, unless it is gone.
    pub fn found_in(&self, glyph: &Glyph) -> Option<Self> {
        let drawings = glyph.drawings().iter().enumerate();
        let namesakes = drawings.filter(|(_, drawing)| drawing.master.name == self.master);
        // Several layers of a glyph may have one name.
        let namesakes = Vec::from_iter(namesakes.map(|(drawing, _)| places_in(glyph, drawing)));
        if namesakes.contains(&self.places) {
            return Some(self.clone());
        }
        let places = namesakes.into_iter().next()?;
        let expected = self.at() + offset(&self.places, &places);
        let is_alike =
            places.get(self.contour).map(Vec::len) == Some(self.places[self.contour].len());
        let (contour, node) = nearest(&places, expected, SAME_PLACE)
            .or(is_alike.then_some((self.contour, self.node)))
            .or_else(|| nearest(&places, expected, NEARBY * glyph.units_per_em()))?;
        Some(Self { master: self.master.clone(), places, contour, node })
    }
}
