//! Where the parts of a CFF table are.

use std::ops::Range;

use read_fonts::ps::cff::index::Index;

use super::decode::{Charstring, Detail, Subroutines, decode};
use super::dict::{self, Dict};
use super::encode::encode;
use crate::error::Fault;
use crate::outline::Contour;

/// The glyphs that share a Private DICT. A name-keyed font has one such group.
pub(super) struct Subfont {
    /// `None` in a name-keyed font, whose Top DICT does this job.
    pub font_dict: Option<Dict>,
    pub private: Dict,
    pub subroutines: Option<usize>,
}

/// Positions in a CFF table. Every method takes the table's bytes.
pub(in crate::font::sfnt) struct Table {
    /// The header and the Name INDEX.
    pub(super) head: Range<usize>,
    pub(super) top: Dict,
    pub(super) strings: Range<usize>,
    pub(super) charstrings: usize,
    pub(super) subfonts: Vec<Subfont>,
    /// Each glyph's subfont. Empty in a name-keyed font.
    pub(super) selection: Vec<u8>,
    pub glyph_count: usize,
}

pub(super) fn damaged(part: &str) -> Fault {
    Fault::malformed(format!("its {part} is damaged"))
}

pub(super) fn index_at<'a>(data: &'a [u8], start: usize, name: &str) -> Result<Index<'a>, Fault> {
    data.get(start..).and_then(|rest| Index::new(rest, false).ok()).ok_or_else(|| damaged(name))
}

fn index_end(data: &[u8], start: usize, name: &str) -> Result<usize, Fault> {
    let end = index_at(data, start, name)?.size_in_bytes().map(|size| start + size.max(2));
    end.filter(|&end| end <= data.len()).ok_or_else(|| damaged(name))
}

pub(super) fn item<'a>(index: &Index<'a>, number: usize, name: &str) -> Result<&'a [u8], Fault> {
    index.get(number).ok_or_else(|| damaged(name))
}

impl Table {
    pub fn parse(data: &[u8]) -> Result<Self, Fault> {
        let &[1, _, header_size @ (4..), ..] = data else { return Err(damaged("header")) };
        let tops_start = index_end(data, header_size.into(), "Name INDEX")?;
        let tops = index_at(data, tops_start, "Top DICT")?;
        let top = Dict::parse(item(&tops, 0, "Top DICT")?)?;
        if tops.count() > 1 || !matches!(top.integers(dict::CHARSTRING_TYPE), [] | [2]) {
            return Err(Fault::unsupported("only one font, with Type 2 charstrings, is supported"));
        }
        let strings_start = index_end(data, tops_start, "Top DICT")?;
        let charstrings = top.offset(dict::CHARSTRINGS).ok_or_else(|| damaged("Top DICT"))?;
        let glyph_count = index_at(data, charstrings, "CharStrings INDEX")?.count() as usize;
        let (mut subfonts, mut selection) = (Vec::new(), Vec::new());
        if let Some(start) = top.offset(dict::FD_ARRAY) {
            let dicts = index_at(data, start, "FDArray")?;
            for number in 0..(dicts.count() as usize).min(256) {
                let font_dict = Dict::parse(item(&dicts, number, "FDArray")?)?;
                subfonts.push(Subfont {
                    font_dict: Some(font_dict.clone()),
                    ..subfont(data, &font_dict)?
                });
            }
            let chosen = top
                .offset(dict::FD_SELECT)
                .and_then(|start| select(data.get(start..)?, glyph_count));
            let is_valid = |chosen: &Vec<u8>| {
                chosen.iter().all(|&number| usize::from(number) < subfonts.len())
            };
            selection = chosen.filter(is_valid).ok_or_else(|| damaged("FDSelect"))?;
        } else {
            subfonts.push(subfont(data, &top)?);
        }
        let strings = strings_start..index_end(data, strings_start, "String INDEX")?;
        Ok(Self {
            head: 0..tops_start,
            top,
            strings,
            charstrings,
            subfonts,
            selection,
            glyph_count,
        })
    }

    pub(super) fn subfont_of(&self, glyph: usize) -> usize {
        self.selection.get(glyph).map_or(0, |&number| number.into())
    }

    pub(super) fn global_subroutines<'a>(&self, data: &'a [u8]) -> Result<Index<'a>, Fault> {
        index_at(data, self.strings.end, "global subroutine INDEX")
    }

    pub(super) fn local_subroutines<'a>(
        &self,
        data: &'a [u8],
        subfont: usize,
    ) -> Result<Index<'a>, Fault> {
        let start = self.subfonts.get(subfont).and_then(|subfont| subfont.subroutines);
        start.map_or(Ok(Index::Empty), |start| index_at(data, start, "local subroutine INDEX"))
    }

    pub(super) fn decode(
        &self,
        data: &[u8],
        glyph: usize,
        detail: Detail,
    ) -> Result<Charstring, Fault> {
        let code =
            item(&index_at(data, self.charstrings, "CharStrings INDEX")?, glyph, "charstring")?;
        let (global, local) =
            (self.global_subroutines(data)?, self.local_subroutines(data, self.subfont_of(glyph))?);
        decode(code, Subroutines { global, local }, detail)
    }

    /// A glyph's own contours, and whether it is instead made of a base and an accent.
    pub fn contours(&self, data: &[u8], glyph: usize) -> Result<(Vec<Contour>, bool), Fault> {
        self.decode(data, glyph, Detail::Outline)
            .map(|charstring| (charstring.contours, charstring.is_accented))
    }

    /// The glyph's charstring with its points where `contours` has them, and no subroutine calls.
    /// Also gives the contours that it had.
    pub fn with_points(
        &self,
        data: &[u8],
        glyph: usize,
        contours: &[Contour],
    ) -> Result<(Vec<u8>, Vec<Contour>), Fault> {
        let old = self.decode(data, glyph, Detail::Hints)?;
        Ok((encode(old.width, contours, &old.extras)?, old.contours))
    }
}

fn subfont(data: &[u8], owner: &Dict) -> Result<Subfont, Fault> {
    let (size, start) = match *owner.integers(dict::PRIVATE) {
        [size @ 0..=0xffff, start @ (0..)] => (size as usize, start as usize),
        [] => (0, 0),
        _ => return Err(damaged("Private DICT")),
    };
    let private =
        Dict::parse(data.get(start..start + size).ok_or_else(|| damaged("Private DICT"))?)?;
    let subroutines = match *private.integers(dict::SUBRS) {
        [offset] if offset != 0 => start.checked_add_signed(offset as isize),
        _ => None,
    };
    Ok(Subfont { font_dict: None, private, subroutines })
}

fn select(data: &[u8], glyph_count: usize) -> Option<Vec<u8>> {
    let word = |at: usize| Some(usize::from(u16::from_be_bytes(*data.get(at..)?.first_chunk()?)));
    match data.first()? {
        0 => Some(data.get(1..=glyph_count)?.to_vec()),
        3 => {
            let mut selection = Vec::with_capacity(glyph_count);
            for range in (0..word(1)?).map(|range| 3 + 3 * range) {
                let end = word(range + 3).filter(|&end| end >= selection.len())?;
                selection.resize(end, *data.get(range + 2)?);
            }
            (selection.len() >= glyph_count).then_some(selection)
        }
        _ => None,
    }
}
