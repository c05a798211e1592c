//! The studio beside another program that saves the same family. Requests go in as the page sends them.

mod conflicts;
mod editor;
mod interleaving;

use std::path::PathBuf;

use serde_json::{Value, json};

use super::{Opened, Studio};
use crate::Document;
use crate::font::Target;
use editor::{Editor, Format, MASTERS, Outline, Outlines};

fn open(format: Format) -> (Studio, Editor) {
    let editor = Editor::new(format);
    (open_at(editor.path(), Target::InPlace), editor)
}

fn open_at(path: PathBuf, target: Target) -> Studio {
    let opener = move || {
        let document = Document::open(&path)?;
        Ok(Opened {
            selected: (0..document.glyph_count()).collect(),
            document,
            kept: Vec::new(),
            check: Default::default(),
            smooth: Default::default(),
            tidy: Default::default(),
            config: path.with_file_name("glyphfair.toml"),
            copy_config: None,
        })
    };
    Studio::open(Box::new(opener), target, false).unwrap()
}

/// The contours that the page would draw.
fn unpacked(contours: &Value) -> Outline {
    let numbers = |list: &Value| Vec::from_iter(items(list).map(|own| own.as_i64().unwrap()));
    let contour = |packed: &Value| {
        let mut points = Vec::new();
        for segment in items(&packed[2]).map(numbers) {
            let is_node = |point: usize| 2 * point + 2 == segment.len();
            points.extend(segment.chunks(2).enumerate().map(|(n, at)| (at[0], at[1], is_node(n))));
        }
        points.rotate_right(1);
        points
    };
    items(contours).filter(|packed| packed[2] != json!([])).map(contour).collect()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().unwrap().iter()
}

impl Studio {
    fn ask(&mut self, request: Value) -> Result<Value, String> {
        let body = json!({ "request": request }).to_string();
        let mut answer: Value = serde_json::from_str(&self.answer(body.as_bytes()).1).unwrap();
        match answer["error"].as_str() {
            Some(cause) => Err(cause.into()),
            None => Ok(answer["result"].take()),
        }
    }

    /// Two ticks of the server, between which the files do not change.
    fn notice(&mut self) {
        self.watch();
        self.watch();
    }

    fn index(&self, name: &str) -> usize {
        self.document().glyph_index(name).unwrap()
    }

    fn shown(&self, name: &str) -> Outlines {
        let glyph = self.document().glyph(self.index(name)).unwrap();
        let packed =
            glyph.drawings.iter().map(|own| crate::report::packed::contours(&own.contours));
        packed.map(|contours| unpacked(&contours)).collect()
    }

    fn nudge(&mut self, name: &str, master: usize, node: usize, by: [i64; 2]) -> bool {
        let glyph = self.index(name);
        let edit = json!({ "do": "edit", "glyph": glyph, "drawing": master, "node": [0, node], "move": by });
        self.ask(edit).is_ok()
    }

    fn accept_as(&mut self, name: &str, treatment: &str) -> bool {
        self.ask(json!({ "do": "propose", "treatment": treatment })).unwrap();
        let scope = json!({ "glyph": self.index(name) });
        self.ask(json!({ "do": "decide", "verdict": "accept", "scope": scope })).is_ok()
    }

    fn open_conflicts(&self) -> Vec<String> {
        items(&self.status()["conflicts"]).map(|name| name.as_str().unwrap().into()).collect()
    }

    fn question_about(&mut self, name: &str) -> Value {
        self.ask(json!({ "do": "conflict", "name": name })).unwrap()
    }

    fn reply(&mut self, question: &Value, name: Option<&str>, keep: bool) -> Result<Value, String> {
        let asked_at = &question["revision"];
        self.ask(json!({ "do": "resolve", "name": name, "keep_mine": keep, "asked_at": asked_at }))
    }

    fn save_now(&mut self) -> Result<Value, String> {
        self.ask(json!({ "do": "save" }))
    }
}
