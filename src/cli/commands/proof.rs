//! `glyphfair proof`.

use std::path::{Path, PathBuf};

use crate::cli::choices::axis_value;
use crate::cli::config::Config;
use crate::cli::flags::{InputFlags, ReviewFlags, RuleFlags, RunFlags};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::cli::{Failure, Verdict};
use crate::font::{self, paths};
use crate::gather::{After, CheckJob, Proof};
use crate::report::proof::{Heading, Medium};
use crate::report::shown;
use crate::words::{count, some_of, thousands};

/// Draw glyphs with their curvature combs, before and after
#[derive(clap::Args)]
#[command(after_help = "Examples:
  glyphfair proof Font.ufo -o proof.html
  glyphfair proof Font.ufo --tidy -o proof.html
  glyphfair proof Old.otf New.otf -o proof.html
  glyphfair proof Font.ufo --glyphs a,g,s -o letters.png")]
pub(in crate::cli) struct Args {
    /// The font or family
    font: PathBuf,
    /// The font to compare it with [default: what smooth would make of it]
    after: Option<PathBuf>,
    /// The .html page, or the .svg or .png picture, to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Show what tidy would make of it, and what its rules find
    #[arg(long, conflicts_with_all = ["after", "kinks", "fair"])]
    tidy: bool,
    /// Where to draw a variable font, such as wght=700,wdth=80 [default: its default]
    #[arg(long, value_name = "AXIS=VALUE", value_delimiter = ',', value_parser = axis_value)]
    location: Vec<(String, f64)>,
    #[command(flatten)]
    review: ReviewFlags,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub(in crate::cli) fn run(args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    let medium = Medium::of(&args.output)?;
    let capacity = medium.capacity(!args.review.glyphs.glyphs.is_empty());
    let repairs = RuleFlags { min_visibility: None, ..args.review.rules.clone() };
    let flags = Config { repairs, ..Config::from(args.review) };
    let mut session = Session::start(flags, args.input, &args.run, printer);
    session.location = args.location;
    let (font, settings) = session.open(&[args.font])?;
    let other = args.after.map(|path| session.open(&[path])).transpose()?.map(|(other, _)| other);
    session.report_missing_glyphs(font.path(), printer);
    if printer.has_failed {
        return Ok(Verdict::Clean);
    }
    let selected = settings.selection.of(&font);
    let after = match &other {
        Some(other) => After::Font(other),
        None if args.tidy => After::Tidied(font.tidy_format(&settings.tidy, &selected)?),
        None if font.can_change() => After::Smoothed,
        None => After::Nothing,
    };
    let mut rules = if args.tidy { &settings.tidy.rules } else { &settings.check }.clone();
    rules.min_visibility = settings.check.min_visibility;
    let job = CheckJob {
        document: &font,
        selected: &selected,
        options: &rules,
        smoothing: &settings.smooth,
        tidying: &settings.tidy,
    };
    let proof = printer.with_progress(font.path(), selected.len(), |progress| {
        job.proof(&after, capacity, progress)
    });
    proof.errors.iter().for_each(|error| printer.error(error));
    if proof.cards.is_empty() {
        return Err(format!(
            "{}: no selected glyph has curves of its own, so there is nothing to draw",
            font.path().display()
        )
        .into());
    }
    let absent: Vec<&str> = proof
        .cards
        .iter()
        .filter(|card| other.is_some() && card.after.is_none())
        .map(|card| card.name.as_str())
        .collect();
    if !absent.is_empty() {
        printer.warn(&format!(
            "the second font lacks {}, or has other masters: {}",
            count(absent.len(), "glyph"),
            some_of(&absent)
        ));
    }
    let subtitle = match after {
        After::Font(other) => format!("Compared with {}", file_name(other.path())),
        After::Nothing => "As it is; smooth its sources to change it".into(),
        After::Smoothed => "As it is, and as glyphfair smooth would leave it".into(),
        After::Tidied(_) => "As it is, and as glyphfair tidy would leave it".into(),
    };
    let shown_glyphs = write(&args.output, &proof, font.path(), subtitle)?;
    let glyphs = count(proof.glyphs, "glyph");
    let scope = if shown_glyphs < proof.glyphs {
        format!("the worst {} of {glyphs}", thousands(shown_glyphs))
    } else {
        glyphs
    };
    printer.say(&format!("{}: {scope}\n", shown(&args.output)));
    Ok(Verdict::Clean)
}

/// Writes a proof of `font`, and returns how many glyphs it shows.
pub(super) fn write(
    output: &Path,
    proof: &Proof,
    font: &Path,
    subtitle: String,
) -> Result<usize, Failure> {
    let (bytes, shown) =
        Medium::of(output)?.render(proof, &Heading { title: file_name(font), subtitle })?;
    font::write_file(output, &bytes)?;
    Ok(shown)
}

/// A proof gets shared, so it leaves out the folder's name.
fn file_name(path: &Path) -> String {
    paths::absolute(path).file_name().unwrap_or_default().to_string_lossy().into()
}
