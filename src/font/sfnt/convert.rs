//! A static binary font as CFF outlines, or as a UFO.

use std::collections::HashMap;
use std::path::Path;

use kurbo::{Affine, Vec2};
use rayon::prelude::*;
use read_fonts::ps::cff::CffFontRef;
use read_fonts::types::{GlyphId, Tag};
use read_fonts::{FontRef, TableProvider};

use super::cff::{self, NewCharstring};
use super::glyf::Records;
use super::metrics::{Extents, box_around};
use super::set::{Outlines, Set};
use super::{Binary, Rebuilt, info, names};
use crate::error::Fault;
use crate::font::Writing;
use crate::font::store::Content;
use crate::font::ufo::{NewGlyph, new_ufo};
use crate::outline::{Contour, Glyph, Grid, extent_of};

/// Has the last word on the glyph with this number, once it is put together from others.
pub(in crate::font) type Finish<'a> = &'a (dyn Fn(usize, &mut Glyph) + Sync);

/// How far each TrueType glyph is drawn from where its points are: its side bearing places it.
fn offsets(font: &FontRef, records: &Records, count: usize) -> Vec<Vec2> {
    let metrics = font.hmtx().ok();
    let offset = |glyph: usize| {
        let bearing = metrics.as_ref()?.side_bearing(GlyphId::new(glyph as u32))?;
        Some(Vec2::new(f64::from(bearing) - records.stated_box(glyph)?.x0, 0.0))
    };
    (0..count).map(|glyph| offset(glyph).unwrap_or_default()).collect()
}

fn advances(font: &FontRef, count: usize) -> Result<Vec<u16>, Fault> {
    let metrics =
        font.hmtx().map_err(|_| Fault::malformed("its hmtx table is missing or damaged"))?;
    Ok((0..count as u32).map(|glyph| metrics.advance(GlyphId::new(glyph)).unwrap_or(0)).collect())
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

    /// Every glyph's own contours, as `writing` needs them.
    fn all_contours(
        &self,
        mut changed: HashMap<usize, Vec<Contour>>,
        writing: &Writing,
    ) -> Result<Vec<Vec<Contour>>, Fault> {
        let mut all = self.each(|index| {
            if changed.contains_key(&index) {
                return Ok(Vec::new());
            }
            let mut glyph = self.glyph(index, false)?;
            writing.prepare(&mut glyph, Grid::Auto);
            Ok(glyph.into_contours())
        })?;
        changed.drain().for_each(|(index, contours)| all[index] = contours);
        Ok(all)
    }

    pub(super) fn to_cff(
        &self,
        changed: HashMap<usize, Vec<Contour>>,
        writing: &Writing,
        finish: Finish,
    ) -> Result<Rebuilt, Fault> {
        let (set, font) = self.converted()?;
        let (own, records) = (self.all_contours(changed, writing)?, set.records(self.data())?);
        let (offsets, advances) =
            (offsets(&font, &records, set.count), advances(&font, set.count)?);
        let converted =
            self.each(|index| {
                let (mut contours, mut is_reshaped) = (Vec::new(), false);
                for (leaf, transform) in records.flatten(index)?.leaves {
                    is_reshaped |= transform.as_coeffs()[..4] != [1.0, 0.0, 0.0, 1.0];
                    let parts = own
                        .get(leaf)
                        .ok_or_else(|| Fault::malformed("a component is not in the font"))?;
                    contours.extend(parts.iter().map(|part| {
                        placed(part, transform.then_translate(offsets[index]), writing)
                    }));
                }
                let mut glyph = Glyph::lone(set.em, contours);
                if is_reshaped {
                    finish(index, &mut glyph);
                }
                let contours = glyph.into_contours();
                let old = records.stated_box(index).map(|stated| stated + offsets[index]);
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
        Ok(Rebuilt {
            tables: vec![(b"CFF ", table), (b"post", post), (b"maxp", maxp)],
            extents,
            has_long_offsets: Some(false),
        })
    }

    pub(super) fn to_ufo(
        &self,
        changed: HashMap<usize, Vec<Contour>>,
        writing: &Writing,
        path: &Path,
        finish: Finish,
    ) -> Result<Content<'static>, Fault> {
        let (set, font) = self.converted()?;
        let records = matches!(set.outlines, Outlines::TrueType)
            .then(|| set.records(self.data()))
            .transpose()?;
        if records.is_none() && has_own_matrix(set, self.data()) {
            return Err(Fault::unsupported(
                "its CFF table scales or slants its outlines, which a UFO cannot do",
            ));
        }
        let offsets = records
            .as_ref()
            .map_or(vec![Vec2::ZERO; set.count], |records| offsets(&font, records, set.count));
        let (own, advances, codepoints) = (
            self.all_contours(changed, writing)?,
            advances(&font, set.count)?,
            names::codepoints(&font),
        );
        let glyphs = self.each(|index| {
            let mut contours = own[index].clone();
            contours
                .iter_mut()
                .for_each(|contour| contour.transform(Affine::translate(offsets[index])));
            if let Outlines::Cff(table) = &set.outlines
                && contours.is_empty()
                && table.contours(set.table(self.data()), index)?.1
            {
                let mut accented =
                    Glyph::lone(set.em, cff::draw(set.table(self.data()), index, &[])?);
                writing.prepare(&mut accented, Grid::Auto);
                finish(index, &mut accented);
                contours = accented.into_contours();
            }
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
            Ok(NewGlyph {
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
        new_ufo(info::font_info(&font), glyphs, writing.format, path)
    }
}

/// A component's contour in its place. A mirrored one is turned round, to keep its direction.
fn placed(contour: &Contour, transform: Affine, writing: &Writing) -> Contour {
    let mut contour = contour.clone();
    contour.transform(transform);
    contour
        .points
        .iter_mut()
        .for_each(|point| point.at = writing.storage.finest.snap_point(point.at));
    if transform.determinant() < 0.0 {
        contour.reverse();
    }
    contour
}

fn has_own_matrix(set: &Set, data: &[u8]) -> bool {
    let Ok(font) = CffFontRef::new(set.table(data), 0, Some(set.em as i32)) else { return false };
    (0..font.num_subfonts()).filter_map(|index| font.subfont(index, &[]).ok()).any(|subfont| {
        let transform = font.transform(&subfont, None);
        transform.scale.is_some() || transform.matrix != Default::default()
    })
}
