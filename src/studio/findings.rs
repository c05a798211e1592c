//! A glyph's findings as the panel lists them, each with what would become of it.

use std::collections::{BTreeMap, HashSet};

use serde_json::{Value, json};

use super::state::{Answer, Studio};
use crate::check::RuleSet;
use crate::report::packed::{self, number};
use crate::{Change, Finding, Glyph, NodeId};

impl Studio {
    /// One entry for each faulty node, however many masters it is faulty in. The most visible come first.
    pub(super) fn findings_view(
        &self,
        index: usize,
        glyph: &Glyph,
        proposal: Option<&Change>,
        drawing: usize,
    ) -> Answer {
        let rules = &self.proposer.rules;
        let open = glyph.check(rules).findings.into_iter().filter(|_| self.held(index).is_none());
        let open = HashSet::<NodeId>::from_iter(open.map(|finding| finding.node()));
        let left = match proposal {
            _ if open.is_empty() => Vec::new(),
            Some(change) => self.proposer.left(glyph, change),
            None => self.proposer.left_unchanged(glyph),
        };
        let mut undecided = glyph.clone();
        undecided.set_exempt(self.document().bare_outlines(index)?.exempt().to_vec());
        let mut by_node: BTreeMap<NodeId, Vec<Finding>> = BTreeMap::new();
        let mut findings = undecided.check(rules).findings;
        findings.sort_by(|a, b| {
            let is_elsewhere = |finding: &Finding| finding.drawing != drawing;
            is_elsewhere(a).cmp(&is_elsewhere(b)).then(b.visibility.total_cmp(&a.visibility))
        });
        findings.into_iter().for_each(|own| by_node.entry(own.node()).or_default().push(own));
        let mut rows = Vec::from_iter(by_node.into_values());
        rows.sort_by(|a, b| b[0].visibility.total_cmp(&a[0].visibility));
        let nodes = glyph.nodes(drawing);
        let entry = |all: &Vec<Finding>| {
            let (finding, node) = (&all[0], all[0].node());
            let mut left = left.iter().filter(|left| left.0 == node).peekable();
            let state = match left.peek() {
                _ if !open.contains(&node) => "decided",
                Some(_) => "left",
                None => "fixable",
            };
            let mut seen = HashSet::new();
            let rules = all.iter().map(|own| own.rule().id).filter(|&id| seen.insert(id));
            let at =
                nodes.iter().find(|other| other.id == node).map_or(finding.at, |other| other.at);
            let is_elsewhere = finding.drawing != drawing && finding.towards().is_none();
            let unmatched = all.iter().find(|own| own.rule().set == RuleSet::Masters);
            let halfway =
                unmatched.and_then(|own| Some(glyph.halfway_contours(own.drawing, own.towards()?)));
            json!({
                "halfway": halfway.map(|contours| packed::contours(&contours)),
                "node": [node.contour, node.ordinal], "at": [number(at.x, 3), number(at.y, 3)], "rules": Vec::from_iter(rules),
                "message": finding.message(), "state": state, "reason": left.find_map(|left| left.1.as_ref()),
                "master": is_elsewhere.then(|| &glyph.drawings()[finding.drawing].master.name),
            })
        };
        Ok(rows.iter().map(entry).collect::<Value>())
    }
}
