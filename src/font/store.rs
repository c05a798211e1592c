//! The one place that writes files.
//!
//! Everything is first written beside its target under a hidden name, and renamed only when all of
//! it is there. So a kill or a full disk leaves no file half written, and `journal` no font.

use std::borrow::Cow;
use std::collections::HashSet;
use std::fs::{self, File, OpenOptions};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use rayon::prelude::*;

use super::Format;
use super::journal::{Journal, Rename, fingerprint};
use super::paths::parent_of;
use super::staging::{hidden, wait_for_turn};
use crate::error::{At, Error, Fault, Remedy};

type RenameWrapper = fn(&dyn Fn() -> Result<(), Error>) -> Result<(), Error>;

static RENAME_WRAPPER: OnceLock<RenameWrapper> = OnceLock::new();

/// Runs every journalled batch of renames through `wrapper`. Signals belong to the program, so this
/// is where it can hold them back.
pub(crate) fn wrap_renames(wrapper: RenameWrapper) {
    RENAME_WRAPPER.get_or_init(|| wrapper);
}

/// One item of a new folder.
pub(super) enum FolderItem {
    Folder,
    Bytes(Vec<u8>),
    /// With that file's permissions and, unless others are given, its bytes.
    CopyOf(PathBuf, Option<Vec<u8>>),
    LinkTo(PathBuf),
}

pub(super) enum Content<'a> {
    File(Cow<'a, [u8]>),
    /// Relative paths, each folder before what it holds.
    Folder(Vec<(PathBuf, FolderItem)>),
    /// New bytes for a file that must still hold `old`.
    Revision {
        old: Cow<'a, [u8]>,
        new: Cow<'a, [u8]>,
    },
}

pub(super) struct Output<'a> {
    pub path: PathBuf,
    pub content: Content<'a>,
}

/// Writes a file that is no font, such as a proof or a baseline, over any that is there.
pub(crate) fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    let path = &behind_link(path.to_owned());
    check_replaceable(path, true)?;
    if path.is_dir() {
        return Err(Fault::refused("it is a folder").at(path));
    }
    commit(vec![Output { path: path.to_owned(), content: Content::File(bytes.into()) }])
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
    let Ok(existing) = fs::symlink_metadata(path) else { return Ok(()) };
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

/// Writes all of `outputs` or, if any cannot be staged, none.
pub(super) fn commit(outputs: Vec<Output>) -> Result<(), Error> {
    commit_to(outputs, Vec::new())
}

/// `homes` are the fonts that `outputs` revise in place, which must not stay half done.
pub(super) fn commit_to(mut outputs: Vec<Output>, homes: Vec<PathBuf>) -> Result<(), Error> {
    let mut targets = HashSet::new();
    for Output { path, content } in &mut outputs {
        if matches!(content, Content::Revision { .. }) {
            *path = behind_link(std::mem::take(path));
        }
        if !targets.insert(path.clone()) {
            return Err(Fault::refused("two different results would both be written here").at(path));
        }
    }
    let Some(first) = outputs.first() else { return Ok(()) };
    let folder = parent_of(&first.path);
    fs::create_dir_all(folder)
        .map_err(|error| Fault::from(error).within("this folder cannot be made"))
        .at(folder)?;
    let _turn = wait_for_turn(folder);

    let discard =
        |_: &Error| outputs.iter().for_each(|output| remove(&hidden(&output.path, "new")));
    let each = |step: fn(&Output) -> Result<(), Fault>| {
        outputs.par_iter().try_for_each(|output| step(output).at(&output.path))
    };
    each(stage).and_then(|()| each(check_unchanged)).inspect_err(discard)?;
    let swap_all = || outputs.iter().try_for_each(|output| swap_in(output).at(&output.path));
    if homes.is_empty() || outputs.len() == 1 {
        return swap_all().inspect_err(discard);
    }
    let journal = Journal { homes, renames: outputs.par_iter().filter_map(rename_of).collect() };
    let run = || {
        journal.open().inspect_err(discard)?;
        // After a failure here the staged files stay, for the next run to finish with.
        swap_all().map(|()| journal.close())
    };
    RENAME_WRAPPER.get().map_or_else(run, |wrapper| wrapper(&run))
}

fn rename_of(Output { path, content }: &Output) -> Option<Rename> {
    let Content::Revision { old, new } = content else { return None };
    Some(Rename { path: path.clone(), fingerprints: [old, new].map(|bytes| fingerprint(bytes)) })
}

