//! `[[rough]]` entries written into a configuration, whose other text stays as it is.

use std::path::{Path, PathBuf};

use kurbo::Point;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, TableLike, Value, value};

use crate::error::{Error, Fault};
use crate::font::{self, paths};
use crate::outline::SAME_PLACE;
use crate::words::decimal;

/// A glyph, or one join of it, that is kept as drawn.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub glyph: String,
    pub at: Option<Point>,
    /// The absolute path of the font that it is for, if not all.
    pub font: Option<PathBuf>,
}

/// An entry as it is and as it is to be. With no old one it is added, and with no new one removed.
pub(super) type Revision = (Option<Entry>, Option<Entry>);

fn spelt(at: Point) -> Value {
    let number = |number: f64| match decimal(number, 3) {
        whole if whole.fract() == 0.0 => Value::from(whole as i64),
        fraction => fraction.into(),
    };
    Array::from_iter([number(at.x), number(at.y)]).into()
}

/// A place as `[1, 2]` or `"1,2"` spells it.
fn place_of(item: &Item) -> Option<Point> {
    let text = match item.as_array() {
        Some(numbers) => {
            let bare = |number: &Value| number.clone().decorated("", "").to_string();
            Vec::from_iter(numbers.iter().map(bare)).join(",")
        }
        None => item.as_str()?.into(),
    };
    let (x, y) = text.split_once(',')?;
    Some(Point::new(x.trim().parse().ok()?, y.trim().parse().ok()?))
}

fn is_same_place(a: Option<Point>, b: Option<Point>) -> bool {
    a.zip(b).map_or(a == b, |(a, b)| a.distance(b) <= SAME_PLACE)
}

impl Entry {
    /// The `glyph` key takes a pattern, and this one matches only `name`.
    pub fn pattern(name: &str) -> String {
        if name.contains(['*', '?', '[', '{']) { globset::escape(name) } else { name.into() }
    }

    pub(super) fn is_same(&self, other: &Self) -> bool {
        (&self.glyph, &self.font) == (&other.glyph, &other.font) && is_same_place(self.at, other.at)
    }

    fn table(&self, folder: &Path) -> Table {
        let mut table = Table::new();
        table.extend(self.font.as_ref().map(|font| ("font", value(paths::relative(font, folder)))));
        table.insert("glyph", value(Self::pattern(&self.glyph)));
        table.extend(self.at.map(|at| ("at", value(spelt(at)))));
        table
    }

    fn is_spelt_by(&self, table: &dyn TableLike, folder: &Path) -> bool {
        let text = |key: &str| table.get(key).and_then(Item::as_str);
        text("glyph") == Some(&Self::pattern(&self.glyph))
            && is_same_place(table.get("at").and_then(place_of), self.at)
            && text("font").map(|font| paths::absolute(&paths::in_settings(folder, font)))
                == self.font
    }
}

/// Makes the first of `pending` that is about `table`, and says whether the table stays.
fn revise(table: &mut dyn TableLike, pending: &mut Vec<&Revision>, folder: &Path) -> bool {
    let is_about = |(old, new): &&Revision| {
        old.as_ref().or(new.as_ref()).is_some_and(|entry| entry.is_spelt_by(table, folder))
    };
    let Some(position) = pending.iter().position(is_about) else { return true };
    let (old, new) = pending.remove(position);
    let moved = new.as_ref().and_then(|new| new.at).filter(|_| old.is_some());
    if let Some((stored, at)) = table.get_mut("at").and_then(Item::as_value_mut).zip(moved) {
        let comments = stored.decor().clone();
        *stored = spelt(at);
        *stored.decor_mut() = comments;
    }
    new.is_some()
}

/// The file at `path` with `revisions` made.
pub(super) fn revised(path: &Path, revisions: &[Revision]) -> Result<Vec<u8>, Error> {
    let text = if path.exists() {
        font::read_settings(path)?
    } else {
        font::Text::decode(b"version = 1\n".into()).map_err(|fault| fault.at(path))?
    };
    let mut document: DocumentMut =
        text.content.parse().map_err(|error| Fault::malformed(&error).because(error).at(path))?;
    let (folder, mut pending) = (paths::absolute(font::parent_of(path)), Vec::from_iter(revisions));
    let added = |pending: Vec<&Revision>| {
        Vec::from_iter(pending.iter().filter_map(|(_, new)| Some(new.as_ref()?.table(&folder))))
    };
    match document.entry("rough").or_insert(Item::ArrayOfTables(ArrayOfTables::new())) {
        Item::ArrayOfTables(tables) => {
            let stays = tables.iter_mut().map(|table| revise(table, &mut pending, &folder));
            let mut stays = Vec::from_iter(stays).into_iter();
            tables.retain(|_| stays.next() != Some(false));
            added(pending).into_iter().for_each(|table| tables.push(table));
        }
        Item::Value(Value::Array(items)) => {
            let stays = items.iter_mut().map(|item| {
                item.as_inline_table_mut().is_none_or(|table| revise(table, &mut pending, &folder))
            });
            let mut stays = Vec::from_iter(stays).into_iter();
            items.retain(|_| stays.next() != Some(false));
            added(pending).into_iter().for_each(|table| items.push(table.into_inline_table()));
        }
        _ => {
            return Err(
                Fault::refused("its `rough` is no list, so nothing can be added to it").at(path)
            );
        }
    }
    let new = document.to_string();
    Ok(text.encode(&if text.content.contains("\r\n") {
        new.replace("\r\n", "\n").replace('\n', "\r\n")
    } else {
        new
    }))
}
