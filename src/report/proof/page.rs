//! The proof as one self-contained page. Its script draws each glyph as it scrolls into view.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::comb::comb_scale;
use super::sheet::stroke_words;
use crate::check::{Finding, RULES, RuleSet};
use crate::gather::{Card, CheckedGlyph, Proof};
use crate::outline::Glyph;
use crate::report::markup;
use crate::report::packed::{self, number};
use crate::report::words::plain;
use crate::words::decimal;

/// With more data than this, a page is slow to open and too large to send.
const MAX_DATA: usize = 14 << 20;

/// What a proof says about itself.
pub(crate) struct Heading {
    pub title: String,
    pub subtitle: String,
}

/// The page, and how many glyphs it has room for.
pub(super) fn render(proof: &Proof, heading: &Heading) -> (Vec<u8>, usize) {
    let mut cards: Vec<String> = proof.cards.par_iter().map(|of| card(of).to_string()).collect();
    let starts =
        cards.iter().scan(0, |size, card| Some(std::mem::replace(size, *size + card.len())));
    cards.truncate(starts.take_while(|&start| start < MAX_DATA).count());
    let facts = json!({
        "title": plain(&heading.title),
        "subtitle": plain(&heading.subtitle),
        "total": proof.glyphs,
        "joins": proof.tallies.map(|tally| tally.joins),
        "continuous": proof.tallies.map(|tally| tally.continuous),
        "findings": proof.findings,
        "rules": RULES.map(|rule| [rule.id, rule.reason]),
        "comb": comb_scale(),
    });
    // No `<` is left in the data, so no name can end its script element.
    let data =
        format!("{{\"facts\":{facts},\"glyphs\":[{}]}}", cards.join(",")).replace('<', "\\u003c");
    let page = format!(
        include_str!("page/page.html"),
        title = markup(&heading.title),
        style = concat!(include_str!("../web/drawing.css"), include_str!("page/page.css")),
        script = script(),
        data = data,
    );
    (page.into_bytes(), cards.len())
}

/// The modules as one, since a page that stands alone can import nothing.
fn script() -> String {
    let modules = [
        include_str!("../web/drawing.js"),
        include_str!("page/figure.js"),
        include_str!("page/page.js"),
    ];
    modules
        .iter()
        .flat_map(|module| module.split_inclusive('\n'))
        .filter(|line| !line.starts_with("import "))
        .collect()
}

fn card(card: &Card) -> Value {
    let masters = card.before.glyph.drawings.iter().enumerate().map(|(master, drawing)| {
        json!({
            "name": plain(&drawing.master.name),
            "parts": packed::contours(&Vec::from_iter(card.before.glyph.part_contours(master))),
            "before": state(&card.before, master),
            "after": card.after.as_ref().map(|after| state(after, master)),
            "shift": card.shift(master).map(|shift| decimal(shift, 1)),
            "stroke": card.stroke(master).map(|stroke| json!({
                "ends": stroke.ends.map(|end| [number(end.x, 1), number(end.y, 1)]),
                "words": stroke_words(&stroke),
            })),
        })
    });
    json!({
        "name": plain(&card.name),
        "code": card.codepoint,
        "em": card.before.glyph.em,
        "masters": masters.collect::<Value>(),
        "pairs": Vec::from_iter(card.before.glyph.pairs.iter().chain(&card.before.glyph.unmatched_pairs)),
        "halfway": halfway(card),
    })
}

/// The two masters that it is shown halfway between, if they do not match.
fn halfway(card: &Card) -> Option<[usize; 2]> {
    let mut findings = card.states().flat_map(|state| &state.checked.findings);
    let finding = findings.find(|finding| finding.rule().set == RuleSet::Masters)?;
    Some([finding.drawing, finding.towards()?])
}

fn state(state: &CheckedGlyph, master: usize) -> Value {
    let findings = state.checked.findings.iter().filter(|finding| finding.drawing == master);
    let mut contours = state.glyph.drawings[master].contours.clone();
    // A removed contour has no place to start at.
    contours.retain(|contour| !contour.points.is_empty());
    json!({
        "contours": packed::contours(&contours),
        "findings": findings.map(|of| finding(of, &state.glyph)).collect::<Value>(),
    })
}

/// Its rule, its place, the direction and the curvature of each side, and its message. Between
/// masters, then the other master and the node's place there.
fn finding(finding: &Finding, glyph: &Glyph) -> Value {
    let [before, after] = finding
        .meeting
        .arms()
        .map(|arm| [number(arm.tangent.atan2(), 4), number(arm.curvature(), 7)]);
    let mut packed = vec![
        finding.rule.into(),
        number(finding.at.x, 3),
        number(finding.at.y, 3),
        json!(before),
        json!(after),
        plain(&finding.message()).into(),
    ];
    if let Some(other) = finding.towards() {
        let node = glyph.nodes(other).into_iter().find(|node| node.id == finding.node());
        let at = node.map_or(finding.at, |node| node.at);
        packed.push(json!([other, number(at.x, 3), number(at.y, 3)]));
    }
    packed.into()
}
