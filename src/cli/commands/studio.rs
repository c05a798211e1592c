//! `glyphfair studio`.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::Document;
use crate::cli::batch::one_copy;
use crate::cli::config::Config;
use crate::cli::config_search::{FILE_NAME, nearest};
use crate::cli::flags::{InputFlags, ReviewFlags, RuleFlags, RunFlags, SinceFlag};
use crate::cli::printer::Printer;
use crate::cli::selection::Selection;
use crate::cli::session::Session;
use crate::cli::since::{self, Since};
use crate::cli::{Failure, Verdict};
use crate::error::Fault;
use crate::font::{self, Target, paths};
use crate::gather::Versions;
use crate::studio::{Entry, Opened, Server, Studio};

/// Review and edit the curves live, in the browser
#[derive(clap::Args, Default)]
#[command(after_help = "Examples:
  glyphfair studio Font.ufo
  glyphfair studio Family.designspace --kinks fix
  glyphfair studio Font.ufo --tidy
  glyphfair studio Family.designspace --since main
  glyphfair studio Font.otf -o Smooth.otf")]
pub(in crate::cli) struct Args {
    /// The font or family
    font: PathBuf,
    /// Save to this path, in the format of its suffix; a binary font needs it [default: the font itself]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Replace an output that exists
    #[arg(long)]
    force: bool,
    /// Start by proposing what tidy would do; the page has a switch for it
    #[arg(long, conflicts_with_all = ["kinks", "fair"])]
    tidy: bool,
    #[command(flatten)]
    since: SinceFlag,
    /// The port to listen on, at 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
    #[command(flatten)]
    review: ReviewFlags,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    run: RunFlags,
}

pub(in crate::cli) fn run(args: Args, printer: &mut Printer) -> Result<Verdict, Failure> {
    let (port, opens) = (args.port.unwrap_or(0), !args.no_open);
    let studio = open_studio(args, printer)?;
    let server =
        Server::bind(port).map_err(|error| format!("cannot listen on port {port}: {error}"))?;
    let url = server.url();
    printer.emit(format!("{url}\n"));
    printer.say("The studio is at that address until you press Ctrl-C.\n");
    if opens && open::that_detached(&url).is_err() {
        printer.warn(&"no browser could be opened; open the address yourself");
    }
    server.run(studio, |warning| printer.insist(&warning))?;
    Ok(Verdict::Clean)
}

fn open_studio(args: Args, printer: &mut Printer) -> Result<Studio, Failure> {
    let Args { font, output, force, tidy, input, since: SinceFlag { since }, .. } = args;
    let repairs = RuleFlags { min_visibility: None, ..args.review.rules.clone() };
    let flags = Config { repairs, ..Config::from(args.review) };
    let target = output.map_or(Target::InPlace, |output| one_copy(&font, &output, force));
    let (named, is_in_place) = (input.config.clone(), matches!(target, Target::InPlace));
    let copy = if let Target::Copy(copy) = &target { Some(copy.path.clone()) } else { None };
    let mut session = Session::start(flags, input, &args.run, printer);
    session.designspaces = None;
    // The font is opened again for every reload, and is warned of only the first time.
    let mut first_printer = Some(Printer::default());
    first_printer.iter_mut().for_each(|first| first.is_quiet = printer.is_quiet);
    if is_in_place {
        Document::recover(&font)?.iter().for_each(|note| printer.warn(note));
    }
    let (mut old, mut changed) = (None, HashSet::new());
    let open = move || {
        // One of its own saves may have failed part of the way.
        if is_in_place {
            Document::recover(&font)?;
        }
        let (document, mut settings) = session.open(std::slice::from_ref(&font))?;
        if is_in_place && document.font.format.is_binary() {
            return Err(Fault::refused(
                "the studio does not save over a binary font; say where to save with -o",
            )
            .at(&font));
        }
        if let Some(mut printer) = first_printer.take() {
            session.report_unmatched_exemptions(&mut printer);
            if let Some(name) = &since {
                let paths = std::slice::from_ref(&font);
                let earlier = session.earlier(&mut Since::new(name), &document, paths)?;
                old = since::or_warn(earlier, &mut printer);
            }
        }
        let kept = take_named(&mut settings.selection, &document);
        let mut selected = settings.selection.of(&document);
        if let Some(name) = &since {
            // A glyph stays in the list, though it be changed back.
            let differing =
                Versions::new(old.as_ref(), &document, |it| settings.selection.of(it)).differing();
            changed.extend(differing.into_iter().map(|it| document.glyph_name(it).to_owned()));
            selected.retain(|&index| changed.contains(document.glyph_name(index)));
            if changed.is_empty() {
                let cause = format!("no glyph has been changed or added since {name}");
                return Err(Fault::refused(cause).at(&font));
            }
        }
        let beside = || font::parent_of(document.path()).join(FILE_NAME);
        let config = named.clone().or_else(|| nearest(&font)).unwrap_or_else(beside);
        let copy_config = copy
            .as_ref()
            .map(|copy| named.clone().unwrap_or_else(|| config_of_copy(copy, &config)));
        Ok(Opened {
            kept,
            copy_config,
            tidy: settings.tidy,
            selected,
            document,
            config,
            check: settings.check,
            smooth: settings.smooth,
        })
    };
    Ok(Studio::open(Box::new(open), target, tidy)?)
}

/// The configuration that will apply to `copy`, once the font's own `config` is written.
fn config_of_copy(copy: &Path, config: &Path) -> PathBuf {
    let (copy, config) = (paths::absolute(copy), paths::absolute(config));
    let shared = copy.starts_with(font::parent_of(&config)).then_some(config);
    let found = nearest(&copy).into_iter().chain(shared);
    let nearest = found.max_by_key(|file| file.components().count());
    nearest.unwrap_or_else(|| font::parent_of(&copy).join(FILE_NAME))
}

/// Takes out the `[[rough]]` entries that name one glyph, which the studio looks after.
fn take_named(selection: &mut Selection, font: &Document) -> Vec<Entry> {
    let mut named = Vec::new();
    selection.rough.retain(|rough| {
        let mut names = rough.glyph.among(font).map(|index| font.glyph_name(index));
        let name = names.find(|name| !rough.is_in_list && Entry::pattern(name) == rough.glyph.text);
        named.extend(name.map(|name| Entry {
            glyph: name.into(),
            at: rough.at,
            font: rough.font.clone(),
        }));
        name.is_none()
    });
    named
}

/// For the fuzzer: the studio's answers to `requests`, with no server between.
pub fn answer_requests<'a>(
    font: &Path,
    output: Option<&Path>,
    requests: impl Iterator<Item = &'a [u8]>,
) -> Vec<String> {
    let args = Args { font: font.into(), output: output.map(Into::into), ..Args::default() };
    let Ok(mut studio) = open_studio(args, &mut Printer::default()) else { return Vec::new() };
    requests.map(|request| studio.answer(request).1).collect()
}
