//! Tests of the source writers with point maps, which only the crate can make.

use std::path::Path;

use fastrand::Rng;

use super::{CopyTarget, Font, OpenOptions, Saved, Target, Writer};
use crate::outline::PointKind::{self, Cubic, Line, Move, OffCurve, Quadratic};
use crate::outline::deltas::Storage;
use crate::outline::{Contour, ContourPoint, Glyph, Grid, PointMap};

fn open(text: &[u8]) -> Font {
    let name = if text.starts_with(b"{") { "font.glyphs" } else { "font" };
    Font::from_bytes(Path::new(name), text.to_vec(), &OpenOptions::default()).unwrap()
}

/// The file, after `change` to the glyph `index`.
fn saved(font: &Font, index: usize, change: impl FnOnce(&mut Glyph)) -> Result<Vec<u8>, String> {
    let writer = Writer::new(font, Target::Bytes, false, &[]).unwrap();
    let mut glyph = font.outlines(index).unwrap();
    glyph.capabilities = font.capabilities();
    change(&mut glyph);
    let patch = writer.encode(index, glyph).map_err(|error| error.to_string())?;
    Ok(writer.into_bytes(vec![patch]).unwrap())
}

fn written(text: &str, change: impl FnOnce(&mut Vec<Contour>)) -> Result<String, String> {
    let bytes = saved(&open(text.as_bytes()), 0, |glyph| change(&mut glyph.drawings[0].contours));
    bytes.map(|bytes| String::from_utf8(bytes).unwrap())
}

/// Keeps the points `sources` of a contour, and adds a node at 7,7 for each `None`.
fn keep(contour: &mut Contour, sources: &[Option<usize>]) {
    let added = ContourPoint::new((7.0, 7.0).into(), Line);
    contour.points =
        sources.iter().map(|old| old.map_or(added, |old| contour.points[old])).collect();
    contour.point_map = Some(PointMap(sources.to_vec()));
    contour.start = contour.start.min(sources.len().saturating_sub(1));
}

fn named(text: &str) -> Vec<Vec<usize>> {
    let of = |contour: &Contour| {
        (0..contour.points.len()).filter(|&point| contour.points[point].is_named).collect()
    };
    open(text.as_bytes()).outlines(0).unwrap().drawings[0].contours.iter().map(of).collect()
}

/// A point of a made-up source.
#[derive(Clone, Copy)]
struct Drawn {
    at: (i32, i32),
    kind: PointKind,
    smooth: bool,
    /// Its number in the stored contour.
    source: Option<usize>,
    has_name: bool,
    has_hint: bool,
}

#[derive(Clone)]
enum Shape {
    /// Its points in drawing order, from its first node.
    Path {
        is_closed: bool,
        points: Vec<Drawn>,
    },
    Component,
}

fn random_point(random: &mut Rng, kind: PointKind) -> Drawn {
    let (at, smooth) =
        ((random.i32(-99..999), random.i32(-99..999)), kind != OffCurve && random.bool());
    Drawn { at, kind, smooth, source: None, has_name: false, has_hint: false }
}

/// The points of a contour whose segments each start at a node, and have these handles.
fn joined(random: &mut Rng, segments: Vec<Vec<Drawn>>, is_closed: bool) -> Vec<Drawn> {
    let mut handles = segments.last().map_or(0, |last| last.len() - 1);
    let mut points = Vec::new();
    for (index, mut segment) in segments.iter().cloned().enumerate() {
        segment[0].kind = match std::mem::replace(&mut handles, segment.len() - 1) {
            _ if index == 0 && !is_closed => Move,
            0 => Line,
            2 if random.u8(..4) > 0 => Cubic,
            _ => Quadratic,
        };
        points.extend(segment);
    }
    let last_node = points.iter().rposition(|point| point.kind != OffCurve).unwrap_or(0);
    points.truncate(if is_closed { points.len() } else { last_node + 1 });
    points
}

fn random_segment(random: &mut Rng) -> Vec<Drawn> {
    let count = random.usize(1..5);
    (0..count).map(|index| random_point(random, if index == 0 { Line } else { OffCurve })).collect()
}

