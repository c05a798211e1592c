//! The points that something outside their contour refers to, which tidying must keep.
//!
//! The readers of files and the Python module only collect the references. What each holds is
//! decided here, so that they give one answer.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::HashSet;

use super::{Contour, ContourPoint};

/// The keys under which a hint of Glyphs refers to points.
pub(crate) const HINT_ENDS: [&str; 4] = ["origin", "target", "other1", "other2"];

/// The types of Glyphs' hints that take the place of a segment. Format 2 may have numbers for them.
const ON_SEGMENTS: [&str; 4] = ["Cap", "Segment", "17", "19"];
const CORNERS: [&str; 2] = ["Corner", "16"];
/// The other types that Glyphs keeps among its hints, though they are none.
const OTHER_NON_HINTS: [&str; 5] = ["Brush", "Head", "Tag", "Auto", "18"];

/// How the names of the glyphs start that those types place.
const PATH_COMPONENTS: [&str; 4] = ["_corner", "_cap", "_segment", "_brush"];

fn is_among(kind: &str, kinds: &[&str]) -> bool {
    kinds.iter().any(|known| known.eq_ignore_ascii_case(kind))
}

/// Whether a hint of Glyphs with this type is for rasterising, and so goes stale with the outline.
pub(crate) fn is_true_hint(kind: &str) -> bool {
    ![&ON_SEGMENTS[..], &CORNERS, &OTHER_NON_HINTS].iter().any(|kinds| is_among(kind, kinds))
}

/// Glyphs' numbers for the points of a layer: that of a shape, and that of a point in it. A closed
/// path's first node has the last number, even in a UFO, which lists it first.
///
/// It has, for each shape that is counted, the contour that it is.
pub struct Numbering(pub Vec<Option<usize>>);

/// For each point of a contour as it is to be listed, the stored one that it is.
pub type Sources = Vec<Option<usize>>;

/// For each stored contour that is listed elsewhere, the one whose place it takes.
#[derive(Default)]
pub struct Places(pub(crate) BTreeMap<usize, usize>);

impl Places {
    /// Those contours that are `is_listed` take each other's places, so as to come in `order`.
    pub fn of(order: &[usize], is_listed: impl Fn(usize) -> bool) -> Self {
        let listed = || order.iter().copied().filter(|&contour| is_listed(contour));
        let places = BTreeSet::from_iter(listed());
        Self(listed().zip(places).filter(|(contour, place)| contour != place).collect())
    }
}

impl Numbering {
    /// For a UFO's glyph with so many `contours`. glyphsLib's shape `order` has a `P` for each of
    /// them among its components. Without one, only they are counted.
    pub fn of_ufo(order: Option<&str>, contours: usize) -> Self {
        let mut numbers = 0..contours;
        Self(match order {
            Some(order) => {
                order.chars().map(|sign| (sign == 'P').then(|| numbers.next())?).collect()
            }
            None => numbers.map(Some).collect(),
        })
    }

    /// Marks what one end of a hint of this `kind` refers to. A third of its `numbers` picks an
    /// inflection in a segment, and two pairs mean where two segments cross.
    pub fn refer(&self, contours: &mut [Contour], kind: &str, numbers: &[usize]) {
        // The format does not say which end of its segment such a hint names.
        let is_on_segment = is_among(kind, &ON_SEGMENTS);
        for &[shape, number] in numbers.as_chunks().0 {
            let contour = self.0.get(shape).and_then(|&contour| contours.get_mut(contour?));
            let Some(contour) = contour else { continue };
            if number >= contour.points.len() {
                // fontmake counts on round the contour, so any other count would move the corner.
                if is_among(kind, &CORNERS) {
                    keep_points(contour);
                }
                continue;
            }
            let point = (number + offset(contour)) % contour.points.len();
            contour.points[point].is_named = true;
            contour.points[point].has_corner |= is_among(kind, &CORNERS);
            name_segments(contour, point, [is_on_segment || numbers.len() > 2, is_on_segment]);
        }
    }

