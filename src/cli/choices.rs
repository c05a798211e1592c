//! Values that flags and the configuration spell the same way.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use kurbo::Point;

use crate::choice::Choice;
use crate::{CheckOptions, StrokeLimit};

/// The parser of a flag that takes one of a few named values.
pub(super) fn one_of<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::ALL.iter().map(|choice| choice.0)).try_map(|name| T::named(&name))
}

/// A rule's id, or the name of a set.
pub(super) fn rules(name: &str) -> Result<String, String> {
    CheckOptions::default()
        .select([name])
        .map(|()| name.to_owned())
        .map_err(|error| error.to_string())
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