fn random_shape(random: &mut Rng) -> Shape {
    if random.u8(..4) == 0 {
        return Shape::Component;
    }
    let segments = (0..random.usize(1..6)).map(|_| random_segment(random)).collect();
    let is_closed = random.u8(..4) > 0;
    let mut points = joined(random, segments, is_closed);
    for (index, point) in points.iter_mut().enumerate() {
        let is_node = point.kind != OffCurve;
        point.source = Some(index);
        [point.has_name, point.has_hint] = [(); 2].map(|()| is_node && random.u8(..8) == 0);
    }
    Shape::Path { is_closed, points }
}

/// `shape` with points moved, marked, added and removed, and perhaps with another start or none.
fn reshaped(random: &mut Rng, shape: &Shape) -> Shape {
    let Shape::Path { is_closed, points } = shape else { return Shape::Component };
    let mut segments = Vec::new();
    let is_removed = random.u8(..5) == 0;
    for segment in points.chunk_by(|_, next| next.kind == OffCurve) {
        if segment[0].has_name || segment[0].has_hint || (!is_removed && random.u8(..4) > 0) {
            let mut segment = segment[..random.usize(1..=segment.len())].to_vec();
            if random.bool() {
                let Drawn { at, smooth, .. } = random_point(random, Line);
                (segment[0].at, segment[0].smooth) = (at, smooth);
            }
            if random.bool() {
                segment.insert(random.usize(1..=segment.len()), random_point(random, OffCurve));
            }
            segments.push(segment);
        }
        if !is_removed && random.u8(..4) == 0 {
            segments.push(random_segment(random));
        }
    }
    if *is_closed && !segments.is_empty() && random.bool() {
        let by = random.usize(..segments.len());
        segments.rotate_left(by);
    }
    Shape::Path { is_closed: *is_closed, points: joined(random, segments, *is_closed) }
}

/// The paths of `shapes`, listed as a glif or as a Glyphs source has them.
fn paths(shapes: &[Shape], starts_last: bool) -> Vec<(usize, bool, Vec<Drawn>)> {
    let path = |(index, shape): (usize, &Shape)| {
        let Shape::Path { is_closed, mut points } = shape.clone() else { return None };
        if starts_last && is_closed && !points.is_empty() {
            points.rotate_left(1);
        }
        Some((index, is_closed, points))
    };
    shapes.iter().enumerate().filter_map(path).collect()
}

/// Gives `contours` the points of `new`, with their maps.
fn take_on(contours: &mut [Contour], new: &[Shape], starts_last: bool) {
    for (contour, (_, is_closed, points)) in contours.iter_mut().zip(paths(new, starts_last)) {
        let (count, is_turned) = (contour.points.len(), starts_last && is_closed);
        let stored = |source: usize| (source + count - usize::from(is_turned)) % count;
        let point = |drawn: &Drawn| ContourPoint {
            smooth: drawn.smooth,
            ..ContourPoint::new((f64::from(drawn.at.0), f64::from(drawn.at.1)).into(), drawn.kind)
        };
        contour.point_map =
            Some(PointMap(points.iter().map(|point| point.source.map(stored)).collect()));
        contour.points = points.iter().map(point).collect();
        contour.start = if is_turned { points.len().saturating_sub(1) } else { 0 };
    }
}

fn is_drawn(shape: &&Shape) -> bool {
    !matches!(shape, Shape::Path { points, .. } if points.is_empty())
}

/// A glif with `gap` before each element.
fn glif(shapes: &[Shape], gap: &str, quote: &str, ending: &str) -> String {
    let point = |point: &Drawn| {
        let kinds = [(Move, "move"), (Line, "line"), (Cubic, "curve"), (Quadratic, "qcurve")];
        let kind = kinds.iter().find(|kind| kind.0 == point.kind);
        let kind = kind.map(|kind| format!(" type='{}'", kind.1)).unwrap_or_default();
        let smooth = if point.smooth { " smooth='yes'" } else { "" };
        let name =
            point.source.filter(|_| point.has_name).map(|source| format!(" name='n{source}'"));
        let ((x, y), name) = (point.at, name.unwrap_or_default());
        format!("{gap}<point x='{x}' y='{y}'{kind}{smooth}{name}{ending}")
    };
    let shape = |shape: &Shape| match shape {
        Shape::Component => format!("{gap}<component base='b'/>"),
        Shape::Path { points, .. } => {
            format!("{gap}<contour>{}{gap}</contour>", String::from_iter(points.iter().map(point)))
        }
    };
    let outline: String = shapes.iter().filter(is_drawn).map(shape).collect();
    format!("<glyph name='a' format='2'><outline>{outline}{gap}</outline></glyph>")
        .replace('\'', quote)
}

