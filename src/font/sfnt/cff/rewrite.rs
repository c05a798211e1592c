//! A CFF table with some charstrings replaced.

use rayon::prelude::*;
use read_fonts::ps::cff::index::Index;

use super::decode::Detail;
use super::dict::{self, Dict};
use super::draw::{draw, matrices};
use super::layout::{Parts, SubfontParts};
use super::pack::{FlatGlyph, OldIndex, OldSubroutine, pack};
use super::table::{Table, damaged, item};
use crate::error::Fault;
use crate::font::sfnt::metrics::font_box;
use crate::font::sfnt::rebuilt::{Extents, Rebuilt, Replacements};
use crate::outline::extent_of;

pub(in crate::font::sfnt) fn rewrite(
    table: &Table,
    data: &[u8],
    em: f64,
    changed: &Replacements,
) -> Result<Rebuilt, Fault> {
    let unchanged = |glyph: usize| {
        let decoded = table.decode(data, glyph, Detail::Calls).ok()?;
        let extent = extent_of(&decoded.contours);
        Some((extent, decoded.calls, decoded.mask_length, decoded.is_accented))
    };
    let kept: Vec<_> = (0..table.glyph_count)
        .into_par_iter()
        .filter(|glyph| !changed.contains_key(glyph))
        .map(|glyph| (glyph, unchanged(glyph)))
        .collect();

    // A glyph that cannot be read may call any subroutine.
    let keeps_all = kept.iter().any(|(_, decoded)| decoded.is_none());
    let mut subroutines = old_subroutines(table, data, keeps_all)?;
    let (mut extents, mut accented) = (vec![Extents::default(); table.glyph_count], Vec::new());
    for (glyph, decoded) in kept {
        let Some((extent, calls, mask_length, is_accented)) = decoded else { continue };
        extents[glyph] = Extents { old: extent, new: extent };
        accented.extend(is_accented.then_some(glyph));
        for (is_global, number) in calls {
            let index = if is_global { table.subfonts.len() } else { table.subfont_of(glyph) };
            let called = &mut subroutines[index].0[number];
            called.is_kept = true;
            called.mask_length = called.mask_length.or(mask_length);
        }
    }
    changed.iter().for_each(|(&glyph, encoded)| extents[glyph] = encoded.extents);

    let mut order = Vec::from_iter(changed.keys().copied());
    order.sort_unstable();
    let flat = |&glyph: &usize| FlatGlyph {
        subfont: table.subfont_of(glyph),
        code: &changed[&glyph].bytes,
    };
    let packed = pack(&Vec::from_iter(order.iter().map(flat)), &subroutines, table.is_cff2());

    let assemble = |extents: &[Extents]| {
        let old = table.charstring_index(data)?;
        let charstring = |glyph| match order.binary_search(&glyph) {
            Ok(number) => Ok(packed.charstrings[number].as_slice()),
            Err(_) => item(&old, glyph, "CharStrings INDEX"),
        };
        let mut top = anonymous(&table.top);
        if let Some(bounds) = font_box(extents).filter(|_| !table.is_cff2()) {
            top.set(dict::FONT_BBOX, &bounds.map(i32::from));
        }
        let parts = Parts {
            is_cff2: table.is_cff2(),
            head: &data[table.head.clone()],
            top,
            strings: &data[table.strings.clone()],
            global_subroutines: packed.index(table.subfonts.len()),
            blocks: blocks(table, data)?,
            charstrings: (0..table.glyph_count).map(charstring).collect::<Result<_, Fault>>()?,
            subfonts: (table.subfonts.iter().enumerate())
                .map(|(number, subfont)| SubfontParts {
                    font_dict: subfont.font_dict.as_ref().map(anonymous),
                    private: subfont.private.clone(),
                    subroutines: packed.index(number),
                })
                .collect(),
        };
        Ok::<_, Fault>(parts.assemble())
    };
    let mut bytes = assemble(&extents)?;
    if !accented.is_empty() {
        for glyph in accented {
            let [old, new] = [data, &bytes].map(|data| extent_of(&draw(data, glyph, &[]).ok()?));
            extents[glyph] = Extents { old, new };
        }
        bytes = assemble(&extents)?;
    }
    // The table's own box is in the glyphs' units, and those of other tables are in the font's.
    let matrices = matrices(data, em);
    for (glyph, extents) in extents.iter_mut().enumerate() {
        let Some(&Some(matrix)) = matrices.get(table.subfont_of(glyph)) else { continue };
        let [old, new] = [data, &bytes].map(|data| {
            let mut contours = draw(data, glyph, &[]).ok()?;
            contours.iter_mut().for_each(|contour| contour.transform(matrix));
            extent_of(&contours)
        });
        *extents = Extents { old, new };
    }
    Ok(Rebuilt {
        tables: vec![(if table.is_cff2() { b"CFF2" } else { b"CFF " }, bytes)],
        extents,
        ..Rebuilt::default()
    })
}

