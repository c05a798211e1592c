//! Which layers of a Glyphs glyph count, and which of them interpolate.

use std::sync::Arc;

use super::header::Header;
use super::paths;
use super::scan::Value;
use crate::error::Fault;
use crate::font::axes::pairs_where;
use crate::font::limits::MASTERS;
use crate::font::source::{Document, Layer};
use crate::outline::{Drawing, Master};

/// A layer that takes part in interpolation.
struct Role {
    /// The master that it is, or belongs to.
    master: usize,
    is_master: bool,
    /// Where an intermediate layer lies.
    coordinates: Vec<f64>,
    /// Where an alternate layer applies. Empty for the glyph's main drawing.
    condition: String,
}

/// The layers that count, each with the number of its master, and their interpolating pairs.
pub(super) type Layers = (Vec<(usize, Layer)>, Vec<(usize, usize)>);

pub(super) fn read(
    glyph: &Value,
    header: &Header,
    document: &Arc<Document>,
) -> Result<Layers, Fault> {
    let counted: Vec<(&Value, Role)> = glyph
        .list("layers")
        .iter()
        .filter_map(|layer| Some((layer, role(layer, header)?)))
        .collect();
    MASTERS.check(counted.len())?;
    let mut layers = Vec::new();
    for (layer, role) in &counted {
        let master = master_of(layer, role, header);
        let (contours, spans) =
            paths::read(layer, &document.text).map_err(|fault| fault.within(&master.name))?;
        let drawing = Drawing::new(master, contours);
        layers.push((
            role.master,
            Layer { drawing, document: document.clone(), spans, has_hints: false },
        ));
    }
    // A master with no alternate of its own lends its main drawing to the alternates of the others.
    let stands_in = |main: &Role, alternate: &Role| {
        let is_its_own = |(_, other): &(_, Role)| {
            other.master == main.master && other.condition == alternate.condition
        };
        main.is_master && !counted.iter().any(is_its_own)
    };
    let pairs = pairs_where(counted.len(), |a, b| {
        let (a, b) = (&counted[a].1, &counted[b].1);
        a.condition == b.condition || stands_in(a, b) || stands_in(b, a)
    });
    Ok((layers, pairs))
}

/// `None` for backups, colour layers and layers of masters that are gone.
fn role(layer: &Value, header: &Header) -> Option<Role> {
    let find = |key: &str| {
        let id = layer.text(key)?;
        header.masters.iter().position(|master| master.0 == id)
    };
    if let Some(master) = find("layerId") {
        return Some(Role {
            master,
            is_master: true,
            coordinates: Vec::new(),
            condition: String::new(),
        });
    }
    let (coordinates, condition) = if header.is_format_2 {
        let name = layer.text("name").unwrap_or_default();
        let inside_braces = name
            .split_once('{')
            .and_then(|(_, rest)| rest.split_once('}'))
            .map_or("", |found| found.0);
        let coordinates: Result<Vec<f64>, _> =
            inside_braces.split(',').map(|value| value.trim().parse()).collect();
        let bracket = name.find(['[', ']']).and_then(|start| {
            let value: f64 = name[start + 1..].split_once(']')?.0.trim().parse().ok()?;
            Some(format!("{}{value}]", &name[start..=start]))
        });
        (coordinates.unwrap_or_default(), bracket.unwrap_or_default())
    } else {
        let list =
            |key| layer.get("attr").map(|attributes| attributes.list(key)).unwrap_or_default();
        let end =
            |rule: &Value, key| rule.number(key).map(|value| value.to_string()).unwrap_or_default();
        let rules = list("axisRules")
            .iter()
            .map(|rule| format!("[{}..{}]", end(rule, "min"), end(rule, "max")));
        (list("coordinates").iter().filter_map(Value::as_number).collect(), rules.collect())
    };
    let is_smart_pole = layer
        .get("partSelection")
        .or(layer.get("userData").and_then(|data| data.get("PartSelection")));
    let counts = !coordinates.is_empty() || !condition.is_empty() || is_smart_pole.is_some();
    let master = find("associatedMasterId").filter(|_| counts)?;
    Some(Role { master, is_master: false, coordinates, condition })
}

fn master_of(layer: &Value, role: &Role, header: &Header) -> Arc<Master> {
    let master = &header.masters[role.master].1;
    if role.is_master {
        return master.clone();
    }
    let mut location = master.location.clone();
    location
        .iter_mut()
        .zip(&role.coordinates)
        .filter(|(_, value)| value.is_finite())
        .for_each(|(axis, value)| axis.1 = *value);
    let values: Vec<String> = role.coordinates.iter().map(f64::to_string).collect();
    let place =
        if values.is_empty() { String::new() } else { format!("{{{}}}", values.join(", ")) };
    let label = Some(place + &role.condition).filter(|label| !label.is_empty());
    let label = label.unwrap_or_else(|| layer.text("name").unwrap_or_default().into());
    Arc::new(Master::inside(format!("{} {label}", master.name), location))
}