fn glyphs_source(version: u8, layer: &str) -> String {
    format!(
        "{{\n.formatVersion = {version};\nfontMaster = ({{id = m;}});\n\
         glyphs = ({{glyphname = a; layers = ({{layerId = m;{layer}}});}});\n}}\n"
    )
}

/// The entries of a Glyphs layer, with `gap` before each entry and each item.
fn glyphs_layer(shapes: &[Shape], version: u8, gap: &str) -> String {
    let list = |key: &str, items: Vec<String>| match items.is_empty() {
        true => String::new(),
        false => format!("{gap}{key} = ({gap}{}{gap});", items.join(&format!(",{gap}"))),
    };
    let node = |point: &Drawn| {
        let word = match point.kind {
            Move | Line => "LINE",
            Cubic => "CURVE",
            Quadratic => "QCURVE",
            OffCurve => "OFFCURVE",
        };
        let (x, y) = point.at;
        let name =
            point.source.filter(|_| point.has_name).map(|source| format!("{{name = n{source};}}"));
        if version == 2 {
            let name = name.map(|name| format!(" {name}")).unwrap_or_default();
            format!("\"{x} {y} {word}{}{name}\"", if point.smooth { " SMOOTH" } else { "" })
        } else {
            let name = name.map(|name| format!(",{name}")).unwrap_or_default();
            format!(
                "({x},{y},{}{}{name})",
                word[..1].to_lowercase(),
                if point.smooth { "s" } else { "" }
            )
        }
    };
    let is_listed = |shape: &&Shape| version > 2 || !matches!(shape, Shape::Component);
    let shapes: Vec<Shape> = shapes.iter().filter(is_drawn).filter(is_listed).cloned().collect();
    let (mut items, mut hints) = (vec!["{ref = b;}".to_owned(); shapes.len()], Vec::new());
    for (shape, is_closed, points) in paths(&shapes, true) {
        let nodes = list("nodes", points.iter().map(node).collect());
        items[shape] = format!("{{{gap}closed = {};{nodes}{gap}}}", u8::from(is_closed));
        let mut hinted: Vec<_> =
            points.iter().enumerate().filter(|(_, point)| point.has_hint).collect();
        hinted.sort_by_key(|(_, point)| point.source);
        for (index, point) in hinted {
            let key = ["origin", "target", "other1", "other2"][point.source.unwrap() % 4];
            hints.push(match version {
                2 => format!("{{{key} = \"{{{shape}, {index}}}\";}}"),
                _ => format!("{{{key} = ({shape},{index});}}"),
            });
        }
    }
    list("hints", hints)
        + &list(if version == 2 { "paths" } else { "shapes" }, items)
        + gap
        + "width = 9;"
}

/// Random shapes, what they are changed to, and the space between the items of their file.
fn cases() -> impl Iterator<Item = (u64, [Vec<Shape>; 2], &'static str)> {
    (0..1000).map(|seed| {
        let random = &mut Rng::with_seed(seed);
        let old: Vec<_> = (0..random.usize(1..5)).map(|_| random_shape(random)).collect();
        let new = old.iter().map(|shape| reshaped(random, shape)).collect();
        (seed, [old, new], random.choice(["\n", "\r\n", "\r", "\n\t  ", " ", ""]).unwrap())
    })
}

#[test]
fn a_patched_glif_is_the_glif_of_the_new_outline() {
    for (seed, [old, new], gap) in cases() {
        let (quote, ending) = [("'", "/>"), ("\"", " />")][seed as usize % 2];
        let text =
            written(&glif(&old, gap, quote, ending), |contours| take_on(contours, &new, false));
        let text = text.unwrap();
        assert_eq!(text, glif(&new, gap, quote, ending), "seed {seed}");
        let read = norad::Glyph::parse_raw(text.as_bytes()).unwrap();
        let points = read.contours.iter().flat_map(|contour| &contour.points);
        let read = points
            .map(|point| ((point.x as i32, point.y as i32), point.smooth, point.name.is_some()));
        let meant = paths(&new, false).into_iter().flat_map(|path| path.2);
        assert!(
            read.eq(meant.map(|point| (point.at, point.smooth, point.has_name))),
            "seed {seed}"
        );
    }
}

