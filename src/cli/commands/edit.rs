//! `glyphfair edit`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use kurbo::Vec2;

use super::proof;
use crate::cli::batch::one_copy;
use crate::cli::config::Config;
use crate::cli::edits::{self, EditFlags, ListedEdit};
use crate::cli::flags::{InputFlags, RunFlags, SmoothFlags, TextOrJson};
use crate::cli::pick::{Pick, master_at};
use crate::cli::printer::Printer;
use crate::cli::session::Session;
use crate::cli::{Failure, Verdict, choices};
use crate::font::Target;
use crate::gather::{CheckJob, Proof};
use crate::report::edit::{self as report, Edited};
use crate::report::proof::Medium;
use crate::words::unknown;
use crate::{Document, Edit, Glyph, Grid, NoSolution, SmoothOptions};

/// Move, turn or bend one join, while its neighbours keep their place and direction
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("where").required(true),
    override_usage = "glyphfair edit <FONT> (--glyph <NAME> --node <X,Y> <CHANGE>... | --edits <FILE>) (-o <OUT> | --in-place | --dry-run)",
    after_help = "Examples:
  glyphfair edit Font.ufo --glyph o --node 270,-12 --move 4,0 --in-place
  glyphfair edit Font.ufo --glyph s --node 210,-12 --move -20,0 --follow --in-place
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
    #[arg(long, value_parser = choices::one_of::<Grid>())]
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
    let mut session = Session::start(
        Config { smooth, ..Config::default() },
        args.input.clone(),
        &args.run,
        printer,
    );
    let paths = [args.font];
    // The interrupted save may have been this very edit, so stop rather than make the move twice.
    if args.in_place
        && let [note, ..] = Document::recover(&paths[0])?.as_slice()
    {
        return Err(format!("{}: {note}; no new edit was made", paths[0].display()).into());
    }
    let (mut font, settings) = session.open(&paths)?;
    let path = paths[0].display();
    let target = match &args.output {
        Some(output) => one_copy(font.path(), output, args.force),
        None if args.in_place => Target::InPlace,
        None => Target::Nowhere,
    };
    font.solve_for_target(target.clone(), &settings.smooth)?;
    let (is_json, mut originals, mut results) =
        (args.format == TextOrJson::Json, BTreeMap::new(), Vec::new());
    for (edit, number) in listed.iter().zip(1..) {
        match apply(&mut font, edit, &args.input, &settings.smooth, &mut originals)? {
            Ok(edited) => results.push(edited),
            Err(failure) => {
                let (glyph, cause) = (&edit.glyph, report::cause(&failure, &edit.change));
                let which =
                    if args.edits.is_some() { format!("edit {number}, ") } else { String::new() };
                printer.refuse(&format!(
                    "{path}: {which}glyph {glyph}: {cause}. Nothing was written."
                ));
                if is_json {
                    printer.emit(report::unsolved_json(number, glyph, &cause));
                }
                return Ok(Verdict::Flagged);
            }
        }
    }
    if let Some(output) = &args.proof {
        let job = CheckJob {
            document: &font,
            selected: &[],
            options: &settings.check,
            smoothing: &settings.smooth,
            tidying: &settings.tidy,
        };
        let cards = originals
            .into_iter()
            .map(|(index, old)| job.card_of(index, old, font.glyph(index).ok()));
        proof::write(
            output,
            &Proof::of(cards.collect()),
            font.path(),
            "Before and after editing".into(),
        )?;
    }
    let notes = font.save_to(target)?;
    if is_json {
        printer.emit(report::json(&results, &notes));
        return Ok(Verdict::Clean);
    }
    for edited in &results {
        printer.say(&report::text(edited));
        edited
            .warnings
            .iter()
            .for_each(|warning| printer.warn(&format!("glyph {}: {warning}", edited.glyph)));
    }
    notes.iter().for_each(|note| printer.warn(&format!("{path}: {note}")));
    Ok(Verdict::Clean)
}

/// Makes one edit. `originals` keeps each glyph as it was before its first.
fn apply(
    font: &mut Document,
    listed: &ListedEdit,
    input: &InputFlags,
    options: &SmoothOptions,
    originals: &mut BTreeMap<usize, Glyph>,
) -> Result<Result<Edited, NoSolution>, Failure> {
    let names = (0..font.glyph_count()).map(|index| font.glyph_name(index));
    let index = listed.glyph_in(font).ok_or_else(|| {
        format!("{}: {}", font.path().display(), unknown("glyph", &listed.glyph, names))
    })?;
    let glyph = font.glyph(index)?;
    let original = originals.entry(index).or_insert_with(|| glyph.clone());
    // Raising renumbers points but not nodes, and the user's numbers are those of the file.
    let numbered = if matches!(listed.pick, Pick::Numbered(..)) { &*original } else { &glyph };
    let located = listed.master.as_deref().and_then(|name| master_at(font, index, name, input));
    let (drawing, node) = listed
        .pick
        .find(numbered, located.as_deref().or(listed.master.as_deref()), listed.change.follows)
        .map_err(|fault| font.font.fault_in(index, fault))?;
    let edit = Edit { grid: options.grid, keep_quadratic: options.keep_quadratic, ..listed.change };
    let change = match glyph.edit(drawing, node, &edit) {
        Ok(change) => change,
        Err(failure) => return Ok(Err(failure)),
    };
    let mut edited = Edited::of(font.glyph_name(index), &glyph, &change, drawing, node);
    if font.keeps_stem_hints() && edit.offset != Vec2::ZERO {
        edited.warnings.push("stem hints did not move; hint again if an edge did".into());
    }
    font.apply([change])?;
    Ok(Ok(edited))
}
