//! A layer's components and anchors. They are only read, so a bad number costs no error.

use kurbo::{Affine, Point};

use super::scan::Value;
use crate::outline::{Anchor, Component};

pub(super) fn components(layer: &Value) -> Vec<Component> {
    let component = |shape: &Value| {
        let base = shape
            .text("ref")
            .or_else(|| shape.text("name").filter(|_| shape.get("nodes").is_none()))?;
        let transform = numbers(shape, "transform").map(Affine::new).unwrap_or_else(|| {
            let [x, y] = numbers(shape, "pos").unwrap_or_default();
            let [wide, high] = numbers(shape, "scale").unwrap_or([1.0; 2]);
            let [across, up] =
                numbers(shape, "slant").unwrap_or_default().map(|angle| angle.to_radians().tan());
            let angle = shape.number("angle").unwrap_or(0.0).to_radians();
            (Affine::scale_non_uniform(wide, high) * Affine::skew(across, up))
                .then_rotate(angle)
                .then_translate((x, y).into())
        });
        Some(Component::new(&base, transform))
    };
    layer.list("shapes").iter().chain(layer.list("components")).filter_map(component).collect()
}

pub(super) fn anchors(layer: &Value) -> Vec<Anchor> {
    let anchor = |anchor: &Value| {
        let [x, y] =
            numbers(anchor, "pos").or_else(|| numbers(anchor, "position")).unwrap_or_default();
        Anchor { name: anchor.text("name").unwrap_or_default().into(), at: Point::new(x, y) }
    };
    layer.list("anchors").iter().map(anchor).collect()
}

/// Format 2 has `"{1, 2}"`, and later ones `(1,2)`.
fn numbers<const N: usize>(owner: &Value, key: &str) -> Option<[f64; N]> {
    let atoms = owner.list(key).iter().filter_map(Value::atom);
    let words = atoms.flat_map(|atom| atom.raw.trim_matches(['{', '}']).split(','));
    let numbers =
        words.map(|word| word.trim().parse().ok().filter(|number: &f64| number.is_finite()));
    numbers.collect::<Option<Vec<f64>>>()?.try_into().ok()
}
