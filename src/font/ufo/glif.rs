//! A glif's points, with the bytes that spell them.

use std::cell::LazyCell;
use std::ops::Range;

use kurbo::{Affine, Point};
use roxmltree::Node;

use super::numbered::Numbered;
use crate::error::Fault;
use crate::font::limits::check_contours;
use crate::font::source::Spans;
use crate::font::text::{Text, number};
use crate::font::xml::{self, children};
use crate::outline::references::{LibWords, keep_path_component};
use crate::outline::{Anchor, Component, Contour, ContourPoint, PointKind};

/// Keys of a glyph's lib whose hints were made for one exact outline.
const HINT_KEYS: [&str; 8] = [
    "public.postscript.hints",
    "public.truetype.instructions",
    "com.adobe.type.autohint",
    "com.daltonmaag.vttLib",
    "com.fontlab.hintData",
    "com.fontlab.ttprogram",
    "com.fontlab.v2.tth",
    "org.robofab.postScriptHintData",
];

const KINDS: [(PointKind, &str); 5] = [
    (PointKind::OffCurve, "offcurve"),
    (PointKind::Cubic, "curve"),
    (PointKind::Line, "line"),
    (PointKind::Quadratic, "qcurve"),
    (PointKind::Move, "move"),
];

pub(super) struct Glif {
    pub name: String,
    pub codepoints: Vec<u32>,
    pub advance: f64,
    pub components: Vec<Component>,
    pub anchors: Vec<Anchor>,
    pub has_hints: bool,
    pub has_old_anchors: bool,
    /// Kept apart, so that a bad point can be reported under the glyph's name.
    pub outline: Result<(Vec<Contour>, Spans), Fault>,
}

pub(super) fn parse(text: &Text) -> Result<Glif, Fault> {
    let document = xml::parse(text)?;
    let root = document.root_element();
    if !root.has_tag_name("glyph") {
        return Err(Fault::malformed("it is XML, but holds no glyph"));
    }
    let hex = |unicode: Node| u32::from_str_radix(unicode.attribute("hex")?.trim(), 16).ok();
    let mut keys =
        children(root, "lib").flat_map(|lib| children(lib, "dict")).flat_map(xml::entries);
    let old_anchors = || all_contours(root).filter(|&contour| is_anchor(contour, root));
    let numbered = Numbered::read(root);
    Ok(Glif {
        name: root.attribute("name").unwrap_or_default().to_owned(),
        codepoints: children(root, "unicode").filter_map(hex).collect(),
        advance: children(root, "advance")
            .next()
            .map_or(0.0, |advance| number_or(advance, "width", 0.0)),
        components: children(root, "outline")
            .flat_map(|outline| children(outline, "component"))
            .filter_map(component)
            .collect(),
        anchors: children(root, "anchor")
            .chain(old_anchors().flat_map(|contour| children(contour, "point")))
            .map(anchor)
            .collect(),
        has_hints: numbered.has_hints
            || keys.any(|(key, _)| HINT_KEYS.iter().any(|hints| key.starts_with(hints))),
        has_old_anchors: old_anchors().next().is_some(),
        outline: outline(root, text, &numbered),
    })
}

/// For numbers that are only read. A bad one must not keep the outline from being smoothed.
fn number_or(element: Node, name: &str, usual: f64) -> f64 {
    let stated = element.attribute(name).and_then(|spelling| spelling.trim().parse().ok());
    stated.filter(|value: &f64| value.is_finite()).unwrap_or(usual)
}

fn component(element: Node) -> Option<Component> {
    let usual = [
        ("xScale", 1.0),
        ("xyScale", 0.0),
        ("yxScale", 0.0),
        ("yScale", 1.0),
        ("xOffset", 0.0),
        ("yOffset", 0.0),
    ];
    let transform = Affine::new(usual.map(|(name, usual)| number_or(element, name, usual)));
    Some(Component::new(element.attribute("base")?, transform))
}

fn anchor(element: Node) -> Anchor {
    let [x, y] = ["x", "y"].map(|name| number_or(element, name, 0.0));
    Anchor { name: element.attribute("name").unwrap_or_default().to_owned(), at: Point::new(x, y) }
}

fn all_contours<'a, 'b>(root: Node<'a, 'b>) -> impl Iterator<Item = Node<'a, 'b>> {
    children(root, "outline").flat_map(|outline| children(outline, "contour"))
}

