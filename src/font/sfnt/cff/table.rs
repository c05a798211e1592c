//! Where the parts of a CFF or CFF2 table are.

use std::ops::Range;

use read_fonts::ps::cff::index::Index;

use super::decode::{Blending, Charstring, Detail, Subroutines, decode};
use super::dict::{self, Dict};
use super::encode::{encode, encode_blended};
use crate::error::Fault;
use crate::font::limits::check_contours;
use crate::outline::deltas::{Deltas, tidied};
use crate::outline::{Contour, Glyph, Region};
use read_fonts::ps::cff::CffFontRef;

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
    /// A CFF2 table's lists of regions. It has no strings.
    pub(super) regions: Option<Vec<Vec<Region>>>,
}

pub(super) fn damaged(part: &str) -> Fault {
    Fault::malformed(format!("its {part} is damaged"))
}

fn index_at<'a>(
    data: &'a [u8],
    start: usize,
    is_cff2: bool,
    name: &str,
) -> Result<Index<'a>, Fault> {
    data.get(start..).and_then(|rest| Index::new(rest, is_cff2).ok()).ok_or_else(|| damaged(name))
}

fn index_end(data: &[u8], start: usize, name: &str) -> Result<usize, Fault> {
    let end = index_at(data, start, false, name)?.size_in_bytes().map(|size| start + size.max(2));
    end.filter(|&end| end <= data.len()).ok_or_else(|| damaged(name))
}

pub(super) fn item<'a>(index: &Index<'a>, number: usize, name: &str) -> Result<&'a [u8], Fault> {
    index.get(number).ok_or_else(|| damaged(name))
}

impl Table {
    pub fn parse(data: &[u8], is_cff2: bool) -> Result<Self, Fault> {
        let (head, top, strings) = if is_cff2 { cff2_opening(data) } else { opening(data) }?;
        let charstrings = top.offset(dict::CHARSTRINGS).ok_or_else(|| damaged("Top DICT"))?;
        let glyph_count =
            index_at(data, charstrings, is_cff2, "CharStrings INDEX")?.count() as usize;
        if glyph_count > 0xffff {
            return Err(damaged("CharStrings INDEX"));
        }
        let (mut subfonts, mut selection) = (Vec::new(), Vec::new());
        if let Some(start) = top.offset(dict::FD_ARRAY) {
            let dicts = index_at(data, start, is_cff2, "FDArray")?;
            for number in 0..(dicts.count() as usize).min(256) {
                let font_dict = Dict::parse(item(&dicts, number, "FDArray")?)?;
                subfonts.push(Subfont {
                    font_dict: Some(font_dict.clone()),
                    ..subfont(data, &font_dict)?
                });
            }
            let chosen = top
                .offset(dict::FD_SELECT)
                .map_or((is_cff2 && subfonts.len() == 1).then(Vec::new), |start| {
                    select(data.get(start..)?, glyph_count)
                });
            let is_valid = |chosen: &Vec<u8>| {
                chosen.iter().all(|&number| usize::from(number) < subfonts.len())
            };
            selection = chosen.filter(is_valid).ok_or_else(|| damaged("FDSelect"))?;
        } else {
            subfonts.push(subfont(data, &top)?);
        }
        let regions = is_cff2
            .then(|| {
                if top.offset(dict::VSTORE).is_some() {
                    regions(data).ok_or_else(|| damaged("variation store"))
                } else {
                    Ok(Vec::new())
                }
            })
            .transpose()?;
        Ok(Self { head, top, strings, charstrings, subfonts, selection, glyph_count, regions })
    }

    pub(super) fn is_cff2(&self) -> bool {
        self.regions.is_some()
    }

