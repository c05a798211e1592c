//! All that the page can ask for. Nothing here can name a file.

use hyper::StatusCode;
use serde::Deserialize;
use serde_json::{Value, json};

use super::editing::EditRequest;
use super::list::ListRequest;
use super::pen::PenRequest;
use super::review::{Scope, Verdict};
use super::state::{Answer, Studio};
use super::text::Place;
use super::treatment::Treatment;
use super::views::node_id;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Envelope {
    /// The state that the page showed. A change that was meant for an older one is refused.
    revision: Option<u64>,
    request: Request,
}

#[derive(Deserialize)]
#[serde(tag = "do", rename_all = "snake_case", deny_unknown_fields)]
enum Request {
    Status {},
    Font {},
    List(ListRequest),
    /// `name` finds the glyph again if a reload has renumbered it. With `node`, only that is proposed.
    Glyph {
        glyph: usize,
        name: Option<String>,
        master: Option<String>,
        node: Option<[usize; 2]>,
    },
    Instance {
        glyph: usize,
        drawing: usize,
        place: Place,
        node: Option<[usize; 2]>,
    },
    Text {
        text: String,
        #[serde(default)]
        place: Place,
    },
    Drag(EditRequest),
    Sketch {
        glyph: Option<usize>,
        sketch: PenRequest,
    },
    Conflict {
        name: String,
    },
    Propose {
        treatment: Treatment,
    },
    Decide {
        verdict: Verdict,
        scope: Scope,
    },
    /// Takes back a keep or a rejection: of one join, or of all in the glyph.
    Reopen {
        glyph: usize,
        node: Option<[usize; 2]>,
    },
    KeepRejections {},
    Edit(EditRequest),
    Draw {
        glyph: usize,
        sketch: PenRequest,
        #[serde(default)]
        is_confirmed: bool,
    },
    Undo {},
    Redo {},
    /// With no name, every conflict. `asked_at` is the revision that came with the question.
    Resolve {
        name: Option<String>,
        keep_mine: bool,
        asked_at: u64,
    },
    Save {
        #[serde(default)]
        replace: bool,
    },
}

pub(super) fn error_json(cause: &str) -> String {
    json!({ "error": cause }).to_string()
}

impl Studio {
    /// The answer to one request, as JSON.
    pub(crate) fn answer(&mut self, body: &[u8]) -> (StatusCode, String) {
        let Envelope { revision, request } = match serde_json::from_slice(body) {
            Ok(envelope) => envelope,
            Err(error) => {
                return (
                    StatusCode::BAD_REQUEST,
                    error_json(&format!("the request is not understood: {error}")),
                );
            }
        };
        let is_stale = revision.is_some_and(|revision| revision != self.revision);
        let done = if is_stale {
            Err("not done: the font has just changed".into())
        } else {
            self.perform(request)
        };
        let (code, key, value) = match done {
            Ok(result) => (StatusCode::OK, "result", result),
            Err(cause) if is_stale => (StatusCode::CONFLICT, "error", cause.to_string().into()),
            Err(cause) => (StatusCode::UNPROCESSABLE_ENTITY, "error", cause.to_string().into()),
        };
        (code, json!({ key: value, "status": self.status() }).to_string())
    }

    fn perform(&mut self, request: Request) -> Answer {
        if matches!(request, Request::Decide { .. } | Request::Edit(_) | Request::Draw { .. }) {
            self.check_settled()?;
        }
        match request {
            Request::Status {} => Ok(Value::Null),
            Request::Font {} => Ok(self.font_view()),
            Request::List(request) => Ok(self.list(&request)),
            Request::Glyph { glyph, name, master, node } => {
                let moved = name
                    .filter(|name| name != self.document().glyph_name(glyph))
                    .and_then(|name| self.document().glyph_index(&name));
                self.glyph_view(moved.unwrap_or(glyph), master.as_deref(), node.map(node_id))
            }
            Request::Instance { glyph, drawing, place, node } => {
                self.instance_view(glyph, drawing, &place, node.map(node_id))
            }
            Request::Text { text, place } => Ok(self.text_view(&text, &place)),
            Request::Drag(request) => self.drag(&request),
            Request::Sketch { glyph, sketch } => self.sketch_view(glyph, &sketch),
            Request::Conflict { name } => self.conflict_view(&name),
            Request::Propose { treatment } => self.switch_to(treatment),
            Request::Decide { verdict, scope } => self.decide(verdict, &scope),
            Request::Reopen { glyph, node } => self.reopen(glyph, node.map(node_id)),
            Request::KeepRejections {} => self.keep_rejections(),
            Request::Edit(request) => self.edit(&request),
            Request::Draw { glyph, sketch, is_confirmed } => {
                self.draw(glyph, &sketch, is_confirmed)
            }
            Request::Undo {} => self.undo(),
            Request::Redo {} => self.redo(),
            Request::Resolve { name, keep_mine, asked_at } => {
                self.resolve(name, keep_mine, asked_at)
            }
            Request::Save { replace } => self.save(replace),
        }
    }
}
