//! The deltas of TrueType glyphs: read, and patched glyph by glyph.

use read_fonts::tables::gvar::GlyphDelta;
use read_fonts::tables::variations::TupleVariation;
use read_fonts::types::{GlyphId, Tag};
use read_fonts::{FontRef, TableProvider};
use write_fonts::tables::variations::{PackedDeltas, PackedPointNumbers};

use super::metrics::word;
use super::rebuilt::Replacements;
use super::variation::{PHANTOM_POINTS, deltas, float};
use crate::error::Fault;
use crate::outline::deltas::{Deltas, is_whole};
use crate::outline::{Contour, Glyph, Region};

const SHARED_POINTS: u16 = 0x8000;
const EMBEDDED_PEAK: u16 = 0x8000;
const INTERMEDIATE: u16 = 0x4000;
const PRIVATE_POINTS: u16 = 0x2000;
/// The table's header, up to its offsets.
const HEADER: usize = 20;

/// One region's deltas, for every point and then the phantom points. Those that are inferred are `None`.
pub(super) struct Tuple {
    pub region: Region,
    stored: Vec<Option<[i32; 2]>>,
}

fn damaged() -> Fault {
    Fault::malformed("its variation data is damaged")
}

/// The tuples of a glyph with these `contours`, or why they could not be written back.
pub(super) fn tuples(
    font: &FontRef,
    glyph: usize,
    contours: &[Contour],
) -> Result<Vec<Tuple>, &'static str> {
    let (count, unreadable) = (
        contours.iter().map(|contour| contour.points.len()).sum::<usize>() + PHANTOM_POINTS,
        "its variation data is damaged",
    );
    let mut tuples = Vec::new();
    for tuple in deltas(font, glyph).or(Err(unreadable))?.iter().flat_map(|data| data.tuples()) {
        let (region, mut stored) = (region_of(&tuple).ok_or(unreadable)?, vec![None; count]);
        for delta in tuple.deltas() {
            let place = stored
                .get_mut(usize::from(delta.position))
                .ok_or("it has deltas for points that it lacks")?;
            if place.replace([delta.x_delta, delta.y_delta]).is_some() {
                return Err("it has two deltas for one point");
            }
        }
        if stored.iter().all(Option::is_none)
            || (tuple.has_deltas_for_all_points() && stored.contains(&None))
        {
            return Err(unreadable);
        }
        tuples.push(Tuple { region, stored });
    }
    let listed = raw(font, glyph)
        .ok()
        .and_then(|data| word(data, 0))
        .map_or(0, |count| u16::from_be_bytes(count) & 0x0fff);
    if usize::from(listed) == tuples.len() { Ok(tuples) } else { Err(unreadable) }
}

pub(super) fn region_of(tuple: &TupleVariation<GlyphDelta>) -> Option<Region> {
    let (peak, ends) = (tuple.peak(), tuple.intermediate_start().zip(tuple.intermediate_end()));
    let axis = |axis: usize| {
        let peak = float(peak.get(axis)?);
        let Some((start, end)) = &ends else { return Some([peak.min(0.0), peak, peak.max(0.0)]) };
        Some([float(start.get(axis)?), peak, float(end.get(axis)?)])
    };
    (0..peak.len()).map(axis).collect::<Option<_>>().map(Region)
}

impl Tuple {
    /// For each contour and point, whether its delta is inferred.
    pub fn inferred(&self, contours: &[Contour]) -> Vec<Vec<bool>> {
        let mut stored = self.stored.iter();
        contours
            .iter()
            .map(|contour| {
                stored.by_ref().take(contour.points.len()).map(Option::is_none).collect()
            })
            .collect()
    }
}

/// A glyph's variation data as the table has it.
fn raw<'a>(font: &FontRef<'a>, glyph: usize) -> Result<&'a [u8], Fault> {
    if font.table_data(Tag::new(b"gvar")).is_none() {
        return Ok(&[]);
    }
    Ok(font.gvar()?.data_for_gid(GlyphId::new(glyph as u32))?.map_or(&[], |data| data.as_bytes()))
}

/// The variation data that turns `new`'s default into its other masters. `old` is the glyph as read.
pub(super) fn encode(
    font: &FontRef,
    glyph: usize,
    storage: &Deltas,
    [old, new]: [&Glyph; 2],
) -> Result<Vec<u8>, Fault> {
    let default = &old.drawings[storage.masters[0]].contours;
    let (mut tuples, mut first) = (tuples(font, glyph, default).map_err(Fault::unsupported)?, 0);
    let unchanged: Vec<_> = tuples.iter().map(|tuple| tuple.stored.clone()).collect();
    for (contour, in_default) in default.iter().enumerate() {
        let [before, after] =
            [old, new].map(|glyph| storage.model.deltas(&storage.contour(glyph, contour)));
        let inferred = storage.still_inferred(contour, [&before, &after]);
        for (master, (_, number)) in (1..).zip(&storage.model.regions) {
            let (deltas, is_inferred) = (&after[master], &inferred[master]);
            for (point, &delta) in deltas.iter().enumerate() {
                if !(is_inferred[point]
                    || is_whole(delta) && delta.x.abs().max(delta.y.abs()) < 32767.0)
                {
                    return Err(Fault::unsupported("its masters cannot be stored as whole deltas"));
                }
                tuples[*number].stored[first + point] =
                    (!is_inferred[point]).then(|| [delta.x.round() as i32, delta.y.round() as i32]);
            }
        }
        first += in_default.points.len();
    }
    let old = raw(font, glyph)?;
    if tuples.iter().map(|tuple| &tuple.stored).eq(&unchanged) {
        Ok(old.to_vec())
    } else {
        pack(old, &tuples)
    }
}

