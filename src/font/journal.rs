//! What lets a batch of renames be finished after a kill.
//!
//! Masters that are half old and half new would pass for the designer's drawing. So before the first
//! rename, every font of the batch gets a list of them all, and cannot be opened while it has one.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::hidden::{self, Tag, journal_beside, journal_inside};
use super::limits::{FAMILY_SIZE, FILE_SIZE, read_file};
use super::paths::{self, parent_of};
use super::staging::{existing, swap_in, sync};
use crate::error::{At, Error, ErrorKind, Fault, Remedy};

/// It has no tag, and only revises files.
const VERSION_1: &str = "glyphfair journal 1";
const VERSION_2: &str = "glyphfair journal 2";

pub(super) enum Replaces {
    /// The fingerprints of the file's old bytes, and of the staged ones.
    Bytes([String; 2]),
    /// A whole file or font, whatever it holds.
    Output,
    Nothing,
}

/// A file or folder that has something staged for it.
pub(super) struct Rename {
    pub path: PathBuf,
    pub replaces: Replaces,
}

pub(super) struct Journal {
    pub tag: Tag,
    /// The files and folders that are the batch's fonts, with links followed.
    pub homes: Vec<PathBuf>,
    renames: Vec<Rename>,
}

pub(super) fn fingerprint(bytes: &[u8]) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    format!("{}-{:08x}", bytes.len(), checksum.sum())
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

impl Rename {
    /// Whether nothing has to be set aside, so that no kill can leave it half done.
    pub fn is_one_step(&self, tag: &Tag) -> bool {
        let is_file = |path: &Path| fs::symlink_metadata(path).is_ok_and(|it| !it.is_dir());
        !matches!(self.replaces, Replaces::Output)
            || (is_file(&self.path) && is_file(&tag.staged(&self.path)))
    }

    /// Does it, if it is still to do. Says whether something else had to be left in its place,
    /// such as an edit made `since` the journal was written.
    fn finish(&self, tag: &Tag, since: SystemTime) -> Result<bool, Fault> {
        let (path, staged) = (&self.path, tag.staged(&self.path));
        let (is_there, is_staged) = (existing(path)?.is_some(), existing(&staged)?.is_some());
        let holds = |path: &Path, expected: &str| {
            read_file(path, FILE_SIZE).map(|bytes| fingerprint(&bytes) == expected)
        };
        let (is_untouched, is_sound) = match &self.replaces {
            Replaces::Bytes([old, new]) => {
                (is_there && holds(path, old)?, is_staged && holds(&staged, new)?)
            }
            _ if !is_staged => return Ok(false),
            _ if !is_there => (true, true),
            Replaces::Nothing => (false, true),
            Replaces::Output => {
                (existing(&tag.aside(path))?.is_none() && !is_edited(path, since)?, true)
            }
        };
        if is_untouched && is_sound {
            swap_in(path, tag)?;
            return Ok(false);
        }
        Ok(is_staged || is_untouched)
    }
}

/// Whether `path`, or any file in it that is not hidden, was written after `time`.
fn is_edited(path: &Path, time: SystemTime) -> io::Result<bool> {
    let metadata = fs::symlink_metadata(path)?;
    if !metadata.is_dir() {
        return Ok(metadata.modified()? > time);
    }
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".")
            && is_edited(&entry.path(), time)?
        {
            return Ok(true);
        }
    }
    Ok(false)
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
        let rename = |Rename { path, .. }: &Rename| swap_in(path, &self.tag).at(path);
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

    /// Finishes the batch that was found at `home`, and says what the user should know about it.
    /// One that was stopped before every font had its journal is dropped instead.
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
        let mut note = String::from("finished writing what an interrupted run had begun");
        for rename in &self.renames {
            if rename.finish(&self.tag, since).at(&rename.path)? {
                note += &format!("; {} was left as it is now, so check it", rename.path.display());
            }
        }
        self.close().map(|()| Some(note))
    }

    fn has_begun(&self) -> Result<bool, Error> {
        let Some(Rename { path, .. }) = self.renames.first() else { return Ok(true) };
        let is_there = |hidden: PathBuf| existing(&hidden).map(|found| found.is_some()).at(path);
        Ok(!is_there(self.tag.staged(path))? || is_there(self.tag.aside(path))?)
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
        self.homes.iter().try_for_each(|home| write(home).at(home))?;
        self.sync_folders();
        Ok(())
    }

    fn text(&self, targets: &[PathBuf], folder: &Path) -> String {
        let mut fields = vec![VERSION_2.to_owned(), self.tag.as_str().to_owned()];
        for home in &self.homes {
            fields.extend([paths::relative(home, folder), String::new(), String::new()]);
        }
        for (path, Rename { replaces, .. }) in targets.iter().zip(&self.renames) {
            let [old, new] = match replaces {
                Replaces::Bytes([old, new]) => [old.as_str(), new],
                Replaces::Output => ["output", ""],
                Replaces::Nothing => ["nothing", ""],
            };
            fields.extend([paths::relative(path, folder), old.to_owned(), new.to_owned()]);
        }
        fields.join("\0")
    }

    /// Keeps a power cut from putting the renames before the journals, or after their removal. Many
    /// systems cannot sync a folder, so a failure is passed over.
    fn sync_folders(&self) {
        let revised = self.renames.iter().filter(|it| matches!(it.replaces, Replaces::Bytes(_)));
        let mut folders = BTreeSet::from_iter(revised.map(|rename| parent_of(&rename.path)));
        if !folders.is_empty() {
            folders.extend(self.homes.iter().map(PathBuf::as_path));
        }
        folders.into_iter().flat_map(File::open).for_each(|folder| drop(folder.sync_all()));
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
        for Rename { path, replaces } in &self.renames {
            hidden::remove(&self.tag.staged(path));
            if matches!(replaces, Replaces::Output) {
                hidden::remove(&self.tag.aside(path));
            }
        }
        Ok(())
    }

    fn read(place: &Path) -> Result<Self, Fault> {
        let text = String::from_utf8_lossy(&read_file(place, FAMILY_SIZE)?).into_owned();
        let fields: Vec<&str> = text.split('\0').collect();
        let known = match fields.as_slice() {
            [VERSION_1, rest @ ..] => Some((Tag::default(), rest)),
            [VERSION_2, tag, rest @ ..] => Tag::parse(tag).map(|tag| (tag, rest)),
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
                _ => Replaces::Bytes([old, new].map(str::to_owned)),
            };
            journal.renames.push(Rename { path, replaces });
        }
        Ok(journal)
    }
}

#[cfg(test)]
#[path = "journal_tests.rs"]
mod tests;
