//! What `edit` did, or why it could not.

use kurbo::{PathSeg, Point};
use serde::Serialize;

use super::style::{BOLD, DIM, END};
use super::{JSON_VERSION, json_of, named, radius_json, titled};
use crate::geometry::end_curvatures;
use crate::report::words::plain;
use crate::words::{coordinates, count, decimal, radius};
use crate::{Change, Contour, Edit, Glyph, NoSolution, NodeId, Shortfall, Suggestion};

#[derive(Serialize)]
pub(crate) struct Edited {
    pub glyph: String,
    master: Option<String>,
    contour: usize,
    moved: Vec<MovedPoint>,
    /// In font units.
    shift: f64,
    nodes: Vec<NodeReport>,
    broken_joins: Vec<BrokenJoin>,
    pub warnings: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    off_by: Option<OffBy>,
}

#[derive(Serialize)]
struct MovedPoint {
    point: usize,
    from: [f64; 2],
    to: [f64; 2],
}

/// A join that gave way, as it now is.
#[derive(Serialize)]
struct BrokenJoin {
    point: usize,
    x: f64,
    y: f64,
    is_smooth: bool,
}

#[derive(Serialize)]
struct NodeReport {
    role: &'static str,
    before: NodeState,
    after: NodeState,
}

#[derive(Serialize)]
struct NodeState {
    x: f64,
    y: f64,
    radius_in: Option<f64>,
    radius_out: Option<f64>,
    /// `None` where there is no such side, or its handle is retracted.
    #[serde(skip)]
    curvatures: [Option<f64>; 2],
}

#[derive(Serialize)]
struct OffBy {
    distance: f64,
    turn: f64,
    radius: f64,
    cause: Option<String>,
    #[serde(skip)]
    words: String,
}

#[derive(Serialize)]
struct Unsolved<'a> {
    edit: usize,
    glyph: &'a str,
    cause: &'a str,
}

#[derive(Serialize)]
struct Report<'a> {
    version: u32,
    edits: &'a [Edited],
    no_solution: Option<Unsolved<'a>>,
    notes: &'a [String],
}

impl NodeState {
    /// The node at the start of `segment`, which may be one past the last.
    fn of(contour: &Contour, segment: usize) -> Self {
        let segments: Vec<PathSeg> = contour.to_path().segments().collect();
        let get = |index: usize| {
            segments.get(if contour.is_closed() { index % segments.len().max(1) } else { index })
        };
        let previous = segment
            .checked_sub(1)
            .or(contour.is_closed().then(|| segments.len().saturating_sub(1)));
        let sides = [previous.and_then(get), get(segment)];
        let curvatures = [0, 1].map(|side| match sides[side]? {
            PathSeg::Line(_) => Some(0.0),
            curve => end_curvatures(curve.to_cubic())[1 - side],
        });
        let Point { x, y } = sides[1]
            .map(|side| side.to_cubic().p0)
            .or(sides[0].map(|side| side.to_cubic().p3))
            .unwrap_or_default();
        let [radius_in, radius_out] = curvatures.map(|curvature| radius_json(curvature?));
        Self { x, y, radius_in, radius_out, curvatures }
    }
}

impl Edited {
    /// What `change` did to `old` at `node` of one drawing.
    pub fn of(name: &str, old: &Glyph, change: &Change, drawing: usize, node: NodeId) -> Self {
        let [was, now] =
            [old, change.glyph()].map(|glyph| &glyph.drawings()[drawing].contours[node.contour]);
        let earlier =
            old.nodes(drawing).into_iter().filter(|other| other.id.contour == node.contour);
        let (segment, all) = earlier.fold((0, 0_usize), |(segment, all), other| {
            (segment + usize::from(other.id < node), all + 1)
        });
        let previous = segment.checked_sub(1).or(was.is_closed().then(|| all.saturating_sub(1)));
        let next = (was.is_closed() || segment < all).then_some(segment + 1);
        let report = |(role, segment): (&'static str, Option<usize>)| {
            Some(NodeReport {
                role,
                before: NodeState::of(was, segment?),
                after: NodeState::of(now, segment?),
            })
        };
        // A charstring ends a contour by repeating its first node, which is no second point to the user.
        let is_repeat = |point: usize| {
            point > 0
                && point + 1 == now.points.len()
                && now.is_closed()
                && now.points[point].is_node()
                && now.points[0].is_node()
                && now.points[point].at.distance(now.points[0].at) <= 1e-3
        };
        let moved =
            change.moved.iter().filter(|moved| moved.drawing == drawing && !is_repeat(moved.point));
        Self {
            glyph: name.into(),
            master: named(&old.drawings()[drawing].master.name).map(Into::into),
            contour: node.contour,
            moved: moved
                .map(|moved| MovedPoint {
                    point: moved.point,
                    from: [moved.from.x, moved.from.y],
                    to: [moved.to.x, moved.to.y],
                })
                .collect(),
            shift: decimal(change.shift * old.units_per_em() / 1000.0, 3),
            nodes: [("previous", previous), ("node", Some(segment)), ("next", next)]
                .into_iter()
                .filter_map(report)
                .collect(),
            broken_joins: (change.glyph().nodes(drawing).iter())
                .filter(|node| change.broken_joins.contains(&node.id))
                .map(|node| BrokenJoin {
                    point: node.point,
                    x: node.at.x,
                    y: node.at.y,
                    is_smooth: node.kind.is_smooth(),
                })
                .collect(),
            warnings: change.warnings.clone(),
            off_by: change.shortfall.as_ref().map(|off: &Shortfall| OffBy {
                distance: decimal(off.distance, 3),
                turn: decimal(off.turn, 3),
                radius: decimal(off.radius, 3),
                cause: off.cause.as_ref().map(ToString::to_string),
                words: off.to_string(),
            }),
        }
    }
}

