//! Drags, nudges and typed numbers: each is one edit, from the glyph as it stands.

use serde::Deserialize;
use serde_json::json;

use super::state::{Answer, Studio};
use super::views::{node_id, outline_view};
use crate::{Change, Edit, Grid, Radius, Side};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct EditRequest {
    glyph: usize,
    drawing: usize,
    node: [usize; 2],
    #[serde(default, rename = "move")]
    offset: (f64, f64),
    #[serde(default)]
    turn: f64,
    /// In and out. JSON has no infinity, so a flat side has none.
    radius: Option<[Option<f64>; 2]>,
    /// Whether to make it continuous, at the radius that moves the outline least.
    #[serde(default)]
    auto: bool,
    /// Whether it is the outgoing handle that moves, if a handle does.
    handle: Option<bool>,
    #[serde(default)]
    short: bool,
}

impl Studio {
    fn edited(&self, request: &EditRequest, grid: Grid) -> Answer<Change> {
        let given = request
            .radius
            .map(|radii| Radius::Given(radii.map(|radius| radius.unwrap_or(f64::INFINITY))));
        let edit = Edit {
            offset: request.offset.into(),
            turn: request.turn,
            radius: if request.auto { Radius::Auto } else { given.unwrap_or_default() },
            handle: request.handle.map(|is_out| if is_out { Side::Out } else { Side::In }),
            slides_node: true,
            is_short: request.short,
            is_nearest: true,
            grid,
            keep_quadratic: self.opened.smooth.keep_quadratic,
            ..Edit::default()
        };
        Ok(self.document().glyph(request.glyph)?.edit(
            request.drawing,
            node_id(request.node),
            &edit,
        )?)
    }

    /// The outline under the pointer, off the grid so that it moves evenly.
    pub(super) fn drag(&self, request: &EditRequest) -> Answer {
        let change = self.edited(request, Grid::None)?;
        let stop = change
            .shortfall
            .as_ref()
            .and_then(|shortfall| shortfall.cause.as_ref())
            .map(ToString::to_string);
        Ok(json!({ "outline": outline_view(change.glyph(), request.drawing), "stop": stop }))
    }

    pub(super) fn edit(&mut self, request: &EditRequest) -> Answer {
        let change = self.edited(request, self.opened.smooth.grid)?;
        let (shortfall, warnings) =
            (change.shortfall.as_ref().map(ToString::to_string), change.warnings.clone());
        let words = format!("Edited {}", self.document().glyph_name(request.glyph));
        let is_changed = !change.moved.is_empty() && self.apply(words, vec![change])?;
        Ok(
            json!({ "isChanged": is_changed, "shortfall": shortfall, "warnings": if is_changed { warnings } else { Vec::new() } }),
        )
    }
}
