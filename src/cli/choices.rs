//! Values that flags and the configuration spell the same way.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kurbo::Point;

use crate::check::{RULES, RuleSet};
use crate::outline::Grid;
use crate::smooth::{Inflections, Kinks, Lines, Method, StrokeLimit};

/// One of a few named values.
pub(super) trait Choice: Copy + Send + Sync + 'static {
    const ALL: &[(&str, Self)];

    fn named(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|choice| choice.0 == name).map(|choice| choice.1);
        found.ok_or_else(|| unknown("value", name, Self::ALL.iter().map(|choice| choice.0)))
    }

    fn parser() -> impl TypedValueParser<Value = Self> {
        PossibleValuesParser::new(Self::ALL.iter().map(|choice| choice.0))
            .try_map(|name| Self::named(&name))
    }
}

impl Choice for Grid {
    const ALL: &[(&str, Self)] =
        &[("auto", Self::Auto), ("whole", Self::Whole), ("none", Self::None)];
}

impl Choice for Method {
    const ALL: &[(&str, Self)] = &[
        ("auto", Self::Auto),
        ("nodes", Self::Nodes),
        ("handles", Self::Handles),
        ("least", Self::Least),
    ];
}

impl Choice for Inflections {
    const ALL: &[(&str, Self)] =
        &[("leave", Self::Leave), ("balance", Self::Balance), ("flatten", Self::Flatten)];
}

impl Choice for Kinks {
    const ALL: &[(&str, Self)] = &[("leave", Self::Leave), ("fix", Self::Fix)];
}

impl Choice for Lines {
    const ALL: &[(&str, Self)] = &[("leave", Self::Leave), ("ease", Self::Ease)];
}

/// The message for a `name` that is none of `known`, with the nearest one if it is near.
pub(super) fn unknown<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    let known: Vec<&str> = known.collect();
    let likeness = |other: &str| strsim::jaro_winkler(&name.to_lowercase(), &other.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if name.len() < 100 && likeness(nearest) > 0.8 => {
            format!("unknown {what} `{name}`; did you mean `{nearest}`?")
        }
        _ if (1..=30).contains(&known.len()) => {
            format!("unknown {what} `{name}`; use one of {}", known.join(", "))
        }
        _ => format!("unknown {what} `{name}`"),
    }
}

/// Some of [`RULES`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    pub has: [bool; RULES.len()],
    /// Whether they were named as `all`, which grows as rules are added.
    pub is_all: bool,
}

/// A rule's id, or the name of a set.
pub(super) fn rules(name: &str) -> Result<Rules, String> {
    let sets = [
        ("default", RuleSet::Default),
        ("recommended", RuleSet::Recommended),
        ("all", RuleSet::All),
    ];
    let name = name.trim();
    let set = sets.iter().find(|set| name.eq_ignore_ascii_case(set.0)).map(|set| set.1);
    let has = RULES.map(|rule| rule.id == name || set.is_some_and(|set| rule.set <= set));
    let known = RULES.iter().map(|rule| rule.id).chain(sets.map(|set| set.0));
    let rules = Rules { has, is_all: set == Some(RuleSet::All) };
    has.contains(&true).then_some(rules).ok_or_else(|| unknown("rule", name, known))
}

pub(super) fn visibility(text: &str) -> Result<f64, String> {
    let value = number(text).ok().filter(|value| *value >= 0.0);
    value.ok_or_else(|| {
        format!("`{text}` is not a visibility; 0.05 keeps what shows at display sizes")
    })
}

pub(super) fn number(text: &str) -> Result<f64, String> {
    let value = text.trim().replace('−', "-").parse().ok().filter(|value: &f64| value.abs() <= 1e9);
    value.ok_or_else(|| format!("`{text}` is not a number in range"))
}

pub(super) fn percentage(text: &str) -> Result<f64, String> {
    let value = number(text.trim_end_matches('%'))?;
    (0.0..=100.0)
        .contains(&value)
        .then_some(value)
        .ok_or_else(|| format!("{value} is not a percentage from 0 to 100"))
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ShiftLimit(pub Option<f64>);

pub(super) fn shift_limit(text: &str) -> Result<ShiftLimit, String> {
    match number(text) {
        _ if text == "none" => Ok(ShiftLimit(None)),
        Ok(limit @ 0.0..) => Ok(ShiftLimit(Some(limit))),
        _ => Err(format!("`{text}` is neither `none` nor a number of thousandths of an em")),
    }
}

pub(super) fn stroke_limit(text: &str) -> Result<StrokeLimit, String> {
    match percentage(text) {
        _ if text == "none" => Ok(StrokeLimit::None),
        Ok(percent) => Ok(StrokeLimit::Percent(percent)),
        Err(_) => Err(format!("`{text}` is neither `none` nor a percentage from 0 to 100")),
    }
}

/// `X,Y`.
pub(super) fn point(text: &str) -> Result<Point, String> {
    let (x, y) = text
        .split_once(',')
        .ok_or_else(|| format!("`{text}` is not two numbers with a comma between"))?;
    Ok(Point::new(number(x)?, number(y)?))
}

/// `AXIS=VALUE`.
pub(super) fn axis_value(text: &str) -> Result<(String, f64), String> {
    let (axis, value) =
        text.split_once('=').ok_or("give an axis and its value, such as wght=700")?;
    Ok((axis.trim().to_owned(), number(value)?))
}