/// Format 1, that of UFO 1 and 2, spells an anchor as a contour of one named `move` point.
fn is_anchor(contour: Node, root: Node) -> bool {
    let is_named_move =
        |point: Node| point.attribute("type") == Some("move") && point.has_attribute("name");
    let mut points = children(contour, "point");
    root.attribute("format").is_some_and(|format| format.trim() == "1")
        && points.next().is_some_and(is_named_move)
        && points.next().is_none()
}

pub(super) fn contour_elements<'a, 'b>(root: Node<'a, 'b>) -> impl Iterator<Item = Node<'a, 'b>> {
    all_contours(root).filter(move |&contour| !is_anchor(contour, root))
}

fn outline(root: Node, text: &Text, numbered: &Numbered) -> Result<(Vec<Contour>, Spans), Fault> {
    let (mut contours, mut spans) = (Vec::new(), Vec::new());
    let words = LazyCell::new(|| {
        let all = children(root, "lib").flat_map(|lib| lib.descendants());
        LibWords::new(all.filter(Node::is_text).filter_map(|text| text.text()))
    });
    for element in contour_elements(root) {
        let read = |element: Node| {
            point(element).map_err(|fault| {
                fault.within(format!("line {}", text.line_of(element.range().start)))
            })
        };
        let (points, point_spans) =
            children(element, "point").map(read).collect::<Result<(Vec<_>, Vec<_>), _>>()?;
        let mut contour = Contour::new(points);
        for (element, point) in
            children(element, "point").zip((0..).map(Some)).chain([(element, None)])
        {
            if let Some(identifier) = element.attribute("identifier") {
                words.refer(&mut contour, point, identifier);
            }
        }
        contours.push(contour);
        spans.push(point_spans);
    }
    check_contours(&contours)?;
    numbered.name_points(&mut contours);
    keep_path_component(root.attribute("name").unwrap_or_default(), &mut contours);
    Ok((contours, spans))
}

fn point(element: Node) -> Result<(ContourPoint, [Range<usize>; 2]), Fault> {
    let (mut x, mut y, mut kind, mut smooth) = (None, None, PointKind::OffCurve, false);
    let mut is_named = false;
    for attribute in element.attributes().filter(|attribute| attribute.namespace().is_none()) {
        let value = attribute.value();
        match attribute.name() {
            "x" => x = Some((number(value)?, attribute.range_value())),
            "y" => y = Some((number(value)?, attribute.range_value())),
            "smooth" => smooth = is_marked(value)?,
            "name" => is_named = !value.is_empty(),
            "type" => {
                let known = KINDS.iter().find(|(_, name)| *name == value.trim());
                kind = known
                    .ok_or_else(|| Fault::malformed(format!("{value:?} is not a type of point")))?
                    .0;
            }
            _ => {}
        }
    }
    let (x, y) = x.zip(y).ok_or_else(|| Fault::malformed("a point lacks its x or its y"))?;
    Ok((
        ContourPoint { smooth, is_named, ..ContourPoint::new(Point::new(x.0, y.0), kind) },
        [x.1, y.1],
    ))
}

/// The format has only `yes` and `no`, but scripts write booleans as their language does.
fn is_marked(value: &str) -> Result<bool, Fault> {
    let is_among =
        |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(value.trim()));
    if is_among(&["yes", "true", "1"]) {
        Ok(true)
    } else if is_among(&["no", "false", "0", ""]) {
        Ok(false)
    } else {
        Err(Fault::malformed(format!("smooth is {value:?}, where it must be \"yes\" or \"no\"")))
    }
}

pub(super) fn type_name(kind: PointKind) -> &'static str {
    KINDS.iter().find(|known| known.0 == kind).map_or("", |known| known.1)
}

/// A new `point` element, with the given quote and ending.
pub(super) fn point_element(point: &ContourPoint, quote: char, ending: &str) -> String {
    let kind = if point.is_node() {
        format!(" type=\"{}\"", type_name(point.kind))
    } else {
        String::new()
    };
    let smooth = if point.smooth { " smooth=\"yes\"" } else { "" };
    let element = format!("<point x=\"{}\" y=\"{}\"{kind}{smooth}{ending}", point.at.x, point.at.y);
    element.replace('"', quote.encode_utf8(&mut [0; 4]))
}
