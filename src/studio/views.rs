//! What the page is told of the font and of one glyph. `page/state.js` has the same shapes as types.

use std::path::Path;
use std::sync::Arc;

use kurbo::Point;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::proposer::Extent;
use super::state::{Answer, Studio};
use super::text::Place;
use super::treatment::Treatment;
use crate::font::{Target, paths};
use crate::outline::{Chain, extent_of};
use crate::report::packed::{self, number};
use crate::report::proof::comb_scale;
use crate::report::words::{plain, share};
use crate::{Change, Glyph, Moved, Node, NodeId, NodeSide, Rule};

/// How many of a glyph's twins are drawn.
const DRAWN: usize = 16;

pub(super) fn place(at: Point) -> Value {
    json!([number(at.x, 3), number(at.y, 3)])
}

pub(super) fn file_name(path: &Path) -> String {
    plain(&paths::absolute(path).file_name().unwrap_or_default().to_string_lossy())
}

/// A node as the page names it.
pub(super) fn node_id([contour, ordinal]: [usize; 2]) -> NodeId {
    NodeId { contour, ordinal }
}

/// One drawing's contours and nodes.
pub(super) fn outline_view(glyph: &Glyph, drawing: usize) -> Value {
    let contours = glyph.drawings().get(drawing).map_or(&[][..], |drawing| &drawing.contours);
    let node = |node: Node| {
        let points = &contours[node.id.contour].points;
        let side = |side: NodeSide| {
            let handle = side.handle.map(|handle| place(points[handle].at));
            json!({ "handle": handle, "angle": side.direction.atan2(), "curvature": side.curvature })
        };
        json!({
            "id": [node.id.contour, node.id.ordinal],
            "at": place(node.at),
            "kind": node.kind.id(),
            "isContinuous": node.is_continuous,
            "sides": node.sides.map(|it| it.map(side)),
        })
    };
    let nodes = glyph.nodes(drawing).into_iter().chain(glyph.open_ends(drawing));
    let parts = Vec::from_iter(glyph.part_contours(drawing));
    let bounds = extent_of(contours.iter().chain(&parts));
    json!({
        "contours": packed::contours(contours),
        "nodes": nodes.map(node).collect::<Value>(),
        "bounds": bounds.map(|it| [place(it.origin()), place(Point::new(it.x1, it.y1))]),
    })
}

impl Studio {
    pub(super) fn status(&self) -> Value {
        let tally = self.ranking.tally;
        json!({
        "revision": self.revision, "reloads": self.disk.reloads, "unsaved": self.unsaved(),
        "undo": self.done.last().map(|step| &step.words), "redo": self.undone.last().map(|step| &step.words),
        "conflicts": Vec::from_iter(self.disk.conflicts.keys()), "trouble": self.disk.trouble, "hasLostSteps": self.disk.has_lost_steps,
        "continuous": share(tally.continuous, tally.joins), "findings": self.ranking.findings, "open": self.ranking.open,
        "rejected": self.decisions.rejected().count(), "quitWarnings": self.quit_warnings,
        "treatment": self.proposer.treatment, "canUnsettle": self.done.last().is_some_and(|step| !step.settled.is_empty()),
        })
    }

    pub(super) fn font_view(&self) -> Value {
        let document = self.document();
        let rules = Rule::ALL
            .iter()
            .filter(|rule| self.proposer.rules.runs(rule.id))
            .map(|rule| json!({ "id": rule.id, "reason": rule.reason }));
        json!({
        "name": file_name(document.path()), "output": if let Target::Copy(copy) = &self.disk.target { Some(file_name(&copy.path)) } else { None },
        "rules": rules.collect::<Value>(), "comb": comb_scale(), "canDraw": document.font.capabilities().has_new_contours,
        "text": self.sample_text(), "command": self.proposer.command(), "whyNotTidied": self.why_not_tidied(),
        })
    }

