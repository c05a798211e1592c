//! The one place that writes files.
//!
//! Everything is first written beside its target under a hidden name, and renamed only when all of
//! it is there. So a kill or a full disk leaves no file half written, and `journal` no font.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rayon::prelude::*;

use super::Format;
use super::hidden::{self, Tag};
use super::journal::{self, Journal};
use super::locks::Lock;
use super::paths::{self, parent_of};
use super::rename::{Rename, Replaces, Version};
pub(super) use super::staging::{Content, FolderItem, Output};
use super::staging::{existing, flush_disks, stage};
use crate::error::{At, Error, Fault, Remedy};

/// A save. It is given a way to ask whether the program has been told to stop.
pub(crate) type Save<'a> = &'a dyn Fn(fn() -> bool) -> Result<(), Error>;

type SaveWrapper = fn(Save) -> Result<(), Error>;

static SAVE_WRAPPER: OnceLock<SaveWrapper> = OnceLock::new();

/// Runs every save through `wrapper`. Signals belong to the program, so this is where it can hold
/// them back.
pub(crate) fn wrap_saves(wrapper: SaveWrapper) {
    SAVE_WRAPPER.get_or_init(|| wrapper);
}

fn wrapped(save: Save) -> Result<(), Error> {
    SAVE_WRAPPER.get().map_or_else(|| save(|| false), |wrapper| wrapper(save))
}

/// Writes a file that is no font, such as a proof or a baseline, over any that is there.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let path = &behind_link(path.to_owned());
    check_replaceable(path, true)?;
    if path.is_dir() {
        return Err(Fault::refused("it is a folder").at(path));
    }
    create(vec![Output { path: path.to_owned(), content: Content::File(bytes.into()) }], true)
}

/// Removes files that this run has just made with [`write_file`].
pub(crate) fn take_back(paths: &[&Path]) {
    paths.iter().for_each(|path| drop(fs::remove_file(path)));
}

/// Follows a symbolic link, so that writing keeps the link and changes its target.
pub(super) fn behind_link(path: PathBuf) -> PathBuf {
    if path.is_symlink() { fs::canonicalize(&path).unwrap_or(path) } else { path }
}

/// Refuses an output that is in the way.
pub(super) fn check_replaceable(path: &Path, force: bool) -> Result<(), Error> {
    let Some(existing) = existing(path).at(path)? else { return Ok(()) };
    let cause = if existing.is_dir() && fs::read_dir(path).at(path)?.next().is_none() {
        return Ok(());
    } else if existing.is_dir() && Format::of_folder(path).is_none() {
        "it is a folder that is not a font, so it is never replaced"
    } else if !(existing.is_dir() || existing.is_file() || existing.is_symlink()) {
        "it is not a regular file, so it is never replaced"
    } else if !force {
        return Err(Fault::refused("it exists already").with_remedy(Remedy::Replace).at(path));
    } else if path.join(".git").exists() {
        "it holds a git repository, so it is never replaced"
    } else {
        return Ok(());
    };
    Err(Fault::refused(cause).at(path))
}

/// Writes `outputs`, which are whole files and fonts, over any that are there if `force` allows.
pub(super) fn create(outputs: Vec<Output>, force: bool) -> Result<(), Error> {
    for folder in BTreeSet::from_iter(outputs.iter().map(|output| parent_of(&output.path))) {
        fs::create_dir_all(folder)
            .map_err(|error| Fault::from(error).within("this folder cannot be made"))
            .at(folder)?;
    }
    let homes = Vec::from_iter(outputs.iter().map(|output| paths::in_real_folder(&output.path)));
    let _lock = prepare(&outputs, &homes)?;
    // Another run may have been first.
    outputs.iter().try_for_each(|output| check_replaceable(&output.path, force))?;
    wrapped(&|is_stopped| commit(&outputs, &homes, is_stopped))
}

/// Writes `outputs`, which are files of the fonts `homes`.
pub(super) fn revise(mut outputs: Vec<Output>, homes: &[PathBuf]) -> Result<(), Error> {
    if outputs.is_empty() {
        return Ok(());
    }
    for Output { path, content } in &mut outputs {
        if matches!(content, Content::Revision { .. }) {
            *path = behind_link(std::mem::take(path));
        }
    }
    let homes = Vec::from_iter(homes.iter().map(|home| paths::real(home)));
    let _lock = prepare(&outputs, &homes)?;
    wrapped(&|is_stopped| commit(&outputs, &homes, is_stopped))
}

