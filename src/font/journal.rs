//! What lets a batch of renames be finished after a kill.
//!
//! Masters that are half old and half new would pass for the designer's drawing. So before the first
//! rename, every font of the batch gets a list of them all, and cannot be opened while it has one.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use super::limits::{FAMILY_SIZE, FILE_SIZE, read_file};
use super::paths::{self, parent_of};
use super::staging::{hidden, wait_for_turn};
use crate::error::{At, Error, Fault, Remedy};

const HEADING: &str = "glyphfair journal 1";

/// A file whose new bytes are staged, with the fingerprints of its old ones and of those.
pub(super) struct Rename {
    pub path: PathBuf,
    pub fingerprints: [String; 2],
}

pub(super) struct Journal {
    /// The files and folders that are the batch's fonts.
    pub homes: Vec<PathBuf>,
    pub renames: Vec<Rename>,
}

pub(super) fn fingerprint(bytes: &[u8]) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(bytes);
    format!("{}-{:08x}", bytes.len(), checksum.sum())
}

fn path_for(home: &Path) -> PathBuf {
    let home = paths::real(home);
    if home.is_dir() { home.join(".glyphfair-journal") } else { hidden(&home, "journal") }
}

pub(super) fn refuse_unfinished(home: &Path) -> Result<(), Fault> {
    let fault = Fault::refused("a run was stopped while it replaced this font's files");
    if path_for(home).exists() { Err(fault.with_remedy(Remedy::Recover)) } else { Ok(()) }
}

/// Finishes any batch that `home` is part of, and says what the user should know about it.
pub(super) fn finish(home: &Path) -> Result<Option<String>, Error> {
    let place = path_for(home);
    if !place.exists() {
        return Ok(None);
    }
    let journal = Journal::read(&place).at(&place)?;
    let _turn = journal.renames.first().map(|first| wait_for_turn(parent_of(&first.path)));
    let mut note = String::from("finished writing what an interrupted run had begun");
    for Rename { path, fingerprints: [old, new] } in &journal.renames {
        let of = |path: &Path| read_file(path, FILE_SIZE).ok().map(|bytes| fingerprint(&bytes));
        let (staged, now) = (hidden(path, "new"), of(path));
        if now.as_ref() == Some(old) && of(&staged).as_ref() == Some(new) {
            fs::rename(&staged, path).at(path)?;
        } else if fs::remove_file(&staged).is_ok() || now.as_ref() == Some(old) {
            note += &format!("; {} was left as it is now, so check its glyph", path.display());
        }
    }
    journal.close();
    fs::remove_file(&place).ok();
    Ok(Some(note))
}

impl Journal {
    /// Gives each font its copy. Paths are relative, so that the project can be moved meanwhile.
    pub fn open(&self) -> Result<(), Error> {
        let write = |place: &Path| {
            let name = |path: &Path| paths::relative(&paths::real(path), parent_of(place));
            let mut fields = vec![HEADING.to_owned()];
            for home in &self.homes {
                fields.extend([name(home), String::new(), String::new()]);
            }
            for Rename { path, fingerprints } in &self.renames {
                fields.extend([name(path)].into_iter().chain(fingerprints.clone()));
            }
            let staged = hidden(place, "new");
            fs::remove_file(&staged).ok();
            let mut file = File::create_new(&staged)?;
            file.write_all(fields.join("\0").as_bytes())?;
            file.sync_all()?;
            fs::rename(staged, place)
        };
        let written = self.homes.iter().try_for_each(|home| write(&path_for(home)).at(home));
        written.inspect_err(|_| self.close())
    }

    pub fn close(&self) {
        for place in self.homes.iter().map(|home| path_for(home)) {
            fs::remove_file(hidden(&place, "new")).ok();
            fs::remove_file(place).ok();
        }
    }

    fn read(place: &Path) -> Result<Self, Fault> {
        let text = String::from_utf8_lossy(&read_file(place, FAMILY_SIZE)?).into_owned();
        let fields: Vec<&str> = text.split('\0').collect();
        let [HEADING, rest @ ..] = fields.as_slice() else {
            return Err(Fault::malformed(
                "it is no journal that this glyphfair can finish; restore the font, and delete it",
            ));
        };
        let mut journal = Self { homes: Vec::new(), renames: Vec::new() };
        for [name, old, new] in rest.as_chunks().0 {
            let path = paths::tidy(&parent_of(place).join(name));
            if old.is_empty() {
                journal.homes.push(path);
            } else {
                let fingerprints = [old, new].map(|text| (*text).to_owned());
                journal.renames.push(Rename { path, fingerprints });
            }
        }
        Ok(journal)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two masters of two glyphs each, stopped after `done` renames.
    fn stopped(root: &Path, done: usize) -> Journal {
        let homes = ["A.ufo", "B.ufo"].map(|name| root.join(name));
        let mut renames = Vec::new();
        for path in homes.iter().flat_map(|home| ["a", "b"].map(|name| home.join(name))) {
            fs::create_dir_all(parent_of(&path)).unwrap();
            fs::write(&path, "old").unwrap();
            fs::write(hidden(&path, "new"), "new").unwrap();
            renames.push(Rename { path, fingerprints: [b"old", b"new"].map(|b| fingerprint(b)) });
        }
        let journal = Journal { homes: homes.into(), renames };
        journal.open().unwrap();
        for Rename { path, .. } in &journal.renames[..done] {
            fs::rename(hidden(path, "new"), path).unwrap();
        }
        journal
    }

    fn texts(journal: &Journal) -> Vec<String> {
        journal.renames.iter().map(|rename| fs::read_to_string(&rename.path).unwrap()).collect()
    }

    #[test]
    fn a_stop_at_any_rename_is_finished_from_any_master() {
        for (done, master) in (0..=4).flat_map(|done| [(done, 0), (done, 1)]) {
            let root = tempfile::tempdir().unwrap();
            let journal = stopped(root.path(), done);
            assert!(journal.homes.iter().all(|home| refuse_unfinished(home).is_err()));
            assert!(!finish(&journal.homes[master]).unwrap().unwrap().contains("left"));
            assert_eq!(texts(&journal), ["new"; 4]);
            assert!(journal.homes.iter().all(|home| fs::read_dir(home).unwrap().count() == 2));
        }
    }

    #[test]
    fn an_edit_made_since_the_stop_is_kept_and_named() {
        let root = tempfile::tempdir().unwrap();
        let journal = stopped(root.path(), 1);
        fs::write(&journal.renames[2].path, "edited").unwrap();
        assert!(finish(&journal.homes[0]).unwrap().unwrap().contains("a was left as it is now"));
        assert_eq!(texts(&journal), ["new", "new", "edited", "new"]);
    }
}
