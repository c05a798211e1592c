//! Drags, nudges and typed numbers: each is one edit, from the glyph as it stands.

use kurbo::Point;
use serde::Deserialize;
use serde_json::{Value, json};

use super::compare::{has_same_points, is_same_glyph};
use super::state::{Answer, Moves, Studio, Subject};
use super::views::{node_id, outline_view};
use crate::outline::symmetry;
use crate::{Change, Edit, Glyph, Grid, Impasse, NoSolution, Radius, Shortfall, Side};

const TOO_COARSE: &str = "The points here cannot come nearer to that.";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct EditRequest {
    glyph: usize,
    drawing: usize,
    node: [usize; 2],
    /// The nodes that move along with it.
    #[serde(default)]
    others: Vec<[usize; 2]>,
    #[serde(default, rename = "move")]
    offset: (f64, f64),
    #[serde(default)]
    turn: f64,
    /// In and out. JSON has no infinity, so a flat side has none.
    radius: Option<[Option<f64>; 2]>,
    /// Whether to make it continuous, at the radius that moves the outline least.
    #[serde(default)]
    auto: bool,
    /// Whether it is the outgoing handle that moves, if a handle does.
    handle: Option<bool>,
    /// Whether the neighbours keep their curvature, at the price that the edit may stop short.
    #[serde(default)]
    exact: bool,
    /// With `exact`: the short form.
    #[serde(default)]
    short: bool,
}

impl EditRequest {
    fn made(&self, glyph: &Glyph, edit: &Edit) -> Result<Change, NoSolution> {
        if self.others.is_empty() {
            return glyph.edit(self.drawing, node_id(self.node), edit);
        }
        let nodes = Vec::from_iter([self.node].iter().chain(&self.others).copied().map(node_id));
        glyph.move_nodes(self.drawing, &nodes, edit)
    }

    /// One line on why `edit` did not get all the way. Any advice in it has been tried.
    fn stop(
        &self,
        glyph: &Glyph,
        edit: &Edit,
        made: &Result<Change, NoSolution>,
    ) -> Option<String> {
        let Some(cause) = obstacle(made).map(cause_words) else {
            return self.is_far_off(glyph, edit, made.as_ref().ok()?).then(|| TOO_COARSE.into());
        };
        let ways = [
            (Edit { follows: true, is_short: false, ..*edit }, "Choose Follow to go on."),
            (Edit { is_short: true, ..*edit }, "Alt pins the outer handles, and goes on."),
        ];
        let works = |way: &Edit| way != edit && obstacle(&self.made(glyph, way)).is_none();
        Some(match ways.iter().find(|(way, _)| !edit.follows && works(way)) {
            Some((_, advice)) => format!("{cause}. {advice}"),
            None => format!("{cause}."),
        })
    }

    /// Whether `change` is visibly not what was asked, though nothing stopped it.
    fn is_far_off(&self, glyph: &Glyph, edit: &Edit, change: &Change) -> bool {
        let turn = || {
            let [was, now] = [glyph, change.glyph()].map(|glyph| {
                let node =
                    glyph.nodes(self.drawing).into_iter().find(|it| it.id == node_id(self.node))?;
                Some(
                    node.sides.into_iter().flatten().rfind(|side| side.handle.is_some())?.direction,
                )
            });
            Some((now?.atan2() - was?.atan2()).to_degrees())
        };
        let is_turn_off = |turn: f64| ((turn - edit.turn + 540.0) % 360.0 - 180.0).abs() > 1.0;
        let is_short = |it: &Shortfall| it.distance > 1.5;
        (edit.turn != 0.0 && turn().is_some_and(is_turn_off))
            || change.shortfall.as_ref().is_some_and(is_short)
    }

    /// What a move is of: the glyph, the master, the nodes and any handle.
    fn subject(&self) -> Subject {
        (self.glyph, self.drawing, [&[self.node], &self.others[..]].concat(), self.handle)
    }

    /// Where in `glyph` the point is that it moves.
    fn place_in(&self, glyph: &Glyph) -> Option<Point> {
        let nodes = glyph.nodes(self.drawing).into_iter().chain(glyph.open_ends(self.drawing));
        let node = nodes.into_iter().find(|node| node.id == node_id(self.node))?;
        let Some(is_out) = self.handle else { return Some(node.at) };
        let contour = &glyph.drawings[self.drawing].contours[node.id.contour];
        Some(contour.points[node.sides[usize::from(is_out)]?.handle?].at)
    }
}

fn obstacle(made: &Result<Change, NoSolution>) -> Option<&NoSolution> {
    match made {
        Ok(change) => change.shortfall.as_ref()?.cause.as_ref(),
        Err(cause) => Some(cause),
    }
}

/// The library's own words name the segments, which the page shows.
fn cause_words(cause: &NoSolution) -> String {
    let words = match cause.impasse {
        Impasse::NeedsCubics => "Quadratics share this handle between two nodes",
        Impasse::RetractedHandle => "A handle would have no length",
        Impasse::ShortHandle => "A handle would get too short",
        Impasse::Corner => "A corner cannot be continuous",
        Impasse::Line => "The straight side holds this node",
        Impasse::Controls(_) | Impasse::Neighbour | Impasse::Distant => {
            "The neighbours cannot keep their curvature"
        }
        Impasse::Grid => "The grid is too coarse for that",
        Impasse::Harm => "That would spoil a curve nearby",
        _ => {
            let words = cause.to_string();
            let mut letters = words.chars();
            return letters
                .next()
                .into_iter()
                .flat_map(char::to_uppercase)
                .chain(letters)
                .collect();
        }
    };
    words.into()
}

