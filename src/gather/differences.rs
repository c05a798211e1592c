//! The glyphs in which two versions of a font differ.

use std::collections::{BTreeMap, HashMap, HashSet};

use kurbo::Affine;
use rayon::prelude::*;

use crate::check::CheckOptions;
use crate::document::Document;
use crate::outline::{Drawing, Glyph, Known};

/// One such glyph, by its number in the font that has it. The old font's comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Difference {
    Changed(usize, usize),
    Added(usize),
    Removed(usize),
    /// It is as it was, and a glyph that it is made of is not.
    Composite(usize, usize),
}

impl Difference {
    /// The groups that reports put them in.
    pub const GROUPS: [&str; 4] = ["Changed", "Added", "Removed", "Changed through a component"];

    /// Its place in [`Self::GROUPS`].
    pub fn group(self) -> usize {
        match self {
            Self::Changed(..) => 0,
            Self::Added(_) => 1,
            Self::Removed(_) => 2,
            Self::Composite(..) => 3,
        }
    }

    /// In the old font and in the new one.
    pub fn numbers(self) -> [Option<usize>; 2] {
        match self {
            Self::Changed(old, new) | Self::Composite(old, new) => [Some(old), Some(new)],
            Self::Added(new) => [None, Some(new)],
            Self::Removed(old) => [Some(old), None],
        }
    }
}

/// Two versions of a font, and the selected glyphs that differ.
pub(crate) struct Versions<'a> {
    /// There is none of a font that is new.
    pub old: Option<&'a Document>,
    pub new: &'a Document,
    pub differences: Vec<Difference>,
    /// Those of the glyphs that the new font has, each with its old number.
    old_numbers: BTreeMap<usize, Option<usize>>,
}

impl<'a> Versions<'a> {
    /// `select` gives the glyphs of a font that are asked for, in order.
    pub fn new(
        old: Option<&'a Document>,
        new: &'a Document,
        select: impl Fn(&Document) -> Vec<usize>,
    ) -> Self {
        let selected = [old.map(&select).unwrap_or_default(), select(new)];
        let mut differences = differences(old, new);
        differences.retain(|difference| match difference.numbers() {
            [_, Some(new)] => selected[1].binary_search(&new).is_ok(),
            [old, None] => old.is_some_and(|old| selected[0].binary_search(&old).is_ok()),
        });
        let numbers = differences.iter().map(|difference| difference.numbers());
        let old_numbers = numbers.filter_map(|[old, new]| Some((new?, old))).collect();
        Self { old, new, differences, old_numbers }
    }

    /// The glyphs of the new font that differ, in order.
    pub fn differing(&self) -> Vec<usize> {
        self.old_numbers.keys().copied().collect()
    }

    /// The names in each of [`Difference::GROUPS`].
    pub fn names(&self) -> [Vec<String>; 4] {
        let mut names: [Vec<String>; 4] = Default::default();
        for difference in &self.differences {
            let name = match (difference.numbers(), self.old) {
                ([Some(index), None], Some(old)) => old.glyph_name(index),
                ([_, index], _) => index.map_or("", |index| self.new.glyph_name(index)),
            };
            names[difference.group()].push(name.to_owned());
        }
        names
    }

    /// What `glyph`, which is one that differs, was before: at its size, and with its exemptions.
    /// `None` if it is new, or could not be read then.
    pub fn earlier(&self, glyph: &Glyph, rules: &CheckOptions) -> Option<Glyph> {
        let index = (*self.old_numbers.get(&glyph.index?)?)?;
        Some(like(self.old?.outlines_to_check(index, rules).ok()?, glyph))
    }
}

/// `old` at the size of `new`, and with its exemptions.
pub(super) fn like(mut old: Glyph, new: &Glyph) -> Glyph {
    if old.em != new.em {
        let scale = new.em / old.em;
        for drawing in &mut old.drawings {
            drawing.advance *= scale;
            drawing.contours.iter_mut().for_each(|it| it.transform(Affine::scale(scale)));
        }
        // Its habits and its components are those of its own size.
        old.surroundings = Known::default();
    }
    Glyph { em: new.em, index: new.index, exempt: new.exempt.clone(), ..old }
}

