//! A binary font written back, with its changed glyphs.

use std::borrow::Cow;
use std::path::Path;

use read_fonts::types::Tag;

use super::binary::Binary;
use super::container::{self, Tables};
use super::convert::Converted;
use super::metrics::{self};
use super::rebuilt::{ChangedGlyph, Encoded, Extents, Rebuilt, Replacements, Table};
use super::set::Outlines;
use super::{cff, gvar, losses, web};
use crate::error::{Fault, Remedy};
use crate::font::store::Content;
use crate::font::{Format, OutputFormat};
use crate::outline::deltas::{Deltas, Storage};
use crate::outline::{Glyph, Precision, extent_of};

/// Tables that record how the old outlines came out at each size.
const SIZE_CACHES: [&[u8; 4]; 3] = [b"hdmx", b"LTSH", b"VDMX"];
const TRUETYPE_ONLY: [&[u8; 4]; 8] =
    [b"glyf", b"loca", b"fpgm", b"prep", b"cvt ", b"cvar", b"gasp", b"TTFA"];

impl Binary {
    /// How outlines are written in `format`. `wants_cff` asks for CFF outlines whatever they are now.
    pub fn output_format(
        &self,
        format: Format,
        wants_cff: bool,
        keep_quadratic: bool,
    ) -> Result<OutputFormat, Fault> {
        let has = |kind: fn(&Outlines) -> bool| self.sets.iter().any(|set| kind(&set.outlines));
        let is_truetype = self.is_truetype();
        let has_charstrings = has(|outlines| !matches!(outlines, Outlines::TrueType));
        let converts = format.is_ufo() || (wants_cff && is_truetype);
        let is_one_of_many =
            format != Format::Collection && self.fonts.len() > 1 && self.picked.is_none();
        if self.sets.iter().any(|set| {
            self.font(set.font).is_ok_and(|font| font.table_data(Tag::new(b"VARC")).is_some())
        }) {
            Err(Fault::unsupported(
                "it has a VARC table, whose variable components cannot be rewritten; smooth its sources",
            ))
        } else if self.is_variable() && converts {
            Err(Fault::unsupported(
                "converting a variable font to another kind of outline is not supported; write it with the kind that it has",
            ))
        } else if !(format.is_ufo() || format.is_binary()) {
            Err(Fault::unsupported("a binary font can be written as a binary, a .ufo or a .ufoz"))
        } else if is_one_of_many {
            Err(Fault::refused(format!(
                "it holds {} fonts, which only a .ttc can",
                self.fonts.len()
            ))
            .with_remedy(Remedy::PickFont))
        } else if is_truetype && has_charstrings {
            Err(Fault::unsupported("its fonts have different kinds of outline")
                .with_remedy(Remedy::PickFont))
        } else if has_charstrings && format == Format::Ttf && self.format != Format::Ttf {
            Err(Fault::unsupported(
                "converting cubics to TrueType's quadratics would undo the smoothing; write an .otf",
            ))
        } else if converts && keep_quadratic && !format.is_ufo() {
            Err(Fault::refused(
                "an .otf cannot keep quadratics; write a .ttf, or let them be raised",
            ))
        } else {
            let raises = converts && is_truetype && !keep_quadratic;
            let precision = match format.is_ufo() {
                true => Precision::EXACT,
                false if is_truetype && !converts => Precision::WHOLE,
                false => Precision::FIXED,
            };
            Ok(OutputFormat {
                format,
                precision,
                raises,
                has_new_points: format.is_ufo(),
                converts,
                reverses: raises,
                gains_marks: format.is_ufo(),
            })
        }
    }

    pub fn check_replaceable(&self) -> Result<(), Fault> {
        if self.fonts.len() > 1 && self.format != Format::Collection {
            return Err(Fault::refused(format!(
                "it holds {} fonts, and a web collection cannot be written; write a copy as a .ttc",
                self.fonts.len()
            )));
        }
        Ok(())
    }

