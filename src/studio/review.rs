//! Accepting and rejecting what smoothing proposes.

use std::collections::BTreeMap;

use kurbo::Point;
use rayon::prelude::*;
use serde::Deserialize;
use serde_json::json;

use super::exemptions::Exemption;
use super::ranking::contour_hash;
use super::state::{Answer, Step, Studio};
use super::views::node_id;
use crate::words::count;
use crate::{Change, Error, Glyph, NodeId};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Verdict {
    Accept,
    /// Until the studio is closed.
    Reject,
    /// Keep it as drawn, and record that in the configuration.
    Keep,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Scope {
    Join {
        glyph: usize,
        node: [usize; 2],
    },
    /// With its twins.
    Glyph(usize),
    /// Every glyph that has findings left.
    All,
}

/// Glyphs, each with the nodes concerned, if not all.
type Reach = BTreeMap<usize, Option<Vec<NodeId>>>;

impl Studio {
    /// The other glyphs that have one of this glyph's faulty contours, each with its own number for those.
    pub(super) fn twins(&self, index: usize, glyph: &Glyph) -> Vec<(usize, Vec<usize>)> {
        let faulty = glyph
            .check(&self.opened.check)
            .findings
            .into_iter()
            .filter_map(|finding| glyph.drawings()[0].contours.get(finding.contour));
        let mut wanted: Vec<u64> = faulty.map(contour_hash).collect();
        wanted.dedup();
        let others = self
            .ranking
            .glyphs
            .iter()
            .enumerate()
            .filter(|(other, standing)| *other != index && standing.findings() > 0);
        let shared = others.map(|(other, standing)| {
            (
                other,
                (0..standing.contours.len())
                    .filter(|&contour| wanted.contains(&standing.contours[contour]))
                    .collect::<Vec<_>>(),
            )
        });
        shared.filter(|(_, contours)| !contours.is_empty()).collect()
    }

    /// What smoothing makes of `nodes`, or of all.
    pub(super) fn proposal(&self, glyph: &Glyph, nodes: Option<&[NodeId]>) -> Change {
        let options = &self.opened.smooth;
        nodes.map_or_else(|| glyph.smooth(options), |nodes| glyph.smooth_joins(nodes, options))
    }

    fn reach(&self, scope: Scope) -> Result<Reach, Error> {
        Ok(match scope {
            Scope::Join { glyph, node } => [(glyph, Some(vec![node_id(node)]))].into(),
            Scope::All => (0..self.ranking.glyphs.len())
                .filter(|&index| self.ranking.glyphs[index].findings() > 0)
                .map(|index| (index, None))
                .collect(),
            Scope::Glyph(index) => {
                let mut reach = Reach::from([(index, None)]);
                // The user has not reviewed a twin's other contours, so they are left alone.
                for (twin, contours) in self.twins(index, &self.glyph(index)?) {
                    let nodes: Vec<NodeId> = self
                        .glyph(twin)?
                        .nodes(0)
                        .into_iter()
                        .map(|node| node.id)
                        .filter(|id| contours.contains(&id.contour))
                        .collect();
                    reach.insert(
                        twin,
                        (contours.len() < self.ranking.glyphs[twin].contours.len())
                            .then_some(nodes),
                    );
                }
                reach
            }
        })
    }

    pub(super) fn decide(&mut self, verdict: Verdict, scope: Scope) -> Answer {
        let reach = self.reach(scope)?;
        let subject = match scope {
            Scope::Join { glyph, .. } => format!("a join of {}", self.document().glyph_name(glyph)),
            Scope::Glyph(glyph) if reach.len() == 1 => self.document().glyph_name(glyph).to_owned(),
            Scope::Glyph(glyph) => format!(
                "{} and {}",
                self.document().glyph_name(glyph),
                count(reach.len() - 1, "twin")
            ),
            Scope::All => count(reach.len(), "glyph"),
        };
        let words = match verdict {
            Verdict::Accept => format!("Smoothed {subject}"),
            Verdict::Reject => format!("Rejected the fixes for {subject}"),
            Verdict::Keep => format!("Kept {subject} as drawn"),
        };
        if verdict == Verdict::Accept {
            self.accept(&reach, &words)
        } else {
            self.exempt(&reach, verdict, &words)
        }?;
        Ok(json!({ "words": words }))
    }

    fn accept(&mut self, reach: &Reach, words: &str) -> Answer<()> {
        let propose = |(&index, nodes): (&usize, &Option<Vec<NodeId>>)| {
            Ok(self.proposal(&self.glyph(index)?, nodes.as_deref()))
        };
        let mut changes: Vec<Change> =
            reach.par_iter().map(propose).collect::<Result<_, Error>>()?;
        let reason = changes
            .iter()
            .flat_map(|change| &change.left)
            .find(|left| left.why.obstacle.is_some())
            .map(|left| format!(": {left}"));
        changes.retain(|change| !change.moved.is_empty());
        if self.apply(words.into(), changes)? {
            Ok(())
        } else {
            Err(format!("smoothing has nothing to offer here{}", reason.unwrap_or_default()).into())
        }
    }

    fn exempt(&mut self, reach: &Reach, verdict: Verdict, words: &str) -> Answer<()> {
        let mut decisions = self.decisions.clone();
        for (&index, nodes) in reach {
            let (glyph, name) = (self.glyph(index)?, self.document().glyph_name(index).to_owned());
            let mut findings = glyph.check(&self.opened.check).findings;
            findings.retain(|finding| {
                nodes.as_ref().is_none_or(|nodes| nodes.contains(&finding.node()))
            });
            // A place in one master stands for its join in all that interpolate with that one.
            findings.sort_by_key(|finding| finding.node());
            findings.dedup_by(|a, b| a.node() == b.node() && !glyph.is_incompatible);
            let places = findings.iter().map(|finding| finding.at);
            let exemption = |at: Option<Point>| Exemption { glyph: name.clone(), at };
            match verdict {
                _ if findings.is_empty() => {}
                Verdict::Keep if nodes.is_none() => decisions.kept.push(exemption(None)),
                Verdict::Keep => decisions.kept.extend(places.map(Some).map(exemption)),
                _ => decisions.rejected.entry(name).or_default().extend(places),
            }
        }
        if decisions == self.decisions {
            return Err("nothing is left to decide here".into());
        }
        let decisions = Some(std::mem::replace(&mut self.decisions, decisions));
        self.record(Step {
            words: words.into(),
            glyphs: reach.keys().copied().collect(),
            decisions,
        });
        Ok(())
    }
}
