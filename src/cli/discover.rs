//! From the paths that the user gave to the fonts and families among them.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::mem::take;
use std::path::{Path, PathBuf};

use ignore::WalkBuilder;

use super::printer::Printer;
use crate::error::Fault;
use crate::font::{self, Format, paths};

/// One font, or the designspaces of one family.
pub(super) struct Found {
    pub paths: Vec<PathBuf>,
    /// A family's UFOs.
    pub sources: Vec<PathBuf>,
    /// The argument that it was found under, or is.
    pub argument: PathBuf,
}

/// Where fontmake leaves the UFOs that it makes.
const BUILD_FOLDERS: [&str; 3] = ["master_ufo", "instance_ufo", "instance_ufos"];

impl Found {
    /// Whether the user gave this font itself, and not a folder that holds it.
    pub fn is_named(&self) -> bool {
        !is_searched(&self.argument)
    }

    /// Whether its name is that of a binary font.
    pub fn is_binary(&self) -> bool {
        Format::of_suffix(&self.paths[0]).is_some_and(Format::is_binary)
    }

    /// Whether it is what a designer draws in, and not something built from that.
    pub fn is_source(&self) -> bool {
        is_source(&self.paths[0], &self.argument)
    }
}

/// [`Found::is_source`], for a font at `path` that was found in `folder`.
pub(super) fn is_source(path: &Path, folder: &Path) -> bool {
    let below = paths::relative(&paths::absolute(path), &paths::absolute(folder));
    Format::of_suffix(path).is_none_or(|format| !format.is_binary() && format != Format::Glif)
        && !below.split('/').any(|part| BUILD_FOLDERS.contains(&part))
}

fn is_font_folder(path: &Path) -> bool {
    Format::of_folder(path).is_some()
        || matches!(Format::of_suffix(path), Some(Format::Ufo | Format::GlyphsPackage))
}

/// Whether `path` is a folder to search, and not itself a font.
pub(super) fn is_searched(path: &Path) -> bool {
    path.is_dir() && !is_font_folder(path)
}

/// Each font once, in the order given, and by name within a folder. `output` is not searched.
pub(super) fn discover(
    arguments: &[PathBuf],
    output: Option<&Path>,
    printer: &mut Printer,
) -> Vec<Found> {
    let (mut all, mut seen) = (Vec::<Found>::new(), HashSet::new());
    // For each UFO of a family, where in `all` that family is.
    let mut families = HashMap::<PathBuf, usize>::new();
    for argument in arguments {
        let paths = if is_searched(argument) {
            search(argument, output, printer)
        } else {
            vec![argument.clone()]
        };
        if paths.is_empty() {
            printer.fail(
                Fault::refused("no font found; hidden and git-ignored folders are not searched")
                    .at(argument),
            );
        }
        for path in paths.into_iter().filter(|path| seen.insert(paths::real(path))) {
            let is_family = Format::detect(&path) == Ok(Format::Designspace);
            let sources = if is_family { font::sources_of(&path) } else { Vec::new() };
            let of_source = |source: &PathBuf| families.get(&paths::real(source)).copied();
            let mut related = BTreeSet::from_iter(sources.iter().filter_map(of_source));
            let first = related.pop_first().unwrap_or_else(|| {
                all.push(Found { paths: vec![], sources: vec![], argument: argument.clone() });
                all.len() - 1
            });
            let absorbed =
                |other: usize| (take(&mut all[other].paths), take(&mut all[other].sources));
            let absorbed = Vec::from_iter(related.into_iter().map(absorbed));
            for (paths, sources) in absorbed.into_iter().chain([(vec![path], sources)]) {
                families.extend(sources.iter().map(|source| (paths::real(source), first)));
                all[first].paths.extend(paths);
                all[first].sources.extend(sources);
            }
        }
    }
    all.retain(|found| {
        let is_master = |path| !families.is_empty() && families.contains_key(&paths::real(path));
        found.paths.first().is_some_and(|path| !found.sources.is_empty() || !is_master(path))
    });
    all
}

/// Every font below `folder`, a family's UFOs too.
pub(super) fn search(folder: &Path, output: Option<&Path>, printer: &mut Printer) -> Vec<PathBuf> {
    let output = output.map(paths::real);
    let mut walk = WalkBuilder::new(folder);
    walk.require_git(false).ignore(false).sort_by_file_name(Ord::cmp).filter_entry(move |entry| {
        let is_output =
            || output.as_ref().is_some_and(|output| *output == paths::real(entry.path()));
        !(entry.path().parent().is_some_and(is_font_folder) || is_output())
    });
    let mut fonts = Vec::new();
    for entry in walk.build().skip(1) {
        let Ok(entry) = entry.map_err(|error| printer.fail(Fault::malformed(error).at(folder)))
        else {
            continue;
        };
        let path = entry.path().strip_prefix(".").unwrap_or(entry.path());
        let is_font =
            if path.is_dir() { is_font_folder(path) } else { Format::of_suffix(path).is_some() };
        if is_font && !entry.path_is_symlink() {
            fonts.push(path.to_owned());
        } else if is_font && !paths::real(path).starts_with(paths::real(folder)) {
            printer.warn(&format!(
                "{}: a link that leads out of the folder is not followed; name it to include it",
                path.display()
            ));
        }
    }
    fonts
}

/// Where each font goes under a folder that mirrors them all.
pub(super) fn mirrored(all: &[Found], arguments: &[PathBuf]) -> Vec<PathBuf> {
    let arguments: Vec<PathBuf> =
        arguments.iter().map(|argument| paths::absolute(argument)).collect();
    let names: HashSet<_> = arguments.iter().map(|argument| argument.file_name()).collect();
    let base = |found: &Found| {
        let argument = paths::absolute(&found.argument);
        if arguments.len() == 1 { argument } else { font::parent_of(&argument).to_owned() }
    };
    let sources: Vec<PathBuf> =
        all.iter().flat_map(|found| &found.sources).map(|source| paths::absolute(source)).collect();
    let strays = all.iter().any(|found| {
        found.sources.iter().any(|source| !paths::absolute(source).starts_with(base(found)))
    });
    // Names alone would collide, or part a designspace from its sources: keep more of the path.
    let is_spread = names.len() < arguments.len()
        || strays
        || all.iter().any(|found| found.paths.len() > 1 && arguments.len() > 1);
    let fonts: Vec<PathBuf> = all.iter().map(|found| paths::absolute(&found.paths[0])).collect();
    let common = paths::common_folder(fonts.iter().chain(&sources).map(PathBuf::as_path));
    let place = |(found, font): (&Found, &PathBuf)| {
        paths::relative(font, &if is_spread { common.clone() } else { base(found) }).into()
    };
    all.iter().zip(&fonts).map(place).collect()
}
