//! How a command ends.

/// How a command ended, unless the printer has seen an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Clean,
    /// Findings, changes that would be made, or an edit with no solution.
    Flagged,
}

impl Verdict {
    pub(super) fn flagged_if(condition: bool) -> Self {
        if condition { Self::Flagged } else { Self::Clean }
    }
}

/// What stops a command altogether.
pub(super) type Failure = Box<dyn std::error::Error + Send + Sync>;
