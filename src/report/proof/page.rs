//! The proof as one self-contained page. Its script draws each glyph as it scrolls into view.

use rayon::prelude::*;
use serde_json::{Value, json};

use super::{HALF_TOOTH_RADIUS, Heading, TOOTH_LIMIT, stroke_words};
use crate::audit::{Card, Proof, State};
use crate::check::{Finding, RULES};
use crate::outline::{Chain, Contour};
use crate::report::markup;
use crate::words::{decimal, plain};

/// With more data than this, a page is slow to open and too large to send.
const MAX_DATA: usize = 14 << 20;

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
        "toothLimit": TOOTH_LIMIT,
        "halfToothRadius": HALF_TOOTH_RADIUS,
    });
    // No `<` is left in the data, so no name can end its script element.
    let data =
        format!("{{\"facts\":{facts},\"glyphs\":[{}]}}", cards.join(",")).replace('<', "\\u003c");
    let page = format!(
        include_str!("page/page.html"),
        title = markup(&heading.title),
        style = include_str!("page/page.css"),
        script = concat!(include_str!("page/figure.js"), include_str!("page/page.js")),
        data = data,
    );
    (page.into_bytes(), cards.len())
}

fn card(card: &Card) -> Value {
    let masters = card.before.glyph.drawings.iter().enumerate().map(|(master, drawing)| {
        json!({
            "name": plain(&drawing.master.name),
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
        "pairs": card.before.glyph.pairs,
    })
}

fn state(state: &State, master: usize) -> Value {
    let findings = state.checked.findings.iter().filter(|finding| finding.drawing == master);
    json!({
        "contours": state.glyph.drawings[master].contours.iter().map(contour).collect::<Value>(),
        "findings": findings.map(finding).collect::<Value>(),
    })
}

/// Whole numbers are written without a point, which halves the page.
fn number(value: f64, places: i32) -> Value {
    let value = decimal(value, places);
    if value.fract() == 0.0 { (value as i64).into() } else { value.into() }
}

/// Whether it is closed, its start, then the points of each segment after its own start. A line of
/// no length has none, and is there so that masters line up.
fn contour(contour: &Contour) -> Value {
    let chain = Chain::new(contour);
    let mut segments = vec![Vec::new(); chain.ordinals];
    for segment in &chain.segments {
        let points = segment
            .off_curves()
            .iter()
            .map(|&handle| contour.points[handle].at)
            .chain([segment.end.at(&contour.points)]);
        segments[segment.ordinal] =
            points.flat_map(|at| [number(at.x, 3), number(at.y, 3)]).collect();
    }
    let start = chain
        .curves(&contour.points)
        .next()
        .map(|first| first.p0)
        .or(contour.points.first().map(|point| point.at))
        .unwrap_or_default();
    json!([u8::from(chain.closed), [number(start.x, 3), number(start.y, 3)], segments])
}

/// Its rule, its place, the direction and the curvature of each side, and its message.
fn finding(finding: &Finding) -> Value {
    let [before, after] = finding
        .meeting
        .arms()
        .map(|arm| [number(arm.tangent.atan2(), 4), number(arm.curvature(), 7)]);
    json!([
        finding.rule,
        number(finding.at.x, 3),
        number(finding.at.y, 3),
        before,
        after,
        plain(&finding.message())
    ])
}
