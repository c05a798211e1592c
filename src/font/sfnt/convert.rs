//! A static binary font as CFF outlines, or as a UFO.

use std::collections::HashMap;
use std::path::Path;

use kurbo::{Affine, Vec2};
use rayon::prelude::*;
use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};

use super::binary::Binary;
use super::cff::{self, NewCharstring};
use super::metrics::box_around;
use super::placing::{self, Placing};
use super::rebuilt::{ChangedGlyph, Extents, Rebuilt};
use super::set::{Outlines, Set};
use super::{info, losses, names, point_numbers};
use crate::error::Fault;
use crate::font::store::Content;
use crate::font::ufo::{NewGlyph, new_ufo};
use crate::font::{Format, OutputFormat};
use crate::outline::{Contour, Glyph, extent_of};

/// Gives the own contours of the glyph with this number.
type OwnContours<'a> = dyn Fn(usize) -> Option<&'a [Contour]> + Sync + 'a;

/// Every glyph of a conversion, by number.
#[derive(Default)]
pub(super) struct Converted {
    unassembled: HashMap<usize, Vec<Contour>>,
    assembled: HashMap<usize, Vec<Contour>>,
}

impl Converted {
    pub fn of(changes: Vec<(usize, ChangedGlyph)>) -> Self {
        let mut all = Self::default();
        for (index, change) in changes {
            match change {
                ChangedGlyph::Converted(contours) => drop(all.unassembled.insert(index, contours)),
                ChangedGlyph::Assembled(contours) => drop(all.assembled.insert(index, contours)),
                ChangedGlyph::Encoded(_) => {}
            }
        }
        all
    }
}

impl Binary {
    /// The one set and font that a conversion is of.
    fn converted(&self) -> Result<(&Set, FontRef<'_>), Fault> {
        Ok((&self.sets[0], self.font(self.picked.unwrap_or(0))?))
    }

    /// Runs `convert` on every glyph. Nothing may be lost, so one bad glyph fails them all.
    fn each<T: Send>(
        &self,
        convert: impl Fn(usize) -> Result<T, Fault> + Sync,
    ) -> Result<Vec<T>, Fault> {
        let named = |glyph| {
            convert(glyph).map_err(|fault| fault.within(format!("glyph {}", self.name(glyph))))
        };
        (0..self.len()).into_par_iter().map(named).collect::<Vec<_>>().into_iter().collect()
    }

