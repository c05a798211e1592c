//! What lets a batch of renames be completed whole, or dropped whole, after a kill.
//!
//! Masters that are half old and half new would pass for the designer's drawing. So before the first
//! rename, every font of the batch gets a list of them all, and cannot be opened while it has one.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::hidden::{self, Tag, journal_beside, journal_inside};
use super::limits::{FAMILY_SIZE, read_file};
use super::paths::{self, parent_of};
use super::rename::{Rename, Replaces, State, Version};
use super::staging::{existing, flush_disks, sync};
use crate::error::{At, Error, ErrorKind, Fault, Remedy};
use crate::words;

/// It has no tag, and only revises files.
const VERSION_1: &str = "glyphfair journal 1";
/// Its batch kept no old bytes.
const VERSION_2: &str = "glyphfair journal 2";
const VERSION_3: &str = "glyphfair journal 3";

pub(super) struct Journal {
    pub tag: Tag,
    /// The files and folders that are the batch's fonts, with links followed.
    pub homes: Vec<PathBuf>,
    renames: Vec<Rename>,
}

/// Where `home` has a journal, if it has.
fn place_of(home: &Path) -> Result<Option<PathBuf>, Error> {
    for place in [journal_inside(home), journal_beside(home)] {
        if existing(&place).at(home)?.is_some() {
            return Ok(Some(place));
        }
    }
    Ok(None)
}

pub(super) fn refuse_unfinished(home: &Path) -> Result<(), Error> {
    let fault = Fault::refused("a run was stopped while it replaced this font's files");
    match place_of(&paths::real(home))? {
        Some(_) => Err(fault.with_remedy(Remedy::Recover).at(home)),
        None => Ok(()),
    }
}

impl Journal {
    pub fn new(tag: Tag, mut homes: Vec<PathBuf>, renames: Vec<Rename>) -> Self {
        // The first rename tells whether the batch has begun. Its font is the first to get a
        // journal and the last to lose it, so that no other run clears its staged file away.
        if let Some(first) = renames.first().map(|first| paths::in_real_folder(&first.path)) {
            homes.sort_by_key(|home| !first.starts_with(home));
        }
        Self { tag, homes, renames }
    }

    /// The journal that `home` has, if any.
    pub fn find(home: &Path) -> Result<Option<Self>, Error> {
        let Some(place) = place_of(home)? else { return Ok(None) };
        match Self::read(&place) {
            // The run that wrote it has just ended.
            Err(_) if existing(&place).at(home)?.is_none() => Ok(None),
            read => read.map(Some).at(&place),
        }
    }

    /// Makes all the renames. If one fails after the first, the rest are left for the next run.
    pub fn run(&self) -> Result<(), Error> {
        let rename = |rename: &Rename| rename.make(&self.tag).at(&rename.path);
        match self.open().and_then(|()| self.renames.iter().try_for_each(rename)) {
            Ok(()) => self.close(),
            Err(error) if self.has_begun() == Ok(false) => self.close().and(Err(error)),
            Err(error) => {
                let cause = format!("the save stopped part of the way: {}", error.cause());
                let path = error.path().to_owned();
                let fault = Fault::from(io::Error::other(cause)).because(error);
                Err(fault.with_remedy(Remedy::Recover).at(&path))
            }
        }
    }

    /// Ends the batch that was found at `home`, and says what the user should know about it. It is
    /// dropped if it was stopped before every font had its journal, or if any rename is barred.
    pub fn finish(mut self, home: &Path) -> Result<Option<String>, Error> {
        let mut is_due = true;
        for home in &self.homes {
            is_due &= self.own_place(home)?.is_some();
        }
        is_due |= self.tag == Tag::default() || self.has_begun()?;
        // The font may have been renamed since.
        if !self.homes.iter().any(|listed| listed == home) {
            self.homes.insert(0, home.to_owned());
        }
        let Some(place) = self.own_place(home)?.filter(|_| is_due) else {
            return self.close().map(|()| None);
        };
        let since = fs::metadata(&place).and_then(|file| file.modified()).at(&place)?;
        let state = |rename: &Rename| rename.state(&self.tag, since).at(&rename.path);
        let states = self.renames.iter().map(state).collect::<Result<Vec<_>, _>>()?;
        let renames = || self.renames.iter().zip(states.iter().copied());
        let [barred, made_final] = [State::Barred, State::Final].map(|wanted| {
            let paths = renames().filter(|it| it.1 == wanted).map(|it| &it.0.path);
            let names = Vec::from_iter(paths.map(|path| paths::relative(path, parent_of(home))));
            (!names.is_empty())
                .then(|| words::some_of(&Vec::from_iter(names.iter().map(String::as_str))))
        });
        let note = match (barred, made_final) {
            (None, _) => {
                for (rename, _) in renames().filter(|it| it.1 == State::Due) {
                    rename.make(&self.tag).at(&rename.path)?;
                }
                "finished writing what an interrupted run had begun".into()
            }
            (Some(barred), None) => {
                for (rename, state) in renames() {
                    rename.take_back(state, &self.tag).at(&rename.path)?;
                }
                format!(
                    "took back all that an interrupted run had written, since it could no longer write {barred}"
                )
            }
            (Some(barred), Some(made_final)) => {
                let cause = format!(
                    "an interrupted run can no longer write {barred}, nor take back its change to \
                     {made_final}; restore the latter and run again, or delete each master's hidden \
                     journal to go on with the files as they are"
                );
                return Err(Fault::refused(cause).at(&place));
            }
        };
        self.close().map(|()| Some(note))
    }