/// Completes or drops any save that a stopped run had begun on `home`, and says what the user should know.
pub(super) fn finish(home: &Path) -> Result<Option<String>, Error> {
    let home = paths::real(home);
    while let Some(seen) = Journal::find(&home)? {
        let lock = Lock::for_writing(&[&seen.homes[..], std::slice::from_ref(&home)].concat());
        // Its run may have been alive, and have ended while this one waited.
        let Some(journal) = Journal::find(&home)?.filter(|now| now.tag == seen.tag) else {
            continue;
        };
        if lock.is_held_elsewhere {
            return Err(busy(&home));
        }
        return journal.finish(&home);
    }
    Ok(None)
}

/// Removes what stopped runs had staged for `home`, unless a run or a journal may still need it.
pub(super) fn clear(home: &Path) {
    let home = paths::real(home);
    if home.exists() && !hidden::leftovers(&home).is_empty() {
        drop(prepare(&[], &[home]));
    }
}

fn busy(home: &Path) -> Error {
    Fault::refused("another program is writing it, or has locked its folder; run again later")
        .at(home)
}

/// Locks `homes`, and clears away what stopped runs had staged for them.
fn prepare(outputs: &[Output], homes: &[PathBuf]) -> Result<Lock, Error> {
    let mut targets = HashSet::new();
    if let Some(Output { path, .. }) = outputs.iter().find(|output| !targets.insert(&output.path)) {
        return Err(Fault::refused("two different results would both be written here").at(path));
    }
    let lock = Lock::for_writing(homes);
    for home in homes {
        let leftovers = hidden::leftovers(home);
        if lock.is_held_elsewhere && !leftovers.is_empty() {
            return Err(busy(home));
        }
        journal::refuse_unfinished(home)?;
        leftovers.iter().for_each(|path| hidden::remove(path));
    }
    Ok(lock)
}

/// Writes all of `outputs` or, if any cannot be staged, none.
fn commit(outputs: &[Output], homes: &[PathBuf], is_stopped: fn() -> bool) -> Result<(), Error> {
    let tag = Tag::unique();
    let discard =
        |_: &Error| outputs.iter().for_each(|output| hidden::remove(&tag.staged(&output.path)));
    let stage_all = outputs.par_iter().try_for_each(|output| match is_stopped() {
        true => Err(Fault::refused("the run was stopped").at(&output.path)),
        false => stage(output, &tag).at(&output.path),
    });
    let check = |output: &Output| check_unchanged(output).at(&output.path);
    stage_all.and_then(|()| outputs.par_iter().try_for_each(check)).inspect_err(discard)?;
    if let [output @ Output { path, content }] = outputs
        && is_one_step(output).at(path).inspect_err(discard)?
    {
        if matches!(content, Content::Revision { .. }) {
            flush_disks(homes);
        }
        return fs::rename(tag.staged(path), path).at(path).inspect_err(discard);
    }
    let renames = outputs.par_iter().map(|output| rename_of(output).at(&output.path));
    let renames = renames.collect::<Result<_, _>>().inspect_err(discard)?;
    Journal::new(tag, homes.to_vec(), renames).run()
}

/// Refuses a revision of a file that someone else has changed.
fn check_unchanged(Output { path, content }: &Output) -> Result<(), Fault> {
    let Content::Revision { old, new } = content else { return Ok(()) };
    let now = fs::read(path)?;
    if now != **old && now != **new {
        return Err(Fault::refused(
            "it changed while glyphfair was working, so nothing was written; run again",
        ));
    }
    Ok(())
}

/// Whether nothing has to be set aside, so that no kill can leave it half done.
fn is_one_step(Output { path, content }: &Output) -> io::Result<bool> {
    Ok(existing(path)?.is_none_or(|old| !old.is_dir() && !matches!(content, Content::Folder(_))))
}

fn rename_of(Output { path, content }: &Output) -> io::Result<Rename> {
    let replaces = match content {
        Content::Revision { old, new } => Replaces::Bytes(Version::of_both([old, new])),
        _ if existing(path)?.is_some() => Replaces::Output,
        _ => Replaces::Nothing,
    };
    Ok(Rename { path: path.clone(), replaces })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_an_editor_changed_meanwhile_stops_every_write() {
        let folder = tempfile::tempdir().unwrap();
        let paths = ["a.glif", "b.glif"].map(|name| folder.path().join(name));
        fs::write(&paths[0], "as read").unwrap();
        fs::write(&paths[1], "the designer's edit").unwrap();
        let revision = |path: &PathBuf| Output {
            path: path.clone(),
            content: Content::Revision { old: b"as read".into(), new: b"smoothed".into() },
        };
        let error = revise(paths.iter().map(revision).collect(), &paths).unwrap_err();
        assert_eq!(error.path(), paths[1]);
        assert_eq!(
            paths.map(|path| fs::read_to_string(path).unwrap()),
            ["as read", "the designer's edit"]
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