/// `tuples`, under the headers that the `old` data gives them.
fn pack(old: &[u8], tuples: &[Tuple]) -> Result<Vec<u8>, Fault> {
    let too_large = || Fault::unsupported("its variation data would be too large");
    let numbers = |tuple: &Tuple| {
        let listed =
            (0..).zip(&tuple.stored).filter(|(_, delta)| delta.is_some()).map(|(number, _)| number);
        let numbers = if tuple.stored.contains(&None) {
            PackedPointNumbers::Some(listed.collect())
        } else {
            PackedPointNumbers::All
        };
        write_fonts::dump_table(&numbers).map_err(|error| too_large().because(error))
    };
    if tuples.iter().any(|tuple| tuple.stored.len() > usize::from(u16::MAX / 2)) {
        return Err(too_large());
    }
    let numbers: Vec<Vec<u8>> = tuples.iter().map(numbers).collect::<Result<_, _>>()?;
    let savings = |packed: &&Vec<u8>| {
        packed.len() * (numbers.iter().filter(|other| other == packed).count() - 1)
    };
    let shared = numbers.iter().max_by_key(savings).filter(|packed| savings(packed) > 0);
    let (mut headers, mut data, mut at) = (Vec::new(), shared.cloned().unwrap_or_default(), 4);
    for (tuple, packed) in tuples.iter().zip(&numbers) {
        let (start, index) =
            (data.len(), u16::from_be_bytes(word(old, at + 2).ok_or_else(damaged)?));
        let is_private = shared != Some(packed);
        data.extend(packed.iter().filter(|_| is_private));
        for axis in [0, 1] {
            let deltas =
                PackedDeltas::new(tuple.stored.iter().flatten().map(|delta| delta[axis]).collect());
            data.extend(
                write_fonts::dump_table(&deltas).map_err(|error| too_large().because(error))?,
            );
        }
        let coordinates = 2
            * tuple.region.0.len()
            * (usize::from(index & EMBEDDED_PEAK != 0)
                + 2 * usize::from(index & INTERMEDIATE != 0));
        headers.extend(u16::try_from(data.len() - start).or(Err(too_large()))?.to_be_bytes());
        headers.extend(
            (index & !PRIVATE_POINTS | if is_private { PRIVATE_POINTS } else { 0 }).to_be_bytes(),
        );
        headers.extend(old.get(at + 4..at + 4 + coordinates).ok_or_else(damaged)?);
        at += 4 + coordinates;
    }
    let count = tuples.len() as u16 | if shared.is_some() { SHARED_POINTS } else { 0 };
    let offset = u16::try_from(4 + headers.len()).or(Err(too_large()))?;
    Ok([&count.to_be_bytes()[..], &offset.to_be_bytes(), &headers, &data].concat())
}

/// A new `gvar` table, if any glyph's data has changed. That of the others is copied raw.
pub(super) fn rewrite(font: &FontRef, changed: &Replacements) -> Result<Option<Vec<u8>>, Fault> {
    if changed.values().all(|encoded| encoded.variations.is_empty()) {
        return Ok(None);
    }
    let gvar = font.gvar()?;
    let (old, mut data, mut offsets) = (gvar.offset_data().as_bytes(), Vec::new(), vec![0]);
    for glyph in 0..usize::from(gvar.glyph_count()) {
        match changed.get(&glyph) {
            Some(new) => data.extend(new.variations.iter().chain(&[0][..new.variations.len() % 2])),
            None => data.extend(raw(font, glyph)?),
        }
        if data.len() > 4 * old.len() + (1 << 20) + changed.len() * 0x1000 {
            return Err(Fault::malformed("the gvar table gives glyphs overlapping places"));
        }
        offsets.push(data.len() as u32);
    }
    let is_long = gvar.flags().bits() & 1 != 0 || data.len() > 2 * usize::from(u16::MAX);
    let offsets: Vec<u8> = match is_long {
        true => offsets.iter().flat_map(|offset| offset.to_be_bytes()).collect(),
        false => offsets.iter().flat_map(|offset| ((offset / 2) as u16).to_be_bytes()).collect(),
    };
    let (start, length) = (
        gvar.shared_tuples_offset().to_u32() as usize,
        2 * usize::from(gvar.axis_count()) * usize::from(gvar.shared_tuple_count()),
    );
    let shared =
        if length == 0 { &[][..] } else { old.get(start..start + length).ok_or_else(damaged)? };
    let mut header = old.get(..HEADER).ok_or_else(damaged)?.to_vec();
    header[8..12].copy_from_slice(&((HEADER + offsets.len()) as u32).to_be_bytes());
    header[15] |= u8::from(is_long);
    header[16..].copy_from_slice(&((HEADER + offsets.len() + length) as u32).to_be_bytes());
    Ok(Some([&header, &offsets, shared, &data].concat()))
}
