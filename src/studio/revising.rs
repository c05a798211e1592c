//! Changing a decision: taking back a keep or a rejection, and turning rejections into keeps.

use serde_json::json;

use super::decisions::{Decisions, Hold};
use super::state::{Answer, Step, Studio};
use crate::NodeId;
use crate::outline::SAME_PLACE;
use crate::words::count;

impl Studio {
    /// Puts one join of the glyph `index` up for review again, or all of it.
    pub(super) fn reopen(&mut self, index: usize, node: Option<NodeId>) -> Answer {
        let (glyph, name) = (self.glyph(index)?, self.document().glyph_name(index));
        let nodes = (0..glyph.drawings().len()).flat_map(|drawing| glyph.nodes(drawing));
        let mut places = Vec::from_iter(nodes.filter(|it| Some(it.id) == node).map(|it| it.at));
        // A lone point is no node, and only its finding says where it is.
        let findings = self.document().glyph(index)?.check(&self.proposer.rules).findings;
        places.extend(findings.iter().filter(|it| Some(it.node()) == node).map(|it| it.at));
        let is_meant = |hold: &mut Hold| {
            let at = hold.join.as_ref().map(|join| join.at());
            node.is_none()
                || at.is_some_and(|at| places.iter().any(|it| it.distance(at) <= SAME_PLACE))
        };
        let mut decisions = self.decisions.clone();
        let holds = decisions.holds.entry(name.to_owned()).or_default();
        if holds.extract_if(.., is_meant).count() == 0 {
            return Err("nothing was decided here".into());
        }
        let subject = if node.is_some() { format!("a join of {name}") } else { name.to_owned() };
        self.revise(decisions, vec![index], format!("Took back the decision about {subject}"))
    }

    pub(super) fn keep_rejections(&mut self) -> Answer {
        let (mut decisions, document) = (self.decisions.clone(), &self.opened.document);
        let glyphs = Vec::from_iter(decisions.rejected().filter_map(|it| document.glyph_index(it)));
        if glyphs.is_empty() {
            return Err("nothing is rejected".into());
        }
        for hold in decisions.holds.values_mut().flatten().filter(|hold| !hold.is_lost) {
            hold.keep.get_or_insert_with(|| self.keeps.new_in(document));
        }
        let words = format!("Kept as drawn what was rejected in {}", count(glyphs.len(), "glyph"));
        self.revise(decisions, glyphs, words)
    }

    /// Makes `decisions`, which differ in `glyphs`, one step to undo.
    fn revise(&mut self, decisions: Decisions, glyphs: Vec<usize>, words: String) -> Answer {
        let (answer, old) =
            (json!({ "words": words }), std::mem::replace(&mut self.decisions, decisions));
        self.record(Step {
            decisions: Some(old),
            is_in_document: false,
            ..Step::in_document(words, glyphs)
        });
        Ok(answer)
    }
}
