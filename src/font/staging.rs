//! An output written beside its target under a hidden name, and then put in its place.

use std::borrow::Cow;
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::hidden::Tag;
use crate::error::Fault;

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

/// What is at `path`, without following a link. Failing to find out is not the same as nothing.
pub(super) fn existing(path: &Path) -> io::Result<Option<fs::Metadata>> {
    match fs::symlink_metadata(path) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            Ok(None)
        }
        found => found.map(Some),
    }
}

pub(super) fn stage(Output { path, content }: &Output, tag: &Tag) -> Result<(), Fault> {
    let staged = tag.staged(path);
    let bytes = match content {
        Content::Folder(entries) => return stage_folder(&staged, entries),
        Content::File(bytes) | Content::Revision { new: bytes, .. } => bytes,
    };
    let mut file = File::create_new(&staged)?;
    if let Some(existing) = existing(path)?.filter(fs::Metadata::is_file) {
        // Check the permission bits: neither a rename nor root would respect a read-only file.
        if existing.permissions().readonly() {
            return Err(io::Error::other("it cannot be changed: it is read-only").into());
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
    Ok(if matches!(content, Content::Revision { .. }) { sync(&file) } else { Ok(()) }?)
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
            FolderItem::LinkTo(_) => Err(io::Error::other("symbolic links cannot be copied here")),
        };
        written.map_err(|error| Fault::from(error).within(name.display()))
    })
}

/// The copy is the user's to change, even if the original is read-only.
fn copy(source: &Path, bytes: Option<&[u8]>, target: &Path) -> io::Result<()> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
        options.mode(fs::metadata(source)?.mode() & 0o777 | 0o200);
    }
    let mut file = options.write(true).create_new(true).open(target)?;
    match bytes {
        Some(bytes) => file.write_all(bytes),
        None => io::copy(&mut File::open(source)?, &mut file).map(drop),
    }
}

/// Puts what is staged for `path` in its place. A folder cannot be renamed over, so the old one is
/// set aside, for the caller to remove.
pub(super) fn swap_in(path: &Path, tag: &Tag) -> io::Result<()> {
    let (staged, aside) = (tag.staged(path), tag.aside(path));
    if !existing(path)?.is_some_and(|old| old.is_dir() || staged.is_dir()) {
        return fs::rename(staged, path);
    }
    fs::rename(path, &aside)?;
    fs::rename(staged, path).or_else(|error| fs::rename(&aside, path).and(Err(error)))
}

/// Waits until `file` is on the disk, if its file system can tell.
pub(super) fn sync(file: &File) -> io::Result<()> {
    file.sync_all().or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Not all of these codes have an `ErrorKind`: `ENOTSUP`, which macOS gives on SMB, has none.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOSYS, libc::ENOTTY, libc::EINVAL];
    // Windows' ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    error.kind() == ErrorKind::Unsupported
        || error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_sync_that_is_not_supported_is_no_failure_and_a_lost_write_is() {
        let (_reader, pipe) = io::pipe().unwrap();
        let pipe = File::from(std::os::fd::OwnedFd::from(pipe));
        assert!(pipe.sync_all().is_err() && sync(&pipe).is_ok());
        let codes = [libc::ENOTSUP, libc::ENOTTY, libc::EIO, libc::ENOSPC, libc::EDQUOT];
        let verdicts = codes.map(|code| is_unsupported(&io::Error::from_raw_os_error(code)));
        assert_eq!(verdicts, [true, true, false, false, false]);
    }
}
