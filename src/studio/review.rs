//! Accepting, rejecting and keeping.

use std::collections::BTreeMap;

use rayon::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::followed::Followed;
use super::list::Filter;
use super::proposer::{Extent, Proposer};
use super::ranking::contour_hash;
use super::state::{Answer, Step, Studio};
use super::treatment::Treatment;
use super::views::node_id;
use crate::words::count;
use crate::{Change, Contour, Error, Finding, Glyph};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Verdict {
    Accept,
    /// Until the studio is closed.
    Reject,
    /// Keep it as drawn, and record that in the configuration.
    Keep,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Scope {
    Join {
        glyph: usize,
        node: [usize; 2],
    },
    /// With the glyphs that share a contour or a piece.
    Glyph(usize),
    /// What the list shows. With a rule, only that rule's findings.
    Listed(Filter),
}

type Reach = BTreeMap<usize, Extent>;

impl Studio {
    /// The other glyphs that have a contour which is faulty or would change in this one, or a piece
    /// that would change. A decision reaches only those of their contours.
    pub(super) fn twins(&self, index: usize, glyph: &Glyph) -> Vec<(usize, Extent)> {
        let Some(first) = glyph.drawings().first().filter(|_| self.held(index).is_none()) else {
            return Vec::new();
        };
        let (findings, proposed) =
            (glyph.check(&self.proposer.rules).findings, self.proposed(index));
        let after = proposed.iter().flat_map(|proposed| &proposed.drawings()[0].contours);
        let is_concerned = |(number, (old, new)): &(usize, (&Contour, &Contour))| {
            old.points != new.points || findings.iter().any(|finding| finding.contour == *number)
        };
        let concerned = first.contours.iter().zip(after).enumerate().filter(is_concerned);
        let wanted = Vec::from_iter(concerned.map(|(_, (old, _))| contour_hash(old)));
        let mut with_pieces = BTreeMap::from_iter(self.proposer.agreement.sharing_with(index));
        let others = self.ranking.glyphs.iter().enumerate();
        let shared = others.filter(|(other, standing)| *other != index && standing.is_open()).map(
            |(other, standing)| {
                let with_piece = with_pieces.remove(&other).unwrap_or_default();
                let is_wanted = |contour: &usize| {
                    with_piece.contains(contour) || wanted.contains(&standing.contours[*contour])
                };
                (other, Vec::from_iter((0..standing.contours.len()).filter(is_wanted)))
            },
        );
        let extent = |(twin, contours): (usize, Vec<usize>)| {
            let is_whole = contours.len() == self.ranking.glyphs[twin].contours.len();
            (twin, if is_whole { Extent::Whole } else { Extent::Contours(contours) })
        };
        shared.filter(|(_, contours)| !contours.is_empty()).map(extent).collect()
    }

    fn reach(&self, scope: &Scope) -> Result<Reach, Error> {
        let mut reach = match scope {
            &Scope::Join { glyph, node } => [(glyph, Extent::Nodes(vec![node_id(node)]))].into(),
            &Scope::Glyph(index) => {
                let mut reach = Reach::from([(index, Extent::Whole)]);
                reach.extend(self.twins(index, &self.glyph(index)?));
                reach
            }
            Scope::Listed(filter) => {
                let extent = |index: usize| {
                    let Some(rule) = &filter.rule else { return Ok((index, Extent::Whole)) };
                    let findings = self.glyph(index)?.check(&self.proposer.rules).findings;
                    let of_rule = findings.iter().filter(|finding| finding.rule().id == rule);
                    Ok((index, Extent::Nodes(of_rule.map(Finding::node).collect())))
                };
                let mut listed = self.listed(filter);
                listed.retain(|&index| !self.ranking.glyphs[index].is_malformed);
                listed.into_par_iter().map(extent).collect::<Result<Reach, Error>>()?
            }
        };
        reach.retain(|&index, _| self.held(index).is_none());
        Ok(reach)
    }

    pub(super) fn decide(&mut self, verdict: Verdict, scope: &Scope) -> Answer {
        let reach = self.reach(scope)?;
        let mut step = if verdict == Verdict::Accept {
            self.accept(&reach)?
        } else {
            self.hold(&reach, verdict)?
        };
        let name = |index: usize| self.document().glyph_name(index);
        let subject = match *scope {
            Scope::Join { glyph, .. } => format!("a join of {}", name(glyph)),
            Scope::Glyph(glyph) => match step.glyphs.iter().filter(|&&own| own != glyph).count() {
                0 => name(glyph).to_owned(),
                twins => format!("{} and {}", name(glyph), count(twins, "other glyph")),
            },
            Scope::Listed(_) => count(step.glyphs.len(), "glyph"),
        };
        step.words = match (verdict, self.proposer.treatment) {
            (Verdict::Accept, Treatment::Tidied) => format!("Tidied {subject}"),
            (Verdict::Accept, Treatment::Faired) => format!("Faired {subject}"),
            (Verdict::Accept, _) => format!("Smoothed {subject}"),
            (Verdict::Reject, _) => format!("Rejected the changes to {subject}"),
            (Verdict::Keep, _) => format!("Kept {subject} as drawn"),
        };
        let answer = json!({ "words": step.words });
        self.record(step);
        Ok(answer)
    }

    fn accept(&mut self, reach: &Reach) -> Answer<Step> {
        let whole = reach.iter().filter(|(_, extent)| matches!(extent, Extent::Whole));
        let whole = Vec::from_iter(whole.map(|(&index, _)| index));
        let format = self.document().format_for(self.disk.forced_target(), &whole)?;
        let mut proposer = Proposer::new(self.proposer.treatment, &self.opened, format);
        proposer.agreement = self.proposer.agreement.clone();
        let propose = |(&index, extent)| Ok(proposer.change(&self.glyph(index)?, extent));
        let changes: Vec<Option<Change>> =
            reach.par_iter().map(propose).collect::<Result<_, Error>>()?;
        let assembled = Vec::from_iter(whole.into_iter().filter(|&own| self.awaits_assembly(own)));
        let mut step = self.changed(String::new(), changes.into_iter().flatten().collect())?;
        step.decisions = (!assembled.is_empty()).then(|| self.decisions.clone());
        for index in assembled {
            let name = self.document().glyph_name(index).to_owned();
            self.decisions.assembled.insert(name, proposer.treatment);
            step.glyphs.push(index);
        }
        if step.glyphs.is_empty() { Err("nothing is proposed here".into()) } else { Ok(step) }
    }

    fn hold(&mut self, reach: &Reach, verdict: Verdict) -> Answer<Step> {
        let (mut decisions, mut glyphs) = (self.decisions.clone(), Vec::new());
        let is_open =
            |index: usize| self.ranking.glyphs.get(index).is_some_and(|own| own.is_open());
        for (&index, extent) in reach.iter().filter(|(index, _)| is_open(**index)) {
            let joins = self.joins(&self.glyph(index)?, extent);
            glyphs.extend((!joins.is_empty()).then_some(index));
            let document = &self.opened.document;
            for join in joins {
                let keep = (verdict == Verdict::Keep).then(|| self.keeps.new_in(document));
                decisions.add(document.glyph_name(index), join, keep);
            }
        }
        if glyphs.is_empty() {
            return Err("nothing to decide here".into());
        }
        let decisions = Some(std::mem::replace(&mut self.decisions, decisions));
        Ok(Step { decisions, is_in_document: false, ..Step::in_document(String::new(), glyphs) })
    }

    /// The joins that hold `extent` as it is. `None` is the whole glyph.
    fn joins(&self, glyph: &Glyph, extent: &Extent) -> Vec<Option<Followed>> {
        let mut findings = glyph.check(&self.proposer.rules).findings;
        findings.retain(|finding| extent.has(finding.node()));
        let mut places =
            Vec::from_iter(findings.iter().map(|own| (own.node(), own.drawing, own.at)));
        match extent {
            Extent::Whole => return vec![None],
            // Fairing and tidying also move nodes that have no finding.
            Extent::Contours(_) if self.proposer.fairs() || places.is_empty() => {
                let nodes = glyph.nodes(0).into_iter().filter(|node| extent.has(node.id));
                places.extend(nodes.map(|node| (node.id, 0, node.at)));
            }
            _ => {}
        }
        // A place in one master stands for its join in all that interpolate with that one.
        places.sort_by_key(|&(node, drawing, _)| (node, drawing));
        places.dedup_by(|a, b| a.0 == b.0 && (a.1 == b.1 || !glyph.is_incompatible));
        let joins =
            places.into_iter().filter_map(|(_, drawing, at)| Followed::new(glyph, drawing, at));
        joins.map(Some).collect()
    }
}
