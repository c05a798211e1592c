//! `[[rough]]` entries written into a configuration, whose other text stays as it is.

use std::path::Path;

use kurbo::Point;
use toml_edit::{Array, ArrayOfTables, DocumentMut, Item, Table, TableLike, Value, value};

use crate::error::{Error, Fault};
use crate::font;
use crate::words::decimal;

/// A glyph, or one join of it, that is kept as drawn.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Exemption {
    pub glyph: String,
    pub at: Option<Point>,
}

impl Exemption {
    fn table(&self) -> Table {
        let number = |number: f64| match decimal(number, 3) {
            whole if whole.fract() == 0.0 => Value::from(whole as i64),
            fraction => fraction.into(),
        };
        // The key takes a pattern, and this name must match only itself.
        let is_pattern = self.glyph.contains(['*', '?', '[', '{']);
        let glyph = if is_pattern { globset::escape(&self.glyph) } else { self.glyph.clone() };
        let mut table = Table::from_iter([("glyph", value(glyph))]);
        table.extend(
            self.at.map(|at| ("at", value(Array::from_iter([number(at.x), number(at.y)])))),
        );
        table
    }

    fn is_spelt_by(&self, table: &dyn TableLike) -> bool {
        let spelling = |table: &dyn TableLike| {
            ["glyph", "at", "why"]
                .map(|key| table.get(key).map(|item| item.to_string().replace(' ', "")))
        };
        spelling(table) == spelling(&self.table())
    }
}

/// The file at `path` with `wanted` in it, and without those of `written` that no longer are.
pub(super) fn revised(
    path: &Path,
    written: &[Exemption],
    wanted: &[Exemption],
) -> Result<Vec<u8>, Error> {
    let text = if path.exists() {
        font::read_settings(path)?
    } else {
        font::Text::decode(b"version = 1\n".into()).map_err(|fault| fault.at(path))?
    };
    let mut document: DocumentMut =
        text.content.parse().map_err(|error| Fault::malformed(&error).because(error).at(path))?;
    let is_gone = |table: &dyn TableLike| {
        written.iter().any(|old| !wanted.contains(old) && old.is_spelt_by(table))
    };
    let added = wanted.iter().filter(|new| !written.contains(new)).map(Exemption::table);
    match document.entry("rough").or_insert(Item::ArrayOfTables(ArrayOfTables::new())) {
        Item::ArrayOfTables(tables) => {
            tables.retain(|table| !is_gone(table));
            added.for_each(|table| tables.push(table));
        }
        Item::Value(Value::Array(items)) => {
            items.retain(|item| item.as_inline_table().is_none_or(|table| !is_gone(table)));
            added.for_each(|table| items.push(table.into_inline_table()));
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
