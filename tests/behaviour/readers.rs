//! Fonts as norad and read-fonts read them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kurbo::{BezPath, Point};
use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::charstring::CommandSink;
use read_fonts::tables::glyf::{Glyph, SimpleGlyph};
use read_fonts::types::{Fixed, GlyphId, Tag};
use read_fonts::{FontRef, TableProvider};

pub fn testdata(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("testdata").join(name)
}

/// A closed quadratic contour, from each point and whether it is on the curve.
fn quadratic(points: &[(Point, bool)]) -> BezPath {
    let mut path = BezPath::new();
    let first = points.iter().position(|point| point.1);
    let start =
        first.map_or(points[points.len() - 1].0.midpoint(points[0].0), |first| points[first].0);
    path.move_to(start);
    let at = |step: usize| points[(first.map_or(0, |first| first + 1) + step) % points.len()];
    for step in 0..points.len() {
        match (at(step + points.len() - 1).1, at(step), at(step + 1)) {
            (true, (node, true), _) => path.line_to(node),
            (_, (handle, false), (next, true)) => path.quad_to(handle, next),
            (_, (handle, false), (next, false)) => path.quad_to(handle, handle.midpoint(next)),
            _ => {}
        }
    }
    path.close_path();
    path
}

pub fn glyph_path(glyph: &norad::Glyph) -> BezPath {
    let mut path = BezPath::new();
    for contour in &glyph.contours {
        let mut points: Vec<_> = contour
            .points
            .iter()
            .map(|p| (Point::new(p.x, p.y), p.typ != norad::PointType::OffCurve))
            .collect();
        if contour.is_closed()
            && contour.points.iter().all(|point| point.typ != norad::PointType::Curve)
        {
            path.extend(quadratic(&points));
            continue;
        }
        let first = points.iter().position(|point| point.1).unwrap();
        points.rotate_left(first);
        points.extend(contour.is_closed().then_some(points[0]));
        path.move_to(points[0].0);
        for run in points[1..].split_inclusive(|point| point.1) {
            match run {
                [a, b, c] => path.curve_to(a.0, b.0, c.0),
                _ => path.line_to(run[0].0),
            }
        }
        path.extend(contour.is_closed().then_some(kurbo::PathEl::ClosePath));
    }
    path
}

pub fn ufo_paths(path: impl AsRef<Path>) -> BTreeMap<String, BezPath> {
    let font = norad::Font::load(path).unwrap();
    font.default_layer().iter().map(|glyph| (glyph.name().to_string(), glyph_path(glyph))).collect()
}

/// A charstring's outline, and its width and hints with their places among the segments.
#[derive(Default)]
pub struct Charstring {
    pub path: BezPath,
    pub hints: Vec<String>,
}

impl CommandSink for Charstring {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.path.move_to((x.to_f64(), y.to_f64()));
    }
    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.path.line_to((x.to_f64(), y.to_f64()));
    }
    fn curve_to(&mut self, a: Fixed, b: Fixed, c: Fixed, d: Fixed, x: Fixed, y: Fixed) {
        self.path.curve_to(
            (a.to_f64(), b.to_f64()),
            (c.to_f64(), d.to_f64()),
            (x.to_f64(), y.to_f64()),
        );
    }
    fn close(&mut self) {
        self.path.close_path();
    }
    fn hstem(&mut self, from: Fixed, to: Fixed) {
        self.hints.push(format!("hstem {from} {to}"));
    }
    fn vstem(&mut self, from: Fixed, to: Fixed) {
        self.hints.push(format!("vstem {from} {to}"));
    }
    fn hint_mask(&mut self, mask: &[u8]) {
        self.hints.push(format!("mask {mask:?} at {}", self.path.elements().len()));
    }
}

pub fn table<'a>(font: &'a [u8], tag: &[u8; 4]) -> Option<&'a [u8]> {
    Some(FontRef::from_index(font, 0).unwrap().table_data(Tag::new(tag))?.as_bytes())
}

/// `font` with one table added or replaced.
#[cfg(feature = "cli")]
pub fn with_table(font: &[u8], tag: &[u8; 4], bytes: Vec<u8>) -> Vec<u8> {
    let mut builder = write_fonts::FontBuilder::new();
    builder.add_raw(Tag::new(tag), bytes).copy_missing_tables(FontRef::new(font).unwrap());
    builder.build()
}

pub fn charstrings(font: &[u8]) -> Vec<Charstring> {
    let cff = CffFontRef::new(table(font, b"CFF ").unwrap(), 0, None).unwrap();
    let read = |glyph| {
        let (subfont, mut sink) =
            (cff.subfont(cff.subfont_index(glyph).unwrap(), &[]).unwrap(), Charstring::default());
        let width = cff.evaluate_charstring(&subfont, glyph, &[], &mut sink).unwrap();
        sink.hints.push(format!("width {}", width.unwrap_or_default()));
        sink
    };
    (0..cff.num_glyphs()).map(GlyphId::new).map(read).collect()
}

