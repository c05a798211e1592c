//! What a layer of a Glyphs glyph is for.

use super::header::Header;
use super::scan::Value;

/// The least and the greatest value of one axis at which an alternate applies.
type Rule = [Option<f64>; 2];

/// A layer that ships.
pub(super) struct Role {
    /// The master that it is, or belongs to.
    pub master: usize,
    pub is_master: bool,
    /// Where an intermediate layer lies. `None` leaves an axis as its master has it.
    pub coordinates: Vec<Option<f64>>,
    /// Where it lies on a smart glyph's own axes. `None` is an axis's default.
    pub smart_coordinates: Vec<Option<f64>>,
    /// An alternate's rules as they are spelt.
    pub spelling: String,
    /// What they mean: each axis that they narrow, with its range. Empty for the main drawing.
    pub condition: Vec<(usize, f64, f64)>,
    /// What it paints, and how many layers before it at the same place paint that too.
    pub colour: Option<(String, usize)>,
}

impl Role {
    /// `None` for backups, inactive layers, and layers of masters that are gone.
    /// `is_smart` for a glyph that has axes of its own.
    pub fn of(layer: &Value, header: &Header, is_smart: bool) -> Option<Self> {
        if layer.number("active") == Some(0.0) {
            return None;
        }
        let find = |key: &str| {
            let id = layer.text(key)?;
            header.masters.iter().position(|master| master.0 == id)
        };
        let as_master = find("layerId");
        let (mut role, rules) = match header.is_format_2 {
            true => Self::from_name(&layer.text("name").unwrap_or_default()),
            false => Self::from_attributes(layer.get("attr")),
        };
        let narrowed = |(axis, ([min, max], &(low, high))): (usize, (&Rule, &(f64, f64)))| {
            let range =
                (min.map_or(low, |min| min.max(low)), max.map_or(high, |max| max.min(high)));
            (range != (low, high)).then_some((axis, range.0, range.1))
        };
        role.condition =
            rules.iter().zip(&header.ranges).enumerate().filter_map(narrowed).collect();
        // An empty colour layer is not exported, and does not count among those of its colour.
        role.colour.take_if(|_| layer.list("shapes").is_empty() && layer.list("paths").is_empty());
        if is_smart {
            role.smart_coordinates.extend(role.coordinates.iter().skip(header.listed_axes));
        }
        if let Some(master) = as_master {
            return Some(Self { master, is_master: true, coordinates: Vec::new(), ..role });
        }
        let smart_pole = layer
            .get("partSelection")
            .or(layer.get("userData").and_then(|data| data.get("PartSelection")));
        let ships = !(role.coordinates.is_empty() && rules.is_empty())
            || role.colour.is_some()
            || smart_pole.is_some();
        Some(Self { master: find("associatedMasterId").filter(|_| ships)?, ..role })
    }

    fn new(coordinates: Vec<Option<f64>>, spelling: String, colour: Option<String>) -> Self {
        let colour = colour.map(|colour| (colour, 0));
        Self {
            master: 0,
            is_master: false,
            coordinates,
            smart_coordinates: Vec::new(),
            spelling,
            condition: Vec::new(),
            colour,
        }
    }

    /// Format 2 has `{100, 50}`, `[120]`, `]120]` and `Color 3` in a layer's name.
    fn from_name(name: &str) -> (Self, Vec<Rule>) {
        let braces = name.split_once('{').and_then(|(_, rest)| rest.split_once('}'));
        let coordinates: Option<Vec<_>> = braces.and_then(|(inside, _)| {
            inside.split(',').map(|value| value.trim().parse().ok().map(Some)).collect()
        });
        let bracket = name.find(['[', ']']).and_then(|start| {
            let value: f64 = name[start + 1..].split_once(']')?.0.trim().parse().ok()?;
            let rule = if name[start..].starts_with('[') {
                [Some(value), None]
            } else {
                [None, Some(value)]
            };
            Some((format!("{}{value}]", &name[start..=start]), vec![rule]))
        });
        let (spelling, rules) = bracket.unwrap_or_default();
        let label = name.split(['{', '[', ']']).next().unwrap_or_default().trim();
        let is_index = |index: &str| index == "*" || index.parse::<u16>().is_ok();
        let colour = label.strip_prefix("Color ").is_some_and(is_index).then(|| label.to_owned());
        (Self::new(coordinates.unwrap_or_default(), spelling, colour), rules)
    }

    fn from_attributes(attributes: Option<&Value>) -> (Self, Vec<Rule>) {
        let list = |key| attributes.map(|attributes| attributes.list(key)).unwrap_or_default();
        let rules: Vec<Rule> = list("axisRules")
            .iter()
            .map(|rule| ["min", "max"].map(|key| rule.number(key)))
            .collect();
        let end = |end: Option<f64>| end.map(|value| value.to_string()).unwrap_or_default();
        let spelling = rules.iter().map(|&[min, max]| format!("[{}..{}]", end(min), end(max)));
        let colour = attributes.and_then(|attributes| match attributes.text("colorPalette") {
            Some(index) => Some(format!("Color {index}")),
            None if attributes.is_on("color") => Some("Color".into()),
            None => attributes.is_on("svg").then(|| "SVG".into()),
        });
        let coordinates = list("coordinates").iter().map(Value::as_number).collect();
        (Self::new(coordinates, spelling.collect(), colour), rules)
    }

    /// Whether it is a layer of its own beside the drawing, that only paints.
    pub fn is_colour(&self) -> bool {
        self.colour.is_some() && !self.is_master
    }
}