    pub fn encode(
        &self,
        index: usize,
        new: Glyph,
        output_format: &OutputFormat,
    ) -> Result<ChangedGlyph, Fault> {
        let (set, glyph) = self.find(index);
        let contours = || new.drawings.iter().flat_map(|drawing| &drawing.contours);
        if !output_format.converts && contours().any(|contour| contour.point_map.is_some()) {
            return Err(Fault::refused(
                match contours().any(|contour| !contour.origins.is_empty()) {
                    true => {
                        "it was raised to cubics, which TrueType cannot store; write an .otf or a .ufo"
                    }
                    false => {
                        "its points were added or removed, and a binary font's can only be moved; write a .ufo"
                    }
                },
            ));
        }
        match &new.storage {
            Storage::Separate => {}
            Storage::Deltas(deltas) => {
                return self.encode_variable(index, deltas, &new).map(ChangedGlyph::Encoded);
            }
            Storage::Frozen(cause) => return Err(Fault::unsupported(cause)),
        }
        let contours = new.into_contours();
        match &set.outlines {
            _ if output_format.converts => Ok(ChangedGlyph::Converted(contours)),
            Outlines::Cff(table) => {
                let (bytes, old) = table.with_points(set.table(self.data()), glyph, &contours)?;
                Ok(ChangedGlyph::Encoded(Encoded {
                    bytes,
                    variations: Vec::new(),
                    extents: Extents { old: extent_of(&old), new: extent_of(&contours) },
                }))
            }
            _ => set.records(self.data())?.with_points(glyph, &contours).map(ChangedGlyph::Encoded),
        }
    }

    fn encode_variable(
        &self,
        index: usize,
        deltas: &Deltas,
        new: &Glyph,
    ) -> Result<Encoded, Fault> {
        let ((set, glyph), default) = (self.find(index), &new.drawings[deltas.masters[0]].contours);
        if let Outlines::Cff(table) = &set.outlines {
            let (bytes, old) = table.with_masters(set.table(self.data()), glyph, deltas, new)?;
            return Ok(Encoded {
                bytes,
                variations: Vec::new(),
                extents: Extents { old: extent_of(&old), new: extent_of(default) },
            });
        }
        let variations =
            gvar::encode(&self.font(set.font)?, glyph, deltas, [&self.glyph(index)?, new])?;
        Ok(Encoded { variations, ..set.records(self.data())?.with_points(glyph, default)? })
    }

    /// The file as it was read.
    pub fn original(&self) -> &[u8] {
        &self.file
    }

