//! `--since`: a font as a git revision has it, under whatever name it had then.

use std::collections::BTreeSet;
use std::collections::hash_map::{Entry, HashMap};
use std::path::{Path, PathBuf};

use super::git::{self, Revision};
use super::printer::Printer;
use crate::Document;
use crate::error::{At, Error, Fault};
use crate::font::{self, Format, OpenOptions, paths};
use crate::gather::{Difference, differences};

pub(super) struct Since {
    /// As the user gave it.
    pub name: String,
    /// By the root of each repository.
    revisions: HashMap<PathBuf, Revision>,
}

/// A font at the revision, or the reason why there is none to compare with.
pub(super) type Earlier = Result<Document, String>;

impl Since {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), revisions: HashMap::new() }
    }

    /// The revision in the repository of the font at `path`.
    pub fn revision_of(&mut self, path: &Path) -> Result<&Revision, Error> {
        let real = path.canonicalize().at(path)?;
        let root = git::root_around(if real.is_dir() { &real } else { font::parent_of(&real) });
        match self.revisions.entry(root.at(path)?) {
            Entry::Occupied(known) => Ok(known.into_mut()),
            Entry::Vacant(new) => {
                let revision = Revision::find(new.key(), &self.name).at(path)?;
                Ok(new.insert(revision))
            }
        }
    }

    /// What the revision has of `document`, which was opened with `options`.
    pub fn earlier(
        &mut self,
        document: &Document,
        options: &OpenOptions,
    ) -> Result<Earlier, Error> {
        let (name, path) = (self.name.clone(), document.path());
        let revision = self.revision_of(path)?;
        let in_tree = |path: &Path| paths::relative(&paths::real(path), &revision.root).into();
        let own: PathBuf = in_tree(path);
        let relatives = options.relatives.iter().map(|path| in_tree(path));
        let relatives = Vec::from_iter(relatives.filter(|path: &PathBuf| revision.has(path)));
        let open = |path: &Path| open(revision, path, &relatives, options);
        let found = match revision.has(&own) {
            true => Some(open(&own)),
            false => before_renaming(document, gone_like(revision, &own), open).map(Ok),
        };
        Ok(match found {
            Some(Ok(old)) => Ok(old),
            Some(Err(error)) => {
                let copies = revision.copies().join("").display().to_string();
                let cause = error.to_string().replace(&copies, "");
                Err(format!("{}: it cannot be read at {name} ({cause})", path.display()))
            }
            None => Err(format!("{}: {name} does not have it", path.display())),
        })
    }
}

/// The font of `earlier`. Where there is none, the user is told why.
pub(super) fn or_warn(earlier: Earlier, printer: &mut Printer) -> Option<Document> {
    earlier.map_err(|reason| printer.warn(&format!("{reason}, so every glyph counts as new"))).ok()
}

/// The font at `path` of the revision, with the designspaces that share its masters.
fn open(
    revision: &Revision,
    path: &Path,
    relatives: &[PathBuf],
    options: &OpenOptions,
) -> Result<Document, Error> {
    let (copies, named) = (revision.copies(), [&[path.to_owned()], relatives].concat());
    // A glif is judged with the em and the marks of its UFO.
    let ufo = path.ancestors().nth(2).filter(|ufo| revision.has(&ufo.join("metainfo.plist")));
    revision.copy_out(&[&named[..], &Vec::from_iter(ufo.map(Path::to_owned))].concat()).at(path)?;
    let is_family = |path: &PathBuf| Format::detect(path) == Ok(Format::Designspace);
    let families = named.iter().map(|path| copies.join(path)).filter(is_family);
    let in_tree = |source: PathBuf| match source.strip_prefix(&copies) {
        Ok(inside) => Ok(inside.to_owned()),
        Err(_) => Err(Fault::refused("one of its sources lies outside the repository").at(path)),
    };
    let sources = families.flat_map(|path| font::sources_of(&path)).map(in_tree);
    revision.copy_out(&sources.collect::<Result<Vec<_>, _>>()?).at(path)?;
    let relatives = relatives.iter().map(|path| copies.join(path)).collect();
    Document::open_with(copies.join(path), &OpenOptions { relatives, ..options.clone() })
}

/// The fonts of the revision that are gone now, and that `path` may have been.
fn gone_like(revision: &Revision, path: &Path) -> BTreeSet<PathBuf> {
    let is_alike = |other: &&Path| Format::of_suffix(other) == Format::of_suffix(path);
    let alike = revision.files.iter().filter_map(|file| file.ancestors().find(is_alike));
    let mut gone: BTreeSet<PathBuf> = alike.map(Path::to_owned).collect();
    gone.retain(|old| !revision.root.join(old).exists());
    // A font that has only moved keeps its name.
    if gone.iter().any(|old| old.file_name() == path.file_name()) {
        gone.retain(|old| old.file_name() == path.file_name());
    }
    gone
}

/// The one of `candidates` that differs from `document` in the fewest glyphs, if it has most of them.
fn before_renaming(
    document: &Document,
    candidates: BTreeSet<PathBuf>,
    open: impl Fn(&Path) -> Result<Document, Error>,
) -> Option<Document> {
    let weighed = candidates.iter().filter_map(|path| {
        let old = open(path).ok()?;
        let differences = differences(Some(&old), document);
        let added = differences.iter().filter(|it| matches!(it, Difference::Added(_))).count();
        (2 * added < document.glyph_count()).then_some((differences.len(), old))
    });
    weighed.min_by_key(|(count, _)| *count).map(|(_, old)| old)
}