    /// The glyph `index`, if putting it together from others makes joins that none of them has: by
    /// scaling a component for CFF, or by taking an accented CFF glyph apart for a UFO.
    pub fn assembled<'a>(
        &self,
        index: usize,
        contours_of: &OwnContours<'a>,
        output_format: &OutputFormat,
    ) -> Result<Option<Glyph>, Fault> {
        let (set, font) = self.converted()?;
        let table = set.table(self.data());
        match &set.outlines {
            Outlines::Cff(cff)
                if contours_of(index).is_none_or(<[_]>::is_empty)
                    && cff.contours(table, index)?.1 =>
            {
                let mut glyph = Glyph::lone(set.em, cff::draw(table, index, &[])?);
                output_format.arrange(&mut glyph);
                Ok(Some(glyph))
            }
            Outlines::TrueType if !output_format.format.is_ufo() => {
                let records = set.records(self.data())?;
                let leaves = records.flatten(index)?.leaves;
                if leaves.iter().all(|leaf| leaf.1.as_coeffs()[..4] == [1.0, 0.0, 0.0, 1.0]) {
                    return Ok(None);
                }
                let offset = placing::offset(&font, &records, index);
                Ok(Some(Glyph::lone(
                    set.em,
                    decomposed(leaves, offset, contours_of, output_format)?,
                )))
            }
            _ => Ok(None),
        }
    }

    pub(super) fn to_cff(
        &self,
        glyphs: &Converted,
        output_format: &OutputFormat,
        notes: &mut Vec<String>,
    ) -> Result<Rebuilt, Fault> {
        let (set, font) = self.converted()?;
        let (contours_of, records) =
            (|index| glyphs.unassembled.get(&index).map(Vec::as_slice), set.records(self.data())?);
        let Placing { offsets, advances, has_borrowed_advance } =
            Placing::of(&font, Some(&records), set.count)?;
        let metrics = font.hmtx()?;
        let converted = self.each(|index| {
            let contours = match glyphs.assembled.get(&index) {
                Some(contours) => contours.clone(),
                None => decomposed(
                    records.flatten(index)?.leaves,
                    offsets[index],
                    &contours_of,
                    output_format,
                )?,
            };
            // As `hmtx` had it, which a component's metrics may have overruled.
            let bearing = f64::from(metrics.side_bearing((index as u32).into()).unwrap_or(0));
            let old =
                records.stated_box(index).map(|stated| stated.with_origin((bearing, stated.y0)));
            Ok((
                NewCharstring::new(advances[index], &contours)?,
                Extents { old, new: extent_of(&contours) },
            ))
        })?;
        let (charstrings, extents): (Vec<_>, Vec<_>) = converted.into_iter().unzip();
        let bounds = box_around(extents.iter().map(|extents| extents.new));
        let font_name = names::font_name(&font, 6).unwrap_or_default();
        let table = cff::create(&font_name, set.names(self.data()), &charstrings, set.em, bounds);

        // The names move from `post` to the CFF table, and `maxp` keeps only the glyph count.
        let mut post = font
            .table_data(Tag::new(b"post"))
            .map(|post| post.as_bytes().to_vec())
            .unwrap_or_default();
        post.resize(32, 0);
        post[..4].copy_from_slice(&[0, 3, 0, 0]);
        let maxp = [[0, 0], [0x50, 0], (set.count as u16).to_be_bytes()].concat();
        let mut tables = vec![(b"CFF ", table), (b"post", post), (b"maxp", maxp)];
        tables.extend(
            placing::origin_table(&font, &records, set.count).map(|table| (b"VORG", table)),
        );
        tables.extend(point_numbers::replaced(&font, &records, &offsets)?);
        notes.extend(losses::in_cff(&font));
        let advances = has_borrowed_advance.then_some(advances);
        Ok(Rebuilt { tables, extents, has_long_offsets: Some(false), advances })
    }

    pub(super) fn to_ufo(
        &self,
        glyphs: &Converted,
        format: Format,
        path: &Path,
    ) -> Result<Content<'static>, Fault> {
        let (set, font) = self.converted()?;
        let records = matches!(set.outlines, Outlines::TrueType)
            .then(|| set.records(self.data()))
            .transpose()?;
        if records.is_none()
            && cff::matrices(set.table(self.data()), set.em).iter().any(Option::is_some)
        {
            return Err(Fault::unsupported(
                "its CFF table scales or slants its outlines, which a UFO cannot do",
            ));
        }
        let Placing { offsets, advances, .. } = Placing::of(&font, records.as_ref(), set.count)?;
        let codepoints = names::codepoints(&font);
        let glyphs = self.each(|index| {
            let mut contours = glyphs
                .assembled
                .get(&index)
                .or(glyphs.unassembled.get(&index))
                .cloned()
                .unwrap_or_default();
            contours
                .iter_mut()
                .for_each(|contour| contour.transform(Affine::translate(offsets[index])));
            let flat = records
                .as_ref()
                .map(|records| records.flatten(index))
                .transpose()?
                .unwrap_or_default();
            let component = |(base, transform): (usize, Affine)| {
                let undone = -*offsets
                    .get(base)
                    .ok_or_else(|| Fault::malformed("a component is not in the font"))?;
                Ok((
                    self.name(base).to_owned(),
                    transform.pre_translate(undone).then_translate(offsets[index]),
                ))
            };
            let top = extent_of(&contours).map_or(0.0, |extent| extent.y1);
            Ok(NewGlyph {
                vertical: placing::vertical(&font, records.as_ref(), index, top),
                name: self.name(index).to_owned(),
                codepoints: codepoints.get(&index).cloned().unwrap_or_default(),
                advance: advances[index].into(),
                contours,
                components: flat
                    .components
                    .into_iter()
                    .map(component)
                    .collect::<Result<_, Fault>>()?,
            })
        })?;
        new_ufo(info::font_info(&font), glyphs, format, path)
    }
}

/// The contours of the simple glyphs `leaves`, each in its place and then moved by `offset`.
fn decomposed<'a>(
    leaves: Vec<(usize, Affine)>,
    offset: Vec2,
    contours_of: &OwnContours<'a>,
    output_format: &OutputFormat,
) -> Result<Vec<Contour>, Fault> {
    let mut contours = Vec::new();
    for (leaf, transform) in leaves {
        let parts =
            contours_of(leaf).ok_or_else(|| Fault::malformed("a component is not in the font"))?;
        contours.extend(
            parts.iter().map(|part| placed(part, transform.then_translate(offset), output_format)),
        );
    }
    Ok(contours)
}

/// A component's contour in its place. A mirrored one is turned round, to keep its direction.
fn placed(contour: &Contour, transform: Affine, output_format: &OutputFormat) -> Contour {
    let mut contour = contour.clone();
    contour.transform(transform);
    contour
        .points
        .iter_mut()
        .for_each(|point| point.at = output_format.precision.finest.snap_point(point.at));
    if transform.determinant() < 0.0 {
        contour.reverse();
    }
    contour
}