/// In the new font's order, and then those that went.
pub(crate) fn differences(old: Option<&Document>, new: &Document) -> Vec<Difference> {
    let Some(old) = old else { return (0..new.glyph_count()).map(Difference::Added).collect() };
    // A binary's names may be made up, or change with its format.
    let is_same_order = old.glyph_count() == new.glyph_count()
        && [old, new].iter().all(|document| document.font.format.is_binary());
    let counterpart = |index: usize| {
        let name = new.glyph_name(index);
        let is_renamed = || is_same_order && new.glyph_index(old.glyph_name(index)).is_none();
        match old.glyph_name(index) == name {
            true if index < old.glyph_count() => Some(index),
            _ => old.glyph_index(name).or_else(|| is_renamed().then_some(index)),
        }
    };
    let counterparts = Vec::from_iter((0..new.glyph_count()).map(counterpart));
    let compare = |(index, &counterpart): (usize, &Option<usize>)| {
        let Some(was) = counterpart else { return (Some(Difference::Added(index)), Vec::new()) };
        match (old.font.glyph(was), new.font.glyph(index)) {
            (Ok(before), Ok(after)) if is_same(&before, &after) => {
                (None, after.drawings.iter().flat_map(Drawing::bases).map(str::to_owned).collect())
            }
            _ => (Some(Difference::Changed(was, index)), Vec::new()),
        }
    };
    let (mut found, bases): (Vec<_>, Vec<Vec<String>>) =
        counterparts.par_iter().enumerate().map(compare).unzip();
    let kept: HashSet<usize> = counterparts.iter().flatten().copied().collect();
    let removed = Vec::from_iter((0..old.glyph_count()).filter(|index| !kept.contains(index)));

    let mut users = HashMap::<&str, Vec<usize>>::new();
    for (index, bases) in bases.iter().enumerate() {
        bases.iter().for_each(|base| users.entry(base).or_default().push(index));
    }
    let differing = (0..found.len()).filter(|&index| found[index].is_some());
    let mut pending = Vec::from_iter(differing.map(|index| new.glyph_name(index)));
    pending.extend(removed.iter().map(|&index| old.glyph_name(index)));
    while let Some(base) = pending.pop() {
        for user in users.remove(base).unwrap_or_default() {
            found[user] = counterparts[user].map(|was| Difference::Composite(was, user));
            pending.push(new.glyph_name(user));
        }
    }
    found.into_iter().flatten().chain(removed.into_iter().map(Difference::Removed)).collect()
}

fn is_same(old: &Glyph, new: &Glyph) -> bool {
    let is_kept = |(drawing, was): (&Drawing, Option<usize>)| {
        was.is_some_and(|was| is_drawn_alike(&old.drawings[was], drawing))
    };
    (old.em, old.drawings.len()) == (new.em, new.drawings.len())
        && new.drawings.iter().zip(old_masters(old, new)).all(is_kept)
}

fn is_drawn_alike(a: &Drawing, b: &Drawing) -> bool {
    (&a.contours, a.advance, &a.components, &a.anchors)
        == (&b.contours, b.advance, &b.components, &b.anchors)
}

type IsSame<'a> = &'a dyn Fn(&Drawing, &Drawing) -> bool;

/// For each drawing of `new`, the one of `old` that it was. Masters may have been renamed or moved.
pub(super) fn old_masters(old: &Glyph, new: &Glyph) -> Vec<Option<usize>> {
    let is_as_many = old.drawings.len() == new.drawings.len();
    let tests: [IsSame; 3] = [
        &|a, b| a.master.name == b.master.name,
        &|a, b| a.master.location == b.master.location,
        &|_, _| is_as_many,
    ];
    let mut unmatched = Vec::from_iter(0..old.drawings.len());
    let mut found = vec![None; new.drawings.len()];
    for is_same in tests {
        for (drawing, found) in new.drawings.iter().zip(&mut found).filter(|it| it.1.is_none()) {
            let place = unmatched.iter().position(|&was| is_same(&old.drawings[was], drawing));
            *found = place.map(|place| unmatched.remove(place));
        }
    }
    found
}
