//! What glyphsLib keeps in a glif's lib by the numbers of shapes and points. fontmake builds corner
//! components from it.

use roxmltree::Node;

use crate::font::source::{SpeltNumber, Splice, respelt_numbers};
use crate::font::xml::{self, children};
use crate::outline::Contour;
use crate::outline::references::{HINT_ENDS, Numbering, Places, Sources, is_true_hint};

const HINTS: &str = "com.schriftgestaltung.hints";
/// A `P` for each contour and a `C` for each component, in the order in which hints count them.
const SHAPE_ORDER: &str = "com.schriftgestaltung.Glyphs.shapeOrder";
/// It is followed by a contour's number and a point's.
const NODE_USER_DATA: &str = "com.schriftgestaltung.Glyphs.nodeUserData.";

struct Reference {
    /// A hint's type. A node's user data has none, and counts only contours.
    kind: Option<String>,
    numbers: Vec<SpeltNumber>,
}

#[derive(Default)]
pub(super) struct Numbered<'a> {
    references: Vec<Reference>,
    /// Its letters, and where they start.
    shape_order: Option<(&'a str, usize)>,
    pub has_hints: bool,
}

impl<'a> Numbered<'a> {
    pub fn read(glyph: Node<'_, 'a>) -> Self {
        let mut numbered = Self::default();
        let dicts = children(glyph, "lib").flat_map(|lib| children(lib, "dict"));
        for key in dicts.flat_map(|dict| children(dict, "key")) {
            let Some(((name, start), value)) = spelling(key).zip(key.next_sibling_element()) else {
                continue;
            };
            if name == HINTS {
                children(value, "dict").for_each(|hint| numbered.read_hint(hint));
            } else if name == SHAPE_ORDER {
                numbered.shape_order = spelling(value);
            } else if let Some((contour, point)) =
                name.strip_prefix(NODE_USER_DATA).and_then(|numbers| numbers.split_once('.'))
            {
                let start = start + NODE_USER_DATA.len();
                let both = [(contour, start), (point, start + contour.len() + 1)];
                let numbers = both.into_iter().map(number).collect::<Option<_>>();
                numbered
                    .references
                    .extend(numbers.map(|numbers| Reference { kind: None, numbers }));
            }
        }
        numbered
    }

    fn read_hint(&mut self, hint: Node) {
        let kind = xml::entries(hint).find(|entry| entry.0 == "type");
        let kind = kind.map(|(_, value)| xml::text_of(value)).unwrap_or_default();
        self.has_hints |= is_true_hint(&kind);
        for (_, end) in xml::entries(hint).filter(|entry| HINT_ENDS.contains(&&*entry.0)) {
            let items = end.children().filter(Node::is_element);
            if let Some(numbers) = items.map(|item| number(spelling(item)?)).collect() {
                self.references.push(Reference { kind: Some(kind.clone()), numbers });
            }
        }
    }

    fn numbering(&self, reference: &Reference, contours: usize) -> Numbering {
        let order = self.shape_order.filter(|_| reference.kind.is_some());
        Numbering::of_ufo(order.map(|order| order.0), contours)
    }

    pub fn name_points(&self, contours: &mut [Contour]) {
        for reference @ Reference { kind, numbers } in &self.references {
            let numbers = Vec::from_iter(numbers.iter().map(|number| number.0));
            let numbering = self.numbering(reference, contours.len());
            numbering.refer(contours, kind.as_deref().unwrap_or_default(), &numbers);
        }
    }

    /// The splices that keep it all on the same points, when the contours `old` are listed as `new`.
    pub fn renumbered(&self, old: &[Contour], new: &[Sources], places: &Places) -> Vec<Splice> {
        let respelt = |reference: &Reference| {
            respelt_numbers(
                &reference.numbers,
                &self.numbering(reference, old.len()),
                old,
                new,
                places,
            )
        };
        let (letters, start) = self.shape_order.unwrap_or_default();
        let of_contours = letters.match_indices('P').zip(old.iter().zip(new));
        let removed =
            of_contours.filter(|(_, (old, new))| new.is_empty() && !old.points.is_empty());
        let removals = removed.map(|((at, _), _)| (start + at..start + at + 1, String::new()));
        self.references.iter().flat_map(respelt).chain(removals).collect()
    }

    /// The splices that put it all on the nearest points, when `new` contours replace the `old`.
    pub fn redrawn(&self, old: &[Contour], new: &[&Contour]) -> Vec<Splice> {
        // With the contours first, a shape's number is its contour's.
        let order = self.shape_order.map(|(letters, start)| {
            (start..start + letters.len(), "P".repeat(new.len()) + &letters.replace('P', ""))
        });
        let mut splices = Vec::from_iter(order);
        for reference in &self.references {
            let numbering = self.numbering(reference, old.len());
            for pair in reference.numbers.as_chunks::<2>().0 {
                let nearest = numbering.nearest([pair[0].0, pair[1].0], old, new);
                let both = pair.iter().zip(nearest.into_iter().flatten());
                splices.extend(both.map(|(was, now)| (was.1.clone(), now.to_string())));
            }
        }
        splices
    }

    /// The splice that lists `count` more contours. glyphsLib drops any that the order lacks.
    pub fn with_added(&self, count: usize) -> Option<Splice> {
        let end = self.shape_order.map(|(letters, start)| start + letters.len())?;
        Some((end..end, "P".repeat(count)))
    }
}

/// An element's text as the file has it, without the space around it, and where that starts.
fn spelling<'a>(element: Node<'_, 'a>) -> Option<(&'a str, usize)> {
    let range = element.children().find(Node::is_text)?.range();
    let text = element.document().input_text()[range.clone()].trim_start();
    Some((text.trim_end(), range.end - text.len()))
}

fn number((text, start): (&str, usize)) -> Option<SpeltNumber> {
    Some((text.parse().ok()?, start..start + text.len()))
}