    /// The font with `changes` in it, as `output_format` says, to be written at `path`.
    pub fn content(
        &self,
        changes: Vec<(usize, ChangedGlyph)>,
        output_format: &OutputFormat,
        path: &Path,
        notes: &mut Vec<String>,
    ) -> Result<Content<'_>, Fault> {
        let format = output_format.format;
        if format.is_ufo() {
            notes.push(losses::in_ufo(&self.font(self.picked.unwrap_or(0))?));
            return self.to_ufo(&Converted::of(changes), format, path);
        }
        let is_plain = |format| matches!(format, Format::Otf | Format::Ttf);
        let is_same_file = format == self.format || (is_plain(format) && is_plain(self.format));
        if changes.is_empty()
            && !output_format.converts
            && is_same_file
            && (self.fonts.len() == 1 || self.format == Format::Collection)
        {
            return Ok(Content::File(Cow::Borrowed(&self.file)));
        }
        let bytes = self.sfnt(changes, output_format, notes)?;
        let packed = if format.is_web() {
            web::pack(&bytes, format, (&self.file, self.format))?
        } else {
            bytes
        };
        Ok(Content::File(packed.into()))
    }

    /// The font or collection with `changes` in it, before any compression for the web.
    pub fn sfnt(
        &self,
        changes: Vec<(usize, ChangedGlyph)>,
        output_format: &OutputFormat,
        notes: &mut Vec<String>,
    ) -> Result<Vec<u8>, Fault> {
        let rebuilt = match output_format.converts {
            true => vec![Some(self.to_cff(&Converted::of(changes), output_format, notes)?)],
            false => self.rebuild(changes, notes)?,
        };
        if self.format.is_web()
            && !output_format.format.is_web()
            && web::has_blocks(&self.file, self.format)
        {
            notes.push("only a web font can hold its metadata and private blocks, so they are not in the output".into());
        }
        if self.picked.is_some()
            && output_format.format == Format::Collection
            && self.fonts.iter().flatten().count() > 1
        {
            notes.push(
                "other fonts of the collection share these outlines, and changed with them".into(),
            );
        }
        let bytes = self.pack(&rebuilt, output_format, notes)?;
        let growth = bytes.len() as f64 / self.data().len() as f64 - 1.0;
        if growth > 0.1 && output_format.precision == Precision::FIXED {
            let cause = match output_format.converts {
                true => ": CFF has no components, and takes five bytes for a fraction",
                false => "; cffsubr may pack it smaller",
            };
            notes.push(format!("the font grows by {:.0}%{cause}", 100.0 * growth));
        }
        Ok(bytes)
    }

    fn rebuild(
        &self,
        changes: Vec<(usize, ChangedGlyph)>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Option<Rebuilt>>, Fault> {
        let mut changed: Vec<Replacements> =
            self.sets.iter().map(|_| Replacements::default()).collect();
        for (index, change) in changes {
            if let ChangedGlyph::Encoded(glyph) = change {
                let set = self.set_of(index);
                changed[set].insert(index - self.sets[set].first, glyph);
            }
        }
        let mut hinted = 0;
        let rebuilt = self.sets.iter().zip(changed).map(|(set, changed)| match &set.outlines {
            _ if changed.is_empty() => Ok(None),
            Outlines::Cff(table) => {
                cff::rewrite(table, set.table(self.data()), set.em, &changed).map(Some)
            }
            _ => {
                let records = set.records(self.data())?;
                hinted += changed.keys().filter(|&&glyph| records.has_instructions(glyph)).count();
                let mut rebuilt = records.rewrite(set.stored_count, &changed)?;
                rebuilt.tables.extend(
                    gvar::rewrite(&self.font(set.font)?, &changed)?.map(|table| (b"gvar", table)),
                );
                Ok(Some(rebuilt))
            }
        });
        let rebuilt = rebuilt.collect::<Result<_, _>>()?;
        if hinted > 0 {
            let count = crate::words::count(hinted, "changed glyph");
            notes.push(format!("instructions are kept byte for byte in {count}; hinted glyphs deserve a look at small sizes"));
        }
        Ok(rebuilt)
    }

    /// Every font that is to be written, with its new tables and without its stale ones.
    fn pack(
        &self,
        rebuilt: &[Option<Rebuilt>],
        output_format: &OutputFormat,
        notes: &mut Vec<String>,
    ) -> Result<Vec<u8>, Fault> {
        let is_collection = output_format.format == Format::Collection;
        let numbers = (0..self.fonts.len() as u32)
            .filter(|&number| is_collection || number == self.picked.unwrap_or(0));
        let mut fonts = Vec::new();
        for number in numbers {
            let (font, outlines) = (
                self.font(number)?,
                self.fonts[number as usize].and_then(|set| rebuilt[set].as_ref()),
            );
            let metrics: Vec<Table> =
                outlines.map(|new| metrics::updated(&font, new)).unwrap_or_default();
            let clipped = outlines.and_then(|new| losses::clipped(&font, &new.extents));
            notes.extend(clipped.filter(|note| !notes.contains(note)));
            fonts.push((container::tables_of(&font, self.data())?, outlines, metrics));
        }
        let mut dropped = Vec::new();
        let mut finished: Vec<Tables> = Vec::new();
        for (old, outlines, metrics) in &fonts {
            let mut tables = old.clone();
            let caches = SIZE_CACHES.into_iter().filter(|_| outlines.is_some());
            dropped.extend(
                caches.chain([b"DSIG"]).map(Tag::new).filter(|tag| tables.remove(tag).is_some()),
            );
            if output_format.converts {
                tables.retain(|tag, _| !TRUETYPE_ONLY.contains(&&tag.to_be_bytes()));
            }
            let new = outlines.iter().flat_map(|outlines| &outlines.tables).chain(metrics);
            tables.extend(new.map(|(tag, bytes)| (Tag::new(tag), bytes.as_slice())));
            finished.push(tables);
        }
        // A collection's signature hangs on its header, after the offsets of its fonts.
        if self.format == Format::Collection
            && self.file[12 + 4 * self.fonts.len()..].starts_with(b"DSIG")
        {
            dropped.push(Tag::new(b"DSIG"));
        }
        dropped.sort_unstable();
        dropped.dedup();
        if !dropped.is_empty() {
            let tags: Vec<String> = dropped.iter().map(Tag::to_string).collect();
            notes.push(format!("dropped {}, which would now be stale", tags.join(", ")));
        }
        if output_format.converts {
            notes.push(
                "the TrueType hints are gone, with their tables; the new CFF table is unhinted"
                    .into(),
            );
        }
        Ok(match finished.as_slice() {
            [only] if !is_collection => container::single(only),
            all => container::collection(all),
        })
    }
}