#[test]
fn a_patched_glyphs_layer_is_that_of_the_new_outline_and_its_background_stays() {
    for (seed, [old, new], gap) in cases() {
        let version = 2 + (seed % 3) as u8;
        let [old_layer, new_layer] = [&old, &new].map(|shapes| glyphs_layer(shapes, version, gap));
        let file = |layer| glyphs_source(version, &format!("background = {{{old_layer}}};{layer}"));
        let text = written(&file(&old_layer), |contours| take_on(contours, &new, true));
        assert_eq!(text, Ok(file(&new_layer)), "seed {seed}");
    }
}

fn glif_of(points: &str) -> String {
    format!("<glyph name='a' format='2'><outline><contour>{points}</contour></outline></glyph>")
}

#[test]
fn comments_stay_with_their_points_and_outlive_them() {
    let [a, b, c, d, new] =
        [1, 2, 3, 4, 7].map(|n| format!("<point x='{n}' y='{n}' type='line'/>"));
    let old = glif_of(&format!("\n {a} <!--a-->\n <!--b-->\n {b}\n {c} <!--c-->\n\n {d}\n"));
    let after =
        |sources: &[Option<usize>]| written(&old, |all| keep(&mut all[0], sources)).unwrap();
    assert_eq!(
        after(&[Some(0), None, Some(1), Some(3)]),
        glif_of(&format!("\n {a} <!--a-->\n {new}\n <!--b-->\n {b}\n <!--c-->\n\n {d}\n"))
    );
    assert_eq!(
        after(&[1, 2, 3, 0].map(Some)),
        glif_of(&format!("\n <!--b-->\n {b}\n {c} <!--c-->\n\n {d}\n {a} <!--a-->\n"))
    );
}

#[test]
fn marks_change_with_no_map_and_other_flags_stay() {
    let flip =
        |all: &mut Vec<Contour>| all[0].points.iter_mut().for_each(|point| point.smooth ^= true);
    let old = glif_of(
        "<point smooth='yes' type='line' y='1' x='1.0'/><point x='2' smooth='no' y='2' type='line'/>",
    );
    let new = old.replace(" smooth='yes'", "").replace("'no'", "'yes'");
    assert_eq!(written(&old, flip), Ok(new));
    let file = |nodes| glyphs_source(4, &format!("shapes = ({{closed = 1; nodes = ({nodes});}});"));
    assert_eq!(written(&file("(1.0,1,ltR), (2,2,mC),"), flip), Ok(file("(1.0,1,lR), (2,2,msC),")));
}

#[test]
fn a_comment_in_a_glyphs_list_swallows_no_node() {
    let file = |nodes| glyphs_source(3, &format!("shapes = ({{closed = 1; nodes = ({nodes});}});"));
    let old = file("(1, 1, l), // a\n(2, 2, l), (3, 3, l) /* , */, (4, 4, l) // d\n");
    assert_eq!(
        written(&old, |all| keep(&mut all[0], &[Some(0), Some(2), None])),
        Ok(file("(1, 1, l), // a\n(3, 3, l) /* , */, (7, 7, l) // d\n"))
    );
}

const SQUARE: &str =
    "{closed = 1; nodes = ((0,0,l),(1,0,l),(2,0,l),(3,1,o),(3,2,o),(2,3,c),(1,3,l),(0,3,l));}";

#[test]
fn a_hint_on_a_segment_keeps_its_ends() {
    for (hint, expected) in [
        ("type = Corner; origin = (1,5);", vec![5]),
        ("type = TopGhost; origin = (1,3); target = lsb;", vec![3]),
        ("type = Segment; origin = (1,2);", vec![1, 2, 5]),
        ("type = Cap; origin = (1,7);", vec![0, 6, 7]),
        ("origin = (1,5,0);", vec![2, 5]),
        ("origin = (1,0,1,2);", vec![0, 1, 2, 7]),
        ("origin = (0,1); target = (1,8); other1 = (2,0); other2 = (-1,0);", vec![]),
    ] {
        let layer = format!("hints = ({{{hint}}}); shapes = ({{ref = b;}},{SQUARE});");
        assert_eq!(named(&glyphs_source(3, &layer)), [expected], "{hint}");
    }
}

