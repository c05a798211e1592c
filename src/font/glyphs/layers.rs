//! Which layers of a Glyphs glyph count, and which of them interpolate.

use std::sync::Arc;

use super::header::{Header, axis_name};
use super::role::Role;
use super::scan::Value;
use super::{composition, paths};
use crate::error::Fault;
use crate::font::limits::{AXES, MASTERS};
use crate::font::source::{Layer, SourceFile};
use crate::outline::references::{is_true_hint, keep_path_component};
use crate::outline::{Drawing, Master, Provenance, pairs_where};

/// The layers that count, each with the number of its master, their interpolating pairs, and their
/// possible ones.
pub(super) type Layers = (Vec<(usize, Layer)>, [Vec<(usize, usize)>; 2]);

pub(super) fn read(
    glyph: &Value,
    header: &Header,
    file: &Arc<SourceFile>,
) -> Result<Layers, Fault> {
    let smart_axes = glyph.list("axes");
    AXES.check(smart_axes.len())?;
    let role_of = |layer| Role::of(layer, header, !smart_axes.is_empty());
    let counted = glyph.list("layers").iter().filter_map(|layer| Some((layer, role_of(layer)?)));
    let (values, mut roles): (Vec<&Value>, Vec<Role>) = counted.unzip();
    MASTERS.check(roles.len())?;
    number_colours(&mut roles);
    let provenance = if is_matched_by_meaning(&roles) {
        Provenance::EquivalentAlternates
    } else {
        Provenance::Ordinary
    };
    let mut layers = Vec::new();
    for (layer, role) in values.into_iter().zip(&roles) {
        let master = on_smart_axes(master_of(layer, role, header), role, smart_axes, header);
        let mut paths = paths::read(layer, glyph.is_on("locked"), &file.text)
            .map_err(|fault| fault.within(&master.name))?;
        keep_path_component(&glyph.text("glyphname").unwrap_or_default(), &mut paths.contours);
        let is_colour = role.is_colour();
        let is_hint = |hint: &Value| is_true_hint(&hint.text("type").unwrap_or_default());
        let layer = Layer {
            drawing: Drawing {
                advance: layer.number("width").unwrap_or(0.0),
                components: composition::components(layer),
                anchors: composition::anchors(layer),
                is_colour,
                provenance,
                is_of_glyphs: true,
                ..Drawing::of(master, paths.contours)
            },
            file: file.clone(),
            start: layer.range(&file.text).start,
            spans: paths.spans,
            has_hints: layer.list("hints").iter().any(is_hint),
            has_unread_path: paths.has_unread,
        };
        layers.push((role.master, layer));
    }
    let pairs = pairs_where(roles.len(), |a, b| interpolate(&roles[a], &roles[b], &roles));
    // Compilers match colour layers by their order, whatever they paint.
    let possible_pairs = pairs_where(roles.len(), |a, b| {
        let [a, b] = [&roles[a], &roles[b]];
        a.colour.is_some()
            && b.colour.is_some()
            && a.master != b.master
            && !interpolate(a, b, &roles)
    });
    Ok((layers, [pairs, possible_pairs]))
}

/// The second layer of a colour in one master goes with the second of that colour in the others.
fn number_colours(roles: &mut [Role]) {
    for index in 0..roles.len() {
        let (earlier, [role, ..]) = roles.split_at_mut(index) else { continue };
        let Some((colour, number)) = &mut role.colour else { continue };
        let is_alike = |other: &&Role| {
            other.colour.as_ref().is_some_and(|other| other.0 == *colour)
                && (other.master, &other.coordinates, &other.condition)
                    == (role.master, &role.coordinates, &role.condition)
        };
        *number = earlier.iter().filter(is_alike).count();
    }
}

fn interpolate(a: &Role, b: &Role, all: &[Role]) -> bool {
    let paint_alike =
        |a: &Role, b: &Role| a.colour == b.colour || !(a.is_colour() || b.is_colour());
    // In a master that lacks an alternate, the main drawing interpolates with the others'
    // alternates.
    let stands_in = |main: &Role, alternate: &Role| {
        let is_its_own = |other: &Role| {
            other.master == main.master
                && other.condition == alternate.condition
                && paint_alike(other, main)
        };
        let is_main = main.is_master || main.is_colour() || !main.spelling.is_empty();
        is_main
            && main.condition.is_empty()
            && main.coordinates.is_empty()
            && !all.iter().any(is_its_own)
    };
    paint_alike(a, b) && (a.condition == b.condition || stands_in(a, b) || stands_in(b, a))
}

/// Whether the pairing depends on what rules mean: a master has a rule, or one rule has two
/// spellings.
fn is_matched_by_meaning(roles: &[Role]) -> bool {
    roles.iter().any(|role| {
        let is_spelt_otherwise =
            |other: &Role| other.condition == role.condition && other.spelling != role.spelling;
        (role.is_master && !role.condition.is_empty()) || roles.iter().any(is_spelt_otherwise)
    })
}

fn master_of(layer: &Value, role: &Role, header: &Header) -> Arc<Master> {
    let master = &header.masters[role.master].1;
    if role.is_master {
        return master.clone();
    }
    let mut location = master.location.clone();
    for (axis, value) in location.iter_mut().zip(&role.coordinates) {
        axis.1 = value.filter(|value| value.is_finite()).unwrap_or(axis.1);
    }
    let spell = |value: &Option<f64>| value.map_or("-".into(), |value| value.to_string());
    let values: Vec<String> = role.coordinates.iter().map(spell).collect();
    let place =
        if values.is_empty() { String::new() } else { format!("{{{}}}", values.join(", ")) };
    let colour = match &role.colour {
        Some((colour, 0)) => format!("{colour} "),
        Some((colour, number)) => format!("{colour} #{} ", number + 1),
        None => String::new(),
    };
    let label = match format!("{colour}{place}{}", role.spelling).trim_end() {
        "" => layer.text("name").unwrap_or_default().into_owned(),
        label => label.to_owned(),
    };
    let layer = Master::inside(format!("{} {label}", master.name), location);
    Arc::new(Master { heights: master.heights, ..layer })
}

/// `master`, with a smart glyph's own `axes` after those of the font.
fn on_smart_axes(master: Arc<Master>, role: &Role, axes: &[Value], header: &Header) -> Arc<Master> {
    if axes.is_empty() {
        return master;
    }
    let mut master = Arc::unwrap_or_clone(master);
    master.location.truncate(header.listed_axes);
    for (index, axis) in axes.iter().enumerate() {
        let mut name = axis_name(axis);
        if master.location.iter().any(|other| other.0 == name) {
            name = format!("{name} {}", master.location.len() + 1);
        }
        let stated = role.smart_coordinates.get(index).copied().flatten();
        let value = stated.or(axis.number("default")).filter(|value| value.is_finite());
        master.location.push((name, value.unwrap_or(0.0)));
    }
    Arc::new(master)
}
