//! A glif patched to hold its quadratics as cubics.
//!
//! Every old `point` element is kept, with its name and identifier. New ones copy its style.

use roxmltree::Node;

use super::glif::{contour_elements, indentation, point_element, type_name};
use crate::error::Fault;
use crate::font::source::{Layer, Splice, respell, spliced};
use crate::font::xml;
use crate::outline::{ContourPoint, Drawing};

pub(in crate::font) fn raised_splices(
    layer: &Layer,
    raised: &Drawing,
) -> Result<Vec<Splice>, Fault> {
    let (document, text) = (xml::parse(&layer.file.text)?, &layer.file.text.content);
    let mut splices = Vec::new();
    for (index, contour) in contour_elements(document.root_element()).enumerate() {
        let elements: Vec<Node> = xml::children(contour, "point").collect();
        let (old, new) = (&layer.drawing.contours[index], &raised.contours[index]);
        let origin = |point: usize| new.origin(point);
        let numbers: Vec<usize> = (0..new.points.len()).collect();
        // The new points are grouped by the old point that they came from. The groups replace the
        // old elements in order, so a group may land in another point's place.
        for (slot, group) in elements.iter().zip(numbers.chunk_by(|&a, &b| origin(a) == origin(b)))
        {
            let stored = origin(group[0]);
            let (element, spans, old) =
                (elements[stored], &layer.spans[index][stored], &old.points[stored]);
            let heir = group.iter().find(|&&point| new.points[point].is_node() == old.is_node());
            let quote = text[..spans[0].start].chars().next_back().unwrap_or('"');
            let ending = if text[element.range()].ends_with(" />") { " />" } else { "/>" };
            let spell = |point: &usize| {
                let new = &new.points[*point];
                if Some(point) != heir {
                    return point_element(new, quote, ending);
                }
                let changes =
                    respell(spans, old.at, new.at).chain(retyped(element, old, new, quote));
                let start = element.range().start;
                let changes =
                    changes.map(|(range, new)| (range.start - start..range.end - start, new));
                spliced(&text[element.range()], changes.collect())
            };
            let spelt: Vec<String> = group.iter().map(spell).collect();
            splices.push((slot.range(), spelt.join(indentation(text, slot.range().start))));
        }
    }
    Ok(splices)
}

fn retyped(element: Node, old: &ContourPoint, new: &ContourPoint, quote: char) -> Vec<Splice> {
    let mut splices = Vec::new();
    let Some(kind) = element.attribute_node("type") else { return splices };
    if old.kind != new.kind {
        splices.push((kind.range_value(), type_name(new.kind).to_owned()));
    }
    if new.smooth && !old.smooth {
        splices.push(match element.attribute_node("smooth") {
            Some(smooth) => (smooth.range_value(), "yes".to_owned()),
            None => (kind.range().end..kind.range().end, format!(" smooth={quote}yes{quote}")),
        });
    }
    splices
}