pub fn records(font: &[u8]) -> Vec<Option<Glyph<'_>>> {
    let font = FontRef::from_index(font, 0).unwrap();
    let (glyf, loca) = (font.glyf().unwrap(), font.loca(None).unwrap());
    (0..loca.len() as u32)
        .map(|glyph| loca.get(GlyphId::new(glyph), &glyf).unwrap().into_glyph())
        .collect()
}

pub fn simple_path(glyph: &SimpleGlyph) -> BezPath {
    let points: Vec<_> =
        glyph.points().map(|p| (Point::new(p.x.into(), p.y.into()), p.on_curve)).collect();
    let ends: Vec<usize> =
        glyph.end_pts_of_contours().iter().map(|end| usize::from(end.get()) + 1).collect();
    [0].iter()
        .chain(&ends)
        .zip(&ends)
        .flat_map(|(&start, &end)| quadratic(&points[start..end]))
        .collect()
}

/// Every glyph's outline. A TrueType composite's is empty.
pub fn binary_paths(font: &[u8]) -> Vec<BezPath> {
    if table(font, b"CFF ").is_some() {
        return charstrings(font).into_iter().map(|charstring| charstring.path).collect();
    }
    let path = |record| {
        if let Some(Glyph::Simple(simple)) = record { simple_path(&simple) } else { BezPath::new() }
    };
    records(font).into_iter().map(path).collect()
}

pub fn glyph_names(font: &[u8]) -> Vec<String> {
    let Some(data) = table(font, b"CFF ") else {
        return FontRef::from_index(font, 0)
            .unwrap()
            .post()
            .unwrap()
            .glyph_names()
            .map(|(_, name)| name.into())
            .collect();
    };
    let cff = CffFontRef::new(data, 0, None).unwrap();
    cff.charset()
        .unwrap()
        .iter()
        .map(|(_, id)| String::from_utf8_lossy(cff.string(id).unwrap()).into())
        .collect()
}

pub fn glyph_number(font: &[u8], name: &str) -> usize {
    glyph_names(font).iter().position(|other| other == name).unwrap()
}

/// A CFF2 glyph at a normalized place on its one axis.
#[cfg(feature = "cli")]
pub fn charstring_at(font: &[u8], glyph: usize, place: f32) -> Charstring {
    let (cff, id) = (
        CffFontRef::new(table(font, b"CFF2").unwrap(), 0, None).unwrap(),
        GlyphId::new(glyph as u32),
    );
    let (location, mut sink) =
        ([read_fonts::types::F2Dot14::from_f32(place)], Charstring::default());
    cff.evaluate_charstring(&cff.subfont(0, &location).unwrap(), id, &location, &mut sink).unwrap();
    sink
}

/// The same for either kind of variable outline. Deltas are inferred here as OpenType says.
#[cfg(feature = "cli")]
pub fn path_at(font: &[u8], glyph: usize, place: f32) -> BezPath {
    if table(font, b"CFF2").is_some() {
        return charstring_at(font, glyph, place).path;
    }
    let Some(Glyph::Simple(simple)) = &records(font)[glyph] else { return BezPath::new() };
    let default: Vec<[f64; 2]> = simple.points().map(|p| [p.x.into(), p.y.into()]).collect();
    let ends: Vec<usize> =
        simple.end_pts_of_contours().iter().map(|end| usize::from(end.get()) + 1).collect();
    let contours = || [0].iter().chain(&ends).zip(&ends).map(|(&start, &end)| start..end);
    let (mut points, location) = (default.clone(), [read_fonts::types::F2Dot14::from_f32(place)]);
    let data = FontRef::from_index(font, 0)
        .unwrap()
        .gvar()
        .unwrap()
        .glyph_variation_data((glyph as u32).into())
        .unwrap();
    for (tuple, scalar) in data.iter().flat_map(|data| data.active_tuples_at(&location)) {
        let stored: BTreeMap<usize, [f64; 2]> = tuple
            .deltas()
            .map(|delta| (delta.position.into(), [delta.x_delta.into(), delta.y_delta.into()]))
            .collect();
        for (contour, point, axis) in contours().flat_map(|own| {
            own.clone().flat_map(move |point| [0, 1].map(|axis| (own.clone(), point, axis)))
        }) {
            let before = stored
                .range(contour.start..=point)
                .next_back()
                .or(stored.range(contour.clone()).next_back());
            let after = stored.range(point..contour.end).next().or(stored.range(contour).next());
            let Some([(a, from), (b, to)]) = before.zip(after).map(|both| {
                <[_; 2]>::from(both).map(|(&at, delta)| (default[at][axis], delta[axis]))
            }) else {
                continue;
            };
            let share = ((default[point][axis] - a) / (b - a)).clamp(0.0, 1.0);
            points[point][axis] += scalar.to_f64()
                * if from == to {
                    from
                } else if a == b {
                    0.0
                } else {
                    from + (to - from) * share
                };
        }
    }
    let placed: Vec<_> = points
        .iter()
        .zip(simple.points())
        .map(|(&[x, y], own)| (Point::new(x, y), own.on_curve))
        .collect();
    contours().flat_map(|own| quadratic(&placed[own])).collect()
}
