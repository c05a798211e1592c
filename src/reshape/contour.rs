//! One contour in all the masters that interpolate, as the repairs see it.

use std::collections::BTreeMap;

use kurbo::{CubicBez, Point};

use crate::check::Aim;
use crate::geometry::{Meeting, mismatch};
use crate::outline::{
    Chain, DEFAULT_TOLERANCE, Drawing, Glyph, Grid, JoinId, Lattice, NodeList, SLIPPED_SLOPE,
    SMOOTH_SLOPE, Tally, extent_of, symmetry, unit, within,
};

/// How a fitted cubic is put on the lattice.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rounding {
    Nearest,
    /// With the most even curvature. One unit decides much of that in a short or a flat curve.
    Fairest,
}

impl Rounding {
    /// By which share of its length, and by how many steps at most, a handle may get longer or shorter.
    fn reach(self) -> (f64, f64) {
        if self == Self::Nearest { (0.2, 4.0) } else { (0.5, 20.0) }
    }
}

pub(super) struct FamilyContour<'a> {
    pub number: usize,
    /// The points of a join that is rough on purpose are held in these.
    pub masters: Vec<NodeList>,
    pub drawings: Vec<&'a Drawing>,
    pub em: f64,
    /// The part of each tolerance that it may use in this round.
    pub share: f64,
    /// Whether it is made of raised quadratics, which are to become few cubics.
    pub is_raised: bool,
    /// Those of the findings that are being repaired, by ordinal and master.
    pub aims: BTreeMap<(usize, usize), Aim>,
    lattices: Vec<Lattice>,
    centres: Vec<Point>,
}

impl<'a> FamilyContour<'a> {
    /// `None` if it has quadratics that must stay so.
    pub fn new(
        glyph: &'a Glyph,
        family: &[usize],
        number: usize,
        exempt: &[JoinId],
        (grid, share): (Grid, f64),
    ) -> Option<Self> {
        let drawings = Vec::from_iter(family.iter().map(|&drawing| &glyph.drawings[drawing]));
        let list = |drawing: &&Drawing| NodeList::of(&drawing.contours[number], drawing.marked);
        let mut masters = drawings.iter().map(list).collect::<Option<Vec<_>>>()?;
        for id in exempt.iter().filter(|id| id.contour == number) {
            let Some(master) = family.iter().position(|&drawing| drawing == id.drawing) else {
                continue;
            };
            let chain = Chain::new(&drawings[master].contours[number]);
            hold(&mut masters[master], chain.segments[id.join].ordinal);
        }
        let is_raised = masters.iter().any(has_raised_quadratics);
        let grid = if is_raised && grid == Grid::Auto { Grid::Whole } else { grid };
        let contours = || drawings.iter().map(|drawing| &drawing.contours[number]);
        let precision = glyph.capabilities.precision;
        Some(Self {
            lattices: contours().map(|contour| precision.lattice(grid, &contour.points)).collect(),
            centres: contours().map(|one| extent_of([one]).unwrap_or_default().center()).collect(),
            number,
            masters,
            drawings,
            em: glyph.em,
            share,
            is_raised,
            aims: BTreeMap::new(),
        })
    }

    /// How the nodes follow each other, which is the same in all masters.
    pub fn structure(&self) -> &NodeList {
        &self.masters[0]
    }

    pub fn everywhere(&self, holds: impl Fn(&NodeList) -> bool) -> bool {
        self.masters.iter().all(holds)
    }

    /// Whether `node` must not be removed.
    pub fn keeps(&self, node: usize) -> bool {
        self.masters.iter().any(|master| master.nodes[node].node.is_kept())
    }

    /// Whether the handles of `segment` may be replaced, and its nodes put on the grid.
    pub fn is_free(&self, segment: usize) -> bool {
        self.everywhere(|master| {
            let mut ends = [segment].into_iter().chain(master.after(segment));
            !master.nodes[segment].handles.iter().flatten().any(|handle| handle.is_kept())
                && !ends.any(|node| master.nodes[node].node.point.is_held())
        })
    }