#[test]
fn crossings_and_inflections_are_renumbered_and_dangling_hints_stay_so() {
    let file = |hint, shapes: &str| {
        glyphs_source(3, &format!("hints = ({{{hint}}}); shapes = ({shapes});"))
    };
    let old = file(
        "origin = (1,5,0); target = (1,2,1,7); other1 = (1,8); other2 = (0,4);",
        &format!("{{nodes = ((5,5,l));}},{SQUARE}"),
    );
    let new = file(
        "origin = (0,4,0); target = (0,1,0,6); other1 = (0,7); other2 = (1,4);",
        &SQUARE.replace("(0,0,l),", ""),
    );
    let change = |all: &mut Vec<Contour>| {
        keep(&mut all[0], &[]);
        keep(&mut all[1], &[1, 2, 3, 4, 5, 6, 7].map(Some));
    };
    assert_eq!(written(&old, change), Ok(new));
}

#[test]
fn a_glif_names_points_and_identifiers_that_its_lib_uses() {
    let point = |more: &str| format!("<point x='0' y='0' type='line' {more}/>");
    let points = ["name=''", "name='a'", "identifier='p1'", "identifier='p2'", "identifier='p3'"];
    let (points, lone) = (points.map(point).concat(), point(""));
    let text = format!(
        "<glyph name='a' format='2'><outline><contour>{points}</contour>\
         <contour identifier='c1'>{lone}</contour><contour identifier='c2'>{lone}</contour></outline>\
         <lib><dict><key>public.objectLibs</key><dict><key>p1</key><dict/><key>c2</key><dict/></dict>\
         <key>program</key><string>link point=\"p3\" p22</string></dict></lib></glyph>"
    );
    assert_eq!(named(&text), [vec![1, 2, 4], vec![], vec![0]]);
}

#[test]
fn points_that_do_not_match_the_file_are_an_error() {
    let text = glyphs_source(3, &format!("hints = ({{origin = (0,1);}}); shapes = ({SQUARE});"));
    let fails = |words: &str, change: fn(&mut Vec<Contour>)| {
        let error = written(&text, change).unwrap_err();
        assert!(error.contains("glyph a") && error.contains(words), "{error}");
    };
    fails("0 contours", Vec::clear);
    fails("7 points where 8", |all| all[0].points.truncate(7));
    fails("does not match", |all| all[0].points.rotate_left(1));
    fails("does not match", |all| keep(&mut all[0], &[1, 1].map(Some)));
    fails("point 1 is named", |all| keep(&mut all[0], &[0, 2].map(Some)));
    let hinted = text.replace("(0,1);", "(0,1,0);");
    let divided = written(&hinted, |all| keep(&mut all[0], &[Some(0), None, Some(1)]));
    assert!(divided.unwrap_err().contains("added in a segment"));
    fails("follows off-curve", |all| keep(&mut all[0], &[1, 3, 6].map(Some)));
}

#[test]
fn a_binary_refuses_new_points() {
    for name in ["Sample.otf", "Sample.ttf", "SampleVariable.ttf"] {
        let font = open(&std::fs::read(Path::new("testdata").join(name)).unwrap());
        let o = (0..font.len()).find(|&index| font.name(index) == "o").unwrap();
        let error =
            saved(&font, o, |glyph| keep(&mut glyph.drawings[0].contours[0], &[])).unwrap_err();
        assert!(error.contains("added or removed"), "{error}");
    }
}

#[test]
fn the_deltas_that_stay_inferred_are_known_before_saving() {
    let font = open(&std::fs::read("testdata/odd/Overlapping.ttf").unwrap());
    let index = (0..font.len()).find(|&index| font.name(index) == "o.italic").unwrap();
    let deltas_of = |glyph: &Glyph| match &glyph.storage {
        Storage::Deltas(deltas) => deltas.clone(),
        _ => panic!(),
    };
    let (old, mut new) = (font.outlines(index).unwrap(), font.outlines(index).unwrap());
    let deltas = deltas_of(&old);
    let bound = deltas.inferred_runs(1, 0)[0].bounds[0];
    let mut masters = deltas.contour(&old, 0);
    masters[1].points[bound].at.x += 3.0;
    deltas.round(0, &deltas.contour(&old, 0), &mut masters);
    deltas.set_contour(&mut new, 0, &masters);

    let foreseen = deltas.once_saved([&old.drawings, &new.drawings]);
    let saved = open(&saved(&font, index, |glyph| glyph.drawings = new.drawings).unwrap());
    assert_eq!(foreseen.inferred, deltas_of(&saved.outlines(index).unwrap()).inferred);
    assert!(foreseen.inferred[1][0] != deltas.inferred[1][0]);
    assert!(foreseen.inferred[1][0].contains(&true));
}

