//! `glyphfair check`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::Document;
use crate::baseline::{Baseline, FontBaseline};
use crate::check::{RULES, RuleSet};
use crate::cli::choices::axis_value;
use crate::cli::config::Config;
use crate::cli::discover::discover;
use crate::cli::flags::{
    GlyphFlags, InputFlags, PathFlags, RuleFlags, RunFlags, SinceFlag, ToleranceFlag,
};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::cli::since::{self, Since};
use crate::cli::{Failure, Verdict};
use crate::error::{Error, Fault};
use crate::gather::{CheckJob, Listed, Listing, Versions, most_visible};
use crate::report::check::{CheckReport, Summary, github, json, markdown, sarif, text};
use crate::report::shown;
use crate::words::{count, some_of};

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
    Github,
    Markdown,
    Sarif,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Fixes {
    Kind,
    Exact,
}

/// Find jumps in curvature, kinks and other faulty outlines, and change nothing
#[derive(clap::Args, Default)]
#[command(after_help = "Examples:
  glyphfair check sources/
  glyphfair check sources/ --select production --min-visibility 0.05
  glyphfair check sources/ --since main
  glyphfair check sources/ --write-baseline curves.json
  glyphfair check sources/ --baseline curves.json --format github
  glyphfair check 'Font[wght].ttf' --location wght=700")]
pub(in crate::cli) struct Args {
    #[command(flatten)]
    paths: PathFlags,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// List every finding, not only the most visible
    #[arg(long)]
    all: bool,
    /// List this many findings [default: what suits the format]
    #[arg(long, value_name = "N", conflicts_with = "all")]
    limit: Option<usize>,
    /// Name the command for each kind of fault, or try it on each finding, which is slower [default: exact in JSON, else kind]
    #[arg(long, value_enum)]
    fixes: Option<Fixes>,
    #[command(flatten)]
    since: SinceFlag,
    /// Fail only on findings that this file does not have, or that are clearly worse
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// Record today's findings in this file, and exit 0
    #[arg(long, value_name = "FILE", conflicts_with = "since")]
    write_baseline: Option<PathBuf>,
    /// Use no baseline, whatever the configuration says
    #[arg(long, conflicts_with = "baseline")]
    no_baseline: bool,
    /// Where to check a variable font, such as wght=700,wdth=80 [default: its default]
    #[arg(long, value_name = "AXIS=VALUE", value_delimiter = ',', value_parser = axis_value)]
    location: Vec<(String, f64)>,
    #[command(flatten)]
    tolerance: ToleranceFlag,
    #[command(flatten)]
    rules: RuleFlags,
    #[command(flatten)]
    glyphs: GlyphFlags,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
    /// Whether to write no baseline at all if anything could not be checked.
    #[arg(skip)]
    records_all_or_none: bool,
}

struct Run<'a> {
    args: &'a Args,
    session: Session,
    since: Option<Since>,
    report: CheckReport,
    /// Each baseline that has been read, by its path.
    baselines: BTreeMap<PathBuf, Baseline>,
    /// The baseline being written.
    recording: Option<Baseline>,
    /// The fonts, as it names them, of which it has recorded every glyph.
    fully_recorded: BTreeSet<String>,
    /// The rules that have been on for any font so far.
    rules: BTreeSet<String>,
    /// How many findings have been printed as JSON.
    printed: usize,
}

