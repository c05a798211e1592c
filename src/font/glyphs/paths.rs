//! The paths of one Glyphs layer, with the bytes that spell their nodes.

use std::ops::Range;

use kurbo::Point;

use super::scan::{Atom, Value};
use crate::error::Fault;
use crate::font::limits::check_contours;
use crate::font::source::Spans;
use crate::font::text::{Text, number};
use crate::outline::{Contour, PointKind, StoredPoint};

pub(super) fn read(layer: &Value, text: &Text) -> Result<(Vec<Contour>, Spans), Fault> {
    let (mut contours, mut spans) = (Vec::new(), Vec::new());
    let shapes = layer.list("shapes").iter().chain(layer.list("paths"));
    for path in shapes.filter(|shape| shape.get("nodes").is_some()) {
        let located = |value: &Value| {
            let start = value.items().first().and_then(Value::atom).map_or(0, |atom| atom.start);
            node(value).map_err(|fault| fault.within(format!("line {}", text.line_of(start))))
        };
        let (points, own) =
            path.list("nodes").iter().map(located).collect::<Result<(Vec<_>, Vec<_>), _>>()?;
        let mut contour = Contour::new(points);
        if path.number("closed").is_some_and(|closed| closed != 0.0) {
            contour.start = contour.points.len().saturating_sub(1);
        } else if let Some(first) = contour.points.first_mut() {
            first.kind = PointKind::Move;
        }
        contours.push(contour);
        spans.push(own);
    }
    check_contours(&contours)?;
    Ok((contours, spans))
}

/// Format 2 has `"x y CURVE SMOOTH {data}"`, and format 3 `(x,y,cs,{data})`.
fn node(value: &Value) -> Result<(StoredPoint, [Range<usize>; 2]), Fault> {
    let words: Vec<Atom> = match value {
        Value::Atom(whole) => {
            let mut start = whole.start;
            let words = whole.raw.split(' ').map(|raw| {
                let word = Atom { raw, start };
                start += raw.len() + 1;
                word
            });
            words.filter(|word| !word.raw.is_empty()).take(4).collect()
        }
        _ => value.items().iter().take(3).map_while(Value::atom).collect(),
    };
    let [x, y, kind, rest @ ..] = words.as_slice() else {
        return Err(Fault::malformed("a node lacks its x, its y or its type"));
    };
    let is_marked = rest.first().is_some_and(|word| word.raw == "SMOOTH");
    let (kind, smooth) = match kind.raw.as_bytes() {
        b"LINE" => (PointKind::Line, is_marked),
        b"CURVE" => (PointKind::Cubic, is_marked),
        b"QCURVE" => (PointKind::Quadratic, is_marked),
        b"OFFCURVE" | [b'o', ..] => (PointKind::OffCurve, false),
        [b'l', flags @ ..] => (PointKind::Line, flags.starts_with(b"s")),
        [b'c', flags @ ..] => (PointKind::Cubic, flags.starts_with(b"s")),
        [b'q', flags @ ..] => (PointKind::Quadratic, flags.starts_with(b"s")),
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
        StoredPoint { smooth, ..StoredPoint::new(at, kind) },
        [x, y].map(|word| word.start..word.start + word.raw.len()),
    ))
}
