//! The formats, told by content when read and by suffix when written.

use std::io::Read;
use std::path::Path;

use crate::error::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Ufo,
    ZippedUfo,
    Glif,
    Designspace,
    Glyphs,
    GlyphsPackage,
    /// An OpenType font. Under this name as an output, it has CFF outlines.
    Otf,
    Ttf,
    Collection,
    Woff,
    Woff2,
}

impl Format {
    /// How many bytes tell a format.
    pub const START: usize = 4096;

    pub fn of_suffix(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "ufo" => Self::Ufo,
            "ufoz" => Self::ZippedUfo,
            "glif" => Self::Glif,
            "designspace" => Self::Designspace,
            "glyphs" => Self::Glyphs,
            "glyphspackage" => Self::GlyphsPackage,
            "otf" => Self::Otf,
            "ttf" => Self::Ttf,
            "ttc" | "otc" => Self::Collection,
            "woff" => Self::Woff,
            "woff2" => Self::Woff2,
            _ => return None,
        })
    }

    /// The kind of font that a folder is, if it is one.
    pub fn of_folder(path: &Path) -> Option<Self> {
        let has = |name: &str| path.join(name).exists();
        if has("metainfo.plist") {
            Some(Self::Ufo)
        } else {
            let is_package =
                has("order.plist") || Self::of_suffix(path) == Some(Self::GlyphsPackage);
            (is_package && has("fontinfo.plist")).then_some(Self::GlyphsPackage)
        }
    }

    pub fn of_binary(bytes: &[u8]) -> Option<Self> {
        Some(match bytes.first_chunk::<4>()? {
            b"OTTO" => Self::Otf,
            b"\0\x01\0\0" | b"true" => Self::Ttf,
            b"ttcf" => Self::Collection,
            b"wOFF" => Self::Woff,
            b"wOF2" => Self::Woff2,
            b"PK\x03\x04" => Self::ZippedUfo,
            _ => return None,
        })
    }

    pub fn detect(path: &Path) -> Result<Self, Fault> {
        let metadata = std::fs::metadata(path)?;
        if metadata.is_dir() {
            let fault = || {
                Fault::malformed(
                    "it is not a font: a UFO has a metainfo.plist, and a Glyphs package a fontinfo.plist",
                )
            };
            return Self::of_folder(path).ok_or_else(fault);
        }
        let mut start = Vec::new();
        if metadata.is_file() {
            std::fs::File::open(path)?.take(Self::START as u64).read_to_end(&mut start)?;
        }
        Self::of_start(start, path)
    }

    /// The format of a file called `path`, from its first bytes.
    pub fn of_start(mut start: Vec<u8>, path: &Path) -> Result<Self, Fault> {
        if let Some(format) = Self::of_binary(&start) {
            return Ok(format);
        }
        if start.starts_with(b"%!") || start.starts_with(b"\x80\x01") {
            return Err(Fault::unsupported("Type 1 fonts are not supported"));
        }
        if start.starts_with(b"SplineFontDB") {
            return Err(Fault::unsupported("FontForge sources are not supported; export a UFO"));
        }
        if start.starts_with(b"version https://git-lfs") {
            return Err(Fault::malformed(
                "it is a Git LFS pointer, not the font; run `git lfs pull`",
            ));
        }
        // Markup is ASCII in every encoding, once the zeros of UTF-16 and any mark are gone.
        start.retain(|&byte| byte != 0 && byte.is_ascii());
        let markup = String::from_utf8_lossy(&start);
        let suffix = Self::of_suffix(path);
        if markup.contains("<designspace") {
            Ok(Self::Designspace)
        } else if markup.contains("<glyph ") {
            Ok(Self::Glif)
        } else if markup.trim_start().starts_with('{') && markup.contains(".appVersion") {
            Ok(Self::Glyphs)
        } else {
            // A damaged text file gets its own parser's error, which says more.
            let is_text =
                |format: &Self| matches!(format, Self::Glif | Self::Designspace | Self::Glyphs);
            let cause = if start.is_empty() {
                "it is empty"
            } else {
                "it is not a font of any format that glyphfair reads"
            };
            suffix.filter(is_text).ok_or_else(|| Fault::malformed(cause))
        }
    }

    pub fn is_binary(self) -> bool {
        matches!(self, Self::Otf | Self::Ttf | Self::Collection | Self::Woff | Self::Woff2)
    }

    pub fn is_web(self) -> bool {
        matches!(self, Self::Woff | Self::Woff2)
    }

    pub fn is_ufo(self) -> bool {
        matches!(self, Self::Ufo | Self::ZippedUfo)
    }
}
