//! What went wrong, and where.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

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

/// What would let a refused request go ahead. A front end can name its own way to ask for that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// Allow the output that exists to be replaced.
    Replace,
    /// Save over the input.
    SaveInPlace,
    /// Finish what a stopped run began, with [`Document::recover`](crate::Document::recover).
    Recover,
    /// Open one font of the collection.
    PickFont,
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

    /// The file or folder concerned. It is empty for an outline or an option that came from no file.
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

    /// What would let the request go ahead, if one thing would.
    pub fn remedy(&self) -> Option<Remedy> {
        self.fault.remedy
    }

    /// The same error, with `advice` after its cause.
    pub fn with_advice(mut self, advice: &str) -> Self {
        self.fault.cause = format!("{}; {advice}", self.fault.cause);
        self
    }

    pub(crate) fn in_glyph(self, name: &str) -> Self {
        Self { glyph: Some(name.to_owned()), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.as_os_str().is_empty() {
            write!(formatter, "{}: ", self.path.display())?;
        }
        if let Some(glyph) = &self.glyph {
            write!(formatter, "glyph {glyph}: ")?;
        }
        formatter.write_str(&self.fault.cause)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.fault.source.as_ref().map(|source| &*source.0 as _)
    }
}

/// Another library's error. It is only ever read, so no panic can leave it half changed.
type Source = AssertUnwindSafe<Box<dyn std::error::Error + Send + Sync>>;

/// An error without its file, which [`Fault::at`] adds.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    kind: ErrorKind,
    cause: String,
    remedy: Option<Remedy>,
    source: Option<Arc<Source>>,
}

impl PartialEq for Fault {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, &self.cause) == (other.kind, &other.cause)
    }
}

impl Eq for Fault {}

impl Fault {
    fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self { kind, cause: cause.to_string(), remedy: None, source: None }
    }

    pub fn malformed(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Malformed, cause)
    }

    pub fn unsupported(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, cause)
    }

    pub fn refused(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Refused, cause)
    }

    /// Keeps the error that led to this one.
    pub fn because(self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Some(Arc::new(AssertUnwindSafe(Box::new(source)))), ..self }
    }

    pub fn with_remedy(self, remedy: Remedy) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// Says what was being read or done.
    pub fn within(self, context: impl fmt::Display) -> Self {
        Self { cause: format!("{context}: {}", self.cause), ..self }
    }

    pub fn at(self, path: &Path) -> Error {
        Error { fault: self, path: path.to_owned(), glyph: None }
    }

    /// For trouble that is in no file.
    pub fn alone(self) -> Error {
        self.at(Path::new(""))
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Self {
        Self::new(ErrorKind::Io, &error).because(error)
    }
}

impl From<read_fonts::ReadError> for Fault {
    fn from(error: read_fonts::ReadError) -> Self {
        Self::malformed(&error).because(error)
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
