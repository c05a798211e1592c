//! A glif patched to hold contours whose points were added, removed, retyped or marked.
//!
//! A point that is kept keeps its element, with its name and identifier. New ones copy its style.

use std::ops::Range;

use roxmltree::Node;

use super::glif::{contour_elements, point_element, type_name};
use super::numbered::Numbered;
use crate::error::Fault;
use crate::font::source::{
    Layer, Listed, Slot, Splice, has_line_end, listed_from, relisted, removals, reordered, respell,
    sources_in, spliced_part,
};
use crate::font::xml;
use crate::outline::references::Places;
use crate::outline::{Contour, ContourPoint};

/// `contours` are those that the layer's own have become.
pub(in crate::font) fn reshaped_splices(
    layer: &Layer,
    contours: &[Contour],
    places: &Places,
) -> Result<Vec<Splice>, Fault> {
    let (document, text) = (xml::parse(&layer.file.text)?, &layer.file.text.content);
    let (mut splices, mut removed) = (Vec::new(), Vec::new());
    let mut sources = vec![Vec::new(); contours.len()];
    for (index, contour) in contour_elements(document.root_element()).enumerate() {
        let (old, new, spans) =
            (&layer.drawing.contours[index], &contours[index], &layer.spans[index]);
        if new.is_removed() {
            removed.push(contour.range());
            continue;
        }
        let elements: Vec<Node> = xml::children(contour, "point").collect();
        let slot = |&element: &Node| Slot { point: element.range(), commented: commented(element) };
        let slots: Vec<Slot> = elements.iter().map(slot).collect();
        let quote =
            |stored: usize| text[..spans[stored][0].start].chars().next_back().unwrap_or('"');
        // A glif starts drawing at its first node.
        let starts_there = new.points.iter().position(ContourPoint::is_node) == new.first_node();
        let points = listed_from(new, if starts_there { 0 } else { new.start });
        sources[index] = sources_in(&points);
        let spell = |point: usize, slot: usize| {
            let Listed { point: new, source } = &points[point];
            let Some(stored) = *source else {
                let is_spaced = text[elements[slot].range()].ends_with(" />");
                return point_element(new, quote(slot), if is_spaced { " />" } else { "/>" });
            };
            let old = &old.points[stored];
            let changes = respell(&spans[stored], old.at, new.at).chain(retyped(
                elements[stored],
                old,
                new,
                quote(stored),
            ));
            spliced_part(text, &slots[stored].commented, changes)
        };
        splices.extend(relisted(text, &slots, &points, spell)?);
    }
    splices.extend(removals(text, &removed));
    splices.extend(Numbered::read(document.root_element()).renumbered(
        &layer.drawing.contours,
        &sources,
        places,
    ));
    let ranges = Vec::from_iter(contour_elements(document.root_element()).map(|it| it.range()));
    Ok(reordered(text, &ranges, places, splices))
}

/// An element with the comments on the lines right above it, and those after it on its own line.
fn commented(element: Node) -> Range<usize> {
    fn space<'a>(node: Option<Node<'a, '_>>) -> Option<&'a str> {
        node.filter(Node::is_text)?.text().filter(|text| text.trim().is_empty())
    }
    let breaks_one_line = |node| space(node).is_some_and(|space| space.matches('\n').count() == 1);
    let (mut first, mut last) = (element, element);
    while let gap = first.prev_sibling()
        && breaks_one_line(gap)
        && let Some(above) = gap.and_then(|gap| gap.prev_sibling()).filter(Node::is_comment)
        && space(above.prev_sibling()).is_some_and(has_line_end)
    {
        first = above;
    }
    let after = element.next_siblings().skip(1);
    for next in after.filter(|&next| space(Some(next)).is_none_or(has_line_end)) {
        if !next.is_comment() {
            break;
        }
        last = next;
    }
    first.range().start..last.range().end
}

fn retyped(element: Node, old: &ContourPoint, new: &ContourPoint, quote: char) -> Vec<Splice> {
    let mut splices = Vec::new();
    let Some(kind) = element.attribute_node("type").filter(|_| new.is_node()) else {
        return splices;
    };
    if old.kind != new.kind {
        splices.push((kind.range_value(), type_name(new.kind).to_owned()));
    }
    if old.smooth != new.smooth {
        splices.push(match element.attribute_node("smooth") {
            Some(mark) if new.smooth => (mark.range_value(), "yes".to_owned()),
            Some(mark) => {
                let before = &element.document().input_text()[..mark.range().start];
                (before.trim_end().len()..mark.range().end, String::new())
            }
            None => (kind.range().end..kind.range().end, format!(" smooth={quote}yes{quote}")),
        });
    }
    splices
}
