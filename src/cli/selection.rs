//! Which glyphs and joins to work on.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};
use kurbo::Point;

use crate::Document;
use crate::font::{Format, paths, sources_of};

/// A glyph name, a glob, a code point (`U+0061`) or a range of them (`U+0061-007A`).
#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub text: String,
    glob: Option<GlobMatcher>,
    codes: Option<RangeInclusive<u32>>,
}

impl Pattern {
    pub fn new(text: &str) -> Self {
        let glob = text
            .contains(['*', '?', '[', '{'])
            .then(|| GlobBuilder::new(text).backslash_escape(true).build());
        let codes = text.to_ascii_uppercase().strip_prefix("U+").and_then(|codes| {
            let (first, last) = codes.split_once('-').unwrap_or((codes, codes));
            let code = |hex: &str| u32::from_str_radix(hex.trim_start_matches("U+"), 16).ok();
            Some(code(first)?..=code(last)?)
        });
        Self {
            text: text.to_owned(),
            glob: glob.and_then(Result::ok).map(|glob| glob.compile_matcher()),
            codes,
        }
    }

    pub fn is_code(&self) -> bool {
        self.codes.is_some()
    }

    pub fn matches(&self, font: &Document, index: usize) -> bool {
        match &self.codes {
            Some(codes) => font.codepoints(index).iter().any(|code| codes.contains(code)),
            None => self.matches_name(font.glyph_name(index)),
        }
    }

    /// The glyphs of `font` that it matches.
    pub fn among(&self, font: &Document) -> impl Iterator<Item = usize> {
        (0..font.glyph_count()).filter(|&index| self.matches(font, index))
    }

    fn matches_name(&self, name: &str) -> bool {
        name == self.text || self.glob.as_ref().is_some_and(|glob| glob.is_match(name))
    }
}

/// Splits at commas and spaces, except inside a glob's braces or brackets.
pub(super) fn split_names(list: &str) -> Vec<&str> {
    let mut depth = 0_usize;
    let separates = |c: char| {
        depth =
            (depth + usize::from("{[".contains(c))).saturating_sub(usize::from("}]".contains(c)));
        depth == 0 && (c == ',' || c.is_whitespace())
    };
    let names: Vec<&str> = list.split(separates).filter(|name| !name.is_empty()).collect();
    // An empty list must select nothing, not everything.
    if names.is_empty() { vec![list] } else { names }
}

/// A glyph, or one join of it, that is rough on purpose.
#[derive(Clone, Debug)]
pub(crate) struct Exemption {
    pub glyph: Pattern,
    pub at: Option<Point>,
    /// The one font, family or folder that it holds for, if not all.
    pub font: Option<PathBuf>,
    /// Whether its entry lists other glyphs too.
    pub is_in_list: bool,
}

impl Exemption {
    /// One for each name that it lists. A glyph's own name may hold a comma or a space, so what
    /// matches a glyph of `font` as it stands is no list.
    fn split_for(self, font: &Document) -> Vec<Self> {
        let names = split_names(&self.glyph.text);
        if names == [&self.glyph.text] || self.glyph.among(font).next().is_some() {
            return vec![self];
        }
        let listed = |name| Self { glyph: Pattern::new(name), is_in_list: true, ..self.clone() };
        names.into_iter().map(listed).collect()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    /// Empty for every glyph.
    pub glyphs: Vec<Pattern>,
    pub exclude: Vec<Pattern>,
    pub rough: Vec<Exemption>,
}

/// Whether one of the `own` files of a font is at or inside `named`, or is one of its masters.
fn is_covered(own: &[PathBuf], named: &Path) -> bool {
    let is_family = Format::detect(named) == Ok(Format::Designspace);
    let masters = if is_family { sources_of(named) } else { Vec::new() };
    let covered = masters.iter().map(PathBuf::as_path).chain([named]).map(paths::real);
    covered.into_iter().any(|covered| own.iter().any(|file| file.starts_with(&covered)))
}

impl Selection {
    /// Drops what is rough only in other fonts, and gives each listed glyph an exemption of its own.
    pub fn narrow_to(&mut self, font: &Document) {
        let homes = font.font.homes();
        let own = homes.iter().map(PathBuf::as_path).chain([font.path()]).map(paths::real);
        let (own, mut known) = (Vec::from_iter(own), BTreeMap::new());
        self.rough.retain(|rough| {
            (rough.font.as_ref()).is_none_or(|named| {
                *known.entry(named.clone()).or_insert_with(|| is_covered(&own, named))
            })
        });
        self.rough = self.rough.drain(..).flat_map(|rough| rough.split_for(font)).collect();
    }

    /// The selected glyphs, in the font's order.
    pub fn of(&self, font: &Document) -> Vec<usize> {
        let wholly_rough =
            self.rough.iter().filter(|rough| rough.at.is_none()).map(|rough| &rough.glyph);
        let excluded: Vec<&Pattern> = self.exclude.iter().chain(wholly_rough).collect();
        let is_selected = |&index: &usize| {
            (self.glyphs.is_empty()
                || self.glyphs.iter().any(|pattern| pattern.matches(font, index)))
                && !excluded.iter().any(|pattern| pattern.matches(font, index))
        };
        (0..font.glyph_count()).filter(is_selected).collect()
    }

    /// Tells `font` which of its nodes are rough on purpose.
    pub fn exempt_nodes_of(&self, font: &mut Document) {
        let mut places: BTreeMap<usize, Vec<Point>> = BTreeMap::new();
        for (glyph, at) in self.rough.iter().filter_map(|rough| Some((&rough.glyph, rough.at?))) {
            glyph.among(font).for_each(|index| places.entry(index).or_default().push(at));
        }
        places.into_iter().for_each(|(index, places)| font.set_exempt(index, places));
    }
}
