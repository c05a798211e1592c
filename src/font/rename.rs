//! One rename of a batch: what has become of it since a run was stopped, and how it is taken back.

use std::collections::BTreeSet;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::hidden::{self, Tag};
use super::limits::{FILE_SIZE, read_file};
use super::staging::existing;
use crate::error::Fault;

/// How many of its own lines a [`Version`] lists, which keeps a journal small.
const MOST_LINES: usize = 8;

/// The old or the new bytes of a file.
pub(super) struct Version {
    /// Their length and checksum.
    fingerprint: String,
    /// The checksums of lines that the other version lacks. They tell which of the two an edit was
    /// made to.
    own_lines: Vec<u32>,
}

impl Version {
    pub fn of_both(both: [&[u8]; 2]) -> [Self; 2] {
        let lines = both.map(line_checksums);
        [0, 1].map(|own| Self {
            fingerprint: fingerprint(both[own]),
            own_lines: lines[own].difference(&lines[1 - own]).copied().take(MOST_LINES).collect(),
        })
    }

    pub fn parse(text: &str) -> Self {
        let mut words = text.split(' ');
        let fingerprint = words.next().unwrap_or_default().to_owned();
        Self { fingerprint, own_lines: words.flat_map(str::parse).collect() }
    }

    pub fn spelt(&self) -> String {
        self.own_lines.iter().fold(self.fingerprint.clone(), |text, line| format!("{text} {line}"))
    }

    fn is_at(&self, path: &Path) -> Result<bool, Fault> {
        Ok(bytes_at(path)?.is_some_and(|bytes| fingerprint(&bytes) == self.fingerprint))
    }

    /// How many more of its own lines are among `lines` than are not.
    fn likeness(&self, lines: &BTreeSet<u32>) -> isize {
        self.own_lines.iter().map(|line| if lines.contains(line) { 1 } else { -1 }).sum()
    }
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    checksum.sum()
}

fn fingerprint(bytes: &[u8]) -> String {
    format!("{}-{:08x}", bytes.len(), checksum(bytes))
}

fn line_checksums(bytes: &[u8]) -> BTreeSet<u32> {
    bytes.split(|&byte| byte == b'\n').map(|line| checksum(line.trim_ascii())).collect()
}

fn bytes_at(path: &Path) -> Result<Option<Vec<u8>>, Fault> {
    existing(path)?.map(|_| read_file(path, FILE_SIZE)).transpose()
}

pub(super) enum Replaces {
    /// The file's old bytes, with the staged ones.
    Bytes([Version; 2]),
    /// A whole file or font, whatever it holds.
    Output,
    Nothing,
}

/// A file or folder that has something staged for it.
pub(super) struct Rename {
    pub path: PathBuf,
    pub replaces: Replaces,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum State {
    /// It can still be made.
    Due,
    /// It is made, and can be taken back.
    Made,
    /// It is made for good: the new bytes were edited, or the old ones are gone.
    Final,
    /// It can no longer be made: the old bytes were restored, edited or removed, or the new ones are gone.
    Barred,
}

impl Rename {
    /// Keeps the old bytes of a revised file under a second name, until the batch is over.
    pub fn keep_old(&self, tag: &Tag) -> io::Result<()> {
        if !matches!(self.replaces, Replaces::Bytes(_)) {
            return Ok(());
        }
        let (path, aside) = (&self.path, tag.aside(&self.path));
        // Not every file system has links.
        fs::hard_link(path, &aside).or_else(|_| fs::copy(path, &aside).map(drop))
    }

    /// Puts what is staged in its place. A folder cannot be renamed over, so an output is set aside.
    pub fn make(&self, tag: &Tag) -> io::Result<()> {
        let (path, staged, aside) = (&self.path, tag.staged(&self.path), tag.aside(&self.path));
        if !matches!(self.replaces, Replaces::Output) || existing(path)?.is_none() {
            return fs::rename(staged, path);
        }
        fs::rename(path, &aside)?;
        fs::rename(staged, path).or_else(|error| fs::rename(&aside, path).and(Err(error)))
    }

    /// Whether the batch has got as far as this rename.
    pub fn is_begun(&self, tag: &Tag) -> io::Result<bool> {
        Ok(existing(&tag.staged(&self.path))?.is_none()
            || (matches!(self.replaces, Replaces::Output)
                && existing(&tag.aside(&self.path))?.is_some()))
    }

    /// Puts back what was there before the batch, if this is [`State::Made`] or half made.
    pub fn take_back(&self, state: State, tag: &Tag) -> io::Result<()> {
        let (path, staged, aside) = (&self.path, tag.staged(&self.path), tag.aside(&self.path));
        match (&self.replaces, state) {
            (Replaces::Bytes(_), State::Made) => return fs::rename(aside, path),
            (_, State::Made) => fs::rename(path, staged)?,
            (Replaces::Output, State::Due) if existing(path)?.is_none() => {}
            _ => return Ok(()),
        }
        existing(&aside)?.map_or(Ok(()), |_| fs::rename(aside, path))
    }

    /// `since` is when the journal was written.
    pub fn state(&self, tag: &Tag, since: SystemTime) -> Result<State, Fault> {
        let (path, staged, aside) = (&self.path, tag.staged(&self.path), tag.aside(&self.path));
        let is_staged = existing(&staged)?.is_some();
        if let Replaces::Bytes([old, new]) = &self.replaces {
            let Some(bytes) = bytes_at(path)? else { return Ok(State::Barred) };
            let (now, lines) = (fingerprint(&bytes), line_checksums(&bytes));
            return Ok(if now == new.fingerprint {
                if old.is_at(&aside)? { State::Made } else { State::Final }
            } else if now == old.fingerprint {
                if new.is_at(&staged)? { State::Due } else { State::Barred }
            } else if is_staged || old.likeness(&lines) > new.likeness(&lines) {
                State::Barred
            } else {
                State::Final
            });
        }
        if existing(path)?.is_none() {
            return Ok(if is_staged { State::Due } else { State::Barred });
        }
        let (edited, is_aside) = (edited_in(path, since)?, existing(&aside)?.is_some());
        let is_new = matches!(self.replaces, Replaces::Nothing);
        let is_restored = |file: &PathBuf| {
            let before = aside.iter().chain(file.iter().skip(path.iter().count()));
            fs::read(PathBuf::from_iter(before)).is_ok_and(|old| fs::read(file).ok() == Some(old))
        };
        Ok(match (is_staged, edited.is_empty()) {
            (true, true) if !is_new && !is_aside => State::Due,
            (true, _) => State::Barred,
            (false, true) if is_new || is_aside => State::Made,
            (false, false) if edited.iter().all(is_restored) => State::Barred,
            (false, _) => State::Final,
        })
    }

    pub fn remove_hidden(&self, tag: &Tag) {
        [tag.staged(&self.path), tag.aside(&self.path)].iter().for_each(|it| hidden::remove(it));
    }
}

/// The file `path`, or the files in it that are not hidden, if they were written after `time`.
fn edited_in(path: &Path, time: SystemTime) -> io::Result<Vec<PathBuf>> {
    let metadata = fs::symlink_metadata(path)?;
    if !metadata.is_dir() {
        return Ok(Vec::from_iter((metadata.modified()? > time).then(|| path.to_owned())));
    }
    let mut edited = Vec::new();
    for entry in fs::read_dir(path)? {
        let entry = entry?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            edited.extend(edited_in(&entry.path(), time)?);
        }
    }
    Ok(edited)
}
