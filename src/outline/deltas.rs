//! Masters that are stored as differences from one another, as a variable font's are.
//!
//! A renderer draws `default + Σ scalar · delta`, with a set of deltas for each region. At the peak
//! of a region its own scalar is 1, and only earlier regions add to it. So the masters' places and
//! the deltas determine each other, one master at a time.

use std::sync::Arc;

use kurbo::{Point, Vec2};

use super::Contour;
use super::region::{Region, shares_to_weights};

/// A delta this near to a whole number is one.
const WHOLE_ENOUGH: f64 = 1e-6;
/// With more peaks than this, only those in line along an axis are probed halfway.
const MAX_PAIRED: usize = 16;
/// The corners of a design space with more axes than this are too many to probe.
const MAX_CORNER_AXES: usize = 3;

/// The masters that count at some place, each with its weight there. The weights add up to 1.
pub(crate) type Weights = Vec<(usize, f64)>;

/// A place in the design space where the glyph has no master.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Probe {
    pub weights: Weights,
    /// Whether it is a master of other glyphs, or a corner. It is then guarded as a master is.
    pub is_landmark: bool,
}

impl Probe {
    pub fn is_weighed_by(&self, is_meant: impl Fn(usize) -> bool) -> bool {
        self.weights.iter().any(|&(master, _)| is_meant(master))
    }
}

/// What all glyphs with the same regions share. Master 0 is the default.
#[derive(Debug, PartialEq)]
pub(crate) struct Model {
    /// For each master after the default, its region and that region's number in the file.
    pub regions: Vec<(Region, usize)>,
    /// For each master, how much of each earlier master's deltas applies there.
    scalars: Vec<Vec<f64>>,
    /// For each master, the blend of earlier masters that its own deltas are added to.
    pub bases: Vec<Weights>,
    /// The landmarks first.
    pub probes: Vec<Probe>,
}

/// How one glyph's masters are stored.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Deltas {
    pub model: Arc<Model>,
    /// The drawing of each master.
    pub masters: Vec<usize>,
    /// The other drawings, each with the masters' weights there.
    pub blends: Vec<(usize, Weights)>,
    /// Whether deltas are whole numbers.
    pub are_whole: bool,
    /// For each master, contour and point, whether its delta is inferred. Empty if none can be.
    pub inferred: Vec<Vec<Vec<bool>>>,
}

/// How a glyph's drawings are kept.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Storage {
    /// Each drawing is stored independently.
    Separate,
    Deltas(Arc<Deltas>),
    /// As deltas that cannot be rewritten faithfully, for this reason.
    Frozen(&'static str),
}

/// Points whose deltas are inferred, between two whose deltas are stored.
pub(crate) struct InferredRun {
    pub points: Vec<usize>,
    /// None if the whole contour has no deltas.
    pub bounds: Vec<usize>,
}

impl Model {
    /// For a glyph with these `regions`, in a font that has masters at `peaks`.
    pub fn new(regions: Vec<Region>, peaks: &[Vec<f64>]) -> Result<Self, &'static str> {
        let (mut rest, mut ordered): (Vec<_>, Vec<(Region, usize)>) =
            (regions.into_iter().zip(0..).collect(), Vec::new());
        if rest.iter().any(|(region, _)| region.scalar(&vec![0.0; region.0.len()]) != 0.0) {
            return Err("some of its deltas apply even at the default");
        }
        while !rest.is_empty() {
            let is_alone = |(region, number): &(Region, usize)| {
                let peak = region.peak();
                rest.iter().all(|(other, theirs)| theirs == number || other.scalar(&peak) == 0.0)
            };
            let next = rest
                .iter()
                .position(is_alone)
                .ok_or("its regions overlap at each other's peaks")?;
            ordered.push(rest.remove(next));
        }
        let at = |place: &[f64], count: usize| {
            [1.0]
                .into_iter()
                .chain(ordered[..count].iter().map(|region| region.0.scalar(place)))
                .collect()
        };
        let scalars: Vec<Vec<f64>> = [Vec::new()]
            .into_iter()
            .chain((0..ordered.len()).map(|master| at(&ordered[master].0.peak(), master)))
            .collect();
        let bases = scalars.iter().map(|shares| to_weights(shares.clone(), &scalars)).collect();
        let mut model = Self { regions: ordered, scalars, bases, probes: Vec::new() };
        for (place, is_landmark) in places_to_probe(peaks) {
            let weights = model.weights(&place);
            if weights.len() > 1 && model.probes.iter().all(|known| known.weights != weights) {
                model.probes.push(Probe { weights, is_landmark });
            }
        }
        Ok(model)
    }

    /// How much each master weighs at `place`.
    pub fn weights(&self, place: &[f64]) -> Weights {
        let shares =
            [1.0].into_iter().chain(self.regions.iter().map(|region| region.0.scalar(place)));
        to_weights(shares.collect(), &self.scalars)
    }

    /// Whether whole deltas put every master on whole units.
    pub fn keeps_whole_units(&self) -> bool {
        self.scalars.iter().flatten().all(|scalar| scalar.fract() == 0.0)
    }

    /// For each master, the deltas of one contour. The default's are its places.
    pub fn deltas(&self, masters: &[Contour]) -> Vec<Vec<Vec2>> {
        let mut deltas: Vec<Vec<Vec2>> = Vec::new();
        for (master, contour) in masters.iter().enumerate() {
            deltas.push(
                contour
                    .points
                    .iter()
                    .enumerate()
                    .map(|(point, stored)| stored.at - self.base(&deltas, master, point))
                    .collect(),
            );
        }
        deltas
    }

    /// Where the earlier masters' `deltas` put a point of `master`.
    fn base(&self, deltas: &[Vec<Vec2>], master: usize, point: usize) -> Point {
        self.scalars[master]
            .iter()
            .zip(deltas)
            .map(|(scalar, of_master)| of_master[point] * *scalar)
            .sum::<Vec2>()
            .to_point()
    }
}

