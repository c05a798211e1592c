//! The paths of one Glyphs layer, with the bytes that spell their nodes.

use std::ops::Range;

use kurbo::Point;

use super::hints;
use super::scan::{Atom, Value};
use super::shapes::shapes;
use crate::error::Fault;
use crate::font::limits::check_contours;
use crate::font::source::Spans;
use crate::font::text::{Text, number};
use crate::outline::{Contour, ContourPoint, PointKind};

#[derive(Default)]
pub(super) struct Paths {
    pub contours: Vec<Contour>,
    pub spans: Spans,
    /// Whether an empty contour stands for a path with curves that are no cubics or quadratics.
    pub has_unread: bool,
}

/// `is_locked` says that the whole glyph is.
pub(super) fn read(layer: &Value, is_locked: bool, text: &Text) -> Result<Paths, Fault> {
    let mut paths = Paths::default();
    for (path, _) in shapes(layer).filter(|(_, path)| path.is_some()) {
        let located = |value: &Value| {
            let start = value.items().first().and_then(Value::atom).map_or(0, |atom| atom.start);
            node(value).map_err(|fault| fault.within(format!("line {}", text.line_of(start))))
        };
        let is_unread = path.list("nodes").iter().any(is_other_curve);
        let nodes = if is_unread { &[] } else { path.list("nodes") };
        let (points, spans) = nodes.iter().map(located).collect::<Result<(Vec<_>, Vec<_>), _>>()?;
        let mut contour = Contour::new(points);
        if is_locked || path.is_on("locked") {
            contour.points.iter_mut().for_each(|point| point.is_locked = true);
        }
        let styles = ["strokeWidth", "strokeHeight", "mask"];
        if path.get("attr").is_some_and(|all| styles.iter().any(|style| all.is_on(style))) {
            contour.points.iter_mut().for_each(|point| point.is_styled = true);
        }
        if path.is_on("closed") {
            contour.start = contour.points.len().saturating_sub(1);
        } else if let Some(first) = contour.points.first_mut() {
            first.kind = PointKind::Move;
        }
        paths.has_unread |= is_unread;
        paths.contours.push(contour);
        paths.spans.push(spans);
    }
    check_contours(&paths.contours)?;
    hints::name_points(layer, &mut paths.contours);
    Ok(paths)
}

/// Whether it is one of format 4's quartic, Hobby or spiral nodes.
fn is_other_curve(node: &Value) -> bool {
    let kind = node.items().get(2).and_then(Value::atom);
    kind.is_some_and(|kind| kind.raw.starts_with(['u', 'h', 'r']))
}

/// Format 2 has `"x y CURVE SMOOTH {data}"`, and later ones `(x,y,cs,{data})`.
pub(super) fn node_words<'a>(node: &Value<'a>) -> Vec<Atom<'a>> {
    match node {
        Value::Atom(atom) => atom.words(&[' ']).take(4).collect(),
        _ => node.items().iter().take(3).map_while(Value::atom).collect(),
    }
}

fn has_user_data(node: &Value) -> bool {
    match (node, node.items().get(3)) {
        (Value::Atom(atom), _) => atom.raw.contains('='),
        (_, data) => matches!(data, Some(Value::Dict(entries, _)) if !entries.is_empty()),
    }
}

fn node(value: &Value) -> Result<(ContourPoint, [Range<usize>; 2]), Fault> {
    let words = node_words(value);
    let [x, y, kind, rest @ ..] = words.as_slice() else {
        return Err(Fault::malformed("a node lacks its x, its y or its type"));
    };
    let is_marked = rest.first().is_some_and(|word| word.raw == "SMOOTH");
    let is_smooth = |flags: &[u8]| flags.contains(&b's') || flags.contains(&b't');
    // A node that travels along a curve between masters is tied to that curve's own points.
    let is_locked = kind.raw.contains('X')
        || value.items().get(3).is_some_and(|data| data.get("hoi").is_some());
    let (kind, smooth) = match kind.raw.as_bytes() {
        b"LINE" => (PointKind::Line, is_marked),
        b"CURVE" => (PointKind::Cubic, is_marked),
        b"QCURVE" => (PointKind::Quadratic, is_marked),
        b"OFFCURVE" | [b'o', ..] => (PointKind::OffCurve, false),
        [b'l' | b'm', flags @ ..] => (PointKind::Line, is_smooth(flags)),
        [b'c', flags @ ..] => (PointKind::Cubic, is_smooth(flags)),
        [b'q', flags @ ..] => (PointKind::Quadratic, is_smooth(flags)),
        [b'0'..=b'9' | b'-', ..] => {
            return Err(Fault::malformed(
                "a node has over two numbers; decimals take a point, not a comma",
            ));
        }
        _ => {
            return Err(Fault::unsupported(format!(
                "nodes of the type {:?} are not supported",
                kind.raw
            )));
        }
    };
    let at = Point::new(number(x.raw)?, number(y.raw)?);
    Ok((
        ContourPoint {
            smooth,
            is_locked,
            is_named: has_user_data(value),
            ..ContourPoint::new(at, kind)
        },
        [x.range(), y.range()],
    ))
}
