//! The splices that give a layer its changed contours.

use super::Layer;
use super::patch::{Splice, respell};
use crate::error::Fault;
use crate::outline::references::Places;
use crate::outline::{Contour, PointMap};
use crate::words;

/// A format's way to patch a layer whose contours have changed in more than their coordinates.
pub(in crate::font) type Reshape = fn(&Layer, &[Contour], &Places) -> Result<Vec<Splice>, Fault>;

impl Layer {
    /// The splices that turn this layer's contours into `new`, which has one for each. They are
    /// listed in `order`, unless that is empty.
    pub fn changed_to(
        &self,
        new: &[Contour],
        order: &[usize],
        reshape: Reshape,
    ) -> Result<Vec<Splice>, Fault> {
        let old = &self.drawing.contours;
        if old.len() != new.len() {
            let (old, new) = (old.len(), words::count(new.len(), "contour"));
            return Err(Fault::refused(format!("it has {new}, where the file has {old}")));
        }
        for (index, (old, new)) in old.iter().zip(new).enumerate() {
            check_map(old, new).map_err(|cause| {
                Fault::refused(format!("contour {index} cannot be written: {cause}"))
            })?;
        }
        let points = || self.drawing.points().zip(new.iter().flat_map(|contour| &contour.points));
        if !order.is_empty()
            || new.iter().any(|contour| contour.point_map.is_some())
            || points().any(|(old, new)| (old.kind, old.smooth) != (new.kind, new.smooth))
        {
            return reshape(
                self,
                new,
                &Places::of(order, |it| new.get(it).is_some_and(|it| !it.is_removed())),
            );
        }
        let spelt = self.spans.iter().flatten().zip(points());
        Ok(spelt.flat_map(|(spans, (old, new))| respell(spans, old.at, new.at)).collect())
    }
}

/// Says why `new` cannot be written over the stored contour `old`.
fn check_map(old: &Contour, new: &Contour) -> Result<(), String> {
    let map = new.point_map.as_ref();
    let mapped = map.map_or(old.points.len(), |map| map.0.len());
    if mapped != new.points.len() {
        return Err(format!("it has {} points where {mapped} are expected", new.points.len()));
    }
    let mut unused: Vec<_> = old.points.iter().map(Some).collect();
    for (index, point) in new.points.iter().enumerate() {
        let Some(source) = PointMap::source(map, index) else { continue };
        let stored = unused.get_mut(source).and_then(Option::take);
        if stored.is_none_or(|stored| stored.is_node() != point.is_node()) {
            return Err(format!("point {index} does not match the stored point {source}"));
        }
    }
    if let Some(lost) = unused.iter().position(|point| point.is_some_and(|point| point.is_named)) {
        return Err(format!("point {lost} is named or referred to, and would be lost"));
    }
    if new.divides_named_segment() {
        return Err("a node would be added in a segment that a hint refers to".into());
    }
    if !new.points.is_empty() && old.is_closed() && !new.is_closed() {
        return Err("it would be opened".into());
    }
    map.map_or(Ok(()), |_| new.validate())
}
