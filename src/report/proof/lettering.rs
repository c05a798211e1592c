//! Single-stroke letters for a PNG's captions, so that it looks the same with no font installed.

use kurbo::{Affine, BezPath, Point, Shape};

/// A line each: the character, then its strokes as an SVG path. y points up, the x-height is 7 and
/// capitals are 10.
const LETTERS: &str = include_str!("lettering.txt");
const EM: f64 = 14.0;
const GAP: f64 = 2.3;

/// `words` from `at` on the baseline. A character that has no letter here is spelt as its code.
pub(super) fn strokes(words: &str, at: Point, size: f64) -> BezPath {
    let letter =
        |c: char| BezPath::from_svg(LETTERS.lines().find_map(|line| line.strip_prefix(c))?).ok();
    let spelt = |c: char| {
        if c == ' ' || letter(c).is_some() {
            c.to_string()
        } else {
            format!("<U+{:04X}>", u32::from(c))
        }
    };
    let (mut path, mut pen) = (BezPath::new(), 0.0);
    for c in words.chars().take(200).map(spelt).collect::<String>().chars() {
        let strokes = letter(c).unwrap_or_default();
        path.extend(Affine::translate((pen, 0.0)) * &strokes);
        pen += strokes.bounding_box().x1.max(if c == ' ' { 2.0 } else { 0.4 }) + GAP;
    }
    Affine::translate(at.to_vec2()) * Affine::scale_non_uniform(size / EM, -size / EM) * path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_printable_ascii_character_has_strokes_within_the_em() {
        for c in '!'..='~' {
            let line = LETTERS
                .lines()
                .find_map(|line| line.strip_prefix(c))
                .unwrap_or_else(|| panic!("no {c}"));
            let extent = BezPath::from_svg(line).unwrap().bounding_box();
            assert!(extent.y0 >= -3.5 && extent.y1 <= 11.5 && extent.x1 <= 11.0, "{c}: {extent:?}");
        }
    }
}
