//! What `check` found, a file a format.

pub(crate) mod github;
pub(crate) mod json;
pub(crate) mod markdown;
pub(crate) mod sarif;
pub(crate) mod text;

use std::path::{Path, PathBuf};

use super::titled;
use crate::check::RULES;
use crate::error::Error;
use crate::font::paths;
use crate::gather::{Advice, Difference, Fixability, Listed, Repair};
use crate::outline::Tally;
use crate::report::words::share;
use crate::smooth::Why;
use crate::words::{coordinates, count, thousands};

/// The figures of one font, or of all.
#[derive(Clone, Debug, Default)]
pub(crate) struct Summary {
    pub font: PathBuf,
    pub glyphs: usize,
    pub tally: Tally,
    pub halfway: Tally,
    /// The joins that look smooth, and were passed over for want of a mark.
    pub unmarked: usize,
    /// The findings of each rule that no baseline accepts.
    pub counts: [usize; RULES.len()],
    pub baselined: usize,
    /// How many of those are of kinds that the baseline predates.
    pub predated: usize,
    pub stale: usize,
    /// The findings that the revision of `--since` had too.
    pub old: usize,
    /// The glyphs that differ from that revision, in each of [`Difference::GROUPS`].
    pub differing: Option<[Vec<String>; 4]>,
}

impl Summary {
    pub fn findings(&self) -> usize {
        self.counts.iter().sum()
    }

    /// Each rule that found something, with how much.
    fn by_rule(&self) -> impl Iterator<Item = (&'static str, usize)> {
        RULES.iter().map(|rule| rule.id).zip(self.counts).filter(|(_, count)| *count > 0)
    }

    /// Each group that has glyphs which differ from the revision, with their names.
    fn groups(&self) -> impl Iterator<Item = (&'static str, Vec<&str>)> {
        let names =
            self.differing.iter().flatten().map(|it| it.iter().map(String::as_str).collect());
        Difference::GROUPS
            .into_iter()
            .zip(names)
            .filter(|(_, names): &(_, Vec<_>)| !names.is_empty())
    }

    fn continuity(&self) -> String {
        let Self { tally, halfway, .. } = self;
        match self.differing {
            Some(_) if self.groups().next().is_none() => "no glyph has changed".into(),
            Some(_) => {
                format!("{} in the glyphs that changed", Self::shares(*tally, Tally::default()))
            }
            None => Self::shares(*tally, *halfway),
        }
    }

    fn shares(tally: Tally, halfway: Tally) -> String {
        let between =
            format!(", and {} halfway between masters", share(halfway.continuous, halfway.joins));
        match tally.joins {
            0 => "no curve joins".into(),
            joins => {
                let between = if halfway.joins > 0 { between.as_str() } else { "" };
                format!(
                    "{} of {} continuous{between}",
                    share(tally.continuous, joins),
                    count(joins, "curve join")
                )
            }
        }
    }
}

#[derive(Default)]
pub(crate) struct CheckReport {
    pub fonts: Vec<Summary>,
    /// The most visible findings, in order.
    pub listed: Vec<Listed>,
    pub errors: Vec<Error>,
    pub has_baseline: bool,
    /// The revision of `--since`.
    pub since: Option<String>,
    /// Whether any font was checked with the rules that `recommended` adds, or those for whole glyphs.
    pub has_recommended: bool,
}

impl CheckReport {
    pub fn total(&self) -> Summary {
        self.fonts.iter().fold(Summary::default(), |mut total, font| {
            total.glyphs += font.glyphs;
            total.tally += font.tally;
            total.halfway += font.halfway;
            total.unmarked += font.unmarked;
            total.counts.iter_mut().zip(font.counts).for_each(|(sum, count)| *sum += count);
            total.baselined += font.baselined;
            total.predated += font.predated;
            total.stale += font.stale;
            total.old += font.old;
            total
        })
    }

    /// How many findings are not listed.
    fn unlisted(&self) -> usize {
        self.total().findings() - self.listed.iter().map(|listed| 1 + listed.repeats).sum::<usize>()
    }

    /// The result, in a sentence or three. `spell` is for the user's own words in it.
    fn verdict(&self, spell: fn(&str) -> String) -> String {
        let total = self.total();
        let noun =
            if self.has_baseline || self.since.is_some() { "new finding" } else { "finding" };
        let findings = if total.findings() == 0 {
            format!("No {noun}s")
        } else {
            count(total.findings(), noun)
        };
        let since =
            self.since.as_ref().map(|it| format!(" since {}", spell(it))).unwrap_or_default();
        let mut verdict = format!("{findings}{since} in {}.", count(self.fonts.len(), "font"));
        if total.old > 0 {
            verdict += &format!(
                " The glyphs that changed still have {} from before.",
                thousands(total.old)
            );
        }
        if self.has_baseline {
            verdict += &format!(" The baseline excuses {}.", thousands(total.baselined));
        }
        if total.predated > 0 {
            let predated = thousands(total.predated);
            verdict += &format!(
                " Of those, {predated} are of kinds that it predates; --write-baseline records them."
            );
        }
        if total.stale > 0 {
            let stale = thousands(total.stale);
            verdict += &format!(" Stale baseline entries: {stale}; --write-baseline drops them.");
        }
        if total.unmarked > 0 {
            let joins = count(total.unmarked, "smooth-looking join");
            verdict += &format!(" Passed over {joins} with no smooth mark.");
        }
        if !self.errors.is_empty() {
            verdict += &format!(
                " Not everything could be checked: {}.",
                count(self.errors.len(), "error")
            );
        }
        verdict
    }
}