fn anonymous(old: &Dict) -> Dict {
    let mut new = old.clone();
    dict::IDENTIFIERS.into_iter().for_each(|operator| new.remove(operator));
    new
}

/// The local subroutines of each subfont, and then the global ones.
fn old_subroutines<'a>(
    table: &Table,
    data: &'a [u8],
    is_kept: bool,
) -> Result<Vec<OldIndex<'a>>, Fault> {
    let locals = (0..table.subfonts.len()).map(|subfont| table.local_subroutines(data, subfont));
    let read = |index: Result<Index<'a>, Fault>| {
        let index = index?;
        if index.count() > 0xffff {
            return Err(Fault::unsupported("it has over 65,535 subroutines in one INDEX"));
        }
        let subroutine = |number| match item(&index, number, "subroutine INDEX") {
            Ok(body) => Ok(OldSubroutine { body, is_kept, mask_length: None }),
            Err(fault) if is_kept => Err(fault),
            Err(_) => Ok(OldSubroutine::default()),
        };
        (0..index.count() as usize).map(subroutine).collect::<Result<_, _>>().map(OldIndex)
    };
    locals.chain([table.global_subroutines(data)]).map(read).collect()
}

/// The charset, encoding, FDSelect and variation store. Offsets below 3 stand for predefined ones.
fn blocks<'a>(table: &Table, data: &'a [u8]) -> Result<Vec<(u16, &'a [u8])>, Fault> {
    let named = [
        (dict::CHARSET, "charset"),
        (dict::ENCODING, "encoding"),
        (dict::FD_SELECT, "FDSelect"),
        (dict::VSTORE, "variation store"),
    ];
    if table
        .top
        .offset(dict::VSTORE)
        .is_some_and(|start| data.get(start..).is_some_and(|rest| rest.starts_with(&[0xff; 2])))
    {
        return Err(Fault::unsupported("its variation store is too large to state its length"));
    }
    let block = |(operator, name)| {
        let start = table.top.offset(operator).filter(|&offset| offset > 2)?;
        let bytes = data
            .get(start..)
            .and_then(|rest| rest.get(..block_length(operator, rest, table.glyph_count)?));
        Some(bytes.map(|bytes| (operator, bytes)).ok_or_else(|| damaged(name)))
    };
    named.into_iter().filter_map(block).collect()
}

fn block_length(operator: u16, bytes: &[u8], glyph_count: usize) -> Option<usize> {
    let byte = |at: usize| bytes.get(at).map(|&byte| usize::from(byte));
    let word = |at: usize| Some(byte(at)? << 8 | byte(at + 1)?);
    Some(match (operator, byte(0)?) {
        (dict::CHARSET, 0) => (2 * glyph_count).max(2) - 1,
        (dict::CHARSET, format @ (1 | 2)) => {
            let (mut length, mut covered) = (1, 1);
            while covered < glyph_count {
                covered += 1 + if format == 1 { byte(length + 2)? } else { word(length + 2)? };
                length += 2 + format;
            }
            length
        }
        (dict::ENCODING, format @ (0 | 1 | 0x80 | 0x81)) => {
            let length = 2 + byte(1)? * (1 + format % 2);
            if format < 0x80 { length } else { length + 1 + 3 * byte(length)? }
        }
        (dict::FD_SELECT, 0) => 1 + glyph_count,
        (dict::FD_SELECT, 3) => 5 + 3 * word(1)?,
        (dict::FD_SELECT, 4) => 9 + 6 * (word(1)? << 16 | word(3)?),
        (dict::VSTORE, _) => 2 + word(0)?,
        _ => return None,
    })
}