/// The weights of the masters' places, given how much of each one's deltas applies.
fn to_weights(shares: Vec<f64>, scalars: &[Vec<f64>]) -> Weights {
    let weights = shares_to_weights(shares, |master, earlier| scalars[master][earlier]);
    weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0.0).collect()
}

/// The landmarks first.
fn places_to_probe(peaks: &[Vec<f64>]) -> Vec<(Vec<f64>, bool)> {
    let (mut landmarks, axes) = (peaks.to_vec(), peaks.first().map_or(0, Vec::len));
    let mut corners = vec![Vec::new(); usize::from(axes <= MAX_CORNER_AXES)];
    let mut on_edges = Vec::new();
    for axis in 0..axes {
        let ends = [f64::min, f64::max]
            .map(|extreme| peaks.iter().map(|peak| peak[axis]).fold(0.0, extreme));
        corners = corners
            .iter()
            .flat_map(|corner: &Vec<f64>| ends.map(|end| [&corner[..], &[end]].concat()))
            .collect();
        // Out there an intermediate master's deltas add to another axis's, past every master.
        for peak in peaks.iter().filter(|_| axes <= MAX_CORNER_AXES) {
            on_edges.extend(ends.map(|end| [&peak[..axis], &[end], &peak[axis + 1..]].concat()));
        }
    }
    corners.into_iter().for_each(|corner| {
        if !landmarks.contains(&corner) {
            landmarks.push(corner)
        }
    });
    let mut places: Vec<_> = landmarks.iter().map(|place| (place.clone(), true)).collect();
    for (a, b) in super::pairs_where(landmarks.len(), |_, _| true) {
        let ends = || landmarks[a].iter().zip(&landmarks[b]);
        if landmarks.len() <= MAX_PAIRED
            || (ends().filter(|(a, b)| a != b).count() == 1 && places.len() < 4 * landmarks.len())
        {
            places.push((ends().map(|(a, b)| a.midpoint(*b)).collect(), false));
        }
    }
    places.extend(on_edges.into_iter().map(|place| (place, false)));
    places
}

/// `at`, with each coordinate that is within `noise` of a whole number made one.
pub(crate) fn tidied(at: Point, noise: f64) -> Point {
    let [x, y] = [at.x, at.y].map(|value| {
        let whole = super::Lattice::WHOLE.snap(value);
        if (value - whole).abs() < noise { whole } else { value }
    });
    Point::new(x, y)
}

pub(crate) fn is_whole(delta: Vec2) -> bool {
    (delta - delta.round()).length() < WHOLE_ENOUGH
}

/// The sum of `places`, each times its weight.
pub(crate) fn blend(weights: &[(usize, f64)], place: impl Fn(usize) -> Point) -> Point {
    // From differences, so that what all masters share comes out exactly.
    let Some((&(first, _), others)) = weights.split_first() else { return Point::ZERO };
    let first = place(first);
    first + others.iter().map(|&(master, weight)| (place(master) - first) * weight).sum::<Vec2>()
}

