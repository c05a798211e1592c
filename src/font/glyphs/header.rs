//! What a Glyphs source says of the whole font.

use std::sync::Arc;

use super::scan::Value;
use crate::error::Fault;
use crate::font::limits::{AXES, MASTERS};
use crate::font::source::{DEFAULT_EM, units_per_em};
use crate::outline::{Heights, Master, Precision};

/// Format 2 keeps a master's place under these keys, with these defaults.
const AXIS_KEYS: [(&str, f64); 6] = [
    ("weightValue", 100.0),
    ("widthValue", 100.0),
    ("customValue", 0.0),
    ("customValue1", 0.0),
    ("customValue2", 0.0),
    ("customValue3", 0.0),
];

pub(super) struct Header {
    pub is_format_2: bool,
    pub em: f64,
    pub precision: Precision,
    /// Each with its id.
    pub masters: Vec<(String, Arc<Master>)>,
    /// The least and the greatest value that masters have on each axis.
    pub ranges: Vec<(f64, f64)>,
    /// How many axes the font lists. One that lists none is still given a weight axis.
    pub listed_axes: usize,
}

impl Header {
    pub fn read(top: &Value) -> Result<Self, Fault> {
        let version = top.number(".formatVersion").unwrap_or(2.0);
        if version > 4.0 {
            return Err(Fault::unsupported(format!("Glyphs format {version} is not supported")));
        }
        let listed = top.list("fontMaster");
        MASTERS.check(listed.len())?;
        if listed.is_empty() {
            return Err(Fault::malformed("it lists no masters"));
        }
        let axes = axis_names(top, listed);
        AXES.check(axes.len())?;
        let spelling = |value: &Value| value.atom().map(|atom| atom.raw.to_owned());
        let origin = parameter(top, "Variable Font Origin").and_then(spelling);
        let mut masters: Vec<(String, Arc<Master>)> = Vec::new();
        for master in listed.iter().filter(|master| master.number("active") != Some(0.0)) {
            let value =
                |axis: usize| match (master.list("axesValues").get(axis), AXIS_KEYS.get(axis)) {
                    (None, Some(&(key, default))) => master.number(key).unwrap_or(default),
                    (value, _) => value.and_then(Value::as_number).unwrap_or_default(),
                };
            let location =
                axes.iter().enumerate().map(|(axis, name)| (name.clone(), value(axis))).collect();
            let mut name = master_name(master);
            if masters.iter().any(|other| other.1.name == name) {
                name = format!("{name} {}", masters.len() + 1);
            }
            masters.push((
                master.text("id").unwrap_or_default().into(),
                Arc::new(Master {
                    heights: heights(top, master),
                    is_default: origin.is_some() && origin == master.get("id").and_then(spelling),
                    ..Master::inside(name, location)
                }),
            ));
        }
        let range = |axis: usize| {
            let values = masters.iter().map(|master| master.1.location[axis].1);
            values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
                (low.min(value), high.max(value))
            })
        };
        let setting = |key| top.get("settings").unwrap_or(top).number(key).unwrap_or(1.0);
        Ok(Self {
            ranges: (0..axes.len()).map(range).collect(),
            listed_axes: top.list("axes").len(),
            is_format_2: version < 3.0,
            em: top.text("unitsPerEm").map_or(Ok(DEFAULT_EM), |em| units_per_em(&em))?,
            precision: Precision::of_glyphs(setting("gridLength"), setting("gridSubDivision")),
            masters,
        })
    }
}

fn parameter<'a, 'b>(owner: &'a Value<'b>, name: &str) -> Option<&'a Value<'b>> {
    owner
        .list("customParameters")
        .iter()
        .find(|p| p.text("name").as_deref() == Some(name))?
        .get("value")
}

pub(super) fn axis_name(axis: &Value) -> String {
    let localised = || axis.list("names").first()?.text("value");
    let name = axis.text("name").or(axis.text("Name")).or_else(localised);
    name.or(axis.text("tag")).unwrap_or_default().into()
}

fn axis_names(top: &Value, masters: &[Value]) -> Vec<String> {
    let stated = top.get("axes").or(parameter(top, "Axes")).map(Value::items).unwrap_or_default();
    if !stated.is_empty() {
        return stated.iter().map(axis_name).collect();
    }
    let is_used =
        |axis: &usize| masters.iter().any(|master| master.get(AXIS_KEYS[*axis].0).is_some());
    ["Weight", "Width", "Custom"][..=(0..3).rfind(is_used).unwrap_or(0)]
        .iter()
        .map(|&name| name.into())
        .collect()
}

/// Format 2 has a key for each. Later ones list a master's values in the order of the font's metrics.
fn heights(top: &Value, master: &Value) -> Heights {
    let names = [
        ("xHeight", "x-height"),
        ("capHeight", "cap height"),
        ("ascender", "ascender"),
        ("descender", "descender"),
    ];
    names.map(|(key, kind)| {
        let is_it = |metric: &Value| metric.text("type").as_deref() == Some(kind);
        let listed =
            || master.list("metricValues").get(top.list("metrics").iter().position(is_it)?);
        master.number(key).or_else(|| listed()?.number("pos"))
    })
}

fn master_name(master: &Value) -> String {
    let parts: Vec<_> =
        ["width", "weight", "custom"].iter().filter_map(|key| master.text(key)).collect();
    match master.text("name") {
        Some(name) => name.into(),
        None if parts.is_empty() => "Regular".into(),
        None => parts.join(" "),
    }
}
