//! `glyphfair proof`.

use std::path::{Path, PathBuf};

use crate::cli::choices::axis_value;
use crate::cli::config::Config;
use crate::cli::flags::{InputFlags, ReviewFlags, RuleFlags, RunFlags, SinceFlag};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::cli::since::{self, Since};
use crate::cli::{Failure, Verdict};
use crate::font::{self, paths};
use crate::gather::{After, CheckJob, Difference, Proof, Versions};
use crate::report::proof::{Heading, Medium};
use crate::report::shown;
use crate::report::words::plain;
use crate::words::{count, some_of, thousands};

/// Draw glyphs with their curvature combs, before and after
#[derive(clap::Args)]
#[command(after_help = "Examples:
  glyphfair proof Font.ufo -o proof.html
  glyphfair proof Font.ufo --tidy -o proof.html
  glyphfair proof Family.designspace --since main -o review.html
  glyphfair proof Old.otf New.otf -o proof.html
  glyphfair proof Font.ufo --glyphs a,g,s -o letters.png")]
pub(in crate::cli) struct Args {
    /// The font or family
    font: PathBuf,
    /// A newer version of it; only the glyphs that differ are shown [default: what smooth would make of it]
    #[arg(conflicts_with = "since")]
    after: Option<PathBuf>,
    /// The .html page, or the .svg or .png picture, to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    since: SinceFlag,
    /// Show what tidy would make of it, and what its rules find
    #[arg(long, conflicts_with_all = ["after", "since", "kinks", "fair"])]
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
    let older = args.after.as_ref().map(|_| session.open(std::slice::from_ref(&args.font)));
    let older = older.transpose()?.map(|(older, _)| older);
    let paths = [args.after.unwrap_or(args.font)];
    let (font, settings) = session.open(&paths)?;
    session.report_missing_glyphs(font.path(), printer);
    if printer.has_failed {
        return Ok(Verdict::Clean);
    }
    let selected = settings.selection.of(&font);
    let mut rules = if args.tidy { &settings.tidy.rules } else { &settings.check }.clone();
    rules.min_visibility = settings.check.min_visibility;
    let job = CheckJob {
        document: &font,
        selected: &selected,
        options: &rules,
        smoothing: &settings.smooth,
        tidying: &settings.tidy,
    };
    let compared = match &args.since.since {
        Some(name) => {
            let earlier = session.earlier(&mut Since::new(name), &font, &paths)?;
            Some((format!("since {name}"), since::or_warn(earlier, printer)))
        }
        None => older.map(|older| (format!("from {}", file_name(older.path())), Some(older))),
    };
    if let Some((from, older)) = compared {
        let versions = Versions::new(older.as_ref(), &font, |font| settings.selection.of(font));
        return review(&args.output, &job, &versions, &from, printer).map(|()| Verdict::Clean);
    }

    let (after, subtitle) = if args.tidy {
        let format = font.tidy_format(&settings.tidy, &selected)?;
        (After::Tidied(format), "As it is, and as glyphfair tidy would leave it")
    } else if font.can_change() {
        (After::Smoothed, "As it is, and as glyphfair smooth would leave it")
    } else {
        (After::Nothing, "As it is; smooth its sources to change it")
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
    let shown_glyphs = write(&args.output, &proof, font.path(), subtitle.into())?;
    let glyphs = count(proof.glyphs, "glyph");
    let scope = if shown_glyphs < proof.glyphs {
        format!("the worst {} of {glyphs}", thousands(shown_glyphs))
    } else {
        glyphs
    };
    printer.say(&format!("{}: {scope}\n", shown(&args.output)));
    Ok(Verdict::Clean)
}

/// Writes a proof of the glyphs that differ. `from` says from what.
fn review(
    output: &Path,
    job: &CheckJob,
    versions: &Versions,
    from: &str,
    printer: &mut Printer,
) -> Result<(), Failure> {
    let (font, count_of_all) = (versions.new.path(), versions.differences.len());
    let capacity = Medium::of(output)?.capacity(job.selected.len() < versions.new.glyph_count());
    let proof = printer
        .with_progress(font, count_of_all, |progress| job.review(versions, capacity, progress));
    proof.errors.iter().for_each(|error| printer.error(error));
    let subtitle = match count_of_all {
        0 => format!("No glyph has changed {from}"),
        _ => format!("What has changed {from}"),
    };
    let shown_glyphs = write(output, &proof, font, subtitle)?;
    let glyphs = count(count_of_all, "glyph");
    let scope = match count_of_all {
        0 => format!("no glyph has changed {}", plain(from)),
        all if shown_glyphs < all => format!("the first {} of {glyphs}", thousands(shown_glyphs)),
        _ => glyphs,
    };
    let mut text = format!("{}: {scope}", shown(output));
    for (group, names) in Difference::GROUPS.iter().zip(versions.names()) {
        let names = Vec::from_iter(names.iter().map(String::as_str));
        if !names.is_empty() {
            text += &format!("\n  {group}: {}", plain(&some_of(&names)));
        }
    }
    printer.say(&(text + "\n"));
    Ok(())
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