    /// Whether `node` turns too far to be smooth in `master`, though most masters have it so.
    pub fn has_slipped(&self, node: usize, master: usize) -> bool {
        let smooth = self.masters.iter().filter(|other| other.is_smooth(node)).count();
        let slope = self.masters[master].meeting(node).map(|meeting| meeting.slope());
        2 * smooth > self.masters.len()
            && slope.is_some_and(|slope| slope > SMOOTH_SLOPE && slope <= SLIPPED_SLOPE)
    }

    /// Whether most of its curve joins are continuous, as they are after an earlier run.
    pub fn looks_smoothed(&self) -> bool {
        let mut tally = Tally::default();
        for list in &self.masters {
            let nodes = (0..list.nodes.len()).filter(|&node| list.is_smooth(node));
            let curvatures = nodes.filter_map(|node| list.meeting(node)).map(Meeting::curvatures);
            for both in curvatures.filter(|[before, after]| before * after > 0.0) {
                tally.count(within(mismatch(both), DEFAULT_TOLERANCE));
            }
        }
        4 * tally.continuous >= 3 * tally.joins
    }

    pub fn unit(&self) -> f64 {
        unit(self.em)
    }

    pub fn centre(&self, master: usize) -> Point {
        self.centres[master]
    }

    pub fn lattice(&self, master: usize) -> Lattice {
        self.lattices[master]
    }

    /// `at` on the lattice. A half goes away from the contour's centre, so that images agree. An
    /// implied node on the axis of a symmetric contour stays there, even between the units.
    pub fn snap(&self, master: usize, at: Point) -> Point {
        let (lattice, centre) = (self.lattices[master], self.centres[master]);
        let is_symmetric = || {
            let contour = std::slice::from_ref(&self.drawings[master].contours[self.number]);
            self.is_raised && !symmetry::flips(contour).is_empty()
        };
        let snap = |value: f64, centre: f64| {
            let snapped = lattice.snap(value + (value - centre).signum() * 1e-5 * lattice.step());
            if value == centre && snapped != value && is_symmetric() { value } else { snapped }
        };
        Point::new(snap(at.x, centre.x), snap(at.y, centre.y))
    }

    /// The places on the lattice that a handle of `node` could take in place of `handle`. The line
    /// from a node passes nearer to some than to others.
    pub fn handle_places(
        &self,
        master: usize,
        node: Point,
        handle: Point,
        rounding: Rounding,
    ) -> Vec<Point> {
        let (lattice, arm) = (self.lattices[master], handle - node);
        let (share, most) = rounding.reach();
        let steps = match lattice.is_coarse() {
            true => 2 * (share * arm.length() / lattice.step()).clamp(1.0, most) as i32,
            false => 0,
        };
        let along = arm.normalize() * (0.5 * lattice.step());
        let places =
            (-steps..=steps).map(|step| self.snap(master, handle + along * f64::from(step)));
        let mut places = Vec::from_iter(places.filter(|&place| (place - node).dot(arm) > 0.0));
        places.dedup();
        places
    }
}

fn hold(list: &mut NodeList, node: usize) {
    list.nodes[node].node.point.is_anchor = true;
    for (segment, side) in [(list.before(node), 1), (Some(node), 0)] {
        if let Some(handles) = segment.and_then(|segment| list.nodes[segment].handles.as_mut()) {
            handles[side].point.is_anchor = true;
        }
    }
}

/// To within the decimals that a raised one is stored with.
pub(super) fn is_quadratic(curve: &CubicBez) -> bool {
    ((curve.p3 - curve.p0) + 3.0 * (curve.p1 - curve.p2)).length() < 0.01
}

/// This goes by the numbers alone, so that a font which was raised in an earlier run is known too.
fn has_raised_quadratics(list: &NodeList) -> bool {
    (0..list.segments()).any(|segment| {
        let curve = list.curve(segment);
        let mut handles = list.nodes[segment].handles.iter().flatten();
        handles.any(|handle| !handle.point.is_on_whole_units())
            && is_quadratic(&curve)
            && (curve.p1 - curve.p0).cross(curve.p3 - curve.p0).abs() > 0.1
    })
}