fn remove(path: &Path) {
    if fs::remove_file(path).is_err() {
        drop(fs::remove_dir_all(path));
    }
}

fn stage(Output { path, content }: &Output) -> Result<(), Fault> {
    let staged = hidden(path, "new");
    fs::create_dir_all(parent_of(path))?;
    remove(&staged);
    let bytes = match content {
        Content::Folder(entries) => return stage_folder(&staged, entries),
        Content::File(bytes) | Content::Revision { new: bytes, .. } => bytes,
    };
    let mut file = File::create_new(&staged)?;
    if let Some(existing) = fs::symlink_metadata(path).ok().filter(fs::Metadata::is_file) {
        // Check the permission bits: neither a rename nor root would respect a read-only file.
        if existing.permissions().readonly() {
            return Err(std::io::Error::other("it cannot be changed: it is read-only").into());
        }
        let writable = OpenOptions::new().write(true).open(path);
        writable.map_err(|error| Fault::from(error).within("it cannot be changed"))?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and anyone else's new file is already their own.
            drop(fchown(&file, Some(existing.uid()), Some(existing.gid())));
        }
        file.set_permissions(existing.permissions())?;
    }
    file.write_all(bytes)?;
    // Only a revision replaces the one copy of someone's work, and must outlast a power cut.
    Ok(if matches!(content, Content::Revision { .. }) { file.sync_all() } else { Ok(()) }?)
}

fn stage_folder(root: &Path, entries: &[(PathBuf, FolderItem)]) -> Result<(), Fault> {
    fs::create_dir(root)?;
    for (path, _) in entries.iter().filter(|(_, entry)| matches!(entry, FolderItem::Folder)) {
        fs::create_dir_all(root.join(path))?;
    }
    entries.par_iter().try_for_each(|(name, entry)| {
        let path = root.join(name);
        let written = match entry {
            FolderItem::Folder => Ok(()),
            FolderItem::Bytes(bytes) => {
                File::create_new(&path).and_then(|mut file| file.write_all(bytes))
            }
            FolderItem::CopyOf(source, bytes) => copy(source, bytes.as_deref(), &path),
            #[cfg(unix)]
            FolderItem::LinkTo(target) => std::os::unix::fs::symlink(target, &path),
            #[cfg(not(unix))]
            FolderItem::LinkTo(_) => {
                Err(std::io::Error::other("symbolic links cannot be copied here"))
            }
        };
        written.map_err(|error| Fault::from(error).within(name.display()))
    })
}

/// The copy is the user's to change, even if the original is read-only.
fn copy(source: &Path, bytes: Option<&[u8]>, target: &Path) -> std::io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
        options.mode(fs::metadata(source)?.mode() & 0o777 | 0o200);
    }
    let mut file = options.write(true).create_new(true).open(target)?;
    match bytes {
        Some(bytes) => file.write_all(bytes),
        None => std::io::copy(&mut File::open(source)?, &mut file).map(drop),
    }
}

fn check_unchanged(output: &Output) -> Result<(), Fault> {
    match &output.content {
        Content::Revision { old, .. } if fs::read(&output.path)? != **old => Err(Fault::refused(
            "it changed while glyphfair was working, so nothing was written; run again",
        )),
        _ => Ok(()),
    }
}

fn swap_in(Output { path, content }: &Output) -> std::io::Result<()> {
    let (staged, aside) = (hidden(path, "new"), hidden(path, "old"));
    if !matches!(content, Content::Folder(_)) && !path.is_dir() {
        return fs::rename(staged, path);
    }
    // A folder cannot be renamed over, so the old one steps aside until the new one is in place.
    remove(&aside);
    let is_replacing = fs::symlink_metadata(path).is_ok();
    if is_replacing {
        fs::rename(path, &aside)?;
    }
    let swapped = fs::rename(staged, path);
    match swapped {
        Err(_) if is_replacing => fs::rename(&aside, path)?,
        _ => remove(&aside),
    }
    swapped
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
        let error = commit(paths.iter().map(revision).collect()).unwrap_err();
        assert_eq!(error.path(), paths[1]);
        assert_eq!(
            paths.map(|path| fs::read_to_string(path).unwrap()),
            ["as read", "the designer's edit"]
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
