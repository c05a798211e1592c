//! Keyword arguments as the library's options. They have the flags' names.

use std::str::FromStr;

use glyphfair::{CheckOptions, Edit, Radius, Side, SmoothOptions, StrokeLimit, TidyOptions};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::bad_option;

type Value<'py> = Bound<'py, PyAny>;
/// The cause alone. [`read`] adds the option's name.
type Parsed<T> = Result<T, String>;

fn read<T: Default>(
    given: &Bound<PyDict>,
    set: fn(&mut T, &str, &Value) -> Parsed<()>,
) -> PyResult<T> {
    let mut options = T::default();
    for (name, value) in given {
        let name = name.to_string();
        set(&mut options, &name, &value).map_err(|cause| bad_option(&name, cause))?;
    }
    Ok(options)
}

pub fn smoothing(given: &Bound<PyDict>) -> PyResult<SmoothOptions> {
    read(given, |options: &mut SmoothOptions, name, value| {
        match name {
            "method" => options.method = choice(value)?,
            "inflections" => options.inflections = choice(value)?,
            "lines" => options.lines = choice(value)?,
            "kinks" => options.kinks = choice(value)?,
            "fair" => options.fair = switch(value)?,
            _ => set_limit(options, name, value, "smoothing")?,
        }
        Ok(())
    })
}

pub fn tidying(given: &Bound<PyDict>) -> PyResult<TidyOptions> {
    let (mut options, ignored) =
        read(given, |(options, ignored): &mut (TidyOptions, Vec<String>), name, value| {
            match name {
                "select" => {
                    options.rules.select(names(value)?).map_err(|error| error.to_string())?
                }
                "ignore" => *ignored = names(value)?,
                _ => set_limit(&mut options.smooth, name, value, "tidying")?,
            }
            Ok(())
        })?;
    options.rules.ignore(ignored).map_err(|error| bad_option("ignore", error))?;
    (options.rules.tolerance, options.rules.grid) = (options.smooth.tolerance, options.smooth.grid);
    Ok(options)
}

/// The options that smoothing and tidying share. An error names the `work`.
fn set_limit(options: &mut SmoothOptions, name: &str, value: &Value, work: &str) -> Parsed<()> {
    match name {
        "tolerance" => options.tolerance = up_to(100.0, value)?,
        "max_shift" => options.max_shift = limit(1e9, value)?,
        "max_stroke_change" => {
            options.max_stroke_change =
                limit(100.0, value)?.map_or(StrokeLimit::None, StrokeLimit::Percent)
        }
        "grid" => options.grid = choice(value)?,
        "keep_quadratic" => options.keep_quadratic = switch(value)?,
        _ => return Err(format!("{work} has no such option")),
    }
    Ok(())
}

pub fn checking(given: &Bound<PyDict>) -> PyResult<CheckOptions> {
    let (mut options, ignored) =
        read(given, |(options, ignored): &mut (CheckOptions, Vec<String>), name, value| {
            match name {
                "tolerance" => options.tolerance = up_to(100.0, value)?,
                "min_visibility" => options.min_visibility = up_to(1e9, value)?,
                "grid" => options.grid = choice(value)?,
                "select" => options.select(names(value)?).map_err(|error| error.to_string())?,
                "ignore" => *ignored = names(value)?,
                _ => return Err("checking has no such option".into()),
            }
            Ok(())
        })?;
    options.ignore(ignored).map_err(|error| bad_option("ignore", error))?;
    Ok(options)
}

pub fn editing(given: &Bound<PyDict>) -> PyResult<Edit> {
    read(given, |edit: &mut Edit, name, value| {
        match name {
            "move" => {
                edit.offset = value
                    .extract()
                    .map(|[x, y]: [f64; 2]| (x, y).into())
                    .or(Err("give two numbers"))?
            }
            "turn" => edit.turn = value.extract().or(Err("give a number"))?,
            "radius" if value.to_string() == "auto" => edit.radius = Radius::Auto,
            "radius" => {
                let radii = value.extract().map(|both: f64| [both; 2]).or_else(|_| value.extract());
                edit.radius =
                    Radius::Given(radii.or(Err("give a number, two numbers or \"auto\""))?);
            }
            "handle" => {
                edit.handle = Some(match value.to_string().as_str() {
                    "in" => Side::In,
                    "out" => Side::Out,
                    _ => return Err("give \"in\" or \"out\"".into()),
                })
            }
            "slide" => edit.slides_node = switch(value)?,
            "short" => edit.is_short = switch(value)?,
            "arc" => edit.is_arc = switch(value)?,
            "follow" => edit.follows = switch(value)?,
            "nearest" => edit.is_nearest = switch(value)?,
            "grid" => edit.grid = choice(value)?,
            "keep_quadratic" => edit.keep_quadratic = switch(value)?,
            _ => return Err("an edit has no such option".into()),
        }
        Ok(())
    })
}

fn up_to(most: f64, value: &Value) -> Parsed<f64> {
    let number = value.extract().ok().filter(|number| (0.0..=most).contains(number));
    number.ok_or_else(|| format!("{value} is not a number from 0 to {most}"))
}

/// A lib key cannot hold `None`, so the flags' word for it does as well.
fn limit(most: f64, value: &Value) -> Parsed<Option<f64>> {
    if value.is_none() || value.to_string() == "none" {
        Ok(None)
    } else {
        up_to(most, value).map(Some)
    }
}

fn choice<T: FromStr<Err = glyphfair::Error>>(value: &Value) -> Parsed<T> {
    value.to_string().parse().map_err(|error: T::Err| error.to_string())
}

fn switch(value: &Value) -> Parsed<bool> {
    value.extract().or(Err("give True or False".into()))
}

fn names(value: &Value) -> Parsed<Vec<String>> {
    let listed = value.extract().map(|text: String| text.split(',').map(Into::into).collect());
    listed.or_else(|_| value.extract()).or(Err("give a name, or a list of names".into()))
}