    /// The command's refusal, without its advice or any folder.
    fn why_not_tidied(&self) -> Option<String> {
        let error = self.check_treatment(Treatment::Tidied).err()?;
        Some(match self.document().font.wider_family() {
            Some(family) => format!("{} names this as a master", file_name(&family.designspace)),
            None => error.cause().split(';').next()?.into(),
        })
    }

    pub(super) fn glyph_view(
        &self,
        index: usize,
        master: Option<&str>,
        chosen: Option<NodeId>,
    ) -> Answer {
        let glyph = self.glyph(index)?;
        let drawing = Place::of_master(master).drawing_in(&glyph);
        let of_glyph = self.proposal(index)?;
        let shown = self.proposal_for(index, chosen)?;
        let shown = shown.as_deref();
        let [added, removed] =
            shown.map(|shown| added_and_removed(&glyph, shown, drawing)).unwrap_or_default();
        let moved = shown.into_iter().flat_map(|shown| &shown.moved);
        let bases = glyph.drawings().get(drawing).into_iter().flat_map(|own| &own.components);
        let mut bases = Vec::from_iter(
            bases.filter_map(|part| Some((self.document().glyph_index(&part.base)?, &part.base))),
        );
        bases.dedup();
        let in_place = |original| Glyph { surroundings: glyph.surroundings.clone(), ..original };
        let original = self.document().original(index).ok().map(in_place).filter(|original| {
            original
                .drawings()
                .iter()
                .zip(glyph.drawings())
                .any(|(was, now)| was.contours != now.contours)
        });
        // A join is decided in this glyph alone.
        let twins = if chosen.is_some() { Vec::new() } else { self.twins(index, &glyph) };
        let drawn_twins = twins.par_iter().take(DRAWN).filter_map(|it| self.twin_view(it, master));
        let masters = glyph.drawings().iter().map(
            |drawing| json!({ "name": drawing.master.name, "location": drawing.master.location }),
        );
        Ok(json!({
        "index": index, "name": self.document().glyph_name(index), "code": self.document().codepoints(index).first(),
        "em": glyph.units_per_em(), "drawing": drawing, "masters": masters.collect::<Value>(),
        "advance": glyph.drawings().get(drawing).map_or(0.0, |drawing| drawing.advance),
        "components": self.components(index, &Place::of_master(master), &|other| self.document().glyph(other).ok()), "bases": bases,
        "now": outline_view(&glyph, drawing),
        "proposed": shown.map(|shown| outline_view(shown.glyph(), drawing)),
        "editing": self.editing_view(&glyph, drawing),
        "original": original.map(|original| outline_view(&original, drawing)),
        "added": added, "removed": removed, "moves": moved.filter(|moved| moved.drawing == drawing).map(|moved| json!([place(moved.from), place(moved.to)])).collect::<Value>(),
        "shift": number(shown.map_or(0.0, |shown| shown.shift) * glyph.units_per_em() / 1000.0, 1), "isRaised": shown.is_some_and(|shown| shown.is_raised),
        "held": self.held(index), "hasProposal": of_glyph.is_some(), "isAssembled": self.awaits_assembly(index), "fixed": shown.map_or(0, |shown| self.proposer.fixed(&glyph, shown).len()),
        "findings": self.findings_view(index, &glyph, of_glyph.as_deref(), drawing)?,
        "twins": twins.len(), "drawnTwins": drawn_twins.collect::<Vec<_>>(),
        "hasDecisions": self.decisions.has_any(self.document().glyph_name(index)),
        }))
    }

    /// What accepting would do: to the `chosen` join, or else to the glyph.
    fn proposal_for(&self, index: usize, chosen: Option<NodeId>) -> Answer<Option<Arc<Change>>> {
        let (of_glyph, glyph) = (self.proposal(index)?, self.glyph(index)?);
        let Some(node) = chosen.filter(|_| of_glyph.is_some()) else { return Ok(of_glyph) };
        Ok(self.proposer.change(&glyph, &Extent::Nodes(vec![node])).map(Arc::new))
    }

