//! What the studio can propose.

use serde::{Deserialize, Serialize};

use crate::{Kinks, SmoothOptions};

#[derive(Clone, Copy, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Treatment {
    Smoothed,
    /// Smoothed, with its kinks repaired.
    Kinks,
    Faired,
    Tidied,
}

impl Treatment {
    /// The one that `smooth` gives with these options.
    pub fn of(options: &SmoothOptions) -> Self {
        match options {
            SmoothOptions { fair: true, .. } => Self::Faired,
            SmoothOptions { kinks: Kinks::Fix, .. } => Self::Kinks,
            _ => Self::Smoothed,
        }
    }

    /// The project's options, as it changes them.
    pub fn smoothing(self, usual: &SmoothOptions) -> SmoothOptions {
        let (kinks, fair) = match self {
            Self::Smoothed => (Kinks::Leave, false),
            Self::Kinks => (Kinks::Fix, false),
            Self::Faired => (usual.kinks, true),
            Self::Tidied => (Kinks::Fix, true),
        };
        SmoothOptions { kinks, fair, ..usual.clone() }
    }
}