impl std::fmt::Display for Fixability {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Yes => formatter.write_str("smooth fixes it"),
            Self::WithRepair => formatter.write_str("smooth --kinks fix repairs it"),
            Self::No(Some(Why { reason, obstacle: Some(obstacle) })) if reason.is_kink() => {
                write!(formatter, "smooth --kinks fix leaves it: {}", obstacle.names().1)
            }
            Self::No(Some(why)) => write!(formatter, "smooth leaves it: {why}"),
            Self::No(None) => formatter.write_str("smooth leaves it"),
            Self::NotHere => formatter.write_str("smooth the font's sources"),
            Self::Untried(Advice::Smooth(flags)) => write!(formatter, "try smooth{flags}"),
            Self::Untried(Advice::Tidy { .. }) => formatter.write_str("try tidy"),
            Self::Untried(Advice::TidySources) => formatter.write_str("tidy the font's sources"),
        }
    }
}

impl Listed {
    fn file(&self) -> &Path {
        self.source.as_ref().map_or(&self.font, |source| &source.0)
    }

    fn line(&self) -> Option<usize> {
        self.source.as_ref().map(|source| source.1)
    }

    /// The file and line as a repository has them. It has no lines inside an archive.
    fn committed(&self) -> (&Path, Option<usize>) {
        match archive_around(self.file()) {
            Some(archive) => (archive, None),
            None => (self.file(), self.line()),
        }
    }

    /// The glyph, with its master unless the message names two.
    fn title(&self) -> String {
        titled(
            &self.glyph,
            if self.finding.towards.is_some() { "" } else { &self.finding.master.name },
        )
    }

    /// The node, as `edit` takes it: by number, and by place.
    fn node(&self) -> String {
        format!(
            "{}:{} at {}",
            self.finding.contour,
            self.finding.point,
            coordinates(self.finding.at)
        )
    }

    /// Where else the same fault is drawn.
    fn repeated(&self) -> Option<String> {
        let names = self.also_in.join(", ");
        match (self.repeats, self.other_glyphs - self.also_in.len()) {
            (0, _) => None,
            _ if self.other_glyphs == 0 => {
                Some(format!("{} more like it in this glyph", thousands(self.repeats)))
            }
            (_, 0) => Some(format!("also in {names}")),
            (_, more) => Some(format!("also in {names} and {} more", thousands(more))),
        }
    }

    /// What is wrong, and where else.
    fn message(&self) -> String {
        let repeated = self.repeated().map(|repeated| format!("; {repeated}")).unwrap_or_default();
        self.finding.message() + &repeated
    }

    /// What `smooth` and `tidy` would do about it.
    fn remedy(&self) -> String {
        match (self.fix, self.repair) {
            (Fixability::Untried(Advice::Tidy { is_on_request: true }), _) => {
                format!("try tidy --select {}", self.finding.rule().id)
            }
            (Fixability::Untried(_), _) => self.fix.to_string(),
            (_, None) if self.finding.rule().is_of_whole_glyphs() => {
                "tidy the font's sources".into()
            }
            (_, Some(Repair::Done { is_on_request: true })) => {
                format!("tidy --select {} repairs it", self.finding.rule().id)
            }
            (fix @ (Fixability::Yes | Fixability::WithRepair), _) | (fix, None) => fix.to_string(),
            (Fixability::No(Some(_)), Some(Repair::Done { .. })) => {
                format!("{}; tidy repairs it", self.fix)
            }
            (_, Some(Repair::Done { .. })) => "tidy repairs it".into(),
            (Fixability::No(Some(_)), _) => format!("{}; tidy leaves it too", self.fix),
            (_, Some(Repair::Left(Some(hindrance)))) => format!("tidy leaves it: {hindrance}"),
            (_, Some(Repair::Left(None))) => "smooth and tidy leave it".into(),
        }
    }

    fn sentence(&self) -> String {
        format!("{} {}: {} ({})", self.title(), self.node(), self.message(), self.remedy())
    }
}

/// `file` as CI names it: from the workspace or the working directory, if it lies below.
fn repository_path(file: &Path) -> String {
    let root =
        paths::absolute(&std::env::var_os("GITHUB_WORKSPACE").map_or(".".into(), PathBuf::from));
    let file = paths::absolute(file);
    if file.starts_with(&root) {
        paths::relative(&file, &root)
    } else {
        file.to_string_lossy().into()
    }
}

/// The archive that `file` lies in, if any.
fn archive_around(file: &Path) -> Option<&Path> {
    file.ancestors().skip(1).find(|path| path.is_file())
}
