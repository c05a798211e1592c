//! TrueType outlines: read, and patched glyph by glyph.

use kurbo::{Affine, Point, Rect};
use rayon::prelude::*;
use read_fonts::tables::glyf::{Anchor, CompositeGlyphFlags, CurvePoint, Glyph, SimpleGlyph};
use read_fonts::tables::loca::Loca;
use read_fonts::types::F2Dot14;
use read_fonts::{FontData, FontRead, FontRef, TableProvider};
use write_fonts::tables::glyf as written;

use super::metrics::{set_words, whole_box};
use super::rebuilt::{Encoded, Extents, Rebuilt, Replacements};
use crate::error::Fault;
use crate::font::limits::{COMPONENT_NESTING, POINTS, too_deep};
use crate::geometry::union;
use crate::outline::Contour;

/// Points, each with whether it is on the curve, and the end of each contour among them.
#[derive(Clone, Default)]
pub(super) struct Points {
    pub points: Vec<(Point, bool)>,
    pub ends: Vec<usize>,
}

impl Points {
    fn of(glyph: &SimpleGlyph) -> Result<Self, Fault> {
        let ends: Vec<usize> =
            glyph.end_pts_of_contours().iter().map(|end| usize::from(end.get()) + 1).collect();
        let mut is_cubic = false;
        let stored = glyph.points().inspect(|point| is_cubic |= point.cubic);
        let points: Vec<_> =
            stored.map(|p| (Point::new(p.x.into(), p.y.into()), p.on_curve)).collect();
        if is_cubic {
            return Err(Fault::unsupported("cubic curves in a glyf table are not supported"));
        }
        // Damaged data gives no points, and no error either.
        if !ends.is_sorted() || ends.last().copied().unwrap_or(0) != points.len() {
            return Err(Fault::malformed("its points are damaged"));
        }
        Ok(Self { points, ends })
    }

    pub fn ranges(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| start..end)
    }

    pub fn contours(&self) -> Vec<Contour> {
        self.ranges().map(|range| Contour::quadratic(&self.points[range])).collect()
    }
}

pub(super) fn control_box(points: impl Iterator<Item = Point>) -> Option<Rect> {
    points.map(|Point { x, y }| Rect::new(x, y, x, y)).reduce(union)
}

/// A glyph with its components resolved.
#[derive(Default)]
pub(super) struct Flattened {
    /// Every point, in the numbering that point-matched components use.
    pub points: Vec<Point>,
    /// For each of those, its simple glyph and its number there.
    owners: Vec<(usize, usize)>,
    /// The owners of the points that components are matched by.
    matched: Vec<(usize, usize)>,
    /// The simple glyphs that it comes down to.
    pub leaves: Vec<(usize, Affine)>,
    /// Its direct components.
    pub components: Vec<(usize, Affine)>,
}

/// A font's glyph records, some of them perhaps replaced.
#[derive(Clone)]
pub(super) struct Records<'a> {
    glyf: &'a [u8],
    loca: Loca<'a>,
    replaced: Option<&'a Replacements>,
}

impl<'a> Records<'a> {
    pub fn of(font: &FontRef<'a>) -> Result<Self, Fault> {
        Ok(Self {
            glyf: font.glyf()?.offset_data().as_bytes(),
            loca: font.loca(None)?,
            replaced: None,
        })
    }

