//! Recognises findings that are the same fault in copies of one shape.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::check::Finding;
use crate::geometry::whole_key;
use crate::outline::{Chain, Glyph};

/// A number that findings share if the two segments at their nodes are the same, however shifted,
/// mirrored, turned or reversed. Between masters, the segments must be so in every master.
/// `chains` are those of each drawing of `glyph`.
pub(super) fn fault_hash(finding: &Finding, glyph: &Glyph, chains: &[Vec<Chain>]) -> u64 {
    let ordinal = finding.node().ordinal;
    let shape = |drawing: usize| {
        let (chain, points) = (
            chains[drawing].get(finding.contour)?,
            &glyph.drawings[drawing].contours[finding.contour].points,
        );
        // The first segment of an open contour starts at no join.
        let join = chain.join_at(ordinal).or((chain.len() > 0).then_some(0))?;
        // The lengths in each control polygon, read away from the node, fix its shape.
        let mut sides =
            [chain.segments[chain.before(join)].reversed(), chain.segments[join]].map(|side| {
                let shape = side.shape(points);
                let [a, b, c, d] = [shape.p0, shape.p1, shape.p2, shape.p3];
                [(a, b), (b, c), (c, d), (a, c), (a, d)]
                    .map(|(p, q)| whole_key(p.distance_squared(q).sqrt() * 50.0))
            });
        sides.sort_unstable();
        let turn = whole_key(chain.meeting(join, points).slope().min(1e6) * 1e3);
        Some((sides, turn))
    };
    let mut hasher = DefaultHasher::new();
    finding.rule.hash(&mut hasher);
    // Few segments tell little of a whole glyph, so only the masters of one share a line.
    if finding.rule().is_of_whole_glyphs() {
        (finding.glyph, finding.contour, ordinal).hash(&mut hasher);
        return hasher.finish();
    }
    match finding.towards {
        None => (shape(finding.drawing), whole_key(finding.flaw.severity * 1e3)).hash(&mut hasher),
        Some(_) => {
            let mut shapes: Vec<_> = (0..chains.len()).map(shape).collect();
            shapes.sort_unstable();
            shapes.hash(&mut hasher);
        }
    }
    hasher.finish()
}
