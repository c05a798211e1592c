//! Proofs: a page to explore, or a picture to paste.

mod lettering;
mod page;
mod picture;
mod png;
mod sheet;
mod svg;

use std::path::Path;

pub(crate) use sheet::labelled;

use crate::gather::Proof;
use crate::guard::stroke::StrokeChange;
use crate::words::decimal;
use picture::Picture;

/// A tooth's greatest length, in ems. Every comb of every proof has this one scale.
const TOOTH_LIMIT: f64 = 0.1;
/// The radius, in ems, at which a tooth has half that length. Tighter curves level off.
const HALF_TOOTH_RADIUS: f64 = 0.13;
/// Below about this radius, in ems, teeth get shorter again. At full length they would fan out
/// around every tight corner, and bury the letter.
const TAPER_RADIUS: f64 = 0.035;

/// A curve smaller than this, in ems, gets only a faint edge. Its comb would be a spike.
const TINY: f64 = 0.03;

/// The comb's constants, for the pages' script.
pub(crate) fn comb_scale() -> serde_json::Value {
    serde_json::json!({ "limit": TOOTH_LIMIT, "halfRadius": HALF_TOOTH_RADIUS, "taperRadius": TAPER_RADIUS, "tiny": TINY })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Html,
    Svg,
    Png,
}

/// What a proof says about itself.
pub(crate) struct Heading {
    pub title: String,
    pub subtitle: String,
}

impl Medium {
    pub fn of(path: &Path) -> Result<Self, String> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("html" | "htm") => Ok(Self::Html),
            Some("svg") => Ok(Self::Svg),
            Some("png") => Ok(Self::Png),
            _ => Err(format!("{}: a proof is a .html, a .svg or a .png", path.display())),
        }
    }

    /// How many glyphs it has room for, when the user chose them or did not.
    pub fn capacity(self, is_chosen: bool) -> usize {
        match self {
            Self::Html => 3000,
            _ if is_chosen => 60,
            _ => 6,
        }
    }

    /// The file, and how many glyphs are in it.
    pub fn render(self, proof: &Proof, heading: &Heading) -> Result<(Vec<u8>, usize), String> {
        match self {
            Self::Html => Ok(page::render(proof, heading)),
            _ => Ok((self.draw(&sheet::of(proof))?, proof.cards.len())),
        }
    }

    pub fn draw(self, picture: &Picture) -> Result<Vec<u8>, String> {
        if self == Self::Png { png::render(picture) } else { Ok(svg::render(picture).into_bytes()) }
    }
}

fn stroke_words(stroke: &StrokeChange) -> String {
    let [before, after] = stroke.thickness.map(|thickness| decimal(thickness, 1));
    format!("most changed stroke: {before} to {after} units")
}