pub(crate) fn text(edited: &Edited) -> String {
    let title = plain(&titled(&edited.glyph, edited.master.as_deref().unwrap_or_default()));
    let (moved, shift) = (count(edited.moved.len(), "point"), decimal(edited.shift, 2));
    let mut text = format!("{BOLD}{title}{END}: {moved} moved, and the outline by {shift} units\n");
    for MovedPoint { point, from, to } in &edited.moved {
        let [from, to] = [from, to].map(|&[x, y]| coordinates(Point::new(x, y)));
        text += &format!("  {:<10}{from} → {to}\n", format!("{}:{point}", edited.contour));
    }
    text += &format!("  {DIM}{:<10}{:<26}{:<22}radius out{END}\n", "", "at", "radius in");
    for NodeReport { role, before, after } in &edited.nodes {
        let [radius_in, radius_out] = [0, 1].map(|side| {
            let [old, new] =
                [before, after].map(|state| state.curvatures[side].map_or("none".into(), radius));
            if old == new { new } else { format!("{old} → {new}") }
        });
        let [old, new] = [before, after].map(|state| coordinates(Point::new(state.x, state.y)));
        let at = if old == new { new } else { format!("{old} → {new}") };
        text += &format!("  {role:<10}{at:<25} {radius_in:<21} {radius_out}\n");
    }
    text.extend(
        edited.off_by.iter().map(|off| format!("  {DIM}{:<10}{END}{}\n", "nearest", off.words)),
    );
    text
}

pub(crate) fn json(edits: &[Edited], notes: &[String]) -> String {
    json_of(&Report { version: JSON_VERSION, edits, no_solution: None, notes }) + "\n"
}

/// For the edit `number`, counted from 1.
pub(crate) fn unsolved_json(number: usize, glyph: &str, cause: &str) -> String {
    let no_solution = Some(Unsolved { edit: number, glyph, cause });
    json_of(&Report { version: JSON_VERSION, edits: &[], no_solution, notes: &[] }) + "\n"
}

/// Why `edit` has no solution, and the flags that would work.
pub(crate) fn cause(failure: &NoSolution, edit: &Edit) -> String {
    let range = |[from, to]: [f64; 2]| match from == to {
        true => format!("of {from}"),
        false => format!("from {from} to {to}"),
    };
    let flags = |edit: &Edit| {
        let offset = (edit.offset.length() > 0.0)
            .then(|| format!("--move {}", coordinates(edit.offset.to_point())));
        let turn = (edit.turn != 0.0).then(|| format!("--turn {}", edit.turn));
        Vec::from_iter(offset.into_iter().chain(turn)).join(" ")
    };
    let advice = failure.suggestions.iter().map(|suggestion| match suggestion {
        Suggestion::Radius(both) => format!("a radius {}", range(*both)),
        Suggestion::Radii([before, after]) => {
            format!("a radius {} in or {} out", range(*before), range(*after))
        }
        Suggestion::Less(edit) | Suggestion::More(edit) => flags(edit),
        Suggestion::ShortForm => "--short".into(),
        Suggestion::Follow if edit.is_short => "--follow for --short".into(),
        Suggestion::Follow if edit.slides_node => "--follow for --slide".into(),
        Suggestion::Follow => "--follow".into(),
    });
    match Vec::from_iter(advice).join(", or ") {
        advice if advice.is_empty() => failure.to_string(),
        advice => format!("{failure}; try {advice}"),
    }
}
