//! Edits as flags spell them, and as a file lists them.

use std::path::Path;

use clap::Args;
use kurbo::Point;
use toml::Value;

use super::choices::{self, Choice};
use super::config::{check_keys, items, parse_toml, spelling};
use crate::edit::{Edit, Pick, Radius};
use crate::error::Error;
use crate::font;
use crate::job::edit::ListedEdit;

#[derive(Clone, Copy)]
pub(super) struct Side(usize);

impl Choice for Side {
    const ALL: &[(&str, Self)] = &[("in", Self(0)), ("out", Self(1))];
}

#[derive(Args, Clone, Default)]
#[group(id = "edit")]
#[command(next_help_heading = "The edit")]
pub(super) struct EditFlags {
    /// The glyph, by name or as U+0061
    #[arg(long, value_name = "NAME")]
    glyph: Option<String>,
    /// The node nearest this place
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = choices::point)]
    node: Option<Point>,
    /// The node with this number, as check prints it
    #[arg(long, value_name = "CONTOUR:INDEX", value_parser = numbered)]
    point: Option<Pick>,
    /// The master, in a family
    #[arg(long, value_name = "NAME")]
    master: Option<String>,
    /// Move the node, or with --handle that handle
    #[arg(long = "move", value_name = "DX,DY", allow_hyphen_values = true, value_parser = choices::point)]
    offset: Option<Point>,
    /// Turn the tangent, counter-clockwise
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = choices::number)]
    turn: Option<f64>,
    /// The radius on both sides or on each; `auto` makes the join continuous, and `inf` is flat
    #[arg(long, value_name = "R[,R_OUT]", allow_hyphen_values = true, value_parser = radius)]
    radius: Option<Radius>,
    /// Move this handle instead of the node, and keep the join continuous
    #[arg(long, value_parser = Side::parser())]
    handle: Option<Side>,
    /// Pin the outer handles; the neighbours' curvature then changes a little
    #[arg(long)]
    short: bool,
    /// Make the segment that starts at the node the closest thing to a circular arc
    #[arg(long)]
    arc: bool,
}

impl EditFlags {
    pub fn into_edit(self) -> Result<ListedEdit, String> {
        let reshapes = self.turn.is_some() || self.radius.is_some();
        let pick = match (self.node, self.point) {
            (Some(at), None) => Pick::Near(at),
            (None, Some(numbered)) => numbered,
            _ => return Err("name the node with either --node X,Y or --point CONTOUR:INDEX".into()),
        };
        if self.arc && (reshapes || self.offset.is_some() || self.handle.is_some() || self.short) {
            return Err("--arc decides both handles, so it combines with no other change".into());
        } else if self.handle.is_some() && (reshapes || self.offset.is_none()) {
            return Err(
                "--handle takes --move alone, which decides the direction and the radius".into()
            );
        } else if !(self.arc || reshapes || self.offset.is_some()) {
            return Err("say what to change: --move, --turn, --radius or --arc".into());
        }
        let change = Edit {
            offset: self.offset.unwrap_or_default().to_vec2(),
            turn: self.turn.unwrap_or_default(),
            radius: self.radius.unwrap_or_default(),
            handle: self.handle.map(|side| side.0),
            is_short: self.short,
            is_arc: self.arc,
        };
        Ok(ListedEdit {
            glyph: self.glyph.ok_or("name the glyph with --glyph")?,
            master: self.master,
            pick,
            change,
        })
    }
}

fn numbered(text: &str) -> Result<Pick, String> {
    let parse = || {
        text.split_once(':').and_then(|(contour, point)| {
            Some(Pick::Numbered(contour.parse().ok()?, point.parse().ok()?))
        })
    };
    parse().ok_or_else(|| format!("`{text}` is not a contour and a point, such as 0:3"))
}

fn radius(text: &str) -> Result<Radius, String> {
    let one = |text: &str| match choices::number(text) {
        _ if text.trim() == "inf" => Ok(f64::INFINITY),
        Ok(radius) if radius > 0.0 => Ok(radius),
        _ => Err(format!("`{text}` is not a positive radius, `inf` or `auto`")),
    };
    let (before, after) = text.split_once(',').unwrap_or((text, text));
    if text == "auto" { Ok(Radius::Auto) } else { Ok(Radius::Given([one(before)?, one(after)?])) }
}

/// The `[[edit]]` tables of a TOML file, whose keys are the flags' names.
pub(super) fn read(path: &Path) -> Result<Vec<ListedEdit>, Error> {
    font::read_text(path, font::limits::SETTINGS_SIZE, |text| {
        let table = parse_toml(text)?;
        check_keys(&table, &["edit"])?;
        let listed = items(table.get("edit").ok_or("it has no [[edit]] table")?).iter().zip(1..);
        listed
            .map(|(value, number)| edit(value).map_err(|cause| format!("edit {number}: {cause}")))
            .collect::<Result<_, String>>()
    })
}

fn edit(value: &Value) -> Result<ListedEdit, String> {
    let table = value.as_table().ok_or("it is not a table")?;
    check_keys(
        table,
        &["glyph", "node", "point", "master", "move", "turn", "radius", "handle", "short", "arc"],
    )?;
    let text = |key: &str| table.get(key).map(spelling);
    let switch = |key: &str| {
        table.get(key).map_or(Some(false), Value::as_bool).ok_or(format!("{key} is true or false"))
    };
    let flags = EditFlags {
        glyph: text("glyph"),
        node: text("node").as_deref().map(choices::point).transpose()?,
        point: text("point").as_deref().map(numbered).transpose()?,
        master: text("master"),
        offset: text("move").as_deref().map(choices::point).transpose()?,
        turn: text("turn").as_deref().map(choices::number).transpose()?,
        radius: text("radius").as_deref().map(radius).transpose()?,
        handle: text("handle").as_deref().map(Side::named).transpose()?,
        short: switch("short")?,
        arc: switch("arc")?,
    };
    flags.into_edit()
}