#[test]
fn a_binary_loses_a_removed_contour_on_the_way_to_a_ufo() {
    let (font, folder) =
        (open(&std::fs::read("testdata/Sample.otf").unwrap()), tempfile::tempdir().unwrap());
    let path = folder.path().join("Sample.ufo");
    let writer =
        Writer::new(&font, Target::Copy(CopyTarget::named(path.clone(), false)), false, &[])
            .unwrap();
    let patch = |index: usize| {
        let mut glyph = font.outlines(index).unwrap();
        if font.name(index) == "o" {
            keep(&mut glyph.drawings[0].contours[0], &[]);
        }
        writer.output_format.arrange(&mut glyph);
        writer.encode(index, glyph).unwrap()
    };
    let patches = (0..font.len()).map(patch).collect();
    writer.write(patches, &mut Saved::default()).unwrap();
    let text = std::fs::read_to_string(path.join("glyphs/o.glif")).unwrap();
    assert_eq!(text.matches("<contour").count(), 1);
}

#[test]
fn only_tidying_raises_a_glyphs_path_and_its_start_stays_last() {
    let file = |corner: usize, path: &str| {
        let layer =
            format!("hints = ({{origin = (0,{corner});}}); shapes = ({{closed = 1; {path}}});");
        glyphs_source(3, &layer)
    };
    let nodes = "nodes = ((300,300,o),(0,300,o,{name = h;}),(0,0,q),(300,0,l));";
    let raised = "nodes = ((300,200,o),(250,300,o),(150,300,c),(50,300,o,{name = h;}),(0,200,o),(0,0,c),(300,0,l));";
    let locked = file(2, &format!("locked = 1; {nodes}"));
    let capped = file(2, nodes).replace("origin", "type = Cap; origin");
    let left = [locked, capped].map(|text| (text.clone(), text));
    for (old, new) in left.into_iter().chain([(file(2, nodes), file(5, raised))]) {
        let bytes = saved(&open(old.as_bytes()), 0, |glyph| {
            assert!(!glyph.raise(Grid::Auto));
            assert_eq!(glyph.raise_for_tidying(Grid::Auto, |_| false), old != new);
        });
        assert_eq!(String::from_utf8(bytes.unwrap()).unwrap(), new);
    }
}

#[test]
fn a_redraw_writes_a_lone_point_once_and_keeps_an_old_anchor() {
    for (format, anchors) in [(1, 1), (2, 0)] {
        let text = format!(
            "<glyph name='a' format='{format}'><outline>\
             <contour><point x='11' y='0' type='move'/></contour>\
             <contour><point x='22' y='0' type='move' name='top'/></contour>\
             <contour></contour></outline></glyph>"
        );
        let bytes = saved(&open(text.as_bytes()), 0, |glyph| glyph.drawings[0].is_redrawn = true);
        let text = String::from_utf8(bytes.unwrap()).unwrap();
        assert_eq!([text.matches("11").count(), text.matches("22").count()], [1, 1], "{text}");
        assert_eq!(open(text.as_bytes()).outlines(0).unwrap().drawings[0].anchors.len(), anchors);
    }
}

#[test]
fn a_corner_component_goes_to_the_nearest_node_of_a_redrawn_glif() {
    let lib = |shape: usize, number: usize, order: &str| {
        format!(
            "<lib><dict><key>com.schriftgestaltung.hints</key><array><dict><key>origin</key>\
             <array><integer>{shape}</integer><integer>{number}</integer></array></dict></array>\
             <key>com.schriftgestaltung.Glyphs.shapeOrder</key><string>{order}</string></dict></lib>"
        )
    };
    let points = [0, 100, 200].map(|x| format!("<point x='{x}' y='0' type='line'/>")).concat();
    let outline = format!("<outline><contour>{points}</contour><component base='b'/></outline>");
    // It is on the second point, at 100.
    let text = format!("<glyph name='a' format='2'>{outline}{}</glyph>", lib(1, 0, "CP"));
    let bytes = saved(&open(text.as_bytes()), 0, |glyph| {
        let node = |x| ContourPoint::new((x, 0.0).into(), PointKind::Line);
        let contours = [[500.0, 600.0, 700.0], [103.0, 200.0, 0.0]];
        glyph.drawings[0].contours = contours.map(|all| Contour::new(all.map(node).into())).into();
        glyph.drawings[0].is_redrawn = true;
    });
    assert!(String::from_utf8(bytes.unwrap()).unwrap().contains(&lib(1, 2, "PPC")));
}
