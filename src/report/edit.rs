//! What `edit` did.

use serde_json::{Value, json};

use super::style::{BOLD, DIM, END};
use super::{radius_json, titled};
use crate::edit::Edited;
use crate::words::{coordinates, count, decimal, plain, radius};

pub(crate) fn text(glyph: &str, edited: &Edited) -> String {
    let (title, moved) =
        (plain(&titled(glyph, &edited.master)), count(edited.moved.len(), "point"));
    let mut text = format!(
        "{BOLD}{title}{END}: {moved} moved, and the outline by {} units\n",
        decimal(edited.shift, 2)
    );
    for (point, old, new) in &edited.moved {
        text += &format!(
            "  {:<10}{} → {}\n",
            format!("{}:{point}", edited.contour),
            coordinates(*old),
            coordinates(*new)
        );
    }
    text += &format!("  {DIM}{:<10}{:<26}{:<22}radius out{END}\n", "", "at", "radius in");
    for node in &edited.nodes {
        let [before, after] = [0, 1].map(|side| {
            let [old, new] = node.curvatures.map(|state| state[side].map_or("none".into(), radius));
            format!("{old} → {new}")
        });
        let [old, new] = node.at.map(coordinates);
        let at = if old == new { new } else { format!("{old} → {new}") };
        text += &format!("  {:<10}{at:<25} {before:<21} {after}\n", node.role);
    }
    text
}

pub(crate) fn json(glyph: &str, edited: &Edited) -> Value {
    let moved = edited.moved.iter().map(
        |(point, old, new)| json!({ "point": point, "from": [old.x, old.y], "to": [new.x, new.y] }),
    );
    let nodes = edited.nodes.iter().map(|node| {
        let [before, after] = [0, 1].map(|state| {
            let [radius_in, radius_out] = node.curvatures[state].map(|curvature| radius_json(curvature?));
            json!({ "x": node.at[state].x, "y": node.at[state].y, "radius_in": radius_in, "radius_out": radius_out })
        });
        json!({ "role": node.role, "before": before, "after": after })
    });
    json!({
        "glyph": glyph,
        "master": Some(&edited.master).filter(|name| !name.is_empty()),
        "contour": edited.contour,
        "moved": moved.collect::<Value>(),
        "shift": decimal(edited.shift, 3),
        "nodes": nodes.collect::<Value>(),
        "warnings": edited.warnings,
    })
}
