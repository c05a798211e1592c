//! What the page is told of the font and of one glyph. `page/state.js` has the same shapes as types.

use std::collections::HashSet;

use kurbo::Point;
use serde_json::{Value, json};

use super::state::{Answer, Studio};
use crate::font::{Target, paths};
use crate::report::packed::{self, number};
use crate::report::proof::comb_scale;
use crate::report::words::{plain, share};
use crate::{Change, Finding, Glyph, Kinks, Node, NodeId, Rule};

/// How many of a glyph's twins are named.
const NAMED: usize = 6;

pub(super) fn place(at: Point) -> Value {
    json!([number(at.x, 3), number(at.y, 3)])
}

/// A node as the page names it.
pub(super) fn node_id([contour, ordinal]: [usize; 2]) -> NodeId {
    NodeId { contour, ordinal }
}

/// The drawing of the master of that name, or else the first.
pub(super) fn drawing_of(glyph: &Glyph, master: Option<&str>) -> usize {
    glyph
        .drawings()
        .iter()
        .position(|drawing| Some(drawing.master.name.as_str()) == master)
        .unwrap_or(0)
}

/// One drawing's contours and nodes.
pub(super) fn outline_view(glyph: &Glyph, drawing: usize) -> Value {
    let contours = glyph.drawings().get(drawing).map_or(&[][..], |drawing| &drawing.contours);
    let node = |node: Node| {
        let sides = node.sides.map(|side| side.map(|side| json!({
"handle": side.handle.map(|handle| place(contours[node.id.contour].points[handle].at)), "angle": side.direction.atan2(), "curvature": side.curvature,
})));
        json!({ "id": [node.id.contour, node.id.ordinal], "at": place(node.at), "kind": node.kind.id(), "isContinuous": node.is_continuous, "sides": sides })
    };
    json!({ "contours": packed::contours(contours), "nodes": glyph.nodes(drawing).into_iter().map(node).chain(super::editing::open_ends(contours)).collect::<Value>() })
}

impl Studio {
    pub(super) fn status(&self) -> Value {
        let tally = self.ranking.tally;
        json!({
        "revision": self.revision, "reloads": self.disk.reloads, "unsaved": self.unsaved(),
        "undo": self.done.last().map(|step| &step.words), "redo": self.undone.last().map(|step| &step.words),
        "conflicts": Vec::from_iter(self.disk.conflicts.keys()), "trouble": self.disk.trouble,
        "continuous": share(tally.continuous, tally.joins), "findings": self.ranking.findings,
        })
    }

    pub(super) fn font_view(&self) -> Value {
        let (document, name) = (self.document(), |path: &std::path::Path| {
            plain(&paths::absolute(path).file_name().unwrap_or_default().to_string_lossy())
        });
        let rules = Rule::ALL
            .iter()
            .filter(|rule| self.opened.check.runs(rule.id))
            .map(|rule| json!({ "id": rule.id, "reason": rule.reason }));
        json!({
        "name": name(document.path()), "output": if let Target::Copy(copy) = &self.disk.target { Some(name(&copy.path)) } else { None },
        "rules": rules.collect::<Value>(), "comb": comb_scale(), "canDraw": document.font.capabilities().has_new_contours,
        })
    }

