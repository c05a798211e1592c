//! Makes a glyph's joins continuous. Knows nothing of files.
//!
//! A method proposes moves on the lattice, and one guard accepts or refuses each.

mod contour;
mod goal;
mod guard;
mod least;
mod nodes;
mod options;
mod outcome;
mod passes;
mod propose;
mod work;

use kurbo::{BezPath, Point};

pub use options::{Inflections, Lines, Method, SmoothOptions};
pub use outcome::Reason;
pub(crate) use outcome::{LeftJoin, Outcome, Tallies};

use crate::outline::{Drawing, Glyph, MIDWAY_EXACT, Storage, contours_of, path_of};
use contour::Lineup;
use work::{Setting, place_key};

/// What smoothing must know of the font around a glyph.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub storage: Storage,
    /// The nodes that are rough on purpose.
    pub rough: &'a [Point],
    /// A shift below this, in thousandths of an em, may be reported as none. Measuring is slow,
    /// and only a font's largest shift is of interest.
    pub unremarkable: f64,
}

impl Context<'_> {
    pub fn of(storage: Storage) -> Self {
        Self { storage, rough: &[], unremarkable: f64::INFINITY }
    }
}

/// Smooths `glyph` in all its masters.
pub(crate) fn smooth_glyph(
    glyph: &mut Glyph,
    options: &SmoothOptions,
    context: Context,
) -> Outcome {
    let Context { storage, rough, unremarkable } = context;
    let mut outcome = Outcome::default();
    let midway_tolerance = (options.tolerance / 100.0).max(MIDWAY_EXACT);
    outcome.tallies.midway_before = glyph.midway_tally(midway_tolerance);
    let (rough, partners) = (glyph.joins_at(rough), glyph.partners());
    let corners: Vec<_> = glyph.drawings.iter().map(declared_corners).collect();
    for masters in interpolating_sets(&partners) {
        let place = |drawing: &usize| masters.binary_search(drawing).ok();
        let lineup = Lineup {
            partners: masters
                .iter()
                .map(|&m| partners[m].iter().filter_map(place).collect())
                .collect(),
            settings: masters
                .iter()
                .map(|&m| Setting {
                    options,
                    em: glyph.em,
                    marked: glyph.drawings[m].marked,
                    corners: &corners[m],
                })
                .collect(),
            masters: &masters,
            rough: &rough,
            storage,
            unremarkable,
        };
        for contour in 0..glyph.drawings[masters[0]].contours.len() {
            lineup.smooth(&mut glyph.drawings, contour, &mut outcome);
        }
    }
    outcome.tallies.midway_after = glyph.midway_tally(midway_tolerance);
    outcome
}

fn declared_corners(drawing: &Drawing) -> Vec<[u64; 2]> {
    let points = drawing.points().take_while(|_| drawing.marked);
    let mut corners: Vec<_> =
        points.filter(|p| p.is_node() && !p.smooth).map(|p| place_key(p.at)).collect();
    corners.sort_unstable();
    corners
}

/// The drawings in groups that are linked by interpolation, each sorted.
fn interpolating_sets(partners: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let (mut sets, mut is_placed) = (Vec::new(), vec![false; partners.len()]);
    for first in 0..partners.len() {
        let (mut set, mut pending) = (Vec::new(), vec![first]);
        while let Some(drawing) = pending.pop() {
            if !std::mem::replace(&mut is_placed[drawing], true) {
                set.push(drawing);
                pending.extend(&partners[drawing]);
            }
        }
        set.sort_unstable();
        sets.extend((!set.is_empty()).then_some(set));
    }
    sets
}

/// Smooths a bare path, as a glyph of a font with `units_per_em`.
///
/// A path has no smooth marks, so geometry tells its smooth joins from its corners. A path with a
/// coordinate that is not finite, or beyond a million units, comes back as it is.
///
/// ```
/// use glyphfair::{SmoothOptions, kurbo::BezPath, smooth_path};
///
/// let path = BezPath::from_svg("M-100,-200 C-100,-100 -60,0 0,0 C60,0 100,-25 100,-90")?;
/// let mut options = SmoothOptions::default();
/// options.max_shift = None;
/// let smoothed = smooth_path(&path, 1000.0, &options);
/// assert_eq!(smoothed.to_svg(), "M-100,-200 C-100,-100 -60,0 20,0 C60,0 100,-25 100,-90");
/// # Ok::<(), glyphfair::kurbo::SvgParseError>(())
/// ```
pub fn smooth_path(path: &BezPath, units_per_em: f64, options: &SmoothOptions) -> BezPath {
    let mut contours = contours_of(path.elements());
    let is_usable = units_per_em > 0.0 && contours.iter().all(|contour| contour.validate().is_ok());
    if !is_usable {
        return path.clone();
    }
    let mut is_raised = false;
    for contour in contours.iter_mut().filter(|_| !options.keep_quadratic) {
        is_raised |= contour.raise(Storage::TEXT.fractional(options.grid), false);
    }
    let mut glyph = Glyph::lone(units_per_em, contours);
    let has_moved = smooth_glyph(&mut glyph, options, Context::of(Storage::TEXT)).has_moved;
    if has_moved || is_raised { path_of(&glyph.drawings[0].contours) } else { path.clone() }
}
