//! Proofs: a page to explore, or a picture to paste.

mod comb;
mod lettering;
mod page;
mod picture;
mod png;
mod sheet;
mod svg;

use std::path::Path;

pub(crate) use comb::comb_scale;
pub(crate) use page::Heading;
pub(crate) use sheet::labelled;

use crate::gather::Proof;
use picture::Picture;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Html,
    Svg,
    Png,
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
            _ => Ok((self.draw(&sheet::of(proof, &heading.subtitle))?, proof.cards.len())),
        }
    }

    pub fn draw(self, picture: &Picture) -> Result<Vec<u8>, String> {
        if self == Self::Png { png::render(picture) } else { Ok(svg::render(picture).into_bytes()) }
    }
}