    pub(super) fn charstring_index<'a>(&self, data: &'a [u8]) -> Result<Index<'a>, Fault> {
        index_at(data, self.charstrings, self.is_cff2(), "CharStrings INDEX")
    }

    pub(super) fn subfont_of(&self, glyph: usize) -> usize {
        self.selection.get(glyph).map_or(0, |&number| number.into())
    }

    pub(super) fn global_subroutines<'a>(&self, data: &'a [u8]) -> Result<Index<'a>, Fault> {
        index_at(data, self.strings.end, self.is_cff2(), "global subroutine INDEX")
    }

    pub(super) fn local_subroutines<'a>(
        &self,
        data: &'a [u8],
        subfont: usize,
    ) -> Result<Index<'a>, Fault> {
        let start = self.subfonts.get(subfont).and_then(|subfont| subfont.subroutines);
        start.map_or(Ok(Index::Empty), |start| {
            index_at(data, start, self.is_cff2(), "local subroutine INDEX")
        })
    }

    pub(super) fn decode(
        &self,
        data: &[u8],
        glyph: usize,
        detail: Detail,
    ) -> Result<Charstring, Fault> {
        self.decode_at(data, glyph, &[], detail)
    }

    fn decode_at(
        &self,
        data: &[u8],
        glyph: usize,
        location: &[f64],
        detail: Detail,
    ) -> Result<Charstring, Fault> {
        let (code, subfont) =
            (item(&self.charstring_index(data)?, glyph, "charstring")?, self.subfont_of(glyph));
        let (global, local) =
            (self.global_subroutines(data)?, self.local_subroutines(data, subfont)?);
        let vsindex = || {
            self.subfonts
                .get(subfont)
                .and_then(|subfont| subfont.private.offset(dict::VSINDEX))
                .unwrap_or(0)
        };
        let blending =
            self.regions.as_ref().map(|regions| Blending { regions, vsindex: vsindex(), location });
        decode(code, Subroutines { global, local }, blending, detail)
    }

    /// A glyph's own contours, anywhere in a CFF2 table's design space.
    pub fn contours_at(
        &self,
        data: &[u8],
        glyph: usize,
        location: &[f64],
    ) -> Result<Vec<Contour>, Fault> {
        let mut contours = self.decode_at(data, glyph, location, Detail::Outline)?.contours;
        if !location.is_empty() {
            contours
                .iter_mut()
                .flat_map(|contour| &mut contour.points)
                .for_each(|point| point.at = tidied(point.at, 1e-4));
            check_contours(&contours)?;
        }
        Ok(contours)
    }

    /// The regions that a CFF2 glyph blends. `None` if its points are not just the sum of its deltas.
    pub fn regions_of(&self, data: &[u8], glyph: usize) -> Result<Option<Vec<Region>>, Fault> {
        let Charstring { vsindex, flex_ways, .. } = self.decode(data, glyph, Detail::Outline)?;
        let regions =
            self.regions.as_ref().and_then(|lists| lists.get(vsindex)).cloned().unwrap_or_default();
        let is_alike = |region: &Region| {
            self.decode_at(data, glyph, &region.peak(), Detail::Outline)
                .is_ok_and(|decoded| decoded.flex_ways == flex_ways)
        };
        Ok((flex_ways.is_empty() || regions.iter().all(is_alike)).then_some(regions))
    }

    /// As [`Self::with_points`], for all the masters of a CFF2 glyph.
    pub fn with_masters(
        &self,
        data: &[u8],
        glyph: usize,
        deltas: &Deltas,
        new: &Glyph,
    ) -> Result<(Vec<u8>, Vec<Contour>), Fault> {
        let (old, contours) =
            (self.decode(data, glyph, Detail::Hints)?, &new.drawings[deltas.masters[0]].contours);
        let in_files_order = |contour: usize| {
            let mut by_master = deltas.model.deltas(&deltas.contour(new, contour));
            let mut listed = vec![Vec::new(); by_master.len()];
            let numbers =
                [0].into_iter().chain(deltas.model.regions.iter().map(|region| region.1 + 1));
            numbers
                .zip(&mut by_master)
                .for_each(|(number, values)| listed[number] = std::mem::take(values));
            listed
        };
        Ok((
            encode_blended(
                contours,
                &Vec::from_iter((0..contours.len()).map(in_files_order)),
                &old.extras,
            )?,
            old.contours,
        ))
    }

    /// A glyph's own contours, and whether it is instead made of a base and an accent.
    pub fn contours(&self, data: &[u8], glyph: usize) -> Result<(Vec<Contour>, bool), Fault> {
        self.decode(data, glyph, Detail::Outline)
            .map(|charstring| (charstring.contours, charstring.is_accented))
    }

    /// The glyph's [flat](super::flat) charstring, with its points where `contours` has them.
    /// Also gives the contours that it had.
    pub fn with_points(
        &self,
        data: &[u8],
        glyph: usize,
        contours: &[Contour],
    ) -> Result<(Vec<u8>, Vec<Contour>), Fault> {
        let old = self.decode(data, glyph, Detail::Hints)?;
        let places = |contour: &Contour| {
            vec![contour.points.iter().map(|point| point.at.to_vec2()).collect()]
        };
        let bytes = if self.is_cff2() {
            encode_blended(contours, &Vec::from_iter(contours.iter().map(places)), &old.extras)
        } else {
            encode(old.width, contours, &old.extras)
        };
        Ok((bytes?, old.contours))
    }
}

