//! How most glyphs of a font are drawn. What departs a little from that is likely a slip.

use foldhash::{HashMap, HashSet};

use super::{Contour, Drawing, Master, NEAR_AXIS_SLOPE};
use crate::geometry::whole_key;

/// In ems. A shorter line is no stem or bar.
pub(crate) const STEM_LENGTH: f64 = 0.1;
/// tan 15°: the stems of an italic lean less, and the diagonals of an A lean more.
const SLANT: f64 = 0.268;
/// A height is shared once this many glyphs have it, or a quarter of a smaller font's, but at least 3.
const SHARING: usize = 15;
/// A height is rare if no more glyphs have it than this, and if so many times as many have one beside it.
const RARE: usize = 3;
const RARER: usize = 10;

#[derive(Debug, Default)]
pub(crate) struct Habits {
    /// The drawings whose largest contour runs anticlockwise, less those where it runs clockwise.
    anticlockwise: isize,
    /// The closed contours, less the open ones.
    closed: isize,
    /// By location, which an alternate shares with its master.
    masters: HashMap<Vec<u64>, InMaster>,
}

#[derive(Debug, Default)]
struct InMaster {
    glyphs: usize,
    /// How many glyphs have a top, or a bottom, at each whole height.
    heights: HashMap<(bool, i64), usize>,
    /// Of the stems, and of the bars: how many are exactly on their axis, and how many lean.
    lines: [[usize; 2]; 2],
}

fn key(master: &Master) -> Vec<u64> {
    master.location.iter().map(|axis| axis.1.to_bits()).collect()
}

/// The whole heights within `reach` of one.
fn around(height: f64, reach: f64) -> std::ops::RangeInclusive<i64> {
    (height - reach).ceil() as i64..=(height + reach).floor() as i64
}

impl Habits {
    /// Counts the `drawings` of one glyph.
    pub fn add(&mut self, drawings: &[Drawing], em: f64) {
        let mut seen = HashSet::default();
        for drawing in drawings.iter().filter(|it| !it.is_colour && !it.contours.is_empty()) {
            if !seen.insert(key(&drawing.master)) {
                continue;
            }
            let area = drawing.largest_area();
            let is_clockwise = area < 0.0;
            self.anticlockwise += isize::from(area > 0.0) - isize::from(is_clockwise);
            let master = self.masters.entry(key(&drawing.master)).or_default();
            master.glyphs += 1;
            let levels = drawing.contours.iter().flat_map(|contour| contour.levels(is_clockwise));
            let mut heights =
                Vec::from_iter(levels.map(|(_, it)| (it.is_top, whole_key(it.height))));
            heights.sort_unstable();
            heights.dedup();
            heights.into_iter().for_each(|height| *master.heights.entry(height).or_default() += 1);
            for contour in &drawing.contours {
                self.closed += if contour.is_closed() { 1 } else { -1 };
                master.add_lines(contour, em);
            }
        }
    }

    /// Whether outer contours run clockwise, as in TrueType.
    pub fn is_clockwise(&self) -> bool {
        self.anticlockwise < 0
    }

    /// Whether the letters are drawn as open paths, for a pen or a plotter to follow.
    pub fn is_of_strokes(&self) -> bool {
        self.closed < -2
    }

    /// Whether the stems of `master` are upright, and whether its bars are level.
    pub fn keeps_axes(&self, master: &Master) -> [bool; 2] {
        let lines = self.masters.get(&key(master)).map(|master| master.lines).unwrap_or_default();
        lines.map(|[exact, leaning]| exact > 2 * leaning)
    }

    /// Whether enough glyphs of `master` are within `reach` of `level` for it to be one of the font's
    /// heights. A sparse master cannot tell.
    pub fn is_common(&self, master: &Master, level: Level, reach: f64) -> Option<bool> {
        let master = self.masters.get(&key(master)).filter(|it| it.glyphs >= 2 * SHARING)?;
        let near =
            around(level.height, reach).filter_map(|it| master.heights.get(&(level.is_top, it)));
        Some(near.sum::<usize>() >= SHARING)
    }

    /// The height within `reach` of `level` that most glyphs of `master` share, if enough do. That is its
    /// own unless that is rare.
    pub fn shared_height(&self, master: &Master, level: Level, reach: f64) -> Option<f64> {
        let InMaster { glyphs, heights, .. } = self.masters.get(&key(master))?;
        let count = |height: i64| heights.get(&(level.is_top, height)).copied().unwrap_or(0);
        let own = whole_key(level.height);
        let most = around(level.height, reach).max_by_key(|&it| (count(it), -(it - own).abs()))?;
        // In handwriting, the heights beside one are nearly as common.
        let beside = || around(most as f64, 2.0 * reach).map(count).sum::<usize>() - count(most);
        let is_shared =
            count(most) >= (glyphs / 4).clamp(3, SHARING) && count(most) >= 2 * beside();
        // Against all that are near, since repairs only move glyphs among those.
        let near = around(most as f64, reach).map(count).sum::<usize>();
        let is_rare = count(own) <= (near / RARER).clamp(1, RARE);
        is_shared.then_some(if is_rare { most as f64 } else { level.height })
    }
}

impl InMaster {
    fn add_lines(&mut self, contour: &Contour, em: f64) {
        for [(_, a), (_, b)] in contour.neighbours().filter(|[a, b]| a.1.is_node() && b.1.is_node())
        {
            let (wide, high) = ((b.at.x - a.at.x).abs(), (b.at.y - a.at.y).abs());
            let (miss, length) = (wide.min(high), wide.max(high));
            // Bars do not slant with an italic, so only those count that could be slips.
            let most = if wide > high { NEAR_AXIS_SLOPE } else { SLANT };
            if length >= STEM_LENGTH * em && miss <= most * length {
                self.lines[usize::from(wide > high)][usize::from(miss > 0.0)] += 1;
            }
        }
    }
}

impl Drawing {
    /// That of its largest contour, which is an outer one. A stroke has none.
    pub(crate) fn largest_area(&self) -> f64 {
        let areas = self.contours.iter().filter(|it| it.encloses()).map(Contour::area);
        areas.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap_or(0.0)
    }
}

/// A level line or tangent.
#[derive(Clone, Copy)]
pub(crate) struct Level {
    pub height: f64,
    /// Whether the ink is below it.
    pub is_top: bool,
}

impl Contour {
    /// Each with the point that it starts at, if outer contours run clockwise or not.
    pub(crate) fn levels(&self, is_clockwise: bool) -> impl Iterator<Item = (usize, Level)> {
        self.neighbours().filter_map(move |[(point, a), (_, b)]| {
            let level = Level { height: a.at.y, is_top: (b.at.x > a.at.x) == is_clockwise };
            (a.at.y == b.at.y && a.at.x != b.at.x).then_some((point, level))
        })
    }
}