    fn bytes(&self, glyph: usize) -> Result<&'a [u8], Fault> {
        if let Some(new) = self.replaced.and_then(|replaced| replaced.get(&glyph)) {
            return Ok(&new.bytes);
        }
        let range = self.loca.get_raw(glyph).zip(self.loca.get_raw(glyph + 1));
        let bytes = range.and_then(|(start, end)| self.glyf.get(start as usize..end as usize));
        bytes.ok_or_else(|| {
            Fault::malformed(format!(
                "the loca table gives glyph {glyph} no place in the glyf table"
            ))
        })
    }

    fn get(&self, glyph: usize) -> Result<Option<Glyph<'a>>, Fault> {
        // A header that counts no contours needs nothing after it.
        let is_empty =
            |bytes: &[u8]| bytes.is_empty() || (bytes.len() >= 10 && bytes.starts_with(&[0, 0]));
        let bytes = Some(self.bytes(glyph)?).filter(|bytes| !is_empty(bytes));
        bytes
            .map(|bytes| {
                Glyph::read(FontData::new(bytes))
                    .map_err(|error| Fault::malformed("its record is damaged").because(error))
            })
            .transpose()
    }

    /// A simple glyph's points. A composite has none of its own.
    pub fn points(&self, glyph: usize) -> Result<Points, Fault> {
        match self.get(glyph)? {
            Some(Glyph::Simple(simple)) => Points::of(&simple),
            _ => Ok(Points::default()),
        }
    }

    pub fn is_composite(&self, glyph: usize) -> bool {
        matches!(self.get(glyph), Ok(Some(Glyph::Composite(_))))
    }

    pub fn has_instructions(&self, glyph: usize) -> bool {
        matches!(self.get(glyph), Ok(Some(Glyph::Simple(simple))) if !simple.instructions().is_empty())
    }

    pub fn is_hinted_composite(&self, glyph: usize) -> bool {
        let Ok(Some(Glyph::Composite(composite))) = self.get(glyph) else { return false };
        composite.instructions().is_some_and(|instructions| !instructions.is_empty())
    }

    /// The bounding box that the record states.
    pub fn stated_box(&self, glyph: usize) -> Option<Rect> {
        let glyph = self.get(glyph).ok()?.filter(|glyph| glyph.number_of_contours() != 0)?;
        Some(Rect::new(
            glyph.x_min().into(),
            glyph.y_min().into(),
            glyph.x_max().into(),
            glyph.y_max().into(),
        ))
    }

    /// The glyph whose advance and origin this one takes: itself, unless a component claims that.
    pub fn metrics_glyph(&self, glyph: usize) -> usize {
        let claimant = |&glyph: &usize| {
            let Ok(Some(Glyph::Composite(composite))) = self.get(glyph) else { return None };
            let claims = composite
                .components()
                .filter(|part| part.flags.contains(CompositeGlyphFlags::USE_MY_METRICS));
            claims.last().map(|part| part.glyph.to_u32() as usize)
        };
        std::iter::successors(Some(glyph), claimant).take(COMPONENT_NESTING).last().unwrap_or(glyph)
    }

    /// Whether a glyph is readable, and says the same in `other` however its bytes are packed.
    pub fn agrees_with(&self, other: &Self, glyph: usize) -> bool {
        self.stated_box(glyph) == other.stated_box(glyph)
            && match (self.get(glyph), other.get(glyph)) {
                (Ok(None), Ok(None)) => true,
                (Ok(Some(Glyph::Simple(a))), Ok(Some(Glyph::Simple(b)))) => {
                    Points::of(&a).is_ok()
                        && a.points().eq(b.points())
                        && a.end_pts_of_contours() == b.end_pts_of_contours()
                        && a.instructions() == b.instructions()
                        && a.has_overlapping_contours() == b.has_overlapping_contours()
                }
                (Ok(Some(Glyph::Composite(a))), Ok(Some(Glyph::Composite(b)))) => {
                    a.components().eq(b.components()) && a.instructions() == b.instructions()
                }
                _ => false,
            }
    }

    /// Every point that a component is matched by, as (glyph, point), sorted.
    pub fn matched_points(&self, count: usize) -> Vec<(usize, usize)> {
        let matches = |&glyph: &usize| match self.get(glyph) {
            Ok(Some(Glyph::Composite(composite))) => {
                composite.components().any(|part| matches!(part.anchor, Anchor::Point { .. }))
            }
            _ => false,
        };
        let mut matched: Vec<_> = (0..count)
            .filter(matches)
            .flat_map(|glyph| self.flatten(glyph))
            .flat_map(|flat| flat.matched)
            .collect();
        matched.sort_unstable();
        matched
    }

    pub fn flatten(&self, glyph: usize) -> Result<Flattened, Fault> {
        self.flatten_within(glyph, 0, &mut 0)
    }

    /// `spent` counts points and components, since a few nested ones can multiply without end.
    fn flatten_within(
        &self,
        glyph: usize,
        depth: usize,
        spent: &mut usize,
    ) -> Result<Flattened, Fault> {
        if depth > COMPONENT_NESTING {
            return Err(too_deep("components", COMPONENT_NESTING));
        }
        let mut flat = Flattened::default();
        let Some(Glyph::Composite(composite)) = self.get(glyph)? else {
            flat.points = self.points(glyph)?.points.iter().map(|point| point.0).collect();
            flat.owners = (0..flat.points.len()).map(|point| (glyph, point)).collect();
            flat.leaves.push((glyph, Affine::IDENTITY));
            *spent += flat.points.len();
            return Ok(flat);
        };
        for component in composite.components() {
            *spent += 100;
            POINTS.check(*spent)?;
            let (base, matrix) =
                (usize::from(component.glyph.to_u32() as u16), component.transform);
            let part = self.flatten_within(base, depth + 1, spent)?;
            let [xx, yx, xy, yy] =
                [matrix.xx, matrix.yx, matrix.xy, matrix.yy].map(|value| f64::from(value.to_f32()));
            let linear = Affine::new([xx, yx, xy, yy, 0.0, 0.0]);
            let offset = match component.anchor {
                Anchor::Offset { x, y } => {
                    let is_scaled =
                        component.flags.contains(CompositeGlyphFlags::SCALED_COMPONENT_OFFSET);
                    (if is_scaled { linear } else { Affine::IDENTITY }
                        * Point::new(x.into(), y.into()))
                    .to_vec2()
                }
                Anchor::Point { base, component } => {
                    let matched = flat
                        .points
                        .get(usize::from(base))
                        .zip(part.points.get(usize::from(component)));
                    let (ours, theirs) = matched.ok_or_else(|| {
                        Fault::malformed("a component is matched to a missing point")
                    })?;
                    flat.matched.extend([
                        flat.owners[usize::from(base)],
                        part.owners[usize::from(component)],
                    ]);
                    *ours - linear * *theirs
                }
            };
            let transform = linear.then_translate(offset);
            flat.points.extend(part.points.iter().map(|&point| transform * point));
            flat.leaves.extend(part.leaves.iter().map(|&(leaf, inner)| (leaf, transform * inner)));
            flat.owners.extend(part.owners);
            flat.components.push((base, transform));
        }
        Ok(flat)
    }

    /// The glyph's record with its points where `contours` has them, and the same instructions.
    pub fn with_points(&self, glyph: usize, contours: &[Contour]) -> Result<Encoded, Fault> {
        let Some(Glyph::Simple(old)) = self.get(glyph)? else {
            return Err(Fault::malformed("it has no points"));
        };
        let all = || contours.iter().flat_map(|contour| &contour.points).map(|point| point.at);
        let extent = control_box(all()).unwrap_or_default();
        let fits = |extent: Rect| extent.width().max(extent.height()) <= f64::from(i16::MAX);
        if !fits(extent.union_pt(Point::ZERO))
            || old.instructions().len() >= 0xffff
            || all().count() > 0xffff
        {
            return Err(Fault::unsupported("it is too large to be written as a TrueType glyph"));
        }
        let stored = |contour: &Contour| {
            let points = contour
                .points
                .iter()
                .map(|p| CurvePoint::new(p.at.x as i16, p.at.y as i16, p.is_node()));
            points.collect::<Vec<_>>().into()
        };
        let [x_min, y_min, x_max, y_max] = whole_box(extent);
        let new = written::SimpleGlyph {
            bbox: written::Bbox { x_min, y_min, x_max, y_max },
            contours: contours.iter().map(stored).collect(),
            instructions: old.instructions().to_vec(),
            overlaps: old.has_overlapping_contours(),
        };
        let bytes = write_fonts::dump_table(&new)
            .map_err(|error| Fault::unsupported(&error).because(error))?;
        Ok(Encoded {
            bytes,
            variations: Vec::new(),
            extents: Extents { old: self.stated_box(glyph), new: Some(extent) },
        })
    }

    /// Whether `glyph` is a composite whose box may differ once some glyphs have `changed`. Most have
    /// upright components whose own boxes stay, and need not be put together to tell.
    fn may_change_extent(&self, glyph: usize, changed: &Replacements) -> bool {
        let Ok(Some(Glyph::Composite(composite))) = self.get(glyph) else { return false };
        composite.components().any(|part| {
            let base = part.glyph.to_u32() as usize;
            let is_upright = [part.transform.xy, part.transform.yx] == [F2Dot14::ZERO; 2];
            match changed.get(&base) {
                Some(Encoded { extents, .. }) => !is_upright || extents.old != extents.new,
                None => self.is_composite(base),
            }
        })
    }

    /// New `glyf` and `loca` tables. Other records are copied raw, but for composites' bounds.
    pub fn rewrite(&self, count: usize, changed: &Replacements) -> Result<Rebuilt, Fault> {
        let new = Records { replaced: Some(changed), ..self.clone() };
        let was_long = matches!(self.loca, Loca::Long(_));
        let (mut glyf, mut offsets, mut all_extents) =
            (Vec::with_capacity(self.glyf.len()), vec![0], Vec::new());
        let new_box = |glyph: usize| {
            let extent = |records: &Records| {
                Some(control_box(records.flatten(glyph).ok()?.points.into_iter())?.round())
            };
            self.may_change_extent(glyph, changed)
                .then(|| extent(&new))?
                .filter(|moved| Some(*moved) != extent(self))
        };
        let new_boxes: Vec<Option<Rect>> = (0..count).into_par_iter().map(new_box).collect();
        for (glyph, new_box) in new_boxes.into_iter().enumerate() {
            let start = glyf.len();
            glyf.extend(new.bytes(glyph)?);
            let mut extents = Extents { old: self.stated_box(glyph), new: new.stated_box(glyph) };
            if changed.contains_key(&glyph) {
                glyf.resize(
                    start + (glyf.len() - start).next_multiple_of(if was_long { 4 } else { 2 }),
                    0,
                );
            } else if let Some(moved) = new_box {
                set_words(&mut glyf, start + 2, &whole_box(moved));
                extents.new = Some(moved);
            }
            if glyf.len() > 2 * self.glyf.len() + (1 << 20) {
                return Err(Fault::malformed("the loca table gives glyphs overlapping places"));
            }
            offsets.push(glyf.len() as u32);
            all_extents.push(extents);
        }
        // write-fonts would shorten a long table that need not be long, which changes `head`.
        let is_long = was_long || glyf.len() > 2 * usize::from(u16::MAX);
        let loca = match is_long {
            true => offsets.iter().flat_map(|offset| offset.to_be_bytes()).collect(),
            false => {
                offsets.iter().flat_map(|offset| ((offset / 2) as u16).to_be_bytes()).collect()
            }
        };
        Ok(Rebuilt {
            tables: vec![(b"glyf", glyf), (b"loca", loca)],
            extents: all_extents,
            has_long_offsets: Some(is_long),
            advances: None,
        })
    }
}
