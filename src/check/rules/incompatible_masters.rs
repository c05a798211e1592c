use super::{Found, GlyphContext, Rule, RuleSet, Test};
use crate::check::comparison::{Comparison, Difference};
use crate::outline::{Chain, Contour, Listing, PointKind, extra_nodes};
use crate::words::count;

pub(super) const RULE: Rule = Rule {
    id: "incompatible-masters",
    set: RuleSet::Masters,
    finds_kinks: false,
    reason: "Two masters differ in their contours, points or components, so they cannot interpolate.",
    test: Test::Glyph(test),
    describe: |_, _| "the masters do not match".into(),
};

fn test(context: &GlyphContext) -> Vec<Found> {
    let found = |comparison: &Comparison, place: usize, difference: Difference| {
        let [own, model] =
            [comparison.drawing, comparison.model].map(|it| &context.glyph.drawings[it]);
        let contour = comparison.order.get(place).copied().unwrap_or(0);
        let (ordinal, subject, [ours, theirs]) = match difference {
            Difference::Components => {
                let names = [own, model].map(|it| Vec::from_iter(it.bases()).join(", "));
                let names = names.map(|names| if names.is_empty() { "none".into() } else { names });
                (0, "the components are", names)
            }
            Difference::ContourCount => {
                (0, "the glyph has", [own, model].map(|it| count(it.contours.len(), "contour")))
            }
            Difference::Points => in_points([&own.contours[contour], &model.contours[place]]),
            Difference::OpenCorners => {
                let corners = [&own.contours[contour], &model.contours[place]]
                    .map(|it| count(crate::guard::compiled::open_corners(it).len(), "open corner"));
                (0, "compilers erase", corners)
            }
            Difference::Order | Difference::Start(_) => return None,
        };
        let detail = format!(
            "{subject} {ours} in {}, and {theirs} in {}",
            own.master.name, model.master.name
        );
        Some(Found { ordinal, ..Found::between(context.glyph, comparison, contour, detail) })
    };
    let all = context.comparisons().iter().flat_map(|comparison| {
        comparison.differences.iter().filter_map(|&(place, it)| found(comparison, place, it))
    });
    all.collect()
}

/// The ordinal in the first of two contours at which they part, and what each has.
fn in_points(both @ [own, model]: [&Contour; 2]) -> (usize, &'static str, [String; 2]) {
    if own.is_closed() != model.is_closed() {
        let state = |it: &Contour| if it.is_closed() { "closed" } else { "open" }.into();
        return (0, "the contour is", both.map(state));
    }
    let [ours, theirs] = both.map(segments);
    // The ordinal of a stored node, which quadratics make larger.
    let ordinal = |node: usize| {
        let point = ours.get(node).map(|it| it.0);
        let segments = Chain::new(own).segments;
        segments.iter().find(|it| it.start.stored() == point).map_or(0, |it| it.ordinal)
    };
    if ours.len() != theirs.len() {
        let first = |nodes: Option<Vec<usize>>| nodes?.first().copied();
        let lacking = || first(extra_nodes(model, own)).map(|node| node.saturating_sub(1));
        let node = first(extra_nodes(own, model)).or_else(lacking).unwrap_or(0);
        return (
            ordinal(node),
            "the contour has",
            [&ours, &theirs].map(|it| count(it.len(), "node")),
        );
    }
    match ours.iter().zip(&theirs).position(|(a, b)| a.1 != b.1) {
        Some(node) => {
            (ordinal(node), "the next segment is", [&ours, &theirs].map(|it| name(it[node].1)))
        }
        None => (0, "the contour has", both.map(|it| count(it.points.len(), "point"))),
    }
}

/// Each stored node, with the kind of the segment that leaves it and the number of its handles.
fn segments(contour: &Contour) -> Vec<(usize, (PointKind, usize))> {
    let count = contour.points.len();
    let nodes = Listing::of(contour).order(count).filter(|&point| contour.points[point].is_node());
    let segment = |(node, next): (usize, usize)| {
        (node, (contour.points[next].kind, (next + count - node - 1) % count))
    };
    nodes.clone().zip(nodes.cycle().skip(1)).map(segment).collect()
}

fn name((kind, handles): (PointKind, usize)) -> String {
    match (kind, handles) {
        (PointKind::Cubic, 2) => "a curve".into(),
        (PointKind::Cubic, _) => format!("a curve with {}", count(handles, "handle")),
        (PointKind::Quadratic, _) => format!("a quadratic with {}", count(handles, "handle")),
        _ => "a line".into(),
    }
}
