//! Edits as flags spell them, and as a file lists them.

use std::path::Path;

use clap::Args;
use kurbo::Point;
use serde::{Deserialize, Deserializer};

use super::choices;
use super::pick::Pick;
use super::selection::Pattern;
use super::settings_file::{self, choice, listed, read_as_flag};
use crate::choice::Choice;
use crate::{Document, Edit, Error, Radius, Side, font};

impl Choice for Side {
    const ALL: &[(&str, Self)] = &[("in", Self::In), ("out", Self::Out)];
}

/// An edit, with the place to make it.
pub(super) struct ListedEdit {
    pub glyph: String,
    pub master: Option<String>,
    pub pick: Pick,
    pub change: Edit,
}

impl ListedEdit {
    /// The glyph of that name, or with that code point.
    pub fn glyph_in(&self, font: &Document) -> Option<usize> {
        let pattern = Pattern::new(&self.glyph);
        font.glyph_index(&self.glyph)
            .or_else(|| pattern.is_code().then(|| pattern.among(font).next()).flatten())
    }
}

#[derive(Args, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[group(id = "edit")]
#[command(next_help_heading = "The edit")]
pub(super) struct EditFlags {
    /// The glyph, by name or as U+0061
    #[arg(long, value_name = "NAME")]
    #[serde(deserialize_with = "name")]
    glyph: Option<String>,
    /// The node nearest this place
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = choices::point)]
    #[serde(deserialize_with = "point")]
    node: Option<Point>,
    /// The node with this number, as check prints it
    #[arg(long, value_name = "CONTOUR:INDEX", value_parser = numbered)]
    #[serde(deserialize_with = "pick")]
    point: Option<Pick>,
    /// The master, in a family
    #[arg(long, value_name = "NAME")]
    #[serde(deserialize_with = "name")]
    master: Option<String>,
    /// Move the node, or with --handle that handle
    #[arg(long = "move", value_name = "DX,DY", allow_hyphen_values = true, value_parser = choices::point)]
    #[serde(rename = "move", deserialize_with = "point")]
    offset: Option<Point>,
    /// Turn the tangent, counter-clockwise
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true, value_parser = choices::number)]
    #[serde(deserialize_with = "number")]
    turn: Option<f64>,
    /// The radius on both sides or on each; `auto` makes the join continuous, and `inf` is flat
    #[arg(long, value_name = "R[,R_OUT]", allow_hyphen_values = true, value_parser = radius)]
    #[serde(deserialize_with = "radii")]
    radius: Option<Radius>,
    /// Move this handle instead of the node, and keep the join continuous
    #[arg(long, value_parser = choices::one_of::<Side>())]
    #[serde(deserialize_with = "choice")]
    handle: Option<Side>,
    /// With --handle: slide the node between its handles, and leave the other handle where it is
    #[arg(long)]
    slide: bool,
    /// Go exactly there, and let the handles nearby give way; says which joins could not hold
    #[arg(long)]
    follow: bool,
    /// Pin the outer handles; the neighbours' curvature then changes a little
    #[arg(long)]
    short: bool,
    /// Make the segment that starts at the node the closest thing to a circular arc
    #[arg(long)]
    arc: bool,
    /// Where it cannot be done exactly, settle for the nearest result and say how far off that is
    #[arg(long)]
    nearest: bool,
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
        } else if self.follow && (self.arc || self.short || self.slide || self.nearest) {
            return Err("--follow goes with none of --arc, --short, --slide and --nearest".into());
        } else if self.slide && self.handle.is_none() {
            return Err("--slide goes with --handle".into());
        } else if !(self.arc || reshapes || self.offset.is_some()) {
            return Err("say what to change: --move, --turn, --radius or --arc".into());
        }
        let change = Edit {
            offset: self.offset.unwrap_or_default().to_vec2(),
            turn: self.turn.unwrap_or_default(),
            radius: self.radius.unwrap_or_default(),
            handle: self.handle,
            is_short: self.short,
            is_arc: self.arc,
            slides_node: self.slide,
            is_nearest: self.nearest,
            follows: self.follow,
            ..Edit::default()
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

read_as_flag!(name, String, |text| Ok(text.into()));
read_as_flag!(point, Point, choices::point);
read_as_flag!(pick, Pick, numbered);
read_as_flag!(number, f64, choices::number);
read_as_flag!(radii, Radius, radius);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct EditsFile {
    #[serde(default, deserialize_with = "tables")]
    edit: Option<Vec<toml::Value>>,
}

fn tables<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec<toml::Value>>, D::Error> {
    listed(from, Ok).map(Some)
}

/// The `[[edit]]` tables of a TOML file, whose keys are the flags' names.
pub(super) fn read(path: &Path) -> Result<Vec<ListedEdit>, Error> {
    font::read_text(path, font::limits::SETTINGS_SIZE, |text| {
        let tables =
            settings_file::parse::<EditsFile>(text)?.edit.ok_or("it has no [[edit]] table")?;
        let edit = |(table, number): (_, usize)| {
            settings_file::table(table)
                .and_then(EditFlags::into_edit)
                .map_err(|cause| format!("edit {number}: {cause}"))
        };
        tables.into_iter().zip(1..).map(edit).collect::<Result<_, String>>()
    })
}
