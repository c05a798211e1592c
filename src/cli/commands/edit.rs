//! `glyphfair edit`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::proof;
use super::smooth::one_copy;
use crate::cli::choices::{Choice, unknown};
use crate::cli::config::Config;
use crate::cli::edits::{self, EditFlags};
use crate::cli::flags::{InputFlags, RunFlags, SmoothFlags, TextOrJson};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::cli::{Failure, Verdict};
use crate::edit::NoSolution;
use crate::font::Target;
use crate::job::check::CheckJob;
use crate::job::edit::{EditFailure, Edits};
use crate::job::proof::Proof;
use crate::job::smooth::SmoothJob;
use crate::outline::Grid;
use crate::report::proof::Medium;
use crate::report::{self, JSON_VERSION};

/// Move, turn or bend one join, while its neighbours keep their place, direction and curvature
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("where").required(true),
    override_usage = "glyphfair edit <FONT> (--glyph <NAME> --node <X,Y> <CHANGE>... | --edits <FILE>) (-o <OUT> | --in-place | --dry-run)",
    after_help = "Examples:
  glyphfair edit Font.ufo --glyph o --node 270,-12 --move 4,0 --in-place
  glyphfair edit Font.otf --glyph s --point 0:6 --radius auto --dry-run --proof s.png
  glyphfair edit Family.designspace --edits fixes.toml --in-place"
)]
pub(in crate::cli) struct Args {
    /// The font or family
    font: PathBuf,
    /// Write the font here, in the format of this suffix
    #[arg(short, long, value_name = "OUT", group = "where")]
    output: Option<PathBuf>,
    /// Change the font itself
    #[arg(long, group = "where")]
    in_place: bool,
    /// Only say what would move
    #[arg(long, group = "where")]
    dry_run: bool,
    /// Replace an output that exists
    #[arg(long)]
    force: bool,
    /// Apply the edits that this TOML file lists, all or none
    #[arg(long, value_name = "FILE", conflicts_with = "edit")]
    edits: Option<PathBuf>,
    /// Where moved points go; auto keeps a contour on whole units if it is on them [default: auto]
    #[arg(long, value_parser = Grid::parser())]
    grid: Option<Grid>,
    /// Edit a quadratic source on its own points, instead of raising the glyph to cubics
    #[arg(long)]
    keep_quadratic: bool,
    /// Draw the result in this .html, .svg or .png file
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    /// How to print the result
    #[arg(long, value_enum, default_value_t)]
    format: TextOrJson,
    #[command(flatten)]
    edit: EditFlags,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub(in crate::cli) fn run(args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    args.proof.as_deref().map(Medium::of).transpose()?;
    let listed = match &args.edits {
        Some(file) => edits::read(file)?,
        None => vec![args.edit.into_edit()?],
    };
    let smooth = SmoothFlags {
        grid: args.grid,
        keep_quadratic: args.keep_quadratic.then_some(true),
        ..SmoothFlags::default()
    };
    let mut session =
        Session::start(Config { smooth, ..Config::default() }, args.input, &args.run, printer);
    let paths = [args.font];
    // The batch may have been this very edit, and a move must not be made twice.
    if args.in_place
        && let [note, ..] = crate::font::finish_interrupted(&paths)?.as_slice()
    {
        return Err(format!("{}: {note}; no new edit was made", paths[0].display()).into());
    }
    let (font, settings) = session.open(&paths)?;
    let missing = |name: &str| {
        format!(
            "{}: {}",
            font.path.display(),
            unknown("glyph", name, (0..font.len()).map(|index| font.name(index)))
        )
    };
    let numbered = listed
        .iter()
        .map(|edit| Ok((edit.glyph_in(&font).ok_or_else(|| missing(&edit.glyph))?, edit)));
    let numbered = numbered.collect::<Result<Vec<_>, String>>()?;
    let target = match &args.output {
        Some(output) => one_copy(&font.path, output, args.force),
        None if args.in_place => Target::InPlace,
        None => Target::Nowhere,
    };

    let is_json = args.format == TextOrJson::Json;
    let done = match Edits::apply(&font, &numbered, &settings.smooth, target) {
        Ok(done) => done,
        Err(EditFailure::Error(error)) => return Err(error.into()),
        Err(EditFailure::NoSolution(number, NoSolution(cause))) => {
            let glyph = &listed[number].glyph;
            let which =
                if args.edits.is_some() { format!("edit {}, ", number + 1) } else { String::new() };
            printer.refuse(&format!(
                "{}: {which}glyph {glyph}: {cause}. Nothing was written.",
                font.path.display()
            ));
            if is_json {
                let unsolved = json!({ "edit": number + 1, "glyph": glyph, "cause": cause });
                printer.emit(format!("{}\n", json!({ "version": JSON_VERSION, "edits": [], "no_solution": unsolved, "notes": [] })));
            }
            return Ok(Verdict::Flagged);
        }
    };
    if let Some(path) = &args.proof {
        let smoothing =
            SmoothJob { font: &font, selection: &settings.selection, options: &settings.smooth };
        let job = CheckJob { smoothing, options: &settings.check };
        let cards = done
            .glyphs
            .iter()
            .map(|(&index, [old, new])| job.card_of(index, old.clone(), Some(new.clone())));
        proof::write(
            path,
            &Proof::of(cards.collect()),
            &font.path,
            "Before and after editing".into(),
        )?;
    }
    let (results, notes) = done.write()?;
    if is_json {
        let edits: Value = results
            .iter()
            .map(|(index, edited)| report::edit::json(font.name(*index), edited))
            .collect();
        printer.emit(format!(
            "{}\n",
            json!({ "version": JSON_VERSION, "edits": edits, "no_solution": null, "notes": notes })
        ));
        return Ok(Verdict::Clean);
    }
    for (index, edited) in &results {
        printer.say(&report::edit::text(font.name(*index), edited));
        edited
            .warnings
            .iter()
            .for_each(|warning| printer.warn(&format!("glyph {}: {warning}", font.name(*index))));
    }
    notes.iter().for_each(|note| printer.warn(&format!("{}: {note}", font.path.display())));
    Ok(Verdict::Clean)
}
