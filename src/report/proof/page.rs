//! The proof as one self-contained page. Its script draws each glyph as it scrolls into view.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::comb::comb_scale;
use super::sheet::stroke_words;
use crate::check::{Finding, RULES, RuleSet};
use crate::gather::{Card, Difference, Proof};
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
        "composites": Value::from_iter(proof.composites.iter().map(|(name, code, bases)| json!([plain(name), code, Vec::from_iter(bases.iter().map(|it| plain(it)))]))),
        "groups": proof.is_review.then_some(Difference::GROUPS),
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
        include_str!("page/changes.js"),
        include_str!("page/panes.js"),
        include_str!("page/page.js"),
    ];
    modules
        .iter()
        .flat_map(|module| module.split_inclusive('\n'))
        .filter(|line| !line.starts_with("import "))
        .collect()
}

fn card(card: &Card) -> Value {
    let newest = card.newest();
    let masters = newest.drawings.iter().enumerate().map(|(master, drawing)| {
        json!({
            "name": plain(&drawing.master.name),
            "before": state(card, 0, master),
            "after": state(card, 1, master),
            "remarks": card.remarks(master),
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
        "pairs": Vec::from_iter(newest.pairs.iter().chain(&newest.unmatched_pairs)),
        "group": card.review.as_ref().map(|review| review.difference.group()),
        "first": card.first_master(),
        "halfway": halfway(card),
    })
}

/// The two masters that it is shown halfway between, if they do not match.
fn halfway(card: &Card) -> Option<[usize; 2]> {
    let finding = card.findings_shown().find(|finding| finding.rule().set == RuleSet::Masters)?;
    Some([finding.drawing, finding.towards()?])
}

/// `when` is 0 for before and 1 for after. `None` if the glyph has no such master then.
fn state(card: &Card, when: usize, master: usize) -> Option<Value> {
    let state = card.states().nth(when).filter(|_| card.has_master(when, master))?;
    let findings = state.checked.findings.iter().enumerate();
    let findings = Vec::from_iter(findings.filter(|it| it.1.drawing == master));
    let news = findings.iter().enumerate().filter(|(_, it)| card.is_news(when, it.0));
    let mut contours = state.glyph.drawings[master].contours.clone();
    // A removed contour has no place to start at.
    contours.retain(|contour| !contour.points.is_empty());
    Some(json!({
        "contours": packed::contours(&contours),
        "parts": packed::contours(&state.parts[master]),
        "advance": number(state.glyph.drawings[master].advance, 1),
        "findings": findings.iter().map(|it| finding(it.1, &state.glyph)).collect::<Value>(),
        "ownNodes": Value::from_iter(card.own_nodes(when, master).iter().map(|at| json!([number(at.x, 1), number(at.y, 1)]))),
        "news": news.map(|(number, _)| number).collect::<Value>(),
    }))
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
