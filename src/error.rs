//! What went wrong, and where.

use std::fmt;
use std::path::{Path, PathBuf};

/// The kind of trouble.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input breaks its format's rules, or passes a limit on size or nesting.
    Malformed,
    /// The input is valid, but this cannot be done with it.
    Unsupported,
    /// Going on would lose someone's work, or the request makes no sense for this font.
    Refused,
}

/// A failure, with the file, the glyph if there is one, and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    fault: Fault,
    path: PathBuf,
    glyph: Option<String>,
}

impl Error {
    /// The kind of trouble.
    pub fn kind(&self) -> ErrorKind {
        self.fault.kind
    }

    /// The file or folder concerned.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The glyph concerned, if the trouble is in one.
    pub fn glyph(&self) -> Option<&str> {
        self.glyph.as_deref()
    }

    /// The cause alone, in words.
    pub fn cause(&self) -> &str {
        &self.fault.cause
    }

    pub(crate) fn in_glyph(self, name: &str) -> Self {
        Self { glyph: Some(name.to_owned()), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: ", self.path.display())?;
        if let Some(glyph) = &self.glyph {
            write!(formatter, "glyph {glyph}: ")?;
        }
        formatter.write_str(&self.fault.cause)
    }
}

impl std::error::Error for Error {}

/// A cause that has yet to be told its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    kind: ErrorKind,
    cause: String,
}

impl Fault {
    pub fn malformed(cause: impl fmt::Display) -> Self {
        Self { kind: ErrorKind::Malformed, cause: cause.to_string() }
    }

    pub fn unsupported(cause: impl fmt::Display) -> Self {
        Self { kind: ErrorKind::Unsupported, cause: cause.to_string() }
    }

    pub fn refused(cause: impl fmt::Display) -> Self {
        Self { kind: ErrorKind::Refused, cause: cause.to_string() }
    }

    /// Says what was being read or done.
    pub fn within(self, context: impl fmt::Display) -> Self {
        Self { cause: format!("{context}: {}", self.cause), ..self }
    }

    pub fn at(self, path: &Path) -> Error {
        Error { fault: self, path: path.to_owned(), glyph: None }
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Self { kind: ErrorKind::Io, cause: error.to_string() }
    }
}

impl From<read_fonts::ReadError> for Fault {
    fn from(error: read_fonts::ReadError) -> Self {
        Self::malformed(error)
    }
}

/// Gives a failed result its file.
pub(crate) trait At<T> {
    fn at(self, path: &Path) -> Result<T, Error>;
}

impl<T, E: Into<Fault>> At<T> for Result<T, E> {
    fn at(self, path: &Path) -> Result<T, Error> {
        self.map_err(|fault| fault.into().at(path))
    }
}