    fn has_begun(&self) -> Result<bool, Error> {
        self.renames.first().map_or(Ok(true), |first| first.is_begun(&self.tag).at(&first.path))
    }

    /// Where `home` has this very journal. It may have lost it, and have a later batch's.
    fn own_place(&self, home: &Path) -> Result<Option<PathBuf>, Error> {
        let Some(place) = place_of(home)? else { return Ok(None) };
        match Self::read(&place).at(&place) {
            Err(error) if error.kind() == ErrorKind::Io => Err(error),
            read => Ok(read.is_ok_and(|journal| journal.tag == self.tag).then_some(place)),
        }
    }

    /// Gives each font its copy. Paths are relative, so that the project can be moved meanwhile.
    fn open(&self) -> Result<(), Error> {
        let targets = self.renames.iter().map(|rename| paths::in_real_folder(&rename.path));
        let targets = Vec::from_iter(targets);
        let write = |home: &PathBuf| {
            let is_inside = !targets.contains(home) && fs::metadata(home)?.is_dir();
            let place = if is_inside { journal_inside(home) } else { journal_beside(home) };
            let staged = self.tag.staged(&place);
            let mut file = File::create_new(&staged)?;
            file.write_all(self.text(&targets, parent_of(&place)).as_bytes())
                .and_then(|()| sync(&file))
                .and_then(|()| fs::rename(&staged, place))
                .inspect_err(|_| hidden::remove(&staged))
        };
        self.renames.iter().try_for_each(|rename| rename.keep_old(&self.tag).at(&rename.path))?;
        self.homes.iter().try_for_each(|home| write(home).at(home))?;
        self.sync_folders();
        if self.revised().next().is_some() {
            flush_disks(&self.homes);
        }
        Ok(())
    }

    fn text(&self, targets: &[PathBuf], folder: &Path) -> String {
        let mut fields = vec![VERSION_3.to_owned(), self.tag.as_str().to_owned()];
        for home in &self.homes {
            fields.extend([paths::relative(home, folder), String::new(), String::new()]);
        }
        for (path, Rename { replaces, .. }) in targets.iter().zip(&self.renames) {
            let [old, new] = match replaces {
                Replaces::Bytes(both) => both.each_ref().map(Version::spelt),
                Replaces::Output => ["output".into(), String::new()],
                Replaces::Nothing => ["nothing".into(), String::new()],
            };
            fields.extend([paths::relative(path, folder), old, new]);
        }
        fields.join("\0")
    }

    fn revised(&self) -> impl Iterator<Item = &Rename> {
        self.renames.iter().filter(|rename| matches!(rename.replaces, Replaces::Bytes(_)))
    }

    /// Keeps a power cut from putting the renames before the journals, or after their removal. Many
    /// systems cannot sync a folder, so a failure is passed over.
    fn sync_folders(&self) {
        let mut folders = BTreeSet::from_iter(self.revised().map(|rename| parent_of(&rename.path)));
        if !folders.is_empty() {
            folders.extend(self.homes.iter().map(PathBuf::as_path));
        }
        folders.into_iter().flat_map(File::open).for_each(|folder| drop(sync(&folder)));
    }

    /// Removes the journals, and only then whatever else is still hidden.
    fn close(&self) -> Result<(), Error> {
        self.sync_folders();
        for home in self.homes.iter().rev() {
            if let Some(place) = self.own_place(home)? {
                let unfinished = |error| Fault::from(error).with_remedy(Remedy::Recover);
                fs::remove_file(&place).map_err(unfinished).at(&place)?;
            }
        }
        self.renames.iter().for_each(|rename| rename.remove_hidden(&self.tag));
        Ok(())
    }

    fn read(place: &Path) -> Result<Self, Fault> {
        let text = String::from_utf8_lossy(&read_file(place, FAMILY_SIZE)?).into_owned();
        let fields: Vec<&str> = text.split('\0').collect();
        let known = match fields.as_slice() {
            [VERSION_1, rest @ ..] => Some((Tag::default(), rest)),
            [VERSION_2 | VERSION_3, tag, rest @ ..] => Tag::parse(tag).map(|tag| (tag, rest)),
            _ => None,
        };
        let (tag, rest) = known.ok_or_else(|| {
            Fault::malformed(
                "it is no journal that this glyphfair can finish; restore the font, and delete it",
            )
        })?;
        let mut journal = Self { tag, homes: Vec::new(), renames: Vec::new() };
        for &[name, old, new] in rest.as_chunks().0 {
            let path = paths::tidy(&parent_of(place).join(name));
            let replaces = match old {
                "" => {
                    journal.homes.push(path);
                    continue;
                }
                "output" => Replaces::Output,
                "nothing" => Replaces::Nothing,
                _ => Replaces::Bytes([old, new].map(Version::parse)),
            };
            journal.renames.push(Rename { path, replaces });
        }
        Ok(journal)
    }
}

#[cfg(test)]
#[path = "journal_tests.rs"]
mod tests;