pub(in crate::cli) fn run(mut args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    if args.since.since.is_some() {
        args.paths.default_path.get_or_insert(".".into());
    }
    let paths = Config::paths(&args.paths, &args.input)?;
    let flags = Config {
        tolerance: args.tolerance.tolerance,
        glyphs: args.glyphs.clone(),
        rules: args.rules.clone(),
        baseline: args.baseline.clone(),
        ..Config::default()
    };
    let mut session = Session::start(flags, args.input.clone(), &args.run, printer);
    session.location = args.location.clone();
    // What a baseline says of fonts, glyphs and rules that this run does not check is kept.
    let is_blank = |path: &Path| path.metadata().map_or(true, |file| file.len() == 0);
    let existing =
        |path: &Path| if is_blank(path) { Ok(Baseline::empty(path)) } else { Baseline::read(path) };
    let recording = args.write_baseline.as_deref().map(existing).transpose()?;
    let mut run = Run {
        args: &args,
        session,
        since: args.since.since.as_deref().map(Since::new),
        report: CheckReport { since: args.since.since.clone(), ..CheckReport::default() },
        baselines: BTreeMap::new(),
        recording,
        fully_recorded: BTreeSet::new(),
        rules: BTreeSet::new(),
        printed: 0,
    };

    let found = discover(&paths, None, printer);
    // What is wrong with the revision is said once, and not for each font.
    if let Some((since, first)) = run.since.as_mut().zip(found.first()) {
        since.revision_of(&first.paths[0])?;
    }
    if args.format == Format::Json {
        printer.emit(json::opening());
    }
    for found in found {
        let errors = run.font(&found.paths, printer).unwrap_or_else(|error| vec![error]);
        errors.into_iter().for_each(|error| printer.fail(error));
    }
    run.session.report_missing_glyphs(&paths[0], printer);
    run.report.errors = std::mem::take(&mut printer.errors);
    let Run { report, recording, fully_recorded, rules, .. } = run;
    match args.format {
        Format::Text if recording.is_some() || report.fonts.is_empty() => {}
        Format::Text => {
            printer.list(&text::findings(&report));
            printer.say(&text::summary(&report));
        }
        Format::Json => printer.emit(json::closing(&report)),
        Format::Github => printer.emit(github::render(&report)),
        Format::Markdown => printer.emit(markdown::render(&report)),
        Format::Sarif => printer.emit(sarif::render(&report)),
    }
    let is_withheld = report.fonts.is_empty() || (args.records_all_or_none && printer.has_failed);
    if let Some(mut baseline) = recording.filter(|_| !is_withheld) {
        baseline.note_rules(rules, &fully_recorded);
        let (path, written) = (shown(&baseline.path), baseline.write()?);
        if args.format == Format::Text {
            printer.say(&format!("{path} now holds {}.\n", count(written, "finding")));
        }
    }
    Ok(Verdict::flagged_if(report.total().findings() > 0))
}