/// Whether a contour of the drawing was symmetric, and no longer is.
fn is_lopsided(old: &Glyph, new: &Glyph, drawing: usize) -> bool {
    let contours =
        old.drawings[drawing].contours.chunks(1).zip(new.drawings[drawing].contours.chunks(1));
    contours.filter(|(was, now)| was != now).any(|(was, now)| symmetry::is_lost(was, now))
}

fn broken_view(change: &Change) -> Value {
    change.broken_joins.iter().map(|node| json!([node.contour, node.ordinal])).collect()
}

impl Studio {
    /// Whether the drawing has quadratics that an edit will not raise. They have no short form.
    fn stays_quadratic(&self, glyph: &Glyph, drawing: usize) -> bool {
        let mut edited = glyph.clone();
        if !self.opened.smooth.keep_quadratic {
            edited.raise(Grid::None);
        }
        let drawing = edited.drawings().get(drawing);
        drawing.is_some_and(|drawing| drawing.contours.iter().any(|own| own.has_quadratics()))
    }

    /// What the Edit tool needs to know of a drawing, besides its outline.
    pub(super) fn editing_view(&self, glyph: &Glyph, drawing: usize) -> Value {
        let heights = glyph.drawings().get(drawing).map(|drawing| drawing.master.heights);
        // A binary that does not know a height gives 0.
        let [x_height, cap_height, ..] =
            heights.unwrap_or_default().map(|height| height.filter(|&height| height > 0.0));
        json!({
            "xHeight": x_height,
            "capHeight": cap_height,
            "isQuadratic": self.stays_quadratic(glyph, drawing),
        })
    }

    fn asked(&self, request: &EditRequest, glyph: &Glyph, grid: Grid) -> Edit {
        let given = request
            .radius
            .map(|radii| Radius::Given(radii.map(|radius| radius.unwrap_or(f64::INFINITY))));
        let follows = !request.exact || !request.others.is_empty();
        Edit {
            offset: request.offset.into(),
            turn: request.turn,
            radius: if request.auto { Radius::Auto } else { given.unwrap_or_default() },
            handle: request.handle.map(|is_out| if is_out { Side::Out } else { Side::In }),
            slides_node: !follows,
            follows,
            is_short: request.short && !follows && !self.stays_quadratic(glyph, request.drawing),
            is_nearest: true,
            grid,
            keep_quadratic: self.opened.smooth.keep_quadratic,
            ..Edit::default()
        }
    }

    /// The glyph, what `request` makes of it, and why it stopped short if it did.
    fn edited(&self, request: &EditRequest, grid: Grid) -> Answer<(Glyph, Change, Option<String>)> {
        let glyph = self.document().glyph(request.glyph)?;
        let edit = self.asked(request, &glyph, grid);
        let made = request.made(&glyph, &edit);
        let stop = request.stop(&glyph, &edit, &made);
        match made {
            Ok(change) => Ok((glyph, change, stop)),
            Err(_) => Err(stop.unwrap_or_default().into()),
        }
    }

    /// The outline under the pointer, off the grid so that it moves evenly.
    pub(super) fn drag(&self, request: &EditRequest) -> Answer {
        let (_, change, stop) = self.edited(request, Grid::None)?;
        let outline = outline_view(change.glyph(), request.drawing);
        Ok(json!({ "outline": outline, "stop": stop, "broken": broken_view(&change) }))
    }

    pub(super) fn edit(&mut self, request: &EditRequest) -> Answer {
        let (glyph, mut change, stop) = self.edited(request, self.opened.smooth.grid)?;
        let is_move = request.turn == 0.0 && request.radius.is_none() && !request.auto;
        let is_next =
            |it: &Moves| (&it.subject, it.revision) == (&request.subject(), self.revision);
        let earlier = self.moves.take().filter(|moves| is_move && is_next(moves));
        let start = earlier.map_or_else(|| glyph.clone(), |moves| moves.start);
        // The handles that gave way on the way there would not come back to the same whole units.
        let is_back = is_move && request.place_in(&start) == request.place_in(change.glyph());
        if is_back
            && !is_same_glyph(&start, &glyph)
            && start.drawings.iter().zip(&glyph.drawings).all(|(a, b)| has_same_points(a, b))
        {
            change = Change::between(&glyph, None, start.clone());
        }
        let kinks_between_masters = |glyph: &Glyph| {
            let findings = glyph.check(&self.opened.check).findings;
            findings.iter().filter(|own| own.towards().is_some() && own.rule().finds_kinks).count()
        };
        let mut answer = json!({
            "stop": stop,
            "broken": broken_view(&change),
            "isRaised": change.is_raised,
            "isLopsided": is_lopsided(&glyph, change.glyph(), request.drawing),
            "makesKink": kinks_between_masters(change.glyph()) > kinks_between_masters(&glyph),
        });
        let words = format!("Edited {}", self.document().glyph_name(request.glyph));
        answer["isChanged"] = (!change.moved.is_empty() && self.apply(words, vec![change])?).into();
        let (subject, revision) = (request.subject(), self.revision);
        self.moves = is_move.then_some(Moves { subject, start, revision });
        Ok(answer)
    }
}