    /// What accepting a glyph would do to its twin.
    fn twin_view(&self, (index, extent): &(usize, Extent), master: Option<&str>) -> Option<Value> {
        let glyph = self.glyph(*index).ok()?;
        let drawing = Place::of_master(master).drawing_in(&glyph);
        let change = self.proposer.change(&glyph, extent);
        let [added, removed] =
            change.as_ref().map(|it| added_and_removed(&glyph, it, drawing)).unwrap_or_default();
        // A point that moves in any master is marked where this one has it.
        let here = |it: &Moved| {
            let contours = &change.as_ref()?.glyph().drawings()[drawing].contours;
            Some(place(contours.get(it.contour)?.points.get(it.point)?.at))
        };
        let moved = Value::from_iter(change.iter().flat_map(|it| &it.moved).filter_map(here));
        let [now, proposed] = [&glyph, change.as_ref().map_or(&glyph, Change::glyph)]
            .map(|it| packed::contours(&it.drawings()[drawing].contours));
        Some(json!({
            "index": index,
            "name": self.document().glyph_name(*index),
            "now": now,
            "proposed": proposed,
            "moved": moved,
            "added": added,
            "removed": removed,
            "shift": number(change.map_or(0.0, |it| it.shift) * glyph.units_per_em() / 1000.0, 1),
        }))
    }

    /// The glyph at `place`, as it is and as accepting would leave it.
    pub(super) fn instance_view(
        &self,
        index: usize,
        drawing: usize,
        at: &Place,
        chosen: Option<NodeId>,
    ) -> Answer {
        let glyph = self.glyph(index)?;
        let kept = Vec::from_iter(glyph.exempt_joins().into_iter().filter_map(|id| {
            let chain = Chain::new(&glyph.drawings()[id.drawing].contours[id.contour]);
            Some(NodeId { contour: id.contour, ordinal: chain.segments.get(id.join)?.ordinal })
        }));
        let is_open = |node: &NodeId| {
            !kept.contains(node) && !matches!(self.held(index), Some("kept" | "rejected"))
        };
        let view = |glyph: &Glyph| {
            let instance = at.instance(glyph, drawing).ok_or("this glyph has no such place")?;
            let kinks =
                instance.kinks.iter().zip(&instance.kinked_nodes).filter(|it| is_open(it.1));
            let (kinks, nodes): (Vec<_>, Vec<_>) =
                kinks.map(|(&at, node)| (place(at), [node.contour, node.ordinal])).unzip();
            Answer::Ok(json!({
                "contours": packed::contours(&instance.contours),
                "advance": instance.advance,
                "kinks": kinks,
                "kinkedNodes": nodes,
                "components": self.components(index, at, &|other| self.document().glyph(other).ok()),
            }))
        };
        let change = self.proposal_for(index, chosen)?;
        let (now, proposed) =
            (view(&glyph)?, view(change.as_deref().map_or(&glyph, Change::glyph))?);
        Ok(json!({ "now": now, "proposed": proposed }))
    }
}

/// Where `change` adds nodes to `drawing`, and where it removes any.
fn added_and_removed(glyph: &Glyph, change: &Change, drawing: usize) -> [Vec<Value>; 2] {
    let unmatched = |of: &Glyph, other: &dyn Fn(usize, usize) -> Option<usize>| {
        let contours = of.drawings().get(drawing).into_iter().flat_map(|own| &own.contours);
        let nodes = contours.enumerate().flat_map(|(contour, own)| {
            let points = own.points.iter().enumerate().filter(|(_, point)| point.is_node());
            points.filter(move |&(point, _)| other(contour, point).is_none())
        });
        Vec::from_iter(nodes.map(|(_, point)| point.at))
    };
    let mut added = unmatched(change.glyph(), &|contour, point| {
        change.point_in_old_contour(drawing, contour, point)
    });
    // Raising stores the nodes that quadratics only imply, which adds none to the drawing.
    if change.is_raised {
        added.clear();
    }
    let new_point =
        |old, point| change.point_in_new_contour(drawing, change.new_contour(drawing, old)?, point);
    [added, unmatched(glyph, &new_point)].map(|nodes| nodes.into_iter().map(place).collect())
}