/// The header with the Name INDEX, the Top DICT, and the String INDEX.
type Opening = (Range<usize>, Dict, Range<usize>);

fn opening(data: &[u8]) -> Result<Opening, Fault> {
    let &[1, _, header_size @ (4..), ..] = data else { return Err(damaged("header")) };
    let tops_start = index_end(data, header_size.into(), "Name INDEX")?;
    let tops = index_at(data, tops_start, false, "Top DICT")?;
    let top = Dict::parse(item(&tops, 0, "Top DICT")?)?;
    if tops.count() > 1 || !matches!(top.integers(dict::CHARSTRING_TYPE), [] | [2]) {
        return Err(Fault::unsupported("only one font, with Type 2 charstrings, is supported"));
    }
    let strings_start = index_end(data, tops_start, "Top DICT")?;
    Ok((0..tops_start, top, strings_start..index_end(data, strings_start, "String INDEX")?))
}

fn cff2_opening(data: &[u8]) -> Result<Opening, Fault> {
    let &[2, _, header_size @ (5..), high, low, ..] = data else { return Err(damaged("header")) };
    let (start, length) = (usize::from(header_size), usize::from(u16::from_be_bytes([high, low])));
    let top = Dict::parse(data.get(start..start + length).ok_or_else(|| damaged("Top DICT"))?)?;
    top.offset(dict::FD_ARRAY).ok_or_else(|| damaged("Top DICT"))?;
    Ok((0..start, top, start + length..start + length))
}

fn regions(data: &[u8]) -> Option<Vec<Vec<Region>>> {
    let font = CffFontRef::new_cff2(data, None).ok()?;
    let (store, mut total) = (font.var_store()?, 0);
    let all = store.variation_region_list().ok()?.variation_regions();
    let mut region = |number: u16| {
        let axes = all.get(number.into()).ok()?.region_axes();
        // Lists can share their bytes, so a small table could name any number of regions.
        total = Some(total + 1 + axes.len()).filter(|&total| total < 1 << 22)?;
        Some(Region(
            axes.iter()
                .map(|axis| {
                    [axis.start_coord(), axis.peak_coord(), axis.end_coord()]
                        .map(|value| value.to_f32().into())
                })
                .collect(),
        ))
    };
    store
        .item_variation_data()
        .iter()
        .map(|list| {
            list?.ok()?.region_indexes().iter().map(|number| region(number.get())).collect()
        })
        .collect()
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
        4 => {
            let (mut selection, count) =
                (Vec::with_capacity(glyph_count), word(1)? << 16 | word(3)?);
            for range in (0..count).map(|range| 5 + 6 * range) {
                let end = Some(word(range + 6)? << 16 | word(range + 8)?)
                    .filter(|end| (selection.len()..=0xffff).contains(end))?;
                selection.resize(end, u8::try_from(word(range + 4)?).ok()?);
            }
            (selection.len() >= glyph_count).then_some(selection)
        }
        _ => None,
    }
}