/// One contour's `masters`, blended.
pub(crate) fn blended(masters: &[Contour], weights: &[(usize, f64)]) -> Contour {
    let mut contour = masters[0].clone();
    contour.points.iter_mut().enumerate().for_each(|(index, point)| {
        point.at = blend(weights, |master| masters[master].points[index].at)
    });
    contour
}

impl Deltas {
    pub fn inferred_runs(&self, master: usize, contour: usize) -> Vec<InferredRun> {
        let Some(flags) = self
            .inferred
            .get(master)
            .and_then(|contours| contours.get(contour))
            .filter(|flags| flags.contains(&true))
        else {
            return Vec::new();
        };
        let stored: Vec<usize> = (0..flags.len()).filter(|&point| !flags[point]).collect();
        let Some(&first) = stored.first() else {
            return vec![InferredRun { points: (0..flags.len()).collect(), bounds: Vec::new() }];
        };
        let ends =
            stored.iter().copied().zip(stored[1..].iter().copied().chain([first + flags.len()]));
        let run = |(from, to): (usize, usize)| InferredRun {
            points: (from + 1..to).map(|point| point % flags.len()).collect(),
            bounds: vec![from, to % flags.len()],
        };
        ends.filter(|(from, to)| to - from > 1).map(run).collect()
    }

    /// For each master and point, whether its delta is still inferred once the contour's deltas have
    /// changed from `old` to `new`.
    pub fn still_inferred(&self, contour: usize, [old, new]: [&[Vec<Vec2>]; 2]) -> Vec<Vec<bool>> {
        let in_master = |(master, deltas): (usize, &Vec<Vec2>)| {
            let mut is_inferred = vec![false; deltas.len()];
            for run in self.inferred_runs(master, contour) {
                let is_kept = run.is_even(deltas) || run.is_untouched(master, old, new);
                run.points.iter().for_each(|&point| is_inferred[point] = is_kept);
            }
            is_inferred
        };
        new.iter().enumerate().map(in_master).collect()
    }

    /// Moves the points of `new` to the nearest places that can be stored, given that the contour is
    /// stored as `old` has it. Returns how many deltas that rounded.
    pub fn round(&self, contour: usize, old: &[Contour], new: &mut [Contour]) -> usize {
        let (before, mut deltas, mut rounded) =
            (self.model.deltas(old), Vec::<Vec<Vec2>>::new(), 0);
        for (master, in_master) in new.iter_mut().enumerate().filter(|_| self.are_whole) {
            let bases: Vec<Point> = (0..in_master.points.len())
                .map(|point| self.model.base(&deltas, master, point))
                .collect();
            deltas.push(
                in_master.points.iter().zip(&bases).map(|(point, base)| point.at - *base).collect(),
            );
            let runs = self.inferred_runs(master, contour);
            let kept: Vec<usize> = runs
                .iter()
                .filter(|run| run.is_untouched(master, &before, &deltas))
                .flat_map(|run| run.points.clone())
                .collect();
            for point in (0..bases.len()).filter(|point| !kept.contains(point)) {
                let exact = deltas[master][point];
                deltas[master][point] = exact.round();
                if !is_whole(exact) {
                    in_master.points[point].at = tidied(bases[point] + exact.round(), 1e-9);
                    rounded += 1;
                }
            }
        }
        rounded
    }
}

impl InferredRun {
    /// Between equal deltas the same one is inferred, wherever the points lie.
    fn is_even(&self, deltas: &[Vec2]) -> bool {
        let common = self.bounds.first().map_or(Vec2::ZERO, |&bound| deltas[bound]);
        let mut all = self.points.iter().chain(&self.bounds);
        all.all(|&point| (deltas[point] - common).length() < WHOLE_ENOUGH)
    }

    /// Whether all that its deltas are inferred from, and those deltas, are in `new` as in `old`.
    fn is_untouched(&self, master: usize, old: &[Vec<Vec2>], new: &[Vec<Vec2>]) -> bool {
        let is_same = |&point: &usize| {
            [0, master]
                .iter()
                .all(|&source| (old[source][point] - new[source][point]).length() < WHOLE_ENOUGH)
        };
        self.points.iter().chain(&self.bounds).all(is_same)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_intermediate_weight_is_probed_at_the_end_of_another_axis() {
        let peaks = [[0., 0.], [1., 0.], [0.3, 0.], [0., 1.], [1., 1.]].map(Vec::from);
        assert!(places_to_probe(&peaks).contains(&(vec![0.3, 1.], false)));
    }
}