impl Run<'_> {
    /// Checks one font, and returns the glyphs that could not be read.
    fn font(&mut self, paths: &[PathBuf], printer: &mut Printer) -> Result<Vec<Error>, Error> {
        let (document, settings) = self.session.open(paths)?;
        let font = &document.font;
        if !self.args.location.is_empty() && !font.is_variable() {
            printer.warn(&format!(
                "{}: it is no variable binary, so --location does not apply",
                font.path.display()
            ));
        }
        let is_recording = self.recording.is_some();
        let baseline = match settings.baseline.filter(|_| !self.args.no_baseline) {
            _ if is_recording => self.recording.as_mut(),
            Some(path) if self.baselines.contains_key(&path) => self.baselines.get_mut(&path),
            Some(path) if !path.exists() => {
                return Err(Fault::refused(
                    "there is no such baseline; make it with --write-baseline",
                )
                .at(&path));
            }
            Some(path) => {
                Some(self.baselines.entry(path.clone()).or_insert(Baseline::read(&path)?))
            }
            None => None,
        };
        let baseline = baseline.map(|baseline| {
            let renames = baseline.follow_renames(&document, &settings.check);
            for (old, new) in renames.iter().filter(|_| !is_recording) {
                printer.warn(&format!(
                    "the baseline's entries for {old} are taken to be for {new}; \
                     --write-baseline records that"
                ));
            }
            FontBaseline::new(baseline, font, &settings.check, is_recording)
        });
        let earlier = self.since.as_mut().map(|it| self.session.earlier(it, &document, paths));
        let old = earlier.transpose()?.map(|earlier| since::or_warn(earlier, printer));
        let select = |font: &Document| settings.selection.of(font);
        let versions = old.as_ref().map(|old| Versions::new(old.as_ref(), &document, select));
        let selected = versions.as_ref().map_or_else(|| select(&document), Versions::differing);
        let job = CheckJob {
            document: &document,
            selected: &selected,
            options: &settings.check,
            smoothing: &settings.smooth,
            tidying: &settings.tidy,
        };
        if let Some(note) = font.unread_note(&selected) {
            printer.warn(&format!("{}: {note}", font.path.display()));
        }
        let is_digest = !matches!(self.args.format, Format::Json | Format::Sarif);
        let listing = Listing { limit: self.args.limit().saturating_sub(self.printed), is_digest };
        let done = printer.with_progress(&font.path, selected.len(), |progress| {
            job.run(listing, baseline.as_ref(), versions.as_ref(), progress)
        });

        if !done.unmatched.is_empty() && !settings.check.runs("incompatible-masters") {
            let names = Vec::from_iter(done.unmatched.iter().map(|&index| font.name(index)));
            printer.warn(&format!(
                "{}: nothing was checked between masters that do not match, in {}: {}; --select masters says where",
                font.path.display(),
                count(names.len(), "glyph"),
                some_of(&names)
            ));
        }
        self.report.has_baseline |= baseline.is_some();
        self.report.has_recommended |= settings.check.runs_any_of(RuleSet::Recommended)
            || settings.check.looks_at_whole_glyphs();
        let ids = RULES.iter().map(|rule| rule.id);
        self.rules.extend(ids.filter(|id| settings.check.runs(id)).map(str::to_owned));
        let GlyphFlags { glyphs, exclude } = &self.args.glyphs;
        if glyphs.is_empty() && exclude.is_empty() && font.format != crate::font::Format::Glif {
            self.fully_recorded.extend(baseline.into_iter().flat_map(|baseline| baseline.keys));
        }
        if let Some(baseline) = &mut self.recording {
            for (font, glyph, entries) in done.baselined.recorded {
                baseline.fonts.entry(font).or_default().insert(glyph, entries);
            }
        }
        self.report.fonts.push(Summary {
            font: font.path.clone(),
            glyphs: selected.len(),
            tally: done.tally,
            halfway: done.halfway,
            unmarked: done.unmarked,
            counts: done.counts,
            baselined: done.baselined.count,
            predated: done.baselined.predated,
            stale: done.baselined.stale,
            old: done.old,
            differing: versions.as_ref().map(Versions::names),
        });
        self.take(job.list(done.shortlist.finish(), self.args.are_fixes_exact()), listing, printer);
        Ok(done.errors)
    }

    /// JSON is printed font by font, so that memory does not grow; other formats rank all fonts together.
    fn take(&mut self, listed: Vec<Listed>, listing: Listing, printer: &mut Printer) {
        if self.args.format == Format::Json {
            for some in listed.chunks(1000) {
                let numbered = some.iter().zip(self.printed..);
                printer.emit(
                    numbered
                        .map(|(listed, number)| {
                            json::finding(listed, number == 0, self.args.are_fixes_exact())
                        })
                        .collect::<String>(),
                );
                self.printed += some.len();
            }
            return;
        }
        self.report.listed.extend(listed);
        self.report.listed.sort_by(|a, b| b.finding.visibility.total_cmp(&a.finding.visibility));
        most_visible(&mut self.report.listed, listing, |listed| listed.finding.rule);
    }
}

impl Args {
    /// Those of `glyphfair check --config CONFIG --write-baseline BASELINE`, for a new project.
    pub(super) fn recording(config: PathBuf, baseline: PathBuf) -> Self {
        let input = InputFlags { config: Some(config), ..InputFlags::default() };
        Self { input, write_baseline: Some(baseline), records_all_or_none: true, ..Self::default() }
    }

    fn are_fixes_exact(&self) -> bool {
        self.fixes.map_or(self.format == Format::Json, |fixes| fixes == Fixes::Exact)
    }

    fn limit(&self) -> usize {
        self.limit.unwrap_or(match self.format {
            _ if self.all => usize::MAX,
            Format::Json => usize::MAX,
            Format::Text => text::LIMIT,
            Format::Github => github::LIMIT,
            Format::Markdown => markdown::LIMIT,
            Format::Sarif => sarif::LIMIT,
        })
    }
}