    pub(super) fn glyph_view(
        &self,
        index: usize,
        master: Option<&str>,
        chosen: Option<NodeId>,
    ) -> Answer {
        let glyph = self.glyph(index)?;
        let drawing = drawing_of(&glyph, master);
        let of_glyph = self.proposal(&glyph, None);
        let of_node = chosen.map(|node| self.proposal(&glyph, Some(&[node])));
        let shown = of_node.as_ref().unwrap_or(&of_glyph);
        let original = self.document().original(index).ok().filter(|original| {
            original
                .drawings()
                .iter()
                .zip(glyph.drawings())
                .any(|(was, now)| was.contours != now.contours)
        });
        let twins = self.twins(index, &glyph);
        let masters = glyph.drawings().iter().map(
            |drawing| json!({ "name": drawing.master.name, "location": drawing.master.location }),
        );
        Ok(json!({
        "index": index, "name": self.document().glyph_name(index), "code": self.document().codepoints(index).first(),
        "em": glyph.units_per_em(), "drawing": drawing, "masters": masters.collect::<Value>(),
        "advance": glyph.drawings().get(drawing).map_or(0.0, |drawing| drawing.advance),
        "components": self.shape(index, master, &|other| self.document().glyph(other).ok().map(|read| if other == index { read.without_contours() } else { read })),
        "now": outline_view(&glyph, drawing),
        "editing": self.editing_view(&glyph, drawing),
        "proposed": (!shown.moved.is_empty()).then(|| outline_view(shown.glyph(), drawing)),
        "original": original.map(|original| outline_view(&original, drawing)),
        "moves": shown.moved.iter().filter(|moved| moved.drawing == drawing).map(|moved| json!([place(moved.from), place(moved.to)])).collect::<Value>(),
        "shift": number(shown.shift * glyph.units_per_em() / 1000.0, 1), "isRaised": shown.is_raised,
        "findings": self.findings_view(index, &glyph, &of_glyph, drawing)?,
        "twins": twins.len(), "twinNames": twins.iter().take(NAMED).map(|twin| self.document().glyph_name(twin.0)).collect::<Value>(),
        }))
    }

    /// One entry for each faulty node, however many masters it is faulty in. The most visible come first.
    fn findings_view(
        &self,
        index: usize,
        glyph: &Glyph,
        proposal: &Change,
        drawing: usize,
    ) -> Answer {
        let options = &self.opened.check;
        let faulty = |glyph: &Glyph| {
            HashSet::<NodeId>::from_iter(glyph.check(options).findings.iter().map(Finding::node))
        };
        let (open, remaining, nodes) =
            (faulty(glyph), faulty(proposal.glyph()), glyph.nodes(drawing));
        let mut undecided = glyph.clone();
        undecided.set_exempt(self.document().outlines(index)?.exempt().to_vec());
        let mut findings = undecided.check(options).findings;
        findings.sort_by(|a, b| {
            (a.node(), a.drawing != drawing)
                .cmp(&(b.node(), b.drawing != drawing))
                .then(b.visibility.total_cmp(&a.visibility))
        });
        findings.dedup_by_key(|finding| finding.node());
        findings.sort_by(|a, b| b.visibility.total_cmp(&a.visibility));
        let entry = |finding: &Finding| {
            let node = finding.node();
            let left = proposal
                .left
                .iter()
                .filter(|left| left.node() == node)
                .max_by_key(|left| left.why.obstacle.is_some());
            let unasked = (finding.needs_repair() && self.opened.smooth.kinks != Kinks::Fix)
                .then(|| "kinks are repaired only with --kinks fix".to_owned());
            let state = if !open.contains(&node) {
                "decided"
            } else if remaining.contains(&node) {
                "left"
            } else {
                "fixable"
            };
            json!({
            "node": [node.contour, node.ordinal], "at": place(nodes.iter().find(|other| other.id == node).map_or(finding.at, |other| other.at)),
            "rule": finding.rule().id, "message": finding.message(), "state": state, "reason": unasked.filter(|_| left.is_none_or(|left| left.why.obstacle.is_none())).or(left.map(ToString::to_string)),
            "master": (finding.drawing != drawing && finding.towards().is_none()).then(|| &glyph.drawings()[finding.drawing].master.name),
            })
        };
        Ok(findings.iter().map(entry).collect())
    }

    /// The glyph at `location`, as it is and as proposed.
    pub(super) fn instance_view(&self, index: usize, drawing: usize, location: &[f64]) -> Answer {
        let glyph = self.glyph(index)?;
        let view = |glyph: &Glyph| {
            let instance = glyph
                .instance(drawing, location)
                .ok_or("the glyph has no such place in its design space")?;
            Answer::Ok(
                json!({ "contours": packed::contours(&instance.contours), "kinks": instance.kinks.into_iter().map(place).collect::<Value>(), "advance": instance.advance }),
            )
        };
        Ok(json!({ "now": view(&glyph)?, "proposed": view(self.proposal(&glyph, None).glyph())? }))
    }
}

impl Glyph {
    fn without_contours(mut self) -> Self {
        self.drawings.iter_mut().for_each(|drawing| drawing.contours.clear());
        self
    }
}