    /// The numbers that mean what `shape` and `number` meant in the contours `old`, be that a point or
    /// nothing. `new` has each of those, with no points if it is removed.
    pub fn renumbered(
        &self,
        [shape, number]: [usize; 2],
        old: &[Contour],
        new: &[Sources],
        places: &Places,
    ) -> [usize; 2] {
        let states = |contour: &Option<usize>| old.get((*contour)?).zip(new.get((*contour)?));
        let is_removed = |contour: &&Option<usize>| {
            states(contour).is_some_and(|(old, new)| new.is_empty() && !old.points.is_empty())
        };
        let left_of = |count: usize| count - self.0.iter().take(count).filter(is_removed).count();
        match self.0.get(shape).and_then(states).filter(|(old, _)| !old.points.is_empty()) {
            None => [left_of(shape), number],
            // It named no point of that contour, and must not come to name one of the next.
            Some((_, new)) if new.is_empty() => [left_of(self.0.len()), number],
            Some((old, new)) => {
                let renumbered = match number.checked_sub(old.points.len()) {
                    // So does a number past the end of its contour stay past it.
                    Some(past) => past.checked_add(new.len()),
                    None => {
                        let point = Some((number + offset(old)) % old.points.len());
                        new.iter()
                            .cycle()
                            .skip(offset(old))
                            .take(new.len())
                            .position(|&it| it == point)
                    }
                };
                let place = self.0[shape].and_then(|contour| places.0.get(&contour).copied());
                let moved = place.and_then(|place| self.0.iter().position(|&it| it == Some(place)));
                [left_of(moved.unwrap_or(shape)), renumbered.unwrap_or(number)]
            }
        }
    }

    /// For contours that are drawn anew: the contour of `new` and the number of its node, or its handle,
    /// that lies nearest to what `shape` and `number` meant in `old`.
    pub(crate) fn nearest(
        &self,
        [shape, number]: [usize; 2],
        old: &[Contour],
        new: &[&Contour],
    ) -> Option<[usize; 2]> {
        fn in_order(contour: &Contour) -> impl Iterator<Item = &ContourPoint> {
            contour.points.iter().cycle().skip(offset(contour)).take(contour.points.len())
        }
        let meant = in_order(old.get((*self.0.get(shape)?)?)?).nth(number)?;
        let all = new.iter().enumerate().flat_map(|(index, contour)| {
            in_order(contour).enumerate().map(move |(number, point)| ([index, number], point))
        });
        let alike = all.filter(|(_, point)| point.is_node() == meant.is_node());
        let distances = alike.map(|(numbers, point)| (numbers, point.at.distance(meant.at)));
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(numbers, _)| numbers)
    }
}

/// The point of `contour` that Glyphs numbers 0.
fn offset(contour: &Contour) -> usize {
    usize::from(contour.is_closed() && contour.start + 1 < contour.points.len())
}

/// Marks the segment that ends at `point`, and the one that starts there, if each `is_meant`.
fn name_segments(contour: &mut Contour, point: usize, is_meant: [bool; 2]) {
    let (is_closed, count) = (contour.is_closed(), contour.points.len());
    let wrapped = |range| Some(range).filter(|_| is_closed).into_iter().flatten();
    let is_node = |&index: &usize| contour.points[index].is_node();
    let before = wrapped(point..count).chain(0..point).rfind(is_node);
    let after = (point + 1..count).chain(wrapped(0..point)).find(is_node);
    for (ends, is_meant) in
        [before.zip(Some(point)), Some(point).zip(after)].into_iter().zip(is_meant)
    {
        let Some((start, end)) = ends.filter(|_| is_meant) else { continue };
        contour.points[start].is_named = true;
        (contour.points[end].is_named, contour.points[end].ends_named_segment) = (true, true);
    }
}

/// Keeps the points of the glyph `name`, if it is a corner, cap, segment or brush. Compilers turn it
/// by where its ends lie, and bend only its first and last segments to fit.
pub fn keep_path_component(name: &str, contours: &mut [Contour]) {
    let kind = name.split_once('.').map_or(name, |(kind, _)| kind);
    for contour in contours.iter_mut().filter(|_| PATH_COMPONENTS.contains(&kind)) {
        keep_points(contour);
        if !contour.is_closed() {
            for end in [0, contour.points.len() - 1] {
                contour.points[end].is_anchor = true;
            }
        }
    }
}

fn keep_points(contour: &mut Contour) {
    for point in &mut contour.points {
        (point.is_named, point.ends_named_segment) = (true, point.is_node());
    }
}

/// The words in a glyph's lib. An identifier may be a key or a string there, or stand inside one, as
/// in the programs that hinting tools keep.
pub struct LibWords<'a>(HashSet<&'a str>);

impl<'a> LibWords<'a> {
    /// From all its keys and values.
    pub fn new(texts: impl IntoIterator<Item = &'a str>) -> Self {
        Self(texts.into_iter().flat_map(words_in).collect())
    }

    /// Marks the `point` of `contour` that has this `identifier`, if the lib mentions it. With no
    /// point, it is the contour's own, which is kept by keeping one node.
    pub fn refer(&self, contour: &mut Contour, point: Option<usize>, identifier: &str) {
        let point = point.or(contour.first_node()).unwrap_or(0);
        if let Some(point) = contour.points.get_mut(point) {
            point.is_named |= words_in(identifier).all(|word| self.0.contains(word));
        }
    }
}

fn words_in(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty())
}
